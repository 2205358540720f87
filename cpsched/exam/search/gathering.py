"""Gives those with extra time rooms of their own, in which nobody leaves before them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cpsched.exam.day.sittings import Sittings
from cpsched.exam.facts import Array, Facts, Plan, Seats
from cpsched.exam.home import Home
from cpsched.exam.search.greedy import hand_in_rooms, parties_by_slot
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.seating import Packer, seating_rank
from cpsched.solving.run import Run

TRIES = 3  # each with further slots held to the staff that they use


class _Manner(NamedTuple):
    evicts: bool  # whether it clears a room sooner than it takes several that are empty
    most_rooms: float = np.inf


_MANNERS = (_Manner(evicts=False), _Manner(evicts=True), _Manner(evicts=True, most_rooms=1))  # each asks for less staff


class _Gatherer:
    """For one slot that has a valid seating."""

    def __init__(self, facts: Facts, slot: int, had: Seats, home: Home, ledger: Ledger) -> None:
        parties = facts.parties
        self._facts, self._slot, self._had, self._ledger = facts, slot, had, ledger
        self._fixed = [party for party in had if parties.is_alone[party] or home.rooms(party, slot)]
        entitled = (party for party in had if parties.has_extra_time[party] and party not in self._fixed)
        self._entitled = sorted(entitled, key=lambda party: (-parties.stay(party, slot), parties.usable[party].sum()))
        self._others = [party for party in had if not parties.has_extra_time[party] and party not in self._fixed]
        self._is_taken, self._is_needed = np.zeros((2, len(facts.capacity)), bool)
        for party in (*self._others, *(party for party in self._fixed if not parties.has_extra_time[party])):
            self._is_taken[list(had[party])] = True
            self._is_needed[list(had[party])] |= party in self._fixed or not parties.usable[party].all()

    def _room_to_open(self, may: Array, waiting: int, spare: int, manner: _Manner) -> int | None:
        """The smallest that holds all who are waiting, or else the largest. `spare` seats can go to waste."""
        capacity = self._facts.capacity
        rooms = np.flatnonzero(may & ~self._is_needed & (self._facts.room_penalty == 0) & (capacity <= waiting + spare))
        fit, taken = np.where(capacity >= waiting, capacity, 2 * capacity.max() - capacity), self._is_taken
        keys = (fit, taken, np.maximum(waiting - capacity, 0)) if manner.evicts else (fit, taken)
        return int(rooms[np.lexsort([key[rooms] for key in keys])[0]]) if rooms.size else None

    def _seat_entitled(self, packer: Packer, manner: _Manner) -> None:
        sizes, is_quiet = self._facts.parties.size, ~packer.is_empty & ~self._is_needed
        waiting, opened = int(sizes[self._entitled].sum()), 0
        is_open = self._facts.room_open[self._slot] & (packer.is_empty | self._is_needed)
        spare = int(packer.free[is_open].sum() - sizes[self._others].sum()) - waiting
        for party in self._entitled:
            while left := packer.left_of(party):
                may = packer.candidates(party) & (packer.free > 0)
                if (may & is_quiet).any():
                    room: int | None = int((packer.free * (may & is_quiet)).argmax())
                elif opened < manner.most_rooms:
                    room = self._room_to_open(may & packer.is_empty, waiting, spare, manner)
                    opened += room is not None
                    spare -= 0 if room is None else max(0, int(packer.free[room]) - waiting)
                else:
                    room = None
                if room is None:
                    break
                is_quiet[room] = True
                packer.seat(party, room, min(left, int(packer.free[room])))
            waiting -= int(sizes[party])
        packer.close(is_quiet)

    def seatings(self) -> Iterator[Seats]:
        """Everybody else stays where they are, unless their room is taken for this."""
        for manner in _MANNERS if self._entitled else ():
            packer = Packer(self._facts, self._slot, self._ledger)
            for party in self._fixed:
                packer.put_back(party, self._had[party])
            self._seat_entitled(packer, manner)
            for party in self._others:
                packer.put_back(party, self._had[party])
            yield packer.place_all(self._had)


def _gathered(facts: Facts, plan: Plan, home: Home, ledger: Ledger) -> Plan:
    seats = dict(plan.seats)
    for slot, parties in parties_by_slot(facts, plan.slots).items():
        best = {party: seats[party] for party in parties}
        least = seating_rank(facts, slot, best, home, ledger)
        for seating in _Gatherer(facts, slot, best, home, ledger).seatings() if least.disturbed else ():
            if (rank := seating_rank(facts, slot, seating, home, ledger)) < least:
                best, least = seating, rank
            if not least.disturbed:
                break
        seats |= best
        ledger.enter(slot, best)
    return Plan(plan.slots, seats)


def gather(facts: Facts, run: Run, home: Home) -> None:
    """For the best timetable. Slots in which no rota could take further duties make do with those that they have."""
    assert run.best
    plan, staff = facts.plan(run.best.solution), facts.crew.on_hand.copy() if facts.crew else None
    for _ in range(TRIES):
        gathered = _gathered(facts, plan, home, Ledger(facts, plan, staff))
        if hand_in_rooms(facts, run, gathered) or staff is None or run.stop.is_set():
            return
        ledger, solution = Ledger(facts, plan), facts.solution(gathered)
        for slot in Sittings(facts.instance, solution).fullest_rota(solution.duties).bottleneck:
            staff[slot - 1] = ledger.staff_in(slot - 1)
