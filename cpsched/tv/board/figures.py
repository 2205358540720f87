"""The figures of a schedule in words, and the programmes that cause each."""

from collections.abc import Collection, Iterator
from itertools import pairwise

from cpsched.core.board import Cause, Measure
from cpsched.core.result import Verdict
from cpsched.core.words import count
from cpsched.tv.check import days_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import instructions
from cpsched.tv.missed import missed, missed_points
from cpsched.tv.records import Showing
from cpsched.tv.score import bonus, cuts, earnings, further_copies, long_runs
from cpsched.tv.views.words import miss_in_parts, order, period

MEASURES = {
    "objective": Measure("point", more_is_better=True),
    "gaps": Measure("minute in a gap", "minutes in gaps"),
    "minutes": Measure("minute shown", "minutes shown", more_is_better=True),
    "switches": Measure("change of channel", "changes of channel"),
    "cuts": Measure("late start or early end", "late starts or early ends"),
    "copies": Measure("copy that earns nothing", "copies that earn nothing", is_a_flaw=True),
    "missed": Measure("point in the best you will miss", "points in the best you will miss"),
}


def _gaps(instance: Instance, solution: Solution) -> Iterator[Cause]:
    for gap in (own for own in instructions(instance, solution) if own.is_gap):
        beside = [own.key for own in gap.day.on(gap.screen) if own.minutes_in(gap.start, gap.end) == 0]
        sentence = f"{instance.screen_label(gap.screen)}, {period(gap.day, gap.start, gap.end)}: {order(gap)}."
        yield Cause(gap.end - gap.start, sentence, beside)


def _missed(instance: Instance, solution: Solution) -> Iterator[Cause]:
    for miss in missed(instance, solution):
        yield Cause(miss.score, "{when} {programme} on {channel}: {reason}.".format(**miss_in_parts(miss)), [miss.key])


def _copies(instance: Instance, solution: Solution) -> Iterator[Cause]:
    for day in days_of(instance, solution):
        for copy, best in further_copies(day.instance, day.showings).items():
            sentence = f"{instance.label(copy.key)} is the same event as {instance.label(best.key)}."
            yield Cause(1, day.says(sentence), [copy.key, best.key])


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


def _points(view: Instance, showings: list[Showing], further: Collection[Showing]) -> Iterator[Cause]:
    for showing in showings:
        score, extra = (part(view, showing, showing not in further) for part in (earnings, bonus))
        sentence = view.label(showing.key) + (f", with a bonus of {view.points(extra):g}." if extra else ".")
        yield Cause(view.points(score + extra), sentence, [showing.key])
    yield from _switches(view, showings, -view.switch_penalty)
    yield from _cut(view, showings, -view.termination_penalty)
    yield from _runs(view, showings)


def causes(instance: Instance, solution: Solution, name: str) -> Iterator[Cause]:
    if of_all_screens := {"gaps": _gaps, "missed": _missed, "copies": _copies}.get(name):
        yield from of_all_screens(instance, solution)
        return
    for day in days_of(instance, solution):
        further = further_copies(day.instance, day.showings)
        for screen, view in enumerate(day.instance.views, 1):
            if name == "switches":
                found = _switches(view, day.on(screen), 1)
            elif name == "cuts":
                found = _cut(view, day.on(screen), 1)
            else:
                found = _points(view, day.on(screen), further)
            yield from (cause._replace(sentence=day.says(cause.sentence)) for cause in found)


def figures(instance: Instance, solution: Solution, verdict: Verdict) -> dict[str, float]:
    def total(name: str) -> float:
        return sum(cause.amount for cause in causes(instance, solution, name))

    values = {"objective": verdict.objective, "gaps": total("gaps"), "switches": verdict.details["switches"]}
    if instance.partial:
        values["cuts"] = total("cuts")
    return values | {"copies": total("copies"), "missed": missed_points(instance, solution)}
