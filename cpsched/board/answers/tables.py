"""The input's tables as they were read, with each note at the cells that it is about."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice

from cpsched.board.answers.links import with_options
from cpsched.board.answers.plan import Json
from cpsched.board.work import roles, settings
from cpsched.board.work.input import Input
from cpsched.board.work.workbench import Workbench
from cpsched.core.errors import InputError
from cpsched.core.words import column_letters, shown
from cpsched.reading.source import Source
from cpsched.reading.tables.description import describe_column
from cpsched.reading.tables.profile import Column, Frame
from cpsched.reading.tables.recognition.sheets import Finding
from cpsched.reading.tables.recognition.terms import Reading

PAGE = 50  # rows
MOST_COLUMNS = 200
MOST_CELLS = 30  # that one note marks
MOST_NOTES = 300

_ROWS = re.compile(r"\b(?:row|line)s? (\d+(?:(?:, | and )\d+(?! more))*)\b")


def _is_named(message: str, column: Column, reading: Reading | None) -> bool:
    own_roles = [role for role in reading.roles if column in reading[role]] if reading else []
    by_role = any(f": the {role} " in message for role in own_roles)
    return (
        by_role or repr(column.title) in message or bool(re.search(rf"cell {column_letters(column.index)}\d", message))
    )


def _cells(message: str, frame: Frame, named: list[Column]) -> Iterator[tuple[int, int | None]]:
    """By row number and column. A whole row has no column."""
    numbers = [int(number) for own in _ROWS.findall(message) for number in re.findall(r"\d+", own)]
    for number in dict.fromkeys(numbers):
        at = bisect_left(frame.sheet.rows, (number,))
        cells = frame.sheet.rows[at][1] if at < len(frame.sheet.rows) else []
        quoted = re.findall(r"'([^']{2,})'", message.partition(f" {number}: ")[2])
        holding = [
            index for index, cell in enumerate(cells) if shown(cell) in message or any(q in cell for q in quoted[:1])
        ]
        indices = [column.index for column in named] or holding[:1]
        yield from [(number, index) for index in indices] if indices else [(number, None)]
    for column in (named or frame.columns[:MOST_COLUMNS]) if not numbers and "'" in message else ():
        values = {value for value in column.values if value in message and repr(value) in message}
        rows = (number for (number, _), cell in zip(frame.body, column.cells) if cell in values)
        yield from ((number, column.index) for number in rows) if values else ()


def _place(message: str, source: Source) -> Json:
    """A message starts with its file and sheet, and names rows, headers and values as they are."""
    for table, finding in enumerate(source.findings):
        if re.match(rf"{re.escape(finding.frame.sheet.label)}[:,] ", message):
            rest, reading = message[len(finding.frame.sheet.label) :], roles.reading_of(finding, source)
            named = [column for column in finding.frame.columns if _is_named(rest, column, reading)]
            is_about_headers = re.search(r"not used: the columns? |it needs a header row", rest)
            cells = [] if is_about_headers else list(islice(_cells(rest, finding.frame, named), MOST_CELLS))
            return {"table": table, "columns": [column.index for column in named], "cells": cells}
    return {"table": None, "columns": [], "cells": []}


def notes(own: Input) -> Iterator[Json]:
    """The gravest first."""
    source = own.source
    account = source.account if source else None
    recorded = (
        [*account.skipped, *account.guesses, *account.duplicates, *account.unmatched, *account.warnings]
        if account
        else []
    )
    levels = dict.fromkeys(filter(None, [own.refusal]), "refusal") | dict.fromkeys(own.warnings, "warning")
    for message, level in (levels | {note: "note" for note in recorded if note not in levels}).items():
        place = _place(message, source) if source else {"table": None, "columns": [], "cells": []}
        yield {"level": level, "parts": with_options(message, own)} | place


def _column(column: Column, reading: Reading | None) -> Json:
    entry = describe_column(column, reading)
    is_ignored = bool(reading and column in reading.ignored)
    is_chosen = bool(reading and entry.role and reading.is_chosen(entry.role))
    return {
        "index": column.index,
        "letter": column_letters(column.index),
        "header": column.header,
        "role": entry.role or "",
        "is_chosen": is_chosen or (is_ignored and bool(reading and reading.choices)),
        "why": "you chose it" if is_chosen else entry.why.replace("--column says so", "you chose it"),
        "otherwise": entry.otherwise,
    }


def rows(finding: Finding, around: int) -> Json:
    """A page of them, with the one that has this number."""
    frame = finding.frame
    body = frame.sheet.rows[len(frame.above) + frame.has_header :]
    first = min(bisect_left(body, (around,)), max(0, len(body) - 1)) // PAGE * PAGE
    return {
        "rows": [{"number": number, "cells": cells[:MOST_COLUMNS]} for number, cells in body[first : first + PAGE]],
        "earlier": body[first - PAGE][0] if first else None,
        "later": body[first + PAGE][0] if first + PAGE < len(body) else None,
    }


def _table(finding: Finding, source: Source, chosen: list[str]) -> Json:
    frame, reading = finding.frame, roles.reading_of(finding, source)
    columns = [column for column in frame.columns if column.header or column.filled]
    known = reading.layout.roles if reading else {}
    return {
        "name": frame.sheet.name,
        "kind": finding.kind or finding.named,
        "is_chosen": bool(roles.choices_of_sheet(chosen, finding)),
        "why": f"{finding.claim.shape.name}: {finding.claim.evidence}" if finding.claim else "",
        "row_count": len(frame.body),
        "columns": [_column(column, reading) for column in columns if column.index < MOST_COLUMNS],
        "column_count": len(columns),
        "roles": list(known),
        "joinable": [role for role in known if known[role].names and reading and role in reading],
        "page": rows(finding, 0),
    }


def tables(bench: Workbench) -> Json:
    own = bench.input
    source = own.source
    try:
        choices = {name: settings.texts_of(bench, name) for name in ("table", "column")}
    except InputError:  # the settings themselves are what was refused
        choices = {"table": []}
    return {
        "kinds": source.kinds if source else [],
        "tables": [_table(finding, source, choices["table"]) for finding in source.findings] if source else [],
        "notes": list(islice(notes(own), MOST_NOTES)),
        "choices": [{"option": name, "text": text} for name, texts in choices.items() for text in texts],
        "guide": {title: entries[:MOST_COLUMNS] for title, entries in source.account.guide.items()} if source else {},
    }
