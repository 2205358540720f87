"""A timetable as a spreadsheet, in both directions."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from attrs import evolve

from cpsched.core.clock import stamp
from cpsched.core.errors import log
from cpsched.core.plan import Grid, Output
from cpsched.core.words import is_digits, shown
from cpsched.exam.formats.recognition import words
from cpsched.exam.formats.seat_lists import SeatLists
from cpsched.exam.formats.sol import Entry, find_exams, gather, tags_of_version_2
from cpsched.exam.identity import has_dates, tags
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.seats import numbers_by_room
from cpsched.reading.plans import marks
from cpsched.reading.plans.marks import IDENTITY, MARK, PINNED, Identity, carried_tags, is_pinned
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import CELL_LENGTH, join_list, split_list
from cpsched.reading.tables.headers import NAME, ROOM
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.terms import Layout, headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times import plan_times
from cpsched.reading.times.plan_times import AS_WRITTEN, PlanTimes, as_written
from cpsched.report.workbook import dump_workbook

PLAN = Layout(
    name="exams and their slots",
    roles={
        "exam": headed(words.EXAM_CODE, words.EXAM, words.EXAM_TITLE, names=True),
        **plan_times.ROLES,
        "room": headed(ROOM),
        "students": headed("students|seated|seats", numeric=True),
        "title": headed(NAME),
        "seating": headed("seating"),
        **marks.ROLES,
    },
    needs=["exam", "slot|start"],
)


def by_slot(instance: Instance, solution: Solution) -> dict[int, list[str]]:
    """The exams in each slot that exists."""
    exams: dict[int, list[str]] = {number: [] for number in range(1, len(instance.slots) + 1)}
    for exam in instance.exams:
        exams.get(solution.slots.get(exam.name, 0), []).append(exam.name)
    return exams


def _seating_cell(slot: int, room: str, numbers: Mapping[str, int], output: Output) -> str:
    """It says where these seats are, so that they are not carried along when the row is moved by hand."""
    text = join_list([f"slot {slot} in {room}", *(f"{student}={number}" for student, number in numbers.items())])
    if len(text) <= CELL_LENGTH:
        return text
    log.warning("%s: a room has more students than a cell can name; a workbook or JSON keeps their seats", output.path)
    return ""


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    """A row for each exam and room. Columns that mean nothing for the input are left out."""
    timed, titled = any(slot.when for slot in instance.slots), any(exam.title for exam in instance.exams)
    has_seats = not output.public and output.suffix != ".xlsx"  # a workbook has a sheet for them
    numbers = numbers_by_room(instance, solution) if has_seats else {}
    own_tags = tags(instance, solution) if has_dates(instance) else {}
    wanted = {"Title": titled, "Start": timed, "End": timed, "Room": bool(instance.rooms), AS_WRITTEN: timed}
    wanted |= {IDENTITY: bool(own_tags), "Seating": bool(numbers)}
    columns = ("Exam", "Slot", "Start", "End", "Room", "Students", "Title", PINNED, AS_WRITTEN, IDENTITY, "Seating")
    header = [name for name in columns if wanted.get(name, True)]
    rows: list[list[object]] = [list(header)]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        for exam in exams:
            cells = {
                "Exam": exam,
                "Slot": number,
                "Start": slot.start or slot.when,
                "End": instance.end_of(exam, number),
                "Title": instance.exam[exam].title,
                PINNED: MARK if exam in solution.pinned else "",
                AS_WRITTEN: as_written(number, slot.when),
                IDENTITY: str(Identity.of(own_tags[exam], exam, exam)) if own_tags else "",
            }
            for room, students in (solution.rooms.get(exam) or {"": instance.sizes[exam]}).items():
                seating = _seating_cell(number, room, numbers.get(exam, {}).get(room, {}), output) if numbers else ""
                rows.append([(cells | {"Room": room, "Students": students, "Seating": seating})[n] for n in header])
    return rows


def _seats_in(row: Row) -> dict[str, Seat]:
    """By student, as they were written."""
    if not (items := split_list(row.get("seating"))):
        return {}
    if not (where := re.fullmatch(r"slot (\d{1,9}) in (.+)", items[0])):
        raise row.error(f"expected `slot N in ROOM` first under Seating, found {shown(items[0])}; or empty the cell")
    seats = {}
    for item in items[1:]:
        student, _, number = (part.strip() for part in item.rpartition("="))
        if not (student and is_digits(number)):
            raise row.error(f"expected STUDENT=SEAT under Seating, found {shown(item)}")
        seats[student] = Seat(int(where[1]), where[2], int(number))
    return seats


def _seats_today(instance: Instance, row: Row, seats: Mapping[str, Seat], rooms: Lookup[str]) -> dict[str, Seat]:
    """Slots may have been added or removed since. One that is gone has the number 0."""
    if not seats:
        return {}
    slot, room, _ = next(iter(seats.values()))
    written = row.get("as written").partition(" at ")[2]
    if written and [own.when for own in instance.slots[slot - 1 : slot]] != [written]:
        slot = next((number for number, own in enumerate(instance.slots, 1) if own.when == written), 0)
    return {student: Seat(slot, rooms.get_or_name(room), seat.number) for student, seat in seats.items()}


def _entries(
    instance: Instance,
    source: Source,
    rows: list[Row],
    exams: Mapping[str, str],
    seating: Mapping[int, Mapping[str, Seat]],
) -> Iterator[Entry]:
    """`seating` is by the numbers of the rows."""

    def end_of(row: Row, number: int) -> str:
        name = exams.get(row.get("exam"), "")
        return stamp(instance.end_of(name, number)) if name in instance.exam else ""

    times = PlanTimes(rows, [slot.when for slot in instance.slots], end_of, source.date_order)
    uses, known_rooms = Counter(row.get("exam") for row in rows), Lookup((room, room) for room in instance.room)
    for row in rows:
        if (slot := times.slot(row)) is None:
            continue
        name, rooms, seats = row["exam"], {}, {}
        if instance.rooms and row.given("room"):
            students = row.integer("students") if uses[name] > 1 else instance.sizes[exams[name]]
            if students is None:
                raise row.error(f"{name} has several rooms, so the column Students has to say how many sit in each")
            rooms, seats = {row["room"]: students}, _seats_today(instance, row, seating[row.number], known_rooms)
        yield Entry(name, slot, rooms, row.table.sheet.place(row.number), seats, is_pinned(row))


def read_plan(instance: Instance, source: Source) -> Solution:
    table = source.read_plan(PLAN)
    rows, lists = table.distinct(), SeatLists(source)
    named = [row for row in rows if row.get("exam")]
    seating = {row.number: _seats_in(row) for row in named}
    sitting = {row["exam"]: lists.students_of(row["exam"]) for row in named}
    for row in named:
        sitting[row["exam"]] += seating[row.number]
    exams = find_exams(instance, source, sitting)
    solution = gather(instance, source, _entries(instance, source, rows, exams, seating), exams)
    if marks.is_of_version_2(table):
        own_tags = tags_of_version_2(instance, exams)
    else:
        own_tags = carried_tags(((row, exams[row["exam"]]) for row in named), instance.exam, "exam")
    return lists.applied_to(instance, evolve(solution, tags=own_tags), exams)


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
