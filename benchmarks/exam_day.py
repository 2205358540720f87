"""Tiny seeded offices with arrangements, examiners and invigilators. Each rule binds now and then."""

import random
from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from cpsched.exam import Arrangements, Costs, Exam, Instance, Room, Slot, StaffMember, Student

DAY_RULES = ("extra time", "own rooms", "needs", "absences", "examiners", "online", "staff", "buildings", "whole")
_STARTS = [datetime(2027, 6, day, hour) for day in (10, 11) for hour in (8, 11, 15)]


def _absences(r: random.Random, slots: int, rules: Collection[str]) -> dict[str, Any]:
    if "absences" not in rules or r.random() < 0.5:
        return {}
    slot = r.randint(1, slots)
    return r.choice(({"unavailable": [slot]}, {"unavailable": [slot]}, {"free_for": {slot: r.choice((180, 230))}}))


def _arrangements(r: random.Random, slots: int, rules: Collection[str]) -> Arrangements | None:
    own = _absences(r, slots, rules) if r.random() < 0.5 else {}
    if "extra time" in rules and r.random() < 0.45:
        own |= r.choice(({"extra_percent": 25}, {"extra_percent": 50}, {"extra_percent": 150}, {"extra_minutes": 70}))
    if "own rooms" in rules and r.random() < 0.3:
        own["own_room"] = True
    if "needs" in rules and r.random() < 0.3:
        own["needs"] = ["lift"]
    return Arrangements(**own) if own else None


def _exam(r: random.Random, name: str, rules: Collection[str]) -> Exam:
    return Exam(
        name,
        minutes=r.choice((None, 120, 120, 180)),
        own_room=r.random() < 0.15,
        examiners=r.sample(["Ash", "Elm", "Yew"], r.choice((0, 1, 1, 2))) if "examiners" in rules else (),
        mode=r.choice(("", "", "", "online", "take-home")) if "online" in rules else "",
    )


def day_instance(seed: int, rules: Collection[str], exams: int = 3, students: int = 4) -> Instance:
    r, names = random.Random(seed), [f"E{number}" for number in range(exams)]
    slots = min(len(_STARTS), r.randint(2, 3) + exams // 3)
    rooms = [
        Room(
            name,
            r.randint(1, most),
            features=["lift"] * (name == "B" or r.random() < 0.3),
            penalty=r.choice((0, 0, 0, 3)),
            building=r.choice(("North", "South")) if "buildings" in rules else "",
            **_absences(r, slots, rules),
        )
        for name, most in zip("ABC", (students, 1 + students // 2, 2))
    ]
    staff = [
        StaffMember(name, max_duties=r.choice((None, None, 1, 2, exams)), **_absences(r, slots, rules))
        for name in ["Ash", "Elm", "Oak", "Fir"][: r.randint(2, 3) + (students > 4)]
    ]
    sitting = [r.sample(names, 2 if number % 3 == 0 else 1) for number in range(students)]
    return Instance(
        exams=[_exam(r, name, rules) for name in names],
        students=[Student(f"S{n}", own, arrangements=_arrangements(r, slots, rules)) for n, own in enumerate(sitting)],
        slots=[Slot(None, str(at.date()), at, at + timedelta(hours=r.choice((2, 3, 3, 3)))) for at in _STARTS[:slots]],
        rooms=rooms,
        staff=staff,
        invigilators=r.choice((2, 3, 30)) if "staff" in rules else None,
        allow_splits="whole" not in rules,
        costs=Costs(mixed_lengths=r.choice((0, 0, 2))),
    )


def some_rules(seed: int) -> set[str]:
    """Each in turn, with a few others. Extra time is mostly among them, as it bears on all."""
    r = random.Random(seed)
    others = r.sample(DAY_RULES, r.randint(1, 4))
    return {DAY_RULES[seed % len(DAY_RULES)], *others, *["extra time"] * (r.random() < 0.6)}
