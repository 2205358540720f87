"""Pins and the past as rules, and where a plan to keep to has each talk."""

from collections import defaultdict
from datetime import datetime, timedelta

from attrs import evolve

from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference, programme_of
from cpsched.academic.records import Placement, Seat, Solution
from cpsched.conference.records import LOST
from cpsched.conference.revising.holding import cut_at
from cpsched.core.clock import from_stamp
from cpsched.core.errors import InputError
from cpsched.core.holding import Held, Past, note_lost_pins
from cpsched.reading.tables.names import find_one

NEAR = timedelta(hours=1)  # a period that was shifted by more than this is another


def find(instance: Instance, _solution: Solution, name: str) -> str:
    labels, ids = [(label, key) for key, label in instance.labels.items()], [(key, key) for key in instance.talk]
    titles = [(talk.title, talk.id) for talk in instance.talks]
    return find_one(name, [labels, titles, ids], instance.labels.__getitem__, "talk")


def _lost_start(placement: Placement) -> datetime | None:
    return from_stamp(placement.period.removeprefix(LOST))


def _period_near(instance: Instance, moment: datetime) -> int | None:
    distances = {}
    for number, period in enumerate(instance.periods):
        if period.start and period.end:
            start, end = period.start.replace(tzinfo=None), period.end.replace(tzinfo=None)
            distances[number] = max(start - moment, moment - end + timedelta(minutes=1), timedelta())
    return min(
        (number for number, apart in distances.items() if apart <= NEAR), key=distances.__getitem__, default=None
    )


def homes(instance: Instance, plan: Solution | None) -> dict[str, Seat]:
    """A talk whose period was shifted, or cut into other slots, has its home in the first free slots of its session."""
    placements = plan.placements if plan else ()
    seats, taken = instance.seats(placements), defaultdict[tuple[int, int], set[int]](set)
    for key, (period, room, start) in seats.items():
        taken[period, room].update(range(start, start + instance.talk[key].slots))
    for old in sorted(placements, key=lambda placement: placement.period):
        moment, room_now = _lost_start(old), instance.room_number.get(old.room)
        if old.talk in seats or old.talk not in instance.talk or moment is None or room_now is None:
            continue
        if (near := _period_near(instance, moment)) is not None:
            length, used = instance.talk[old.talk].slots, taken[near, room_now]
            starts = range(instance.periods[near].slots - length + 1)
            if (first := next((at for at in starts if used.isdisjoint(range(at, at + length))), None)) is not None:
                seats[old.talk] = Seat(near, room_now, first)
                used.update(range(first, first + length))
    return seats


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
        if own.talk in placed and (own.period in over or (cut and cut.has_begun(_lost_start(own))))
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
