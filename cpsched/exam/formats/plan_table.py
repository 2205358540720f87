"""A timetable as a spreadsheet, in both directions."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from attrs import evolve

from cpsched.core.clock import stamp
from cpsched.core.errors import log
from cpsched.core.plan import Grid, Output
from cpsched.core.words import is_digits, shown
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.formats import duties
from cpsched.exam.formats.recognition import words
from cpsched.exam.formats.recognition.what import mode_in
from cpsched.exam.formats.seat_lists import SeatLists
from cpsched.exam.formats.sol import Entry, find_exams, gather, tags_of_version_2
from cpsched.exam.identity import has_dates, tags
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Duty
from cpsched.exam.seats import numbers_by_room
from cpsched.reading.plans import marks
from cpsched.reading.plans.marks import IDENTITY, MARK, PINNED, Identity, carried_tags, is_pinned
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import CELL_LENGTH, join_list, split_list
from cpsched.reading.tables.headers import NAME, ROOM
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.terms import Layout, Role, headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times import plan_times
from cpsched.reading.times.plan_times import AS_WRITTEN, PlanTimes, as_written

EXTRA_TIME = "Extra time given"
PLAN = Layout(
    name="exams and their slots",
    roles={
        "exam": headed(words.EXAM_CODE, words.EXAM, words.EXAM_TITLE, names=True),
        **plan_times.ROLES,
        "room": headed(ROOM),
        "students": headed("students|seated|seats", numeric=True),
        "title": headed(NAME),
        "seating": headed("seating"),
        "invigilators": Role(),
        "extra time": headed("extratimegiven"),
        **marks.ROLES,
    },
    needs=["exam", "slot|start"],
    rounds=[[duties.written_by_us]],
    alarming="invigilators?",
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


def _extra_time_cell(instance: Instance, exam: str) -> str:
    students = instance.arranged.get(exam, {})
    return join_list(f"{name}={own.extra_time}" for name, own in students.items() if own.has_extra_time)


def _extra_time_in(rows: list[Row]) -> dict[str, str] | None:
    if not any(row.get("extra time") or row.get("seating") for row in rows):
        return None
    items = (item.rpartition("=") for row in rows for item in split_list(row.get("extra time")))
    return {student: amount for student, _, amount in items}


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    """A row for each exam and room. Columns that mean nothing for the input are left out."""
    timed, titled = any(slot.when for slot in instance.slots), any(exam.title for exam in instance.exams)
    has_seats = not output.public and output.suffix != ".xlsx"  # a workbook has a sheet for them
    numbers = numbers_by_room(instance, solution) if has_seats else {}
    staffed = duties.cells(Sittings(instance, solution)) if has_seats else {}
    own_tags = tags(instance, solution) if has_dates(instance) else {}
    wanted = {"Title": titled, "Start": timed, "End": timed, "Room": bool(instance.rooms), AS_WRITTEN: timed}
    wanted |= {IDENTITY: bool(own_tags), "Seating": bool(numbers), duties.COLUMN: bool(staffed)}
    wanted |= {EXTRA_TIME: has_seats and instance.has_extra_time}
    columns = ["Exam", "Slot", "Start", "End", "Room", "Students", "Title", PINNED, AS_WRITTEN, IDENTITY]
    columns += [duties.COLUMN, EXTRA_TIME, "Seating"]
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
                EXTRA_TIME: _extra_time_cell(instance, exam),
                PINNED: MARK if exam in solution.pinned else "",
                AS_WRITTEN: as_written(number, slot.when),
                IDENTITY: str(Identity.of(own_tags[exam], exam, exam)) if own_tags else "",
            }
            for room, students in (
                solution.rooms.get(exam) or {instance.exam[exam].mode: instance.sizes[exam]}
            ).items():
                seats = numbers.get(exam, {}).get(room)
                cells |= {"Room": room, "Students": students, duties.COLUMN: staffed.pop((number, room), "")}
                cells["Seating"] = _seating_cell(number, room, seats, output) if seats else ""
                rows.append([cells[name] for name in header])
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


def _slot_today(instance: Instance, row: Row, slot: int) -> int:
    """For the one that the row was written in. Slots may have been added or removed since; one that is gone is 0."""
    written = row.get("as written").partition(" at ")[2]
    if written and [own.when for own in instance.slots[slot - 1 : slot]] != [written]:
        return next((number for number, own in enumerate(instance.slots, 1) if own.when == written), 0)
    return slot


def _seats_today(instance: Instance, row: Row, seats: Mapping[str, Seat], rooms: Lookup[str]) -> dict[str, Seat]:
    if not seats:
        return {}
    slot, room, _ = next(iter(seats.values()))
    slot, room = _slot_today(instance, row, slot), rooms.get_or_name(room)
    return {student: Seat(slot, room, seat.number) for student, seat in seats.items()}


def _duties(instance: Instance, source: Source, rows: list[Row]) -> list[Duty]:
    if source.pages:
        return duties.on_sheet(instance, source)
    written = (
        duty._replace(slot=_slot_today(instance, row, duty.slot)) for row in rows for duty in duties.in_cell(row)
    )
    return duties.known_today(instance, written)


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
        if instance.rooms and row.given("room") and (row["room"] in known_rooms or not mode_in(row["room"])):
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
    solution = evolve(solution, duties=_duties(instance, source, named), alternates=not marks.is_of_version_2(table))
    return lists.applied_to(instance, evolve(solution, tags=own_tags, extra_time=_extra_time_in(named)), exams)
