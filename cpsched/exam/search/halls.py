"""Makes and reads the arrays for rooms."""

import numpy as np

from cpsched.exam.facts import UNPLACED, Facts, Home, Plan, Seats
from cpsched.exam.search.state import BARRED, CELL, EXAM, PIECE, Halls

# These steer the search towards tidy rooms, and are no part of the cost. Higher ones would give up cost for that.
SPLITTING_PRICE, OPENING_PRICE, MIXING_PRICE = 8.0, 0.05, 0.02
SPARE_PIECES = 16  # beyond three times the pieces that an exam needs in average rooms
REHOUSING_SHARE = 0.25  # of the price of moving to another slot


def make_halls(facts: Facts, home: Home, move_price: float) -> Halls:
    rooms, exams = len(facts.capacity), np.zeros(len(facts.names), EXAM)
    exams["size"] = facts.exam_size
    exams["length_class"] = facts.length_class
    exams["own_room"] = facts.own_room
    exams["most_pieces"] = 1
    if rooms and facts.instance.allow_splits:
        enough = SPARE_PIECES + 3 * facts.exam_size // max(1, facts.capacity.mean())
        exams["most_pieces"] = np.maximum(1, np.minimum(enough, np.minimum(facts.usable.sum(1), facts.exam_size)))
    exams["first_piece"] = np.cumsum(exams["most_pieces"]) - exams["most_pieces"]
    exams["home"] = UNPLACED
    at_home = np.zeros_like(facts.usable)
    for exam, own in home.seats.items():
        exams["home"][exam] = home.slots[exam]
        at_home[exam, [room for room in own if room != UNPLACED]] = True
    cells = np.zeros((facts.slots, rooms), CELL)
    cells["closed"] = np.where(facts.room_open, 0, BARRED)
    members = np.lexsort((-facts.exam_size, facts.bundle_of))
    mixing = float(facts.instance.costs.mixed_lengths)
    return Halls(
        active=rooms > 0,
        exams=exams,
        pieces=np.zeros(exams["most_pieces"].sum(), PIECE),
        cells=cells,
        lengths=np.zeros((facts.slots, facts.length_class.max(initial=0) + 1, rooms), np.int32),
        bias=np.where(facts.usable, facts.room_penalty, BARRED).astype(np.float32),
        at_home=at_home,
        first_member=np.searchsorted(facts.bundle_of[members], np.arange(facts.bundles + 1)),
        members=members,
        queue=np.zeros(len(exams), np.int64),
        mixing_cost=mixing,
        mixing_price=mixing + OPENING_PRICE + MIXING_PRICE if mixing else MIXING_PRICE,
        opening_price=OPENING_PRICE,
        splitting_price=SPLITTING_PRICE,
        rehousing_price=REHOUSING_SHARE * move_price,
    )


def clear_halls(facts: Facts, halls: Halls, plan: Plan) -> None:
    """Empty the rooms. The kernel then seats each exam where the plan has it if it may be there, or else anew."""
    for name in ("exams", "owners", "price"):
        halls.cells[name] = 0
    halls.cells["free"] = facts.capacity
    halls.lengths[:] = 0
    halls.exams["pieces"] = halls.exams["old_pieces"] = 0
    halls.exams["old_slot"] = slots = plan.slots[facts.bundle_of]
    may = facts.usable & facts.room_open[slots]
    columns = (halls.exams[name].tolist() for name in ("first_piece", "most_pieces", "size"))
    for exam, (first, most, size) in enumerate(zip(*columns)):
        own = plan.seats.get(exam, {})
        if len(own) <= most and sum(own.values()) == size and all(r != UNPLACED and may[exam, r] for r in own):
            halls.exams["old_pieces"][exam] = len(own)
            halls.pieces["old_room"][first : first + len(own)] = list(own)
            halls.pieces["old_students"][first : first + len(own)] = list(own.values())


def read_seats(halls: Halls, prefix: str = "best_") -> Seats:
    if not halls.active:
        return {}
    rooms, students = (halls.pieces[prefix + name].tolist() for name in ("room", "students"))
    seats = Seats()
    ranges = zip(halls.exams["first_piece"].tolist(), halls.exams[prefix + "pieces"].tolist())
    for exam, (first, pieces) in enumerate(ranges):
        own = seats[exam] = {}
        for at in range(first, first + pieces):
            own[rooms[at]] = own.get(rooms[at], 0) + students[at]
    return seats
