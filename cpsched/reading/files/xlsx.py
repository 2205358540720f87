"""XLSX workbooks, read as they look.

openpyxl's reader gives either a formula or its value, does not stream merged ranges, refuses a workbook for faults in
styles that do not matter here, and takes several times as long. So the parts are read directly.
"""

import io
import posixpath
import warnings
import zipfile
from collections.abc import Sequence
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from cpsched.core.errors import InputError, blame
from cpsched.core.late import openpyxl
from cpsched.core.words import tidy
from cpsched.reading.files.sheets import Area, Sheet, fill_merged
from cpsched.reading.files.xlsx_cells import Cells, Strings, is_set, read_cells, read_strings, read_tree
from cpsched.reading.files.xlsx_styles import Styles


class _Link(NamedTuple):
    kind: str  # the last word of its type, which strict and transitional workbooks share
    part: str


class _Package:
    """The parts of a workbook. Their names are the same in any letter case."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._members = {name.lower().replace("\\", "/"): name for name in self._archive.namelist()}

    def has(self, part: str) -> bool:
        return part.lower() in self._members

    def open(self, part: str) -> IO[bytes]:
        if not self.has(part):
            raise ValueError(f"its part {part} is missing")
        return self._archive.open(self._members[part.lower()])

    def links(self, part: str) -> dict[str, _Link]:
        """Those that start at the part, by their ids."""
        folder, name = posixpath.split(part)
        links = {}
        for entry in read_tree(self.open(posixpath.join(folder, "_rels", name + ".rels"))):
            target = posixpath.normpath(posixpath.join(folder, entry.attrib["Target"])).lstrip("/")
            links[entry.attrib["Id"]] = _Link(entry.attrib["Type"].rpartition("/")[2], target)
        return links


def _says(book: Element, tag: str, attribute: str) -> bool:
    return any(is_set(element.get(attribute)) for element in book.iter(tag))


def _area(reference: str) -> Area:
    left, top, right, bottom = openpyxl.utils.range_boundaries(reference)
    return Area(top=top, bottom=bottom, left=left - 1, right=right - 1)


def _distrust_zeros(sheets: Sequence[Cells]) -> None:
    """Some programs save 0 for every formula, and leave the sums to whoever opens the file."""
    if not any(cells.has_formula_results for cells in sheets):
        for cells in sheets:
            cells.drop_formula_zeros()


def _read_sheets(package: _Package, file: str) -> list[Sheet]:
    main = next((link.part for link in package.links("").values() if link.kind == "officeDocument"), "xl/workbook.xml")
    book, links = read_tree(package.open(main)), package.links(main)
    parts = {link.kind: link.part for link in links.values() if package.has(link.part)}
    strings = read_strings(package.open(parts["sharedStrings"])) if "sharedStrings" in parts else Strings()
    style_sheet = read_tree(package.open(parts["styles"])) if "styles" in parts else Element("styleSheet")
    styles = Styles(style_sheet, counts_from_1904=_says(book, "workbookPr", "date1904"))
    read = []
    for entry in book.iter("sheet"):
        link = links.get(entry.get("id", ""))
        if link and link.kind == "worksheet":
            hidden = entry.get("state", "visible") != "visible"
            sheet = Sheet(file, entry.attrib["name"], [], in_workbook=True, hidden=hidden, plain=styles.plain)
            read.append(read_cells(package.open(link.part), sheet, strings, styles))
    if _says(book, "calcPr", "fullCalcOnLoad"):
        _distrust_zeros(read)
    for cells in read:
        fill_merged(cells.sheet.rows, map(_area, cells.merged))
    return [cells.sheet for cells in read]


def read_xlsx(data: bytes, file: str) -> list[Sheet]:
    try:
        with blame(file), warnings.catch_warnings(action="ignore"):
            return _read_sheets(_Package(data), file)
    except InputError:
        raise
    except Exception as error:  # in a damaged workbook, nearly anything can go wrong
        raise InputError(f"not a readable XLSX workbook ({tidy(str(error))[:100]})", file) from None
