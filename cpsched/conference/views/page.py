"""The figures for `page.html`."""

from collections import Counter, defaultdict
from typing import Any

from cpsched.conference.formats.plan_table import in_order
from cpsched.conference.instance import UNLIMITED, Instance, Placement, Solution
from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.core.validate import Id


def _grid(instance: Instance, block: int, placed: list[tuple[list[int], Placement]]) -> dict[str, Any]:
    """One block, with only the rooms in use. A room gets a second column where sessions clash in it."""
    slots, first = instance.blocks[block], instance.block_of.index(block)
    columns: list[tuple[Any, dict[int, Any]]] = []  # a room, and its cells by row; None lies under another
    for room in instance.rooms:
        own: list[dict[int, Any]] = []
        for used, p in (entry for entry in placed if entry[1].room == room.id):
            rows = range(used[0] - first, min(len(slots), used[-1] - first + 1))
            if not any(cells.keys().isdisjoint(rows) for cells in own):
                own.append({})
            cells = next(cells for cells in own if cells.keys().isdisjoint(rows))
            cells |= dict.fromkeys(rows) | {rows[0]: (instance.session_labels[p.session], len(rows), len(p.attendees))}
        seats = None if room.capacity == UNLIMITED else room.capacity
        columns += [((instance.room_labels[room.id], seats), cells) for cells in own]
    start = slots[0].start
    return {
        "heading": f"{start:%A} {start.day} {start:%B, from %H:%M}" if start else f"From {slots[0].label}",
        "times": [slot.start.strftime("%H:%M") if slot.start else slot.label for slot in slots],
        "columns": columns,
    }


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    placed, names = in_order(instance, solution), instance.session_labels
    by_block = defaultdict(list)
    entries = {key: f"{name} (not scheduled)" for key, name in names.items()}
    agendas: dict[Id, list[Id]] = defaultdict(list)
    for used, p in placed:
        by_block[instance.block_of[used[0]]].append((used, p))
        entries[p.session] = f"{names[p.session]}, {instance.where(p)}"
        for attendee in p.attendees:
            agendas[attendee].append(p.session)
    number = {key: n for n, key in enumerate(entries)}
    people, wanted, missed = [], Counter[Id](), defaultdict(list)
    for person in instance.people:
        wishes = [key for key, wish in person.interests.items() if not wish.required]
        lost = [key for key in wishes if key not in agendas[person.id]]
        wanted.update(wishes)
        for key in lost:
            missed[key].append(instance.person_labels[person.id])
        people.append(
            (instance.person_labels[person.id], *([number[key] for key in keys] for keys in (agendas[person.id], lost)))
        )
    details = verdict.details
    return {
        "title": instance.name or "Conference plan",
        "tiles": [
            (
                f"{details['wishes_met'] / details['wishes']:.0%}" if details["wishes"] else "-",
                f"of {details['wishes']:,} wishes met",
            ),
            (f"{verdict.objective:.2f}", "objective"),
            (len(placed), f"of {len(names):,} sessions scheduled"),
            (f"{len(people):,}", "people"),
        ],
        "grids": [_grid(instance, block, own) for block, own in by_block.items()],
        "entries": list(entries.values()),
        "people": people,
        "missed": sorted(((names[key], wanted[key], who) for key, who in missed.items()), key=lambda row: -len(row[2])),
    }
