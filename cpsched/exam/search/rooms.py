"""Rooms, inside the kernels.

A paper sits in pieces, each in one room. A room may be overfull, or be shared with a paper that needs
its own, at a price for each room and slot that rises while the fault lasts.
"""

from typing import Any

import numpy as np

from cpsched.exam.search.rules import raised
from cpsched.exam.search.state import BARRED, Halls, Settings
from cpsched.solving.jit import Array, inlined, subkernel

SEATS_PER_FAULT = 20.0  # this many seats lacking weigh like one more fault
WASTE_PRICE = 1e-4  # for each seat left over, so that equal choices go to the best fit

signed: Any = np.int64


@inlined
def _strain(free: int, papers: int, owners: int) -> float:
    lacking = 1 - free / SEATS_PER_FAULT if free < 0 else 0.0
    return lacking + (papers - 1 if owners else 0)


@inlined
def _mixes(halls: Halls, paper: Any, slot: int, room: int) -> bool:
    return halls.cells[slot, room].papers > 0 and halls.lengths[slot, paper.length_class, room] == 0


@inlined
def _charge(halls: Halls, number: int, slot: int, room: int, students: int) -> float:
    """For adding a piece."""
    paper, cell = halls.papers[number], halls.cells[slot, room]
    price = halls.bias[number, room] + cell.closed
    if cell.papers == 0:
        price += halls.opening_price
    elif halls.lengths[slot, paper.length_class, room] == 0:
        price += halls.mixing_price
    if students > cell.free or paper.own_room or cell.owners:
        after = _strain(cell.free - students, cell.papers + 1, cell.owners + paper.own_room)
        price += cell.price * (after - _strain(cell.free, cell.papers, cell.owners))
    if paper.home == slot and not halls.at_home[number, room]:
        price += halls.rehousing_price
    return price


@inlined
def _book(halls: Halls, tally: Array, number: int, room: int, students: int, sign: int) -> None:
    """Count a piece in, or out."""
    paper, totals = halls.papers[number], tally[0]
    cell = halls.cells[paper.slot, room]
    totals.faults -= int(_strain(cell.free, cell.papers, cell.owners) > 0)
    mixed = _mixes(halls, paper, paper.slot, room)
    cell.free -= sign * students
    cell.papers += sign
    cell.owners += sign * paper.own_room
    halls.lengths[paper.slot, paper.length_class, room] += sign
    mixed = mixed if sign > 0 else _mixes(halls, paper, paper.slot, room)
    totals.faults += int(_strain(cell.free, cell.papers, cell.owners) > 0)
    totals.cost += sign * (halls.bias[number, room] + (halls.mixing_cost if mixed else 0))
    if paper.home == paper.slot and not halls.at_home[number, room]:
        totals.moved += sign


@inlined
def _add_piece(halls: Halls, tally: Array, number: int, room: int, students: int) -> None:
    paper = halls.papers[number]
    piece = halls.pieces[paper.first_piece + paper.pieces]
    piece.room, piece.students = room, students
    paper.pieces += 1
    _book(halls, tally, number, room, students, 1)


@inlined
def _next_piece(halls: Halls, number: int, slot: int, left: int) -> tuple[int, int]:
    """A room, and how many of the students that are left it takes."""
    whole, whole_price, part, part_rate = 0, np.inf, -1, np.inf
    may_split = halls.papers[number].pieces + 1 < halls.papers[number].most_pieces
    for room in range(halls.cells.shape[1]):
        cell = halls.cells[slot, room]
        if halls.bias[number, room] + cell.closed < (BARRED / 2 if may_split else whole_price):
            if may_split and 0 < cell.free < left:
                rate = (_charge(halls, number, slot, room, cell.free) + halls.splitting_price) / cell.free
                if rate < part_rate:
                    part, part_rate = room, rate
            else:
                price = _charge(halls, number, slot, room, left) + WASTE_PRICE * abs(cell.free - left)
                if price < whole_price:
                    whole, whole_price = room, price
    if part < 0:
        return whole, left
    fits = whole_price < np.inf and halls.cells[slot, whole].free >= left
    if fits and whole_price <= part_rate * left + halls.splitting_price:
        return whole, left
    return part, signed(halls.cells[slot, part].free)


