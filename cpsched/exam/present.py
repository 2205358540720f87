"""A timetable in words and calendar entries."""

from cpsched.core.plan import Event
from cpsched.core.result import Verdict
from cpsched.core.sheets import Grid
from cpsched.core.words import count
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.tables import by_slot


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    return [f"{d['cost_per_student']:.4f} for each of {count(d['students'], 'student')}"]


def overview(instance: Instance, solution: Solution) -> Grid:
    timed = any(slot.when for slot in instance.slots)
    rows: list[list[object]] = [["Slot", *["Start"] * timed, "Students", "Exams"]]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        rows.append([number, *[slot.when] * timed, sum(instance.sizes[exam] for exam in exams), ", ".join(exams)])
    return rows


def events(instance: Instance, solution: Solution) -> list[Event]:
    return [
        Event(
            f"{instance.slots[0].when}:{exam}", exam, slot.start, slot.end, "", count(instance.sizes[exam], "student")
        )
        for slot, exams in zip(instance.slots, by_slot(instance, solution).values())
        for exam in exams
    ]


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any timetable could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]


def moves(instance: Instance, old: Solution, new: Solution) -> list[str]:
    return [
        f"{exam}: {instance.slot_label(old.slots[exam])} -> {instance.slot_label(slot)}"
        for exam, slot in new.slots.items()
        if old.slots.get(exam, slot) != slot
    ]
