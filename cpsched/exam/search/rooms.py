"""Rooms, inside the kernels.

An exam sits in pieces, each in one room. A room may be overfull, or be shared with an exam that needs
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
def _strain(free: int, exams: int, owners: int) -> float:
    lacking = 1 - free / SEATS_PER_FAULT if free < 0 else 0.0
    return lacking + (exams - 1 if owners else 0)


@inlined
def _mixes(halls: Halls, exam: Any, slot: int, room: int) -> bool:
    return halls.cells[slot, room].exams > 0 and halls.lengths[slot, exam.length_class, room] == 0


@inlined
def _charge(halls: Halls, number: int, slot: int, room: int, students: int) -> float:
    """For adding a piece."""
    exam, cell = halls.exams[number], halls.cells[slot, room]
    price = halls.bias[number, room] + cell.closed
    if cell.exams == 0:
        price += halls.opening_price
    elif halls.lengths[slot, exam.length_class, room] == 0:
        price += halls.mixing_price
    if students > cell.free or exam.own_room or cell.owners:
        after = _strain(cell.free - students, cell.exams + 1, cell.owners + exam.own_room)
        price += cell.price * (after - _strain(cell.free, cell.exams, cell.owners))
    if exam.home == slot and not halls.at_home[number, room]:
        price += halls.rehousing_price
    return price


@inlined
def _book(halls: Halls, tally: Array, number: int, room: int, students: int, sign: int) -> None:
    """Count a piece in, or out."""
    exam, totals = halls.exams[number], tally[0]
    cell = halls.cells[exam.slot, room]
    totals.faults -= int(_strain(cell.free, cell.exams, cell.owners) > 0)
    mixed = _mixes(halls, exam, exam.slot, room)
    cell.free -= sign * students
    cell.exams += sign
    cell.owners += sign * exam.own_room
    halls.lengths[exam.slot, exam.length_class, room] += sign
    mixed = mixed if sign > 0 else _mixes(halls, exam, exam.slot, room)
    totals.faults += int(_strain(cell.free, cell.exams, cell.owners) > 0)
    totals.cost += sign * (halls.bias[number, room] + (halls.mixing_cost if mixed else 0))
    if exam.home == exam.slot and not halls.at_home[number, room]:
        totals.moved += sign


@inlined
def _add_piece(halls: Halls, tally: Array, number: int, room: int, students: int) -> None:
    exam = halls.exams[number]
    piece = halls.pieces[exam.first_piece + exam.pieces]
    piece.room, piece.students = room, students
    exam.pieces += 1
    _book(halls, tally, number, room, students, 1)


@inlined
def _next_piece(halls: Halls, number: int, slot: int, left: int) -> tuple[int, int]:
    """A room, and how many of the students that are left it takes."""
    whole, whole_price, part, part_rate = 0, np.inf, -1, np.inf
    may_split = halls.exams[number].pieces + 1 < halls.exams[number].most_pieces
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
    """Put an exam into the cheapest room, or split it where that is cheaper. Returns the charge."""
    exam, total = halls.exams[number], -halls.splitting_price
    exam.slot = slot
    left = signed(exam.size)
    while left > 0 or exam.pieces == 0:
        tally[0].work += 20 + 3 * halls.cells.shape[1]
        room, students = _next_piece(halls, number, slot, left)
        total += _charge(halls, number, slot, room, students) + halls.splitting_price
        _add_piece(halls, tally, number, room, students)
        left -= students
    return total


@subkernel
def unseat(halls: Halls, tally: Array, number: int, remember: bool) -> float:
    """Take an exam out of its rooms. Returns what it was charged. `restore` goes back to what is remembered."""
    exam = halls.exams[number]
    total = halls.splitting_price * (exam.pieces - 1)
    tally[0].work += 20
    for at in range(exam.first_piece, exam.first_piece + exam.pieces):
        piece = halls.pieces[at]
        _book(halls, tally, number, piece.room, piece.students, -1)
        total += _charge(halls, number, exam.slot, piece.room, piece.students)
        if remember:
            piece.old_room, piece.old_students = piece.room, piece.students
    if remember:
        exam.old_slot, exam.old_pieces = exam.slot, exam.pieces
    exam.pieces = 0
    return total


@subkernel
def restore(halls: Halls, tally: Array, number: int) -> None:
    exam = halls.exams[number]
    exam.slot = exam.old_slot
    for at in range(exam.first_piece, exam.first_piece + exam.old_pieces):
        _add_piece(halls, tally, number, halls.pieces[at].old_room, halls.pieces[at].old_students)


@inlined
def may_gain(halls: Halls, bundle: int) -> float:
    """About the most that a bundle could save by leaving its rooms."""
    total = 0.0
    for k in range(halls.first_member[bundle], halls.first_member[bundle + 1]):
        number = halls.members[k]
        exam = halls.exams[number]
        total += halls.splitting_price * (exam.pieces - 1)
        for at in range(exam.first_piece, exam.first_piece + exam.pieces):
            room = halls.pieces[at].room
            cell = halls.cells[exam.slot, room]
            total += halls.bias[number, room] + cell.price * _strain(cell.free, cell.exams, cell.owners)
            if cell.exams > halls.lengths[exam.slot, exam.length_class, room]:
                total += halls.mixing_price
            if exam.home == exam.slot and not halls.at_home[number, room]:
                total += halls.rehousing_price
    return total


@subkernel
def reseat_chain(halls: Halls, tally: Array, chain: Array, length: int, both: int, slack: float) -> bool:
    """Move the bundles of a chain to the other of two slots, the largest exams first, if the slack pays for it."""
    queue, count = halls.queue, 0
    for place in range(length):
        for k in range(halls.first_member[chain[place]], halls.first_member[signed(chain[place]) + 1]):
            number, at = halls.members[k], count
            slack += unseat(halls, tally, number, True)
            while at and halls.exams[queue[at - 1]].size < halls.exams[number].size:
                queue[at] = queue[at - 1]
                at -= 1
            queue[at] = number
            count += 1
    seated = 0
    while seated < count and slack > 0:
        slack -= seat(halls, tally, queue[seated], both - halls.exams[queue[seated]].old_slot)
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
            if _strain(cell.free, cell.exams, cell.owners) > 0:
                cell.price = raised(cell.price, settings, sweeps * settings.room_step)


@subkernel
def record_rooms(halls: Halls) -> None:
    for exam in halls.exams:
        exam.best_pieces = exam.pieces
        for at in range(exam.first_piece, exam.first_piece + exam.pieces):
            piece = halls.pieces[at]
            piece.best_room, piece.best_students = piece.room, piece.students
