"""Conferences and plans in files. AKPlanning's JSON is in `akplan`; spreadsheets are in `workbook` and `tables`."""

from pathlib import Path

from attrs import evolve

from cpsched.conference.formats import akplanning as akplan
from cpsched.conference.formats import spreadsheet as workbook
from cpsched.conference.formats.plan_table import read_plan
from cpsched.conference.instance import Instance, Solution
from cpsched.core.errors import InputError
from cpsched.core.plan import Output
from cpsched.reading.document import dump_json
from cpsched.reading.source import Source

SUFFIX = ".json"


def recognises(source: Source) -> bool:
    if source.is_tables:
        return workbook.recognises(source)
    return source.is_json and any(map(source.json.has, ("aks", "participants", "timeslots")))


def read(
    source: Source,
    *,
    allow_unscheduled: bool = False,
    break_after: int | None = None,
) -> Instance:
    date_order = source.date_order
    if source.is_tables:
        instance = workbook.read_instance(source, date_order)
    else:
        instance = akplan.read_instance(source.json, date_order)
    return evolve(
        instance,
        allow_unscheduled=allow_unscheduled or instance.allow_unscheduled,
        break_after=instance.break_after if break_after is None else break_after,
    )


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    if path.suffix.lower() != ".json":
        raise InputError("a generated conference is JSON, so the name must end in .json")
    return {path: dump_json(akplan.instance_document(instance))}


def read_solution(instance: Instance, source: Source) -> Solution:
    date_order = source.date_order
    if source.is_tables:
        return read_plan(instance, source, date_order)
    return akplan.read_solution(instance, source.json)


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    return dump_json(akplan.solution_document(instance, solution))
