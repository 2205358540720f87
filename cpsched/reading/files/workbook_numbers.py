"""The numbers and dates of a workbook, as they are displayed."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from cpsched.core.clock import stamp
from cpsched.core.late import openpyxl
from cpsched.core.words import tidy

_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[.*?\]|[_*].|(.)')


def _plain(value: float) -> str:
    return str(int(value)) if value.is_integer() and abs(value) < 1e18 else f"{value:.15g}"


def moment(value: object) -> str:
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


def number_reader(book: Any) -> Callable[[str, str], str]:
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
            return moment(dates.from_excel(value, book.epoch, numbers.is_timedelta_format(pattern)))
        return _displayed(value, pattern) if number else _plain(value)

    return read
