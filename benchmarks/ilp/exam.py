"""The exam ILP, and every further rule: seats, days, links, lengths, rooms, the costs of ITC 2007."""

from collections import Counter
from itertools import combinations, permutations, product
from typing import Any

from benchmarks.ilp.exam_day import Day
from benchmarks.ilp.mip import Answer, Program
from cpsched.exam import Instance


class _Ilp:
    def __init__(self, instance: Instance, seconds: float) -> None:
        self.instance, self.m = instance, Program(seconds)
        self.slots = range(1, len(instance.slots) + 1)
        self.day = dict(zip(self.slots, instance.days))
        self.size = Counter(exam for student in instance.students for exam in student.exams)
        self.in_rooms = [exam for exam in instance.exams if not exam.mode]
        self.seated: dict[tuple[str, int, str], Any] = {}  # by exam, slot and room
        self.X = {(exam.name, k): self.m.binary() for exam in instance.exams for k in self.slots}

    def place(self) -> None:
        m, X = self.m, self.X
        for exam in self.instance.exams:
            m.add(m.sum(X[exam.name, k] for k in self.slots) == 1)  # 2
            for k, slot in zip(self.slots, self.instance.slots):
                too_short = slot.length is not None and slot.length < (exam.minutes or 0) and exam.mode != "take-home"
                if too_short or (exam.allowed is not None and k not in exam.allowed):
                    m.add(X[exam.name, k] == 0)
        for k, slot in zip(self.slots, self.instance.slots):
            if slot.seats is not None:
                m.add(m.sum(self.size[e.name] * X[e.name, k] for e in self.in_rooms) <= slot.seats)

    def clashes(self) -> Any:
        """The students affected."""
        m, affected = self.m, []
        for student in self.instance.students:
            affected.append(m.binary() if self.instance.allow_clashes else 0)
            for (i, j), k in product(combinations(student.exams, 2), self.slots):
                m.add(self.X[i, k] + self.X[j, k] <= 1 + affected[-1])  # 1
        return m.sum(affected)

    def limit_days(self) -> None:
        instance, m = self.instance, self.m
        daily = [(instance.max_per_day, 1)] if instance.max_per_day else []
        for (most, days), first, student in product(
            [*daily, *instance.max_in_days], set(instance.days), instance.students
        ):
            m.add(
                m.sum(self.X[i, k] for i in student.exams for k in self.slots if 0 <= self.day[k] - first < days)
                <= most
            )

    def link(self) -> None:
        for exam, k, other_slot in product(self.instance.exams, self.slots, self.slots):
            one_day = self.day[k] == self.day[other_slot]
            barred = (
                (exam.same_slot, k != other_slot),
                (exam.same_day, not one_day),
                (exam.not_with, k == other_slot),
                (exam.not_same_day, one_day),
                (exam.after, k <= other_slot),
            )
            for other in (name for names, broken in barred if broken for name in names if name != exam.name):
                self.m.add(self.X[exam.name, k] + self.X[other, other_slot] <= 1)

    def _price(self, k: int, d: int) -> int:
        costs, days = self.instance.costs, self.day[k + d] - self.day[k]
        in_a_day = (costs.two_in_a_row if d == 1 else costs.two_in_a_day) if days == 0 else 0
        return sum(costs.by_slots[d - 1 : d]) + sum(costs.by_days[days : days + 1]) + in_a_day

    def spread(self) -> Any:
        """With the published costs, each price is a distance, and this is the published model."""
        m, terms = self.m, []
        n = Counter(pair for student in self.instance.students for pair in permutations(student.exams, 2))
        for i, j in n:
            Y: dict[int, Any] = {}
            for k, later in combinations(self.slots, 2):
                if price := self._price(k, later - k):
                    Y[price] = Y[price] if price in Y else m.binary()
                    m.add(self.X[i, k] + self.X[j, later] <= Y[price] + 1)  # 3
            terms += [price * n[i, j] * y for price, y in Y.items()]  # 4
        return m.sum(terms)

    def slot_costs(self) -> Any:
        instance, costs = self.instance, self.instance.costs
        large = sorted((exam.name for exam in instance.exams), key=lambda name: -self.size[name])[: costs.large_exams]
        late = [self.X[i, k] for i in large for k in self.slots if k > len(self.slots) - costs.late_slots]
        return costs.late_penalty * self.m.sum(late) + self.m.sum(
            instance.slots[k - 1].penalty * x for (_, k), x in self.X.items()
        )

    def rooms(self) -> Any:
        """Their cost."""
        m, instance, terms = self.m, self.instance, []
        for k in self.slots if instance.rooms else ():
            Z = {(e, r): m.binary() for e in self.in_rooms for r in instance.rooms}
            seated = {key: m.nonnegative() for key in Z}
            self.seated |= {(e.name, k, r.name): own for (e, r), own in seated.items()}
            for (e, r), z in Z.items():
                suits = k not in r.unavailable and e.needs <= r.features and (e.rooms is None or r.name in e.rooms)
                m.add(z <= (self.X[e.name, k] if suits else 0))
                m.add(seated[e, r] <= self.size[e.name] * z)
                terms.append(r.penalty * z)
            for e in self.in_rooms:
                m.add(m.sum(seated[e, r] for r in instance.rooms) == self.size[e.name] * self.X[e.name, k])
                m.add(m.sum(Z[e, r] for r in instance.rooms) >= self.X[e.name, k])
                if not instance.allow_splits and e.name not in instance.seated_apart:
                    m.add(m.sum(Z[e, r] for r in instance.rooms) <= 1)
            for r in instance.rooms:
                m.add(m.sum(seated[e, r] for e in self.in_rooms) <= r.seats)
                for e, other in combinations(self.in_rooms, 2):
                    if e.own_room or other.own_room:
                        m.add(Z[e, r] + Z[other, r] <= 1)
                present, mixed = {e.minutes: m.binary() for e in self.in_rooms}, m.nonnegative()
                for e in self.in_rooms:
                    m.add(present[e.minutes] >= Z[e, r])
                m.add(mixed >= m.sum(present.values()) - 1)
                terms.append(instance.costs.mixed_lengths * mixed)
        return m.sum(terms)


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    """The values are (cost,), or (students affected, cost) where clashes are allowed. The day's comforts follow."""
    ilp = _Ilp(instance, seconds)
    ilp.place()
    ilp.limit_days()
    ilp.link()
    affected, cost = ilp.clashes(), ilp.spread() + ilp.slot_costs() + ilp.rooms()
    day = Day(instance, ilp.m, ilp.X, ilp.seated)
    day.times()
    day.seats()
    day.staff()
    goals = [*[affected] * instance.allow_clashes, cost, *day.comforts()]
    answer = ilp.m.maximise(*(-goal for goal in goals))
    return answer._replace(values=tuple(0 - value for value in answer.values))
