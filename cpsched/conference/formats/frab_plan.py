"""A plan as a frab schedule, in both directions."""

import math
import re
from bisect import bisect_right
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, indent, tostring

from attrs import evolve

from cpsched.conference.formats import earlier
from cpsched.conference.formats.frab_events import KEPT, Event, read_schedule
from cpsched.conference.formats.plan_table import in_order
from cpsched.conference.identity import first_month, frab_ids, guids, has_own_ids, own_number, tags, version_2_tag
from cpsched.conference.instance import Instance
from cpsched.conference.records import LOST, Placement, Solution
from cpsched.core.clock import hours_and_minutes, minutes_between, stamp, zone
from cpsched.core.errors import InputError, log
from cpsched.core.identity import UUID, Tag, digest, is_same_event
from cpsched.core.plan import Output
from cpsched.core.validate import Id
from cpsched.core.words import tidy, without_accents
from cpsched.reading.plans.identity import Trace, identify
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup
from cpsched.reading.times.clocks import parse_iso

UNNAMED = "Conference"
_VALID = {"slug": r"[a-z0-9_]{4,}-[a-z0-9\-_]{4,}", "url": r"https?://[^\s%\[\]]*"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _in_zone_of(instance: Instance, moment: datetime) -> datetime:
    first = instance.slots[0].start if instance.slots else None
    return moment.astimezone(first.tzinfo) if first and first.tzinfo and moment.tzinfo else moment


def _published(event: Event) -> Tag:
    """Its ids, as far as the schema allows them."""
    guid = event.further.get("guid", "")
    speakers = {digest(p.name): p.id for p in event.persons if isinstance(p.id, int)}
    return Tag(guid if re.fullmatch(UUID, guid) else "", number=own_number(event.id, 1), speakers=speakers)


def _carried(instance: Instance, key: Id, event: Event, own: Tag, title: str) -> Tag:
    """`title` is that of the schedule. Under version 2, a session's UID was not its guid, but follows from it."""
    published = _published(event)
    if not published.uid or has_own_ids(instance):
        return own if own_number(key, 1) else evolve(own, number=published.number)
    for name in (instance.name, title, ""):
        old = version_2_tag(name, first_month(instance), earlier.former_id(instance, key, event.title))
        if old.guid == published.uid:
            return evolve(published, uid=old.uid, guid=old.guid)
    return published


def read_solution(instance: Instance, source: Source) -> Solution:
    """A schedule names no audience, so only those who are required attend."""
    about, events = read_schedule(source)
    own_tags = tags(instance, Solution())
    own_guids = guids(instance, own_tags)
    former = [
        Trace(
            event.title or str(event.id),
            tuple(filter(None, [event.further.get("guid"), event.further.get("code"), str(event.id)])),
            (person.name for person in event.persons),
        )
        for event in events
    ]

    def ids(key: Id) -> tuple[str, ...]:
        """A guid that follows from a title may be that of a session which had the title before."""
        return (str(key),) if key == instance.session[key].name else (own_guids[key], str(key))

    found = identify(earlier.traces(instance, ids), former, source)
    rooms = Lookup((name, room.id) for room in instance.rooms for name in (instance.room_labels[room.id], str(room.id)))
    starts, placements, carried = [stamp(slot.start) for slot in instance.slots], [], {}
    for event, trace in zip(events, former):
        key, local = found.get(trace, trace.name), _in_zone_of(instance, event.start)
        first = bisect_right(starts, stamp(local)) - 1
        on_time = first >= 0 and (starts[first] == stamp(local) or stamp(local) < stamp(instance.slots[first].end))
        slots = [slot.id for slot in instance.slots_from(key, first)] if on_time else [LOST + stamp(local)]
        placements.append(Placement(key, rooms.get_or_name(event.room), slots, instance.speakers.get(key, ())))
        if trace in found:
            carried[key] = _carried(instance, key, event, own_tags[key], about["title"])
    return Solution(placements, tags=carried, gone={t.name: t.gone for t in former if t not in found})


def _events_replaced(instance: Instance, output: Output) -> list[Element]:
    """Of the schedule that this one replaces, if that is ours, and does not name another event."""
    if b'<generator name="cpsched"' not in output.replaces[:200] or b"<!" in output.replaces:
        return []
    try:
        root = fromstring(output.replaces)
    except ParseError:
        return []
    is_another = instance.name and root.findtext("conference/title") not in (instance.name, UNNAMED)
    return [] if is_another else list(root.iter("event"))


def _replaced(instance: Instance, own_guids: dict[Id, str], output: Output) -> dict[Id, Tag]:
    """The ids that sessions have there: by their guids, or in a schedule of the same event by their titles."""
    events, known = _events_replaced(instance, output), set(own_guids.values())
    by_guid = {event.get("guid"): event for event in events}
    by_title = Lookup((event.findtext("title", ""), event) for event in events if event.get("guid") not in known)
    found = {key: by_guid[guid] for key, guid in own_guids.items() if guid in by_guid}
    titled = (
        (s.id, by_title.get(s.name)) for s in instance.sessions if s.id not in found and not has_own_ids(instance)
    )
    alike = {key: event for key, event in titled if event is not None and re.fullmatch(UUID, event.get("guid", ""))}
    then = [start.date() for event in events if (start := parse_iso(event.findtext("date")))]
    now = [slot.start.date() for slot in instance.slots if slot.start]
    if is_same_event(then, now, len(found) + len(alike), len(events)):
        found |= {key: event for event, key in {event: key for key, event in alike.items()}.items()}
    own_tags = {}
    for key, event in found.items():
        numbers = {digest(person.text): own_number(person.get("id", ""), 0) for person in event.iter("person")}
        speakers = {name: number for name, number in numbers.items() if number is not None}
        own_tags[key] = Tag(event.get("guid", ""), number=own_number(event.get("id", ""), 1), speakers=speakers)
    return own_tags


def require_dates(instance: Instance, output: Output) -> None:
    if not instance.slots or not all(slot.start and slot.length for slot in instance.slots):
        raise InputError("a frab schedule needs dates; give each slot a date, a start and an end", str(output.path))


def _add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    child = SubElement(
        parent, tag, {name: _NOT_XML.sub(" ", str(value)) for name, value in attributes.items() if value != ""}
    )
    child.text = None if text is None else _NOT_XML.sub(" ", str(text))
    return child


class _Writer:
    def __init__(self, instance: Instance, solution: Solution, output: Output) -> None:
        self._instance, self._zone = instance, zone(output.timezone) if output.timezone else UTC
        own_tags = tags(instance, solution)
        self._ids = frab_ids(instance, own_tags | _replaced(instance, guids(instance, own_tags), output))
        self._people, self._used = {person.id: person for person in instance.people}, set[str]()

    def moment(self, value: datetime | None) -> datetime:
        assert value
        return value.replace(tzinfo=value.tzinfo or self._zone)

    def _once(self, value: str, pattern: str) -> str:
        """The value, if the schema takes it and no other event has it."""
        fresh = value not in self._used and re.fullmatch(pattern, value)
        self._used.add(value)
        return value if fresh else ""

    def add_event(self, parent: Element, used: list[int], placement: Placement) -> None:
        instance, session = self._instance, self._instance.session[placement.session]
        further = {"type": session.source.get("type", ""), "abstract": ""} | session.source.get("frab", {})
        start = self.moment(instance.slots[used[0]].start)
        minutes = minutes_between(start, self.moment(instance.timeline.end(used[0], used[-1], session.minutes)))
        code = self._once(further.get("code", str(session.id)), "[0-9A-Z]{6}")
        event = _add(parent, "event", id=self._ids.sessions[session.id], guid=self._ids.guids[session.id], code=code)
        _add(event, "date", start.isoformat(timespec="seconds"))
        _add(event, "start", f"{start:%H:%M}")
        _add(event, "duration", hours_and_minutes(minutes))
        _add(event, "room", parent.get("name"))
        _add(event, "title", session.name or instance.session_labels[session.id])
        _add(event, "track", session.track)
        for name in (name for name in KEPT[2:] if name in further):
            if name not in _VALID or self._once(further[name], _VALID[name]):
                _add(event, name, further[name])
        persons = _add(event, "persons")
        for person in map(self._people.__getitem__, instance.speakers[session.id]):
            guid = person.source.get("frab", {}).get("guid", "")
            name = person.name or instance.person_labels[person.id]
            _add(persons, "person", name, id=self._ids.people[person.id], guid=guid if re.fullmatch(UUID, guid) else "")


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    writer, root, slots = _Writer(instance, solution, output), Element("schedule"), instance.slots
    first, day_of = writer.moment(slots[0].start), instance.timeline.day_of
    ends = [writer.moment(instance.timeline.end(at, at, None)) for at in range(len(slots))]
    if not output.timezone and slots[0].start and not slots[0].start.tzinfo:
        log.warning(
            "%s: the input's times have no zone, so they are written as UTC; --timezone gives them one", output.path
        )
    _add(root, "generator", name="cpsched")
    _add(root, "version", f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}")
    about, title = _add(root, "conference"), instance.name or UNNAMED
    acronym = instance.source.get("frab", {}).get("acronym") or title
    _add(about, "title", title)
    _add(about, "acronym", re.sub("[^a-z0-9_-]", "", without_accents(acronym.lower())).ljust(4, "_"))
    _add(about, "start", first.date())
    _add(about, "end", ends[-1].date())
    _add(about, "days", len(set(day_of)))
    _add(about, "timeslot_duration", hours_and_minutes(math.gcd(*instance.timeline.minutes)))
    if name := getattr(first.tzinfo, "key", None):
        _add(about, "time_zone_name", name)
    placed = {placement.session: (used, placement) for used, placement in in_order(instance, solution)}.values()
    for day in sorted(set(day_of)):
        begin = writer.moment(slots[day_of.index(day)].start)
        end = max(end for end, own in zip(ends, day_of) if own == day)
        element = _add(root, "day", index=day + 1, date=begin.date(), start=begin.isoformat(), end=end.isoformat())
        for room in instance.rooms:
            if own := [(used, p) for used, p in placed if p.room == room.id and day_of[used[0]] == day]:
                parent = _add(element, "room", name=tidy(instance.room_labels[room.id]))
                for used, placement in own:
                    writer.add_event(parent, used, placement)
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True) + b"\n"
