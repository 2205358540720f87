"""A timetable as a spreadsheet, in both directions."""

from collections.abc import Iterator

from cpsched.core.clock import stamp
from cpsched.core.plan import Grid, Output
from cpsched.exam.formats.recognition import words
from cpsched.exam.formats.sol import Entry, gather
from cpsched.exam.instance import Instance, Solution
from cpsched.reading.source import Source
from cpsched.reading.tables.headers import NAME, ROOM
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.terms import Layout, headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times import plan_times
from cpsched.reading.times.plan_times import AS_WRITTEN, PlanTimes, as_written
from cpsched.report.sheets import dump_workbook

PLAN = Layout(
    name="exams and their slots",
    roles={
        "exam": headed(words.EXAM_CODE, words.EXAM, words.EXAM_TITLE, names=True),
        **plan_times.ROLES,
        "room": headed(ROOM),
        "students": headed("students|seated|seats", numeric=True),
        "title": headed(NAME),
    },
    needs=["exam", "slot|start"],
)


def by_slot(instance: Instance, solution: Solution) -> dict[int, list[str]]:
    """The exams in each slot that exists."""
    exams: dict[int, list[str]] = {number: [] for number in range(1, len(instance.slots) + 1)}
    for exam in instance.exams:
        exams.get(solution.slots.get(exam.name, 0), []).append(exam.name)
    return exams


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    """A row for each exam and room. Columns that mean nothing for the input are left out."""
    timed, titled = any(slot.when for slot in instance.slots), any(exam.title for exam in instance.exams)
    wanted = {"Title": titled, "Start": timed, "End": timed, "Room": bool(instance.rooms), AS_WRITTEN: timed}
    header = [
        name
        for name in ("Exam", "Slot", "Start", "End", "Room", "Students", "Title", AS_WRITTEN)
        if wanted.get(name, True)
    ]
    rows: list[list[object]] = [list(header)]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        for exam in exams:
            cells = {
                "Exam": exam,
                "Slot": number,
                "Start": slot.start or slot.when,
                "End": instance.end_of(exam, number),
            }
            cells |= {"Title": instance.exam[exam].title, AS_WRITTEN: as_written(number, slot.when)}
            for room, students in (solution.rooms.get(exam) or {"": instance.sizes[exam]}).items():
                rows.append([(cells | {"Room": room, "Students": students})[name] for name in header])
    return rows


def _entries(instance: Instance, source: Source) -> Iterator[Entry]:
    table = source.read_plan(PLAN)
    rows, exams = table.distinct(), Lookup((exam.name, exam.name) for exam in instance.exams)

    def end_of(row: Row, number: int) -> str:
        name = exams.get(row.get("exam"))
        return stamp(instance.end_of(name, number)) if name else ""

    times = PlanTimes(rows, [slot.when for slot in instance.slots], end_of, source.date_order)
    uses = [row.get("exam") for row in rows]
    split = {name for name, following in zip(sorted(uses), sorted(uses)[1:]) if name == following}
    for row in rows:
        if (slot := times.slot(row)) is not None:
            rooms = {}
            if instance.rooms and row.given("room"):
                students = row.integer("students") if row["exam"] in split else None
                if students is None and row["exam"] in split:
                    raise row.error(
                        f"{row['exam']} has several rooms, so the column Students has to say how many sit in each"
                    )
                rooms = {row["room"]: instance.sizes[exams.get_or_name(row["exam"])] if students is None else students}
            yield Entry(row["exam"], slot, rooms, table.sheet.place(row.number))


def read_plan(instance: Instance, source: Source) -> Solution:
    return gather(instance, source, _entries(instance, source))


def dump_office(instance: Instance) -> bytes:
    """A generated instance as a workbook."""
    grids: dict[str, Grid] = {
        "Enrolments": [("Student", "Exam"), *((s.name, exam) for s in instance.students for exam in s.exams)],
        "Slots": [("Slot", "Start", "End"), *((n, slot.start, slot.end) for n, slot in enumerate(instance.slots, 1))],
    }
    if instance.rooms:
        grids["Rooms"] = [("Room", "Capacity"), *((room.name, room.seats) for room in instance.rooms)]
        grids["Exams"] = [("Exam", "Minutes"), *((exam.name, exam.minutes) for exam in instance.exams)]
    return dump_workbook(grids)
