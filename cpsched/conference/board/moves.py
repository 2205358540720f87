"""Moving a session by hand. Its listeners follow as they would by themselves."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from attrs import evolve

from cpsched.conference.check import check
from cpsched.conference.instance import Instance
from cpsched.conference.records import Placement, Solution
from cpsched.conference.revising.desk import Desk
from cpsched.conference.revising.inquiry import InHand
from cpsched.core.board import Offer, Spot
from cpsched.core.validate import Id


def offers(instance: Instance, solution: Solution, key: Id) -> Iterator[Offer[Solution]]:
    desk, starts, elapsed = Desk(instance, solution), range(len(instance.slots)), instance.timeline.elapsed
    hand = InHand.lift(desk, key, {})
    for lane, room in enumerate(instance.rooms):
        breaks, lanes = list(hand.breaks(room, starts)), (lane,)
        free = hand.places(room, [at for at in starts if not breaks[at]], is_new=key not in desk.spots)
        for start, end, broken in zip(elapsed, elapsed[1:], breaks):
            yield Offer(Spot(start, end, lanes), broken, None if broken else next(free))


def put(instance: Instance, solution: Solution, key: Id, spot: Spot) -> Solution:
    first = bisect_right(instance.timeline.elapsed, spot.start) - 1
    return InHand.lift(Desk(instance, solution), key, {}).put(first, instance.rooms[spot.lanes[0]]).solution()


def lift(instance: Instance, solution: Solution, key: Id) -> Solution:
    return Desk(instance, solution).without(key).solution()


def _in_room(solution: Solution, old: Id, new: Id) -> Solution:
    return evolve(solution, placements=[evolve(p, room=new) if p.room == old else p for p in solution.placements])


def rehouse(instance: Instance, solution: Solution) -> Solution:
    """The sessions of a room that is gone keep their times, if one room can take them all, as after a renaming."""
    homeless = Counter(p.room for p in solution.placements if p.room is not None and p.room not in instance.room)
    for old, sessions in homeless.items():
        used = Counter(placement.room for placement in solution.placements)
        mended = len(check(instance, solution).violations) - sessions
        trials = (_in_room(solution, old, room.id) for room in sorted(instance.rooms, key=lambda room: used[room.id]))
        solution = next((trial for trial in trials if len(check(instance, trial).violations) <= mended), solution)
    return solution


def tidy(instance: Instance, solution: Solution) -> Solution:
    def is_on_board(placement: Placement) -> bool:
        has_place = instance.first_slot(placement) >= 0 and placement.room in instance.room
        return has_place and placement.session in instance.session

    def without_strangers(placement: Placement) -> Placement:
        known = tuple(person for person in placement.attendees if person in instance.person)
        return placement if known == placement.attendees else evolve(placement, attendees=known)

    kept = {placement.session: placement for placement in solution.placements if is_on_board(placement)}
    return evolve(solution, placements=map(without_strangers, kept.values()), breaks=None)
