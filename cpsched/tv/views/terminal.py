"""A schedule in words."""

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.score import bonus, earnings
from cpsched.tv.views.staff import channel_with_number, steps, title


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    return [f"{d['minutes']} minutes shown, with {count(d['switches'], 'switch', 'switches')}", *d.get("dark", [])]


def overview(instance: Instance, solution: Solution) -> Grid:
    rows: list[list[object]] = [["Screen", "Time", "Programme", "Channel", "Genre", "Score", "Bonus"]]
    for screen, view in enumerate(instance.views, 1):
        for start, end, showing, _ in steps(instance, solution, screen):
            row: list[object] = [instance.screen_label(screen), instance.period(start, end)]
            if showing is None:
                rows.append([*row, "(gap)", "", "", "", ""])
                continue
            channel, programme = instance.guide[showing.key]
            name = channel_with_number(channel)
            score = round(view.points(earnings(view, showing)))
            rows.append([*row, title(instance, showing), name, programme.genre, score, bonus(view, showing) or ""])
    return rows if len(instance.screens) > 1 else [row[1:] for row in rows]
