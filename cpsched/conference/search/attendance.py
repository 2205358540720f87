"""Who attends what after a move.

Each person affected takes their best agenda among the free seats, which is a small weighted-interval
problem. Where more want a session than its room holds, an auction gives the seats to those who gain most.
"""

from collections.abc import Iterable

import numpy as np

from cpsched.conference.search.arrays import NONE, Access, Crowd, Grid
from cpsched.solving.jit import inlined, spliced, subkernel

MUST = 1e7  # the weight of a seat that has to be taken
EPSILON = 1e-7
EXTRA_AUCTIONS = 8  # for each move, beyond those that clear overfull rooms


@inlined
def _enqueue(crowd: Crowd, a: int) -> None:
    tally = crowd.tally[0]
    if crowd.sessions[a].queued != tally.move:
        crowd.sessions[a].queued = tally.move
        crowd.queue[tally.queue] = a
        tally.queue += 1


@inlined
def _flip(crowd: Crowd, s: int) -> None:
    seat = crowd.seats[s]
    seat.taken = not seat.taken
    crowd.sessions[seat.session].attending += 1 if seat.taken else -1
    crowd.tally[0].value += seat.weight if seat.taken else -seat.weight


@inlined
def _toggle(crowd: Crowd, s: int) -> None:
    tally, session = crowd.tally[0], crowd.sessions[crowd.seats[s].session]
    if tally.toggled == len(crowd.toggled):
        tally.broken = True  # the move could not be undone, so it is given up
        return
    if crowd.seats[s].taken and session.attending == session.capacity < session.end_seat - session.first_seat:
        _enqueue(crowd, crowd.seats[s].session)
    crowd.toggled[tally.toggled] = s
    tally.toggled += 1
    _flip(crowd, s)


@subkernel
def undo(crowd: Crowd) -> None:
    for s in crowd.toggled[: crowd.tally[0].toggled]:
        _flip(crowd, s)


@inlined
def _choose(crowd: Crowd, count: int) -> None:
    """Mark the heaviest set of options that neither overlap nor run on without a break."""
    options, steps, most = crowd.options, crowd.steps, crowd.tally[0].break_after
    best, last, last_run = 0.0, NONE, 0
    for i in range(count):
        option = options[i]
        own = option.end - option.start if most else 0  # without breaks, runs are not counted
        for run in range(most + 1):
            steps[i, run].value = -np.inf
        steps[i, own].value, steps[i, own].option = option.weight, NONE
        for j in range(i):
            if options[j].end <= option.start:
                for before in range(most + 1):
                    run = own + before if options[j].end == option.start else own
                    value = steps[j, before].value + option.weight
                    if run <= most and value > steps[i, run].value:
                        steps[i, run].value, steps[i, run].option, steps[i, run].run = value, j, before
        for run in range(most + 1):
            if steps[i, run].value > best:
                best, last, last_run = steps[i, run].value, i, run
    while last != NONE:
        options[last].chosen = True
        last, last_run = steps[last, last_run].option, steps[last, last_run].run


@inlined
def _drop_further_runs(crowd: Crowd, count: int) -> int:
    """Of a session's runs, one stays among the options: the one that the person attends, if any. Returns how many."""
    options, kept = crowd.options, 0
    for option in options[:count]:
        is_spare, twin = False, crowd.seats[option.seat].twin
        if twin != option.seat:
            option.weight -= 2 * EPSILON  # there is another chance at that
        while twin != option.seat:
            is_spare |= crowd.seats[twin].taken
            for earlier in options[:kept]:
                is_spare |= earlier.seat == twin
            twin = crowd.seats[twin].twin
        if not is_spare:
            options[kept] = option
            kept += 1
    return kept


@inlined
def _gather(crowd: Crowd, p: int, begin: int, end: int, against: int) -> int:
    """List a person's options in a block by start. The seat `against` is forced to change."""
    tally, person, options, count = crowd.tally[0], crowd.people[p], crowd.options, 0
    tally.work += 20 + person.end_seat - person.first_seat
    for s in range(person.first_seat, person.end_seat):
        seat = crowd.seats[s]
        session = crowd.sessions[seat.session]
        if not begin <= session.start < end:
            continue
        if seat.forced:
            weight = MUST
        elif s == against:
            weight = -MUST if seat.taken else MUST / 100
        elif not seat.usable:
            continue
        elif seat.taken or session.attending < session.capacity or (tally.open_doors and session.lifted == tally.move):
            weight = seat.weight + EPSILON * seat.taken
        else:
            if tally.open_doors and seat.weight > session.price:
                _enqueue(crowd, seat.session)
            continue
        at = count
        while at and options[at - 1].start > session.start:
            options[at] = options[at - 1]
            at -= 1
        option = options[at]
        option.weight, option.seat, option.chosen = weight, s, False
        option.start, option.end = session.start, session.start + session.duration
        count += 1
    return count


