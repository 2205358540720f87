"""frab, the schedule format of pretalx, FOSDEM and the conference apps: as an instance, as a plan, and written."""

import math
import re
import uuid
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cpsched.conference.formats.frab_events import KEPT, Event, Speaker, read_schedule
from cpsched.conference.formats.plan_table import in_order
from cpsched.conference.instance import Instance, Person, Placement, Room, Session, Slot, Solution, Wish
from cpsched.core import limits
from cpsched.core.clock import minutes_between, stamp, zone
from cpsched.core.errors import InputError, log
from cpsched.core.plan import Output
from cpsched.core.validate import Id
from cpsched.core.words import is_digits, tidy, without_accents
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup

COARSER_STEPS = (5, 10, 15, 30, 60)  # minutes, for a schedule whose own grid has too many slots
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_VALID = {"slug": r"[a-z0-9_]{4,}-[a-z0-9\-_]{4,}", "url": r"https?://[^\s%\[\]]*"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Span(NamedTuple):
    begin: datetime
    end: datetime


def _span(events: Iterable[Event]) -> Span:
    own = list(events)
    return Span(min(e.start for e in own), max(e.start + timedelta(minutes=e.minutes) for e in own))


def _days(events: Sequence[Event]) -> list[Span]:
    """Days that overlap are one."""
    days: list[Span] = []
    spans = [_span(e for e in events if e.day == day) for day in {e.day for e in events}]
    for span in sorted(spans):
        if days and span.begin < days[-1].end:
            days[-1] = Span(days[-1].begin, max(span.end, days[-1].end))
        else:
            days.append(span)
    return days


def _step(source: Source, events: Sequence[Event], days: Sequence[Span], wanted: int | None) -> int:
    """The longest slot in which every published start and length is whole."""
    origins = [day.begin for day in days]
    offsets = (minutes_between(origins[bisect_right(origins, e.start) - 1], e.start) for e in events)
    own = math.gcd(*offsets, *(e.minutes for e in events)) or 60
    minutes = sum(minutes_between(day.begin, day.end) for day in days)
    steps = [wanted] if wanted else [own, *(step for step in COARSER_STEPS if step > own)]
    step = next((step for step in steps if minutes // step + len(days) <= limits.CONFERENCE_SLOTS), steps[-1])
    limits.at_most(minutes // step, limits.CONFERENCE_SLOTS, "slots")
    if step != own and not wanted:
        record(
            source.account.guesses,
            f"{source.name}: its times were rounded to slots of {step} minutes; --slot-minutes changes that",
        )
    return step


def _slots(day: Span, step: int, hours: Sequence[tuple[str, Span]]) -> list[Slot]:
    """Each gets the labels of the `hours` that it touches."""
    slots = []
    for minute in range(0, minutes_between(day.begin, day.end), step):
        start = day.begin + timedelta(minutes=minute)
        end = start + timedelta(minutes=step)
        labels = dict.fromkeys(label for label, span in hours if span.begin < end and start < span.end)
        slots.append(Slot(start.isoformat(" ", "minutes"), labels=labels, name=stamp(start), start=start, end=end))
    return slots


def _people(events: Sequence[Event]) -> list[Person]:
    speakers: dict[Id, Speaker] = {}  # as each is first named
    duties = defaultdict(list)
    for event in events:
        for speaker in event.persons:
            speakers.setdefault(speaker.id, speaker)
            duties[speaker.id].append(Wish(event.id, -1, required=True))
    return [Person(s.id, duties[s.id], s.name, source={"frab": {"guid": s.guid}}) for s in speakers.values()]


def read_instance(source: Source, slot_minutes: int | None, changeover: int) -> Instance:
    """A room is open, each day, from its first event's start to its last one's end."""
    about, events = read_schedule(source)
    if not events:
        raise source.error("found no event with a start and a length; a frab schedule lists them by day and room")
    days, in_room = _days(events), defaultdict(list)
    step = _step(source, events, days, slot_minutes)
    if changeover % 5 == 0 and step % 5 == 0 and not slot_minutes:
        step = math.gcd(step, changeover)
    for event in events:
        in_room[event.room, event.day].append(event)
    hours = [(f"{room} is open", _span(own)) for (room, _), own in in_room.items()]
    return Instance(
        sessions=[
            Session(e.id, -(-e.minutes // step), e.title, minutes=e.minutes, track=e.track, source={"frab": e.further})
            for e in events
        ],
        rooms=[Room(name, name=name, time_needs=[f"{name} is open"]) for name in dict.fromkeys(e.room for e in events)],
        blocks=[_slots(day, step, hours) for day in days],
        people=_people(events),
        name=about["title"],
        source={"frab": about},
    )


def _guid(instance: Instance, session: Session) -> str:
    own = session.source.get("frab", {}).get("guid", "")
    occasion = f"{instance.name} {instance.slots[0].label[:7]}" if instance.slots else ""
    return own if _UUID.fullmatch(own) else str(uuid.uuid5(uuid.NAMESPACE_OID, ascii((occasion, session.id))))


def _in_zone_of(instance: Instance, moment: datetime) -> datetime:
    first = instance.slots[0].start if instance.slots else None
    return moment.astimezone(first.tzinfo) if first and first.tzinfo and moment.tzinfo else moment


def read_solution(instance: Instance, source: Source) -> Solution:
    """A schedule names no audience, so only those who are required attend."""
    by_guid = {_guid(instance, session): session.id for session in instance.sessions}
    by_id = Lookup((str(s.id), s.id) for s in instance.sessions)
    by_title = Lookup((s.name, s.id) for s in instance.sessions)
    rooms = Lookup((name, room.id) for room in instance.rooms for name in (instance.room_labels[room.id], str(room.id)))
    starts, placements = [stamp(slot.start) for slot in instance.slots], []
    for event in read_schedule(source).events:
        keys = (by_id.get(event.further.get("code", "")), by_id.get(str(event.id)), by_title.get(event.title))
        if len(by_guid) == len(instance.sessions):
            keys = (by_guid.get(event.further.get("guid", "")), *keys)  # type: ignore[assignment]
        key = next((key for key in keys if key is not None), event.title or event.id)
        local = _in_zone_of(instance, event.start)
        first = bisect_right(starts, stamp(local)) - 1
        on_time = first >= 0 and (starts[first] == stamp(local) or stamp(local) < stamp(instance.slots[first].end))
        slots = [slot.id for slot in instance.slots_from(key, first)] if on_time else [f"at {stamp(local)}"]
        placements.append(Placement(key, rooms.get_or_name(event.room), slots, instance.speakers.get(key, ())))
    return Solution(placements)


def require_dates(instance: Instance, output: Output) -> None:
    if not instance.slots or not all(slot.start and slot.length for slot in instance.slots):
        raise InputError("a frab schedule needs dates; give each slot a date, a start and an end", str(output.path))


def _numbers(ids: Iterable[Id], least: int) -> dict[Id, int]:
    """Ids that are numbers stay; frab wants the others numbered too."""
    keys = list(ids)
    kept = {key: int(key) for key in keys if is_digits(str(key)) and str(key) == str(int(key)) and int(key) >= least}
    first = max(kept.values(), default=0) + 1
    return kept | {key: first + at for at, key in enumerate(key for key in keys if key not in kept)}


def _add(parent: Element, tag: str, text: object = None, **attributes: object) -> Element:
    child = SubElement(
        parent, tag, {name: _NOT_XML.sub(" ", str(value)) for name, value in attributes.items() if value != ""}
    )
    child.text = None if text is None else _NOT_XML.sub(" ", str(text))
    return child


class _Writer:
    def __init__(self, instance: Instance, output: Output) -> None:
        self._instance, self._zone = instance, zone(output.timezone) if output.timezone else UTC
        self._event_ids, self._person_ids = _numbers(instance.session, 1), _numbers((p.id for p in instance.people), 0)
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
        guid = self._once(_guid(instance, session), _UUID.pattern + "|.+") or uuid.uuid5(
            uuid.NAMESPACE_OID, ascii(session.id)
        )
        code = self._once(further.get("code", str(session.id)), "[0-9A-Z]{6}")
        event = _add(parent, "event", id=self._event_ids[session.id], guid=guid, code=code)
        _add(event, "date", start.isoformat(timespec="seconds"))
        _add(event, "start", f"{start:%H:%M}")
        _add(event, "duration", "{:02}:{:02}".format(*divmod(minutes, 60)))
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
            _add(persons, "person", name, id=self._person_ids[person.id], guid=guid if _UUID.fullmatch(guid) else "")


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    writer, root, slots = _Writer(instance, output), Element("schedule"), instance.slots
    first, day_of = writer.moment(slots[0].start), instance.timeline.day_of
    ends = [writer.moment(instance.timeline.end(at, at, None)) for at in range(len(slots))]
    if not output.timezone and slots[0].start and not slots[0].start.tzinfo:
        log.warning(
            "%s: the input's times have no zone, so they are written as UTC; --timezone gives them one", output.path
        )
    _add(root, "generator", name="cpsched")
    _add(root, "version", f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}")
    about, title = _add(root, "conference"), instance.name or "Conference"
    acronym = instance.source.get("frab", {}).get("acronym") or title
    _add(about, "title", title)
    _add(about, "acronym", re.sub("[^a-z0-9_-]", "", without_accents(acronym.lower())).ljust(4, "_"))
    _add(about, "start", first.date())
    _add(about, "end", ends[-1].date())
    _add(about, "days", len(set(day_of)))
    _add(about, "timeslot_duration", "{:02}:{:02}".format(*divmod(math.gcd(*instance.timeline.minutes), 60)))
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
