"""Exams and timetables in files: which format a file has, and what the options add to it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import evolve

from cpsched.core import limits
from cpsched.core.clock import from_stamp
from cpsched.core.errors import InputError, log
from cpsched.core.files import PathLike
from cpsched.core.holding import note_unwritten_pins
from cpsched.core.identity import is_same_event
from cpsched.core.plan import Output
from cpsched.core.validate import require_whole
from cpsched.core.words import fold
from cpsched.exam.costs import placed
from cpsched.exam.formats import itc2007, options, plan_table, rules, sol, spreadsheet, template, toronto
from cpsched.exam.formats.hours import Hours
from cpsched.exam.formats.recognition.layouts import VOCABULARY
from cpsched.exam.formats.staff import Staff
from cpsched.exam.formats.students import Roll, gives_extra_time
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.people import Student
from cpsched.exam.records import Exam, Room, Slot
from cpsched.reading.account import first_names, record
from cpsched.reading.source import Source
from cpsched.reading.tables.recognition.terms import Strength
from cpsched.reading.times.slot_list import slot_time
from cpsched.reading.times.slot_rows import SlotRow
from cpsched.reading.times.when import SlotTime
from cpsched.report.sheets import dump_delimited

SUFFIX = ".sol"


def _is_itc(source: Source) -> bool:
    return source.suffix == ".exam" or (not source.is_tables and source.head[:7].lower() == "[exams:")


def _is_tabular(source: Source) -> bool:
    if source.suffix != ".txt" or source.is_json or _is_itc(source):
        return source.is_tables
    return bool(source.columns) or source.fit(VOCABULARY) >= Strength.WEAK


def recognises(source: Source) -> int:
    """A table that is no problem's is refused as one of enrolments."""
    if _is_tabular(source):
        return max(Strength.FAINT, source.fit(VOCABULARY))
    return Strength.CERTAIN if source.suffix in toronto.SUFFIXES or _is_itc(source) else 0


def _slot_times(slots: tuple[Slot, ...], rows: list[SlotRow]) -> list[SlotTime]:
    if rows:
        return [slot_time(row)._replace(day=slot.day) for slot, row in zip(slots, rows)]
    starts = [slot.time_of_day for slot in slots]
    ends = [None if start is None or slot.length is None else start + slot.length for slot, start in zip(slots, starts)]
    return [SlotTime(frozenset([fold(s.when)]), s.day, *times) for s, *times in zip(slots, starts, ends)]


def _require_staff(source: Source, staff: Staff, has_rooms: bool) -> None:
    if not any(member.max_duties != 0 for member in staff.members):
        advice = "add one with the columns Name, Unavailable and Max duties, or give --table staff=NAME"
        raise source.error(f"--invigilators needs a table of staff; {advice}")
    if not has_rooms:
        raise source.error("--invigilators needs a table of rooms")


def _note_unknown_ends(source: Source, instance: Instance) -> None:
    has_lengths = all(exam.minutes for exam in instance.exams) or all(slot.length for slot in instance.slots)
    if instance.has_extra_time and not (has_lengths and all(slot.time_of_day is not None for slot in instance.slots)):
        cause = "extra time is kept out of the next slot only where slots have a start, and they or the exams a length"
        record(source.account.warnings, f"{source.name}: {cause}")


def _unknown_slots(source: Source) -> int:
    """Only `inspect` can do without."""
    cause = "the table does not say how many slots there are; give --slots N or --slot-table FILE"
    if not source.inspecting:
        raise source.error(cause + (", or --table slots=NAME" if len(source.sheets) > 1 else ""))
    record(source.account.warnings, f"{source.name}: to solve it: {cause}")
    source.account.counts["slots"] = 0
    return limits.EXAM_SLOTS


