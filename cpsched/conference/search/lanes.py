"""Moves for full rooms and for tracks. A lane is a stretch in which one room is open, within one block.

A run of sessions changes places with another, and the rest of each lane moves up to make way.
"""

from cpsched.conference.search.arrays import MOVING, NEW_ORDER, NONE, RETURNING, Grid
from cpsched.conference.search.placing import any_start, drop_if_free, lift
from cpsched.solving.jit import inlined, subkernel
from cpsched.solving.rng import below

CLOSING_UP = 70  # per cent of the moves, in which sessions also close up to the one before them of their track
# Where the days are shaped, all sessions close up in this share of the moves, and some of those keep to round times.
PACKING, PACED = 50, 70


@inlined
def _is_usable(grid: Grid, room: int, at: int) -> bool:
    return grid.open[room, at] and not (grid.tally[0].shaping and grid.slots[at].plenaries)


@inlined
def _lane(grid: Grid, room: int, at: int) -> tuple[int, int]:
    first, end = at, at + 1
    while first > grid.slots[at].block_start and _is_usable(grid, room, first - 1):
        first -= 1
    while end < grid.slots[at].block_end and _is_usable(grid, room, end):
        end += 1
    return first, end


@subkernel
def _lift_run(grid: Grid, row: int, a: int, most: int) -> int:
    """Lift a session and up to `most` of its track that lie next to it, into a row of `runs`. Returns how many."""
    session, count = grid.sessions[a], 0
    room, start, track = session.room, session.start + 0, session.track
    if start == NONE:
        most = 1
    else:
        first, end = _lane(grid, room, start)
        earliest = first if most > 1 and below(grid.random, 3) else start
        for at in range(start - 1, earliest - 1, -1):
            other = grid.occupant[room, at]
            if other != NONE and (grid.sessions[other].track != track or grid.sessions[other].start < first):
                break
            if other != NONE:
                a = other
    while a != NONE and count < most:
        grid.runs[row, count] = a
        count += 1
        at = grid.sessions[a].start + grid.sessions[a].reach
        lift(grid, a, grid.sessions[a].start)
        while start != NONE and at < end and grid.occupant[room, at] == NONE:
            at += 1
        a = grid.occupant[room, at] if start != NONE and at < end else NONE
        if a != NONE and grid.sessions[a].track != track:
            a = NONE
    return count


@subkernel
def _insert(grid: Grid, row: int, count: int, room: int, position: int) -> None:
    """Put a lifted run into a lane at about this position. If the lane cannot take it, it stays lifted."""
    first, end = _lane(grid, room, position)
    closing_up = below(grid.random, 100) < CLOSING_UP
    packing, pace = False, grid.reach
    if grid.tally[0].shaping:
        packing = below(grid.random, 100) < PACKING
        pace = grid.pace if below(grid.random, 100) < PACED else grid.reach
        while first < end - 1 and grid.occupant[room, first] != NONE:  # past the changeover of a plenary
            if grid.sessions[grid.occupant[room, first]].start == first:
                break
            first += 1
    order, length = grid.runs[NEW_ORDER], 0
    at = first
    while at <= end:
        if at >= position and count > 0:
            for k in range(count):
                order[length] = grid.runs[row, k]
                length += 1
                grid.sessions[grid.runs[row, k]].target = position
            count = 0
        a = grid.occupant[room, at] if at < end else NONE
        if a != NONE and grid.sessions[a].start == at:
            order[length] = a
            length += 1
            grid.sessions[a].target = at
        at += 1
    grid.tally[0].work += (end - first) // 2 + 4 * length
    free, track = first, NONE
    for k in range(length):
        session = grid.sessions[order[k]]
        follows = packing or (closing_up and track != NONE and session.track == track)
        session.target = free if follows else max(free, session.target)
        free = session.target + pace[session.kind, min(session.target, end - 1)]
        track = session.track
    for k in range(length - 1, -1, -1):
        session = grid.sessions[order[k]]
        lengths = grid.span if k == length - 1 else grid.reach
        session.target = min(session.target, end - 1)
        while session.target >= first and session.target + lengths[session.kind, session.target] > end:
            session.target -= 1
        end = session.target
        if end < first:
            return
    for k in range(length):
        if grid.sessions[order[k]].start != grid.sessions[order[k]].target:
            lift(grid, order[k], grid.sessions[order[k]].target)
    for k in range(length):
        if grid.sessions[order[k]].start == NONE:
            drop_if_free(grid, order[k], grid.sessions[order[k]].target, room)


@inlined
def _run_length(grid: Grid) -> int:
    roll = below(grid.random, 10)
    if roll < 5:
        return 1
    if roll < 7:
        return 2 + below(grid.random, 4)
    return len(grid.sessions)


@subkernel
def exchange_runs(grid: Grid, a: int) -> None:
    """Take a run around a session beside another of its track, or anywhere; and perhaps what is there in return."""
    session = grid.sessions[a]
    old_room, old_start = session.room + 0, session.start + 0
    room = below(grid.random, len(grid.capacity))
    position = any_start(grid, a)
    if session.track != NONE and below(grid.random, 10) < 6:
        first, end = grid.first_of_track[session.track], grid.first_of_track[session.track + 1]
        mate = grid.sessions[grid.by_track[first + below(grid.random, end - first)]]
        if mate.start != NONE:
            room = mate.room
            position = mate.start + (mate.reach if below(grid.random, 2) else -below(grid.random, 2))
            if not (0 <= position < len(grid.slots) and grid.open[room, position]):
                position = mate.start
    if position == NONE or not (grid.open[room, position] and grid.may_use[a, room]):
        return
    count = _lift_run(grid, MOVING, a, _run_length(grid))
    returned = 0
    if old_start != NONE:
        old_start = grid.sessions[grid.runs[MOVING, 0]].old_start
    other = grid.occupant[room, position]
    if other != NONE and below(grid.random, 3):
        returned = _lift_run(grid, RETURNING, other, _run_length(grid))
        position = grid.sessions[grid.runs[RETURNING, 0]].old_start
    _insert(grid, MOVING, count, room, position)
    if old_start != NONE and session.start != NONE:
        _insert(grid, RETURNING, returned, old_room, old_start)
