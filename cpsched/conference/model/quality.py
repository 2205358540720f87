"""The part of the CP-SAT formulation that prices the second goal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cpsched.conference.facts import Facts, SessionAndRoom
from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum


def second_goal_ceiling(facts: Facts) -> int:
    """No plan's second goal is above this."""
    weights, minutes = facts.instance.weights, sum(facts.instance.timeline.minutes)
    per_session = weights.track_rooms + weights.track_moves
    per_minute = weights.track_overlap * facts.room_count + weights.track_holes + weights.staggered_starts
    overflow = weights.overflow * facts.overflow.max(1, initial=0).sum()
    return overflow + facts.session_count * (per_session + minutes * per_minute)


class QualityModel:
    """`cost` is never below the second goal, and equal to it where it is minimised."""

    def __init__(
        self,
        facts: Facts,
        model: cp_model.CpModel,
        starts_at: Mapping[int, Mapping[int, cp_model.IntVar]],
        in_room: Mapping[SessionAndRoom, cp_model.IntVar],
        tracks: Iterable[int],
    ) -> None:
        self._facts, self._model, self._starts_at, self._in_room = facts, model, starts_at, in_room
        self._timeline, weights = facts.instance.timeline, facts.instance.weights
        terms = [weights.overflow * self._overflow(), weights.staggered_starts * self._staggered_starts()]
        for track in (track for track in tracks if track >= 0):
            own = np.flatnonzero(facts.track == track).tolist()
            if len(own) > 1:
                terms += [weights.track_overlap * self._overlap(own), weights.track_holes * self._holes(own)]
                terms += [weights.track_rooms * self._further_rooms(own, by_day=True)]
                terms += [weights.track_moves * self._further_rooms(own, by_day=False)]
        self.cost = Sum(terms)

    def _at_least(self, *floors: Any, most: int = 1) -> cp_model.IntVar:
        value = self._model.new_bool_var("") if most == 1 else self._model.new_int_var(0, most, "")
        for floor in floors:
            self._model.add(value >= floor)
        return value

    def _covering(self, sessions: Iterable[int], lengths: Any, skip: int = 0) -> dict[int, list[Any]]:
        """For each slot, an expression for each session: 1 if it covers the slot, beyond its first `skip`."""
        covering = defaultdict(list)
        for session in sessions:
            own = defaultdict(list)
            for start, x in self._starts_at[session].items():
                for at in range(start + skip, start + lengths[self._facts.kind[session], start]):
                    own[at].append(x)
            for at, literals in own.items():
                covering[at].append(Sum(literals))
        return covering

    def _overflow(self) -> cp_model.LinearExpr:
        return Sum([int(self._facts.overflow[a, r]) * x for (a, r), x in self._in_room.items()])

    def _staggered_starts(self) -> cp_model.LinearExpr:
        staggered = []
        for at, under_way in self._covering(self._starts_at, self._facts.span, skip=1).items():
            starting = self._at_least(*(own[at] for own in self._starts_at.values() if at in own))
            staggered.append(self._at_least(starting + self._at_least(*under_way) - 1))
        return Sum(staggered)

    def _overlap(self, sessions: list[int]) -> cp_model.LinearExpr:
        """The number of pairs among n is convex in n, so its tangents give it."""
        minutes = []
        for at, running in self._covering(sessions, self._facts.span).items():
            if (most := min(len(running), self._facts.room_count)) > 1:
                tangents = (k * Sum(running) - k * (k + 1) // 2 for k in range(1, most))
                minutes.append(self._timeline.minutes[at] * self._at_least(*tangents, most=most * (most - 1) // 2))
        return Sum(minutes)

    def _seen_so_far(self, running: Mapping[int, list[Any]], slots: list[int]) -> dict[int, cp_model.IntVar]:
        """For each slot: whether a session runs in it, or in one that is listed before it."""
        seen = {}
        so_far: Any = 0
        for at in slots:
            so_far = seen[at] = self._at_least(so_far, *running[at])
        return seen

    def _holes(self, sessions: list[int]) -> cp_model.LinearExpr:
        running, busy = self._covering(sessions, self._facts.span), self._covering(sessions, self._facts.reach)
        day_of, minutes = self._timeline.day_of, []
        for day in sorted(set(day_of)):
            slots = [at for at, own in enumerate(day_of) if own == day]
            has_begun = self._seen_so_far(running, slots)
            more_to_come = self._seen_so_far(running, slots[::-1])
            for at in slots[1:-1]:
                is_hole = self._at_least(has_begun[at] + more_to_come[at] - 1 - Sum(busy[at]))
                minutes.append(self._timeline.minutes[at] * is_hole)
        return Sum(minutes)

    def _further_rooms(self, sessions: list[int], by_day: bool) -> cp_model.IntVar:
        uses = defaultdict(list)
        for session in sessions:
            on_day = defaultdict(list)
            for start, x in self._starts_at[session].items():
                on_day[self._timeline.day_of[start] if by_day else 0].append(x)
            for room in np.flatnonzero(self._facts.rooms[session]).tolist():
                for day, literals in on_day.items():
                    uses[day, room].append(self._in_room[session, room] + (Sum(literals) - 1 if by_day else 0))
        return self._at_least(Sum([self._at_least(*floors) for floors in uses.values()]) - 1, most=len(sessions))
