"""iCalendar files. Times are written in UTC, which every calendar program reads alike."""

import uuid
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from cpsched.core.clock import zone
from cpsched.core.errors import InputError
from cpsched.core.late import icalendar
from cpsched.core.plan import Event, Output
from cpsched.core.words import tidy

PRODUCT = "-//cpsched//EN"
EPOCH = datetime(2026, 1, 1, tzinfo=UTC)
SAME_EVENT = timedelta(days=45)  # an entry of the same name that has moved further belongs to another event
NAME = "x-cpsched-name"  # holds Event.name


def require_times(events: Iterable[Event], output: Output) -> None:
    for event in events:
        if event.start is None:
            advice = "give the slots dates and times, or a JSON guide a --date"
            raise InputError(f"a calendar needs dates, and the input has none; {advice}", str(output.path))
        if event.start.tzinfo is None and not output.timezone:
            cause = "the input's times have no time zone; give one, as in --timezone Europe/Berlin"
            raise InputError(cause, str(output.path))


def _published(output: Output) -> list[Any]:
    """The entries of the calendar that this one replaces, if that is ours."""
    try:
        calendar = icalendar.Calendar.from_ical(output.replaces)
        return (
            [entry for entry in calendar.events if "uid" in entry and getattr(entry.start, "tzinfo", None)]
            if calendar["prodid"] == PRODUCT
            else []
        )
    except Exception:  # it may be any file
        return []


def _fields(event: Event, output: Output) -> dict[str, Any]:
    moments = {"dtstart": event.start, "dtend": event.end}
    texts = {"summary": event.title, "location": event.location, "description": event.description}
    return {
        name: moment.replace(tzinfo=moment.tzinfo or zone(output.timezone or "")).astimezone(UTC)
        for name, moment in moments.items()
        if moment
    } | {name: tidy(text) for name, text in texts.items() if text}


def _is_unchanged(old: Any, fields: dict[str, Any]) -> bool:
    values = {name: getattr(old[name], "dt", None) or str(old[name]) for name in old if name.lower() in fields}
    return {name.lower(): value for name, value in values.items()} == fields


def dump_calendar(events: Sequence[Event], output: Output) -> bytes:
    """An entry keeps its UID when a plan is revised, and gets a higher SEQUENCE if it has changed.

    SEQUENCE counts seconds, so that it rises also where the earlier calendar is not at hand.
    """
    if not events:
        raise InputError("the schedule is empty, so no calendar is written", str(output.path))
    calendar, now = icalendar.Calendar(), datetime.now(UTC).replace(microsecond=0)
    calendar.add("prodid", PRODUCT)
    calendar.add("version", "2.0")
    published = _published(output)
    titles = Counter(str(old.get("summary")) for old in published)
    by_name = {str(old[NAME]): old for old in published if NAME in old}
    by_title = {
        str(old.get("summary")): old for old in published if NAME not in old and titles[str(old.get("summary"))] == 1
    }
    for event in events:
        fields, name = _fields(event, output), uuid.uuid5(uuid.NAMESPACE_OID, ascii(event.name)).hex
        uid, sequence = (
            str(uuid.uuid5(uuid.NAMESPACE_OID, ascii(event.key))),
            max(0, int((now - EPOCH).total_seconds())),
        )
        old = by_name.pop(name, None) or (
            by_title.pop(fields.get("summary", ""), None) if event.name != event.key else None
        )
        if old and abs(old.start - fields["dtstart"]) <= SAME_EVENT:
            uid, before = str(old["uid"]), int(old.get("sequence", 0))
            sequence = before if _is_unchanged(old, fields) else max(sequence, before + 1)
        entry = icalendar.Event()
        for key, value in {"uid": uid, "dtstamp": now, "sequence": sequence, **fields, NAME: name}.items():
            entry.add(key, value)
        calendar.add_component(entry)
    return calendar.to_ical()
