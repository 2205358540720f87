"""Who sits what, from tables of any usual shape: a row for each enrolment, lists, numbered columns, or ticks."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cpsched.core.errors import InputError
from cpsched.core.words import fold, is_digits, listing, shown
from cpsched.exam.formats.identities import find_exam, find_student
from cpsched.exam.formats.layouts import ENROLMENTS, EXAMS, ROOMS, SLOTS
from cpsched.exam.formats.lists import split_cells
from cpsched.exam.instance import Student
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.cells import DITTO, NOTHING, tick
from cpsched.reading.tables.headers import family, header_key, is_plural, looks_like_rule
from cpsched.reading.tables.table import HEADER_SEARCH, Row, Table

LARGEST_COUNT = 5000  # of students, in a column that may hold head counts
_NO_EXAM = re.compile(
    r"totals?|sum|count|year|level|semester|term|stage|grade|age|group|class|cohort|paid|fees?(paid)?|active|resit|"
    r"international|(full|part)time|extratime|(numberof|noof)\w+|no|nr|notes?|comments?|gender|sex|consent"
)
_TOTAL = re.compile(r"(.* )?(grand ?|sub ?)?totals?:?", re.IGNORECASE)


def _role(table: Table, singular: str) -> str | None:
    return next((role for role in (singular + "s", singular) if role in table.columns), None)


def _tick_columns(table: Table) -> list[int]:
    """Those that name an exam, or a student, and hold little else but ticks."""
    found = []
    for index in table.free():
        title, marks = table.title(index), [tick(cell) for cell in table.column(index)]
        about_the_row = _NO_EXAM.fullmatch(header_key(title)) or (looks_like_rule(title) and len(title.split()) == 1)
        if title[0] != "#" and not about_the_row and (None not in marks or marks.count(True) > 2 * marks.count(None)):
            found.append(index)
    return found if any(tick(cell) for index in found for cell in table.column(index)) else []


def holds_counts(table: Table) -> bool:
    role, exam = _role(table, "student"), _role(table, "exam")
    if role is None or exam is None or role in table.chosen or not is_plural(table.header_of(role)):
        return False
    sizes, exams = table.column(table.columns[role][0]), [row.get(exam) for row in table]
    small = all(is_digits(size) and size == str(int(size)) and int(size) <= LARGEST_COUNT for size in sizes if size)
    return small and any(sizes) and len(set(exams)) == len(exams)


def _identified(table: Table, alone: bool) -> Table | None:
    find_student(table)
    find_exam(table)
    student, exam = _role(table, "student"), _role(table, "exam")
    if (
        student
        and exam
        and not all(
            tick(cell) is not None
            for at in table.columns[exam]
            for cell in table.column(at)
            if not is_digits(cell) or len(table.columns[exam]) > 1
        )
    ):
        return table
    if student and exam and (len(table.columns[exam]) == 1 or exam in table.chosen):
        return table
    if student and exam:
        del table.columns[exam]  # Exam 1, Exam 2, ... with ticks
    elif not student and not exam and alone and 0 in table.free() and table.width > 2:
        table.columns["student"] = [0]
    rules = None if student else EXAMS.match(table.sheet)
    for indices in rules.columns.values() if rules else ():
        table.ignored.update(indices)
    ticks = _tick_columns(table) if _role(table, "student") or exam else []
    table.ignored -= {at for indices in (rules.columns.values() if rules else ()) for at in indices}
    if len(ticks) > (0 if student and alone else 1):
        table.columns["ticks"] = ticks
        return table
    return None


def find_table(sheet: Sheet, alone: bool = False) -> Table | None:
    """`alone` says that the sheet has to be the enrolments, so that less evidence will do."""
    rows = range(min(HEADER_SEARCH, len(sheet.rows)))
    tables = [table for at in rows if (table := ENROLMENTS.under(sheet, at)).columns and len(set(table.header)) > 1]
    tables.sort(key=lambda table: -len(table.columns))
    widest = max(rows, key=lambda at: len(set(sheet.rows[at][1]) - {""}) + (not sheet.rows[at][1][0]) + (at == 0) / 2)
    for table in [*tables[:1], ENROLMENTS.under(sheet, widest)]:
        is_other = not table.columns and not alone and any(layout.match(sheet) for layout in (SLOTS, ROOMS))
        if not is_other and (found := _identified(table, alone)):
            return found
    return None


def class_list(sheet: Sheet) -> Table | None:
    """A list of students, whose sheet or file is named for their exam."""
    table = ENROLMENTS.match(sheet, ["student"])
    if table is None or ENROLMENTS.is_titled(sheet) or "exam" in table.columns:
        return None
    find_student(table)
    return table if "student" in table.columns else None


def refusal(sheets: Sequence[Sheet], file: str) -> InputError:
    for table in filter(None, map(find_table, sheets)):
        header = table.header_of(_role(table, "student") or "")
        cause = (
            f"{header!r} holds head counts, which say nothing of who sits what; give a row for each student and exam"
        )
        return table.error(f"{cause}. If these are students' ids, give --column student={header!r}")
    return ENROLMENTS.refusal([sheet for sheet in sheets if ENROLMENTS.is_titled(sheet)][:1] or sheets, file)


def _add_overflow(table: Table) -> None:
    """Cells to the right of a last header such as `Exams` go on with its list."""
    last = max(at for at, cell in enumerate(table.header) if cell)
    beyond = [at for at in table.free() if at > last and any(table.column(at))]
    for singular in ("exam", "student") if beyond else ():
        role = _role(table, singular)
        if role and table.columns[role][-1] == last:
            known, more = set(table.column(last)), {cell for at in beyond for cell in table.column(at) if cell}
            if is_plural(table.title(last)) or role != singular or more & known:
                table.columns[singular + "s"] = table.columns.pop(role) + beyond
            else:
                options = f"--column {singular}s='{'+'.join(map(table.title, [last, *beyond]))}'"
                table.guess(
                    f"cells beyond the last header, such as {shown(min(more))}, were left out; "
                    f"if they are {singular}s, give {options}"
                )


def _cells(table: Table, role: str) -> list[list[str]]:
    """One list for each column that holds names of its own. Other columns make one name together."""
    columns = [table.column(index) for index in table.columns[role]]
    numbered = len({family(table.title(index)) for index in table.columns[role]}) == 1
    if len(columns) > 1 and not numbered and not role.endswith("s"):
        columns = [[" ".join(filter(None, parts)) for parts in zip(*columns)]]
    for at, column in enumerate(columns):
        if blanks := {cell for cell in set(column) if len(cell) < 6 and (cell in DITTO or fold(cell) in NOTHING)} - {
            ""
        }:
            columns[at] = ["" if cell in blanks else cell for cell in column]
    return columns


def _is_grouped(table: Table, role: str, other: str) -> bool:
    """Whether the role's column has a name only where it changes."""
    index, column = table.columns[role][0], table.column(table.columns[role][0])
    if any(cell in DITTO for cell in set(column)):
        return True
    named = (
        role == "student" and any(row.get("student name") and not row.get(role) for row in table)
        if "" in column
        else False
    )
    written_out = any(cell and cell == following for cell, following in pairwise(column))
    leads = index < table.columns[other][0] or role == "student"
    return "" in column and leads and not written_out and not named and not role.endswith("s")


