"""From a move to a plan. A move only names cells; here the talks are made to fit, and get their order and starts."""

from cpsched.academic.search.arrays import BARRED, IN_GROUPS, NONE, PACKED_LATE, WITH_CELL, Plan, Prices
from cpsched.solving.jit import Array, inlined, spliced
from cpsched.solving.rng import below

TRIES = 6  # random cells, where none beside the track is empty


@inlined
def touch(tracks: Array, touched: Array, tally: Array, track: int) -> None:
    if not tracks[track].is_touched:
        tracks[track].is_touched, tracks[track].manner, tracks[track].trades = True, WITH_CELL, False
        touched[tally[0].touched] = track
        tally[0].touched += 1


@inlined
def is_at_home(talks: Array, a: int, cells: Array, cell: int) -> bool:
    return cells[cell].period == talks[a].home_period and (
        talks[a].home_room == NONE or talks[a].home_room == cells[cell].room
    )


@inlined
def _give(cells: Array, noted: Array, tally: Array, cell: int, owner: int) -> None:
    cells[cell].next_owner, cells[cell].filled = owner, 0
    if not cells[cell].is_noted:
        cells[cell].is_noted = True
        noted[tally[0].noted] = cell
        tally[0].noted += 1


@spliced
def _keep_order(plan: Plan, t: int) -> None:
    """Hand the track's new cells to its talks in the order that those had."""
    track, talks, own, pool = plan.tracks[t], plan.talks, plan.own_cells, len(plan.cells) - 1
    cells, previous = 0, pool
    for at in range(track.first, track.end):
        cell = talks[plan.next_listed[at]].next_cell
        if cell != previous and cell != pool:
            place = cells
            while place and own[place - 1] > cell:
                own[place] = own[place - 1]
                place -= 1
            own[place], cells, previous = cell, cells + 1, cell
    is_late = track.manner == PACKED_LATE
    step, filled, group, previous = 0, 0, -1, pool
    for number in range(track.end - track.first):
        talk = talks[plan.next_listed[track.end - 1 - number if is_late else track.first + number]]
        if talk.next_cell != previous:
            group, previous = group + 1, talk.next_cell
            if track.manner == IN_GROUPS and step < group:
                step, filled = group, 0
        talk.next_cell, talk.next_wait = pool, 0
        while step < cells:
            cell = own[cells - 1 - step if is_late else step]
            if filled + talk.slots <= plan.cells[cell].slots:
                talk.next_cell, filled = cell, filled + talk.slots
                break
            step, filled = step + 1, 0


@spliced
def _fill(plan: Plan, t: int) -> None:
    """The track takes its cells. Talks that do not fit go to the pool."""
    cells, pool = plan.cells, len(plan.cells) - 1
    for at in range(plan.tracks[t].first, plan.tracks[t].end):
        talk = plan.talks[plan.next_listed[at]]
        cell = cells[talk.next_cell]
        if cell.next_owner == NONE and talk.slots <= cell.slots:
            _give(cells, plan.noted, plan.tally, talk.next_cell, t)
        if cell.next_owner == t and cell.filled + talk.slots <= cell.slots:
            cell.filled += talk.slots
        else:
            talk.next_cell, talk.next_wait = pool, 0


@spliced
def _home_for(plan: Plan, prices: Prices, t: int, a: int, latest: int) -> int:
    """The track's cheapest cell with room, or else an empty one. A track that keeps its order grows at its end."""
    track, cells, rooms, pool = plan.tracks[t], plan.cells, plan.tally[0].rooms, len(plan.cells) - 1
    slots = plan.talks[a].slots
    if cells[latest].filled + slots <= cells[latest].slots:
        return latest
    first, last, best, lowest = pool, NONE, pool, 0
    for at in range(track.first, track.end):
        cell = plan.talks[plan.next_listed[at]].next_cell
        if cell != pool:
            first, last = min(first, cell), max(last, cell)
            price = prices.talk_period[a, cells[cell].period]
            if price >= 0 and cells[cell].filled + slots <= cells[cell].slots and (best == pool or price < lowest):
                best, lowest = cell, price
    plan.tally[0].work += track.end - track.first
    if best != pool and track.manner == WITH_CELL:
        return best
    is_later = track.manner != PACKED_LATE and (track.manner != WITH_CELL or below(plan.random, 2) == 0)
    for attempt in range(2 + TRIES):
        if attempt >= 2 or last == NONE:
            if best != pool:
                return best
            cell = below(plan.random, pool)
        else:
            cell = last + rooms if is_later == (attempt == 0) else first - rooms
        is_empty = 0 <= cell < pool and cells[cell].next_owner == NONE
        if is_empty and slots <= cells[cell].slots and prices.talk_period[a, cells[cell].period] >= 0:
            _give(cells, plan.noted, plan.tally, cell, t)
            return cell
    return pool


