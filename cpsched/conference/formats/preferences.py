"""People's wishes from a spreadsheet: a row for each wish, or a poll's grid of people by sessions."""

import re
from collections.abc import Iterator, Sequence

from cpsched.conference.instance import Wish
from cpsched.core.errors import InputError
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.reading.tables import HEADER_SEARCH, Layout, Lookup, Row, Sheet, Table, header_key, plain_number, spellings

PERSON_HEADERS = (*spellings("person", "participant", "attendee"), "people", "name", "yourname", "fullname", "email")
SESSION_HEADERS = spellings("session", "ak", "talk", "workshop")
WISHES = Layout(
    "preferences",
    {
        "person": PERSON_HEADERS,
        "session": SESSION_HEADERS,
        "preference": (
            "preference",
            "preferencescore",
            "score",
            "weight",
            "priority",
            "interest",
            "wish",
            "level",
            "rating",
        ),
        "required": ("required", "speaker"),
    },
    ["person", "session"],
)

REQUIRED = -1
_WORDS = {
    0: ("", "0", "no", "n", "false", "-", "none", "not interested", "nein"),
    1: ("1", "yes", "y", "x", "true", "ok", "✓", "✔", "ja", "interested", "maybe", "if need be", "(ok)", "(yes)"),
    2: ("2", "strong", "high", "very interested", "must", "must see", "favourite", "favorite"),
    REQUIRED: ("-1", "required", "speaker", "host"),
}
_SCORES = {word: score for score, words in _WORDS.items() for word in words}
_POLL_COLUMNS = (*PERSON_HEADERS, "timestamp", "id", "emailaddress", "comment", "comments", "notes", "total")


def _score(text: str) -> int | None:
    return _SCORES.get(plain_number(fold(text)))


def _wish(row: Row, text: str, session: Id) -> Wish:
    score = _score(text)
    if score is None:
        raise row.error(f"{shown(text)} is not a preference; write 0 or no, 1 or yes, 2 or strong, or required")
    return Wish(session, score, score == REQUIRED)


def _from_list(table: Table, sessions: Lookup[Id]) -> Iterator[tuple[str, Wish | None]]:
    for row in table.distinct():
        yield row["person"], None
        required = _wish(row, row.get("required"), "").score != 0
        for name in sessions.split(row.get("session")):
            session = sessions.require(name, "session", row)
            yield row["person"], _wish(row, "required" if required else row.get("preference") or "1", session)


def _session_in(header: str, sessions: Lookup[Id]) -> Id | None:
    """Form tools write a grid's columns as `The question [The session]`."""
    session, bracketed = sessions.get(header), re.fullmatch(r"[^\[]*\[(.+)\]", header)
    return sessions.get(bracketed[1]) if session is None and bracketed else session


def _grid_in(sheet: Sheet, sessions: Lookup[Id]) -> Table | None:
    named = [
        sum(_session_in(c, sessions) is not None for c in set(cells) if c) for _, cells in sheet.rows[:HEADER_SEARCH]
    ]
    if not any(named):
        return None
    at = named.index(max(named))
    header = sheet.rows[at][1]
    free = {header_key(c): i for i, c in reversed(list(enumerate(header))) if not c or _session_in(c, sessions) is None}
    filled = [i for i in sorted(free.values()) if any(i < len(cells) and cells[i] for _, cells in sheet.rows[at + 1 :])]
    person = next((free[key] for key in PERSON_HEADERS if key in free), None)
    if person is None:
        first = next(i for i, c in enumerate(header) if c and _session_in(c, sessions) is not None)
        person = next((i for i in filled if i < first and header_key(header[i]) != "timestamp"), first - 1)
    return Table(sheet, at, {"person": person}) if person >= 0 else None


def _from_grid(table: Table, sessions: Lookup[Id]) -> Iterator[tuple[str, Wish | None]]:
    rows = [row for row in table if fold(row.get("person")) not in ("count", "total", "sum")]
    columns = {}
    for index, header in enumerate(table.header):
        session = _session_in(header, sessions) if header else None
        if session is not None:
            columns[index] = session
        elif header and header_key(header) not in _POLL_COLUMNS and index != table.columns["person"]:
            votes = [_score(row.cell(index)) for row in rows]
            if None not in votes and any(votes):  # a misspelt session would otherwise lose its votes
                raise table.sheet.error(f"there is no session {shown(header)}", table.sheet.rows[table.header_at][0])
    for row in rows:
        wishes = [_wish(row, row.cell(index), session) for index, session in columns.items()]
        if row.get("person") or any(wish.score for wish in wishes):
            yield row["person"], None
            yield from ((row["person"], wish) for wish in wishes if wish.score)


def read_wishes(sheets: Sequence[Sheet], sessions: Lookup[Id], file: str) -> Iterator[tuple[str, Wish | None]]:
    """Each person's name with a wish; and with None, so that people without wishes count too."""
    if table := WISHES.find(sheets):
        return _from_list(table, sessions)
    if table := next(filter(None, (_grid_in(sheet, sessions) for sheet in sheets)), None):
        return _from_grid(table, sessions)
    raise InputError(
        "found no table of preferences: it needs a header row with person and session, "
        "or one with a column of people and then a column for each session",
        file,
    )
