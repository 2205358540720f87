"""The forms in which a problem hands a schedule to the writers."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from attrs import frozen

Grid = Sequence[Sequence[object]]  # the first row is the header


class Spaced(str):
    """Text whose stray spaces a workbook keeps, for a program that compares it letter by letter."""


class PagedGrid(list[Sequence[object]]):
    """A grid that is printed on a new page wherever one of its first columns changes."""

    def __init__(self, rows: Iterable[Sequence[object]], key_columns: int) -> None:
        super().__init__(rows)
        self.key_columns = key_columns


@frozen
class Output:
    """A file to write, and how."""

    path: Path
    timezone: str | None = None  # for times that have none
    public: bool = False  # leave out attendees and students
    replaces: bytes = b""  # what the file held before, where that matters
    papers: tuple[str, ...] = ()  # kinds of paper to print, in place of the page
    person: str = ""  # the one whom it is for

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()


class Paper(NamedTuple):
    """A kind of printout."""

    kind: str  # as --papers names it
    name: str
    about: str
    refusal: str  # why this input cannot have it


@frozen
class Event:
    """An entry in a calendar."""

    name: str  # tells it from the others of its plan
    title: str
    start: datetime | None
    end: datetime | None
    location: str = ""
    description: str = ""
    uid: str = ""
    recurs: bool = False  # whether other days have other entries of this title
    url: str = ""
