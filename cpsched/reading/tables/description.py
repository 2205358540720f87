"""The tables of an input as `inspect` shows them: what each sheet and column is, why, and what else it could be."""

from cpsched.reading.account import ColumnEntry, TableEntry
from cpsched.reading.tables.profile import Column
from cpsched.reading.tables.recognition.sheets import Finding
from cpsched.reading.tables.recognition.terms import Reading, Strength

SAMPLE = 3


def describe_column(column: Column, reading: Reading | None) -> ColumnEntry:
    entry = ColumnEntry(column.title, None, column.sample[:SAMPLE], holds=column.content.value)
    if reading is None:
        return entry
    own = [winner for winner in reading.winners if column in winner.columns]
    entry.role = next((role for role in reading.roles if column in reading[role]), None)
    entry.why = "; ".join(
        dict.fromkeys(winner.evidence for winner in own if winner.strength > Strength.FAINT or not winner.manner)
    )
    entry.rules = list(dict.fromkeys(winner.rule for winner in own))
    lost = [p for p in reading.proposals if column in p.columns and not (p.denies or p.manner or p.role == entry.role)]
    entry.otherwise = list(dict.fromkeys(proposal.role for proposal in lost if column not in reading.ignored))
    if not entry.why and entry.otherwise and (better := reading[entry.otherwise[0]]):
        entry.why = f"{'+'.join(other.title for other in better)!r} fits better"
    return entry


def describe(finding: Finding) -> TableEntry:
    frame, claim = finding.frame, finding.claim
    columns = [
        describe_column(column, claim.reading if claim else None)
        for column in frame.columns
        if column.header or column.filled
    ]
    return TableEntry(
        frame.sheet.file,
        frame.sheet.title,
        finding.kind,
        len(frame.body),
        columns,
        shape=claim.shape.name if claim else "",
        why=claim.evidence if claim else finding.passed_over,
        otherwise=[other.kind for other in finding.claims if other is not claim and other.strength >= Strength.WEAK],
    )
