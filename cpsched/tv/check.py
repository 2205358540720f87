"""The rules and the objective, in plain code."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from cpsched.core.result import Fault, Verdict, things_of
from cpsched.core.words import listing
from cpsched.tv import score
from cpsched.tv.dark import why_dark
from cpsched.tv.faults import faults_of, name_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing


class Day(NamedTuple):
    """One day of a plan."""

    name: str  # empty if there is no other
    instance: Instance
    showings: list[Showing]  # in order

    def on(self, screen: int) -> list[Showing]:
        return [showing for showing in self.showings if showing.screen == screen]

    def says(self, sentence: str) -> str:
        return Fault(f"{self.name}: {sentence}", *things_of(sentence)) if self.name else sentence


def placed(instance: Instance, solution: Solution) -> list[Showing]:
    """The showings whose programme and screen exist, in order."""
    return [s for s in solution.in_order() if s.key in instance.guide and 1 <= s.screen <= len(instance.screens)]


def days_of(instance: Instance, solution: Solution) -> list[Day]:
    days = [Day(instance.day_name(number), own, []) for number, own in enumerate(instance.days)]
    for showing in placed(instance, solution):
        days[instance.day_number(showing)].showings.append(showing)
    return days


def check(instance: Instance, solution: Solution) -> Verdict:
    faults, dark = list(_unknown(instance, solution)), []
    points, figures = Counter[str](), [{"switches": 0, "minutes": 0} for _ in instance.screens]
    for day in days_of(instance, solution):
        faults += map(day.says, _day_faults(day))
        further = score.further_copies(day.instance, day.showings)
        for number, view in enumerate(day.instance.views, 1):
            own = day.on(number)
            points.update(score.parts(view, own, further))
            figures[number - 1]["switches"] += score.switches(own)
            figures[number - 1]["minutes"] += _minutes(own)
            if not _minutes(own):
                dark.append(day.says(why_dark(day.instance, number, [showing.key for showing in day.showings])))

    details: dict[str, Any] = {name: instance.points(value) for name, value in points.items()}
    details |= {name: sum(own[name] for own in figures) for name in ("switches", "minutes")}
    if len(figures) > 1:
        details["screens"] = figures
    if dark:
        details["dark"] = dark
    return Verdict(instance.points(sum(points.values())), faults, details)


def _minutes(showings: list[Showing]) -> int:
    return sum(showing.end - showing.start for showing in showings)


def _unknown(instance: Instance, solution: Solution) -> Iterator[str]:
    for s in (s for s in solution.showings if s.key not in instance.guide):
        if gone := solution.gone.get(s.key):
            yield f"{gone.name} ({instance.period(s.start, s.end)}) is not among the programmes any more."
        else:
            yield f"There is no programme {s.program_id} on channel {s.channel_id}."
    screens = dict.fromkeys(showing.screen for showing in solution.showings)
    yield from (f"There is no screen {screen}." for screen in screens if not 1 <= screen <= len(instance.screens))


def _day_faults(day: Day) -> Iterator[str]:
    instance = day.instance
    for number, view in enumerate(instance.views, 1):
        where = f"{instance.screen_label(number)}: " if len(instance.screens) > 1 else ""
        yield from (Fault(where + fault, *things_of(fault)) for fault in _screen_faults(view, day.on(number)))
    shown = Counter(showing.key for showing in day.showings)
    screens = Counter(key for key, _ in {(showing.key, showing.screen) for showing in day.showings})
    for key, times in shown.items():
        most = instance.most_screens(key)
        if times > min(most, screens[key]):
            allowed = "only once" if most == 1 else f"once on each of up to {most} screens"
            yield Fault(f"{instance.label(key)} is shown {times} times, and may be shown {allowed}.", key)
    for key, times in instance.needed.items():
        if not shown[key]:
            yield Fault(f"{instance.label(key)} is required, but not shown.", key)
        elif shown[key] < times:
            yield Fault(f"{instance.label(key)} is held on {times} screens, but shown on {shown[key]}.", key)


def _screen_faults(view: Instance, showings: list[Showing]) -> Iterator[str]:
    for showing in showings:
        yield from faults_of(view, showing)
    yield from _overlaps(view, showings)
    if view.genre_penalty is None:
        limit = view.max_consecutive_genre
        for genre, run in score.long_runs(view, showings):
            names = listing(name_of(view, s) for s in run)
            yield Fault(
                f"{names} are {len(run)} in a row of the genre {genre}, and the limit is {limit}.",
                *(s.key for s in run),
            )
    if (minutes := _minutes(showings)) < view.min_length:
        yield f"Only {minutes} minutes are shown, and the minimum length is {view.min_length}."


def _overlaps(view: Instance, showings: list[Showing]) -> Iterator[str]:
    latest: Showing | None = None
    for showing in showings:
        if latest and showing.start < latest.end:
            yield Fault(f"{name_of(view, latest)} overlaps {name_of(view, showing)}.", latest.key, showing.key)
        if latest is None or showing.end > latest.end:
            latest = showing
