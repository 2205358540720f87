"""The rules and the cost, in plain code."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from cpsched.core.result import Verdict
from cpsched.core.words import count, listing
from cpsched.exam.instance import PROXIMITY, Instance, Solution


def check(instance: Instance, solution: Solution) -> Verdict:
    names = {exam.name for exam in instance.exams}
    slot_of = {name: s for name, s in solution.slots.items() if name in names and 1 <= s <= len(instance.slots)}
    faults = [f"There is no exam {name}." for name in solution.slots if name not in names]
    faults += _placements(instance, solution)

    apart = distances(instance, slot_of)
    cost = sum(PROXIMITY.get(distance, 0) * pairs for distance, pairs in enumerate(apart))
    if apart[0]:
        faults += _clashes(instance, slot_of)
    faults += _seats(instance, slot_of)
    if instance.max_per_day:
        faults += _full_days(instance, slot_of, instance.max_per_day)
    students = sum(1 for student in instance.students if student.exams)
    return Verdict(cost, faults, {"cost_per_student": cost / max(1, students), "students": students})


def distances(instance: Instance, slot_of: dict[str, int]) -> list[int]:
    """How many pairs of one student's exams lie 0, 1, 2, ... slots apart."""
    apart = [0] * len(instance.slots)
    for student in instance.students:
        for first, second in combinations([slot_of[exam] for exam in student.exams if exam in slot_of], 2):
            apart[abs(first - second)] += 1
    return apart


def _placements(instance: Instance, solution: Solution) -> Iterator[str]:
    for exam in instance.exams:
        slot = solution.slots.get(exam.name)
        if slot is None:
            yield f"Exam {exam.name} has no slot."
        elif not 1 <= slot <= len(instance.slots):
            yield f"Exam {exam.name} is in slot {slot}, but the slots run from 1 to {len(instance.slots)}."
        elif exam.allowed is not None and slot not in exam.allowed:
            allowed = listing(sorted(exam.allowed)) or "none"
            yield f"Exam {exam.name} is in slot {slot}, but is allowed only in {allowed}."


def _clashes(instance: Instance, slot_of: dict[str, int]) -> Iterator[str]:
    shared = defaultdict(list)
    for student in instance.students:
        for first, second in combinations([exam for exam in student.exams if exam in slot_of], 2):
            if slot_of[first] == slot_of[second]:
                shared[min(first, second), max(first, second)].append(student.name)
    for (first, second), students in shared.items():
        who = f"{count(len(students), 'student')} ({listing(students, 3)})"
        yield f"Exams {first} and {second} clash in {instance.slot_label(slot_of[first])}: they share {who}."


def loads(instance: Instance, slot_of: dict[str, int]) -> Counter[int]:
    """The seats used in each slot."""
    used: Counter[int] = Counter()
    for exam, slot in slot_of.items():
        used[slot] += instance.sizes[exam]
    return used


def _seats(instance: Instance, slot_of: dict[str, int]) -> Iterator[str]:
    for number, used in sorted(loads(instance, slot_of).items()):
        seats = instance.slots[number - 1].seats
        if seats is not None and used > seats:
            yield f"The exams in {instance.slot_label(number)} need {used} seats, and there are {seats}."


def _full_days(instance: Instance, slot_of: dict[str, int], most: int) -> Iterator[str]:
    day_of = {exam: instance.slots[slot - 1].day for exam, slot in slot_of.items()}
    for student in instance.students:
        days = [day_of[exam] for exam in student.exams if exam in day_of]
        for day in dict.fromkeys(days):
            if days.count(day) > most:
                exams = listing(exam for exam in student.exams if day_of.get(exam) == day)
                yield f"Student {student.name} has {days.count(day)} exams on {day} ({exams}), and the limit is {most}."