@spliced
def _house(plan: Plan, prices: Prices, t: int) -> None:
    pool = latest = len(plan.cells) - 1
    for at in range(plan.tracks[t].first, plan.tracks[t].end):
        a = plan.next_listed[at]
        if plan.talks[a].next_cell == pool:
            cell = plan.talks[a].next_cell = _home_for(plan, prices, t, a, latest)
            if cell != pool:
                plan.cells[cell].filled += plan.talks[a].slots
                latest = pool if plan.tracks[t].manner == WITH_CELL else cell


@spliced
def _trade(plan: Plan, talk_period: Array, t: int) -> None:
    """Each talk in a period that it dislikes changes places with the one, of its length, with which that saves most."""
    talks, cells, listed, track = plan.talks, plan.cells, plan.next_listed, plan.tracks[t]
    pool = len(cells) - 1
    for at in range(track.first, track.end):
        a = listed[at]
        own = talks[a].next_cell
        if own == pool or talk_period[a, cells[own].period] <= talks[a].least_price:
            continue
        here, best, most = cells[own].period, at, 0
        for other_at in range(track.first, track.end):
            b = listed[other_at]
            there = cells[talks[b].next_cell].period
            if talks[b].slots == talks[a].slots and talks[b].next_cell != pool:
                saving = talk_period[a, here] - talk_period[a, there] + talk_period[b, there] - talk_period[b, here]
                if saving > most and talk_period[a, there] != BARRED and talk_period[b, here] != BARRED:
                    best, most = other_at, saving
        b = listed[best]
        talks[a].next_cell, talks[b].next_cell = talks[b].next_cell, own
        listed[at], listed[best] = b, a
        plan.tally[0].work += (track.end - track.first) // 12


@spliced
def _give_starts(plan: Plan, t: int) -> None:
    """Sort the track's talks by cell, and keep their order within each."""
    talks, listed, first, end = plan.talks, plan.next_listed, plan.tracks[t].first, plan.tracks[t].end
    for at in range(first + 1, end):
        a, place = listed[at], at
        while place > first and talks[listed[place - 1]].next_cell > talks[a].next_cell:
            listed[place] = listed[place - 1]
            place -= 1
        listed[place] = a
    cell, free, slack = NONE, 0, 0
    for at in range(first, end):
        talk = talks[listed[at]]
        if talk.next_cell != cell:
            cell, free = talk.next_cell, 0
            slack = plan.cells[cell].slots - plan.cells[cell].filled
        is_home = is_at_home(plan.talks, listed[at], plan.cells, cell)
        gap = (talk.home_start if is_home else talk.next_wait) - free
        if 0 < gap <= slack:
            free, slack = free + gap, slack - gap
        talk.next_start = free
        free += talk.slots


@spliced
def lay_out(plan: Plan, prices: Prices) -> None:
    """Each step is done for all tracks before the next, as they take one another's cells."""
    touched, pool = plan.tally[0].touched, len(plan.cells) - 1
    for number in range(touched):
        track, previous = plan.tracks[plan.touched[number]], pool
        for at in range(track.first, track.end):
            cell = plan.talks[plan.listed[at]].cell
            if cell != previous and cell != pool:
                _give(plan.cells, plan.noted, plan.tally, cell, NONE)
                previous = cell
        plan.tally[0].work += track.end - track.first
    for number in range(touched):
        if plan.tracks[plan.touched[number]].manner != WITH_CELL:
            _keep_order(plan, plan.touched[number])
        _fill(plan, plan.touched[number])
    for number in range(touched):
        _house(plan, prices, plan.touched[number])
        if plan.tracks[plan.touched[number]].trades:
            _trade(plan, prices.talk_period, plan.touched[number])
        _give_starts(plan, plan.touched[number])
