"""A plan in the JSON that AKPlanning imports, in both directions. It echoes the input that it was made for."""

from collections.abc import Iterable
from typing import Any

from attrs import evolve

from cpsched.conference import programme
from cpsched.conference.formats import earlier
from cpsched.conference.formats.akplanning import entries, info_text, input_document, moment, read_placements
from cpsched.conference.identity import has_own_ids, tags
from cpsched.conference.instance import Instance
from cpsched.conference.records import LOST, PublishedBreak, Solution
from cpsched.core.clock import stamp
from cpsched.core.identity import Tag
from cpsched.core.validate import Id
from cpsched.reading.files.document import Node
from cpsched.reading.plans.identity import Trace, identify
from cpsched.reading.source import Source
from cpsched.reading.times.clocks import DateReader

OURS = "cpsched"  # a key in the echo's `info`


def _slots_today(instance: Instance, source: Source) -> dict[str, Id]:
    """For each slot that a plan echoes, by id: the one that now starts then. Ids shift when slots are added."""
    echo, now = source.json.get("input", {}), {stamp(slot.start): slot.id for slot in instance.slots}
    if "" in now or len(now) < len(instance.slots) or not echo.has("timeslots"):
        return {}
    nodes = [node for block in echo["timeslots"].get("blocks", []).items() for node in block.items()]
    dates = DateReader((info_text(node, "start") for node in nodes), source.date_order)
    then = {str(node["id"].id()): stamp(moment(info_text(node, "start"), dates)) for node in nodes}
    return {key: now.get(start, LOST + start) for key, start in then.items() if start}


def _echoed(echo: Node) -> dict[Id, Trace]:
    """The sessions of the input then, by their ids."""
    speakers: dict[str, list[str]] = {}
    for person in echo.get("participants", []).items():
        for wish in person.get("preferences", []).items():
            if wish.get("required").value is True:
                speakers.setdefault(str(wish["ak_id"].id()), []).append(info_text(person, "name"))
    names = {node["id"].id(): info_text(node, "name") for node in echo.get("aks", []).items()}
    return {key: Trace(name or str(key), (str(key),), speakers.get(str(key), ())) for key, name in names.items()}


def _tags(instance: Instance, ours: Node, now: dict[Id, Id], order: list[Id]) -> dict[Id, Tag]:
    """`now` is today's id for each one then."""
    if not ours.has("identities"):
        return earlier.tags_of_version_2(
            instance.unfolded, {key: old for old, key in now.items() if key in instance.unfolded.session}, order
        )
    written = {old: Tag.parse(node.text()) for old, node in ours["identities"].entries()}
    keys = {key: key for key in instance.block_by_talk} | now
    return {key: tag for old, key in keys.items() if (tag := written.get(str(old)))}


def _breaks(instance: Instance, ours: Node) -> tuple[PublishedBreak, ...]:
    listed = (node for node in ours.get("breaks", []).items() if node["id"].id() not in instance.session)
    return tuple(PublishedBreak(node["name"].text(), node["start"].text()) for node in listed)


def _ids(key: Id) -> tuple[str, ...]:
    return (str(key),)


def read_solution(instance: Instance, source: Source) -> Solution:
    root, today, echo = source.json, _slots_today(instance, source), source.json.get("input", {})
    things: dict[str, Iterable[Any]] = {
        "session": instance.sessions,
        "room": instance.rooms,
        "slot": instance.slots,
        "participant": instance.people,
    }
    then = _echoed(echo)
    present = {key: own for each in (instance.unfolded, instance) for key, own in earlier.traces(each, _ids).items()}
    breaks = {old for old, trace in then.items() if earlier.names_a_break(instance, trace.name)}
    found = identify(present, (trace for old, trace in then.items() if old not in breaks), source)
    now = {old: found[trace] for old, trace in then.items() if trace in found}
    ours = echo["info"].get(OURS, {}) if echo.get("info").has(OURS) else Node({}, source.name)
    gone = {old: trace.name if old in instance.session else old for old, trace in then.items() if old not in now}
    now_or_gone = now | gone  # another session may have the id of one that is gone
    return Solution(
        (
            evolve(
                p, session=now_or_gone.get(p.session, p.session), slots=[today.get(str(slot), slot) for slot in p.slots]
            )
            for p in read_placements(root["scheduled_aks"], things, strict=False)
            if p.session not in breaks
        ),
        breaks=_breaks(instance, ours) or None,
        pinned=[now_or_gone.get(node.id(), node.id()) for node in ours.get("pinned", []).items()],
        tags=_tags(instance, ours, now, list(then)),
        gone={key: then[old].gone for old, key in gone.items()},
    )


def _timed(entry: programme.Entry) -> dict[str, Any]:
    return {"id": entry.key, "name": entry.title, "start": entry.when, "minutes": entry.minutes}


def _carried(instance: Instance, solution: Solution) -> dict[str, Any]:
    ours: dict[str, Any] = {"pinned": [key for key in instance.session if key in solution.pinned]}
    if not has_own_ids(instance):
        ours["identities"] = {key: str(tag) for key, tag in tags(instance, solution).items()}
    listed = programme.entries(instance, solution)
    ours["breaks"] = [_timed(entry) for entry in listed if entry.room is None]
    ours["talks"] = [_timed(e) | {"block": key} for e in listed if (key := instance.block_by_talk.get(e.key))]
    return {name: value for name, value in ours.items() if value}


def is_export(instance: Instance) -> bool:
    """AKPlanning holds the echo against its own data, so nothing is added to that of its exports."""
    return "timeslots" in instance.source


def solution_document(instance: Instance, solution: Solution, public: bool) -> dict[str, Any]:
    ours = {} if is_export(instance) else _carried(instance, solution)
    if public:
        speakers = [evolve(p, wishes=[w for w in p.wishes if w.required]) for p in instance.people]
        solution = Solution(evolve(p, attendees=instance.speakers.get(p.session, ())) for p in solution.placements)
        instance = evolve(instance, people=[p for p in speakers if p.wishes], pins=())
    echo = input_document(instance)
    if ours:
        echo["info"] = echo["info"] | {OURS: ours}
    return {"scheduled_aks": entries(solution.placements), "input": echo}
