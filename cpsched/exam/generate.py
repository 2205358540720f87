"""Seeded enrolments that look like real ones. Each is built around a hidden timetable, so one always exists."""

import random
from itertools import accumulate

from cpsched.exam.instance import Exam, Instance, Student

SUBJECTS = ["Algebra", "Optics", "Latin", "History", "Genetics", "Economics", "Statistics", "Law", "Geology", "Music"]
PROGRAMME = 20  # exams in one programme of study
OWN_SHARE = 0.85  # of a student's exams, those from their own programme


def generate(seed: int = 0, *, exams: int = 100, students: int = 1500, slots: int | None = None) -> Instance:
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
    return Instance(exams=map(Exam, names), students=made, slots=slots)
