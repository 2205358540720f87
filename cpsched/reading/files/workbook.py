"""XLSX workbooks, read as they look.

openpyxl reads the list of sheets and the styles. The strings and cells are streamed apart: its reader
gives either a formula or its value, does not stream merged ranges, and takes several times as long.
"""

import io
import warnings
import zipfile

from cpsched.core import limits
from cpsched.core.errors import InputError, blame
from cpsched.core.late import openpyxl
from cpsched.core.words import tidy
from cpsched.reading.files.sheets import Rows, Sheet
from cpsched.reading.files.workbook_numbers import number_reader
from cpsched.reading.files.workbook_xml import read_cells, read_strings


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


def _read_sheets(data: bytes, file: str) -> list[Sheet]:
    reader = openpyxl.reader.excel.ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    reader.read_manifest()
    table = reader.package.find(openpyxl.xml.constants.SHARED_STRINGS)
    strings = [] if table is None else read_strings(reader.archive.open(table.PartName[1:]))
    reader.read_workbook()
    openpyxl.styles.stylesheet.apply_stylesheet(reader.archive, reader.wb)
    sheets, number = [], number_reader(reader.wb)
    for entry, part in reader.parser.find_sheets():
        if "chartsheet" not in part.Type:
            sheets.append(sheet := Sheet(file, entry.name, [], in_workbook=True, hidden=entry.state != "visible"))
            merged = read_cells(reader.archive.open(part.target), sheet, strings, number)
            _fill_merged(sheet.rows, merged)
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
