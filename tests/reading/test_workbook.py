"""Cells are read as they look."""

from datetime import datetime, time

import openpyxl
import pytest

from cpsched.reading.source import Source


@pytest.mark.parametrize(
    ("value", "pattern", "text"),
    [
        (417, "000000", "000417"),
        (417, '"S"00000', "S00417"),
        (1234567, "000\\-0000", "123-4567"),
        (1234567, "00", "1234567"),
        (1200, "#,##0", "1200"),
        (12, "0.00", "12"),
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
