"""Venues with several screens, on the public guides."""

from pathlib import Path

import click

from benchmarks.measure import measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option

NATIONAL = ("germany_tv", "kosovo_tv", "netherlands_tv", "croatia_tv")


@click.command()
@data_option
@csv_option
@click.option("-t", "--time-limit", default=60.0, show_default=True)
@click.option("--gap-rel", default=0.0, help="End the runs with 4 and more screens at this gap.")
def screens(data: Path, csv_path: Path | None, time_limit: float, gap_rel: float) -> None:
    """2 and 3 screens on the national guides, 4 on every guide, and 12 on china_pw."""
    warm_caches()
    cases = [(name, count) for name in NATIONAL for count in (2, 3)]
    cases += [(path.stem, 4) for path in sorted(data.glob("tv/*.json"))]
    sheet = Sheet(csv_path, "guide", "screens", "status", "value", "bound", "gap %", "seconds", "peak MiB")
    for name, count in [*cases, ("china_pw", 12)]:
        options = ["-t", str(time_limit), "--workers", "2"]
        if gap_rel and count > 3:
            options += ["--gap-rel", str(gap_rel)]
        m = measure(data / "tv" / f"{name}.json", ["--screens", str(count)], options)
        gap = None if m.figures.get("gap") is None else round(100 * m.figures["gap"], 2)
        sheet.add(name, count, m.status, m.objective, m.bound, gap, m.seconds, m.peak_mib)
