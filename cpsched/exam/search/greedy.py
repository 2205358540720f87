"""A first timetable, and rooms for any timetable, with no compiled code. Either may break rules."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Home, Plan, Seats
from cpsched.exam.seats import upset


class SeatingRank(NamedTuple):
    """Of one slot's rooms. Lower is better."""

    faults: int = 0
    displaced: int = 0  # as in a Standing, like the next
    rehoused: int = 0
    cost: int = 0
    upset: int = 0
    pieces: int = 0  # from here on it is a matter of tidiness
    rooms_in_use: int = 0
    mixed: int = 0  # further lengths in a room


def greedy(facts: Facts, wanted: Array) -> Array:
    """Leave bundles in the `wanted` slots that they may use. Of the rest, always place the most hemmed in."""
    slots = np.full(facts.bundles, UNPLACED)
    blocked = np.where(facts.allowed, 0, facts.bundles + 1).astype(np.int32)  # neighbours in each slot
    spare = facts.seats.copy()
    degree = np.diff(facts.first_edge)
    urgency = (~facts.allowed).sum(1) + degree / (1 + degree.max(initial=0))

    def place(bundle: int, slot: int) -> None:
        others = facts.target[facts.edges(bundle)]
        urgency[others] += blocked[others, slot] == 0
        blocked[others, slot] += 1
        slots[bundle], urgency[bundle] = slot, -np.inf
        spare[slot] -= facts.size[bundle]

    for bundle in np.flatnonzero((wanted != UNPLACED) & facts.allowed[np.arange(facts.bundles), wanted]).tolist():
        place(bundle, wanted[bundle])
    for _ in range(np.count_nonzero(slots == UNPLACED)):
        bundle = int(urgency.argmax())
        trouble = blocked[bundle] + (spare < facts.size[bundle])
        if facts.instance.rooms:  # full slots are hard to put into rooms
            trouble = trouble + 1 / (2 + np.maximum(spare, 0))
        place(bundle, int(trouble.argmin()))
    return slots


def _pack_slot(facts: Facts, slot: int, exams: list[int], home: Home, by_length: bool) -> Seats:
    """Best fit, the largest first. `by_length` would rather open a room than mix lengths."""
    free, seats = facts.capacity.copy(), Seats()
    length, barred = np.full(len(free), UNPLACED), ~facts.room_open[slot]

    def seat(exam: int, room: int, students: int) -> None:
        own = seats.setdefault(exam, {})
        own[room] = own.get(room, 0) + students
        free[room] -= students
        length[room] = facts.length_class[exam]
        barred[room] |= facts.own_room[exam]

    def candidates(exam: int) -> Array:
        return facts.usable[exam] & ~barred & ((length == UNPLACED) | ~facts.own_room[exam])

    for exam in exams:
        old = {} if home.rooms(exam, slot) is None else home.settled[exam]
        still_fit = all(room != UNPLACED and candidates(exam)[room] and free[room] >= n for room, n in old.items())
        latecomers = facts.exam_size[exam] - sum(old.values())
        if still_fit and (latecomers == 0 or (latecomers > 0 and facts.instance.allow_splits)):
            for room, students in old.items():
                if students:
                    seat(exam, room, students)
    choosy_first = sorted(exams, key=lambda exam: (exam not in seats, facts.usable[exam].sum(), -facts.exam_size[exam]))
    for exam in choosy_first:
        left = int(facts.exam_size[exam]) - sum(seats.get(exam, {}).values())
        for room in seats.get(exam, {}):
            seat(exam, room, students := min(left, int(free[room])))
            left -= students
        while left or exam not in seats:
            may = candidates(exam)
            if (fitting := np.flatnonzero(may & (free >= left))).size:
                empty = length[fitting] == UNPLACED
                mixing = ~empty & (length[fitting] != facts.length_class[exam])
                order = (free[fitting], mixing, empty, mixing & by_length, facts.room_penalty[fitting])
                room, students = int(fitting[np.lexsort(order)[0]]), left
            elif facts.instance.allow_splits and (free * may).max() > 0:
                room = int((free * may).argmax())
                students = int(free[room])
            else:
                room = int(np.where(facts.usable[exam] & facts.room_open[slot], free, -np.inf).argmax())
                students = left
            seat(exam, room, students)
            left -= students
    return seats


def seating_rank(facts: Facts, slot: int, seats: Seats, home: Home) -> SeatingRank:
    inside: dict[int, list[int]] = {}
    for exam, own in seats.items():
        for room in own:
            inside.setdefault(room, []).append(exam)
    faults = mixed = cost = 0
    for room, exams in inside.items():
        faults += max(0, sum(seats[exam][room] for exam in exams) - facts.capacity[room])
        faults += len(exams) > 1 and bool(facts.own_room[exams].any())
        mixed += len(set(facts.length_class[exams].tolist())) - 1
        cost += facts.room_penalty[room] * len(exams)
    rehoused = sum(not own.keys() <= (home.rooms(exam, slot) or own).keys() for exam, own in seats.items())
    cost += facts.instance.costs.mixed_lengths * mixed
    pieces = sum(map(len, seats.values()))
    away = {
        exam: upset(home.settled[exam], own, home.slots[exam] == slot)
        for exam, own in seats.items()
        if exam in home.settled
    }
    return SeatingRank(
        faults=faults,
        displaced=sum(n for exam, n in away.items() if home.slots[exam] == slot) if home.names_seats else 0,
        rehoused=rehoused,
        cost=cost,
        upset=sum(away.values()),
        pieces=pieces,
        rooms_in_use=len(inside),
        mixed=mixed,
    )


def exams_by_slot(facts: Facts, slots: Array) -> dict[int, list[int]]:
    exams: dict[int, list[int]] = {}
    for exam, slot in enumerate(slots[facts.bundle_of].tolist()):
        exams.setdefault(slot, []).append(exam)
    return exams


def with_rooms(facts: Facts, slots: Array, home: Home, seats: Seats | None = None) -> Plan:
    """Pack each slot afresh, and keep the `seats` that it has where those are better."""
    if not facts.instance.rooms:
        return Plan(slots, {})
    packed = Seats()
    for slot, exams in exams_by_slot(facts, slots).items():
        options = [{exam: seats[exam] for exam in exams}] if seats else []
        options.append(_pack_slot(facts, slot, exams, home, by_length=False))
        if facts.length_class.any():
            options.append(_pack_slot(facts, slot, exams, home, by_length=True))
        packed |= min(options, key=partial(seating_rank, facts, slot, home=home))
    return Plan(slots, packed)
