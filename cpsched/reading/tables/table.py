"""A recognised table, and reading its cells."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from typing import Any, TypeVar

from attrs import frozen

from cpsched.core.errors import InputError
from cpsched.core.words import column_letters, count, fold, is_digits, listing, shown
from cpsched.reading.account import Account, record
from cpsched.reading.files.sheets import Rows
from cpsched.reading.tables.cells import (
    DITTO,
    ERRORS,
    NOTHING,
    Length,
    parse_length,
    plain_number,
    split_words,
    tick,
    unit_in,
)
from cpsched.reading.tables.choices import role_key
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.profile import cells_in, titles
from cpsched.reading.tables.recognition.columns import remark, voiced
from cpsched.reading.tables.recognition.sheets import Claim
from cpsched.reading.tables.recognition.terms import GROUPED, Voice

T = TypeVar("T")


@frozen
class Row:
    table: "Table"
    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def each(self, role: str) -> list[str]:
        """The role's cells that hold something, with their line breaks."""
        return [cell for index in self.table.columns.get(role, ()) if (cell := self.cell(index))]

    def get(self, role: str) -> str:
        """Several columns make one text."""
        return " ".join(self.each(role)).replace("\n", " ")

    def given(self, role: str) -> str:
        """Like `get`, but a placeholder such as `-` or `n/a` is nothing."""
        return "" if fold(text := self.get(role)) in NOTHING else text

    def words(self, role: str) -> list[str]:
        """Those that the role's cells list, such as the features of a room."""
        return [word for cell in self.each(role) for word in split_words(cell)]

    def __getitem__(self, role: str) -> str:
        if text := self.get(role):
            return text
        raise self.error(f"the {role} is missing")

    def error(self, cause: str) -> InputError:
        return self.table.sheet.error(cause, self.number)

    def warn(self, cause: str) -> None:
        record(self.table.account.warnings, str(self.error(cause)))

    def note_unmatched(self, cause: str) -> None:
        record(self.table.account.unmatched, str(self.error(cause)))

    def integer(self, role: str) -> int | None:
        """A whole number, perhaps with a word for what it counts; None for an empty cell."""
        if not (text := self.given(role)):
            return None
        digits = plain_number(
            re.sub(r"^(~|ca\.|approx\.?|about) ?| ?(seats?|places|people|persons|pax|students)$", "", fold(text))
        )
        if not is_digits(re.sub("^[+-]", "", digits)):
            raise self.error(f"the {role} must be a whole number, not {shown(text)}")
        return int(digits)

    def flag(self, role: str) -> bool:
        value = tick(text := self.get(role))
        if value is None and role_key(text) != role_key(role):
            raise self.error(f"{shown(self.table.header_of(role))} must be yes or no, not {shown(text)}")
        return value is not False

    def ticked(self, role: str) -> list[str]:
        """The headers of the role's columns in which this row has a tick."""
        headers = []
        for index in self.table.columns.get(role, ()):
            cell, title = self.cell(index), self.table.title(index)
            if tick(cell) is None:
                raise self.error(f"{shown(cell)} under {title!r} is no tick; write 1 or x, or leave it empty")
            if tick(cell):
                headers.append(title)
        return headers

    def length(self, role: str) -> Length | None:
        """With the column's unit, if the cell has none."""
        if not (text := self.given(role)):
            return None
        length = parse_length(text)
        if length is None:
            raise self.error(f"{shown(text)} is not a length; write it as in 45 min, 1.5 h or 1:30")
        unit = length.unit or unit_in(self.table.reading.word(role)) or unit_in(self.table.header_of(role))
        if re.fullmatch(r"\d[.,](15|30|45)", text) and unit in ("", "hours"):
            raise self.error(f"is {text} hours and minutes, or a fraction of hours? Write it as in 1:30 or 90 min")
        return Length(length.amount, unit)

    def find(self, name: str, known: Lookup[T], noun: str) -> T:
        thing = known.get(name)
        if thing is None:
            raise self.error(f"there is no {noun} {shown(name)}{known.nearest(name)}")
        return thing

    def find_all(self, cells: Iterable[str], known: Lookup[T], noun: str) -> list[T]:
        """All that these cells of the row name."""
        found = []
        for name in (name for cell in cells for name in known.split(cell)):
            parts = [part.strip() for part in name.split(",")]
            if known.get(name) is None and any(known.get(part) is not None for part in parts):
                name = next((part for part in parts if known.get(part) is None), name)  # to blame the right one
            found.append(self.find(name, known, noun))
        return found

    def clash(self, earlier: "Row", role: str, advice: str) -> InputError:
        """For two rows that give one name in this role, and are no repeats."""
        reading, name = self.table.reading, self.get("id") or self.get(role)
        differing = [
            c for c in [*reading["building"], *reading.free] if fold(self.cell(c.index)) != fold(earlier.cell(c.index))
        ]
        is_alike = all(fold(self.cell(index)) == fold(earlier.cell(index)) for index in self.table.used)
        if earlier.table is self.table and differing and "id" not in reading:
            apart = reading.option(role, sorted([differing[0], *reading[role]], key=lambda column: column.index))
            advice += f"; {apart} names them apart" if is_alike or role == "room" else ""
            advice += f", and {reading.option('ignore', differing)} makes them one" if is_alike else ""
        return self.error(f"{shown(name)} is in row {earlier.number} too, with other values; {advice}")

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call `make`, and blame this row for what it refuses."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise self.error(error.cause) from None


def _with_cells(cells: list[str], changes: dict[int, str]) -> list[str]:
    changed = cells + [""] * (max(changes) + 1 - len(cells))
    for index, cell in changes.items():
        changed[index] = cell
    return changed


