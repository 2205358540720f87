"""Seeded enrolments that look like real ones. Each is built around a hidden timetable, so one always exists."""

import math
import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import accumulate

from attrs import evolve

from cpsched.core.errors import InputError
from cpsched.exam.instance import Instance
from cpsched.exam.people import Arrangements, StaffMember, Student
from cpsched.exam.records import Exam, Room, Slot

SUBJECTS = ["Algebra", "Optics", "Latin", "History", "Genetics", "Economics", "Statistics", "Law", "Geology", "Music"]
PROGRAMME = 20  # exams in one programme of study
OWN_SHARE = 0.85  # of a student's exams, those from their own programme
SPARE_SEATS = 1.05  # the rooms' seats, over those that the fullest slot of the hidden timetable needs
STEP_FREE, QUIET_SEATS = "step-free", 20
ARRANGEMENTS = {  # with how often each occurs
    Arrangements(extra_percent=25): 60,
    Arrangements(extra_minutes=30): 10,
    Arrangements(extra_percent=50): 10,  # which takes the longest exams into the next slot
    Arrangements(extra_percent=25, own_room=True): 5,
    Arrangements(own_room=True): 5,
    Arrangements(needs=[STEP_FREE]): 5,
    Arrangements(extra_percent=25, needs=[STEP_FREE]): 5,
}


def _sitting(number: int) -> Slot:
    """Three on each weekday."""
    day, at = divmod(number, 3)
    start = datetime(2027, 6, 7, 8 + 4 * at) + timedelta(days=day + day // 5 * 2)
    return Slot(None, start.date().isoformat(), start, start + timedelta(hours=3))


def _with_rooms(instance: Instance, hidden: list[int], rooms: int, chance: random.Random) -> Instance:
    loads: Counter[int] = Counter()
    for exam, slot in zip(instance.exams, hidden):
        loads[slot] += instance.sizes[exam.name]
    shares = [chance.lognormvariate(0, 0.8) for _ in range(rooms)]
    scale = SPARE_SEATS * max(loads.values()) / sum(shares)
    return evolve(
        instance,
        exams=[evolve(exam, minutes=chance.choice((60, 90, 120, 120, 180))) for exam in instance.exams],
        slots=map(_sitting, range(len(instance.slots))),
        rooms=[Room(f"Room {number}", max(1, math.ceil(share * scale))) for number, share in enumerate(shares, 1)],
    )


def _with_arrangements(instance: Instance, hidden: list[int], percent: int, chance: random.Random) -> Instance:
    """There are further, small rooms for those students: for two slots, where they could overstay."""
    slot_of, students = dict(zip(instance.exam, hidden)), list(instance.students)
    alone, together = Counter[int](), Counter[int]()
    for at in chance.sample(range(len(students)), len(students) * percent // 100):
        slots = {slot_of[exam] for exam in students[at].exams}
        is_hurried = any(slot + 1 in slots and slot % 3 < 2 for slot in slots)
        kinds = {own: share for own, share in ARRANGEMENTS.items() if own.extra_percent <= 25 or not is_hurried}
        (own,) = chance.choices(list(kinds), list(kinds.values()))
        students[at] = evolve(students[at], arrangements=own)
        (alone if own.own_room else together).update([*slots, *(slot + 1 for slot in slots if own.extra_percent > 25)])
    quiet = 1 + math.ceil(max(together.values(), default=0) / QUIET_SEATS)
    rooms = [evolve(room, features=[STEP_FREE] * (at % 2)) for at, room in enumerate(instance.rooms)]
    rooms += [Room(f"Quiet {n + 1}", QUIET_SEATS, features=[STEP_FREE]) for n in range(quiet)]
    rooms += [Room(f"Booth {n + 1}", 1, features=[STEP_FREE]) for n in range(max(alone.values(), default=0))]
    return evolve(instance, students=students, rooms=rooms)


def _staff(number: int, slots: int, chance: random.Random) -> list[StaffMember]:
    """Every second one is away for a day."""
    days = [3 * chance.randrange(-(-slots // 3)) for _ in range(number)]
    away = [range(first + 1, min(first + 3, slots) + 1) if at % 2 else () for at, first in enumerate(days)]
    return [StaffMember(f"Invigilator {at}", unavailable=own) for at, own in enumerate(away, 1)]


def generate(
    seed: int = 0,
    *,
    exams: int = 100,
    students: int = 1500,
    slots: int | None = None,
    rooms: int | None = None,
    arrangements: int | None = None,
    staff: int | None = None,
) -> Instance:
    """`arrangements` is a share of the students, in per cent. Whether the staff are enough is left open."""
    if (arrangements or staff) and not rooms:
        raise InputError("--arrangements and --staff need --rooms")
    chance = random.Random(seed)
    slots = slots or min(60, 10 + round(exams**0.5 / 1.2))
    names = [f"{SUBJECTS[e // PROGRAMME % len(SUBJECTS)]} {e + 101}" for e in range(exams)]
    hidden = [chance.randrange(slots) for _ in names]
    popularity = [chance.lognormvariate(0, 1) for _ in names]
    cumulative = list(accumulate(popularity))
    made = []
    for number in range(students):
        first = chance.randrange(exams) // PROGRAMME * PROGRAMME
        programme = range(first, min(exams, first + PROGRAMME))
        wanted = chance.randint(3, 8)
        own = sum(chance.random() < OWN_SHARE for _ in range(wanted))
        picks = chance.choices(programme, popularity[first : first + PROGRAMME], k=own)
        picks += chance.choices(range(exams), cum_weights=cumulative, k=wanted - own)
        made.append(Student(f"S{number + 1:05}", [names[e] for e in {hidden[e]: e for e in picks}.values()]))
    instance = Instance(exams=map(Exam, names), students=made, slots=slots)
    instance = _with_rooms(instance, hidden, rooms, chance) if rooms else instance
    instance = _with_arrangements(instance, hidden, arrangements, chance) if arrangements else instance
    return evolve(instance, staff=_staff(staff, slots, chance)) if staff else instance
