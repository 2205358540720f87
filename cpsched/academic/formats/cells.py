"""Sheets whose cells are found by their place, as CoSPLib's are. Each refusal names its cell."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import column_letters, is_digits, listing, shown
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.cells import plain_number
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.names import Lookup

T = TypeVar("T")


class Cell(NamedTuple):
    sheet: Sheet
    number: int  # of its row
    column: int  # from 0
    text: str

    @property
    def name(self) -> str:
        return f"{column_letters(self.column)}{self.number}"

    def error(self, cause: str) -> InputError:
        sheet = f"sheet {self.sheet.title!r}, " if self.sheet.in_workbook else ""
        return InputError(cause, self.sheet.file, f"{sheet}cell {self.name}")

    def required(self, noun: str) -> str:
        if not self.text:
            raise self.error(f"the {noun} is missing")
        return self.text

    def number_from(self, least: int, most: int = limits.NUMBER) -> int:
        """An empty cell is 0."""
        digits = plain_number(self.sheet.plain.get(self.text, self.text)) if self.text else "0"
        if not (is_digits(digits) and least <= int(digits) <= most):
            raise self.error(f"expected a whole number from {least} to {most:,}, not {shown(self.text)}")
        return int(digits)

    def build(self, make: Callable[[str], T], text: str) -> T:
        """Call `make`, and blame this cell for what it refuses."""
        try:
            return make(text)
        except InputError as error:
            raise self.error(error.cause) from None


class Page:
    """A sheet whose first row is its header."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.label, self._rows = sheet, sheet.label, dict(sheet.rows)
        top, titles = sheet.rows[0]
        self.header = [self.cell(top, index) for index in range(len(titles))]

    def cell(self, number: int, index: int) -> Cell:
        cells = self._rows.get(number, [])
        cell = Cell(self.sheet, number, index, cells[index].replace("\n", " ") if index < len(cells) else "")
        if fault := self.sheet.faults.get((number, index)):
            raise cell.error(f"it holds {fault}; write its value there")
        return cell

    def column(self, index: int) -> list[Cell]:
        """Below the header, in each row that holds anything."""
        return [self.cell(number, index) for number, _ in self.sheet.rows[1:]]

    def columns(self, patterns: Mapping[str, str]) -> dict[str, int]:
        """Where each of these titles stands, by a pattern for its header."""
        found = {}
        for title, pattern in patterns.items():
            fitting = [cell.column for cell in self.header if re.fullmatch(pattern, header_key(cell.text))]
            if not fitting:
                raise self.header[0].error(f"the header has no column {title!r}; it needs {listing(patterns)}")
            found[title] = fitting[0]
        return found

    def require_headers(self) -> None:
        """Of every column that holds anything, beyond the first."""
        titled = {0, *(cell.column for cell in self.header if cell.text)}
        for number, cells in self.sheet.rows:
            for index in (index for index, text in enumerate(cells) if text and index not in titled):
                raise self.cell(number, index).error(f"{shown(cells[index])} stands in a column that has no header")


class Names:
    """The things that a column lists, each once."""

    def __init__(self, noun: str, cells: Iterable[Cell]) -> None:
        self._noun, self.cells = noun, dict[str, Cell]()
        for cell in cells:
            if (earlier := self.cells.setdefault(cell.required(f"{noun}'s name"), cell)) is not cell:
                raise cell.error(f"the {noun} {shown(cell.text)} is in cell {earlier.name} too")
        self._lookup = Lookup((name, name) for name in self.cells)

    def __contains__(self, name: str) -> bool:
        return name in self._lookup

    def find(self, cell: Cell, or_else: str = "") -> str:
        name = self._lookup.get(cell.required(self._noun))
        if name is None:
            noun = f"{or_else} or {self._noun}" if or_else else self._noun
            raise cell.error(f"there is no {noun} {shown(cell.text)}{self._lookup.nearest(cell.text)}")
        return name

    def each_once(self, cells: Iterable[Cell], page: Page, line: str) -> dict[str, Cell]:
        """The headers of a matrix, whose `line` is a row or a column. They have to name each of these things."""
        found: dict[str, Cell] = {}
        for cell in (cell for cell in cells if cell.text or line == "row"):
            if (earlier := found.setdefault(self.find(cell), cell)) is not cell:
                raise cell.error(f"the {self._noun} {shown(cell.text)} has a {line} in cell {earlier.name} too")
        if missing := [name for name in self.cells if name not in found]:
            after_header = page.cell(page.header[0].number, max(c.column for c in page.header if c.text) + 1)
            free = page.cell(page.sheet.rows[-1][0] + 1, 0) if line == "row" else after_header
            listed = self.cells[missing[0]]
            cause = f"there is no {line} for the {self._noun} {listing(map(shown, missing), 5)}"
            raise free.error(f"{cause}, which {listed.sheet.title!r} lists in cell {listed.name}; add one, empty for 0")
        return found
