"""The rules and the score, in plain code."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import Any

from cpsched.core.result import Fault, Verdict, things_of
from cpsched.core.words import listing
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing


def placed(instance: Instance, solution: Solution) -> list[Showing]:
    """The showings whose programme and screen exist, in order."""
    return [s for s in solution.in_order() if s.key in instance.guide and 1 <= s.screen <= len(instance.screens)]


def check(instance: Instance, solution: Solution) -> Verdict:
    numbers = range(1, len(instance.screens) + 1)
    showings = placed(instance, solution)
    faults = [
        f"There is no programme {s.program_id} on channel {s.channel_id}."
        if s.key not in solution.gone
        else f"{solution.gone[s.key].name} ({instance.period(s.start, s.end)}) is not among the programmes any more."
        for s in solution.showings
        if s.key not in instance.guide
    ]
    faults += dict.fromkeys(f"There is no screen {s.screen}." for s in solution.showings if s.screen not in numbers)
    points, figures = Counter[str](), list[dict[str, int]]()
    for number, view in zip(numbers, instance.views):
        own = [showing for showing in showings if showing.screen == number]
        where = f"{instance.screen_label(number)}: " if len(numbers) > 1 else ""
        faults += [Fault(where + fault, *things_of(fault)) for fault in _screen_faults(view, own)]
        points.update(_points(view, own))
        figures.append({"switches": _switches(own), "minutes": sum(s.end - s.start for s in own)})
    shown = Counter(showing.key for showing in showings)
    faults += [
        Fault(f"{instance.label(key)} is shown {n} times, and may be shown only once.", key)
        for key, n in shown.items()
        if n > 1
    ]
    faults += [
        Fault(f"{instance.label(key)} is required, but not shown.", key)
        for key in instance.required
        if key not in shown
    ]

    details: dict[str, Any] = {name: instance.points(value) for name, value in points.items()}
    details |= {name: sum(own[name] for own in figures) for name in ("switches", "minutes")}
    if len(numbers) > 1:
        details["screens"] = figures
    if dark := [why_dark(instance, number, set(shown)) for number, own in zip(numbers, figures) if not own["minutes"]]:
        details["dark"] = dark
    return Verdict(instance.points(sum(points.values())), faults, details)


def _switches(showings: list[Showing]) -> int:
    return sum(a.channel_id != b.channel_id for a, b in pairwise(showings))


def _points(view: Instance, showings: list[Showing]) -> dict[str, int]:
    """Of one screen, in the instance's units."""
    return {
        "scores": sum(earnings(view, s) for s in showings),
        "bonuses": view.unit * sum(bonus(view, s) for s in showings),
        "switch_penalties": -view.unit * view.switch_penalty * _switches(showings),
        "termination_penalties": -view.unit * view.termination_penalty * sum(cuts(view, s) for s in showings),
        "genre_penalties": -view.unit * (view.genre_penalty or 0) * _excess_of_runs(view, showings),
    }


def _screen_faults(view: Instance, showings: list[Showing]) -> Iterator[str]:
    for showing in showings:
        yield from faults_of(view, showing)
    yield from _overlaps(view, showings)
    if view.genre_penalty is None:
        limit = view.max_consecutive_genre
        for genre, run in long_runs(view, showings):
            names = listing(_name(view, s) for s in run)
            yield Fault(
                f"{names} are {len(run)} in a row of the genre {genre}, and the limit is {limit}.",
                *(s.key for s in run),
            )
    if (minutes := sum(s.end - s.start for s in showings)) < view.min_length:
        yield f"Only {minutes} minutes are shown, and the minimum length is {view.min_length}."


def _minutes_inside(showing: Showing, start: int, end: int) -> int:
    return min(showing.end, end) - max(showing.start, start)


def earnings(view: Instance, showing: Showing) -> int:
    """Its score, in the instance's units."""
    return view.score(showing.key) * (showing.end - showing.start if view.by_the_hour else 1)


def bonus(view: Instance, showing: Showing) -> int:
    genres = view.guide[showing.key].programme.genres
    return sum(
        window.bonus
        for window in view.time_preferences
        if window.genre in genres and _minutes_inside(showing, window.start, window.end) >= view.shortest
    )


def cuts(view: Instance, showing: Showing) -> int:
    """One for joining late, and one for leaving early."""
    programme = view.guide[showing.key].programme
    return (showing.start > programme.start) + (showing.end < programme.end)


