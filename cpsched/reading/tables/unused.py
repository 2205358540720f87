"""Completes the account once an input is read: all that was not used, with a warning where that could matter."""

import re
from collections.abc import Sequence

from cpsched.core.errors import InputError
from cpsched.core.words import count, fold, listing, shown
from cpsched.reading.account import Account, record
from cpsched.reading.tables.choices import IGNORE, Choice, find_columns, quoted
from cpsched.reading.tables.headers import FILTER_HEADER, FILTER_WORDS, SETTLED_WORDS, looks_like_rule, words
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.profile import Column, Content
from cpsched.reading.tables.recognition.columns import voiced
from cpsched.reading.tables.recognition.sheets import Finding
from cpsched.reading.tables.recognition.terms import Reading, Strength
from cpsched.reading.tables.table import Table

SAMPLE = 3
FEW_VALUES = 50  # a column with more distinct values than this is not searched for words such as `withdrawn`

_FOR_PEOPLE = re.compile(
    r"read ?me|notes?|instructions?|help|about|legend|cover|guide|how to\b.*|change ?log|"
    r"contacts|budget|sponsors|lists|lookups?"
)


def _is_understudy(reading: Reading, column: Column) -> bool:
    """Whether it lost a role to a column that says the same, or says it better."""
    for own in (p for p in reading.proposals if column in p.columns and p.role in reading and not p.denies):
        winner, role = reading.roles[own.role], reading.layout.roles[own.role]
        is_worse = own.strength < winner.strength or own.rank > winner.rank
        if role.names or (role.numeric and is_worse) or column.cells == winner.columns[0].cells:
            return True
    return False


def _tells_rows_apart(column: Column) -> bool:
    is_constant = len(column.values) == 1 and column.filled == len(column.cells) > 1
    return not is_constant and not all(SETTLED_WORDS.fullmatch(value) for value in column.values)


def _unused(column: Column, values: Sequence[str]) -> str:
    return f"the column {column.title!r} ({listing(map(shown, values[:SAMPLE]))}) was not used"


def _looks_like_rule(reading: Reading, column: Column) -> bool:
    is_alarming = re.search(rf"\b({reading.layout.alarming})\b", words(column.header)) or column.is_headed(
        FILTER_HEADER
    )
    return bool(is_alarming or looks_like_rule(column.header)) and _tells_rows_apart(column)


def _alarm(reading: Reading, column: Column) -> str:
    """Why an unused column could matter; empty if it is unlikely to."""
    frame, ignore = reading.frame, reading.option(IGNORE, [column])
    roles = f"give it a role with --column ROLE={quoted(column.title)}, or none with {ignore}"
    few = column.values if len(column.sample) <= FEW_VALUES else []
    if filters := [value for value in few if FILTER_WORDS.fullmatch(value)]:
        advice = f"delete those that should not, or give {ignore}"
        return f"{_unused(column, filters)}, though it looks like a filter: every row counts; {advice}"
    if remarks := [value for value in few if re.search(rf"\b({reading.layout.alarming_cells})\b", fold(value))]:
        return (
            f"{_unused(column, remarks)}: a remark has no effect; delete the rows that it rules out, or give {ignore}"
        )
    if not column.filled or _is_understudy(reading, column):
        return ""
    if not frame.has_header:
        return f"{_unused(column, column.sample)}; {roles}"
    if not any(frame.header[column.index :]) and not frame.sheet.in_workbook:
        sample = listing(map(shown, column.sample[:SAMPLE]))
        return f"cells beyond the last header ({sample}) were not used; if no row has slipped, give {ignore}"
    if _looks_like_rule(reading, column):
        return f"{_unused(column, column.sample)}, though it looks like a rule or a filter: it has no effect; {roles}"
    return ""


def _note_columns(table: Table) -> None:
    reading, plain = table.reading, []
    named = {column for winner in voiced(reading) for column in winner.columns}
    for column in (column for column in reading.free if column not in named):
        if alarm := _alarm(reading, column):
            record(table.account.skipped, f"{table.sheet.label}: {alarm}")
        elif column.header or column.filled:
            plain.append(repr(column.title))
    if plain:
        columns = f"the {'column' if len(plain) == 1 else 'columns'} {listing(plain, 100)}"
        record(table.account.skipped, f"{table.sheet.label}: not used: {columns}", harmless=True)


