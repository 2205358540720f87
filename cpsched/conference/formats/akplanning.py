"""The JSON that the AKPlanning web app exports and imports."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Placement, Room, Session, Slot, Wish
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError
from cpsched.core.validate import Id
from cpsched.core.words import listing, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.files.document import Node
from cpsched.reading.source import Source
from cpsched.reading.times.clocks import DateReader, parse_iso


class _Ids:
    """The ids of one kind of thing, so that a reference may be 7 or "7"."""

    def __init__(self, noun: str, ids: Iterable[Id], strict: bool) -> None:
        self._noun, self._ids, self._strict = noun, {str(key): key for key in ids}, strict

    def one(self, node: Node) -> Id:
        key = node.id()
        if self._strict and str(key) not in self._ids:
            raise node.error(f"there is no {self._noun} {shown(key)}")
        return self._ids.get(str(key), key)

    def many(self, node: Node, key: str) -> list[Id]:
        return [self.one(item) for item in node.get(key, []).items()]


def _labels(node: Node, key: str) -> list[str]:
    return list(dict.fromkeys(str(item.id()) for item in node.get(key, []).items()))


def info_text(node: Node, *keys: str) -> str:
    """Text from the free-form `info`, which older files leave out or give as a string."""
    info = node.get("info", {})
    values = [info.get(key).value for key in keys] if isinstance(info.value, dict) else [info.value]
    return next((tidy(str(value)) for value in values if isinstance(value, str | int) and value != ""), "")


def moment(text: str, dates: DateReader) -> datetime | None:
    """Slot times may be free text, so one that is ambiguous or incomplete is only a name."""
    try:
        return parse_iso(text) or (dates.read(text) if ":" in text else None)
    except InputError:
        return None


def _slot(node: Node, hours: object, dates: DateReader) -> Slot:
    start, end = (moment(info_text(node, key), dates) for key in ("start", "end"))
    if start and not end and isinstance(hours, int | float) and 0 < hours <= 24:
        end = start + timedelta(minutes=round(60 * hours))
    labels = _labels(node, "fulfilled_time_constraints")
    return Slot(
        node["id"].id(), labels=labels, name=info_text(node, "start", "name"), start=start, end=end, source=node.value
    )


def _room(node: Node) -> Room:
    return node.build(
        Room,
        labels=_labels(node, "fulfilled_room_constraints"),
        time_needs=_labels(node, "time_constraints"),
        capacity=node["capacity"].integer(),
        id=node["id"].id(),
        name=info_text(node, "name"),
        source=node.value,
    )


def _session(node: Node, sessions: _Ids) -> Session:
    return node.build(
        Session,
        room_needs=_labels(node, "room_constraints"),
        time_needs=_labels(node, "time_constraints"),
        conflicts=sessions.many(node.get("properties", {}), "conflicts"),
        dependencies=sessions.many(node.get("properties", {}), "dependencies"),
        duration=node["duration"].integer(),
        id=node["id"].id(),
        name=info_text(node, "name"),
        source=node.value,
    )


def _wish(node: Node, sessions: _Ids) -> Wish:
    required = node.get("required", False).flag()
    score = node.get("preference_score", -1) if required else node["preference_score"]
    return node.build(Wish, sessions.one(node["ak_id"]), score.integer(), required)


def _person(node: Node, sessions: _Ids) -> Person:
    return Person(
        wishes=[_wish(item, sessions) for item in node.get("preferences", []).items()],
        room_needs=_labels(node, "room_constraints"),
        time_needs=_labels(node, "time_constraints"),
        id=node["id"].id(),
        name=info_text(node, "name"),
        source=node.value,
    )


def read_placements(listed: Node, things: dict[str, Iterable[Any]], strict: bool) -> list[Placement]:
    sessions, rooms, slots, people = (_Ids(noun, (t.id for t in group), strict) for noun, group in things.items())
    return [
        Placement(
            sessions.one(node["ak_id"]),
            rooms.one(node["room_id"]) if node.has("room_id") else None,
            slots.many(node, "timeslot_ids"),
            people.many(node, "participant_ids"),
        )
        for node in listed.items()
    ]


def _in_order(block: list[Slot]) -> list[Slot]:
    """akplan orders the slots of a block by their ids."""
    return sorted(block, key=lambda slot: int(slot.id)) if all(isinstance(slot.id, int) for slot in block) else block


def _fixed(sessions: Iterable[Session], pins: list[Placement]) -> list[Placement]:
    """The importer leaves a fixed session in place, so it may not be left out."""
    pinned = {pin.session for pin in pins}
    marked = (s.id for s in sessions if any(need.startswith("fixed-akslot-") for need in s.time_needs))
    return pins + [Placement(key) for key in marked if key not in pinned]


def read_instance(source: Source) -> Instance:
    root, date_order = source.json, source.date_order
    ids = _Ids("session", (node["id"].id() for node in root["aks"].items()), strict=True)
    timeslots, config = root["timeslots"], root.get("config", {})
    about = timeslots.get("info").value
    hours = about.get("duration") if isinstance(about, dict) else None
    sessions = [_session(node, ids) for node in root["aks"].items()]
    rooms = [_room(node) for node in root["rooms"].items()]
    listed = [block.items() for block in timeslots["blocks"].items()]
    dates = DateReader((info_text(node, "start") for block in listed for node in block), date_order)
    blocks = [_in_order([_slot(node, hours, dates) for node in block]) for block in listed]
    if empty := [room.name or room.id for room in rooms if room.capacity == 0]:
        cause = (
            "AKPlanning's importer refuses a plan whose input has that, so give it seats there, or -1 for any number"
        )
        record(source.account.warnings, f"{source.name}: the room {listing(empty)} has a capacity of 0; {cause}")
    people = [_person(node, ids) for node in root["participants"].items()]
    slots = [slot for block in blocks for slot in block]
    things: dict[str, Iterable[Any]] = {"session": sessions, "room": rooms, "slot": slots, "participant": people}
    return root.build(
        Instance,
        sessions=sessions,
        rooms=rooms,
        blocks=blocks,
        people=people,
        pins=_fixed(sessions, read_placements(root.get("scheduled_aks", []), things, strict=True)),
        mu=config.get("mu", 2).number(),
        break_after=max(0, config.get("max_num_timeslots_before_break", 0).integer()),
        allow_changing_rooms=config.get("allow_changing_rooms", False).flag(),
        allow_unscheduled=config.get("allow_unscheduled_aks", False).flag(),
        name=info_text(root, "title", "name"),
        source={"info": root.get("info", {}).value, "timeslots": timeslots.value},
    )


def _echo(thing: Any, about: dict[str, str], **fields: Any) -> dict[str, Any]:
    """The object as it was read, with today's values. The importer refuses a null name."""
    info = thing.source.get("info", about)
    if isinstance(info, dict) and info.get("name", "") is None:
        info = info | {"name": ""}
    own = {
        key: value for key, value in thing.source.items() if key != "frab" and (key != "type" or "id" in thing.source)
    }
    return own | fields | {"info": about if info is None else info}


