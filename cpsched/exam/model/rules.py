"""The hard rules that a user has set, each in words, and an instance that keeps only some of them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from attrs import evolve

from cpsched.core.words import count, listing
from cpsched.exam.check import LINK_WORDS
from cpsched.exam.instance import LINKS, Costs, Exam, Instance, Student


class Rule(NamedTuple):
    key: tuple[Any, ...]
    sentence: str


def _allowed(instance: Instance, exam: Exam) -> str:
    slots = sorted(exam.allowed or ())
    if len(slots) == 1:
        return f"{exam.name} is fixed to {instance.slot_label(slots[0])}."
    return f"{exam.name} is allowed " + (f"only in slots {listing(slots, 30)}." if slots else "in no slot.")


def _length(instance: Instance, exam: Exam, minutes: int) -> str:
    fitting = [n for n, slot in enumerate(instance.slots, 1) if slot.length is None or slot.length >= minutes]
    if not fitting:
        longest = max(slot.length or 0 for slot in instance.slots)
        return f"{exam.name} lasts {minutes} minutes, and the longest slot has only {longest}."
    slots = "slot" if len(fitting) == 1 else "slots"
    return f"{exam.name} lasts {minutes} minutes, which fits only {slots} {listing(fitting, 30)}."


def _rules_of(instance: Instance, exam: Exam) -> Iterator[Rule]:
    name = exam.name
    if exam.allowed is not None:
        yield Rule(("allowed", name), _allowed(instance, exam))
    if exam.minutes and any(slot.length is not None and slot.length < exam.minutes for slot in instance.slots):
        yield Rule(("minutes", name), _length(instance, exam, exam.minutes))
    if not instance.rooms:
        return
    if exam.rooms is not None:
        yield Rule(("named rooms", name), f"{name} may use only {listing(sorted(exam.rooms)) or 'no room'}.")
    for need in sorted(exam.needs):
        yield Rule(("need", name, need), f"{name} needs a room with {need!r}.")
    if exam.own_room:
        yield Rule(("own room", name), f"{name} needs a room of its own.")


def rules_of(instance: Instance) -> Iterator[Rule]:
    """Those that come first are the first to be dropped."""
    for exam in instance.exams:
        yield from _rules_of(instance, exam)
    for kind, name, other in instance.links:
        yield Rule((kind, name, other), f"{name} has to {LINK_WORDS[kind]} {other}.")
    sizes = listing(f"{exam.name} {instance.sizes[exam.name]}" for exam in instance.exams)
    if seats := list(dict.fromkeys(slot.seats for slot in instance.slots if slot.seats is not None)):
        yield Rule(("seats",), f"The slots have {listing(seats)} seats, and the exams need: {sizes}.")
    for most, days in instance.day_limits:
        period = "a day" if days == 1 else f"in {days} days"
        yield Rule(("days", most, days), f"No student may sit more than {count(most, 'exam')} {period}.")
    for room in instance.rooms:
        if room.unavailable:
            slots = listing((instance.slot_label(slot) for slot in sorted(room.unavailable)), 6)
            yield Rule(("unavailable", room.name), f"The room {room.name} is unavailable in {slots}.")
    if instance.rooms and not instance.allow_splits:
        yield Rule(("no splits",), "No exam may be split over rooms.")
    if instance.rooms:
        rooms = listing(f"{room.name} {room.seats}" for room in instance.rooms)
        yield Rule(("rooms",), f"The rooms have these seats: {rooms}. The exams need: {sizes}.")


def only(instance: Instance, names: Sequence[str], rules: Sequence[Rule] | None = None) -> Instance:
    """These exams, under these rules or else all that concern them."""
    inside, keys = set(names), {rule.key for rule in rules or ()}

    def on(*key: object) -> bool:
        return rules is None or key in keys

    def stripped(exam: Exam) -> Exam:
        name = exam.name
        links: dict[str, Any] = {
            kind: [b for b in getattr(exam, kind) if b in inside and on(kind, name, b)] for kind in LINKS
        }
        return Exam(
            name,
            exam.allowed if on("allowed", name) else None,
            minutes=exam.minutes if on("minutes", name) else None,
            rooms=exam.rooms if on("named rooms", name) and on("rooms") else None,
            needs=[need for need in exam.needs if on("need", name, need)],
            own_room=exam.own_room and on("own room", name),
            **links,
        )

    return Instance(
        exams=[stripped(exam) for exam in instance.exams if exam.name in inside],
        students=[Student(s.name, own) for s in instance.students if (own := [e for e in s.exams if e in inside])],
        slots=instance.slots if on("seats") else [evolve(slot, seats=None) for slot in instance.slots],
        max_in_days=[limit for limit in instance.day_limits if on("days", *limit)],
        rooms=[r if on("unavailable", r.name) else evolve(r, unavailable=()) for r in instance.rooms if on("rooms")],
        costs=Costs(by_slots=()),
        allow_splits=instance.allow_splits or not on("no splits"),
        allow_clashes=instance.allow_clashes,
    )


def share_students(names: Sequence[str]) -> str:
    return f"{listing(names, 100)} " + (
        "share a student" if len(names) == 2 else "each share a student with the others"
    )


def too_few_slots(names: Sequence[str], slots: int) -> str:
    return f"{share_students(names)}, but there {'is' if slots == 1 else 'are'} only {count(slots, 'slot')}."


def in_words(part: Instance) -> list[str]:
    """An instance that has no timetable."""
    names, rules = list(part.exam), [rule.sentence for rule in rules_of(part)]
    students = () if part.allow_clashes and not part.day_limits else part.students
    pairs = Counter(pair for student in students for pair in combinations(sorted(student.exams), 2))
    is_clique = len(names) > 1 and 2 * len(pairs) == len(names) * (len(names) - 1)
    if is_clique and not rules:
        return [too_few_slots(names, len(part.slots))]
    if len(names) == 1:
        return [f"No slot fits {names[0]}.", *rules]
    sentences = [f"{listing(names, 50)} cannot all be placed in {count(len(part.slots), 'slot')}."]
    if is_clique:
        sentences.append("Each shares a student with the others." if len(names) > 2 else "They share a student.")
    elif pairs:
        sentences.append(f"These share students: {listing((f'{a} with {b}' for a, b in sorted(pairs)), 20)}.")
    if len(rules) > 30:
        rules[20:-5] = [f"{len(rules) - 25} more rules take part."]
    return sentences + rules
