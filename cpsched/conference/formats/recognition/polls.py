"""Rules for a table of wishes, which mostly go by the names of the sessions in the other sheets."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator

from cpsched.conference.formats.recognition.votes import SUMS, score_of, session_in
from cpsched.conference.formats.recognition.words import SESSION, WHO
from cpsched.core.words import fold, is_digits
from cpsched.reading.tables.headers import grid_item, words
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.profile import Column
from cpsched.reading.tables.recognition.columns import grouped
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength, Voice

RANKS, RATINGS = "ranks", "ratings"  # manners of the role `preference`, which hold for all the votes of a table

_RANKED_CHOICE = re.compile(
    r"\b(first|top|second|third|fourth|fifth|\d+ ?(st|nd|rd|th)) (choice|pick|wish)\b|\b(choice|pick|wish) ?\d+\b"
)
_CHOICE = re.compile(rf"\b(choices?|wish(es)?|picks?|{SESSION}s?|preferences?)\b")
_AGAINST = re.compile(r"\b(not|avoid|cannot|t|never|least|skip|dislike\w*)\b")


def _sessions(reading: Reading) -> Lookup[str]:
    return reading.setting.names("sessions", "session", "id")


def _who(reading: Reading) -> list[Column]:
    return [column for role in WHO.split("|") for column in reading[role]]


def _holds_votes(column: Column) -> bool:
    return bool(column.header) and None not in map(score_of, column.sample)


def column_for_each_session(reading: Reading) -> Iterator[Proposal]:
    """One whose header is nearly a session's is taken too, so that reading it can name the misspelling."""
    sessions, others = _sessions(reading), [column for column in reading.frame.columns if column not in _who(reading)]
    exact = [column for column in others if column.header and session_in(column.header, sessions) is not None]

    def is_misspelt(column: Column) -> bool:
        if column not in reading.free or not _holds_votes(column) or not any(map(score_of, column.sample)):
            return False
        name = fold(grid_item(column.header))
        return name not in SUMS and bool(difflib.get_close_matches(name, map(fold, sessions.names()), 1, 0.75))

    if exact:
        columns = [column for column in others if column in exact or is_misspelt(column)]
        yield Proposal("votes", columns, Strength.CERTAIN, "its header names a session")


def _names_a_session(cell: str, sessions: Lookup[str]) -> bool:
    return any(name.strip() in sessions for item in sessions.split(cell) for name in [item, *item.split(",")])


def _names_sessions(column: Column, sessions: Lookup[str]) -> bool:
    cells, header = [cell for cell in column.sample[:200] if score_of(cell) != 0], words(column.header)
    if _AGAINST.search(header) or not cells or session_in(column.header, sessions) is not None:
        return False
    if all(is_digits(cell) or score_of(cell) is not None for cell in cells) and not _CHOICE.search(header):
        return False  # they only happen to be the numbers of sessions
    named = sum(_names_a_session(cell, sessions) for cell in cells)
    is_ranked_choice = bool(_RANKED_CHOICE.search(header)) and None in map(score_of, cells)
    return 2 * named > len(cells) or (named > 0 and bool(_CHOICE.search(header))) or is_ranked_choice


def cells_that_name_sessions(reading: Reading) -> Iterator[Proposal]:
    sessions, open_to_it = _sessions(reading), [*reading.free, *reading["preference"], *reading["required"]]
    columns = [column for column in open_to_it if _names_sessions(column, sessions)]
    is_rated = any(column not in columns for column in reading["preference"])
    if columns or len(reading["session"]) > 1:
        if not is_rated:
            columns += [c for c in reading["session"] if c.key != "title" or _names_sessions(c, sessions)]
        columns.sort(key=lambda column: column.index)
        yield Proposal("choices", columns, Strength.CERTAIN, "its cells name sessions")


def preference_for_nothing(reading: Reading) -> Iterator[Proposal]:
    for role in ("preference", "required"):
        if role in reading and "session" not in reading:
            yield Proposal(role, reading[role], Strength.CLEAR, "no column says for which session", denies=True)


def title_of_a_person(reading: Reading) -> Iterator[Proposal]:
    sessions = _sessions(reading)
    if not sessions.names() or reading.is_titled:
        return
    for column in reading["session"]:
        if column.key == "title" and not any(value in sessions for value in column.sample):
            yield Proposal("session", [column], Strength.CLEAR, "it names no session", denies=True)


def _text_before_the_wishes(reading: Reading) -> list[Column]:
    first = min(column.index for role in ("session", "votes", "choices") for column in reading[role])
    before = sorted((column for column in reading.free if column.index < first), key=lambda column: -column.filled)
    if not reading.frame.body:
        return before[-1:]
    return [column for column in before if column.filled and not _holds_votes(column)]


def _lacks_people(reading: Reading) -> bool:
    return reading.has("session|votes|choices") and not reading.has(WHO)


