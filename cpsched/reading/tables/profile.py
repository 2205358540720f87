"""A sheet cut into a header and columns, and what each column holds. Each fact is worked out at most once."""

import re
from collections.abc import Sequence
from enum import Enum
from functools import cache, cached_property

from cpsched.core.words import fold, is_digits, tidy
from cpsched.reading.files.sheets import UNKNOWN, Rows, Sheet
from cpsched.reading.tables.cells import NOTHING, looks_like_date, looks_like_id, looks_like_time, plain_number, tick
from cpsched.reading.tables.headers import family, header_key

NO_HEADER = -1  # as the place of the header among the rows
SAMPLE = 50_000  # rows from which it is judged how columns go together
SAMPLE_VALUES = 2_000  # of those rows, from which it is judged what a column holds

_TOTAL = re.compile(r"(grand ?|sub ?)?totals?|sum|summe|gesamt|count", re.IGNORECASE)


class Content(Enum):
    NOTHING = "nothing"
    TICKS = "ticks"
    NUMBERS = "whole numbers"
    DATES = "dates"
    TIMES = "times"
    IDS = "ids"
    TEXT = "text"


def content_of(values: Sequence[str]) -> Content:
    """The narrowest kind that all the values are of."""
    tests = {
        Content.NOTHING: lambda text: False,
        Content.TICKS: lambda text: tick(text) is not None,
        Content.NUMBERS: lambda text: is_digits(plain_number(text)),
        Content.DATES: looks_like_date,
        Content.TIMES: looks_like_time,
        Content.IDS: looks_like_id,
    }
    for content, fits in tests.items():
        if all(fits(value) or fold(value) in NOTHING for value in values):
            return content
    return Content.TEXT


def cells_in(rows: Rows, index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for _, cells in rows]


class Column:
    def __init__(self, index: int, header: str, body: Rows) -> None:
        self.index, self.header, self._body = index, header, body
        self.title = header or f"#{index + 1}"  # how messages, and `--column`, name it
        self.key, self.family = header_key(header), family(header)

    def is_headed(self, pattern: str) -> bool:
        return bool(self.key and re.fullmatch(pattern, self.key))

    def is_of_family(self, pattern: str) -> bool:
        """Whether the header fits, but for a counter as in `Exam 2`."""
        return bool(self.family and re.fullmatch(pattern, self.family))

    @cached_property
    def cells(self) -> list[str]:
        """One for each row of the body."""
        return cells_in(self._body, self.index)

    @cached_property
    def first_cells(self) -> list[str]:
        return cells_in(self._body[:SAMPLE], self.index)

    @cached_property
    def values(self) -> list[str]:
        """Each once, and none empty."""
        return [value for value in dict.fromkeys(self.cells) if value]

    @cached_property
    def sample(self) -> list[str]:
        """The first of its values. A reader still has to take, or refuse, each of the others."""
        return [value for value in dict.fromkeys(self.first_cells) if value][:SAMPLE_VALUES]

    @cached_property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @cached_property
    def repeats(self) -> bool:
        """Within the first rows."""
        return len(set(self.first_cells) - {""}) < sum(map(bool, self.first_cells))

    @cached_property
    def content(self) -> Content:
        return content_of(self.sample)

    @property
    def has_only_ticks(self) -> bool:
        """So has a column in which nothing is ticked."""
        return self.content in (Content.TICKS, Content.NOTHING)

    @cached_property
    def numbers(self) -> list[int]:
        """Its sample, if all are whole numbers. Those with a leading zero are ids."""
        if self.content not in (Content.NUMBERS, Content.TICKS):
            return []
        digits = [plain_number(value) for value in self.sample if fold(value) not in NOTHING]
        return [*map(int, digits)] if all(is_digits(text) and text == str(int(text)) for text in digits) else []

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it only numbers the rows."""
        first = self.numbers[0] if self.numbers else 0
        return bool(self.numbers) and self.numbers == list(range(first, first + len(self.numbers))) and not self.repeats


Columns = Sequence[Column]


def titles(columns: Columns) -> str:
    return "+".join(column.title for column in columns)


def _is_total(cells: list[str], above: Rows) -> bool:
    """Whether the row says `Total`, and holds nothing else but sums or counts of the rows above."""
    filled = [(at, cell) for at, cell in enumerate(cells) if cell]
    if len(filled) < 2 or not _TOTAL.fullmatch(header_key(filled[0][1])):
        return False
    for at, total in filled[1:]:
        column = [plain_number(row[at]) for _, row in above if at < len(row) and row[at]]
        figures = (
            sum(map(int, filter(is_digits, column))),
            len(column),
            len(set(column)),
            sum(map(bool, map(tick, column))),
        )
        if total != UNKNOWN and plain_number(total) not in map(str, figures):
            return False
    return True


class Frame:
    """A sheet under one of its rows. Its lists are shared, and must not be changed."""

    def __init__(self, sheet: Sheet, header_at: int) -> None:
        self.sheet, self.has_header, self.above = sheet, header_at != NO_HEADER, sheet.rows[: max(0, header_at)]
        self.header_number, written = sheet.rows[header_at] if self.has_header else (sheet.rows[0][0], [])
        self.body = [row for row in sheet.rows[header_at + 1 :] if row[1] != written]  # exports repeat the header
        has_totals = len(self.body) > 1 and _is_total(self.body[-1][1], self.body[:-1])
        self.totals = [self.body.pop()[0]] if has_totals else []  # the number of such a last row
        self.header = [tidy(cell) for cell in written]
        width = max(len(written), max((len(cells) for _, cells in self.body), default=0))
        headers = self.header + [""] * (width - len(written))
        self.columns = [Column(index, header, self.body) for index, header in enumerate(headers)]
        self._joined: dict[tuple[Column, ...], list[str]] = {}

    def has(self, pattern: str) -> bool:
        """Whether any header fits."""
        return any(column.is_headed(pattern) for column in self.columns)

    def joined(self, columns: Columns) -> list[str]:
        """For each of the first rows, the name that these columns make together."""
        if (key := tuple(columns)) not in self._joined:
            rows = zip(*(column.first_cells for column in columns))
            name_of = cache(lambda cells: " ".join(cells).strip().casefold())  # so that each is stored once
            self._joined[key] = [*map(name_of, rows)]
        return self._joined[key]

    def variety(self, columns: Columns) -> int:
        return len(set(self.joined(columns)) - {""})

    def repeats(self, columns: Columns) -> bool:
        return self.variety(columns) < sum(map(bool, self.joined(columns)))

    def determines(self, one: Columns, other: Columns) -> bool:
        """Whether rows that agree in the one agree in the other."""
        pairs = {(a, b) for a, b in zip(self.joined(one), self.joined(other)) if a and b}
        return len(pairs) == len({a for a, _ in pairs})
