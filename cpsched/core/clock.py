"""Moments and time zones."""

from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from cpsched.core.errors import InputError
from cpsched.core.words import shown


def stamp(moment: datetime | None) -> str:
    return moment.strftime("%Y-%m-%d %H:%M") if moment else ""


def zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"unknown time zone {shown(name)}; use a name such as Europe/Berlin") from None


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())
