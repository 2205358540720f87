"""Conferences and plans in files: which format a file has, and what the options add to it."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from attrs import evolve, fields_dict

from cpsched.conference.blocks import folded
from cpsched.conference.formats import (
    akplanning,
    akplanning_plan,
    belief,
    frab,
    frab_events,
    frab_output,
    frab_plan,
    spreadsheet,
)
from cpsched.conference.formats.earlier import of_this_event, with_rooms_for_breaks
from cpsched.conference.formats.plan_table import read_plan
from cpsched.conference.formats.recognition.layouts import VOCABULARY
from cpsched.conference.instance import Instance
from cpsched.conference.records import Solution
from cpsched.conference.weights import Weights, parse_weights
from cpsched.core.errors import InputError
from cpsched.core.holding import note_unwritten_pins
from cpsched.core.plan import Output
from cpsched.core.validate import require_flag, require_whole
from cpsched.reading.files.document import dump_json
from cpsched.reading.source import Source
from cpsched.reading.tables.recognition.terms import Strength

SUFFIX = ".json"


def recognises(source: Source) -> int:
    if source.is_tables:
        return source.fit(VOCABULARY)
    is_export = source.is_json and any(map(source.json.has, ("aks", "participants", "timeslots")))
    return Strength.CERTAIN if is_export or frab_events.recognises(source) else 0


def read(
    source: Source,
    *,
    allow_unscheduled: bool = False,
    break_after: int | None = None,
    changeover: int = 0,
    slot_minutes: int | None = None,
    weight: Mapping[str, int] | Iterable[str] = (),
    no_shape: bool = False,
) -> Instance:
    no_shape = require_flag("--no-shape", no_shape)
    require_whole("--changeover", changeover)
    if slot_minutes is not None:
        require_whole("--slot-minutes", slot_minutes, 1, 1440)
    if source.is_tables:
        instance = spreadsheet.read_instance(source, slot_minutes, changeover)
    elif frab_events.recognises(source):
        instance = frab.read_instance(source, slot_minutes, changeover)
    elif slot_minutes:
        raise InputError("--slot-minutes does not apply to an AKPlanning export, which has its own slots")
    else:
        instance = akplanning.read_instance(source)
    if source.is_tables or frab_events.recognises(source):
        belief.check_speakers(instance, source)
    if weight and not instance.has_penalty:
        raise InputError("--weight does not apply, as no session has a track or an audience")
    return evolve(
        instance,
        allow_unscheduled=allow_unscheduled or instance.allow_unscheduled,
        break_after=instance.break_after if break_after is None else break_after,
        changeover=changeover,
        shape=instance.shape and not no_shape,
        weights=Weights(**parse_weights(weight, fields_dict(Weights))),
    )


def count(instance: Instance) -> dict[str, int]:
    wishes = sum(len(instance.wishes_of(person)) for person in instance.people)
    numbers = {"sessions": len(instance.unfolded.sessions), "rooms": len(instance.rooms), "slots": len(instance.slots)}
    further = {"people": len(instance.people), "wishes": wishes, "tracks": len(instance.tracks)}
    further |= {"breaks": len(instance.breaks), "blocks": len(set(instance.block_by_talk.values()))}
    return numbers | {noun: number for noun, number in further.items() if number}


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    if path.suffix.lower() != ".json":
        raise InputError("a generated conference is JSON, so the name must end in .json")
    return {path: dump_json(akplanning.instance_document(instance))}


def read_solution(instance: Instance, source: Source) -> Solution:
    if source.is_tables:
        read = read_plan
    else:
        read = frab_plan.read_solution if frab_events.recognises(source) else akplanning_plan.read_solution
    return with_rooms_for_breaks(instance, folded(instance, of_this_event(instance.unfolded, read(instance, source))))


def require_format(instance: Instance, output: Output) -> None:
    if output.suffix == ".xml":
        frab_output.require_dates(instance, output)


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    if output.suffix == ".xml" or akplanning_plan.is_export(instance):
        note_unwritten_pins(solution, output.path)
    if output.suffix == ".xml":
        return frab_output.dump_solution(instance, solution, output)
    return dump_json(akplanning_plan.solution_document(instance, solution, output.public))
