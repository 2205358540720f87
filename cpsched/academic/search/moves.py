"""Random moves. Each starts from one talk, and moves either talks within its track, or whole sessions."""

from cpsched.academic.search.arrays import IN_GROUPS, NONE, PACKED_EARLY, Plan
from cpsched.academic.search.layout import touch
from cpsched.solving.jit import Array, inlined, spliced
from cpsched.solving.rng import below

# The kinds of move. Those of talks come first; those from CELL on move whole sessions.
SWAP, INSERT, BRANCH, DISSOLVE, REPACK, WAIT, GO_HOME, CELL, RUN, JOIN, SLIDE, CHAIN, GATHER = range(13)


@inlined
def _relist(listed: Array, source: int, target: int) -> None:
    moving, step = listed[source], 1 if source < target else -1
    for at in range(source, target, step):
        listed[at] = listed[at + step]
    listed[target] = moving


@inlined
def _send(cells: Array, sent: Array, tally: Array, source: int, target: int) -> None:
    cells[source].target = target
    sent[tally[0].sent] = source
    tally[0].sent += 1


@spliced
def _cell_to_try(plan: Plan, t: int, own: int) -> int:
    """Mostly in the same period, or just before or after a session of the track."""
    rooms, pool, track = plan.tally[0].rooms, len(plan.cells) - 1, plan.tracks[t]
    way = below(plan.random, 8)
    if own == pool or way == 0:
        return below(plan.random, pool)
    if way <= 2:
        return plan.cells[own].period * rooms + below(plan.random, rooms)
    if way == 3:
        return below(plan.random, plan.tally[0].periods) * rooms + plan.cells[own].room
    step = rooms if below(plan.random, 2) else -rooms
    cell = plan.talks[plan.listed[track.first + below(plan.random, track.end - track.first)]].cell
    while 0 <= cell < pool and plan.cells[cell].owner == t:
        cell += step
    if not 0 <= cell < pool:
        return below(plan.random, pool)
    return cell - plan.cells[cell].room + below(plan.random, rooms) if way == 4 else cell


@spliced
def _evict(plan: Plan, t: int, cell: int) -> None:
    """Any other track than this one."""
    owner = plan.cells[cell].owner
    if owner != NONE and owner != t:
        touch(plan.tracks, plan.touched, plan.tally, owner)
        for at in range(plan.tracks[owner].first, plan.tracks[owner].end):
            talk = plan.talks[plan.listed[at]]
            if talk.cell == cell:
                talk.next_cell, talk.next_wait = len(plan.cells) - 1, 0


@spliced
def _move_talks(plan: Plan, kind: int, at: int, target: int) -> None:
    talks, listed, pool = plan.talks, plan.next_listed, len(plan.cells) - 1
    talk = talks[listed[at]]
    track = plan.tracks[talk.track]
    other_at = track.first + below(plan.random, track.end - track.first)
    if below(plan.random, 2):  # a neighbour in the list
        other_at = min(max(at + below(plan.random, 7) - 3, track.first), track.end - 1)
    other = talks[listed[other_at]]
    if (kind <= INSERT and at == other_at) or (kind == GO_HOME and talk.home_period == NONE):
        return
    touch(plan.tracks, plan.touched, plan.tally, talk.track)
    talk.next_wait = 0
    if kind == SWAP:
        listed[at], listed[other_at] = listed[other_at], listed[at]
        talk.next_cell, other.next_cell, other.next_wait = other.cell, talk.cell, 0
    elif kind == INSERT:
        talk.next_cell = other.cell
        _relist(listed, at, other_at)
    elif kind == DISSOLVE:
        for place in range(track.first, track.end):
            if talks[listed[place]].cell == talk.cell:
                talks[listed[place]].next_cell = pool
    elif kind == REPACK:
        track.manner = PACKED_EARLY + below(plan.random, 2)
    elif kind == WAIT:
        talk.next_wait = below(plan.random, plan.cells[talk.cell].slots + 1)
    else:
        if kind == GO_HOME:
            room = plan.cells[target].room if talk.home_room == NONE else talk.home_room
            target = talk.home_period * plan.tally[0].rooms + room
            _relist(listed, at, other_at)
        talk.next_cell = target
        _evict(plan, talk.track, target)


