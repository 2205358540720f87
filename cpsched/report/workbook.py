"""Grids as an XLSX workbook that prints. Users' text stays text.

openpyxl writes the workbook with its headers, styles and page setup. It would take a minute for the cells of a large
office, so the rows below the headers are written here, and spliced in.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time
from functools import cache, partial
from itertools import zip_longest
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from cpsched.core.late import openpyxl
from cpsched.core.plan import Grid, PagedGrid, Spaced
from cpsched.core.words import column_letters
from cpsched.reading.files import witness
from cpsched.reading.plans.marks import IDENTITY, Identity
from cpsched.reading.tables.cells import FULL_CELL
from cpsched.reading.times.plan_times import AS_WRITTEN
from cpsched.report.sheets import cell_text

WIDEST_COLUMN, NARROWEST_COLUMN = 60, 24  # in characters; the second only where text wraps
PORTRAIT, LANDSCAPE = 100, 160  # characters that can still be read across a page
LONG_LIST, LONG_PORTRAIT = 200, 130  # a list of more rows is printed smaller, sooner than on many more pages
MARGIN = 0.5  # inches
LINE_HEIGHT, MOST_LINES = 15, 12  # in points; and in one row
UNPRINTED = (AS_WRITTEN, IDENTITY)  # these last columns are for us
SHEET_ROWS, PAGE_BREAKS = 1_048_576, 1026  # the most that a spreadsheet opens
BATCH = 10_000  # rows that are turned into text at once

_DATE_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm"}
_ROW = "\0"  # stands for the number of a cell's row; no tidy text has it
_END_OF_ROWS = b"</sheetData>"


class _Body(NamedTuple):
    """The rows of a sheet below its header."""

    rows: Grid
    widest: float = math.inf  # longer text wraps


class _Styles:
    """Their numbers in the workbook."""

    def __init__(self, page: Any) -> None:
        def number(**style: object) -> int:
            cell = openpyxl.cell.WriteOnlyCell(page)
            for name, value in style.items():
                setattr(cell, name, value)
            return cell.style_id

        self.dates = {kind: number(number_format=form) for kind, form in _DATE_FORMATS.items()}
        self.wrapped = number(alignment=openpyxl.styles.Alignment(wrap_text=True))


def _lines(value: object, widest: float) -> int:
    """About how many it takes if it wraps. Not every program works that out when it opens a workbook."""
    if not isinstance(value, str) or len(value) <= widest or " " not in value or Identity.parse(value):
        return 1
    return math.ceil(1.1 * len(value) / widest)


def _cell(styles: _Styles, widest: float, column: int, value: Any) -> str:
    start = f'<c r="{column_letters(column)}{_ROW}"'
    if type(value) in styles.dates:
        serial = openpyxl.utils.datetime.to_excel(value.replace(tzinfo=None) if type(value) is datetime else value)
        return f'{start} s="{styles.dates[type(value)]}" t="n"><v>{serial:.16g}</v></c>'
    if isinstance(value, int | float):
        return f'{start} t="{"b" if isinstance(value, bool) else "n"}"><v>{value:.16g}</v></c>'
    if isinstance(value, Spaced):
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    if not (text := cell_text(value)[:FULL_CELL]):
        return ""
    style = f' s="{styles.wrapped}"' if _lines(value, widest) > 1 else ""
    text = re.sub("_(?=[xX][0-9a-fA-F]{4}_)", "_x005F_", escape(text))  # it would be read as an escaped character
    return f'{start}{style} t="inlineStr"><is><t>{text}</t></is></c>'


def _markup(body: _Body, styles: _Styles) -> Iterator[bytes]:
    """Each distinct value of a column is turned into a cell once."""
    cells_of = cache(lambda column: cache(partial(_cell, styles, body.widest, column)))
    lines = cache(partial(_lines, widest=body.widest))
    for first in range(0, len(body.rows), BATCH):
        columns = list(zip_longest(*body.rows[first : first + BATCH]))
        texts = map("".join, zip(*(map(cells_of(at), column) for at, column in enumerate(columns))))
        heights = [1] * BATCH
        for column in (column for column in columns if max(map(lines, set(column))) > 1):
            heights = list(map(max, heights, map(lines, column)))
        rows = []
        for number, (text, height) in enumerate(zip(texts, heights), first + 2):
            size = f' ht="{LINE_HEIGHT * min(height, MOST_LINES)}" customHeight="1"' if height > 1 else ""
            rows.append(f'<row r="{number}"{size}>{text.replace(_ROW, str(number))}</row>')
        yield "".join(rows).encode()


def _spliced(book: Any, bodies: Mapping[Any, _Body]) -> bytes:
    styles, headers, out = _Styles(book.worksheets[0]), io.BytesIO(), io.BytesIO()
    book.save(headers)
    body_in = {page.path.lstrip("/"): body for page, body in bodies.items()}
    with zipfile.ZipFile(headers) as source, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            head, end, tail = source.read(name).partition(_END_OF_ROWS)
            with target.open(name, "w") as member:
                member.write(head)
                member.writelines(_markup(body_in[name], styles) if name in body_in else ())
                member.write(end + tail)
    return out.getvalue()


def _total(widths: Sequence[int], widest: int) -> int:
    return sum(min(width, widest) for width in widths)


def _lay_out(page: Any, header: Sequence[object], rows: Grid) -> int:
    """It prints one page wide, with its header on each. Returns the width beyond which text has to wrap."""
    sample = rows[:: max(1, len(rows) // 500)]
    widths = [max(len(cell_text(value)) for value in column) + 2 for column in zip(header, *sample)]
    printed = len(header)
    while printed > 1 and header[printed - 1] in UNPRINTED:
        printed -= 1
    fitting = (own for own in range(WIDEST_COLUMN, NARROWEST_COLUMN, -1) if _total(widths[:printed], own) <= LANDSCAPE)
    widest = next(fitting, NARROWEST_COLUMN)
    for number, width in enumerate(widths, 1):
        page.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(width, widest)
    page.freeze_panes = "A2"
    page.sheet_properties.pageSetUpPr = openpyxl.worksheet.properties.PageSetupProperties(fitToPage=True)
    page.page_setup.fitToWidth, page.page_setup.fitToHeight = 1, 0
    is_wide = _total(widths[:printed], widest) > (LONG_PORTRAIT if len(rows) > LONG_LIST else PORTRAIT)
    page.page_setup.orientation = "landscape" if is_wide else "portrait"
    page.page_margins = openpyxl.worksheet.page.PageMargins(*[MARGIN] * 4)
    page.print_title_rows, page.print_options.gridLines = "1:1", True
    if printed < len(header):
        page.print_area = f"A1:{openpyxl.utils.get_column_letter(printed)}{len(rows) + 1}"
    return widest - 2


def _break_pages(page: Any, rows: Grid, key: int) -> None:
    """Wherever one of the first `key` cells changes."""
    lasts = [number for number, (row, below) in enumerate(zip(rows, rows[1:]), 2) if row[:key] != below[:key]]
    for number in lasts if len(lasts) <= PAGE_BREAKS else ():
        page.row_breaks.append(openpyxl.worksheet.pagebreak.Break(id=number))


def _header_cell(page: Any, value: object, note: str | None = None) -> Any:
    cell = openpyxl.cell.WriteOnlyCell(page, str(value) if isinstance(value, Spaced) else cell_text(value) or None)
    if cell.value:
        cell.data_type = "s"  # never a formula or an error code
    cell.font = openpyxl.styles.Font(name="Calibri", size=11, bold=True)
    if note:
        cell.comment = openpyxl.comments.Comment(note, "cpsched", height=140, width=320)
    return cell


def dump_workbook(
    grids: Mapping[str, Grid], notes: Mapping[tuple[str, object], str] = {}, with_witness: bool = False
) -> bytes:
    """A sheet for each grid, or several where it is too long. `notes` go on headers, by title and header."""
    book, bodies, witnessed = openpyxl.Workbook(write_only=True), dict[Any, _Body](), list[list[str]]()
    for title, grid in grids.items():
        header = grid[0]
        for part, first in enumerate(range(1, max(2, len(grid)), SHEET_ROWS - 1), 1):
            page = book.create_sheet(title if part == 1 else f"{title} {part}")
            rows = grid[first : first + SHEET_ROWS - 1]
            bodies[page] = _Body(rows, _lay_out(page, header, rows))
            if isinstance(grid, PagedGrid):
                _break_pages(page, rows, grid.key_columns)
            page.append([_header_cell(page, value, notes.get((title, value))) for value in header])
            if with_witness:
                witnessed += witness.witness_rows(page.title, header, rows, cell_text)
    if with_witness:
        page = book.create_sheet(witness.TITLE)
        page.sheet_state = "hidden"
        page.append(witness.HEADER)
        bodies[page] = _Body(witnessed)
    return _spliced(book, bodies)
