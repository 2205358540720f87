"""A timetable as calendar entries: everybody's, or those of one person."""

from collections.abc import Iterator
from datetime import datetime

from cpsched.core.identity import uid_of
from cpsched.core.plan import Event
from cpsched.core.words import count, listing
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.identity import tags
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.views.agendas import Agendas, find_person, full_title, note_new_seats, public_place


def _moment(end: datetime | str) -> datetime | None:
    return end if isinstance(end, datetime) else None


def events(instance: Instance, solution: Solution) -> list[Event]:
    """They tell of nobody's arrangements."""
    own_tags, day = tags(instance, solution), Sittings(instance, solution)
    return [
        Event(
            exam,
            full_title(instance, exam),
            slot.start,
            instance.end_of(exam, number),
            public_place(day, exam),
            count(instance.sizes[exam], "student"),
            own_tags[exam].uid,
        )
        for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items())
        for exam in exams
    ]


def _of_student(agendas: Agendas, student: str) -> Iterator[Event]:
    instance, own_tags = agendas.instance, tags(agendas.instance, agendas.day.solution)
    note_new_seats(agendas.day.solution)
    for sitter in agendas.of_student[student]:
        yield Event(
            name=f"{student}: {sitter.exam}",
            title=full_title(instance, sitter.exam),
            start=instance.slots[sitter.slot - 1].start,
            end=_moment(agendas.end_of(sitter)),
            location=agendas.room_of(sitter),
            description=f"Seat {sitter.number}" if sitter.number else "",
            uid=uid_of((own_tags[sitter.exam].uid, student)),
        )


def _of_staff(agendas: Agendas, name: str) -> Iterator[Event]:
    instance = agendas.instance
    for task in agendas.of_staff[name]:
        slot = instance.slots[task.slot - 1]
        key = (task.kind, instance.name, slot.when, name)
        titles = [full_title(instance, exam) for exam in task.exams]
        yield Event(
            name=str(key),
            title=f"{task.kind}: {listing(task.exams, 3)}",
            start=slot.start,
            end=_moment(task.end),
            location=task.room,
            description="\n".join([*titles, count(task.students, "student")]),
            uid=uid_of(key),
            recurs=True,
        )


def events_of(instance: Instance, solution: Solution, name: str) -> list[Event]:
    person = find_person(instance, name)
    return list((_of_staff if person.is_staff else _of_student)(Agendas(instance, solution), person.name))


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any timetable could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]
