"""Duties in a spreadsheet, in both directions: a workbook's sheet Duties, and the column Invigilators of a CSV file."""

import re
from collections.abc import Iterable, Iterator

from cpsched.core.plan import Grid
from cpsched.core.words import fold, is_digits, shown
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.instance import Instance
from cpsched.exam.people import Duty
from cpsched.reading.files.witness import Line, Page
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import join_list, split_list
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength
from cpsched.reading.tables.table import Row

TITLE, COLUMN = "Duties", "Invigilators"
_READ, _SHOWN_ONLY = ("Invigilator", "Slot", "Start", "Room"), ("End", "Exams", "Students")


def sheet(day: Sittings) -> Grid:
    slots, rows = day.instance.slots, list[tuple[object, ...]]()
    for name, slot, room in day.duties:
        start = slots[slot - 1].start or slots[slot - 1].when if 1 <= slot <= len(slots) else ""
        exams = day.seated.get((slot, room), {})
        end = day.end_in(slot, room) if exams else None
        rows.append((name, slot, start, end, room, join_list(exams), day.students_in(slot, room)))
    return [("Invigilator", "Slot", "Start", "End", "Room", "Exams", "Students"), *rows]


def cells(day: Sittings) -> dict[tuple[int, str], str]:
    """By slot and room. Each says where it is, so that it is not carried along when its row is moved by hand."""
    return {(slot, room): join_list([f"slot {slot} in {room}", *own]) for (slot, room), own in day.on_duty.items()}


def known_today(instance: Instance, duties: Iterable[Duty]) -> list[Duty]:
    """With names as the input spells them. Others are passed on, for the checker to report."""
    staff, rooms = (Lookup((name, name) for name in names) for names in (instance.member, instance.room))
    return [Duty(staff.get_or_name(name), slot, rooms.get_or_name(room)) for name, slot, room in duties]


def written_by_us(reading: Reading) -> Iterator[Proposal]:
    """A column of that name that somebody has added has only names."""
    for column in reading.free_headed(fold(COLUMN)):
        if any(re.match(r'"?slot \d+ in ', value) for value in column.values):
            yield Proposal("invigilators", [column], Strength.CLEAR, "it says who invigilates where")


def in_cell(row: Row) -> list[Duty]:
    """Their slot has the number that it had when the row was written."""
    if not (items := split_list(row.get("invigilators"))):
        return []
    if not (where := re.fullmatch(r"slot (\d{1,9}) in (.+)", items[0])):
        raise row.error(f"expected `slot N in ROOM` first under {COLUMN}, found {shown(items[0])}; or empty the cell")
    return [Duty(name, int(where[1]), where[2]) for name in items[1:]]


class _Sheet:
    """Rows can be edited, added and deleted."""

    def __init__(self, instance: Instance, page: Page) -> None:
        self._instance, self._page = instance, page
        self._staff, self._rooms = (Lookup((name, name) for name in own) for own in (instance.member, instance.room))
        self._starts = [fold(slot.when) for slot in instance.slots]

    def _cell(self, line: Line, title: str) -> str:
        return "" if (column := self._page.column(title)) is None else line.cells[column]

    def _was_edited(self, line: Line, title: str) -> bool:
        return self._page.column(title) in line.edited and bool(self._cell(line, title))

    def _require(self, is_right: bool, line: Line, title: str, cause: str) -> None:
        if not is_right:
            raise self._page.refusal(line, self._page.column(title), cause)

    def _slot(self, line: Line) -> int:
        """Its time counts, as slots may have been added since, unless only its number was edited. 0 if it is gone."""
        number, start = self._cell(line, "Slot"), fold(self._cell(line, "Start"))
        by_number = int(number) if is_digits(number) and int(number) <= len(self._starts) else 0
        if not start or (by_number and self._starts[by_number - 1] == start):
            self._require(bool(by_number) or not line.edited, line, "Slot", f"there is no slot {shown(number)}")
            return by_number
        by_time = self._starts.index(start) + 1 if start in self._starts else 0
        if self._was_edited(line, "Slot"):
            self._require(bool(by_number), line, "Slot", f"there is no slot {shown(number)}")
            self._require(not self._was_edited(line, "Start"), line, "Start", f"slot {number} starts at another time")
            return by_number
        self._require(bool(by_time) or not self._was_edited(line, "Start"), line, "Start", "no slot starts then")
        return by_time

    def _known(self, line: Line, title: str, names: Lookup[str], noun: str) -> str:
        name = self._cell(line, title)
        if name not in names and (not name or self._was_edited(line, title)):
            self._require(False, line, title, f"there is no {noun} {shown(name)}{names.nearest(name) * bool(name)}")
        return names.get_or_name(name)

    def duties(self) -> Iterator[Duty]:
        for line in (line for line in self._page.lines if self._cell(line, "Invigilator")):
            is_moved = any(self._was_edited(line, title) for title in _READ[1:])
            for title in (title for title in _SHOWN_ONLY if self._was_edited(line, title)):
                self._require(is_moved, line, title, f"{title} follows from the plan; undo the change here")
            name = self._known(line, "Invigilator", self._staff, "member of staff called")
            yield Duty(name, self._slot(line), self._known(line, "Room", self._rooms, "room"))


def on_sheet(instance: Instance, source: Source) -> list[Duty]:
    page = source.pages.get(TITLE)
    if page and None not in (page.column("Invigilator"), page.column("Room")):
        return list(_Sheet(instance, page).duties())
    return []
