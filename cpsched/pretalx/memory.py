"""The file beside a pulled input: the schedule as we last saw or left it, and a push that has not ended."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from attrs import define, field

from cpsched.core.files import write_atomically
from cpsched.pretalx.event import Event, Place, Slot, moment
from cpsched.pretalx.places import Places, places_of
from cpsched.reading.account import Account
from cpsched.reading.files.document import Node, dump_json, parse_json
from cpsched.reading.files.file import File

FORMAT = 3


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def place_of_memory(workbook: Path) -> Path:
    return workbook.with_name(f"{workbook.stem}.pretalx.json")


def breaks_of(slots: Iterable[Slot]) -> list[str]:
    """In a form that serves only to see whether they have changed."""
    return sorted(f"{s.place.start}/{s.end} in room {s.place.room}" for s in slots if s.place and not s.code)


def _places(node: Node) -> Places:
    return {
        code: [Place(moment(own["start"]), own["room"].integer()) for own in runs.items()]
        for code, runs in node.entries()
    }


def _written(places: Places) -> dict[str, object]:
    return {code: [{"start": own.start.isoformat(), "room": own.room} for own in runs] for code, runs in places.items()}


@define(kw_only=True)
class Memory:
    path: Path
    event: str  # its address
    workbook: str = ""  # the digest of what was pulled, to tell whether it has been edited
    places: Places | None = None  # None if the schedule could not be seen
    breaks: list[str] = field(factory=list)
    undo: dict[str, Places] = field(factory=dict)  # by the digest of each plan of old places that a push saved
    # While a push has not ended:
    saved_as: str = ""  # the name of its plan of old places
    under_way: Places = field(factory=dict)  # where it may have put each talk
    lengths: dict[str, int] = field(factory=dict)  # the true one of a talk that has another for a moment

    @classmethod
    def read(cls, path: Path) -> "Memory":
        root = parse_json(File(path, None, Account()).text, str(path))
        if root["format"].integer() > FORMAT:
            raise root["format"].error("a later cpsched wrote this file")
        return cls(
            path=path,
            event=root["event"].text(),
            workbook=root["workbook"].text(),
            places=_places(root["places"]) if root.has("places") else None,
            breaks=[own.text() for own in root["breaks"].items()],
            undo={key: _places(own) for key, own in root["undo"].entries()},
            saved_as=root["saved_as"].text(),
            under_way=_places(root["under_way"]),
            lengths=root["lengths"].integers(),
        )

    @classmethod
    def beside(cls, workbook: Path, event: str) -> "Memory":
        """What is kept there, which may be of another event; or else an empty one of this event."""
        path = place_of_memory(workbook)
        return cls.read(path) if path.is_file() else cls(path=path, event=event)

    def for_event(self, event: str) -> "Memory":
        return self if self.event == event else Memory(path=self.path, event=event)

    def save(self) -> None:
        document = {
            "format": FORMAT,
            "event": self.event,
            "workbook": self.workbook,
            "places": None if self.places is None else _written(self.places),
            "breaks": self.breaks,
            "undo": {key: _written(own) for key, own in self.undo.items()},
            "saved_as": self.saved_as,
            "under_way": _written(self.under_way),
            "lengths": self.lengths,
        }
        write_atomically(self.path, dump_json(document, levels=2))

    def see(self, slots: list[Slot]) -> None:
        self.places, self.breaks, self.saved_as, self.under_way = places_of(slots), breaks_of(slots), "", {}

    def changes_by_others(self, event: Event, slots: list[Slot], wanted: Places) -> list[str]:
        """In words. A talk that is already where the plan wants it is in nobody's way."""
        before, now, found = self.places or {}, places_of(slots), []
        for code in sorted(before.keys() | now.keys()):
            then, own = before.get(code, []), now.get(code, [])
            ours = self.under_way.get(code)
            is_half_done = ours is not None and set(own) <= {*then, *ours} and len(own) >= min(len(then), len(ours))
            if own not in (then, wanted.get(code)) and not is_half_done:
                was, has = (" and ".join(map(event.where, runs)) or event.where(None) for runs in (then, own))
                found.append(f"{event.title(code)}: from {was} to {has}")
        return found + ["the breaks"] * (breaks_of(slots) != self.breaks)
