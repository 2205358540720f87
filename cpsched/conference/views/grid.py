"""A plan as rooms by time, day by day: for the page, and for the workbook."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from attrs import define, field

from cpsched.conference.instance import Instance
from cpsched.conference.programme import (
    ALL_ROOMS,
    Entry,
    Placed,
    break_entries,
    by_time,
    in_order,
    is_address,
    room_of,
    speakers_of,
    talk_entries,
    whole_entry,
)
from cpsched.conference.records import UNLIMITED, Room, Solution
from cpsched.conference.shape.measure import shape_of
from cpsched.core.clock import day_in_words
from cpsched.core.plan import Grid, Output

HUE_STEP = 137  # degrees; any number of tracks then get colours far apart


class Talk(NamedTuple):
    title: str
    times: str
    speakers: str = ""
    abstract: str = ""
    links: Mapping[str, bool] = {}  # with whether each can be followed


@define(kw_only=True)
class Cell:
    """A session, a block or a break."""

    about: Talk
    room: str
    is_break: bool = False
    talks: list[Talk] = field(factory=list)  # of a block
    track: str = ""
    hue: int | None = None
    crowd: int | None = None  # those who attend, or else those who are expected
    seats: int | None = None
    rows: int = 1


@define
class Row:
    time: str
    across: Cell | None = None  # what all the rooms share
    cells: dict[int, Cell | None] = field(factory=dict)  # by column; None lies under another


class Day(NamedTuple):
    heading: str
    columns: list[str]  # the names of rooms. One has a second column where sessions clash in it
    rows: list[Row]


class _Item(NamedTuple):
    entry: Entry
    placed: Placed | None  # None for a break between slots


def hues(instance: Instance) -> dict[str, int]:
    return {track: (210 + HUE_STEP * number) % 360 for number, track in enumerate(instance.tracks)}


def day_heading(instance: Instance, day: int) -> str:
    first = instance.slots[instance.timeline.day_of.index(day)]
    return day_in_words(first.start) if first.start else first.day or f"From {first.label}"


def described(instance: Instance, entry: Entry) -> Talk:
    speakers = ", ".join(speakers_of(instance, entry.key)) if entry.talk and not entry.talk.talks else ""
    return Talk(entry.title, entry.period, speakers, entry.abstract, {link: is_address(link) for link in entry.links})


def _cell(instance: Instance, item: _Item, colours: dict[str, int]) -> Cell:
    entry, placed = item
    cell = Cell(about=described(instance, entry), room=room_of(instance, entry), is_break=entry.room is None)
    if entry.talk and entry.room and placed:
        cell.talks = [described(instance, own) for own in talk_entries(instance, placed)] if entry.talk.talks else []
        cell.track, cell.hue = entry.talk.track, colours.get(entry.talk.track)
        cell.crowd = entry.talk.audience or (len(placed.placement.attendees) if instance.has_wishes else None)
        cell.seats = None if entry.room.capacity == UNLIMITED else entry.room.capacity
    return cell


def _goes_across(instance: Instance, item: _Item, items: list[_Item]) -> bool:
    """A plenary does unless, against the rules, something runs beside it."""
    if item.entry.talk is None or item.entry.room is None or item.placed is None:
        return True
    if not shape_of(instance).roles.is_for_all(item.entry.talk):
        return False
    used = set(item.placed.used)
    return not any(other is not item and other.placed and used.intersection(other.placed.used) for other in items)


def _day(instance: Instance, heading: str, items: list[_Item]) -> Day:
    rows, positions, colours = list[Row](), list[int](), hues(instance)
    in_room: dict[Room | None, list[tuple[int, _Item]]] = defaultdict(list)  # with the row in which each starts
    for item in items:
        if _goes_across(instance, item, items):
            rows.append(Row(item.entry.clock, _cell(instance, item, colours)))
            positions.append(item.entry.position)
            continue
        if not rows or rows[-1].across or positions[-1] != item.entry.position:
            rows.append(Row(item.entry.clock))
            positions.append(item.entry.position)
        in_room[item.entry.room].append((len(rows) - 1, item))
    columns: list[str] = []
    for room in (room for room in instance.rooms if any(item.entry.room is room for item in items)):
        first_column = len(columns)
        columns.append(instance.room_labels[room.id])
        for first, item in in_room[room]:
            last_slot = item.placed.used[-1] if item.placed else 0
            end = next(
                (n for n in range(first + 1, len(rows)) if rows[n].across or positions[n] > last_slot), len(rows)
            )
            column = next(n for n in range(first_column, len(columns) + 1) if n not in rows[first].cells)
            columns[column : column + 1] = [instance.room_labels[room.id]]
            rows[first].cells[column] = cell = _cell(instance, item, colours)
            cell.rows = end - first
            for row in rows[first + 1 : end]:
                row.cells[column] = None
    return Day(heading, columns, rows)


def days(instance: Instance, solution: Solution) -> list[Day]:
    """With only the days and rooms in use, and a row for each time at which something starts."""
    items = [_Item(whole_entry(instance, placed), placed) for placed in in_order(instance, solution)]
    in_use = {item.entry.day for item in items}
    items += [_Item(entry, None) for entry in break_entries(instance) if entry.day in in_use]
    by_day = groupby(sorted(items, key=lambda item: by_time(item.entry)), lambda item: item.entry.day)
    return [_day(instance, day_heading(instance, day), list(own)) for day, own in by_day]


def _text(cell: Cell | None) -> str:
    if cell is None:
        return "…"
    place = cell.room if cell.is_break and cell.room != ALL_ROOMS else ""
    texts = (f"{t.title} ({', '.join(filter(None, [t.times, t.speakers, place]))})" for t in cell.talks or [cell.about])
    return "; ".join(texts)[:3000]


def sheets(instance: Instance, solution: Solution, _output: Output) -> dict[str, Grid]:
    """A break stands in every room's column, and a plenary in that of its room."""
    rooms, rows = list(instance.room_labels.values()), list[list[object]]()
    for day in days(instance, solution):
        for row in day.rows:
            texts = defaultdict(list)
            for column, cell in row.cells.items():
                texts[day.columns[column]].append(_text(cell))
            for room in (rooms if row.across.is_break else [row.across.room]) if row.across else ():
                texts[room].append(_text(row.across))
            rows.append([day.heading, row.time, *("; ".join(texts[room]) for room in rooms)])
    return {"Grid": [["Day", "Time", *rooms], *rows]}
