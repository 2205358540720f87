"""A week at a bar, from a made-up XMLTV guide in which a fifth of the channels are copies."""

import random
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option
from cpsched.tv.formats import template

MONDAY = datetime(2027, 5, 10)
WEEK = "2027-05-10..2027-05-16"
TEAMS = [a + b for a in "East North Fel Dun Ash Til Har Cor".split() for b in "wick port by mere ney cott".split()]
GENRES = ("Sport", "Sport", "News", "Film", "Drama", "Comedy", "Music", "Nature", "Shopping", "Horror")
LENGTHS = {"Sport": (30, 60, 60, 90), "Film": (90, 105, 120, 135), "Horror": (90, 105), "News": (15, 30, 30, 60)}
NOUNS = "River Market Night Island Garden Kitchen Border Summer Harbour Street Valley Signal".split()

SCREENS = """
[[screens]]
name = "Big screen"
weight = 3
[[screens]]
name = "Lounge"
weight = 2
[[screens]]
name = "Terrace"
opening = "16:00"
closing = "23:00"
"""
FAVOURITE = """[[rules]]
teams = ["Eastwick"]
sport = true
live = true
score = 300
screens = "all"

"""
VARIANTS = {  # the screens of each, and its options
    "a bar": (SCREENS, []),
    "screens alike": ("", ["--screens", "3"]),
    "2 of a genre in a row": (SCREENS, []),
    "partial": (SCREENS, ["--partial"]),
}


class _Listing(NamedTuple):
    start: int
    length: int
    elements: str


def _elements(r: random.Random, genre: str, is_match: bool) -> str:
    if is_match:
        home, away = r.sample(TEAMS, 2)
        return f"<title>Live: League</title><sub-title>{home} v {away}</sub-title><category>Sport</category>"
    title, episode = " ".join(r.sample(NOUNS, 2)), r.randrange(1, 400)
    about = f"<desc>Part {episode} of the story of {' and '.join(r.sample(NOUNS, 6))}, told at length.</desc>"
    repeat = "<previously-shown/>" * (r.random() < 0.2)
    titles = f"<title>{title} {genre}</title><sub-title>Part {episode}</sub-title>"
    return f"{titles}{about}<category>{genre}</category>{repeat}"


def _listings(r: random.Random, speciality: str) -> Iterator[_Listing]:
    """Now and then, something of the last hours is shown again."""
    start, earlier = 0, list[_Listing]()
    while start < 8 * 1440:
        genre = speciality if r.random() < 0.7 else r.choice(GENRES)
        is_match = genre == "Sport" and start % 1440 >= 720 and r.random() < 0.06
        length = r.choice((120, 135, 150) if is_match else LENGTHS.get(genre, (25, 30, 45, 60, 60)))
        own = _Listing(start, length, _elements(r, genre, is_match))
        if len(earlier) > 8 and r.random() < 0.1:
            again = r.choice(earlier[-8:-2])
            own = _Listing(start, again.length, again.elements.replace("Live: ", ""))
        earlier.append(own)
        start += own.length
        yield own


def guide(seed: int, channels: int = 200) -> str:
    r, originals = random.Random(seed), channels - channels // 5
    feeds = [(f"Channel {n}", 0, list(_listings(r, GENRES[n % len(GENRES)]))) for n in range(originals)]
    for name, _, listings in r.sample(feeds, channels - originals):
        suffix, delay = r.choice((("HD", 0), ("North", 0), ("+1", 60)))
        feeds.append((f"{name} {suffix}", delay, listings))
    lines = [
        f'<channel id="c{n}"><display-name>{name}</display-name><lcn>{101 + n}</lcn></channel>'
        for n, (name, _, _) in enumerate(feeds)
    ]
    for n, (_, delay, listings) in enumerate(feeds):
        for start, length, elements in listings:
            first, last = (
                f"{MONDAY + timedelta(minutes=at + delay):%Y%m%d%H%M%S} +0100" for at in (start, start + length)
            )
            lines.append(f'<programme start="{first}" stop="{last}" channel="c{n}">{elements}</programme>')
    return "\n".join(["<tv>", *lines, "</tv>"])


def settings(seed: int, variant: str) -> str:
    """The template, with a favourite team, a ban, a fallback, and scores for the channels, which break its ties."""
    r = random.Random(seed)
    scores = ", ".join(f"c{n} = {r.randint(20, 110)}" for n in range(200))
    text = template.SETTINGS.replace("\n[[rules]]\n", f"\n{FAVOURITE}[[rules]]\n", 1)
    text = text.replace("# fallback =", 'fallback = "Channel 2"  #').replace(
        "# channels = {", f"channels = {{ {scores} }}  #"
    )
    text = text.replace('"none"', "2") if "in a row" in variant else text
    return f'timezone = "Europe/London"\n{text}\n[never]\ngenres = ["Horror"]\n{VARIANTS[variant][0]}'


@click.command()
@csv_option
@click.option("-t", "--time-limit", default=30.0, show_default=True)
@click.option("--seed", default=1, show_default=True)
def week(csv_path: Path | None, time_limit: float, seed: int) -> None:
    """A week of 200 channels on 3 screens."""
    warm_caches()
    sheet = Sheet(csv_path, "venue", "status", "value", "bound", "gap %", "first plan, s", "seconds", "peak MiB")
    with tempfile.TemporaryDirectory() as folder:
        path, venue = Path(folder, "guide.xml"), Path(folder, "venue.toml")
        path.write_text(guide(seed), "utf-8")
        for variant, (_, options) in VARIANTS.items():
            venue.write_text(settings(seed, variant), "utf-8")
            rules = ["--settings", str(venue), "--date", WEEK, *options]
            m = measure(path, rules, ["-t", str(time_limit), "--workers", "2"])
            gap = None if m.figures.get("gap") is None else round(100 * m.figures["gap"], 2)
            sheet.add(variant, m.status, m.objective, m.bound, gap, m.first_seconds, m.seconds, m.peak_mib)
