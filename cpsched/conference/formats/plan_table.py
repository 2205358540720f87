"""A plan as a spreadsheet, in both directions."""

from collections.abc import Iterator

from attrs import evolve

from cpsched.conference.instance import Instance, Placement, Solution
from cpsched.core.clock import stamp
from cpsched.core.plan import Grid, Output
from cpsched.core.validate import Id
from cpsched.reading.slot_table import SLOT_HEADERS, planned_slot
from cpsched.reading.source import Source
from cpsched.reading.tables import Layout, Lookup, join_list, spellings
from cpsched.reading.times import DateReader

CELL_LENGTH = 30_000  # a spreadsheet's cell holds 32,767 characters

PLAN = Layout(
    "sessions",
    {
        "session": spellings("session"),
        "room": spellings("room"),
        "slot": SLOT_HEADERS,
        "start": ["start"],
        "attendees": ["attendees"],
    },
    ["session", "room", "slot|start", "attendees"],
)


def in_order(instance: Instance, solution: Solution) -> list[tuple[list[int], Placement]]:
    """The placements that can be shown, by time and room, each with the positions of its slots."""
    rooms: dict[Id | None, int] = {room.id: number for number, room in enumerate(instance.rooms)}
    usable = [
        (sorted(instance.position[slot] for slot in p.slots if slot in instance.position), p)
        for p in solution.placements
        if p.session in instance.session_labels and p.room in rooms
    ]
    return sorted((entry for entry in usable if entry[0]), key=lambda entry: (entry[0][0], rooms[entry[1].room]))


def room_label(instance: Instance, placement: Placement) -> str:
    return "" if placement.room is None else instance.room_labels[placement.room]


def _cells(names: list[str]) -> Iterator[str]:
    """The names in one cell, or in several if they do not fit."""
    text = join_list(names)
    if len(text) <= CELL_LENGTH or len(names) == 1:
        yield text
    else:
        yield from _cells(names[: len(names) // 2])
        yield from _cells(names[len(names) // 2 :])


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    rows: list[list[object]] = [["Session", "Slot", "Start", "End", "Room", "People", "Attendees"]]
    for used, p in in_order(instance, solution):
        when = [used[0] + 1, instance.slots[used[0]].label, stamp(instance.slots[used[-1]].end)]
        for cell in _cells([instance.person_labels.get(person, str(person)) for person in p.attendees]):
            rows.append([instance.session_labels[p.session], *when, room_label(instance, p), len(p.attendees), cell])
    placed = {p.session for p in solution.placements}
    rows += [[label, *[""] * 6] for key, label in instance.session_labels.items() if key not in placed]
    return rows


def read_plan(instance: Instance, source: Source, date_order: str | None) -> Solution:
    rows = PLAN.require(source.sheets, source.name).distinct()
    dates = DateReader((row.get("start") for row in rows), date_order)
    sessions, rooms, people = (
        Lookup((label, key) for key, label in labels.items())
        for labels in (instance.session_labels, instance.room_labels, instance.person_labels)
    )
    durations = {session.id: session.duration for session in instance.sessions}
    starts = [slot.label for slot in instance.slots]
    placements: dict[Placement, list[Id]] = {}
    for row in rows:
        number = planned_slot(row, starts, dates)
        if number is None:
            continue
        session = sessions.get_or_name(row["session"])
        used = instance.slots[number - 1 : number - 1 + durations.get(session, 1)] if number > 0 else ()
        room = rooms.get_or_name(row["room"]) if row.get("room") else None
        place = Placement(session, room, [slot.id for slot in used] or [f"number {number}"])
        placements.setdefault(place, []).extend(map(people.get_or_name, people.split(row.get("attendees"))))
    return Solution(evolve(place, attendees=attendees) for place, attendees in placements.items())
