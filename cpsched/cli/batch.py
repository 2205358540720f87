"""`cpsched batch`."""

import sys
from pathlib import Path
from typing import Any

import click

from cpsched.batch.cluster import ClusterPool
from cpsched.batch.pools import LocalPool
from cpsched.batch.runner import Batch
from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.cli.signals import Interrupts
from cpsched.core.options import Options, usable_cores
from cpsched.report import terminal


@click.command(cls=Command)
@click.argument("paths", nargs=-1, required=True, type=options.PATH)
@click.option("--out-dir", type=options.PATH, required=True, metavar="DIR", help="For the schedules and summary.csv.")
@click.option(
    "--seeds", type=click.IntRange(1, 100_000), default=1, metavar="N", help="Runs of each instance, from --seed up."
)
@click.option("--jobs", type=click.IntRange(1, 256), metavar="N", help="Local processes.  [default: cores / workers]")
@click.option("--cluster", metavar="ADDRESS", help="Run on this Dask scheduler instead.")
@options.quiet
@options.solving(workers="Threads for each run.  [default: 1]")
@options.settings
@options.rules
def batch(
    paths: tuple[Path, ...],
    out_dir: Path,
    seeds: int,
    quiet: bool,
    jobs: int | None,
    cluster: str | None,
    **given: Any,
) -> None:
    """Solve many instances, or many seeds, and keep the best of each. Run it again to resume."""
    if cluster and jobs:
        raise click.UsageError("--jobs does not apply to a cluster, whose workers set the number")
    solving = Options(**{"workers": 1, **options.take_solving(given)})
    with Interrupts() as interrupts, terminal.messages(quiet):
        work = Batch(paths, out_dir, solving, seeds, given)
        with ClusterPool(cluster) if cluster else LocalPool(jobs or max(1, usable_cores() // solving.workers)) as pool:
            work.run(pool, interrupts.stop)
        terminal.table([row[:6] for row in work.summary()])
        if interrupts.stop.is_set():
            terminal.say("stopped; the same command resumes", err=True)
        sys.exit(work.exit_status())
