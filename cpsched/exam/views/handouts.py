"""What a workbook adds to the timetable: a grid, a seat list for each room, and each student's exams."""

from collections.abc import Iterator
from typing import NamedTuple

from cpsched.core.plan import Grid, Output
from cpsched.exam.check import placed, students_with_clashes
from cpsched.exam.costs import seating
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.seats import seat_everyone


class Sitter(NamedTuple):
    """A student at an exam."""

    slot: int
    room: str  # empty in a plan without rooms
    number: int
    exam: str
    student: str


def sitters(instance: Instance, solution: Solution) -> Iterator[Sitter]:
    """By slot."""
    seats = seat_everyone(instance, solution)
    for exams in by_slot(instance, solution).values():
        for exam in exams:
            yield from (Sitter(*seat, exam, student) for student, seat in seats[exam].items())


def _grid(instance: Instance, solution: Solution) -> Grid:
    seated, exams = seating(instance, placed(instance, solution), solution.rooms), by_slot(instance, solution)
    rows: list[list[object]] = [["Slot", "Start", *(instance.room if seated else ["Exams"])]]
    for number, slot in enumerate(instance.slots, 1):
        groups = (
            [seated.get((number, room), {}) for room in instance.room]
            if seated
            else [{e: instance.sizes[e] for e in exams[number]}]
        )
        rows.append(
            [
                number,
                slot.start or slot.when,
                *("; ".join(f"{e} ({n})" for e, n in own.items())[:30_000] for own in groups),
            ]
        )
    return rows


def sheets(instance: Instance, solution: Solution, output: Output) -> dict[str, Grid]:
    grids = {"Grid": _grid(instance, solution)}
    if output.public:
        return grids
    everyone, order = list(sitters(instance, solution)), {name: at for at, name in enumerate(instance.room)}
    start = [None, *(slot.start or slot.when for slot in instance.slots)]
    end = {exam: instance.end_of(exam, slot) for exam, slot in placed(instance, solution).items()}
    if solution.rooms:
        by_room = sorted(
            (seat for seat in everyone if seat.room in order), key=lambda s: (order[s.room], s.slot, s.number)
        )
        rows = ((s.room, s.slot, start[s.slot], s.number, s.student, s.exam) for s in by_room)
        grids["Seats"] = [("Room", "Slot", "Start", "Seat", "Student", "Exam"), *rows]
    width = 7 if solution.rooms else 5
    own = sorted(everyone, key=lambda seat: (str(seat.student), seat.slot))
    timetables = ((s.student, s.exam, s.slot, start[s.slot], end[s.exam], s.room, s.number)[:width] for s in own)
    grids["Students"] = [("Student", "Exam", "Slot", "Start", "End", "Room", "Seat")[:width], *timetables]
    if clashes := students_with_clashes(instance, placed(instance, solution)):
        grids["Clashes"] = [("Student", "Exams"), *((name, "; ".join(exams)) for name, exams in clashes.items())]
    return grids
