"""Every place for the thing in hand, with what it would break or cost. There can be ten thousand."""

from collections.abc import Hashable, Sequence
from typing import Any

from cpsched.board.answers.plan import MOST_LISTED, Json, effects
from cpsched.board.work.draft import Draft
from cpsched.core.advice import Place
from cpsched.core.garbage import collector_paused
from cpsched.core.result import things_of

MOST_REASONS = 4
MOST_SWAPS = 8
SAME = 1e-9


def _effects(draft: Draft, place: Place[Any]) -> list[str]:
    return effects(draft, {"objective": place.change, **place.figures})


def _loss(rank: Sequence[float], base: Sequence[float]) -> float:
    """In the first goal that differs. Below 0 is a gain."""
    return next((own - other for own, other in zip(rank, base) if abs(own - other) > SAME), 0)


class _Outcomes:
    """Most places share theirs with others, so each is sent once."""

    def __init__(self, draft: Draft, base: Sequence[float]) -> None:
        self.all: list[Json] = []
        self._draft, self._base, self._numbers = draft, base, dict[Hashable, int]()

    def _of_free(self, place: Place[Any]) -> Json:
        loss = _loss(self._draft.problem.revising.rank(place), self._base)
        tone = "better" if loss < 0 else "worse" if loss else "same"
        return {"tone": tone, "amount": abs(loss), "lines": _effects(self._draft, place)}

    def _of_broken(self, place: Place[Any]) -> Json:
        is_taken = all(own.rule in self._draft.board.crowding for own in place.broken)
        gravest_first = sorted(place.broken, key=lambda own: own.rule in self._draft.board.crowding)
        lines = [own.sentence for own in gravest_first[:MOST_REASONS]]
        more = len(place.broken) - MOST_REASONS
        return {
            "tone": "taken" if is_taken else "breaks",
            "amount": 0,
            "lines": lines + [f"And {more} more."] * (more > 0),
        }

    def number(self, place: Place[Any]) -> int:
        sentences = tuple([own.sentence for own in place.broken])
        key = sentences, () if sentences else (place.change, *place.figures.items())
        if key not in self._numbers:
            self._numbers[key] = len(self.all)
            self.all.append(self._of_broken(place) if place.broken else self._of_free(place))
        return self._numbers[key]


@collector_paused()
def offers(draft: Draft, key: Any) -> Json:
    """The best first. Any place is better than none, so those for a thing that needs one are held against the best."""
    rank = draft.problem.revising.rank
    found = list(draft.board.offers(draft.instance, draft.plan, key))
    free = sorted((offer for offer in found if not offer.place.broken), key=lambda offer: rank(offer.place))
    broken = sorted((offer for offer in found if offer.place.broken), key=lambda offer: len(offer.place.broken))
    best = rank(free[0].place) if free else ()
    is_needy = key not in draft.positions and not draft.subject.outline.is_choice
    outcomes = _Outcomes(draft, best if is_needy else [0] * len(best))
    return {
        "places": [(*spot, outcomes.number(place)) for spot, place in (*free, *broken)],
        "outcomes": outcomes.all,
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
