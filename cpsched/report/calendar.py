"""iCalendar files. Times are written in UTC, which every calendar program reads alike."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any

from cpsched.core.clock import zone
from cpsched.core.errors import InputError
from cpsched.core.identity import digest, is_same_event, uid_of
from cpsched.core.late import icalendar
from cpsched.core.plan import Event, Output
from cpsched.core.words import tidy

PRODUCT = "-//cpsched//EN"
EPOCH = datetime(2026, 1, 1, tzinfo=UTC)
NAME = "x-cpsched-name"  # holds a hash of Event.name
OCCASION = "x-cpsched-event"  # holds a digest of the name of the whole event
PLANNED_UID = "x-cpsched-uid"  # holds Event.uid, where the entry keeps the UID of an earlier calendar instead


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
    texts = {"summary": event.title, "location": event.location, "description": event.description, "url": event.url}
    return {
        name: moment.replace(tzinfo=moment.tzinfo or zone(output.timezone or "")).astimezone(UTC)
        for name, moment in moments.items()
        if moment
    } | {
        name: "\n".join(map(tidy, text.split("\n"))) if name == "description" else tidy(text)
        for name, text in texts.items()
        if text
    }


def _is_unchanged(old: Any, fields: dict[str, Any]) -> bool:
    values = {name: getattr(old[name], "dt", None) or str(old[name]) for name in old if name.lower() in fields}
    return {name.lower(): value for name, value in values.items()} == fields


def _name(event: Event) -> str:
    return uid_of(event.name).replace("-", "")


def _earlier_entries(events: Sequence[Event], occasion: str, output: Output) -> dict[str, Any]:
    """By Event.uid. Names count only in a calendar of the same event, and titles only in one that has no names."""
    published = _published(output)
    by_uid = {str(old[key]): old for key in ("uid", PLANNED_UID) for old in published if key in old}
    found = {event.uid: by_uid[event.uid] for event in events if event.uid in by_uid}
    taken = {str(old["uid"]) for old in found.values()}
    is_another = occasion and any(str(old.get(OCCASION, occasion)) != occasion for old in published)
    others = [] if is_another else [old for old in published if str(old["uid"]) not in taken]
    titles = Counter(str(old.get("summary")) for old in others)
    by_name = {str(old[NAME]): old for old in others if NAME in old}
    by_title = {str(old.get("summary")): old for old in others if NAME not in old}
    alike = {}
    for event in (event for event in events if event.uid not in found):
        title = tidy(event.title)
        has_telling_title = titles[title] == 1 and not event.recurs
        if old := by_name.pop(_name(event), None) or (by_title.pop(title, None) if has_telling_title else None):
            alike[event.uid] = old
    then, now = [old.start.date() for old in published], [event.start.date() for event in events if event.start]
    return found | alike if is_same_event(then, now, len(found) + len(alike), len(published)) else found


def dump_calendar(events: Sequence[Event], name: str, output: Output) -> bytes:
    """An entry keeps its UID when a plan is revised, and gets a higher SEQUENCE if it has changed.

    SEQUENCE counts seconds, so that it rises also where the earlier calendar is not at hand.
    """
    if not events:
        cause = f"nothing is scheduled for {output.person}" if output.person else "the schedule is empty"
        raise InputError(f"{cause}, so no calendar is written", str(output.path))
    calendar, now = icalendar.Calendar(), datetime.now(UTC).replace(microsecond=0)
    calendar.add("prodid", PRODUCT)
    calendar.add("version", "2.0")
    occasion = digest(name) if name else ""
    earlier = _earlier_entries(events, occasion, output)
    for event in events:
        fields, uid, sequence = _fields(event, output), event.uid, max(0, int((now - EPOCH).total_seconds()))
        if old := earlier.get(event.uid):
            uid, before = str(old["uid"]), int(old.get("sequence", 0))
            sequence = before if _is_unchanged(old, fields) else max(sequence, before + 1)
        own = {NAME: _name(event)} | ({PLANNED_UID: event.uid} if uid != event.uid else {})
        own |= {OCCASION: occasion} if occasion else {}
        entry = icalendar.Event()
        for key, value in {"uid": uid, "dtstamp": now, "sequence": sequence, **fields, **own}.items():
            entry.add(key, value)
        calendar.add_component(entry)
    return calendar.to_ical()
