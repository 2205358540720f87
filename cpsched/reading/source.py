"""An input: a file or a folder, what the user says of its tables, and the account of what was read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from cpsched.core.files import PathLike
from cpsched.core.words import fold, listing
from cpsched.reading.account import Account, record
from cpsched.reading.files import unpacking
from cpsched.reading.files.file import NOT_READ, SETTINGS_NAME, TABLE_SUFFIXES, File
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.files.witness import Page, pages_of
from cpsched.reading.tables.choices import IGNORE, Choice, parse_choices, quoted
from cpsched.reading.tables.description import describe
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.profile import Frame
from cpsched.reading.tables.recognition.refusals import no_table, require_tables
from cpsched.reading.tables.recognition.sheets import Finding, Findings, fit, recognise
from cpsched.reading.tables.recognition.terms import Layout, Strength, Vocabulary
from cpsched.reading.tables.table import Table
from cpsched.reading.tables.unused import note_sheet, note_surprise, note_table, require_applied

Tables = dict[str, list[Table]]  # by kind

_PLAN_HEADERS = re.compile("(examslot(startend)?(room)?students|sessionslotstartendroom)")


def _is_plan(sheet: Sheet) -> bool:
    """Whether cpsched wrote it. The other sheets of such a workbook would pass for input."""
    is_ours = bool(_PLAN_HEADERS.match("".join(map(header_key, sheet.rows[0][1]))))
    is_first = sheet.title == "Plan" or not sheet.in_workbook
    return is_ours and is_first and fold(sheet.title) not in ("exams", "sessions")


class Source(File):
    def __init__(
        self,
        path: PathLike,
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
        self._frame_of, self._sheets_at = cache(Frame), dict[Path, list[Sheet]]()
        self.kinds: list[str] = []  # of the tables that its problem has
        self._findings_by: dict[Vocabulary, Findings] = {}
        self._findings: Findings = {}  # those that are read
        self._read: list[Table] = []

    def open(self, path: PathLike) -> "Source":
        """Another file that belongs to the same input, and shares its account."""
        other = Source(path, self.encoding, self.date_order)
        self.opened.append(other.path)
        other.account, other.opened = self.account, self.opened
        return other

    def _sheets_of(self, path: PathLike) -> list[Sheet]:
        """A file has the same sheets, however it is reached."""
        if (whole := Path(path).resolve()) == self.path.resolve():
            return self.sheets
        if whole not in self._sheets_at:
            self._sheets_at[whole] = self.open(path).sheets
        return self._sheets_at[whole]

    def _folder(self) -> Iterable[Sheet]:
        for path in (path for path in sorted(self.path.glob("*")) if path.name[0] not in ".~"):
            suffix = unpacking.suffix(path)
            named = any(fold(choice.name) in (fold(path.name), fold(path.stem)) for choice in self.tables)
            if path.is_file() and (suffix in TABLE_SUFFIXES or (named and suffix not in NOT_READ)):
                if not self._sheets_of(path):
                    record(self.account.skipped, f"{path}: not used: the file is empty; did its export fail?")
                yield from self._sheets_of(path)
            elif not path.name.endswith(SETTINGS_NAME):
                why = "save it as XLSX or CSV" if suffix in NOT_READ else "only CSV, TSV and workbooks are read here"
                record(self.account.skipped, f"{path}: not used: {why}", harmless=suffix not in NOT_READ)

    @cached_property
    def sheets(self) -> list[Sheet]:
        """All the sheets with any content in a CSV file, a workbook, or a folder of those."""
        return list(self._folder()) if self.path.is_dir() else self.read_sheets()

    def _chosen_sheets(self, choice: Choice) -> list[Sheet]:
        def names(sheet: Sheet) -> Iterable[str]:
            return map(fold, (sheet.file, Path(sheet.file).name, Path(sheet.file).stem))

        found = [sheet for sheet in self.sheets if fold(choice.name) == fold(sheet.title)]
        found = found or [sheet for sheet in self.sheets if fold(choice.name) in names(sheet)]
        if not found and not Path(choice.name).is_file():
            there = listing(repr(sheet.name) for sheet in self.sheets)
            raise self.error(f"there is no such sheet or file; there are {there}", str(choice))
        return found or self._sheets_of(choice.name)

    def _best_sheet(self, sheets: Sequence[Sheet], layout: Layout, file: str) -> Finding:
        """Of a file that is given for one table."""
        visible = [sheet for sheet in sheets if not sheet.hidden]
        titled = [sheet for sheet in visible if layout.title_end(sheet.title)]
        named = dict.fromkeys(titled or visible, layout.name)
        findings = recognise(list(named), Vocabulary(layouts=[layout]), self.columns, named, self._frame_of).values()
        claimed = [finding for finding in findings if finding.claim]
        if not claimed:
            raise no_table(layout, list(findings), file)
        return max(claimed, key=lambda finding: finding.claims[0].strength)

    def _aside(self, sheets: Sequence[Sheet], named: Mapping[Sheet, str]) -> Findings:
        """The sheets that are not even looked at."""
        plans = {sheet.file for sheet in sheets if self.path.is_dir() and sheet not in named and _is_plan(sheet)}
        aside = {}
        for sheet in sheets:
            if named.get(sheet) == IGNORE:
                why = f"as --table {IGNORE} says"
            elif sheet not in named and sheet.file in plans:
                why = "it is a plan, and so ignored as input; --initial takes one up"
            elif sheet not in named and sheet.hidden:
                why = f"it is hidden; unhide it, or give --table ROLE={quoted(sheet.name)}"
            else:
                continue
            aside[sheet] = Finding(self._frame_of(sheet, 0), {}, [], passed_over=why, harmless=IGNORE in why)
        return aside

    def _recognise(self, vocabulary: Vocabulary, own: Sequence[Sheet], files: Mapping[str, PathLike]) -> Findings:
        named = {
            sheet: kind
            for choice in self.tables
            for kind in filter(choice.means, [*vocabulary.kinds, IGNORE])
            for sheet in self._chosen_sheets(choice)
        }
        beside = []  # the other sheets of files that options name
        for kind, path in files.items():
            beside += (sheets := self._sheets_of(path))
            named[self._best_sheet(sheets, vocabulary[kind], str(path)).frame.sheet] = kind
        sheets = list(dict.fromkeys([*own, *named]))
        aside = self._aside(sheets, named)
        findings = recognise([s for s in sheets if s not in aside], vocabulary, self.columns, named, self._frame_of)
        findings |= aside
        rest = {sheet: Finding(self._frame_of(sheet, 0), {}, []) for sheet in beside if sheet not in findings}
        return {sheet: findings[sheet] for sheet in sheets} | rest

    def _own_findings(self, vocabulary: Vocabulary) -> Findings:
        if vocabulary not in self._findings_by:
            self._findings_by[vocabulary] = self._recognise(vocabulary, self.sheets, {})
        return self._findings_by[vocabulary]

    def fit(self, vocabulary: Vocabulary) -> int:
        """How strongly the tables, and what the user says of them, speak for a problem."""
        findings, choices = self._own_findings(vocabulary), [*self.tables, *self.columns]
        speaks_its_words = bool(choices) and all(map(vocabulary.takes, choices))
        return fit(findings, vocabulary) + Strength.LIKELY * speaks_its_words

    def has_column(self, vocabulary: Vocabulary, kind: str, role: str) -> bool:
        """Whether a table of this kind would have one in this role."""
        findings = self._own_findings(vocabulary).values()
        return any(finding.claim and finding.kind == kind and role in finding.claim.reading for finding in findings)

    def read_tables(self, vocabulary: Vocabulary, needed: Sequence[str], files: Mapping[str, PathLike] = {}) -> Tables:
        """The tables that have rows. `files` are those that options name for a kind, and replace the input's own.

        If no kind is `needed`, the input itself is no table.
        """
        self.kinds = vocabulary.kinds
        for choice in self.tables:
            if not needed:
                raise self.error("this input has no tables", str(choice))
            if not vocabulary.takes(choice):
                raise self.error(
                    f"there is no such role; there are {listing([*vocabulary.kinds, IGNORE])}", str(choice)
                )
        if needed and not files:
            self._findings = self._own_findings(vocabulary)
        else:
            self._findings = self._recognise(vocabulary, self.sheets if needed else [], files)
        findings = list(self._findings.values())
        require_tables(findings, vocabulary, needed, self.name)
        tables: Tables = {kind: [] for kind in vocabulary.kinds}
        for finding in findings:
            if finding.claim:
                self._read.append(table := Table(finding.claim, self.account))
                note_surprise(table, finding)
                if table.body or table.kind in needed:
                    tables[table.kind].append(table)
        return tables

    @cached_property
    def pages(self) -> dict[str, Page]:
        """The sheets of a workbook that we wrote, by title, with their edits. Any other file has none."""
        return pages_of(self.sheets) if self.is_tables and not self.path.is_dir() else {}

    def read_plan(self, layout: Layout) -> Table:
        """The other sheets of a workbook that we wrote are read from `pages`, so they are not missed."""
        visible = [sheet for sheet in self.sheets if not sheet.hidden]
        ours = [sheet for sheet in visible if sheet.title == "Plan"]
        best = self._best_sheet(ours or visible, layout, self.name)
        self._findings = {sheet: Finding(self._frame_of(sheet, 0), {}, []) for sheet in ours or self.sheets}
        self._findings[best.frame.sheet] = best
        self._read = [Table(best.claims[0], self.account, names_are_checked=True)]
        return self._read[0]

    @property
    def plan_columns(self) -> set[int]:
        """Those that `read_plan` has given a role."""
        return self._read[0].used

    @property
    def findings(self) -> list[Finding]:
        """What became of each sheet, as far as reading got."""
        return list(self._findings.values())

    def describe_tables(self) -> None:
        self.account.tables = list(map(describe, self.findings))

    def finish(self) -> None:
        """After reading: say what was not used."""
        if self.tables and not self._findings:
            raise self.error("this input has no tables", str(self.tables[0]))
        require_applied(self.columns, self._read, self.name)
        tables = {table.sheet: table for table in self._read}
        for sheet, finding in self._findings.items():
            if sheet in tables:
                note_table(tables[sheet])
            else:
                note_sheet(finding, self.account)
