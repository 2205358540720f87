"""frab, the schedule format of pretalx, FOSDEM and the conference apps, as an instance."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from cpsched.conference.formats.frab_events import Event, Speaker, read_schedule
from cpsched.conference.formats.roles import Clues, Guesses, guess_role
from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Role, Room, Session, Slot, Wish
from cpsched.core import limits
from cpsched.core.clock import minutes_between, stamp
from cpsched.core.validate import Id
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


def _roles(source: Source, events: Sequence[Event]) -> dict[Id, Role]:
    roles, guesses = {}, Guesses()
    for e in events:
        clues = Clues(e.title, e.further.get("type", ""), e.track, e.minutes, has_speakers=bool(e.persons))
        roles[e.id] = guesses.add(guess_role(clues), e.title)
    if sentence := guesses.sentence():
        record(source.account.guesses, f"{source.name}: {sentence}; --no-shape plans them all but breaks like talks")
    return roles


def _session(event: Event, role: Role, step: int) -> Session:
    return Session(
        event.id,
        duration=-(-event.minutes // step),
        name=event.title,
        minutes=event.minutes,
        track=event.track,
        role=role,
        source={"frab": event.further},
    )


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
    roles = _roles(source, events)
    halls = {e.room for e in events if roles[e.id].endswith("keynote")} or {e.room for e in events if roles[e.id]}
    return Instance(
        sessions=[_session(event, roles[event.id], step) for event in events],
        rooms=[
            Room(name, name=name, time_needs=[f"{name} is open"], main=name in halls)
            for name in dict.fromkeys(e.room for e in events)
        ],
        blocks=[_slots(day, step, hours) for day in days],
        people=_people(events),
        name=about["title"],
        shape=True,
        tracks_first=True,
        source={"frab": about},
    )
