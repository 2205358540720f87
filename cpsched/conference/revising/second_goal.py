"""What one session adds to the figures of the second goal, at any place among the others."""

from collections import Counter
from itertools import accumulate

from cpsched.conference.records import UNLIMITED, Room, Session
from cpsched.conference.revising.desk import Desk


class Addition:
    """The session is not on the desk."""

    def __init__(self, desk: Desk, session: Session) -> None:
        self._desk, self._session, self._instance = desk, session, desk.instance
        self._timeline = timeline = desk.instance.timeline
        track = list(desk.held(desk.instance.track_sessions.get(session.track, ())))
        self._is_first = not track
        self._rooms = {entry.room.id for entry in track}
        self._day_rooms = {(timeline.day_of[entry.first], entry.room.id) for entry in track}
        self._running = Counter(at for entry in track for at in range(entry.first, entry.last + 1))
        busy = {at for entry in track for at in range(entry.first, self._reach(entry.session, entry.first, entry.last))}
        idle = (0 if at in busy else minutes for at, minutes in enumerate(timeline.minutes))
        self._idle_before = list(accumulate(idle, initial=0))
        self._days: dict[int, tuple[int, int]] = {}  # the track's first and last slot on each
        for entry in track:
            self._days = self._widened(entry.first, entry.last)
        self._holes = sum(self._idle(*edges) for edges in self._days.values())
        self._marks: dict[int, tuple[bool, bool]] = {}

    def _reach(self, session: Session, first: int, last: int) -> int:
        return self._timeline.reach(first, last, session.minutes, self._instance.changeover)

    def _widened(self, first: int, last: int) -> dict[int, tuple[int, int]]:
        day = self._timeline.day_of[first]
        earliest, latest = self._days.get(day, (first, last))
        return self._days | {day: (min(earliest, first), max(latest, last))}

    def _idle(self, first: int, end: int) -> int:
        return max(0, self._idle_before[end] - self._idle_before[first])

    def _starts_and_runs_on(self, at: int) -> tuple[bool, bool]:
        """Whether any session starts in this slot, and whether any is under way in it."""
        if at not in self._marks:
            spots = map(self._desk.spots.__getitem__, self._desk.running[at])
            firsts = [spot.used[0] for spot in spots if spot.room in self._instance.room]
            self._marks[at] = at in firsts, any(first < at for first in firsts)
        return self._marks[at]

    def _weighed(self, figures: dict[str, int]) -> dict[str, int]:
        total = sum(getattr(self._instance.weights, name) * figure for name, figure in figures.items())
        return figures | {"second_goal": total}

    def at_time(self, first: int, last: int) -> dict[str, int]:
        if not self._instance.has_second_goal:
            return {}
        staggered = self._starts_and_runs_on(first) == (False, True)
        later = sum(self._starts_and_runs_on(at) == (True, False) for at in range(first + 1, last + 1))
        figures = {"staggered_starts": staggered + later}
        if self._session.track:
            reach = self._reach(self._session, first, last)
            days = self._widened(first, last).values()
            holes = sum(self._idle(low, high) - self._idle(max(low, first), min(high, reach)) for low, high in days)
            overlap = sum(self._timeline.minutes[at] * self._running[at] for at in range(first, last + 1))
            figures |= {"track_overlap": overlap, "track_holes": holes - self._holes}
        return self._weighed(figures)

    def in_room(self, room: Room, day: int) -> dict[str, int]:
        if not self._instance.has_second_goal:
            return {}
        is_limited = self._session.audience and room.capacity != UNLIMITED
        figures = {"overflow": max(0, (self._session.audience or 0) - room.capacity) if is_limited else 0}
        if not self._session.track:
            return self._weighed(figures)
        figures["track_rooms"] = int((day, room.id) not in self._day_rooms)
        figures["track_moves"] = int(room.id not in self._rooms and not self._is_first)
        weighed = self._weighed(figures)
        weighed["second_goal"] -= self._instance.weights.track_rooms * self._is_first  # a track's first room is free
        return weighed
