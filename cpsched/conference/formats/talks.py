"""The table of sessions: which rows count, and how long each session is."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.layouts import SESSIONS
from cpsched.core.words import count, fold, listing, shown
from cpsched.reading.account import record
from cpsched.reading.tables.cells import Length, parse_length, tick
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.table import Row, Table

LEAST_MINUTES = 10  # a bare length below this is not taken for minutes
_LEFT_OUT = re.compile(
    r"rejected|withdrawn|cancell?ed|declined|decline queue|deleted|draft|not accepted|wait ?list(ed)?"
)
_SETTLED = re.compile(r"(accepted|confirmed|approved|scheduled|accept queue|yes)?")
_EXPORT_HEADERS = {"proposaltitle", "proposalstate", "scheduledat", "ownerinformed", "datesubmitted"}


def is_export(table: Table) -> bool:
    """Of pretalx or Sessionize."""
    return not _EXPORT_HEADERS.isdisjoint(map(header_key, table.header))


def prepare(table: Table) -> Table:
    """Settle the roles that the headers alone leave open."""
    columns = table.columns
    names = [at for at in table.free() if header_key(table.title(at)) in ("name", "fullname", "owner")]
    if names and "session" in columns and not columns.keys() & {"speakers", "last name"}:
        columns["speakers"] = names[:1]
        table.guess(
            f"{table.header_of('session')!r} was taken as the session, and {table.title(names[0])!r} as its speaker"
        )
    for role in ("fixed slot", "fixed room", "day") if is_export(table) else ():
        if (
            role in columns
            and role not in table.chosen
            and not re.match("fixed|pinned", header_key(table.header_of(role)))
        ):
            del columns[role]  # an earlier schedule, not a rule
    if (
        "audience" in columns
        and "audience" not in table.chosen
        and not any(re.search(r"\d", row.get("audience")) for row in table)
    ):
        del columns["audience"]  # such as Beginners
    if (
        "plenary" in columns
        and not SESSIONS.header_fits(table, "plenary", 0)
        and any(tick(row.get("plenary")) is None and "plenary" not in fold(row.get("plenary")) for row in table)
    ):
        del columns["plenary"]
    if "duration" in columns and is_export(table) and not table.units.get("duration"):
        table.units["duration"] = (
            "minutes" if any((n := row.length("duration")) and n.amount >= 2 for row in table) else ""
        )
    return table


def title_of(row: Row) -> str:
    return row.get("session") or row.get("id") or row["session"]


def accepted_rows(tables: Sequence[Table]) -> tuple[dict[str, list[Row]], dict[str, Row]]:
    """The rows of each session by its id, and the sessions that are left out.

    The title is the id where there is no other, so that ids outlast edits.
    """
    rows: dict[str, list[Row]] = {}
    left_out: dict[str, Row] = {}
    keys: dict[str, str] = {}
    for table in tables:
        states: Counter[str] = Counter()
        for row in table.distinct("; to have a session twice, give each its own title, or add a column ID"):
            key, state = row.get("id") or title_of(row), fold(row.get("state"))
            states[state] += 1
            if _LEFT_OUT.fullmatch(state):
                left_out[key] = row
                continue
            own = rows.setdefault(keys.setdefault(fold(key), key), [])
            shared = (
                own[0].table.columns.keys() & table.columns.keys() - {"speakers", "first name", "last name"}
                if own
                else ()
            )
            if own and (not row.get("id") or any(row.get(role) not in ("", own[0].get(role)) for role in shared)):
                advice = "to have it twice, give each its own title, or add a column ID"
                raise row.error(f"{shown(key)} is in row {own[0].number} too, with other values; {advice}")
            own.append(row)
        if dropped := [f"{number} {state}" for state, number in states.items() if _LEFT_OUT.fullmatch(state)]:
            titles = listing((title_of(row) for row in left_out.values() if row.table is table), 5)
            record(
                table.sheet.account.skipped,
                f"{table.sheet.label}: left out, by their state: {listing(dropped)} ({titles})",
            )
        if unsure := [
            f"{n} {state}"
            for state, n in states.items()
            if not (_LEFT_OUT.fullmatch(state) or _SETTLED.fullmatch(state))
        ]:
            table.guess(
                f"these are scheduled like the accepted ones: {listing(unsure)}; delete those that should not be"
            )
    return rows, {key: row for key, row in left_out.items() if fold(key) not in keys}


def _stated(row: Row) -> Length | None:
    """A type such as `Talk (45 minutes)` gives the length where nothing else does."""
    in_type = re.search(r"\d[\d.,]*[ -]?(min\w*|h(ours?|rs?)?)\b", fold(row.get("type")))
    return row.length("duration") or (parse_length(in_type[0]) if in_type else None)


def likely_minutes(rows: Sequence[Row]) -> list[int]:
    """Before the slots are known."""
    lengths = filter(None, map(_stated, rows))
    return [max(1, n.minutes()) for n in lengths if n.unit != "slots" and (n.unit or n.amount >= LEAST_MINUTES)]


def _bare_unit(rows: Sequence[Row], grid: Grid) -> str:
    """Numbers without a unit count slots, unless they cannot."""
    bare = [(length.amount, row) for row in rows if (length := _stated(row)) and not length.unit]
    if not bare:
        return "slots"
    amounts, table = [amount for amount, _ in bare], bare[0][1].table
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
    table.guess(f"{header!r} was read as {unit}, and not as slots; --column slots={header!r} overrules")
    return unit


def lengths(rows: Sequence[Row], grid: Grid) -> list[tuple[int, int | None]]:
    """For each session: the slots that it is given as, or else its minutes."""
    unit, found = _bare_unit(rows, grid), list[tuple[int, int | None]]()
    for row in rows:
        length = _stated(row)
        if length is not None and (length.unit or unit) != "slots":
            found.append((1, length.minutes(unit)))
        else:
            found.append((1 if length is None else math.ceil(length.amount), None))
    missing = [row for row in rows if _stated(row) is None]
    if missing and (given := [minutes for _, minutes in found if minutes]):
        usual = Counter(given).most_common(1)[0][0]
        if grid.from_hours or usual > 2 * min(row.length or usual for row in grid.rows):
            found = [(1, usual) if row in missing else own for row, own in zip(rows, found)]
            missing[0].table.guess(
                f"{count(len(missing), 'session')} with no length, such as {title_of(missing[0])}, got the "
                f"commonest: {usual} minutes"
            )
    return found
