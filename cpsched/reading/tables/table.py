"""Finding a table in a sheet by its headers, and reading its cells."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from attrs import frozen

from cpsched.core.errors import InputError
from cpsched.core.words import column_letters, count, fold, is_digits, listing, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.files.sheets import Rows, Sheet
from cpsched.reading.tables.cells import DITTO, ERRORS, NOTHING, Length, parse_length, plain_number, tick, unit_in
from cpsched.reading.tables.choices import IGNORE, Choice, role_key
from cpsched.reading.tables.headers import family, header_key, words

T = TypeVar("T")

HEADER_SEARCH = 30  # rows that may stand above the header
_TOTAL = re.compile(r"(grand ?|sub ?)?totals?|sum|summe|gesamt|count", re.IGNORECASE)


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

    def __getitem__(self, role: str) -> str:
        if text := self.get(role):
            return text
        raise self.error(f"the {role} is missing")

    def error(self, cause: str) -> InputError:
        return self.table.sheet.error(cause, self.number)

    def warn(self, cause: str) -> None:
        record(self.table.sheet.account.warnings, str(self.error(cause)))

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

    def length(self, role: str) -> Length | None:
        """With the header's unit, if the cell has none."""
        if not (text := self.given(role)):
            return None
        length = parse_length(text)
        if length is None:
            raise self.error(f"{shown(text)} is not a length; write it as in 45 min, 1.5 h or 1:30")
        return Length(length.amount, length.unit or self.table.units.get(role) or unit_in(self.table.header_of(role)))

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call `make`, and blame this row for what it refuses."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise self.error(error.cause) from None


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
        if total != "=?" and plain_number(total) not in map(str, figures):
            return False
    return True


class Table:
    def __init__(self, sheet: Sheet, header_at: int, kind: str, columns: dict[str, list[int]]) -> None:
        self.sheet, self.header_at, self.kind, self.columns = sheet, header_at, kind, columns
        self.header_number, cells = sheet.rows[header_at]
        self.header = [tidy(cell) for cell in cells]
        self.chosen: dict[str, str] = {}  # the roles that the user has set, each as it was written
        self.ignored: set[int] = set()
        self.units: dict[str, str] = {}  # by role, where the user has set one
        self.totals: int | None = None  # the number of a last row of totals
        self._cells_by_column: dict[tuple[int, int], list[str]] = {}  # and by the number of rows, which can fall

    @cached_property
    def body(self) -> Rows:
        header = self.sheet.rows[self.header_at][1]
        rows = [row for row in self.sheet.rows[self.header_at + 1 :] if row[1] != header]  # exports repeat it
        if len(rows) > 1 and _is_total(rows[-1][1], rows[:-1]):
            self.totals = rows.pop()[0]
        return rows

    @cached_property
    def width(self) -> int:
        return max(len(self.header), max((len(cells) for _, cells in self.body), default=0))

    def __iter__(self) -> Iterator[Row]:
        return (Row(self, number, cells) for number, cells in self.body)

    def column(self, index: int) -> list[str]:
        """The list is shared, and must not be changed."""
        if (key := (index, len(self.body))) not in self._cells_by_column:
            self._cells_by_column[key] = [cells[index] if index < len(cells) else "" for _, cells in self.body]
        return self._cells_by_column[key]

    def title(self, index: int) -> str:
        """How messages, and `--column`, name a column."""
        return self.header[index] if index < len(self.header) and self.header[index] else f"#{index + 1}"

    def header_of(self, role: str) -> str:
        return "+".join(map(self.title, self.columns[role]))

    def free(self) -> list[int]:
        """The columns that have no role yet."""
        taken = self.ignored.union(*self.columns.values())
        return [index for index in range(self.width) if index not in taken]

    def error(self, cause: str) -> InputError:
        return self.sheet.error(cause, self.header_number)

    def guess(self, text: str) -> None:
        record(self.sheet.account.guesses, f"{self.sheet.label}: {text}")

    def skip(self, numbers: Sequence[int], why: str, harmless: bool = False) -> None:
        if numbers:
            where = (
                f"{'row' if self.sheet.in_workbook else 'line'}{'s' if len(numbers) > 1 else ''} {listing(numbers, 5)}"
            )
            record(
                self.sheet.account.skipped,
                f"{self.sheet.label}: {count(len(numbers), 'row')} {why} ({where})",
                harmless,
            )

    def use(self, names_are_checked: bool = False) -> "Table":
        """Enter it into the account, and refuse cells without a value in the columns that have a role.

        In a CSV file, `#N/A` is taken for an error unless the names are checked against known ones.
        """
        sheet, used = self.sheet, set[int]().union(*self.columns.values())
        sheet.table, faults = sheet.table or self, dict(sheet.faults)
        for index in () if sheet.in_workbook or names_are_checked else sorted(used):
            if errors := ERRORS.intersection(column := self.column(index)):
                at = min(map(column.index, errors))
                faults[self.body[at][0], index] = f"the error {column[at]}"
        last = self.body[-1][0] if self.body else self.header_number
        for (number, index), fault in sorted(faults.items()):
            if index not in self.ignored and (
                number == self.header_number or (index in used and self.header_number < number <= last)
            ):
                advice = "mend it" if "error" in fault else "open the file in a spreadsheet program and save it again"
                raise sheet.error(f"cell {column_letters(index)}{number} holds {fault}; {advice}", number)
        return self

    def fill_down(self, role: str) -> None:
        """In grouped rows, an empty cell means the same as the one above."""
        filled, indices = [], self.columns.get(role, [])
        above: list[str] = []
        for number, cells in self.body if indices else ():
            own = [cells[index] if index < len(cells) else "" for index in indices]
            if any(cell and cell not in DITTO for cell in own):
                above = own
            elif above:
                cells += [""] * (max(indices) + 1 - len(cells))
                for index, cell in zip(indices, above):
                    cells[index] = cell
                filled.append(number)
        if filled:
            self._cells_by_column.clear()
            rows = f"{count(len(filled), 'row')} with no {role} (the first is {self.sheet.place(filled[0])})"
            self.guess(f"{rows}: filled down from the row above; write the {role} out if that is wrong")

    def distinct(self, advice: str = "") -> list[Row]:
        """The rows, without those that repeat an earlier one. With `advice`, a repeat gets a warning."""
        first: dict[tuple[str, ...], Row] = {}
        repeats, empty = [], []
        for row in self:
            key = tuple(fold(row.cell(index)) for indices in self.columns.values() for index in indices)
            if not any(key):
                empty.append(row.number)
            elif first.setdefault(key, row) is not row:
                repeats.append(row.number)
        self.skip(repeats, f"left out, as a repeat of an earlier row{advice}", harmless=not advice)
        self.skip(empty, "with nothing in the columns that are read", harmless=True)
        return list(first.values())