def worth(view: Instance, showing: Showing) -> int:
    """What it adds to the objective whatever comes before and after it, in the instance's units."""
    return earnings(view, showing) + view.unit * (bonus(view, showing) - view.termination_penalty * cuts(view, showing))


def _name(view: Instance, showing: Showing) -> str:
    return f"{view.label(showing.key)} ({view.period(showing.start, showing.end)})"


def _own_faults(view: Instance, showing: Showing) -> Iterator[str]:
    programme = view.guide[showing.key].programme
    length, is_whole = showing.end - showing.start, (showing.start, showing.end) == (programme.start, programme.end)
    if not view.screens[0].may_show(showing.key):
        yield "is ruled out by the settings"
    if showing.start < programme.start or showing.end > programme.end:
        yield f"is shown off air: it is broadcast {view.period(programme.start, programme.end)}"
    elif not is_whole and not view.partial:
        yield (
            f"is only a part of the broadcast ({view.period(programme.start, programme.end)}), which needs --partial"
        )
    if length < view.shortest and not (view.partial and is_whole and length > 0):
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
        if showing.channel_id not in block.allowed_channels and _minutes_inside(showing, block.start, block.end) > 0:
            yield f"overlaps the priority block {view.period(block.start, block.end)}, which leaves out its channel"


def faults_of(view: Instance, showing: Showing) -> list[str]:
    """The rules of one screen that a showing breaks on its own."""
    return [Fault(f"{_name(view, showing)} {fault}.", showing.key) for fault in _own_faults(view, showing)]


def _overlaps(view: Instance, showings: list[Showing]) -> Iterator[str]:
    latest: Showing | None = None
    for showing in showings:
        if latest and showing.start < latest.end:
            yield Fault(f"{_name(view, latest)} overlaps {_name(view, showing)}.", latest.key, showing.key)
        if latest is None or showing.end > latest.end:
            latest = showing


def long_runs(view: Instance, showings: list[Showing]) -> Iterator[tuple[str, list[Showing]]]:
    """Each run that is longer than the limit, after its genre."""
    for genre, group in groupby(showings, key=lambda s: view.guide[s.key].programme.run_genre):
        run = list(group)
        if genre is not None and len(run) > view.max_consecutive_genre:
            yield genre, run


def _excess_of_runs(view: Instance, showings: list[Showing]) -> int:
    """How far each genre's longest run exceeds the limit, summed."""
    excess: Counter[str] = Counter()
    for genre, run in long_runs(view, showings):
        excess[genre] = max(excess[genre], len(run) - view.max_consecutive_genre)
    return excess.total()


def _pieces(view: Instance) -> Iterator[Showing]:
    """What is on air in the opening hours: whole, or under --partial from each time when it could be joined."""
    for channel, p in view.guide.values():
        start, end = max(p.start, view.opening_time, view.not_before), min(p.end, view.closing_time)
        joins = [start, *(block.end for block in view.priority_blocks if start < block.end < end)]
        if start < end and view.partial:
            yield from (Showing(p.id, channel.id, join, min(end, join + view.shortest)) for join in joins)
        elif start < end:
            yield Showing(p.id, channel.id, p.start, p.end)


def why_nothing_fits(view: Instance) -> str:
    """Empty if something can be shown on the screen."""
    examples: dict[str, str] = {}
    for showing in _pieces(view):
        fault = next(_own_faults(view, showing), None)
        if fault is None:
            return ""
        examples.setdefault(fault[:5], f"{_name(view, showing)} {fault}")
    if view.opening_time == view.closing_time:
        return "it is closed on this day"
    if not examples:
        return "nothing is on air in its opening hours" if view.guide else "the guide has no programmes for this day"
    return f"no programme keeps its rules ({'; '.join(examples.values())})" + (
        "" if view.partial else "; --partial may help"
    )


def why_dark(instance: Instance, number: int, shown: set[Any]) -> str:
    view = instance.views[number - 1]
    if not (reason := why_nothing_fits(view)):
        free = [s for s in _pieces(view) if s.key not in shown and not any(_own_faults(view, s))]
        reason = "all that it could show is on another screen"
        if free:
            gains = any(worth(view, showing) > 0 for showing in free)
            reason = "this plan puts nothing on it" if gains else "nothing that is left for it earns more than 0"
    return f"{instance.screen_label(number)} stays dark: {reason}."
