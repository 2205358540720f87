"""Cells are read as they look."""

import io
import zipfile
from datetime import datetime, time

import openpyxl
import pytest
from helpers import CASES, refusal, saved, warnings
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import cpsched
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
        (6, '"C"0.000', "C6.000"),
        (1.25, '0.0 "h"', "1.25 h"),
        (1.5, r"General\ \h", "1.5 h"),
        (45, '#,##0" min"', "45 min"),
        (datetime(2027, 6, 7, 14), "hh:mm", "14:00"),
        (1, "h:mm", "24:00"),
        ("a_x000d_b_x000A_c_x005F_x000D_", "@", "a\nb\nc_x000D_"),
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
    book.save(data := io.BytesIO())
    with zipfile.ZipFile(data) as old, zipfile.ZipFile(path, "w") as new:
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


def office(path, change):
    book = openpyxl.Workbook()
    for title, rows in {
        "Entries": [["Student", "Exam"], ["S1", 6]],
        "Rooms": [["Room", "Seats"], ["Hall", 12]],
    }.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
        change(page)
    book.save(path)
    return path


def test_decimals_belong_to_a_name_and_not_to_a_number(tmp_path):
    def show_decimals(page):
        page["B2"].number_format = "0.000"

    instance = cpsched.read(office(tmp_path / "in.xlsx", show_decimals), slots=1)
    assert (instance.exams[0].name, instance.rooms[0].seats) == ("6.000", 12)


def test_part_of_a_cell_struck_through(tmp_path):
    def strike(page):
        page["A2"] = CellRichText(TextBlock(InlineFont(strike=True), "old"), " new")

    assert "'Entries': 1 row struck through (row 2)" in warnings(office(tmp_path / "in.xlsx", strike), "--slots", 1)


@pytest.mark.parametrize("suffix", ["xls", "xlsb", "ods"])
def test_other_formats(caplog, suffix):
    assert cpsched.read(CASES / f"workbooks/other/office.{suffix}") == cpsched.read(
        CASES / "workbooks/midnight-end.xlsx"
    )
    assert caplog.text == ""


@pytest.mark.parametrize("suffix", ["xls", "xlsb", "ods"])
def test_other_formats_cut_off(tmp_path, suffix):
    data = (CASES / f"workbooks/other/office.{suffix}").read_bytes()
    assert "not a readable" in refusal("solve", saved(tmp_path / f"in.{suffix}", data[: len(data) // 3]))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("password.xlsx", "has a password"),
        ("password.xls", "has a password"),
        ("password.ods", "has a password"),
        ("error.ods", "#N/A"),
    ],
)
def test_workbooks_that_are_refused(name, message):
    assert message in refusal("solve", CASES / "workbooks/other" / name)


def test_text_under_a_workbook_s_name(tmp_path):
    assert len(cpsched.read(saved(tmp_path / "a.xls", "Student\tExam\nS1\tArt\n"), slots=1).exams) == 1
    assert "a web page" in refusal("solve", saved(tmp_path / "b.xls", "<html><table></table></html>"))
