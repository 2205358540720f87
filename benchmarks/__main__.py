import click

from benchmarks.board import board
from benchmarks.compare import compare
from benchmarks.cosplib import cosplib
from benchmarks.events import shape
from benchmarks.itc import itc
from benchmarks.offices import exam_day, office, proofs, reading
from benchmarks.programmes import frab
from benchmarks.public import public
from benchmarks.reference import reference
from benchmarks.revising import revising
from benchmarks.scale import first_run, rules, scale
from benchmarks.screens import screens
from benchmarks.week import week
from benchmarks.workers import workers

COMMANDS = [
    reference,
    public,
    compare,
    itc,
    office,
    exam_day,
    proofs,
    reading,
    frab,
    cosplib,
    shape,
    revising,
    board,
    screens,
    week,
    scale,
    workers,
    first_run,
    rules,
]

if __name__ == "__main__":
    click.Group(commands=COMMANDS)(prog_name="python -m benchmarks")
