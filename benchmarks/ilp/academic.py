"""An academic conference as an ILP with a binary for each talk, room and first slot."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import combinations, product
from typing import Any, NamedTuple

from benchmarks.ilp.mip import Answer, Program
from cpsched.academic import Instance, Period, Talk


class Option(NamedTuple):
    """They sort as a track's talks are listed."""

    period: int
    room: int
    start: int


def _offset(zone: str) -> timedelta:
    return timedelta(hours=int(zone.removeprefix("GMT")))


def _zone_penalty(instance: Instance, talk: Talk, period: Period) -> int:
    """For zones of whole hours."""
    if not (talk.zone and period.start and period.end):
        return 0
    hours, shift = instance.hours, _offset(talk.zone) - _offset(instance.local_zone)
    start, end = (period.start + shift).time(), (period.end + shift).time()
    if start < hours.bearable_from or not hours.bearable_from <= end <= hours.bearable_to:
        return hours.night_penalty
    return 0 if hours.suitable_from <= start and end <= hours.suitable_to else hours.bearable_penalty


class _Model:
    def __init__(self, instance: Instance, seconds: float) -> None:
        self.instance, self.ilp, self.cost = instance, Program(seconds), list[Any]()
        self.periods, self.rooms = range(len(instance.periods)), range(len(instance.rooms))
        self.x = {talk.id: {option: self.ilp.binary() for option in self._options(talk)} for talk in instance.talks}
        self.tracks = {track.name: [t for t in instance.talks if t.track == track.name] for track in instance.tracks}
        self.y = {cell: self.ilp.binary() for cell in product(self.tracks, self.periods, self.rooms)}

    def _options(self, talk: Talk) -> Iterator[Option]:
        pins = [(pin.period, pin.room, pin.slot - 1) for pin in self.instance.pins if pin.talk == talk.id]
        for (p, period), (r, room) in product(enumerate(self.instance.periods), enumerate(self.instance.rooms)):
            for start in range(period.slots - talk.slots + 1):
                is_allowed = period.name not in talk.barred | room.closed
                if is_allowed and (not pins or (period.name, room.name, start) in pins):
                    yield Option(p, r, start)

    def _in(self, talk: Talk, p: int, r: int | None = None, slot: int | None = None) -> Any:
        """Whether the talk is in this period, and perhaps in this room, and at this slot."""
        return self.ilp.sum(
            x
            for o, x in self.x[talk.id].items()
            if o.period == p and r in (None, o.room) and (slot is None or o.start <= slot < o.start + talk.slots)
        )

    def _pay(self, weight: int, *least: Any) -> None:
        """For the largest of these amounts, or for 0."""
        amount = self.ilp.nonnegative()
        for expression in least:
            self.ilp.add(amount >= expression)
        self.cost.append(weight * amount)

    def _any(self, terms: list[Any]) -> Any:
        flag = self.ilp.binary()
        self.ilp.add(flag <= self.ilp.sum(terms))
        for term in terms:
            self.ilp.add(flag >= term)
        return flag

    def talks(self) -> None:
        instance, w = self.instance, self.instance.weights
        for talk in instance.talks:
            self.ilp.add(self.ilp.sum(self.x[talk.id].values()) == 1)
            for option, x in self.x[talk.id].items():
                period, room = instance.periods[option.period], instance.rooms[option.room]
                price = w.time_zones * _zone_penalty(instance, talk, period)
                price += w.talk_periods * talk.period_penalties.get(period.name, 0)
                self.cost.append(talk.slots * (price + w.talk_rooms * talk.room_penalties.get(room.name, 0)) * x)

    def cells(self) -> None:
        instance, ilp, w = self.instance, self.ilp, self.instance.weights
        for (p, period), (r, room) in product(enumerate(instance.periods), enumerate(instance.rooms)):
            ilp.add(ilp.sum(self.y[name, p, r] for name in self.tracks) <= 1)
            for track in instance.tracks:
                y, own = self.y[track.name, p, r], self.tracks[track.name]
                ilp.add(y <= ilp.sum(self._in(talk, p, r) for talk in own))
                for slot in range(period.slots):
                    ilp.add(ilp.sum(self._in(talk, p, r, slot) for talk in own) <= y)
                price = w.track_periods * track.period_penalties.get(period.name, 0)
                price += w.track_rooms * track.room_penalties.get(room.name, 0)
                self.cost.append((price + w.room_periods * room.period_penalties.get(period.name, 0)) * y)
        for one, other in combinations(instance.tracks, 2):
            price = w.similar_tracks * max(one.similar.get(other.name, 0), other.similar.get(one.name, 0))
            price += w.chair_clashes * bool(set(one.chairs) & set(other.chairs))
            for p, r, s in product(self.periods, self.rooms, self.rooms):
                self._pay(price, self.y[one.name, p, r] + self.y[other.name, p, s] - 1)

    def track(self, name: str) -> None:
        ilp, w = self.ilp, self.instance.weights
        rooms = [self._any([self.y[name, p, r] for p in self.periods]) for r in self.rooms]
        runs = [self._any([self.y[name, p, r] for r in self.rooms]) for p in self.periods]
        self._pay(w.rooms_per_track, ilp.sum(rooms) - 1)
        for p in self.periods:
            self._pay(w.parallel_tracks, ilp.sum(self.y[name, p, r] for r in self.rooms) - 1)
        self._pay(w.split_tracks, *(a - b + c - 1 for a, b, c in combinations(runs, 3)))
        own = self.tracks[name]
        for talk in (talk for talk in own if talk.order):
            is_off = ilp.binary()
            self.cost.append(w.order * is_off)
            for option, x in self.x[talk.id].items():
                place = 1 + ilp.sum(z for b in own if b is not talk for o, z in self.x[b.id].items() if o < option)
                slack = (len(own) + talk.order) * (1 - x + is_off)
                ilp.add(place <= talk.order + slack)
                ilp.add(place >= talk.order - slack)

    def _wanted_at_both(self, people: tuple[str, ...], talk: Talk, other: Talk) -> bool:
        chairs = next(track.chairs for track in self.instance.tracks if track.name == other.track)
        return bool(set(people) & {*other.presenters, *(chairs if talk.track != other.track else ())})

    def pair(self, a: Talk, b: Talk) -> None:
        w = self.instance.weights
        presenter = self._wanted_at_both(a.presenters, a, b) or self._wanted_at_both(b.presenters, b, a)
        attendee = self._wanted_at_both(a.attendees, a, b) or self._wanted_at_both(b.attendees, b, a)
        attendee |= bool(set(a.attendees) & set(b.attendees))
        in_period = w.presenter_clashes * presenter + w.attendee_clashes * attendee
        in_slot = w.presenter_overlaps * presenter + w.attendee_overlaps * attendee
        in_slot += w.order * bool(a.track == b.track and a.order and b.order)
        for p, period in enumerate(self.instance.periods):
            self._pay(in_period, *(self._in(a, p, r) + self._in(b, p) - self._in(b, p, r) - 1 for r in self.rooms))
            for slot in range(period.slots):
                both = self._in(a, p, slot=slot) + self._in(b, p, slot=slot)
                self._pay(in_slot, both - 1)
                if presenter and not self.instance.cosplib:
                    self.ilp.add(both <= 1)


def solve_ilp(instance: Instance, seconds: float) -> Answer:
    model = _Model(instance, seconds)
    model.talks()
    model.cells()
    for name in model.tracks:
        model.track(name)
    for one, other in combinations(instance.talks, 2):
        model.pair(one, other)
    answer = model.ilp.maximise(-model.ilp.sum(model.cost))
    return answer._replace(values=tuple(-value for value in answer.values))
