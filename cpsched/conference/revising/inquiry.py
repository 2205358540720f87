"""Where else a session could go: every start in every room, and swaps with other sessions."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from attrs import evolve

from cpsched.conference.instance import Instance, Room, Solution
from cpsched.conference.revising.desk import Desk, Spot
from cpsched.conference.revising.rules import Rules, Timing
from cpsched.conference.revising.second_goal import Addition
from cpsched.core.advice import Break, Findings, Place, changed, undone
from cpsched.core.validate import Id

FIGURES = {
    "unscheduled": "sessions left out",
    "wishes_met": "wishes met",
    "overflow": "people without a seat",
    "track_overlap": "minutes in which a track runs twice",
    "track_rooms": "days of a track in a further room",
    "track_moves": "rooms of a track",
    "track_holes": "idle minutes in a track",
    "staggered_starts": "staggered starts",
    "second_goal": "second goal",
}


def rank(place: Place[Solution]) -> tuple[float, ...]:
    return place.figures.get("unscheduled", 0), -place.change, place.figures.get("second_goal", 0)


class _Option(NamedTuple):
    timing: Timing
    room: Room
    breaks: list[Break]
    figures: dict[str, float]  # of the second goal, since the plan that was asked about


class _InHand:
    """A session that is not on the desk. `figures` is what lifting it, and any earlier step, has changed."""

    def __init__(self, desk: Desk, key: Id, had: frozenset[Id], figures: dict[str, float]) -> None:
        self.desk, self.key, self.had, self.figures = desk, key, had, figures
        self._rules, self._addition = Rules(desk, key, had), Addition(desk, desk.instance.session[key])
        rooms, self._day_of = desk.instance.room, desk.instance.timeline.day_of
        self._timing, self._of_room = cache(self._rules.at_time), cache(lambda room: self._rules.of_room(rooms[room]))
        self._in_room = cache(lambda room, day: tuple(self._addition.in_room(rooms[room], day).items()))
        self._at_time = cache(lambda first: self._addition.at_time(first, self._timing(first).used[-1]))
        # Most rooms add the same to the figures.
        self._total = cache(lambda first, in_room: changed(self.figures, self._at_time(first), dict(in_room)))

    @classmethod
    def lift(cls, desk: Desk, key: Id, figures: dict[str, float]) -> "_InHand":
        hand = cls(desk.without(key), key, desk.crowd.get(key, frozenset()), figures)
        for entry in desk.held([key]):
            day = desk.instance.timeline.day_of[entry.first]
            added = changed(hand._addition.at_time(entry.first, entry.last), hand._addition.in_room(entry.room, day))
            hand.figures = changed(figures, undone(added))
        return hand

    def option(self, first: int, room: Room) -> _Option:
        timing, key = self._timing(first), room.id
        breaks = self._of_room(key) + self._rules.in_room(key, timing.used) + timing.breaks
        return _Option(timing, room, breaks, self._total(first, self._in_room(key, self._day_of[first])))

    def put(self, option: _Option) -> Desk:
        spot = Spot(option.timing.used, option.room.id)
        return self.desk.with_session(self.key, spot, self._rules.comers(option.timing, option.room))

    def _plan(self, option: _Option) -> Solution:
        return self.put(option).solution()

    def place(self, option: _Option, is_new: bool = False) -> Place[Solution]:
        instance, first = self.desk.instance, option.timing.used[0]
        figures, gain = option.figures, self.desk.gain
        if instance.has_wishes:
            comers = self._rules.comers(option.timing, option.room)
            gain = round(gain + sum(comer.gain for comer in comers), 9) + 0.0  # never -0.0
            figures = changed({"wishes_met": self.desk.wishes + sum(comer.wishes for comer in comers)}, figures)
        return Place(
            slot=first + 1,
            when=instance.slot_labels[first],
            room=instance.room_labels[option.room.id],
            change=gain,
            figures={"unscheduled": -1} | figures if is_new else figures,
            broken=option.breaks,
            plan=partial(self._plan, option),
        )


def _swaps(desk: Desk, hand: _InHand, pinned: frozenset[Id]) -> Iterator[Place[Solution]]:
    """A session that has no place pushes the other out, if sessions may be left out."""
    instance, home = desk.instance, next(desk.held([hand.key]), None)
    if home is None and not instance.allow_unscheduled:
        return
    for other in hand.desk.held(key for key in hand.desk.spots if key not in pinned):
        key, name = other.session.id, instance.session_labels[other.session.id]
        if any(key not in own.blames for own in hand.option(other.first, other.room).breaks):
            continue
        lifted = _InHand.lift(hand.desk, key, hand.figures)
        first = _InHand(lifted.desk, hand.key, hand.had, lifted.figures)
        if (there := first.option(other.first, other.room)).breaks:
            continue
        if home is None:
            if all(pin.session != key for pin in instance.pins):
                yield evolve(first.place(there), others=[name], how=f"in place of {name}")
            continue
        second = _InHand(first.put(there), key, lifted.had, there.figures)
        if not (back := second.option(home.first, home.room)).breaks:
            own = first.place(there)
            yield evolve(
                second.place(back), slot=own.slot, when=own.when, room=own.room, others=[name], how=f"swap with {name}"
            )


def inquire(instance: Instance, solution: Solution, key: Id) -> Findings[Solution]:
    desk = Desk(instance, solution)
    hand, home = _InHand.lift(desk, key, {}), next(desk.held([key]), None)
    here, places, is_new = None, [], key not in desk.spots
    for room in instance.rooms:
        for first in range(len(instance.slots)):
            place = hand.place(hand.option(first, room), is_new)
            if home and home.first == first and home.room is room:
                here = evolve(place, change=0, figures={}, plan=lambda: solution)
            else:
                places.append(place)
    return Findings(instance.session_labels[key], here, places, lambda: list(_swaps(desk, hand, solution.pinned)))
