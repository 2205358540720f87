"""A plan as a frab schedule. Where the input is one, the output is that document with other times and rooms."""

import math
import re
from collections import defaultdict
from copy import deepcopy
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cpsched.conference.formats import frab_elements
from cpsched.conference.formats.frab_elements import child, put
from cpsched.conference.formats.frab_events import Event
from cpsched.conference.formats.frab_json import acronym
from cpsched.conference.formats.frab_plan import UNNAMED, replaced_tags
from cpsched.conference.identity import first_month, frab_ids, guids, number_of, own_number, tags, version_2_tag
from cpsched.conference.instance import Instance
from cpsched.conference.programme import Entry, entries
from cpsched.conference.records import Session, Solution
from cpsched.core.clock import hours_and_minutes, minutes_between, zone
from cpsched.core.errors import InputError, log
from cpsched.core.identity import UUID, uid_of
from cpsched.core.plan import Output
from cpsched.core.words import tidy
from cpsched.reading.times.clocks import parse_iso

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ORDER = {"generator": 0, "url": 1, "version": 2, "conference": 3, "day": 5}  # in the schedule; others come as 4


def require_dates(instance: Instance, output: Output) -> None:
    if not instance.slots or not all(slot.start and slot.length for slot in instance.slots):
        raise InputError("a frab schedule needs dates; give each slot a date, a start and an end", str(output.path))


def _original(session: Session) -> Event | None:
    return session.source.get("frab", {}).get("event")


def _room_in(day: Element, name: str, root: Element) -> Element:
    """A new one has the attributes that the room has on another day."""

    for room in day.findall("room"):
        if tidy(room.get("name", "")) == name:
            return room
    elsewhere = (room.attrib for room in root.iterfind("day/room") if tidy(room.get("name", "")) == name)
    return SubElement(day, "room", next(elsewhere, {"name": name}))


