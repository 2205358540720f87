"""Seeded enrolments that look like real ones. Each is built around a hidden timetable, so one always exists."""

import math
import random
from collections import Counter
from datetime import datetime, timedelta
from itertools import accumulate

from attrs import evolve

from cpsched.exam.instance import Exam, Instance, Room, Slot, Student

SUBJECTS = ["Algebra", "Optics", "Latin", "History", "Genetics", "Economics", "Statistics", "Law", "Geology", "Music"]
PROGRAMME = 20  # exams in one programme of study
OWN_SHARE = 0.85  # of a student's exams, those from their own programme
SPARE_SEATS = 1.05  # the rooms' seats, over those that the fullest slot of the hidden timetable needs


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


def generate(
    seed: int = 0, *, exams: int = 100, students: int = 1500, slots: int | None = None, rooms: int | None = None
) -> Instance:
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
    return _with_rooms(instance, hidden, rooms, chance) if rooms else instance
