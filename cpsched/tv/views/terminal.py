"""A schedule in words."""

from collections.abc import Iterator
from typing import Any

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count
from cpsched.tv.check import days_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import instructions
from cpsched.tv.missed import missed
from cpsched.tv.score import bonus, earnings, further_copies
from cpsched.tv.views.words import channel_with_number, miss_in_parts, order, period, title


def _idle_copies(instance: Instance, solution: Solution) -> Iterator[str]:
    for day in days_of(instance, solution):
        for copy, best in further_copies(day.instance, day.showings).items():
            one, other = (f"{instance.label(own.key)} at {instance.clock(own.start)}" for own in (copy, best))
            yield day.says(f"{one} earns nothing, as it is the same event as {other}.")


def remarks(instance: Instance, solution: Solution) -> dict[str, Any]:
    misses = {"missed": [miss_in_parts(miss) for miss in missed(instance, solution)]}
    return misses | ({"copies": copies} if (copies := list(_idle_copies(instance, solution))) else {})


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    return [
        f"{d['minutes']} minutes shown, with {count(d['switches'], 'switch', 'switches')}",
        *d.get("dark", []),
        *d.get("copies", []),
        *("not shown: {when} {programme} on {channel}: {reason}".format(**miss) for miss in d.get("missed", [])),
    ]


def overview(instance: Instance, solution: Solution) -> Grid:
    rows: list[list[object]] = [["Screen", "Time", "Programme", "Channel", "Genre", "Score", "Bonus"]]
    further = {copy for day in days_of(instance, solution) for copy in further_copies(day.instance, day.showings)}
    for own in (own for own in instructions(instance, solution) if not own.is_closing):
        row: list[object] = [instance.screen_label(own.screen), period(own.day, own.start, own.end)]
        if own.showing is None:
            rows.append([*row, f"(gap: {own.note})", order(own), "", "", ""])
            continue
        view, (channel, programme) = own.day.instance.views[own.screen - 1], instance.guide[own.showing.key]
        score, extra = (
            round(view.points(part(view, own.showing, own.showing not in further))) for part in (earnings, bonus)
        )
        rows.append(
            [*row, title(instance, own.showing), channel_with_number(channel), programme.genre, score, extra or ""]
        )
    return rows if len(instance.screens) > 1 else [row[1:] for row in rows]
