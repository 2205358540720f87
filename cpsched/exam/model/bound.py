"""A lower bound that needs no search."""

import numpy as np

from cpsched.exam.facts import Array, Facts

STATES_WORK = 2e7  # states times slots squared; a longer memory would make the bound tighter, and slower


def cheapest_spread(facts: Facts) -> list[int]:
    """The least that a student pays for 0, 1, ... exams, up to one in each slot.

    It is a DP over which of the last few slots are used. Pairs that lie further apart are charged the
    lowest price of any such pair.
    """
    slots, table = facts.slots, facts.proximity
    distance = abs(np.arange(slots)[:, None] - np.arange(slots))
    reach = int(np.clip(distance[table > 0].max(initial=1), 1, min(12, max(5, np.log2(STATES_WORK / slots**2)))))
    base = int(table[distance > 0].min()) if slots > 1 else 0
    recent = np.arange(1 << reach)
    best = np.full((1 << reach, slots + 1), np.inf)
    best[0, 0] = 0
    half = len(recent) // 2
    for slot in range(slots):
        price = np.zeros(len(recent))
        for back in range(1, min(reach, slot) + 1):
            price += (table[slot, slot - back] - base) * (recent >> (back - 1) & 1)
        used = np.full_like(best, np.inf)
        used[:, 1:] = best[:, :-1] + price[:, None]
        # The oldest slot drops out of the state, and the new one becomes its lowest bit.
        best[::2], best[1::2] = np.minimum(best[:half], best[half:]), np.minimum(used[:half], used[half:])
    return [int(cost) + base * exams * (exams - 1) // 2 for exams, cost in enumerate(best.min(0))]


def slot_bounds(facts: Facts) -> Array:
    """For each component: what its bundles pay in their cheapest slots."""
    cheapest = np.where(facts.allowed, facts.slot_cost, facts.slot_cost.max(initial=0)).min(1)
    return np.bincount(facts.component, cheapest, facts.bundles).astype(np.int64)


def room_bound(facts: Facts) -> int:
    """What the exams pay in their cheapest rooms."""
    if not facts.room_penalty.any():
        return 0
    cheapest = np.zeros(len(facts.names), np.int64)
    by_party = np.where(facts.parties.usable, facts.room_penalty, facts.room_penalty.max()).min(1)
    np.maximum.at(cheapest, facts.parties.exam, by_party)
    return int(cheapest.sum())


def spread_bounds(facts: Facts) -> Array:
    """For each component: what its students would pay if each could have a timetable of their own."""
    if facts.instance.allow_clashes:
        return slot_bounds(facts)
    cheapest = cheapest_spread(facts)
    firsts = np.array([group[0] for group in facts.groups], np.int64)
    costs = [cheapest[min(len(group), facts.slots)] * students for group, students in facts.groups.items()]
    return np.bincount(facts.component[firsts], costs, facts.bundles).astype(np.int64) + slot_bounds(facts)
