"""CSV, TSV and XLSX files as grids of text."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from itertools import islice

from cpsched.core import limits
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError, blame
from cpsched.core.late import openpyxl
from cpsched.core.words import tidy
from cpsched.reading.tables import Sheet

# A spreadsheet runs a CSV cell that starts with one of = + - @. An apostrophe in front stops that.
FORMULA = re.compile(r"'*[=+\-@]")


def _delimiter(text: str) -> str:
    """The delimiter that cuts the most of the first lines into the same number of cells."""

    def regularity(delimiter: str) -> tuple[int, bool]:
        reader = csv.reader(io.StringIO(text[:100_000]), delimiter=delimiter, skipinitialspace=True)
        widths = Counter(len(row) for row in islice(reader, 200) if len(row) > 1)
        return max(widths.values(), default=0), delimiter != ","

    return max("\t;,|", key=regularity)


def _cell(value: object) -> str:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime):
        return stamp(value + timedelta(seconds=1))  # a serial date can fall just short of the minute
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)


def _collect(numbered: Iterable[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    rows, cells = [], 0
    for number, row in numbered:
        cells += len(row)
        limits.at_most(number, limits.TABLE_ROWS, "rows")
        limits.at_most(cells, limits.TABLE_CELLS, "cells")
        if any(row):
            rows.append((number, row))
    return rows


def _unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell


def read_delimited(text: str, file: str, title: str) -> Sheet:
    declared = re.match(r'"?sep=([^\s"]|\t)"?\n', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _delimiter(text)
    stream = io.StringIO("\n" + text[declared.end() :] if declared else text)
    stream = io.StringIO(re.sub(r'" +(?=$|' + re.escape(delimiter) + ")", '"', stream.read(), flags=re.M))
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        with blame(file):
            rows = _collect((reader.line_num, [_unguarded(tidy(cell)) for cell in row]) for row in reader)
    except csv.Error as error:
        cause = f"not valid CSV ({error}): is a quotation mark unmatched, or the file cut off?"
        raise InputError(cause, file, f"line {reader.line_num}") from None
    return Sheet(file, title, "line", rows)


def read_workbook(data: bytes, file: str) -> list[Sheet]:
    try:
        with blame(file), warnings.catch_warnings(action="ignore"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            limits.at_most(unpacked, limits.WORKBOOK_BYTES, "bytes once unpacked")
            sheets = []
            for page in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                page.reset_dimensions()  # some programs declare a wrong size
                rows = enumerate(([_cell(v) for v in row] for row in page.iter_rows(values_only=True)), 1)
                sheets.append(Sheet(file, page.title, f"sheet {page.title!r}, row", _collect(rows)))
            return sheets
    except InputError:
        raise
    except Exception as error:  # a damaged workbook makes openpyxl raise nearly anything
        raise InputError(f"not a readable XLSX workbook ({tidy(str(error))[:100]})", file) from None
