"""A plan in words."""

from collections.abc import Mapping
from typing import Any

from cpsched.conference.instance import Instance
from cpsched.conference.programme import entries, room_of
from cpsched.conference.records import Solution
from cpsched.conference.weights import SHAPE
from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count, listing, noun_for

FIGURES = {
    "overflow": "people beyond their room's seats",
    "track_overlap": "minutes of overlap within tracks",
    "track_rooms": "rooms of tracks, day by day",
    "track_moves": "further rooms of tracks",
    "track_holes": "idle minutes within tracks",
    "staggered_starts": "staggered starts",
}


def shape_in_words(details: Mapping[str, Any]) -> list[tuple[str, int, str]]:
    """The name, the value and the words of each figure that is not 0."""
    return [(name, n, noun_for(n, own.one, own.several)) for name, own in SHAPE.items() if (n := details.get(name))]


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    lines = [f"{d['wishes_met']} of {count(d['wishes'], 'wish', 'wishes')} met"] if d["wishes"] else []
    if "second_goal" in d:
        lines += [
            f"second goal {d['second_goal']}:",
            *(f"{d[key]} {words} ({key})" for key, words in FIGURES.items() if key in d),
        ]
    if flaws := shape_in_words(d):
        lines += ["shape:", *(f"{number} {words} ({name})" for name, number, words in flaws)]
    lines += d.get("not_met", [])
    return lines + ([f"not scheduled: {listing(d['unscheduled'], 1000)}"] if d["unscheduled"] else [])


def overview(instance: Instance, solution: Solution) -> Grid:
    timed = any(session.minutes for session in instance.sessions)
    rows: list[list[object]] = [
        ["Start", "Minutes" if timed else "Slots", "Session", "Room", "People" if instance.has_wishes else "Track"]
    ]
    for entry in entries(instance, solution):
        talk, placement = entry.talk, entry.placement
        name: str = entry.title
        last: object = ""
        length: object = entry.minutes if timed else ""
        if talk and placement:
            name, length = instance.unfolded.session_labels[talk.id], length or talk.duration
            last = len(placement.attendees) if instance.has_wishes else talk.track
        rows.append([entry.when, length, name, room_of(instance, entry), last])
    return rows if instance.has_wishes or instance.tracks else [row[:-1] for row in rows]
