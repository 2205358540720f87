"""The parts of a guide, a venue and a schedule. Times are minutes since midnight; intervals are half-open."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import (
    Id,
    as_optional_set,
    as_set,
    as_tuple,
    each,
    flag,
    identifier,
    of_type,
    plain,
    require_distinct,
    text,
    whole,
)
from cpsched.core.words import listing, loosely, shown

Key = tuple[Id, Id]  # channel id and programme id

_minute = whole(-limits.MINUTES, limits.MINUTES)
_points = whole(-limits.NUMBER)


def _not_before_start(period: Any, _attribute: object, end: int) -> None:
    if end < period.start:
        raise InputError(f"the duration is negative: it starts at {period.start} and ends at {end}")


def _weight(_screen: object, _attribute: object, weight: Any) -> None:
    is_number = isinstance(weight, int | float) and not isinstance(weight, bool)
    if not (is_number and 0 < weight <= limits.SCREEN_WEIGHT and round(weight, 2) == weight):
        rule = f"a number above 0 and up to {limits.SCREEN_WEIGHT}, with at most two decimals"
        raise InputError(f"a screen's weight must be {rule}, not {shown(weight)}")


class Period(NamedTuple):
    start: int
    end: int


def widest(hours: Sequence[Period]) -> Period:
    """From the first opening to the last closing. Empty ones count only if all are."""
    opened = [own for own in hours if own.start < own.end] or hours
    return Period(min(own.start for own in opened), max(own.end for own in opened))


@frozen
class Programme:
    id: Id = field(validator=identifier)
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    genre: str = field(validator=text)
    score: int = field(validator=_points)
    title: str = field(default="", validator=text)
    sub_title: str = field(default="", kw_only=True, validator=text)
    categories: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple)  # further genres, for bonuses
    in_runs: bool = field(default=True, kw_only=True, validator=flag)  # whether its genre counts towards a run
    listed_id: Id | None = field(default=None, kw_only=True)  # where its guide gives it the id of another
    teams: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple)  # who plays
    event: str = field(default="", kw_only=True, validator=text)  # those with the same are copies, of which one earns
    screens: int = field(default=1, kw_only=True, validator=whole(1, limits.SCREENS))  # the most that its event is on
    live: bool = field(default=False, kw_only=True, validator=flag)  # the opening hours can cut it, at no cost
    protected: bool = field(default=False, kw_only=True, validator=flag)  # the same, and it is never left early

    @property
    def genres(self) -> tuple[str, ...]:
        return self.genre, *self.categories

    @property
    def run_genre(self) -> str | None:
        return self.genre if self.in_runs else None

    @property
    def label(self) -> str:
        return self.title or str(self.id)

    @property
    def particulars(self) -> str:
        """Its sub-title, and who plays."""
        if all(loosely(team) in loosely(f"{self.title} {self.sub_title}") for team in self.teams):
            return self.sub_title
        teams = " v ".join(self.teams) if len(self.teams) == 2 else listing(self.teams, 4)
        return f"{self.sub_title}: {teams}" if self.sub_title else teams

    @property
    def full_title(self) -> str:
        return f"{self.label}: {self.particulars}" if self.particulars else self.label


@frozen
class Channel:
    id: Id = field(validator=identifier)
    programmes: tuple[Programme, ...] = field(converter=as_tuple, validator=each(Programme))
    name: str = field(default="", validator=text)
    number: str = field(default="", kw_only=True, validator=text)  # on the remote control

    def __attrs_post_init__(self) -> None:
        require_distinct((str(programme.id) for programme in self.programmes), "the programme id")

    @property
    def label(self) -> str:
        return self.name or f"channel {self.id}"

    @property
    def dial(self) -> str:
        """What the staff press. A guide that numbers its channels has no other numbers."""
        return self.number or (str(self.id) if str(self.id).isdigit() else "")


class Broadcast(NamedTuple):
    channel: Channel
    programme: Programme


@frozen
class TimePreference:
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    genre: str = field(validator=text)
    bonus: int = field(validator=_points)


@frozen
class PriorityBlock:
    start: int = field(validator=_minute)
    end: int = field(validator=[_minute, _not_before_start])
    allowed_channels: frozenset[Id] = field(converter=as_set)


@frozen
class Hours:
    """Of one screen on one day. A screen that stays closed has the same minute for both."""

    start: int = field(validator=whole(0, limits.MINUTES))
    end: int = field(validator=[whole(0, limits.MINUTES), _not_before_start])


@frozen
class Screen:
    """What one screen has of its own. Hours that are None are the venue's; windows and blocks add to the venue's."""

    name: str = field(default="", validator=text)
    opening_time: int | None = field(default=None, kw_only=True, validator=whole(0, limits.MINUTES, optional=True))
    closing_time: int | None = field(default=None, kw_only=True, validator=whole(0, limits.MINUTES, optional=True))
    channels: frozenset[Id] | None = field(default=None, kw_only=True, converter=as_optional_set)  # None is all
    barred: frozenset[Key] = field(default=frozenset(), kw_only=True, converter=as_set)
    scores: dict[Key, int] = field(factory=dict, kw_only=True, hash=False, validator=of_type(dict, "a dict"))
    time_preferences: tuple[TimePreference, ...] = field(
        default=(), kw_only=True, converter=as_tuple, validator=each(TimePreference)
    )
    priority_blocks: tuple[PriorityBlock, ...] = field(
        default=(), kw_only=True, converter=as_tuple, validator=each(PriorityBlock)
    )
    weight: float = field(default=1, kw_only=True, converter=plain, validator=_weight)  # multiplies scores and bonuses
    fallbacks: tuple[Id, ...] = field(default=(), kw_only=True, converter=as_tuple)  # channels for gaps, the best first
    days: tuple[Hours, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(Hours))  # if several

    def may_show(self, key: Key) -> bool:
        channel, _ = key
        return key not in self.barred and (self.channels is None or channel in self.channels)


@frozen
class Showing:
    program_id: Id = field(validator=identifier)
    channel_id: Id = field(validator=identifier)
    start: int = field(validator=_minute)
    end: int = field(validator=_minute)
    screen: int = field(default=1, kw_only=True, validator=whole(-limits.NUMBER))  # counted from 1

    @property
    def key(self) -> Key:
        return self.channel_id, self.program_id

    def minutes_in(self, start: int, end: int) -> int:
        """Below 0 if it lies that far away."""
        return min(self.end, end) - max(self.start, start)


@frozen
class Pin:
    """A programme can be shown only like this, or else be left on until `latest_end`."""

    showing: Showing
    latest_end: int

    def allows(self, showing: Showing) -> bool:
        return showing.start == self.showing.start and self.showing.end <= showing.end <= self.latest_end