def _filled_down(body: Rows, indices: Sequence[int]) -> Rows:
    rows, above = Rows(), dict[int, str]()
    for number, cells in body:
        own = {index: cells[index] if index < len(cells) else "" for index in indices}
        if any(cell and cell not in DITTO for cell in own.values()):
            above = own
        rows.append((number, _with_cells(cells, above) if above and above is not own else cells))
    return rows


class Table:
    """Making one enters what recognition guessed into the account, and refuses what it left in doubt."""

    def __init__(self, claim: Claim, account: Account, names_are_checked: bool = False) -> None:
        """In a CSV file, `#N/A` is taken for an error, unless the names are checked against known ones."""
        self.reading, self.shape, self.kind, self.account = claim.reading, claim.shape, claim.kind, account
        self.frame, self.sheet = claim.reading.frame, claim.reading.frame.sheet
        self.columns = {role: [column.index for column in p.columns] for role, p in self.reading.roles.items()}
        self._refuse_faults(names_are_checked)
        for winner in voiced(self.reading):
            if winner.voice == Voice.DOUBT:
                raise self.error(remark(self.reading, winner))
            entries = account.skipped if winner.denies and not winner.manner else account.guesses
            message = f"{self.sheet.label}: {remark(self.reading, winner)}"
            record(entries, message, harmless=winner.voice == Voice.NOTE)
        self.body = self._with_plain_numbers(self.frame.body)
        for role in self.columns:
            if GROUPED in self.reading.manners(role):
                self.body = _filled_down(self.body, self.columns[role])

    def _refuse_faults(self, names_are_checked: bool) -> None:
        sheet, frame, faults = self.sheet, self.frame, dict(self.sheet.faults)
        used, ignored = self.used, {column.index for column in self.reading.ignored}
        if not (sheet.in_workbook or names_are_checked):
            for index in used:
                column = frame.columns[index]
                if error := next(filter(ERRORS.__contains__, column.values), None):
                    faults[frame.body[column.cells.index(error)][0], index] = f"the error {error}"
        last = frame.body[-1][0] if frame.body else frame.header_number
        for (number, index), fault in sorted(faults.items()):
            is_read = number == frame.header_number or (index in used and frame.header_number < number <= last)
            if is_read and index not in ignored:
                advice = "mend it" if "error" in fault else "open the file in a spreadsheet program and save it again"
                raise sheet.error(f"cell {column_letters(index)}{number} holds {fault}; {advice}", number)

    def _with_plain_numbers(self, body: Rows) -> Rows:
        """A name is read as it is displayed, and a number by its value."""
        plain, roles = self.sheet.plain, self.reading.layout.roles
        indices = [index for role, own in self.columns.items() if roles[role].numeric for index in own]
        if not (plain and indices):
            return body
        return [
            (number, [plain.get(cell, cell) if index in indices else cell for index, cell in enumerate(cells)])
            for number, cells in body
        ]

    @property
    def used(self) -> set[int]:
        return set[int]().union(*self.columns.values())

    def __iter__(self) -> Iterator[Row]:
        return (Row(self, number, cells) for number, cells in self.body)

    def column(self, index: int) -> list[str]:
        """The list may be shared, and must not be changed."""
        if self.body is self.frame.body:
            return self.frame.columns[index].cells
        return cells_in(self.body, index)

    def title(self, index: int) -> str:
        return self.frame.columns[index].title

    def header_of(self, role: str) -> str:
        return titles(self.reading[role])

    def option(self, word: str, role: str) -> str:
        """The `--column` that gives a role's columns another."""
        return self.reading.option(word, self.reading[role])

    def error(self, cause: str) -> InputError:
        return self.sheet.error(cause, self.frame.header_number)

    def guess(self, text: str) -> None:
        record(self.account.guesses, f"{self.sheet.label}: {text}")

    def warn(self, text: str) -> None:
        record(self.account.warnings, f"{self.sheet.label}: {text}")

    def rows_named(self, numbers: Sequence[int]) -> str:
        return f"{'row' if self.sheet.in_workbook else 'line'}{'s' if len(numbers) > 1 else ''} {listing(numbers, 5)}"

    def skip(self, numbers: Sequence[int], why: str, harmless: bool = False) -> None:
        if numbers:
            message = f"{self.sheet.label}: {count(len(numbers), 'row')} {why} ({self.rows_named(numbers)})"
            record(self.account.skipped, message, harmless)

    def distinct(self, advice: str = "") -> list[Row]:
        """The rows, without those that repeat an earlier one in every cell. With `advice`, a repeat gets a warning."""
        first: dict[tuple[str, ...], Row] = {}
        repeats, empty, used = [], [], self.used
        compared = [column.index for column in self.frame.columns if column not in self.reading.ignored]
        for row in self:
            if not any(map(row.cell, used)):
                empty.append(row.number)
            elif first.setdefault(tuple(fold(row.cell(index)) for index in compared), row) is not row:
                repeats.append(row.number)
        self.skip(repeats, f"left out, as a repeat of an earlier row{advice}", harmless=not advice)
        self.skip(empty, "with nothing in the columns that are read", harmless=True)
        return list(first.values())

    def only(self, *roles: str) -> "Table":
        """The table that these roles make: each combination of their cells once, where all are filled."""
        part, first = copy(self), dict[tuple[str, ...], tuple[int, list[str]]]()
        for row in self:
            first.setdefault(tuple(map(row.get, roles)), (row.number, row.cells))
        part.columns = {role: self.columns[role] for role in roles}
        part.body = [row for key, row in first.items() if all(key)]
        return part
