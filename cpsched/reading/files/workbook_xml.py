"""Streams the strings and cells of a workbook out of its XML."""

import re
from collections.abc import Callable
from functools import cache
from typing import IO
from xml.parsers import expat

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.late import openpyxl
from cpsched.reading.files.sheets import Sheet, TidyCells
from cpsched.reading.files.workbook_numbers import moment

BLOCK_BYTES = 1 << 16
ROW_END = b"</row>"

# Rows of plain values, as spreadsheet programs write them. This reads them several times faster than a parser does.
_PLAIN_MARKUP = re.compile(
    r"""<c\ r="([A-Z]+)[0-9]+" (?:\ s="([0-9]+)")? (?:\ t="(\w+)")?
            (?: ><v>([^<&]*)</v></c> | ><is><t>([^<&]*)</t></is></c> | \ ?/> | ></c> )
      | <row\ r="([0-9]+)" (?:\ (?!hidden="[1t])[\w:]+="[^"<&]*")* \ ?/?>
      | </row>
      | (.+)""",
    re.VERBOSE | re.DOTALL,
)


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
        self.rows_ended = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag if ":" not in tag else tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._text, self._has_formula = attributes, None, False
        elif tag == "v" or (tag == "t" and not self._phonetic):
            self._collecting, self._text = True, self._text or ""
        elif tag == "row":
            self._row_number = int(attributes.get("r") or self._row_number + 1)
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
        elif tag == "row":
            self._end_row()
        elif tag == "rPh":
            self._phonetic = False

    def take_plain_rows(self, block: bytes) -> bool:
        """Takes nothing, and returns False, if the block holds anything else."""
        found = _PLAIN_MARKUP.findall(block.decode())
        if not found or found[-1][-1]:
            return False
        self._hidden = False
        for letters, style, kind, value, inline, row_number, _ in found:
            if value or inline:
                self._add(self._column_of(letters) - 1, kind or "n", style, value or inline)
            elif row_number:
                self._row_number = int(row_number)
            elif not letters:
                self._end_row()
        return True

    def _end_row(self) -> None:
        if any(self._row):
            self._cells += len(self._row)
            limits.at_most(self._row_number, limits.TABLE_ROWS, "rows")
            limits.at_most(self._cells, limits.TABLE_CELLS, "cells")
            self._sheet.rows.append((self._row_number, self._row))
            self._sheet.hidden_rows += self._hidden
        self._row = []
        self.rows_ended += 1

    def _end_cell(self) -> None:
        kind, text, row = self._cell.get("t", "n"), self._text, self._row
        column = self._column_of(self._cell["r"].rstrip("0123456789")) - 1 if "r" in self._cell else len(row)
        if self._has_formula and not text and not (kind == "str" and text is not None):
            self._sheet.faults[self._row_number, column] = "a formula with no saved value"
            self._add(column, "str", "", "=?")
        elif text:
            self._add(column, kind, self._cell.get("s", ""), text)
        elif "r" not in self._cell:
            row.append("")

    def _add(self, column: int, kind: str, style: str, text: str) -> None:
        row = self._row
        if kind == "n":
            value = self._number(text, style)
        elif kind == "b":
            value = str(text == "1")
        elif kind == "d":
            value = moment(openpyxl.utils.datetime.from_ISO8601(text))
        else:
            value = self._tidied[self._strings[int(text)] if kind == "s" else text]
            if kind == "e":
                self._sheet.faults[self._row_number, column] = f"the error {value}"
        if column > len(row):
            row += [""] * (column - len(row))
        row.append(value)


def _refuse_entity(*_declaration: object) -> None:
    raise InputError("it declares XML entities, which no workbook needs")


def _parser(taker: _Strings | _Cells) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = taker.start, taker.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = taker.data, _refuse_entity
    return parser


def _unescaped(text: str) -> str:
    """A workbook writes a carriage return as `_x000D_`."""
    return re.sub("_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def read_strings(stream: IO[bytes]) -> list[str]:
    _parser(strings := _Strings()).ParseFile(stream)
    return [*map(_unescaped, strings.texts)]


def read_cells(stream: IO[bytes], sheet: Sheet, strings: list[str], number: Callable[[str, str], str]) -> list[str]:
    """Fills the sheet, and returns its merged ranges. Blocks of whole, plain rows go past the parser."""
    parser = _parser(cells := _Cells(sheet, strings, number))
    rest, between_rows = b"", False
    while chunk := stream.read(BLOCK_BYTES):
        rows, end, rest = (rest + chunk).rpartition(ROW_END)
        if not end:
            parser.Parse(rest)
            rest, between_rows = b"", False
        elif not (between_rows and cells.take_plain_rows(rows + end)):
            parser.Parse(rows)
            before = cells.rows_ended
            parser.Parse(end)
            between_rows = cells.rows_ended > before  # not so inside a comment
    parser.Parse(rest, True)
    return cells.merged
