"""Exams by numbers instead of names: the common ground of the model and the search. Slots count from 0."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpsched.exam.instance import PROXIMITY, Instance, Solution

Array = NDArray[Any]

UNPLACED = -1


def _shared_students(groups: Counter[tuple[int, ...]], exams: int) -> tuple[Array, Array, Array]:
    """Both directions of each pair of exams that share students, sorted, with the number shared."""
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
    source, target = np.concatenate([low, high]), np.concatenate([high, low])
    order = np.argsort(source * exams + target)
    return source[order], target[order], np.concatenate([shared, shared])[order]


class Facts:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.names = [exam.name for exam in instance.exams]
        self.exams, self.slots = len(self.names), len(instance.slots)
        number = {name: e for e, name in enumerate(self.names)}
        # Each set of two or more exams that somebody sits, and how many sit it.
        self.groups = Counter(tuple(sorted(map(number.__getitem__, s.exams))) for s in instance.students if s.exams[1:])
        self.source, self.target, self.shared = _shared_students(self.groups, self.exams)
        self.first_edge = np.searchsorted(self.source, np.arange(self.exams + 1))
        self.weight = np.bincount(self.source, self.shared, self.exams)
        self.size = np.array([instance.sizes[name] for name in self.names], np.int64)
        everyone = int(self.size.sum())
        self.seats = np.array(
            [everyone if s.seats is None else min(s.seats, everyone) for s in instance.slots], np.int64
        )
        self.seats_bind = bool((self.seats < everyone).any())
        days: dict[str, int] = {}
        self.day = np.array([days.setdefault(slot.day, len(days)) for slot in instance.slots], np.int64)
        limit = instance.max_per_day
        self.per_day = limit if limit and limit < np.bincount(self.day).max() else 0  # 0 where it cannot bind
        self.allowed = self.size[:, None] <= self.seats
        for e, exam in enumerate(instance.exams):
            if exam.allowed is not None:
                self.allowed[e] &= np.isin(np.arange(1, self.slots + 1), list(exam.allowed))
        distance = abs(np.arange(self.slots)[:, None] - np.arange(self.slots))
        self.proximity = np.array([PROXIMITY.get(d, 0) for d in range(self.slots)])[distance]

    def edges(self, exam: int) -> slice:
        return slice(self.first_edge[exam], self.first_edge[exam + 1])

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
    def busy_groups(self) -> list[tuple[int, ...]]:
        """The groups that could break the daily limit."""
        return [group for group in self.groups if len(group) > self.per_day] if self.per_day else []

    @cached_property
    def component(self) -> Array:
        """For each exam, the lowest exam that it is linked to through shared students."""
        label = np.arange(self.exams)
        while (label[self.source] != label[self.target]).any():
            np.minimum.at(label, label[self.source], label[self.target])
            while (label != label[label]).any():
                label = label[label]
        return label

    def component_costs(self, slots: Array) -> Array:
        costs = self.shared * self.proximity[slots[self.source], slots[self.target]]
        return np.bincount(self.component[self.source], costs, self.exams).astype(np.int64) // 2

    def slots_of(self, solution: Solution) -> Array:
        """Where a timetable, perhaps one for an older input, has each exam."""
        numbers: Iterable[int] = (solution.slots.get(name, 0) for name in self.names)
        return np.array([number - 1 if 1 <= number <= self.slots else UNPLACED for number in numbers], np.int64)

    def solution(self, slots: Array) -> Solution:
        return Solution(zip(self.names, (slots + 1).tolist()))
