"""Moves on the grid of rooms and slots. They keep every rule except those of attendance.

A move lifts sessions and drops them elsewhere. One that finds no place stays out, at its cost.
"""

from cpsched.conference.search.arrays import AFTER, BEFORE, NONE, SPACED, Grid
from cpsched.solving.jit import inlined, subkernel
from cpsched.solving.rng import below


@subkernel
def put(grid: Grid, a: int, start: int, room: int) -> None:
    """Place a session, or take it off the grid if `start` is NONE."""
    session, tally = grid.sessions[a], grid.tally[0]
    for sign in (-1, 1):  # take the old place off the books, then put the new one on
        if sign > 0:
            session.start, session.room = start, room
        if session.start == NONE:
            tally.missing += sign * session.cost
        else:
            session.capacity = grid.capacity[session.room]
            session.duration = grid.span[session.kind, session.start]
            session.reach = grid.reach[session.kind, session.start]
            for at in range(session.start, session.start + session.reach * session.takes_room):
                grid.occupant[session.room, at] = a if sign > 0 else NONE
            if session.plenary:
                for at in range(session.start, session.start + session.duration):
                    grid.slots[at].plenaries += sign
        if session.home_start != NONE and (session.start != session.home_start or session.room != session.home_room):
            tally.moved += sign


@subkernel
def lift(grid: Grid, a: int, target: int) -> None:
    session, tally = grid.sessions[a], grid.tally[0]
    if session.lifted != tally.move:
        session.lifted, session.old_start, session.old_room = tally.move, session.start, session.room
        grid.lifted[tally.lifted] = a
        tally.lifted += 1
    session.target = target
    put(grid, a, NONE, session.room)


@subkernel
def put_back(grid: Grid) -> None:
    """Clear the new places first, then fill the old ones."""
    for clearing in (True, False):
        for at in range(grid.tally[0].lifted):
            session = grid.sessions[grid.lifted[at]]
            put(grid, grid.lifted[at], NONE if clearing else session.old_start, session.old_room)


@subkernel
def _in_the_way(grid: Grid, a: int, start: int) -> int:
    """A session whose link to this one forbids the start, or NONE."""
    session = grid.sessions[a]
    for k in range(session.first_link, session.end_link):
        link = grid.links[k]
        other = grid.sessions[link.other]
        if other.start != NONE:
            lengths = grid.reach if link.kind == SPACED else grid.span
            ends_late = start + lengths[session.kind, start] > other.start
            starts_early = start < other.start + lengths[other.kind, other.start]
            overlaps = link.kind <= SPACED and ends_late and starts_early
            if overlaps or (link.kind == BEFORE and ends_late) or (link.kind == AFTER and starts_early):
                return link.other
    return NONE


@inlined
def _is_open(grid: Grid, a: int, start: int, room: int) -> bool:
    usable = grid.may_use[a, room]
    for at in range(start, start + grid.span[grid.sessions[a].kind, start]):
        usable &= grid.open[room, at]
    return usable


@inlined
def _is_free(grid: Grid, a: int, start: int, room: int) -> bool:
    for at in range(start, start + grid.reach[grid.sessions[a].kind, start] * grid.sessions[a].takes_room):
        if grid.occupant[room, at] != NONE:
            return False
    return _is_open(grid, a, start, room)


@subkernel
def _free_room(grid: Grid, a: int, start: int) -> int:
    """Its home; else the smallest that holds about as many as want to come; else the largest; else NONE."""
    session = grid.sessions[a]
    if start == session.home_start and _is_free(grid, a, start, session.home_room):
        return session.home_room
    interested = session.end_seat - session.first_seat
    wanted = session.attending if session.attending and below(grid.random, 3) == 0 else interested
    rooms, best = len(grid.capacity), NONE
    for room in range(rooms):
        if _is_free(grid, a, start, room):
            best = room
            if grid.capacity[room] >= wanted and below(grid.random, 8):
                break
    return best


@subkernel
def any_start(grid: Grid, a: int) -> int:
    slots = len(grid.slots)
    for _ in range(4 * slots):
        start = below(grid.random, slots)
        if grid.may_start[a, start]:
            return start
    return NONE


@subkernel
def drop_if_free(grid: Grid, a: int, start: int, room: int) -> None:
    if grid.may_start[a, start] and _in_the_way(grid, a, start) == NONE and _is_free(grid, a, start, room):
        put(grid, a, start, room)


