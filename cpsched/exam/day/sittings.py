"""A plan as it plays out in the rooms."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from cpsched.exam.costs import placed, seating
from cpsched.exam.day.placing import RoomOf, place_apart
from cpsched.exam.day.rota import Post, Rota, fullest_rota
from cpsched.exam.day.stays import minutes_for, moment_after, overstay
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.people import Arrangements, Duty


class Arranged(NamedTuple):
    """A student with arrangements, at one exam."""

    exam: str
    student: str
    own: Arrangements
    overstay: int


def main_rooms(rooms: Mapping[str, int], apart: Mapping[str, str]) -> list[str]:
    """All of an exam's rooms but those that it has only for students with arrangements."""
    return list(Counter(rooms) - Counter(apart.values()))


class Sittings:
    """A *sitting* is a room in a slot."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self.solution = instance, solution
        self.slot_of = placed(instance, solution)
        self.seated = dict(seating(instance, self.slot_of, solution.rooms))

    @cached_property
    def room_of(self) -> RoomOf:
        return place_apart(self.instance, self.solution, self.slot_of, self.seated)

    @cached_property
    def arranged(self) -> dict[tuple[int, str], list[Arranged]]:
        """By slot and room, where there are any."""
        instance, inside = self.instance, defaultdict(list)
        for exam, rooms in self.room_of.items():
            slot, students = self.slot_of[exam], instance.seated_apart[exam]
            for name, room in rooms.items():
                if room in instance.room:
                    own = students[name]
                    inside[slot, room].append(Arranged(exam, name, own, overstay(instance, exam, slot, own)))
        return dict(inside)

    def students_in(self, slot: int, room: str) -> int:
        return sum(self.seated.get((slot, room), {}).values())

    def overstay_in(self, slot: int, room: str) -> int:
        return max((sitter.overstay for sitter in self.arranged.get((slot, room), ())), default=0)

    def minutes_in(self, slot: int, room: str) -> int | None:
        """Until its last student has finished."""
        arranged = self.arranged.get((slot, room), ())
        lengths = [minutes_for(self.instance, exam, slot) for exam in self.seated.get((slot, room), ())]
        lengths += [minutes_for(self.instance, sitter.exam, slot, sitter.own) for sitter in arranged]
        return max(filter(None, lengths), default=None)

    def end_in(self, slot: int, room: str) -> datetime | str:
        return moment_after(self.instance, slot, self.minutes_in(slot, room))

    def main_rooms(self, exam: str) -> list[str]:
        rooms = self.solution.rooms.get(exam, {})
        if exam not in self.room_of:
            return list(rooms)
        return main_rooms(rooms, self.room_of[exam])

    def disturbed_in(self, slot: int, room: str) -> int:
        """Its students with extra time, if it has others too."""
        entitled = sum(sitter.own.has_extra_time for sitter in self.arranged.get((slot, room), ()))
        return entitled if entitled < self.students_in(slot, room) else 0

    def buildings_of(self, exam: str) -> set[str]:
        return {self.instance.room[room].building for room in self.main_rooms(exam) if room in self.instance.room}

    @cached_property
    def examining(self) -> dict[str, set[int]]:
        """The slots of each examiner."""
        examined = self.instance.examined.items()
        return {name: {self.slot_of[exam] for exam in exams if exam in self.slot_of} for name, exams in examined}

    @cached_property
    def posts(self) -> list[Post]:
        needs = {place: self.instance.invigilators_for(self.students_in(*place)) for place in self.seated}
        return [Post(slot, room, n, self.overstay_in(slot, room)) for (slot, room), n in needs.items() if n]

    @cached_property
    def on_duty(self) -> dict[tuple[int, str], list[str]]:
        """The invigilators by slot and room, where there are any."""
        names = defaultdict(list)
        for name, slot, room in self.duties:
            names[slot, room].append(name)
        return dict(names)

    def fullest_rota(self, earlier: Sequence[Duty]) -> Rota:
        return fullest_rota(self.instance, self.posts, self.examining, earlier)

    def rota(self, start: Sequence[Duty] = ()) -> list[Duty]:
        """The most even one, found from these duties."""
        rota = self.fullest_rota(start)
        rota.even_out()
        return rota.duties

    def rota_as_in(self, earlier: "Sittings") -> list[Duty]:
        """No duty changes hands only for the sake of even shares, and those who were added by hand stay."""
        rota = self.fullest_rota(earlier.needed_duties)
        rota.add(earlier.spare_duties)
        return rota.duties

    @cached_property
    def duties(self) -> Sequence[Duty]:
        """The plan's own. One that has none gets the same each time."""
        return (self.solution.duties or self.rota()) if self.instance.invigilators else ()

    @cached_property
    def spare_duties(self) -> list[Duty]:
        """The last of each room that has more than it needs."""
        left, spare = Counter({(post.slot, post.room): post.invigilators for post in self.posts}), []
        for duty in (duty for duty in dict.fromkeys(self.duties) if (duty.slot, duty.room) in left):
            left[duty.slot, duty.room] -= 1
            if left[duty.slot, duty.room] < 0:
                spare.append(duty)
        return spare

    @cached_property
    def needed_duties(self) -> list[Duty]:
        spare = set(self.spare_duties)
        return [duty for duty in self.duties if duty not in spare]
