"""The rules and the objective in plain code, with no solver."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from cpsched.academic.costs import Seats, charges, shared_slots, total
from cpsched.academic.instance import Instance
from cpsched.academic.records import Placement, Solution
from cpsched.academic.weights import FIGURES, UNTIDINESS
from cpsched.conference.records import LOST
from cpsched.core.advice import Break
from cpsched.core.result import Fault, Verdict
from cpsched.core.words import count, shown

SLOT_TAKEN = "slot taken"


def breaks_alone(instance: Instance, seats: Seats, key: str) -> Iterator[Break]:
    """The rules that a talk breaks where it is, whatever else is in the plan."""
    talk, seat, name = instance.talk[key], seats[key], instance.labels[key]
    period, room = instance.periods[seat.period], instance.rooms[seat.room]
    if seat.start + talk.slots > period.slots:
        yield Break("too long", f"{name} takes {count(talk.slots, 'slot')}, and runs past the end of {period.name}.")
    if period.name in talk.barred:
        yield Break("barred", f"{name} cannot be in {period.name}.")
    if period.name in room.closed:
        yield Break("closed", f"{room.name} is closed in {period.name}.")


def breaks_in_cell(instance: Instance, seats: Seats, key: str, neighbours: Iterable[str]) -> Iterator[Break]:
    """`neighbours` are other talks in its room and period."""
    name, track, where = instance.labels[key], instance.talk[key].track, instance.where(seats[key])
    others = list(neighbours)
    if strangers := [other for other in others if instance.talk[other].track != track]:
        theirs = instance.talk[strangers[0]].track
        yield Break("other track", f"{where} holds the track {theirs}, and {name} is of {track}.", strangers)
    for other in (other for other in others if shared_slots(instance, seats, key, other)):
        yield Break(SLOT_TAKEN, f"{name} and {instance.labels[other]} share a slot of {where}.", [other])


def double_bookings(instance: Instance, seats: Seats, key: str) -> Iterator[Break]:
    for other, conflict in () if instance.cosplib else instance.conflicts[key].items():
        is_elsewhere = other in seats and seats[other].room != seats[key].room
        if conflict.presenter and is_elsewhere and shared_slots(instance, seats, key, other):
            talks = f"{instance.labels[key]} and {instance.labels[other]}"
            when = instance.periods[seats[key].period].name
            yield Break("two places", f"{conflict.presenter} is needed at {talks} at once, in {when}.", [other])


def _unknown_place(instance: Instance, placement: Placement) -> str:
    if placement.period.startswith(LOST) and placement.period not in instance.period_number:
        return f"is {placement.period}, when no slot starts"
    if placement.period not in instance.period_number:
        return f"is in the period {shown(placement.period)}, which does not exist"
    if placement.room not in instance.room_number:
        return f"is in the room {shown(placement.room)}, which does not exist" if placement.room else "has no room"
    return f"is in slot {placement.slot} of {placement.period}, which has no such slot"


def _entries(instance: Instance, solution: Solution) -> Iterator[Fault]:
    uses = Counter(placement.talk for placement in solution.placements)
    for placement in solution.placements:
        if placement.talk not in instance.talk:
            yield Fault(f"There is no talk {shown(placement.talk)}.")
        elif instance.seat(placement) is None:
            yield Fault(f"{instance.labels[placement.talk]} {_unknown_place(instance, placement)}.", placement.talk)
    for key, name in instance.labels.items():
        if uses[key] != 1:
            yield Fault(f"{name} is placed {uses[key]} times." if uses[key] else f"{name} has no place.", key)


def _faults(instance: Instance, seats: Seats) -> Iterator[Fault]:
    cells, to_come = defaultdict[tuple[int, int], list[str]](list), dict(seats)
    for key, seat in sorted(seats.items(), key=lambda item: item[1]):
        neighbours = cells[seat.period, seat.room]
        broken = [*breaks_alone(instance, seats, key), *breaks_in_cell(instance, seats, key, neighbours)]
        for own in (*broken, *double_bookings(instance, to_come, key)):
            yield Fault(own.sentence, key, *own.blames)
        neighbours.append(key)
        del to_come[key]  # so that each pair is named once
    for pin in instance.pins:
        if pin.talk in seats and seats[pin.talk] != instance.seat(pin):
            where = f"slot {pin.slot} of {pin.room} in {pin.period}"
            yield Fault(f"{instance.labels[pin.talk]} is pinned to {where}.", pin.talk)


def check(instance: Instance, solution: Solution) -> Verdict:
    seats = instance.seats(solution.placements)
    figures = total(charges(instance, seats))
    faults: list[str] = [*_entries(instance, solution), *_faults(instance, seats)]
    return Verdict(instance.price(figures), faults, {name: figures[name] for name in (*FIGURES, *UNTIDINESS)})
