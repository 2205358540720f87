"""The table of time slots, which exams and conferences write alike."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta

from attrs import define, field

from cpsched.core.clock import midnight, minutes_between, stamp
from cpsched.core.words import fold, is_digits, shown
from cpsched.reading.tables.cells import NOTHING, tick
from cpsched.reading.tables.headers import CODE, DURATION, NAME, ROOM, SEATS, UNITS
from cpsched.reading.tables.table import Row, Table
from cpsched.reading.times.clocks import DAY_PARTS, DateReader, parse_clock, split_span
from cpsched.reading.times.when import SlotTime

_OF = "(exam|examination|slot|session|sitting|period|event|conference)?"
SLOT = rf"(exam)?(slot|timeslot|period)s?({CODE}|{NAME})?"
ROLES = {
    "day": (rf"{_OF}(start)?(date|datum|fecha)s?(of\w+)?", rf"{_OF}(day|weekday|dayofweek|tag|jour)s?"),
    "weekday": ("day|weekday|dayofweek",),
    "start": (
        f"{_OF}(start|begin|beginn|from|opens?|opening|von|debut)(s|ing)?(at|time|datetime)?|timefrom|timestart",
        f"{_OF}(times?|datetime|dateandtime|hours|openinghours|when|zeit|uhrzeit)",
    ),
    "end": (
        (
            f"{_OF}(end|ende|to|until|till|finish|finishes|stop|close|closing|bis|fin)(s|ing)?(at|time|datetime)?|"
            "timeto|timeend"
        ),
    ),
    "slot": (SLOT, f"(exam)?(session|sitting|shift|timeofday|partofday|ampm)({CODE}|{NAME})?", "id|name"),
    "duration": (DURATION, UNITS, "(slot|period)(length|duration|minutes)"),
    "room": (f"{ROOM}({NAME}|{CODE})?",),
    "seats": (SEATS, r"\w*(seats|capacity)\w*"),
}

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


def _is_time(text: str) -> bool:
    return parse_clock(split_span(text)[0]) is not None and not is_digits(text)


def _sitting_columns(table: Table) -> list[int]:
    """In a grid of dates by sittings, the columns whose cells are times, or whose headers are sittings."""
    if table.columns.keys() & {"start", "slot"} or "day" not in table.columns:
        return []
    found = []
    for index in table.free():
        cells = [cell for cell in table.column(index) if fold(cell) not in NOTHING]
        if cells and (
            all(map(_is_time, cells)) or _is_time(table.title(index)) or fold(table.title(index)) in DAY_PARTS
        ):
            found.append(index)
    return found


def _as_written(table: Table) -> Iterator[SlotRow]:
    if sittings := _sitting_columns(table):
        table.columns["sitting"] = sittings
    table.use()
    if table.columns.keys() & {"start", "slot"}:
        grouped = [
            row
            for row in table
            if not row.get("day") and (parse_clock(split_span(row.get("start"))[0]) or row.get("slot"))
        ]
        if grouped and all(len(list(filter(None, row.cells))) > 1 or row.get("start") for row in grouped):
            table.fill_down("day")
    for row in table.distinct():
        for index in sittings:
            cell, title = row.cell(index), table.title(index)
            if tick(cell) is not False and fold(cell) not in NOTHING:
                times = cell if _is_time(cell) else title if _is_time(title) else ""
                seats = int(cell) if is_digits(cell) and cell != "1" else row.integer("seats")
                yield SlotRow(row, title, row.get("day"), *split_span(times), seats)
        if not sittings:
            name, first, last = row.get("slot"), row.get("start"), row.get("end")
            if not first and _is_time(name) and row.get("day"):
                name, first = "", name
            elif fold(first) in DAY_PARTS and not name:
                name, first = first, ""
            yield SlotRow(
                row,
                name,
                row.get("day"),
                *split_span(f"{first} - {last}" if last else first, (first, last)),
                row.integer("seats"),
            )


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


def read_rows(table: Table, date_order: str | None) -> list[SlotRow]:
    """As the table has them, with their times worked out."""
    slots = list(_as_written(table))
    dates = DateReader((text for slot in slots for text in (slot.day, slot.first, slot.last)), date_order)
    for slot in slots:
        _read_times(slot, dates)
    _move_to_afternoon(table, slots)
    _move_past_midnight(table, slots)
    return _merge_rooms(slots)


def _require_distinct(slots: Sequence[SlotRow]) -> None:
    dated, uses = sum(slot.start is not None for slot in slots), Counter(fold(slot.name) for slot in slots)
    by_day = any(slot.name and uses[fold(slot.name)] > 1 for slot in slots)
    seen: dict[object, SlotRow] = {}
    for slot in slots:
        if slot.start is None and 2 * dated > len(slots):
            raise slot.row.error("this row has no date and time, as the other slots have; fill them in, or delete it")
        slot.name_repeats = by_day or bool(slot.day and fold(slot.name) in DAY_PARTS)
        key = (fold(slot.day), fold(slot.name), slot.clocks[0]) if by_day else fold(slot.name or stamp(slot.start))
        if (earlier := seen.setdefault(key or id(slot), slot)) is not slot:
            raise slot.row.error(f"this slot is in row {earlier.row.number} too, with other values")


def in_order(slots: list[SlotRow]) -> list[SlotRow]:
    """In order of time; without times, of their numbers; without those, of their dates and rows."""
    _require_distinct(slots)
    if all(slot.start for slot in slots):
        slots = sorted(slots, key=lambda slot: stamp(slot.start))
        for before, after in zip(slots, slots[1:]):
            if stamp(before.end) > stamp(after.start) or before.when == after.when:
                raise after.row.error(f"this slot overlaps the one in row {before.row.number}")
        return slots
    if all(slot.name.isdecimal() and not slot.name_repeats for slot in slots):
        return sorted(slots, key=lambda slot: slot.name.zfill(20))
    days = list(dict.fromkeys(slot.day for slot in slots))
    days = sorted(days) if all(slot.midnight for slot in slots) else days

    def within_day(slot: SlotRow) -> int:
        return int(slot.name) if is_digits(slot.name) else DAY_PARTS.get(fold(slot.name), (0, 0))[0]

    by_name = all(is_digits(slot.name) or fold(slot.name) in DAY_PARTS for slot in slots)
    if all(slot.midnight or slot.name_repeats for slot in slots):
        return sorted(slots, key=lambda slot: (days.index(slot.day), within_day(slot) if by_name else 0))
    return slots


def slot_time(slot: SlotRow, labels: Iterable[str] = ()) -> SlotTime:
    """How other tables can refer to the slot."""
    numbered_by_day = slot.name_repeats and is_digits(slot.name)
    names = [slot.when, slot.row.get("weekday"), *labels, f"{slot.day} {slot.name}" if slot.name_repeats else ""]
    names += [] if numbered_by_day else [str(int(slot.name)) if is_digits(slot.name) else slot.name]
    start, end = (None if clock is None else clock // timedelta(minutes=1) for clock in slot.clocks)
    return SlotTime(frozenset(map(fold, names)) - {""}, slot.day, start, end)
