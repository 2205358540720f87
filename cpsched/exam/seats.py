"""Who sits where. Students keep the seats that a plan gives them, as far as its rooms allow."""

import heapq
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from operator import attrgetter
from typing import Any

from attrs import evolve

from cpsched.exam.day.parties import Party, parties_of, shares
from cpsched.exam.day.sittings import Sittings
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


def _alternating(exams: list[str]) -> Iterator[int]:
    """Places in this list, in an order in which as few neighbours as can be have the same exam."""
    queues: dict[str, deque[int]] = defaultdict(deque)
    for at, exam in enumerate(exams):
        queues[exam].append(at)
    longest, last = sorted((-len(queue), queue[0], queue) for queue in queues.values()), deque[int]()
    while longest:
        _, _, queue = heapq.heappop(longest)
        yield queue.popleft()
        if last:
            heapq.heappush(longest, (-len(last), last[0], last))
        last = queue
    yield from last


def _number_room(slot: int, room: str, capacity: int, old: list[Seat | None], exams: list[str] | None) -> list[int]:
    """For the students in one room. Those who sat there in this slot come first, then those whose exam moved.

    The others alternate by their `exams`, if those are given.
    """
    numbers, taken = [0] * len(old), set[int]()
    claims = [(seat.slot != slot, at, seat.number) for at, seat in enumerate(old) if seat and seat.room == room]
    for _, at, number in sorted(claims):
        if 1 <= number <= max(capacity, len(old)) and number not in taken:
            numbers[at] = number
            taken.add(number)
    waiting = [at for at, number in enumerate(numbers) if not number]
    if exams and exams[0] != exams[-1]:
        waiting = [waiting[place] for place in _alternating([exams[at] for at in waiting])]
    for at, number in zip(waiting, (number for number in count(1) if number not in taken)):
        numbers[at] = number
    return numbers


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


def _rooms_in_exam(day: Sittings, exam: str) -> dict[str, str]:
    """Those with arrangements have the first pick."""
    students, rooms, old = day.instance.sitting[exam], day.solution.rooms[exam], day.solution.seats.get(exam, {})
    if not (apart := day.room_of.get(exam)):
        return _rooms_of_students(students, rooms, old)
    others = [student for student in students if student not in apart]
    room_of = apart | _rooms_of_students(others, Counter(rooms) - Counter(apart.values()), old)
    return {student: room_of[student] for student in students}


def _seat_slot(day: Sittings, slot: int, exams: list[str]) -> Seats:
    instance, solution = day.instance, day.solution
    seats = {exam: dict.fromkeys(instance.sitting[exam], Seat(slot, "", 0)) for exam in exams}
    inside = defaultdict(list)
    for exam in (exam for exam in exams if exam in solution.rooms):
        for student, room in _rooms_in_exam(day, exam).items():
            inside[room].append((exam, student))
    inside.pop("", None)
    for room, sitters in inside.items():
        capacity = instance.room[room].seats if room in instance.room else 0
        had = [solution.seats.get(exam, {}).get(student) for exam, student in sitters]
        by_exam = [exam for exam, _ in sitters] if solution.alternates else None
        for (exam, student), number in zip(sitters, _number_room(slot, room, capacity, had, by_exam)):
            seats[exam][student] = Seat(slot, room, number)
    return seats


def seat_everyone(instance: Instance, solution: Solution) -> Seats:
    """For each exam that has a slot. A student for whom its rooms have no place gets no room, and the number 0."""
    day, exams_in, seats = Sittings(instance, solution), defaultdict(list), Seats()
    slot_of = day.slot_of
    for exam in (exam for exam in instance.exam if exam in slot_of):
        exams_in[slot_of[exam]].append(exam)
    for slot, exams in exams_in.items():
        if _are_seated(instance, solution, slot, exams):
            seats |= {exam: solution.seats.get(exam, {}) for exam in exams}
        else:
            seats |= _seat_slot(day, slot, exams)
    return seats


def numbers_by_room(instance: Instance, solution: Solution) -> dict[str, dict[str, dict[str, int]]]:
    """The same by exam, room and student, as files have it."""
    numbers: dict[str, dict[str, dict[str, int]]] = {}
    for exam, seats in seat_everyone(instance, solution).items() if solution.rooms else ():
        for student, seat in seats.items():
            if seat.room:
                numbers.setdefault(exam, {}).setdefault(seat.room, {})[student] = seat.number
    return numbers


