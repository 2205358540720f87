"""A plan as it is published: its sessions and breaks in order of time, each with its own start and end."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from attrs import frozen

from cpsched.conference.instance import Instance
from cpsched.conference.records import Placement, Room, Session, Slot, Solution
from cpsched.core.clock import hours_and_minutes, stamp
from cpsched.core.validate import Id

ALL_ROOMS = "all rooms"


class Placed(NamedTuple):
    used: list[int]  # the positions of its slots, in order
    placement: Placement


class Moment(NamedTuple):
    """So many minutes after a slot's start."""

    slot: Slot
    minutes: int = 0

    @property
    def time(self) -> datetime | None:
        return self.slot.start + timedelta(minutes=self.minutes) if self.slot.start else None

    @property
    def clock(self) -> str:
        """Empty where the slot has no time of day."""
        if self.time:
            return f"{self.time:%H:%M}"
        return "" if self.slot.clock is None else hours_and_minutes((self.slot.clock + self.minutes) % 1440)

    @property
    def label(self) -> str:
        return stamp(self.time) or (f"{self.slot.day} {self.clock}".strip() if self.minutes else self.slot.label)


@frozen(kw_only=True)
class Entry:
    """A session, a talk of a block, or a break."""

    key: Id
    title: str
    day: int
    position: int  # of the slot in which it starts; for a break between slots, of the next one
    begins: Moment
    ends: Moment | None  # None where slots have no lengths
    minutes: int
    talk: Session | None = None  # None for a break between slots
    placement: Placement | None = None  # for a talk of a block, the block's
    room: Room | None = None  # None for a break, which is for all rooms

    @property
    def start(self) -> datetime | None:
        return self.begins.time

    @property
    def end(self) -> datetime | None:
        return self.ends.time if self.ends else None

    @property
    def place(self) -> str:
        """Of a break, if it has one."""
        return "" if self.talk else self.begins.slot.source.get("place", "")

    @property
    def abstract(self) -> str:
        return self.talk.abstract if self.talk else self.begins.slot.source.get("abstract", "")

    @property
    def links(self) -> tuple[str, ...]:
        return self.talk.links if self.talk else self.begins.slot.source.get("links", ())

    @property
    def when(self) -> str:
        is_dated_or_slot = self.talk or self.start
        return self.begins.label if is_dated_or_slot else f"{self.begins.slot.day} {self.begins.clock}".strip()

    @property
    def clock(self) -> str:
        return self.begins.clock or self.begins.label

    @property
    def period(self) -> str:
        if self.ends and self.ends.clock:
            return f"{self.clock}–{self.ends.clock}"
        return self.clock + (f", {self.minutes} min" if self.talk and self.talk.minutes else "")


def in_order(instance: Instance, solution: Solution) -> list[Placed]:
    """The placements that can be shown, by time and room."""
    rooms: dict[Id | None, int] = {room.id: number for number, room in enumerate(instance.rooms)}
    placed = []
    for p in solution.placements:
        used = instance.positions(p)
        if used and p.session in instance.session and p.room in rooms:
            placed.append(Placed(used, p))
    return sorted(placed, key=lambda entry: (entry.used[0], rooms[entry.placement.room]))


def is_address(link: str) -> bool:
    """Only such a link is offered to be followed."""
    return bool(re.fullmatch(r"https?://[^\s\x00-\x1f]+", link, re.IGNORECASE))


def speakers_of(instance: Instance, key: Id) -> list[str]:
    """Of a session, or of a talk of a block."""
    owner = instance if key in instance.session else instance.unfolded
    return [instance.person_labels[person] for person in owner.speakers[key]]


def room_of(instance: Instance, entry: Entry) -> str:
    return instance.room_labels[entry.room.id] if entry.room else entry.place or ALL_ROOMS


def _entry(instance: Instance, talk: Session, placement: Placement, begin: int, end: int) -> Entry:
    """`begin` and `end` count the minutes of the slots, as `Timeline.elapsed` does."""
    timeline, slots = instance.timeline, instance.slots
    first = min(bisect_right(timeline.elapsed, begin), len(slots)) - 1
    last = min(bisect_left(timeline.elapsed, end), len(slots)) - 1
    return Entry(
        key=talk.id,
        title=talk.name or instance.session_labels.get(talk.id) or instance.unfolded.session_labels[talk.id],
        day=timeline.day_of[first],
        position=first,
        begins=Moment(slots[first], begin - timeline.elapsed[first]),
        ends=Moment(slots[last], end - timeline.elapsed[last]) if slots[last].length else None,
        minutes=talk.minutes or end - begin,
        talk=talk,
        placement=placement,
        room=None if talk.role == "break" else instance.room.get(placement.room),
    )


def whole_entry(instance: Instance, placed: Placed) -> Entry:
    """A block as one."""
    session, elapsed = instance.session[placed.placement.session], instance.timeline.elapsed
    begin, end = elapsed[placed.used[0]], elapsed[placed.used[-1] + 1]
    if session.minutes and instance.timeline.has_lengths:
        end = min(end, begin + session.minutes)
    return _entry(instance, session, placed.placement, begin, end)


def talk_entries(instance: Instance, placed: Placed) -> Iterator[Entry]:
    """The session, or for a block its talks."""
    session, timeline = instance.session[placed.placement.session], instance.timeline
    if not session.talks:
        yield whole_entry(instance, placed)
    begin = timeline.elapsed[placed.used[0]]
    for talk in session.talks:
        at = bisect_right(timeline.elapsed, begin) - 1
        end = begin + (talk.minutes or sum(timeline.minutes[at : at + talk.duration]) or 1)
        yield _entry(instance, talk, placed.placement, begin, end)
        begin = end


def break_entries(instance: Instance) -> Iterator[Entry]:
    """Those between the slots."""
    for pause in instance.breaks:
        day, position = instance.timeline.locate(pause)
        minutes = pause.length or 0
        ends = Moment(pause, minutes)
        yield Entry(
            key=pause.id, title=pause.name, day=day, position=position, begins=Moment(pause), ends=ends, minutes=minutes
        )


def by_time(entry: Entry) -> tuple[int, int, bool, int]:
    """Breaks between the same slots keep their order."""
    return entry.day, entry.position, entry.talk is not None, entry.begins.minutes


def entries(instance: Instance, solution: Solution) -> list[Entry]:
    """By time and room."""
    talks = (entry for placed in in_order(instance, solution) for entry in talk_entries(instance, placed))
    return sorted([*break_entries(instance), *talks], key=by_time)
