"""People's wishes from a spreadsheet: a row for each wish, a form's choices, or a poll's grid."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable

from cpsched.conference.formats.crowd import Crowd, written_name
from cpsched.conference.formats.layouts import PREFERENCES, SESSION
from cpsched.conference.instance import Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, is_digits, shown
from cpsched.reading.account import record
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.cells import NO_TICKS, TICKS, plain_number
from cpsched.reading.tables.headers import is_plural, words
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.table import HEADER_SEARCH, Row, Table

REQUIRED, STRONG = -1, 2
_WORDS = {
    0: (
        *NO_TICKS,
        "not interested",
        "unknown",
        "no interest",
        "skip",
        "not attending",
        "no preference",
        "no thanks",
        "?",
    ),
    1: (
        *TICKS,
        "interested",
        "maybe",
        "if need be",
        "ifneedbe",
        "(ok)",
        "(yes)",
        "under reserve",
        "somewhat interested",
        "low",
        "medium",
        "weak",
        "nice to have",
        "attend",
        "attending",
        "vielleicht",
        "wenn nötig",
        "si nécessaire",
    ),
    STRONG: (
        "2",
        "strong",
        "high",
        "very interested",
        "must",
        "must see",
        "must attend",
        "must-see",
        "favourite",
        "favorite",
        "definitely",
        "top",
    ),
    REQUIRED: ("-1", "required", "speaker", "host", "speaking", "presenting", "presenter"),
}
_SCORES = {word: score for score, own in _WORDS.items() for word in own}
_FIRST = re.compile(
    r"\b(first|1st|top|favou?rite|must|main|strong|erste)\b|\b(choice|pref\w*|rank|priority|wish|option|wahl) "
    r"(no )?1\b|^1 \w"
)
_RANKED = re.compile(
    r"(first|1st|top)( choice)?|(?:choice|rank|#) ?(\d+)|(second|third|fourth|fifth|\d+(?:nd|rd|th))( choice)?"
)
_RANKED_CHOICE = re.compile(
    r"\b(first|top|second|third|fourth|fifth|\d+ ?(st|nd|rd|th)) (choice|pick|wish)\b|\b(choice|pick|wish) ?\d+\b"
)
_CHOICE = re.compile(rf"\b(choices?|wish(es)?|picks?|{SESSION}s?|preferences?)\b")
_AGAINST = re.compile(r"\b(not|avoid|cannot|t|never|least|skip|dislike\w*)\b")
_SPEAKS = re.compile(r"\b(required|speaking|presenting|hosting|speaks|hosts|presents)\b")
_SUMS = ("count", "total", "sum", "totals", "anzahl")
_WHO = ("person", "first name", "last name", "person id")


def _score(text: str) -> int | None:
    if ranked := _RANKED.fullmatch(fold(text)):
        return STRONG if ranked[1] or ranked[2] == "1" else 1
    return _SCORES.get(plain_number(fold(text)))


def _session_in(header: str, sessions: Lookup[Id]) -> Id | None:
    """Form tools write a grid's columns as `The question [The session]`."""
    bracketed = re.fullmatch(r"[^\[]*\[(.+)\]", header)
    names = (
        [header, bracketed[1]] if bracketed else [header, header.rpartition(": ")[2], re.sub(r" ?\(.*\)$", "", header)]
    )
    return next((session for name in names if name and (session := sessions.get(name)) is not None), None)


def _names_sessions(table: Table, index: int, sessions: Lookup[Id]) -> bool:
    cells = [cell for cell in dict.fromkeys(table.column(index)) if cell and _score(cell) != 0][:200]
    header = words(table.title(index))
    named = sum(
        any(
            sessions.get(name.strip()) is not None for item in sessions.split(cell) for name in [item, *item.split(",")]
        )
        for cell in cells
    )
    if _AGAINST.search(header) or not cells:
        return False
    if all(is_digits(cell) or _score(cell) is not None for cell in cells) and not _CHOICE.search(header):
        return False  # they only happen to be the numbers of sessions
    return (
        2 * named > len(cells)
        or (bool(_CHOICE.search(header)) and named > 0)
        or (bool(_RANKED_CHOICE.search(header)) and None in map(_score, cells))
    )