def _echo_session(s: Session) -> dict[str, Any]:
    properties = dict(s.source.get("properties") or {})
    for key, links in (("conflicts", s.conflicts), ("dependencies", s.dependencies)):
        if links or key in properties or "id" not in s.source:
            properties[key] = links
    needs = {"room_constraints": s.room_needs, "time_constraints": s.time_needs}
    return _echo(s, {"name": s.name}, id=s.id, duration=s.duration, properties=properties, **needs)


def _echo_room(r: Room) -> dict[str, Any]:
    labels = {"fulfilled_room_constraints": r.labels, "time_constraints": r.time_needs}
    return _echo(r, {"name": r.name}, id=r.id, capacity=r.capacity, **labels)


def _echo_person(p: Person) -> dict[str, Any]:
    wishes = [{"ak_id": w.session, "required": w.required, "preference_score": w.score} for w in p.wishes]
    needs = {"room_constraints": p.room_needs, "time_constraints": p.time_needs}
    return _echo(p, {"name": p.name}, id=p.id, preferences=wishes, **needs)


def _echo_slot(s: Slot) -> dict[str, Any]:
    about = {"start": s.label} | ({"end": stamp(s.end)} if s.end else {})
    return _echo(s, about, id=s.id, fulfilled_time_constraints=s.labels)


def input_document(instance: Instance) -> dict[str, Any]:
    blocks = [[_echo_slot(slot) for slot in block] for block in instance.blocks]
    timeslots = instance.source.get("timeslots", {})
    about = timeslots["info"] if isinstance(timeslots.get("info"), dict) else {}
    hours = min(instance.timeline.minutes, default=60) / 60  # the importer needs it
    return {
        "aks": [_echo_session(session) for session in instance.sessions],
        "rooms": [_echo_room(room) for room in instance.rooms],
        "participants": [_echo_person(person) for person in instance.people],
        "timeslots": timeslots | {"info": about | {"duration": about.get("duration") or hours}, "blocks": blocks},
        "info": _echo(instance, {"name": instance.name})["info"],
    }


def entries(placements: Iterable[Placement]) -> list[dict[str, Any]]:
    return [
        {"ak_id": p.session, "room_id": p.room, "timeslot_ids": p.slots, "participant_ids": p.attendees}
        for p in placements
    ]


def instance_document(instance: Instance) -> dict[str, Any]:
    config = {
        "mu": instance.mu,
        "max_num_timeslots_before_break": instance.break_after,
        "allow_changing_rooms": instance.allow_changing_rooms,
        "allow_unscheduled_aks": instance.allow_unscheduled,
    }
    return input_document(instance) | {"config": config, "scheduled_aks": entries(instance.pins)}
