"""What to say when a table that is needed was not found."""

from collections.abc import Sequence

from cpsched.core.errors import InputError
from cpsched.core.words import listing, shown
from cpsched.reading.tables.choices import IGNORE
from cpsched.reading.tables.profile import Content
from cpsched.reading.tables.recognition.sheets import Finding
from cpsched.reading.tables.recognition.terms import Layout, Reading, Vocabulary


def _options(needs: Sequence[str], placeholder: str, table: str = "") -> str:
    roles = (need.split("|")[0].replace(" ", "-") for need in needs)
    return " ".join(f"--column {table}{role}={placeholder}" for role in roles)


def _needs(layout: Layout) -> str:
    needs = listing(need.replace("|", " or ") for need in layout.needs)
    return f"found no table of {layout.name}: it needs a header row with {needs}"


def not_such_a_table(reading: Reading) -> InputError:
    frame, layout = reading.frame, reading.layout
    missing = [need for need in layout.needs if not reading.has(need)] or layout.needs
    is_alone = len(reading.setting.frames) == 1
    if frame.has_header:
        headers = listing(map(shown, filter(None, frame.header)))
        advice = f"this row holds {headers}; say which is which with {_options(missing, 'HEADER')}"
    elif len(frame.columns) > 2 and all(column.content == Content.TICKS for column in frame.columns[1:]):
        advice = "this row holds ticks; add a header above it that names each column, and a first column of names"
    else:
        options = _options(layout.needs, "#NUMBER", "" if is_alone else f"{layout.name}.")
        advice = f"this row looks like data; add a header above it, or say which column is which with {options}"
    if not is_alone:
        naming = "" if reading.is_titled else f" and {reading.table_option(layout.name)}"
        advice += f"{naming}, or leave it out with {reading.table_option(IGNORE)}"
    return frame.sheet.error(f"{_needs(layout)}, and {advice}", frame.header_number)


def no_table(layout: Layout, findings: Sequence[Finding], file: str) -> InputError:
    """It blames the sheet that was most likely meant, if one stands out."""
    unread = [
        finding.readings[layout.name] for finding in findings if layout.name in finding.readings and not finding.claim
    ]
    meant = [reading for reading in unread if reading.is_titled] or unread
    if len(meant) == 1 or (meant and meant[0].is_titled):
        return not_such_a_table(meant[0])
    if not meant:
        return InputError(f"{_needs(layout)}; add one, as a sheet or as a file in the same folder, and give that", file)
    among = listing(repr(reading.frame.sheet.name) for reading in meant)
    options = f"--table {layout.name}=NAME and {_options(layout.needs, 'HEADER')}"
    return InputError(f"{_needs(layout)}; add one, or name it among {among} with {options}", file)


def require_tables(findings: Sequence[Finding], vocabulary: Vocabulary, needed: Sequence[str], file: str) -> None:
    """A sheet that the user, or its own name, says is a table has to be one; and no needed kind may be missing."""
    found = {finding.kind for finding in findings}
    for finding in findings:
        if finding.named and not finding.claim:
            raise not_such_a_table(finding.readings[finding.named])
    for kind in needed:
        if kind not in found:
            raise no_table(vocabulary[kind], findings, file)
    named = {finding.named for finding in findings}
    unread = [finding for finding in findings if not (finding.claim or finding.passed_over) and finding.frame.body]
    for reading in (reading for finding in unread for reading in finding.readings.values()):
        if reading.layout.insists and reading.is_titled and reading.layout.name not in named:
            raise not_such_a_table(reading)
