"""The rows of a table of slots, with their times worked out."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta

from attrs import define, field

from cpsched.core.clock import midnight, minutes_between, stamp
from cpsched.core.words import count, fold, is_digits, shown
from cpsched.reading.account import record
from cpsched.reading.tables.table import Row, Table
from cpsched.reading.times.clocks import DAY_PARTS, DateReader, parse_clock, split_span
from cpsched.reading.times.closed import Marks, open_rows
from cpsched.reading.times.slot_columns import is_time, times_in

HALF_DAY, DAY = timedelta(hours=12), timedelta(days=1)
SMALL_HOURS = timedelta(hours=7)  # nothing is taken to start before this, unless the table shows a night


@define
class SlotRow:
    row: Row
    name: str  # as the table gives it; may be empty
    day: str  # the date, or a name such as Monday; may be empty
    first: str  # the start and end as written
    last: str
    seats: int | None
    midnight: datetime | None = None  # of its date
    clocks: tuple[timedelta | None, timedelta | None] = (None, None)  # start and end, since that midnight
    name_repeats: bool = False  # on other days
    rooms: dict[str, int | None] = field(factory=dict)  # with their seats, where the table has a row for each room
    date_row: Row | None = None  # where dates and times are in separate tables, `row` is the time's

    @property
    def rows(self) -> list[Row]:
        return [self.row, self.date_row] if self.date_row else [self.row]

    @property
    def start(self) -> datetime | None:
        return None if self.midnight is None or self.clocks[0] is None else self.midnight + self.clocks[0]

    @property
    def end(self) -> datetime | None:
        return (
            None
            if self.midnight is None or self.start is None or self.clocks[1] is None
            else self.midnight + self.clocks[1]
        )

    @property
    def when(self) -> str:
        """The start in words, also where there is no full date."""
        return stamp(self.start) or f"{self.day} {self.first or (self.name if self.name_repeats else '')}".strip()

    @property
    def length(self) -> int | None:
        """In minutes."""
        first, last = self.clocks
        if self.start and self.end:
            return minutes_between(self.start, self.end)
        if first is None or last is None:
            return _stated_minutes(self.row)
        return (last - first) // timedelta(minutes=1)


def _stated_minutes(row: Row) -> int | None:
    length = row.length("duration")
    if length is None or length.unit == "slots":
        return None
    return length.minutes("hours" if length.amount <= 8 else "minutes")


def _in_row(row: Row) -> SlotRow:
    name, first, last = row.get("slot"), row.get("start"), row.get("end")
    if not first and is_time(name) and (row.get("day") or "grid days" in row.table.columns):
        name, first = "", name
    elif fold(first) in DAY_PARTS and not name:
        name, first = first, ""
    span = split_span(f"{first} - {last}" if last else first, (first, last))
    return SlotRow(row, name, row.get("day"), *span, row.integer("seats"))


def _in_cell(row: Row, index: int) -> SlotRow:
    """Of a grid. The cell can hold the slot's own times, or its seats."""
    slot, cell, title = _in_row(row), row.cell(index), row.table.title(index)
    if index in row.table.columns.get("grid days", ()):
        slot.day = title
    else:
        slot.name, (slot.first, slot.last) = title, split_span(times_in(title))
    if is_time(cell):
        slot.first, slot.last = split_span(cell)
    elif is_digits(cell) and cell != "1":
        slot.seats = int(cell)
    return slot


def _as_written(table: Table, is_known: Callable[[str], bool]) -> list[SlotRow]:
    role = "sittings" if "sittings" in table.columns else "grid days"
    if role not in table.columns:
        return [_in_row(row) for row in open_rows(table, table.distinct())]
    marks = Marks(table, role, is_time, is_known)
    cells = [(row, index) for row in open_rows(table, table.distinct()) for index in table.columns[role]]
    slots = [_in_cell(row, index) for row, index in cells if marks.is_open(row, index)]
    if closed := len(cells) - len(slots):
        message = f"{table.sheet.label}: {count(closed, 'cell')} of the grid closed, and so left out"
        record(table.account.skipped, message, harmless=True)
    return sorted(slots, key=lambda slot: table.frame.header.index(slot.day)) if role == "grid days" else slots


