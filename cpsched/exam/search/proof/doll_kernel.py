"""Depth-first search over the last exams of an order, which can be paused and resumed."""

from typing import Any, NamedTuple

import numpy as np

from cpsched.solving.jit import Array, inlined, kernel

NEVER = 1 << 30  # the cost of what is forbidden; twice this still fits an unsigned 32-bit word

U: Any = np.uint64
signed: Any = np.int64


class Doll(NamedTuple):
    """What all threads share. Rows of slots are padded with NEVER."""

    slot_cost: Array  # [exam, slot]: what it pays there by itself
    pair: Array  # [exam, its slot, other * width + the other's slot]
    size: Array
    seats: Array
    covers: Array  # [slot, window]
    first_group: Array
    group: Array
    optimum: Array  # of the exams from this one on, once known
    ceiling: Array  # one number: only a timetable below it is of interest
    width: int


class Walk(NamedTuple):
    """One thread's place in the search."""

    rows: Array  # [depth, exam * width + slot]: what the exam would pay to those before that depth
    open: Array  # [depth, slot]: its price, or NEVER once it has been tried
    paid: Array  # [depth]
    rest: Array  # [depth]: the least that the exams after it pay to those before it
    slot: Array
    load: Array
    allowance: Array  # [group, window]: how many more exams it may have there
    best: Array  # a timetable
    best_cost: Array  # one number, like the next
    depth: Array
    share: int  # of `shares`; the subtrees two levels down are dealt out among the threads
    shares: int


@inlined
def _count(doll: Doll, walk: Walk, exam: int, sign: int) -> bool:
    """Count the exam in or out of its slot. Returns whether seats and days hold."""
    slot = walk.slot[exam]
    walk.load[slot] += sign * doll.size[exam]
    fits = walk.load[slot] <= doll.seats[slot]
    for window in range(doll.covers.shape[1]):
        if doll.covers[slot, window]:
            for k in range(doll.first_group[exam], doll.first_group[exam + 1]):
                walk.allowance[doll.group[k], window] -= sign
                fits &= walk.allowance[doll.group[k], window] >= 0
    return fits


@inlined
def _look_ahead(doll: Doll, walk: Walk, exam: int, slack: int) -> int:
    """Fill the next rows. Returns what the later exams pay at least, or gives up once that reaches the slack."""
    total, width = signed(0), U(doll.width)
    before, after, added = walk.rows[exam], walk.rows[exam + 1], doll.pair[exam, walk.slot[exam]]
    for other in range(exam + 1, len(walk.slot)):
        least = np.uint32(NEVER)
        for at in range(U(other) * width, U(other + 1) * width):
            price = min(np.uint32(before[at] + added[at]), np.uint32(NEVER))
            after[at] = price
            least = min(least, price)
        total += least
        if total >= slack:
            return total
        if other == exam + 1:
            walk.rest[other] = -total
    if exam + 1 < len(walk.slot):
        walk.rest[exam + 1] += total
    return total


@kernel
def explore(doll: Doll, walk: Walk, first: int, nodes: int) -> bool:
    """Try this many more nodes for the exams from `first` on. Returns whether the search is complete."""
    exam, last = walk.depth[0], len(walk.slot) - 1
    for _ in range(nodes):
        slot = 0
        for at in range(doll.width):
            if walk.open[exam, at] < walk.open[exam, slot]:
                slot = at
        paid = walk.paid[exam] + walk.open[exam, slot]
        slack = doll.ceiling[0] - paid - doll.optimum[exam + 1]
        if slack <= walk.rest[exam]:
            if exam == first:
                return True
            exam -= 1
            _count(doll, walk, exam, -1)
            continue
        walk.open[exam, slot], walk.slot[exam] = NEVER, slot
        if exam == first + 1 and (walk.slot[first] + slot) % walk.shares != walk.share:
            continue
        if _count(doll, walk, exam, 1) and _look_ahead(doll, walk, exam, slack) < slack:
            if exam < last:
                exam += 1
                walk.paid[exam] = paid
                for at in range(doll.width):
                    walk.open[exam, at] = walk.rows[exam, exam * doll.width + at] + doll.slot_cost[exam, at]
                continue
            doll.ceiling[0] = min(paid, doll.ceiling[0])  # a race here only leaves it higher than it could be
            if paid < walk.best_cost[0]:
                for at in range(last + 1):
                    walk.best[at] = walk.slot[at]
                walk.best_cost[0] = paid
        _count(doll, walk, exam, -1)
    walk.depth[0] = exam
    return False
