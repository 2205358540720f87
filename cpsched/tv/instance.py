"""A guide with its rules, and a schedule. Times are minutes since midnight; intervals are half-open."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from itertools import pairwise

from attrs import evolve, field, frozen

from cpsched.core import limits
from cpsched.core.clock import hours_and_minutes, short_day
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
from cpsched.core.words import listing, shown
from cpsched.tv import naming
from cpsched.tv.records import (
    Broadcast,
    Channel,
    Key,
    Period,
    Pin,
    PriorityBlock,
    Programme,
    Screen,
    Showing,
    TimePreference,
    widest,
)


def _screens(screens: int | Iterable[Screen]) -> tuple[Screen, ...]:
    if isinstance(screens, Iterable | Screen) and not isinstance(screens, str):
        return tuple(several(screens))
    return (Screen(),) * require_whole("the number of screens", screens, 1, limits.SCREENS)


def _keys(keys: Iterable[Key]) -> tuple[Key, ...]:
    """One pair of a channel and a programme stands for a list of it."""
    given = as_tuple(keys)
    given = (given,) if len(given) == 2 and isinstance(given[0], int | str) else given
    return tuple(as_tuple(key) for key in given)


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
    grain: int = 1  # in a view: all the venue's weights are whole multiples of one over this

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
        limits.at_most(len(self.screens[0].days), limits.DAYS, "days")
        for screen in self.screens:
            in_order = all(one.end <= other.start for one, other in pairwise(screen.days))
            if len(screen.days) != len(self.screens[0].days) or not in_order:
                raise InputError("each screen needs hours for the same days, one after another")

    @cached_property
    def guide(self) -> dict[Key, Broadcast]:
        return {(c.id, p.id): Broadcast(c, p) for c in self.channels for p in c.programmes}

    @cached_property
    def copies(self) -> dict[str, list[Key]]:
        """The programmes of each event that has more than one."""
        by_event = defaultdict(list)
        for key, (_, programme) in self.guide.items():
            if programme.event:
                by_event[programme.event].append(key)
        return {event: keys for event, keys in by_event.items() if len(keys) > 1}

    def copies_of(self, key: Key) -> list[Key]:
        """With itself."""
        return self.copies.get(self.guide[key].programme.event, [key])

    @cached_property
    def shared(self) -> dict[Key, int]:
        """For the programmes that may be on several screens, on how many. One copy speaks for all."""
        marked = [key for key, (_, programme) in self.guide.items() if programme.screens > 1]
        marked.sort(key=lambda key: self.guide[key].programme.screens)
        most = {
            copy: min(self.guide[key].programme.screens, len(self.screens))
            for key in marked
            for copy in self.copies_of(key)
        }
        return most if len(self.screens) > 1 else {}

    def most_screens(self, key: Key) -> int:
        return self.shared.get(key, 1)

    @cached_property
    def needed(self) -> dict[Key, int]:
        """For each required programme, on how many screens it has to be: one, or all on which it is pinned."""
        pins = Counter(pin.showing.key for pin in self.pins)
        return {key: max(1, pins[key]) for key in self.required}

    @property
    def has_days(self) -> bool:
        return bool(self.screens[0].days)

    @cached_property
    def days(self) -> list["Instance"]:
        """For each day, the instance that it would be on its own, on the same axis of minutes."""
        return [self._day(number) for number in range(len(self.screens[0].days))] or [self]

    @cached_property
    def _hours_by_day(self) -> list[Period]:
        """From the first screen's opening to the last one's closing."""
        return [widest(hours) for hours in zip(*(screen.days for screen in self.screens))]

    @cached_property
    def _days_on_air(self) -> dict[Key, list[int]]:
        """Those whose hours a programme meets, the longest first; or else the nearest."""
        found = {}
        for key, (_, p) in self.guide.items():
            minutes = [min(p.end, end) - max(p.start, start) for start, end in self._hours_by_day]
            longest_first = sorted(range(len(minutes)), key=minutes.__getitem__, reverse=True)
            found[key] = [number for number in longest_first if minutes[number] > 0] or longest_first[:1]
        return found

    def day_number(self, showing: Showing) -> int:
        """From 0, for a showing whose programme and screen exist."""
        if not self.has_days:
            return 0
        hours = self.screens[showing.screen - 1].days
        return max(self._days_on_air[showing.key], key=lambda day: showing.minutes_in(hours[day].start, hours[day].end))

    def days_with(self, key: Key) -> list["Instance"]:
        return [self.days[number] for number in self._days_on_air[key]] if self.has_days else [self]

    def view_of(self, showing: Showing) -> "Instance":
        return self.days[self.day_number(showing)].views[showing.screen - 1]

    def _day(self, number: int) -> "Instance":
        opening, closing = self._hours_by_day[number]
        pins = [pin for pin in self.pins if self.day_number(pin.showing) == number]
        pinned = {pin.showing.key for pin in pins}

        def on_air(channel: Channel) -> Iterator[Programme]:
            for p in channel.programmes:
                if number in self._days_on_air[channel.id, p.id]:
                    most = self.most_screens((channel.id, p.id))  # a copy on another day may have spoken for it
                    yield p if most <= p.screens else evolve(p, screens=most)

        return evolve(
            self,
            channels=[evolve(channel, programmes=on_air(channel)) for channel in self.channels],
            opening_time=opening,
            closing_time=closing,
            time_preferences=[own for own in self.time_preferences if own.start < closing and own.end > opening],
            priority_blocks=[own for own in self.priority_blocks if own.start < closing and own.end > opening],
            screens=[
                evolve(own, opening_time=own.days[number].start, closing_time=own.days[number].end, days=())
                for own in self.screens
            ],
            pins=pins,
            required=[
                key
                for key in self.required
                if (key in pinned if key in self.pin else self._days_on_air[key][0] == number)
            ],
        )

    @cached_property
    def views(self) -> list["Instance"]:
        """For each screen of one day, the instance that it would be on its own. Screens that are alike share one."""
        taken = {showing.screen for showing in (*self.favoured, *(pin.showing for pin in self.pins))}
        own = [(evolve(screen, name=""), n if n in taken else 0) for n, screen in enumerate(self.screens, 1)]
        views = {kind: self._view(*kind) for kind in set(own)}
        return [views[kind] for kind in own]

    @cached_property
    def pin(self) -> dict[Key, Pin]:
        """In a view, that on the own screen, if there is one."""
        return {pin.showing.key: pin for pin in sorted(self.pins, key=lambda pin: pin.showing.screen)}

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
            screens=[evolve(screen, opening_time=None, closing_time=None, time_preferences=(), priority_blocks=())],
            grain=self._grain,
            required=(),
            pins=[
                evolve(pin, showing=evolve(pin.showing, screen=int(pin.showing.screen == number))) for pin in self.pins
            ],
            favoured=[evolve(showing, screen=1) for showing in self.favoured if showing.screen == number],
        )
        for name in ("guide", "copies"):  # so that they are built once
            object.__setattr__(view, name, getattr(self, name))
        return view

    def score(self, key: Key) -> int:
        """On the first screen, which is the only one of a view."""
        return self.screens[0].scores.get(key, self.guide[key].programme.score)

    def whole(self, programme: Programme) -> Period:
        """In a view: what has to be shown of a programme for it to count as whole."""
        start, end = max(programme.start, self.opening_time), min(programme.end, self.closing_time)
        is_cut_to_the_hours = (programme.live or programme.protected) and start < end
        return Period(start, end) if is_cut_to_the_hours else Period(programme.start, programme.end)

    @cached_property
    def _grain(self) -> int:
        return math.lcm(self.grain, *(100 // math.gcd(100, round(100 * screen.weight)) for screen in self.screens))

    @cached_property
    def unit(self) -> int:
        """The solvers count in whole numbers, of which this many make a point."""
        return self._grain * (60 if self.by_the_hour else 1)

    @property
    def weighted_unit(self) -> int:
        """In a view: the units for a point of a score or a bonus."""
        return round(self.unit * self.screens[0].weight)

    def points(self, units: int) -> float:
        return units // self.unit if units % self.unit == 0 else units / self.unit

    def screen_label(self, number: int) -> str:
        name = self.screens[number - 1].name if 1 <= number <= len(self.screens) else ""
        return name or (f"Screen {number}" if len(self.screens) > 1 or number != 1 else "The screen")

    @property
    def shortest(self) -> int:
        """The D of the rules: nothing is shown for no time at all."""
        return max(1, self.min_duration)

    def _starts(self, programme: Programme) -> list[str]:
        """The ways to write when it starts, the usual one first."""
        clock, moment = self.clock(programme.start), self.moment(programme.start)
        dated = [f"{moment:%a} {clock}", f"{moment:%A} {clock}", f"{moment.date()} {clock}"] if moment else []
        return [*dated, clock] if self.has_days else [clock, *dated]

    def matches(self, name: str) -> list[Key]:
        return naming.matches(self.guide, name, self._starts)

    def only(self, matches: list[Key], name: str, place: str = "") -> Key:
        """Of the copies of one event, the first is meant."""
        if not matches:
            raise InputError(f"there is no programme {shown(name)}", place=place)
        if not set(matches) <= set(self.copies_of(matches[0])):
            choices = listing((f"{channel}:{programme}" for channel, programme in matches), 6)
            first = self.guide[matches[0]].programme
            timed = f", or add its start, as in {shown(f'{first.title} {self._starts(first)[0]}')}" * bool(first.title)
            raise InputError(f"{shown(name)} is ambiguous; give one of {choices}{timed}", place=place)
        showable = [key for key in matches if any(screen.may_show(key) for screen in self.screens)]
        return min(showable or matches, key=lambda key: self.guide[key].programme.start)

    def find(self, name: str) -> Key:
        return self.only(self.matches(name), name, "--require")

    def moment(self, minute: int) -> datetime | None:
        """Minutes are real ones: they run on evenly through a change of daylight saving time."""
        if self.midnight is None:
            return None
        if self.midnight.tzinfo is None:
            return self.midnight + timedelta(minutes=minute)
        return (self.midnight.astimezone(UTC) + timedelta(minutes=minute)).astimezone(self.midnight.tzinfo)

    @property
    def first_date(self) -> date | None:
        """That on which the venue opens, where it is known."""
        moment = self.moment(self.opening_time)
        return moment.date() if moment else None

    @property
    def zone_name(self) -> str:
        """Empty unless its times are moments, as an XMLTV guide's are."""
        return str(self.midnight.tzinfo) if self.midnight and self.midnight.tzinfo else ""

    def day_name(self, number: int) -> str:
        """Such as `Sat 15 May`. Empty if there is only one day."""
        day = self.days[number].first_date
        return "" if not self.has_days else short_day(day) if day else f"Day {number + 1}"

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

    def without(self, *showings: Showing) -> "Solution":
        return evolve(self, showings=[showing for showing in self.showings if showing not in showings])

    def in_order(self) -> list[Showing]:
        return sorted(self.showings, key=lambda showing: (showing.start, showing.end, showing.screen))
