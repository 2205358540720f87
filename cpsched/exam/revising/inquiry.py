"""Where else an exam could go: every slot in every room, splits where one room will not do, and swaps."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property

from attrs import evolve

from cpsched.core.advice import Findings, Place, changed, undone
from cpsched.exam.goals import TIDINESS
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.records import Costs
from cpsched.exam.revising.arranging import Arranger
from cpsched.exam.revising.desk import Desk, Spot
from cpsched.exam.revising.rules import Effect, Rules
from cpsched.exam.views.terminal import PARTS

FIGURES = {
    "students_affected": "students with a clash",
    **{name: f"cost of {words}" for name, words in PARTS.items()},
    "students_two_in_a_day": "students with two in a day",
    "students_back_to_back": "students with two back to back",
    "students_three_in_two_days": "students with three in two days",
    "past_slot_end": "students who end after the slot",
    "disturbed": "students with extra time among others",
    "further_buildings": "further buildings",
    "duties": "duties",
    "exam_rooms": "exam rooms",
    "rooms_in_use": "rooms in use",
    "mixed_lengths": "further lengths in a room",
}
_NOTHING, _PUBLISHED = Effect([], {}, {}), Costs()


def rank(place: Place[Solution]) -> tuple[float, ...]:
    tidiness = (place.figures.get(name, 0) for name in TIDINESS)
    return place.figures.get("students_affected", 0), place.change, *tidiness


def _together(*effects: Effect) -> Effect:
    breaks = [own for effect in effects for own in effect.breaks]
    return Effect(breaks, changed(*(e.cost for e in effects)), changed(*(e.figures for e in effects)))


class InHand:
    """An exam that is not on the desk. `so_far` is what lifting it, and any earlier step, has changed."""

    def __init__(self, desk: Desk, name: str, so_far: Effect) -> None:
        self.desk, self.name, self.so_far, self.rules = desk, name, so_far, Rules(desk, name)
        self.at_time = cache(self.rules.at_time)
        self.home: Spot | None = None  # where it was lifted from
        self.takes_rooms = desk.has_rooms and not desk.instance.exam[name].mode

    @cached_property
    def arranger(self) -> Arranger:
        return Arranger(self.desk, self.name, self.rules)

    @classmethod
    def lift(cls, desk: Desk, name: str, so_far: Effect = _NOTHING) -> "InHand":
        hand = cls(desk.without(name), name, _NOTHING)
        hand.home = desk.spot(name)
        added = hand.effect(hand.home) if hand.home else _NOTHING
        hand.so_far = _together(so_far, Effect([], undone(added.cost), undone(added.figures)))
        return hand

    def effect(self, spot: Spot) -> Effect:
        return _together(self.so_far, self.rules.in_rooms(spot), self.at_time(spot.slot))

    def in_rooms(self, slot: int, rooms: list[str]) -> Spot | None:
        """Whole in one room, whether it fits or not; in several, if those are enough."""
        if not self.takes_rooms:
            return Spot(slot, {})
        if len(rooms) > 1:
            return self.arranger.split(slot, rooms)
        return self.arranger.whole(slot, rooms[0]) if rooms and rooms[0] in self.desk.instance.room else None

    def spot_like(self, other: Spot) -> Spot | None:
        """In the slot and the rooms of another exam."""
        return self.in_rooms(other.slot, other.main_rooms or list(other.rooms))

    def whole_spots(self, slot: int) -> list[Spot]:
        if not self.takes_rooms:
            return [Spot(slot, {})]
        return [self.arranger.whole(slot, room) for room in self.desk.instance.room]

    def split_spots(self, slot: int) -> list[Spot]:
        """The one over the fewest free rooms, if that takes several: in one building, if any has enough."""
        instance, buildings = self.desk.instance, defaultdict(list)
        if not (instance.allow_splits and self.takes_rooms):
            return []
        for room in instance.rooms if instance.has_buildings else ():
            buildings[room.building].append(room.name)
        spots = [spot for rooms in buildings.values() if (spot := self.arranger.split(slot, rooms))]
        spot = min(spots, key=lambda own: len(own.rooms)) if spots else self.arranger.split(slot, list(instance.room))
        return [spot] if spot and len(spot.main_rooms) > 1 else []

    def place(self, spot: Spot) -> Place[Solution]:
        instance, effect = self.desk.instance, self.effect(spot)
        has_parts = instance.costs != _PUBLISHED or effect.cost.keys() - {"period_spread"}
        return Place(
            slot=spot.slot,
            when=instance.slot_label(spot.slot),
            room=" + ".join(spot.rooms),
            change=sum(effect.cost.values()),
            figures=effect.cost | effect.figures if has_parts else effect.figures,
            broken=effect.breaks,
            make=lambda _: self.desk.with_exam(self.name, spot).solution(),
        )


def _swaps(desk: Desk, hand: InHand, pinned: frozenset[str]) -> Iterator[Place[Solution]]:
    home = desk.spot(hand.name)
    for other in hand.desk.slot_of if home else ():
        theirs = desk.spot(other)
        assert home and theirs
        if other in pinned or theirs.is_same_place(home):
            continue
        if any(other not in own.blames for own in hand.at_time(theirs.slot).breaks):
            continue
        lifted = InHand.lift(hand.desk, other, hand.so_far)
        first = InHand(lifted.desk, hand.name, lifted.so_far)
        if (there := first.spot_like(theirs)) is None or (effect := first.effect(there)).breaks:
            continue
        second = InHand(first.desk.with_exam(hand.name, there), other, effect)
        if (back := second.spot_like(home)) and not (swap := second.place(back)).breaks:
            own = first.place(there)
            yield evolve(swap, slot=own.slot, when=own.when, room=own.room, others=[other], how=f"swap with {other}")


def inquire(instance: Instance, solution: Solution, name: str) -> Findings[Solution]:
    desk = Desk(instance, solution)
    hand, home = InHand.lift(desk, name), desk.spot(name)

    def places_at(spots_in: Callable[[int], list[Spot]]) -> list[Place[Solution]]:
        spots = (spot for slot in range(1, len(instance.slots) + 1) for spot in spots_in(slot))
        return [hand.place(s) for s in spots if not (home and home.is_same_place(s))]

    places = places_at(hand.whole_spots)
    if (home and len(home.rooms) > 1) or all(place.breaks for place in places):
        places += places_at(hand.split_spots)
    here = evolve(hand.place(home), make=lambda _: solution) if home else None
    return Findings(name, here, places, lambda: list(_swaps(desk, hand, solution.pinned)))
