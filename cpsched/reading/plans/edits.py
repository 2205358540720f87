"""Edits in cells that only repeat the plan. Each has to agree with the plan as it was read, or it is refused."""

import re
from collections.abc import Collection, Sequence

from cpsched.core.words import column_letters, fold, listing, shown
from cpsched.reading.account import Account, record
from cpsched.reading.files.witness import Line, Page, mark
from cpsched.reading.times.plan_times import AS_WRITTEN

Texts = Sequence[Sequence[str]]  # a sheet as it would be written now

KEY_COLUMNS = 2  # those that say which row of a grid or a list it is, such as Day and Time
_ADVICE = "make the change on the sheet 'Plan', and undo it here or delete this sheet"


def _bare(text: str) -> frozenset[str]:
    """The names in a cell, without the times and numbers after them."""
    names = re.sub(r"\([^()]*(\([^()]*\)[^()]*)*\)", "", fold(text)).split(";")
    return frozenset(name.strip() for name in names) - {"", "…", "..."}


class _Now:
    """What each cell of a page would hold now."""

    def __init__(self, page: Page, texts: Texts) -> None:
        header, *rows = texts or [[]]
        self.rows = [[dict(zip(header, row)).get(title, "") for title in page.header] for row in rows]
        self._by_key = {tuple(map(fold, row[:KEY_COLUMNS])): row for row in self.rows}

    def differing(self, line: Line) -> list[int]:
        row = self._by_key.get(tuple(map(fold, line.cells[:KEY_COLUMNS])), [""] * len(line.cells))
        return [at for at in range(KEY_COLUMNS, len(row)) if _bare(row[at]) != _bare(line.cells[at])]

    def has(self, line: Line, column: int) -> bool:
        row = self._by_key.get(tuple(map(fold, line.cells[:KEY_COLUMNS])))
        return row is not None and fold(row[column]) == fold(line.cells[column])


def require_agreement(page: Page, texts: Texts, plan_was_edited: bool) -> None:
    """For a sheet such as Grid. An edit that only follows one on the sheet Plan need not be exact."""
    now = _Now(page, texts)
    for line in (line for line in page.lines if line.edited):
        differing = now.differing(line)
        wrong = [at for at in sorted(line.edited) if at in differing or (at < KEY_COLUMNS and differing)]
        if wrong := wrong or [at for at in sorted(line.edited) if not plan_was_edited and not now.has(line, at)]:
            wrong.sort(
                key=lambda at: not line.cells[at] and len(line.edited) == len(line.cells)
            )  # in a row that was added
            was = f"it was changed to {shown(line.cells[wrong[0]])}" if line.cells[wrong[0]] else "it was emptied"
            raise page.refusal(line, wrong[0], f"{was}, and this sheet only shows the plan; {_ADVICE}")
    for marks in page.removed:
        for row in (row for row in now.rows if all(mark(row[column]) == own for column, own in marks.items())):
            cause = f"the row for {listing(filter(None, row[:KEY_COLUMNS]))} was deleted"
            raise page.deletion(f"{cause}, and this sheet only shows the plan; {_ADVICE}")


def require_agreement_without_witness(page: Page, texts: Texts, plan: Page, account: Account) -> None:
    """A workbook of version 2 tells only at which time each thing was written."""
    now, column = _Now(page, texts), plan.column(AS_WRITTEN)
    written = {name: line.cells[column] for line in plan.lines for name in _bare(line.cells[0]) if column is not None}
    doubtful = []
    for line in page.lines:
        time = line.cells[KEY_COLUMNS - 1] if len(line.cells) >= KEY_COLUMNS else ""
        is_known_time = any(text.endswith(time) for text in written.values())
        for at in now.differing(line):
            if is_known_time and any(not written.get(name, time).endswith(time) for name in _bare(line.cells[at])):
                cause = f"it was changed to {shown(line.cells[at])}, and this sheet only shows the plan"
                raise page.refusal(line, at, f"{cause}; {_ADVICE}")
            doubtful.append(page.cell_name(line, at))
    if doubtful:
        cause = f"the sheet 'Plan' counts, and says otherwise than {listing(doubtful, 6)}"
        record(account.warnings, f"{page.sheet.label}: {cause}")


def require_unchanged(plan: Page, texts: Texts, shown_only: Collection[str]) -> None:
    """For the columns of the sheet Plan that are not read. Where a row was moved by hand, they may be anything."""
    rows = _Now(plan, texts).rows
    for line in plan.lines:
        if line.edited and all(plan.header[at] in shown_only for at in line.edited):
            own = [row for row in rows if fold(row[0]) == fold(line.cells[0])]
            for at in sorted(line.edited):
                if own and all(fold(row[at]) != fold(line.cells[at]) for row in own):
                    cause = f"{plan.header[at]} was changed to {shown(line.cells[at])}, but it follows from the input"
                    raise plan.refusal(line, at, f"{cause}; change it there, or undo it here")


def note_additions(page: Page, account: Account, are_read: Collection[int] = ()) -> None:
    for at, title in ((at, title) for at, title in page.added_columns.items() if at not in are_read):
        column = f"the column {column_letters(at)} ({shown(title)})"
        record(
            account.skipped, f"{page.sheet.label}: {column} was added or renamed; it is not read, and not written again"
        )
