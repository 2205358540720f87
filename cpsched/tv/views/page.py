"""The figures for `page.html`."""

from typing import Any

from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.views.staff import Step, steps, title
from cpsched.tv.views.terminal import overview

PARTS = {
    "scores": "Programme scores",
    "bonuses": "Bonuses in preferred windows",
    "switch_penalties": "Channel switches",
    "termination_penalties": "Joining late or leaving early",
    "genre_penalties": "Long runs of one genre",
}
TICKS = 24
HUE_STEP = 137  # degrees; any number of genres then get colours far apart


def view(instance: Instance, solution: Solution, verdict: Verdict, _output: Output) -> dict[str, Any]:
    opening, closing, details = instance.opening_time, instance.closing_time, verdict.details
    minutes, hues = max(1, closing - opening), dict[str, int]()

    def place(start: int, end: int) -> str:
        start, end = (min(closing, max(opening, minute)) for minute in (start, end))
        return f"top:{100 * (start - opening) / minutes:.3f}%;height:{100 * (end - start) / minutes:.3f}%"

    def piece(step: Step) -> dict[str, Any]:
        times = {
            "place": place(step.start, step.end),
            "start": instance.clock(step.start),
            "end": instance.clock(step.end),
        }
        if step.showing is None:
            return times | {"title": None}
        channel, programme = instance.guide[step.showing.key]
        hue = hues.setdefault(programme.genre, (210 + HUE_STEP * len(hues)) % 360)
        return times | {
            "title": title(instance, step.showing),
            "channel": channel,
            "switches": step.switches,
            "hue": hue,
        }

    screens = [
        (instance.screen_label(n), list(map(piece, steps(instance, solution, n))))
        for n in range(1, len(instance.screens) + 1)
    ]
    open_minutes = sum(own.closing_time - own.opening_time for own in instance.views)
    return {
        "title": (instance.name or "TV schedule") + (f" for {instance.midnight.date()}" if instance.midnight else ""),
        "tiles": [
            (f"{round(verdict.objective, 2):,}", "score"),
            (sum(s.key in instance.guide for s in solution.showings), "programmes"),
            (f"{details['minutes']:,}", f"of {open_minutes:,} minutes shown"),
            (details["switches"], "channel switches"),
        ],
        "ticks": [
            (place(m, m), instance.clock(m))
            for m in range(-(-opening // 60) * 60, closing, 60 * -(-minutes // (60 * TICKS)))
        ],
        "screens": screens,
        "minutes": minutes,
        "dark": details.get("dark", []),
        "parts": [(label, round(details[key], 2)) for key, label in PARTS.items() if details[key] or key == "scores"],
        "rows": overview(instance, solution),
    }
