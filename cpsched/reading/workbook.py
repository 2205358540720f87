"""XLSX workbooks, read as they look.

openpyxl reads the list of sheets and the styles. The strings and cells are streamed here: its reader
gives either a formula or its value, does not stream merged ranges, and takes several times as long.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import IO, Any
from xml.parsers import expat

from cpsched.core import limits
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError, blame
from cpsched.core.late import openpyxl
from cpsched.core.words import tidy
from cpsched.reading.sheets import Rows, Sheet, TidyCells

_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[.*?\]|[_*].|(.)')


def _plain(value: float) -> str:
    return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"


def _moment(value: object) -> str:
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime):
        return stamp(value + timedelta(seconds=1))  # a serial date can fall just short of the minute
    if isinstance(value, time):
        return (datetime.combine(date.min, value) + timedelta(seconds=1)).strftime("%H:%M")
    return str(value)


def _displayed(value: float, pattern: str) -> str:
    """A number under a format such as `000000`, `"S"000` or `0.00`. Other formats leave it plain."""
    parts = [(m[3] in ("0", "#"), m[1] or m[2] or m[3] or "") for m in _FORMAT_PARTS.finditer(pattern.split(";")[0])]
    code = "".join(text for _, text in parts)
    if (decimals := re.fullmatch(r"(0+)\.(0+)", code)) and not value.is_integer():
        fixed = f"{value:0{len(code)}.{len(decimals[2])}f}"
        return fixed if float(fixed) == value else _plain(value)
    if not value.is_integer() or value < 0 or (True, "0") not in parts or re.search(r"#,|[0#]\.[0#]|[%$€£?]|E\+", code):
        return _plain(value)
    digits, shown = list(_plain(value)), list[str]()
    first = next(at for at, (is_digit, _) in enumerate(parts) if is_digit)
    for at, (is_digit, text) in reversed(list(enumerate(parts))):
        if is_digit:
            text = digits.pop() if digits else text.replace("#", "")
        shown.append("".join(digits) + text if at == first else text)
    return tidy("".join(reversed(shown)))


def _number_reader(book: Any) -> Callable[[str, str], str]:
    numbers, dates = openpyxl.styles.numbers, openpyxl.utils.datetime

    @cache
    def read(text: str, style: str) -> str:
        number = book._cell_styles[int(style)].numFmtId if style else 0
        built_in = number < numbers.BUILTIN_FORMATS_MAX_SIZE
        pattern = (
            numbers.BUILTIN_FORMATS.get(number, "")
            if built_in
            else book._number_formats[number - numbers.BUILTIN_FORMATS_MAX_SIZE]
        )
        value = float(text)
        if number and numbers.is_date_format(pattern) and 0 <= value < 2_900_000:
            return _moment(dates.from_excel(value, book.epoch, numbers.is_timedelta_format(pattern)))
        return _displayed(value, pattern) if number else _plain(value)

    return read


class _Strings:
    """Takes the XML of the strings that the sheets share."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._collecting = self._phonetic = False

    def start(self, tag: str, _attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._collecting = tag == "t" and not self._phonetic
        self._phonetic |= tag == "rPh"
        if tag == "si":
            self.texts.append("")

    def data(self, text: str) -> None:
        if self._collecting:
            self.texts[-1] += text

    def end(self, tag: str) -> None:
        self._collecting = False
        self._phonetic &= not tag.endswith("rPh")


class _Cells:
    """Takes the XML of one sheet."""

    def __init__(self, sheet: Sheet, strings: list[str], number: Callable[[str, str], str]) -> None:
        self._sheet, self._strings, self._number = sheet, strings, number
        self._tidied, self._column_of = TidyCells(), cache(openpyxl.utils.column_index_from_string)
        self._row: list[str] = []
        self._cell: dict[str, str] = {}
        self._text: str | None = None  # None until the cell shows a value
        self._row_number = self._cells = 0
        self._collecting = self._has_formula = self._hidden = self._phonetic = False
        self.merged: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag if ":" not in tag else tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._text, self._has_formula = attributes, None, False
        elif tag == "v" or (tag == "t" and not self._phonetic):
            self._collecting, self._text = True, self._text or ""
        elif tag == "row":
            self._row, self._row_number = [], int(attributes.get("r") or self._row_number + 1)
            self._hidden = attributes.get("hidden") in ("1", "true")
        elif tag == "f":
            self._has_formula = True
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "mergeCell":
            self.merged.append(attributes["ref"])

    def data(self, text: str) -> None:
        if self._collecting:
            self._text = (self._text or "") + text

    def end(self, tag: str) -> None:
        tag = tag if ":" not in tag else tag.rpartition(":")[2]
        self._collecting = False
        if tag == "c":
            self._end_cell()
        elif tag == "row" and any(self._row):
            self._cells += len(self._row)
            limits.at_most(self._row_number, limits.TABLE_ROWS, "rows")
            limits.at_most(self._cells, limits.TABLE_CELLS, "cells")
            self._sheet.rows.append((self._row_number, self._row))
            self._sheet.hidden_rows += self._hidden
        elif tag == "rPh":
            self._phonetic = False

    def _end_cell(self) -> None:
        kind, text, row = self._cell.get("t", "n"), self._text, self._row
        column = self._column_of(self._cell["r"].rstrip("0123456789")) - 1 if "r" in self._cell else len(row)
        if self._has_formula and not text and not (kind == "str" and text is not None):
            self._sheet.faults[self._row_number, column], value = "a formula with no saved value", "=?"
        elif not text:
            if "r" not in self._cell:
                row.append("")
            return
        elif kind == "n":
            value = self._number(text, self._cell.get("s", ""))
        elif kind == "b":
            value = str(text == "1")
        elif kind == "d":
            value = _moment(openpyxl.utils.datetime.from_ISO8601(text))
        else:
            value = self._tidied[self._strings[int(text)] if kind == "s" else text]
            if kind == "e":
                self._sheet.faults[self._row_number, column] = f"the error {value}"
        if column > len(row):
            row += [""] * (column - len(row))
        row.append(value)


def _fill_merged(rows: Rows, ranges: list[str]) -> None:
    """A merged cell holds its value in each of its rows. One that opens its row is a heading, and fills one column."""
    cells_of = dict(rows)
    for left, top, right, bottom in map(openpyxl.utils.range_boundaries, ranges):
        first = cells_of.get(top, [])
        if left <= len(first) and (value := first[left - 1]):
            width = min(right - left + 1, limits.MERGED_COLUMNS) if any(first[: left - 1]) else 1
            for number in range(top, min(bottom, rows[-1][0]) + 1):
                if cells := cells_of.get(number):
                    cells += [""] * (left - 1 + width - len(cells))
                    cells[left - 1 : left - 1 + width] = [value] * width


def _refuse_entity(*_declaration: object) -> None:
    raise InputError("it declares XML entities, which no workbook needs")


def _parse(stream: IO[bytes], taker: _Strings | _Cells) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = taker.start, taker.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = taker.data, _refuse_entity
    parser.ParseFile(stream)


def _unescaped(text: str) -> str:
    """A workbook writes a carriage return as `_x000D_`."""
    return re.sub("_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def _read_sheets(data: bytes, file: str) -> list[Sheet]:
    reader = openpyxl.reader.excel.ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    reader.read_manifest()
    strings = _Strings()
    if (table := reader.package.find(openpyxl.xml.constants.SHARED_STRINGS)) is not None:
        _parse(reader.archive.open(table.PartName[1:]), strings)
    reader.read_workbook()
    openpyxl.styles.stylesheet.apply_stylesheet(reader.archive, reader.wb)
    sheets, number, texts = [], _number_reader(reader.wb), [*map(_unescaped, strings.texts)]
    for entry, part in reader.parser.find_sheets():
        if "chartsheet" not in part.Type:
            sheets.append(sheet := Sheet(file, entry.name, [], in_workbook=True, hidden=entry.state != "visible"))
            _parse(reader.archive.open(part.target), cells := _Cells(sheet, texts, number))
            _fill_merged(sheet.rows, cells.merged)
    return sheets


def read_workbook(data: bytes, file: str) -> list[Sheet]:
    try:
        with blame(file), warnings.catch_warnings(action="ignore"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
            limits.at_most(unpacked, limits.WORKBOOK_BYTES, "bytes once unpacked")
            return _read_sheets(data, file)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook makes openpyxl raise nearly anything
        raise InputError(f"not a readable XLSX workbook ({tidy(str(error))[:100]})", file) from None
