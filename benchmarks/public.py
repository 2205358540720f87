"""The public instances against their best known values."""

import re
import statistics
from collections import defaultdict
from pathlib import Path

import click

from benchmarks.catalogue import best_known
from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option


@click.command()
@data_option
@csv_option
@click.option(
    "--only", default="", metavar="REGEX", help="Rows whose path and options match, such as toronto or partial."
)
@click.option("-t", "--time-limit", default=60.0, show_default=True)
@click.option("--workers", default=2, show_default=True)
@click.option("--seeds", default=1, show_default=True, help="Runs of each instance; the summary takes their median.")
@click.option("--method", default="auto", show_default=True)
@click.option("--prove", is_flag=True, help="Spend the time on the bounds.")
@click.option("--solutions", type=click.Path(path_type=Path), help="Keep the schedules in this folder.")
def public(
    data: Path,
    csv_path: Path | None,
    only: str,
    time_limit: float,
    workers: int,
    seeds: int,
    method: str,
    prove: bool,
    solutions: Path | None,
) -> None:
    """Value, gap, bound, time and memory of the whole command. A gap below 0 beats the reference."""
    rows = [row for row in best_known(data) if re.search(only, f"{row.instance} {row.options}".strip())]
    warm_caches()
    if solutions:
        solutions.mkdir(parents=True, exist_ok=True)
    sheet = Sheet(
        csv_path, "instance", "seed", "status", "value", "reference", "gap %", "bound", "first s", "seconds", "peak MiB"
    )
    gaps = defaultdict(list)
    for row in rows:
        own = []
        for seed in range(seeds):
            options = ["-t", str(time_limit), "--workers", str(workers), "--seed", str(seed), "--method", method]
            keep = solutions / f"{row.name.replace(' --', '-')}-{seed}" if solutions else None
            m = measure(row.path, row.options.split(), [*options, "--prove"] if prove else options, keep=keep)
            own.append(float("inf") if m.objective is None else row.gap(m.objective))
            sheet.add(
                row.name,
                seed,
                m.status,
                m.objective,
                row.objective,
                round(own[-1], 2),
                m.bound,
                m.first_seconds,
                m.seconds,
                m.peak_mib,
            )
        gaps[Path(row.instance).parent.as_posix() + " --partial" * ("partial" in row.options)].append(
            statistics.median(own)
        )
    for group, own in gaps.items():
        click.echo(f"{group}: mean gap {statistics.mean(own):.2f}%, worst {max(own):.2f}%, over {len(own)} instances")
