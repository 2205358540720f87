"""Moving an exam by hand. Its students keep their seats where they can."""

from collections.abc import Iterator

from attrs import evolve

from cpsched.core import board
from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.revising.desk import Desk, Spot
from cpsched.exam.revising.inquiry import InHand, rank


def _spots(hand: InHand, slot: int) -> Iterator[Spot]:
    yield from hand.whole_spots(slot)
    yield from hand.split_spots(slot)


def offers(instance: Instance, solution: Solution, name: str) -> Iterator[board.Offer[Solution]]:
    hand = InHand.lift(Desk(instance, solution), name)
    lane_of = {room: lane for lane, room in enumerate(instance.room)}
    for slot in range(1, len(instance.slots) + 1):
        for spot in _spots(hand, slot):
            where = board.Spot(slot - 1, slot, tuple(map(lane_of.__getitem__, spot.rooms)))
            broken = hand.rules.broken_in_rooms(spot) + hand.at_time(slot).breaks
            yield board.Offer(where, broken, None if broken else hand.place(spot))


def _in_rooms(hand: InHand, slot: int, rooms: list[str]) -> Spot | None:
    """Whole in one room, whether it fits or not; in several, if those are enough."""
    if len(rooms) == 1:
        return Spot(slot, {rooms[0]: hand.desk.instance.sizes[hand.name]})
    seats = hand.rules.split(slot, rooms)
    return Spot(slot, seats) if seats else None


def _best_spot(hand: InHand, slot: int) -> Spot:
    def merit(spot: Spot) -> tuple[int, tuple[float, ...]]:
        place = hand.place(spot)
        return len(place.broken), rank(place)

    return min(_spots(hand, slot), key=merit)


def _named_spot(hand: InHand, spot: board.Spot) -> Spot | None:
    rooms = [hand.desk.instance.rooms[lane].name for lane in spot.lanes] if hand.desk.has_rooms else []
    return _in_rooms(hand, spot.start + 1, rooms) if rooms else None


def put(instance: Instance, solution: Solution, name: str, spot: board.Spot) -> Solution:
    """Without lanes, it gets the best rooms of the slot."""
    hand = InHand.lift(Desk(instance, solution), name)
    return hand.desk.with_exam(name, _named_spot(hand, spot) or _best_spot(hand, spot.start + 1)).solution()


def take_over(instance: Instance, solution: Solution, name: str, spot: board.Spot) -> Solution:
    """Another exam's rooms, unless others in that slot suit this one better."""
    hand = InHand.lift(Desk(instance, solution), name)
    spots = filter(None, [_named_spot(hand, spot), _best_spot(hand, spot.start + 1)])
    return hand.desk.with_exam(name, min(spots, key=lambda own: len(hand.place(own).broken))).solution()


def _only(solution: Solution, exams: set[str]) -> Solution:
    return evolve(
        solution,
        slots={exam: slot for exam, slot in solution.slots.items() if exam in exams},
        rooms={exam: rooms for exam, rooms in solution.rooms.items() if exam in exams},
        seats={exam: seats for exam, seats in solution.seats.items() if exam in exams},
        lost={},
    )


def lift(_instance: Instance, solution: Solution, name: str) -> Solution:
    return _only(solution, solution.slots.keys() - {name})


def tidy(instance: Instance, solution: Solution) -> Solution:
    on_board = set(placed(instance, solution))
    return _only(solution, on_board) if solution.lost or on_board != solution.slots.keys() else solution
