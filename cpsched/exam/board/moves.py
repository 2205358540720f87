"""Moving an exam by hand. Its students keep their seats where they can."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from attrs import evolve

from cpsched.core import board
from cpsched.exam.costs import placed
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.revising.desk import Desk, Spot
from cpsched.exam.revising.inquiry import InHand, rank


def _merit(hand: InHand, spot: Spot) -> tuple[int, tuple[float, ...]]:
    place = hand.place(spot)
    return len(place.broken), rank(place)


def _spots(hand: InHand, slot: int) -> list[Spot]:
    """The best for each set of rooms. Those with arrangements can make several the same."""
    spots = [*hand.whole_spots(slot), *hand.split_spots(slot)]
    if hand.home and hand.home.apart and hand.home.slot == slot and not hand.rules.broken_in_rooms(hand.home):
        spots = [hand.home, *(spot for spot in spots if not spot.is_same_place(hand.home))]
    alike = defaultdict(list)
    for spot in spots:
        alike[frozenset(spot.rooms)].append(spot)
    return [min(own, key=partial(_merit, hand)) if len(own) > 1 else own[0] for own in alike.values()]


def offers(instance: Instance, solution: Solution, name: str) -> Iterator[board.Offer[Solution]]:
    hand = InHand.lift(Desk(instance, solution), name)
    lane_of = {room: lane for lane, room in enumerate(instance.room)}
    for slot in range(1, len(instance.slots) + 1):
        for spot in _spots(hand, slot):
            where = board.Spot(slot - 1, slot, tuple(map(lane_of.__getitem__, spot.rooms)))
            broken = hand.rules.broken_in_rooms(spot) + hand.at_time(slot).breaks
            yield board.Offer(where, broken, None if broken else hand.place(spot))


def _best_spot(hand: InHand, slot: int) -> Spot:
    return min(_spots(hand, slot), key=partial(_merit, hand))


def _named_spot(hand: InHand, spot: board.Spot) -> Spot | None:
    """One that was offered has all these rooms. Otherwise those with arrangements may get further ones."""
    slot, rooms = spot.start + 1, [hand.desk.instance.rooms[lane].name for lane in spot.lanes]
    offered = (own for own in _spots(hand, slot) if own.rooms.keys() == set(rooms))
    return (next(offered, None) or hand.in_rooms(slot, rooms)) if rooms else None


def put(instance: Instance, solution: Solution, name: str, spot: board.Spot) -> Solution:
    """Without lanes, it gets the best rooms of the slot."""
    hand = InHand.lift(Desk(instance, solution), name)
    return hand.desk.with_exam(name, _named_spot(hand, spot) or _best_spot(hand, spot.start + 1)).solution()


def take_over(instance: Instance, solution: Solution, name: str, spot: board.Spot) -> Solution:
    """Another exam's rooms, unless others in that slot suit this one better."""
    hand = InHand.lift(Desk(instance, solution), name)
    spots = filter(None, [_named_spot(hand, spot), _best_spot(hand, spot.start + 1)])
    return hand.desk.with_exam(name, min(spots, key=lambda own: len(hand.place(own).broken))).solution()


def _only(instance: Instance, solution: Solution, exams: set[str]) -> Solution:
    plan = evolve(
        solution,
        slots={exam: slot for exam, slot in solution.slots.items() if exam in exams},
        rooms={exam: rooms for exam, rooms in solution.rooms.items() if exam in exams},
        seats={exam: seats for exam, seats in solution.seats.items() if exam in exams},
        lost={},
    )
    return Desk(instance, solution).staffed(plan) if solution.duties else plan


def lift(instance: Instance, solution: Solution, name: str) -> Solution:
    return _only(instance, solution, solution.slots.keys() - {name})


def tidy(instance: Instance, solution: Solution) -> Solution:
    on_board = set(placed(instance, solution))
    return _only(instance, solution, on_board) if solution.lost or on_board != solution.slots.keys() else solution