class Enrolments:
    """Names that differ only in letter case are one name, spelt as it first was."""

    def __init__(self) -> None:
        self.exams: dict[str, str] = {}  # by folded name
        self.titles: dict[str, str] = {}
        self._students: dict[str, tuple[str, list[str]]] = {}

    @property
    def students(self) -> list[Student]:
        return [Student(*entry) for entry in self._students.values()]

    def _exam(self, name: str) -> str:
        return self.exams.setdefault(name.casefold(), name)

    def _enrol(self, students: Sequence[str], exams: Sequence[str]) -> None:
        known = [*map(self._exam, exams)]
        for student in students:
            if (entry := self._students.get(key := student.casefold())) is None:
                entry = self._students[key] = (student, [])
            entry[1].extend(known)

    def add(self, table: Table) -> None:
        if "ticks" in table.columns:
            self._add_ticks(table.use())
        elif _role(table, "exam"):
            _add_overflow(table)
            self._add_rows(table.use())
        else:
            table.use().guess(f"read as the students of the exam {table.sheet.title!r}")
            self._enrol([name for row in table if (name := row.get("student"))], [table.sheet.title])

    def _add_ticks(self, table: Table) -> None:
        role = _role(table, "student") or _role(table, "exam") or ""
        heads = {index: table.title(index) for index in table.columns["ticks"]}
        noun = "exams" if role.startswith("student") else "students"
        table.guess(
            f"read as ticks, with the {noun} {listing(heads.values(), 8)}; --column ignore=HEADER leaves one out"
        )
        self._enrol([], list(heads.values()) if noun == "exams" else [])
        for row in table:
            for index in (index for index in heads if tick(row.cell(index)) is None):
                raise row.error(
                    f"{shown(row.cell(index))} under {heads[index]!r} is no tick; write 1 or x, or leave it empty"
                )
            ticked = [name for index, name in heads.items() if tick(row.cell(index))]
            if ticked or row.get(role):
                self._enrol(*(([row[role]], ticked) if noun == "exams" else (ticked, [row[role]])))

    @staticmethod
    def _names(table: Table, role: str, columns: list[list[str]], others: list[str]) -> Iterator[list[str]]:
        """For each row."""
        filled = [cell for cell in others if cell]
        names = split_cells(
            table, role, [cell for column in columns for cell in column], len(set(filled)) == len(filled)
        )
        for name in (
            name for own in names.values() for name in own if "E+" in name and re.fullmatch(r"\d[.,]\d+E\+\d\d", name)
        ):
            raise table.error(
                f"{name} under {table.header_of(role)!r} is an id that a spreadsheet has rounded; "
                "export the column as text"
            )
        names[""] = []
        if len(columns) == 1:
            return map(names.__getitem__, columns[0])
        return ([name for cell in cells for name in names[cell]] for cells in zip(*columns))

    def _add_rows(self, table: Table) -> None:
        student, exam = _role(table, "student") or "", _role(table, "exam") or ""
        totals = {cell for cell in set(table.column(0)) if "otal" in cell.lower() and _TOTAL.fullmatch(cell)}
        subtotals = (
            {n for n, cells in table.body if cells[0] in totals and all(is_digits(c) or not c for c in cells[1:])}
            if totals
            else set()
        )
        table.body = [row for row in table.body if row[0] not in subtotals] if subtotals else table.body
        table.skip(sorted(subtotals), "of totals: passed over")
        leading, trailing = sorted((student, exam), key=lambda role: table.columns[role][0])
        headings = (
            {n for (n, _), (_, below) in pairwise(table.body) if not Row(table, n, below).get(leading)}
            if "" in table.column(table.columns[leading][0])
            else set()
        )
        if _is_grouped(table, leading, trailing):
            table.fill_down(leading)
        students, exams = _cells(table, student), _cells(table, exam)
        rows = zip(
            table.body, self._names(table, student, students, exams[0]), self._names(table, exam, exams, students[0])
        )
        no_exam, no_student = list[int](), list[int]()
        for (number, cells), sitting, sat in rows:
            if sat and not sitting and student == leading:
                raise table.sheet.error("the student is missing; fill it in, or delete the row", number)
            if not (sitting and sat) and number not in headings:
                (no_student if sat else no_exam).append(number)
            self._enrol(sitting if sat else [], sat)
            if len(sat) == 1 and "title" in table.columns and not self.titles.get(name := self._exam(sat[0])):
                self.titles[name] = Row(table, number, cells).get("title")
        table.skip(no_exam, "with no exam: passed over")
        table.skip(no_student, "with an exam but no student")
