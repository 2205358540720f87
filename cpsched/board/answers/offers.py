"""Every place for the thing in hand, with what it would break or cost. There can be ten thousand."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any

from cpsched.board.answers.plan import MOST_LISTED, Json, effects
from cpsched.board.work.draft import Draft
from cpsched.core.advice import Break, Place, first_change
from cpsched.core.board import Offer, Spot
from cpsched.core.garbage import collector_paused
from cpsched.core.result import things_of

MOST_REASONS = 4
MOST_SWAPS = 8


def _effects(draft: Draft, place: Place[Any]) -> list[str]:
    return effects(draft, {"objective": place.change, **place.figures})


def _of_free(draft: Draft, place: Place[Any], base: Sequence[float]) -> Json:
    loss = first_change(own - other for own, other in zip(place.rank, base))
    tone = "better" if loss < 0 else "worse" if loss else "same"
    return {"tone": tone, "amount": abs(loss), "lines": _effects(draft, place)}


def _of_broken(draft: Draft, broken: Sequence[Break]) -> Json:
    """That something is in the way is the least of reasons."""
    grave = [own.sentence for own in broken if own.rule not in draft.board.crowding]
    lines = grave + [own.sentence for own in broken if own.rule in draft.board.crowding]
    if len(lines) > MOST_REASONS:
        lines[MOST_REASONS:] = [f"And {len(lines) - MOST_REASONS} more."]
    return {"tone": "breaks" if grave else "taken", "amount": 0, "lines": lines}


def _free(draft: Draft, key: Any, found: list[Offer[Any]]) -> Iterator[tuple[Json, list[Spot]]]:
    """Any place is better than none, so those for a thing that needs one are held against the best of them."""
    alike: dict[Hashable, tuple[Place[Any], list[Spot]]] = {}
    for spot, _, place in found:
        if place:
            alike.setdefault((place.change, *place.figures.items()), (place, []))[1].append(spot)
    for place, _ in alike.values():
        place.rank = draft.problem.revising.rank(place)
    best_first = sorted(alike.values(), key=lambda own: own[0].rank)
    is_needy = key not in draft.positions and not draft.subject.outline.is_choice
    for place, spots in best_first:
        yield _of_free(draft, place, best_first[0][0].rank if is_needy else [0] * len(place.rank)), spots


def _broken(draft: Draft, found: list[Offer[Any]]) -> Iterator[tuple[Json, list[Spot]]]:
    """Neighbours in time often break the same rules."""
    runs = [(broken, [offer.spot for offer in run]) for broken, run in groupby(found, attrgetter("broken")) if broken]
    for broken, spots in sorted(runs, key=lambda run: len(run[0])):
        yield _of_broken(draft, broken), spots


@collector_paused()
def offers(draft: Draft, key: Any) -> Json:
    """Each outcome with the spots that have it, the best first."""
    found = list(draft.board.offers(draft.instance, draft.plan, key))
    return {
        "outcomes": [*_free(draft, key, found), *_broken(draft, found)],
        "faults": [violation for violation in draft.faults if key in things_of(violation)][:MOST_LISTED],
    }


def advice(draft: Draft, key: Any) -> Json:
    """As `why` gives it, where no place is free."""
    own = draft.advice(key)
    tones = {"better": "better", "worse": "worse", "as good": "same"}
    swaps = (
        {"how": swap.how, "where": swap.where, "tone": tones[swap.judgement], "lines": _effects(draft, swap)}
        for swap in own.swaps[:MOST_SWAPS]
    )
    return {"reasons": own.reasons, "swaps": list(swaps)}
