"""`cpsched generate`."""

from pathlib import Path

import click

from cpsched import api
from cpsched.cli import options
from cpsched.core import limits
from cpsched.problems import PROBLEMS
from cpsched.report.terminal import say


def _size(name: str, most: int, text: str) -> options.Decorator:
    return click.option(name, type=click.IntRange(1, most), metavar="N", help=text)


@click.command()
@click.argument("problem", type=click.Choice(list(PROBLEMS)))
@click.option(
    "-o",
    "--output",
    type=options.PATH,
    required=True,
    metavar="FILE",
    help="TV, conference: .json. Exams: .in, .stu (with .exm and .slo), .csv or .xlsx. Academic: .xlsx.",
)
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed gives the same file.")
@_size("--channels", 10_000, "TV: 20 by default.")
@_size("--hours", 96, "TV: opening hours, 16 by default.")
@_size("--sessions", limits.SESSIONS, "Conference: 30 by default.")
@_size("--people", limits.PEOPLE, "Conference: 100 by default.")
@_size("--talks", limits.SESSIONS, "Academic: 120 by default.")
@_size("--rooms", limits.ROOMS, "Conference, academic: to suit the size by default. Exams: none by default.")
@_size("--exams", limits.EXAMS, "Exams: 100 by default.")
@_size("--students", limits.STUDENTS, "Exams: 1,500 by default.")
@_size("--arrangements", 100, "Exams: the students who have any, in per cent.")
@_size("--staff", limits.STAFF, "Exams: for --invigilators, which may need more.")
@_size("--slots", limits.EXAM_SLOTS, "Conference, exams: to suit the size by default.")
def generate(problem: str, output: Path, seed: int, **sizes: int | None) -> None:
    """Write a made-up instance that is sure to have a schedule."""
    for path in api.generate_files(problem, output, seed, sizes):
        say(f"wrote {path}")
