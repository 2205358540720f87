"""A first timetable, and rooms for any timetable, with no compiled code. Either may break rules."""

from functools import partial
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Home, Plan, Seats


class SeatingRank(NamedTuple):
    """Of one slot's rooms. Lower is better."""

    faults: int = 0
    rehoused: int = 0  # papers
    cost: int = 0
    pieces: int = 0  # from here on it is a matter of tidiness
    rooms_in_use: int = 0
    mixed: int = 0  # further lengths in a room


def greedy(facts: Facts, wanted: Array) -> Array:
    """Leave exams in the `wanted` slots that they may use. Of the rest, always place the most hemmed in."""
    slots = np.full(facts.exams, UNPLACED)
    blocked = np.where(facts.allowed, 0, facts.exams + 1).astype(np.int32)  # neighbours in each slot
    spare = facts.seats.copy()
    degree = np.diff(facts.first_edge)
    urgency = (~facts.allowed).sum(1) + degree / (1 + degree.max(initial=0))

    def place(exam: int, slot: int) -> None:
        others = facts.target[facts.edges(exam)]
        urgency[others] += blocked[others, slot] == 0
        blocked[others, slot] += 1
        slots[exam], urgency[exam] = slot, -np.inf
        spare[slot] -= facts.size[exam]

    for exam in np.flatnonzero((wanted != UNPLACED) & facts.allowed[np.arange(facts.exams), wanted]).tolist():
        place(exam, wanted[exam])
    for _ in range(np.count_nonzero(slots == UNPLACED)):
        exam = int(urgency.argmax())
        trouble = blocked[exam] + (spare < facts.size[exam])
        if facts.instance.rooms:  # full slots are hard to put into rooms
            trouble = trouble + 1 / (2 + np.maximum(spare, 0))
        place(exam, int(trouble.argmin()))
    return slots


def _pack_slot(facts: Facts, slot: int, papers: list[int], home: Home, by_length: bool) -> Seats:
    """Best fit, the largest first. `by_length` would rather open a room than mix lengths."""
    free, seats = facts.capacity.copy(), Seats()
    length, barred = np.full(len(free), UNPLACED), ~facts.room_open[slot]

    def seat(paper: int, room: int, students: int) -> None:
        own = seats.setdefault(paper, {})
        own[room] = own.get(room, 0) + students
        free[room] -= students
        length[room] = facts.length_class[paper]
        barred[room] |= facts.own_room[paper]

    def candidates(paper: int) -> Array:
        return facts.usable[paper] & ~barred & ((length == UNPLACED) | ~facts.own_room[paper])

    for paper in papers:
        old = home.rooms(paper, slot) or {}
        still_fit = all(room != UNPLACED and candidates(paper)[room] and free[room] >= n for room, n in old.items())
        if still_fit and sum(old.values()) == facts.paper_size[paper]:
            for room, students in old.items():
                seat(paper, room, students)
    choosy_first = sorted(papers, key=lambda p: (facts.usable[p].sum(), -facts.paper_size[p]))
    for paper in choosy_first:
        if paper in seats:
            continue
        left = int(facts.paper_size[paper])
        while left or paper not in seats:
            may = candidates(paper)
            if (fitting := np.flatnonzero(may & (free >= left))).size:
                empty = length[fitting] == UNPLACED
                mixing = ~empty & (length[fitting] != facts.length_class[paper])
                order = (free[fitting], mixing, empty, mixing & by_length, facts.room_penalty[fitting])
                room, students = int(fitting[np.lexsort(order)[0]]), left
            elif facts.instance.allow_splits and (free * may).max() > 0:
                room = int((free * may).argmax())
                students = int(free[room])
            else:
                room = int(np.where(facts.usable[paper] & facts.room_open[slot], free, -np.inf).argmax())
                students = left
            seat(paper, room, students)
            left -= students
    return seats


def seating_rank(facts: Facts, slot: int, seats: Seats, home: Home) -> SeatingRank:
    inside: dict[int, list[int]] = {}
    for paper, own in seats.items():
        for room in own:
            inside.setdefault(room, []).append(paper)
    faults = mixed = cost = 0
    for room, papers in inside.items():
        faults += max(0, sum(seats[paper][room] for paper in papers) - facts.capacity[room])
        faults += len(papers) > 1 and bool(facts.own_room[papers].any())
        mixed += len(set(facts.length_class[papers].tolist())) - 1
        cost += facts.room_penalty[room] * len(papers)
    rehoused = sum(not own.keys() <= (home.rooms(paper, slot) or own).keys() for paper, own in seats.items())
    cost += facts.instance.costs.mixed_lengths * mixed
    pieces = sum(map(len, seats.values()))
    return SeatingRank(
        faults=faults, rehoused=rehoused, cost=cost, pieces=pieces, rooms_in_use=len(inside), mixed=mixed
    )


def papers_by_slot(facts: Facts, slots: Array) -> dict[int, list[int]]:
    papers: dict[int, list[int]] = {}
    for paper, slot in enumerate(slots[facts.exam_of].tolist()):
        papers.setdefault(slot, []).append(paper)
    return papers


def with_rooms(facts: Facts, slots: Array, home: Home, seats: Seats | None = None) -> Plan:
    """Pack each slot afresh, and keep the `seats` that it has where those are better."""
    if not facts.instance.rooms:
        return Plan(slots, {})
    packed = Seats()
    for slot, papers in papers_by_slot(facts, slots).items():
        options = [{paper: seats[paper] for paper in papers}] if seats else []
        options.append(_pack_slot(facts, slot, papers, home, by_length=False))
        if facts.length_class.any():
            options.append(_pack_slot(facts, slot, papers, home, by_length=True))
        packed |= min(options, key=partial(seating_rank, facts, slot, home=home))
    return Plan(slots, packed)
