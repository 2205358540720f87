"""The figures of a schedule in words, and the programmes that cause each."""

from collections.abc import Iterator
from itertools import pairwise

from cpsched.core.board import Cause, Measure
from cpsched.core.result import Verdict
from cpsched.core.words import count
from cpsched.tv.check import placed
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing
from cpsched.tv.score import bonus, cuts, earnings, long_runs
from cpsched.tv.views.staff import steps

MEASURES = {
    "objective": Measure("point", more_is_better=True),
    "gaps": Measure("minute with nothing on", "minutes with nothing on"),
    "minutes": Measure("minute shown", "minutes shown", more_is_better=True),
    "switches": Measure("change of channel", "changes of channel"),
    "cuts": Measure("late start or early end", "late starts or early ends"),
}


def _gaps(instance: Instance, solution: Solution) -> Iterator[Cause]:
    for screen in range(1, len(instance.screens) + 1):
        own = list(steps(instance, solution, screen))
        for at, gap in enumerate(own):
            if gap.showing is None:
                beside = [step.showing.key for step in own[max(0, at - 1) : at + 2] if step.showing]
                sentence = f"{instance.screen_label(screen)} has nothing at {instance.period(gap.start, gap.end)}."
                yield Cause(gap.end - gap.start, sentence, beside)


def _switches(view: Instance, showings: list[Showing], price: int) -> Iterator[Cause]:
    for one, other in pairwise(showings):
        if one.channel_id != other.channel_id:
            channels = f"from {view.guide[one.key].channel.label} to {view.guide[other.key].channel.label}"
            yield Cause(price, f"At {view.clock(other.start)}, a switch {channels}.", [one.key, other.key])


def _cut(view: Instance, showings: list[Showing], price: int) -> Iterator[Cause]:
    for showing in showings:
        sentence = f"{view.label(showing.key)} is shown only at {view.period(showing.start, showing.end)}."
        yield Cause(price * cuts(view, showing), sentence, [showing.key])


def _runs(view: Instance, showings: list[Showing]) -> Iterator[Cause]:
    """Only the longest of each genre costs anything."""
    longest = dict(sorted(long_runs(view, showings), key=lambda entry: len(entry[1])))
    for genre, run in longest.items():
        price = (view.genre_penalty or 0) * (len(run) - view.max_consecutive_genre)
        yield Cause(-price, f"{count(len(run), 'programme')} in a row are {genre}.", [showing.key for showing in run])


def _points(view: Instance, showings: list[Showing]) -> Iterator[Cause]:
    for showing in showings:
        extra = bonus(view, showing)
        sentence = view.label(showing.key) + (f", with a bonus of {extra}." if extra else ".")
        yield Cause(view.points(earnings(view, showing)) + extra, sentence, [showing.key])
    yield from _switches(view, showings, -view.switch_penalty)
    yield from _cut(view, showings, -view.termination_penalty)
    yield from _runs(view, showings)


def causes(instance: Instance, solution: Solution, name: str) -> Iterator[Cause]:
    if name == "gaps":
        yield from _gaps(instance, solution)
        return
    for screen, view in enumerate(instance.views, 1):
        showings = [showing for showing in placed(instance, solution) if showing.screen == screen]
        if name == "switches":
            yield from _switches(view, showings, 1)
        elif name == "cuts":
            yield from _cut(view, showings, 1)
        else:
            yield from _points(view, showings)


def figures(instance: Instance, solution: Solution, verdict: Verdict) -> dict[str, float]:
    gaps = sum(gap.amount for gap in _gaps(instance, solution))
    values = {"objective": verdict.objective, "gaps": gaps, "switches": verdict.details["switches"]}
    if instance.partial:
        values["cuts"] = sum(cuts(instance, showing) for showing in placed(instance, solution))
    return values
