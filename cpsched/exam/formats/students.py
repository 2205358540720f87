"""Students' names and arrangements, from a table of students or from beside the enrolments."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from attrs import evolve

from cpsched.core.words import count, fold, listing, shown
from cpsched.exam.formats.enrolments import names_in
from cpsched.exam.formats.extra_time import ExtraTime, extra_time, parse_extra_time, total
from cpsched.exam.formats.hours import Absence, Hours
from cpsched.exam.formats.recognition.people import ARRANGEMENT_ROLES, OWN_ROOM
from cpsched.exam.people import Arrangements, Student
from cpsched.exam.records import Room
from cpsched.reading.account import record
from cpsched.reading.tables.cells import plain_number, tick
from cpsched.reading.tables.headers import LAST_NAME, header_key
from cpsched.reading.tables.names import Lookup, are_alike
from cpsched.reading.tables.rooms import note_unmet_needs, ticked_needs
from cpsched.reading.tables.table import Row, Table

_ROLES = (*ARRANGEMENT_ROLES, "need ticks")


def _cells(table: Table, roles: Sequence[str]) -> list[tuple[str, ...]]:
    """For each row. It is empty if the table has none of these roles."""
    return list(zip(*(table.column(index) for role in roles for index in table.columns.get(role, ()))))


def _says_something(cells: Sequence[str]) -> bool:
    return any(cell and tick(cell) is not False for cell in cells)


def gives_extra_time(tables: Sequence[Table]) -> bool:
    return any(
        _says_something(cells) for table in tables for cells in set(_cells(table, ["extra time", "arrangements"]))
    )


class _Said(NamedTuple):
    extra: list[ExtraTime]
    own_room: list[str]
    needs: list[str]


class Roll:
    """Gathers what the rows say of each student. Rows for one student add up."""

    def __init__(self, students: Sequence[Student], hours: Hours, rooms: Sequence[Room]) -> None:
        self._students, self._hours, self._rooms = students, hours, rooms
        self._names: dict[str, str] = {}
        self._arrangements: dict[str, Arrangements] = {}

    @cached_property
    def _by_id(self) -> Lookup[str]:
        return Lookup((student.name, student.name) for student in self._students)

    def _take_names(self, table: Table, students: Sequence[list[str]]) -> None:
        """Only where each student has one name, as otherwise the column holds something else."""
        reading = table.reading
        if "student name" not in reading or not table.frame.determines(reading["student"], reading["student name"]):
            return
        parts = sorted(reading["student name"], key=lambda column: column.is_headed(LAST_NAME))
        rows = zip(students, zip(*(table.column(column.index) for column in parts)))
        for given, cells in {own[0]: cells for own, cells in rows if len(own) == 1 and any(cells)}.items():
            if student := self._by_id.get(given):
                self._names.setdefault(student, " ".join(" ".join(cells).split()))

    def _in_words(self, row: Row) -> _Said:
        """From a cell such as `25% extra time; own room`."""
        said, features = _Said([], [], []), {feature for room in self._rooms for feature in room.features}
        for item in (item for item in row.words("arrangements") if tick(item) is not False):
            if re.search(r"extra|additional|time|^[\d.]+ ?%$", item) and (amount := parse_extra_time(item)):
                said.extra.append(amount)
            elif re.fullmatch(OWN_ROOM, header_key(item)):
                said.own_room.append(item)
            elif item in features:
                said.needs.append(item)
            else:
                cause = f"{shown(item)} is no extra time, own room or feature of a room, and has no effect"
                record(row.table.account.unmatched, f"{row.table.sheet.label}: {cause}")
        return said

    def _needs(self, row: Row) -> list[str]:
        needs = [need for need in (*row.words("needs"), *ticked_needs(row)) if tick(need) is not False]
        if self._rooms:
            note_unmet_needs(row, needs, {feature for room in self._rooms for feature in room.features})
        elif needs or row.flag("own room"):
            cause = "what students need of a room has no effect without a table of rooms"
            record(row.table.account.unmatched, f"{row.table.sheet.label}: {cause}")
        return needs

    def _take_arrangements(self, row: Row, student: str) -> None:
        old, said, extra = self._arrangements.get(student, Arrangements()), self._in_words(row), extra_time(row)
        if any(extra) and said.extra and total(said.extra) != extra:
            raise row.error(f"it gives {student} two amounts of extra time; give one")
        extra = extra if any(extra) else total(said.extra)
        if old.has_extra_time:
            if any(extra) and extra != (old.extra_percent, old.extra_minutes):
                raise row.error(
                    f"{student} has {old.extra_time} extra time in another row; give each student one amount"
                )
            extra = ExtraTime(old.extra_percent, old.extra_minutes)
        away = Absence(old.unavailable, old.free_for) | self._hours.absence(row)
        self._arrangements[student] = row.build(
            Arrangements,
            extra_percent=extra.percent,
            extra_minutes=extra.minutes,
            own_room=old.own_room or row.flag("own room") or bool(said.own_room),
            needs=old.needs.union(self._needs(row), said.needs),
            unavailable=away.slots,
            free_for=away.free_for,
        )

    def _note_other_name(self, row: Row, student: str) -> None:
        """An id with a slip in it would give the arrangements to somebody else."""
        name, known = row.get("student name"), self._names.get(student, "")
        if not are_alike(name, known) and name and known:
            row.warn(f"{student} is {known} elsewhere, and not {name}; the id counts, so make sure that it is right")

    def _namesakes(self, name: str) -> list[str]:
        return [student for student, own in self._names.items() if fold(own) == fold(name)]

    def _student_of(self, row: Row, name: str) -> str | None:
        """One table may go by ids, and another by names."""
        if (
            student := self._by_id.get(name)
            or self._by_id.get(plain_number(name))
            or self._by_id.get(row.get("student name"))
        ):
            return student
        if len(namesakes := self._namesakes(name)) > 1:
            raise row.error(f"{shown(name)} could be {listing(namesakes, 4)}; give the student's id")
        return next(iter(namesakes), None)

    def _rows_with_arrangements(self, table: Table, students: Sequence[list[str]]) -> Iterator[tuple[Row, str]]:
        """Each with its student. One that repeats an earlier one is left out."""
        seen, blank = set[tuple[str, ...]](), set[str]()
        for (number, cells), own, said in zip(table.body, students, _cells(table, _ROLES)):
            if not any(said):
                blank.update(own)
            elif (key := (*own, *said)) not in seen:
                seen.add(key)
                row = Row(table, number, cells)
                if len(own) == 1:
                    yield row, own[0]
                elif _says_something(said):
                    raise row.error("arrangements need a row that names one student")
        if partly := sorted({key[0] for key in seen if _says_something(key[1:])} & blank):
            table.guess(f"what only some rows of {listing(partly, 3)} arrange was taken to hold for all their exams")

    def add(self, table: Table) -> None:
        if not table.columns.keys() & {"student name", *_ROLES}:
            return
        if "student" not in table.columns:
            if table.columns.keys() & set(_ROLES):
                raise table.error("arrangements need a column that names the student")
            return
        students, unknown = list(names_in(table, "student")), list[str]()
        self._take_names(table, students)
        for row, name in self._rows_with_arrangements(table, students):
            if student := self._student_of(row, name):
                self._note_other_name(row, student)
                self._take_arrangements(row, student)
            elif any(_says_something(row.each(role)) for role in _ROLES):
                unknown.append(name)
        if unknown:
            who = f"{count(len(unknown), 'student')} with arrangements but no exam: {listing(unknown, 6)}"
            record(table.account.unmatched, f"{table.sheet.label}: {who}{self._by_id.nearest(unknown[0])}")

    @property
    def students(self) -> list[Student]:
        arranged = {name: own for name, own in self._arrangements.items() if own != Arrangements()}
        return [
            evolve(own, full_name=self._names.get(own.name, ""), arrangements=arranged.get(own.name))
            if own.name in self._names or own.name in arranged
            else own
            for own in self._students
        ]
