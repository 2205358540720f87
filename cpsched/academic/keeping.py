"""A plan to keep to: which of its talks can stay, and what is left to decide once all those do."""

from collections.abc import Mapping

from attrs import evolve

from cpsched.academic.facts import Facts
from cpsched.academic.records import Seat
from cpsched.solving.run import Run


def able_to_stay(facts: Facts, home: Mapping[int, Seat]) -> dict[int, Seat]:
    return {a: seat for a, seat in home.items() if facts.fits(a, seat)}


def narrowed(facts: Facts, run: Run, home: Mapping[int, Seat]) -> Facts | None:
    """If the incumbent moves only talks that cannot stay, so does every plan as good. Then the others are pinned."""
    staying = able_to_stay(facts, home)
    if not home or run.standing != (len(home) - len(staying),):
        return None
    run.prove_priority()
    return Facts(evolve(facts.instance, pins=facts.solution({**staying, **facts.pins}).placements))
