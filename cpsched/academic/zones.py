"""Time zones as organisers write them, and a period's hours in another zone."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from cpsched.academic.records import Period
from cpsched.core.clock import midnight
from cpsched.core.errors import InputError
from cpsched.core.words import fold, shown
from cpsched.reading.tables.names import nearest

_OFFSET = re.compile(r"\(?(?:gmt|utc)? ?(?:([+-]?) ?(\d{1,2})(?::?([0-5]\d)|\.(5|75))?)?(?:\).*)?")
# In hours. CST, IST and others that are several zones each are left out.
_ABBREVIATIONS = {
    **{"pst": -8, "pdt": -7, "mst": -7, "mdt": -6, "cdt": -5, "est": -5, "edt": -4, "brt": -3, "wet": 0, "west": 1},
    **{"bst": 1, "cet": 1, "cest": 2, "eet": 2, "sast": 2, "eest": 3, "msk": 3, "hkt": 8, "sgt": 8, "awst": 8},
    **{"jst": 9, "kst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13},
}
FURTHEST_OFFSET = timedelta(hours=14)
UNDATED = date(2001, 1, 15)  # for periods without dates, which therefore have January's offsets


@cache
def _names() -> dict[str, str]:
    """A city alone will do."""
    places = sorted(name for name in available_timezones() if "/" in name and not name.startswith(("posix", "right")))
    return {fold(spelling).replace("_", " "): name for name in places for spelling in (name.split("/")[-1], name)}


@cache
def zone_of(text: str) -> tzinfo:
    """From an offset such as GMT+5:30, or a name such as Asia/Tokyo."""
    plain = fold(text).replace("−", "-").replace("–", "-")
    if plain in _ABBREVIATIONS:
        return timezone(timedelta(hours=_ABBREVIATIONS[plain]))
    if plain and (match := _OFFSET.fullmatch(plain)):
        offset = timedelta(hours=float(f"{match[2] or 0}.{match[4] or 0}"), minutes=int(match[3] or 0))
        if offset <= FURTHEST_OFFSET:
            return timezone(-offset if match[1] == "-" else offset)
    elif name := _names().get(plain.replace("_", " ")):
        return ZoneInfo(name)
    hint = nearest(text, _names().values()) if "/" in text else ""
    raise InputError(f"{shown(text)} is no time zone, or several; write it as in GMT+2, GMT-3:30 or Asia/Tokyo{hint}")


def calendar_name(text: str) -> str:
    """The name by which calendars know a zone; empty for an offset that has none."""
    own = zone_of(text)
    if isinstance(own, ZoneInfo):
        return own.key
    hours, rest = divmod(own.utcoffset(None) or timedelta(), timedelta(hours=1))
    return "" if rest or hours < -12 else f"Etc/GMT{-hours:+}" if hours else "UTC"  # these names reverse the sign


def _start_of(period: Period) -> datetime | None:
    if period.start or period.clock is None:
        return period.start
    return midnight(UNDATED) + timedelta(minutes=period.clock)


def has_hours(period: Period) -> bool:
    return _start_of(period) is not None


def hours_in(zone: str, period: Period, local_zone: str) -> tuple[time, time]:
    """Its start and end on the clocks of another zone."""
    start = _start_of(period)
    assert start
    start = start.replace(tzinfo=start.tzinfo or zone_of(local_zone)).astimezone(UTC)
    end = start + timedelta(minutes=period.length or 0)
    return start.astimezone(zone_of(zone)).time(), end.astimezone(zone_of(zone)).time()
