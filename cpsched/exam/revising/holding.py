"""Pins and the past as rules: the slots and rooms that each exam is allowed."""

from collections.abc import Iterator

from attrs import evolve

from cpsched.core.clock import from_stamp
from cpsched.core.errors import InputError
from cpsched.core.holding import Held, Past, note_lost_pins
from cpsched.core.words import fold, listing
from cpsched.exam.costs import placed
from cpsched.exam.day import check as day_check
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.records import Exam
from cpsched.exam.seats import seat_everyone
from cpsched.reading.tables.names import find_one
from cpsched.reading.times.since import Cut, cut_slots
from cpsched.reading.times.when import SlotTime

_ABOUT_THE_PAST = (
    "That has already begun, and has to keep today's rules too. For an arrangement that starts now, delete the "
    "student's enrolments in the exams that are over. For staff who drop out, fill in Unavailable from now on."
)


def find(instance: Instance, _solution: Solution, name: str) -> str:
    titled = [exam for exam in instance.exams if exam.title]
    spellings = [
        [(exam, exam) for exam in instance.exam],
        [(exam.title, exam.name) for exam in titled],
        [(f"{exam.name} {exam.title}", exam.name) for exam in titled],
    ]
    return find_one(name, spellings, str, "exam")


def _cut(instance: Instance, past: Past) -> Cut:
    slots = [SlotTime(frozenset([fold(slot.when)]), slot.day, None, None) for slot in instance.slots]
    starts = [slot.start for slot in instance.slots]
    return cut_slots(past.since, starts, slots, instance.timezone, past.date_order)


def _cannot_stay(instance: Instance, exam: Exam, plan: Solution) -> Iterator[str]:
    slot, rooms = plan.slots.get(exam.name, 0), plan.rooms.get(exam.name, {})
    if not 1 <= slot <= len(instance.slots):
        yield f"{exam.name} is held at {plan.lost.get(exam.name) or f'slot {slot}'}, and there is no such slot."
    elif exam.allowed is not None and slot not in exam.allowed:
        allowed = listing(map(instance.slot_label, sorted(exam.allowed)), 6) or "none"
        yield f"{exam.name} is held in {instance.slot_label(slot)}, but is allowed only in {allowed}."
    for room in rooms if instance.rooms and not exam.mode else ():
        if room not in instance.room:
            yield f"{exam.name} is held in {room}, and there is no such room."
        elif exam.rooms is not None and room not in exam.rooms:
            yield f"{exam.name} is held in {room}, but may use only {listing(sorted(exam.rooms))}."


def _split_part(instance: Instance, plan: Solution, held: set[str]) -> Solution | None:
    """Rules can name an exam's rooms, but not who sits in which."""
    slots = {name: slot for name, slot in placed(instance, plan).items() if name in held}
    split = {name: slot for name, slot in slots.items() if len(plan.rooms.get(name, ())) > 1}
    if not split:
        return None
    seats = plan.seats or seat_everyone(instance, plan)
    return Solution(split, {name: plan.rooms[name] for name in split}, seats={n: seats.get(n, {}) for n in split})


def _past_faults(instance: Instance, plan: Solution, begun: list[str]) -> list[str]:
    """No rule holds who sat or invigilated where, so a solver would change that to suit today's input."""
    slots = {name: plan.slots[name] for name in begun if name in plan.slots}
    if not (instance.has_day_rules and slots):
        return []
    rooms, numbers = {name: plan.rooms[name] for name in slots if name in plan.rooms}, set(slots.values())
    past = evolve(plan, slots=slots, rooms=rooms, duties=[duty for duty in plan.duties if duty.slot in numbers])
    faults = list(day_check.faults(Sittings(instance if past.duties else evolve(instance, invigilators=None), past)))
    return [*faults[:10], _ABOUT_THE_PAST] if faults else []


def hold(instance: Instance, plan: Solution, past: Past | None) -> Held[Instance]:
    pinned = [name for name in instance.exam if name in plan.pinned]
    for name in (name for name in pinned if name not in plan.slots and name not in plan.lost):
        raise InputError(f"{name} is pinned, but the plan gives it no slot")
    note_lost_pins(plan, instance.exam)
    cut, slot_of = _cut(instance, past) if past else None, placed(instance, plan)

    def has_begun(name: str) -> bool:
        if cut is None:
            return False
        return slot_of[name] - 1 in cut.past if name in slot_of else cut.has_begun(from_stamp(plan.lost.get(name, "")))

    begun = [name for name in instance.exam if has_begun(name)]
    held = {*pinned, *begun}
    faults = [fault for exam in instance.exams if exam.name in held for fault in _cannot_stay(instance, exam, plan)]
    faults += _past_faults(instance, plan, begun)
    future = frozenset(at + 1 for at in range(len(instance.slots)) if at not in cut.past) if cut else None

    def ruled(exam: Exam) -> Exam:
        if exam.name in held:
            rooms = plan.rooms.get(exam.name) if instance.rooms else None
            return evolve(exam, allowed=[slot_of[exam.name]], rooms=rooms or exam.rooms)
        return (
            exam if future is None else evolve(exam, allowed=future if exam.allowed is None else future & exam.allowed)
        )

    rules = instance if faults else evolve(instance, exams=map(ruled, instance.exams))
    return Held(rules, pinned, begun, cut.label if cut else "", faults, _split_part(instance, plan, held))
