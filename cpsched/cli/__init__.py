"""The `cpsched` command."""

import gc
import os
import sys
import threading
from typing import Any

import click

from cpsched import __version__
from cpsched.cli.batch import batch
from cpsched.cli.board import open_board
from cpsched.cli.check import check, report
from cpsched.cli.generate import generate
from cpsched.cli.inspect import inspect, template
from cpsched.cli.pretalx import pretalx
from cpsched.cli.revise import diff, why
from cpsched.cli.solve import solve
from cpsched.core.errors import InputError, fault_report
from cpsched.core.result import BAD_INPUT, EXIT_STATUS, INTERNAL_ERROR
from cpsched.report.terminal import say

COLLECT_AFTER = 200_000  # new objects; more keeps garbage longer, and Python's 700 slows a short run with sweeps


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Left to itself, click would end an interrupt or a failure with 1, which means `infeasible`."""
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit, BrokenPipeError):
            raise
        except InputError as error:
            say(f"error: {error}", err=True)
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            say("stopped", err=True)
            ctx.exit(EXIT_STATUS["unknown"])
        except Exception as error:
            say(f"internal error in cpsched {__version__}: {fault_report(error)}", err=True)
            say("This is our fault, not your input's. Please report it, with this message and the command.", err=True)
            ctx.exit(INTERNAL_ERROR)


@click.group(
    cls=_Commands,
    commands=[open_board, solve, check, report, why, diff, inspect, template, pretalx, generate, batch],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(__version__, prog_name="cpsched")
def cli() -> None:
    """Schedule TV screens, a conference, its papers in sessions, or exams.

    Exit status: 0 a schedule was found, or is valid; 1 proven infeasible, or not valid; 2 bad input or
    usage; 3 no schedule within the limit; 4 an internal error.
    """


def main() -> None:
    gc.set_threshold(COLLECT_AFTER)
    try:
        cli(prog_name="cpsched")
    except SystemExit as ending:
        # A solver that overruns its limit would hold up the exit, though its result is already written.
        if any(thread.name == "cpsched-solve" for thread in threading.enumerate()):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(int(ending.code or 0))
        gc.freeze()  # spares the exit a last sweep over all that was loaded
        raise
