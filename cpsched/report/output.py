"""Chooses the format of an output file by its suffix."""

import mimetypes
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from attrs import evolve

from cpsched.core import limits
from cpsched.core.clock import zone
from cpsched.core.errors import InputError, log
from cpsched.core.options import Options
from cpsched.core.plan import Output
from cpsched.core.solvable import Solvable
from cpsched.core.words import listing, shown
from cpsched.problem import Problem
from cpsched.report.calendar import dump_calendar, require_times
from cpsched.report.html import dump_page
from cpsched.report.sheets import DELIMITERS, dump_delimited
from cpsched.report.workbook import dump_workbook

I = TypeVar("I", bound=Solvable[Any])  # noqa: E741
S = TypeVar("S")

SAVES_AT_THE_END = 3  # the time of so many is kept free of saves on the way
ALL_PAPERS = "all"
PAGES = (".html", ".htm")
CALENDARS = (".ics", ".ical")
_KNOWN_SUFFIXES = (  # besides those that Python knows a type for
    ".xlsm .xlsb .ods .numbers .docx .odt .rtf .pages .pptx .odp .md .tex .yaml .yml .toml .ini .m3u8 .pls .xspf "
    ".xmltv .xhtml .xcal .vcs .gz .bz2 .xz .7z .webp .db .sqlite .parquet"
).split()


def _promises_another_format(suffix: str) -> bool:
    """Programs go by the suffix, so the problem's own format is written only under one that says nothing."""
    kind = mimetypes.MimeTypes().types_map[True].get(suffix, "text/plain")  # its own table, whatever the system has
    return suffix in _KNOWN_SUFFIXES or kind not in ("text/plain", "application/json", "application/octet-stream")


def output_at(path: Path, timezone: str | None, public: bool) -> Output:
    """A calendar, or a frab schedule, takes its ids from the one that it replaces."""
    replaces = b""
    with suppress(OSError):
        if path.suffix.lower() in (*CALENDARS, ".xml") and path.is_file() and path.stat().st_size <= limits.FILE_BYTES:
            replaces = path.read_bytes()
    return Output(path, timezone, public, replaces)


def _papers(problem: Problem[I, S], instance: I, output: Output) -> tuple[str, ...]:
    """The kinds that are asked for. It refuses what cannot be had."""
    flag, papers = "--for" if output.person else "--papers", problem.views.papers
    if papers is None:
        raise InputError(f"{flag} does not apply to {problem.name} problems")
    if output.public:
        raise InputError(f"{flag} names people, and --public leaves them out; give one of the two")
    if output.person and output.papers:
        raise InputError("--for gives one person's paper, and --papers everybody's; give one of the two")
    if output.suffix not in (*PAGES, *(CALENDARS if output.person else ())):
        formats = ".html or .ics" if output.person else ".html, to print from a browser"
        raise InputError(f"{flag} writes {formats}", str(output.path))
    refusals = {paper.kind: paper.refusal for paper in papers.kinds(instance)}
    for kind in (kind for kind in output.papers if kind != ALL_PAPERS):
        if refusal := refusals.get(kind, f"there are {listing([*refusals, ALL_PAPERS])}"):
            raise InputError(f"there are no {shown(kind)}: {refusal}", place=flag)
    return tuple(kind for kind, refusal in refusals.items() if not refusal and {kind, ALL_PAPERS} & set(output.papers))


def require_format(problem: Problem[I, S], instance: I, output: Output) -> None:
    """Refuse, before any solving, a format that no schedule of this instance could be written in."""
    written = [*DELIMITERS, *PAGES, *CALENDARS, ".xlsx", *([".xml"] if problem.formats.writes_xml else [])]
    if output.suffix not in written and _promises_another_format(output.suffix):
        advice = f"use {problem.formats.suffix}, .csv, .tsv, .xlsx, .html or .ics"
        raise InputError(f"{output.suffix} files are not written; {advice}", str(output.path))
    if output.timezone:
        zone(output.timezone)
    if output.suffix in CALENDARS:
        require_times(problem.views.sample_events(instance), output)
    if problem.formats.require_format:
        problem.formats.require_format(instance, output)


def render(problem: Problem[I, S], instance: I, solution: S, output: Output) -> bytes:
    require_format(problem, instance, output)
    views = problem.views
    if output.papers or output.person:
        output = evolve(output, papers=_papers(problem, instance, output))
    if output.suffix in CALENDARS and views.papers and output.person:
        return dump_calendar(views.papers.events(instance, solution, output.person), instance.name, output)
    if output.suffix in PAGES:
        return dump_page(problem, instance, solution, output)
    if output.suffix in CALENDARS:
        return dump_calendar(views.events(instance, solution), instance.name, output)
    if output.suffix in DELIMITERS:
        return dump_delimited(views.table(instance, solution, output), DELIMITERS[output.suffix])
    if output.suffix == ".xlsx":
        further = views.sheets(instance, solution, output) if views.sheets else {}
        first = {title: grid for title, grid in further.items() if title == views.first_sheet}
        return dump_workbook(first | {"Plan": views.table(instance, solution, output)} | further, with_witness=True)
    return problem.formats.dump_solution(instance, solution, output)


class Autosave:
    """Writes each new best schedule soon after it is found, without spending much of the run on that."""

    def __init__(self, write: Callable[[Any], Path] | None, options: Options, patience: float = 0.0) -> None:
        """`patience` is the seconds before the first save, for a run that may well be over by then.

        No save on the way is begun that would hold up the last one.
        """
        self._deadline, self._takes = time.monotonic() + options.seconds, options.seconds_to_write
        self.path: Path | None = None  # where the last one went
        self._write, self._due = write, time.monotonic() + patience
        self._saved = self._latest = None

    def now(self, solution: Any = None) -> None:
        """Write this schedule, or else the latest that was seen."""
        solution = self._latest if solution is None else solution
        if self._write and solution is not None and solution is not self._saved:
            began = time.monotonic()
            self.path = self._write(solution)
            self._saved = solution
            self._takes = time.monotonic() - began
            self._due = time.monotonic() + max(1.0, 3 * self._takes)

    def now_and_then(self, solution: Any) -> None:
        """A failure here does not end the run: the disk may have room again by the end."""
        self._latest = solution
        if self._due <= time.monotonic() < self._deadline - SAVES_AT_THE_END * self._takes:
            try:
                self.now()
            except InputError as error:
                log.warning("%s", error)
                self._due = time.monotonic() + 10
