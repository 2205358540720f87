"""Pins and the past as rules of the instance."""

from attrs import evolve

from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference, programme_of
from cpsched.academic.records import Solution
from cpsched.academic.revising.homes import lost_start
from cpsched.conference.revising.holding import cut_at
from cpsched.core.errors import InputError
from cpsched.core.holding import Held, Past, note_lost_pins
from cpsched.reading.tables.names import find_one


def find(instance: Instance, _solution: Solution, name: str) -> str:
    labels, ids = [(label, key) for key, label in instance.labels.items()], [(key, key) for key in instance.talk]
    titles = [(talk.title, talk.id) for talk in instance.talks]
    return find_one(name, [labels, titles, ids], instance.labels.__getitem__, "talk")


def hold(instance: Instance, plan: Solution, past: Past | None) -> Held[Instance]:
    """A period that has begun is held whole."""
    names, programme, seats = instance.labels, programme_of(instance), instance.seats(plan.placements)
    plain, published = as_conference(instance, plan)
    placed = {str(p.session): p for p in published.placements if p.session in instance.talk}
    for key in (key for key in instance.talk if key in plan.pinned and key not in placed):
        raise InputError(f"{names[key]} is pinned, but the plan gives it no place")
    note_lost_pins(plan, instance.talk)
    cut = cut_at(plain, past) if past else None
    over = {instance.periods[programme.period_at[position]].name for position in (cut.past if cut else ())}
    begun = [
        own.talk
        for own in plan.placements
        if own.talk in placed and (own.period in over or (cut and cut.has_begun(lost_start(own))))
    ]
    held = dict.fromkeys([*begun, *(key for key in placed if key in plan.pinned)])
    pins = {pin.talk: pin for pin in (*instance.pins, *instance.placements({k: seats[k] for k in held if k in seats}))}
    talks = [talk if talk.id in begun else evolve(talk, barred=talk.barred | over) for talk in instance.talks]
    return Held(
        evolve(instance, talks=talks, pins=pins.values()),
        pinned=[names[key] for key in placed if key in plan.pinned],
        begun=[names[key] for key in begun],
        since=cut.label if cut else "",
        faults=[
            f"{names[k]} is held at {plain.where(placed[k])}, and there is no such place."
            for k in held
            if k not in seats
        ],
    )
