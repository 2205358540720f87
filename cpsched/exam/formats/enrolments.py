"""Who sits what, from tables of any shape that is recognised."""

import re
from collections.abc import Iterable, Iterator, Sequence

from cpsched.core import limits
from cpsched.core.validate import require_whole
from cpsched.core.words import fold, is_digits, shown
from cpsched.exam.formats.recognition.layouts import CLASS_LIST
from cpsched.exam.formats.recognition.lists import CODE, SEPARATORS, hold_own_names, parts_of
from cpsched.exam.people import Student
from cpsched.reading.tables.cells import DITTO, NOTHING, tick, unbracketed
from cpsched.reading.tables.table import Row, Table

_SUBTOTAL = re.compile(r"(.* )?(grand ?|sub ?)?totals?:?", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d")


def _columns(table: Table, role: str) -> list[list[str]]:
    """One for each column that holds names of its own. Other columns make one name together."""
    columns = [table.column(index) for index in [*table.columns[role], *table.columns.get(f"more {role}s", ())]]
    if role == "class" or not hold_own_names(table.reading, role):
        return [[" ".join(filter(None, parts)) for parts in zip(*columns)]]
    return columns


def _split(cells: Iterable[str], separators: Sequence[str], are_exams: bool) -> dict[str, list[str]]:
    """The names in each cell."""
    names = {cell: [unbracketed(cell)] for cell in cells}
    has_stronger = False
    for separator in SEPARATORS:
        if separator not in separators:
            continue
        whole = {name for own in names.values() for name in own}
        # Titles between semicolons keep their commas, unless those part titles that are known.
        is_careful = has_stronger and are_exams and not any(map(CODE.fullmatch, whole))
        for cell, own in names.items():
            names[cell] = []
            for name in own:
                parts = parts_of(name, separator)
                stays_whole = is_careful and not whole.issuperset(parts)
                names[cell] += [name] if stays_whole else parts
        has_stronger |= separator in "\n;"
    return names


def _is_nothing(name: str) -> bool:
    return name in DITTO or name.casefold() in NOTHING


def names_in(table: Table, role: str) -> Iterator[list[str]]:
    """For each row."""
    columns = _columns(table, role)
    names = _split(
        dict.fromkeys(cell for column in columns for cell in column), table.reading.manners(role), role == "exam"
    )
    for cell, own in names.items():
        if "E+" in cell and any(map(_ROUNDED.fullmatch, own)):
            cause = f"{cell} under {table.header_of(role)!r} is an id that a spreadsheet has rounded"
            raise table.error(f"{cause}; export the column as text")
        if "\n" in cell or any(map(_is_nothing, own)):
            names[cell] = [name.replace("\n", " ") for name in own if not _is_nothing(name)]
    if len(columns) == 1:
        return map(names.__getitem__, columns[0])
    return ([name for cell in cells for name in names[cell]] for cells in zip(*columns))


def _are_counts(cells: Iterable[str]) -> bool:
    return all(is_digits(cell) or not cell for cell in cells)


def _subtotals(table: Table) -> set[int]:
    labels = {cell for cell in table.frame.columns[0].values if "otal" in cell.lower() and _SUBTOTAL.fullmatch(cell)}
    if not labels:
        return set()
    return {number for number, cells in table.frame.body if cells[0] in labels and _are_counts(cells[1:])}


def _headings(table: Table, leading: str) -> set[int]:
    """The rows that open a group, and may hold nothing else."""
    column = table.reading[leading][0]
    if column.filled == len(column.cells):
        return set()
    return {number for (number, _), below in zip(table.body, column.cells[1:]) if not below}


class Enrolments:
    """Names that differ only in letter case are one name, spelt as it first was."""

    def __init__(self, class_sizes: Sequence[Table]) -> None:
        self.exams: dict[str, str] = {}  # by folded name
        self.titles: dict[str, str] = {}
        self._students: dict[str, tuple[str, list[str]]] = {}
        self._sizes: dict[str, int] = {}  # by folded class
        self._class_parts: dict[tuple[str, str], dict[tuple[str, ...], int]] = {}  # by class and exam, and by row
        for row in (row for table in class_sizes for row in table.distinct()):
            size = row.integer("size")
            if size is not None and self._sizes.setdefault(fold(row["class"]), size) != size:
                raise row.error(f"{row['class']} has another size in an earlier row")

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
            _, sat = entry
            sat.extend(known)

    def _head_counts(self, row: Row, total: int | None) -> dict[str, int | None]:
        """Of the classes that a row names. Several share its total."""
        names = [name.strip() for name in re.split(r"[;|,+&\n]", "\n".join(row.each("class"))) if name.strip()]
        if len(row.table.columns["class"]) > 1 or len(names) < 2 or fold(row["class"]) in self._sizes:
            return {row["class"]: self._sizes.get(fold(row["class"])) if total is None else total}
        if total is None:
            return {name: self._sizes.get(fold(name)) for name in names}
        row.table.guess("classes in one cell were taken to share its head count evenly; give each a row to be exact")
        return {name: (total + at) // len(names) for at, name in enumerate(names)}

    def _members(self, row: Row, name: str, size: int | None, exam: str) -> list[str]:
        """A class as numbered students. The first of them sit all its exams, so that no two of those can clash.

        A further row for the same exam, such as for another section, adds to the head count.
        """
        has_sizes = "size" in row.table.columns
        if size is None and has_sizes:
            raise row.error(f"{name} has no head count; fill it in")
        if size is None:
            row.table.guess("a class with no head count counts as one student; add a column Students for its seats")
            return [name]
        parts = self._class_parts.setdefault((fold(name), fold(exam)), {})
        parts[tuple(map(fold, row.cells)) if has_sizes else ()] = row.build(require_whole, "the head count", size)
        row.build(limits.at_most, len(self._students) + sum(parts.values()), limits.STUDENTS, "students")
        return [f"{name} #{number}" for number in range(1, sum(parts.values()) + 1)]

    def _enrol_classes(self, row: Row, total: int | None, exams: Sequence[str]) -> None:
        for name, size in self._head_counts(row, total).items():
            for exam in exams:
                self._enrol(self._members(row, name, size, exam), [exam])

    def add(self, table: Table) -> None:
        if "ticks" in table.columns:
            self._add_ticks(table)
        elif table.shape is CLASS_LIST:
            table.guess(f"read as the students of the exam {table.sheet.title!r}")
            self._enrol([name for row in table if (name := row.given("student"))], [table.sheet.title])
        else:
            self._add_rows(table)

    def _add_ticks(self, table: Table) -> None:
        if "exam" not in table.columns:
            self._enrol([], [table.title(index) for index in table.columns["ticks"]])
        for row in table:
            if "class" in table.columns:
                self._add_class_ticks(row)
            elif "exam" in table.columns and ((ticked := row.ticked("ticks")) or row.get("exam")):
                self._enrol(ticked, [row["exam"]])
            elif "student" in table.columns and ((ticked := row.ticked("ticks")) or row.get("student")):
                self._enrol([row["student"]], ticked)

    def _add_class_ticks(self, row: Row) -> None:
        """A number above 1 is a head count."""
        for index in row.table.columns["ticks"]:
            cell, exam = row.cell(index), row.table.title(index)
            if tick(cell) is None and not is_digits(cell):
                raise row.error(f"{shown(cell)} under {exam!r} is no tick or head count")
            if tick(cell) is not False:
                self._enrol_classes(row, row.integer("size") if tick(cell) else int(cell), [exam])

    def _add_rows(self, table: Table) -> None:
        who = "class" if "class" in table.columns else "student"
        leading = min(who, "exam", key=lambda role: table.columns[role][0])
        subtotals, headings, has_titles = _subtotals(table), _headings(table, leading), "title" in table.columns
        no_exam, nobody = list[int](), list[int]()
        for (number, cells), sitting, sat in zip(table.body, names_in(table, who), names_in(table, "exam")):
            if number in subtotals:
                continue
            if sat and not sitting and who == leading:
                raise table.sheet.error(f"the {who} is missing; fill it in, or delete the row", number)
            if not (sitting and sat) and number not in headings:
                (nobody if sat else no_exam).append(number)
            if who == "class" and sitting and sat:
                row = Row(table, number, cells)
                self._enrol_classes(row, row.integer("size"), sat)
            else:
                self._enrol(sitting if sat else [], sat)
            if has_titles and len(sat) == 1 and not self.titles.get(name := self._exam(sat[0])):
                self.titles[name] = Row(table, number, cells).get("title")
        table.skip(sorted(subtotals), "of totals: passed over")
        table.skip(no_exam, "with no exam: passed over")
        table.skip(nobody, f"with an exam but no {who}")
