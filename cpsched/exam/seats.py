"""Who sits where. Students keep the seats that a plan gives them, as far as its rooms allow."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from operator import attrgetter
from typing import Any

from attrs import evolve

from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Seat, Solution

Seats = dict[str, dict[str, Seat]]  # by exam and student


def _rooms_of_students(students: list[str], rooms: Mapping[str, int], old: Mapping[str, Seat]) -> dict[str, str]:
    """Where a room has become too small for its students, those with the highest numbers leave it."""
    spare, room_of = dict(rooms), {}
    for student in sorted((student for student in students if student in old), key=lambda s: old[s].number):
        if spare.get(old[student].room, 0) > 0:
            room_of[student] = old[student].room
            spare[old[student].room] -= 1
    free = (room for room, seats in spare.items() for _ in range(min(seats, len(students))))
    return {student: room_of[student] if student in room_of else next(free, "") for student in students}


def _number_room(slot: int, room: str, capacity: int, old: list[Seat | None]) -> list[int]:
    """For the students in one room. Those who sat there in this slot come first, then those whose exam moved."""
    numbers, taken = [0] * len(old), set[int]()
    claims = [(seat.slot != slot, at, seat.number) for at, seat in enumerate(old) if seat and seat.room == room]
    for _, at, number in sorted(claims):
        if 1 <= number <= max(capacity, len(old)) and number not in taken:
            numbers[at] = number
            taken.add(number)
    free: Iterator[int] = (number for number in count(1) if number not in taken)
    return [number or next(free) for number in numbers]


def _are_seated(instance: Instance, solution: Solution, slot: int, exams: list[str]) -> bool:
    """Whether the plan gives all in this slot a seat of their own, as it nearly always does."""
    seats: list[Seat] = []
    for exam in exams:
        own = solution.seats.get(exam, {})
        if own.keys() != set(instance.sitting[exam]):
            return False
        seats += own.values()
        rooms = list(map(attrgetter("room"), own.values()))
        counts = solution.rooms.get(exam, {})
        if len(rooms) != sum(counts.values()) or any(rooms.count(room) != n for room, n in counts.items()):
            return False
    highest = dict(map(attrgetter("room", "number"), sorted(seats, key=attrgetter("number"))))
    exist = all(room in instance.room and number <= instance.room[room].seats for room, number in highest.items())
    is_numbered = min(map(attrgetter("number"), seats), default=1) > 0 and set(map(attrgetter("slot"), seats)) <= {slot}
    return exist and is_numbered and len(set(seats)) == len(seats)


def _seat_slot(instance: Instance, solution: Solution, slot: int, exams: list[str]) -> Seats:
    seats = {exam: dict.fromkeys(instance.sitting[exam], Seat(slot, "", 0)) for exam in exams}
    inside = defaultdict(list)
    for exam in (exam for exam in exams if exam in solution.rooms):
        old = solution.seats.get(exam, {})
        for student, room in _rooms_of_students(instance.sitting[exam], solution.rooms[exam], old).items():
            inside[room].append((exam, student))
    inside.pop("", None)
    for room, sitters in inside.items():
        capacity = instance.room[room].seats if room in instance.room else 0
        had = [solution.seats.get(exam, {}).get(student) for exam, student in sitters]
        for (exam, student), number in zip(sitters, _number_room(slot, room, capacity, had)):
            seats[exam][student] = Seat(slot, room, number)
    return seats


def seat_everyone(instance: Instance, solution: Solution) -> Seats:
    """For each exam that has a slot. A student for whom its rooms have no place gets no room, and the number 0."""
    slot_of, exams_in, seats = placed(instance, solution), defaultdict(list), Seats()
    for exam in (exam for exam in instance.exam if exam in slot_of):
        exams_in[slot_of[exam]].append(exam)
    for slot, exams in exams_in.items():
        if _are_seated(instance, solution, slot, exams):
            seats |= {exam: solution.seats.get(exam, {}) for exam in exams}
        else:
            seats |= _seat_slot(instance, solution, slot, exams)
    return seats


def numbers_by_room(instance: Instance, solution: Solution) -> dict[str, dict[str, dict[str, int]]]:
    """The same by exam, room and student, as files have it."""
    numbers: dict[str, dict[str, dict[str, int]]] = {}
    for exam, seats in seat_everyone(instance, solution).items() if solution.rooms else ():
        for student, seat in seats.items():
            if seat.room:
                numbers.setdefault(exam, {}).setdefault(seat.room, {})[student] = seat.number
    return numbers


def with_seats(instance: Instance, earlier: Solution | None, solution: Solution) -> Solution:
    """A new timetable, in which nobody has another seat than in the `earlier` one without need."""
    if not solution.rooms:
        return solution
    return evolve(solution, seats=seat_everyone(instance, evolve(solution, seats=earlier.seats if earlier else {})))


def with_seats_in(instance: Instance, solution: Solution, slots: Iterable[int]) -> Solution:
    """The same for these slots alone, after a change that has touched no other."""
    slot_of, seats = placed(instance, solution), dict(solution.seats)
    for slot in slots if solution.rooms else ():
        seats |= _seat_slot(instance, solution, slot, [exam for exam in instance.exam if slot_of.get(exam) == slot])
    return evolve(solution, seats=seats)


def settled(instance: Instance, solution: Solution, exam: str) -> dict[str, int]:
    """How many of today's students the plan has in each room. Where it names none, its numbers have to do."""
    if seats := solution.seats.get(exam):
        rooms = Counter(seats[student].room for student in instance.sitting[exam] if student in seats)
        return {room: min(rooms[room], students) for room, students in solution.rooms.get(exam, {}).items()}
    return solution.rooms.get(exam, {})


def displaced(had: Mapping[Any, int], has: Mapping[Any, int]) -> int:
    """The students of an exam who cannot stay in their rooms."""
    return min(sum(had.values()), sum(has.values())) - sum(min(n, has.get(room, 0)) for room, n in had.items())


def upset(had: Mapping[Any, int], has: Mapping[Any, int], stays: bool) -> int:
    """The same, for an exam that stays in its slot. One that moves counts once, so it is not split for a few."""
    return displaced(had, has) if stays else min(1, displaced(had, has))
