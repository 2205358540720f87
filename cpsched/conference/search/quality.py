"""The second goal, inside the kernels."""

from cpsched.conference.search.arrays import NONE, Grid, Quality
from cpsched.solving.jit import inlined, subkernel


@inlined
def _count_starts(quality: Quality, first: int, duration: int, sign: int) -> int:
    """Returns the change in the staggered starts."""
    change = 0
    for at in range(first, first + duration):
        slot = quality.slots[at]
        change -= slot.starting > 0 and slot.under_way > 0
        if at == first:
            slot.starting += sign
        else:
            slot.under_way += sign
        change += slot.starting > 0 and slot.under_way > 0
    return change


@inlined
def _count_track(quality: Quality, track: int, start: int, duration: int, reach: int, room: int, sign: int) -> int:
    """Returns the change in what overlaps and rooms cost."""
    weights, change = quality.weights[0], 0
    edge = 1 if sign > 0 else 0  # a count stands at this once its first has come, or its last has gone
    for at in range(start, start + reach):
        cell = quality.cells[track, at]
        cell.busy += sign
        if at < start + duration:
            cell.running += sign
            change += sign * (cell.running - edge) * quality.slots[at].minutes * weights.track_overlap
    day = quality.slots[start].day
    quality.in_room[track, day, room] += sign
    quality.in_room[track, -1, room] += sign
    quality.placed[track] += sign
    first = int(quality.placed[track] == edge)  # a track's first room is free
    change += sign * weights.track_rooms * (int(quality.in_room[track, day, room] == edge) - first)
    return change + sign * weights.track_moves * (int(quality.in_room[track, -1, room] == edge) - first)


@inlined
def _holes(quality: Quality, track: int, day: int) -> int:
    total, idle, begun = 0, 0, False
    for at in range(quality.first_slot[day], quality.first_slot[day + 1]):
        cell = quality.cells[track, quality.by_day[at]]
        if cell.running:
            total, idle, begun = total + idle, 0, True
        elif begun and not cell.busy:
            idle += quality.slots[quality.by_day[at]].minutes
    return total


@inlined
def _mark_stale(quality: Quality, grid: Grid, track: int, day: int) -> None:
    if not quality.days[track, day].stale:
        quality.days[track, day].stale = True
        entry = quality.stale[grid.tally[0].stale]
        entry.track, entry.day = track, day
        grid.tally[0].stale += 1


@subkernel
def recount(grid: Grid, quality: Quality) -> None:
    """Bring the second goal up to date with the lifted sessions."""
    tally, weights = grid.tally[0], quality.weights[0]
    for a in grid.lifted[: tally.lifted]:
        session, counted = grid.sessions[a], quality.counted[a]
        if session.start == counted.start and session.room == counted.room:
            continue
        for sign in (-1, 1):  # take the old place off the books, then put the new one on
            if sign > 0:
                counted.start, counted.room = session.start, session.room
            if counted.start != NONE:
                duration, reach = grid.span[session.kind, counted.start], grid.reach[session.kind, counted.start]
                tally.work += 5 + reach
                tally.second += weights.staggered_starts * _count_starts(quality, counted.start, duration, sign)
                tally.second += sign * weights.overflow * quality.overflow[a, counted.room]
                if session.track != NONE:
                    tally.second += _count_track(
                        quality, session.track, counted.start, duration, reach, counted.room, sign
                    )
                    _mark_stale(quality, grid, session.track, quality.slots[counted.start].day)
                    _mark_stale(quality, grid, session.track, quality.slots[counted.start + reach - 1].day)
    for at in range(tally.stale):
        track, day = quality.stale[at].track, quality.stale[at].day
        entry, holes = quality.days[track, day], _holes(quality, track, day)
        tally.second += weights.track_holes * (holes - entry.holes)
        tally.work += (quality.first_slot[day + 1] - quality.first_slot[day]) // 4
        entry.holes, entry.stale = holes, False
    tally.stale = 0