def _read_times(slot: SlotRow, dates: DateReader) -> None:
    row, day = slot.row, slot.row.build(dates.read, slot.day)
    if day is None and re.search(r"\d+[/.-]\d+[/.-]\d+", slot.day):
        raise row.error(f"{shown(slot.day)} is not a date; write it as YYYY-MM-DD")
    moments = [
        None if parse_clock(text) is not None else row.build(dates.read, text) for text in (slot.first, slot.last)
    ]
    if base := moments[0] or day:
        slot.midnight, slot.day = midnight(base).replace(tzinfo=base.tzinfo), base.date().isoformat()
    clocks: list[timedelta | None] = []
    for text, moment in zip((slot.first, slot.last), moments):
        clock = parse_clock(text)
        if moment and slot.midnight:
            clock = timedelta(minutes=minutes_between(slot.midnight, moment))
        elif clock is None and text and (base or re.search(r"\d+[/.-]\d+[/.-]\d+", text)):
            raise row.error(f"{shown(text)} is not a time; write it as HH:MM or YYYY-MM-DD HH:MM")
        clocks.append(clock)
    if clocks[0] is None and day and slot.midnight and day != slot.midnight:
        clocks[0] = day - slot.midnight
    if clocks[0] is not None and clocks[1] is None and (minutes := _stated_minutes(row)):
        clocks[1] = clocks[0] + timedelta(minutes=minutes)
    slot.clocks = (clocks[0], clocks[1])


def _move_to_afternoon(table: Table, slots: Sequence[SlotRow]) -> None:
    """On a 12-hour clock without am and pm, 1:30 is in the afternoon."""
    written = [(text, parse_clock(text)) for slot in slots for text in (slot.first, slot.last) if text]
    on_the_dial = (clock is not None and timedelta(hours=1) <= clock < timedelta(hours=13) for _, clock in written)
    if not all(on_the_dial) or any(re.search("[ap]", fold(text)) for text, _ in written):
        return
    moved, morning = [], set()
    for slot in slots:
        first, last = slot.clocks
        if first is None:
            continue
        if first < SMALL_HOURS and (slot.day in morning or not slot.first.startswith("0")):
            first += HALF_DAY
        morning.add(slot.day)
        if (
            last is not None
            and last <= first
            and last + HALF_DAY > first
            and last + HALF_DAY - first <= timedelta(hours=9)
        ):
            last += HALF_DAY
        if (first, last) != slot.clocks:
            moved.append(slot.first if first != slot.clocks[0] else slot.last)
            slot.clocks = (first, last)
    if moved:
        table.guess(
            f"times such as {moved[0]} were taken to be in the afternoon; write am, pm or a 24-hour time to be sure"
        )


def _move_past_midnight(table: Table, slots: Sequence[SlotRow]) -> None:
    """An end before its start is on the next day, and so is a slot that follows on from the late evening."""
    for before, slot in zip([None, *slots], slots):
        first, last = slot.clocks
        if first is None:
            continue
        if last is not None and (first - last > HALF_DAY or (first and not last)):
            last += DAY
        if last is not None and last <= first:
            raise slot.row.error(f"the slot ends ({slot.last}) no later than it starts ({slot.first})")
        reached = before and before.day == slot.day and (before.clocks[1] or before.clocks[0])
        if reached and first < SMALL_HOURS and timedelta() <= first + DAY - reached <= timedelta(hours=3):
            first, last = first + DAY, last and last + DAY
            table.guess(
                f"slots in the small hours, such as {slot.first} on {slot.day}, were taken to follow that evening"
            )
        slot.clocks = (first, last)


def _merge_rooms(slots: Sequence[SlotRow]) -> list[SlotRow]:
    """Rows that differ only in their room are one slot, with the seats of them all."""
    merged: dict[object, SlotRow] = {}
    for slot in slots:
        room = slot.row.get("room")
        first = merged.setdefault(
            (fold(slot.day), slot.clocks, "" if slot.first else slot.name) if room else id(slot), slot
        )
        if room:
            first.rooms[room] = slot.seats
            first.seats = None if None in first.rooms.values() else sum(seats or 0 for seats in first.rooms.values())
    return list(merged.values())


def _without_repeats(table: Table, slots: Sequence[SlotRow]) -> list[SlotRow]:
    """Rows that differ only in a column that is not read, such as who invigilates, are one slot."""
    first: dict[tuple[str, ...], SlotRow] = {}
    repeats = []
    for slot in slots:
        key = (slot.name, slot.day, *(fold(slot.row.cell(index)) for index in table.used))
        if first.setdefault(key, slot) is not slot:
            repeats.append(slot.row.number)
    table.skip(repeats, "with the time of an earlier row, which makes one slot; give slots names to tell them apart")
    return list(first.values())


def read_rows(table: Table, date_order: str | None, is_known: Callable[[str], bool] = lambda _: False) -> list[SlotRow]:
    """As the table has them, less those that are closed. `is_known` tells the names of what is to be scheduled."""
    slots = _without_repeats(table, _as_written(table, is_known))
    dates = DateReader((text for slot in slots for text in (slot.day, slot.first, slot.last)), date_order)
    for slot in slots:
        _read_times(slot, dates)
    _move_to_afternoon(table, slots)
    _move_past_midnight(table, slots)
    return _merge_rooms(slots)