@subkernel
def seat(halls: Halls, tally: Array, number: int, slot: int) -> float:
    """Put a paper into the cheapest room, or split it where that is cheaper. Returns the charge."""
    paper, total = halls.papers[number], -halls.splitting_price
    paper.slot = slot
    left = signed(paper.size)
    while left > 0 or paper.pieces == 0:
        tally[0].work += 20 + 3 * halls.cells.shape[1]
        room, students = _next_piece(halls, number, slot, left)
        total += _charge(halls, number, slot, room, students) + halls.splitting_price
        _add_piece(halls, tally, number, room, students)
        left -= students
    return total


@subkernel
def unseat(halls: Halls, tally: Array, number: int, remember: bool) -> float:
    """Take a paper out of its rooms. Returns what it was charged. `restore` goes back to what is remembered."""
    paper = halls.papers[number]
    total = halls.splitting_price * (paper.pieces - 1)
    tally[0].work += 20
    for at in range(paper.first_piece, paper.first_piece + paper.pieces):
        piece = halls.pieces[at]
        _book(halls, tally, number, piece.room, piece.students, -1)
        total += _charge(halls, number, paper.slot, piece.room, piece.students)
        if remember:
            piece.old_room, piece.old_students = piece.room, piece.students
    if remember:
        paper.old_slot, paper.old_pieces = paper.slot, paper.pieces
    paper.pieces = 0
    return total


@subkernel
def restore(halls: Halls, tally: Array, number: int) -> None:
    paper = halls.papers[number]
    paper.slot = paper.old_slot
    for at in range(paper.first_piece, paper.first_piece + paper.old_pieces):
        _add_piece(halls, tally, number, halls.pieces[at].old_room, halls.pieces[at].old_students)


@inlined
def may_gain(halls: Halls, exam: int) -> float:
    """About the most that an exam could save by leaving its rooms."""
    total = 0.0
    for k in range(halls.first_member[exam], halls.first_member[exam + 1]):
        number = halls.members[k]
        paper = halls.papers[number]
        total += halls.splitting_price * (paper.pieces - 1)
        for at in range(paper.first_piece, paper.first_piece + paper.pieces):
            room = halls.pieces[at].room
            cell = halls.cells[paper.slot, room]
            total += halls.bias[number, room] + cell.price * _strain(cell.free, cell.papers, cell.owners)
            if cell.papers > halls.lengths[paper.slot, paper.length_class, room]:
                total += halls.mixing_price
            if paper.home == paper.slot and not halls.at_home[number, room]:
                total += halls.rehousing_price
    return total


@subkernel
def reseat_chain(halls: Halls, tally: Array, chain: Array, length: int, both: int, slack: float) -> bool:
    """Move the exams of a chain to the other of two slots, the largest papers first, if the slack pays for it."""
    queue, count = halls.queue, 0
    for place in range(length):
        for k in range(halls.first_member[chain[place]], halls.first_member[signed(chain[place]) + 1]):
            number, at = halls.members[k], count
            slack += unseat(halls, tally, number, True)
            while at and halls.papers[queue[at - 1]].size < halls.papers[number].size:
                queue[at] = queue[at - 1]
                at -= 1
            queue[at] = number
            count += 1
    seated = 0
    while seated < count and slack > 0:
        slack -= seat(halls, tally, queue[seated], both - halls.papers[queue[seated]].old_slot)
        seated += 1
    if slack <= 0:
        for at in range(seated):
            unseat(halls, tally, queue[at], False)
        for at in range(count):
            restore(halls, tally, queue[at])
    return slack > 0


@subkernel
def reprice_rooms(halls: Halls, settings: Settings, kept: float, sweeps: int) -> None:
    least = settings.floor + settings.per_room
    for slot in range(halls.cells.shape[0]):
        for room in range(halls.cells.shape[1]):
            cell = halls.cells[slot, room]
            cell.price = least + max(0.0, cell.price - least) * kept
            if _strain(cell.free, cell.papers, cell.owners) > 0:
                cell.price = raised(cell.price, settings, sweeps * settings.room_step)


@subkernel
def record_rooms(halls: Halls) -> None:
    for paper in halls.papers:
        paper.best_pieces = paper.pieces
        for at in range(paper.first_piece, paper.first_piece + paper.pieces):
            piece = halls.pieces[at]
            piece.best_room, piece.best_students = piece.room, piece.students