def first_text_as_person(reading: Reading) -> Iterator[Proposal]:
    if _lacks_people(reading) and (texts := _text_before_the_wishes(reading)):
        column = texts[0]
        voice = Voice.GUESS if column.header else Voice.SILENT
        evidence, way_out = f"{column.title!r} was taken to name the person", "--column person=HEADER overrules"
        yield Proposal("person", [column], Strength.WEAK, evidence, voice=voice, way_out=way_out)


def column_for_each_person(reading: Reading) -> Iterator[Proposal]:
    """A grid that has the sessions down its side."""
    side = reading["session"] or reading["choices"]
    if not _lacks_people(reading) or "votes" in reading or len(side) != 1 or _text_before_the_wishes(reading):
        return
    if voters := [column for column in reading.free if _holds_votes(column)]:
        yield Proposal("voters", voters, Strength.WEAK, "it holds votes, and the sessions are down the side")
        yield Proposal("session", side, Strength.CERTAIN, "its cells name sessions")


def nobody_named(reading: Reading) -> Iterator[Proposal]:
    if _lacks_people(reading) and "voters" not in reading:
        evidence, way_out = "no column names the person, so each row counts as one", "--column person=HEADER overrules"
        yield Proposal("person", [], Strength.FAINT, evidence, manner="anonymous", voice=Voice.GUESS, way_out=way_out)


def spare_votes(reading: Reading) -> Iterator[Proposal]:
    """Votes in a column without a role must not be lost."""
    if not reading.has("session|votes|choices"):
        return
    for column in reading.free:
        if not _holds_votes(column) or not any(map(score_of, column.sample)) or column.key in (*SUMS, "id", "no"):
            continue
        is_about_the_person = reading.has(WHO) and reading.frame.determines(_who(reading), [column])
        if "session" in reading and "preference" not in reading and not is_about_the_person:
            yield Proposal(
                "preference", [column], Strength.FAINT, f"{column.title!r} may hold the votes", voice=Voice.DOUBT
            )
        else:
            evidence = f"the column {column.title!r} was not used: it holds votes, but names no session"
            way_out = f"give it a session's name, or {reading.option('ignore', [column])}"
            yield Proposal("votes", [column], Strength.FAINT, evidence, denies=True, voice=Voice.GUESS, way_out=way_out)


def name_only_where_it_changes(reading: Reading) -> Iterator[Proposal]:
    if "session" in reading and "person" in reading:
        yield from grouped(reading, min("person", "session", key=lambda role: reading[role][0].index))


def top_vote(reading: Reading) -> int:
    return max((number for own in reading.derived(_numbers_by_person) for number in own), default=0)


def _vote_columns(reading: Reading) -> list[Column]:
    return [*reading["votes"], *reading["preference"], *reading["voters"]]


def _numbers_by_person(reading: Reading) -> list[list[int]]:
    frame, by_person, name = reading.frame, defaultdict[object, list[int]](list), ""
    names = frame.joined(_who(reading))
    for at, cells in enumerate(zip(*(column.cells for column in _vote_columns(reading)))):
        name = (names[at] or name) if at < len(names) else ""
        if name not in SUMS:
            plain = (frame.sheet.plain.get(cell, cell) for cell in cells)
            by_person[name or at] += [int(cell) for cell in plain if is_digits(cell) and int(cell)]
    return list(by_person.values())


def scale_of_the_votes(reading: Reading) -> Iterator[Proposal]:
    """Numbers are 0, 1 and 2, unless they are ranks or ratings."""
    columns, top = _vote_columns(reading), top_vote(reading)
    header = " ".join(words(column.header.partition("[")[0]) for column in columns)
    are_in_turn = all(sorted(own) == list(range(1, len(own) + 1)) for own in reading.derived(_numbers_by_person))

    def scale(manner: str, evidence: str, way_out: str) -> Proposal:
        return Proposal(
            "preference", columns, Strength.LIKELY, evidence, manner=manner, voice=Voice.GUESS, way_out=way_out
        )

    in_words = "write yes and strong to be sure"
    are_scores = bool(re.search("rating|stars|score", header))
    if top and (re.search(r"\b(rank\w*|choice|order)\b", header) or (top > 2 and are_in_turn and not are_scores)):
        yield scale(RANKS, "its numbers were taken as ranks: 1 is a strong wish, and the others are wishes", in_words)
    elif top > 2 and re.search(r"\b(rat\w+|stars?)\b", header):
        evidence = f"its ratings were taken so: {top} is a strong wish, and from {top // 2 + 1} up is a wish"
        yield scale(RATINGS, evidence, in_words)
    elif top == 2 and are_in_turn and "priority" in header:
        yield scale(
            "weights", "a priority of 2 was taken as stronger than 1", "call the column Rank if 1 is the strongest"
        )