class _Document:
    def __init__(self, instance: Instance, solution: Solution, output: Output) -> None:
        self._instance, self._talks = instance, instance.unfolded
        self._zone = zone(output.timezone) if output.timezone else UTC
        self._tags = tags(instance, solution)
        self._ids = frab_ids(
            self._talks, self._tags | replaced_tags(self._talks, guids(self._talks, self._tags), output)
        )
        read = instance.source.get("frab", {}).get("document", Element("schedule"))
        self.root = deepcopy(read)
        self._copy = dict(zip(read.iter(), self.root.iter()))
        self._days: dict[int, Element] = {}  # those that are added
        self._starts: dict[Element, datetime] = {}  # of the events that are put in
        self._codes: set[str] = set()
        self._has_changed = not len(read)
        self._lift_sessions()
        self._room_order = {tidy(label): number for number, label in enumerate(instance.room_labels.values())}

    def _moment(self, value: datetime | None) -> datetime:
        assert value
        return value.replace(tzinfo=value.tzinfo or self._zone)

    def _lift_sessions(self) -> None:
        """Breaks stay, and so do events that were not read, such as those of no length."""
        lifted = {self._copy.get(event.element) for event in self._instance.source.get("frab", {}).get("planned", ())}
        for parent in list(self.root.iter()):
            parent[:] = [element for element in parent if element not in lifted]
        self._missing = len(lifted)

    def _day(self, number: int, position: int) -> Element:
        slots, day_of = self._instance.slots, self._instance.timeline.day_of
        if (read := slots[min(position, len(slots) - 1)].source.get("frab")) in self._copy:
            return self._copy[read]
        if number not in self._days:
            own = [at for at, day in enumerate(day_of) if day == number]
            begin, end = slots[own[0]].start, self._instance.timeline.end(own[-1], own[-1], None)
            attributes = {"index": str(number + 1), "date": str(self._moment(begin).date())}
            attributes |= {"start": self._moment(begin).isoformat(), "end": self._moment(end).isoformat()}
            self._days[number] = SubElement(self.root, "day", attributes)
        return self._days[number]

    def _put(self, event: Element, entry: Entry, room: str, was: Event | None = None) -> None:
        start, end, day = self._moment(entry.start), self._moment(entry.end), self._day(entry.day, entry.position)
        frab_elements.set_place(event, start, end, room, was)
        _room_in(day, room, self.root).append(event)
        self._starts[event] = start
        for name, moment, sign in (("start", start, 1), ("end", end, -1)):
            edge = parse_iso(day.get(name))
            if edge is None or sign * minutes_between(edge, moment) < 0:
                day.set(name, moment.isoformat())
        self._missing -= was is not None
        self._has_changed |= was is None or was.room != room or minutes_between(was.start, start) != 0

    def _new_event(self, talk: Session) -> Element:
        event, code = Element("event"), str(talk.id)
        if re.fullmatch("[0-9A-Z]{6}", code) and code not in self._codes:
            self._codes.add(event.attrib.setdefault("code", code))
        for tag in ("date", "start", "duration", "room", "title", "track"):
            child(event, tag)
        frab_elements.describe(event, talk)
        persons = child(event, "persons")
        for key in self._talks.speakers[talk.id]:
            person = self._talks.person[key]
            guid = person.source.get("frab", {}).get("guid", "")
            attributes = {"id": str(self._ids.people[key])} | ({"guid": guid} if re.fullmatch(UUID, guid) else {})
            SubElement(persons, "person", attributes).text = person.name or self._talks.person_labels[key]
        return event

    def add_talk(self, entry: Entry, talk: Session, room: str) -> None:
        """An event keeps its ids as they are, unless another has its guid."""
        was, guid = _original(talk), self._ids.guids[talk.id]
        event = self._new_event(talk) if was is None else deepcopy(was.element)
        if (earlier := self._tags[talk.id].event) is not None:
            frab_elements.take_over(event, earlier, talk)
        if was is None or not was.has_own_guid:
            event.attrib |= {"id": str(self._ids.sessions[talk.id]), "guid": guid}
        event.attrib.setdefault("id", str(self._ids.sessions[talk.id]))
        if was is None or (was.title, was.track) != (talk.name, talk.track):
            put(event, "title", entry.title)
            put(event, "track", talk.track)
        if talk.role == "break" and not event.findtext("type"):
            put(event, "type", "break")
        self._put(event, entry, room, was)

    def add_break(self, entry: Entry, room: str) -> None:
        guid = uid_of((self._tags[entry.key].uid, room))
        event = Element("event", id=str(number_of(guid)), guid=guid)
        self._put(event, entry, room)
        for tag, text in (("title", entry.title), ("type", "break"), ("subtitle", entry.place)):
            put(event, tag, text)
        frab_elements.describe(event, Session(entry.key, abstract=entry.abstract, links=entry.links))
        child(event, "persons")

    def _describe_event(self) -> None:
        instance, about = self._instance, child(self.root, "conference")
        first, title = self._moment(instance.slots[0].start), instance.name or UNNAMED
        last = self._moment(instance.timeline.end(len(instance.slots) - 1, len(instance.slots) - 1, None))
        put(about, "title", title)
        usual = {
            "acronym": acronym(title),
            "start": first.date(),
            "end": last.date(),
            "days": len(set(instance.timeline.day_of)),
            "timeslot_duration": hours_and_minutes(math.gcd(*instance.timeline.minutes)),
            "time_zone_name": getattr(first.tzinfo, "key", None),
        }
        for tag, value in usual.items():
            if value and not about.findtext(tag):
                put(about, tag, str(value))

    def _start_of(self, event: Element) -> float:
        start = self._starts.get(event) or parse_iso(event.findtext("date"))
        return self._moment(start).timestamp() if start else -math.inf

    def _complete(self, event: Element) -> None:
        """Those that stayed in place may lack ids too."""
        frab_elements.complete(event)
        if event.get("id") and event.get("guid"):
            return
        key = event.get("id") or f"{event.findtext('title')} {event.findtext('date')}"
        tag = version_2_tag(self._instance.name, first_month(self._instance), own_number(key, 0) or key)
        event.attrib.setdefault("id", str(number_of(tag.guid)))
        event.attrib.setdefault("guid", tag.guid)

    def finish(self) -> bytes:
        """Apps look for changes only when the version is another."""
        root = self.root
        self._describe_event()
        child(root, "generator").attrib = {"name": "cpsched"}
        if self._has_changed or self._missing or not root.findtext("version"):
            put(root, "version", f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}")
        root[:] = sorted(root, key=lambda element: _ORDER.get(element.tag, 4))
        for number, day in enumerate(root.findall("day"), 1):
            day.attrib.setdefault("index", str(number))
            if day in self._days.values():
                day[:] = sorted(day, key=lambda room: self._room_order[room.get("name", "")])
            for room in day.findall("room"):
                room[:] = sorted(room, key=self._start_of)
        for event in root.iter("event"):
            self._complete(event)
        for parent in (root, *root.findall("day"), *root.findall("day/room")):
            parent.text = None if len(parent) == 0 and not (parent.text or "").strip() else parent.text
        indent(root)
        return (
            b"<?xml version='1.0' encoding='utf-8'?>\n" + _NOT_XML.sub(" ", tostring(root, "unicode")).encode() + b"\n"
        )


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    """A break is an event in each room that its day uses, as pretalx has it."""
    if not output.timezone and instance.slots[0].start and not instance.slots[0].start.tzinfo:
        log.warning(
            "%s: the input's times have no zone, so they are written as UTC; --timezone gives them one", output.path
        )
    document, listed = _Document(instance, solution, output), entries(instance, solution)
    names, in_use = {room.id: tidy(instance.room_labels[room.id]) for room in instance.rooms}, defaultdict(set)
    for entry in listed:
        if entry.room:
            in_use[entry.day].add(entry.room.id)
    for entry in {entry.key: entry for entry in listed}.values():
        own = {entry.room.id} if entry.room else in_use[entry.day]
        rooms = [name for key, name in names.items() if key in own] or list(names.values())[:1]
        if entry.talk:
            document.add_talk(entry, entry.talk, rooms.pop(0))
        for room in rooms if "frab" not in entry.begins.slot.source or entry.talk else ():
            document.add_break(entry, room)
    return document.finish()