def find_columns(choice: Choice, header: Sequence[str]) -> list[int]:
    """Those that a choice names: by header, by `#NUMBER`, or several joined by `+` or commas."""
    for names in ([choice.name], choice.name.split("+"), choice.name.split(",")):
        found = []
        for name in map(fold, names):
            exact = [at for at, cell in enumerate(header) if fold(cell) == name]
            numbered = [int(name[1:]) - 1] if re.fullmatch(r"#[1-9]\d{0,3}", name) else []
            found.append(
                exact or numbered or [at for at, cell in enumerate(header) if cell and words(cell) == words(name)]
            )
        if all(found):
            return [at for own in found for at in own]
    return []


@frozen
class Layout:
    """A kind of table: for each role, the patterns of its headers, best first; and the roles that it needs."""

    name: str
    roles: Mapping[str, Sequence[str]]
    needs: Sequence[str]  # all of these; `a|b` is either
    lists: Collection[str] = ()  # roles that take every column that fits, such as Speaker 1 and Speaker 2
    titles: str = "$^"  # a pattern for the words that name such a sheet or file
    aliases: Mapping[str, str] = {}  # further names of roles, for --column

    def is_titled(self, sheet: Sheet) -> bool:
        return bool(re.search(rf"\b({self.titles})(s|es)?\b|({self.titles})s$", words(sheet.title)))

    def role_of(self, choice: Choice) -> str | None:
        if choice.table and role_key(choice.table) != role_key(self.name):
            return None
        roles = {**{role: role for role in (*self.roles, IGNORE)}, **self.aliases}
        return next((role for name, role in roles.items() if choice.means(name)), None)

    def under(self, sheet: Sheet, at: int) -> Table:
        table = Table(sheet, at, self.name, {})
        for choice in sheet.choices:
            if (role := self.role_of(choice)) and (found := find_columns(choice, table.header)):
                if role == IGNORE:
                    table.ignored.update(found)
                else:
                    table.columns.setdefault(role, []).extend(found)
                    table.chosen[role], table.units[role] = choice.role, unit_in(choice.role)
        taken = table.ignored.union(*table.columns.values())
        for role, patterns in self.roles.items():
            key = family if role in self.lists else header_key
            free = [(index, key(cell)) for index, cell in enumerate(table.header) if cell and index not in taken]
            found = list(dict.fromkeys(i for pattern in patterns for i, text in free if re.fullmatch(pattern, text)))
            if found and role not in table.columns:
                table.columns[role] = sorted(found) if role in self.lists else found[:1]
                taken.update(table.columns[role])
        return table

    def header_fits(self, table: Table, role: str, patterns: int) -> bool:
        """Whether the role's header is among its first few patterns, which leave no doubt; or the user's choice."""
        key = (family if role in self.lists else header_key)(table.title(table.columns[role][0]))
        return role in table.chosen or any(re.fullmatch(pattern, key) for pattern in self.roles[role][:patterns])

    def match(self, sheet: Sheet, needs: Sequence[str] | None = None) -> Table | None:
        """The table under the row that holds the most of these headers."""
        tables = (self.under(sheet, at) for at in range(min(HEADER_SEARCH, len(sheet.rows))))
        wanted = [need.split("|") for need in (self.needs if needs is None else needs)]
        complete = (table for table in tables if all(table.columns.keys() & need for need in wanted))
        return max(complete, key=lambda table: (len(table.columns), len(set(table.header) - {""})), default=None)

    def require(self, sheets: Iterable[Sheet], file: str) -> Table:
        """The first such table."""
        filled = [sheet for sheet in sheets if sheet.rows]
        if table := next(filter(None, map(self.match, filled)), None):
            return table
        raise self.refusal(filled, file)

    def refusal(self, sheets: Sequence[Sheet], file: str) -> InputError:
        needs = listing(need.replace("|", " or ") for need in self.needs)
        cause = f"found no table of {self.name}: it needs a header row with {needs}"
        closest = self.match(sheets[0], ()) if len(sheets) == 1 else None
        missing = [need.split("|") for need in self.needs]
        missing = [need for need in missing if not (closest and closest.columns.keys() & need)]
        options = " ".join(f"--column {need[0].replace(' ', '-')}=HEADER" for need in missing)
        if closest:
            headers = listing(map(repr, filter(None, closest.header)))
            return closest.error(f"{cause}, and this row holds {headers}; say which is which with {options}")
        among = f" among {listing(repr(sheet.name) for sheet in sheets)}" if sheets else ""
        return InputError(f"{cause}; add one, or name it{among} with --table {self.name}=NAME and {options}", file)
