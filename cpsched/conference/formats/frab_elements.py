"""The element of one event in a frab schedule. One that was read keeps all but its time and room."""

import re
from copy import deepcopy
from datetime import datetime
from xml.etree.ElementTree import Element, SubElement

from cpsched.conference.formats.frab_events import Event
from cpsched.conference.records import Session
from cpsched.core.clock import hours_and_minutes, minutes_between
from cpsched.core.words import tidy

# The schema demands the first six, and importers read the others without testing.
ALWAYS = ("title", "track", "type", "abstract", "room", "duration", "subtitle", "description", "language")
ADDRESS = r"https?://[^\s%\[\]]*"


def child(parent: Element, tag: str) -> Element:
    """It is added if there is none."""
    found = parent.find(tag)
    return SubElement(parent, tag) if found is None else found


def put(parent: Element, tag: str, text: str) -> None:
    """A text that says the same is left as it is written."""
    element = child(parent, tag)
    if tidy("".join(element.itertext())) != tidy(text):
        element[:], element.text = [], text


def complete(event: Element) -> None:
    for tag in ALWAYS:
        child(event, tag)


def set_place(event: Element, start: datetime, end: datetime, room: str, was: Event | None) -> None:
    minutes = minutes_between(start, end)
    is_on_time = was is not None and minutes_between(was.start, start) == 0
    times = {
        "date": (start.isoformat(timespec="seconds"), is_on_time),
        "start": (f"{start:%H:%M}", is_on_time),
        "duration": (hours_and_minutes(minutes), was is not None and was.minutes == minutes),
    }
    for tag, (text, is_unchanged) in times.items():
        if not (is_unchanged and event.findtext(tag)):
            put(event, tag, text)
    if (written := event.findtext("end")) and not (is_on_time and times["duration"][1]):  # some programs add it
        put(event, "end", end.isoformat(timespec="seconds") if "T" in written else f"{end:%H:%M}")
    put(event, "room", room)


def opts_out(event: Element) -> bool:
    return event.findtext("recording/optout", "").strip().lower() in ("true", "1")


def _set_optout(event: Element, optout: bool, licence: str = "") -> None:
    recording = child(event, "recording")
    child(recording, "license").text = licence or recording.findtext("license")
    child(recording, "optout").text = str(optout).lower()


def take_over(event: Element, earlier: Element, session: Session) -> None:
    """What an earlier schedule says besides. A speaker's refusal to be recorded stands, unless a cell takes it back."""
    further = session.source.get("frab", {})
    own = {*(element.tag for element in event), *further.get("stated", ())}
    event.extend(deepcopy(element) for element in earlier if element.tag not in own)
    if opts_out(earlier) and "optout" not in further:
        _set_optout(event, True)


def describe(event: Element, session: Session) -> None:
    """What a spreadsheet says of it."""
    further = {"type": session.source.get("type"), "abstract": session.abstract} | session.source.get("frab", {})
    for tag in ("subtitle", "type", "language", "abstract", "description"):
        if further.get(tag):
            put(event, tag, further[tag])
    if "optout" in further or "licence" in further:
        _set_optout(event, further.get("optout", False), further.get("licence", ""))
    if session.links and re.fullmatch(ADDRESS, session.links[0]):
        put(event, "url", session.links[0])
    for link in session.links:
        SubElement(child(event, "links"), "link", href=link).text = link
