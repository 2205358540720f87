"""A timetable as calendar entries."""

from cpsched.core.plan import Event
from cpsched.core.words import count
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.identity import tags
from cpsched.exam.instance import Instance, Solution


def events(instance: Instance, solution: Solution) -> list[Event]:
    own_tags = tags(instance, solution)
    return [
        Event(
            exam,
            f"{exam} {instance.exam[exam].title}".strip(),
            slot.start,
            instance.end_of(exam, number),
            ", ".join(solution.rooms.get(exam, ())),
            count(instance.sizes[exam], "student"),
            own_tags[exam].uid,
        )
        for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items())
        for exam in exams
    ]


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any timetable could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]
