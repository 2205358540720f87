"""People's wishes from a spreadsheet: a row for each wish, a form's choices, or a poll's grid."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from cpsched.conference.formats.crowd import Crowd, written_name
from cpsched.conference.formats.recognition.layouts import SPEAKERS_SESSIONS
from cpsched.conference.formats.recognition.polls import RANKS, RATINGS, top_vote
from cpsched.conference.formats.recognition.votes import REQUIRED, STRONG, SUMS, score_of, session_in
from cpsched.conference.formats.recognition.words import WHO
from cpsched.conference.records import Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, is_digits, shown
from cpsched.reading.tables.headers import grid_item, is_plural, words
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.table import Row, Table

Scale = Callable[[str], int | None]

_FIRST = re.compile(
    r"\b(first|1st|top|favou?rite|must|main|strong|erste)\b|\b(choice|pref\w*|rank|priority|wish|option|wahl) "
    r"(no )?1\b|^1 \w"
)
_SPEAKS = re.compile(r"\b(required|speaking|presenting|hosting|speaks|hosts|presents)\b")


def _by_rank(text: str) -> int | None:
    if not is_digits(text):
        return score_of(text)
    return STRONG if int(text) == 1 else min(1, int(text))


def _by_rating(top: int, text: str) -> int | None:
    if not is_digits(text):
        return score_of(text)
    return STRONG if int(text) == top else int(int(text) > top // 2)


def _scale(table: Table) -> Scale:
    manners = table.reading.manners("preference")
    if RANKS in manners:
        return _by_rank
    if RATINGS in manners:
        return partial(_by_rating, top_vote(table.reading))
    return score_of


def _wish(row: Row, text: str, session: Id, scale: Scale = score_of) -> Wish:
    score = scale(text)
    if score is None:
        advice = "write 0 or no, 1 or yes, 2 or strong, or required; or call the column Rank or Rating"
        raise row.error(f"{shown(text)} is not a preference; {advice}")
    return Wish(session, score, score == REQUIRED)


def _voted_on(table: Table, sessions: Lookup[Id]) -> dict[int, Id]:
    """The session of each column of votes."""
    voted = {}
    for column in table.reading["votes"]:
        if (session := session_in(column.header, sessions)) is None:
            name, option = grid_item(column.header), table.reading.option("ignore", [column])
            raise table.error(f"there is no session {shown(name)}{sessions.nearest(name)}; {option} leaves it out")
        voted[column.index] = session
    return voted


def _is_first_choice(header: str, place: int) -> bool:
    """`place` is the session's in a cell that lists several."""
    is_in_order = bool(re.search(r"\b(rank\w*|order)\b", header)) and not re.search(r"\d", header)
    return (bool(_FIRST.search(header)) and not re.search(r"\btop \d", header)) or (place == 0 and is_in_order)


def _choice_wishes(row: Row, sessions: Lookup[Id]) -> list[Wish]:
    wishes = []
    for column in row.table.reading["choices"]:
        header, cell = words(column.header), row.cell(column.index)
        named = row.find_all([cell], sessions, "session") if cell in sessions or score_of(cell) != 0 else []
        for place, session in enumerate(named):
            if _SPEAKS.search(header) or row.table.shape in SPEAKERS_SESSIONS:
                wishes.append(Wish(session, REQUIRED, True))
            else:
                wishes.append(Wish(session, STRONG if _is_first_choice(header, place) else 1))
    return wishes


def _by_person(
    row: Row, wishes: list[Wish], named: list[Id], scale: Scale, crowd: Crowd
) -> list[tuple[str, list[Wish]]]:
    """Whose the row's wishes are. `named` are the sessions in its column for them."""
    table = row.table
    if "voters" in table.columns:
        votes = {at: [_wish(row, row.cell(at), session, scale) for session in named] for at in table.columns["voters"]}
        return [(crowd.enrol(table.title(at), row), [w for w in own if w.score]) for at, own in votes.items()]
    if "person" in table.columns and named and is_plural(table.header_of("person")):
        return [(crowd.enrol(name, row), wishes) for cell in row.each("person") for name in crowd.split(cell, table)]
    if table.reading.has(WHO):
        return [(crowd.of_row(row), wishes)] if written_name(row) or wishes else []
    return [(crowd.enrol(f"{table.sheet.title} row {row.number}", row), wishes)] if wishes else []


def _goes_on_with_the_header(row: Row, vote_columns: Iterable[int], scale: Scale) -> bool:
    """It names nobody and no session, and holds something that is no vote."""
    if written_name(row) or row.get("session"):
        return False
    return any(scale(row.cell(at)) is None for at in vote_columns)


def read_wishes(table: Table, sessions: Lookup[Id], crowd: Crowd, left_out: Lookup[Id]) -> dict[str, list[Row]]:
    """Returns each person's rows. Wishes for sessions that are `left_out` are dropped."""
    listed = table.distinct() if table.reading.has(WHO) else table
    rows = [row for row in listed if fold(written_name(row)) not in SUMS]
    votes, scale = _voted_on(table, sessions), _scale(table)
    if rows and _goes_on_with_the_header(rows[0], votes, scale):
        table.skip([rows.pop(0).number], "that goes on with the header: passed over", harmless=True)
    rows_of: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        named = row.find_all(row.each("session"), sessions, "session")
        is_required = table.shape in SPEAKERS_SESSIONS or _wish(row, row.get("required"), "").score
        text = "required" if is_required else row.get("preference") or "1"
        wishes = [wish for at, session in votes.items() if (wish := _wish(row, row.cell(at), session, scale)).score]
        wishes += [_wish(row, text, session, scale) for session in named] + _choice_wishes(row, sessions)
        for key, theirs in _by_person(row, wishes, named, scale, crowd):
            if rows_of[key] and "session" not in table.columns and table.shape not in SPEAKERS_SESSIONS:
                table.guess(
                    f"{written_name(row)} has several rows, whose wishes all count; delete any that is outdated"
                )
            rows_of[key].append(row)
            for wish in theirs:
                if str(wish.session) not in left_out:
                    crowd.wish(key, wish)
    return rows_of
