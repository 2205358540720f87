"""Results and live progress on a terminal. Users' text is never read as markup."""

import logging
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from cpsched.core.errors import log
from cpsched.core.late import rich_console, rich_live
from cpsched.core.plan import Grid
from cpsched.core.result import Progress, Result, Verdict
from cpsched.core.words import figure, tidy
from cpsched.problem import Problem
from cpsched.report.changes import in_words

PLAIN_INTERVAL = 5.0  # seconds between progress lines, where standard error is not a terminal
WIDEST_COLUMN = 50
WEAK_GAP = 0.4  # a larger gap says more about the bound than about the schedule


def say(text: str, err: bool = False) -> None:
    encoding = (sys.stderr if err else sys.stdout).encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding), err=err)


def table(grid: Grid, indent: str = "") -> None:
    """Plain columns; the last one wraps. A cell that is too wide for its column ends the line."""
    cells = [[tidy(str(value)) for value in row] for row in grid]
    widths = [min(WIDEST_COLUMN, max(map(len, column))) for column in zip(*cells)]
    for row, values in zip(cells, grid):
        padded = [c.rjust(w) if isinstance(v, int) else c.ljust(w) for c, v, w in zip(row, values, widths)]
        lead = indent
        for cell, width in zip(padded[:-1], widths):
            if len(cell) > width:
                say(lead + cell)
                lead, cell = " " * len(lead), " " * width
            lead += cell + "  "
        room = max(40, shutil.get_terminal_size().columns - len(lead))
        last = textwrap.wrap(padded[-1], room, break_long_words=False, break_on_hyphens=False)
        say((lead + ("\n" + " " * len(lead)).join(last)).rstrip())


def lines(texts: list[str]) -> None:
    """Each keeps its indent."""
    for text in texts:
        say(" " * (len(text) - len(text.lstrip(" "))) + tidy(text))


def sentences(texts: list[str], indent: str = "  ") -> None:
    for line in texts:
        say(indent + tidy(line))


def show_failure(result: Result[Any]) -> None:
    say(f"{result.problem}: {result.status}, after {result.seconds:.1f} s")
    sentences(result.explanation)


def show_result(problem: Problem[Any, Any], instance: Any, result: Result[Any]) -> None:
    details = result.details
    table(problem.views.overview(instance, result.solution))
    say("")
    weak = result.gap is not None and result.gap > WEAK_GAP
    bound = "" if result.gap is None or weak else f", bound {figure(result.bound)}, gap {result.gap:.2%}"
    ending = "stopped after" if result.interrupted else "in"
    objective = f"objective {figure(result.objective)}{bound}"
    if "penalty" in details and not details.get("wishes"):  # the objective is then 0 for every plan
        objective = f"penalty {figure(details['penalty'])}"
    say(f"{result.problem}: {result.status}, {objective}, {ending} {result.seconds:.1f} s")
    notes = problem.views.summary(instance, Verdict(result.objective or 0, [], details))
    if weak:
        notes.append(f"the bound ({figure(result.bound)}) is too weak to say how good this is; --prove works on it")
    if "moved" in details and result.gap is not None:
        notes.append("the objective and its bound are those of plans with this few changes")
    if "agreeing_searches" in details:
        notes.append(
            f"stopped early: {details['agreeing_searches']} independent searches ended at this best; -t goes on"
        )
    if "relaxed_objective" in details:
        notes.append(f"the relaxed model's own objective: {details['relaxed_objective']}")
    sentences([*notes, f"found by {result.found_by}" + (f", bound by {result.bound_by}" if result.bound_by else "")])
    if "moved" in details:
        lines(in_words(details, "" if details["fewest_moved"] else "; fewer may be possible"))
    if "saved_as" in details:
        say(f"saved as {details['saved_as']}, as the output could not be replaced")


def show_verdict(problem: Problem[Any, Any], instance: Any, verdict: Verdict) -> None:
    say(f"{problem.name}: {'valid' if verdict.valid else 'not valid'}, objective {figure(verdict.objective)}")
    sentences(verdict.violations or problem.views.summary(instance, verdict))


class _Messages(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        """A warning is given once, however often a plan is saved."""
        if record.getMessage() in self._warned:
            return
        if record.levelno >= logging.WARNING:
            self._warned.add(record.getMessage())
        say("warning: " * (record.levelno >= logging.WARNING) + tidy(record.getMessage()), err=True)


@contextmanager
def messages(quiet: bool) -> Iterator[None]:
    """Show the library's warnings on standard error, and its notes too unless quiet."""
    handler, level = _Messages(), log.level
    log.addHandler(handler)
    log.setLevel(logging.WARNING if quiet else logging.INFO)
    try:
        yield
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


class ProgressLine:
    """One line that updates in place on a terminal; elsewhere, a line now and then."""

    def __init__(self, quiet: bool, offset: float) -> None:
        self._quiet, self._offset, self._said = quiet, offset, 0.0
        self._live: Any = None
        if not quiet and sys.stderr.isatty():
            console = rich_console.Console(stderr=True, markup=False)
            self._live = rich_live.Live(console=console, auto_refresh=False, transient=True)
            self._live.start()

    def update(self, progress: Progress) -> None:
        seconds = progress.seconds + self._offset
        line = f"{seconds:6.1f} s  best {figure(progress.objective)}  bound {figure(progress.bound)}  {progress.phase}"
        if self._live:
            self._live.update(line, refresh=True)
        elif not self._quiet and seconds - self._said >= PLAIN_INTERVAL:
            self._said = seconds
            say(line, err=True)

    def close(self) -> None:
        if self._live:
            self._live.stop()
