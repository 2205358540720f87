"""Where a plan to keep to has each talk, in today's periods and rooms, and how far another plan is from that."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple, TypeVar

from cpsched.academic.instance import Instance
from cpsched.academic.programme import programme_of
from cpsched.academic.records import Placement, Seat, Solution
from cpsched.conference.records import LOST
from cpsched.core.clock import from_stamp

T = TypeVar("T", bound=Hashable)

ANY_ROOM = -1  # in the home of a talk whose room is gone, or closed then
NEAR = timedelta(hours=1)  # a period that was shifted by more than this is another


class Moves(NamedTuple):
    """The goals before the cost, in their order."""

    moved: float = 0
    retimed: float = 0  # of the talks that need another room anyway


def moves_between(home: Mapping[T, Seat], seats: Mapping[T, Seat]) -> Moves:
    moved = sum(seats.get(key) != seat for key, seat in home.items() if seat.room != ANY_ROOM)
    roomless = ((seats.get(key), seat) for key, seat in home.items() if seat.room == ANY_ROOM)
    return Moves(moved, sum(now is None or now._replace(room=ANY_ROOM) != seat for now, seat in roomless))


def weight_of_a_move(home: Mapping[T, Seat]) -> int:
    """For solvers, which count both goals as one: it outweighs all other times together."""
    return 1 + sum(seat.room == ANY_ROOM for seat in home.values())


def as_one_goal(home: Mapping[T, Seat], standing: Sequence[float]) -> int:
    moved, retimed = Moves(*standing)
    return int(weight_of_a_move(home) * moved + retimed)


def lost_start(placement: Placement) -> datetime | None:
    """Of one at a time when no slot starts any more."""
    return from_stamp(placement.period.removeprefix(LOST)) if placement.period.startswith(LOST) else None


class _Old(NamedTuple):
    start: datetime
    talk: str
    is_lost: bool


def _period_near(instance: Instance, moment: datetime) -> int | None:
    distances = {}
    for number, period in enumerate(instance.periods):
        if period.start and period.end:
            start, end = period.start.replace(tzinfo=None), period.end.replace(tzinfo=None)
            distances[number] = max(start - moment, moment - end + timedelta(minutes=1), timedelta())
    return min(
        (number for number, apart in distances.items() if apart <= NEAR), key=distances.__getitem__, default=None
    )


def _slid(instance: Instance, old: list[_Old], period: int, room: int) -> Iterator[tuple[str, Seat]]:
    """The talks of a session whose period was shifted or cut anew, in order; none if they were no session."""
    own, start = instance.periods[period], 0
    if any(talk.is_lost for talk in old) and max(old).start - min(old).start < timedelta(minutes=own.length or 0):
        for _, key, _ in sorted(old):
            if start + instance.talk[key].slots <= own.slots:
                yield key, Seat(period, room, start)
                start += instance.talk[key].slots


def homes(instance: Instance, plan: Solution | None) -> dict[str, Seat]:
    programme, seats = programme_of(instance), dict[str, Seat]()
    sessions = defaultdict[tuple[int, str, str], list[_Old]](list)  # by period, room and track
    for old in plan.placements if plan else ():
        if old.talk not in instance.talk or old.talk in seats:
            continue
        period, start = instance.period_number.get(old.period), lost_start(old)
        if period is not None and old.slot <= instance.periods[period].slots:
            seats[old.talk] = Seat(period, instance.room_number.get(old.room, ANY_ROOM), old.slot - 1)
            start = programme.plain.slots[programme.position(seats[old.talk])].start
        elif start:
            period = _period_near(instance, start)
        if start and period is not None:
            entry = _Old(start.replace(tzinfo=None), old.talk, old.talk not in seats)
            sessions[period, old.room, instance.talk[old.talk].track].append(entry)
    for (period, room, _), talks in sessions.items():
        seats.update(_slid(instance, talks, period, instance.room_number.get(room, ANY_ROOM)))
    closed = {
        (instance.period_number[name], number) for number, own in enumerate(instance.rooms) for name in own.closed
    }
    return {key: seat._replace(room=ANY_ROOM) if seat[:2] in closed else seat for key, seat in seats.items()}
