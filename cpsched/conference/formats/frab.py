"""frab, the schedule format of pretalx, FOSDEM and the conference apps, as an instance."""

import html
import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from attrs import evolve

from cpsched.conference.formats.frab_events import Event, Speaker, read_schedule
from cpsched.conference.formats.roles import LONGEST_DESK, Clues, Guesses, guess_role
from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Placement, Role, Room, Session, Slot, SoftWish, Wish
from cpsched.core import limits
from cpsched.core.clock import minutes_between, stamp
from cpsched.core.validate import Id
from cpsched.core.words import listing, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.source import Source

COARSER_STEPS = (5, 10, 15, 30, 60)  # minutes, for a schedule whose own grid has too many slots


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


def _stretches(day: Span, pauses: Sequence[Slot]) -> Iterator[Span]:
    """The parts of a day between its breaks."""
    begin = day.begin
    for pause in (Span(own.start, own.end) for own in pauses if own.start and own.end):
        if pause.begin < day.end and begin < pause.end:
            if begin < pause.begin:
                yield Span(begin, pause.begin)
            begin = pause.end
    if begin < day.end:
        yield Span(begin, day.end)


def _slots(
    stretch: Span, day: Span, step: int, hours: Sequence[tuple[str, Span]], events: Sequence[Event]
) -> list[Slot]:
    """Each gets the labels of the `hours` that it touches. None runs into a break."""
    slots, element = [], next(event.day_element for event in events if event.start == day.begin)
    for minute in range(0, minutes_between(stretch.begin, stretch.end), step):
        start = stretch.begin + timedelta(minutes=minute)
        end = start + timedelta(minutes=step)
        end = end if stretch.end == day.end else min(end, stretch.end)
        labels = dict.fromkeys(label for label, span in hours if span.begin < end and start < span.end)
        key = start.isoformat(" ", "minutes")
        slots.append(Slot(key, labels=labels, name=stamp(start), start=start, end=end, source={"frab": element}))
    return slots


def _breaks(events: Sequence[Event], roles: Mapping[Id, Role]) -> list[Event]:
    """Those beside which no talk runs."""
    talks = [_span([event]) for event in events if roles[event.id] != "break"]
    spans = ((event, _span([event])) for event in events if roles[event.id] == "break" and talks)
    return [event for event, own in spans if not any(own.begin < t.end and t.begin < own.end for t in talks)]


def _pauses(breaks: Iterable[Event], talk_rooms: Collection[str]) -> list[Slot]:
    """One that is listed in several rooms is one. Those are named if they hold no talks, or if others break then."""
    alike = defaultdict(list)
    for event in sorted(breaks, key=lambda event: event.start):
        alike[event.title, _span([event])].append(event)
    pauses = []
    for (title, span), (first, *rest) in alike.items():
        rooms = list(dict.fromkeys(event.room for event in (first, *rest)))
        is_staggered = sum(span.begin < other.end and other.begin < span.end for _, other in alike) > 1
        place = listing(rooms if is_staggered else (room for room in rooms if room not in talk_rooms))
        about = {"frab": first.day_element, "place": place, "abstract": _abstract(first), "links": _links(first)}
        pauses.append(Slot(first.id, name=title or "Break", start=span.begin, end=span.end, source=about))
    return pauses


def _held(instance: Instance, events: Iterable[Event], source: Source) -> list[Placement]:
    """Breaks of one room, beside which talks go on in others."""
    starts, pins = [stamp(slot.start) for slot in instance.slots], []
    for event in events:
        slots = instance.slots_from(event.id, bisect_right(starts, stamp(event.start)) - 1)
        pins.append(Placement(event.id, event.room, [slot.id for slot in slots]))
    if names := listing(dict.fromkeys(shown(instance.session[pin.session].name) for pin in pins), 4):
        cause = f"talks run beside {names}, so each such break is only that of its room, and stays there"
        record(source.account.guesses, f"{source.name}: {cause}")
    return pins


def _people(events: Sequence[Event]) -> list[Person]:
    speakers: dict[Id, Speaker] = {}  # as each is first named
    duties = defaultdict(list)
    for event in events:
        for speaker in event.persons:
            speakers.setdefault(speaker.id, speaker)
            duties[speaker.id].append(Wish(event.id, -1, required=True))
    return [Person(s.id, duties[s.id], s.name, source={"frab": {"guid": s.guid}}) for s in speakers.values()]


