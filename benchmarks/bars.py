"""Tiny seeded bars, in which copies of events, weights, shared screens and live programmes bind now and then."""

import random
from collections.abc import Collection

from attrs import evolve

from benchmarks import ruled, seeded
from cpsched import tv


def bar_instance(seed: int, extensions: Collection[str] = (), *, partial: bool = False, day: int = 20) -> tv.Instance:
    r = random.Random(seed + 2)
    base = (ruled.venue_instance if seed % 4 else seeded.tv_instance)(seed, extensions, partial=partial, day=day)
    events = ["", "", *(f"event {number}" for number in range(1 + day // 8))]

    def varied(programme: tv.Programme) -> tv.Programme:
        return evolve(
            programme,
            event=r.choice(events),
            screens=r.choice((2, 3)) if seed % 3 == 1 and r.random() < 0.25 else 1,
            live=r.random() < 0.4,
            protected=r.random() < 0.3,
        )

    weights = r.choice(((1, 1, 1), (2, 1, 1), (1, 1.5, 0.25)))
    return evolve(
        base,
        channels=[evolve(channel, programmes=map(varied, channel.programmes)) for channel in base.channels],
        screens=[evolve(screen, weight=weight) for screen, weight in zip(base.screens, weights)],
    )


def week_instance(seed: int, extensions: Collection[str] = (), *, partial: bool = False, days: int = 2) -> tv.Instance:
    """Of days of 12 minutes. On some, a screen is open all day, and on some not at all."""
    base, r = bar_instance(seed, extensions, partial=partial, day=12 * days), random.Random(seed + 3)

    def hours(midnight: int) -> tv.Hours:
        opening, closing = r.choice(((0, 12), (0, 12), (1, 10), (3, 12), (0, 0)))
        return tv.Hours(midnight + opening, midnight + closing)

    screens = [evolve(screen, days=[hours(12 * day) for day in range(days)]) for screen in base.screens]
    return evolve(base, screens=screens, min_length=base.min_length // 4)
