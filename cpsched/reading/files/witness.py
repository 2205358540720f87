"""What was edited in a workbook that we wrote. A hidden sheet holds a digest of each cell as it was written."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from cpsched.core.errors import InputError
from cpsched.core.identity import digest
from cpsched.core.words import column_letters, fold
from cpsched.reading.files.sheets import Rows, Sheet

TITLE = "cpsched"
HEADER = ("Sheet", "Part", "As written: this tells which cells were edited since")
WIDTH = 5  # characters for a cell
CHUNK = 30_000  # characters, of those that fit into a cell
MOST_COMPARED = 300  # with more changed rows than this, each is held only against the one that stood in its place

Marks = tuple[str, ...]  # of a row


def mark(text: str) -> str:
    return digest(text)[:WIDTH]


def witness_rows(
    title: str, header: Sequence[object], rows: Iterable[Iterable[object]], as_text: Callable[[object], str]
) -> Iterator[list[str]]:
    marked = cache(lambda value: mark(as_text(value)))
    yield [title, "header", *map(as_text, header)]
    text = "".join(map(marked, chain.from_iterable(rows)))
    yield from ([title, "cells", "#" + text[at : at + CHUNK]] for at in range(0, len(text), CHUNK))


class Line(NamedTuple):
    """A row of a sheet, in the order of the columns that were written."""

    number: int
    cells: list[str]
    edited: frozenset[int] = frozenset()  # all of them, in a row that was added


class Page:
    """A sheet under the header that it was written with. Without a witness, it shows no edits."""

    def __init__(self, sheet: Sheet, header: Sequence[str] | None, marks: str = "") -> None:
        self.sheet, self.has_witness = sheet, header is not None
        self.header = list(header or sheet.rows[0][1])
        known = set(map(fold, self.header))
        top = max(range(min(10, len(sheet.rows))), key=lambda at: len(known.intersection(map(fold, sheet.rows[at][1]))))
        self.header_number, found = sheet.rows[top]
        self._index = _places(self.header, found)
        self.added_columns = self._beside(sheet.rows[top:])
        self.lines = [Line(number, self._in_order(cells)) for number, cells in sheet.rows[top + 1 :]]
        self.removed: list[dict[int, str]] = []  # the marks of each row that is gone, by column
        self.is_as_written = False  # whether its witness shows that, even for the order of its rows
        if self.has_witness:
            self._compare(marks)

    def _beside(self, rows: Rows) -> dict[int, str]:
        """The first text in each column that was not written."""
        own, texts = set(self._index.values()), dict[int, str]()
        for _, cells in rows:
            for at in range(len(cells)) if len(cells) > len(own) or len(own) <= max(own, default=0) else ():
                if cells[at] and at not in own:
                    texts.setdefault(at, cells[at])
        return texts

    def _in_order(self, cells: list[str]) -> list[str]:
        places = (self._index.get(column, len(cells)) for column in range(len(self.header)))
        return [cells[at] if at < len(cells) else "" for at in places]

    def _compare(self, marks: str) -> None:
        columns, marked, step = list(self._index), cache(mark), WIDTH * len(self.header)
        rows = (marks[at : at + step] for at in range(0, len(marks), step))
        written = [tuple(row[WIDTH * column : WIDTH * (column + 1)] for column in columns) for row in rows]
        now = [tuple(marked(line.cells[column]) for column in columns) for line in self.lines]
        empty = (marked(""),) * len(columns)
        self.is_as_written = len(columns) == len(self.header) and now == [row for row in written if row != empty]
        if now == written:
            return
        gone = dict(_beyond(written, now))
        for at, own in _beyond(now, written):
            if not any(self.lines[at].cells):
                continue
            then = gone.pop(_likest(at, own, gone), None)
            edited = (column for place, column in enumerate(columns) if then is None or then[place] != own[place])
            self.lines[at] = self.lines[at]._replace(edited=frozenset(edited))
        self.removed = [dict(zip(columns, row)) for row in gone.values()]

    def column(self, title: str) -> int | None:
        """Of one that was written, and is still there."""
        return next((at for at in self._index if self.header[at] == title), None)

    def was_edited_under(self, *titles: str) -> bool:
        return any(self.header[column] in titles for line in self.lines for column in line.edited)

    def deletion(self, cause: str) -> InputError:
        return InputError(cause, self.sheet.file, f"sheet {self.sheet.title!r}")

    def cell_name(self, line: Line, column: int) -> str:
        return f"{column_letters(self._index.get(column, 0))}{line.number}"

    def refusal(self, line: Line, column: int | None, cause: str) -> InputError:
        return InputError(
            cause, self.sheet.file, f"sheet {self.sheet.title!r}, cell {self.cell_name(line, column or 0)}"
        )


def _places(header: Sequence[str], found: Sequence[str]) -> dict[int, int]:
    """Where each column of the header stands now."""
    places = defaultdict(list)
    for at, text in enumerate(found):
        places[fold(text)].append(at)
    return {column: places[fold(text)].pop(0) for column, text in enumerate(header) if places[fold(text)]}


def _beyond(rows: Sequence[Marks], others: Sequence[Marks]) -> Iterator[tuple[int, Marks]]:
    """The rows that the others do not have, wherever they stand."""
    spare = Counter(others)
    for at, row in enumerate(rows):
        spare[row] -= 1
        if spare[row] < 0:
            yield at, row


def _likest(at: int, row: Marks, gone: dict[int, Marks]) -> int:
    """The row that this one was made of; -1 if it shares less than half its cells with each."""
    candidates = gone if len(gone) <= MOST_COMPARED else gone.keys() & {at}
    shared = {other: sum(map(str.__eq__, row, gone[other])) for other in candidates}
    best = max(shared, key=lambda other: (shared[other], other == at), default=-1)
    return best if best == at or 2 * shared.get(best, 0) >= len(row) else -1


def written_titles(sheets: Sequence[Sheet]) -> list[str]:
    """Of the sheets that a workbook had when we wrote it."""
    return [cells[0] for sheet in sheets if sheet.title == TITLE for _, cells in sheet.rows if cells[1:2] == ["header"]]


def pages_of(sheets: Sequence[Sheet]) -> dict[str, Page]:
    """By title. Empty unless it is a workbook with a sheet Plan."""
    if not any(sheet.in_workbook and sheet.title == "Plan" for sheet in sheets):
        if "Plan" in written_titles(sheets):
            raise InputError("its sheet 'Plan' was renamed or deleted; name the plan's sheet so again", sheets[0].file)
        return {}
    headers, marks = dict[str, list[str]](), defaultdict[str, str](str)
    for sheet in (sheet for sheet in sheets if sheet.title == TITLE):
        for title, part, *texts in (cells for _, cells in sheet.rows if len(cells) > 2):
            if part == "header":
                headers[title] = texts[: max(at for at, text in enumerate(["-", *texts]) if text)]
            elif part == "cells":
                marks[title] += texts[0].removeprefix("#")
    return {s.title: Page(s, headers.get(s.title) or None, marks[s.title]) for s in sheets if s.title != TITLE}
