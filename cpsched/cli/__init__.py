"""The `cpsched` command."""

import os
import sys
import threading
from typing import Any

import click

from cpsched import __version__
from cpsched.cli.batch import batch
from cpsched.cli.check import check, report
from cpsched.cli.generate import generate
from cpsched.cli.solve import solve
from cpsched.core.errors import InputError
from cpsched.core.result import BAD_INPUT
from cpsched.report.terminal import say


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            say(f"error: {error}", err=True)
            ctx.exit(BAD_INPUT)


@click.group(
    cls=_Commands,
    commands=[solve, check, report, generate, batch],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="cpsched")
def cli() -> None:
    """Schedule a TV screen, a conference or exams.

    Exit status: 0 a schedule was found, or is valid; 1 proven infeasible, or not valid; 2 bad input or
    usage; 3 no schedule within the limit.
    """


def main() -> None:
    try:
        cli(prog_name="cpsched")
    except SystemExit as ending:
        # A solver that overruns its limit would hold up the exit, though its result is already written.
        if any(thread.name == "cpsched-solve" for thread in threading.enumerate()):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(int(ending.code or 0))
        raise
