"""`cpsched solve`."""

import json
import sys
import time
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import click
from attrs import evolve

from cpsched import api, problems
from cpsched.cli import options
from cpsched.cli.help import Command
from cpsched.cli.signals import Interrupts
from cpsched.core.errors import InputError, blame
from cpsched.core.files import Destination, require_writable
from cpsched.core.holding import Past
from cpsched.core.options import Options
from cpsched.core.plan import Output
from cpsched.core.result import EXIT_STATUS, Progress, Result
from cpsched.report import terminal
from cpsched.report.output import Autosave, output_at, require_format

READING_GRACE = 1.0  # seconds past the limit after which reading is given up
EXIT_SECONDS, MOST_AROUND = 0.4, 0.25  # the second is a share of the time, for starting and exiting
KEEP_PATIENCE = 2.5  # seconds; most late changes are settled by then, and saving on the way would hold them up


@click.command(cls=Command)
@click.argument("path", metavar="INSTANCE", type=options.PATH)
@options.output(required=False)
@click.option("--initial", type=options.PATH, metavar="SOLUTION", help="Start from an earlier plan, valid or not.")
@click.option("--keep", is_flag=True, help="Change as little of --initial as possible.")
@click.option("--pin", multiple=True, metavar="NAME", help="Hold this where --initial has it. Repeatable.")
@click.option(
    "--from", "since", metavar="TIME", help="Hold all of --initial that began earlier, and put nothing there."
)
@options.as_json
@options.quiet
@options.solving(workers="Threads to use.  [default: the usable cores]")
@options.reading
def solve(
    path: Path,
    output: Path | None,
    public: bool,
    initial: Path | None,
    keep: bool,
    pin: tuple[str, ...],
    since: str | None,
    as_json: bool,
    quiet: bool,
    **given: Any,
) -> None:
    """Find the best schedule in the time given. Ctrl-C keeps the best so far."""
    began, starting = time.monotonic(), time.process_time()
    solving = Options(keep=keep, **options.take_solving(given))
    with Interrupts() as interrupts, terminal.messages(quiet):
        try:
            with interrupts.abortable(solving.seconds + READING_GRACE):
                if output:
                    require_writable(output, [path])  # as early as can be
                opening = options.opening(path, given)
                instance = opening.read()
                target = _target(instance, output, public, opening.source.opened) if output else None
                old = opening.read_plan(instance, initial, to_replace=output) if initial else None
        except KeyboardInterrupt:
            cause = "The run ended while the input was being read."
            unknown = Result[Any](given["problem"] or "unknown", "unknown", explanation=[cause], interrupted=True)
            _finish(None, unknown, began, as_json)

        past = None if since is None else Past(since, opening.options.get("date_order"))
        solving = evolve(solving, initial=old, seconds_used=time.monotonic() - began)
        if target and target.suffix == ".xlsx" and not public:
            solving = _with_time_for_workbook(solving, instance, starting)
        save = Autosave(None, solving)
        if target:
            write = partial(api.write_output, instance, output=target, destination=Destination(target.path))
            save = Autosave(write, solving, KEEP_PATIENCE * keep)
        with closing(terminal.ProgressLine(quiet, time.monotonic() - began)) as line, blame(path):

            def on_progress(progress: Progress[Any]) -> None:
                line.update(progress)
                save.now_and_then(progress.solution)

            try:
                result = api.solve_with(instance, solving, on_progress, interrupts.stop, pin, past)
            except Exception:
                with suppress(Exception):
                    save.now()
                raise
        try:
            save.now(result.solution)
        except InputError:
            if not as_json:  # the schedule is then at least on the screen
                terminal.show_result(problems.of_instance(instance), instance, result)
            raise
        if save.path and save.path != output:
            result.details["saved_as"] = str(save.path)
        _finish(instance, result, began, as_json)


def _with_time_for_workbook(solving: Options, instance: Any, starting: float) -> Options:
    """All of the command has to end in time, from the `starting` of Python to its exit."""
    writing = problems.of_instance(instance).views.workbook_seconds(instance)
    around = min(starting + EXIT_SECONDS, MOST_AROUND * solving.seconds)
    return evolve(solving, seconds_to_write=writing, seconds_used=solving.seconds_used + around)


def _target(instance: Any, path: Path, public: bool, inputs: list[Path]) -> Output:
    """An output that would be refused is refused before any solving."""
    require_writable(path, inputs)
    output = output_at(path, instance.timezone, public)
    require_format(problems.of_instance(instance), instance, output)
    return output


def _finish(instance: Any, result: Result[Any], began: float, as_json: bool) -> NoReturn:
    result = evolve(result, seconds=time.monotonic() - began)
    if as_json:
        click.echo(json.dumps(result.as_dict()))
    elif result.solution is None:
        terminal.show_failure(result)
    else:
        terminal.show_result(problems.of_instance(instance), instance, result)
    sys.exit(EXIT_STATUS[result.status])
