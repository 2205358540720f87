"""The events of a frab schedule, from XML or JSON. Every real file breaks the schema, so little is demanded."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone, tzinfo
from typing import Any, NamedTuple
from xml.etree import ElementTree

from attrs import define

from cpsched.conference.formats.authors import name_key
from cpsched.conference.formats.frab_json import as_xml
from cpsched.core.clock import midnight, zone
from cpsched.core.errors import InputError
from cpsched.core.validate import Id
from cpsched.core.words import count, is_digits, listing, tidy
from cpsched.reading.account import record
from cpsched.reading.files.markup import parse_markup
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import parse_length
from cpsched.reading.times.clocks import parse_clock, parse_iso

KEPT = ("guid", "code", "slug", "subtitle", "type", "language", "abstract", "description", "url")
DAY_CHANGE = timedelta(hours=4)  # an earlier start is on the next date, where the schedule does not say

Raw = dict[str, Any]


class Speaker(NamedTuple):
    id: Id
    name: str
    guid: str


class _Entry(NamedTuple):
    """An event as it is written, with what stands around it."""

    element: ElementTree.Element
    room: str
    day: ElementTree.Element | None
    day_number: int | None  # None if it stands in no day


@define(kw_only=True)
class Event:
    id: Id
    title: str
    room: str
    day: int
    start: datetime
    minutes: int
    track: str
    persons: list[Speaker]
    further: dict[str, str]
    element: ElementTree.Element
    day_element: ElementTree.Element | None
    has_own_guid: bool  # whether no earlier event has it


class Schedule(NamedTuple):
    about: Raw  # what it says of the conference
    events: list[Event]
    root: ElementTree.Element


def recognises(source: Source) -> bool:
    return source.xml_root == "schedule" or (source.is_json and source.json.has("schedule"))


def _texts(element: ElementTree.Element) -> Raw:
    return dict(element.attrib) | {
        child.tag: "".join(child.itertext()) for child in element if child.tag != "room" or not len(child)
    }


def _entries(root: ElementTree.Element) -> Iterator[_Entry]:
    """An event is read wherever it stands."""
    days = {event: (day, number) for number, day in enumerate(root.iter("day")) for event in day.iter("event")}
    rooms = {event: room.get("name", "") for room in root.iter("room") for event in room.iter("event")}
    for event in root.iter("event"):
        yield _Entry(event, rooms.get(event, ""), *days.get(event, (None, None)))


def _root(source: Source) -> ElementTree.Element:
    if not source.is_xml:
        return as_xml(source.json["schedule"])
    builder = ElementTree.TreeBuilder()
    parse_markup(source, builder, whole=True)
    return builder.close()


def _text(raw: Raw, *keys: str) -> str:
    return next(filter(None, (tidy(raw.get(key, "")) for key in keys)), "")


def _id(text: str) -> Id:
    return int(text) if is_digits(text) and text == str(int(text)) else text


def _start(raw: Raw, day: Raw, about: Raw, local: tzinfo | None) -> datetime | None:
    """`date` is exact but may be in UTC; `start` is the local time, but on the day's date."""
    moment, clock = parse_iso(_text(raw, "date")), parse_clock(_text(raw, "start"))
    if moment and moment.tzinfo and not local and clock is not None:
        ahead = (midnight(moment) + clock - moment.replace(tzinfo=None) + timedelta(hours=12)) % timedelta(days=1)
        with suppress(ValueError):
            local = timezone((moment.utcoffset() or timedelta()) + ahead - timedelta(hours=12))
    if moment:
        if local:
            moment = moment.astimezone(local) if moment.tzinfo else moment.replace(tzinfo=local)
        return moment.replace(second=0, microsecond=0)
    with suppress(ValueError):
        if clock is not None:
            change = min(parse_clock(_text(about, "day_change")) or DAY_CHANGE, timedelta(hours=7))
            base = midnight(date.fromisoformat(_text(day, "date")[:10])).replace(tzinfo=local)
            return base + clock + timedelta(days=1 if clock < change else 0)
    return None


def _persons(event: ElementTree.Element) -> list[Speaker]:
    written = (person.attrib | {"name": person.text or ""} for person in event.iter("person"))
    named = [(_text(p, "id", "guid", "code"), _text(p, "public_name", "name"), _text(p, "guid")) for p in written]
    return [Speaker(_id(key or name), name, guid) for key, name, guid in named if key or name]


def _part_shared_ids(events: Sequence[Event], source: Source) -> None:
    """An id that several names have is a placeholder, such as 0. Those people go by their names."""
    names: dict[Id, dict[str, str]] = defaultdict(dict)
    for person in (person for event in events for person in event.persons if person.name):
        names[person.id].setdefault(name_key(person.name), person.name)
    shared = {key: own for key, own in names.items() if len(own) > 1}
    if not shared:
        return
    by_name: dict[str, Id] = {name: written for own in shared.values() for name, written in own.items()}
    by_name |= {name: key for key, own in names.items() if key not in shared for name in own}
    for event in events:
        named = (person for person in event.persons if person.name or person.id not in shared)
        event.persons = [Speaker(by_name[name_key(p.name)], p.name, "") if p.id in shared else p for p in named]
    for key, own in shared.items():
        cause = (
            f"{len(own)} names have the person id {key} ({listing(own.values(), 3)}), and count as {len(own)} people"
        )
        record(source.account.guesses, f"{source.name}: {cause}; if some are one, spell them alike")


def _share_zone(events: Sequence[Event]) -> None:
    """Events without a time zone get that of the first one that has one."""
    first = next((event.start.tzinfo for event in events if event.start.tzinfo), None)
    for event in events:
        if event.start.tzinfo is None:
            event.start = event.start.replace(tzinfo=first)


def read_schedule(source: Source) -> Schedule:
    root = _root(source)
    about, guids = next(map(_texts, root.iter("conference")), {}), {""}
    events, skipped, used = list[Event](), list[str](), set[str]()
    local = None
    with suppress(InputError):
        local = zone(_text(about, "time_zone_name"))
    for element, room, day, number in _entries(root):
        raw = _texts(element)
        start = _start(raw, {} if day is None else day.attrib, about, local)
        length = parse_length(re.sub(r"^0+:(?=\d\d:\d\d$)", "0:", _text(raw, "duration")))
        title, key = _text(raw, "title"), _text(raw, "id", "guid", "code", "title") or str(len(events) + 1)
        if start is None or length is None or not 0 < length.minutes() <= 14 * 1440:
            skipped.append(title or key)
            continue
        further = {name: text for name in KEPT if isinstance(raw.get(name), str) and (text := raw[name].strip())}
        if key in used:  # one proposal that runs several times
            key = next(name for n in range(2, len(used) + 2) if (name := f"{key}-{n}") not in used)
        used.add(key)
        events.append(
            Event(
                id=_id(key),
                title=title,
                room=tidy(room) or _text(raw, "room") or "Room",
                day=(start - DAY_CHANGE).toordinal() if number is None else number,
                start=start,
                minutes=length.minutes(),
                track=_text(raw, "track"),
                persons=_persons(element),
                further=further,
                element=element,
                day_element=day,
                has_own_guid=_text(raw, "guid") not in guids,
            )
        )
        guids.add(_text(raw, "guid"))
    if skipped:
        record(
            source.account.skipped,
            (
                f"{source.name}: {count(len(skipped), 'event')} with no start or no length: "
                f"not planned, and written back as they are ({listing(skipped, 5)})"
            ),
        )
    _part_shared_ids(events, source)
    _share_zone(events)
    return Schedule({key: _text(about, key) for key in ("title", "acronym")}, events, root)
