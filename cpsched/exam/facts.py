"""Exams by numbers instead of names: the common ground of the model and the search. Slots count from 0.

Exams that have to share a slot move as one, and are called a *bundle*. Most bundles hold a single exam.
A bundle takes a slot, and each of its exams takes rooms.
"""

from collections import Counter, defaultdict
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpsched.exam.check import link_holds
from cpsched.exam.costs import pair_costs
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.seats import settled

Array = NDArray[Any]
Seats = dict[int, dict[int, int]]  # by exam, its students in each room

UNPLACED = -1


class Plan(NamedTuple):
    """A timetable by numbers. It may be incomplete, or break rules."""

    slots: Array  # by bundle
    seats: Seats


class Window(NamedTuple):
    """Days in a row on which a student sits at most so many exams."""

    slots: Array  # a mask
    most: int


class Link(NamedTuple):
    """A rule between two bundles, by numbers."""

    kind: str
    bundle: int
    other: int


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
        bundle = self.bundle_by_name
        self.links = sorted({Link(kind, bundle[a], bundle[b]) for kind, a, b in instance.links if kind != "same_slot"})
        self._count_seats()
        self._find_allowed_slots()
        self._bar_contradictions()
        self._price_slots()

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
        self.exam_size = np.array([instance.sizes[name] for name in self.names], np.int64)
        self.size = np.bincount(self.bundle_of, self.exam_size, self.bundles).astype(np.int64)
        self.capacity = np.array([room.seats for room in rooms], np.int64)
        self.room_penalty = np.array([room.penalty for room in rooms], np.int64)
        self.room_open = np.ones((self.slots, len(rooms)), bool)
        for number, room in enumerate(rooms):
            self.room_open[[slot - 1 for slot in room.unavailable], number] = False
        self.usable = np.ones((len(self.names), len(rooms)), bool)  # [exam, room]
        for exam, given in enumerate(instance.exams):
            if given.rooms is not None or given.needs:
                named = instance.room.keys() if given.rooms is None else given.rooms
                self.usable[exam] = [room.name in named and given.needs <= room.features for room in rooms]
        self.usable &= (
            self.capacity >= (np.minimum(self.exam_size, 1) if instance.allow_splits else self.exam_size)[:, None]
        )
        self.own_room = np.array([exam.own_room for exam in instance.exams], bool)
        _, self.length_class = np.unique([exam.minutes or 0 for exam in instance.exams], return_inverse=True)
        everyone = int(self.size.sum())
        self.slot_seats = np.array([everyone if s.seats is None else min(s.seats, everyone) for s in instance.slots])
        self.seats = np.minimum(self.slot_seats, self.room_open @ self.capacity) if rooms else self.slot_seats
        self.seats_bind = bool((self.seats < everyone).any())

    def _find_allowed_slots(self) -> None:
        instance = self.instance
        lengths = np.array([np.inf if slot.length is None else slot.length for slot in instance.slots])
        fits = np.array([exam.minutes or 0 for exam in instance.exams])[:, None] <= lengths  # [exam, slot]
        for exam, given in enumerate(instance.exams):
            if given.allowed is not None:
                fits[exam] &= np.isin(np.arange(1, self.slots + 1), list(given.allowed))
        if instance.rooms:
            usable, is_open = self.usable.astype(float), self.room_open.T.astype(float)
            fits &= (usable @ is_open > 0) & (usable * self.capacity @ is_open >= self.exam_size[:, None])
        self.allowed = self.size[:, None] <= self.seats
        np.logical_and.at(self.allowed, self.bundle_of, fits)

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
        numbers = range(1, self.slots + 1)
        return {
            kind: np.array([[link_holds(self.instance, kind, a, b) for b in numbers] for a in numbers])
            for kind in sorted({link.kind for link in self.links})
        }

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
            all((table == table[::-1]).all() for table in by_slot)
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
        room = {room.name: number for number, room in enumerate(self.instance.rooms)}
        seats = Seats()
        for exam, name in enumerate(self.names if room else ()):
            for used, students in solution.rooms.get(name, {}).items():
                own, number_of_room = seats.setdefault(exam, {}), room.get(used, UNPLACED)
                own[number_of_room] = own.get(number_of_room, 0) + students
        return Plan(slots, seats)

    def solution(self, plan: Plan) -> Solution:
        rooms = self.instance.rooms
        seats = {self.names[e]: {rooms[r].name: n for r, n in plan.seats[e].items()} for e in sorted(plan.seats)}
        return Solution(zip(self.names, (plan.slots[self.bundle_of] + 1).tolist()), seats)


def _settled(instance: Instance, solution: Solution) -> dict[str, dict[str, int]]:
    return {name: settled(instance, solution, name) for name in solution.rooms if name in instance.exam}


class Home:
    """The plan to keep to, which is empty if there is none. `settled` is `seats` without withdrawn students."""

    def __init__(self, facts: Facts, solution: Solution | None) -> None:
        numbers = [solution.slots.get(name, 0) if solution else 0 for name in facts.names]
        self.slots = np.array([n - 1 if 1 <= n <= facts.slots else UNPLACED for n in numbers], np.int64)  # by exam
        self.seats = facts.plan(solution).seats
        self.names_seats = bool(solution and solution.seats)
        self.settled = facts.plan(solution and Solution({}, _settled(facts.instance, solution))).seats
        self.moves = np.zeros((facts.bundles, facts.slots), np.int32)  # [bundle, slot]: the exams that would have moved
        known = np.flatnonzero(self.slots != UNPLACED)
        np.add.at(self.moves, facts.bundle_of[known], self.slots[known, None] != np.arange(facts.slots))
        self.exists = bool(len(known))

    def rooms(self, exam: int, slot: int) -> dict[int, int] | None:
        """The rooms that an exam in this slot should keep to, if any."""
        return self.seats.get(exam) if self.slots[exam] == slot else None
