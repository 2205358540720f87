"""The styles of a workbook. Only two things in them matter: how numbers are displayed, and strike-through."""

import re
from datetime import datetime, time, timedelta
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from cpsched.core.late import openpyxl
from cpsched.core.words import tidy
from cpsched.reading.files.sheets import value_text

LAST_DAY = 2_900_000  # as a serial number

_FORMAT_PARTS = re.compile(r'"([^"]*)"|\\(.)|\[.*?\]|[_*].|(general|.)', re.IGNORECASE)
_UNIT = re.compile(r" ?(h|hrs?|hours?|std|stunden?|m|mn|mins?|minutes?|minuten|slots?)\.?", re.IGNORECASE)
# Built-in formats that East Asian versions of Excel use without writing them out.
_LOCAL_FORMATS = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd") | dict.fromkeys(
    [32, 33, 34, 35, 55, 56], "hh:mm"
)


class _Part(NamedTuple):
    """Of a number format."""

    text: str
    is_literal: bool

    @property
    def is_digit(self) -> bool:
        return not self.is_literal and self.text in ("0", "#")


def _parts(pattern: str) -> list[_Part]:
    found = _FORMAT_PARTS.finditer(pattern.split(";")[0])
    return [_Part(match[1] or match[2] or match[3] or "", match[3] is None) for match in found]


def _padded(value: float, parts: list[_Part]) -> str:
    digits, shown = list(value_text(value)), list[str]()
    first = next(at for at, part in enumerate(parts) if part.is_digit)
    for at, part in reversed(list(enumerate(parts))):
        text = part.text
        if part.is_digit:
            text = digits.pop() if digits else text.replace("#", "")
        shown.append("".join(digits) + text if at == first else text)
    return tidy("".join(reversed(shown)))


def _displayed(value: float, pattern: str) -> str:
    """A number under a format such as `000000`, `"S"000`, `0.00`, `0%` or `0.0 "h"`. It is never rounded."""
    parts = _parts(pattern)
    code = "".join(part.text for part in parts)
    if (measure := re.fullmatch(r"(?:general|[0#][0#.,?]*)(.+?) *", code, re.IGNORECASE)) and _UNIT.fullmatch(
        measure[1]
    ):
        return f"{value_text(value)} {measure[1].strip()}"
    if _Part("%", False) in parts:
        return f"{round(100 * value, 10):.10g}%"
    if decimals := re.fullmatch(r"([^0#]*?)#*(0+\.(0+)) *", code):
        fixed = f"{value:0{len(decimals[2])}.{len(decimals[3])}f}"
        if float(fixed) == value and not re.search("[$€£]", decimals[1]):
            return tidy(decimals[1] + fixed)
    is_padded = _Part("0", False) in parts and not re.search(r"#,|[0#]\.[0#]|[%$€£?]|E\+", code)
    return _padded(value, parts) if is_padded and value.is_integer() and value >= 0 else value_text(value)


def _shows_only_time(pattern: str) -> bool:
    code = "".join(part.text for part in _parts(pattern) if not part.is_literal).lower()
    return bool(re.search("[hs]", code)) and not re.search("[dy]", code)


class Styles:
    def __init__(self, style_sheet: Element, counts_from_1904: bool) -> None:
        self._epoch = datetime(1904, 1, 1) if counts_from_1904 else datetime(1899, 12, 30)
        written = {int(e.attrib["numFmtId"]): e.get("formatCode", "") for e in style_sheet.iterfind("numFmts/numFmt")}
        patterns = _LOCAL_FORMATS | openpyxl.styles.numbers.BUILTIN_FORMATS | written
        fonts = enumerate(style_sheet.iterfind("fonts/font"))
        struck_fonts = {str(at) for at, font in fonts for e in font.iter("strike") if is_struck(e.attrib)}
        styles = {str(at): style for at, style in enumerate(style_sheet.iterfind("cellXfs/xf"))}
        self._patterns = {key: patterns.get(int(style.get("numFmtId", 0)), "") for key, style in styles.items()}
        self.struck = {key for key, style in styles.items() if style.get("fontId") in struck_fonts}
        self.plain: dict[str, str] = {}  # the value of each number that is displayed in per cent, or as in 18.00
        self.number = cache(self._number)

    def _number(self, text: str, style: str) -> str:
        """A cell's number, as it is displayed."""
        value, pattern, formats = float(text), self._patterns.get(style, ""), openpyxl.styles.numbers
        if pattern in ("", "General"):
            return value_text(value)
        if formats.is_date_format(pattern) and 0 <= value < LAST_DAY:
            if formats.is_timedelta_format(pattern) or (value == 1 and _shows_only_time(pattern)):
                return value_text(timedelta(days=value))  # a time typed as 24:00 is saved as one day
            return self._moment(openpyxl.utils.datetime.from_excel(value, self._epoch), pattern)
        shown = _displayed(value, pattern)
        if re.fullmatch(r"\d+\.\d*0|.*%", shown):
            self.plain[shown] = value_text(value)
        return shown

    def date(self, text: str, style: str) -> str:
        """A cell's date or time in ISO spelling, as it is displayed."""
        return self._moment(openpyxl.utils.datetime.from_ISO8601(text), self._patterns.get(style, ""))

    @staticmethod
    def _moment(value: datetime | time | timedelta, pattern: str) -> str:
        """A cell that is shown as a time can hide any date."""
        return value_text(value.time() if isinstance(value, datetime) and _shows_only_time(pattern) else value)


def is_struck(attributes: dict[str, str]) -> bool:
    """What a `strike` element says."""
    return attributes.get("val") not in ("0", "false")
