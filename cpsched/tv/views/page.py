"""The figures for `page.html`."""

from typing import Any

from cpsched.core.clock import day_in_words
from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.tv.check import Day, days_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import Instruction, instructions
from cpsched.tv.missed import Miss, missed
from cpsched.tv.views.words import miss_in_parts, what_is_on

PARTS = {
    "scores": "Programme scores",
    "bonuses": "Bonuses in preferred windows",
    "switch_penalties": "Channel switches",
    "termination_penalties": "Joining late or leaving early",
    "genre_penalties": "Long runs of one genre",
}
TICKS = 24
TITLE_WIDTH, LINE_WIDTH = 36, 100  # characters, on paper
HUE_STEP = 137  # degrees; any number of genres then get colours far apart


def _place(day: Instance, start: int, end: int) -> str:
    opening, minutes = day.opening_time, max(1, day.closing_time - day.opening_time)
    start, end = (min(day.closing_time, max(opening, minute)) for minute in (start, end))
    return f"top:{100 * (start - opening) / minutes:.3f}%;height:{100 * (end - start) / minutes:.3f}%"


def _step(own: Instruction, hues: dict[str, int]) -> dict[str, Any]:
    instance, hue = own.day.instance, None
    if own.showing:
        genre = instance.guide[own.showing.key].programme.genre
        hue = hues.setdefault(genre, (210 + HUE_STEP * len(hues)) % 360)
    return {
        "screen": instance.screen_label(own.screen),
        "place": _place(instance, own.start, own.end),
        "start": instance.clock(own.start),
        "end": instance.clock(own.end) if own.start < own.end else "",
        "action": own.action,
        "channel": own.channel,
        "title": what_is_on(own),
        "hue": hue,
    }


def _day(day: Day, own: list[Instruction], misses: list[Miss], hues: dict[str, int]) -> dict[str, Any]:
    instance, steps = day.instance, [_step(instruction, hues) for instruction in own]
    opening, closing = instance.opening_time, instance.closing_time
    minutes = max(1, closing - opening)
    missing = [miss_in_parts(miss._replace(day=day._replace(name=""))) for miss in misses]
    hours = range(-(-opening // 60) * 60, closing, 60 * -(-minutes // (60 * TICKS)))
    return {
        "heading": day_in_words(instance.first_date) if day.name and instance.first_date else day.name,
        "steps": steps,
        "minutes": minutes,
        "ticks": [(_place(instance, minute, minute), instance.clock(minute)) for minute in hours],
        "screens": [
            (instance.screen_label(n), [step for step, at in zip(steps, own) if at.screen == n and step["end"]])
            for n in range(1, len(instance.screens) + 1)
        ],
        "missed": missing,
        "lines": sum(1 + len(step["title"]) // TITLE_WIDTH for step in steps)
        + sum(1 + len(str(list(miss.values()))) // LINE_WIDTH for miss in missing),
    }


def _title(instance: Instance) -> str:
    name, first, last = instance.name or "TV schedule", instance.first_date, instance.days[-1].first_date
    if instance.midnight is None:
        return name
    return f"{name} for {first} to {last}" if instance.has_days else f"{name} for {instance.midnight.date()}"


def view(instance: Instance, solution: Solution, verdict: Verdict, _output: Output) -> dict[str, Any]:
    details, hues, steps = verdict.details, dict[str, int](), instructions(instance, solution)
    misses = missed(instance, solution)
    open_minutes = sum(own.closing_time - own.opening_time for day in instance.days for own in day.views)
    return {
        "title": _title(instance),
        "zone": instance.zone_name,
        "tiles": [
            (f"{round(verdict.objective, 2):,}", "score"),
            (sum(s.key in instance.guide for s in solution.showings), "programmes"),
            (f"{details['minutes']:,}", f"of {open_minutes:,} minutes shown"),
            (details["switches"], "channel switches"),
        ],
        "days": [
            _day(
                day,
                [own for own in steps if own.day.name == day.name],
                [own for own in misses if own.day.name == day.name],
                hues,
            )
            for day in days_of(instance, solution)
        ],
        "dark": details.get("dark", []),
        "parts": [(label, round(details[key], 2)) for key, label in PARTS.items() if details[key] or key == "scores"],
    }
