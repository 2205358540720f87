"""The rules of arrangements, examiners and invigilators, and their figures."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from cpsched.core.result import Fault
from cpsched.core.words import count, listing
from cpsched.exam.costs import lacks_rooms
from cpsched.exam.day.sittings import Arranged, Sittings
from cpsched.exam.day.stays import can_stay, overstay, runs_into, until
from cpsched.exam.people import Duty


class PrivateFault(Fault):
    """It tells of somebody's arrangements or hours, so no public page may show it."""


def _students_times(day: Sittings) -> Iterator[str]:
    instance, slot_of = day.instance, day.slot_of
    for name, own in instance.arrangements.items():
        exams = [exam for exam in instance.student[name].exams if exam in slot_of]
        for exam in exams:
            slot, minutes = slot_of[exam], overstay(instance, exam, slot_of[exam], own)
            if slot in own.unavailable:
                yield PrivateFault(f"Student {name} is away in {instance.slot_label(slot)}, but sits {exam}.", exam)
            if not minutes:
                continue
            sits = f"With extra time, student {name} sits {exam} {until(instance, slot, minutes)}"
            if not can_stay(instance, own, slot, minutes):
                yield PrivateFault(f"{sits}, and is away by then.", exam)
            reached = runs_into(instance, slot, minutes)
            for other in (other for other in exams if slot_of[other] in reached):
                yield PrivateFault(f"{sits}, which runs into their next exam, {other}.", exam, other)


def _examiners(day: Sittings) -> Iterator[str]:
    instance = day.instance
    for name, exams in instance.examined.items():
        in_slot = defaultdict(list)
        for exam in (exam for exam in exams if exam in day.slot_of):
            in_slot[day.slot_of[exam]].append(exam)
        for slot, own in in_slot.items():
            if len(own) > 1:
                yield PrivateFault(f"{name} examines {listing(own)} at once, in {instance.slot_label(slot)}.", *own)
            if name in instance.member and slot in instance.member[name].unavailable:
                yield PrivateFault(f"{name} is away in {instance.slot_label(slot)}, but examines {listing(own)}.", *own)


def _room_of_student(day: Sittings, slot: int, name: str, sitter: Arranged) -> Iterator[str]:
    instance, room, exam = day.instance, day.instance.room[name], sitter.exam
    sits = f"Student {sitter.student} sits {exam} in {name}"
    if lacking := sitter.own.needs - room.features:
        yield PrivateFault(f"{sits}, and needs a room with {listing(sorted(lacking))}.", exam)
    if sitter.own.own_room and (others := day.students_in(slot, name) - 1):
        yield PrivateFault(f"{sits} with {count(others, 'other')}, and has to be alone.", *day.seated[slot, name])
    if sitter.overstay:
        sits += f" {until(instance, slot, sitter.overstay)}"
        if not can_stay(instance, room, slot, sitter.overstay):
            yield PrivateFault(f"{sits}, and the room is not open that long.", exam)
        for later in (later for later in runs_into(instance, slot, sitter.overstay) if day.students_in(later, name)):
            following = day.seated[later, name]
            yield PrivateFault(f"{sits}, and {listing(following)} would begin there before that.", exam, *following)


def _posts(day: Sittings) -> Iterator[str]:
    staffed = Counter((duty.slot, duty.room) for duty in set(day.duties))
    for slot, room, needed, _ in day.posts:
        if (given := staffed[slot, room]) < needed:
            needs = f"The room {room} needs {count(needed, 'invigilator')} in {day.instance.slot_label(slot)}"
            has = f"has {given or 'none'}" if day.solution.duties else f"the staff are {needed - given} short"
            yield PrivateFault(f"{needs}, and {has}.", *day.seated[slot, room])


def _duties_of(day: Sittings, name: str, duties: list[Duty]) -> Iterator[str]:
    instance, member = day.instance, day.instance.member[name]
    if member.max_duties is not None and len(duties) > member.max_duties:
        yield PrivateFault(f"{name} has {count(len(duties), 'duty', 'duties')}, and may have {member.max_duties}.")
    busy: dict[int, Duty] = {}
    for duty in duties:
        _, slot, room = duty
        exams, minutes = day.seated[slot, room], day.overstay_in(slot, room)
        has = f"{name} invigilates in {room} in {instance.slot_label(slot)}"
        has += f", {until(instance, slot, minutes)}" if minutes else ""
        if slot in member.unavailable or not can_stay(instance, member, slot, minutes):
            yield PrivateFault(f"{has}, but is away then.", *exams)
        for own in (slot, *runs_into(instance, slot, minutes)):
            if own in day.examining.get(name, ()):
                yield PrivateFault(f"{has}, but is the examiner of an exam then.", *exams)
            if (other := busy.setdefault(own, duty)) != duty:
                yield PrivateFault(f"{has}, and at the same time in {other.room}.", *exams)


def _invigilators(day: Sittings) -> Iterator[str]:
    instance, duties_of = day.instance, defaultdict(list)
    for duty in dict.fromkeys(day.duties):
        name, slot, room = duty
        if name not in instance.member:
            yield PrivateFault(f"{name} invigilates, but is not among the staff.", *day.seated.get((slot, room), ()))
        elif (slot, room) not in day.seated:
            when = f"in {instance.slot_label(slot)}" if slot else "at a time that is no slot"
            yield PrivateFault(f"{name} invigilates in {room} {when}, where there is no exam.")
        else:
            duties_of[name].append(duty)
    for name, duties in duties_of.items():
        yield from _duties_of(day, name, duties)


def faults(day: Sittings) -> Iterator[str]:
    yield from _students_times(day)
    yield from _examiners(day)
    for (slot, room), arranged in day.arranged.items():
        for sitter in arranged:
            yield from _room_of_student(day, slot, room, sitter)
    if day.instance.invigilators and day.solution.rooms:
        yield from _posts(day)
        yield from _invigilators(day)


def late_ends(day: Sittings, exam: str, slot: int) -> list[int]:
    """The overstays of those who end after a slot that has an end."""
    instance = day.instance
    if instance.slots[slot - 1].length is None:
        return []
    return [stay for own in instance.arranged.get(exam, {}).values() if (stay := overstay(instance, exam, slot, own))]


def figures(day: Sittings) -> dict[str, Any]:
    """Only those that mean something for this instance. A student counts once for each exam."""
    instance, found = day.instance, dict[str, Any]()
    if instance.has_extra_time:
        late = {exam: own for exam, slot in day.slot_of.items() if (own := late_ends(day, exam, slot))}
        found["past_slot_end"] = sum(map(len, late.values()))
        found["late_ends"] = {exam: until(instance, day.slot_of[exam], max(own)) for exam, own in late.items()}
    if not instance.rooms or lacks_rooms(instance, day.solution):
        return found
    if instance.has_extra_time:
        found["disturbed"] = sum(day.disturbed_in(*place) for place in day.arranged)
    if instance.has_buildings:
        found["further_buildings"] = sum(max(0, len(day.buildings_of(exam)) - 1) for exam in day.slot_of)
    if instance.invigilators:
        given = Counter(duty.invigilator for duty in day.duties)
        loads = [given[member.name] for member in instance.invigilating] or [0]
        needed = sum(post.invigilators for post in day.posts)
        found |= {"duties": needed, "fewest_duties": min(loads), "most_duties": max(loads)}
        found |= {"spare_duties": len(day.spare_duties)} if day.spare_duties else {}
    return found
