"""Depth-first search over the last bundles of an order, which can be paused and resumed."""

from typing import Any, NamedTuple

import numpy as np

from cpsched.solving.jit import Array, inlined, kernel

NEVER = 1 << 30  # the cost of what is forbidden; twice this still fits an unsigned 32-bit word

U: Any = np.uint64
signed: Any = np.int64


class Doll(NamedTuple):
    """What all threads share. Rows of slots are padded with NEVER."""

    slot_cost: Array  # [bundle, slot]: what it pays there by itself
    pair: Array  # [bundle, its slot, other * width + the other's slot]
    size: Array
    seats: Array
    covers: Array  # [slot, window]
    first_group: Array
    group: Array
    optimum: Array  # of the bundles from this one on, once known
    ceiling: Array  # one number: only a timetable below it is of interest
    width: int


class Walk(NamedTuple):
    """One thread's place in the search."""

    rows: Array  # [depth, bundle * width + slot]: what the bundle would pay to those before that depth
    open: Array  # [depth, slot]: its price, or NEVER once it has been tried
    paid: Array  # [depth]
    rest: Array  # [depth]: the least that the bundles after it pay to those before it
    slot: Array
    load: Array
    allowance: Array  # [group, window]: how many more exams it may have there
    best: Array  # a timetable
    best_cost: Array  # one number, like the next
    depth: Array
    share: int  # of `shares`; the subtrees two levels down are dealt out among the threads
    shares: int


@inlined
def _count(doll: Doll, walk: Walk, bundle: int, sign: int) -> bool:
    """Count the bundle in or out of its slot. Returns whether seats and days hold."""
    slot = walk.slot[bundle]
    walk.load[slot] += sign * doll.size[bundle]
    fits = walk.load[slot] <= doll.seats[slot]
    for window in range(doll.covers.shape[1]):
        if doll.covers[slot, window]:
            for k in range(doll.first_group[bundle], doll.first_group[bundle + 1]):
                walk.allowance[doll.group[k], window] -= sign
                fits &= walk.allowance[doll.group[k], window] >= 0
    return fits


@inlined
def _look_ahead(doll: Doll, walk: Walk, bundle: int, slack: int) -> int:
    """Fill the next rows. Returns what the later bundles pay at least, or gives up once that reaches the slack."""
    total, width = signed(0), U(doll.width)
    before, after, added = walk.rows[bundle], walk.rows[bundle + 1], doll.pair[bundle, walk.slot[bundle]]
    for other in range(bundle + 1, len(walk.slot)):
        least = np.uint32(NEVER)
        for at in range(U(other) * width, U(other + 1) * width):
            price = min(np.uint32(before[at] + added[at]), np.uint32(NEVER))
            after[at] = price
            least = min(least, price)
        total += least
        if total >= slack:
            return total
        if other == bundle + 1:
            walk.rest[other] = -total
    if bundle + 1 < len(walk.slot):
        walk.rest[bundle + 1] += total
    return total


@kernel
def explore(doll: Doll, walk: Walk, first: int, nodes: int) -> bool:
    """Try this many more nodes for the bundles from `first` on. Returns whether the search is complete."""
    bundle, last = walk.depth[0], len(walk.slot) - 1
    for _ in range(nodes):
        slot = 0
        for at in range(doll.width):
            if walk.open[bundle, at] < walk.open[bundle, slot]:
                slot = at
        paid = walk.paid[bundle] + walk.open[bundle, slot]
        slack = doll.ceiling[0] - paid - doll.optimum[bundle + 1]
        if slack <= walk.rest[bundle]:
            if bundle == first:
                return True
            bundle -= 1
            _count(doll, walk, bundle, -1)
            continue
        walk.open[bundle, slot], walk.slot[bundle] = NEVER, slot
        if bundle == first + 1 and (walk.slot[first] + slot) % walk.shares != walk.share:
            continue
        if _count(doll, walk, bundle, 1) and _look_ahead(doll, walk, bundle, slack) < slack:
            if bundle < last:
                bundle += 1
                walk.paid[bundle] = paid
                for at in range(doll.width):
                    walk.open[bundle, at] = walk.rows[bundle, bundle * doll.width + at] + doll.slot_cost[bundle, at]
                continue
            doll.ceiling[0] = min(paid, doll.ceiling[0])  # a race here only leaves it higher than it could be
            if paid < walk.best_cost[0]:
                for at in range(last + 1):
                    walk.best[at] = walk.slot[at]
                walk.best_cost[0] = paid
        _count(doll, walk, bundle, -1)
    walk.depth[0] = bundle
    return False
