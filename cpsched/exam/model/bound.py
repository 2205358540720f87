"""Lower bounds that hold for every timetable."""

from functools import cache

import numpy as np

from cpsched.exam.facts import Array, Facts
from cpsched.exam.instance import PROXIMITY

REACH = max(PROXIMITY)


@cache
def cheapest_spread(slots: int) -> list[int]:
    """The least that a student pays for 0, 1, ... `slots` exams: a DP over which of the last five slots are used."""
    recent = np.arange(1 << REACH)
    price = sum(cost * (recent >> (distance - 1) & 1) for distance, cost in PROXIMITY.items())
    best = np.full((1 << REACH, slots + 1), np.inf)
    best[0, 0] = 0
    half = len(recent) // 2
    for _ in range(slots):
        used = np.full_like(best, np.inf)
        used[:, 1:] = best[:, :-1] + np.reshape(price, (-1, 1))
        # The oldest slot drops out of the state, and the new one becomes its lowest bit.
        best[::2], best[1::2] = np.minimum(best[:half], best[half:]), np.minimum(used[:half], used[half:])
    return [int(cost) for cost in best.min(0)]


def spread_bounds(facts: Facts) -> Array:
    """For each component: what its students would pay if each could have a timetable of their own."""
    cheapest = cheapest_spread(facts.slots)
    firsts = np.array([group[0] for group in facts.groups], np.int64)
    costs = [cheapest[min(len(group), facts.slots)] * students for group, students in facts.groups.items()]
    return np.bincount(facts.component[firsts], costs, facts.exams).astype(np.int64)
