"""The rules between two bundles, by numbers: the user's own, and those that examiners and extra time imply."""

from collections.abc import Iterator, Mapping
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from cpsched.exam.check import link_holds
from cpsched.exam.day.stays import overstay, runs_into
from cpsched.exam.housing import Array
from cpsched.exam.instance import Instance
from cpsched.exam.people import Arrangements

Overlaps = tuple[tuple[int, int], ...]  # pairs of a slot, and one that an overstay in it runs into; from 0


class Link(NamedTuple):
    kind: str
    bundle: int
    other: int


class Links:
    def __init__(self, instance: Instance, bundle_by_name: Mapping[str, int]) -> None:
        self._instance, self._bundle = instance, bundle_by_name
        self._kinds: dict[Overlaps, str] = {}
        self._kind_by_length: dict[tuple[object, ...], str] = {}
        given = (Link(kind, self._bundle[a], self._bundle[b]) for kind, a, b in instance.links if kind != "same_slot")
        self.all = sorted({*given, *self._of_examiners(), *self._of_overstays()})

    def _of_examiners(self) -> Iterator[Link]:
        """One more exam than there are slots is enough to leave no timetable."""
        for exams in self._instance.examined.values():
            bundles = sorted(self._bundle[exam] for exam in exams[: len(self._instance.slots) + 1])
            yield from (Link("not_with", *pair) for pair in combinations(bundles, 2))

    def _overstay_kind(self, exam: str, own: Arrangements) -> str:
        """Empty if the student's end runs into no slot."""
        instance, given = self._instance, self._instance.exam[exam]
        if (key := (given.minutes, given.mode, own.extra_percent, own.extra_minutes)) not in self._kind_by_length:
            stays = {slot: overstay(instance, exam, slot, own) for slot in range(1, len(instance.slots) + 1)}
            pairs = tuple((at - 1, to - 1) for at, stay in stays.items() for to in runs_into(instance, at, stay))
            self._kind_by_length[key] = self._kinds.setdefault(pairs, f"overstay {len(self._kinds)}") if pairs else ""
        return self._kind_by_length[key]

    def _of_overstays(self) -> Iterator[Link]:
        for name, own in self._instance.arrangements.items():
            for exam, other in permutations(self._instance.student[name].exams if own.has_extra_time else (), 2):
                if (kind := self._overstay_kind(exam, own)) and self._bundle[exam] != self._bundle[other]:
                    yield Link(kind, self._bundle[exam], self._bundle[other])

    def table(self, kind: str) -> Array:
        """[slot, the other's slot]: whether a link of this kind holds."""
        numbers = range(1, len(self._instance.slots) + 1)
        for pairs in (pairs for pairs, own in self._kinds.items() if own == kind):
            holds = np.ones((len(numbers), len(numbers)), bool)
            holds[tuple(zip(*pairs))] = False
            return holds
        return np.array([[link_holds(self._instance, kind, a, b) for b in numbers] for a in numbers])
