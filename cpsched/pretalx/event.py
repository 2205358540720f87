"""What pretalx has of an event, as plain records."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from attrs import frozen

from cpsched.core.clock import zone
from cpsched.core.words import shown, tidy
from cpsched.pretalx.client import Client
from cpsched.reading.files.document import Node
from cpsched.reading.times.clocks import parse_date, parse_iso

ACCEPTED = ("accepted", "confirmed")


class Window(NamedTuple):
    start: datetime
    end: datetime

    def meets(self, other: "Window") -> bool:
        return self.start < other.end and other.start < self.end


class Place(NamedTuple):
    start: datetime  # in UTC
    room: int

    def lasting(self, minutes: int) -> Window:
        return Window(self.start, self.start + timedelta(minutes=minutes))


class Slot(NamedTuple):
    """One run of a talk, or a break. Its id changes with each release."""

    id: int
    code: str  # of its talk; empty for a break
    place: Place | None
    end: datetime | None
    name: str  # of a break
    is_blocker: bool  # it only keeps its room free, and is not published


class Room(NamedTuple):
    id: int
    name: str
    seats: int | None
    hours: list[Window] | None  # None where pretalx does not tell; empty where none were entered


class Speaker(NamedTuple):
    name: str
    hours: list[Window] | None


@frozen(kw_only=True)
class Talk:
    code: str
    title: str
    state: str
    minutes: int
    times_given: int
    speakers: list[str]  # their codes
    track: int | None
    kind: int | None
    abstract: str
    language: str
    do_not_record: bool
    is_seen_as_organiser: bool


@frozen(kw_only=True)
class Event:
    name: str
    zone: ZoneInfo
    language: str
    days: list[date]
    rooms: Mapping[int, Room]  # in pretalx's order
    talks: Mapping[str, Talk]  # in any state

    def local(self, moment: datetime) -> datetime:
        """On the event's clock, without a zone."""
        return moment.astimezone(self.zone).replace(tzinfo=None)

    def title(self, code: str) -> str:
        return f"{self.talks[code].title} ({code})" if code in self.talks else code

    def room_name(self, room: int) -> str:
        return self.rooms[room].name if room in self.rooms else f"room {room}"

    def where(self, place: Place | None) -> str:
        return f"{self.local(place.start):%Y-%m-%d %H:%M} in {self.room_name(place.room)}" if place else "no place"

    def window(self, slot: Slot) -> Window | None:
        """A talk lasts its length, whatever end is stored."""
        if slot.place and slot.code in self.talks:
            return slot.place.lasting(self.talks[slot.code].minutes)
        return Window(slot.place.start, slot.end) if slot.place and slot.end else None


def _translated(node: Node, language: str) -> str:
    """Names are maps by language, in which any can be missing."""
    if not isinstance(node.value, dict):
        return tidy(node.text()) if node.value else ""
    texts = {key: own.text() for key, own in node.entries() if own.value}
    return tidy(texts.get(language) or texts.get("en") or next(iter(texts.values()), ""))


def moment(node: Node) -> datetime:
    found = parse_iso(node.text())
    if found is None or found.tzinfo is None:
        raise node.error(f"expected a time with its offset, found {shown(node.value)}")
    return found.astimezone(UTC)


def _hours(node: Node) -> list[Window] | None:
    if not node.has("availabilities"):
        return None
    return [Window(moment(own["start"]), moment(own["end"])) for own in node["availabilities"].items()]


def _number(node: Node, key: str) -> int | None:
    return node[key].integer() if node.has(key) else None


def _talk(node: Node) -> Talk:
    return Talk(
        code=node["code"].text(),
        title=tidy(node.get("title", "").text()),
        state=node["state"].text(),
        minutes=node.get("duration", 0).integer(),
        times_given=node.get("slot_count", 1).integer(),
        speakers=[own.text() for own in node.get("speakers", []).items()],
        track=_number(node, "track"),
        kind=_number(node, "submission_type"),
        abstract=node.get("abstract", "").text() or node.get("description", "").text(),
        language=node.get("content_locale", "").text(),
        do_not_record=node.get("do_not_record", False).flag(),
        is_seen_as_organiser="pending_state" in node.value,
    )


def fetch_event(client: Client) -> Event:
    root = client.get("")
    language = root.get("locale", "en").text()
    first, last = (root[key].build(parse_date, root[key].text(), None) for key in ("date_from", "date_to"))
    listed = sorted(client.every("rooms"), key=lambda node: (not node.has("position"), _number(node, "position") or 0))
    rooms = [
        Room(node["id"].integer(), _translated(node["name"], language), _number(node, "capacity"), _hours(node))
        for node in listed
    ]
    return Event(
        name=_translated(root["name"], language),
        zone=root["timezone"].build(zone, root["timezone"].text()),
        language=language,
        days=[first + timedelta(days) for days in range((last - first).days + 1)],
        rooms={room.id: room for room in rooms},
        talks={talk.code: talk for talk in map(_talk, client.every("submissions"))},
    )


def fetch_slots(client: Client, event: Event) -> list[Slot]:
    """Of the working schedule, which a bare `slots/` leaves out."""
    slots = []
    for node in client.get("schedules/wip/?expand=slots")["slots"].items():
        is_placed = node.has("start") and node.has("room")
        slots.append(
            Slot(
                id=node["id"].integer(),
                code=node.get("submission", "").text(),
                place=Place(moment(node["start"]), node["room"].integer()) if is_placed else None,
                end=moment(node["end"]) if node.has("end") else None,
                name=_translated(node.get("description"), event.language),
                is_blocker=node.get("slot_type").value == "blocker",
            )
        )
    return sorted(slots, key=lambda slot: slot.id)


def fetch_speakers(client: Client) -> dict[str, Speaker]:
    nodes = client.every("speakers")
    return {node["code"].text(): Speaker(tidy(node.get("name", "").text()), _hours(node)) for node in nodes}


def fetch_names(client: Client, event: Event, endpoint: str) -> dict[int, str]:
    """Of tracks, or of kinds of talk."""
    return {node["id"].integer(): _translated(node["name"], event.language) for node in client.every(endpoint)}
