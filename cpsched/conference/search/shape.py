"""The shape, inside the kernels."""

from cpsched.conference.search.arrays import NONE, Grid, Shape
from cpsched.conference.shape.roles import Tie
from cpsched.solving.jit import inlined, subkernel

IN_ORDER, NOT_BESIDE, OTHER_DAYS = int(Tie.IN_ORDER), int(Tie.NOT_BESIDE), int(Tie.OTHER_DAYS)
WHOLE_DAY, FOR_ALL = -1, -2  # the rows of `Shape.cells` and `Shape.lanes` after those of the rooms


@inlined
def _pairs(grid: Grid, shape: Shape, a: int) -> int:
    """What the session's pairs cost, where it and the others are counted."""
    own, total = shape.sessions[a], 0
    for k in range(own.first_tie, own.end_tie):
        tie = shape.ties[k]
        other = shape.sessions[tie.other]
        if other.start == NONE:
            continue
        on_one_day = shape.slots[own.start].day == shape.slots[other.start].day
        if tie.kind == IN_ORDER:
            broken = on_one_day and (other.start < own.end if tie.leads else own.start < other.end)
        elif tie.kind == NOT_BESIDE:
            broken = other.start < own.end and own.start < other.end
        elif tie.kind == OTHER_DAYS:
            broken = on_one_day
        else:
            broken = own.room != other.room or grid.slots[own.start].block != grid.slots[other.start].block
        total += tie.price * broken
    grid.tally[0].work += own.end_tie - own.first_tie
    return total


@subkernel
def _cover(shape: Shape, row: int, start: int, end: int, free_again: int, sign: int) -> None:
    for at in range(start, free_again):
        cell = shape.cells[row, at]
        cell.busy += sign
        cell.running += sign * (at < end)
    shape.lanes[row, shape.slots[start].day].stale = True


@inlined
def _day(shape: Shape, day: int) -> int:
    prices, own = shape.prices[0], shape.days[day]
    late, holes, idle, left, side_by_side, begun = 0, 0, 0, 0, 0, False
    for k in range(own.first_slot, own.end_slot):
        at = shape.by_day[k]
        cell, worth = shape.cells[WHOLE_DAY, at], shape.slots[at].worth
        left = 0 if cell.busy else left + worth
        if cell.running:
            holes, idle, begun = holes + idle, 0, True
            side_by_side += worth * (cell.running - 1)
        elif not begun:
            late += worth
        elif not cell.busy:
            idle += worth
    total = prices.late_starts * late * (begun or day == 0) + prices.day_holes * holes
    total += prices.early_ends * min(left, side_by_side)
    return total + prices.uneven_days * max(0, abs(own.lengths - own.share) - own.leeway)


@inlined
def _room(shape: Shape, room: int, day: int) -> int:
    holes, idle, begun = 0, 0, False
    for k in range(shape.days[day].first_slot, shape.days[day].end_slot):
        at = shape.by_day[k]
        if shape.cells[room, at].running:
            holes, idle, begun = holes + idle, 0, True
        elif begun and not shape.cells[room, at].busy and not shape.cells[FOR_ALL, at].busy:
            idle += shape.slots[at].worth
    return shape.prices[0].room_holes * holes


@inlined
def _recount_days(grid: Grid, shape: Shape) -> None:
    tally, rooms = grid.tally[0], len(grid.capacity)
    for day in range(len(shape.days)):
        if not shape.lanes[WHOLE_DAY, day].stale:
            continue
        for row in range(WHOLE_DAY, rooms):
            lane = shape.lanes[row, day]
            if lane.stale or shape.lanes[FOR_ALL, day].stale:
                cost = _day(shape, day) if row == WHOLE_DAY else _room(shape, row, day)
                tally.second += cost - lane.cost
                tally.work += (shape.days[day].end_slot - shape.days[day].first_slot) // 3
                lane.cost, lane.stale = cost, False
        shape.lanes[FOR_ALL, day].stale = False


@subkernel
def recount_shape(grid: Grid, shape: Shape) -> None:
    """Bring the shape up to date with the lifted sessions."""
    tally = grid.tally[0]
    for a in grid.lifted[: tally.lifted]:
        session, own = grid.sessions[a], shape.sessions[a]
        if session.start == own.start and session.room == own.room:
            continue
        for sign in (-1, 1):  # take the old place off the books, then put the new one on
            if sign > 0:
                own.start, own.room, own.end = session.start, session.room, session.start + session.duration
            if own.start == NONE:
                continue
            price = shape.at_start[own.time_row, own.start] + shape.in_room[own.room_row, own.room]
            tally.second += sign * (price + _pairs(grid, shape, a))
            if shape.counts_days:
                free_again = own.start + shape.busy[session.kind, own.start]
                tally.work += 5 + free_again - own.start
                shape.days[shape.slots[own.start].day].lengths += sign * own.length
                _cover(shape, WHOLE_DAY, own.start, own.end, free_again, sign)
                if session.takes_room:
                    _cover(shape, own.room, own.start, own.end, free_again, sign)
                if own.is_for_all:
                    _cover(shape, FOR_ALL, own.start, own.end, free_again, sign)
    if shape.counts_days:
        _recount_days(grid, shape)
