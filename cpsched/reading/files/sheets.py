"""A sheet of text, as any file with cells gives it."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import NamedTuple

from attrs import define, field

from cpsched.core import limits
from cpsched.core.clock import midnight, stamp
from cpsched.core.errors import InputError
from cpsched.core.words import tidy

Rows = list[tuple[int, list[str]]]  # numbered as in the file, without the empty ones

UNKNOWN = "=?"  # stands for a formula that has no saved value


@define(eq=False)
class Sheet:
    """Cells are tidy, except that they keep their line breaks."""

    file: str
    title: str
    rows: Rows
    in_workbook: bool = False
    hidden: bool = False
    hidden_rows: int = 0
    faults: dict[tuple[int, int], str] = field(factory=dict)  # by row number and column: what a cell has for a value
    struck: set[tuple[int, int]] = field(factory=set)  # cells that are struck through, by row number and column
    plain: dict[str, str] = field(factory=dict)  # the value of each number that is displayed as in 18.00

    spaced: dict[str, str] = field(factory=dict)  # in XLSX, each text that has stray spaces, by its tidy form

    @property
    def name(self) -> str:
        """As `--table` takes it."""
        return self.title if self.in_workbook else Path(self.file).name

    @property
    def label(self) -> str:
        return f"{self.file}: sheet {self.title!r}" if self.in_workbook else self.file

    def place(self, number: int) -> str:
        return f"sheet {self.title!r}, row {number}" if self.in_workbook else f"line {number}"

    def error(self, cause: str, number: int) -> InputError:
        return InputError(cause, self.file, self.place(number))


class TidyCells(dict[str, str]):
    """Each distinct text is tidied once, and stored once."""

    def __init__(self) -> None:
        self.spaced: dict[str, str] = {}

    def __missing__(self, text: str) -> str:
        self[text] = cell = self._cleaned(text)
        if cell != text and cell.replace(" ", "") == text.replace(" ", ""):
            self.spaced.setdefault(cell, text)
        return cell

    def _cleaned(self, text: str) -> str:
        if "\n" in text or "\r" in text:
            return "\n".join(filter(None, map(tidy, re.split("[\r\n]", text))))
        return tidy(text)


def value_text(value: object) -> str:
    """A workbook's number, date, time or length as the text of a cell."""
    almost = timedelta(seconds=1)  # a serial date can fall just short of the minute
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, date):
        return stamp(value + almost if isinstance(value, datetime) else midnight(value))
    if isinstance(value, time):
        return (datetime.combine(date.min, value) + almost).strftime("%H:%M")
    return str(value)


class Area(NamedTuple):
    """Rows by their numbers and columns from 0, with both ends."""

    top: int
    bottom: int
    left: int
    right: int


def fill_merged(rows: Rows, areas: Iterable[Area]) -> None:
    """A merged cell holds its value in each of its rows. One that opens its row is a heading, and fills one column."""
    cells_of: dict[int, list[str]] = {}
    for area in areas:
        cells_of = cells_of or dict(rows)
        first = cells_of.get(area.top, [])
        if area.left < len(first) and (value := first[area.left]):
            width = min(area.right - area.left + 1, limits.MERGED_COLUMNS) if any(first[: area.left]) else 1
            for number in range(area.top, min(area.bottom, rows[-1][0]) + 1):
                if cells := cells_of.get(number):
                    cells += [""] * (area.left + width - len(cells))
                    cells[area.left : area.left + width] = [value] * width
