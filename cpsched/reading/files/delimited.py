"""A sheet from a CSV or TSV file."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from cpsched.core import limits
from cpsched.core.errors import InputError, blame
from cpsched.reading.files.sheets import Rows, Sheet, TidyCells

# A spreadsheet runs a CSV cell that starts with one of = + - @. An apostrophe in front stops that.
FORMULA = re.compile(r"'*[=+\-@]")


class _UnguardedCells(TidyCells):
    def _cleaned(self, text: str) -> str:
        cell = super()._cleaned(text)
        if cell[:1] == "'" and FORMULA.match(cell):
            cell = cell[1:]
        elif cell.startswith('="') and cell.endswith('"'):  # how exports keep leading zeros
            cell = cell[2:-1]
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
