"""One slot's rooms with no compiled code: how good a seating is, and a quick way to one that may break rules."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Seats
from cpsched.exam.home import Home
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.seats import upset

NOBODY, EVERYBODY = -1, -2  # in place of the exam that has a room to itself: for whom the room is closed


class SeatingRank(NamedTuple):
    """Of one slot's rooms. Lower is better."""

    faults: int = 0
    displaced: int = 0  # as in a Standing, like the next
    rehoused: int = 0
    cost: int = 0
    upset: int = 0
    disturbed: int = 0  # from here on it is a matter of tidiness
    further_buildings: int = 0
    pieces: int = 0  # pairs of an exam and a room
    rooms_in_use: int = 0
    mixed: int = 0  # further lengths in a room


def _rank_of_room(facts: Facts, room: int, inside: dict[int, int]) -> SeatingRank:
    """`inside` has the students of each party."""
    parties, own, students = facts.parties, list(inside), sum(inside.values())
    faults = max(0, students - int(facts.capacity[room]))
    if len(own) == 1:
        return SeatingRank(faults=faults, cost=int(facts.room_penalty[room]), pieces=1, rooms_in_use=1)
    exams, mixed = len(set(parties.exam[own].tolist())), len(set(parties.length_class[own].tolist())) - 1
    entitled = sum(n for party, n in inside.items() if parties.has_extra_time[party]) if facts.instance.gathers else 0
    return SeatingRank(
        faults=faults + bool((parties.own_room if exams > 1 else parties.is_alone)[own].any()),
        cost=int(facts.room_penalty[room]) * exams + facts.instance.costs.mixed_lengths * mixed,
        disturbed=entitled if entitled < students else 0,
        pieces=exams,
        rooms_in_use=1,
        mixed=mixed,
    )


def seating_rank(facts: Facts, slot: int, seats: Seats, home: Home, ledger: Ledger | None = None) -> SeatingRank:
    """Without a ledger, it knows nothing of other slots, or of staff."""
    parties, inside = facts.parties, defaultdict[int, dict[int, int]](dict)
    for party, own in seats.items():
        for room, students in own.items():
            inside[room][party] = students
    rooms = (_rank_of_room(facts, room, own) for room, own in inside.items())
    rank = SeatingRank._make(map(sum, zip(SeatingRank(), *rooms)))
    foreign = (party for party, own in seats.items() if not own.keys() <= (home.rooms(party, slot) or own).keys())
    away = {
        party: upset(home.settled[party], own, home.party_slots[party] == slot)
        for party, own in seats.items()
        if party in home.settled
    }
    splits = (list(own) for party, own in seats.items() if len(own) > 1 and parties.is_main[party])
    return rank._replace(
        faults=rank.faults + (ledger.faults(slot, seats) if ledger else 0),
        displaced=sum(n for party, n in away.items() if home.party_slots[party] == slot) if home.names_seats else 0,
        rehoused=len({parties.exam[party] for party in foreign}),
        upset=sum(away.values()),
        further_buildings=sum(len(set(facts.building[own].tolist())) - 1 for own in splits),
    )