@subkernel
def _plan(crowd: Crowd, p: int, begin: int, end: int, against: int, commit: bool) -> float:
    """What a person gains by their best agenda for a block; minus infinity if `against` cannot change."""
    count = _gather(crowd, p, begin, end, against)
    if crowd.tally[0].has_repeats:
        count = _drop_further_runs(crowd, count)
    _choose(crowd, count)
    gain = 0.0
    for option in crowd.options[:count]:
        seat = crowd.seats[option.seat]
        if option.seat == against and option.chosen == seat.taken:
            return -np.inf
        if seat.forced and not option.chosen:
            crowd.tally[0].broken = True
        if option.chosen != seat.taken:
            gain += seat.weight if option.chosen else -seat.weight
    if commit:
        for option in crowd.options[:count]:
            if option.chosen != crowd.seats[option.seat].taken:
                _toggle(crowd, option.seat)
    return gain


@spliced
def _auction(crowd: Crowd, seats: Iterable[int], a: int, begin: int, end: int) -> None:
    """Leave the session within its capacity, and its seats with those who gain most by them."""
    session = crowd.sessions[a]
    for s in seats:
        seat = crowd.seats[s]
        seat.margin = np.nan  # out of the bidding: every comparison fails
        if seat.usable and not seat.forced:
            gain = _plan(crowd, seat.person, begin, end, s, False)
            seat.margin = -gain if seat.taken else gain
    while not crowd.tally[0].broken:
        weakest, low = NONE, np.inf
        strongest, high = NONE, EPSILON
        for s in seats:
            seat = crowd.seats[s]
            if seat.taken and seat.margin < low:
                weakest, low = s, seat.margin
            elif not seat.taken and seat.margin > high:
                strongest, high = s, seat.margin
        if session.attending > session.capacity or (session.attending == session.capacity and high > low + EPSILON):
            change = weakest
        elif session.attending < session.capacity and strongest != NONE:
            change = strongest
        else:
            session.price = high
            return
        crowd.seats[change].margin = np.nan
        _plan(crowd, crowd.seats[change].person, begin, end, change, True)


@subkernel
def mark_usable(grid: Grid, crowd: Crowd, access: Access) -> None:
    """Note who can attend the lifted sessions where they are now."""
    for a in grid.lifted[: grid.tally[0].lifted]:
        session = grid.sessions[a]
        for s in access.seats_at[session.first_seat : session.end_seat]:
            p = crowd.seats[s].person
            usable = session.start != NONE and not 0 < grid.tally[0].break_after < session.duration
            if usable and crowd.people[p].picky:
                usable = access.fits[p, session.room]
                for at in range(session.start, session.start + session.duration):
                    usable &= access.free[p, at]
            crowd.seats[s].usable = usable


@subkernel
def settle(grid: Grid, crowd: Crowd, access: Access, threshold: float) -> bool:
    """Bring attendance up to date with the lifted sessions. False if the value ends below the threshold."""
    tally = grid.tally[0]
    lifted = grid.lifted[: tally.lifted]
    mark_usable(grid, crowd, access)
    for a in lifted:
        session = grid.sessions[a]
        if session.start != NONE:
            _enqueue(crowd, a)
        for s in access.seats_at[session.first_seat : session.end_seat]:
            seat = crowd.seats[s]
            seat.was_taken = seat.taken
            if seat.taken and (session.start != session.old_start or not seat.usable):
                _toggle(crowd, s)
    tally.open_doors = True
    for a in lifted:
        session = grid.sessions[a]
        for s in access.seats_at[session.first_seat : session.end_seat]:
            seat = crowd.seats[s]
            other_run = grid.sessions[crowd.seats[seat.twin].session].start if tally.has_repeats else np.int32(NONE)
            for at in (session.start, session.old_start if seat.was_taken else np.int32(NONE), other_run):
                if at != NONE and access.planned[seat.person, grid.slots[at].block] != tally.move:
                    slot = grid.slots[at]
                    access.planned[seat.person, slot.block] = tally.move
                    _plan(crowd, seat.person, slot.block_start, slot.block_end, NONE, True)
    tally.open_doors = False

    hope = 0.0  # what the auctions are likely to add at most
    for a in crowd.queue[: tally.queue]:
        session = grid.sessions[a]
        if session.lifted != tally.move:
            hope += session.price * (session.capacity - session.attending)
    done = 0
    while done < min(tally.queue, tally.lifted + EXTRA_AUCTIONS):
        if tally.broken or tally.value + hope < threshold:
            return False
        a = crowd.queue[done]
        done += 1
        session = grid.sessions[a]
        contested = session.end_seat - session.first_seat > session.capacity
        settled = session.lifted == tally.move and session.attending <= session.capacity  # by its open doors
        if session.start != NONE and contested and not settled:
            slot = grid.slots[session.start]
            seats = access.seats_at[session.first_seat : session.end_seat]
            _auction(crowd, seats, a, slot.block_start, slot.block_end)
    return not tally.broken and tally.value >= threshold
