"""The CP-SAT formulation: an interval for each session, and a NoOverlap for each room and person."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cpsched.conference.facts import Array, Facts, Place, SessionAndRoom, throughout
from cpsched.conference.instance import Instance
from cpsched.conference.model.quality import QualityModel, second_goal_ceiling
from cpsched.conference.model.shape import ShapeModel
from cpsched.conference.records import Solution
from cpsched.conference.shape.tables import shape_tables
from cpsched.core.late import cp_model
from cpsched.core.validate import Id
from cpsched.solving.cpsat import Sum, Values, WeightedSum

ROUNDING = 1e-7  # the most by which integer weights may overstate the objective
# In one objective for all goals, wishes that differ by less than 1 in this may lose to the penalty.
FINEST_WISH = 10_000


class Booking(NamedTuple):
    """A session in the diary of a room or a person, if the literal holds."""

    owner: int
    session: int
    literal: cp_model.IntVar


class _Extent(NamedTuple):
    """The slots that a session takes, and where it ends. Both follow its start where slots differ in length."""

    size: cp_model.LinearExprT
    end: cp_model.LinearExprT


def size(facts: Facts, with_penalty: bool = False) -> int:
    """About how many terms the model has."""
    terms, starts = 20 * len(facts.seats) + 20 * int(facts.rooms.sum()), facts.starts.sum(1)
    if facts.instance.break_after:
        terms += 10 * sum(int(starts[seat.session]) for seat in facts.seats)
    if with_penalty:
        terms += int(starts @ (8 * np.array(facts.duration, np.int64) + facts.rooms.sum(1)))
    if with_penalty and facts.instance.shape:
        terms += int((starts * facts.rooms.sum(1)) @ (4 * np.array(facts.duration, np.int64) + 10))
    return terms


def _domain(mask: Array) -> cp_model.Domain:
    return cp_model.Domain.from_values(np.flatnonzero(mask).tolist())


class Formulation:
    """The model of a conference. These attributes are for those who add to it:

    model: the CpModel, which maximises `satisfaction`.
    start: for each session id, the position of its first slot in `instance.slots`.
    scheduled: a Boolean for each session id.
    in_room: a Boolean for each (session id, room id) that is possible.
    attends: a Boolean for each (session id, person id) that is possible.
    satisfaction: the objective times `scale`, with weights rounded up if they must be.
    second_goal: never below the second goal, and equal to it where it is minimised.
    penalty: the same for the second goal and the shape together, times `instance.point`.
    """

    def __init__(
        self,
        instance: Instance,
        facts: Facts | None = None,
        model: cp_model.CpModel | None = None,
        *,
        with_wishes: bool = True,
    ) -> None:
        self.model = model or cp_model.CpModel()
        self._facts = facts = facts or Facts(instance)
        self._may_start = dict(enumerate(facts.starts))
        self._start: dict[int, cp_model.IntVar] = {}
        self._scheduled: dict[int, cp_model.IntVar] = {}
        self._in_room: dict[SessionAndRoom, cp_model.IntVar] = {}
        self._extents: dict[tuple[int, bool], _Extent] = {}  # by session and padding
        self._seat: dict[int, cp_model.IntVar] = {}
        self._fitting: dict[tuple[bytes, int], Array] = {}  # the starts that fit some free slots, by kind of session

        intervals = {a: self._time_session(a) for a in self._may_start}
        for a in self._may_start:
            self._choose_room(a)
            self._seat_people(a, with_wishes)
        self._use_each_room_once()
        self._keep_people_in_one_place()
        self._seat_people_once()
        self._order_sessions(intervals)
        if instance.changeover:
            self._let_speakers_change_rooms()
        if instance.break_after:
            self._give_breaks()
        self._weigh_wishes()

        ids = [session.id for session in instance.sessions]
        self.start: dict[Id, cp_model.IntVar] = {ids[a]: x for a, x in self._start.items()}
        self.scheduled: dict[Id, cp_model.IntVar] = {ids[a]: x for a, x in self._scheduled.items()}
        self.in_room = {(ids[a], instance.rooms[r].id): x for (a, r), x in self._in_room.items()}
        self.attends = {
            (ids[facts.seats[s].session], instance.people[facts.seats[s].person].id): x for s, x in self._seat.items()
        }

    def solution(self, solver: Values) -> Solution:
        places = {a: Place(solver.value(self._start[a]), r) for (a, r), x in self._in_room.items() if solver.value(x)}
        return self._facts.solution(places, (seat for seat, x in self._seat.items() if solver.value(x)))

    def hint(self, solution: Solution) -> None:
        places, taken = self._facts.places(solution), self._facts.taken(solution)
        self.model.clear_hints()
        for a, start in self._start.items():
            self.model.add_hint(self._scheduled[a], a in places)
            if a in places:
                self.model.add_hint(start, places[a].start)
        for (a, r), x in self._in_room.items():
            self.model.add_hint(x, a in places and places[a].room == r)
        for seat, x in self._seat.items():
            if not self._facts.seats[seat].forced:
                self.model.add_hint(x, seat in taken)

    def left_out(self) -> cp_model.LinearExpr:
        return len(self._scheduled) - Sum(list(self._scheduled.values()))

    def moved_from(self, home: Mapping[int, Place]) -> cp_model.LinearExpr:
        """At least the number of sessions that are not where `home` has them."""
        stays = []
        for a, (start, room) in home.items():
            if (a, room) in self._in_room:
                stay = self.model.new_bool_var("")
                self.model.add(self._start[a] == start).only_enforce_if(stay)
                self.model.add_implication(stay, self._in_room[a, room])
                stays.append(stay)
        return len(home) - Sum(stays)

    def retimed(self, home: Mapping[int, Place]) -> cp_model.LinearExpr:
        """At least the number of sessions that start at another time than at home."""
        differs = {a: self.model.new_bool_var("") for a in home}
        for a, literal in differs.items():
            self.model.add(self._start[a] == home[a].start).only_enforce_if(~literal)
        return Sum(list(differs.values()))

    @cached_property
    def second_goal(self) -> cp_model.LinearExpr:
        return self.second_goal_of(range(len(self._facts.instance.tracks)))

    def second_goal_of(self, tracks: Iterable[int]) -> cp_model.LinearExpr:
        """Without the figures of the other tracks."""
        return QualityModel(self._facts, self.model, self._starts_at, self._in_room, tracks).cost

    @cached_property
    def penalty(self) -> cp_model.LinearExpr:
        return self.penalty_of(range(len(self._facts.instance.tracks)))

    def penalty_of(self, tracks: Iterable[int]) -> cp_model.LinearExpr:
        """Without the figures of the other tracks."""
        instance, parts = self._facts.instance, []
        if instance.has_second_goal:
            parts.append(instance.point * self.second_goal_of(tracks))
        if instance.shape_figures:
            parts.append(ShapeModel(self._facts, self.model, self._starts_at, self._in_room).cost)
        return Sum(parts)

    def weigh_all_goals(self) -> None:
        """Make one more session outweigh every wish, and the least wish about the whole penalty.

        The weights are floats, as integers could overflow.
        """
        facts = self._facts
        weights = [float(facts.seats[seat].weight) for seat in self._seat]
        aim = WeightedSum(list(self._seat.values()), weights) - (sum(weights) + 1) * self.left_out()
        if facts.instance.has_penalty:
            ceiling = facts.instance.point * second_goal_ceiling(facts)
            ceiling += shape_tables(facts).most() if facts.instance.shape_figures else 0
            aim = aim * float((ceiling + 1) * min(self.scale, FINEST_WISH)) - self.penalty
        self.model.maximize(aim)

    @cached_property
    def _starts_at(self) -> dict[int, dict[int, cp_model.IntVar]]:
        """A Boolean for each session and start. None holds for a session that is left out."""
        starts_at = {}
        for a, mask in self._may_start.items():
            if mask.sum() == 1:
                starts_at[a] = {int(mask.argmax()): self._scheduled[a]}
                continue
            own = starts_at[a] = {start: self.model.new_bool_var("") for start in np.flatnonzero(mask).tolist()}
            self.model.add_exactly_one([*own.values(), ~self._scheduled[a]])
            for start, here in own.items():
                self.model.add(self._start[a] == start).only_enforce_if(here)
                self.model.add(self._start[a] != start).only_enforce_if([~here, self._scheduled[a]])
        return starts_at

    def _extent(self, a: int, padded: bool) -> _Extent:
        """A padded one includes the changeover."""
        if (a, padded) not in self._extents:
            facts, start = self._facts, self._start[a]
            row = (facts.reach if padded else facts.span)[facts.kind[a]]
            sizes = np.unique(row[self._may_start[a]]).tolist() or [1]
            size, end = sizes[0], start + sizes[0]
            if len(sizes) > 1:
                size, end = self.model.new_int_var(sizes[0], sizes[-1], ""), self.model.new_int_var(0, len(row), "")
                self.model.add_element(start, row.tolist(), size)
                self.model.add(end == start + size)
            self._extents[a, padded] = _Extent(size, end)
        return self._extents[a, padded]

    def _interval(self, a: int, present: cp_model.IntVar, padded: bool = False) -> cp_model.IntervalVar:
        extent = self._extent(a, padded)
        return self.model.new_optional_interval_var(self._start[a], extent.size, extent.end, present, "")

    def _only_at(self, a: int, free: Array, literal: cp_model.IntVar) -> None:
        """If the literal holds, the session runs only in the free slots."""
        if not free.all():
            kind = self._facts.kind[a]
            if (key := (free.tobytes(), kind)) not in self._fitting:
                self._fitting[key] = throughout(free, self._facts.span[kind])
            if (self._may_start[a] > self._fitting[key]).any():
                starts = _domain(self._fitting[key])
                self.model.add_linear_expression_in_domain(self._start[a], starts).only_enforce_if(literal)

    def _time_session(self, a: int) -> cp_model.IntervalVar:
        possible = self._may_start[a].any()
        domain = _domain(self._may_start[a]) if possible else cp_model.Domain(0, 0)
        self._start[a] = self.model.new_int_var_from_domain(domain, f"start {a}")
        self._scheduled[a] = self.model.new_bool_var(f"scheduled {a}")
        if self._facts.mandatory[a]:
            self.model.add(self._scheduled[a] == 1)
        if not possible:
            self.model.add(self._scheduled[a] == 0)
        return self._interval(a, self._scheduled[a])

    def _rooms_of(self, a: int) -> list[int]:
        return np.flatnonzero(self._facts.rooms[a]).tolist()

    def _choose_room(self, a: int) -> None:
        for r in self._rooms_of(a):
            self._in_room[a, r] = self.model.new_bool_var(f"session {a} in room {r}")
            self._only_at(a, self._facts.room_open[r], self._in_room[a, r])
        self.model.add_exactly_one([~self._scheduled[a], *(self._in_room[a, r] for r in self._rooms_of(a))])

    def _seat_people(self, a: int, with_wishes: bool) -> None:
        facts, rooms, present = self._facts, self._rooms_of(a), []
        for number in facts.seats_at[a]:
            seat = facts.seats[number]
            if seat.forced:
                self._seat[number] = self._scheduled[a]
            elif with_wishes:
                self._seat[number] = x = self.model.new_bool_var(f"person {seat.person} at {a}")
                self.model.add_implication(x, self._scheduled[a])
                self._only_at(a, facts.person_free[seat.person], x)
                if not facts.person_fits[seat.person].all():
                    self.model.add(x <= Sum([self._in_room[a, r] for r in rooms if facts.person_fits[seat.person, r]]))
            else:
                continue
            present.append(self._seat[number])
        capacities = np.minimum(facts.capacity[rooms], len(present)).tolist()
        if min(capacities, default=0) < len(present):
            self.model.add(Sum(present) <= WeightedSum([self._in_room[a, r] for r in rooms], capacities))

    def _no_overlap(self, bookings: Iterable[Booking], padded: bool = False) -> None:
        diaries = defaultdict(list)
        for booking in bookings:
            diaries[booking.owner].append(self._interval(booking.session, booking.literal, padded))
        for intervals in diaries.values():
            self.model.add_no_overlap(intervals)

    def _use_each_room_once(self) -> None:
        bookings = (Booking(r, a, x) for (a, r), x in self._in_room.items() if self._facts.takes_room[a])
        self._no_overlap(bookings, padded=True)
        # Implied, but it lets the solver count.
        durations = defaultdict(list)
        for (a, r), x in self._in_room.items():
            durations[r].append(self._facts.duration[a] * x)
        for r, booked in durations.items():
            self.model.add(Sum(booked) <= int(self._facts.room_open[r].sum()))

    def _keep_people_in_one_place(self) -> None:
        seats = self._facts.seats
        self._no_overlap(Booking(seats[s].person, seats[s].session, x) for s, x in self._seat.items())

    def _seat_people_once(self) -> None:
        for seats in self._facts.choices_of_runs():
            self.model.add_at_most_one(self._seat[seat] for seat in seats if seat in self._seat)

    def _let_speakers_change_rooms(self) -> None:
        """In one room they get the changeover anyway."""
        seats = self._facts.seats
        talks = [Booking(seats[s].person, seats[s].session, x) for s, x in self._seat.items() if seats[s].speaks]
        self._no_overlap(talks, padded=True)

    def _order_sessions(self, intervals: dict[int, cp_model.IntervalVar]) -> None:
        for a, b in self._facts.conflicts:
            if a in intervals and b in intervals:
                self.model.add_no_overlap([intervals[a], intervals[b]])
        for a, b in self._facts.precedences:
            if a in intervals and b in intervals:
                in_order = self.model.add(self._extent(a, padded=False).end <= self._start[b])
                in_order.only_enforce_if([self._scheduled[a], self._scheduled[b]])

    def _give_breaks(self) -> None:
        facts, model = self._facts, self.model
        most, block = facts.instance.break_after, facts.instance.block_of
        running: dict[int, dict[int, list[Any]]] = {a: defaultdict(list) for a in self._may_start}
        for a, own in self._starts_at.items():
            for start, here in own.items():
                for at in range(start, start + facts.span[facts.kind[a], start]):
                    running[a][at].append(here)
        agendas = defaultdict(list)
        for number, x in self._seat.items():
            agendas[facts.seats[number].person].append((facts.seats[number].session, x))
        for agenda in agendas.values():
            if sum(facts.span[facts.kind[a]].max(initial=0) for a, _ in agenda) > most:
                busy = {at: model.new_bool_var("") for at in sorted({at for a, _ in agenda for at in running[a]})}
                for a, x in agenda:
                    for at, starts in running[a].items():
                        model.add(Sum(starts) + x <= 1 + busy[at])
                for first in busy:
                    window = range(first, first + most + 1)
                    if all(at in busy for at in window) and block[first] == block[window[-1]]:
                        model.add_bool_or([~busy[at] for at in window])

    def _weigh_wishes(self) -> None:
        weights = [self._facts.seats[seat].weight for seat in self._seat]
        exact = math.lcm(*{weight.denominator for weight in weights})
        self.scale = min(exact, math.ceil(max(1, len(weights)) / ROUNDING))
        self.satisfaction = WeightedSum(list(self._seat.values()), [math.ceil(w * self.scale) for w in weights])
        self.model.maximize(self.satisfaction)
