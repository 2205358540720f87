"""The figures for `page.html`."""

from collections import defaultdict
from typing import Any

from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.views.terminal import overview

PARTS = {
    "scores": "Programme scores",
    "bonuses": "Bonuses in preferred windows",
    "switch_penalties": "Channel switches",
    "termination_penalties": "Joining late or leaving early",
    "genre_penalties": "Long runs of one genre",
}
TICKS = 12


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    known = Solution(s for s in solution.showings if s.key in instance.guide)
    opening, closing = instance.opening_time, instance.closing_time
    hours = max(1, closing - opening)

    def place(start: int, end: int) -> str:
        start, end = (min(closing, max(opening, minute)) for minute in (start, end))
        return f"left:{100 * (start - opening) / hours:.2f}%;width:{100 * (end - start) / hours:.2f}%"

    pieces = defaultdict(list)
    for s in known.in_order():
        programme = instance.guide[s.key][1]
        hint = f"{instance.clock(s.start)}-{instance.clock(s.end)} {instance.label(s.key)}"
        pieces[programme.genre].append((place(s.start, s.end), programme.label, hint))
    windows = defaultdict(list)
    for window in instance.time_preferences:
        windows[window.genre].append(place(window.start, window.end))
    step, details = 60 * -(-hours // (60 * TICKS)), verdict.details
    return {
        "title": "TV schedule" + (f" for {instance.midnight.date()}" if instance.midnight else ""),
        "tiles": [
            (f"{verdict.objective:,}", "score"),
            (len(known.showings), "programmes"),
            (f"{details['minutes']:,}", f"of {closing - opening:,} minutes shown"),
            (details["switches"], "channel switches"),
        ],
        "ticks": [(place(m, m), instance.clock(m)) for m in range(-(-opening // 60) * 60, closing + 1, step)],
        "lanes": [(genre, (210 + 137 * n) % 360, windows[genre], own) for n, (genre, own) in enumerate(pieces.items())],
        "parts": [(label, details[key]) for key, label in PARTS.items() if details[key] or key == "scores"],
        "rows": overview(instance, known),
    }
