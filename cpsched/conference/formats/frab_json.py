"""A frab schedule in JSON, as the XML that says the same. What the XML has no place for becomes elements of its own."""

import re
from collections.abc import Collection
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from cpsched.core.words import without_accents
from cpsched.reading.files.document import Node

_TEXTS = ("title", "subtitle", "track", "type", "room", "abstract", "description", "name", "public_name")
_NAMES = ("public_name", "name", "full_public_name")
_RENAMED = {"daysCount": "days", "day_start": "start", "day_end": "end"}


def acronym(text: str) -> str:
    """As the XML's schema wants it."""
    return re.sub("[^a-z0-9_-]", "", without_accents(text.lower())).ljust(4, "_")


def _tag(key: str) -> str:
    """A name that XML allows, and that is not taken for a part of the schedule."""
    name = re.sub(r"[^A-Za-z0-9_.-]", "_", _RENAMED.get(key, key))
    return name if re.match("[A-Za-z_]", name) and name not in ("event", "day", "person") else f"x-{name}"


def _text(value: Any) -> str:
    """Of a text in several languages, the English."""
    if isinstance(value, dict):
        return _text(value.get("name", value.get("en", next(iter(value.values()), None))))
    return (
        ""
        if value is None or isinstance(value, list)
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
    )


def _values(node: Node) -> dict[str, Any]:
    return {key: child.value for key, child in node.entries()}


def _add(parent: Element, key: str, value: Any) -> None:
    if value is None or value in ("", [], {}):
        return
    child = SubElement(parent, _tag(key))
    if isinstance(value, dict) and key not in _TEXTS:
        _add_all(child, value)
    elif isinstance(value, list):
        for item in value:
            _add(child, "item", item)
    else:
        child.text = _text(value)


def _add_all(parent: Element, values: dict[str, Any], but: Collection[str] = ()) -> None:
    for key, value in values.items():
        if key not in but:
            _add(parent, key, value)


def _attributes(values: dict[str, Any], but: Collection[str] = ()) -> dict[str, str]:
    plain = {key: value for key, value in values.items() if key not in but and not isinstance(value, dict)}
    return {_tag(key): _text(value) for key, value in plain.items() if _text(value)}


def _add_list(event: Element, node: Node, tag: str, texts: Collection[str]) -> None:
    """Of persons, links or attachments. The first of `texts` that an item has is its text."""
    parent = SubElement(event, f"{tag}s")
    for item in node.items():
        values = item.value if isinstance(item.value, dict) else {"name" if tag == "person" else "url": item.value}
        if tag != "person":
            values = {"href" if key == "url" else key: value for key, value in values.items()}
        text = next(filter(None, (_text(values.get(key)) for key in texts)), "")
        repeated = [key for key in texts if _text(values.get(key)) == text]
        SubElement(parent, tag, _attributes(values, but=repeated)).text = text


def _add_event(parent: Element, node: Node) -> None:
    values = _values(node)
    ids: dict[str, Any] = {key: values[key] for key in ("id", "guid", "code") if key in values}
    event, recording = SubElement(parent, "event", _attributes(ids)), ("do_not_record", "recording_license")
    _add_all(event, values, but=[*ids, *recording, "persons", "links", "attachments"])
    if any(values.get(key) is not None for key in recording) and "recording" not in values:
        own = SubElement(event, "recording")
        SubElement(own, "license").text = _text(values.get("recording_license"))
        SubElement(own, "optout").text = _text(values.get("do_not_record")) or "false"
    _add_list(event, node.get("persons", []), "person", _NAMES)
    for tag in ("link", "attachment"):
        if isinstance(values.get(f"{tag}s"), list):
            _add_list(event, node[f"{tag}s"], tag, ("title", "name"))
        else:
            _add(event, f"{tag}s", values.get(f"{tag}s"))


def _listed(value: Any) -> list[dict[str, Any]]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def _add_conference(root: Element, values: dict[str, Any]) -> None:
    about = SubElement(root, "conference")
    values |= {"acronym": acronym(text)} if (text := _text(values.get("acronym"))) else {}
    _add_all(about, values, but=("days", "events", "rooms", "tracks", "colors"))
    if isinstance(values.get("colors"), dict) and (colours := _attributes(values["colors"])):
        SubElement(about, "color", colours)
    for track in _listed(values.get("tracks")):
        SubElement(about, "track", _attributes(track) | {"name": _text(track.get("name"))})


def as_xml(schedule: Node) -> Element:
    """Events belong under each day's rooms, and some programs list them beside the days, or beside the rooms."""
    root, conference, values = Element("schedule"), schedule["conference"], _values(schedule)
    _add_all(root, values, but=("conference", "events", "base_url"))
    _add_conference(root, _values(conference) | {key: values[key] for key in ["base_url"] if key in values})
    guids = {_text(room.get("name")): room.get("guid") for room in _listed(_values(conference).get("rooms"))}
    for day in conference.get("days", []).items():
        element = SubElement(root, "day", _attributes(_values(day)))
        for name, listed in day.get("rooms").entries() if day.get("rooms").value else []:
            room = SubElement(element, "room", _attributes({"name": name, "guid": guids.get(name)}))
            for event in listed.items():
                _add_event(room, event)
        for event in day.get("events", []).items():
            _add_event(element, event)
    for holder in (schedule, conference):
        for event in holder.get("events", []).items():
            _add_event(root, event)
    return root
