"""Finding a table in a sheet by its headers, and reading its cells."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, TypeVar

from attrs import frozen

from cpsched.core.errors import InputError, log
from cpsched.core.words import fold, is_digits, listing, shown

T = TypeVar("T")

HEADER_SEARCH = 30  # rows that may stand above the header


@frozen
class Sheet:
    file: str
    title: str
    row_word: str  # how a message names a row here: "line", or "sheet 'Rooms', row"
    rows: list[tuple[int, list[str]]]  # numbered as in the file, without the empty ones

    def error(self, cause: str, number: int) -> InputError:
        return InputError(cause, self.file, f"{self.row_word} {number}")


def header_key(text: str) -> str:
    """`Student ID`, `student_id` and `StudentID (required)` are one header."""
    return re.sub(r"\(.*?\)|[\W_]", "", fold(text))


def spellings(*nouns: str) -> tuple[str, ...]:
    """The headers under which a column of these things goes, best first."""
    endings = ("", "s", "id", "code", "number", "no", "nr", "name", "title")
    return tuple(noun + ending for noun in nouns for ending in endings)


def plain_number(text: str) -> str:
    """`12.0`, `1,200` and `1.2E+03` as plain digits; any other text as it is."""
    if re.fullmatch(r"\d(\.\d+)?e\+0\d", text, re.IGNORECASE) and float(text).is_integer():
        return str(int(float(text)))
    match = re.fullmatch(r"([+-]?\d+|[1-9]\d{0,2}(?:[,.' ]\d{3})+)(?:[.,]0{1,2})?", text)
    return re.sub("[,.' ]", "", match[1]) if match else text


def split_list(text: str) -> list[str]:
    """The items of a cell such as `A; "B; C"`."""
    items = next(csv.reader([text[: csv.field_size_limit()]], delimiter=";", skipinitialspace=True), [])
    return [item.strip() for item in items if item.strip()]


def join_list(items: Iterable[str]) -> str:
    return "; ".join('"' + item.replace('"', '""') + '"' if re.search('[;,"]', item) else item for item in items)


@frozen
class Row:
    table: "Table"
    number: int
    cells: list[str]

    def cell(self, index: int | None) -> str:
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    def get(self, column: str) -> str:
        return self.cell(self.table.columns.get(column))

    def __getitem__(self, column: str) -> str:
        if text := self.get(column):
            return text
        raise self.error(f"the {column} is missing")

    def error(self, cause: str) -> InputError:
        return self.table.sheet.error(cause, self.number)

    def warn(self, cause: str) -> None:
        log.warning("%s", self.error(cause))

    def integer(self, column: str) -> int | None:
        """A whole number, or None for an empty cell."""
        text = self.get(column)
        if not text:
            return None
        digits = plain_number(text)
        if not is_digits(re.sub("^[+-]", "", digits)):
            raise self.error(f"the {column} must be a whole number, not {shown(text)}")
        return int(digits)

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call `make`, and blame this row for what it refuses."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise self.error(error.cause) from None


def _ends_in_totals(rows: list[tuple[int, list[str]]]) -> bool:
    """Whether the last row says `Total`, and holds nothing else but sums or counts of the rows above."""
    filled = [(at, cell) for at, cell in enumerate(rows[-1][1]) if cell] if len(rows) > 1 else []
    if len(filled) < 2 or header_key(filled[0][1]) not in ("total", "totals", "grandtotal", "sum"):
        return False
    for at, total in filled[1:]:
        column = [plain_number(cells[at]) for _, cells in rows[:-1] if at < len(cells) and cells[at]]
        if plain_number(total) not in (str(sum(map(int, filter(is_digits, column)))), str(len(column))):
            return False
    return True


@frozen
class Table:
    sheet: Sheet
    header_at: int  # index into sheet.rows
    columns: dict[str, int]

    @property
    def header(self) -> list[str]:
        return self.sheet.rows[self.header_at][1]

    def __iter__(self) -> Iterator[Row]:
        header, rows = self.header, self.sheet.rows[self.header_at + 1 :]
        for number, cells in rows[:-1] if _ends_in_totals(rows) else rows:
            if cells != header:  # exports repeat it on every page
                yield Row(self, number, cells)

    def distinct(self) -> list[Row]:
        """The rows, without those that repeat an earlier one."""
        first: dict[tuple[str, ...], Row] = {}
        for row in self:
            first.setdefault(tuple(fold(row.get(column)) for column in self.columns), row)
        return [row for key, row in first.items() if any(key)]


@frozen
class Layout:
    """A kind of table: the headers that each column may have, and which columns it needs."""

    name: str
    headers: Mapping[str, Sequence[str]]
    needs: Sequence[str]  # all of these; `a|b` is either

    def match(self, sheet: Sheet) -> Table | None:
        """The table under the row that holds the most of these headers."""
        best = None
        for at, (_, cells) in enumerate(sheet.rows[:HEADER_SEARCH]):
            keys = [header_key(cell) for cell in cells]
            columns: dict[str, int] = {}
            for column, headers in self.headers.items():
                found = (keys.index(h) for h in headers if h in keys and keys.index(h) not in columns.values())
                if (index := next(found, None)) is not None:
                    columns[column] = index
            complete = all(columns.keys() & need.split("|") for need in self.needs)
            if complete and (best is None or len(columns) > len(best.columns)):
                best = Table(sheet, at, columns)
        return best

    def find(self, sheets: Iterable[Sheet]) -> Table | None:
        return next(filter(None, map(self.match, sheets)), None)

    def require(self, sheets: Sequence[Sheet], file: str) -> Table:
        if table := self.find(sheets):
            return table
        needs = listing(need.replace("|", " or ") for need in self.needs)
        cause = f"found no table of {self.name}: it needs a header row with {needs}"
        if len(sheets) == 1 and sheets[0].rows:
            number, cells = sheets[0].rows[0]
            raise sheets[0].error(f"{cause}, and this row holds {shown(', '.join(cells))}", number)
        raise InputError(cause, file)


def titled(sheets: Iterable[Sheet], *words: str) -> list[Sheet]:
    """The sheets whose title, or file name, ends or starts with one of the words."""
    pattern = re.compile("^({0})|({0})s?$".format("|".join(words)))
    return [sheet for sheet in sheets if pattern.search(header_key(sheet.title))]


class Lookup(Generic[T]):
    """Finds things by name as people retype it: in any letter case, and `7` for `007`."""

    def __init__(self, named: Iterable[tuple[str, T]]) -> None:
        self._exact: dict[str, T] = {}
        self._loose: dict[str, set[T]] = {}
        for name, thing in named:
            self._exact.setdefault(name, thing)
            self._loose.setdefault(self._key(name), set()).add(thing)

    @staticmethod
    def _key(name: str) -> str:
        return str(int(name)) if is_digits(name) else fold(name)

    def get(self, name: str) -> T | None:
        if name in self._exact:
            return self._exact[name]
        matches = self._loose.get(self._key(name), set())
        return next(iter(matches)) if len(matches) == 1 else None

    def get_or_name(self, name: str) -> T | str:
        """For plans: an unknown name is passed on, for the checker to report."""
        thing = self.get(name)
        return name if thing is None else thing

    def require(self, name: str, noun: str, row: Row) -> T:
        thing = self.get(name)
        if thing is None:
            raise row.error(f"there is no {noun} {shown(name)}")
        return thing

    def split(self, text: str) -> list[str]:
        """The names in a cell. Commas separate too, where that yields only known names."""
        if self.get(text) is not None:
            return [text]
        names = []
        for item in split_list(text):
            parts = [part.strip() for part in item.split(",") if part.strip()]
            by_comma = self.get(item) is None and all(self.get(part) is not None for part in parts)
            names += parts if by_comma else [item]
        return names
