"""Completes the account once an input is read: its tables, and all that was not used."""

from collections.abc import Sequence
from itertools import islice

from cpsched.core.errors import InputError
from cpsched.core.words import count, listing, shown
from cpsched.reading.account import ColumnEntry, TableEntry, record
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.choices import IGNORE, Choice
from cpsched.reading.tables.headers import FILTER_WORDS, looks_like_rule
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.table import Table, find_columns

SAMPLE = 3
FEW_VALUES = 50  # a column with more distinct values than this is not searched for words such as `withdrawn`


def _values(table: Table, index: int) -> list[str]:
    return [value for value in dict.fromkeys(table.column(index)) if value]


def describe(sheet: Sheet) -> TableEntry:
    table = sheet.table or Table(sheet, 0, "", {})
    roles = {index: role for role, indices in table.columns.items() for index in indices}
    columns = []
    for index in range(table.width):
        filled = (cells[index] for _, cells in table.body if index < len(cells) and cells[index])
        sample = list(dict.fromkeys(islice(filled, 100)))[:SAMPLE]
        if sample or not table.title(index).startswith("#"):
            columns.append(ColumnEntry(table.title(index), roles.get(index), sample))
    return TableEntry(sheet.file, sheet.title, table.kind or None, len(table.body), columns)


def _note_columns(table: Table) -> None:
    sheet, plain = table.sheet, []
    for index in table.free():
        title, values = table.title(index), _values(table, index)
        filters = [value for value in values if FILTER_WORDS.fullmatch(value)] if len(values) <= FEW_VALUES else []
        if values and (filters or looks_like_rule(title)):
            effect = "every row counts, so delete those that should not" if filters else "it has no effect"
            sample, advice = (
                listing(map(shown, filters or values), SAMPLE),
                f"--column ROLE={title!r} gives it a role, such as {IGNORE}",
            )
            unused = f"the column {title!r} ({sample}) was not used, though it looks like a rule or a filter"
            record(sheet.account.skipped, f"{sheet.label}: {unused}: {effect}; {advice}")
        elif values or not title.startswith("#"):
            plain.append(repr(title))
    if plain:
        columns = "column" if len(plain) == 1 else "columns"
        record(sheet.account.skipped, f"{sheet.label}: not used: the {columns} {listing(plain, 100)}", harmless=True)


def note_unused(sheet: Sheet) -> None:
    table, account = sheet.table, sheet.account
    if table is None:
        why = sheet.passed_over or "it is no table that is known; --table ROLE=NAME gives it a role"
        message = f"{sheet.label}: not used ({count(len(sheet.rows), 'row')}): {why}"
        return record(account.skipped, message, harmless=len(sheet.rows) < 2 or IGNORE in why)
    if not table.body:
        record(account.skipped, f"{sheet.label}: this table of {table.kind} has no rows")
    _note_columns(table)
    above = [number for number, _ in sheet.rows[: table.header_at]]
    table.skip(above, "above the header: passed over", harmless=True)
    table.skip([table.totals] if table.totals else [], "of totals: passed over", harmless=True)
    if sheet.hidden_rows:
        hidden = f"{count(sheet.hidden_rows, 'row')} hidden or filtered out, but read like the others"
        record(account.warnings, f"{sheet.label}: {hidden}; delete those that should not count")


def require_applied(choices: Sequence[Choice], sheets: Sequence[Sheet], file: str) -> None:
    """A `--column` that changes nothing is an error, never ignored."""
    tables = [sheet.table for sheet in sheets if sheet.table]
    for choice in choices:
        holding = [table for table in tables if find_columns(choice, table.header)]
        if not any(choice.means(IGNORE) or choice.role in table.chosen.values() for table in holding):
            headers = [cell for table in tables for cell in table.header if cell]
            if holding:
                cause = (
                    f"a table of {holding[0].kind} has no role {choice.role!r}; the manual's page on files lists them"
                )
            else:
                cause = f"no table that is read has this header{nearest(choice.name, headers)}"
            raise InputError(cause, file, str(choice))
