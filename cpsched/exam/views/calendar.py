"""A schedule as calendar entries."""

from cpsched.core.plan import Event
from cpsched.core.words import count
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution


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
