"""The answer to "why is it here, and where else could it go?", from what its problem finds out."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, TypeVar

from cpsched.core.advice import Advice, Place
from cpsched.core.garbage import collector_paused
from cpsched.core.words import count, figure
from cpsched.problem import Problem

S = TypeVar("S")

MOST_OBSTACLES = 4


def _obstacles(places: list[Place[S]]) -> Iterator[str]:
    """The kinds of rule that close the most places, each with its commonest sentence."""
    closed, sentences = Counter[str](), defaultdict[str, Counter[str]](Counter)
    for place in places:
        for rule, sentence, _ in place.broken:
            sentences[rule][sentence] += 1
        for rule in dict.fromkeys(own.rule for own in place.broken):
            closed[rule] += 1
    for rule, number in closed.most_common(MOST_OBSTACLES):
        ((example, _),) = sentences[rule].most_common(1)
        lead = f"{number:,} of {count(len(places), 'place')}" + (", such as" if len(sentences[rule]) > 1 else "")
        yield f"{lead}: {example}" if len(places) > 1 else example


def _verdict(problem: Problem[Any, S], here: Place[S] | None, places: list[Place[S]], swaps: list[Place[S]]) -> str:
    rank, free = problem.revising.rank, [place for place in places if not place.broken]
    if not free:
        closed = "Every other place breaks a rule." if here else "Every place breaks a rule."
        closed = closed if places else "It has no other place."
        if swaps:
            return f"{closed} The best swap changes the objective by {figure(swaps[0].change)}."
        return f"{closed} No swap helps."
    fit = f"{count(len(free), 'other place' if here else 'place')} {'breaks' if len(free) == 1 else 'break'} no rule"
    if here is None:
        return f"{fit}, and the best changes the objective by {figure(free[0].change)}."
    if here.breaks:
        return f"It breaks a rule here. {fit}."
    if better := sum(rank(place) < rank(here) for place in free):
        return f"{fit}, and {better:,} would be better."
    equal = sum(rank(place) == rank(here) for place in free)
    return f"{fit}, and none is better" + (f"; {equal:,} would be as good." if equal else ".")


@collector_paused()
def advise(problem: Problem[Any, S], instance: Any, solution: Any, name: str) -> Advice[S]:
    revising = problem.revising
    thing = revising.find(instance, solution, name)
    label, here, places, find_swaps = revising.inquire(instance, solution, thing)
    places.sort(key=lambda place: (len(place.broken), revising.rank(place), place.slot))
    is_hemmed_in = all(place.broken for place in places)
    swaps = sorted(find_swaps(), key=revising.rank) if is_hemmed_in else []
    reasons = ["It is pinned."] if thing in solution.pinned else []
    reasons.append(_verdict(problem, here, places, swaps))
    reasons += _obstacles(places) if is_hemmed_in else []
    return Advice(name=label, here=here, reasons=reasons, places=places, swaps=swaps)
