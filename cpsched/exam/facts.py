"""Exams by numbers instead of names: the common ground of the model and the search. Slots count from 0.

Exams that have to share a slot move as one, and are called a *bundle*. Most bundles hold a single exam.
A bundle takes a slot, and each party of its exams takes rooms.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from cpsched.exam.costs import pair_costs
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.day.stays import slots_missed, within
from cpsched.exam.housing import Array, Crew, Parties, opening_minutes, seats_left
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.links import Link, Links
from cpsched.exam.people import Duty
from cpsched.exam.seats import party_shares

Seats = dict[int, dict[int, int]]  # by party, its students in each room

UNPLACED = -1


class Plan(NamedTuple):
    """A timetable by numbers. It may be incomplete, or break rules."""

    slots: Array  # by bundle
    seats: Seats


class Window(NamedTuple):
    """Days in a row on which a student sits at most so many exams."""

    slots: Array  # a mask
    most: int


class _Edges(NamedTuple):
    """Both directions of each pair of bundles that share students, sorted."""

    source: Array
    target: Array
    shared: Array  # how many students


def _shared_students(groups: Counter[tuple[int, ...]], bundles: int) -> _Edges:
    by_length = defaultdict(list)
    for group in groups:
        by_length[len(group)].append(group)
    keys, weights = [np.zeros(0, np.int64)], [np.zeros(0)]
    for length, members in by_length.items():
        table, (first, second) = np.array(members, np.int64), np.triu_indices(length, 1)
        keys.append((table[:, first] * bundles + table[:, second]).ravel())
        weights.append(np.repeat([groups[group] for group in members], len(first)))
    pairs, index = np.unique(np.concatenate(keys), return_inverse=True)
    shared = np.bincount(index, np.concatenate(weights), len(pairs)).astype(np.int64)
    low, high = np.divmod(pairs, max(1, bundles))
    low, high, shared = low[low != high], high[low != high], shared[low != high]
    source, target = np.concatenate([low, high]), np.concatenate([high, low])
    order = np.argsort(source * bundles + target)
    return _Edges(source[order], target[order], np.concatenate([shared, shared])[order])


def _lowest_linked(size: int, source: Array, target: Array) -> Array:
    """For each node, the lowest one that the edges link it to."""
    label, source, target = np.arange(size), np.concatenate([source, target]), np.concatenate([target, source])
    while (label[source] != label[target]).any():
        np.minimum.at(label, label[source], label[target])
        while (label != label[label]).any():
            label = label[label]
    return label


class Facts:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.slots = instance, len(instance.slots)
        self.names = [exam.name for exam in instance.exams]
        self._join_exams()
        # Each set of two or more bundles that somebody sits, and how many sit it.
        self.groups = Counter(
            tuple(sorted(map(self.bundle_by_name.__getitem__, s.exams))) for s in instance.students if len(s.exams) > 1
        )
        self.source, self.target, self.shared = _shared_students(self.groups, self.bundles)
        self.first_edge = np.searchsorted(self.source, np.arange(self.bundles + 1))
        self.weight = np.bincount(self.source, self.shared, self.bundles)
        _, self.day = np.unique(instance.days, return_inverse=True)
        self._links = Links(instance, self.bundle_by_name)
        self.links: list[Link] = self._links.all
        self.parties = Parties(instance, self.bundle_of, gathered=False)
        self.crew = Crew(instance, self.bundle_of) if instance.invigilators else None
        self._count_seats()
        self._find_allowed_slots()
        self._bar_contradictions()
        self._price_slots()

    def gathered(self) -> "Facts":
        """The same, with those who have extra time in parties of their own. A plan has to be numbered anew for it."""
        facts = copy(self)
        facts.parties = Parties(self.instance, self.bundle_of, gathered=True)
        return facts

    def _join_exams(self) -> None:
        number = {name: exam for exam, name in enumerate(self.names)}
        ties = np.array([(number[a], number[b]) for kind, a, b in self.instance.links if kind == "same_slot"], np.int64)
        lowest = _lowest_linked(len(number), *ties.reshape(-1, 2).T)
        firsts, self.bundle_of = np.unique(lowest, return_inverse=True)
        self.bundles = len(firsts)
        self.bundle_by_name: dict[str, int] = dict(zip(self.names, self.bundle_of.tolist()))
        self.exams_of: list[list[int]] = [[] for _ in range(self.bundles)]
        for exam, bundle in enumerate(self.bundle_of.tolist()):
            self.exams_of[bundle].append(exam)

    def _count_seats(self) -> None:
        instance, rooms = self.instance, self.instance.rooms
        self.size = np.bincount(self.parties.bundle, self.parties.size, self.bundles).astype(np.int64)
        self.capacity = np.array([room.seats for room in rooms], np.int64)
        self.room_penalty = np.array([room.penalty for room in rooms], np.int64)
        self.room_open = np.ones((self.slots, len(rooms)), bool)
        for number, room in enumerate(rooms):
            self.room_open[[slot - 1 for slot in room.unavailable], number] = False
        self.open_for = opening_minutes(instance)
        _, self.building = np.unique([room.building for room in rooms], return_inverse=True)
        everyone = int(self.size.sum())
        self.slot_seats = np.array([everyone if s.seats is None else min(s.seats, everyone) for s in instance.slots])
        self.seats = np.minimum(self.slot_seats, self.room_open @ self.capacity) if rooms else self.slot_seats
        if self.crew:
            self.seats = np.minimum(self.seats, self.crew.most_students(self.capacity, self.room_open))
        self.seats_bind = bool((self.seats < everyone).any())

    def _slots_with_rooms(self) -> Array:
        """[party, slot]: whether its rooms could hold it, if it had them to itself."""
        parties = self.parties
        fits = np.ones((len(parties), self.slots), bool)
        for kind, stays in enumerate(parties.stays):
            own, is_open = parties.stay_kind == kind, (self.room_open & (self.open_for >= stays[:, None])).T
            usable = parties.usable[own].astype(float)
            fits[own] = (usable @ is_open > 0) & (usable * self.capacity @ is_open >= parties.size[own, None])
        return fits

    def _seats_beside_those_alone(self) -> Array:
        """[bundle, slot]: if they have the smallest rooms. It is negative where there are too few of those."""
        left = (seats_left(self.capacity[rooms]) for rooms in self.room_open)
        return np.array([own[np.minimum(self.alone, len(own) - 1)] for own in left]).T

    def _find_allowed_slots(self) -> None:
        instance = self.instance
        lengths = np.array([np.inf if slot.length is None else slot.length for slot in instance.slots])
        fits = np.array([exam.minutes_in_slot for exam in instance.exams])[:, None] <= lengths  # [exam, slot]
        for exam, given in enumerate(instance.exams):
            if given.allowed is not None:
                fits[exam] &= np.isin(np.arange(1, self.slots + 1), list(given.allowed))
            fits[exam, [slot - 1 for slot in slots_missed(instance, given)]] = False
        self.allowed = self.size[:, None] <= self.seats
        np.logical_and.at(self.allowed, self.bundle_of, fits)
        if instance.rooms:
            np.logical_and.at(self.allowed, self.parties.bundle, self._slots_with_rooms())
        if self.alone.any():
            self.allowed &= (self.size - self.alone)[:, None] <= self._seats_beside_those_alone()
        if self.crew:
            self.allowed &= (self.fewest_invigilators + self.crew.examining_in)[:, None] <= self.crew.on_hand

    @cached_property
    def alone(self) -> Array:
        """By bundle, the students who have a room to themselves."""
        return np.bincount(self.parties.bundle, self.parties.is_alone, self.bundles).astype(np.int64)

    @cached_property
    def fewest_invigilators(self) -> Array:
        """For each bundle on its own."""
        assert self.crew
        return self.alone + np.searchsorted(self.crew.seats_watched(self.capacity), self.size - self.alone)

    def _bar_contradictions(self) -> None:
        """No slot will do for exams that have to share one, and also to be apart."""
        inner_links = [link for link in self.links if link.bundle == link.other]
        self.links = [link for link in self.links if link.bundle != link.other]
        self.allowed[[link.bundle for link in inner_links if link.kind != "same_day"]] = False
        if self.instance.allow_clashes or self.bundles == len(self.names):
            return
        for group in self.groups:
            self.allowed[[bundle for bundle, following in zip(group, group[1:]) if bundle == following]] = False

    def _price_slots(self) -> None:
        instance, costs, numbers = self.instance, self.instance.costs, range(1, self.slots + 1)
        self.proximity = np.array([[sum(pair_costs(instance, a, b).values()) for b in numbers] for a in numbers])
        exams = np.bincount(self.bundle_of, minlength=self.bundles)
        self.slot_cost = np.outer(exams, [slot.penalty for slot in instance.slots])  # [bundle, slot]
        for name in instance.large_exams:
            self.slot_cost[self.bundle_by_name[name], max(0, self.slots - costs.late_slots) :] += costs.late_penalty

    def rooms_for(self, party: int, slot: int) -> Array:
        """A mask of those that it could have if there were no other."""
        rooms = self.parties.usable[party] & self.room_open[slot]
        return rooms & (self.open_for[slot] >= stay) if (stay := self.parties.stay(party, slot)) else rooms

    def within(self, slot: int, stay: int) -> dict[int, int]:
        """The slots that an overstay runs into, each with the minutes after which it starts."""
        return {later.slot - 1: later.minutes for later in within(self.instance, slot + 1, stay)}

    def edges(self, bundle: int) -> slice:
        return slice(self.first_edge[bundle], self.first_edge[bundle + 1])

    def shared_among(self, bundles: Array) -> Array:
        """The students that each two of these bundles share."""
        place = np.full(self.bundles, -1)
        place[bundles] = np.arange(len(bundles))
        inside = (place[self.source] >= 0) & (place[self.target] >= 0)
        table = np.zeros((len(bundles), len(bundles)), np.int64)
        table[place[self.source[inside]], place[self.target[inside]]] = self.shared[inside]
        return table

    def names_of(self, bundles: Any) -> list[str]:
        return [self.names[exam] for bundle in bundles for exam in self.exams_of[bundle]]

    @cached_property
    def link_tables(self) -> dict[str, Array]:
        """For each kind of link in use, [slot, the other's slot]: whether it holds."""
        return {kind: self._links.table(kind) for kind in sorted({link.kind for link in self.links})}

    @cached_property
    def neighbours(self) -> list[int]:
        """For each bundle, the set of those that it shares students with, as the bits of a number."""
        return [int.from_bytes(row.tobytes(), "little") for row in self.adjacency]

    @cached_property
    def adjacency(self) -> Array:
        """The same sets as rows of 64-bit words."""
        bits = np.zeros((self.bundles, self.bundles // 64 + 1), np.uint64)
        np.bitwise_or.at(bits, (self.source, self.target >> 6), np.uint64(1) << (self.target & 63).astype(np.uint64))
        return bits

    @cached_property
    def windows(self) -> list[Window]:
        """Those that could be overfull, and that lie in no other of the same limit."""
        days, found = np.array(self.instance.days), []
        for most, length in self.instance.day_limits:
            covered = np.zeros(self.slots, bool)
            for first in np.unique(days):
                inside = (first <= days) & (days < first + length)
                if (inside & ~covered).any() and (inside.sum() > most or self.instance.allow_clashes):
                    found.append(Window(inside, most))
                    covered = inside
        return found

    @cached_property
    def busy_groups(self) -> list[tuple[int, ...]]:
        """The groups that could overfill a window."""
        least = min((window.most for window in self.windows), default=0)
        return [group for group in self.groups if len(group) > least] if least else []

    @cached_property
    def component(self) -> Array:
        """For each bundle, the lowest bundle that it is tied to through shared students and links."""
        ones = np.array([link.bundle for link in self.links], np.int64)
        others = np.array([link.other for link in self.links], np.int64)
        return _lowest_linked(self.bundles, np.append(self.source, ones), np.append(self.target, others))

    @property
    def slots_are_coupled(self) -> bool:
        """Whether the seating of one can matter to another, through staff or overstays."""
        return bool(self.crew or self.parties.overstay)

    @property
    def separable(self) -> bool:
        """Whether components can be taken from different timetables."""
        return not (self.seats_bind or self.instance.rooms or self.instance.allow_clashes)

    @cached_property
    def mirrored(self) -> bool:
        """Whether a timetable read backwards keeps the same rules, and costs the same."""
        by_slot = (self.allowed.T, self.slot_cost.T, self.seats, self.slot_seats, self.room_open)
        by_pair = (self.proximity, *self.link_tables.values())
        windows = {(window.slots.tobytes(), window.most) for window in self.windows}
        return (
            not self.slots_are_coupled
            and all((table == table[::-1]).all() for table in by_slot)
            and all((table == table[::-1, ::-1]).all() for table in by_pair)
            and all((slots[::-1], most) in windows for slots, most in windows)
        )

    def component_costs(self, slots: Array) -> Array:
        """Without the costs of rooms."""
        pairs = self.shared * self.proximity[slots[self.source], slots[self.target]]
        own = np.bincount(self.source, pairs, self.bundles) / 2 + self.slot_cost[np.arange(self.bundles), slots]
        return np.bincount(self.component, own, self.bundles).astype(np.int64)

    def plan(self, solution: Solution | None) -> Plan:
        """Where a timetable, perhaps one for an older input, has each bundle. A room that is gone is UNPLACED."""
        solution = solution or Solution({})
        slots = np.full(self.bundles, UNPLACED)
        for name, number in solution.slots.items():
            if name in self.bundle_by_name and 1 <= number <= self.slots:
                slots[self.bundle_by_name[name]] = number - 1
        shares = party_shares(self.instance, self.parties.named, solution) if self.instance.rooms else {}
        return Plan(slots, self.seats_by_number(shares))

    def seats_by_number(self, shares: Mapping[int, Mapping[str, int]]) -> Seats:
        number, seats = {room.name: at for at, room in enumerate(self.instance.rooms)}, Seats()
        for party, rooms in shares.items():
            for room, students in rooms.items():
                own, at = seats.setdefault(party, {}), number.get(room, UNPLACED)
                own[at] = own.get(at, 0) + students
        return seats

    def solution(self, plan: Plan, duties: Sequence[Duty] = ()) -> Solution:
        """It names the rooms of those who sit apart, and has a rota that starts from these `duties`."""
        slots = dict(zip(self.names, (plan.slots[self.bundle_of] + 1).tolist()))
        rooms, seats = defaultdict[str, dict[str, int]](dict), defaultdict[str, dict[str, Seat]](dict)
        for number in sorted(plan.seats):
            exam, _, _, students = self.parties.named[number]
            waiting = iter(students)
            for at, inside in plan.seats[number].items():
                room = self.instance.rooms[at].name
                rooms[exam][room] = rooms[exam].get(room, 0) + inside
                for student in islice(waiting, inside):
                    seats[exam][student] = Seat(slots[exam], room, 0)
        solution = Solution(slots, rooms, seats=dict(seats))
        return evolve(solution, duties=Sittings(self.instance, solution).rota(duties)) if self.crew else solution
