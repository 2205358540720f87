"""A conference by numbers instead of ids: the common ground of the model and the search."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Placement, Solution
from cpsched.core import limits

Array = NDArray[Any]
SessionAndRoom = tuple[int, int]

GONE = -1  # a slot or room that a plan names, and the instance does not have


class Place(NamedTuple):
    """When and where a session runs."""

    start: int
    room: int

    @property
    def exists(self) -> bool:
        return self.start != GONE and self.room != GONE


class Seat(NamedTuple):
    """A person who may attend a session, or has to."""

    person: int
    session: int
    weight: Fraction
    forced: bool  # by being required, or by a pin
    speaks: bool  # is required, and so needs the changeover


def _fulfilled(offers: Sequence[Iterable[str]], needs: Iterable[tuple[str, ...]]) -> Array:
    """[needer, offerer]: whether the labels on offer meet the needs."""
    offered = [set(labels) for labels in offers]
    row = cache(lambda wanted: np.array([labels.issuperset(wanted) for labels in offered], bool))
    rows = [row(wanted) for wanted in needs]
    return np.array(rows, bool).reshape(len(rows), len(offers))


def throughout(free: Array, span: Array) -> Array:
    """Along the last axis: whether all the slots are free that are taken from each start."""
    taken = np.concatenate([np.zeros_like(free, shape=(*free.shape[:-1], 1)), ~free], -1).cumsum(-1)
    ends = np.arange(len(span)) + span
    return (ends <= len(span)) & (taken[..., np.minimum(ends, len(span))] == taken[..., :-1])


def _overflow(instance: Instance) -> Array:
    """[session, room]: how many more people are expected than the room holds."""
    audience = np.array([session.audience or 0 for session in instance.sessions], np.int64)
    capacity = np.array([limits.NUMBER if r.capacity == UNLIMITED else r.capacity for r in instance.rooms], np.int64)
    return np.maximum(audience[:, None] - capacity, 0)


class Facts:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        sessions, people, rooms = instance.sessions, instance.people, instance.rooms
        self.session_count, self.person_count, self.room_count = len(sessions), len(people), len(rooms)
        self.session_number = {session.id: a for a, session in enumerate(sessions)}
        self.room_number: dict[Any, int] = {room.id: r for r, room in enumerate(rooms)}
        self._measure()
        self.capacity = np.array([len(people) if r.capacity == UNLIMITED else r.capacity for r in rooms], np.int64)
        slot_labels, room_labels = [slot.labels for slot in instance.slots], [room.labels for room in rooms]
        self.room_open = _fulfilled(slot_labels, (room.time_needs for room in rooms))
        self.person_free = _fulfilled(slot_labels, (person.time_needs for person in people))
        self.person_fits = _fulfilled(room_labels, (person.room_needs for person in people))
        self.seats = self._find_seats()  # by person
        self.seats_at: list[list[int]] = [[] for _ in sessions]
        for number, seat in enumerate(self.seats):
            self.seats_at[seat.session].append(number)
        self.mandatory = np.full(len(sessions), not instance.allow_unscheduled)
        self.starts = _fulfilled(slot_labels, (session.time_needs for session in sessions))  # [session, slot]
        self.rooms = _fulfilled(room_labels, (session.room_needs for session in sessions))  # [session, room]
        self._narrow()
        tracks = {track: number for number, track in enumerate(instance.tracks)}
        self.track = np.array([tracks.get(session.track, -1) for session in sessions], np.int64)
        self.takes_room = [session.role != "break" for session in sessions]
        self.first_run = [self.session_number[instance.runs[session.id][0]] for session in sessions]
        self.overflow = _overflow(instance)
        pairs = [(a, self.session_number[other]) for a, s in enumerate(sessions) for other in s.conflicts]
        pairs += [(a, b) for a, session in enumerate(sessions) if session.plenary for b in range(len(sessions))]
        self.conflicts = sorted({(min(a, b), max(a, b)) for a, b in pairs if a != b})
        self.precedences = sorted(  # the earlier session, and then the later
            {(self.session_number[earlier], a) for a, s in enumerate(sessions) for earlier in s.dependencies}
        )

    def _measure(self) -> None:
        """Sessions of one length are one kind. `span` and `reach` are [kind, start]: the slots that it takes, without
        and with the changeover. `duration` is the fewest that a session can take."""
        instance, timeline, slots = self.instance, self.instance.timeline, len(self.instance.slots)
        kinds: dict[tuple[int, int | None], int] = {}
        self.kind = np.array(
            [kinds.setdefault((s.duration, s.minutes), len(kinds)) for s in instance.sessions], np.int64
        )
        self.span, self.reach = np.zeros((2, len(kinds), slots), np.int32)
        for (duration, minutes), kind in kinds.items():
            for start in range(slots):
                span = min(timeline.span(start, duration, minutes), slots + 1)
                self.span[kind, start] = self.reach[kind, start] = span
                if start + span <= slots:
                    free_again = timeline.reach(start, start + span - 1, minutes, instance.changeover)
                    self.reach[kind, start] = free_again - start
        inside = np.arange(slots) + self.span <= slots
        fewest = np.where(inside, self.span, slots + 1).min(1, initial=slots + 1)[self.kind].tolist()
        self.duration: list[int] = [least if s.minutes else s.duration for least, s in zip(fewest, instance.sessions)]

    def anchored(self, home: Mapping[int, Place], movable: Array) -> "Facts":
        """A copy in which the sessions that are not `movable` either stay at home, or are left out."""
        facts = copy(self)
        facts.mandatory, facts.starts, facts.rooms = movable.copy(), self.starts.copy(), self.rooms.copy()
        for a in np.flatnonzero(~movable).tolist():
            facts.starts[a] &= np.arange(self.starts.shape[1]) == home[a].start
            facts.rooms[a] &= np.arange(self.room_count) == home[a].room
        return facts

    def _find_seats(self) -> list[Seat]:
        instance, seats = self.instance, []
        pinned = defaultdict(set)
        for pin in instance.pins:
            for key in pin.attendees:
                pinned[key].add(self.session_number[pin.session])
        share = cache(lambda weight, interests: Fraction(str(weight)) / interests)
        longest = instance.break_after or len(instance.slots)  # that anyone can sit through
        for p, person in enumerate(instance.people):
            own = {a: Seat(p, a, Fraction(), forced=True, speaks=False) for a in sorted(pinned[person.id])}
            interests = instance.interests_of(person)
            for key, wish in person.interests.items():
                a = self.session_number[key]
                weight = share(instance.weight(wish), interests)
                if wish.required or a in own or not instance.is_needed_at_another_run(person.id, key):
                    own[a] = Seat(p, a, weight, forced=wish.required or a in own, speaks=wish.required)
            seats += [s for s in own.values() if s.forced or (s.weight and self.duration[s.session] <= longest)]
        return seats

    def _narrow(self) -> None:
        """Leave each session the starts and rooms that suit it, its forced attendees and its pins."""
        instance = self.instance
        position, block = np.arange(len(instance.slots)), np.array(instance.block_of, np.int64)
        left_in_block = np.searchsorted(block, block, "right") - position
        for a, kind in enumerate(self.kind):
            forced, span = self.forced_at(a), self.span[kind]
            suitable = self.starts[a] & self.person_free[forced].all(0)
            self.starts[a] = throughout(suitable, span) & (left_in_block >= span)
            if forced and instance.break_after:
                self.starts[a] &= span <= instance.break_after
            self.rooms[a] &= self.person_fits[forced].all(0) & (self.capacity >= len(forced))
        for pin in instance.pins:
            a = self.session_number[pin.session]
            self.mandatory[a] = True
            for at in (instance.position[slot] for slot in pin.slots):
                self.starts[a] &= (position <= at) & (at < position + self.span[self.kind[a]])
            if pin.room is not None and not instance.allow_changing_rooms:
                self.rooms[a] &= np.arange(len(instance.rooms)) == self.room_number[pin.room]
        usable = cache(lambda kind: throughout(self.room_open, self.span[kind]))
        for a, kind in enumerate(self.kind):
            pairs = usable(kind) & self.rooms[a][:, None] & self.starts[a]
            self.starts[a], self.rooms[a] = pairs.any(0), pairs.any(1)

    def covered(self) -> Array:
        """[session, slot]: whether the slot can be among the first `duration` that the session takes."""
        covered = self.starts.copy()
        for a, duration in enumerate(self.duration):
            for shift in range(1, min(duration, covered.shape[1])):
                covered[a, shift:] |= self.starts[a, :-shift]
        return covered

    def choices_of_runs(self) -> list[list[int]]:
        """Each is a person's seats at the runs of one session, of which they take one at most."""
        seats = defaultdict(list)
        for number, seat in enumerate(self.seats if self.instance.has_repeats else ()):
            if not seat.forced:
                seats[seat.person, self.first_run[seat.session]].append(number)
        return [own for own in seats.values() if len(own) > 1]

    def forced_at(self, session: int) -> list[int]:
        return [self.seats[s].person for s in self.seats_at[session] if self.seats[s].forced]

    def places(self, solution: Solution) -> dict[int, Place]:
        """Where a plan, perhaps one for an older input, has the sessions. A slot or room may be GONE."""
        places = {}
        for p in solution.placements:
            if p.session in self.session_number:
                start = self.instance.first_slot(p)
                places[self.session_number[p.session]] = Place(start, self.room_number.get(p.room, GONE))
        return places

    def solution(self, places: Mapping[int, Place], taken: Iterable[int]) -> Solution:
        instance, attendees = self.instance, defaultdict(list)
        for seat in (self.seats[number] for number in taken):
            attendees[seat.session].append(instance.people[seat.person].id)
        return Solution(
            Placement(
                instance.sessions[a].id,
                instance.rooms[room].id,
                [slot.id for slot in instance.slots[start : start + self.span[self.kind[a], start]]],
                attendees[a],
            )
            for a, (start, room) in sorted(places.items())
        )

    def taken(self, solution: Solution) -> set[int]:
        """The seats that a plan fills."""
        attendees = {p.session: set(p.attendees) for p in solution.placements}
        sessions, people = self.instance.sessions, self.instance.people
        return {
            number
            for number, seat in enumerate(self.seats)
            if people[seat.person].id in attendees.get(sessions[seat.session].id, ())
        }