def _assign(table: Table, sessions: Lookup[Id]) -> Table | None:
    """Let the content decide which columns are votes on one session, and which name sessions."""
    for role in [role for role in table.columns if role not in table.chosen and role not in _WHO]:
        index = table.columns[role][0]
        mistaken = role in ("preference", "required") and _names_sessions(table, index, sessions)
        if (
            mistaken
            or _session_in(table.title(index), sessions) is not None
            or (role in ("preference", "required") and "session" not in table.columns)
        ):
            del table.columns[role]
    votes = [
        at for at in table.free() if table.title(at)[0] != "#" and _session_in(table.title(at), sessions) is not None
    ]
    choices = [at for at in table.free() if at not in votes and _names_sessions(table, at, sessions)]
    if (
        "session" in table.columns
        and (len(table.columns["session"]) > 1 or choices)
        and "preference" not in table.columns
    ):
        choices = sorted(table.columns.pop("session") + choices)
    table.columns |= {
        role: found for role, found in (("votes", votes), ("choices", choices)) if found and role not in table.chosen
    }
    if not table.columns.keys() & {"session", "votes", "choices"}:
        return None
    if not table.columns.keys() & _WHO:
        _find_person(table)
    return table


def _find_person(table: Table) -> None:
    """Without a known header: the columns of a grid that has sessions down its side, or the first column of text."""
    first = min(at for role in ("session", "votes", "choices") for at in table.columns.get(role, ()))
    marks = [at for at in table.free() if table.title(at)[0] != "#" and None not in map(_score, table.column(at))]
    text = [at for at in table.free() if at < first and at not in marks and any(table.column(at))]
    if (
        marks
        and not text
        and "votes" not in table.columns
        and len(table.columns.get("session", table.columns.get("choices", []))) == 1
    ):
        table.columns["session"], table.columns["voters"] = table.columns.pop("choices", [first]), marks
    elif text or (first > 0 and first - 1 in table.free() and not table.body):
        table.columns["person"] = text[:1] or [first - 1]
        if table.title(table.columns["person"][0])[0] != "#":
            table.guess(f"{table.header_of('person')!r} was taken to name the person; --column person=HEADER overrules")
    else:
        table.guess("no column names the person, so each row counts as one; --column person=HEADER overrules")


def find_table(sheet: Sheet, sessions: Lookup[Id]) -> Table | None:
    tables = [PREFERENCES.under(sheet, at) for at in range(min(HEADER_SEARCH, len(sheet.rows)))]

    def evidence(table: Table) -> tuple[bool, int]:
        named = sum(_session_in(cell, sessions) is not None for cell in set(table.header) if cell)
        return bool(table.columns.keys() & {*_WHO, "timestamp"}), named + len(table.columns) + (table.header_at == 0)

    return _assign(max(tables, key=evidence), sessions)


