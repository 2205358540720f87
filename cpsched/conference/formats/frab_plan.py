"""A frab schedule as a plan, and the ids that an earlier one has published."""

import re
from bisect import bisect_right
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

from attrs import evolve

from cpsched.conference.formats import earlier
from cpsched.conference.formats.frab_elements import opts_out
from cpsched.conference.formats.frab_events import Event, read_schedule
from cpsched.conference.formats.roles import says_break
from cpsched.conference.identity import first_month, guids, has_own_ids, own_number, tags, version_2_tag
from cpsched.conference.instance import Instance
from cpsched.conference.records import LOST, Placement, PublishedBreak, Solution
from cpsched.core.clock import stamp
from cpsched.core.identity import UUID, Tag, digest, is_same_event
from cpsched.core.plan import Output
from cpsched.core.validate import Id
from cpsched.core.words import fold, listing
from cpsched.reading.account import record
from cpsched.reading.plans.identity import Trace, identify
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup
from cpsched.reading.times.clocks import parse_iso

UNNAMED = "Conference"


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


def _parted(instance: Instance, events: list[Event]) -> tuple[list[Event], tuple[PublishedBreak, ...]]:
    """Sessions and breaks. A break is written for each room, also one that is planned like a session."""
    names, sessions, breaks = {fold(session.name) for session in instance.sessions}, [], []
    timed = {(pause.name, stamp(pause.start)) for pause in instance.breaks}
    given = {(event.title, event.start) for event in events if event.id in instance.session}
    for event in events:
        when = stamp(_in_zone_of(instance, event.start))
        is_typed = says_break(event.further.get("type", ""))
        if event.id in instance.session or not (is_typed or earlier.names_a_break(instance, event.title)):
            sessions.append(event)
        elif (event.title, event.start) in given:
            continue
        elif fold(event.title) in names and (event.title, when) not in timed:
            sessions.append(event)
            given.add((event.title, event.start))
        else:
            breaks.append(PublishedBreak(event.title or "Break", when))
    return sessions, tuple(dict.fromkeys(breaks))


def _note_optouts(instance: Instance, tags: dict[Id, Tag], source: Source) -> None:
    def is_known(further: dict[str, Any]) -> bool:
        return "optout" in further or ("event" in further and opts_out(further["event"].element))

    asking = (key for key, tag in tags.items() if opts_out(tag.event))
    if keys := [key for key in asking if not is_known(instance.session[key].source.get("frab", {}))]:
        names = listing(map(instance.session_labels.get, keys), 5)
        cause = f"only this file says that {names} must not be recorded, and only a frab schedule passes that on"
        record(source.account.warnings, f"{source.name}: {cause}; say it in the input too, under Do not record")


def read_solution(instance: Instance, source: Source) -> Solution:
    """A schedule names no audience, so only those who are required attend."""
    in_blocks, instance, schedule = instance.block_by_talk, instance.unfolded, read_schedule(source)
    about, (events, breaks) = schedule.about, _parted(instance, schedule.events)
    own_tags = tags(instance, Solution())
    own_guids = guids(instance, own_tags)
    former = [
        Trace(
            event.title or str(event.id),
            tuple(
                filter(
                    None,
                    [event.further["guid"] if event.has_own_guid else "", event.further.get("code"), str(event.id)],
                )
            ),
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
        is_inside = first >= 0 and stamp(local) < stamp(instance.slots[first].end) and key not in in_blocks
        on_time = first >= 0 and (starts[first] == stamp(local) or is_inside)
        slots = [slot.id for slot in instance.slots_from(key, first)] if on_time else [LOST + stamp(local)]
        placements.append(Placement(key, rooms.get_or_name(event.room), slots, instance.speakers.get(key, ())))
        if trace in found:
            carried[key] = evolve(_carried(instance, key, event, own_tags[key], about["title"]), event=event.element)
    _note_optouts(instance, carried, source)
    return Solution(
        placements, breaks=breaks or None, tags=carried, gone={t.name: t.gone for t in former if t not in found}
    )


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


def replaced_tags(instance: Instance, own_guids: dict[Id, str], output: Output) -> dict[Id, Tag]:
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
