"""What an academic conference is made of, and a plan for it. Things refer to one another by name."""

from collections.abc import Mapping
from datetime import datetime, time
from typing import Any, NamedTuple

from attrs import field, frozen

from cpsched.conference.records import PublishedBreak
from cpsched.core import limits
from cpsched.core.clock import minutes_between
from cpsched.core.errors import InputError
from cpsched.core.identity import Carried
from cpsched.core.validate import as_set, as_tuple, each, of_type, require_whole, text, whole
from cpsched.core.words import shown


def _penalties(given: Mapping[str, int]) -> dict[str, int]:
    if not isinstance(given, Mapping):
        raise InputError(f"penalties must be a mapping from names to whole numbers, not {shown(given)}")
    checked = {name: require_whole(f"the penalty for {shown(name)}", amount) for name, amount in given.items()}
    return {name: amount for name, amount in checked.items() if amount}


def _by_name() -> Any:
    return field(factory=dict, kw_only=True, converter=_penalties, hash=False)


@frozen
class Period:
    """The time between two breaks, in all rooms. Its slots share that time evenly."""

    name: str = field(validator=text)
    slots: int = field(default=1, validator=whole(0, limits.CONFERENCE_SLOTS))
    start: datetime | None = field(default=None, validator=of_type(datetime | None, "a datetime"))
    end: datetime | None = field(default=None, validator=of_type(datetime | None, "a datetime"))
    # For periods that have no date.
    day: str = field(default="", kw_only=True, validator=text)
    clock: int | None = field(default=None, kw_only=True, validator=whole(optional=True))  # minutes since midnight
    minutes: int | None = field(default=None, kw_only=True, validator=whole(1, optional=True))

    @property
    def length(self) -> int | None:
        return minutes_between(self.start, self.end) if self.start and self.end else self.minutes


@frozen
class Room:
    name: str = field(validator=text)
    closed: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)  # periods
    period_penalties: dict[str, int] = _by_name()


@frozen
class Track:
    name: str = field(validator=text)
    chairs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    similar: dict[str, int] = _by_name()  # one of two tracks says it; if both do, the larger counts
    period_penalties: dict[str, int] = _by_name()
    room_penalties: dict[str, int] = _by_name()


@frozen
class Talk:
    id: str = field(validator=text)
    track: str = field(validator=text)
    slots: int = field(default=1, validator=whole(1, limits.CONFERENCE_SLOTS))
    presenters: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    title: str = field(default="", kw_only=True, validator=text)
    attendees: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(str))
    order: int = field(default=0, kw_only=True, validator=whole())  # its place in its track, from 1; 0 for any
    zone: str = field(default="", kw_only=True, validator=text)  # of its speaker, as in GMT+2 or Asia/Tokyo
    barred: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)  # periods
    period_penalties: dict[str, int] = _by_name()
    room_penalties: dict[str, int] = _by_name()
    # The rest is only published.
    coauthors: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(str))
    abstract: str = field(default="", kw_only=True, validator=text)
    links: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(str))


@frozen(kw_only=True)
class Hours:
    """When speakers are awake, on their own clocks, and the penalties for other times."""

    suitable_from: time = field(default=time(8), validator=of_type(time, "a time"))
    suitable_to: time = field(default=time(21), validator=of_type(time, "a time"))
    bearable_from: time = field(default=time(6, 30), validator=of_type(time, "a time"))
    bearable_to: time = field(default=time(23), validator=of_type(time, "a time"))
    bearable_penalty: int = field(default=1, validator=whole())
    night_penalty: int = field(default=10, validator=whole())

    def penalty(self, start: time, end: time) -> int:
        if min(start, end) < self.bearable_from or end > self.bearable_to:
            return self.night_penalty
        return self.bearable_penalty if start < self.suitable_from or end > self.suitable_to else 0


@frozen
class Placement:
    talk: str = field(validator=text)
    period: str = field(validator=text)
    room: str = field(validator=text)
    slot: int = field(default=1, validator=whole(1))  # the first that it takes in its period, from 1


class Seat(NamedTuple):
    """A placement in numbers, each from 0. Seats sort as a track's talks are listed."""

    period: int
    room: int
    start: int


@frozen
class Solution(Carried):
    placements: tuple[Placement, ...] = field(default=(), converter=as_tuple, validator=each(Placement))
    # As a plan's file had them. None stands for those of today's input.
    breaks: tuple[PublishedBreak, ...] | None = field(default=None, kw_only=True, eq=False, repr=False)