def read(
    source: Source,
    *,
    slots: int | None = None,
    slot_table: PathLike | None = None,
    exam_table: PathLike | None = None,
    room_table: PathLike | None = None,
    seats: int | None = None,
    max_per_day: int | None = None,
    slots_per_day: int | None = None,
    max_in_days: Any = (),
    spread: str | None = None,
    day_costs: Any = None,
    large_early: Any = None,
    no_splits: bool = False,
    allow_clashes: bool = False,
    student_table: PathLike | None = None,
    staff_table: PathLike | None = None,
    invigilators: int | None = None,
) -> Instance:
    for name, number in (("--slots", slots), ("--slots-per-day", slots_per_day)):
        if number is not None:
            require_whole(name, number, 1, limits.EXAM_SLOTS)
    if invigilators is not None:
        require_whole("--invigilators", invigilators, 1)
    files = {
        "slots": slot_table,
        "exams": exam_table,
        "rooms": room_table,
        "students": student_table,
        "staff": staff_table,
    }
    needed = ["enrolments"] if _is_tabular(source) else []
    tables = source.read_tables(VOCABULARY, needed, {kind: path for kind, path in files.items() if path})
    exams, students = spreadsheet.read_enrolments(source, tables) if needed else ([], [])
    listed, rows = rules.read_slots(tables, source.date_order, exams)
    if listed is not None and slots not in (None, len(listed)):
        raise InputError(f"--slots is {slots}, but the table of slots has {len(listed)}")
    if listed is not None:
        slots = require_whole("the number of slots", len(listed), 1, limits.EXAM_SLOTS)
    if needed:
        # The students join it last, so that they are gone through only once.
        instance = Instance(exams=exams, students=[], slots=slots or _unknown_slots(source))
    elif _is_itc(source):
        if slots is not None:
            raise InputError("an ITC 2007 file has its own periods, so --slots and --slot-table do not apply")
        instance = itc2007.read_instance(source)
    else:
        instance = toronto.read_instance(source, slots)
    filled = tuple(options.fill_in(listed or instance.slots, seats, slots_per_day))
    about_students = [*tables["enrolments"], *tables["students"]]
    hours = Hours(_slot_times(filled, rows), source.date_order, gives_extra_time(about_students))
    rooms = rules.read_rooms(tables["rooms"], hours) or instance.rooms
    rooms = rooms or (rules.rooms_in_slots(rows) if any(row.rooms for row in rows) else ())
    roll, staff = Roll(students or instance.students, hours, rooms), Staff(tables["staff"], hours)
    for table in about_students:
        roll.add(table)
    if invigilators:
        _require_staff(source, staff, bool(rooms))
    instance = evolve(
        instance,
        students=roll.students,
        slots=filled,
        rooms=rooms,
        staff=staff.members,
        invigilators=invigilators,
        max_per_day=max_per_day,
        max_in_days=options.day_limits(max_in_days),
        costs=options.with_costs(instance.costs, spread, day_costs, large_early),
        allow_splits=instance.allow_splits and not no_splits,
        allow_clashes=allow_clashes,
    )
    if needed:
        things: dict[str, Sequence[Exam | Student | Room]] = {
            "exams": instance.exams,
            "students": instance.students,
            "rooms": instance.rooms,
        }
        source.account.names = {noun: first_names(thing.name for thing in own) for noun, own in things.items()}
        source.account.names["slots"] = first_names(slot.when for slot in instance.slots if slot.when)
    exam_tables = spreadsheet.exam_tables(tables)
    instance = rules.apply_exam_tables(instance, exam_tables, tables["rooms"], hours, staff)
    staff.note_doubts(instance, exam_tables)
    _note_unknown_ends(source, instance)
    return instance


def count(instance: Instance) -> dict[str, int]:
    numbers = {"exams": len(instance.exams), "students": len(instance.students), "slots": len(instance.slots)}
    further = {
        "rooms": len(instance.rooms),
        "students with arrangements": len(instance.arrangements),
        "examiners": len(instance.examined),
        "staff": sum(member.max_duties != 0 for member in instance.staff),
    }
    return numbers | {noun: number for noun, number in further.items() if number}


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    if path.suffix.lower() == ".xlsx":
        return {path: template.dump_office(instance)}
    if instance.rooms or instance.arrangements:
        raise InputError("generated exams with rooms or arrangements are a workbook, so the name must end in .xlsx")
    if path.suffix.lower() == ".csv":
        return {path: dump_delimited([("Student", "Exam"), *((s.name, e) for s in instance.students for e in s.exams)])}
    return toronto.dump_instance(instance, path)


def read_solution(instance: Instance, source: Source) -> Solution:
    """Another session's timetable can be a start, but its UIDs stay that session's."""
    solution = _read_timetable(instance, source)
    if solution.duties and not instance.invigilators:
        cause = "without --invigilators, its duties are not checked, and not written again"
        record(source.account.skipped, f"{source.name}: {cause}")
    if instance.invigilators and solution.rooms and not solution.duties:
        record(source.account.guesses, f"{source.name}: it has no duties, so they are given out anew")
    starts = [
        *(instance.slots[s - 1].start for s in placed(instance, solution).values()),
        *map(from_stamp, solution.lost.values()),
    ]
    then, now = ([start.date() for start in own if start] for own in (starts, (slot.start for slot in instance.slots)))
    names = [*solution.slots, *solution.lost]
    is_ours = is_same_event(then, now, sum(name in instance.exam for name in names), len(names))
    return solution if is_ours else evolve(solution, tags={})


def _read_timetable(instance: Instance, source: Source) -> Solution:
    if source.is_tables:
        return plan_table.read_plan(instance, source)
    if source.suffix == ".sln" or (source.suffix != ".sol" and not instance.allow_splits and sol.is_pairs(source)):
        return itc2007.read_solution(instance, source)
    return (
        sol.read_json(instance, source)
        if source.suffix == ".json" and source.head[:1] == "{"
        else sol.read_text(instance, source)
    )


def require_format(instance: Instance, output: Output) -> None:
    if output.suffix == ".sln" and (instance.allow_splits or not instance.rooms):
        raise InputError("a .sln file has one room for each exam, so it needs rooms and --no-splits", str(output.path))
    if output.suffix == ".sln" and (instance.seated_apart or len(instance.in_person) < len(instance.exams)):
        cause = "a .sln file has one room for each exam, and so no place for arrangements or online exams"
        raise InputError(cause, str(output.path))


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    if output.suffix == ".json":
        return sol.dump_json_plan(instance, solution, output.public)
    note_unwritten_pins(solution, output.path)
    if instance.invigilators and not output.public:
        log.warning("%s: this format has no place for duties; a spreadsheet or JSON keeps them", output.path)
    return itc2007.dump_solution(instance, solution) if output.suffix == ".sln" else sol.dump_text(solution)