def _roles(source: Source, events: Sequence[Event]) -> dict[Id, Role]:
    roles, guesses = {}, Guesses()
    for e in events:
        clues = Clues(
            e.title, e.further.get("type", ""), e.track, min(e.minutes, LONGEST_DESK), has_speakers=bool(e.persons)
        )
        roles[e.id] = guesses.add(guess_role(clues), e.title)
    if sentence := guesses.sentence():
        record(source.account.guesses, f"{source.name}: {sentence}; --no-shape leaves only the breaks their role")
    return roles


def _abstract(event: Event) -> str:
    """Some schedules have it in HTML."""
    text = event.further.get("abstract") or event.further.get("description", "")
    if not re.search(r"</(p|a|li|b|i|em|strong|div)>|<br ?/?>", text):
        return text
    paragraphs = re.split(r"</p>|<br ?/?>|</li>|</div>", text)
    return "\n".join(filter(None, (tidy(html.unescape(re.sub("<[^<>]*>", "", own))) for own in paragraphs)))


def _links(event: Event) -> tuple[str, ...]:
    links = [event.further.get("url", ""), *(link.get("href", "") for link in event.element.iterfind("links/link"))]
    return tuple(dict.fromkeys(filter(None, links)))


def _kept_on_their_days(instance: Instance, events: Sequence[Event]) -> list[Session]:
    """Where several days have an opening, or a closing, each is that of its own."""
    days = {role: {e.day for e in events if instance.session[e.id].role == role} for role in ("opening", "closing")}
    sessions = []
    for session, event in zip(instance.sessions, events):
        if len(days.get(session.role, ())) > 1:
            span = _span(other for other in events if other.day == event.day)
            slots = [slot.id for slot in instance.slots if slot.start and span.begin <= slot.start < span.end]
            session = evolve(session, soft_wishes=[SoftWish("it belongs to its published day", slots=slots)])
        sessions.append(session)
    return sessions


def _session(event: Event, role: Role, step: int) -> Session:
    return Session(
        event.id,
        duration=-(-event.minutes // step),
        name=event.title,
        minutes=event.minutes,
        track=event.track,
        role="" if role == "break" else role,
        billing=[person.id for person in event.persons],
        abstract=_abstract(event),
        links=_links(event),
        source={"frab": event.further | {"event": event}},
    )


def _rooms(events: Sequence[Event], roles: Mapping[Id, Role]) -> list[Room]:
    """A schedule gives no seats, but its keynotes, or else its opening and closing, show which room is the hall."""
    keynotes = {event.room for event in events if roles[event.id].endswith("keynote")}
    halls = keynotes or {event.room for event in events if roles[event.id] in ("opening", "closing")}
    names = dict.fromkeys(event.room for event in events)
    return [Room(name, name=name, time_needs=[f"{name} is open"], main=name in halls) for name in names]


def _hours(events: Sequence[Event], roles: Mapping[Id, Role]) -> list[tuple[str, Span]]:
    """A room is open, each day, from its first talk's start to its last one's end, and for its own breaks."""
    in_room = defaultdict(list)
    for event in events:
        in_room[event.room, event.day, event.id if roles[event.id] == "break" else None].append(event)
    return [(f"{room} is open", _span(own)) for (room, _, _), own in in_room.items()]


def read_instance(source: Source, slot_minutes: int | None, changeover: int) -> Instance:
    about, listed, root = read_schedule(source)
    if not listed:
        raise source.error("found no event with a start and a length; a frab schedule lists them by day and room")
    roles = _roles(source, listed)
    breaks = {event.id: event for event in _breaks(listed, roles)}
    events, pauses = (
        [event for event in listed if event.id not in breaks],
        _pauses(breaks.values(), {e.room for e in listed if e.id not in breaks}),
    )
    days, hours = _days(events), _hours(events, roles)
    step = _step(source, events, [own for day in days for own in _stretches(day, pauses)], slot_minutes)
    if changeover % 5 == 0 and step % 5 == 0 and not slot_minutes:
        step = math.gcd(step, changeover)
    instance = Instance(
        sessions=[_session(event, roles[event.id], step) for event in events],
        rooms=_rooms(events, roles),
        blocks=[_slots(own, day, step, hours, events) for day in days for own in _stretches(day, pauses)],
        people=_people(events),
        name=about["title"],
        breaks=pauses,
        shape=True,
        tracks_first=True,
        source={"frab": about | {"document": root, "planned": events}},
    )
    return evolve(
        instance,
        sessions=_kept_on_their_days(instance, events),
        pins=_held(instance, (event for event in events if roles[event.id] == "break"), source),
    )
