"""Rooms, inside the kernels.

A party sits in pieces, each in one room. A room may be overfull, or be shared with a party that needs
its own, at a price for each room and slot that rises while the fault lasts.
"""

from typing import Any

import numpy as np

from cpsched.exam.search.day.booking import book_day, book_examiners, day_charge, day_gain, reprice_day
from cpsched.exam.search.rules import raised, strain
from cpsched.exam.search.state import BARRED, Halls, Settings
from cpsched.solving.jit import Array, inlined, subkernel

WASTE_PRICE = 1e-4  # for each seat left over, so that equal choices go to the best fit

U: Any = np.uint64
signed: Any = np.int64


@inlined
def _mixes(halls: Halls, party: Any, slot: int, room: int) -> bool:
    return halls.cells[slot, room].parties > 0 and halls.lengths[slot, party.length_class, room] == 0


@inlined
def _charge(halls: Halls, number: int, slot: int, room: int, students: int) -> float:
    """For adding a piece."""
    party, cell = halls.parties[U(number)], halls.cells[U(slot), U(room)]
    price = halls.bias[U(number), U(room)] + cell.closed
    if cell.parties == 0:
        price += halls.opening_price
    elif halls.lengths[U(slot), U(party.length_class), U(room)] == 0:
        price += halls.mixing_price
    if students > cell.free or party.own_room or cell.owners:
        after = strain(cell.free - students, cell.parties + 1, cell.owners + party.own_room)
        price += cell.price * (after - strain(cell.free, cell.parties, cell.owners))
    if party.home == slot and not halls.at_home[number, room]:
        price += halls.rehousing_price
    price += day_charge(halls.day, halls.cells, party.stay_kind, slot, room, students)
    return price


@inlined
def _book(halls: Halls, tally: Array, number: int, room: int, students: int, sign: int) -> None:
    """Count a piece in, or out."""
    party, totals = halls.parties[number], tally[0]
    cell = halls.cells[party.slot, room]
    totals.faults -= int(strain(cell.free, cell.parties, cell.owners) > 0)
    mixed = _mixes(halls, party, party.slot, room)
    cell.free -= sign * students
    cell.parties += sign
    cell.owners += sign * party.own_room
    halls.lengths[party.slot, party.length_class, room] += sign
    mixed = mixed if sign > 0 else _mixes(halls, party, party.slot, room)
    totals.faults += int(strain(cell.free, cell.parties, cell.owners) > 0)
    totals.cost += sign * (halls.bias[number, room] + (halls.mixing_cost if mixed else 0))
    if party.home == party.slot and not halls.at_home[number, room]:
        totals.moved += sign
    book_day(halls.day, halls.cells, tally, party.stay_kind, party.slot, room, sign * students)


@inlined
def _add_piece(halls: Halls, tally: Array, number: int, room: int, students: int) -> None:
    party = halls.parties[number]
    piece = halls.pieces[party.first_piece + party.pieces]
    piece.room, piece.students = room, students
    party.pieces += 1
    _book(halls, tally, number, room, students, 1)


@inlined
def _lift_piece(halls: Halls, tally: Array, number: int, room: int) -> int:
    """Take a party out of one room, if it is in it. Returns the students who were."""
    party = halls.parties[number]
    for at in range(party.first_piece, party.first_piece + party.pieces):
        piece = halls.pieces[at]
        if piece.room == room:
            party.pieces -= 1
            students, last = piece.students, halls.pieces[party.first_piece + party.pieces]
            _book(halls, tally, number, room, students, -1)
            piece.room, piece.students = last.room, last.students
            return students
    return 0


@inlined
def _next_piece(halls: Halls, number: int, slot: int, left: int) -> tuple[int, int]:
    """A room, and how many of the students that are left it takes."""
    whole, whole_price, part, part_rate = 0, np.inf, -1, np.sqrt(BARRED)
    may_split = halls.parties[number].pieces + 1 < halls.parties[number].most_pieces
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
    fits = whole_price < BARRED / 2 and halls.cells[slot, whole].free >= left
    if fits and whole_price <= part_rate * left + halls.splitting_price:
        return whole, left
    return part, signed(halls.cells[slot, part].free)


@inlined
def quote(halls: Halls, tally: Array, number: int, slot: int) -> float:
    """The least charge for a party in one room. It stops at a room that costs next to nothing."""
    party, least = halls.parties[U(number)], np.inf
    for room in range(U(halls.cells.shape[1])):
        tally[0].work += 4
        cell = halls.cells[U(slot), room]
        if halls.bias[U(number), room] + cell.closed + cell.price * (party.size > cell.free) < least:
            least = min(least, _charge(halls, number, slot, signed(room), party.size))
            if least <= halls.opening_price:
                return 0.0
    return least


@inlined
def count_parties(halls: Halls, bundle: int) -> int:
    """It has none if it takes no room."""
    return halls.first_member[U(bundle + 1)] - halls.first_member[U(bundle)]


@inlined
def first_party(halls: Halls, bundle: int) -> int:
    """Its largest."""
    return halls.members[U(halls.first_member[U(bundle)])]


@inlined
def sits_whole(halls: Halls, bundle: int) -> bool:
    """Whether it is one party, in one room."""
    return count_parties(halls, bundle) == 1 and halls.parties[first_party(halls, bundle)].most_pieces == 1


