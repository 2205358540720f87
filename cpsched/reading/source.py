"""An input path, read and parsed at most once however many readers look at it."""

import re
from collections.abc import Iterable
from copy import copy
from functools import cached_property
from pathlib import Path
from typing import Any

from cpsched.core import files, limits
from cpsched.core.errors import InputError
from cpsched.core.words import fold, listing
from cpsched.reading.account import Account, record
from cpsched.reading.files import decoding, unpacking
from cpsched.reading.files.delimited import read_delimited
from cpsched.reading.files.document import Node, parse_json
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.files.workbooks import is_workbook, read_workbook
from cpsched.reading.tables.choices import IGNORE, parse_choices
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.unused import describe, note_unused, require_applied

TABLE_SUFFIXES = (".csv", ".tsv", *unpacking.WORKBOOK_SUFFIXES)
NOT_READ = (".numbers",)
_PLAN_HEADERS = re.compile("(examslot(startend)?(room)?students|sessionslotstartendroom)")


class Source:
    def __init__(
        self,
        path: files.PathLike,
        encoding: str | None = None,
        date_order: str | None = None,
        column: Any = None,
        table: Any = None,
    ) -> None:
        self.encoding, self.date_order = encoding and decoding.require_encoding(encoding), date_order
        self.columns, self.tables = parse_choices("--column", column), parse_choices("--table", table)
        self.inspecting = False  # then what only solving needs may be missing
        # These three are shared with every file that is read on this one's behalf.
        self.account = Account()
        self.opened: list[Path] = []
        self._seen: list[Sheet] = []
        self._point_at(path)

    def _point_at(self, path: files.PathLike) -> None:
        self.path, self.name = Path(path), str(path)
        try:
            self.path.stat()
        except (OSError, ValueError) as error:
            raise self.error(f"cannot be read: {getattr(error, 'strerror', error)}") from None
        self.suffix = unpacking.suffix(self.path)
        if self.suffix in NOT_READ:
            raise self.error("this kind of spreadsheet is not read; save it as XLSX or CSV")
        self.opened.append(self.path)

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(cause, self.name, place)

    def open(self, path: files.PathLike) -> "Source":
        """Another file that belongs to the same input."""
        other = copy(self)
        for name in ("head", "data", "text", "json", "sheets"):
            vars(other).pop(name, None)
        other._point_at(path)
        return other

    @cached_property
    def head(self) -> str:
        """The start of the text, without leading white space: it tells JSON and XML from the rest."""
        if self.path.is_dir():
            return ""
        head = next(unpacking.chunks(self.path, limits.STREAM_BYTES), b"")
        return head.decode(decoding.marked_encoding(head) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")[:100_000]

    @property
    def is_json(self) -> bool:
        return not self.is_tables and (self.suffix == ".json" or self.head[:1] == "{")

    @property
    def is_xml(self) -> bool:
        return not self.is_tables and (self.suffix == ".xml" or self.head[:1] == "<")

    @property
    def xml_root(self) -> str:
        first = re.search(r"<([A-Za-z][\w.-]*)", re.sub(r"(?s)<!--.*?-->", "", self.head)) if self.is_xml else None
        return first[1] if first else ""

    @property
    def is_tables(self) -> bool:
        return self.suffix in TABLE_SUFFIXES or self.path.is_dir()

    @cached_property
    def data(self) -> bytes:
        return b"".join(unpacking.chunks(self.path, limits.FILE_BYTES))

    @cached_property
    def text(self) -> str:
        return decoding.decode(self.data, self.path, self.encoding, self.account)

    @cached_property
    def json(self) -> Node:
        if not self.text.strip():
            raise self.error("the file is empty")
        return parse_json(self.text, self.name)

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
        if self.suffix in (".xlsx", ".xlsm") or is_workbook(self.data):
            sheets = read_workbook(self.data, self.name, self.account)
        elif self.suffix in unpacking.WORKBOOK_SUFFIXES and self.head[:1] == "<":
            raise self.error("this is a web page or XML under a workbook's name; open it, and save it as XLSX or CSV")
        else:
            sheets = [read_delimited(self.text, self.name, unpacking.unpacked_name(self.path).stem)]
        for sheet in sheets:
            sheet.account, sheet.choices = self.account, self.columns
        sheets = [sheet for sheet in sheets if sheet.rows]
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
