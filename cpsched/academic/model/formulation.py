"""All of the problem in CP-SAT: the outline with a group for each room, and each talk's room and slots."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import combinations
from typing import Any

from cpsched.academic.facts import Facts
from cpsched.academic.model.outline import Outline
from cpsched.academic.records import Seat, Solution
from cpsched.academic.revising.homes import ANY_ROOM, weight_of_a_move
from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values, WeightedSum


def size_of(facts: Facts) -> int:
    """Roughly, in terms."""
    periods, rooms = facts.is_open.shape
    cells = (len(facts.length) - len(facts.pins)) * periods * rooms
    ordered = sum(sum(bool(facts.order[a]) for a in own) * len(own) for own in facts.members)
    return (
        4 * cells + ordered * (20 + periods**2) + 4 * periods * (len(facts.links) + int((facts.side_by_side > 0).sum()))
    )


def _number(choice: Mapping[int, Any], step: int = 1) -> Any:
    return WeightedSum(list(choice.values()), [step * number for number in choice])


class Formulation(Outline):
    """`in_period[a][p]` and `in_room[a][r]` are Booleans, and `start[a]` counts slots from 0, for the talk number a.

    It may hold a cell for a track that leaves it empty, so only an optimal objective is sure to be the checker's.
    """

    def __init__(self, facts: Facts, model: cp_model.CpModel | None = None, ceiling: float = math.inf) -> None:
        rooms = range(facts.is_open.shape[1])
        super().__init__(facts, [[room] for room in rooms], cp_model.CpModel() if model is None else model, ceiling)
        self._longest = max(facts.slots, default=0)
        talks = range(len(facts.length))
        self.in_room = [self._rooms_of(a) for a in talks]
        self.start = [self._start_of(a) for a in talks]
        # On one axis that runs through the periods, and on one that runs through every room of each.
        self._time = [self._on_axis(_number(self.in_period[a], self._longest) + self.start[a]) for a in talks]
        cell = [_number(self.in_period[a], len(rooms)) + _number(self.in_room[a]) for a in talks]
        self._place = [self._on_axis(self._longest * cell[a] + self.start[a]) for a in talks]
        for own in facts.members:
            self.model.add_no_overlap(self._interval(self._place, a) for a in own)
            self._price_order(own)
        self._price_slots_of_links()
        self.model.minimize(self.cost)

    def _on_axis(self, expression: Any) -> Any:
        variable = self.model.new_int_var(0, self._longest * self.facts.is_open.size, "")
        self.model.add(variable == expression)
        return variable

    def _interval(self, axis: list[Any], a: int) -> Any:
        return self.model.new_fixed_size_interval_var(axis[a], self.facts.length[a], "")

    def _rooms_of(self, a: int) -> dict[int, Any]:
        facts, cells = self.facts, self.cells[self.facts.track_of[a]]
        rooms = {
            room for p in self.in_period[a] for room in cells[p] if a not in facts.pins or facts.pins[a].room == room
        }
        choice = {room: self.model.new_bool_var("") for room in sorted(rooms)}
        self.model.add_exactly_one(choice.values())
        for room, in_room in choice.items():
            self.pay(facts.talk_room[a, room] - facts.talk_room[a].min(), in_room)  # the outline pays the least
            for p, in_period in self.in_period[a].items():
                self.model.add_bool_or([~in_period, ~in_room, cells[p].get(room, False)])
        return choice

    def _start_of(self, a: int) -> Any:
        facts, periods = self.facts, self.in_period[a]
        start = self.model.new_int_var(0, self._longest, "")
        self.model.add(
            start + facts.length[a] <= WeightedSum(list(periods.values()), [facts.slots[p] for p in periods])
        )
        if a in facts.pins:
            self.model.add(start == facts.pins[a].start)
        return start

    def _price_side_by_side(self, t: int, u: int, p: int, price: int) -> None:
        """Beyond the outline's one pair."""
        super()._price_side_by_side(t, u, p, price)
        one, other = (Sum(list(self.cells[track][p].values())) for track in (t, u))
        pairs, further = (self.model.new_int_var(0, len(self._groups) ** 2, "") for _ in range(2))
        self.model.add_multiplication_equality(pairs, [one, other])
        self.model.add(further >= pairs - 1)
        self.pay(price, further)

    def _shared_slots(self, a: int, b: int) -> Any:
        """At least."""
        length, time, reach = self.facts.length, self._time, self._longest * (self.facts.is_open.size + 1)
        overlap, shared = self.model.new_int_var(-reach, reach, ""), self.model.new_int_var(0, self._longest, "")
        ends = [time[a] + length[a] - time[b], time[b] + length[b] - time[a]]
        self.model.add_min_equality(overlap, [*ends, min(length[a], length[b])])
        self.model.add(shared >= overlap)
        return shared

    def _price_slots_of_links(self) -> None:
        facts, model = self.facts, self.model
        for a, b, in_period, in_slot, is_hard in facts.links:
            if is_hard:
                model.add_no_overlap(self._interval(self._time, talk) for talk in (a, b))
            elif in_slot:
                self.pay(in_slot, self._shared_slots(a, b))
            if in_period and facts.track_of[a] == facts.track_of[b]:
                together, apart = self.share_period(a, b), model.new_bool_var("")
                model.add(_number(self.in_room[a]) == _number(self.in_room[b])).only_enforce_if([together, ~apart])
                self.pay(in_period, apart)

    def _price_order(self, talks: list[int]) -> None:
        order, model = self.facts.order, self.model
        earlier: dict[int, list[Any]] = {a: [] for a in talks}
        for a, b in ((a, b) for a, b in combinations(talks, 2) if order[a] or order[b]):
            is_first = model.new_bool_var("")
            model.add(self._place[a] < self._place[b]).only_enforce_if(is_first)
            model.add(self._place[a] > self._place[b]).only_enforce_if(~is_first)
            earlier[b].append(is_first)
            earlier[a].append(1 - is_first)
            if order[a] and order[b]:
                self.pay(self.facts.weights.order, self._shared_slots(a, b))
        for a in (a for a in talks if order[a]):
            model.add(Sum(earlier[a]) == order[a] - 1).only_enforce_if(self.in_order[a])

    def moves_from(self, home: Mapping[int, Seat]) -> Any:
        """At least the moves, as one goal."""
        moves, weight = [], weight_of_a_move(home)
        for a, (period, room, start) in home.items():
            stays, is_roomless = self.model.new_bool_var(""), room == ANY_ROOM
            places = self.in_period[a].get(period, False), is_roomless or self.in_room[a].get(room, False)
            self.model.add_bool_and(places).only_enforce_if(stays)
            self.model.add(self.start[a] == start).only_enforce_if(stays)
            moves.append((1 if is_roomless else weight) * (1 - stays))
        return Sum(moves)

    def hint(self, seats: Mapping[int, Seat]) -> None:
        super().hint(seats)
        for a, seat in seats.items():
            self.model.add_hint(self.start[a], seat.start)
            for room, chosen in self.in_room[a].items():
                self.model.add_hint(chosen, room == seat.room)

    def seats(self, values: Values) -> dict[int, Seat]:
        return {
            a: Seat(values.value(_number(periods)), values.value(_number(rooms)), values.value(start))
            for a, (periods, rooms, start) in enumerate(zip(self.in_period, self.in_room, self.start))
        }

    def solution(self, values: Values) -> Solution:
        return self.facts.solution(self.seats(values))
