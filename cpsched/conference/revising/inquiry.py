"""Where else a session could go: every start in every room, and swaps with other sessions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import repeat
from typing import NamedTuple

from attrs import evolve

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held
from cpsched.conference.records import Room, Solution
from cpsched.conference.revising.desk import Desk, Spot
from cpsched.conference.revising.rules import Rules
from cpsched.conference.revising.second_goal import Addition
from cpsched.conference.revising.shape import ShapeAddition
from cpsched.conference.weights import SHAPE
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
    **{name: figure.several for name, figure in SHAPE.items()},
    "penalty": "penalty",
}


def rank(place: Place[Solution]) -> tuple[float, ...]:
    return place.figures.get("unscheduled", 0), -place.change, place.figures.get("penalty", 0)


class _Part(NamedTuple):
    """Changes in figures, and what they cost at the instance's prices."""

    figures: dict[str, float]
    price: int


class _Figures:
    """What a session that is not on the desk adds to the figures, on top of some earlier changes."""

    def __init__(self, desk: Desk, key: Id) -> None:
        instance, session = desk.instance, desk.instance.session[key]
        self._instance, self._so_far = instance, dict[str, float]()
        self._second = Addition(desk, session)
        self._shape = ShapeAddition(desk, session) if instance.shape_figures else None
        self._by_time: dict[int, _Part] = {}

    def count_from(self, so_far: Mapping[str, float]) -> None:
        self._so_far, self._by_time = {name: own for name, own in so_far.items() if name != "penalty"}, {}

    def _part(self, *changes: Mapping[str, float]) -> _Part:
        figures = changed(*changes)
        return _Part(figures, self._instance.price(figures))

    def _at_time(self, first: int, last: int) -> _Part:
        shape = self._shape.at_time(first, last) if self._shape else {}
        return self._part(self._so_far, self._second.at_time(first, last), shape)

    def _in_room(self, room: Room, day: int, holes: int, cuts: int) -> _Part:
        shape = self._shape.in_room(room) if self._shape else {}
        return self._part(self._second.in_room(room, day), shape, {"room_holes": holes, "short_talks_apart": cuts})

    def along(self, room: Room, times: Sequence[tuple[int, int]]) -> Iterator[dict[str, float]]:
        """For each first and last slot. One question asks this thousands of times, so its parts are kept."""
        by_time, by_room = self._by_time, dict[tuple[int, tuple[int, int]], _Part]()
        day_of, in_points = self._instance.timeline.day_of, self._instance.in_points
        among = self._shape.among_its_sessions(room, times) if self._shape else repeat((0, 0))
        for (first, last), others in zip(times, among):
            if (at_time := by_time.get(first)) is None:
                at_time = by_time[first] = self._at_time(first, last)
            if (in_room := by_room.get(key := (day_of[first], others))) is None:
                in_room = by_room[key] = self._in_room(room, day_of[first], *others)
            figures = at_time.figures.copy()
            for name, amount in in_room.figures.items():
                if total := figures.pop(name, 0) + amount:
                    figures[name] = total
            if price := at_time.price + in_room.price:
                figures["penalty"] = in_points(price)
            yield figures


