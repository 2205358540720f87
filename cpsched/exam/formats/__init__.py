"""Exams and timetables in files. The text formats are in `text`; spreadsheets are in `workbook` and `tables`."""

from collections.abc import Iterable
from pathlib import Path

from attrs import evolve

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.files import PathLike
from cpsched.core.plan import Output
from cpsched.core.validate import require_whole
from cpsched.core.words import tidy
from cpsched.exam.formats import plan_table as tables
from cpsched.exam.formats import spreadsheet as workbook
from cpsched.exam.formats import toronto as text
from cpsched.exam.instance import Instance, Slot, Solution
from cpsched.reading.document import dump_json
from cpsched.reading.source import Source
from cpsched.reading.tables import Lookup
from cpsched.report.sheets import dump_delimited

SUFFIX = ".sol"


def recognises(source: Source) -> bool:
    if source.suffix == ".txt" and not source.is_json:
        return workbook.ENROLMENTS.find(source.sheets) is not None
    return source.suffix in text.SUFFIXES or source.is_tables


def read(
    source: Source,
    *,
    slots: int | None = None,
    slot_table: PathLike | None = None,
    exam_table: PathLike | None = None,
    seats: int | None = None,
    max_per_day: int | None = None,
    slots_per_day: int | None = None,
) -> Instance:
    date_order = source.date_order
    for name, number in (("--slots", slots), ("--slots-per-day", slots_per_day)):
        if number is not None:
            require_whole(name, number, 1, limits.EXAM_SLOTS)
    tabular = source.is_tables or (source.suffix == ".txt" and recognises(source))
    enrolments, slot_rows, exam_rows = workbook.sort_sheets(source) if tabular else (None, None, None)
    if slot_table:
        slot_rows = workbook.SLOTS.require(source.open(slot_table).sheets, str(slot_table))
    if exam_table:
        exam_rows = workbook.EXAMS.require(source.open(exam_table).sheets, str(exam_table))
    listed = workbook.read_slot_table(slot_rows, date_order) if slot_rows else None
    if listed is not None and slots not in (None, len(listed)):
        raise InputError(f"--slots is {slots}, but the table of slots has {len(listed)}")
    if listed is not None:
        slots = len(listed)
    if enrolments is None:
        instance = text.read_instance(source, slots)
    elif slots is None:
        raise source.error("the table does not say how many slots there are; give --slots N or --slot-table FILE")
    else:
        exams, students = workbook.read_enrolments(enrolments)
        instance = Instance(exams=exams, students=students, slots=slots)
    if listed or seats is not None or slots_per_day or max_per_day is not None:
        filled = _fill_in(listed or instance.slots, seats, slots_per_day)
        instance = evolve(instance, slots=filled, max_per_day=max_per_day)
    return workbook.apply_exam_table(instance, exam_rows, slot_rows, date_order) if exam_rows else instance


def _fill_in(slots: Iterable[Slot], seats: int | None, per_day: int | None) -> list[Slot]:
    """`seats` is for the slots that have none of their own."""
    filled = [evolve(slot, seats=seats) if slot.seats is None else slot for slot in slots]
    if per_day and any(slot.day for slot in filled):
        raise InputError("--slots-per-day does not apply where the table of slots gives the days")
    return [evolve(slot, day=f"day {at // per_day + 1}") if per_day else slot for at, slot in enumerate(filled)]


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    if path.suffix.lower() == ".csv":
        return {path: dump_delimited([("Student", "Exam"), *((s.name, e) for s in instance.students for e in s.exams)])}
    return text.dump_instance(instance, path)


def read_solution(instance: Instance, source: Source) -> Solution:
    date_order = source.date_order
    if source.is_tables:
        entries = tables.entries(instance, source, date_order)
    elif source.suffix == ".json" and source.first_character == "{":
        entries = ((name, node.integer(), node.place) for name, node in source.json["slots"].entries())
    else:
        entries = text.entries(source)
    exams = Lookup((tidy(exam.name), exam.name) for exam in instance.exams)
    slots: dict[str, int] = {}
    for name, slot, place in entries:
        if (earlier := slots.setdefault(exams.get_or_name(tidy(name)), slot)) != slot:
            raise source.error(f"exam {name} is given slot {slot}, and already has slot {earlier}", place)
    return Solution(slots)


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    return dump_json({"slots": solution.slots}) if output.suffix == ".json" else text.dump_solution(solution)
