"""Overstays and invigilators, inside the kernels.

A party that overstays into the next slot takes all seats of its room there, and keeps the room's invigilators. It is
taken to stay as long as any party could. That, like counting only heads, errs a little, so the checker decides.

Where `day` is None, numba compiles nothing of these functions but their first lines.
"""

from typing import Any

from cpsched.exam.search.rules import raised, strain
from cpsched.exam.search.state import BARRED, Day, Settings
from cpsched.solving.jit import Array, inlined, subkernel

HOLDING_PRICE = 4.0  # for each room that is held into the next slot; it gathers overstays, and is no part of the cost


@inlined
def _invigilators(day: Day, students: int) -> int:
    return (students + day.students_each - 1) // day.students_each


@inlined
def _hiring_price(period: Any, people: int) -> float:
    return period.price * (people - min(people, max(0, period.spare)))


@inlined
def _hire(period: Any, tally: Array, people: int) -> None:
    tally[0].faults += max(0, people - period.spare) - max(0, -period.spare)
    period.spare -= people


@subkernel
def day_charge(day: Day | None, cells: Array, stay_kind: int, slot: int, room: int, students: int) -> float:
    """For adding a piece."""
    if day is None:
        return 0.0
    sitting, stay = day.sittings[slot, room], day.stays[stay_kind, slot]
    if stay > sitting.open_for:
        return BARRED
    before, after = _invigilators(day, sitting.students), _invigilators(day, sitting.students + students)
    price = _hiring_price(day.periods[slot], after - before) + _hiring_price(day.periods[-1], after - before)
    if sitting.late or stay > day.periods[slot].gap:
        later = slot
        for _ in range(day.periods[slot].reach):
            later = day.periods[later].next
            price += _hiring_price(day.periods[later], after - before if sitting.late else after)
            if not sitting.late:
                in_the_way = day.sittings[later, room].students
                price += HOLDING_PRICE + cells[later, room].price * strain(-in_the_way, 0, 0)
    return price


@inlined
def _hold(cell: Any, tally: Array, seats: int) -> None:
    tally[0].faults -= int(strain(cell.free, cell.parties, cell.owners) > 0)
    cell.free -= seats
    tally[0].faults += int(strain(cell.free, cell.parties, cell.owners) > 0)


@subkernel
def book_day(day: Day | None, cells: Array, tally: Array, stay_kind: int, slot: int, room: int, students: int) -> None:
    """Count a piece in; or out, if its students are negative."""
    if day is None:
        return
    sitting = day.sittings[slot, room]
    before, was_late = _invigilators(day, sitting.students), int(sitting.late > 0)
    sitting.students += students
    if day.stays[stay_kind, slot] > day.periods[slot].gap:
        sitting.late += students
    after, is_late = _invigilators(day, sitting.students), int(sitting.late > 0)
    _hire(day.periods[slot], tally, after - before)
    _hire(day.periods[-1], tally, after - before)
    tally[0].work += 10
    later = slot
    for _ in range(day.periods[slot].reach if was_late or is_late else 0):
        later = day.periods[later].next
        _hire(day.periods[later], tally, after * is_late - before * was_late)
        held = day.sittings[later, room]
        seats = -held.seats if held.holders else 0
        held.holders += is_late - was_late
        _hold(cells[later, room], tally, seats + (held.seats if held.holders else 0))


@subkernel
def book_examiners(day: Day | None, tally: Array, slot: int, people: int) -> float:
    """Count them in; or out, if they are negative. Returns what they are charged."""
    if day is None:
        return 0.0
    _hire(day.periods[slot], tally, min(0, people))
    price = _hiring_price(day.periods[slot], abs(people))
    _hire(day.periods[slot], tally, max(0, people))
    return price


@subkernel
def day_gain(day: Day | None, cells: Array, slot: int, room: int) -> float:
    """About the most that a piece could save by leaving."""
    if day is None:
        return 0.0
    sitting = day.sittings[slot, room]
    people = _invigilators(day, sitting.students)
    gain = day.periods[slot].price * min(people, max(0, -day.periods[slot].spare))
    gain += day.periods[-1].price * min(people, max(0, -day.periods[-1].spare))
    later = slot
    for _ in range(day.periods[slot].reach if sitting.late else 0):
        later = day.periods[later].next
        gain += day.periods[later].price * min(people, max(0, -day.periods[later].spare))
        gain += cells[later, room].price * strain(-day.sittings[later, room].students, 0, 0)
    return gain


@subkernel
def reprice_day(day: Day | None, settings: Settings, kept: float, sweeps: int) -> float:
    if day is None:
        return 0.0
    least, total = settings.floor + settings.per_room, 0.0
    for period in day.periods:
        period.price = least + max(0.0, period.price - least) * kept
        if period.spare < 0:
            period.price = raised(period.price, settings, sweeps * settings.room_step)
            total -= period.price * period.spare
    return total
