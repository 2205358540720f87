"""The exam day in the ILP, student by student: arrangements, examiners and invigilators."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, product
from typing import Any

from benchmarks.ilp.mip import Program
from cpsched.exam import Exam, Instance, Student


class Day:
    """X is by exam name and slot. `seated`, its students, is by room too."""

    def __init__(self, instance: Instance, m: Program, X: Any, seated: Any) -> None:
        self.instance, self.m, self.X, self.seated = instance, m, X, seated
        self.slots = range(1, len(instance.slots) + 1)
        self.rooms = [room.name for room in instance.rooms]
        self.arranged = [(s, instance.exam[name]) for s in instance.students if s.arrangements for name in s.exams]
        self.W = {
            (s, e, k, r): m.binary()
            for (s, e), k, r in product(self.arranged, self.slots, self.rooms)
            if not e.mode and s.arrangements and s.arrangements.concern_rooms
        }
        self.inside: dict[tuple[int, str], list[tuple[Student, Exam, Any]]] = defaultdict(list)
        for (s, e, k, r), w in self.W.items():
            self.inside[k, r].append((s, e, w))
        self.everyone = sum(len(s.exams) for s in instance.students)

    def _stay(self, s: Any, e: Exam, k: int) -> int:
        """In minutes, if extra time takes the student past the slot's end; else 0."""
        length, own = self.instance.slots[k - 1].length or 0, s.arrangements
        minutes = math.ceil((e.minutes or length) * (1 + Fraction(str(own.extra_percent)) / 100)) + own.extra_minutes
        return minutes if minutes > length and own.has_extra_time and e.mode != "take-home" else 0

    def _during(self, k: int, stay: int) -> list[int]:
        """The later slots that have begun by then."""
        starts: Any = {n: slot.start for n, slot in zip(self.slots, self.instance.slots)}
        return [n for n in self.slots if stay and 0 < (starts[n] - starts[k]).total_seconds() < 60 * stay]

    def _is_away(self, who: Any, k: int, stay: int) -> bool:
        return bool({k, *self._during(k, stay)} & who.unavailable) or stay > dict(who.free_for).get(k, stay)

    def _load(self, k: int, r: str) -> Any:
        return self.m.sum(self.seated[e.name, k, r] for e in self.instance.exams if not e.mode)

    def _others(self, e: Exam, k: int, r: str) -> Any:
        """Its students without arrangements."""
        return self.seated[e.name, k, r] - self.m.sum(w for _, own, w in self.inside[k, r] if own is e)

    def _whether(self, students: Any) -> Any:
        self.m.add(students <= self.everyone * (some := self.m.binary()))
        return some

    def times(self) -> None:
        m, X = self.m, self.X
        for (s, e), k in product(self.arranged, self.slots):
            if self._is_away(s.arrangements, k, self._stay(s, e, k)):
                m.add(X[e.name, k] == 0)
            for other, later in product(set(s.exams) - {e.name}, self._during(k, self._stay(s, e, k))):
                m.add(X[e.name, k] + X[other, later] <= 1)
        for (e, rival), k in product(combinations(self.instance.exams, 2), self.slots):
            if set(e.examiners) & set(rival.examiners):
                m.add(X[e.name, k] + X[rival.name, k] <= 1)
        for e, member in product(self.instance.exams, self.instance.staff):
            for k in member.unavailable if member.name in e.examiners else ():
                m.add(X[e.name, k] == 0)

    def seats(self) -> None:
        m = self.m
        for s, e, k in dict.fromkeys(key[:3] for key in self.W):
            m.add(m.sum(self.W[s, e, k, r] for r in self.rooms) == self.X[e.name, k])
        for (s, e, k, r), w in self.W.items():
            own: Any = s.arrangements
            room, stay = self.instance.room[r], self._stay(s, e, k)
            if not own.needs <= room.features or self._is_away(room, k, stay):
                m.add(w == 0)
            if own.own_room:
                m.add(self._load(k, r) <= 1 + self.everyone * (1 - w))
            for later in self._during(k, stay):
                m.add(self._load(later, r) <= self.everyone * (1 - w))
        for e, k in product((e for e in self.instance.exams if self.instance.seated_apart.get(e.name)), self.slots):
            for r in self.rooms:
                m.add(self._others(e, k, r) >= 0)
            if not self.instance.allow_splits:
                m.add(m.sum(self._whether(self._others(e, k, r)) for r in self.rooms) <= 1)

    def staff(self) -> None:
        m, instance = self.m, self.instance
        if not instance.invigilators:
            return
        D = {(p, k, r): m.binary() for p, k, r in product(instance.staff, self.slots, self.rooms)}
        for k, r in product(self.slots, self.rooms):
            m.add(self._load(k, r) <= instance.invigilators * m.sum(D[p, k, r] for p in instance.staff))
        for p in instance.staff:
            duties = {k: m.sum(D[p, k, r] for r in self.rooms) for k in self.slots}
            examines = {
                k: m.sum(self.X[e.name, k] for e in instance.exams if p.name in e.examiners) for k in self.slots
            }
            m.add(m.sum(duties.values()) <= (len(self.slots) if p.max_duties is None else p.max_duties))
            for k in self.slots:
                m.add(duties[k] + examines[k] <= 1 - (k in p.unavailable))
            for (s, e, k, r), w in self.W.items():
                if self._is_away(p, k, stay := self._stay(s, e, k)):
                    m.add(D[p, k, r] + w <= 1)
                for later in self._during(k, stay):
                    m.add(D[p, k, r] + w + duties[later] + examines[later] <= 2)

    def comforts(self) -> list[Any]:
        """The goals after the cost: students with extra time among others, and then further buildings."""
        m, instance, disturbed, buildings = self.m, self.instance, [], []
        for (k, r), inside in self.inside.items() if instance.gathers else ():
            entitled = m.sum(w for s, _, w in inside if s.arrangements and s.arrangements.has_extra_time)
            disturbed.append(m.nonnegative())
            m.add(disturbed[-1] >= entitled - self.everyone * (1 - self._whether(self._load(k, r) - entitled)))
        for e in (e for e in instance.exams if instance.has_buildings and not e.mode):
            used = defaultdict(list)
            for k, room in product(self.slots, instance.rooms):
                used[room.building].append(self._others(e, k, room.name))
            buildings.append(m.nonnegative())
            m.add(buildings[-1] >= m.sum(self._whether(m.sum(own)) for own in used.values()) - 1)
        return [
            m.sum(terms)
            for terms, counts in ((disturbed, instance.gathers), (buildings, instance.has_buildings))
            if counts
        ]
