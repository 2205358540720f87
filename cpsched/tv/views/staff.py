"""What the staff need: for each screen, when to switch and to which channel."""

from collections.abc import Iterator
from typing import NamedTuple

from cpsched.core.plan import Grid, Output
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Channel, Programme, Showing
from cpsched.tv.score import cuts


class Step(NamedTuple):
    start: int
    end: int
    showing: Showing | None  # None is a gap
    switches: bool


def steps(instance: Instance, solution: Solution, screen: int) -> Iterator[Step]:
    view = instance.views[screen - 1]
    now, channel = view.opening_time, None
    for showing in (s for s in solution.in_order() if s.screen == screen and s.key in instance.guide):
        if showing.start > now:
            yield Step(now, showing.start, None, False)
        yield Step(showing.start, showing.end, showing, showing.channel_id != channel)
        now, channel = max(now, showing.end), showing.channel_id
    if now < view.closing_time:
        yield Step(now, view.closing_time, None, False)


def full_title(programme: Programme) -> str:
    return f"{programme.label}: {programme.sub_title}" if programme.sub_title else programme.label


def channel_with_number(channel: Channel) -> str:
    return f"{channel.label} ({channel.number})" if channel.number else channel.label


def title(instance: Instance, showing: Showing) -> str:
    name = full_title(instance.guide[showing.key].programme)
    return f"{name} (in part)" if cuts(instance, showing) else name


def sheets(instance: Instance, solution: Solution, _output: Output) -> dict[str, Grid]:
    rows: list[list[object]] = [["Screen", "From", "Until", "Do", "Number", "Channel", "Programme"]]
    for screen in range(1, len(instance.screens) + 1):
        for step in steps(instance, solution, screen):
            row: list[object] = [instance.screen_label(screen), instance.clock(step.start), instance.clock(step.end)]
            if step.showing:
                channel = instance.guide[step.showing.key].channel
                row += [
                    "switch" if step.switches else "stay",
                    channel.dial,
                    channel.label,
                    title(instance, step.showing),
                ]
            rows.append(row if step.showing else [*row, "gap", "", "", "nothing is scheduled"])
    return {"Staff": rows}
