"""Chooses the format of an output file by its suffix."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cpsched.core.errors import InputError, log
from cpsched.core.problem import Problem
from cpsched.core.sheets import dump_delimited, dump_workbook
from cpsched.core.times import zone

DELIMITERS = {".csv": ",", ".tsv": "\t"}
PAGES = (".html", ".htm")
CALENDARS = (".ics", ".ical")
NOT_WRITTEN = (".xls", ".xlsm", ".ods", ".pdf", ".doc", ".docx", ".png", ".xml", ".gz", ".zip")


def require_format(problem: Problem, instance: Any, path: Path, timezone: str | None) -> None:
    """Refuse, before any solving, a format that no schedule of this instance could be written in."""
    suffix = path.suffix.lower()
    if suffix in NOT_WRITTEN:
        native = problem.part("formats").SUFFIX
        raise InputError(f"{suffix} files are not written; use {native}, .csv, .tsv, .xlsx, .html or .ics", str(path))
    if timezone:
        zone(timezone)
    if suffix in CALENDARS:
        from cpsched.report.calendar import require_times

        require_times(problem.part("present").sample(instance), timezone, str(path))


def render(problem: Problem, instance: Any, solution: Any, path: Path, timezone: str | None) -> bytes:
    require_format(problem, instance, path, timezone)
    suffix = path.suffix.lower()
    if suffix in PAGES:
        from cpsched.report.html import dump_page

        return dump_page(problem, instance, solution)
    if suffix in CALENDARS:
        from cpsched.report.calendar import dump_calendar

        return dump_calendar(problem.part("present").events(instance, solution), timezone)
    if suffix in DELIMITERS:
        return dump_delimited(problem.part("tables").plan_grid(instance, solution), DELIMITERS[suffix])
    if suffix == ".xlsx":
        return dump_workbook(problem.part("tables").plan_grid(instance, solution))
    return problem.part("formats").dump_solution(instance, solution, path)


class Autosave:
    """Writes each new best schedule soon after it is found, without spending much of the run on that."""

    def __init__(self, write: Callable[[Any], object] | None) -> None:
        self._write, self._saved, self._due = write, None, 0.0

    def now(self, solution: Any) -> None:
        if self._write and solution is not None and solution is not self._saved:
            began = time.monotonic()
            self._write(solution)
            self._saved = solution
            self._due = time.monotonic() + max(1.0, 3 * (time.monotonic() - began))

    def now_and_then(self, solution: Any) -> None:
        """A failure here does not end the run: the disk may have room again by the end."""
        if time.monotonic() >= self._due:
            try:
                self.now(solution)
            except InputError as error:
                log.warning("%s", error)
                self._due = time.monotonic() + 10
