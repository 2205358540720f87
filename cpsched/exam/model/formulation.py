"""The CP-SAT formulation: a Boolean for each bundle and slot, and one for each pair and distance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from cpsched.core.late import cp_model
from cpsched.exam.facts import UNPLACED, Array, Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.model import cliques
from cpsched.exam.model.bound import cheapest_spread
from cpsched.exam.model.rooms import RoomModel
from cpsched.exam.model.staff import StaffModel, needs_names
from cpsched.solving.cpsat import Sum, Values, WeightedSum


def model_size(facts: Facts, with_cost: bool = True) -> int:
    """About how many terms the model has."""
    per_edge = 1 + with_cost * 3 * int(np.count_nonzero(facts.proximity, 1).max()) // 2
    rooms, staff = 20 * int(facts.parties.usable.sum()), 10 * len(facts.instance.invigilating) * needs_names(facts)
    return facts.slots * (3 * facts.bundles + len(facts.source) * per_edge + rooms + staff)


class Formulation:
    """The model of a timetable. These attributes are for those who add to it:

    model: the CpModel, which minimises `cost`.
    in_slot: a Boolean for each (exam name, slot from 1) that is allowed.
    in_room: a Boolean for each (exam name, slot from 1, room name) that is possible.
    cost: never below the cost of the timetable, and equal to it at an optimum.
    affected: where clashes are allowed, never below the number of students who have one.
    """

    def __init__(
        self,
        instance: Instance,
        facts: Facts | None = None,
        model: cp_model.CpModel | None = None,
        *,
        allowed: Array | None = None,
        optional: Collection[int] = (),
        tied: Mapping[int, Collection[int]] = {},
        with_cost: bool = True,
        break_symmetry: bool = False,
    ) -> None:
        """`allowed` narrows the slots that each bundle may take. `optional` bundles may go without a slot.

        `tied` is as in a RoomModel.
        """
        self.model = model or cp_model.CpModel()
        self._facts = facts = facts or Facts(instance)
        self._x: dict[int, dict[int, cp_model.IntVar]] = {}
        self.placed: dict[int, cp_model.IntVar] = {}  # for the optional bundles

        for bundle, slots in enumerate(facts.allowed if allowed is None else allowed):
            self._choose_slot(bundle, slots, bundle in optional)
        self.affected = self._count_clashes() if facts.instance.allow_clashes else self._forbid_clashes()
        self._fit_seats()
        self._limit_days()
        self._link_exams()
        self.rooms = RoomModel(facts, self.model, self._x if instance.rooms else {}, tied)
        self._staff = StaffModel(facts, self.model, self.rooms, self._x) if facts.crew else None
        if break_symmetry:
            self._break_mirror_symmetry()
        self.cost = Sum([*self._price_slots(), *self._price_distances(), self.rooms.cost] if with_cost else [])
        self.model.minimize(self.cost)
        self.in_slot = {(name, t + 1): x for name, b in facts.bundle_by_name.items() for t, x in self._x[b].items()}
        self.in_room = {(facts.names[e], t + 1, instance.rooms[r].name): x for (e, t, r), x in self.rooms.has.items()}

    def plan(self, solver: Values) -> Plan:
        slots = [next((slot for slot, x in own.items() if solver.value(x)), UNPLACED) for own in self._x.values()]
        return Plan(np.array(slots, np.int64), self.rooms.seats(solver))

    def solution(self, solver: Values) -> Solution:
        return self._facts.solution(self.plan(solver), list(self._staff.duties(solver)) if self._staff else ())

    def hint(self, plan: Plan) -> None:
        self.model.clear_hints()
        for bundle, own in self._x.items():
            for slot, x in own.items():
                self.model.add_hint(x, bool(plan.slots[bundle] == slot))
        self.rooms.hint(plan.slots, plan.seats)

    def priorities(self, home: Home) -> list[Any]:
        """The goals that come before the cost, as a Standing has them."""
        known = [(self._facts.bundle_of[exam], slot) for exam, slot in enumerate(home.slots) if slot != UNPLACED]
        moved = len(known) - Sum([self._x[bundle].get(slot, 0) for bundle, slot in known])
        return [
            self.affected,
            moved,
            self.rooms.displaced(home) if home.names_seats else Sum([]),
            self.rooms.rehoused(home),
        ]

    def avoid_clashes_first(self) -> None:
        """Make one student's clash outweigh every cost."""
        facts, costs = self._facts, self._facts.instance.costs
        in_rooms = len(facts.parties) * (facts.room_penalty.sum() + costs.mixed_lengths * len(facts.capacity))
        most = facts.shared.sum() * facts.proximity.max() + facts.slot_cost.max(1).sum() + in_rooms
        self.model.minimize(self.cost + (int(most) + 1) * self.affected)

    def _choose_slot(self, bundle: int, slots: Array, optional: bool) -> None:
        own = {t: self.model.new_bool_var(f"{bundle} in {t + 1}") for t in np.flatnonzero(slots).tolist()}
        self._x[bundle] = own
        if optional:
            self.placed[bundle] = self.model.new_bool_var("")
        self.model.add_exactly_one([*own.values(), *([~self.placed[bundle]] if optional else [])])

    def _within(self, bundles: Collection[int], slots: Array) -> list[cp_model.IntVar]:
        return [x for bundle in bundles for slot, x in self._x[bundle].items() if slots[slot]]

    def _forbid_clashes(self) -> cp_model.LinearExpr:
        single = [window.slots for window in self._facts.windows if window.most == 1]
        for clique in cliques.cover(self._facts.neighbours, list(self._x)):
            together = defaultdict(list)
            for bundle in clique:
                for slot, x in self._x[bundle].items():
                    together[slot].append(x)
            # Under a limit of one exam in some days, a clique has at most one in those: that is implied.
            for literals in [*together.values(), *(self._within(clique, slots) for slots in single)]:
                if len(literals) > 1:
                    self.model.add_at_most_one(literals)
        return Sum([])

    def _count_clashes(self) -> cp_model.LinearExpr:
        model, affected = self.model, []
        clash: dict[tuple[int, int], cp_model.IntVar] = {}
        for group, students in self._facts.groups.items():
            hit = model.new_bool_var("")
            for one, other in combinations(group, 2):
                if (one, other) not in clash:
                    clash[one, other] = model.new_bool_var("")
                    for slot in sorted(self._x[one].keys() & self._x[other].keys()):
                        model.add_bool_or([~self._x[one][slot], ~self._x[other][slot], clash[one, other]])
                model.add_implication(clash[one, other], hit)
            affected.append(students * hit)
        return Sum(affected)

    def _fit_seats(self) -> None:
        facts = self._facts
        if not facts.seats_bind:
            return
        for slot, seats in enumerate(facts.seats.tolist()):
            bundles = [bundle for bundle, own in self._x.items() if slot in own]
            self.model.add(WeightedSum([self._x[b][slot] for b in bundles], facts.size[bundles].tolist()) <= seats)

    def _limit_days(self) -> None:
        for group in self._facts.busy_groups:
            for window in self._facts.windows:
                if len(literals := self._within(group, window.slots)) > window.most:
                    self.model.add(Sum(literals) <= window.most)

    def _link_exams(self) -> None:
        for kind, bundle, other in self._facts.links:
            for slot, x in self._x[bundle].items():
                self.model.add_at_most_one([x, *self._within([other], ~self._facts.link_tables[kind][slot])])

    def _break_mirror_symmetry(self) -> None:
        """A timetable read backwards costs the same. If it keeps the same rules, one of the two is enough."""
        facts = self._facts
        if self._x and facts.mirrored:
            heaviest = max(self._x, key=lambda bundle: facts.weight[bundle])
            self.model.add_bool_and([~x for slot, x in self._x[heaviest].items() if 2 * slot >= facts.slots])

    def _price_slots(self) -> list[Any]:
        return [
            int(cost) * x for b, own in self._x.items() for t, x in own.items() if (cost := self._facts.slot_cost[b, t])
        ]

    def _price_pair(self, one: int, other: int, near: Mapping[int, list[list[int]]]) -> cp_model.LinearExpr:
        """`apart` is forced to 1 whenever the two bundles lie at a distance of its price."""
        model, theirs, literals = self.model, self._x[other], []
        for slots in near.values():
            apart = model.new_bool_var("")
            literals.append(apart)
            for slot, x in self._x[one].items():
                there = [theirs[at] for at in slots[slot] if at in theirs]
                if len(there) > 2:
                    model.add(x + Sum(there) <= 1 + apart)
                else:
                    for y in there:
                        model.add_bool_or([~x, ~y, apart])
        model.add_at_most_one(literals)
        return WeightedSum(literals, list(near))

    def _fixed_slots(self) -> Array:
        """Of the bundles that have no choice."""
        return np.array(
            [min(own) if len(own) == 1 and b not in self.placed else UNPLACED for b, own in self._x.items()], np.int64
        )

    def _price_distances_from(self, fixed: Array) -> list[Any]:
        """What a bundle pays for its distance from a fixed one depends on its own slot alone."""
        facts, is_fixed = self._facts, fixed != UNPLACED
        edges = is_fixed[facts.target] & (~is_fixed[facts.source] | (facts.source < facts.target))
        students = np.zeros((facts.bundles, facts.slots))  # [bundle, slot]: those it shares with fixed ones there
        np.add.at(students, (facts.source[edges], fixed[facts.target[edges]]), facts.shared[edges])
        price = students @ facts.proximity
        return [int(price[b, t]) * x for b, own in self._x.items() for t, x in own.items() if price[b, t]]

    def _price_distances(self) -> list[Any]:
        facts, fixed = self._facts, self._fixed_slots()
        once = (facts.source < facts.target) & (fixed[facts.source] == UNPLACED) & (fixed[facts.target] == UNPLACED)
        prices = np.unique(facts.proximity[facts.proximity > 0])[::-1].tolist()
        near = {price: [np.flatnonzero(row == price).tolist() for row in facts.proximity] for price in prices}
        pairs = list(zip(facts.source[once].tolist(), facts.target[once].tolist()))
        pair_cost = {pair: self._price_pair(*pair, near) for pair in pairs}
        if not facts.instance.allow_clashes:
            self._bound_spreads(pair_cost, fixed)
        between = [shared * pair_cost[pair] for pair, shared in zip(pairs, facts.shared[once].tolist())]
        return [*between, *self._price_distances_from(fixed)]

    def _bound_spreads(self, pair_cost: Mapping[tuple[int, int], cp_model.LinearExpr], fixed: Array) -> None:
        """Implied, but it is all that the LP knows: nobody's exams spread better than they could alone."""
        facts = self._facts
        cheapest, free = cheapest_spread(facts), set(np.flatnonzero(fixed == UNPLACED).tolist()) - self.placed.keys()
        for group in facts.groups:
            own = [bundle for bundle in dict.fromkeys(group) if bundle in free]
            if least := cheapest[min(len(own), facts.slots)]:
                self.model.add(Sum([pair_cost[pair] for pair in combinations(own, 2)]) >= least)
