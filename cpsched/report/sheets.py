"""Grids as CSV, TSV and XLSX files. Users' text stays text."""

import csv
import io
import math
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, time
from functools import cache
from typing import Any

from cpsched.core.clock import stamp
from cpsched.core.late import openpyxl
from cpsched.core.plan import Grid
from cpsched.core.words import tidy
from cpsched.reading.files import witness
from cpsched.reading.files.delimited import FORMULA
from cpsched.reading.plans.marks import IDENTITY, Identity
from cpsched.reading.times.plan_times import AS_WRITTEN

DELIMITERS = {".csv": ",", ".tsv": "\t"}
WIDEST_COLUMN, NARROWEST_COLUMN = 60, 24  # in characters; the second only where text wraps
PORTRAIT, LANDSCAPE = 100, 160  # characters that can still be read across a page
LINE_HEIGHT, MOST_LINES = 15, 12  # in points; and in one row
MOST_WRAPPED = 20_000  # rows; a cell that wraps is slow to write
UNPRINTED = (AS_WRITTEN, IDENTITY)  # these last columns are for us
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
        cell.font = openpyxl.styles.Font(name="Calibri", size=11, bold=True)
    return cell


def _lines(value: object, widest: float) -> int:
    """About how many it takes if it wraps. Not every program works that out when it opens a workbook."""
    if not isinstance(value, str) or len(value) <= widest or " " not in value or Identity.parse(value):
        return 1
    return math.ceil(1.1 * len(value) / widest)


def _body_cells(page: object, widest: float) -> Callable[[object], object]:
    """Making a cell is slow, so each date has one for all its uses, and short, harmless text needs none."""

    wrapping = openpyxl.styles.Alignment(wrap_text=True)

    @cache
    def prepared(value: object) -> object:
        if type(value) in _DATE_FORMATS or not isinstance(value, str):
            return _workbook_cell(page, value, bold=False)
        return cell_text(value) or None

    def cell(value: object) -> object:
        may_be_code = isinstance(value, str) and not value.lstrip()[:1].isalnum()
        if _lines(value, widest) > 1:
            wrapped: Any = _workbook_cell(page, value, bold=False)
            wrapped.alignment = wrapping
            return wrapped
        return _workbook_cell(page, value, bold=False) if may_be_code else prepared(value)

    return cell


def _total(widths: Sequence[int], widest: int) -> int:
    return sum(min(width, widest) for width in widths)


def _lay_out(page: Any, header: Sequence[object], widths: Sequence[int], rows: int) -> int:
    """It prints one page wide, with its header on each. Returns the width beyond which text has to wrap."""
    printed = len(header)
    while printed > 1 and header[printed - 1] in UNPRINTED:
        printed -= 1
    fitting = (own for own in range(WIDEST_COLUMN, NARROWEST_COLUMN, -1) if _total(widths[:printed], own) <= LANDSCAPE)
    widest = next(fitting, NARROWEST_COLUMN)
    for number, width in enumerate(widths, 1):
        page.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(width, widest)
    page.sheet_properties.pageSetUpPr = openpyxl.worksheet.properties.PageSetupProperties(fitToPage=True)
    page.page_setup.fitToWidth, page.page_setup.fitToHeight = 1, 0
    page.page_setup.orientation = "landscape" if _total(widths[:printed], widest) > PORTRAIT else "portrait"
    page.print_title_rows, page.print_options.gridLines = "1:1", True
    if printed < len(header):
        page.print_area = f"A1:{openpyxl.utils.get_column_letter(printed)}{rows + 1}"
    return widest - 2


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
            widths = [max(len(cell_text(value)) for value in column) + 2 for column in zip(header, *rows[:200])]
            widest = _lay_out(page, header, widths, min(len(rows) - first, SHEET_ROWS - 1))
            headers: list[Any] = [_workbook_cell(page, value, bold=True) for value in header]
            for head in headers:
                if notes and (note := notes.get((title, head.value))):
                    head.comment = openpyxl.comments.Comment(note, "cpsched", height=140, width=320)
            page.append(headers)
            own = rows[first : first + SHEET_ROWS - 1]
            wraps = len(rows) <= MOST_WRAPPED
            cell = _body_cells(page, widest if wraps else math.inf)
            for number, row in enumerate(own, 2):
                if wraps and (lines := max((_lines(value, widest) for value in row), default=1)) > 1:
                    page.row_dimensions[number].height = LINE_HEIGHT * min(lines, MOST_LINES)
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
