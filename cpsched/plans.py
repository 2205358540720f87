"""From a path to a plan. No edit in a workbook that we wrote is lost: it is read, or it is refused by its cell."""

import re
from pathlib import Path
from typing import Any, TypeVar

from cpsched import problems
from cpsched.core.errors import InputError, blame
from cpsched.core.files import PathLike
from cpsched.core.garbage import collector_paused
from cpsched.core.plan import Grid, Output
from cpsched.core.solvable import Solvable
from cpsched.problem import Views
from cpsched.reading.account import Account, record
from cpsched.reading.files.witness import Page
from cpsched.reading.plans import edits
from cpsched.reading.source import Source
from cpsched.report.output import CALENDARS, PAGES
from cpsched.report.sheets import cell_text

S = TypeVar("S")


def _texts(grid: Grid) -> edits.Texts:
    return [[cell_text(value) for value in row] for row in grid]


def _was_edited(page: Page) -> bool:
    return bool(page.removed) or any(line.edited for line in page.lines)


def _look_for_edits(views: Views[Any, Any], instance: Any, solution: Any, source: Source) -> None:
    plan, others = source.pages["Plan"], {title: page for title, page in source.pages.items() if title != "Plan"}
    if _was_edited(plan):
        edits.require_unchanged(plan, _texts(views.table(instance, solution, Output(source.path))), views.shown_only)
    repeats = {title: page for title, page in others.items() if not views.read_back(title)}
    to_compare = {title: page for title, page in repeats.items() if _was_edited(page) or not page.has_witness}
    sheets = views.sheets if plan.has_witness else views.sheets_of_version_2 or views.sheets
    now = sheets(instance, solution, Output(source.path, public=True)) if sheets and to_compare else {}
    for title, page in to_compare.items():
        if page.has_witness:
            edits.require_agreement(page, _texts(now.get(title, [])), _was_edited(plan))
        elif title in now:
            edits.require_agreement_without_witness(page, _texts(now[title]), plan, source.account)
        elif plan.has_witness:
            record(source.account.skipped, f"{page.sheet.label}: it was added; it is not read, and not written again")
    for page in others.values():
        edits.note_additions(page, source.account)
    edits.note_additions(plan, source.account, are_read=source.plan_columns)
    if re.search(rb"xl/(comments|threadedComments)", source.data):  # an archive lists its members in plain text
        record(source.account.skipped, f"{source.name}: the comments on its cells are not read, and not written again")


def require_readable(path: Path) -> None:
    if path.suffix.lower() in (*PAGES, *CALENDARS):
        raise InputError("a plan cannot be read back from this format; use .xlsx, .csv or .json", str(path))


def read_plan(instance: Solvable[S], path: PathLike, encoding: str | None, date_order: str | None) -> tuple[S, Account]:
    problem = problems.of_instance(instance)
    with blame(path), collector_paused():
        source = Source(path, encoding, date_order)
        require_readable(source.path)
        solution = problem.formats.read_solution(instance, source)
        if source.pages:
            _look_for_edits(problem.views, instance, solution, source)
        source.finish()
        return solution, source.account
