"""A plan as rooms by time, day by day: for the page, and for the workbook."""

from collections import defaultdict
from typing import NamedTuple

from cpsched.conference.formats.plan_table import Placed, in_order, speakers_of
from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Placement, Room, Session, Solution
from cpsched.core.clock import day_in_words, hours_and_minutes
from cpsched.core.plan import Grid, Output

HUE_STEP = 137  # degrees; any number of tracks then get colours far apart


class Cell(NamedTuple):
    title: str
    rows: int
    times: str
    speakers: str
    track: str
    hue: int | None
    crowd: int | None  # those who attend, or else those who are expected


class Column(NamedTuple):
    room: str
    seats: int | None
    cells: dict[int, Cell | None]  # by row; None lies under another


class Day(NamedTuple):
    heading: str
    times: list[str]
    columns: list[Column]


def hues(instance: Instance) -> dict[str, int]:
    return {track: (210 + HUE_STEP * number) % 360 for number, track in enumerate(instance.tracks)}


def clock(instance: Instance, at: int) -> str:
    slot = instance.slots[at]
    if slot.start:
        return f"{slot.start:%H:%M}"
    return slot.label if slot.clock is None else hours_and_minutes(slot.clock % 1440)


def period(instance: Instance, used: list[int], session: Session) -> str:
    if end := instance.timeline.end(used[0], used[-1], session.minutes):
        return f"{clock(instance, used[0])}–{end:%H:%M}"
    return clock(instance, used[0]) + (f", {session.minutes} min" if session.minutes else "")


def day_heading(instance: Instance, day: int) -> str:
    first = instance.slots[instance.timeline.day_of.index(day)]
    return day_in_words(first.start) if first.start else first.day or f"From {first.label}"


def _cell(instance: Instance, used: list[int], placement: Placement, rows: int, hue: int | None) -> Cell:
    session = instance.session[placement.session]
    crowd = session.audience or (len(placement.attendees) if instance.has_wishes else None)
    speakers = ", ".join(speakers_of(instance, session.id))
    return Cell(
        title=instance.session_labels[session.id],
        rows=rows,
        times=period(instance, used, session),
        speakers=speakers,
        track=session.track,
        hue=hue,
        crowd=crowd,
    )


def _columns(instance: Instance, room: Room, placed: list[Placed], starts: list[int]) -> list[Column]:
    """A room gets a second column where sessions clash in it."""
    columns, colours = list[Column](), hues(instance)
    seats = None if room.capacity == UNLIMITED else room.capacity
    for used, placement in placed:
        if placement.room != room.id:
            continue
        rows = [row for row, at in enumerate(starts) if used[0] <= at <= used[-1]]
        column = next((column for column in columns if column.cells.keys().isdisjoint(rows)), None)
        if column is None:
            column = Column(instance.room_labels[room.id], seats, cells={})
            columns.append(column)
        cell = _cell(instance, used, placement, len(rows), colours.get(instance.session[placement.session].track))
        column.cells.update(dict.fromkeys(rows) | {rows[0]: cell})
    return columns


def days(instance: Instance, solution: Solution) -> list[Day]:
    """With only the rooms in use, and a row for each time at which a session starts."""
    by_day, found = defaultdict(list), []
    for entry in in_order(instance, solution):
        by_day[instance.timeline.day_of[entry.used[0]]].append(entry)
    for day, placed in by_day.items():
        starts = sorted({entry.used[0] for entry in placed})
        columns = [column for room in instance.rooms for column in _columns(instance, room, placed, starts)]
        found.append(Day(day_heading(instance, day), [clock(instance, at) for at in starts], columns))
    return found


def sheets(instance: Instance, solution: Solution, _output: Output) -> dict[str, Grid]:
    rooms, rows = list(instance.room_labels.values()), list[list[object]]()
    for day in days(instance, solution):
        for row, time in enumerate(day.times):
            texts = defaultdict(list)
            for column in (column for column in day.columns if row in column.cells):
                cell = column.cells[row]
                texts[column.room].append(
                    f"{cell.title} ({', '.join(filter(None, [cell.times, cell.speakers]))})"[:3000] if cell else "…"
                )
            rows.append([day.heading, time, *("; ".join(texts[room]) for room in rooms)])
    return {"Grid": [["Day", "Time", *rooms], *rows]}
