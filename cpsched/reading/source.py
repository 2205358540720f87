"""An input path, read and parsed at most once however many readers look at it."""

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from cpsched.core import files
from cpsched.core.words import fold, listing
from cpsched.reading.account import Account, record
from cpsched.reading.files import unpacking
from cpsched.reading.files.file import NOT_READ, TABLE_SUFFIXES, File
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.choices import IGNORE, parse_choices
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.unused import describe, note_unused, require_applied

_PLAN_HEADERS = re.compile("(examslot(startend)?(room)?students|sessionslotstartendroom)")


class Source(File):
    def __init__(
        self,
        path: files.PathLike,
        encoding: str | None = None,
        date_order: str | None = None,
        column: Any = None,
        table: Any = None,
    ) -> None:
        super().__init__(path, encoding, Account())
        self.date_order = date_order
        self.columns, self.tables = parse_choices("--column", column), parse_choices("--table", table)
        self.inspecting = False  # then what only solving needs may be missing
        self.opened = [self.path]
        self._seen: list[Sheet] = []

    def open(self, path: files.PathLike) -> "Source":
        """Another file that belongs to the same input, and shares its account."""
        other = Source(path, self.encoding, self.date_order)
        other.columns, other.account, other._seen = self.columns, self.account, self._seen
        self.opened.append(other.path)
        other.opened = self.opened
        return other

    def _folder(self) -> Iterable[Sheet]:
        for path in (path for path in sorted(self.path.glob("*")) if path.name[0] not in ".~"):
            suffix = unpacking.suffix(path)
            named = any(fold(choice.name) in (fold(path.name), fold(path.stem)) for choice in self.tables)
            if path.is_file() and (suffix in TABLE_SUFFIXES or (named and suffix not in NOT_READ)):
                yield from self.open(path).sheets
            else:
                why = "save it as XLSX or CSV" if suffix in NOT_READ else "only CSV, TSV and workbooks are read here"
                record(self.account.skipped, f"{path}: not used: {why}", harmless=suffix not in NOT_READ)

    @cached_property
    def sheets(self) -> list[Sheet]:
        """All the sheets with any content in a CSV file, a workbook, or a folder of those."""
        if self.path.is_dir():
            return list(self._folder())
        sheets = self.read_sheets()
        for sheet in sheets:
            sheet.account, sheet.choices = self.account, self.columns
        self._seen += sheets
        return sheets

    def sorted_sheets(self, roles: Iterable[str]) -> tuple[dict[str, list[Sheet]], list[Sheet]]:
        """The sheets that `--table` names, by role; and those that are left to be told by their looks."""
        chosen: dict[str, list[Sheet]] = {role: [] for role in (*roles, IGNORE)}
        for choice in self.tables:
            role = next((role for role in chosen if choice.means(role)), None)
            if role is None:
                raise self.error(f"there is no such role; there are {listing(chosen)}", str(choice))
            names = {
                sheet: (sheet.title, sheet.file, Path(sheet.file).name, Path(sheet.file).stem) for sheet in self.sheets
            }
            found = [sheet for sheet in names if fold(choice.name) == fold(sheet.title)]
            found = found or [sheet for sheet, own in names.items() if fold(choice.name) in map(fold, own)]
            if not found and not Path(choice.name).is_file():
                raise self.error(
                    f"there is no such sheet or file; there are {listing(repr(s.name) for s in names)}", str(choice)
                )
            chosen[role] += found or self.open(choice.name).sheets
        for sheet in chosen[IGNORE]:
            sheet.passed_over = f"as --table {IGNORE} says"
        rest = [sheet for sheet in self.sheets if not any(sheet in own for own in chosen.values())]
        plans = {sheet.file for sheet in rest if self.path.is_dir() and _is_plan(sheet)}
        for sheet in rest:
            if sheet.hidden:
                sheet.passed_over = f"it is hidden; unhide it, or give --table ROLE={sheet.name!r}"
            elif sheet.file in plans:
                sheet.passed_over = "it is a plan, and so ignored as input; --initial takes one up"
        return chosen, [sheet for sheet in rest if not sheet.passed_over]

    def plan_sheets(self) -> list[Sheet]:
        """Of a plan. The other sheets of its workbook repeat it, so they are not missed."""
        sheets = [sheet for sheet in self.sheets if not sheet.hidden]
        if ours := [sheet for sheet in sheets if sheet.title == "Plan"]:
            self._seen[:] = sheets = ours
        return sheets

    def describe_tables(self) -> None:
        self.account.tables = [describe(sheet) for sheet in self._seen]

    def finish(self) -> None:
        """After reading: say what was not used."""
        for choice in () if self._seen else self.tables:
            raise self.error("this input has no tables", str(choice))
        require_applied(self.columns, self._seen, self.name)
        for sheet in self._seen:
            note_unused(sheet)


def _is_plan(sheet: Sheet) -> bool:
    """Whether cpsched wrote it. The other sheets of such a workbook would pass for input."""
    ours = _PLAN_HEADERS.match("".join(map(header_key, sheet.rows[0][1])))
    return (
        bool(ours)
        and (sheet.title == "Plan" or not sheet.in_workbook)
        and fold(sheet.title) not in ("exams", "sessions")
    )
