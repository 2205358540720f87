"""The part of the CP-SAT formulation that prices the shape.

A term is a literal, a sum of literals of which at most one holds, or 0 or 1. Sessions that cannot move give numbers,
so that a model in which only a few can stays small.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from cpsched.conference.facts import Facts, SessionAndRoom
from cpsched.conference.shape.roles import Tie
from cpsched.conference.shape.tables import shape_tables
from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum

Term = Any


def _total(terms: Iterable[Term]) -> Term:
    """A plain number if they all are."""
    own = list(terms)
    variable = [term for term in own if not isinstance(term, int)]
    constant = sum(term for term in own if isinstance(term, int))
    return Sum(variable) + constant if variable else constant


def _is(term: Term, number: int) -> bool:
    return isinstance(term, int) and term == number


class _Cover:
    """For each slot, the terms of the sessions that run in it, and of those that keep it busy."""

    def __init__(self) -> None:
        self.running: dict[int, list[Term]] = defaultdict(list)
        self.busy: dict[int, list[Term]] = defaultdict(list)

    def add(self, term: Term, start: int, span: int, busy: int) -> None:
        for at in range(start, start + busy):
            self.busy[at].append(term)
            if at < start + span:
                self.running[at].append(term)


class ShapeModel:
    """`cost` is never below the priced figures of the shape, and equal to them where it is minimised."""

    def __init__(
        self,
        facts: Facts,
        model: cp_model.CpModel,
        starts_at: Mapping[int, Mapping[int, cp_model.IntVar]],
        in_room: Mapping[SessionAndRoom, cp_model.IntVar],
    ) -> None:
        self._facts, self._model, self._tables = facts, model, shape_tables(facts)
        self._prices, self._timeline = facts.instance.prices, facts.instance.timeline
        self._starts: list[dict[int, Term]] = []
        self._rooms: list[dict[int, Term]] = []
        for a in range(facts.session_count):
            self._starts.append(self._choice(a, starts_at[a]))
            self._rooms.append(self._choice(a, {r: in_room[a, r] for r in np.flatnonzero(facts.rooms[a]).tolist()}))
        self._on_days = cache(lambda a: self._grouped(a, self._timeline.day_of))
        costs = [
            *self._places(),
            *(self._prices[tie.figure] * self._broken(tie, a, b) for tie, a, b in self._tables.pairs),
        ]
        self.cost = _total([*costs, *(self._days() if facts.instance.shape else ())])

    def _choice(self, a: int, literals: Mapping[int, Term]) -> dict[int, Term]:
        return dict.fromkeys(literals, 1) if len(literals) == 1 and self._facts.mandatory[a] else dict(literals)

    def _at_least(self, *floors: Term) -> Term:
        if any(_is(floor, 1) for floor in floors):
            return 1
        if not (variable := [floor for floor in floors if not isinstance(floor, int)]):
            return 0
        value = self._model.new_bool_var("")
        for floor in variable:
            self._model.add(value >= floor)
        return value

    def _at_most(self, terms: Sequence[Term]) -> Term:
        """It can hold only if one of the terms does."""
        if any(_is(term, 1) for term in terms):
            return 1
        if isinstance(total := _total(terms), int):
            return 0
        value = self._model.new_bool_var("")
        self._model.add(value <= total)
        return value

    def _any(self, terms: Sequence[Term]) -> Term:
        value = self._at_most(terms)
        for term in () if isinstance(value, int) else terms:
            self._model.add(value >= term)
        return value

    def _both(self, one: Term, other: Term) -> Term:
        """At least."""
        if isinstance(one, int) or isinstance(other, int):
            return 0 if _is(one, 0) or _is(other, 0) else other if _is(one, 1) else one
        return self._at_least(one + other - 1)

    def _places(self) -> Iterable[Term]:
        tables = self._tables
        for a, (starts, rooms) in enumerate(zip(self._starts, self._rooms)):
            yield from (int(tables.at_start[tables.time_row[a], start]) * x for start, x in starts.items())
            yield from (int(tables.in_room[tables.room_row[a], room]) * x for room, x in rooms.items())

    def _span(self, a: int, start: int) -> int:
        return int(self._facts.span[self._facts.kind[a], start])

    def _busy(self, a: int, start: int) -> int:
        return int(self._tables.busy[self._facts.kind[a], start])

    def _grouped(self, a: int, group_of: Sequence[int]) -> dict[int, Term]:
        """Whether the session starts in each group of slots."""
        groups = defaultdict(list)
        for start, x in self._starts[a].items():
            groups[group_of[start]].append(x)
        return {group: _total(own) for group, own in groups.items()}

    def _differ(self, one: Mapping[int, Term], other: Mapping[int, Term]) -> list[Term]:
        """Floors, of which one is 1 if the two make different choices."""
        return [x + _total(y for key, y in other.items() if key != own) - 1 for own, x in one.items()]

    def _broken(self, tie: Tie, a: int, b: int) -> Term:
        if tie == Tie.OTHER_DAYS:
            return self._at_least(*(x + self._on_days(b).get(day, 0) - 1 for day, x in self._on_days(a).items()))
        if tie == Tie.TOGETHER:
            blocks = (self._grouped(own, self._facts.instance.block_of) for own in (a, b))
            return self._at_least(*self._differ(*blocks), *self._differ(self._rooms[a], self._rooms[b]))
        day_of, floors = self._timeline.day_of, []
        for start, x in self._starts[a].items():
            early = ((at, y) for at, y in self._starts[b].items() if at < start + self._span(a, start))
            if tie == Tie.IN_ORDER:
                clashing = [y for at, y in early if day_of[at] == day_of[start]]
            else:
                clashing = [y for at, y in early if start < at + self._span(b, at)]
            if clashing:
                floors.append(x + _total(clashing) - 1)
        return self._at_least(*floors)

    def _cells(self) -> Iterable[tuple[int, int, int, Term]]:
        """A term for each session, start and room, except where one that cannot move is in the way."""
        facts, taken = self._facts, np.zeros(self._facts.room_open.shape, bool)
        fixed = {a for a, own in enumerate(self._starts) if len(own) == len(self._rooms[a]) == facts.mandatory[a] == 1}
        housed = [a for a in range(facts.session_count) if facts.takes_room[a]]
        for a in (a for a in housed if a in fixed):
            (start,), (room,) = self._starts[a], self._rooms[a]
            taken[room, start : start + self._span(a, start)] = True
            yield a, start, room, 1
        for a in (a for a in housed if a not in fixed):
            by_start, by_room = defaultdict(list), defaultdict(list)
            for start in self._starts[a]:
                slots = slice(start, start + self._span(a, start))
                is_free = np.asarray((facts.room_open[:, slots] & ~taken[:, slots]).all(1))
                for room in (room for room in self._rooms[a] if is_free[room]):
                    x = self._model.new_bool_var("")
                    by_start[start].append(x)
                    by_room[room].append(x)
                    yield a, start, room, x
            for parts, choices in ((by_start, self._starts[a]), (by_room, self._rooms[a])):
                for key, x in choices.items():
                    self._model.add(Sum(parts[key]) == x)

    def _days(self) -> Iterable[Term]:
        tables, whole, for_all = self._tables, _Cover(), _Cover()
        rooms: dict[int, _Cover] = defaultdict(_Cover)
        for a, starts in enumerate(self._starts):
            for start, x in starts.items():
                for cover in (whole, for_all) if tables.is_for_all[a] else (whole,):
                    cover.add(x, start, self._span(a, start), self._busy(a, start))
        for a, start, room, x in self._cells():
            rooms[room].add(x, start, self._span(a, start), self._busy(a, start))
        for day in range(len(tables.shares)):
            slots = [at for at, own in enumerate(self._timeline.day_of) if own == day]
            yield from self._day(day, slots, whole)
            excused = {at: self._at_most(for_all.busy[at]) for at in slots}
            for cover in rooms.values():
                yield self._prices["room_holes"] * self._room_holes(slots, cover, excused)

    def _so_far(self, slots: Sequence[int], terms: Mapping[int, Term]) -> dict[int, Term]:
        """For each slot, at least whether its term holds, or that of one listed before it."""
        seen, so_far = {}, 0
        for at in slots:
            so_far = seen[at] = so_far if _is(terms[at], 0) else self._at_least(so_far, terms[at])
        return seen

    def _minutes(self, terms: Mapping[int, Term]) -> Term:
        return _total(self._tables.worth[at] * term for at, term in terms.items())

    def _idle(self, within: Term, busy: Sequence[Term]) -> Term:
        if _is(within, 0) or any(_is(term, 1) for term in busy):
            return 0
        return self._at_least(within - _total(busy))

    def _room_holes(self, slots: Sequence[int], cover: _Cover, excused: Mapping[int, Term]) -> Term:
        running = {at: _total(cover.running[at]) for at in slots}
        for term in (term for term in running.values() if not isinstance(term, int)):
            self._model.add(term <= 1)  # implied, but it lets the solver count
        has_begun, more_to_come = self._so_far(slots, running), self._so_far(slots[::-1], running)
        within = {at: self._both(has_begun[at], more_to_come[at]) for at in slots}
        return self._minutes({at: self._idle(within[at], [*cover.busy[at], excused[at]]) for at in slots})

    def _day(self, day: int, slots: Sequence[int], cover: _Cover) -> Iterable[Term]:
        prices, running = self._prices, {at: self._any(cover.running[at]) for at in slots}
        more_to_come, late, holes, has_begun = self._so_far(slots[::-1], running), {}, {}, 0
        for at in slots:
            has_begun = self._any([has_begun, running[at]])
            late[at] = self._idle(1 if day == 0 else more_to_come[at], [has_begun])
            holes[at] = self._idle(self._both(has_begun, more_to_come[at]), cover.busy[at])
            if not isinstance(idle := late[at] + holes[at], int):  # implied, but it gives a better bound
                self._model.add(idle >= more_to_come[at] - _total(cover.busy[at]))
        yield prices["late_starts"] * self._minutes(late)
        yield prices["day_holes"] * self._minutes(holes)
        yield prices["early_ends"] * self._early_end(slots, cover, running)
        yield prices["uneven_days"] * self._unevenness(day)

    def _early_end(self, slots: Sequence[int], cover: _Cover, running: Mapping[int, Term]) -> Term:
        is_over, goes_on = {}, 0
        for at in reversed(slots):
            goes_on = self._at_most([goes_on, *cover.busy[at]])
            is_over[at] = 1 - goes_on
        side_by_side = self._minutes({at: _total(cover.running[at]) - running[at] for at in slots})
        minutes = self._model.new_int_var(0, sum(self._tables.worth), "")
        by_the_end = self._model.new_bool_var("")
        self._model.add(minutes >= self._minutes(is_over)).only_enforce_if(by_the_end)
        self._model.add(minutes >= side_by_side).only_enforce_if(~by_the_end)
        return minutes

    def _unevenness(self, day: int) -> Term:
        tables = self._tables
        lengths = _total(length * self._on_days(a).get(day, 0) for a, length in enumerate(tables.lengths))
        minutes = self._model.new_int_var(0, sum(tables.lengths), "")
        self._model.add(minutes >= lengths - tables.shares[day] - tables.leeway)
        self._model.add(minutes >= tables.shares[day] - lengths - tables.leeway)
        return minutes
