"""Exams by numbers instead of names: the common ground of the model and the search. Slots count from 0.

Exams that have to share a slot move as one, so here an *exam* is such a set, and a *paper* is one of its members.
"""

from collections import Counter, defaultdict
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpsched.exam.check import link_holds
from cpsched.exam.costs import pair_costs
from cpsched.exam.instance import Instance, Solution

Array = NDArray[Any]
Seats = dict[int, dict[int, int]]  # by paper, its students in each room

UNPLACED = -1


class Plan(NamedTuple):
    """A timetable by numbers. It may be incomplete, or break rules."""

    slots: Array
    seats: Seats


class Window(NamedTuple):
    """Days in a row on which a student sits at most so many exams."""

    slots: Array  # a mask
    most: int


class Link(NamedTuple):
    """A rule between two exams, by numbers."""

    kind: str
    exam: int
    other: int


class _Edges(NamedTuple):
    """Both directions of each pair of exams that share students, sorted."""

    source: Array
    target: Array
    shared: Array  # how many students


def _shared_students(groups: Counter[tuple[int, ...]], exams: int) -> _Edges:
    by_length = defaultdict(list)
    for group in groups:
        by_length[len(group)].append(group)
    keys, weights = [np.zeros(0, np.int64)], [np.zeros(0)]
    for length, members in by_length.items():
        table, (first, second) = np.array(members, np.int64), np.triu_indices(length, 1)
        keys.append((table[:, first] * exams + table[:, second]).ravel())
        weights.append(np.repeat([groups[group] for group in members], len(first)))
    pairs, index = np.unique(np.concatenate(keys), return_inverse=True)
    shared = np.bincount(index, np.concatenate(weights), len(pairs)).astype(np.int64)
    low, high = np.divmod(pairs, max(1, exams))
    low, high, shared = low[low != high], high[low != high], shared[low != high]
    source, target = np.concatenate([low, high]), np.concatenate([high, low])
    order = np.argsort(source * exams + target)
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
        self.names = [exam.name for exam in instance.exams]  # of the papers
        self._join_papers()
        # Each set of two or more exams that somebody sits, and how many sit it.
        self.groups = Counter(
            tuple(sorted(map(self.number.__getitem__, s.exams))) for s in instance.students if len(s.exams) > 1
        )
        self.source, self.target, self.shared = _shared_students(self.groups, self.exams)
        self.first_edge = np.searchsorted(self.source, np.arange(self.exams + 1))
        self.weight = np.bincount(self.source, self.shared, self.exams)
        _, self.day = np.unique(instance.days, return_inverse=True)
        self.links = sorted(
            {Link(kind, self.number[a], self.number[b]) for kind, a, b in instance.links if kind != "same_slot"}
        )
        self._count_seats()
        self._find_allowed_slots()
        self._bar_contradictions()
        self._price_slots()

    def _join_papers(self) -> None:
        paper = {name: number for number, name in enumerate(self.names)}
        ties = np.array([(paper[a], paper[b]) for kind, a, b in self.instance.links if kind == "same_slot"], np.int64)
        lowest = _lowest_linked(len(paper), *ties.reshape(-1, 2).T)
        self.first_paper, self.exam_of = np.unique(lowest, return_inverse=True)
        self.exams = len(self.first_paper)
        self.number: dict[str, int] = dict(zip(self.names, self.exam_of.tolist()))
        self.papers: list[list[int]] = [[] for _ in range(self.exams)]
        for number, exam in enumerate(self.exam_of.tolist()):
            self.papers[exam].append(number)

    def _count_seats(self) -> None:
        instance, rooms = self.instance, self.instance.rooms
        self.paper_size = np.array([instance.sizes[name] for name in self.names], np.int64)
        self.size = np.bincount(self.exam_of, self.paper_size, self.exams).astype(np.int64)
        self.capacity = np.array([room.seats for room in rooms], np.int64)
        self.room_penalty = np.array([room.penalty for room in rooms], np.int64)
        self.room_open = np.ones((self.slots, len(rooms)), bool)
        for number, room in enumerate(rooms):
            self.room_open[[slot - 1 for slot in room.unavailable], number] = False
        self.usable = np.ones((len(self.names), len(rooms)), bool)  # [paper, room]
        for paper, exam in enumerate(instance.exams):
            if exam.rooms is not None or exam.needs:
                named = instance.room.keys() if exam.rooms is None else exam.rooms
                self.usable[paper] = [room.name in named and exam.needs <= room.features for room in rooms]
        self.usable &= (
            self.capacity >= (np.minimum(self.paper_size, 1) if instance.allow_splits else self.paper_size)[:, None]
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
        fits = np.array([exam.minutes or 0 for exam in instance.exams])[:, None] <= lengths  # [paper, slot]
        for paper, exam in enumerate(instance.exams):
            if exam.allowed is not None:
                fits[paper] &= np.isin(np.arange(1, self.slots + 1), list(exam.allowed))
        if instance.rooms:
            usable, is_open = self.usable.astype(float), self.room_open.T.astype(float)
            fits &= (usable @ is_open > 0) & (usable * self.capacity @ is_open >= self.paper_size[:, None])
        self.allowed = self.size[:, None] <= self.seats
        np.logical_and.at(self.allowed, self.exam_of, fits)

    def _bar_contradictions(self) -> None:
        """No slot will do for papers that have to share one, and also to be apart."""
        inner_links = [link for link in self.links if link.exam == link.other]
        self.links = [link for link in self.links if link.exam != link.other]
        self.allowed[[link.exam for link in inner_links if link.kind != "same_day"]] = False
        if self.instance.allow_clashes or self.exams == len(self.names):
            return
        for group in self.groups:
            self.allowed[[exam for exam, following in zip(group, group[1:]) if exam == following]] = False

    def _price_slots(self) -> None:
        instance, costs, numbers = self.instance, self.instance.costs, range(1, self.slots + 1)
        self.proximity = np.array([[sum(pair_costs(instance, a, b).values()) for b in numbers] for a in numbers])
        papers = np.bincount(self.exam_of, minlength=self.exams)
        self.slot_cost = np.outer(papers, [slot.penalty for slot in instance.slots])  # [exam, slot]
        for name in instance.large_exams:
            self.slot_cost[self.number[name], max(0, self.slots - costs.late_slots) :] += costs.late_penalty

    def edges(self, exam: int) -> slice:
        return slice(self.first_edge[exam], self.first_edge[exam + 1])

    def shared_among(self, exams: Array) -> Array:
        """The students that each two of these exams share."""
        place = np.full(self.exams, -1)
        place[exams] = np.arange(len(exams))
        inside = (place[self.source] >= 0) & (place[self.target] >= 0)
        table = np.zeros((len(exams), len(exams)), np.int64)
        table[place[self.source[inside]], place[self.target[inside]]] = self.shared[inside]
        return table

    def names_of(self, exams: Any) -> list[str]:
        return [self.names[paper] for exam in exams for paper in self.papers[exam]]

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
        """For each exam, the set of those that it shares students with, as the bits of a number."""
        return [int.from_bytes(row.tobytes(), "little") for row in self.adjacency]

    @cached_property
    def adjacency(self) -> Array:
        """The same sets as rows of 64-bit words."""
        bits = np.zeros((self.exams, self.exams // 64 + 1), np.uint64)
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
        """For each exam, the lowest exam that it is tied to through shared students and links."""
        ones = np.array([link.exam for link in self.links], np.int64)
        others = np.array([link.other for link in self.links], np.int64)
        return _lowest_linked(self.exams, np.append(self.source, ones), np.append(self.target, others))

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
        own = np.bincount(self.source, pairs, self.exams) / 2 + self.slot_cost[np.arange(self.exams), slots]
        return np.bincount(self.component, own, self.exams).astype(np.int64)

    def plan(self, solution: Solution | None) -> Plan:
        """Where a timetable, perhaps one for an older input, has each exam. A room that is gone is UNPLACED."""
        solution = solution or Solution({})
        slots = np.full(self.exams, UNPLACED)
        for name, number in solution.slots.items():
            if name in self.number and 1 <= number <= self.slots:
                slots[self.number[name]] = number - 1
        room = {room.name: number for number, room in enumerate(self.instance.rooms)}
        seats = {
            paper: {room.get(name, UNPLACED): students for name, students in solution.rooms[exam].items()}
            for paper, exam in enumerate(self.names)
            if room and exam in solution.rooms
        }
        return Plan(slots, seats)

    def solution(self, plan: Plan) -> Solution:
        rooms = self.instance.rooms
        seats = {self.names[p]: {rooms[r].name: n for r, n in plan.seats[p].items()} for p in sorted(plan.seats)}
        return Solution(zip(self.names, (plan.slots[self.exam_of] + 1).tolist()), seats)


class Home:
    """The plan to keep to, which is empty if there is none."""

    def __init__(self, facts: Facts, solution: Solution | None) -> None:
        numbers = [solution.slots.get(name, 0) if solution else 0 for name in facts.names]
        self.slots = np.array([n - 1 if 1 <= n <= facts.slots else UNPLACED for n in numbers], np.int64)  # by paper
        self.seats = facts.plan(solution).seats
        self.moves = np.zeros((facts.exams, facts.slots), np.int32)  # [exam, slot]: the papers that would have moved
        known = np.flatnonzero(self.slots != UNPLACED)
        np.add.at(self.moves, facts.exam_of[known], self.slots[known, None] != np.arange(facts.slots))
        self.exists = bool(len(known))

    def rooms(self, paper: int, slot: int) -> dict[int, int] | None:
        """The rooms that a paper in this slot should keep to, if any."""
        return self.seats.get(paper) if self.slots[paper] == slot else None
