"""A guide with its rules, and a schedule. Times are minutes since midnight; intervals are half-open."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.problem import Solvable
from cpsched.core.validate import Id, as_tuple, require_distinct, whole
from cpsched.core.words import fold, listing, shown

Key = tuple[Id, Id]  # channel id and programme id

_minute = whole(-limits.MINUTES, limits.MINUTES)
_points = whole(-limits.NUMBER)


def _not_before_start(period: Any, _attribute: object, end: int) -> None:
    if end < period.start:
        raise InputError(f"the duration is negative: it starts at {period.start} and ends at {end}")


def _id_set(ids: Iterable[Id]) -> frozenset[Id]:
    return frozenset(ids)


@frozen
class Programme:
    id: Id
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    genre: str
    score: int = field(validator=_points)
    title: str = ""

    @property
    def label(self) -> str:
        return self.title or str(self.id)


@frozen
class Channel:
    id: Id
    programmes: tuple[Programme, ...] = field(converter=as_tuple)
    name: str = ""

    def __attrs_post_init__(self) -> None:
        require_distinct((str(programme.id) for programme in self.programmes), "the programme id")

    @property
    def label(self) -> str:
        return self.name or f"channel {self.id}"


@frozen
class TimePreference:
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    genre: str
    bonus: int = field(validator=_points)


@frozen
class PriorityBlock:
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    allowed_channels: frozenset[Id] = field(converter=_id_set)


@frozen(kw_only=True)
class Instance(Solvable["Solution"]):
    channels: tuple[Channel, ...] = field(converter=as_tuple)
    opening_time: int = field(default=0, validator=whole(0, limits.MINUTES))
    closing_time: int = field(default=1440, validator=whole(0, limits.MINUTES))
    min_duration: int = field(default=30, validator=whole(0, limits.MINUTES))
    max_consecutive_genre: int = field(default=2, validator=whole(1))
    switch_penalty: int = field(default=0, validator=whole())
    termination_penalty: int = field(default=0, validator=whole())
    time_preferences: tuple[TimePreference, ...] = field(default=(), converter=as_tuple)
    priority_blocks: tuple[PriorityBlock, ...] = field(default=(), converter=as_tuple)
    midnight: datetime | None = None  # the moment of minute 0, where the date is known

    partial: bool = False
    genre_penalty: int | None = field(default=None, validator=whole(optional=True))
    min_length: int = field(default=0, validator=whole())
    required: tuple[Key, ...] = field(default=(), converter=as_tuple)
    lexicographic: bool = False
    epsilon: int = field(default=0, validator=whole())

    def __attrs_post_init__(self) -> None:
        if self.closing_time < self.opening_time:
            raise InputError(f"closing_time {self.closing_time} is before opening_time {self.opening_time}")
        if self.epsilon and not self.lexicographic:
            raise InputError("--epsilon needs --lexicographic")
        require_distinct((str(channel.id) for channel in self.channels), "the channel id")
        limits.at_most(sum(len(channel.programmes) for channel in self.channels), limits.PROGRAMMES, "programmes")
        limits.at_most(len(self.time_preferences), limits.WINDOWS, "time preferences")
        limits.at_most(len(self.priority_blocks), limits.WINDOWS, "priority blocks")
        for key in self.required:
            if key not in self.guide:
                raise InputError(f"the required programme {shown(key)} is not in the guide")

    @cached_property
    def guide(self) -> dict[Key, tuple[Channel, Programme]]:
        return {(c.id, p.id): (c, p) for c in self.channels for p in c.programmes}

    @property
    def shortest(self) -> int:
        """The D of the rules: nothing is shown for no time at all."""
        return max(1, self.min_duration)

    def find(self, name: str) -> Key:
        """The programme meant by `ID`, `CHANNEL:ID` or a title."""
        matches = (
            [key for key in self.guide if name == str(key[1])]
            or [key for key in self.guide if name == f"{key[0]}:{key[1]}"]
            or [key for key, (_, p) in self.guide.items() if p.title and fold(p.title) == fold(name)]
        )
        if not matches:
            raise InputError(f"there is no programme {shown(name)}", place="--require")
        if len(matches) > 1:
            choices = listing((f"{channel}:{programme}" for channel, programme in matches), 6)
            raise InputError(f"{shown(name)} is ambiguous; give one of {choices}", place="--require")
        return matches[0]

    def moment(self, minute: int) -> datetime | None:
        """Minutes are real ones: they run on evenly through a change of daylight saving time."""
        if self.midnight is None:
            return None
        if self.midnight.tzinfo is None:
            return self.midnight + timedelta(minutes=minute)
        return (self.midnight.astimezone(UTC) + timedelta(minutes=minute)).astimezone(self.midnight.tzinfo)

    def clock(self, minute: int) -> str:
        moment = self.moment(minute)
        return moment.strftime("%H:%M") if moment else "{:02}:{:02}".format(*divmod(minute, 60))

    def label(self, key: Key) -> str:
        channel, programme = self.guide[key]
        return f"{programme.label} on {channel.label}"


@frozen
class Showing:
    program_id: Id
    channel_id: Id
    start: int = field(validator=_minute)
    end: int = field(validator=_minute)

    @property
    def key(self) -> Key:
        return self.channel_id, self.program_id


@frozen
class Solution:
    showings: tuple[Showing, ...] = field(default=(), converter=as_tuple)

    def in_order(self) -> list[Showing]:
        return sorted(self.showings, key=lambda showing: (showing.start, showing.end))
