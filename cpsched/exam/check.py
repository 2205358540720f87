"""The rules, in plain code."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, combinations
from typing import Any

from cpsched.core.result import Fault, Verdict
from cpsched.core.words import count, listing
from cpsched.exam.costs import (
    Seating,
    cost_parts,
    hardships,
    lacks_rooms,
    room_figures,
    slot_pairs,
    timetables,
)
from cpsched.exam.day import check as day_check
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.records import Costs

NO_ROOMS = "This plan has no rooms, so only its slots were checked; solve with --initial and --keep to add them."

LINK_WORDS = {
    "same_slot": "be in the same slot as",
    "same_day": "be on the same day as",
    "not_with": "be in another slot than",
    "not_same_day": "be on another day than",
    "after": "come after",
}


def check(instance: Instance, solution: Solution) -> Verdict:
    day = Sittings(instance, solution)
    slot_of, seated = day.slot_of, day.seated
    own = timetables(instance, slot_of)
    pairs = slot_pairs(own)
    has_clashes = any(first == second for first, second in pairs)
    faults = [f"There is no exam {name}." for name in solution.slots if name not in instance.exam]
    faults += _placements(instance, solution)
    if has_clashes and not instance.allow_clashes:
        faults += _clashes(instance, slot_of)
    faults += _seats(instance, slot_of, with_rooms=not solution.rooms)
    faults += _links(instance, slot_of)
    for most, days in instance.day_limits:
        faults += _full_days(instance, slot_of, most, days)
    if instance.rooms and solution.rooms:
        faults += _rooms_of_exams(day)
        faults += _exams_in_rooms(instance, seated)
        faults += _shared_seats(instance, solution)
    faults += day_check.faults(day)

    parts = cost_parts(instance, slot_of, pairs, seated)
    cost, students = sum(parts.values()), sum(1 for student in instance.students if student.exams)
    details: dict[str, Any] = {"cost_per_student": cost / max(1, students), "students": students}
    if instance.costs != Costs() or cost != parts["period_spread"]:
        details |= parts
    if instance.has_days:
        details |= hardships(instance, own)
    if instance.rooms:
        details |= {"note": NO_ROOMS} if lacks_rooms(instance, solution) else room_figures(instance, seated)
    details |= day_check.figures(day)
    if instance.allow_clashes:
        clashes = students_with_clashes(instance, slot_of) if has_clashes else {}
        details |= {"students_affected": len(clashes), "clashes": clashes}
    return Verdict(cost, list(dict.fromkeys(faults)), details)


def _placements(instance: Instance, solution: Solution) -> Iterator[str]:
    for exam in instance.exams:
        slot = solution.slots.get(exam.name)
        if exam.name in solution.lost:
            yield Fault(f"Exam {exam.name} is at {solution.lost[exam.name]}, when there is no slot.", exam.name)
        elif slot is None:
            yield Fault(f"Exam {exam.name} has no slot.", exam.name)
        elif not 1 <= slot <= len(instance.slots):
            yield Fault(
                f"Exam {exam.name} is in slot {slot}, but the slots run from 1 to {len(instance.slots)}.", exam.name
            )
        elif exam.allowed is not None and slot not in exam.allowed:
            allowed = listing(sorted(exam.allowed)) or "none"
            yield Fault(f"Exam {exam.name} is in slot {slot}, but is allowed only in {allowed}.", exam.name)
        elif (length := instance.slots[slot - 1].length) is not None and exam.minutes_in_slot > max(0, length):
            yield Fault(
                f"Exam {exam.name} lasts {exam.minutes} minutes, but {instance.slot_label(slot)} has only {length}.",
                exam.name,
            )


def students_with_clashes(instance: Instance, slot_of: dict[str, int]) -> dict[str, list[str]]:
    """Each with the exams that clash."""
    found = {}
    for student in instance.students:
        slots = [slot_of[exam] for exam in student.exams if exam in slot_of]
        if len(set(slots)) < len(slots):
            found[student.name] = [exam for exam in student.exams if slots.count(slot_of.get(exam, 0)) > 1]
    return found


def _clashes(instance: Instance, slot_of: dict[str, int]) -> Iterator[str]:
    shared = defaultdict(list)
    for student, exams in students_with_clashes(instance, slot_of).items():
        for first, second in combinations(exams, 2):
            if slot_of[first] == slot_of[second]:
                shared[min(first, second), max(first, second)].append(student)
    for (first, second), students in shared.items():
        who = f"{count(len(students), 'student')} ({listing(students, 3)})"
        yield Fault(
            f"Exams {first} and {second} clash in {instance.slot_label(slot_of[first])}: they share {who}.",
            first,
            second,
        )


def _seats(instance: Instance, slot_of: dict[str, int], with_rooms: bool) -> Iterator[str]:
    """`with_rooms` holds a plan that names no rooms to the seats of all the rooms together."""
    loads: Counter[int] = Counter()
    for exam, slot in slot_of.items():
        loads[slot] += instance.in_person[exam]
    for number, used in sorted(loads.items()):
        offered = [instance.slots[number - 1].seats]
        if with_rooms and instance.rooms:
            offered.append(sum(room.seats for room in instance.rooms if number not in room.unavailable))
        seats = min((seats for seats in offered if seats is not None), default=used)
        if used > seats:
            inside = (exam for exam, slot in slot_of.items() if slot == number)
            yield Fault(
                f"The exams in {instance.slot_label(number)} need {used} seats, and there are {seats}.", *inside
            )


def link_holds(instance: Instance, kind: str, slot: int, other: int) -> bool:
    if kind == "after":
        return slot > other
    same = instance.days[slot - 1] == instance.days[other - 1] if "day" in kind else slot == other
    return same == kind.startswith("same")


def _links(instance: Instance, slot_of: dict[str, int]) -> Iterator[str]:
    for kind, name, other in instance.links:
        if name in slot_of and other in slot_of and not link_holds(instance, kind, slot_of[name], slot_of[other]):
            here, there = instance.slot_label(slot_of[name]), instance.slot_label(slot_of[other])
            yield Fault(f"Exam {name}, in {here}, has to {LINK_WORDS[kind]} {other}, in {there}.", name, other)


def _full_days(instance: Instance, slot_of: dict[str, int], most: int, days: int) -> Iterator[str]:
    day_of = {exam: instance.days[slot - 1] for exam, slot in slot_of.items()}
    day_name = {day: slot.day_name for day, slot in zip(instance.days, instance.slots)}
    for student in instance.students:
        own = sorted([day_of[exam] for exam in student.exams if exam in day_of])
        for first in dict.fromkeys(first for first, last in zip(own, own[most:]) if last - first < days):
            exams = [exam for exam in student.exams if exam in day_of and first <= day_of[exam] < first + days]
            when = f"on {day_name[first]}" if days == 1 else f"in the {days} days from {day_name[first]}"
            yield Fault(
                f"Student {student.name} has {len(exams)} exams {when} ({listing(exams)}), and the limit is {most}.",
                *exams,
            )


def _rooms_of_exams(day: Sittings) -> Iterator[str]:
    instance, solution = day.instance, day.solution
    for exam in instance.exams:
        if exam.name not in solution.slots:
            continue
        rooms, size = solution.rooms.get(exam.name, {}), instance.sizes[exam.name]
        if exam.mode:
            if rooms:
                yield Fault(f"Exam {exam.name} is {exam.mode}, but has the room {listing(rooms)}.", exam.name)
            continue
        if not rooms:
            yield Fault(f"Exam {exam.name} has no room.", exam.name)
        elif sum(rooms.values()) != size:
            yield Fault(
                f"Exam {exam.name} has {count(size, 'student')}, and its rooms seat {sum(rooms.values())}.", exam.name
            )
        if len(rooms) > 1 and not instance.allow_splits and len(main := day.main_rooms(exam.name)) > 1:
            yield Fault(f"Exam {exam.name} is split over {listing(main)}, and has to be in one room.", exam.name)
        for name in rooms:
            if name not in instance.room:
                yield Fault(f"Exam {exam.name} names the room {name}, which does not exist.", exam.name)
            elif exam.rooms is not None and name not in exam.rooms:
                yield Fault(
                    f"Exam {exam.name} is in {name}, but may use only {listing(sorted(exam.rooms))}.", exam.name
                )
            elif lacking := exam.needs - instance.room[name].features:
                yield Fault(f"Exam {exam.name} is in {name}, which lacks {listing(sorted(lacking))}.", exam.name)


def _exams_in_rooms(instance: Instance, seated: Seating) -> Iterator[str]:
    for (slot, name), exams in seated.items():
        room, used = instance.room[name], sum(exams.values())
        if slot in room.unavailable:
            yield Fault(
                f"The room {name} is unavailable in {instance.slot_label(slot)}, but has {listing(exams)}.", *exams
            )
        if used > room.seats:
            yield Fault(
                f"The room {name} has {room.seats} seats, and {used} students in {instance.slot_label(slot)}.", *exams
            )
        for exam in exams:
            if instance.exam[exam].own_room and len(exams) > 1:
                others = listing(other for other in exams if other != exam)
                yield Fault(f"Exam {exam} needs a room of its own, but shares {name} with {others}.", *exams)


def _shared_seats(instance: Instance, solution: Solution) -> Iterator[str]:
    given = list(chain.from_iterable(map(dict.values, solution.seats.values())))
    if len(set(given)) == len(given):
        return
    holders: dict[Seat, str] = {}
    for exam, seats in solution.seats.items():
        slot, rooms = solution.slots.get(exam), solution.rooms.get(exam, {})
        for student in instance.sitting.get(exam, ()):
            seat = seats.get(student)
            if seat and seat.number and seat.slot == slot and seat.room in rooms:
                if seat in holders:
                    where = f"{seat.number} in {seat.room}, in {instance.slot_label(seat.slot)}"
                    exams = listing(dict.fromkeys([holders[seat], exam]))
                    yield Fault(f"The seat {where}, is given to two students of {exams}.", holders[seat], exam)
                holders[seat] = exam
