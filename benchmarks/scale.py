"""Generated instances at one and ten times the size, first runs, and the optional rules at real size."""

import re
import tempfile
import time
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from pathlib import Path

import click

import cpsched
from benchmarks.measure import ROOT, SMALL, measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option
from cpsched.api import generate_files

SIZES: list[tuple[str, str, dict[str, int | None]]] = [
    ("exam", "exams.in", {"exams": 1000, "students": 15_000}),
    ("exam", "exams.in", {"exams": 10_000, "students": 150_000}),
    ("conference", "conference.json", {"sessions": 100, "people": 500}),
    ("conference", "conference.json", {"sessions": 1000, "people": 5000}),
]
XMLTV_CHANNELS, XMLTV_DAYS = 1650, 14  # about 200 MB
GUIDES = ("uk_tv", "usa_tv", "china_pw")


def _write_xmltv(path: Path) -> None:
    times = [f"{datetime(2027, 5, 14) + timedelta(minutes=30 * n):%Y%m%d%H%M%S} +0000" for n in range(48 * XMLTV_DAYS)]
    with path.open("w") as stream:
        stream.write("<tv>\n")
        for c in range(XMLTV_CHANNELS):
            for n, (start, stop) in enumerate(pairwise(times)):
                text = f"<title>Show {c}, episode {n}</title><category>genre {(c * n + n) % 11}</category>"
                stream.write(f'<programme start="{start}" stop="{stop}" channel="{c}">{text}<desc>A few words</desc>')
                stream.write("</programme>\n")
        stream.write("</tv>\n")


@click.command()
@csv_option
@click.option("-t", "--time-limit", default=60.0, show_default=True)
@click.option("--only", default="", metavar="REGEX", help="Instances whose name matches, such as '10,000 exams'.")
def scale(csv_path: Path | None, time_limit: float, only: str) -> None:
    """Time and memory on generated instances."""
    warm_caches()
    sheet = Sheet(
        csv_path, "instance", "first s", "first value", "at half time", "value", "bound", "seconds", "peak MiB"
    )
    with tempfile.TemporaryDirectory() as folder:
        paths = {}
        for number, (problem, name, sizes) in enumerate(SIZES):
            label = ", ".join(f"{size:,} {noun}" for noun, size in sizes.items())
            if re.search(only, label):
                (paths[label],) = generate_files(problem, Path(folder, f"{number}-{name}"), 0, sizes)
        if re.search(only, "XMLTV"):
            _write_xmltv(guide := Path(folder, "guide.xml"))
            paths[f"XMLTV, {guide.stat().st_size // 10**6} MB"] = guide
        for label, path in paths.items():
            m = measure(path, options=["-t", str(time_limit), "--workers", "2"])
            early: list[float | None] = [value for at, value in m.trace if at <= time_limit / 2] or [None]
            sheet.add(label, m.first_seconds, early[0], early[-1], m.objective, m.bound, m.seconds, m.peak_mib)


@click.command("first-run")
@click.option("--data", type=click.Path(exists=True, path_type=Path), help="The public data, for a real instance too.")
@csv_option
def first_run(data: Path | None, csv_path: Path | None) -> None:
    """A small instance of each problem, with an empty kernel cache and then a full one.

    A first run may end before the compiler does. A run under a work limit, in between, waits for it.
    """
    sheet = Sheet(csv_path, "instance", "first run s", "compiled after s", "later run s")
    with tempfile.TemporaryDirectory() as cache:
        for name in SMALL:
            solve = partial(measure, ROOT / "instances" / name, environment={"NUMBA_CACHE_DIR": cache})
            began, first = time.monotonic(), solve()
            solve(options=["--work-limit", "0.01"])
            sheet.add(name, first.seconds, round(time.monotonic() - began, 1), solve().seconds)
    if data:
        with tempfile.TemporaryDirectory() as cache:
            path, options = data / "exam/toronto/hec-s-92.stu", ["-t", "30", "--workers", "2"]
            m = measure(path, ["--slots", "18"], options, environment={"NUMBA_CACHE_DIR": cache})
            click.echo(f"hec-s-92, with an empty cache: annealing after {m.phases['annealing']:.1f} s")


def _binding_options(path: Path) -> list[list[str]]:
    """Each extension alone and then all together, set from the plain optimum so that they bind."""
    instance = cpsched.read(path)
    plain = cpsched.solve(instance)
    shown = {showing.key for showing in plain.solution.showings}
    # The poorest programme that could stand in for the second one shown.
    slot = plain.solution.showings[1]
    rivals = [
        key for key, (_, p) in instance.guide.items() if (p.start, p.end) == (slot.start, slot.end) and key not in shown
    ]
    channel, programme = min(rivals, key=lambda key: instance.guide[key].programme.score)
    longer = min(plain.details["minutes"] + 100, instance.closing_time - instance.opening_time)
    alone = [
        ["--genre-penalty", "2"],
        ["--min-length", str(longer)],
        ["--require", f"{channel}:{programme}"],
        ["--lexicographic", "--epsilon", "50"],
    ]
    together = [word for option in alone for word in option]
    return [[], *alone, together, [*together, "--partial"]]


@click.command()
@data_option
@csv_option
def rules(data: Path, csv_path: Path | None) -> None:
    """TV's extensions on large guides, and the exam offices' rules on car-s-91."""
    warm_caches()
    sheet = Sheet(csv_path, "instance", "options", "status", "value", "first s", "seconds")
    cases = [
        (path, options)
        for name in GUIDES
        for path in [data / "tv" / f"{name}.json"]
        for options in _binding_options(path)
    ]
    exams = data / "exam/toronto/car-s-91.stu"
    seats = ["--slots", "35", "--seats", str(int(1.3 * cpsched.read(exams, slots=35).sizes.total() / 35))]
    for path, options in [*cases, (exams, seats), (exams, [*seats, "--slots-per-day", "3", "--max-per-day", "2"])]:
        m = measure(path, options, ["--workers", "2"])
        sheet.add(path.stem, " ".join(options), m.status, m.objective, m.first_seconds, m.seconds)