def _with_rooms_given(
    instance: Instance, solution: Solution, parties: list[Party], old: Mapping[str, Seat]
) -> dict[str, Seat]:
    """The old seats of one exam, as far as they agree with the rooms that a solver has chosen for its parties."""
    exam = parties[0].exam
    given, slot, left = solution.seats[exam], solution.slots[exam], Counter(solution.rooms[exam])
    seats = dict(old)
    for students in (list(party.students) for party in parties if given.keys() >= set(party.students)):
        rooms = Counter(given[student].room for student in students)
        left -= rooms
        for student, room in _rooms_of_students(students, rooms, old).items():
            if student not in old or (old[student].slot, old[student].room) != (slot, room):
                seats[student] = Seat(slot, room, 0)
    for student in (student for student in instance.seated_apart[exam] if student not in given and student in old):
        left[old[student].room] -= 1
        if left[old[student].room] < 0:
            del seats[student]
    return seats


def with_seats(instance: Instance, earlier: Solution | None, solution: Solution) -> Solution:
    """A new timetable, in which nobody has another seat than in the `earlier` one without need."""
    if not solution.rooms:
        return solution
    old, parties = earlier or Solution({}), defaultdict(list)
    for party in parties_of(instance, gathered=True) if instance.seated_apart else ():
        if party.students and party.exam in solution.seats and party.exam in solution.rooms:
            parties[party.exam].append(party)
    given = {exam: _with_rooms_given(instance, solution, own, old.seats.get(exam, {})) for exam, own in parties.items()}
    seated = evolve(solution, seats=old.seats | given, alternates=old.alternates or bool(old.seats))
    return evolve(solution, seats=seat_everyone(instance, seated))


def with_seats_in(instance: Instance, solution: Solution, slots: Iterable[int]) -> Solution:
    """The same for these slots alone, after a change that has touched no other."""
    day, seats = Sittings(instance, solution), dict(solution.seats)
    for slot in slots if solution.rooms else ():
        seats |= _seat_slot(day, slot, [exam for exam in instance.exam if day.slot_of.get(exam) == slot])
    return evolve(solution, seats=seats)


def complete(instance: Instance, earlier: Solution | None, solution: Solution, keep: bool) -> Solution:
    """With everybody's seat, and duties close to the earlier ones. With `keep`, those matter more than even shares."""
    plan = evolve(with_seats(instance, earlier, solution), extra_time=instance.extra_time)
    if not (instance.invigilators and earlier and earlier.duties):
        return plan if instance.invigilators else evolve(plan, duties=())
    day = Sittings(instance, plan)
    duties = day.rota_as_in(Sittings(instance, earlier)) if keep else day.rota(earlier.duties)
    staffed = evolve(plan, duties=duties)
    is_filled = len(Sittings(instance, staffed).needed_duties) == sum(post.invigilators for post in day.posts)
    return staffed if is_filled else plan


def settled(instance: Instance, solution: Solution, exam: str) -> dict[str, int]:
    """How many of today's students the plan has in each room. Where it names none, its numbers have to do."""
    if seats := solution.seats.get(exam):
        rooms = Counter(seats[student].room for student in instance.sitting[exam] if student in seats)
        return {room: min(rooms[room], students) for room, students in solution.rooms.get(exam, {}).items()}
    return solution.rooms.get(exam, {})


def party_shares(instance: Instance, parties: list[Party], solution: Solution) -> dict[int, Mapping[str, int]]:
    """How many of each party a plan has in each room, by the party's number."""
    return shares(parties, solution.rooms, Sittings(instance, solution).room_of if instance.seated_apart else {})


def settled_shares(instance: Instance, parties: list[Party], solution: Solution) -> dict[int, Mapping[str, int]]:
    """The same for an earlier plan, and so without latecomers and those who have left."""
    rooms = {exam: settled(instance, solution, exam) for exam in solution.rooms if exam in instance.exam}
    room_of = dict(Sittings(instance, solution).room_of) if instance.seated_apart else {}
    for exam in (exam for exam in instance.seated_apart if solution.seats.get(exam)):
        room_of[exam] = {student: seat.room for student, seat in solution.seats[exam].items()}
    return shares(parties, rooms, room_of)


def displaced(had: Mapping[Any, int], has: Mapping[Any, int]) -> int:
    """The students of a party who cannot stay in their rooms."""
    return min(sum(had.values()), sum(has.values())) - sum(min(n, has.get(room, 0)) for room, n in had.items())


def upset(had: Mapping[Any, int], has: Mapping[Any, int], stays: bool) -> int:
    """The same, for a party whose exam stays in its slot. One that moves counts once, so it is not split for a few."""
    return displaced(had, has) if stays else min(1, displaced(had, has))
