"""Streams the strings and cells of a workbook out of its XML."""

import re
from functools import cache
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.late import openpyxl
from cpsched.reading.files.sheets import UNKNOWN, Sheet, TidyCells
from cpsched.reading.files.xlsx_styles import Styles, is_struck

BLOCK_BYTES = 1 << 16
ROW_END = b"</row>"
_NO_VALUE = "a formula with no saved value"

# Rows of plain values, as spreadsheet programs write them. This reads them several times faster than a parser does.
_PLAIN_MARKUP = re.compile(
    r"""<c\ r="([A-Z]+)[0-9]+" (?:\ s="([0-9]+)")? (?:\ t="(\w+)")?
            (?: ><v>([^<&]*)</v></c> | ><is><t>([^<&]*)</t></is></c> | \ ?/> | ></c> )
      | <row\ r="([0-9]+)" (?:\ (?!hidden="[1t])[\w:]+="[^"<&]*")* \ ?/?>
      | </row>
      | (.+)""",
    re.VERBOSE | re.DOTALL,
)


def is_set(attribute: str | None) -> bool:
    return attribute in ("1", "true")


class _UnescapedCells(TidyCells):
    """A workbook writes a carriage return as `_x000D_`, and other characters alike."""

    def _cleaned(self, text: str) -> str:
        if "_x" in text:
            text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins the halves of a pair
        return super()._cleaned(text)


class _Tree:
    """Takes any XML, and drops the prefixes of names, which differ between the programs that write it."""

    def __init__(self) -> None:
        self.builder = TreeBuilder()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.builder.start(tag.rpartition(":")[2], {key.rpartition(":")[2]: text for key, text in attributes.items()})

    def data(self, _text: str) -> None:
        pass

    def end(self, tag: str) -> None:
        self.builder.end(tag.rpartition(":")[2])


class Strings:
    """Takes the XML of the strings that the sheets share."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.struck: set[int] = set()  # those of which some part is struck through
        self._collecting = self._phonetic = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._collecting = tag == "t" and not self._phonetic
        self._phonetic |= tag == "rPh"
        if tag == "si":
            self.texts.append("")
        elif tag == "strike" and is_struck(attributes):
            self.struck.add(len(self.texts) - 1)

    def data(self, text: str) -> None:
        if self._collecting:
            self.texts[-1] += text

    def end(self, tag: str) -> None:
        self._collecting = False
        self._phonetic &= not tag.endswith("rPh")


class Cells:
    """Takes the XML of one sheet."""

    def __init__(self, sheet: Sheet, strings: Strings, styles: Styles) -> None:
        self.sheet, self._strings, self._styles = sheet, strings, styles
        self._tidied, self._column_of = _UnescapedCells(), cache(openpyxl.utils.column_index_from_string)
        sheet.spaced = self._tidied.spaced
        self._row: list[str] = []
        self._cell: dict[str, str] = {}
        self._text: str | None = None  # None until the cell shows a value
        self._row_number = self._cells = 0
        self._collecting = self._has_formula = self._hidden = self._phonetic = self._struck = False
        self._formula_zeros: set[tuple[int, int]] = set()  # by row number and column
        self.has_formula_results = False  # other than 0
        self.merged: list[str] = []
        self.rows_ended = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag if ":" not in tag else tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._text, self._has_formula, self._struck = attributes, None, False, False
        elif tag == "v" and self._text and self._cell.get("t") == "inlineStr":
            pass  # some programs write the text of such a cell twice
        elif tag == "is":
            self._text = None
        elif tag == "v" or (tag == "t" and not self._phonetic):
            self._collecting, self._text = True, self._text or ""
        elif tag == "row":
            self._row_number = int(attributes.get("r") or self._row_number + 1)
            self._hidden = is_set(attributes.get("hidden"))
        elif tag == "f":
            self._has_formula = True
        elif tag == "rPh":
            self._phonetic = True
        elif tag == "strike":
            self._struck |= is_struck(attributes)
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
            self.sheet.rows.append((self._row_number, self._row))
            self.sheet.hidden_rows += self._hidden
        self._row = []
        self.rows_ended += 1

    def _end_cell(self) -> None:
        kind, text, row = self._cell.get("t", "n"), self._text, self._row
        column = self._column_of(self._cell["r"].rstrip("0123456789")) - 1 if "r" in self._cell else len(row)
        if self._has_formula and not text and not (kind == "str" and text is not None):
            self.sheet.faults[self._row_number, column] = _NO_VALUE
            self._add(column, "str", "", UNKNOWN)
        elif text:
            if self._has_formula and text == "0":
                self._formula_zeros.add((self._row_number, column))
            elif self._has_formula:
                self.has_formula_results = True
            if self._struck:
                self.sheet.struck.add((self._row_number, column))
            self._add(column, kind, self._cell.get("s", ""), text)
        elif "r" not in self._cell:
            row.append("")

    def _add(self, column: int, kind: str, style: str, text: str) -> None:
        row, struck = self._row, style in self._styles.struck
        if kind == "s":
            value = self._tidied[self._strings.texts[number := int(text)]]
            struck = struck or number in self._strings.struck
        elif kind == "n":
            value = self._styles.number(text, style)
        elif kind == "b":
            value = str(text == "1")
        elif kind == "d":
            value = self._styles.date(text, style)
        else:
            value = self._tidied[text]
            if kind == "e":
                self.sheet.faults[self._row_number, column] = f"the error {value}"
        if struck and value:
            self.sheet.struck.add((self._row_number, column))
        if column > len(row):
            row += [""] * (column - len(row))
        row.append(value)

    def drop_formula_zeros(self) -> None:
        """Take the formulas whose saved value is 0 to have none."""
        cells_of = dict(self.sheet.rows) if self._formula_zeros else {}
        for number, column in self._formula_zeros:
            self.sheet.faults[number, column] = _NO_VALUE
            cells_of[number][column] = UNKNOWN


def _refuse_entity(*_declaration: object) -> None:
    raise InputError("it declares XML entities, which no workbook needs")


def _parser(taker: Strings | Cells | _Tree) -> expat.XMLParserType:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = taker.start, taker.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = taker.data, _refuse_entity
    return parser


def read_tree(stream: IO[bytes]) -> Element:
    """A small part, whole."""
    _parser(tree := _Tree()).ParseFile(stream)
    return tree.builder.close()


def read_strings(stream: IO[bytes]) -> Strings:
    _parser(strings := Strings()).ParseFile(stream)
    return strings


def read_cells(stream: IO[bytes], sheet: Sheet, strings: Strings, styles: Styles) -> Cells:
    """Fills the sheet. Blocks of whole, plain rows go past the parser."""
    parser = _parser(cells := Cells(sheet, strings, styles))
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
    return cells
