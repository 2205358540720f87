"""Made-up events as organisers write them down, and the shape of their programmes."""

import math
import random
import tempfile
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option
from cpsched.core.plan import Grid
from cpsched.report.workbook import dump_workbook

FIGURES = ("out_of_order", "small_plenaries", "keynotes_together", "late_starts", "day_holes", "odd_starts")
SEATS = (400, 150, 120, 80, 60, 60, 40, 40)
DAY_MINUTES = 360  # between the breaks


class Event(NamedTuple):
    talks: int
    days: int
    tracks: int = 0
    lengths: tuple[int, ...] = (30, 30, 45)
    changeover: int = 0
    voters: int = 0
    fill: float = 0.7  # of the rooms' time, at most


EVENTS = {
    "12 talks": Event(12, days=1, lengths=(25, 40), changeover=5),
    "25 talks, voted on": Event(25, days=2, voters=60),
    "40 talks": Event(40, days=2, tracks=4),
    "60 talks, full": Event(60, days=2, lengths=(25, 25, 55), changeover=5, fill=0.92),
    "80 talks, voted on": Event(80, days=3, tracks=6, lengths=(30, 60), voters=200),
    "150 talks": Event(150, days=3, tracks=10, lengths=(20, 45), changeover=10),
}


def workbook(event: Event, seed: int = 0) -> bytes:
    """With a welcome, a keynote for each day, a closing, and speakers who have only one day."""
    r, days = random.Random(seed), [date(2027, 6, 9) + timedelta(days=day) for day in range(event.days)]
    lengths = [r.choice(event.lengths) for _ in range(event.talks)]
    taken = sum(15 * math.ceil((length + event.changeover) / 15) for length in lengths)
    rooms = max(2, math.ceil(taken / event.fill / ((DAY_MINUTES - 60) * event.days - 60)))
    frame = [("Welcome", 15), *((f"Keynote: Idea {day + 1}", 45) for day in range(event.days)), ("Closing", 15)]
    sessions: list[tuple[object, ...]] = [
        (title, minutes - event.changeover, f"Guest {n}", None, "yes") for n, (title, minutes) in enumerate(frame)
    ]
    for n, length in enumerate(lengths):
        track = f"Track {r.randrange(event.tracks) + 1}" if event.tracks else None
        sessions.append((f"Talk {n + 1}", length, f"Speaker {r.randrange(4 * event.talks)}", track, None))
    speakers = sorted({str(row[2]) for row in sessions[len(frame) :]})
    wishes = [(f"Visitor {n}", f"Talk {t + 1}") for n in range(event.voters) for t in r.sample(range(event.talks), 6)]
    grids: dict[str, Grid] = {
        "Sessions": [("Session", "Minutes", "Speakers", "Track", "Plenary"), *sessions],
        "Rooms": [("Room", "Capacity"), *((f"Room {n + 1}", SEATS[min(n, len(SEATS) - 1)]) for n in range(rooms))],
        "Hours": [
            ("Date", "Opens", "Closes", "Breaks"),
            *((day, "09:00", "17:00", "Coffee 10:30-11:00; Lunch 12:30-13:30; Tea 15:00-15:30") for day in days),
        ],
        "People": [("Person", "Available"), *((name, r.choice(days)) for name in speakers[::8])],
    }
    if wishes:
        grids["Preferences"] = [("Person", "Session"), *wishes]
    return dump_workbook(grids)


@click.command()
@csv_option
@click.option("-t", "--time-limit", default=10.0, show_default=True)
@click.option("--seed", default=0, help="Of the events.")
def shape(csv_path: Path | None, time_limit: float, seed: int) -> None:
    """The shape of made-up events of 12 to 150 talks, and what it costs in wishes."""
    warm_caches()
    sheet = Sheet(csv_path, "event", "status", "penalty", *FIGURES, "wishes", "with --no-shape")
    with tempfile.TemporaryDirectory() as folder:
        for name, event in EVENTS.items():
            (path := Path(folder, "event.xlsx")).write_bytes(workbook(event, seed))
            options = ["-t", str(time_limit), "--workers", "2", "--changeover", str(event.changeover)]
            m = measure(path, options=options)
            plain = measure(path, options=[*options, "--no-shape"]).objective if event.voters else None
            figures = map(m.figures.get, ("penalty", *FIGURES))
            sheet.add(name, m.status, *figures, m.objective if event.voters else None, plain)
