"""The rules that a showing can break on its own. A `view` is one screen on one day."""

from collections.abc import Iterator

from cpsched.core import limits
from cpsched.core.result import Fault
from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, Period, Showing


def name_of(view: Instance, showing: Showing) -> str:
    return f"{view.label(showing.key)} ({view.period(showing.start, showing.end)})"


def own_faults(view: Instance, showing: Showing) -> Iterator[str]:
    """Each as the rest of a sentence about it."""
    programme = view.guide[showing.key].programme
    length, whole = showing.end - showing.start, view.whole(programme)
    is_uncut = (showing.start, showing.end) == (programme.start, programme.end)
    if not view.screens[0].may_show(showing.key):
        yield "is ruled out by the settings"
    if showing.start < programme.start or showing.end > programme.end:
        yield f"is shown off air: it is broadcast {view.period(programme.start, programme.end)}"
    elif not view.partial and (showing.start > whole.start or showing.end < whole.end):
        yield (
            f"is only a part of the broadcast ({view.period(programme.start, programme.end)}), which needs --partial"
        )
    elif programme.protected and showing.end < whole.end:
        yield f"is left early, and is protected until its end at {view.clock(whole.end)}"
    if length < view.shortest and not (view.partial and is_uncut and length > 0):
        yield f"lasts {length} minutes, and the minimum is {view.shortest}"
    if showing.start < view.opening_time or showing.end > view.closing_time:
        yield f"lies outside the opening hours {view.period(view.opening_time, view.closing_time)}"
    if pin := view.pin.get(showing.key):
        if not pin.showing.screen:
            yield "is held on another screen"
        elif not pin.allows(showing):
            yield f"is held at {view.period(pin.showing.start, pin.showing.end)}"
    elif showing.start < view.not_before:
        yield f"starts in the past, before {view.clock(view.not_before)}"
    for block in view.priority_blocks:
        if showing.channel_id not in block.allowed_channels and showing.minutes_in(block.start, block.end) > 0:
            yield f"overlaps the priority block {view.period(block.start, block.end)}, which leaves out its channel"


def faults_of(view: Instance, showing: Showing) -> list[str]:
    """The rules of one screen that a showing breaks on its own."""
    return [Fault(f"{name_of(view, showing)} {fault}.", showing.key) for fault in own_faults(view, showing)]


def open_periods(view: Instance, channel: Channel, start: int) -> list[Period]:
    """From `start` until closing: when no block shuts the channel out."""
    periods = []
    closed = [(b.start, b.end) for b in view.priority_blocks if channel.id not in b.allowed_channels]
    closed = sorted((begin, end) for begin, end in closed if begin < end)
    for begin, end in [*closed, (limits.MINUTES, limits.MINUTES)]:
        if start < min(begin, view.closing_time):
            periods.append(Period(start, min(begin, view.closing_time)))
        start = max(start, end)
    return periods
