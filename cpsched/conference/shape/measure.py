"""The shape of a whole plan: each of its flaws, and their sums."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held
from cpsched.conference.shape.days import Days, Use
from cpsched.conference.shape.hours import Hours
from cpsched.conference.shape.places import Places
from cpsched.conference.shape.roles import Roles
from cpsched.core.validate import Id


class Flaw(NamedTuple):
    """A part of a figure."""

    figure: str
    amount: int
    held: Sequence[Held]  # one session, a pair, or those of a day or a room
    day: int | None = None  # only for the figures of a day


class DayPlan(NamedTuple):
    held: list[Held]
    use: Use
    rooms: dict[Id, Use]


def _together(uses: Iterable[Use]) -> Use:
    return reduce(Use.plus, uses, Use())


class Shape:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.hours = Hours(instance)
        self.roles = Roles(instance, self.hours)
        self.places = Places(instance, self.hours, self.roles)
        self.days = Days(instance, self.hours, self.roles)

    def day_plans(self, held: Iterable[Held]) -> list[DayPlan]:
        by_day: list[list[Held]] = [[] for _ in self.hours.days]
        for entry in held:
            by_day[self._instance.timeline.day_of[entry.first]].append(entry)
        return list(map(self._day_plan, by_day))

    def _day_plan(self, held: list[Held]) -> DayPlan:
        uses, in_room = [self.days.use(entry.session, entry.first, entry.last) for entry in held], defaultdict(list)
        for entry, use in zip(held, uses):
            if entry.session.role != "break":
                in_room[entry.room.id].append(use)
        return DayPlan(held, _together(uses), {room: _together(own) for room, own in in_room.items()})

    def _of_places(self, held: Sequence[Held]) -> Iterator[Flaw]:
        for entry in held:
            at_time = self.places.at_time(entry.session, entry.first, entry.last)
            for figure, amount in (*at_time.items(), *self.places.in_room(entry.session, entry.room).items()):
                if amount:
                    yield Flaw(figure, amount, [entry])

    def _of_pairs(self, held: Sequence[Held]) -> Iterator[Flaw]:
        by_id = {entry.session.id: entry for entry in held}
        for tie, one, other in self.roles.pairs:
            if one in by_id and other in by_id and self.roles.is_broken(tie, by_id[one], by_id[other]):
                yield Flaw(tie.figure, 1, [by_id[one], by_id[other]])

    def _of_days(self, held: Sequence[Held]) -> Iterator[Flaw]:
        for day, plan in enumerate(self.day_plans(held) if self._instance.shape else ()):
            for figure, amount in self.days.figures(day, plan.use).items():
                if amount:
                    yield Flaw(figure, amount, plan.held, day)
            for room, use in plan.rooms.items():
                if amount := self.days.room_holes(day, use, plan.use.for_all):
                    yield Flaw("room_holes", amount, [entry for entry in plan.held if entry.room.id == room], day)

    def flaws(self, held: Sequence[Held]) -> list[Flaw]:
        return [*self._of_places(held), *self._of_pairs(held), *self._of_days(held)]

    def figures(self, held: Sequence[Held]) -> dict[str, int]:
        sums = dict.fromkeys(self._instance.shape_figures, 0)
        for flaw in self.flaws(held):
            sums[flaw.figure] += flaw.amount
        return sums

    def missed_wishes(self, entry: Held) -> list[str]:
        """In sentences."""
        instance, session = self._instance, entry.session
        name = instance.session_labels[session.id]
        times = self.places.missed_times(session, entry.first, entry.last)
        rooms = self.places.missed_rooms(session, entry.room)
        return [f"{name} is at {instance.slot_labels[entry.first]}, and {wish.words}." for wish in times] + [
            f"{name} is in {instance.room_labels[entry.room.id]}, and {wish.words}." for wish in rooms
        ]


def shape_of(instance: Instance) -> Shape:
    """It is made once for each instance."""
    if Shape not in instance.derived:
        instance.derived[Shape] = Shape(instance)
    return instance.derived[Shape]