class Packer:
    """Fills the rooms of one slot, a party at a time."""

    def __init__(self, facts: Facts, slot: int, ledger: Ledger, by_length: bool = False) -> None:
        """`by_length` would rather open a room than mix lengths."""
        self._facts, self._parties, self._slot, self._ledger = facts, facts.parties, slot, ledger
        self._by_length = by_length
        self.seats, self.free = Seats(), facts.capacity.copy()
        self._length = np.full(len(self.free), UNPLACED)  # of the last party in each room
        self._owner = np.full(len(self.free), NOBODY)
        self._stay = np.zeros(len(self.free), np.int64)
        self._rooms_of: dict[int, list[int]] = defaultdict(list)  # by exam

    @property
    def is_empty(self) -> Array:
        return self._length == UNPLACED

    def left_of(self, party: int) -> int:
        return int(self._parties.size[party]) - sum(self.seats.get(party, {}).values())

    def seat(self, party: int, room: int, students: int) -> None:
        parties, own = self._parties, self.seats.setdefault(party, {})
        own[room] = own.get(room, 0) + students
        self.free[room] -= students
        self._length[room] = parties.length_class[party]
        self._stay[room] = max(self._stay[room], parties.stay(party, self._slot))
        self._rooms_of[parties.exam[party]].append(room)
        if parties.own_room[party]:
            self._owner[room] = EVERYBODY if parties.is_alone[party] else parties.exam[party]

    def close(self, rooms: Array) -> None:
        self._owner[rooms] = EVERYBODY

    def candidates(self, party: int) -> Array:
        parties = self._parties
        rooms = self.is_empty if parties.own_room[party] else self._owner == NOBODY
        if parties.own_room[party] and not parties.is_alone[party]:
            rooms |= self._owner == parties.exam[party]
        return rooms & self._ledger.rooms_for(party, self._slot)

    def put_back(self, party: int, rooms: Mapping[int, int]) -> None:
        """Into those of its old rooms that can still take as many."""
        may = self.candidates(party)
        for room, students in rooms.items():
            if may[room] and self.free[room] >= students:
                self.seat(party, room, students)

    def put_at_home(self, party: int, home: Home) -> None:
        """If all of it that was there can stay."""
        old = {} if home.rooms(party, self._slot) is None else home.settled.get(party, {})
        latecomers = self.left_of(party) - sum(old.values())
        if old and (latecomers == 0 or (latecomers > 0 and self._parties.may_split[party])):
            may = self.candidates(party)
            if all(room != UNPLACED and may[room] and self.free[room] >= n for room, n in old.items()):
                in_use = {room: students for room, students in old.items() if students}
                self.put_back(party, in_use if self._parties.size[party] else {min(old): 0})

    def _best_fit(self, party: int, rooms: Array) -> int:
        """The last of the keys counts most."""
        parties, empty = self._parties, self.is_empty[rooms]
        mixing = ~empty & (self._length[rooms] != parties.length_class[party])
        keys = [self.free[rooms], mixing, empty, mixing & self._by_length, self._facts.room_penalty[rooms]]
        if siblings := self._rooms_of.get(parties.exam[party]):
            keys.append((rooms[:, None] != siblings).all(1))
        elif not (parties.is_main[party] or parties.is_alone[party] or parties.stay_kind[party]):
            keys.append(self.free[rooms] < self._facts.instance.sizes[parties.named[party].exam])
        if stay := parties.stay(party, self._slot):
            keys.append(self._stay[rooms] < stay)
        return int(rooms[np.lexsort(keys)[0]])

    def _in_one_building(self, party: int, may: Array, students: int) -> Array:
        """The rooms of a building that can take the rest of it, if one can: its own, or that with the largest room."""
        building, offered = self._facts.building, self.free.clip(0) * may
        enough = (np.bincount(building, offered) >= students)[building] & may
        if party in self.seats:
            enough &= np.isin(building, building[list(self.seats[party])])
        return may & (building == building[(offered * enough).argmax()]) if enough.any() else may

    def _next_piece(self, party: int, left: int) -> tuple[int, int]:
        """A room, and how many of the students it takes."""
        may = self.candidates(party)
        is_split = party in self.seats or not (may & (self.free >= left)).any()
        if self._facts.instance.has_buildings and self._parties.is_main[party] and is_split:
            may = self._in_one_building(party, may, left)
        if (fitting := np.flatnonzero(may & (self.free >= left))).size:
            return self._best_fit(party, fitting), left
        if self._parties.may_split[party] and (self.free * may).max() > 0:
            return (room := int((self.free * may).argmax())), int(self.free[room])
        return int(np.where(self._facts.rooms_for(party, self._slot), self.free, -np.inf).argmax()), left

    def _place(self, party: int) -> None:
        left = self.left_of(party)
        for room in self.seats.get(party, {}) if left else ():
            self.seat(party, room, students := min(left, int(self.free[room])))
            left -= students
        while left or party not in self.seats:
            room, students = self._next_piece(party, left)
            self.seat(party, room, students)
            left -= students

    def place_all(self, waiting: Iterable[int]) -> Seats:
        """By best fit. Those that are begun go first, then the choosy, and then the large."""
        parties = self._parties

        def turn(party: int) -> tuple[int, ...]:
            is_easy = not (parties.is_alone[party] or parties.stay(party, self._slot))
            return party not in self.seats, is_easy, parties.usable[party].sum(), -parties.size[party]

        for party in sorted((own for own in waiting if own not in self.seats or self.left_of(own)), key=turn):
            self._place(party)
        return self.seats
