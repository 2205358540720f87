"""Made-up conferences. Each is built around a plan, so it has one."""

import math
import random
from datetime import datetime, timedelta
from pathlib import Path

from cpsched.academic.instance import Instance
from cpsched.academic.records import Period, Room, Talk, Track
from cpsched.core.errors import InputError
from cpsched.core.plan import Grid
from cpsched.reading.tables.cells import join_list
from cpsched.report.workbook import dump_workbook

FIRST_DAY, STARTS = datetime(2027, 6, 14), (9, 11, 14, 16)
SLOTS, SLOT_MINUTES = 4, 20
SPARE = 1.15  # cells, for each that the hidden plan uses
ZONES = ("Asia/Tokyo", "America/New_York", "America/Los_Angeles", "Asia/Kolkata")


def _period(number: int) -> Period:
    day, part = divmod(number, len(STARTS))
    start = FIRST_DAY + timedelta(days=day, hours=STARTS[part])
    return Period(f"Day {day + 1}.{part + 1}", SLOTS, start, start + timedelta(minutes=SLOTS * SLOT_MINUTES))


def generate(seed: int, talks: int = 120, rooms: int | None = None) -> Instance:
    draw, sizes = random.Random(seed), list[int]()
    while sum(sizes) < talks:
        sizes.append(min(draw.choice((3, 4, 4, 6, 7, 8, 11, 12, 16)), talks - sum(sizes)))
    cells = sum(math.ceil(size / SLOTS) for size in sizes)
    rooms = rooms or max(1, round(math.sqrt(cells / 2)))
    periods = math.ceil(SPARE * cells / rooms)
    names = [f"Track {number + 1}" for number in range(len(sizes))]
    made, busy, cell = list[Talk](), set[tuple[int, int]](), 0
    for name, size in zip(names, sizes):
        for place in range(size):
            period = (cell + place // SLOTS) % periods  # in the hidden plan, which fills one room after another
            free = [
                person
                for person in draw.choices(range(3 * talks), k=draw.randint(1, 3))
                if (person, period) not in busy
            ]
            busy.update((person, period) for person in free)
            authors = [f"Author {person + 1}" for person in dict.fromkeys(free or [3 * talks + len(made)])]
            order, zone = int(place == 0 and size > 8), draw.choice(ZONES) if draw.random() < 0.08 else ""
            made.append(
                Talk(f"P{len(made) + 1}", name, 1, authors, title=f"Paper {len(made) + 1}", order=order, zone=zone)
            )
        cell += math.ceil(size / SLOTS)
    return Instance(
        talks=made,
        tracks=[
            Track(
                name,
                [f"Chair {draw.randint(1, 2 * len(names))}"],
                similar={draw.choice(names): int(draw.random() < 0.5)},
            )
            for name in names
        ],
        periods=[_period(number) for number in range(periods)],
        rooms=[Room(f"Room {number + 1}") for number in range(rooms)],
        timezone="Europe/Berlin",
    )


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    """With all that a generated one has."""
    if path.suffix.lower() != ".xlsx":
        raise InputError("a generated academic conference is a workbook, so the name must end in .xlsx")
    papers = ((t.id, t.title, t.track, join_list(t.presenters), t.order or None, t.zone) for t in instance.talks)
    tracks = ((t.name, join_list(t.chairs), join_list(n for n in t.similar if n != t.name)) for t in instance.tracks)
    periods = ((p.name, p.start, p.end, p.slots, instance.timezone) for p in instance.periods)
    grids: dict[str, Grid] = {
        "Papers": [("ID", "Title", "Track", "Authors", "Order", "Time zone"), *papers],
        "Periods": [("Period", "Start", "End", "Talks", "Time zone"), *periods],
        "Rooms": [("Room",), *((room.name,) for room in instance.rooms)],
        "Tracks": [("Track", "Chairs", "Similar to"), *tracks],
    }
    return {path: dump_workbook(grids)}
