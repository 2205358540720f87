"""The resolver's second half: from the claims that each kind of table has to each sheet, one reading of the input."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from attrs import evolve, frozen

from cpsched.core.words import listing
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.choices import IGNORE, Choice, quoted, role_key
from cpsched.reading.tables.headers import words
from cpsched.reading.tables.profile import Frame
from cpsched.reading.tables.recognition.columns import read_as
from cpsched.reading.tables.recognition.header_row import find_header
from cpsched.reading.tables.recognition.terms import Layout, Reading, Setting, Shape, Strength, Vocabulary

TITLE = 2  # the strength that a sheet's name adds to a claim

_ASIDE = re.compile(r"\b(old|previous|last year|copy|backup|archived?|withdrawn|dropped|cancell?ed|rejected|deleted)\b")


@frozen(eq=False)
class Claim:
    """That a sheet is a table of this kind and shape."""

    reading: Reading
    shape: Shape

    @property
    def kind(self) -> str:
        return self.reading.layout.name

    @property
    def strength(self) -> int:
        return self.shape.strength + TITLE * self.reading.is_titled

    @property
    def merit(self) -> tuple[int, int, int]:
        """Among equals, the last noun of the sheet's name decides, as in `exam rooms`; then the columns explained."""
        reading = self.reading
        return self.strength, reading.layout.title_end(reading.frame.sheet.title), -len(reading.free)

    @property
    def evidence(self) -> str:
        roles = [role for need in self.shape.needs for role in need.split("|") if role in self.reading]
        return f"it has columns for {listing(roles)}" + (", and its name says so" if self.reading.is_titled else "")


@frozen(eq=False)
class Finding:
    """What became of a sheet."""

    frame: Frame
    readings: Mapping[str, Reading]  # by kind
    claims: Sequence[Claim]  # the best of each kind that has one, the strongest first
    claim: Claim | None = None  # the one that holds
    passed_over: str = ""  # why none does, where there is more to say than that nothing fits
    harmless: bool = False  # to pass over
    named: str = ""  # the kind that the user has given it
    is_last_resort: bool = False  # the claim is weak, and holds since its kind has no other sheet

    @property
    def kind(self) -> str | None:
        return self.claim.kind if self.claim else None


Findings = dict[Sheet, Finding]


def _claim(reading: Reading) -> Claim | None:
    layout = reading.layout
    shapes = layout.shapes or [Shape(layout.name, Strength.CLEAR, layout.needs)]
    fitting = (s for s in shapes if all(map(reading.has, s.needs)) and (s.when is None or s.when(reading)))
    shape = max(fitting, key=lambda shape: shape.strength, default=None)
    return Claim(reading, shape) if shape else None


def _examine(frame: Frame, layouts: Sequence[Layout], setting: Setting) -> Finding:
    readings = {layout.name: read_as(frame, layout, setting) for layout in layouts}
    claims = sorted(filter(None, map(_claim, readings.values())), key=lambda claim: claim.merit, reverse=True)
    return Finding(frame, readings, claims)


def _examine_by_number(frame: Frame, layouts: Sequence[Layout], setting: Setting) -> Finding:
    """`#2` fits any sheet, so among several it does not make another kind of one that is plainly a table already."""
    own = role_key(frame.sheet.title)
    certain = [choice for choice in setting.choices if not choice.is_by_number or role_key(choice.table) == own]
    if len(setting.frames) == 1 or len(certain) == len(setting.choices):
        return _examine(frame, layouts, setting)
    plain = _examine(frame, layouts, evolve(setting, choices=certain))
    if plain.claims and plain.claims[0].strength >= Strength.LIKELY:
        return _examine(frame, [plain.claims[0].reading.layout], setting)
    return _examine(frame, layouts, setting)


def _decide(finding: Finding, named: Mapping[Sheet, str]) -> Finding:
    """For one sheet on its own. `named` are the kinds that the user has given to sheets."""
    sheet = finding.frame.sheet
    if sheet in named:
        own = (claim for claim in finding.claims if claim.kind == named[sheet])
        return evolve(
            finding, named=named[sheet], claim=next((claim for claim in own if not claim.shape.harmless), None)
        )
    best = next((claim for claim in finding.claims if claim.strength >= Strength.LIKELY), None)
    if best and best.shape.passed_over:
        return evolve(
            finding, passed_over=best.shape.passed_over.format(quoted(sheet.name)), harmless=best.shape.harmless
        )
    if best and best.kind in named.values():
        return evolve(finding, passed_over=f"other {best.kind} were named, so it is ignored")
    return evolve(finding, claim=best)


