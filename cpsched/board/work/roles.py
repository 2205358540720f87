"""Overruling what a sheet or a column was taken for."""

import shlex

from cpsched.board.work import settings
from cpsched.board.work.workbench import Workbench
from cpsched.core.words import fold
from cpsched.reading.source import Source
from cpsched.reading.tables.choices import IGNORE, find_columns, parse_choices, role_key
from cpsched.reading.tables.profile import Column
from cpsched.reading.tables.recognition.sheets import Finding
from cpsched.reading.tables.recognition.terms import Reading


def reading_of(finding: Finding, source: Source) -> Reading | None:
    """The one whose roles its columns can have. A sheet on its own can only be the main table."""
    if finding.claim:
        return finding.claim.reading
    is_alone = len(source.findings) == 1 and source.kinds
    return finding.readings.get(finding.named or (source.kinds[0] if is_alone else ""))


def choices_of_sheet(texts: list[str], finding: Finding) -> list[str]:
    """Those among the texts of `--table` that name it."""
    sheet = finding.frame.sheet
    return [text for text in texts if fold(text.partition("=")[2]) in (fold(sheet.title), fold(sheet.name))]


def set_kind(bench: Workbench, finding: Finding, kind: str) -> None:
    """No kind leaves it to be recognised."""
    chosen = [f"{kind.replace(' ', '-')}={finding.frame.sheet.title}"] if kind else []
    settings.replace_texts(bench, "table", choices_of_sheet(settings.texts_of(bench, "table"), finding), chosen)


def _is_overruled(text: str, reading: Reading, column: Column, role: str) -> bool:
    (choice,) = parse_choices("--column", [text])
    found = find_columns(choice.name, reading.frame.header)
    if choice not in reading.choices or not found:
        return False
    takes_one = role in reading.layout.roles and not reading.layout.roles[role].many
    return column.index in found or (takes_one and role_key(reading.layout.role_of(choice) or "") == role_key(role))


def set_role(bench: Workbench, reading: Reading, column: Column, role: str, joins: bool) -> None:
    """No role leaves it to be recognised. If it `joins`, it makes one name with the columns that have the role."""
    dropped = [text for text in settings.texts_of(bench, "column") if _is_overruled(text, reading, column, role)]
    columns = sorted({column, *reading[role]}, key=lambda own: own.index) if joins and role != IGNORE else [column]
    chosen = shlex.split(reading.option(role, columns))[1:] if role else []
    settings.replace_texts(bench, "column", dropped, chosen)
