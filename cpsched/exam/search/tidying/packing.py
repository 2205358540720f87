"""Allots the rooms of each slot anew, for fewer buildings and splits, then fewer rooms and fewer mixed lengths.

A step takes a few parties out of their rooms and seats them again, and is kept unless it makes things worse.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from cpsched.exam.facts import Facts, Plan, Seats
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance
from cpsched.exam.records import Exam, Room
from cpsched.exam.search.greedy import hand_in_rooms, parties_by_slot
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.seating import seating_rank
from cpsched.solving import rng
from cpsched.solving.jit import Array, inlined, kernel, record, subkernel
from cpsched.solving.rng import below, uniform
from cpsched.solving.run import Run, Stint

MOST_LIFTED = 5  # parties in one step
EAGER_SPLITS = 0.1  # the chance that a party is split though it fits, which may spare others more
STEPS_PER_PARTY = 2000  # further ones gain next to nothing
ROAMING = 0.75  # the share of the steps that do not count rooms and lengths, and so move more freely
STEPS = 200  # between looks at the clock
SECONDS_PER_ROOM = 1.5e-8  # for each step
NO_ROOM = 1 << 30

ONE_BUILDING = 0.8  # the chance that a party is offered the rooms of only one

# As in a SeatingRank, but for `lacking`: the invigilators beyond the most that the slot can have.
TOTALS = record(**dict.fromkeys(("lacking", "cost", "buildings", "pieces", "rooms_in_use", "mixed"), np.int64))


class Packing(NamedTuple):
    """One slot."""

    held: Array  # [party, room]: the seats that it takes; all of them, in a room of its own
    before: Array  # the same, for the parties that are lifted
    may: Array  # [party, room]
    movable: Array  # numbers of parties
    size: Array
    own_room: Array
    length_class: Array
    penalty: Array
    mixing_cost: int
    building: Array  # by room; empty if there is only one
    seen: Array  # scratch, by building
    capacity: Array
    students_each: int  # for an invigilator; 0 if there are none
    free: Array
    offered: Array  # of the free seats, those open to the party in hand
    inside: Array  # [room]: parties
    alike: Array  # [length, room]: parties
    totals: Array  # one record
    random: Array


@inlined
def _invigilators(packing: Packing, room: int) -> int:
    return -((packing.free[room] - packing.capacity[room]) // packing.students_each) if packing.students_each else 0


@inlined
def _buildings(packing: Packing, party: int) -> int:
    for building in range(len(packing.seen)):
        packing.seen[building] = 0
    buildings = 0
    for room in range(len(packing.building)):
        if packing.held[party, room] and not packing.seen[packing.building[room]]:
            packing.seen[packing.building[room]] = 1
            buildings += 1
    return buildings


@subkernel
def _book(packing: Packing, party: int, sign: int) -> None:
    held, alike, totals = packing.held[party], packing.alike[packing.length_class[party]], packing.totals[0]
    totals.buildings += sign * _buildings(packing, party)
    for room in range(len(held)):
        if held[room]:
            others, others_alike = packing.inside[room] - (sign < 0), alike[room] - (sign < 0)
            mixes = others > 0 and others_alike == 0
            totals.cost += sign * (packing.penalty[room] + packing.mixing_cost * mixes)
            totals.pieces += sign
            totals.rooms_in_use += sign * (others == 0)
            totals.mixed += sign * mixes
            totals.lacking -= _invigilators(packing, room)
            packing.free[room] -= sign * held[room]
            totals.lacking += _invigilators(packing, room)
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
def _choose_rooms(packing: Packing, party: int) -> bool:
    """The best fit, or else a split into about as few pieces as can be. Returns whether there are seats enough."""
    held, offered, left = packing.held[party], packing.offered, packing.size[party]
    for room in range(len(held)):
        shut = packing.own_room[party] and packing.inside[room] > 0
        held[room] = 0
        offered[room] = 0 if shut else packing.free[room] * packing.may[party, room]
    if len(packing.building) and uniform(packing.random) < ONE_BUILDING:
        building = packing.building[below(packing.random, len(held))]
        for room in range(len(held)):
            offered[room] *= packing.building[room] == building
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
        held[room] = seats if packing.own_room[party] else min(left, seats)
        offered[room] = 0
        left -= seats
        eager = False
    return True


@inlined
def _rank(totals: Any, roaming: bool) -> tuple[int, ...]:
    """Only for comparing. Lower is better."""
    rooms_in_use, mixed = 0 if roaming else totals.rooms_in_use, 0 if roaming else totals.mixed
    return max(0, totals.lacking), totals.cost, totals.buildings, totals.pieces, rooms_in_use, mixed


@kernel
def count_in(packing: Packing) -> None:
    for party in range(len(packing.size)):
        _book(packing, party, 1)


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


def _packing(facts: Facts, slot: int, seats: Seats, home: Home, ledger: Ledger, random: Array) -> Packing:
    """Only main parties move, and they keep out of rooms in which all have extra time."""
    parties, rooms = list(seats), len(facts.capacity)
    held = np.zeros((len(parties), rooms), np.int32)
    for at, party in enumerate(parties):
        for room, students in seats[party].items():
            held[at, room] = facts.capacity[room] if facts.parties.own_room[party] else students
    is_free = facts.parties.is_main & (facts.parties.size > 0)
    movable = [at for at, party in enumerate(parties) if is_free[party] and not home.rooms(party, slot)]
    is_entitled = facts.parties.has_extra_time[parties]
    is_quiet = held[is_entitled].any(0) & ~held[~is_entitled].any(0) & facts.instance.gathers
    is_owned = held[facts.parties.own_room[parties] & ~facts.parties.is_main[parties]].any(0)
    totals = np.zeros(1, TOTALS)
    totals["lacking"] = -ledger.most_invigilators(slot) if facts.crew else 0
    return Packing(
        held=held,
        before=np.zeros((MOST_LIFTED, rooms), np.int32),
        may=np.array([ledger.rooms_for(party, slot) for party in parties]) & ~is_quiet & ~is_owned,
        movable=np.array(movable, np.int64),
        size=facts.parties.size[parties].astype(np.int64),
        own_room=facts.parties.own_room[parties],
        length_class=facts.parties.length_class[parties].astype(np.int64),
        penalty=facts.room_penalty.astype(np.int64),
        mixing_cost=facts.instance.costs.mixed_lengths,
        building=facts.building[: rooms * facts.instance.has_buildings].astype(np.int64),
        seen=np.zeros((facts.building.max() + 1) * facts.instance.has_buildings, np.int8),
        capacity=facts.capacity,
        students_each=facts.crew.students_each if facts.crew else 0,
        free=facts.capacity.astype(np.int32),
        offered=np.zeros(rooms, np.int32),
        inside=np.zeros(rooms, np.int32),
        alike=np.zeros((facts.parties.length_class.max(initial=0) + 1, rooms), np.int32),
        totals=totals,
        random=random,
    )


def _seats_of(packing: Packing, at: int) -> dict[int, int]:
    held, left, seats = packing.held[at], int(packing.size[at]), {}
    for room in sorted(np.flatnonzero(held).tolist(), key=lambda room: -held[room]):
        if left:
            seats[room] = min(left, int(held[room]))
            left -= seats[room]
    return seats


def repacked(facts: Facts, slot: int, seats: Seats, home: Home, ledger: Ledger, random: Array, stint: Stint) -> Seats:
    """The better of the slot's valid seating and the one found from it."""
    packing, parties = _packing(facts, slot, seats, home, ledger, random), list(seats)
    count_in(packing)
    steps, most = 0, STEPS_PER_PARTY * len(packing.movable)
    while steps < most and (progress := max(stint.progress, steps / most)) < 1:
        improve(packing, STEPS, progress < ROAMING)
        stint.charge(STEPS * SECONDS_PER_ROOM * (len(packing.free) + 20))
        steps += STEPS
    found = seats | {parties[at]: _seats_of(packing, at) for at in packing.movable.tolist()}
    return min(seats, found, key=partial(seating_rank, facts, slot, home=home, ledger=ledger))


