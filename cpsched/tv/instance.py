"""A guide with its rules, and a schedule. Times are minutes since midnight; intervals are half-open."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import cached_property

from attrs import evolve, field, frozen

from cpsched.core import limits
from cpsched.core.clock import hours_and_minutes
from cpsched.core.errors import InputError
from cpsched.core.identity import Carried
from cpsched.core.solvable import Solvable
from cpsched.core.validate import (
    as_tuple,
    each,
    flag,
    of_type,
    require_distinct,
    require_whole,
    several,
    text,
    whole,
)
from cpsched.core.words import fold, listing, shown
from cpsched.tv.records import Broadcast, Channel, Key, Pin, PriorityBlock, Programme, Screen, Showing, TimePreference


def _screens(screens: int | Iterable[Screen]) -> tuple[Screen, ...]:
    if isinstance(screens, Iterable | Screen) and not isinstance(screens, str):
        return tuple(several(screens))
    return (Screen(),) * require_whole("the number of screens", screens, 1, limits.SCREENS)


def _keys(keys: Iterable[Key]) -> tuple[Key, ...]:
    """One pair of a channel and a programme stands for a list of it."""
    given = as_tuple(keys)
    given = (given,) if len(given) == 2 and isinstance(given[0], int | str) else given
    return tuple(as_tuple(key) for key in given)


def _is_title_of(name: str, programme: Programme) -> bool:
    return bool(fold(name)) and fold(name) in (fold(programme.title), fold(programme.sub_title))


def _is_channel_and_title_of(name: str, broadcast: Broadcast) -> bool:
    channel, programme = broadcast
    channels = [label for label in (channel.id, channel.name, channel.number) if label != ""]
    spellings = [f"{label}:{title}" for label in channels for title in (programme.id, programme.label)]
    return fold(name).replace(": ", ":") in (fold(spelling).replace(": ", ":") for spelling in spellings)


@frozen(kw_only=True)
class Instance(Solvable["Solution"]):
    channels: tuple[Channel, ...] = field(converter=as_tuple, validator=each(Channel))
    opening_time: int = field(default=0, validator=whole(0, limits.MINUTES))
    closing_time: int = field(default=1440, validator=whole(0, limits.MINUTES))
    min_duration: int = field(default=30, validator=whole(0, limits.MINUTES))
    max_consecutive_genre: int = field(default=2, validator=whole(1))
    switch_penalty: int = field(default=0, validator=whole())
    termination_penalty: int = field(default=0, validator=whole())
    time_preferences: tuple[TimePreference, ...] = field(default=(), converter=as_tuple, validator=each(TimePreference))
    priority_blocks: tuple[PriorityBlock, ...] = field(default=(), converter=as_tuple, validator=each(PriorityBlock))
    midnight: datetime | None = field(
        default=None, validator=of_type(datetime | None, "a datetime")
    )  # the moment of minute 0, where the date is known

    partial: bool = field(default=False, validator=flag)
    genre_penalty: int | None = field(default=None, validator=whole(optional=True))
    min_length: int = field(default=0, validator=whole())
    required: tuple[Key, ...] = field(default=(), converter=_keys)
    lexicographic: bool = field(default=False, validator=flag)
    epsilon: int = field(default=0, validator=whole())
    by_the_hour: bool = field(default=False, validator=flag)  # a score is earned for each hour shown
    screens: tuple[Screen, ...] = field(
        default=(Screen(),), converter=_screens, validator=each(Screen)
    )  # or their number
    name: str = field(default="", validator=text)
    timezone: str = field(default="", validator=text)

    # These come from an earlier plan. In a view, the own screen is number 1, and any other 0.
    pins: tuple[Pin, ...] = field(default=(), converter=as_tuple, validator=each(Pin))
    not_before: int = field(default=0, validator=whole())  # only what is pinned starts earlier
    favoured: tuple[Showing, ...] = field(default=(), converter=as_tuple)  # for the solvers, each earns the `reward`
    reward: int = 0

    def __attrs_post_init__(self) -> None:
        require_whole("the number of screens", len(self.screens), 1, limits.SCREENS)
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
    def guide(self) -> dict[Key, Broadcast]:
        return {(c.id, p.id): Broadcast(c, p) for c in self.channels for p in c.programmes}

    @cached_property
    def views(self) -> list["Instance"]:
        """For each screen, the instance that it would be on its own. Screens that are alike share one."""
        taken = {showing.screen for showing in (*self.favoured, *(pin.showing for pin in self.pins))}
        own = [(evolve(screen, name=""), n if n in taken else 0) for n, screen in enumerate(self.screens, 1)]
        views = {kind: self._view(*kind) for kind in set(own)}
        return [views[kind] for kind in own]

    @cached_property
    def pin(self) -> dict[Key, Pin]:
        return {pin.showing.key: pin for pin in self.pins}

    @cached_property
    def one_screen(self) -> "Instance":
        """An instance of one screen, with all that the screen has of its own worked in."""
        return evolve(self.views[0], required=self.required) if self.required else self.views[0]

    def _view(self, screen: Screen, number: int) -> "Instance":
        view = evolve(
            self,
            opening_time=self.opening_time if screen.opening_time is None else screen.opening_time,
            closing_time=self.closing_time if screen.closing_time is None else screen.closing_time,
            time_preferences=self.time_preferences + screen.time_preferences,
            priority_blocks=self.priority_blocks + screen.priority_blocks,
            screens=[Screen(channels=screen.channels, barred=screen.barred, scores=screen.scores)],
            required=(),
            pins=[
                evolve(pin, showing=evolve(pin.showing, screen=int(pin.showing.screen == number))) for pin in self.pins
            ],
            favoured=[evolve(showing, screen=1) for showing in self.favoured if showing.screen == number],
        )
        object.__setattr__(view, "guide", self.guide)  # so that it is built once
        return view

    def score(self, key: Key) -> int:
        """On the first screen, which is the only one of a view."""
        return self.screens[0].scores.get(key, self.guide[key].programme.score)

    @property
    def unit(self) -> int:
        """The solvers count in whole numbers, of which this many make a point."""
        return 60 if self.by_the_hour else 1

    def points(self, units: int) -> float:
        return units // self.unit if units % self.unit == 0 else units / self.unit

    def screen_label(self, number: int) -> str:
        name = self.screens[number - 1].name if 1 <= number <= len(self.screens) else ""
        return name or (f"Screen {number}" if len(self.screens) > 1 or number != 1 else "The screen")

    @property
    def shortest(self) -> int:
        """The D of the rules: nothing is shown for no time at all."""
        return max(1, self.min_duration)

    def matches(self, name: str) -> list[Key]:
        """The programmes meant by `ID`, a title, or either after `CHANNEL:`, which is an id, a name or a number.

        A title can also have its start after it.
        """
        guide, (title, _, start) = self.guide.items(), name.rpartition(" ")
        return (
            [key for key, (_, p) in guide if name == str(p.id)]
            or [key for key, (c, p) in guide if name == f"{c.id}:{p.id}"]
            or [key for key, (_, p) in guide if _is_title_of(name, p)]
            or [key for key, broadcast in guide if _is_channel_and_title_of(name, broadcast)]
            or [key for key, (_, p) in guide if _is_title_of(title, p) and self.clock(p.start) == start]
        )

    def only(self, matches: list[Key], name: str, place: str = "") -> Key:
        if not matches:
            raise InputError(f"there is no programme {shown(name)}", place=place)
        if len(matches) > 1:
            choices = listing((f"{channel}:{programme}" for channel, programme in matches), 6)
            first = self.guide[matches[0]].programme
            timed = f", or add its start, as in {shown(f'{first.title} {self.clock(first.start)}')}" * bool(first.title)
            raise InputError(f"{shown(name)} is ambiguous; give one of {choices}{timed}", place=place)
        return matches[0]

    def find(self, name: str) -> Key:
        return self.only(self.matches(name), name, "--require")

    def moment(self, minute: int) -> datetime | None:
        """Minutes are real ones: they run on evenly through a change of daylight saving time."""
        if self.midnight is None:
            return None
        if self.midnight.tzinfo is None:
            return self.midnight + timedelta(minutes=minute)
        return (self.midnight.astimezone(UTC) + timedelta(minutes=minute)).astimezone(self.midnight.tzinfo)

    def clock(self, minute: int) -> str:
        moment = self.moment(minute)
        return moment.strftime("%H:%M") if moment else hours_and_minutes(minute)

    def period(self, start: int, end: int) -> str:
        return f"{self.clock(start)}-{self.clock(end)}"

    def label(self, key: Key) -> str:
        channel, programme = self.guide[key]
        return f"{programme.label} on {channel.label}"


@frozen
class Solution(Carried):
    showings: tuple[Showing, ...] = field(default=(), converter=as_tuple, validator=each(Showing))

    def in_order(self) -> list[Showing]:
        return sorted(self.showings, key=lambda showing: (showing.start, showing.end, showing.screen))
