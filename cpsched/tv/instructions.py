"""What each screen is tuned to in every minute of its hours. It follows from the plan, and has no part in the score."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from cpsched.tv.check import Day, days_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Channel, Key, Period, Showing

SHORT = 15  # minutes; a detour to another channel is not worth making for less
LONGEST_BREAK = 10  # minutes that a guide leaves out between programmes, for advertisements

Action = Literal["switch", "stay", "off"]


class Instruction(NamedTuple):
    day: Day
    screen: int
    start: int
    end: int  # at closing, the same as the start
    action: Action
    channel: Channel | None
    showing: Showing | None = None  # None in a gap
    note: str = ""  # in a gap, why this is done

    @property
    def is_gap(self) -> bool:
        return self.showing is None and self.start < self.end

    @property
    def is_closing(self) -> bool:
        return self.showing is None and not self.is_gap


class _Choice(NamedTuple):
    """A channel for a gap."""

    channel: Channel
    note: str
    spoilt: list[Period]  # when it will not do

    def lasts(self, start: int, end: int) -> bool:
        return not any(own.start < end and start < own.end for own in self.spoilt)


class _Screen:
    """One screen on one day."""

    def __init__(self, day: Day, number: int) -> None:
        self._day, self._number, self._view = day, number, day.instance.views[number - 1]
        self._channels = {channel.id: channel for channel in day.instance.channels}
        self._found: list[Instruction] = []
        own = {showing.key for showing in day.on(number)}
        self._seen = {copy for showing in day.showings for copy in day.instance.copies_of(showing.key)} - own

    def _banned(self, channel: Channel) -> list[Period]:
        barred = self._view.screens[0].barred
        return [Period(p.start, p.end) for p in channel.programmes if (channel.id, p.id) in barred]

    def _forbidden(self, channel: Channel) -> list[Period]:
        blocks = (block for block in self._view.priority_blocks if channel.id not in block.allowed_channels)
        return [
            *self._banned(channel),
            *(Period(block.start, block.end) for block in blocks if block.start < block.end),
        ]

    def _unwelcome(self, channel: Channel) -> Iterator[Period]:
        """What is scored below 0, is seen at another place or time, or is not listed and so could be anything."""
        view, listed_until = self._view, self._view.opening_time
        for p in sorted(channel.programmes, key=lambda p: p.start):
            key = channel.id, p.id
            if p.start - listed_until > LONGEST_BREAK:
                yield Period(listed_until, p.start)
            if key in self._seen or view.score(key) < 0 or not view.screens[0].may_show(key):
                yield Period(p.start, p.end)
            listed_until = max(listed_until, p.end)
        if listed_until < view.closing_time:
            yield Period(listed_until, view.closing_time)

    def _if_harmless(self, channel: Channel | None, note: str) -> list[_Choice]:
        return [_Choice(channel, note, [*self._forbidden(channel), *self._unwelcome(channel)])] if channel else []

    @cached_property
    def _welcome_live(self) -> list[Key]:
        """The best first."""
        view = self._view
        live = (key for key, (_, p) in view.guide.items() if p.live and key not in self._seen)
        welcome = (key for key in live if view.score(key) > 0 and view.screens[0].may_show(key))
        return sorted(welcome, key=view.score, reverse=True)

    def _live(self, gap: Period) -> list[_Choice]:
        """What is live in a gap, though it could not be planned."""
        choices = []
        for key in self._welcome_live:
            channel, p = self._view.guide[key]
            if p.start < gap.end and gap.start < p.end:
                around = Period(gap.start - 1, p.start), Period(p.end, gap.end + 1)
                choices.append(_Choice(channel, f"a part of {p.full_title}", [*self._forbidden(channel), *around]))
        return choices

    @property
    def _tuned(self) -> Channel | None:
        return self._found[-1].channel if self._found else None

    def _add(self, period: Period, channel: Channel | None, showing: Showing | None, note: str) -> None:
        last = self._found[-1] if self._found else None
        if last and last.is_gap and not showing and period.start < period.end and last.channel is channel:
            self._found[-1] = last._replace(end=period.end)
        else:
            action: Action = "off" if channel is None else "stay" if channel is self._tuned else "switch"
            self._found.append(Instruction(self._day, self._number, *period, action, channel, showing, note))

    def _why_off(self, minute: int) -> str:
        if (tuned := self._tuned) and any(
            own.start < minute + SHORT and minute < own.end for own in self._banned(tuned)
        ):
            return f"leave {tuned.label}, as what comes next is banned"
        return "nothing is planned"

    def _fill(self, gap: Period, following: Channel | None) -> None:
        named = (self._channels[own] for own in self._view.screens[0].fallbacks if own in self._channels)
        fallbacks = [_Choice(channel, "the fallback channel", self._forbidden(channel)) for channel in named]
        staying, early = (
            self._if_harmless(self._tuned, "nothing is planned"),
            self._if_harmless(following, "ready for the next"),
        )
        live = self._live(gap)
        edges = {
            edge for choice in (*fallbacks, *staying, *early, *live) for period in choice.spoilt for edge in period
        }
        for start, end in pairwise(sorted({*gap, *(edge for edge in edges if gap.start < edge < gap.end)})):
            near = [*(choice for choice in staying if choice.channel is self._tuned), *early]
            in_order = [*near, *fallbacks, *live] if gap.end - gap.start < SHORT else [*fallbacks, *near, *live]
            choice = next((own for own in in_order if own.lasts(start, min(gap.end, start + SHORT))), None)
            channel, note = (choice.channel, choice.note) if choice else (None, self._why_off(start))
            self._add(Period(start, end), channel, None, note)

    def instructions(self) -> list[Instruction]:
        now = self._view.opening_time
        for showing in self._day.on(self._number):
            channel = self._channels[showing.channel_id]
            if now < showing.start:
                self._fill(Period(now, showing.start), channel)
            # Listings can overlap. A banned one is then believed.
            end = min([showing.end, *(own.start for own in self._banned(channel) if own.start > showing.start)])
            self._add(Period(showing.start, end), channel, showing, "")
            now = max(now, end)
        if now < self._view.closing_time:
            self._fill(Period(now, self._view.closing_time), None)
        if self._tuned:
            closing = max(now, self._view.closing_time)
            self._add(Period(closing, closing), None, None, "closing")
        return self._found


def instructions(instance: Instance, solution: Solution) -> list[Instruction]:
    """For all screens, day by day in order of time."""
    found: list[Instruction] = []
    for day in days_of(instance, solution):
        of_day = (own for number in range(1, len(instance.screens) + 1) for own in _Screen(day, number).instructions())
        found += sorted(of_day, key=lambda own: (own.start, own.screen))
    going_on = {(own.screen, own.start) for own in found if own.start < own.end}  # a screen that never closes
    return [own for own in found if not own.is_closing or (own.screen, own.start) not in going_on]
