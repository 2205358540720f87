"""An instance as tables of weighted prices, for the solvers. Talks, tracks, periods and rooms are numbered from 0."""

from collections.abc import Collection, Iterable, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpsched.academic.instance import Instance
from cpsched.academic.records import Seat, Solution
from cpsched.core.errors import InputError

LARGEST_COST = 2**53  # beyond it, a solver's floating-point bound would not be exact

Table = NDArray[np.int64]


class Link(NamedTuple):
    """Two talks that have a conflict, and what it costs if they are in different rooms."""

    one: int
    other: int
    in_period: int
    in_slot: int  # for each that they share
    is_hard: bool  # they may share no slot


def _table(rows: Iterable[Mapping[str, int]], columns: Mapping[str, int], weight: int) -> Table:
    own = list(rows)
    table = np.zeros((len(own), len(columns)), np.int64)
    for number, row in enumerate(own):
        for name, amount in row.items():
            table[number, columns[name]] = weight * amount
    return table


def _mask(rows: Iterable[Collection[str]], columns: Mapping[str, int]) -> NDArray[np.bool_]:
    return _table((dict.fromkeys(row, 1) for row in rows), columns, 1) > 0


class Facts:
    """Only tracks that have talks count."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.weights = instance, instance.weights
        talks, periods, rooms, weights = instance.talks, instance.period_number, instance.room_number, instance.weights
        self.tracks = tracks = [instance.track[name] for name in instance.members]
        self.number = {talk.id: number for number, talk in enumerate(talks)}
        self.members = [[self.number[talk.id] for talk in own] for own in instance.members.values()]  # in order
        track_number = {track.name: number for number, track in enumerate(tracks)}
        self.track_of = [track_number[talk.track] for talk in talks]
        self.length = [talk.slots for talk in talks]
        self.slots = [period.slots for period in instance.periods]
        self.order = [talk.order if weights.order else 0 for talk in talks]
        self.pins = self.numbered(instance.seats(instance.pins))
        self.links = list(self._links())
        self._require_small_numbers()

        lengths = np.array(self.length, np.int64).reshape(-1, 1)
        zones = np.array([instance.zone_penalties[talk.zone] for talk in talks], np.int64)
        zones = weights.time_zones * zones.reshape(len(talks), len(periods))
        self.talk_period = lengths * (
            zones + _table((t.period_penalties for t in talks), periods, weights.talk_periods)
        )
        self.talk_room = lengths * _table((t.room_penalties for t in talks), rooms, weights.talk_rooms)
        self.track_period = _table((t.period_penalties for t in tracks), periods, weights.track_periods)
        self.track_room = _table((t.room_penalties for t in tracks), rooms, weights.track_rooms)
        self.cell_price = _table((r.period_penalties for r in instance.rooms), periods, weights.room_periods).T
        self.is_open = ~_mask((room.closed for room in instance.rooms), periods).T  # by period and room
        self.may_use = ~_mask((talk.barred for talk in talks), periods)  # by talk and period
        self.may_use &= (lengths <= np.array(self.slots, np.int64)) & self.is_open.any(axis=1)
        self.side_by_side = np.zeros((len(tracks), len(tracks)), np.int64)  # for each two cells of one period
        for (t, one), (u, other) in combinations(((t, own.name) for t, own in enumerate(tracks)), 2):
            price = weights.similar_tracks * instance.similarity(one, other)
            price += weights.chair_clashes * bool(instance.common_chair(one, other))
            self.side_by_side[t, u] = self.side_by_side[u, t] = price

    def _links(self) -> Iterable[Link]:
        weights = self.weights
        for key, conflicts in self.instance.conflicts.items():
            for other, (presenter, attendee) in conflicts.items():
                link = Link(
                    self.number[key],
                    self.number[other],
                    in_period=weights.presenter_clashes * bool(presenter) + weights.attendee_clashes * bool(attendee),
                    in_slot=weights.presenter_overlaps * bool(presenter) + weights.attendee_overlaps * bool(attendee),
                    is_hard=bool(presenter) and not self.instance.cosplib,
                )
                if link.one < link.other and (link.in_period or link.in_slot or link.is_hard):
                    yield link

    def _require_small_numbers(self) -> None:
        """By a generous estimate of the dearest plan."""
        instance, weights = self.instance, self.weights

        def worst(weight: int, rows: Iterable[Mapping[str, int]]) -> int:
            return weight * max((max(row.values(), default=0) for row in rows), default=0)

        of_slot = (
            worst(weights.talk_periods, (talk.period_penalties for talk in instance.talks))
            + worst(weights.talk_rooms, (talk.room_penalties for talk in instance.talks))
            + worst(weights.track_periods, (track.period_penalties for track in self.tracks))
            + worst(weights.track_rooms, (track.room_penalties for track in self.tracks))
            + worst(weights.room_periods, (room.period_penalties for room in instance.rooms))
            + worst(weights.similar_tracks, (track.similar for track in self.tracks)) * len(instance.rooms)
            + weights.time_zones * max(instance.hours.night_penalty, instance.hours.bearable_penalty)
            + sum(instance.prices.values()) * len(instance.rooms)
        )
        if of_slot * sum(self.length) > LARGEST_COST:
            raise InputError("the weights times the penalties are too large to add up exactly; make them smaller")

    def numbered(self, seats: Mapping[str, Seat]) -> dict[int, Seat]:
        return {self.number[key]: seat for key, seat in seats.items()}

    def seats_in(self, plan: Solution | None) -> dict[int, Seat]:
        return self.numbered(self.instance.seats(plan.placements)) if plan else {}

    def solution(self, seats: Mapping[int, Seat]) -> Solution:
        return Solution(self.instance.placements({self.instance.talks[a].id: seat for a, seat in seats.items()}))

    def fits(self, talk: int, seat: Seat) -> bool:
        """Whether it can be there, if nothing else is."""
        is_free = self.may_use[talk, seat.period] and self.is_open[seat.period, seat.room]
        ends_in_time = seat.start + self.length[talk] <= self.slots[seat.period]
        return bool(is_free) and ends_in_time and self.pins.get(talk, seat) == seat
