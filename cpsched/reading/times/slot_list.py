"""One list of slots, from all the tables that have a say in it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import timedelta

from attrs import evolve

from cpsched.core.clock import stamp
from cpsched.core.words import fold, is_digits
from cpsched.reading.account import record
from cpsched.reading.tables.table import Table
from cpsched.reading.times.clocks import DAY_PARTS
from cpsched.reading.times.slot_rows import DAY, SlotRow, read_rows
from cpsched.reading.times.when import SlotTime


def _are_dates(slots: Sequence[SlotRow]) -> bool:
    days = [slot.day for slot in slots if slot.day and slot.clocks[0] is None and fold(slot.name) not in DAY_PARTS]
    return len(set(days)) == len(slots)


def _are_times(slots: Sequence[SlotRow]) -> bool:
    return not any(slot.day for slot in slots)


def _on_date(time: SlotRow, date: SlotRow) -> SlotRow:
    seats = min((slot.seats for slot in (time, date) if slot.seats is not None), default=None)
    return evolve(time, day=date.day, midnight=date.midnight, seats=seats, date_row=date.row)


def _combined(tables: Sequence[list[SlotRow]]) -> list[SlotRow]:
    """A table of dates and one of times mean each date at each time."""
    dates = [slot for slots in tables if _are_dates(slots) for slot in slots]
    times = [slot for slots in tables if _are_times(slots) for slot in slots]
    if not (dates and times):
        return [slot for slots in tables for slot in slots]
    table = times[0].row.table
    message = f"{table.sheet.label}: each of its times is a slot on each date of {dates[0].row.table.sheet.name!r}"
    record(table.account.guesses, message, harmless=True)
    whole = [slot for slots in tables if not (_are_dates(slots) or _are_times(slots)) for slot in slots]
    return [*(_on_date(time, date) for date in dates for time in times), *whole]


def _is_closed_by(slot: SlotRow, closure: SlotRow) -> bool:
    begin, end = closure.clocks
    if begin is None:
        return fold(slot.day) == fold(closure.day) and fold(closure.name) in ("", fold(slot.name))
    if slot.midnight and closure.midnight:
        ahead = slot.midnight.replace(tzinfo=None) - closure.midnight.replace(tzinfo=None)
    elif fold(closure.day) in ("", fold(slot.day)):
        ahead = timedelta()
    else:
        return False
    if not begin and not (end or timedelta()) % DAY:
        end = (end or timedelta()) + DAY  # from one date to another, with both
    first = ahead + (slot.clocks[0] or timedelta())
    last = ahead + (slot.clocks[1] or slot.clocks[0] or DAY)
    return first == begin or (first < (end or begin) and begin < last)


def read_slots(
    tables: Sequence[Table], closures: Sequence[Table], date_order: str | None, is_known: Callable[[str], bool]
) -> list[SlotRow]:
    """Those that are open, as the tables have them. `is_known` tells the names of what is to be scheduled."""
    slots = _combined([read_rows(table, date_order, is_known) for table in tables])
    for table in closures:
        times = read_rows(table, date_order)
        left = [slot for slot in slots if not any(_is_closed_by(slot, closure) for closure in times)]
        message = f"{table.sheet.label}: it closes {len(slots) - len(left)} of the {len(slots)} slots"
        record(table.account.skipped, message, harmless=len(left) < len(slots))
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
