"""One list of slots, from all the tables that have a say in it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import timedelta

from attrs import evolve

from cpsched.core import limits
from cpsched.core.clock import stamp
from cpsched.core.words import fold, is_digits
from cpsched.reading.account import record
from cpsched.reading.tables.choices import IGNORE
from cpsched.reading.tables.headers import words
from cpsched.reading.tables.table import Table
from cpsched.reading.times.clocks import DAY_PARTS, parse_clock
from cpsched.reading.times.slot_rows import DAY, SlotRow, read_rows
from cpsched.reading.times.when import SlotTime

SATURDAY = 5


def _is_period(slot: SlotRow) -> bool:
    """Whether the row runs from one date to another."""
    begin, end = slot.clocks
    return bool(slot.midnight and not begin and end and not end % DAY and parse_clock(slot.last) is None)


def _each_date(slots: Sequence[SlotRow]) -> list[SlotRow]:
    """A period counts with both its ends."""
    dates = []
    for slot in slots:
        if not (slot.midnight and slot.clocks[1] and _is_period(slot)):
            dates.append(slot)
            continue
        limits.at_most(slot.clocks[1] // DAY, limits.EXAM_SLOTS, "days in a period")
        for day in (slot.midnight + number * DAY for number in range(slot.clocks[1] // DAY + 1)):
            dates.append(
                evolve(slot, name="", day=day.date().isoformat(), midnight=day, first="", last="", clocks=(None, None))
            )
    return dates


def _are_dates(slots: Sequence[SlotRow]) -> bool:
    whole_days = (slot for slot in slots if slot.day and DAY_PARTS.keys().isdisjoint(words(slot.name).split()))
    return len({slot.day for slot in whole_days if slot.clocks[0] is None or _is_period(slot)}) == len(slots)


def _are_times(slots: Sequence[SlotRow]) -> bool:
    return not any(slot.day for slot in slots)


def _on_date(time: SlotRow, date: SlotRow) -> SlotRow:
    seats = min((slot.seats for slot in (time, date) if slot.seats is not None), default=None)
    return evolve(time, day=date.day, midnight=date.midnight, seats=seats, date_row=date.row)


def _leave_out(table: Table) -> str:
    return f"if it lists no days to plan on, give {table.reading.table_option(IGNORE)}"


def _check_dates(dates: Sequence[list[SlotRow]], has_times: bool, others: Sequence[SlotRow]) -> None:
    """Any table with a column Date passes for one of dates, be it of deadlines."""
    for table in (slots[0].row.table for slots in dates):
        if not has_times and any(slot.start for slot in others):
            raise table.error(f"it has dates but no times, unlike the other slots; add them, or {_leave_out(table)}")
        if len(dates) > 1:
            table.guess(f"its dates were added to those of another table; {_leave_out(table)}")
    for slot in (slot for slots in dates for slot in slots if _is_period(slot)):
        if any(day.midnight and day.midnight.weekday() >= SATURDAY for day in _each_date([slot])):
            slot.row.table.guess("every day of its period is used, weekends too; list the dates to leave some out")


def _combined(tables: Sequence[list[SlotRow]]) -> list[SlotRow]:
    """A table of dates and one of times mean each date at each time."""
    dates, rest = [own for own in tables if own and _are_dates(own)], [own for own in tables if not _are_dates(own)]
    times = [slot for slots in rest if dates and _are_times(slots) for slot in slots]
    whole = [slot for slots in rest if not (dates and _are_times(slots)) for slot in slots]
    _check_dates(dates, bool(times), whole)
    days = _each_date([slot for slots in dates for slot in slots])
    if not times:
        return [*days, *whole]
    table = times[0].row.table
    message = f"{table.sheet.label}: each of its times is a slot on each date of {days[0].row.table.sheet.name!r}"
    record(table.account.guesses, message, harmless=True)
    return [*(_on_date(time, day) for day in days for time in times), *whole]


def _minutes(slot: SlotRow) -> range:
    """Of its day: by its times, else by a name such as PM, else all of them."""
    begin, end = (None if clock is None else clock // timedelta(minutes=1) for clock in slot.clocks)
    if begin is None:
        return range(*DAY_PARTS.get(fold(slot.name), (0, 2 * 1440)))
    return range(begin, begin + 1 if end is None else end)


def _is_closed_by(slot: SlotRow, closure: SlotRow) -> bool:
    if slot.start and closure.start and closure.end:
        return stamp(slot.start) < stamp(closure.end) and stamp(closure.start) < stamp(
            slot.end or slot.start + timedelta(minutes=1)
        )
    if fold(closure.day) not in ("", fold(slot.day)):
        return False
    if closure.clocks[0] is None and closure.name and fold(closure.name) not in DAY_PARTS:
        return fold(closure.name) == fold(slot.name)
    own, closed = _minutes(slot), _minutes(closure)
    return own.start < closed.stop and closed.start < own.stop


def read_slots(
    tables: Sequence[Table], closures: Sequence[Table], date_order: str | None, is_known: Callable[[str], bool]
) -> list[SlotRow]:
    """Those that are open, as the tables have them. `is_known` tells the names of what is to be scheduled."""
    slots = _combined([read_rows(table, date_order, is_known) for table in tables])
    for table in closures:
        times = _each_date(read_rows(table, date_order))
        left = [slot for slot in slots if not any(_is_closed_by(slot, closure) for closure in times)]
        message = f"{table.sheet.label}: it closes {len(slots) - len(left)} of the {len(slots)} slots"
        advice = "" if len(left) < len(slots) else "; are its dates and times those of the slots?"
        record(table.account.skipped, message + advice, harmless=not advice)
        slots = left
    if tables and not slots:
        raise tables[0].error("there is no slot that is open; add one, or open one")
    return slots


def _require_distinct(slots: Sequence[SlotRow]) -> None:
    dated, uses = sum(slot.start is not None for slot in slots), Counter(fold(slot.name) for slot in slots)
    on_dates = sum(slot.midnight is not None for slot in slots)
    by_day = any(slot.name and uses[fold(slot.name)] > 1 for slot in slots)
    seen: dict[object, SlotRow] = {}
    for slot in slots:
        if (slot.start is None and 2 * dated > len(slots)) or (slot.midnight is None and 2 * on_dates >= len(slots)):
            raise slot.rows[-1].error(
                "this row has no date and time, as the other slots have; fill them in, or delete it"
            )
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
    names = [
        slot.when,
        *(row.get("weekday") for row in slot.rows),
        *labels,
        f"{slot.day} {slot.name}" if slot.name_repeats else "",
    ]
    names += [] if numbered_by_day else [str(int(slot.name)) if is_digits(slot.name) else slot.name]
    start, end = (None if clock is None else clock // timedelta(minutes=1) for clock in slot.clocks)
    return SlotTime(frozenset(map(fold, names)) - {""}, slot.day, start, end)
