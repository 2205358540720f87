"""A quick guess at what a move does to the wishes. Most moves are so bad that it spares working out who attends what.

The guess looks at two sessions at a time, so it errs where people wish for many at once. Some of the moves that it
condemns are therefore tried all the same, and it is doubted the more, the more of those turn out well.
"""

from typing import Any

import numpy as np

from cpsched.conference.facts import Facts, throughout
from cpsched.conference.search.arrays import NONE, Grid, Losses
from cpsched.solving.jit import Array, inlined, subkernel
from cpsched.solving.rng import below

MOST_SESSIONS = 3000  # beyond this, a table of all pairs would take too much memory
TRUST = 0.5  # the share of a guessed loss that is believed; who misses one session often has another
AUDIT = 32  # one in so many of the condemned moves is tried
LOST = 0.03  # the share of the good moves that the guess may cost
LEARNING = 0.003  # how fast the doubt changes, in weights of a wish

U: Any = np.uint64


def make_losses(facts: Facts, seats: Array, room_order: Array) -> Losses:
    weights, slots = seats["weight"], len(facts.instance.slots)
    active = bool(weights.any()) and facts.session_count <= MOST_SESSIONS
    count = facts.session_count if active else 0
    torn, absent, turned_away = (np.zeros((count, width), np.float32) for width in (count, slots, len(room_order)))
    for own in np.split(seats, np.flatnonzero(np.diff(seats["person"])) + 1) if active else ():
        torn[np.ix_(own["session"], own["session"])] += np.minimum.outer(own["weight"], own["weight"])
    is_picky = np.asarray(~facts.person_free.all(1))
    for a in range(count):
        own = seats[facts.seats_at[a]]
        picky = own[is_picky[own["person"]]]
        absent[a] = picky["weight"] @ ~throughout(facts.person_free[picky["person"]], facts.span[facts.kind[a]])
        lightest = np.append(0, np.sort(own["weight"]).cumsum())
        turned_away[a] = TRUST * lightest[(len(own) - facts.capacity[room_order]).clip(0)]
    unit = float(weights[weights > 0].mean()) if weights.any() else 1.0
    return Losses(active=active, unit=unit, torn=torn, absent=absent, turned_away=turned_away)


@inlined
def _loss_at(grid: Grid, losses: Losses, a: int, start: int, room: int) -> float:
    """Of a lifted session, among those that have not moved."""
    session, move = grid.sessions[U(a)], grid.tally[0].move
    loss = losses.absent[U(a), U(start)] + losses.turned_away[U(a), U(room)]
    end = start + grid.span[U(session.kind), U(start)]
    for other_room in range(U(len(grid.capacity))):
        last = NONE
        for at in range(U(start), U(end)):
            b = grid.occupant[other_room, at]
            if b != NONE and b != last and grid.sessions[U(b)].lifted != move:
                loss += losses.torn[U(a), U(b)]
            last = b
    return loss


@inlined
def _overlap(grid: Grid, one: Any, start: int, other: Any, other_start: int) -> bool:
    ends_later = start + grid.span[U(one.kind), U(start)] > other_start
    return ends_later & (other_start + grid.span[U(other.kind), U(other_start)] > start)


@subkernel
def _guess_gain(grid: Grid, losses: Losses) -> float:
    """Of the move in hand. It is infinite if that places a session or takes one off."""
    gain = 0.0
    grid.tally[0].work += grid.tally[0].lifted * len(grid.capacity)
    for at in range(grid.tally[0].lifted):
        a = grid.lifted[at]
        one = grid.sessions[U(a)]
        if one.start == NONE or one.old_start == NONE:
            return np.inf
        gain += _loss_at(grid, losses, a, one.old_start, one.old_room) - _loss_at(grid, losses, a, one.start, one.room)
        for b in grid.lifted[:at]:
            other = grid.sessions[U(b)]
            before = _overlap(grid, one, one.old_start, other, other.old_start)
            gain += losses.torn[U(a), U(b)] * (int(before) - int(_overlap(grid, one, one.start, other, other.start)))
    return gain


@inlined
def is_condemned(grid: Grid, losses: Losses, least_gain: float) -> bool:
    return losses.active and TRUST * _guess_gain(grid, losses) + grid.tally[0].doubt < least_gain


@inlined
def is_audited(grid: Grid) -> bool:
    return below(grid.random, AUDIT) == 0


@inlined
def learn(grid: Grid, losses: Losses, was_condemned: bool) -> None:
    """From a move that was kept."""
    tally = grid.tally[0]
    tally.doubt = max(0.0, tally.doubt + LEARNING * losses.unit * (AUDIT if was_condemned else -LOST))
