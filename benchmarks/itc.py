"""The examination track of ITC 2007."""

import statistics
from pathlib import Path

import click

import cpsched
from benchmarks.measure import ROOT, measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option

# For sets 1 to 8; docs/benchmarks.md gives the sources.
MULLER = (4370, 400, 10049, 18141, 2988, 26585, 4213, 7742)
BEST_MEANS = (3927, 404, 8012, 12993, 2582, 25448, 3662, 6944)
BEST_KNOWN = (3085, 380, 7041, 10448, 2327, 25120, 3225, None)


def _per_cent(value: float | None, reference: float) -> float:
    return float("inf") if value is None else round(100 * (value / reference - 1), 1)


def _lowest(path: Path, number: int) -> float:
    """Of the published values and our own record."""
    values: list[float | None] = [BEST_MEANS[number - 1], BEST_KNOWN[number - 1]]
    if (record := ROOT / f"benchmarks/records/set{number}.sln").is_file():
        instance = cpsched.read(path)
        values.append(cpsched.check(instance, cpsched.read_solution(instance, record)).objective)
    return min(value for value in values if value is not None)


@click.command()
@data_option
@csv_option
@click.option("-t", "--time-limit", default=60.0, show_default=True)
@click.option("--sets", default="12345678", show_default=True)
@click.option("--solutions", type=click.Path(exists=True, path_type=Path), help="Keep the timetables in this folder.")
def itc(data: Path, csv_path: Path | None, time_limit: float, sets: str, solutions: Path | None) -> None:
    """The examination track of ITC 2007, in per cent above the published results and the lowest value known."""
    warm_caches()
    sheet = Sheet(csv_path, "set", "value", "Müller %", "best mean %", "lowest %", "first s", "peak MiB")
    to_means, to_lowest = [], []
    for number in map(int, sets):
        path, keep = data / f"exam/itc2007/set{number}.exam", solutions and solutions / f"set{number}.sln"
        m = measure(path, options=["-t", str(time_limit), "--workers", "2"], keep=keep)
        to_muller = _per_cent(m.objective, MULLER[number - 1])
        to_means.append(_per_cent(m.objective, BEST_MEANS[number - 1]))
        to_lowest.append(_per_cent(m.objective, _lowest(path, number)))
        sheet.add(number, m.objective, to_muller, to_means[-1], to_lowest[-1], m.first_seconds, m.peak_mib)
    click.echo(f"on average {statistics.mean(to_means):+.1f}% against the best published means")
    click.echo(f"on average {statistics.mean(to_lowest):+.1f}% against the best known, or our record if that is lower")
