"""The conferences of CoSPLib against their published values and given solutions."""

import re
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

import click

import cpsched
from benchmarks.measure import ROOT, Measurement, measure, warm_caches
from benchmarks.sheet import Sheet, csv_option, data_option
from cpsched.academic.formats.cosplib_plan import grid
from cpsched.report.sheets import dump_delimited

# Pylyavskyy, Kheiri and Jacko, DASA 2024, table II, where it used the workbook's weights.
PUBLISHED = {"GECCO20Poster": 0, "GECCO20Workshop": 72825, "GECCO22": 2369, "GECCO22Workshop": 1920, "ISF22": 572}
HELD_OUT = ("GECCO19", "GECCO22", "OR60F")  # the search was not tuned on these
RECORDS = ROOT / "benchmarks/records"
CLOSE = 1.01


class Runs(NamedTuple):
    """Of one conference, for each seed."""

    short: list[Measurement]
    long: list[Measurement]
    reference: float | None

    @property
    def value(self) -> float:
        return _median(self.long)

    @property
    def bound(self) -> float:
        return max(run.bound or 0 for run in self.long)


def _median(runs: list[Measurement]) -> float:
    return statistics.median(float("inf") if run.objective is None else run.objective for run in runs)


def _cost(instance: cpsched.academic.Instance, plan: Path) -> float | None:
    """None if there is no such file, or its plan breaks a rule."""
    verdict = cpsched.check(instance, cpsched.read_solution(instance, plan)) if plan.is_file() else None
    return verdict.objective if verdict and verdict.valid else None


def reference_of(instance: cpsched.academic.Instance, path: Path) -> float | None:
    """The published value, or else the cost of the solution that comes with it."""
    return PUBLISHED.get(path.stem, _cost(instance, path.parent / "solutions" / path.name))


def _keep_if_record(instance: cpsched.academic.Instance, name: str, plan: Path, reference: float | None) -> None:
    record, cost = RECORDS / f"{name}.csv", _cost(instance, plan)
    if cost is not None and all(known is None or cost < known for known in (reference, _cost(instance, record))):
        record.write_bytes(dump_delimited(grid(instance, cpsched.read_solution(instance, plan)), encoding="utf-8"))


def _summary(results: dict[str, Runs]) -> list[str]:
    compared = {name: runs for name, runs in results.items() if runs.reference is not None}
    met = sum(runs.value <= (runs.reference or 0) for runs in compared.values())
    close = sum(_median(runs.short) <= CLOSE * runs.value for runs in results.values())
    proven = sum(all(run.status == "optimal" for run in runs.long) for runs in results.values())
    impossible = [name for name, runs in compared.items() if (runs.reference or 0) < runs.bound]
    return [
        f"at or below the reference: {met} of {len(compared)}",
        f"within 1% of that in the short run: {close} of {len(results)}",
        f"proven optimal with every seed: {proven} of {len(results)}",
        f"references below our bound: {', '.join(impossible) or 'none'}",
    ]


@click.command()
@data_option
@csv_option
@click.option("--only", default="", metavar="REGEX", help="Conferences whose name matches.")
@click.option("-t", "--time-limit", default=60.0, show_default=True)
@click.option("--short", default=10.0, show_default=True, help="The time limit of a second run.")
@click.option("--seeds", default=1, show_default=True, help="Runs of each length; the summary takes their median.")
@click.option("--records", is_flag=True, help="Keep each plan that beats the reference and benchmarks/records/.")
def cosplib(
    data: Path, csv_path: Path | None, only: str, time_limit: float, short: float, seeds: int, records: bool
) -> None:
    """Value, bound, time and memory of the whole command, with 2 workers."""
    warm_caches()
    titles = ("conference", "held out", "seed", "reference", "short", "value", "bound", "status", "seconds", "peak MiB")
    sheet, results = Sheet(csv_path, *titles), {}
    for path in (path for path in sorted(data.glob("conference/cosplib/*.xlsx")) if re.search(only, path.stem)):
        name, instance = path.stem, cpsched.read(path, "academic")
        runs = results[name] = Runs([], [], reference_of(instance, path))
        for seed in range(seeds):
            options = ["--workers", "2", "--seed", str(seed), "-t"]
            with tempfile.TemporaryDirectory() as folder:
                plan = Path(folder, "plan.xlsx")
                for own, seconds in ((runs.short, short), (runs.long, time_limit)):
                    own.append(m := measure(path, options=[*options, str(seconds)], keep=plan))
                    if records:
                        _keep_if_record(instance, name, plan, runs.reference)
            outcome = (runs.short[-1].objective, m.objective, m.bound, m.status, m.seconds, m.peak_mib)
            sheet.add(name, "yes" if name in HELD_OUT else "", seed, runs.reference, *outcome)
    click.echo("\n".join(_summary(results)))
