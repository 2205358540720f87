"""Grids as CSV, TSV and XLSX files. Users' text stays text."""

import csv
import io
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from functools import cache
from typing import Any

from cpsched.core.clock import stamp
from cpsched.core.late import openpyxl
from cpsched.core.plan import Grid
from cpsched.core.words import tidy
from cpsched.reading.files import witness
from cpsched.reading.files.delimited import FORMULA

DELIMITERS = {".csv": ",", ".tsv": "\t"}
WIDEST_COLUMN = 60
SHEET_ROWS = 1_048_576  # the most that a spreadsheet opens
_DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}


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


def _workbook_cell(page: object, value: object, bold: bool) -> object:
    if not bold and (isinstance(value, int | float) or value is None):
        return value
    if type(value) in _DATE_FORMATS:
        cell = openpyxl.cell.WriteOnlyCell(page, value.replace(tzinfo=None) if isinstance(value, datetime) else value)
        cell.number_format = _DATE_FORMATS[type(value)]
    else:
        cell = openpyxl.cell.WriteOnlyCell(page, cell_text(value) or None)
        if cell.value:
            cell.data_type = "s"  # never a formula or an error code
    if bold:
        cell.font = openpyxl.styles.Font(bold=True)
    return cell


def _body_cells(page: object) -> Callable[[object], object]:
    """Making a cell is slow, so each date has one for all its uses, and harmless text needs none."""

    @cache
    def prepared(value: object) -> object:
        if type(value) in _DATE_FORMATS or not isinstance(value, str):
            return _workbook_cell(page, value, bold=False)
        return cell_text(value) or None

    def cell(value: object) -> object:
        may_be_code = isinstance(value, str) and not value.lstrip()[:1].isalnum()
        return _workbook_cell(page, value, bold=False) if may_be_code else prepared(value)

    return cell


def dump_workbook(
    grids: Mapping[str, Grid], notes: Mapping[tuple[str, str], str] | None = None, with_witness: bool = False
) -> bytes:
    """A sheet for each grid, or several where it is too long. `notes` go on headers, by title and header."""
    book = openpyxl.Workbook(write_only=True)
    witnessed: list[list[str]] = []
    for title, (header, *rows) in grids.items():
        for part, first in enumerate(range(0, max(1, len(rows)), SHEET_ROWS - 1), 1):
            page = book.create_sheet(title if part == 1 else f"{title} {part}")
            page.freeze_panes = "A2"
            for number, column in enumerate(zip(header, *rows[:200]), 1):
                width = max(len(cell_text(value)) for value in column) + 2
                page.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(width, WIDEST_COLUMN)
            headers: list[Any] = [_workbook_cell(page, value, bold=True) for value in header]
            for head in headers:
                if notes and (note := notes.get((title, head.value))):
                    head.comment = openpyxl.comments.Comment(note, "cpsched", height=140, width=320)
            page.append(headers)
            own = rows[first : first + SHEET_ROWS - 1]
            cell = _body_cells(page)
            for row in own:
                page.append(list(map(cell, row)))
            if with_witness:
                text = cache(cell_text)
                witnessed += witness.witness_rows(page.title, list(map(text, header)), (map(text, row) for row in own))
    if with_witness:
        page = book.create_sheet(witness.TITLE)
        page.sheet_state = "hidden"
        for texts in (witness.HEADER, *witnessed):
            page.append([_workbook_cell(page, value, bold=False) for value in texts])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
