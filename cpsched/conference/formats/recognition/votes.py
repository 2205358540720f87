"""How people write a vote, and how a poll writes a session above one."""

import re
from typing import TypeVar

from cpsched.core.words import fold
from cpsched.reading.tables.cells import NO_TICKS, TICKS, plain_number
from cpsched.reading.tables.names import Lookup

T = TypeVar("T")

SUMS = ("count", "total", "sum", "totals", "anzahl")  # what a poll calls its last row, or column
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
_RANKED = re.compile(
    r"(first|1st|top)( choice)?|(?:choice|rank|#) ?(\d+)|(second|third|fourth|fifth|\d+(?:nd|rd|th))( choice)?"
)


def score_of(text: str) -> int | None:
    if ranked := _RANKED.fullmatch(fold(text)):
        return STRONG if ranked[1] or ranked[2] == "1" else 1
    return _SCORES.get(plain_number(fold(text)))


def session_in(header: str, sessions: Lookup[T]) -> T | None:
    """Form tools write a grid's columns as `The question [The session]`."""
    bracketed = re.fullmatch(r"[^\[]*\[(.+)\]", header)
    names = (
        [header, bracketed[1]] if bracketed else [header, header.rpartition(": ")[2], re.sub(r" ?\(.*\)$", "", header)]
    )
    return next((session for name in names if name and (session := sessions.get(name)) is not None), None)
