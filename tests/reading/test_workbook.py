"""Cells are read as they look."""

import io
import zipfile
from datetime import datetime, time

import openpyxl
import pytest

from cpsched.reading.files import xlsx_cells
from cpsched.reading.source import Source


@pytest.mark.parametrize(
    ("value", "pattern", "text"),
    [
        (417, "000000", "000417"),
        (417, '"S"00000', "S00417"),
        (1234567, "000\\-0000", "123-4567"),
        (1234567, "00", "1234567"),
        (1200, "#,##0", "1200"),
        (12, "0.00", "12.00"),
        (1.1, "0.00", "1.10"),
        (0.1 + 0.2, "General", "0.3"),
        (time(9, 30), "h:mm AM/PM", "09:30"),
        (datetime(2027, 6, 7, 14), "d/m/yy", "2027-06-07 14:00"),
        (True, "General", "True"),
        (" a \n\n b ", "@", "a\nb"),
    ],
)
def test_a_cell(tmp_path, value, pattern, text):
    book = openpyxl.Workbook()
    book.active["B2"], book.active["B2"].number_format = value, pattern
    book.save(tmp_path / "book.xlsx")
    assert Source(tmp_path / "book.xlsx").sheets[0].rows == [(2, ["", text])]


def long_workbook(path, edit=lambda xml: xml):
    book = openpyxl.Workbook()
    for number in range(1, 301):
        book.active.append([f"S{number}", number, None, "R&D" if number % 97 == 0 else " x ", number % 2 == 0])
        book.active.cell(number, 2).number_format = "0000"
    book.active["C150"].number_format, book.active["C160"], book.active["C170"] = "0.0", "=1+1", "#REF!"
    book.active.row_dimensions[200].hidden, book.active.row_dimensions[400].height = True, 30
    book.active["B402"] = datetime(2027, 6, 7, 14)
    book.active.merge_cells("A250:A251")
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    (sheet,) = Source(path).sheets
    return sheet.rows, sheet.faults, sheet.hidden_rows


@pytest.mark.parametrize("block", [5, 100, 300, 2000])
@pytest.mark.parametrize(
    "edit",
    [
        lambda xml: xml,
        lambda xml: xml.replace(b"<row ", b"\n<row "),
        lambda xml: xml.decode().encode("utf-16"),
        lambda xml: xml.replace(
            b'<row r="9"', b"<!--" + b'<row r="9"><c r="A9"><v>1</v></c></row>' * 99 + b'--><row r="9"'
        ),
    ],
    ids=["plain", "indented", "utf-16", "comment"],
)
def test_long_sheets_are_read_the_same_in_any_blocks(tmp_path, monkeypatch, block, edit):
    monkeypatch.setattr(xlsx_cells, "BLOCK_BYTES", 10**7)  # the first block always goes to the parser
    rows, faults, hidden = whole = long_workbook(tmp_path / "whole.xlsx")
    assert (len(rows), rows[96], len(faults), hidden) == (301, (97, ["S97", "0097", "", "R&D", "False"]), 2, 1)
    monkeypatch.setattr(xlsx_cells, "BLOCK_BYTES", block)
    assert long_workbook(tmp_path / "blocks.xlsx", edit) == whole
