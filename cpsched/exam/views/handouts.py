"""What a workbook adds to the timetable: a grid, a seat list for each room, students' exams and duties."""

from collections.abc import Sequence

from cpsched.core.plan import Grid, Output, PagedGrid
from cpsched.exam.check import students_with_clashes
from cpsched.exam.costs import placed, seating
from cpsched.exam.formats import duties
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.views.agendas import Agendas
from cpsched.reading.tables.cells import CELL_LENGTH

SECONDS_PER_ENROLMENT = 4e-5  # to give it a seat, and to write its two rows


def seconds_to_write(instance: Instance) -> float:
    return SECONDS_PER_ENROLMENT * instance.sizes.total()


def _grid(instance: Instance, solution: Solution) -> Grid:
    seated, exams = seating(instance, placed(instance, solution), solution.rooms), by_slot(instance, solution)
    rooms = list(instance.room) if seated else []
    has_others = not seated or len(instance.in_person) < len(instance.exams)
    rows: list[list[object]] = [["Slot", "Start", *rooms, *["No room" if seated else "Exams"] * has_others]]
    for number, slot in enumerate(instance.slots, 1):
        others = {exam: instance.sizes[exam] for exam in exams[number] if exam not in solution.rooms}
        groups = [*(seated.get((number, room), {}) for room in rooms), *[others] * has_others]
        cells = ("; ".join(f"{exam} ({n})" for exam, n in own.items())[:CELL_LENGTH] for own in groups)
        rows.append([number, slot.start or slot.when, *cells])
    return rows


class _Lists:
    """Columns that mean nothing for the input are left out."""

    def __init__(self, agendas: Agendas) -> None:
        self._agendas, instance = agendas, agendas.instance
        self._starts = [None, *(slot.start or slot.when for slot in instance.slots)]
        has_names = any(student.full_name for student in instance.students)
        self._who = {name: (name, own.full_name)[: 1 + has_names] for name, own in instance.student.items()}
        self._who_header = ("Student", "Name")[: 1 + has_names]

    def seats(self) -> Grid:
        order, starts, who = {name: at for at, name in enumerate(self._agendas.instance.room)}, self._starts, self._who
        rooms = sorted(self._agendas.in_room.items(), key=lambda item: order[item[0][1]])
        sitters = (sitter for _, inside in rooms for sitter in inside)
        rows = ((room, slot, starts[slot], seat, *who[student], exam) for slot, room, seat, exam, student in sitters)
        return PagedGrid([("Room", "Slot", "Start", "Seat", *self._who_header, "Exam"), *rows], key_columns=2)

    def students(self) -> Grid:
        agendas, arrangements = self._agendas, self._agendas.instance.arrangements
        has_rooms, has_notes = bool(agendas.day.solution.rooms), any(own.in_words for own in arrangements.values())
        further = ["Room", "Seat"] * has_rooms + ["Arrangements"] * has_notes
        rows: list[Sequence[object]] = [(*self._who_header, "Exam", "Slot", "Start", "End", *further)]
        for student, sitters in sorted(agendas.of_student.items()):
            who, notes = self._who[student], [arrangements[student].in_words if student in arrangements else ""]
            for own in sitters:
                place = (agendas.room_of(own), own.number or None) if has_rooms else ()
                times = (own.slot, self._starts[own.slot], agendas.end_of(own))
                rows.append((*who, own.exam, *times, *place, *notes[:has_notes]))
        return rows


def sheets(instance: Instance, solution: Solution, output: Output) -> dict[str, Grid]:
    grids = {"Grid": _grid(instance, solution)}
    if output.public:
        return grids
    lists = _Lists(agendas := Agendas(instance, solution))
    if solution.rooms:
        grids["Seats"] = lists.seats()
    grids["Students"] = lists.students()
    if instance.invigilators:
        grids[duties.TITLE] = duties.sheet(agendas.day)
    if clashes := students_with_clashes(instance, placed(instance, solution)):
        grids["Clashes"] = [("Student", "Exams"), *((name, "; ".join(exams)) for name, exams in clashes.items())]
    return grids
