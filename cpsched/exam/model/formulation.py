"""The CP-SAT formulation: a Boolean for each exam and slot, and one for each pair and distance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from cpsched.core.late import cp_model
from cpsched.exam.facts import UNPLACED, Array, Facts
from cpsched.exam.instance import PROXIMITY, Instance, Solution
from cpsched.exam.model import cliques
from cpsched.exam.model.bound import cheapest_spread
from cpsched.solving.cpsat import Sum, Values, WeightedSum


def size(facts: Facts, with_cost: bool = True) -> int:
    """About how many terms the model has."""
    return facts.slots * (3 * facts.exams + len(facts.source) * (16 if with_cost else 1))


class Formulation:
    """The model of a timetable. These attributes are for those who add to it:

    model: the CpModel, which minimises `cost`.
    in_slot: a Boolean for each (exam name, slot from 1) that is allowed.
    cost: never below the cost of the timetable, and equal to it at an optimum.
    """

    def __init__(
        self,
        instance: Instance,
        facts: Facts | None = None,
        model: cp_model.CpModel | None = None,
        *,
        scope: Mapping[int, Array] | None = None,
        others: Array | None = None,
        optional: Collection[int] = (),
        with_cost: bool = True,
        break_symmetry: bool = False,
    ) -> None:
        """`scope` limits the model to some exams, each with the slots that it may take. The rest stay where
        `others` has them, or do not exist. `optional` exams may go without a slot."""
        self.model = model or cp_model.CpModel()
        self._facts = facts = facts or Facts(instance)
        scope = dict(enumerate(facts.allowed)) if scope is None else scope
        self._others = np.full(facts.exams, UNPLACED) if others is None else others.copy()
        self._others[list(scope)] = UNPLACED
        self._x: dict[int, dict[int, cp_model.IntVar]] = {}
        self.placed: dict[int, cp_model.IntVar] = {}  # for the optional exams

        costs = [self._choose_slot(exam, slots, exam in optional) for exam, slots in scope.items()]
        self._forbid_clashes()
        if facts.seats_bind:
            self._fit_seats()
        self._limit_days()
        if break_symmetry:
            self._break_mirror_symmetry()
        self.cost = Sum([*costs, *self._price_distances()] if with_cost else [])
        self.model.minimize(self.cost)
        self.in_slot = {(facts.names[e], t + 1): x for e, own in self._x.items() for t, x in own.items()}

    def slots(self, solver: Values) -> Array:
        slots = self._others.copy()
        for exam, own in self._x.items():
            slots[exam] = next((slot for slot, x in own.items() if solver.value(x)), UNPLACED)
        return slots

    def solution(self, solver: Values) -> Solution:
        return self._facts.solution(self.slots(solver))

    def hint(self, slots: Array) -> None:
        for exam, own in self._x.items():
            for slot, x in own.items():
                self.model.add_hint(x, bool(slots[exam] == slot))

    def moved_from(self, home: Array) -> cp_model.LinearExpr:
        known = [exam for exam in self._x if home[exam] != UNPLACED]
        return len(known) - Sum([self._x[exam].get(home[exam], 0) for exam in known])

    def _choose_slot(self, exam: int, slots: Array, optional: bool) -> cp_model.LinearExpr:
        """Returns what the exam costs with those outside the scope."""
        facts, edges = self._facts, self._facts.edges(exam)
        shared = np.bincount(self._others[facts.target[edges]] + 1, facts.shared[edges], facts.slots + 1)[1:]
        free = np.flatnonzero(slots & (shared == 0)).tolist()
        own = self._x[exam] = {slot: self.model.new_bool_var(f"{exam} in {slot + 1}") for slot in free}
        if optional:
            self.placed[exam] = self.model.new_bool_var("")
        self.model.add_exactly_one([*own.values(), *([~self.placed[exam]] if optional else [])])
        return WeightedSum(list(own.values()), (facts.proximity[free] @ shared.astype(np.int64)).tolist())

    def _forbid_clashes(self) -> None:
        for clique in cliques.cover(self._facts.neighbours, list(self._x)):
            together = defaultdict(list)
            for exam in clique:
                for slot, x in self._x[exam].items():
                    together[slot].append(x)
            for literals in together.values():
                if len(literals) > 1:
                    self.model.add_at_most_one(literals)

    def _fit_seats(self) -> None:
        facts = self._facts
        left = facts.seats - np.bincount(self._others + 1, facts.size, facts.slots + 1)[1:].astype(np.int64)
        for slot, seats in enumerate(left.tolist()):
            exams = [exam for exam, own in self._x.items() if slot in own]
            self.model.add(WeightedSum([self._x[e][slot] for e in exams], facts.size[exams].tolist()) <= seats)

    def _limit_days(self) -> None:
        facts, day, others = self._facts, self._facts.day.tolist(), self._others.tolist()
        for group in facts.busy_groups:
            on_day = defaultdict(list)
            for exam in group:
                for slot, x in self._x.get(exam, {}).items():
                    on_day[day[slot]].append(x)
            taken = [day[others[exam]] for exam in group if others[exam] != UNPLACED] if on_day else []
            for today, literals in on_day.items():
                if len(literals) + taken.count(today) > facts.per_day:
                    self.model.add(Sum(literals) <= facts.per_day - taken.count(today))

    def _break_mirror_symmetry(self) -> None:
        """A timetable read backwards costs the same. If it keeps the same rules, one of the two is enough."""
        facts = self._facts
        same_day = facts.day[:, None] == facts.day
        mirrored = (facts.allowed == facts.allowed[:, ::-1]).all() and (facts.seats == facts.seats[::-1]).all()
        if self._x and mirrored and (not facts.per_day or (same_day == same_day[::-1, ::-1]).all()):
            heaviest = max(self._x, key=lambda exam: facts.weight[exam])
            self.model.add_bool_and([~x for slot, x in self._x[heaviest].items() if 2 * slot >= facts.slots])

    def _price_distances(self) -> list[Any]:
        """`apart` is forced to 1 whenever the two exams lie at its distance."""
        facts, model = self._facts, self.model
        inside = (
            np.isin(facts.source, list(self._x)) & np.isin(facts.target, list(self._x)) & (facts.source < facts.target)
        )
        pair_cost, costs = {}, []
        for one, other, shared in zip(*(a[inside].tolist() for a in (facts.source, facts.target, facts.shared))):
            theirs, literals = {slot: ~x for slot, x in self._x[other].items()}, []
            for distance in PROXIMITY:
                literals.append(apart := model.new_bool_var(""))
                for slot, x in self._x[one].items():
                    for near in (slot - distance, slot + distance):
                        if near in theirs:
                            model.add_bool_or([~x, theirs[near], apart])
            model.add_at_most_one(literals)
            pair_cost[one, other] = WeightedSum(literals, list(PROXIMITY.values()))
            costs.append(shared * pair_cost[one, other])
        # Implied, but it is all that the LP knows: nobody's exams spread better than they could alone.
        cheapest = cheapest_spread(facts.slots)
        for group in facts.groups if len(self._x) > 1 else ():
            own = [exam for exam in group if exam in self._x and exam not in self.placed]
            if least := cheapest[min(len(own), facts.slots)]:
                model.add(Sum([pair_cost[a, b] for at, a in enumerate(own) for b in own[at + 1 :]]) >= least)
        return costs
