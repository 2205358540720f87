"""A timetable in words."""

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    return [f"{d['cost_per_student']:.4f} for each of {count(d['students'], 'student')}"]


def overview(instance: Instance, solution: Solution) -> Grid:
    timed = any(slot.when for slot in instance.slots)
    rows: list[list[object]] = [["Slot", *["Start"] * timed, "Students", "Exams"]]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        rows.append([number, *[slot.when] * timed, sum(instance.sizes[exam] for exam in exams), ", ".join(exams)])
    return rows


def moves(instance: Instance, old: Solution, new: Solution) -> list[str]:
    return [
        f"{exam}: {instance.slot_label(old.slots[exam])} -> {instance.slot_label(slot)}"
        for exam, slot in new.slots.items()
        if old.slots.get(exam, slot) != slot
    ]
