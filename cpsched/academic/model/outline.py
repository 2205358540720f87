"""The outline of a plan in CP-SAT: each talk's period, and how many rooms of each group a track has in each period.

On its own it is a relaxation, whose optimum is a bound. It knows nothing of slots, or of which of its track's rooms
a talk has. The formulation adds those, with a group for each room.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from cpsched.academic.facts import Facts
from cpsched.academic.records import Seat
from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values, WeightedSum


def alike_rooms(facts: Facts) -> list[list[int]]:
    """Groups of those that cost every track the same."""
    groups = defaultdict(list)
    for room in range(facts.is_open.shape[1]):
        groups[facts.track_room[:, room].tobytes(), facts.cell_price[:, room].tobytes()].append(room)
    return list(groups.values())


class Outline:
    def __init__(
        self, facts: Facts, groups: Sequence[Sequence[int]], model: cp_model.CpModel, ceiling: float = math.inf
    ) -> None:
        """Choices that would cost more than the `ceiling` on their own are left out."""
        self.facts, self.model, self._groups, self._ceiling = facts, model, groups, ceiling
        self._terms: list[Any] = []
        self._prices: list[int] = []
        self.in_period = [self._periods_of(a) for a in range(len(facts.length))]  # by talk and period
        self.cells: list[dict[int, dict[int, Any]]] = []  # how many, by track, period and group
        self.runs: list[dict[int, Any]] = []  # whether it has any, by track and period
        for t in range(len(facts.members)):
            self._add_track(t)
        self._share_rooms()
        self._price_neighbours()
        self._price_links()
        self.in_order = {a: model.new_bool_var("") for a, place in enumerate(facts.order) if place}
        for a, holds in self.in_order.items():
            self.pay(facts.weights.order, 1 - holds)
            self._bound_place(a, holds)

    def pay(self, price: Any, amount: Any) -> None:
        if price:
            self._terms.append(amount)
            self._prices.append(int(price))

    @property
    def cost(self) -> cp_model.LinearExpr:
        return WeightedSum(self._terms, self._prices)

    def _periods_of(self, a: int) -> dict[int, Any]:
        facts, prices = self.facts, self.facts.talk_period[a]
        allowed = np.flatnonzero(facts.may_use[a] & (prices <= self._ceiling)).tolist()
        choice = {p: self.model.new_bool_var("") for p in allowed if a not in facts.pins or facts.pins[a].period == p}
        self.model.add_exactly_one(choice.values())
        for p, chosen in choice.items():
            self.pay(prices[p], chosen)
        self.pay(facts.talk_room[a].min() if facts.talk_room.size else 0, 1)
        return choice

    def _cells_of(self, t: int, p: int, most: int) -> dict[int, Any]:
        facts, cells = self.facts, {}
        for g, group in enumerate(self._groups):
            price = facts.track_period[t, p] + (facts.track_room[t, group] + facts.cell_price[p, group]).min()
            if price <= self._ceiling and (limit := min(most, int(facts.is_open[p, group].sum()))):
                cells[g] = self.model.new_bool_var("") if limit == 1 else self.model.new_int_var(0, limit, "")
                self.pay(price, cells[g])
        return cells

    def _require_room(self, here: dict[int, Any], slots: int, cells: Any) -> None:
        """A cell of 5 slots holds two talks of 2, and so on for each length."""
        length = self.facts.length
        for unit in {1, *(length[a] for a in here)}:
            self.model.add(WeightedSum(list(here.values()), [length[a] // unit for a in here]) <= slots // unit * cells)

    def _add_track(self, t: int) -> None:
        facts, model, weights = self.facts, self.model, self.facts.weights
        most = 1 + self._ceiling / weights.parallel_tracks if weights.parallel_tracks else math.inf
        self.cells.append({})
        self.runs.append({})
        for p, slots in enumerate(facts.slots):
            if here := {a: self.in_period[a][p] for a in facts.members[t] if p in self.in_period[a]}:
                self.cells[t][p] = self._cells_of(t, p, int(min(len(here), most)))
                cells, runs = Sum(list(self.cells[t][p].values())), model.new_bool_var("")
                self.runs[t][p] = runs
                self._require_room(here, slots, cells)
                for chosen in here.values():
                    model.add_implication(chosen, runs)
                beside = model.new_int_var(0, int(min(len(here), most, facts.is_open[p].sum())) - 1, "")
                model.add(cells == runs + beside)
                model.add(beside == 0).only_enforce_if(~runs)
                model.add(cells <= Sum(list(here.values())))
                self.pay(weights.parallel_tracks, beside)
        self._require_enough_cells(t)
        self._price_rooms(t)
        self._price_pause(t)

    def _require_enough_cells(self, t: int) -> None:
        """These follow from the rest, but round up where a linear relaxation would not."""
        facts, own = self.facts, self.cells[t]
        cells = {p: Sum(list(groups.values())) for p, groups in own.items()}
        for unit in {1, *(facts.length[a] for a in facts.members[t])}:
            needed = sum(facts.length[a] // unit for a in facts.members[t])
            holds = {p: facts.slots[p] // unit for p in own}
            for size in set(holds.values()) - {0}:
                shares = [-(-min(holds[p], needed) // size) for p in own]
                self.model.add(WeightedSum(list(cells.values()), shares) >= -(-needed // size))

    def _price_rooms(self, t: int) -> None:
        if not self.facts.weights.rooms_per_track:
            return
        rooms = []
        for g, group in enumerate(self._groups):
            if counts := [groups[g] for groups in self.cells[t].values() if g in groups]:
                rooms.append(self.model.new_int_var(0, len(group), ""))
                for cells in counts:
                    self.model.add(rooms[-1] >= cells)
        further = self.model.new_int_var(0, sum(map(len, self._groups)), "")
        self.model.add(Sum(rooms) == 1 + further)
        self.pay(self.facts.weights.rooms_per_track, further)

    def _so_far(self, runs: Iterable[Any]) -> list[Any]:
        """For each period in turn, whether the track has run before it."""
        flags: list[Any] = [0]
        for own in runs:
            flags.append(self.model.new_bool_var(""))
            self.model.add(flags[-1] >= own)
            self.model.add(flags[-1] >= flags[-2])
        return flags[:-1]

    def _price_pause(self, t: int) -> None:
        if not self.facts.weights.split_tracks or len(self.facts.members[t]) < 2:
            return
        runs = [self.runs[t].get(p, 0) for p in range(len(self.facts.slots))]
        is_split = self.model.new_bool_var("")
        for earlier, now, later in zip(self._so_far(runs), runs, reversed(self._so_far(reversed(runs)))):
            self.model.add(is_split >= earlier + later - now - 1)
        self.pay(self.facts.weights.split_tracks, is_split)

    def _share_rooms(self) -> None:
        for p, is_open in enumerate(self.facts.is_open):
            for g, group in enumerate(self._groups):
                takers = [own[p][g] for own in self.cells if g in own.get(p, ())]
                self.model.add(Sum(takers) <= int(is_open[group].sum()))

    def _price_side_by_side(self, t: int, u: int, p: int, price: int) -> None:
        """At least."""
        both = self.model.new_bool_var("")
        self.model.add_bool_or([~self.runs[t][p], ~self.runs[u][p], both])
        self.pay(price, both)

    def _price_neighbours(self) -> None:
        for t, u in np.argwhere(np.triu(self.facts.side_by_side)).tolist():
            for p in sorted(self.runs[t].keys() & self.runs[u].keys()):
                self._price_side_by_side(t, u, p, int(self.facts.side_by_side[t, u]))

    def share_period(self, a: int, b: int) -> Any:
        """It holds if they do, and may hold otherwise."""
        together = self.model.new_bool_var("")
        for p in sorted(self.in_period[a].keys() & self.in_period[b].keys()):
            self.model.add_bool_or([~self.in_period[a][p], ~self.in_period[b][p], together])
        return together

    def _price_links(self) -> None:
        """Talks of different tracks are in different rooms."""
        facts = self.facts
        for link in facts.links:
            if facts.track_of[link.one] != facts.track_of[link.other] and link.in_period:
                self.pay(link.in_period, self.share_period(link.one, link.other))

    def _bound_place(self, a: int, holds: Any) -> None:
        """A talk's place in the list lies after those of earlier periods, and before those of later ones."""
        others, place = self.facts.members[self.facts.track_of[a]], self.facts.order[a]
        for p, chosen in self.in_period[a].items():
            earlier = [own for b in others for q, own in self.in_period[b].items() if q < p]
            later = [own for b in others for q, own in self.in_period[b].items() if q > p]
            self.model.add(Sum(earlier) <= place - 1).only_enforce_if([chosen, holds])
            self.model.add(Sum(later) <= len(others) - place).only_enforce_if([chosen, holds])

    def hint(self, seats: Mapping[int, Seat]) -> None:
        for a, seat in seats.items():
            for p, chosen in self.in_period[a].items():
                self.model.add_hint(chosen, p == seat.period)

    def _rooms_by_track(self, values: Values) -> dict[tuple[int, int], list[int]]:
        """By track and period. A track keeps a room that it has had, where that is free."""
        rooms, had = defaultdict[tuple[int, int], list[int]](list), defaultdict[int, list[int]](list)
        for p, is_open in enumerate(self.facts.is_open):
            for g, group in enumerate(self._groups):
                free = [room for room in group if is_open[room]]
                takers = [
                    t for t, own in enumerate(self.cells) if g in own.get(p, ()) for _ in range(values.value(own[p][g]))
                ]
                for t in sorted(takers, key=lambda t: (not rooms.get((t, p - 1)), not had[t])):
                    room = next((room for room in reversed(had[t]) if room in free), free[0])
                    free.remove(room)
                    rooms[t, p].append(room)
                    had[t].append(room)
        return rooms

    def seats(self, values: Values) -> dict[int, Seat]:
        """A plan with this outline, as far as packing the talks in their order gets. Some may get no seat."""
        facts, rooms, seats = self.facts, self._rooms_by_track(values), {}
        filled = Counter[tuple[int, int]]()
        for t, talks in enumerate(facts.members):
            for a in talks:
                p = next(p for p, chosen in self.in_period[a].items() if values.value(chosen))
                fitting = (r for r in sorted(rooms[t, p]) if filled[p, r] + facts.length[a] <= facts.slots[p])
                if (room := next(fitting, None)) is not None:
                    seats[a] = Seat(p, room, filled[p, room])
                    filled[p, room] += facts.length[a]
        return seats