@subkernel
def _take_room(grid: Grid, a: int, start: int) -> int:
    """Choose a room, empty or not, and lift whatever is in it. Returns NONE if it finds none that is open."""
    session = grid.sessions[a]
    for attempt in range(2 * len(grid.capacity)):
        at_home = attempt == 0 and start == session.home_start
        room = session.home_room if at_home else below(grid.random, len(grid.capacity))
        if _is_open(grid, a, start, room):
            for at in range(start, start + grid.reach[session.kind, start]):
                other = grid.occupant[room, at]
                if other != NONE:
                    lift(grid, other, grid.sessions[other].start)
            return room
    return NONE


@subkernel
def relocate(grid: Grid, a: int, in_time: bool) -> None:
    """Put a session at a new time or in a new room, and lift those in its way."""
    session = grid.sessions[a]
    start = any_start(grid, a) if in_time or session.start == NONE else session.start
    if session.home_start != NONE and below(grid.random, 3) == 0 and grid.may_start[a, session.home_start]:
        start = session.home_start
    if start == NONE:
        return
    lift(grid, a, session.start)
    while _in_the_way(grid, a, start) != NONE:
        lift(grid, _in_the_way(grid, a, start), session.old_start)
    room = _free_room(grid, a, start) if in_time else NONE
    cramped = room != NONE and grid.capacity[room] < session.end_seat - session.first_seat
    if room == NONE or ((cramped or start == session.home_start) and below(grid.random, 2) == 0):
        room = _take_room(grid, a, start)
    if room != NONE:
        put(grid, a, start, room)


@subkernel
def drop_lifted(grid: Grid, tries: int, vacated: int) -> None:
    """Place what is still lifted, the most attended first so that they get the large rooms.

    Each tries its target. With more tries, it also tries its home, the start just vacated, and any start.
    """
    lifted, count = grid.lifted, grid.tally[0].lifted
    for i in range(count):
        for j in range(i + 1, count):
            if grid.sessions[lifted[j]].attending > grid.sessions[lifted[i]].attending:
                lifted[i], lifted[j] = lifted[j], lifted[i]
        a = lifted[i]
        session = grid.sessions[a]
        for attempt in range(tries):
            start = session.target
            if attempt == 0 and tries > 1:
                start = session.home_start
            elif attempt > 1:
                start = vacated if attempt == 2 else any_start(grid, a)
            if session.start == NONE and 0 <= start < len(grid.slots) and grid.may_start[a, start]:
                room = _free_room(grid, a, start) if _in_the_way(grid, a, start) == NONE else NONE
                if room != NONE:
                    put(grid, a, start, room)
            if session.start != NONE:
                break


@subkernel
def swap_sessions(grid: Grid, a: int, b: int) -> None:
    one, other = grid.sessions[a], grid.sessions[b]
    if NONE in (one.start, other.start) or one.start == other.start:
        return
    # Sessions of different lengths are lined up at their starts or at their ends.
    shift = other.duration - one.duration
    to_one = other.start + shift * below(grid.random, 2)
    to_other = one.start - shift * below(grid.random, 2)
    lift(grid, a, to_one)
    lift(grid, b, to_other)


@inlined
def _like_periods(grid: Grid) -> tuple[int, int, int]:
    """The starts of two sessions, and the length of one or all that is left of their blocks."""
    one = grid.sessions[below(grid.random, len(grid.sessions))]
    other = grid.sessions[below(grid.random, len(grid.sessions))]
    first, second = max(0, one.start), max(0, other.start)
    if below(grid.random, 3) == 0:
        first, second = grid.slots[first].block_start, grid.slots[second].block_start
    elif below(grid.random, 2):
        return first, second, max(one.duration, other.duration)
    return first, second, min(grid.slots[first].block_end - first, grid.slots[second].block_end - second)


@subkernel
def swap_periods(grid: Grid) -> None:
    """Swap all that lies within two periods: of one length anywhere, or of any lengths side by side."""
    slots = len(grid.slots)
    first = below(grid.random, slots)
    length = 1 + below(grid.random, 1 + below(grid.random, 4))
    second, other_length = below(grid.random, slots), length
    if below(grid.random, 3) == 0:
        second, other_length = first + length, 1 + below(grid.random, 3)
    if grid.tally[0].shaping and below(grid.random, 2):
        first, second, length = _like_periods(grid)
        other_length = length
    first, second = min(first, second), max(first, second)
    if first + length > second or second + other_length > slots:
        return
    for begin, size, target in ((first, length, second + other_length - length), (second, other_length, first)):
        for room in range(len(grid.capacity)):
            for at in range(begin, begin + size):
                a = grid.occupant[room, at]
                within = a >= 0 and grid.sessions[a].start == at and at + grid.sessions[a].duration <= begin + size
                if within and grid.may_start[a, at - begin + target]:
                    lift(grid, a, at - begin + target)
