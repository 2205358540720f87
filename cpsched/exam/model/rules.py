"""The hard rules that a user has set, each in words, and an instance that keeps only some of them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple, TypeVar

from attrs import evolve

from cpsched.core.words import count, listing
from cpsched.exam.check import LINK_WORDS
from cpsched.exam.day.stays import Booked, clock_after, overstay, runs_into, until
from cpsched.exam.instance import Instance
from cpsched.exam.people import Arrangements, StaffMember, Student
from cpsched.exam.records import LINKS, Costs, Exam, Room

B = TypeVar("B", Room, StaffMember, Arrangements)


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
    if exam.minutes_in_slot and any(
        slot.length is not None and slot.length < exam.minutes_in_slot for slot in instance.slots
    ):
        yield Rule(("minutes", name), _length(instance, exam, exam.minutes_in_slot))
    if not instance.rooms or exam.mode:
        return
    if exam.rooms is not None:
        yield Rule(("named rooms", name), f"{name} may use only {listing(sorted(exam.rooms)) or 'no room'}.")
    for need in sorted(exam.needs):
        yield Rule(("need", name, need), f"{name} needs a room with {need!r}.")
    if exam.own_room:
        yield Rule(("own room", name), f"{name} needs a room of its own.")


def _when_away(instance: Instance, booked: Booked) -> str:
    slots = listing(map(instance.slot_label, sorted(booked.unavailable)), 6)
    ends = (f"{clock_after(instance, slot, end)} after {instance.slot_label(slot)}" for slot, end in booked.free_for)
    return ", and ".join(
        filter(None, [f"in {slots}" * bool(slots), f"from {listing(ends, 3)}" * bool(booked.free_for)])
    )


def _extra_time(instance: Instance, name: str, own: Arrangements) -> str:
    """With an example of an end that runs into the next slot, if there is one."""
    for slot, exam in product(range(1, len(instance.slots) + 1), instance.student[name].exams):
        if later := runs_into(instance, slot, minutes := overstay(instance, exam, slot, own)):
            example = f"in {instance.slot_label(slot)}, {exam} would last {until(instance, slot, minutes)}"
            return f"Student {name} has {own.extra_time} extra time: {example}, into {instance.slot_label(later[0])}."
    return f"Student {name} has {own.extra_time} extra time."


def _rules_of_student(instance: Instance, name: str, own: Arrangements) -> Iterator[Rule]:
    if when := _when_away(instance, own):
        yield Rule(("student away", name), f"Student {name} is unavailable {when}.")
    if own.has_extra_time:
        yield Rule(("extra time", name), _extra_time(instance, name, own))
    for need in sorted(own.needs) if instance.rooms else ():
        yield Rule(("student's need", name, need), f"Student {name} needs a room with {need!r}.")
    if own.own_room and instance.rooms:
        yield Rule(("alone", name), f"Student {name} needs a room of their own.")


def _rules_of_staff(instance: Instance) -> Iterator[Rule]:
    invigilating = {member.name for member in instance.invigilating}
    for name, exams in instance.examined.items():
        if len(exams) > 1 or name in instance.member:
            also = ", or invigilate then" * (name in invigilating)
            yield Rule(("examiner", name), f"{name} examines {listing(exams)}, and cannot be at another exam{also}.")
    for member in (own for own in instance.staff if own.name in invigilating or own.name in instance.examined):
        if when := _when_away(instance, member):
            yield Rule(("staff away", member.name), f"{member.name} is unavailable {when}.")
        if member.max_duties and instance.invigilators:
            most = count(member.max_duties, "duty", "duties")
            yield Rule(("most duties", member.name), f"{member.name} takes at most {most}.")
    if instance.invigilators:
        rule = f"Each room needs an invigilator for every {count(instance.invigilators, 'student')}"
        yield Rule(("staff",), f"{rule}, and the staff has {len(invigilating)}.")


def rules_of(instance: Instance) -> Iterator[Rule]:
    """Those that come first are the first to be dropped."""
    for exam in instance.exams:
        yield from _rules_of(instance, exam)
    for kind, name, other in instance.links:
        yield Rule((kind, name, other), f"{name} has to {LINK_WORDS[kind]} {other}.")
    for name, own in instance.arrangements.items():
        yield from _rules_of_student(instance, name, own)
    yield from _rules_of_staff(instance)
    sizes = listing(f"{name} {size}" for name, size in instance.in_person.items())
    if seats := list(dict.fromkeys(slot.seats for slot in instance.slots if slot.seats is not None)):
        yield Rule(("seats",), f"The slots have {listing(seats)} seats, and the exams need: {sizes}.")
    for most, days in instance.day_limits:
        period = "a day" if days == 1 else f"in {days} days"
        yield Rule(("days", most, days), f"No student may sit more than {count(most, 'exam')} {period}.")
    for room in instance.rooms:
        if when := _when_away(instance, room):
            yield Rule(("unavailable", room.name), f"The room {room.name} is unavailable {when}.")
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
            minutes=exam.minutes if on("minutes", name) or instance.has_extra_time else None,
            rooms=exam.rooms if on("named rooms", name) and on("rooms") else None,
            needs=[need for need in exam.needs if on("need", name, need)],
            own_room=exam.own_room and on("own room", name),
            examiners=[examiner for examiner in exam.examiners if on("examiner", examiner)],
            mode=exam.mode,
            **links,
        )

    def arranged(name: str, own: Arrangements | None) -> Arrangements | None:
        if own is None:
            return None
        own = own if on("extra time", name) else evolve(own, extra_percent=0, extra_minutes=0)
        needs = [need for need in own.needs if on("student's need", name, need)]
        return evolve(present(own, "student away", name), needs=needs, own_room=own.own_room and on("alone", name))

    def present(booked: B, *key: str) -> B:
        return booked if on(*key) else evolve(booked, unavailable=(), free_for=())

    def employed(member: StaffMember) -> StaffMember:
        is_limited = not member.max_duties or on("most duties", member.name)
        return present(member if is_limited else evolve(member, max_duties=None), "staff away", member.name)

    sitting = {name: [exam for exam in s.exams if exam in inside] for name, s in instance.student.items()}
    return Instance(
        exams=[stripped(exam) for exam in instance.exams if exam.name in inside],
        students=[
            Student(name, exams, arrangements=arranged(name, instance.arrangements.get(name)))
            for name, exams in sitting.items()
            if exams
        ],
        slots=instance.slots if on("seats") else [evolve(slot, seats=None) for slot in instance.slots],
        max_in_days=[limit for limit in instance.day_limits if on("days", *limit)],
        rooms=[present(room, "unavailable", room.name) for room in instance.rooms if on("rooms")],
        staff=map(employed, instance.staff),
        invigilators=instance.invigilators if on("staff") and on("rooms") else None,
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
