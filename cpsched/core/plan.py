"""The forms in which a problem hands a schedule to the writers."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from attrs import frozen

Grid = Sequence[Sequence[object]]  # the first row is the header


@frozen
class Output:
    """A file to write, and how."""

    path: Path
    timezone: str | None = None  # for times that have none
    public: bool = False  # leave out attendees and students

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()


@frozen
class Event:
    """An entry in a calendar."""

    key: str  # the same in every plan for one instance, so that a calendar updates the entry
    title: str
    start: datetime | None
    end: datetime | None
    location: str = ""
    description: str = ""