def _may_lack_a_header(reading: Reading) -> bool:
    """Whether its columns were chosen by number alone, and no header means anything. Text does not show which it is."""
    is_by_number = bool(reading.choices) and all(choice.is_by_number for choice in reading.choices)
    is_known = any(reading.layout.knows(column.key, column.family) for column in reading.frame.columns)
    is_all_text = all(column.content == Content.TEXT for p in reading.roles.values() for column in p.columns)
    return reading.frame.has_header and is_by_number and is_all_text and not is_known


def _note_rows(table: Table) -> None:
    sheet, frame, used = table.sheet, table.frame, table.used
    if not frame.body:
        record(table.account.skipped, f"{sheet.label}: this table of {table.kind} has no rows", harmless=True)
    if _may_lack_a_header(table.reading):
        first = f"its first row ({listing(map(shown, filter(None, frame.header)), SAMPLE)}) was taken for the header"
        table.guess(f"{first}; if it is data, add a header above it")
    like_data = [cells for _, cells in frame.above if all(index < len(cells) and cells[index] for index in used)]
    is_title = len(like_data) <= SAMPLE or len(used) < 2
    table.skip([number for number, _ in frame.above], "above the header: passed over", harmless=is_title)
    table.skip(frame.totals, "of totals: passed over", harmless=True)
    advice = "but read like the others; delete those that should not count"
    if sheet.hidden_rows:
        table.warn(f"{count(sheet.hidden_rows, 'row')} hidden or filtered out, {advice}")
    if struck := sorted({number for number, index in sheet.struck if index in used and number >= frame.header_number}):
        table.warn(f"{count(len(struck), 'row')} struck through ({table.rows_named(struck)}), {advice}")


def note_table(table: Table) -> None:
    _note_columns(table)
    _note_rows(table)


def note_surprise(table: Table, finding: Finding) -> None:
    """Where the kind of a table among several is itself a guess."""
    reading = table.reading
    if len(reading.setting.frames) == 1 or finding.named or reading.is_titled:
        return
    titled = [kind for kind, other in finding.readings.items() if other.is_titled and other.layout.insists]
    taken, sure = f"taken for a table of {table.kind}", f"give {reading.table_option(table.kind)} if it is one"
    if finding.is_last_resort and table.shape.strength < Strength.CLEAR:
        table.guess(f"{taken}, as no other sheet fits; {sure}")
    elif titled and table.shape.strength <= Strength.LIKELY:
        table.guess(
            f"{taken}, though it is named like one of {titled[0]}; {sure}, or else {reading.table_option(IGNORE)}"
        )


def note_sheet(finding: Finding, account: Account) -> None:
    """Of a sheet that is not read."""
    sheet = finding.frame.sheet
    options = f"--table ROLE={quoted(sheet.name)} gives it a role, and --table {IGNORE}={quoted(sheet.name)} none"
    why = finding.passed_over or f"it is no table that is known; {options}"
    harmless = finding.harmless or len(sheet.rows) < 2 or bool(_FOR_PEOPLE.fullmatch(fold(sheet.title)))
    record(account.skipped, f"{sheet.label}: not used ({count(len(sheet.rows), 'row')}): {why}", harmless)


def require_applied(choices: Sequence[Choice], tables: Sequence[Table], file: str) -> None:
    """A `--column` that changes nothing is an error, never ignored."""
    for choice in choices:
        holding = [
            table
            for table in tables
            if choice in table.reading.choices and (found := find_columns(choice.name, table.frame.header))
            if max(found) < len(table.frame.columns)
        ]
        if not holding:
            headers = [cell for table in tables for cell in table.frame.header if cell]
            raise InputError(f"no table that is read has this header{nearest(choice.name, headers)}", file, str(choice))
        if not any(table.reading.layout.role_of(choice) for table in holding):
            roles = listing((role.replace(" ", "-") for role in holding[0].reading.layout.roles), 30)
            cause = f"a table of {holding[0].kind} has no role {choice.role!r}; it has {roles}"
            raise InputError(cause, file, str(choice))
