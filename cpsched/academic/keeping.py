"""A plan to keep to: which of its talks can stay, and what is left to decide once all those do."""

from collections.abc import Mapping

from attrs import evolve

from cpsched.academic.facts import Facts
from cpsched.academic.records import Seat
from cpsched.academic.revising.homes import ANY_ROOM, Moves
from cpsched.solving.run import Run


def able_to_stay(facts: Facts, home: Mapping[int, Seat]) -> dict[int, Seat]:
    return {a: seat for a, seat in home.items() if seat.room != ANY_ROOM and facts.fits(a, seat)}


def narrowed(facts: Facts, run: Run, home: Mapping[int, Seat]) -> Facts | None:
    """If the incumbent moves only talks that cannot stay, so does every plan as good. Then the others are pinned."""
    staying, (moved, retimed) = able_to_stay(facts, home), Moves(*run.standing)
    if not (home and run.best) or moved > sum(seat.room != ANY_ROOM for seat in home.values()) - len(staying):
        return None
    run.prove_priority(not retimed)
    return Facts(evolve(facts.instance, pins=facts.solution({**staying, **facts.pins}).placements))
