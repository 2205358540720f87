"""The ways in which a table says that a slot is not to be used. A cell that could be one, and is not, is refused."""

import re
from collections.abc import Callable, Iterable, Sequence

from cpsched.core.words import fold, is_digits, shown
from cpsched.reading.tables.cells import NOTHING, tick
from cpsched.reading.tables.table import Row, Table

_CLOSED = (
    r"no (exam(ination)?|session|talk|sitting|paper|test|slot|classe?)s?|closed(?![- ]book)|holidays?|unavailable|"
    r"not (available|used|in use|open|possible)|blocked|reserved|cancell?ed|inactive|disabled|do not use|"
    r"(reading|study|rest|revision) (day|leave)|day off|geschlossen|gesperrt|feiertag|ferm[ée]"
)
CLOSED = re.compile(rf"\b({_CLOSED})\b")
_ONLY_CLOSED = re.compile(rf"\W*([\w' ]+ (?=holiday))?({_CLOSED})( today)?( ?(for |due to |[-–—:(,]).*)?\W*")
_OPEN = re.compile(r"open|available|free|active|confirmed|scheduled|normal|regular|tentative|draft|exams?")
_CROSSES = ("x", "×", "✗", "✘", "❌")


def says_closed(cell: str) -> bool:
    return bool(_ONLY_CLOSED.fullmatch(fold(cell)))


def _says_no(cell: str) -> bool:
    return bool(cell) and (tick(cell) is False or fold(cell) in NOTHING or says_closed(cell))


def _says_yes(cell: str) -> bool:
    return bool(tick(cell) or _OPEN.fullmatch(fold(cell)))


def _refuse_struck(row: Row, indices: Sequence[int]) -> None:
    if any((row.number, index) in row.table.sheet.struck for index in indices):
        raise row.error("this slot is struck through; delete it or write `closed` there, or else take the line off")


class Marks:
    """The cells of some columns, each of which says whether a slot is open."""

    def __init__(
        self, table: Table, role: str, is_time: Callable[[str], bool], is_known: Callable[[str], bool]
    ) -> None:
        """`is_known` tells the names of what is to be scheduled, as a grid from an earlier year holds them."""
        self._table, self._is_time, self._is_known = table, is_time, is_known
        cells = {cell for index in table.columns.get(role, ()) for cell in table.column(index)}
        self._offers = {cell for cell in cells if self._is_offer(cell)}
        self._has_crosses_only = all(fold(cell) in _CROSSES for cell in self._offers)
        self._is_mixed = role == "open" and any(map(_says_no, cells))
        if role == "open" or any(map(_says_no, cells)):
            return
        if self._offers and self._has_crosses_only:
            table.guess("an x was taken to mark a slot that is used; write `closed` where it marks one that is not")
        elif not any(cells):
            table.guess(
                "its empty cells were all taken as open, since colours are not read; write `closed` in the others"
            )

    def _is_offer(self, cell: str) -> bool:
        return not _says_no(cell) and (_says_yes(cell) or is_digits(cell) or self._is_time(cell))

    def is_open(self, row: Row, index: int) -> bool:
        """An empty cell is the opposite of what the others say."""
        cell, title = row.cell(index), self._table.title(index)
        if _says_no(cell) or (fold(cell) in _CROSSES and not self._offers.isdisjoint("✓✔")):
            return False
        _refuse_struck(row, [index])
        if not cell and not (self._offers and self._is_mixed):
            return not self._offers
        if cell in self._offers and (self._has_crosses_only or fold(cell) not in _CROSSES):
            return True
        if cell and self._is_known(cell):
            self._table.warn(
                f"the names under {title!r} only show that a slot is used; a column Fixed slot holds a thing there"
            )
            return True
        said = shown(cell) if cell else "an empty cell"
        raise row.error(f"does {said} under {title!r} close the slot? Write `closed` or `open` there")


def _is_closed(row: Row, marks: Marks) -> bool:
    table = row.table
    in_grid = {*table.columns.get("sittings", ()), *table.columns.get("grid days", ())}
    own = sorted(table.used - in_grid)
    if any(says_closed(row.cell(index)) for index in own) or tick(row.given("closed")) is not False:
        return True
    if not all(marks.is_open(row, index) for index in table.columns.get("open", ())):
        return True
    for column in table.reading["remarks"]:
        if CLOSED.search(fold(cell := row.cell(column.index))):
            option = table.reading.option("ignore", [column])
            raise row.error(f"does {shown(cell)} close the slot? Write `closed` there if so, or else give {option}")
    _refuse_struck(row, own)
    return False


def open_rows(table: Table, rows: Iterable[Row]) -> list[Row]:
    marks = Marks(table, "open", lambda _: False, lambda _: False)
    is_closed = {row.number: (row, _is_closed(row, marks)) for row in rows}
    table.skip(
        [number for number, (_, closed) in is_closed.items() if closed], "closed, and so left out", harmless=True
    )
    return [row for row, closed in is_closed.values() if not closed]
