"""`cpsched solve`."""

import json
import sys
import time
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

import click
from attrs import evolve

from cpsched import api, problems
from cpsched.cli import options
from cpsched.cli.signals import Interrupts
from cpsched.core.errors import InputError, blame
from cpsched.core.files import require_writable
from cpsched.core.options import Options
from cpsched.core.result import EXIT_STATUS, Progress, Result
from cpsched.core.source import Source
from cpsched.report import terminal
from cpsched.report.output import Autosave, require_format

READING_GRACE = 1.0  # seconds past the limit after which reading is given up
LEAST_SECONDS = 0.01


@click.command()
@click.argument("path", metavar="INSTANCE", type=options.PATH)
@click.option(
    "-o",
    "--output",
    type=options.PATH,
    metavar="FILE",
    help="Where to write the schedule: .json or .sol, .csv, .tsv, .xlsx, .html or .ics.",
)
@options.solving
@click.option("--workers", type=int, help="Threads to use.  [default: the usable cores]")
@click.option("--initial", type=options.PATH, metavar="SOLUTION", help="Start from an earlier plan, valid or not.")
@click.option("--keep", is_flag=True, help="Conference, exams: move as little of --initial as possible.")
@click.option("--timezone", metavar="ZONE", help="For an .ics file, where the input's times have none.")
@options.as_json
@options.reading
def solve(
    path: Path,
    output: Path | None,
    time_limit: float | None,
    work_limit: float | None,
    seed: int,
    method: str,
    quiet: bool,
    workers: int | None,
    initial: Path | None,
    keep: bool,
    timezone: str | None,
    as_json: bool,
    problem: str | None,
    encoding: str | None,
    **rules: Any,
) -> None:
    """Find the best schedule in the time given. Ctrl-C keeps the best so far."""
    began = time.monotonic()
    seconds = Options(time_limit=time_limit, work_limit=work_limit).seconds
    with Interrupts() as interrupts, terminal.messages(quiet):
        try:
            with interrupts.abortable(seconds + READING_GRACE):
                source = Source(path, encoding)
                if output:
                    require_writable(output, [path])
                instance = api.read_source(source, problem, rules)
                kind = problems.of_instance(instance)
                if output:
                    require_writable(output, source.opened)
                    require_format(kind, instance, output, timezone)
                old = initial and api.read_solution(
                    instance, initial, encoding=encoding, date_order=rules["date_order"]
                )
                del source  # it holds the whole file
        except KeyboardInterrupt:
            cause = "The run ended while the input was being read."
            result = Result(problem or "unknown", "unknown", explanation=[cause], interrupted=True)
            _finish(None, result, began, as_json)

        save = Autosave(partial(api.write, instance, path=output, timezone=timezone) if output else None)
        spent = time.monotonic() - began
        with closing(terminal.ProgressLine(quiet, spent)) as line, blame(path):

            def on_progress(progress: Progress) -> None:
                line.update(progress)
                save.now_and_then(progress.solution)

            result = api.solve(
                instance,
                None if work_limit and not time_limit else max(LEAST_SECONDS, seconds - spent),
                workers=workers,
                seed=seed,
                method=method,
                initial=old,
                keep=keep,
                work_limit=work_limit,
                on_progress=on_progress,
                stop=interrupts.stop,
            )
        try:
            save.now(result.solution)
        except InputError:
            if not as_json:  # the schedule is then at least on the screen
                terminal.show_result(instance, result)
            raise
        _finish(instance, result, began, as_json)


def _finish(instance: Any, result: Result, began: float, as_json: bool) -> NoReturn:
    result = evolve(result, seconds=time.monotonic() - began)
    if as_json:
        click.echo(json.dumps(result.as_dict()))
    else:
        terminal.show_result(instance, result)
    sys.exit(EXIT_STATUS[result.status])
