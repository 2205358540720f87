"""Real conference programmes, planned from nothing, against what their organisers published."""

from pathlib import Path

import click

import cpsched
from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option

PROGRAMMES = ("fosdem2020.xml", "debconf23.xml", "camp2019.json")
FIGURES = ("track_overlap", "track_rooms", "track_moves", "track_holes", "staggered_starts")


@click.command()
@data_option
@csv_option
@click.option("-t", "--time-limit", default=60.0, show_default=True)
def frab(data: Path, csv_path: Path | None, time_limit: float) -> None:
    """The second goal on frab files, and the repair of the first of them with --keep."""
    warm_caches()
    sheet = Sheet(csv_path, "programme", "plan", "faults", *FIGURES, "moved", "first s", "peak MiB")
    options = ["-t", str(time_limit), "--workers", "2"]
    for name in PROGRAMMES:
        instance = cpsched.read(path := data / "conference/frab" / name)
        own = cpsched.check(instance, cpsched.read_solution(instance, path))
        sheet.add(name, "published", len(own.violations), *map(own.details.get, FIGURES), None, None, None)
        runs = {"from nothing": options}
        if name == PROGRAMMES[0]:
            runs["--keep"] = [*options, "--initial", str(path.resolve()), "--keep"]
        for label, arguments in runs.items():
            m = measure(path, options=arguments)
            moved = len(m.figures["moved"]) if "moved" in m.figures else None
            faults = m.status if m.objective is None else 0
            sheet.add(name, label, faults, *map(m.figures.get, FIGURES), moved, m.first_seconds, m.peak_mib)
