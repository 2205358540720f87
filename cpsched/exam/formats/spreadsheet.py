"""Exams from spreadsheets: enrolments, and optional tables of slots, rooms and exams."""

from collections.abc import Mapping

from cpsched.core.files import PathLike
from cpsched.exam.formats import enrolments
from cpsched.exam.formats.layouts import EXAMS, LAYOUTS, sort_others
from cpsched.exam.instance import Exam, Student
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.source import Source
from cpsched.reading.tables.names import note_lookalikes
from cpsched.reading.tables.table import Table

Tables = dict[str, list[Table]]  # by kind


def _named_tables(source: Source, kind: str, sheets: list[Sheet]) -> list[Table]:
    if kind != "enrolments":
        return [LAYOUTS[kind].require([sheet], sheet.file) for sheet in sheets]
    tables = [enrolments.find_table(sheet, alone=True) or enrolments.class_list(sheet) for sheet in sheets]
    for sheet, table in zip(sheets, tables):
        if table is None or enrolments.holds_counts(table):
            raise enrolments.refusal([sheet], source.name)
    return list(filter(None, tables))


def _find_enrolments(source: Source, sheets: list[Sheet]) -> list[Table]:
    found = [enrolments.find_table(sheet, alone=len(sheets) == 1) for sheet in sheets]
    tables = [table for table in found if table and not enrolments.holds_counts(table)]
    if not tables and len(sheets) > 1:
        titled = [sheet for sheet in sheets if LAYOUTS["enrolments"].is_titled(sheet)]
        tables = [table for sheet in titled if (table := enrolments.find_table(sheet, alone=True))]
        tables = [table for table in tables if not enrolments.holds_counts(table)]
        lists = list(filter(None, map(enrolments.class_list, sheets)))
        tables = tables or (lists if len(lists) > 1 else [])
    if not tables:
        raise enrolments.refusal(sheets, source.name)
    return tables


def find_tables(source: Source, files: Mapping[str, PathLike | None]) -> Tables:
    """`files` are those that options name for a kind. They replace the input's own."""
    chosen, rest = source.sorted_sheets(LAYOUTS)
    found = {kind: _named_tables(source, kind, chosen[kind]) for kind in LAYOUTS}
    add_files(source, files, found)
    if not found["enrolments"]:
        found["enrolments"] = _find_enrolments(source, rest)
    others = [sheet for sheet in rest if all(sheet is not table.sheet for table in found["enrolments"])]
    for sheet in others if chosen["enrolments"] else ():
        if (table := enrolments.find_table(sheet)) and not enrolments.holds_counts(table):
            sheet.passed_over = "other enrolments were named, so it is ignored"
    sort_others(source, [sheet for sheet in others if not sheet.passed_over], found)
    return found


def add_files(source: Source, files: Mapping[str, PathLike | None], found: Tables) -> None:
    for kind, path in files.items():
        if path:
            sheets = [sheet for sheet in source.open(path).sheets if not sheet.hidden]
            titled = [sheet for sheet in sheets if LAYOUTS[kind].is_titled(sheet)]
            found[kind] = [LAYOUTS[kind].require(titled or sheets, str(path))]


def _length_columns(table: Table) -> Table | None:
    """A registry's export repeats an exam's length on each of its rows."""
    about = EXAMS.under(table.sheet, table.header_at)
    free = [at for at in about.columns.get("duration", ()) if at in table.free()]
    if not free or "exam" not in table.columns:
        return None
    table.columns["duration"] = free
    lengths = Table(table.sheet, table.header_at, table.kind, {"exam": table.columns["exam"], "duration": free})
    first = {(row.get("exam"), row.get("duration")): (row.number, row.cells) for row in reversed(list(table))}
    lengths.body, lengths.units = sorted(row for (exam, length), row in first.items() if exam and length), about.units
    return lengths


def read_enrolments(source: Source, found: Tables) -> tuple[list[Exam], list[Student]]:
    read = enrolments.Enrolments()
    for table in found["enrolments"]:
        read.add(table)
        found["exams"][:0] = filter(None, [_length_columns(table)])
    students = read.students
    note_lookalikes(source.account, source.name, "exam", read.exams.values())
    note_lookalikes(source.account, source.name, "student", (student.name for student in students))
    return [Exam(name, title=read.titles.get(name, "")) for name in read.exams.values()], students
