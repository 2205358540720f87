"""A timetable from which exams are lifted, and onto which they are put."""

from collections import Counter
from copy import copy
from typing import NamedTuple

from attrs import evolve

from cpsched.exam.check import placed
from cpsched.exam.costs import seating
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.seats import with_seats, with_seats_in


class Spot(NamedTuple):
    slot: int
    rooms: dict[str, int]  # its students in each; empty in a timetable without rooms

    def is_same_place(self, other: "Spot") -> bool:
        """However the students are shared out."""
        return self.slot == other.slot and self.rooms.keys() == other.rooms.keys()


class Desk:
    """A desk is never changed: `without` and `with_exam` give another."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self._solution = instance, solution
        self.has_rooms = bool(instance.rooms and (solution.rooms or not solution.slots))
        self.slot_of = placed(instance, solution)
        self.inside = dict(seating(instance, self.slot_of, solution.rooms))  # by slot and room
        self.load: Counter[int] = Counter()
        for exam, slot in self.slot_of.items():
            self.load[slot] += instance.sizes[exam]
        self._rooms, self._put_down = solution.rooms, dict[str, Spot]()

    def spot(self, exam: str) -> Spot | None:
        return Spot(self.slot_of[exam], self._rooms.get(exam, {})) if exam in self.slot_of else None

    def exams_in(self, slot: int) -> list[str]:
        return [exam for exam, own in self.slot_of.items() if own == slot]

    def free_seats(self, slot: int, room: str) -> int:
        return self.instance.room[room].seats - sum(self.inside.get((slot, room), {}).values())

    def _copy(self) -> "Desk":
        desk = copy(self)
        desk.slot_of, desk.inside, desk.load = self.slot_of.copy(), self.inside.copy(), self.load.copy()
        return desk

    def without(self, exam: str) -> "Desk":
        if (spot := self.spot(exam)) is None:
            return self
        desk = self._copy()
        del desk.slot_of[exam]
        desk.load[spot.slot] -= self.instance.sizes[exam]
        for room in (room for room in spot.rooms if room in self.instance.room):
            desk.inside[spot.slot, room] = {e: n for e, n in self.inside[spot.slot, room].items() if e != exam}
        return desk

    def with_exam(self, exam: str, spot: Spot) -> "Desk":
        desk = self._copy()
        desk.slot_of[exam], desk._put_down = spot.slot, self._put_down | {exam: spot}
        desk.load[spot.slot] += self.instance.sizes[exam]
        for room, students in spot.rooms.items():
            desk.inside[spot.slot, room] = self.inside.get((spot.slot, room), {}) | {exam: students}
        return desk

    def solution(self) -> Solution:
        old, spots = self._solution, self._put_down
        moved = evolve(
            old,
            slots=old.slots | {exam: spot.slot for exam, spot in spots.items()},
            rooms=old.rooms | {exam: spot.rooms for exam, spot in spots.items()},
            lost={exam: time for exam, time in old.lost.items() if exam not in spots},
        )
        if old.seats:
            return with_seats_in(self.instance, moved, {spot.slot for spot in spots.values()})
        return with_seats(self.instance, old, moved)
