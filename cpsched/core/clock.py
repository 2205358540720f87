"""Moments and time zones."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from cpsched.core.errors import InputError
from cpsched.core.words import shown

_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
)


def stamp(moment: datetime | None) -> str:
    return moment.strftime("%Y-%m-%d %H:%M") if moment else ""


def from_stamp(text: str) -> datetime | None:
    try:
        return datetime.strptime(text, "%Y-%m-%d %H:%M")
    except ValueError:
        return None


def day_in_words(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B}"


def short_day(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def hours_and_minutes(minutes: int) -> str:
    """As in 09:05. The hours run on past 24."""
    return "{:02}:{:02}".format(*divmod(minutes, 60))


def zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"unknown time zone {shown(name)}; use a name such as Europe/Berlin") from None


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def minutes_between(start: datetime, end: datetime) -> int:
    if start.tzinfo is None or end.tzinfo is None:
        return (end.replace(tzinfo=None) - start.replace(tzinfo=None)) // timedelta(minutes=1)
    return round((end.timestamp() - start.timestamp()) / 60)


def weekday(name: str) -> int | None:
    """From 0 for `Monday` or `Mon`. A few other languages are understood too."""
    word = name.casefold().strip(" .")
    for names in _WEEKDAYS:
        for number, full in enumerate(names.split()):
            if word in (full, full + "s") or (len(word) >= 2 and full.startswith(word) and names in _WEEKDAYS[:2]):
                return number
    return None


def day_numbers(names: Sequence[str]) -> list[int]:
    """Days in order as days on a calendar, from 0: by their dates, else by their weekdays, else one after another."""
    distinct = list(dict.fromkeys(names))
    weekdays = [weekday(re.split(r"[\s,]", name)[0]) for name in distinct]
    try:
        numbers = [date.fromisoformat(name).toordinal() for name in distinct]
    except ValueError:
        numbers = [0]
        for before, after in pairwise(weekdays):
            numbers.append(numbers[-1] + (1 if before is None or after is None else (after - before - 1) % 7 + 1))
    number, first = dict(zip(distinct, numbers)), min(numbers, default=0)
    return [number[name] - first for name in names]
