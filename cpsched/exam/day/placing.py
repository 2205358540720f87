"""In which of an exam's rooms each student with arrangements sits.

A plan's seats say so. Those to whom it gives none there get a room that suits them, if the numbers allow.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

from cpsched.exam.costs import Seating
from cpsched.exam.day.stays import can_stay, overstay, runs_into
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Arrangements

RoomOf = dict[str, dict[str, str]]  # by exam and student


class _Matching:
    """Students in rooms. Each has a list of those that suit them."""

    def __init__(self, choices: Mapping[str, Sequence[str]], spare: Counter[str]) -> None:
        self._choices, self._spare = choices, spare
        self.room_of: dict[str, str] = {}

    def put(self, student: str, room: str) -> None:
        if student in self.room_of:
            self._spare[self.room_of[student]] += 1
        self.room_of[student] = room
        self._spare[room] -= 1

    def put_in_first(self, student: str, rooms: Sequence[str]) -> bool:
        if room := next((room for room in rooms if self._spare[room] > 0), None):
            self.put(student, room)
        return room is not None

    def make_way_for(self, student: str, tried: set[str]) -> bool:
        """If need be, others move to further rooms that suit them."""
        rooms = [room for room in self._choices[student] if room not in tried]
        if self.put_in_first(student, rooms):
            return True
        tried.update(rooms)
        for other, room in list(self.room_of.items()):
            if room in rooms and self.make_way_for(other, tried):
                self.put(student, room)
                return True
        return False


class _Placing:
    def __init__(self, instance: Instance, solution: Solution, seated: Seating) -> None:
        self._instance, self._solution, self._seated = instance, solution, seated

    @cached_property
    def _with_extra_time(self) -> Counter[str]:
        apart = self._instance.seated_apart
        return Counter(exam for exam, students in apart.items() for own in students.values() if own.has_extra_time)

    def _students_in(self, slot: int, room: str) -> int:
        return sum(self._seated.get((slot, room), {}).values())

    def _suits(self, exam: str, slot: int, own: Arrangements, name: str) -> bool:
        instance, room = self._instance, self._instance.room[name]
        minutes = overstay(instance, exam, slot, own)
        return (
            own.needs <= room.features
            and not (own.own_room and self._students_in(slot, name) > 1)
            and can_stay(instance, room, slot, minutes)
            and not any(self._students_in(later, name) for later in runs_into(instance, slot, minutes))
        )

    def _choices(self, exam: str, slot: int, own: Arrangements, old: Seat | None) -> list[str]:
        """The best first: the room that they had, and for extra time one that those who have it could fill."""

        def demerit(room: str) -> tuple[bool, bool]:
            could_be_quiet = all(n <= self._with_extra_time[other] for other, n in self._seated[slot, room].items())
            return not old or old.room != room, could_be_quiet != own.has_extra_time

        rooms = (room for room in self._solution.rooms[exam] if room in self._instance.room)
        return sorted((room for room in rooms if self._suits(exam, slot, own, room)), key=demerit)

    def _match(self, exam: str, slot: int, waiting: list[str], spare: Counter[str]) -> dict[str, str]:
        """As far as can be, without taking the seats of those who have one."""
        apart, seats = self._instance.seated_apart[exam], self._solution.seats.get(exam, {})
        choices = {name: self._choices(exam, slot, apart[name], seats.get(name)) for name in waiting}
        others = (name for name in self._instance.sitting[exam] if name in seats and name not in apart)
        unclaimed = spare - Counter(seats[name].room for name in others)
        matching = _Matching(choices, spare.copy())
        for name in sorted(waiting, key=lambda name: len(choices[name])):
            if matching.put_in_first(name, [room for room in choices[name] if unclaimed[room] > 0]):
                unclaimed[matching.room_of[name]] -= 1
            else:
                matching.make_way_for(name, set())
        return matching.room_of

    def _spare_seats(self, exam: str, spare: Counter[str]) -> list[Counter[str]]:
        """Where exams are not split, the others fill one room. There is an entry for each that it could be."""
        others = self._instance.sizes[exam] - len(self._instance.seated_apart[exam])
        mains = [] if self._instance.allow_splits else [room for room, n in spare.most_common() if n >= others]
        return [spare - Counter({room: others}) for room in mains] or [spare]

    def rooms_in(self, exam: str, slot: int) -> dict[str, str]:
        spare, seats = Counter(self._solution.rooms[exam]), self._solution.seats.get(exam, {})
        room_of, waiting = {}, []
        for name in self._instance.seated_apart[exam]:
            if (seat := seats.get(name)) and seat.slot == slot and spare[seat.room] > 0:
                room_of[name] = seat.room
                spare[seat.room] -= 1
            else:
                waiting.append(name)
        if not waiting:
            return room_of
        matched = max((self._match(exam, slot, waiting, own) for own in self._spare_seats(exam, spare)), key=len)
        leftover = (spare - Counter(matched.values())).elements()
        return room_of | {name: room for name in waiting if (room := matched.get(name) or next(leftover, ""))}


def place_apart(instance: Instance, solution: Solution, slot_of: Mapping[str, int], seated: Seating) -> RoomOf:
    """For the exams in `slot_of`. A student whom no room suits gets any, which the checker then refuses."""
    placing = _Placing(instance, solution, seated)
    exams = (exam for exam in instance.seated_apart if exam in slot_of and exam in solution.rooms)
    return {exam: placing.rooms_in(exam, slot_of[exam]) for exam in exams}