@inlined
def makes_way(halls: Halls, bundle: int, other: int) -> float:
    """About what a bundle would be charged in the first room of another, if that left. BARRED if it need not leave."""
    if count_parties(halls, bundle) == 0 or count_parties(halls, other) == 0:
        return BARRED
    number = first_party(halls, bundle)
    party, host = halls.parties[U(number)], halls.parties[U(first_party(halls, other))]
    piece = halls.pieces[U(host.first_piece)]
    slot, room = U(host.slot), U(piece.room)
    cell = halls.cells[slot, room]
    alike = halls.lengths[slot, U(party.length_class), room]
    if party.size > cell.free + piece.students or (party.size <= cell.free and alike > 0):
        return BARRED
    mixes = cell.parties > 1 and alike == (host.length_class == party.length_class)
    return halls.bias[U(number), room] + halls.mixing_price * mixes


@subkernel
def seat(halls: Halls, tally: Array, number: int, slot: int) -> float:
    """Put a party into the cheapest room, or split it where that is cheaper. Returns the charge."""
    party, total = halls.parties[number], -halls.splitting_price
    party.slot = slot
    if party.examiners:
        total += book_examiners(halls.day, tally, slot, party.examiners)
    left = signed(party.size)
    while left > 0 or party.pieces == 0:
        tally[0].work += 20 + 3 * halls.cells.shape[1]
        room, students = _next_piece(halls, number, slot, left)
        total += _charge(halls, number, slot, room, students) + halls.splitting_price
        _add_piece(halls, tally, number, room, students + _lift_piece(halls, tally, number, room))
        left -= students
    return total


@subkernel
def unseat(halls: Halls, tally: Array, number: int, remember: bool) -> float:
    """Take a party out of its rooms. Returns what it was charged. `restore` goes back to what is remembered."""
    party = halls.parties[number]
    total = halls.splitting_price * (party.pieces - 1)
    tally[0].work += 20
    if party.examiners:
        total += book_examiners(halls.day, tally, party.slot, -party.examiners)
    for at in range(party.first_piece, party.first_piece + party.pieces):
        piece = halls.pieces[at]
        _book(halls, tally, number, piece.room, piece.students, -1)
        total += _charge(halls, number, party.slot, piece.room, piece.students)
        if remember:
            piece.old_room, piece.old_students = piece.room, piece.students
    if remember:
        party.old_slot, party.old_pieces = party.slot, party.pieces
    party.pieces = 0
    return total


@subkernel
def restore(halls: Halls, tally: Array, number: int) -> None:
    party = halls.parties[number]
    party.slot = party.old_slot
    if party.examiners and party.old_pieces:
        book_examiners(halls.day, tally, party.slot, party.examiners)
    for at in range(party.first_piece, party.first_piece + party.old_pieces):
        _add_piece(halls, tally, number, halls.pieces[at].old_room, halls.pieces[at].old_students)


@inlined
def may_gain(halls: Halls, bundle: int) -> float:
    """About the most that a bundle could save by leaving its rooms."""
    total = 0.0
    for k in range(halls.first_member[bundle], halls.first_member[bundle + 1]):
        number = halls.members[k]
        party = halls.parties[number]
        total += halls.splitting_price * (party.pieces - 1)
        for at in range(party.first_piece, party.first_piece + party.pieces):
            room = halls.pieces[at].room
            cell = halls.cells[party.slot, room]
            total += halls.bias[number, room] + cell.price * strain(cell.free, cell.parties, cell.owners)
            if cell.parties > halls.lengths[party.slot, party.length_class, room]:
                total += halls.mixing_price
            if party.home == party.slot and not halls.at_home[number, room]:
                total += halls.rehousing_price
            total += day_gain(halls.day, halls.cells, party.slot, room)
    return total


@subkernel
def reseat_chain(halls: Halls, tally: Array, chain: Array, length: int, goal: Array, slack: float) -> bool:
    """Move the bundles of a chain to their goals, the largest parties first, if the slack pays for it."""
    queue, count = halls.queue, 0
    for place in range(length):
        for k in range(halls.first_member[chain[place]], halls.first_member[signed(chain[place]) + 1]):
            number, at = halls.members[k], count
            slack += unseat(halls, tally, number, True)
            halls.parties[number].slot = goal[chain[place]]
            while at and halls.parties[queue[at - 1]].size < halls.parties[number].size:
                queue[at] = queue[at - 1]
                at -= 1
            queue[at] = number
            count += 1
    seated = 0
    while seated < count and slack > 0:
        slack -= seat(halls, tally, queue[seated], halls.parties[queue[seated]].slot)
        seated += 1
    if slack <= 0:
        for at in range(seated):
            unseat(halls, tally, queue[at], False)
        for at in range(count):
            restore(halls, tally, queue[at])
    return slack > 0


@subkernel
def reprice_rooms(halls: Halls, settings: Settings, kept: float, sweeps: int) -> float:
    """Like `reprice`."""
    least = settings.floor + settings.per_room
    total = reprice_day(halls.day, settings, kept, sweeps)
    for slot in range(halls.cells.shape[0]):
        for room in range(halls.cells.shape[1]):
            cell = halls.cells[slot, room]
            cell.price = least + max(0.0, cell.price - least) * kept
            if strain(cell.free, cell.parties, cell.owners) > 0:
                cell.price = raised(cell.price, settings, sweeps * settings.room_step)
                total += cell.price * strain(cell.free, cell.parties, cell.owners)
    return total


@subkernel
def record_rooms(halls: Halls) -> None:
    for party in halls.parties:
        party.best_pieces = party.pieces
        for at in range(party.first_piece, party.first_piece + party.pieces):
            piece = halls.pieces[at]
            piece.best_room, piece.best_students = piece.room, piece.students
