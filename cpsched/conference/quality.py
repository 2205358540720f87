"""The second goal, which comes after the wishes: its figures, in plain code."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Room, Session


class Held(NamedTuple):
    """A session in its room, with the positions of its first and last slot."""

    session: Session
    room: Room
    first: int
    last: int


def track_figures(instance: Instance, held: list[Held]) -> dict[str, int]:
    """Of one track. Overlaps and holes are counted in whole slots."""
    timeline = instance.timeline
    running, busy, by_day = Counter[int](), set[int](), defaultdict[int, list[int]](list)
    for entry in held:
        first, last = entry.first, entry.last
        running.update(range(first, last + 1))
        busy.update(range(first, timeline.reach(first, last, entry.session.minutes, instance.changeover)))
        by_day[timeline.day_of[first]] += [first, last]
    idle = (at for ends in by_day.values() for at in range(min(ends), max(ends)) if at not in busy)
    return {
        "track_overlap": sum(timeline.minutes[at] * n * (n - 1) // 2 for at, n in running.items()),
        "track_rooms": len({(timeline.day_of[entry.first], entry.room.id) for entry in held}),
        "track_moves": len({entry.room.id for entry in held}) - 1,
        "track_holes": sum(timeline.minutes[at] for at in idle),
    }


def quality(instance: Instance, held: Iterable[Held]) -> dict[str, int]:
    """The figures that mean something for the input, and `second_goal`, their weighted sum."""
    figures, tracks = Counter[str](), defaultdict(list)
    starts, under_way = set(), set[int]()
    for entry in held:
        session, room = entry.session, entry.room
        if session.audience and room.capacity != UNLIMITED:
            figures["overflow"] += max(0, session.audience - room.capacity)
        if session.track:
            tracks[session.track].append(entry)
        starts.add(entry.first)
        under_way.update(range(entry.first + 1, entry.last + 1))
    for own in tracks.values():
        figures.update(track_figures(instance, own))
    figures["staggered_starts"] = len(starts & under_way)
    names = ["overflow"] if any(session.audience for session in instance.sessions) else []
    names += ["track_overlap", "track_rooms", "track_moves", "track_holes"] if instance.tracks else []
    shown = {name: figures[name] for name in (*names, "staggered_starts")}
    total = sum(getattr(instance.weights, name) * figure for name, figure in shown.items())
    return shown | {"second_goal": total - instance.weights.track_rooms * len(tracks)}  # a track's first room is free
