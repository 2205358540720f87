"""Makes and reads the arrays for rooms."""

import numpy as np

from cpsched.exam.facts import UNPLACED, Facts, Home, Plan, Seats
from cpsched.exam.search.state import BARRED, CELL, PAPER, PIECE, Halls

# These steer the search towards tidy rooms, and are no part of the cost. Higher ones would give up cost for that.
SPLITTING_PRICE, OPENING_PRICE, MIXING_PRICE = 8.0, 0.05, 0.02
SPARE_PIECES = 16  # beyond three times the pieces that a paper needs in average rooms
REHOUSING_SHARE = 0.25  # of the price of moving to another slot


def make_halls(facts: Facts, home: Home, move_price: float) -> Halls:
    rooms, papers = len(facts.capacity), np.zeros(len(facts.names), PAPER)
    papers["size"] = facts.paper_size
    papers["length_class"] = facts.length_class
    papers["own_room"] = facts.own_room
    papers["most_pieces"] = 1
    if rooms and facts.instance.allow_splits:
        enough = SPARE_PIECES + 3 * facts.paper_size // max(1, facts.capacity.mean())
        papers["most_pieces"] = np.maximum(1, np.minimum(enough, np.minimum(facts.usable.sum(1), facts.paper_size)))
    papers["first_piece"] = np.cumsum(papers["most_pieces"]) - papers["most_pieces"]
    papers["home"] = UNPLACED
    at_home = np.zeros_like(facts.usable)
    for paper, own in home.seats.items():
        papers["home"][paper] = home.slots[paper]
        at_home[paper, [room for room in own if room != UNPLACED]] = True
    cells = np.zeros((facts.slots, rooms), CELL)
    cells["closed"] = np.where(facts.room_open, 0, BARRED)
    members = np.lexsort((-facts.paper_size, facts.exam_of))
    mixing = float(facts.instance.costs.mixed_lengths)
    return Halls(
        active=rooms > 0,
        papers=papers,
        pieces=np.zeros(papers["most_pieces"].sum(), PIECE),
        cells=cells,
        lengths=np.zeros((facts.slots, facts.length_class.max(initial=0) + 1, rooms), np.int32),
        bias=np.where(facts.usable, facts.room_penalty, BARRED).astype(np.float32),
        at_home=at_home,
        first_member=np.searchsorted(facts.exam_of[members], np.arange(facts.exams + 1)),
        members=members,
        queue=np.zeros(len(papers), np.int64),
        mixing_cost=mixing,
        mixing_price=mixing + OPENING_PRICE + MIXING_PRICE if mixing else MIXING_PRICE,
        opening_price=OPENING_PRICE,
        splitting_price=SPLITTING_PRICE,
        rehousing_price=REHOUSING_SHARE * move_price,
    )


def clear_halls(facts: Facts, halls: Halls, plan: Plan) -> None:
    """Empty the rooms. The kernel then seats each paper where the plan has it if it may be there, or else anew."""
    for name in ("papers", "owners", "price"):
        halls.cells[name] = 0
    halls.cells["free"] = facts.capacity
    halls.lengths[:] = 0
    halls.papers["pieces"] = halls.papers["old_pieces"] = 0
    halls.papers["old_slot"] = slots = plan.slots[facts.exam_of]
    may = facts.usable & facts.room_open[slots]
    columns = (halls.papers[name].tolist() for name in ("first_piece", "most_pieces", "size"))
    for paper, (first, most, size) in enumerate(zip(*columns)):
        own = plan.seats.get(paper, {})
        if len(own) <= most and sum(own.values()) == size and all(r != UNPLACED and may[paper, r] for r in own):
            halls.papers["old_pieces"][paper] = len(own)
            halls.pieces["old_room"][first : first + len(own)] = list(own)
            halls.pieces["old_students"][first : first + len(own)] = list(own.values())


def read_seats(halls: Halls, prefix: str = "best_") -> Seats:
    if not halls.active:
        return {}
    rooms, students = (halls.pieces[prefix + name].tolist() for name in ("room", "students"))
    seats = Seats()
    ranges = zip(halls.papers["first_piece"].tolist(), halls.papers[prefix + "pieces"].tolist())
    for paper, (first, pieces) in enumerate(ranges):
        own = seats[paper] = {}
        for at in range(first, first + pieces):
            own[rooms[at]] = own.get(rooms[at], 0) + students[at]
    return seats
