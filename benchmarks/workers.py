"""Whether a second worker is worth as much as twice the time."""

import statistics
from pathlib import Path

import click

from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option

RULES = {"exam/itc2007/set1.exam": [], "exam/toronto/uta-s-92.stu": ["--slots", "35"], "conference/koma92.json": []}


@click.command()
@data_option
@csv_option
@click.option("-t", "--time-limit", default=40.0, show_default=True, help="For one worker. Two get half of it.")
@click.option("--seeds", default=3, show_default=True)
def workers(data: Path, csv_path: Path | None, time_limit: float, seeds: int) -> None:
    """One worker against two, in the same time on all cores together."""
    warm_caches()
    sheet = Sheet(csv_path, "instance", "workers", "mean", "least", "most")
    for name, rules in RULES.items():
        for count in (1, 2):
            options = ["-t", str(time_limit / count), "--workers", str(count), "--seed"]
            runs = [measure(data / name, rules, [*options, str(seed)]) for seed in range(seeds)]
            values = [float("nan") if m.objective is None else m.objective for m in runs]
            sheet.add(Path(name).stem, count, statistics.fmean(values), min(values), max(values))
