"""Dates and times as people spell them."""

import re
import warnings
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from cpsched.core.errors import InputError
from cpsched.core.late import date_parser
from cpsched.core.words import shown

YEARS = range(1900, 2200)

_NUMERIC_DATE = re.compile(r"(?<![\d/.:-])(\d{1,2})([/.-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})(?![\d:])")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d{2})(?::\d{2}(?:\.\d+)?)?)? ?(?:([ap])\.? ?m?\.?|h|uhr)?", re.I)


def parse_clock(text: str) -> timedelta | None:
    """The time since midnight in `9:30`, `9.30`, `9h30`, `2 pm` or `24:00`; None for anything else."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        return None
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3] and hour <= 12:
        hour = hour % 12 + 12 * (match[3].lower() == "p")
    return timedelta(hours=hour, minutes=minute) if minute < 60 and (hour, minute) <= (24, 0) else None


def parse_date(value: object, order: str | None) -> date:
    moment = DateReader([str(value)], order).read(str(value))
    if moment is None:
        raise InputError(f"{shown(str(value))} is not a date; write it as YYYY-MM-DD")
    return moment.date()


def parse_iso(text: object) -> datetime | None:
    """A date with a time in ISO spelling; None for free text."""
    try:
        moment = datetime.fromisoformat(str(text))
    except ValueError:
        return None
    return moment if ":" in str(text) and moment.year in YEARS else None


class DateReader:
    """Reads the dates of one table. One date such as 25/04/2027 settles the order for all."""

    def __init__(self, cells: Iterable[str], order: str | None) -> None:
        if order not in (None, "dmy", "mdy"):
            raise InputError(f"the date order must be dmy or mdy, not {shown(order)}")
        dates = [match for cell in cells if (match := _NUMERIC_DATE.search(cell))]
        evidence = {"dmy" for m in dates if int(m[1]) > 12 or m[2] == "."}
        evidence |= {"mdy" for m in dates if int(m[3]) > 12}
        self.order = order or (evidence.pop() if len(evidence) == 1 else None)

    def _year_first(self, match: re.Match[str]) -> str:
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if self.order is None and first != second:
            raise InputError(
                f"the date {match[0]} is ambiguous, as either the day or the month may come first; "
                "give --date-order dmy or --date-order mdy, or write dates as YYYY-MM-DD"
            )
        day, month = (second, first) if self.order == "mdy" else (first, second)
        if month > 12:
            raise InputError(f"the date {match[0]} does not fit the date order {self.order}")
        return f"{year + 2000 * (year < 100)}-{month:02}-{day:02}"

    def read(self, text: str) -> datetime | None:
        """A full date, with or without a time; None for text such as `Monday`."""
        if re.fullmatch(r"[3-7]\d{4}([.,]\d+)?", text):  # a spreadsheet's serial number
            return datetime(1899, 12, 30) + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))
        spelled = _NUMERIC_DATE.sub(self._year_first, text[:100])
        spelled = re.sub(r"(?<=[ T])(\d{1,2})[.h](\d{2})(?![\d.])", r"\1:\2", spelled).removesuffix(" Uhr")
        try:
            with warnings.catch_warnings(action="ignore"):  # unknown zone names
                # Two defaults give two answers if a part of the date is missing.
                one, other = (date_parser.parse(spelled, default=datetime(2000 + n, n, n)) for n in (1, 3))
                return one if one == other and one.year in YEARS else None
        except (ValueError, ArithmeticError):
            return None
