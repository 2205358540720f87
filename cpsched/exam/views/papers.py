"""The figures for `papers.html`: what an office prints for the day."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cpsched.core.errors import InputError
from cpsched.core.plan import Output, Paper
from cpsched.core.words import fold, without_accents
from cpsched.exam.day.stays import end_for
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.people import order_of_name
from cpsched.exam.views.agendas import (
    Agendas,
    Sitter,
    day_of,
    end_in_words,
    find_person,
    full_title,
    note_new_seats,
    start_in_words,
)

_STROKED = str.maketrans("łøđħı", "lodhi")  # letters that have no accent to take off
DOOR_ROWS = 32  # in each of the two columns of a page


def kinds(instance: Instance) -> list[Paper]:
    no_rooms = "" if instance.rooms else "there is no table of rooms"
    no_staff = "" if instance.invigilators or instance.examined else "nobody has duties without --invigilators"
    return [
        Paper("doors", "Door lists", "Who sits where, for each room and sitting. No arrangements.", no_rooms),
        Paper("registers", "Registers", "To sign, with a page of arrangements for the invigilator.", no_rooms),
        Paper("slips", "Slips", "Each student's exams, rooms, seats and own end times.", ""),
        Paper("rotas", "Rotas", "The duties of each invigilator, and each examiner's exams.", no_staff),
    ]


class _Line(NamedTuple):
    """A student at an exam, in words."""

    student: str
    name: str
    exam: str
    title: str
    day: str
    start: str
    end: str
    room: str
    seat: int
    arrangements: str


def _by_surname(name: str) -> list[str]:
    """That is the last word, unless a comma follows it."""
    words = without_accents(fold(name)).translate(_STROKED).split()
    return words if "," in name else words[-1:] + words[:-1]


class _Papers:
    def __init__(self, instance: Instance, solution: Solution) -> None:
        self._instance, self._agendas = instance, Agendas(instance, solution)
        self._days = ["", *map(day_of, instance.slots)]
        self._starts = ["", *(start_in_words(instance, number) for number in range(1, len(instance.slots) + 1))]

    def _line(self, sitter: Sitter) -> _Line:
        student = self._instance.student[sitter.student]
        return _Line(
            student=sitter.student,
            name=student.full_name,
            exam=sitter.exam,
            title=self._instance.exam[sitter.exam].title,
            day=self._days[sitter.slot],
            start=self._starts[sitter.slot],
            end=end_in_words(self._instance, sitter.slot, self._agendas.end_of(sitter)),
            room=self._agendas.room_of(sitter),
            seat=sitter.number,
            arrangements=student.arrangements.in_words if student.arrangements else "",
        )

    def sittings(self) -> Iterator[dict[str, Any]]:
        instance, invigilators = self._instance, self._agendas.day.on_duty
        for (slot, room), sitters in self._agendas.in_room.items():
            lines = list(map(self._line, sitters))
            by_name = sorted(lines, key=lambda own: (_by_surname(own.name), order_of_name(own.student)))
            exams = [
                {
                    "title": full_title(instance, exam),
                    "students": students,
                    "end": end_in_words(self._instance, slot, end_for(instance, exam, slot, None)),
                }
                for exam, students in self._agendas.day.seated[slot, room].items()
            ]
            yield {
                "room": room,
                "when": ", ".join(filter(None, [self._days[slot], self._starts[slot]])),
                "exams": exams,
                "invigilators": invigilators.get((slot, room), []),
                "by_seat": lines,
                "doors": [by_name[at : at + 2 * DOOR_ROWS] for at in range(0, len(lines), 2 * DOOR_ROWS)],
                "arranged": [line for line in lines if line.arrangements],
            }

    def slips(self, only: str | None) -> list[list[_Line]]:
        agendas = (own for name, own in self._agendas.of_student.items() if own and only in (None, name))
        return [list(map(self._line, sitters)) for sitters in agendas]

    def rotas(self, only: str | None) -> Iterator[tuple[str, list[dict[str, Any]]]]:
        invigilators = self._agendas.day.on_duty
        for name, tasks in self._agendas.of_staff.items():
            rows = [
                task._asdict()
                | {
                    "day": self._days[task.slot],
                    "start": self._starts[task.slot],
                    "end": end_in_words(self._instance, task.slot, task.end),
                }
                | {"others": [own for own in invigilators.get((task.slot, task.room), ()) if own != name]}
                for task in tasks
            ]
            if name == only or (rows and only is None):
                yield name, rows


def view(instance: Instance, solution: Solution, output: Output) -> dict[str, Any]:
    papers, wanted, only = _Papers(instance, solution), set(output.papers), None
    if output.person:
        only, is_staff = find_person(instance, output.person)
        wanted = {"rotas" if is_staff else "slips"}
    if wanted & {"doors", "registers"} and not solution.rooms:
        raise InputError("this plan has no rooms; solve with --initial and --keep to add them", str(output.path))
    if wanted - {"rotas"}:
        note_new_seats(solution)
    sittings = list(papers.sittings()) if wanted & {"doors", "registers"} else []
    return {
        "title": instance.name or "Exams",
        "has_names": any(student.full_name for student in instance.students),
        "has_rooms": bool(solution.rooms),
        "doors": sittings if "doors" in wanted else [],
        "registers": sittings if "registers" in wanted else [],
        "slips": papers.slips(only) if "slips" in wanted else [],
        "rotas": list(papers.rotas(only)) if "rotas" in wanted else [],
    }
