"""The public instances and their reference values, from `reference.csv` in the data folder."""

import csv
from pathlib import Path
from typing import NamedTuple

import click


class Reference(NamedTuple):
    instance: str
    options: str
    objective: float
    kind: str
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem + " --partial" * ("--partial" in self.options)

    def gap(self, objective: float) -> float:
        """In per cent; below 0 is better than the reference."""
        worse = objective - self.objective if self.instance.startswith("exam") else self.objective - objective
        return 100 * worse / self.objective


def read_catalogue(data: Path) -> list[Reference]:
    if not (data / "reference.csv").is_file():
        raise click.UsageError(f"{data} holds no reference.csv; docs/benchmarks.md describes the folder")
    with (data / "reference.csv").open(newline="", encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    return [
        Reference(r["instance"], r["options"], float(r["objective"]), r["kind"], data / r["instance"]) for r in rows
    ]


def best_known(data: Path) -> list[Reference]:
    """One for each instance and options: the best value, and among equals the last listed."""
    best: dict[tuple[str, str], Reference] = {}
    for row in read_catalogue(data):
        if best.get((row.instance, row.options), row).gap(row.objective) <= 0:
            best[row.instance, row.options] = row
    return list(best.values())
