"""The table of time slots, which exams and conferences write alike."""

import re
from datetime import datetime, timedelta

from attrs import frozen

from cpsched.core.clock import midnight, stamp
from cpsched.core.errors import InputError
from cpsched.core.words import fold, shown
from cpsched.reading.tables import Row, Table, spellings
from cpsched.reading.times import DateReader, parse_clock

SLOT_HEADERS = spellings("slot", "timeslot", "period")
START_HEADERS = ("start", "starttime", "starts", "begin", "begins", "from", "startdatetime", "time", "datetime")
HEADERS = {
    "slot": (*SLOT_HEADERS, "id", "name"),
    "day": ("date", "day", "startdate"),
    "start": START_HEADERS,
    "end": ("end", "endtime", "ends", "to", "until", "finish", "enddatetime"),
}


@frozen
class SlotRow:
    row: Row
    name: str  # as the table gives it; may be empty
    day: str  # the date, or a name such as Monday; may be empty
    start: datetime | None
    end: datetime | None
    when: str  # the start in words, also where there is no full date
    clocks: tuple[timedelta | None, timedelta | None]  # start and end, since midnight

    @property
    def length(self) -> int | None:
        """In minutes."""
        if self.start and self.end:
            return (self.end - self.start) // timedelta(minutes=1)
        first, last = self.clocks
        return None if first is None or last is None else (last - first) // timedelta(minutes=1)


def _read_row(row: Row, dates: DateReader) -> SlotRow:
    first, last = row.get("start"), row.get("end")
    span = re.split(r" ?(?:-|–|to) ?", first)
    if not last and len(span) == 2 and None not in map(parse_clock, span):
        first, last = span
    day = row.build(dates.read, row.get("day"))
    if day is None and re.search(r"\d+[/.-]\d+[/.-]\d+", row.get("day")):
        raise row.error(f"{shown(row.get('day'))} is not a date; write it as YYYY-MM-DD")

    def moment(text: str, base: datetime | None) -> datetime | None:
        if (clock := parse_clock(text)) is not None:
            return base and midnight(base).replace(tzinfo=base.tzinfo) + clock
        found = row.build(dates.read, text)
        if found is None and text and (base or re.search(r"\d+[/.-]\d+[/.-]\d+", text)):
            raise row.error(f"{shown(text)} is not a time; write it as HH:MM or YYYY-MM-DD HH:MM")
        return found

    start = moment(first, day) or (day if day and day != midnight(day).replace(tzinfo=day.tzinfo) else None)
    end = moment(last, start) if start else None
    if start and end:
        end = end if end.tzinfo and start.tzinfo else end.replace(tzinfo=start.tzinfo)
        if end < start and parse_clock(last) is not None and start - end > timedelta(hours=12):
            end += timedelta(days=1)
        if end <= start:
            raise row.error(f"the slot ends ({last}) no later than it starts ({first})")
    date = start or day
    day_name = date.date().isoformat() if date else row.get("day")
    when = stamp(start) or f"{day_name} {first}".strip()
    return SlotRow(row, row.get("slot"), day_name, start, end, when, (parse_clock(first), parse_clock(last)))


def read_slots(table: Table, date_order: str | None) -> list[SlotRow]:
    """The slots in order of time; without times, of their numbers; without those, of the rows."""
    rows = table.distinct()
    dates = DateReader((row.get(column) for row in rows for column in ("day", "start", "end")), date_order)
    slots = [_read_row(row, dates) for row in rows]
    dated = sum(slot.start is not None for slot in slots)
    seen: dict[str, Row] = {}
    for slot in slots:
        if slot.start is None and 2 * dated > len(slots):
            raise slot.row.error("this row has no date and time, as the other slots have; fill them in, or delete it")
        earlier = seen.setdefault(fold(slot.name or stamp(slot.start)) or f"row {slot.row.number}", slot.row)
        if earlier is not slot.row:
            raise slot.row.error(f"this slot is in row {earlier.number} too, with other values")
    if all(slot.start for slot in slots):
        slots.sort(key=lambda slot: stamp(slot.start))
        for before, after in zip(slots, slots[1:]):
            if stamp(before.end) > stamp(after.start) or before.when == after.when:
                raise after.row.error(f"this slot overlaps the one in row {before.row.number}")
    elif all(slot.name.isdecimal() for slot in slots):
        slots.sort(key=lambda slot: slot.name.zfill(20))
    return slots


def planned_slot(row: Row, starts: list[str], dates: DateReader) -> int | None:
    """The number of the slot that a row of a plan means, given how plans write each slot's start.

    The start is there to be read. It decides only where the number is left empty.
    """
    number, text = row.integer("slot"), row.get("start")
    if not text or (number is not None and starts[number - 1 : number] == [text]):
        return number
    try:
        spelled = stamp(dates.read(text)) or fold(text)
    except InputError as error:
        if number is None:
            raise row.error(error.cause) from None
        return number
    matches = [at for at, start in enumerate(starts, 1) if fold(start) == spelled]
    if number is None and len(matches) != 1:
        raise row.error(f"{len(matches) or 'no'} slots start at {shown(text)}; give the slot's number")
    if number is not None and number not in matches and any(starts):
        row.warn(f"slot {number} does not start at {text}; the slot counts, so empty it to go by the start")
    return matches[0] if number is None else number
