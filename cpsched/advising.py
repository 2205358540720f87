"""The answer to "why is it here, and where else could it go?", from what its problem finds out."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, TypeVar

from cpsched.core.advice import Advice, Place
from cpsched.core.garbage import collector_paused
from cpsched.core.words import count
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
    everywhere = [(rule, number) for rule, number in closed.items() if number == len(places)]
    for rule, number in everywhere or closed.most_common(MOST_OBSTACLES):
        ((example, _),) = sentences[rule].most_common(1)
        lead = "In every place" if everywhere else f"In {number:,} of {count(len(places), 'place')}"
        lead += ", something like this" * (len(sentences[rule]) > 1)
        yield f"{lead}: {example}" if len(places) > 1 else example


def _verdict(here: Place[S] | None, places: list[Place[S]], swaps: list[Place[S]]) -> str:
    free = [place for place in places if not place.broken]
    if not free:
        closed = "Every other place breaks a rule." if here else "Every place breaks a rule."
        closed = closed if places else "It has no other place."
        if not swaps:
            return f"{closed} No swap helps."
        return f"{closed} With the best swap, the plan would be {swaps[0].judgement}."
    fit = f"{count(len(free), 'other place' if here else 'place')} {'breaks' if len(free) == 1 else 'break'} no rule"
    if here is None:
        return f"{fit}. With the best, the plan would be {free[0].judgement}."
    if here.broken:
        return f"It breaks a rule here. {fit}."
    judgements = Counter(place.judgement for place in free)
    if judgements["better"]:
        return f"{fit}, and {judgements['better']:,} would be better."
    return f"{fit}, and none is better" + (
        f"; {judgements['as good']:,} would be as good." if judgements["as good"] else "."
    )


@collector_paused()
def advise(problem: Problem[Any, S], instance: Any, solution: Any, thing: Any) -> Advice[S]:
    revising = problem.revising
    found = revising.inquire(instance, solution, thing)
    here, places = found.here, found.places
    is_hemmed_in = all(place.broken for place in places)
    swaps = found.swaps() if is_hemmed_in or found.swaps_always_matter else []
    for own in (places, swaps):
        for place in own:
            place.rank = revising.rank(place)
        own.sort(key=lambda place: (len(place.broken), place.rank, place.slot))
    reasons = ["It is pinned."] if thing in solution.pinned else []
    reasons += [*found.costs, _verdict(here, places, swaps)]
    if swaps and not is_hemmed_in:
        reasons.append(f"With the best swap, the plan would be {swaps[0].judgement}.")
    reasons += _obstacles(places) if is_hemmed_in else []
    return Advice(name=found.name, here=here, reasons=reasons, places=places, swaps=swaps)
