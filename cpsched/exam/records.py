"""The parts of an instance: exams, slots, rooms and costs. Slots are counted from 1."""

from collections.abc import Iterable
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import minutes_between, stamp
from cpsched.core.errors import InputError
from cpsched.core.validate import (
    as_optional_set,
    as_set,
    each,
    flag,
    of_type,
    require_whole,
    several,
    text,
    whole,
)
from cpsched.core.words import shown
from cpsched.exam.people import Limits, as_limits, once_each

PUBLISHED_COSTS = (16, 8, 4, 2, 1)
DAY_COSTS = (16, 4, 1)
LINKS = ("same_slot", "same_day", "not_with", "not_same_day", "after")  # the fields of an exam that name others
ONLINE, TAKE_HOME = "online", "take-home"  # the modes of an exam that takes no room

_moment = of_type(datetime | None, "a datetime")
_length = whole(0, limits.MINUTES, optional=True)


def _mode(_owner: object, _attribute: object, value: object) -> None:
    if value not in ("", ONLINE, TAKE_HOME):
        raise InputError(f"an exam's mode is {ONLINE!r}, {TAKE_HOME!r} or empty, not {shown(value)}")


@frozen
class Exam:
    name: str = field(validator=text)
    allowed: frozenset[int] | None = field(default=None, converter=as_optional_set)  # None is any; one slot fixes it
    title: str = field(default="", kw_only=True, validator=text)
    minutes: int | None = field(default=None, kw_only=True, validator=_length)
    rooms: frozenset[str] | None = field(default=None, kw_only=True, converter=as_optional_set)  # None is any
    needs: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)  # features of its rooms
    own_room: bool = field(default=False, kw_only=True, validator=flag)
    same_slot: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each)
    same_day: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each)
    not_with: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each)  # never in the same slot
    not_same_day: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each)
    after: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each)
    examiners: tuple[str, ...] = field(default=(), kw_only=True, converter=once_each, validator=each(str))
    mode: str = field(default="", kw_only=True, validator=_mode)

    @property
    def minutes_in_slot(self) -> int:
        """Those that have to fit. A take-home exam only starts in its slot."""
        return 0 if self.mode == TAKE_HOME else self.minutes or 0


@frozen
class Slot:
    seats: int | None = field(default=None, validator=whole(optional=True))
    day: str = field(default="", validator=text)
    start: datetime | None = field(default=None, validator=_moment)
    end: datetime | None = field(default=None, validator=_moment)
    name: str = field(default="", validator=text)
    minutes: int | None = field(default=None, kw_only=True, validator=_length)  # where start and end do not tell
    penalty: int = field(default=0, kw_only=True, validator=whole())  # for each exam in it
    clock: int | None = field(default=None, kw_only=True, validator=_length)  # minutes since midnight, if no date

    @cached_property
    def when(self) -> str:
        return stamp(self.start) or self.name

    @cached_property
    def length(self) -> int | None:
        return minutes_between(self.start, self.end) if self.start and self.end else self.minutes

    @property
    def time_of_day(self) -> int | None:
        return 60 * self.start.hour + self.start.minute if self.start else self.clock

    @property
    def day_name(self) -> str:
        return self.day or (self.start.date().isoformat() if self.start else "")


@frozen
class Room:
    name: str = field(validator=text)
    seats: int = field(validator=whole())
    features: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)
    unavailable: frozenset[int] = field(default=frozenset(), kw_only=True, converter=as_set)  # slots
    penalty: int = field(default=0, kw_only=True, validator=whole())  # for each exam in it
    building: str = field(default="", kw_only=True, validator=text)
    free_for: Limits = field(default=(), kw_only=True, converter=as_limits)  # as in Arrangements


class Later(NamedTuple):
    """A slot that starts after another."""

    minutes: int
    slot: int


class Link(NamedTuple):
    """A rule between two exams."""

    kind: str  # from LINKS
    exam: str  # the one that has the rule
    other: str


def _prices(costs: Iterable[int]) -> tuple[int, ...]:
    return tuple(require_whole("a cost", cost, 0, limits.PAIR_COST) for cost in several(costs))


@frozen(kw_only=True)
class Costs:
    """What a timetable costs. The first four are for each pair of one student's exams, and add up."""

    by_slots: tuple[int, ...] = field(default=PUBLISHED_COSTS, converter=_prices)  # 1, 2, ... slots apart
    by_days: tuple[int, ...] = field(default=(), converter=_prices)  # on one day, a day apart, ...
    two_in_a_row: int = field(default=0, validator=whole(0, limits.PAIR_COST))  # on one day, back to back
    two_in_a_day: int = field(default=0, validator=whole(0, limits.PAIR_COST))  # on one day, not back to back
    mixed_lengths: int = field(default=0, validator=whole())  # for each further length in a room and slot
    large_exams: int = field(default=0, validator=whole())  # each of this many largest exams,
    late_slots: int = field(default=0, validator=whole())  # if it lies in this many last slots,
    late_penalty: int = field(default=0, validator=whole())  # costs this
