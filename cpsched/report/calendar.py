"""iCalendar files. Times are written in UTC, which every calendar program reads alike."""

import uuid
from collections.abc import Iterable
from datetime import UTC, datetime

from cpsched.core.clock import zone
from cpsched.core.errors import InputError
from cpsched.core.late import icalendar
from cpsched.core.plan import Event, Output
from cpsched.core.words import tidy


def require_times(events: Iterable[Event], output: Output) -> None:
    timezone, file = output.timezone, str(output.path)
    for event in events:
        if event.start is None:
            advice = "give the slots dates and times, or a JSON guide a --date"
            raise InputError(f"a calendar needs dates, and the input has none; {advice}", file)
        if event.start.tzinfo is None and not timezone:
            raise InputError("the input's times have no time zone; give one, as in --timezone Europe/Berlin", file)


def dump_calendar(events: Iterable[Event], output: Output) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//cpsched//EN")
    calendar.add("version", "2.0")
    now = datetime.now(UTC).replace(microsecond=0)
    for event in events:
        entry = icalendar.Event()
        entry.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, ascii(event.key))))
        entry.add("dtstamp", now)
        for name, moment in (("dtstart", event.start), ("dtend", event.end)):
            if moment:
                entry.add(name, moment.replace(tzinfo=moment.tzinfo or zone(output.timezone or "")).astimezone(UTC))
        for name, text in (("summary", event.title), ("location", event.location), ("description", event.description)):
            if text:
                entry.add(name, tidy(text))
        calendar.add_component(entry)
    return calendar.to_ical()