def _scale(table: Table, rows: list[Row], indices: list[int]) -> Callable[[str], int | None]:
    """How to read the numbers of a table: as 0, 1 and 2; as ranks; or as ratings."""
    header, by_person = (
        " ".join(words(table.title(at).partition("[")[0]) for at in indices),
        defaultdict[object, list[int]](list),
    )
    for row in rows:
        by_person[written_name(row) or row.number] += [
            int(cell) for at in indices if is_digits(cell := row.cell(at)) and int(cell)
        ]
    top = max((number for own in by_person.values() for number in own), default=0)
    in_turn = all(sorted(own) == list(range(1, len(own) + 1)) for own in by_person.values())
    if re.search(r"\b(rank\w*|choice|order)\b", header) or (
        top > 2 and in_turn and not re.search("rating|stars|score", header)
    ):
        if top:
            table.guess("its numbers were taken as ranks: 1 is a strong wish, and the others are wishes")
        return lambda text: _score(text) if not is_digits(text) else STRONG if int(text) == 1 else min(1, int(text))
    if top > 2 and re.search(r"\b(rat\w+|stars?)\b", header):
        table.guess(f"its ratings were taken so: {top} is a strong wish, and from {top // 2 + 1} up is a wish")
        return lambda text: (
            _score(text) if not is_digits(text) else STRONG if int(text) == top else int(int(text) > top // 2)
        )
    if top == 2 and in_turn and re.search("priority", header):
        table.guess("a priority of 2 was taken as stronger than 1; call the column Rank if 1 is the strongest")
    return _score


def _wish(row: Row, text: str, session: Id, scale: Callable[[str], int | None] = _score) -> Wish:
    score = scale(text)
    if score is None:
        advice = "write 0 or no, 1 or yes, 2 or strong, or required; or call the column Rank or Rating"
        raise row.error(f"{shown(text)} is not a preference; {advice}")
    return Wish(session, score, score == REQUIRED)


def _check_spare_columns(table: Table, rows: list[Row], sessions: Lookup[Id]) -> None:
    """Votes in a column without a role must not be lost."""
    for index in table.free():
        title, votes = table.title(index), [_score(row.cell(index)) for row in rows]
        if None in votes or not any(votes) or title[0] == "#" or fold(title) in (*_SUMS, "id", "no"):
            continue
        name = title.rpartition("[")[2].rstrip("]")
        if "votes" in table.columns and difflib.get_close_matches(fold(name), map(fold, sessions.names()), 1, 0.75):
            raise table.error(
                f"there is no session {shown(name)}{sessions.nearest(name)}; --column ignore={title!r} leaves it out"
            )
        about_person = len({(written_name(row), vote) for row, vote in zip(rows, votes)}) == len(
            set(map(written_name, rows))
        )
        if "session" in table.columns and "preference" not in table.columns and not about_person:
            raise table.error(
                f"{title!r} may hold the votes; give --column preference={title!r}, or --column ignore={title!r}"
            )
        table.ignored.add(index)
        record(
            table.sheet.account.skipped,
            f"{table.sheet.label}: the column {title!r} was not used: it holds votes, but names no session",
        )


def _choice_wishes(row: Row, sessions: Lookup[Id]) -> list[Wish]:
    wishes = []
    for index in row.table.columns.get("choices", ()):
        header, cell = words(row.table.title(index)), row.cell(index)
        single = Row(Table(row.table.sheet, row.table.header_at, "", {"choice": [index]}), row.number, row.cells)
        named = (
            sessions.require_all(single, "choice", "session")
            if sessions.get(cell) is not None or _score(cell) != 0
            else []
        )
        for at, session in enumerate(named):
            is_first = (
                _FIRST.search(header)
                and not re.search(r"\btop \d", header)
                or (at == 0 and re.search(r"\b(rank\w*|order)\b", header) and not re.search(r"\d", header))
            )
            wishes.append(
                Wish(session, REQUIRED, True)
                if _SPEAKS.search(header) or row.table.kind == "speakers"
                else Wish(session, STRONG if is_first else 1)
            )
    return wishes


def read_wishes(table: Table, sessions: Lookup[Id], crowd: Crowd, left_out: Lookup[Id]) -> dict[str, list[Row]]:
    """Returns each person's rows. Wishes for sessions that are `left_out` are dropped."""
    columns = table.use().columns
    if "session" in columns and "person" in columns:
        table.fill_down("person" if columns["person"] < columns["session"] else "session")
    rows = [
        row
        for row in (table if not columns.keys() & _WHO else table.distinct())
        if fold(written_name(row)) not in _SUMS
    ]
    votes = {
        at: session
        for at in columns.get("votes", ())
        if (session := _session_in(table.title(at), sessions)) is not None
    }
    scale = _scale(table, rows, [*votes, *columns.get("preference", ()), *columns.get("voters", ())])
    _check_spare_columns(table, rows, sessions)
    rows_of: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        named = sessions.require_all(row, "session", "session")
        text = (
            "required"
            if table.kind == "speakers" or _wish(row, row.get("required"), "").score
            else row.get("preference") or "1"
        )
        if (
            not written_name(row)
            and not named
            and votes
            and None in (scale(row.cell(at)) for at in votes)
            and row is rows[0]
        ):
            table.skip([row.number], "that goes on with the header: passed over", harmless=True)
            continue
        wishes = [wish for at, session in votes.items() if (wish := _wish(row, row.cell(at), session, scale)).score]
        wishes += [_wish(row, text, session, scale) for session in named] + _choice_wishes(row, sessions)
        own: list[tuple[str, list[Wish]]] = [
            (crowd.enrol(table.title(at), row), [w for s in named if (w := _wish(row, row.cell(at), s, scale)).score])
            for at in columns.get("voters", ())
        ]
        if "person" in columns and named and is_plural(table.header_of("person")):
            own = [(crowd.enrol(name, row), wishes) for cell in row.each("person") for name in crowd.split(cell, table)]
        elif columns.keys() & _WHO and (written_name(row) or wishes):
            own = [(crowd.of_row(row), wishes)]
        elif not own and wishes:
            own = [(crowd.enrol(f"{table.sheet.title} row {row.number}", row), wishes)]
        for key, theirs in own:
            if rows_of[key] and "session" not in columns:
                table.guess(
                    f"{written_name(row)} has several rows, whose wishes all count; delete any that is outdated"
                )
            rows_of[key].append(row)
            for wish in theirs:
                if left_out.get(str(wish.session)) is None:
                    crowd.wish(key, wish)
    return rows_of
