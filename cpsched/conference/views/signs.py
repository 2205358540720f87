"""A sign for each room's door."""

from itertools import groupby
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.programme import Entry, room_of
from cpsched.conference.records import Room
from cpsched.conference.shape.measure import shape_of
from cpsched.conference.views.grid import Talk, day_heading, described

LINES = 16  # that surely fit on a page; a room with more has a sign for each day


class Line(NamedTuple):
    about: Talk
    is_here: bool
    elsewhere: str  # the room of a plenary, or the place of a break
    is_heading: bool  # of the talks after it


class Day(NamedTuple):
    heading: str
    lines: list[Line]


class Sign(NamedTuple):
    room: str
    days: list[Day]


def _lines(instance: Instance, room: Room, listed: list[Entry]) -> list[Line]:
    """The room's sessions of one day, and between them the breaks and plenaries, which tell where everyone has gone."""
    own = [number for number, entry in enumerate(listed) if entry.room is room]
    lines, is_for_all = [], shape_of(instance).roles.is_for_all
    for entry in listed[own[0] : own[-1] + 1] if own else ():
        if entry.room is room or entry.room is None or (entry.talk and is_for_all(entry.talk)):
            is_away = entry.room is not room and (entry.room or entry.place)
            elsewhere, is_here = room_of(instance, entry) if is_away else "", entry.room is room
            lines.append(Line(described(instance, entry), is_here, elsewhere, is_here and entry.talk is None))
    return lines


def signs(instance: Instance, entries: list[Entry]) -> list[Sign]:
    by_day = {day: list(own) for day, own in groupby(entries, lambda entry: entry.day)}
    found = []
    for room in instance.rooms:
        lines = {day: _lines(instance, room, listed) for day, listed in by_day.items()}
        days = [Day(day_heading(instance, day), own) for day, own in lines.items() if own]
        pages = [days] if sum(1 + len(day.lines) for day in days) <= LINES else [[day] for day in days]
        found += [Sign(instance.room_labels[room.id], page) for page in pages if page]
    return found
