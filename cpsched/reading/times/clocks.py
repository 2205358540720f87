"""Dates and times as people spell them."""

import re
import warnings
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta

from cpsched.core.errors import InputError
from cpsched.core.late import date_parser
from cpsched.core.words import shown

YEARS = range(1900, 2200)

# When the slots of each part of the day start, in minutes.
DAY_PARTS = dict.fromkeys(["morning", "am", "forenoon", "vormittag"], (0, 720)) | {"pm": (720, 1440)}
DAY_PARTS |= dict.fromkeys(["afternoon", "nachmittag"], (720, 1080)) | dict.fromkeys(["evening", "abend"], (1080, 2880))

_NUMERIC_DATE = re.compile(r"(?<![\d/.:-])(\d{1,2})([/.-]) ?(\d{1,2})\2 ?(\d{4}|\d{2})(?![\d:])")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?(\d{2})(?::\d{2}(?:\.\d+)?)?)? ?(?:([ap])\.? ?m?\.?|h|uhr)?", re.I)


def parse_clock(text: str) -> timedelta | None:
    """The time since midnight in `9:30`, `9.30`, `9h30`, `2 pm` or `24:00`; None for anything else."""
    text = text.strip().lower()
    match = _CLOCK.fullmatch({"noon": "12:00", "12 noon": "12:00", "midnight": "0:00"}.get(text, text))
    if not match:
        return None
    hour, minute = int(match[1]), int(match[2] or 0)
    if match[3] and hour <= 12:
        hour = hour % 12 + 12 * (match[3].lower() == "p")
    return timedelta(hours=hour, minutes=minute) if minute < 60 and (hour, minute) <= (24, 0) else None


def split_span(text: str, otherwise: tuple[str, str] | None = None) -> tuple[str, str]:
    """The start and end in `9:00-11:00`, `2:00 - 4:00 PM` or `2027-06-07 09:00-11:00`; else the text and nothing."""
    for joint in re.finditer(r" ?(?:-|–|—|\bto\b|\buntil\b|\btill\b|\bbis\b) ?", text):
        first, last = text[: joint.start()], text[joint.end() :]
        end = parse_clock(last)
        if end is not None and parse_clock(first) is not None:
            half = re.search(r"[ap]\.? ?m?\.?$", last, re.IGNORECASE)
            marked = parse_clock(f"{first} {half[0]}") if half and not re.search("[a-z]", first.lower()) else None
            return f"{first} {half[0]}" if half and marked is not None and marked < end else first, last
        if end is not None and re.search(r" \d\d?:\d\d$", first) and not re.search(r"T\d", first):
            return first, last
    return otherwise or (text, "")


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

    def __init__(self, cells: Iterable[str], order: str | None, known: Collection[str] = ()) -> None:
        """`known` dates, in ISO spelling, settle a date that only one order makes one of them."""
        self._known = set(known)
        if order not in (None, "dmy", "mdy"):
            raise InputError(f"the date order must be dmy or mdy, not {shown(order)}")
        dates = [match for cell in cells if (match := _NUMERIC_DATE.search(cell))]
        evidence = {"dmy" for m in dates if int(m[1]) > 12 or m[2] == "."}
        evidence |= {"mdy" for m in dates if int(m[3]) > 12}
        self.order = order or (evidence.pop() if len(evidence) == 1 else None)

    def _year_first(self, match: re.Match[str]) -> str:
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        year += 2000 * (year < 100)
        readings = self._known & {f"{year}-{second:02}-{first:02}", f"{year}-{first:02}-{second:02}"}
        if self.order is None and len(readings) == 1:
            return readings.pop()
        if self.order is None and match[2] != "." and first != second and max(first, second) <= 12:
            raise InputError(
                f"the date {match[0]} is ambiguous, as either the day or the month may come first; "
                "give --date-order dmy or --date-order mdy, or write dates as YYYY-MM-DD"
            )
        day, month = (second, first) if self.order == "mdy" or (self.order is None and second > 12) else (first, second)
        if month > 12:
            raise InputError(f"the date {match[0]} does not fit the date order {self.order}")
        return f"{year}-{month:02}-{day:02}"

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
