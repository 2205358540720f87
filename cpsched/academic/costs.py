"""The figures of a plan in plain code, part by part: for the checker, `why` and the board."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, groupby
from typing import NamedTuple

from cpsched.academic.instance import Instance
from cpsched.academic.records import Seat

Seats = Mapping[str, Seat]  # by talk


class Charge(NamedTuple):
    """A part of a figure, before its weight. The first and the last of its talks tell what it is about."""

    figure: str
    amount: int
    talks: Sequence[str]


class Session(NamedTuple):
    """The talks of one track in one room and period, in their order."""

    track: str
    period: int
    room: int
    talks: list[str]


def sessions_of(instance: Instance, seats: Seats, keys: Iterable[str]) -> list[Session]:
    """By time and room."""

    def cell(key: str) -> tuple[int, int, str]:
        return seats[key].period, seats[key].room, instance.talk[key].track

    listed = sorted((key for key in keys if key in seats), key=lambda key: (cell(key), seats[key].start))
    return [Session(track, period, room, list(own)) for (period, room, track), own in groupby(listed, cell)]


def shared_slots(instance: Instance, seats: Seats, one: str, other: str) -> int:
    """In which two talks run at once."""
    a, b = seats[one], seats[other]
    end = min(a.start + instance.talk[one].slots, b.start + instance.talk[other].slots)
    return max(0, end - max(a.start, b.start)) if a.period == b.period else 0


def of_talk(instance: Instance, key: str, seat: Seat) -> Iterator[Charge]:
    talk = instance.talk[key]
    for figure, penalty in (
        ("time_zones", instance.zone_penalties[talk.zone][seat.period]),
        ("talk_periods", talk.period_penalties.get(instance.periods[seat.period].name)),
        ("talk_rooms", talk.room_penalties.get(instance.rooms[seat.room].name)),
    ):
        if penalty:
            yield Charge(figure, penalty * talk.slots, [key])


def of_two_talks(instance: Instance, seats: Seats, one: str, other: str) -> Iterator[Charge]:
    """Of two that have a conflict."""
    if other in seats and seats[one].period == seats[other].period and seats[one].room != seats[other].room:
        for kind, person in instance.conflicts[one][other]._asdict().items():
            if person:
                yield Charge(f"{kind}_clashes", 1, [one, other])
                yield Charge(f"{kind}_overlaps", shared_slots(instance, seats, one, other), [one, other])


def of_two_sessions(instance: Instance, one: Session, other: Session) -> Iterator[Charge]:
    """Of one period."""
    if similarity := instance.similarity(one.track, other.track):
        yield Charge("similar_tracks", similarity, one.talks + other.talks)
    if instance.common_chair(one.track, other.track):
        yield Charge("chair_clashes", 1, one.talks + other.talks)


def _of_session(instance: Instance, seats: Seats, session: Session) -> Iterator[Charge]:
    track, period, room = instance.track[session.track], instance.periods[session.period], instance.rooms[session.room]
    filled, last = sum(instance.talk[key].slots for key in session.talks), session.talks[-1]
    for figure, amount in (
        ("track_periods", track.period_penalties.get(period.name)),
        ("track_rooms", track.room_penalties.get(room.name)),
        ("room_periods", room.period_penalties.get(period.name)),
        ("sessions", 1),
        ("thin_sessions", 2 * filled < period.slots),
        ("gaps", max(0, seats[last].start + instance.talk[last].slots - filled)),
    ):
        if amount:
            yield Charge(figure, int(amount), session.talks)


def _of_order(instance: Instance, seats: Seats, sessions: Sequence[Session]) -> Iterator[Charge]:
    listed = (key for session in sessions for key in session.talks)
    for place, key in enumerate(listed, 1):
        if instance.talk[key].order not in (0, place):
            yield Charge("order", 1, [key])
    for _, side_by_side in groupby(sessions, lambda session: session.period):
        for one, other in combinations(side_by_side, 2):
            for a in (key for key in one.talks if instance.talk[key].order):
                for b in (key for key in other.talks if instance.talk[key].order):
                    yield Charge("order", shared_slots(instance, seats, a, b), [a, b])


def of_track(instance: Instance, seats: Seats, sessions: Sequence[Session]) -> Iterator[Charge]:
    """From all its sessions."""
    if not sessions:
        return
    talks = [key for session in sessions for key in session.talks]
    periods = Counter(session.period for session in sessions)
    yield Charge("rooms_per_track", len({session.room for session in sessions}) - 1, talks)
    yield Charge("split_tracks", int(max(periods) - min(periods) >= len(periods)), talks)
    for period in (period for period, cells in periods.items() if cells > 1):
        yield Charge("parallel_tracks", periods[period] - 1, [key for key in talks if seats[key].period == period])
    for session in sessions:
        yield from _of_session(instance, seats, session)
    yield from _of_order(instance, seats, sessions)


def charges(instance: Instance, seats: Seats) -> Iterator[Charge]:
    """Of a whole plan. Some come to 0."""
    by_track, by_period = defaultdict(list), defaultdict(list)
    for session in sessions_of(instance, seats, seats):
        by_track[session.track].append(session)
        by_period[session.period].append(session)
    for sessions in by_track.values():
        yield from of_track(instance, seats, sessions)
    for sessions in by_period.values():
        for one, other in combinations(sessions, 2):
            yield from of_two_sessions(instance, one, other)
    for key, seat in seats.items():
        yield from of_talk(instance, key, seat)
        for rival in (rival for rival in instance.conflicts[key] if key < rival):
            yield from of_two_talks(instance, seats, key, rival)


def total(parts: Iterable[Charge]) -> Counter[str]:
    figures = Counter[str]()
    for figure, amount, _ in parts:
        figures[figure] += amount
    return figures