def _last_resorts(findings: Findings, kind: str, may_take: bool) -> Iterator[Finding]:
    """The sheets with the best claim of a kind. With `may_take`, even from other kinds."""
    open_claims = {
        finding: claim
        for finding in findings.values()
        for claim in finding.claims
        if claim.kind == kind and claim.strength >= Strength.WEAK and not claim.shape.passed_over
        if may_take or not (finding.claim or finding.passed_over)
    }

    def merit(finding: Finding) -> tuple[int, int]:
        return open_claims[finding].strength, -finding.claim.strength if finding.claim else 0

    best = max(map(merit, open_claims), default=None)
    for finding, claim in open_claims.items():
        if merit(finding) == best:
            yield evolve(finding, claim=claim, passed_over="", is_last_resort=True)


def _outdated(findings: Findings) -> Iterator[Finding]:
    """Sheets such as `Slots (old)` or `Withdrawn`, beside another table of their kind."""
    marked = [
        own for own in findings.values() if own.claim and not own.named and _ASIDE.search(words(own.frame.sheet.title))
    ]
    current = {finding.kind for finding in findings.values() if finding not in marked}
    for finding in marked:
        if finding.claim and finding.kind in current:
            why = (
                f"its name sets it aside; rename it if it counts, or give {finding.claim.reading.table_option(IGNORE)}"
            )
            yield evolve(finding, claim=None, passed_over=why)


def _resolve(settings: Mapping[Frame, Setting], vocabulary: Vocabulary, named: Mapping[Sheet, str]) -> Findings:
    findings = {}
    for frame, setting in settings.items():
        examine = _examine if frame.sheet in named else _examine_by_number
        findings[frame.sheet] = _decide(examine(frame, vocabulary.layouts, setting), named)
    findings |= {finding.frame.sheet: finding for finding in _outdated(findings)}
    for kind in vocabulary.wanted:
        if kind not in named.values() and all(finding.kind != kind for finding in findings.values()):
            unnamed = {sheet: finding for sheet, finding in findings.items() if sheet not in named}
            taken = _last_resorts(unnamed, kind, may_take=kind == vocabulary.kinds[0])
            findings |= {finding.frame.sheet: finding for finding in taken}
    return findings


def recognise(
    sheets: Sequence[Sheet],
    vocabulary: Vocabulary,
    choices: Sequence[Choice] = (),
    named: Mapping[Sheet, str] = {},
    frame_of: Callable[[Sheet, int], Frame] = Frame,
) -> Findings:
    """Each sheet is read on its own, and then again with what the others hold, such as the names of the sessions.

    `frame_of` can keep frames from one call to the next, so that no column is profiled twice.
    """
    frames = [frame_of(sheet, find_header(sheet, vocabulary.layouts, choices)) for sheet in sheets]
    findings = _resolve(dict.fromkeys(frames, Setting(choices, frames)), vocabulary, named)
    if len(frames) == 1:
        return findings
    tables = [finding.claim.reading for finding in findings.values() if finding.claim]
    settings = {frame: Setting(choices, frames, [t for t in tables if t.frame is not frame]) for frame in frames}
    return _resolve(settings, vocabulary, named)


def fit(findings: Findings, vocabulary: Vocabulary) -> int:
    """The strength of the evidence that the sheets are an input of this problem."""
    main = vocabulary.kinds[0]
    strengths = [finding.claim.strength for finding in findings.values() if finding.claim and finding.kind == main]
    unread = [sheet for sheet, finding in findings.items() if not (finding.claim or finding.passed_over)]
    if any(vocabulary[kind].title_end(sheet.title) for kind in vocabulary.telling for sheet in unread):
        strengths.append(Strength.LIKELY)
    is_confirmed = any(finding.kind != main and finding.kind in vocabulary.telling for finding in findings.values())
    return max(strengths, default=0) + is_confirmed
