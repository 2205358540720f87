"""A timetable as a spreadsheet, in both directions."""

from collections.abc import Iterator

from cpsched.core.clock import stamp
from cpsched.core.plan import Grid, Output
from cpsched.exam.formats.spreadsheet import EXAM_HEADERS
from cpsched.exam.instance import Instance, Solution
from cpsched.reading.slot_table import SLOT_HEADERS, planned_slot
from cpsched.reading.source import Source
from cpsched.reading.tables import Layout
from cpsched.reading.times import DateReader

PLAN = Layout(
    "exams and their slots", {"exam": EXAM_HEADERS, "slot": SLOT_HEADERS, "start": ["start"]}, ["exam", "slot|start"]
)


def by_slot(instance: Instance, solution: Solution) -> dict[int, list[str]]:
    """The exams in each slot that exists."""
    exams: dict[int, list[str]] = {number: [] for number in range(1, len(instance.slots) + 1)}
    for exam in instance.exams:
        exams.get(solution.slots.get(exam.name, 0), []).append(exam.name)
    return exams


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    timed = any(slot.when for slot in instance.slots)
    rows: list[list[object]] = [["Exam", "Slot", *["Start", "End"] * timed, "Students"]]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        rows += [[exam, number, *[slot.when, stamp(slot.end)] * timed, instance.sizes[exam]] for exam in exams]
    return rows


def entries(instance: Instance, source: Source, date_order: str | None) -> Iterator[tuple[str, int, str]]:
    """The exam, slot and place of each row of a plan."""
    table = PLAN.require(source.sheets, source.name)
    dates = DateReader((row.get("start") for row in table), date_order)
    starts = [slot.when for slot in instance.slots]
    for row in table.distinct():
        number = planned_slot(row, starts, dates)
        if number is not None:
            yield row["exam"], number, f"{table.sheet.row_word} {row.number}"
