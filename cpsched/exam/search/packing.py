"""Allots the rooms of each slot anew, for fewer splits, then fewer rooms and fewer mixed lengths.

A step takes a few exams out of their rooms and seats them again, and is kept unless it makes things worse.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cpsched.exam.facts import Facts, Home, Plan, Seats
from cpsched.exam.instance import Exam, Instance, Room
from cpsched.exam.search.greedy import exams_by_slot, seating_rank
from cpsched.solving import rng
from cpsched.solving.jit import Array, inlined, kernel, record, subkernel
from cpsched.solving.rng import below, uniform
from cpsched.solving.run import Run, Stint

MOST_LIFTED = 5  # exams in one step
EAGER_SPLITS = 0.1  # the chance that an exam is split though it fits, which may spare others more
STEPS_PER_EXAM = 2000  # further ones gain next to nothing
ROAMING = 0.75  # the share of the steps that do not count rooms and lengths, and so move more freely
STEPS = 200  # between looks at the clock
SECONDS_PER_ROOM = 1.5e-8  # for each step
NO_ROOM = 1 << 30

TOTALS = record(cost=np.int64, pieces=np.int64, rooms_in_use=np.int64, mixed=np.int64)  # as in a SeatingRank


class Packing(NamedTuple):
    """One slot."""

    held: Array  # [exam, room]: the seats that it takes; all of them, in a room of its own
    before: Array  # the same, for the exams that are lifted
    may: Array  # [exam, room]
    movable: Array  # numbers of exams
    size: Array
    own_room: Array
    length_class: Array
    penalty: Array
    mixing_cost: int
    free: Array
    offered: Array  # of the free seats, those open to the exam in hand
    inside: Array  # [room]: exams
    alike: Array  # [length, room]: exams
    totals: Array  # one record
    random: Array


@subkernel
def _book(packing: Packing, exam: int, sign: int) -> None:
    held, alike, totals = packing.held[exam], packing.alike[packing.length_class[exam]], packing.totals[0]
    for room in range(len(held)):
        if held[room]:
            others, others_alike = packing.inside[room] - (sign < 0), alike[room] - (sign < 0)
            mixes = others > 0 and others_alike == 0
            totals.cost += sign * (packing.penalty[room] + packing.mixing_cost * mixes)
            totals.pieces += sign
            totals.rooms_in_use += sign * (others == 0)
            totals.mixed += sign * mixes
            packing.free[room] -= sign * held[room]
            packing.inside[room] += sign
            alike[room] += sign


@inlined
def _tightest(offered: Array, students: int) -> int:
    """The fewest seats on offer that hold so many."""
    seats = NO_ROOM
    for room in range(len(offered)):
        seats = min(seats, offered[room] if offered[room] >= students else NO_ROOM)
    return seats


@inlined
def _choose_rooms(packing: Packing, exam: int) -> bool:
    """The best fit, or else a split into about as few pieces as can be. Returns whether there are seats enough."""
    held, offered, left = packing.held[exam], packing.offered, packing.size[exam]
    for room in range(len(held)):
        shut = packing.own_room[exam] and packing.inside[room] > 0
        held[room] = 0
        offered[room] = 0 if shut else packing.free[room] * packing.may[exam, room]
    eager = uniform(packing.random) < EAGER_SPLITS
    while left > 0:
        seats, largest_part = _tightest(offered, left), 0
        for room in range(len(offered)):
            largest_part = max(largest_part, offered[room] if offered[room] < left else 0)
        if seats == NO_ROOM or (eager and 2 * largest_part >= left):
            if largest_part == 0:
                return False
            pieces = -(-left // largest_part)
            even_part = -(-left // pieces)
            seats = _tightest(offered, even_part + below(packing.random, largest_part - even_part + 1))
        room = below(packing.random, len(offered))
        while offered[room] != seats:
            room = room + 1 if room + 1 < len(offered) else 0
        held[room] = seats if packing.own_room[exam] else min(left, seats)
        offered[room] = 0
        left -= seats
        eager = False
    return True


@inlined
def _rank(totals: Any, roaming: bool) -> tuple[int, ...]:
    """Only for comparing. Lower is better."""
    return totals.cost, totals.pieces, 0 if roaming else totals.rooms_in_use, 0 if roaming else totals.mixed


@kernel
def count_in(packing: Packing) -> None:
    for exam in range(len(packing.size)):
        _book(packing, exam, 1)


@kernel
def improve(packing: Packing, steps: int, roaming: bool) -> None:
    movable, rooms = packing.movable, len(packing.free)
    for _ in range(steps):
        rank_before = _rank(packing.totals[0], roaming)
        lifted = min(len(movable), 1 + below(packing.random, MOST_LIFTED))
        for at in range(lifted):
            other = at + below(packing.random, len(movable) - at)
            movable[at], movable[other] = movable[other], movable[at]
            _book(packing, movable[at], -1)
            for room in range(rooms):
                packing.before[at, room] = packing.held[movable[at], room]
        seated = 0
        while seated < lifted and _choose_rooms(packing, movable[seated]):
            _book(packing, movable[seated], 1)
            seated += 1
        if seated < lifted or _rank(packing.totals[0], roaming) > rank_before:
            for at in range(seated):
                _book(packing, movable[at], -1)
            for at in range(lifted):
                for room in range(rooms):
                    packing.held[movable[at], room] = packing.before[at, room]
                _book(packing, movable[at], 1)


def _packing(facts: Facts, slot: int, seats: Seats, home: Home, random: Array) -> Packing:
    exams, rooms = list(seats), len(facts.capacity)
    held = np.zeros((len(exams), rooms), np.int32)
    for at, exam in enumerate(exams):
        for room, students in seats[exam].items():
            held[at, room] = facts.capacity[room] if facts.own_room[exam] else students
    movable = [at for at, exam in enumerate(exams) if facts.exam_size[exam] and not home.rooms(exam, slot)]
    return Packing(
        held=held,
        before=np.zeros((MOST_LIFTED, rooms), np.int32),
        may=facts.usable[exams] & facts.room_open[slot],
        movable=np.array(movable, np.int64),
        size=facts.exam_size[exams].astype(np.int64),
        own_room=facts.own_room[exams],
        length_class=facts.length_class[exams].astype(np.int64),
        penalty=facts.room_penalty.astype(np.int64),
        mixing_cost=facts.instance.costs.mixed_lengths,
        free=facts.capacity.astype(np.int32),
        offered=np.zeros(rooms, np.int32),
        inside=np.zeros(rooms, np.int32),
        alike=np.zeros((facts.length_class.max(initial=0) + 1, rooms), np.int32),
        totals=np.zeros(1, TOTALS),
        random=random,
    )


def _seats_of(packing: Packing, at: int) -> dict[int, int]:
    held, left, seats = packing.held[at], int(packing.size[at]), {}
    for room in sorted(np.flatnonzero(held).tolist(), key=lambda room: -held[room]):
        if left:
            seats[room] = min(left, int(held[room]))
            left -= seats[room]
    return seats


def repacked(facts: Facts, slot: int, seats: Seats, home: Home, random: Array, stint: Stint) -> Seats:
    """The better of the slot's valid seating and the one found from it."""
    packing, exams = _packing(facts, slot, seats, home, random), list(seats)
    count_in(packing)
    steps, most = 0, STEPS_PER_EXAM * len(packing.movable)
    while steps < most and (progress := max(stint.progress, steps / most)) < 1:
        improve(packing, STEPS, progress < ROAMING)
        stint.charge(STEPS * SECONDS_PER_ROOM * (len(packing.free) + 20))
        steps += STEPS
    found = seats | {exams[at]: _seats_of(packing, at) for at in packing.movable.tolist()}
    return min(seats, found, key=partial(seating_rank, facts, slot, home=home))


def repack(facts: Facts, run: Run, home: Home, length: float) -> None:
    """For the best timetable. The workers share out its slots."""
    assert run.best
    plan, generators = facts.plan(run.best.solution), run.generators()
    slots, seats = list(exams_by_slot(facts, plan.slots).items()), dict(plan.seats)

    def work(worker: int, whole: Stint) -> None:
        own, random = slots[worker :: len(generators)], rng.new_state(generators[worker])
        for done, (slot, exams) in enumerate(own):
            stint = Stint(run, (whole.length - whole.spent) / (len(own) - done), len(generators))
            seats.update(repacked(facts, slot, {exam: seats[exam] for exam in exams}, home, random, stint))
            whole.count(stint.spent)

    run.on_each(range(len(generators)), work, length)
    run.offer(facts.solution(Plan(plan.slots, seats)), run.best.engine)


def warm_up() -> None:
    facts = Facts(Instance(exams=[Exam("")], students=[], slots=1, rooms=[Room("A", 1)]))
    packing = _packing(facts, 0, {0: {0: 0}}, Home(facts, None), rng.new_state(np.random.default_rng(0)))
    count_in(packing)
    improve(packing, 0, False)