def repack(facts: Facts, run: Run, home: Home, length: float) -> None:
    """For the best timetable. The workers share out its slots."""
    assert run.best
    plan, generators = facts.plan(run.best.solution), run.generators()
    slots, seats = list(parties_by_slot(facts, plan.slots).items()), dict(plan.seats)
    found: dict[int, Seats] = {}

    def work(worker: int, whole: Stint) -> None:
        ledger = Ledger(facts, plan)
        own, random = slots[worker :: len(generators)], rng.new_state(generators[worker])
        for stint, (slot, parties) in zip(whole.parts(len(own)), own):
            found[slot] = repacked(facts, slot, {party: seats[party] for party in parties}, home, ledger, random, stint)

    run.on_each(range(len(generators)), work, length)
    ledger = Ledger(facts, plan)
    for slot, own in sorted(found.items()):
        if not ledger.faults(slot, own):  # each was found without regard to the others
            ledger.enter(slot, own)
            seats |= own
    hand_in_rooms(facts, run, Plan(plan.slots, seats))


def warm_up() -> None:
    facts = Facts(Instance(exams=[Exam("")], students=[], slots=1, rooms=[Room("A", 1)]))
    plan = Plan(np.zeros(1, np.int64), {0: {0: 0}})
    packing = _packing(
        facts, 0, plan.seats, Home(facts, None), Ledger(facts, plan), rng.new_state(np.random.default_rng(0))
    )
    count_in(packing)
    improve(packing, 0, False)
