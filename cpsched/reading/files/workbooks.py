"""Workbooks of any format, told by their content. XLS, XLSB and ODS are read by python-calamine."""

import io
import re
import zipfile
from datetime import date, datetime, timedelta
from typing import Any

from cpsched.core import limits
from cpsched.core.errors import InputError, blame
from cpsched.core.late import calamine
from cpsched.core.words import tidy
from cpsched.reading.account import Account, record
from cpsched.reading.files.sheets import Area, Sheet, TidyCells, fill_merged, value_text
from cpsched.reading.files.xlsx import read_xlsx

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"  # the latter holds XLS, or what is encrypted
_ODS_MANIFEST = "META-INF/manifest.xml"
_LOCKED_XLS = re.compile(rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}(\x86\0\0\0)?\x2f\0", re.DOTALL)  # BOF, then FILEPASS
_PASSWORD = "this workbook has a password; open it in a spreadsheet program, and save a copy without one"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def _format(data: bytes) -> str:
    if data.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in data or _LOCKED_XLS.search(data):
            raise InputError(_PASSWORD)
        return "XLS"
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.at_most(sum(m.file_size for m in archive.infolist()), limits.WORKBOOK_BYTES, "bytes once unpacked")
        manifest = archive.read(_ODS_MANIFEST) if _ODS_MANIFEST in archive.namelist() else b""
    except InputError:
        raise
    except Exception:  # in a damaged archive, nearly anything can go wrong
        raise InputError("not a readable workbook: it is damaged or cut off, or another kind of file") from None
    names = {name.lower() for name in archive.namelist()}
    if b"encryption-data" in manifest:
        raise InputError(_PASSWORD)
    return "ODS" if "content.xml" in names else "XLSB" if "xl/workbook.bin" in names else "XLSX"


class _TextCells(TidyCells):
    def _cleaned(self, text: str) -> str:
        """From ODS, a time of 24:00 or more comes as `PT24H00M00S`."""
        return super()._cleaned(re.sub(r"^PT(\d+)H(\d\d)M\d\dS$", r"\1:\2", text))


def _as_typed(value: object) -> str:
    """From XLS, a time of 24:00 comes as the first date that there is."""
    return value_text(timedelta(days=1) if value in (date(1900, 1, 1), datetime(1900, 1, 1)) else value)


def _sheet(page: Any, file: str, hidden: bool) -> Sheet:
    last_row, last_column = page.end or (0, 0)
    limits.at_most(last_row + 1, limits.TABLE_ROWS, "rows")
    limits.at_most((last_row + 1) * (last_column + 1), limits.TABLE_CELLS, "cells")
    sheet, tidied = Sheet(file, page.name, [], in_workbook=True, hidden=hidden), _TextCells()
    for number, values in enumerate(page.to_python(skip_empty_area=False), 1):
        cells = [tidied[value] if isinstance(value, str) else _as_typed(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            sheet.rows.append((number, cells))
    merged = page.merged_cell_ranges or ()
    areas = (Area(top=first[0] + 1, bottom=last[0] + 1, left=first[1], right=last[1]) for first, last in merged)
    fill_merged(sheet.rows, areas)
    return sheet


def _check_ods(data: bytes, file: str, account: Account) -> None:
    """For what calamine does not show: it gives errors as empty cells, and knows no styles."""
    content = zipfile.ZipFile(io.BytesIO(data)).read("content.xml")
    if error := re.search(rb'value-type="error"[^>]*>\s*<text:p>([^<]*)', content):
        text = error[1].decode(errors="replace")
        raise InputError(f"a cell holds the error {text}; mend it, or save the workbook as XLSX to be told where")
    if re.search(rb'text-line-through-style="(?!none)|<table:table-row [^>]*visibility="(collapse|filter)', content):
        cause = "some cells are struck through or hidden, but read like the others"
        record(account.warnings, f"{file}: {cause}; save the workbook as XLSX to be told which")


def _read_values(data: bytes, file: str, name: str, account: Account) -> list[Sheet]:
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        if name == "ODS":
            _check_ods(data, file, account)
        return [
            _sheet(book.get_sheet_by_name(entry.name), file, entry.visible != calamine.SheetVisibleEnum.Visible)
            for entry in book.sheets_metadata
            if entry.typ == calamine.SheetTypeEnum.WorkSheet
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make the library panic, which is no Exception
        raise InputError(f"not a readable {name} workbook ({tidy(str(error))[:100]})") from None


def read_workbook(data: bytes, file: str, account: Account) -> list[Sheet]:
    with blame(file):
        name = _format(data)
        if name == "XLSX":
            return read_xlsx(data, file)
        sheets = _read_values(data, file, name, account)
    unseen = "formats, hidden rows, strike-through and errors such as #N/A are not seen; XLSX keeps them"
    record(account.skipped, f"{file}: of an {name} workbook only the values are read: {unseen}", harmless=True)
    return sheets
