"""The answer of `why` on a terminal."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from cpsched.core.advice import Advice, Place
from cpsched.core.words import count, figure
from cpsched.report.terminal import say, sentences, table

MOST_FREE, MOST_CLOSED, MOST_BREAKS = 10, 8, 3


def _signed(amount: float) -> str:
    return "+" * (amount > 0) + figure(round(amount, 4) + 0)


def _effect(place: Place[Any], words: Mapping[str, str]) -> str:
    changes = {"objective": place.change} | {text: place.figures.get(name, 0) for name, text in words.items()}
    return "; ".join([*filter(None, [place.how]), *(f"{text} {_signed(n)}" for text, n in changes.items() if n)])


def _breaks(place: Place[Any]) -> str:
    more = len(place.breaks) - MOST_BREAKS
    return " ".join(place.breaks[:MOST_BREAKS]) + (f" And {more} more." if more > 0 else "")


def _by_their_rules(places: list[Place[Any]]) -> list[list[str]]:
    """Places that break the same rules share a row."""
    alike = defaultdict(list)
    for place in places:
        alike[_breaks(place)].append(place.where)
    return [[own[0] + (f", and {len(own) - 1:,} more" if own[1:] else ""), rules] for rules, own in alike.items()]


def _section(title: str, rows: list[list[str]], most: int | None) -> None:
    header, *body = rows
    if body:
        say(f"\n{title}")
        table([header, *body[:most]], "  ")
    if most and len(body) > most:
        sentences(["--all lists the others"])


def show_advice(advice: Advice[Any], words: Mapping[str, str], show_all: bool) -> None:
    """`words` are those for each figure."""
    say(f"{advice.name}: {advice.here.where if advice.here else 'not in the plan'}")
    sentences([*(advice.here.breaks if advice.here else []), *advice.reasons])
    free = [[place.where, place.judgement, _effect(place, words)] for place in advice.places if not place.broken]
    swaps = [[place.where, place.judgement, _effect(place, words)] for place in advice.swaps]
    places = [place for place in advice.places if place.broken]
    closed = [[p.where, " ".join(p.breaks)] for p in places] if show_all else _by_their_rules(places)
    most_free, most_closed = (None, None) if show_all else (MOST_FREE, MOST_CLOSED)
    _section("Free, the best first", [["Place", "Plan", "What changes"], *free], most_free)
    _section("By a swap, the best first", [["Place", "Plan", "What changes"], *swaps], most_free)
    _section(f"{count(len(places), 'place')} that would break a rule", [["Place", "Rules"], *closed], most_closed)
