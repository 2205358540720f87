"""A timetable from which exams are lifted, and onto which they are put."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cache
from typing import NamedTuple

from attrs import evolve

from cpsched.exam.costs import lacks_rooms
from cpsched.exam.day.rota import Post
from cpsched.exam.day.sittings import Arranged, Sittings, main_rooms
from cpsched.exam.day.stays import overstay
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Duty
from cpsched.exam.seats import with_seats, with_seats_in


class Spot(NamedTuple):
    slot: int
    rooms: dict[str, int]  # its students in each; empty in a timetable without rooms
    apart: Mapping[str, str] = {}  # the room of each student with arrangements

    @property
    def main_rooms(self) -> list[str]:
        return main_rooms(self.rooms, self.apart)

    def is_same_place(self, other: "Spot") -> bool:
        """However the students are shared out."""
        return self.slot == other.slot and self.rooms.keys() == other.rooms.keys()


def _seats_apart(spot: Spot, old: dict[str, Seat]) -> dict[str, Seat]:
    """The old seats, but for those with arrangements who are now elsewhere."""
    moved = (name for name, room in spot.apart.items() if name not in old or old[name][:2] != (spot.slot, room))
    return old | {name: Seat(spot.slot, spot.apart[name], 0) for name in moved}


class Desk:
    """A desk is never changed: `without` and `with_exam` give another."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self._solution = instance, solution
        self.has_rooms = bool(instance.rooms) and not lacks_rooms(instance, solution)
        self._day = day = Sittings(instance, solution)
        self.slot_of, self.inside, self._apart = day.slot_of.copy(), day.seated.copy(), day.room_of
        self.load: Counter[int] = Counter()
        for exam, slot in self.slot_of.items():
            self.load[slot] += instance.in_person[exam]
        self._rooms, self._put_down = solution.rooms, dict[str, Spot]()
        self._longest_overstay = max((own.overstay for inside in day.arranged.values() for own in inside), default=0)
        self._forget()

    def _forget(self) -> None:
        self.arranged_in, self.overstaying = cache(self._find_arranged), cache(self._find_overstaying)

    @property
    def duties(self) -> Sequence[Duty]:
        """Those that the plan which it was made from needs."""
        return self._day.needed_duties

    def spot(self, exam: str) -> Spot | None:
        return (
            Spot(self.slot_of[exam], self._rooms.get(exam, {}), self._apart.get(exam, {}))
            if exam in self.slot_of
            else None
        )

    def exams_in(self, slot: int) -> list[str]:
        return [exam for exam, own in self.slot_of.items() if own == slot]

    def students_in(self, slot: int, room: str) -> int:
        return sum(self.inside.get((slot, room), {}).values())

    def free_seats(self, slot: int, room: str) -> int:
        return self.instance.room[room].seats - self.students_in(slot, room)

    def _find_arranged(self, slot: int, room: str) -> list[Arranged]:
        instance, found = self.instance, []
        for exam in self.inside.get((slot, room), ()):
            for student in (student for student, there in self._apart.get(exam, {}).items() if there == room):
                own = instance.arrangements[student]
                found.append(Arranged(exam, student, own, overstay(instance, exam, slot, own)))
        return found

    def entitled_in(self, slot: int, room: str) -> int:
        """Those with extra time."""
        return sum(sitter.own.has_extra_time for sitter in self.arranged_in(slot, room))

    def _find_overstaying(self, slot: int) -> dict[str, set[str]]:
        """By room, the exams that somebody is still sitting when this slot starts."""
        instance, found = self.instance, defaultdict[str, set[str]](set)
        for earlier, following in enumerate(instance.following if instance.has_extra_time else (), 1):
            for minutes in (later.minutes for later in following if later.slot == slot):
                for room in instance.room if minutes < self._longest_overstay else ():
                    found[room].update(own.exam for own in self.arranged_in(earlier, room) if own.overstay > minutes)
        return found

    def post(self, slot: int, room: str) -> Post:
        stay = max((sitter.overstay for sitter in self.arranged_in(slot, room)), default=0)
        return Post(slot, room, self.instance.invigilators_for(self.students_in(slot, room)), stay)

    def _copy(self) -> "Desk":
        desk = copy(self)
        desk.slot_of, desk.inside, desk.load = self.slot_of.copy(), self.inside.copy(), self.load.copy()
        desk._forget()
        return desk

    def without(self, exam: str) -> "Desk":
        if (spot := self.spot(exam)) is None:
            return self
        desk = self._copy()
        del desk.slot_of[exam]
        desk.load[spot.slot] -= self.instance.in_person[exam]
        for room in (room for room in spot.rooms if room in self.instance.room):
            desk.inside[spot.slot, room] = {e: n for e, n in self.inside[spot.slot, room].items() if e != exam}
        return desk

    def with_exam(self, exam: str, spot: Spot) -> "Desk":
        desk = self._copy()
        desk.slot_of[exam], desk._put_down = spot.slot, self._put_down | {exam: spot}
        desk._apart = self._apart | {exam: dict(spot.apart)}
        stays = (overstay(self.instance, exam, spot.slot, self.instance.arrangements[name]) for name in spot.apart)
        desk._longest_overstay = max([self._longest_overstay, *stays])
        desk.load[spot.slot] += self.instance.in_person[exam]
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
        if not old.seats:
            given = {exam: _seats_apart(spots[exam], {}) for exam in spots}
            return self.staffed(with_seats(self.instance, old, evolve(moved, seats=given)))
        seats = {exam: _seats_apart(spot, old.seats.get(exam, {})) for exam, spot in spots.items()}
        moved = evolve(moved, seats=old.seats | seats)
        return self.staffed(with_seats_in(self.instance, moved, {spot.slot for spot in spots.values()}))

    def staffed(self, plan: Solution) -> Solution:
        """With the duties of this desk, as far as they fit that plan."""
        if not self.instance.invigilators:
            return plan
        return evolve(plan, duties=Sittings(self.instance, plan).rota_as_in(self._day))
