"""What a workbook adds to the timetable: a grid, a seat list for each room, and each student's exams."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpsched.core.plan import Grid, Output
from cpsched.exam.check import placed, students_with_clashes
from cpsched.exam.costs import seating
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution


class Seat(NamedTuple):
    slot: int
    room: str  # empty in a plan without rooms
    number: int
    exam: str
    student: str


def seats(instance: Instance, solution: Solution) -> Iterator[Seat]:
    """The students of an exam fill its rooms in the order of their names."""
    sitting, taken = defaultdict(list), Counter[tuple[int, str]]()
    for student in sorted(
        instance.students,
        key=lambda student: (len(str(student.name)) if str(student.name).isdigit() else 0, str(student.name)),
    ):
        for exam in student.exams:
            sitting[exam].append(student.name)
    for slot, exams in by_slot(instance, solution).items():
        for exam in exams:
            rooms = (room for room, students in solution.rooms.get(exam, {}).items() for _ in range(students))
            for name in sitting[exam]:
                room = next(rooms, "")
                taken[slot, room] += 1
                yield Seat(slot, room, taken[slot, room], exam, name)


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
    everyone, order = list(seats(instance, solution)), {name: at for at, name in enumerate(instance.room)}
    start = [None, *(slot.start or slot.when for slot in instance.slots)]
    end = {exam: instance.end_of(exam, slot) for exam, slot in placed(instance, solution).items()}
    if solution.rooms:
        by_room = sorted((seat for seat in everyone if seat.room in order), key=lambda s: (order[s.room], s.slot))
        rows = ((s.room, s.slot, start[s.slot], s.number, s.student, s.exam) for s in by_room)
        grids["Seats"] = [("Room", "Slot", "Start", "Seat", "Student", "Exam"), *rows]
    width = 7 if solution.rooms else 5
    own = sorted(everyone, key=lambda seat: (str(seat.student), seat.slot))
    timetables = ((s.student, s.exam, s.slot, start[s.slot], end[s.exam], s.room, s.number)[:width] for s in own)
    grids["Students"] = [("Student", "Exam", "Slot", "Start", "End", "Room", "Seat")[:width], *timetables]
    if clashes := students_with_clashes(instance, placed(instance, solution)):
        grids["Clashes"] = [("Student", "Exams"), *((name, "; ".join(exams)) for name, exams in clashes.items())]
    return grids
