"""Tiny academic conferences in which each of the sixteen figures binds now and then. Some are infeasible."""

import random
from collections.abc import Sequence
from datetime import datetime, timedelta

from attrs import fields_dict

from cpsched.academic import Instance, Period, Placement, Room, Talk, Track, Weights

PEOPLE = [f"Person {number}" for number in range(5)]
ZONES = ("", "GMT+0", "GMT-3", "GMT-8", "GMT+6", "GMT+9")


def symposium(seed: int, talks: int = 6, slots: Sequence[int] = (3, 2, 2), rooms: int = 2) -> Instance:
    """Odd seeds have an organiser's rules, and even ones CoSPLib's."""
    r, is_cosplib = random.Random(seed), seed % 2 == 0
    starts = [datetime(2027, 6, 14, 9) + timedelta(hours=4 * number) for number in range(len(slots))]
    periods = [
        Period(f"P{number}", size, start, start + timedelta(hours=1))
        for number, (size, start) in enumerate(zip(r.sample(slots, len(slots)), starts))
    ]
    times, places = [period.name for period in periods], [f"R{number}" for number in range(rooms)]
    tracks = [f"T{number}" for number in range(r.randint(2, 3))]

    def some(names: Sequence[str], chance: float) -> list[str]:
        return [name for name in names if r.random() < chance]

    def penalties(names: Sequence[str], chance: float) -> dict[str, int]:
        return {name: r.choice((1, 2, 5)) for name in some(names, chance)}

    made = [
        Talk(
            f"A{number}",
            r.choice([tracks[0], *tracks]),
            r.choice((1, 1, 1, 2)),
            some(PEOPLE, 0.25),
            attendees=some(PEOPLE, 0.2),
            order=r.choice((0, 0, 1, 2, 3)),
            zone=r.choice(ZONES),
            barred=() if is_cosplib else some(times, 0.15),
            period_penalties=penalties(times, 0.4),
            room_penalties=penalties(places, 0.3),
        )
        for number in range(talks)
    ]
    return Instance(
        talks=made,
        tracks=[
            Track(
                name,
                some(PEOPLE[:2], 0.45),
                similar=penalties(tracks[number + 1 :], 0.6),
                period_penalties=penalties(times, 0.3),
                room_penalties=penalties(places, 0.3),
            )
            for number, name in enumerate(tracks)
        ],
        periods=periods,
        rooms=[
            Room(name, closed=() if is_cosplib else some(times, 0.1), period_penalties=penalties(times, 0.25))
            for name in places
        ],
        weights=Weights(**{name: r.choice((0, 1, 1, 2, 3, 8)) for name in fields_dict(Weights)}),
        pins=[Placement("A0", r.choice(times), r.choice(places), r.randint(1, min(slots)))] if seed % 4 == 1 else [],
        cosplib=is_cosplib,
        local_zone="GMT+1",
    )
