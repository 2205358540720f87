"""Makes and reads the arrays for rooms."""

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Plan, Seats
from cpsched.exam.home import Home
from cpsched.exam.housing import FOREVER
from cpsched.exam.search.state import BARRED, CELL, PARTY, PERIOD, PIECE, SITTING, Day, Halls

# These steer the search towards tidy rooms, and are no part of the cost. Higher ones would give up cost for that.
SPLITTING_PRICE, OPENING_PRICE, MIXING_PRICE = 8.0, 0.05, 0.02
SPARE_PIECES = 16  # beyond three times the pieces that a party needs in average rooms
REHOUSING_SHARE = 0.25  # of the price of moving to another slot


def _make_day(facts: Facts) -> Day:
    sittings, periods = np.zeros(facts.open_for.shape, SITTING), np.zeros(facts.slots + 1, PERIOD)
    periods["gap"] = FOREVER
    sittings["seats"], sittings["open_for"] = facts.capacity, facts.open_for
    for slot, longest in enumerate(facts.parties.stays.max(0).tolist()):
        if later := facts.within(slot, longest):
            periods["reach"][slot], periods["gap"][slot] = len(later), min(later.values())
            periods["next"][[slot, *later][:-1]] = list(later)
    students_each = facts.crew.students_each if facts.crew else FOREVER
    return Day(sittings=sittings, periods=periods, stays=facts.parties.stays, students_each=students_each)


def _clear_day(facts: Facts, day: Day, staff: Array | None) -> None:
    for name in ("students", "late", "holders"):
        day.sittings[name] = 0
    day.periods["price"], day.periods["spare"] = 0, FOREVER
    if facts.crew:
        day.periods["spare"] = [*(facts.crew.on_hand if staff is None else staff), facts.crew.duties]


def _make_parties(facts: Facts, home: Home) -> Array:
    given, parties = facts.parties, np.zeros(len(facts.parties), PARTY)
    for name in ("size", "length_class", "own_room", "stay_kind"):
        parties[name] = getattr(given, name)
    if facts.crew:
        exams, firsts = np.unique(given.exam, return_index=True)
        parties["examiners"][firsts] = facts.crew.examining[exams]
    parties["most_pieces"] = 1
    if len(facts.capacity):
        enough = SPARE_PIECES + 3 * given.size // max(1, facts.capacity.mean())
        most = np.minimum(enough, np.minimum(given.usable.sum(1), given.size))
        parties["most_pieces"] = np.maximum(1, most * given.may_split)
    parties["first_piece"] = np.cumsum(parties["most_pieces"]) - parties["most_pieces"]
    parties["home"] = UNPLACED
    parties["home"][list(home.seats)] = home.party_slots[list(home.seats)]
    return parties


def make_halls(facts: Facts, home: Home, move_price: float) -> Halls:
    rooms, parties = len(facts.capacity), _make_parties(facts, home)
    at_home = np.zeros_like(facts.parties.usable)
    for party, own in home.seats.items():
        at_home[party, [room for room in own if room != UNPLACED]] = True
    cells = np.zeros((facts.slots, rooms), CELL)
    cells["closed"] = np.where(facts.room_open, 0, BARRED)
    members = np.lexsort((-facts.parties.size, facts.parties.bundle))
    mixing = float(facts.instance.costs.mixed_lengths)
    return Halls(
        active=rooms > 0,
        day=_make_day(facts) if facts.slots_are_coupled else None,
        parties=parties,
        pieces=np.zeros(parties["most_pieces"].sum(), PIECE),
        cells=cells,
        lengths=np.zeros((facts.slots, facts.parties.length_class.max(initial=0) + 1, rooms), np.int32),
        bias=np.where(facts.parties.usable, facts.room_penalty, BARRED).astype(np.float32),
        at_home=at_home,
        first_member=np.searchsorted(facts.parties.bundle[members], np.arange(facts.bundles + 1)),
        members=members,
        queue=np.zeros(len(parties), np.int64),
        mixing_cost=mixing,
        mixing_price=mixing + OPENING_PRICE + MIXING_PRICE if mixing else MIXING_PRICE,
        opening_price=OPENING_PRICE,
        splitting_price=SPLITTING_PRICE,
        rehousing_price=REHOUSING_SHARE * move_price,
    )


def clear_halls(facts: Facts, halls: Halls, plan: Plan, staff: Array | None) -> None:
    """Empty the rooms. The kernel then seats each party where the plan has it if it may be there, or else anew.

    `staff` is as in a Ledger.
    """
    if halls.day:
        _clear_day(facts, halls.day, staff)
    for name in ("parties", "owners", "price"):
        halls.cells[name] = 0
    halls.cells["free"] = facts.capacity
    halls.lengths[:] = 0
    halls.parties["pieces"] = halls.parties["old_pieces"] = 0
    halls.parties["old_slot"] = slots = plan.slots[facts.parties.bundle]
    may = facts.parties.usable & facts.room_open[slots]
    if facts.parties.overstay:
        may &= facts.open_for[slots] >= facts.parties.stays[facts.parties.stay_kind, slots, None]
    columns = (halls.parties[name].tolist() for name in ("first_piece", "most_pieces", "size"))
    for party, (first, most, size) in enumerate(zip(*columns)):
        own = plan.seats.get(party, {})
        if len(own) <= most and sum(own.values()) == size and all(r != UNPLACED and may[party, r] for r in own):
            halls.parties["old_pieces"][party] = len(own)
            halls.pieces["old_room"][first : first + len(own)] = list(own)
            halls.pieces["old_students"][first : first + len(own)] = list(own.values())


def read_seats(halls: Halls, prefix: str = "best_") -> Seats:
    if not halls.active:
        return {}
    rooms, students = (halls.pieces[prefix + name].tolist() for name in ("room", "students"))
    seats = Seats()
    ranges = zip(halls.parties["first_piece"].tolist(), halls.parties[prefix + "pieces"].tolist())
    for party, (first, pieces) in enumerate(ranges):
        seats[party] = {rooms[at]: students[at] for at in range(first, first + pieces)}
    return seats