class InHand:
    """A session that is not on the desk. `figures` is what lifting it, and any earlier step, has changed."""

    def __init__(self, desk: Desk, key: Id, had: frozenset[Id], figures: dict[str, float]) -> None:
        self.desk, self.key, self.had, self.figures = desk, key, had, figures
        self._rules, self._figures = Rules(desk, key, had), _Figures(desk, key)
        self._figures.count_from(figures)
        # It does not refer to `self`. In a cycle, its thousands of entries would wait for the garbage collector.
        self._timing = cache(self._rules.at_time)

    @classmethod
    def lift(cls, desk: Desk, key: Id, figures: dict[str, float]) -> "InHand":
        hand = cls(desk.without(key), key, desk.crowd.get(key, frozenset()), {})
        added = (next(hand._figures.along(entry.room, [(entry.first, entry.last)])) for entry in desk.held([key]))
        hand.figures = changed(figures, *map(undone, added))
        hand._figures.count_from(hand.figures)
        return hand

    def put(self, first: int, room: Room) -> Desk:
        timing = self._timing(first)
        return self.desk.with_session(self.key, Spot(timing.used, room.id), self._rules.comers(timing, room))

    def breaks(self, room: Room, starts: Iterable[int]) -> Iterator[tuple[Break, ...]]:
        """For each start. This is far quicker than `places`."""
        of_room, in_room = self._rules.of_room(room), self._rules.in_room
        for timing in map(self._timing, starts):
            yield (*of_room, *in_room(room.id, timing.used), *timing.breaks)

    def places(self, room: Room, starts: Sequence[int], is_new: bool = False) -> Iterator[Place[Solution]]:
        """Their figures are the changes since the plan that was asked about."""
        instance, rules = self.desk.instance, self._rules
        label, times = instance.room_labels[room.id], instance.slot_labels

        def make(place: Place[Solution]) -> Solution:
            return self.put(place.slot - 1, room).solution()

        timings = list(map(self._timing, starts))
        changes = self._figures.along(room, [(timing.used[0], timing.used[-1]) for timing in timings])
        for first, timing, broken, figures in zip(starts, timings, self.breaks(room, starts), changes):
            gain = 0.0
            if instance.has_wishes:
                comers = rules.comers(timing, room)
                gain = round(self.desk.gain + sum(comer.gain for comer in comers), 9) + 0.0  # never -0.0
                figures = changed({"wishes_met": self.desk.wishes + sum(comer.wishes for comer in comers)}, figures)
            yield Place(
                slot=first + 1,
                when=times[first],
                room=label,
                change=gain,
                figures={"unscheduled": -1} | figures if is_new else figures,
                broken=broken,
                make=make,
            )

    def place(self, where: Held) -> Place[Solution]:
        return next(self.places(where.room, [where.first]))


def _swap(there: Place[Solution], back: Place[Solution], other: str) -> Place[Solution]:
    """At the first step's place, with the effect of both."""
    effect = evolve(there, change=back.change, figures=back.figures, make=lambda _: back.plan())
    return evolve(effect, others=[other], how=f"swap with {other}")


def _swaps(desk: Desk, hand: InHand, pinned: frozenset[Id]) -> Iterator[Place[Solution]]:
    """A session that has no place pushes the other out, if sessions may be left out."""
    instance, home = desk.instance, next(desk.held([hand.key]), None)
    if home is None and not instance.allow_unscheduled:
        return
    for other in hand.desk.held(key for key in hand.desk.spots if key not in pinned):
        key, name = other.session.id, instance.session_labels[other.session.id]
        if any(key not in own.blames for own in hand.place(other).broken):
            continue
        lifted = InHand.lift(hand.desk, key, hand.figures)
        first = InHand(lifted.desk, hand.key, hand.had, lifted.figures)
        if (there := first.place(other)).broken:
            continue
        if home is None:
            if all(pin.session != key for pin in instance.pins):
                yield evolve(there, others=[name], how=f"in place of {name}")
            continue
        so_far = {figure: change for figure, change in there.figures.items() if figure != "wishes_met"}
        if not (back := InHand(first.put(other.first, other.room), key, lifted.had, so_far).place(home)).broken:
            yield _swap(there, back, name)


def inquire(instance: Instance, solution: Solution, key: Id) -> Findings[Solution]:
    desk = Desk(instance, solution)
    hand, home = InHand.lift(desk, key, {}), next(desk.held([key]), None)
    starts, here = range(len(instance.slots)), None
    places = [place for room in instance.rooms for place in hand.places(room, starts, is_new=key not in desk.spots)]
    if home:
        own = places.pop(instance.rooms.index(home.room) * len(starts) + home.first)
        here = evolve(own, change=0, figures={}, make=lambda _: solution)
    return Findings(instance.session_labels[key], here, places, lambda: list(_swaps(desk, hand, solution.pinned)))
