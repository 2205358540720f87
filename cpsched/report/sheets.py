"""Grids as text, and as CSV and TSV files. Users' text stays text."""

import csv
import io
from datetime import datetime, time

from cpsched.core.clock import stamp
from cpsched.core.plan import Grid
from cpsched.core.words import tidy
from cpsched.reading.files.delimited import FORMULA

DELIMITERS = {".csv": ",", ".tsv": "\t"}


def cell_text(value: object) -> str:
    if isinstance(value, datetime):
        return stamp(value)
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return "" if value is None else tidy(str(value))


def dump_delimited(grid: Grid, delimiter: str = ",", encoding: str = "utf-8-sig") -> bytes:
    """Without the byte-order mark, Excel would read it in the local code page."""

    def guarded(value: object) -> object:
        if isinstance(value, int | float):
            return value
        text = cell_text(value)
        return "'" + text if FORMULA.match(text) else text

    out = io.StringIO()
    # Quoting all text keeps `A;=B` one cell in a spreadsheet that also splits at semicolons.
    plain = csv.writer(out, delimiter=delimiter)
    quoted = csv.writer(out, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    for row in grid:
        cells = [guarded(value) for value in row]
        (quoted if any(";" in str(cell) for cell in cells) else plain).writerow(cells)
    return out.getvalue().encode(encoding)
