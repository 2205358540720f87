"""The table of sessions: which rows count, and how long each session is."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import mode
from typing import NamedTuple

from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.recognition.words import ACCEPTED, REJECTED
from cpsched.conference.formats.roles import Clues, Guesses, guess_role, role_named
from cpsched.conference.records import Role
from cpsched.core.words import count, fold, listing, shown
from cpsched.reading.account import record
from cpsched.reading.tables.cells import NOTHING, Length, parse_length, tick
from cpsched.reading.tables.table import Row, Table

ROLES_IN_WORDS = "talk, opening, keynote, closing or break"
_OF_ONE_PERSON = {"speakers", "authors", "presenters", "first name", "last name"}  # roles
LEAST_MINUTES = 10  # a bare length below this is not taken for minutes


class Duration(NamedTuple):
    """The slots that a session is given as, or else its minutes."""

    slots: int = 1
    minutes: int | None = None


def noun_of(table: Table) -> str:
    """`session` or `paper`, which is also the role of its title."""
    return table.kind.removesuffix("s")


def title_of(row: Row) -> str:
    return row.get(noun_of(row.table)) or row.get("id") or row[noun_of(row.table)]


def _states(row: Row) -> list[str]:
    """A column Accepted says it with yes and no."""
    cells = (cell for cell in row.each("state") if fold(cell) not in NOTHING)
    return [{True: "accepted", False: "not accepted", None: fold(cell)}[tick(cell)] for cell in cells]


def _why_left_out(row: Row) -> str:
    """The state that rules the row out, if any does."""
    return "withdrawn" if row.flag("withdrawn") else next(filter(REJECTED.fullmatch, _states(row)), "")


def _note_states(table: Table, rows: Sequence[Row]) -> None:
    if dropped := [row for row in rows if _why_left_out(row)]:
        states = listing(f"{number} {state}" for state, number in Counter(map(_why_left_out, dropped)).items())
        titles = listing(map(title_of, dropped), 5)
        record(table.account.skipped, f"{table.sheet.label}: left out, by their state: {states} ({titles})")
    kept = [_states(row) for row in rows if not _why_left_out(row)]
    unsure = Counter(state for states in kept for state in states if not ACCEPTED.fullmatch(state))
    if any(kept) and not all(kept):
        unsure["with no state"] = kept.count([])
    if unsure:
        states = listing(f"{number} {state}" for state, number in unsure.items())
        table.guess(f"these are scheduled like the accepted ones: {states}; delete those that should not be")


def _goes_on(row: Row, first: Row) -> bool:
    """Whether it is a further row of the same id, such as for another speaker."""
    shared = first.table.columns.keys() & row.table.columns.keys() - _OF_ONE_PERSON
    return bool(row.get("id")) and all(row.get(role) in ("", first.get(role)) for role in shared)


def accepted_rows(tables: Sequence[Table]) -> tuple[dict[str, list[Row]], dict[str, Row]]:
    """The rows of each session by its id, and the sessions that are left out.

    The title is the id where there is no other, so that ids outlast edits.
    """
    rows: dict[str, list[Row]] = {}
    left_out: dict[str, Row] = {}
    keys: dict[str, str] = {}
    for table in tables:
        distinct = table.distinct(f"; to have a {noun_of(table)} twice, give each its own title, or add a column ID")
        for row in distinct:
            key = row.get("id") or title_of(row)
            if _why_left_out(row):
                left_out[key] = row
                continue
            if not row.get("id") and _is_break(row):  # each day has its lunch
                numbered = (f"{key} {n}" for n in range(2, len(keys) + 2))
                key = next(name for name in (key, *numbered) if fold(name) not in keys)
            own = rows.setdefault(keys.setdefault(fold(key), key), [])
            if own and not _goes_on(row, own[0]):
                raise row.clash(
                    own[0], noun_of(row.table), "to have it twice, give each its own title, or add a column ID"
                )
            own.append(row)
        _note_states(table, distinct)
    return rows, {key: row for key, row in left_out.items() if fold(key) not in keys}


def _stated(row: Row) -> Length | None:
    """A type such as `Talk (45 minutes)` gives the length where nothing else does."""
    in_type = re.search(r"\d[\d.,]*[ -]?(min\w*|h(ours?|rs?)?)\b", fold(row.get("type")))
    return row.length("duration") or (parse_length(in_type[0]) if in_type else None)


def _clues(row: Row) -> Clues:
    kind = row.get("type")
    if "plenary" in row.table.columns and "keynote" in fold(row.table.header_of("plenary")) and row.flag("plenary"):
        kind += " keynote"
    # Where no row has speakers, `Tea` is as likely a topic.
    is_telling = row.table.reading.has("speakers|last name") or row.given("fixed slot")
    may_be_topic = not is_telling and not re.search("break|pause|lunch|dinner|registration", fold(title_of(row)))
    has_speakers = may_be_topic or any(map(row.given, ("speakers", "first name", "last name")))
    return Clues(title_of(row), kind, row.get("track"), next(iter(likely_minutes([row])), None), has_speakers)


def _is_break(row: Row) -> bool:
    return (role_named(row.get("role")) if row.given("role") else guess_role(_clues(row))) == "break"


def roles_of(rows: Mapping[str, Sequence[Row]]) -> dict[str, Role]:
    """What a cell under Role does not say is guessed."""
    roles, guesses, table = {}, Guesses(), None
    for key, (row, *_) in rows.items():
        if not row.given("role"):
            roles[key] = guesses.add(guess_role(_clues(row)), title_of(row))
            table = row.table if roles[key] else table
        elif (role := role_named(row.get("role"))) is not None:
            roles[key] = role
        else:
            raise row.error(f"{shown(row.get('role'))} is no role; write {ROLES_IN_WORDS}")
    if table:
        table.guess(f"{guesses.sentence()}; a column Role overrules that, with {ROLES_IN_WORDS}")
    return roles


def likely_minutes(rows: Sequence[Row]) -> list[int]:
    """Before the slots are known."""
    lengths = filter(None, map(_stated, rows))
    return [max(1, n.minutes()) for n in lengths if n.unit != "slots" and (n.unit or n.amount >= LEAST_MINUTES)]


def _bare_unit(rows: Sequence[Row], grid: Grid) -> str:
    """Numbers without a unit count slots, unless they cannot."""
    bare = [(length.amount, row) for row in rows if (length := _stated(row)) and not length.unit]
    if not bare:
        return "slots"
    amounts = [amount for amount, _ in bare]
    table = next(row.table for _, row in bare)
    longest = max(Counter(grid.block_of).values(), default=0)
    timed = all(row.clocks[0] is not None or row.length for row in grid.rows)
    round_numbers = min(amounts) >= LEAST_MINUTES and all(amount % 5 == 0 for amount in amounts)
    if max(amounts) >= LEAST_MINUTES and (max(amounts) > longest or grid.from_hours or (round_numbers and timed)):
        unit = "minutes"
    elif grid.from_hours or not all(amount.is_integer() for amount in amounts):
        unit = "hours"
    else:
        return "slots"
    header = table.header_of("duration")
    table.guess(f"{header!r} was read as {unit}, and not as slots; {table.option('slots', 'duration')} overrules")
    return unit


def _duration(length: Length | None, bare_unit: str) -> Duration:
    if length is None:
        return Duration()
    if (length.unit or bare_unit) == "slots":
        return Duration(slots=math.ceil(length.amount))
    return Duration(minutes=length.minutes(bare_unit))


def lengths(rows: Sequence[Row], grid: Grid) -> list[Duration]:
    unit = _bare_unit(rows, grid)
    found = [_duration(_stated(row), unit) for row in rows]
    missing = [row for row in rows if _stated(row) is None]
    if missing and (given := [own.minutes for own in found if own.minutes]):
        usual = mode(given)
        if grid.from_hours or usual > 2 * min(row.length or usual for row in grid.rows):
            found = [Duration(minutes=usual) if row in missing else own for row, own in zip(rows, found)]
            missing[0].table.guess(
                f"{count(len(missing), 'session')} with no length, such as {title_of(missing[0])}, got the "
                f"commonest: {usual} minutes"
            )
    return found
