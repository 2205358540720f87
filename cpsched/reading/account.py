"""The account of what was read: every file, sheet and column is either used, in a role, or listed as unused."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from attrs import asdict, define, field

from cpsched.core.errors import log

NAMES = 100  # of each kind


@define
class ColumnEntry:
    header: str
    role: str | None  # None if it is not used
    sample: list[str]
    holds: str = ""  # such as dates, ids or ticks
    why: str = ""  # the evidence for its role, or against one
    rules: list[str] = field(factory=list)  # the names of those that gave the evidence
    otherwise: list[str] = field(factory=list)  # the other roles that it could have, the likeliest first


@define
class TableEntry:
    file: str
    sheet: str
    role: str | None
    rows: int
    columns: list[ColumnEntry]
    shape: str = ""  # such as a row for each student and exam
    why: str = ""
    otherwise: list[str] = field(factory=list)  # the other kinds of table that it could be


@define
class Account:
    problem: str = ""
    counts: dict[str, int] = field(factory=dict)  # by plural noun
    tables: list[TableEntry] = field(factory=list)
    skipped: list[str] = field(factory=list)  # files, sheets, columns and rows
    guesses: list[str] = field(factory=list)
    duplicates: list[str] = field(factory=list)  # names that look alike, and rows that repeat
    unmatched: list[str] = field(factory=list)  # needs and settings that match nothing
    warnings: list[str] = field(factory=list)  # anything else that could make the result a surprise
    guide: dict[str, Any] = field(factory=dict)  # for TV: its days, channels and genres
    names: dict[str, list[str]] = field(factory=dict)  # by plural noun: the first of those that were made of the tables
    settings: list[str] = field(factory=list)  # the files of remembered options, and what each gave

    def as_dict(self) -> dict[str, Any]:
        """As `inspect --json` prints it."""
        return asdict(self)


def first_names(names: Iterable[object]) -> list[str]:
    return [str(name) for name in islice(names, NAMES)]


def record(entries: list[str], message: str, harmless: bool = False) -> None:
    """Add to one of an account's lists, and say so at once: a refusal may follow."""
    if message not in entries:
        entries.append(message)
        (log.info if harmless else log.warning)("%s", message)
