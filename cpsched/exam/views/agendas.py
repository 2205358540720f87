"""Who is where, and until when: what the lists, papers and calendars for people are made of."""

from collections import defaultdict
from datetime import date, datetime
from functools import cache, cached_property
from typing import NamedTuple

from cpsched.core.clock import day_in_words
from cpsched.core.errors import log
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.day.stays import clock_after, end_for
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.records import Slot
from cpsched.exam.seats import seat_everyone
from cpsched.reading.tables.names import find_one


class Sitter(NamedTuple):
    """A student at an exam."""

    slot: int
    room: str  # empty in a plan without rooms
    number: int
    exam: str
    student: str


class Task(NamedTuple):
    """A duty, or an examiner's exam."""

    slot: int
    kind: str
    room: str
    exams: list[str]
    students: int
    end: datetime | str


class Person(NamedTuple):
    name: str
    is_staff: bool


def find_person(instance: Instance, name: str) -> Person:
    """By a student's id or name, or by the name of one of the staff."""
    staff = [(own, Person(own, True)) for own in dict.fromkeys([*instance.member, *instance.examined])]
    ids = [(own, Person(own, False)) for own in instance.student]
    names = [(student.full_name, Person(own, False)) for own, student in instance.student.items()]
    return find_one(name, [staff + ids, names], lambda person: person.name, "student or member of staff")


def full_title(instance: Instance, exam: str) -> str:
    return f"{exam} {instance.exam[exam].title}".strip()


def day_of(slot: Slot) -> str:
    try:
        return day_in_words(date.fromisoformat(slot.day_name))
    except ValueError:
        return f"Day {slot.day_name}" if slot.day_name.isdigit() else slot.day_name


def start_in_words(instance: Instance, number: int) -> str:
    """Within its day."""
    slot = instance.slots[number - 1]
    return clock_after(instance, number, 0) or slot.name.removeprefix(slot.day).strip() or f"Slot {number}"


def end_in_words(instance: Instance, number: int, end: datetime | str) -> str:
    """With its weekday, if that is not the slot's."""
    if not isinstance(end, datetime):
        return end
    start = instance.slots[number - 1].start
    return f"{end:%H:%M}" if start and end.date() == start.date() else f"{end:%a %H:%M}"


def public_place(day: Sittings, exam: str) -> str:
    """Without the rooms that only students with arrangements have."""
    rooms = ", ".join(day.main_rooms(exam)) or "See your slip" * (exam in day.solution.rooms)
    return day.instance.exam[exam].mode.capitalize() or rooms


def note_new_seats(solution: Solution) -> None:
    if solution.rooms and not solution.seats:
        log.warning(
            "the plan names no seats, so they are given anew; if any were handed out, use the plan that has them"
        )


class Agendas:
    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self.day = instance, Sittings(instance, solution)
        self._usual_end = cache(lambda exam, slot: end_for(instance, exam, slot, None))

    @cached_property
    def sitters(self) -> list[Sitter]:
        """By slot."""
        seats = seat_everyone(self.instance, self.day.solution)
        exams = (exam for own in by_slot(self.instance, self.day.solution).values() for exam in own)
        return [Sitter(*seat, exam, student) for exam in exams for student, seat in seats[exam].items()]

    @cached_property
    def of_student(self) -> dict[str, list[Sitter]]:
        """In the order of their ids."""
        agendas: dict[str, list[Sitter]] = {name: [] for name in self.instance.student}
        for sitter in self.sitters:
            agendas[sitter.student].append(sitter)
        return agendas

    @cached_property
    def in_room(self) -> dict[tuple[int, str], list[Sitter]]:
        """By slot and room, in the order of their seats."""
        order, inside = {name: at for at, name in enumerate(self.instance.room)}, defaultdict(list)
        for sitter in (sitter for sitter in self.sitters if sitter.room in order):
            inside[sitter.slot, sitter.room].append(sitter)
        return {place: sorted(inside[place]) for place in sorted(inside, key=lambda own: (own[0], order[own[1]]))}

    @cached_property
    def of_staff(self) -> dict[str, list[Task]]:
        instance, day = self.instance, self.day
        agendas: dict[str, list[Task]] = {name: [] for name in (*instance.member, *instance.examined)}
        for name, slot, room in (duty for duty in day.duties if (duty.slot, duty.room) in day.seated):
            exams, students = list(day.seated[slot, room]), day.students_in(slot, room)
            agendas.setdefault(name, []).append(
                Task(slot, "Invigilation", room, exams, students, day.end_in(slot, room))
            )
        for name, exams in instance.examined.items():
            for exam, slot in ((exam, day.slot_of[exam]) for exam in exams if exam in day.slot_of):
                rooms = instance.exam[exam].mode or ", ".join(day.solution.rooms.get(exam, ()))
                end = self._usual_end(exam, slot)
                agendas[name].append(Task(slot, "Examiner", rooms, [exam], instance.sizes[exam], end))
        return {name: sorted(tasks, key=lambda task: task.slot) for name, tasks in agendas.items()}

    def end_of(self, sitter: Sitter) -> datetime | str:
        if own := self.instance.arrangements.get(sitter.student):
            return end_for(self.instance, sitter.exam, sitter.slot, own)
        return self._usual_end(sitter.exam, sitter.slot)

    def room_of(self, sitter: Sitter) -> str:
        return sitter.room or self.instance.exam[sitter.exam].mode
