"""A sheet of text, and reading one from a CSV or TSV file."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from attrs import define, field

from cpsched.core import limits
from cpsched.core.errors import InputError, blame
from cpsched.core.words import tidy
from cpsched.reading.account import Account
from cpsched.reading.tables.choices import Choice

if TYPE_CHECKING:
    from cpsched.reading.tables.table import Table

Rows = list[tuple[int, list[str]]]  # numbered as in the file, without the empty ones

# A spreadsheet runs a CSV cell that starts with one of = + - @. An apostrophe in front stops that.
FORMULA = re.compile(r"'*[=+\-@]")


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
    account: Account = field(factory=Account)
    choices: list[Choice] = field(factory=list)  # of columns
    table: "Table | None" = None  # once it is used
    passed_over: str = ""  # why it is not, where there is more to say than that nothing fits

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

    def __missing__(self, text: str) -> str:
        self[text] = cell = "\n".join(filter(None, map(tidy, text.split("\n")))) if "\n" in text else tidy(text)
        return cell


class _UnguardedCells(TidyCells):
    def __missing__(self, text: str) -> str:
        cell = super().__missing__(text)
        if cell[:1] == "'" and FORMULA.match(cell):
            cell = cell[1:]
        elif cell.startswith('="') and cell.endswith('"'):  # how exports keep leading zeros
            cell = cell[2:-1]
        self[text] = cell
        return cell


def _delimiter(text: str) -> str:
    """The delimiter that cuts the most of the first lines into the same number of cells, the very first among them."""

    def regularity(delimiter: str) -> tuple[int, bool]:
        reader = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        widths = [len(row) for row in islice(reader, 200) if any(row)]
        regular = max(Counter(width for width in widths if width > 1).values(), default=0)
        ragged = sum(width >= widths[0] for width in widths) if widths and widths[0] > 1 else 0
        return max(regular, ragged), delimiter != ","

    return max("\t;,|", key=regularity)


def read_delimited(text: str, file: str, title: str) -> Sheet:
    declared = re.match(r'"?sep=([^\s"]|\t)"?\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    text = "\n" + text[declared.end() :] if declared else text
    text = re.sub(r'" +(?=$|' + re.escape(delimiter) + ")", '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, cells, tidied = Rows(), 0, _UnguardedCells().__getitem__
    try:
        for raw in reader:
            cells += len(raw)
            if reader.line_num > limits.TABLE_ROWS or cells > limits.TABLE_CELLS:
                break
            if any(row := list(map(tidied, raw))):
                rows.append((reader.line_num, row))
    except csv.Error as error:
        cause = f"not valid CSV ({error}): is a quotation mark unmatched, or the file cut off?"
        raise InputError(cause, file, f"line {reader.line_num}") from None
    with blame(file):
        limits.at_most(reader.line_num, limits.TABLE_ROWS, "rows")
        limits.at_most(cells, limits.TABLE_CELLS, "cells")
    return Sheet(file, title, rows)
