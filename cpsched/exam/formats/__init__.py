"""Exams and timetables in files: which format a file has, and what the options add to it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import evolve

from cpsched.core import limits
from cpsched.core.clock import from_stamp
from cpsched.core.errors import InputError
from cpsched.core.files import PathLike
from cpsched.core.holding import note_unwritten_pins
from cpsched.core.identity import is_same_event
from cpsched.core.plan import Output
from cpsched.core.validate import require_whole
from cpsched.core.words import fold
from cpsched.exam.check import placed
from cpsched.exam.formats import itc2007, options, plan_table, rules, sol, spreadsheet, toronto
from cpsched.exam.formats.recognition.layouts import VOCABULARY
from cpsched.exam.instance import Exam, Instance, Room, Slot, Solution, Student
from cpsched.reading.account import first_names, record
from cpsched.reading.source import Source
from cpsched.reading.tables.recognition.terms import Strength
from cpsched.reading.times.slot_list import slot_time
from cpsched.reading.times.slot_rows import SlotRow
from cpsched.reading.times.when import SlotTime, When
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


def _when(slots: tuple[Slot, ...], rows: list[SlotRow], date_order: str | None) -> When:
    if rows:
        return When([slot_time(row)._replace(day=slot.day) for slot, row in zip(slots, rows)], date_order)
    starts = [slot.start.hour * 60 + slot.start.minute if slot.start else None for slot in slots]
    ends = [None if start is None or slot.length is None else start + slot.length for slot, start in zip(slots, starts)]
    return When(
        [SlotTime(frozenset([fold(s.when)]), s.day, *times) for s, *times in zip(slots, starts, ends)], date_order
    )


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
) -> Instance:
    for name, number in (("--slots", slots), ("--slots-per-day", slots_per_day)):
        if number is not None:
            require_whole(name, number, 1, limits.EXAM_SLOTS)
    files = {"slots": slot_table, "exams": exam_table, "rooms": room_table}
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
    when = _when(filled, rows, source.date_order)
    rooms = rules.read_rooms(tables["rooms"], when, len(filled)) or instance.rooms
    instance = evolve(
        instance,
        students=students or instance.students,
        slots=filled,
        rooms=rooms or (rules.rooms_in_slots(rows) if any(row.rooms for row in rows) else ()),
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
    return rules.apply_exam_tables(instance, spreadsheet.exam_tables(tables), tables["rooms"], when)


def count(instance: Instance) -> dict[str, int]:
    numbers = {"exams": len(instance.exams), "students": len(instance.students), "slots": len(instance.slots)}
    return numbers | ({"rooms": len(instance.rooms)} if instance.rooms else {})


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    if path.suffix.lower() == ".xlsx":
        return {path: plan_table.dump_office(instance)}
    if instance.rooms:
        raise InputError("generated exams with rooms are a workbook, so the name must end in .xlsx")
    if path.suffix.lower() == ".csv":
        return {path: dump_delimited([("Student", "Exam"), *((s.name, e) for s in instance.students for e in s.exams)])}
    return toronto.dump_instance(instance, path)


def read_solution(instance: Instance, source: Source) -> Solution:
    """Another session's timetable can be a start, but its UIDs stay that session's."""
    solution = _read_timetable(instance, source)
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


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    if output.suffix == ".json":
        return sol.dump_json_plan(instance, solution, output.public)
    note_unwritten_pins(solution, output.path)
    return itc2007.dump_solution(instance, solution) if output.suffix == ".sln" else sol.dump_text(solution)