@spliced
def _gather(plan: Plan, t: int, room: int) -> None:
    """In each of its periods, a session of the track changes places with what is in this room."""
    track, cells, previous = plan.tracks[t], plan.cells, NONE
    for at in range(track.first, track.end):
        own = plan.talks[plan.listed[at]].cell
        other = own - cells[own].room + room
        if other != previous and own != len(cells) - 1 and cells[other].owner != t:
            _send(cells, plan.sent, plan.tally, own, other)
            _send(cells, plan.sent, plan.tally, other, own)
        previous = other


@spliced
def _send_run(plan: Plan, kind: int, own: int, target: int) -> None:
    """A *run* is a track's cells in one room, in periods that follow one another. For CELL, it is just one cell."""
    cells, rooms, periods = plan.cells, plan.tally[0].rooms, plan.tally[0].periods
    t, room, other_room = cells[own].owner, cells[own].room, cells[target].room
    first = last = cells[own].period
    while kind != CELL and first > 0 and cells[(first - 1) * rooms + room].owner == t:
        first -= 1
    while kind != CELL and last + 1 < periods and cells[(last + 1) * rooms + room].owner == t:
        last += 1
    shift = cells[target].period - (first if below(plan.random, 2) else last)
    if kind in (RUN, SLIDE) and below(plan.random, 2):
        shift = below(plan.random, 5) - 2
    if kind == SLIDE:
        other_room = room
    if kind == CHAIN:  # the two rooms trade all periods up to where neither is in the middle of a run
        shift = 0
        while first > 0 and _is_cut(cells, first * rooms, room, other_room, rooms):
            first -= 1
        while last + 1 < periods and _is_cut(cells, (last + 1) * rooms, room, other_room, rooms):
            last += 1
    shift, length = min(max(shift, -first), periods - 1 - last), last - first + 1
    if other_room == room and kind != CELL:  # what lies between closes up behind the run
        begin, span = min(first, first + shift), length + abs(shift)
        for step in range(span if shift else 0):
            turned = (step + (shift if shift > 0 else length)) % span
            _send(cells, plan.sent, plan.tally, (begin + step) * rooms + room, (begin + turned) * rooms + room)
    elif other_room != room or shift:
        for period in range(first, last + 1):
            one, other = period * rooms + room, (period + shift) * rooms + other_room
            _send(cells, plan.sent, plan.tally, one, other)
            _send(cells, plan.sent, plan.tally, other, one)


@inlined
def _is_cut(cells: Array, period_start: int, room: int, other_room: int, rooms: int) -> bool:
    """Whether a run in either room goes on from the period before this one."""
    one, other = period_start + room, period_start + other_room
    goes_on = cells[one].owner != NONE and cells[one].owner == cells[one - rooms].owner
    return goes_on or (cells[other].owner != NONE and cells[other].owner == cells[other - rooms].owner)


@spliced
def _follow_cells(plan: Plan) -> None:
    cells, tally = plan.cells, plan.tally[0]
    for number in range(tally.sent):
        if cells[plan.sent[number]].owner != NONE:
            touch(plan.tracks, plan.touched, plan.tally, cells[plan.sent[number]].owner)
    for number in range(tally.touched):
        track = plan.tracks[plan.touched[number]]
        track.trades = below(plan.random, 2) == 0
        if below(plan.random, 4) < (3 if track.has_order else 1):
            track.manner = IN_GROUPS + below(plan.random, 3)
        for at in range(track.first, track.end):
            talk = plan.talks[plan.listed[at]]
            talk.next_cell = cells[talk.cell].target
    for number in range(tally.sent):
        cells[plan.sent[number]].target = plan.sent[number]
    tally.sent = 0


@spliced
def propose(plan: Plan, kinds: Array, tracks: Array) -> None:
    """`kinds` and `tracks` list each as often as it is to be tried. A move that comes to nothing touches no track."""
    kind, t = kinds[below(plan.random, len(kinds))], tracks[below(plan.random, len(tracks))]
    at = plan.tracks[t].first + below(plan.random, plan.tracks[t].end - plan.tracks[t].first)
    own, pool = plan.talks[plan.listed[at]].cell, len(plan.cells) - 1
    if own == pool and kind > INSERT and kind != GO_HOME:
        kind = BRANCH
    target = _cell_to_try(plan, t, own) if kind in (BRANCH, CELL, JOIN) else below(plan.random, pool)
    if kind < CELL:
        _move_talks(plan, kind, at, target)
        return
    if kind == GATHER:
        _gather(plan, t, plan.cells[target].room)
    else:
        _send_run(plan, kind, own, target)
    _follow_cells(plan)
