import click

from benchmarks.compare import compare
from benchmarks.public import public
from benchmarks.reference import reference
from benchmarks.scale import first_run, rules, scale

if __name__ == "__main__":
    click.Group(commands=[reference, public, compare, scale, first_run, rules])(prog_name="python -m benchmarks")
