"""The annealing loop. Fewer sessions left out come first, then fewer moved, then the wishes, then the penalty."""

import math

import numpy as np

from cpsched.conference.search.arrays import NONE, Access, Crowd, Grid, Losses, Quality, Shape
from cpsched.conference.search.attendance import mark_usable, settle, undo
from cpsched.conference.search.guessing import is_audited, is_condemned, learn
from cpsched.conference.search.lanes import exchange_runs
from cpsched.conference.search.placing import (
    drop_if_free,
    drop_lifted,
    lift,
    put_back,
    relocate,
    swap_periods,
    swap_sessions,
)
from cpsched.conference.search.quality import recount
from cpsched.conference.search.shape import recount_shape
from cpsched.solving.jit import Array, inlined, kernel, spliced, subkernel
from cpsched.solving.rng import below, uniform

COMPLETING, FOR_WISHES, FOR_PENALTY = 0, 1, 2  # what a call is for

# Per cent of the moves. On a fine grid, or for tracks, runs take most of them first.
RUNS = 75
NEW_TIME, NEW_ROOM, SWAP = 50, 10, 32  # the rest swap whole periods
SAME = 1e-9  # values that differ by less are equal


@inlined
def _begin(grid: Grid) -> None:
    tally = grid.tally[0]
    tally.move += 1
    tally.work += 100
    tally.lifted, tally.toggled, tally.queue, tally.broken = 0, 0, 0, False


@inlined
def _recount(grid: Grid, quality: Quality, shape: Shape) -> None:
    if quality.active:
        recount(grid, quality)
    if shape.active:
        recount_shape(grid, shape)


@spliced
def _finish(grid: Grid, crowd: Crowd, access: Access, quality: Quality, shape: Shape, threshold: float) -> bool:
    """Keep the move in hand if its value reaches the threshold, and undo it otherwise. Returns whether it is kept."""
    changed = False
    for a in grid.lifted[: grid.tally[0].lifted]:
        session = grid.sessions[a]
        changed |= session.start != session.old_start or session.room != session.old_room
    if changed and (threshold == np.inf or not settle(grid, crowd, access, threshold)):
        undo(crowd)
        put_back(grid)
        _recount(grid, quality, shape)
        if threshold < np.inf:
            mark_usable(grid, crowd, access)
        return False
    return changed


@subkernel
def _record_if_best(grid: Grid, crowd: Crowd) -> None:
    tally = grid.tally[0]
    margin = -SAME if tally.second < tally.best_second else SAME
    rank = (tally.missing, tally.moved, -tally.value)
    rank_to_beat = (tally.best_missing, tally.best_moved, -tally.best_value - margin)
    if rank < rank_to_beat:
        tally.best_missing, tally.best_moved, tally.best_value = tally.missing, tally.moved, tally.value
        tally.best_second, tally.recorded = tally.second, tally.work
        for session in grid.sessions:
            session.best_start, session.best_room = session.start, session.room
        for seat in crowd.seats:
            seat.best_taken = seat.taken


@inlined
def _one_left_out(grid: Grid) -> int:
    a = below(grid.random, len(grid.sessions))
    while grid.sessions[a].start != NONE:
        a = (a + 1) % len(grid.sessions)
    return a


@spliced
def _propose(grid: Grid, aim: int) -> None:
    completing = aim == COMPLETING
    a = below(grid.random, len(grid.sessions))
    roll = below(grid.random, 100)
    if grid.tally[0].missing and (completing or below(grid.random, 20) == 0):
        a = _one_left_out(grid)
        roll = 0  # it needs a new time
        grid.sessions[a].urgency += completing
    tries, vacated = 1, grid.sessions[a].start
    if (aim == FOR_PENALTY or grid.tally[0].crowded) and below(grid.random, 100) < RUNS:
        exchange_runs(grid, a)
        if not completing:
            return
        tries = 6
    elif roll < NEW_TIME + NEW_ROOM:
        tries = 6 if vacated != NONE else 30
        relocate(grid, a, roll < NEW_TIME)
    elif roll < NEW_TIME + NEW_ROOM + SWAP or below(grid.random, len(grid.capacity)) > 5:
        # Periods are costly where there are many rooms, so most of their share then goes to this move.
        swap_sessions(grid, a, below(grid.random, len(grid.sessions)))
    else:
        swap_periods(grid)
    drop_lifted(grid, tries, vacated)


@inlined
def _urgency_added(grid: Grid) -> int:
    total = 0
    for a in grid.lifted[: grid.tally[0].lifted]:
        session = grid.sessions[a]
        total += session.urgency * (int(session.start == NONE) - int(session.old_start == NONE))
    return total


@kernel
def anneal(
    grid: Grid,
    crowd: Crowd,
    access: Access,
    losses: Losses,
    quality: Quality,
    shape: Shape,
    given: Array,
    temperature: float,
    aim: int,
    work: int,
) -> None:
    """Put each GIVEN session on the grid where the rules let it; then move for this much work.

    While COMPLETING, it only tries to place sessions that are left out. Each try makes one more urgent,
    until it may push out others.
    """
    tally, row, completing = grid.tally[0], 0, aim == COMPLETING
    end_work = tally.work + work
    while row < len(given) or (tally.work < end_work and (tally.missing or not completing)):
        _begin(grid)
        value, missing, moved, second = tally.value, tally.missing, tally.moved, tally.second
        threshold = -np.inf
        if row < len(given):
            entry = given[row]
            lift(grid, entry.session, entry.start)
            drop_if_free(grid, entry.session, entry.start, entry.room)
            row += 1
        else:
            _propose(grid, aim)
            worse = tally.missing - missing
            if completing:
                worse += _urgency_added(grid)
            if worse > 0 or (not completing and worse == 0 and tally.moved > moved):
                threshold = np.inf
            elif not completing and worse == 0 and tally.moved == moved:
                threshold = value + temperature * math.log(uniform(grid.random))
        if (quality.active or shape.active) and threshold < np.inf:
            _recount(grid, quality, shape)
            if aim == FOR_PENALTY and threshold > -np.inf:  # the allowance goes to the penalty instead
                threshold = value - SAME / 10 if tally.second - second <= value - threshold else np.inf
            else:
                threshold += tally.guidance * (tally.second - second)
        condemned = math.isfinite(threshold) and is_condemned(grid, losses, threshold - value)
        if condemned and not is_audited(grid):
            threshold = np.inf
        if _finish(grid, crowd, access, quality, shape, threshold):
            learn(grid, losses, condemned)
        tally.earned += tally.value - tally.guidance * tally.second
        # Copying the best costs as much as many moves on a large plan, so it waits its turn.
        if tally.work - tally.recorded > len(crowd.seats):
            _record_if_best(grid, crowd)
    _record_if_best(grid, crowd)
