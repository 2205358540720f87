"""The sheets for the staff: one list of what to do, and what is missed."""

from attrs import evolve

from cpsched.core.plan import Grid, Output, PagedGrid
from cpsched.tv.check import days_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import instructions
from cpsched.tv.missed import missed
from cpsched.tv.views.words import miss_in_parts, what_is_on

COLUMNS = ["Screen", "From", "Until", "Do", "Number", "Channel", "Programme"]


def sheets(instance: Instance, solution: Solution, _output: Output) -> dict[str, Grid]:
    rows: list[list[object]] = [["Day", *COLUMNS]]
    for own in instructions(instance, solution):
        times = instance.clock(own.start), instance.clock(own.end) if own.start < own.end else ""
        channel = (own.channel.dial, own.channel.label) if own.channel else ("", "")
        rows.append([own.day.name, instance.screen_label(own.screen), *times, own.action, *channel, what_is_on(own)])
    staff = PagedGrid(rows, key_columns=1) if instance.has_days else [row[1:] for row in rows]
    misses = [miss_in_parts(miss) for miss in missed(instance, solution)]
    if not misses:
        return {"Staff": staff}
    return {"Staff": staff, "Missed": [list(map(str.capitalize, misses[0])), *(list(own.values()) for own in misses)]}


def sheets_of_version_2(instance: Instance, solution: Solution, _output: Output) -> dict[str, Grid]:
    """Such a workbook went screen by screen, and said nothing of what to do in a gap."""
    rows: list[list[object]] = [list(COLUMNS)]
    day = days_of(instance, solution)[0]
    for number, view in enumerate(day.instance.views, 1):
        name, now, tuned = instance.screen_label(number), view.opening_time, None

        def add_gap(start: int, end: int, name: str = name) -> None:
            if start < end:
                rows.append([name, instance.clock(start), instance.clock(end), "gap", "", "", "nothing is scheduled"])

        for showing in day.on(number):
            add_gap(now, showing.start)
            channel, programme = instance.guide[showing.key]
            action, times = "stay" if channel is tuned else "switch", map(instance.clock, (showing.start, showing.end))
            rows.append([name, *times, action, channel.dial, channel.label, evolve(programme, teams=()).full_title])
            now, tuned = max(now, showing.end), channel
        add_gap(now, view.closing_time)
    return {"Staff": rows}
