"""What a venue's settings make of a listing."""

import re
from functools import lru_cache
from itertools import pairwise

from cpsched.core.words import loosely
from cpsched.tv.formats.marks import unmarked
from cpsched.tv.formats.rules import MARKS, Facts, Rule
from cpsched.tv.formats.settings import ScreenSettings
from cpsched.tv.formats.xmltv_listings import Listing

NO_GENRE = "other"
LATE, NOTHING_ON, OUT_OF_STEP = "late", "nothing_on", "out of step"  # marks that no rule asks for
# Further kinds of name: the words that are not only in the description, and genres as they are written.
HEADLINE_WORDS, CATEGORIES = "headline words", "categories"

_loosely = lru_cache(65536)(loosely)


def titles_of(entry: Listing) -> list[str]:
    joined = [f"{entry.title}{joint}{own}" for own in entry.sub_titles[:1] for joint in (": ", " - ")]
    return [*joined, *entry.sub_titles, *entry.titles]  # the most particular first


def headings(entry: Listing) -> tuple[str, str]:
    """A title, also for a listing that has none, and a sub-title."""
    sub_title = (*entry.sub_titles, "")[0]
    if entry.title:
        return entry.title, sub_title
    return sub_title or " ".join(["Untitled", *entry.categories[:1], "programme"]), ""


@lru_cache(4096)
def parts_of_genre(category: str) -> list[str]:
    """Itself, and its words, alone and in twos: a ban on horror has to catch `Film / Horror`. Sport is Sports too."""
    words = re.findall(r"[^\W_]+", loosely(category))
    parts = [loosely(category), *words, *map(" ".join, pairwise(words))]
    return [*parts, *(part[:-1] if part.endswith("s") else f"{part}s" for part in parts if len(part) > 4)]


def _described_teams(entry: Listing) -> list[str]:
    """Where a listing says who plays, a team that its description merely mentions does not."""
    if not (entry.described_words and entry.sides):
        return list(entry.described_words)
    return [word for word in entry.described_words if any(unmarked(word) in side for side in entry.sides)]


def facts_of(entry: Listing, channel: list[str]) -> Facts:
    names = {
        "titles": list(map(_loosely, titles_of(entry))),
        "words": [*entry.words, *entry.described_words],
        HEADLINE_WORDS: list(entry.words),
        "teams": [*entry.words, *_described_teams(entry)],
        "genres": [part for category in entry.categories or [NO_GENRE] for part in parts_of_genre(category)],
        CATEGORIES: list(map(_loosely, entry.categories or [NO_GENRE])),
        "channels": channel,
    }
    marks = entry.marks
    return Facts(names, [mark for mark in (*MARKS, NOTHING_ON) if getattr(marks, mark)])


def as_copy(facts: Facts, *, is_late: bool, is_live: bool) -> Facts:
    """A late copy is a repeat, whatever its listing says. One that is on time is live if any of those is."""
    others = [mark for mark in facts.marks if mark != "live"]
    if is_late:
        return facts._replace(marks=[*others, "repeat", LATE])
    return facts._replace(marks=[*others, "live"]) if is_live and "repeat" not in others else facts


def scores_by(screen: ScreenSettings, kind: str, facts: Facts, among: str = "") -> list[int]:
    names = facts.names[among or (CATEGORIES if kind == "genres" else kind)]
    return [screen.scores[kind][name].integer() for name in names if name in screen.scores[kind]]


def _score_of_words(screen: ScreenSettings, facts: Facts) -> int | None:
    """The best word counts, unless a word in a title was given less than the default, to keep such programmes down.

    A passing mention in a description does not lift a genre that is worth nothing.
    """
    in_titles, genres = scores_by(screen, "words", facts, HEADLINE_WORDS), scores_by(screen, "genres", facts)
    if in_titles and min(in_titles) < screen.extras["default"]:
        return min(in_titles)
    is_unwanted = bool(genres) and max(genres) <= 0
    return max(in_titles if is_unwanted else scores_by(screen, "words", facts), default=None)


def _base(screen: ScreenSettings, facts: Facts) -> int:
    for rule in screen.rules:
        if rule.score is not None and rule.applies(facts):
            return rule.score
    if by_title := scores_by(screen, "titles", facts):
        return by_title[0]
    if (by_words := _score_of_words(screen, facts)) is not None:
        return by_words
    if by_genre := scores_by(screen, "genres", facts):
        return max(by_genre)
    by_channel = scores_by(screen, "channels", facts)
    return by_channel[0] if by_channel else screen.extras["default"]


def score(screen: ScreenSettings, facts: Facts) -> int:
    """A late copy loses at least a point, so that a tie goes to the first."""
    base = _base(screen, facts)
    if OUT_OF_STEP in facts.marks or (NOTHING_ON in facts.marks and not scores_by(screen, "titles", facts)):
        return min(0, base)
    penalty = max(abs(screen.extras["repeat_penalty"]), LATE in facts.marks)
    return base + screen.extras["live_bonus"] * ("live" in facts.marks) - penalty * ("repeat" in facts.marks)


def sharing(venue: ScreenSettings, facts: Facts) -> Rule | None:
    """The rule that says on how many screens it can be."""
    return next((rule for rule in venue.rules if rule.screens and rule.applies(facts)), None)


def is_protected(venue: ScreenSettings, facts: Facts, by_default: bool) -> bool:
    return next((rule.protect for rule in venue.rules if rule.protect is not None and rule.applies(facts)), by_default)


def is_banned(screen: ScreenSettings, facts: Facts) -> bool:
    """For what it is, on any channel."""
    return any(name in screen.never[kind] for kind in ("titles", "words", "genres") for name in facts.names[kind])


def genre(venue: ScreenSettings, entry: Listing) -> str:
    """For runs: the category with the best score; else the first that has a bonus; else the first."""
    scores, preferred = venue.scores["genres"], {_loosely(node.text()) for _, node, _ in venue.preferences}
    scored = [category for category in entry.categories if _loosely(category) in scores]
    if scored:
        return max(scored, key=lambda category: scores[_loosely(category)].integer())
    return next((own for own in entry.categories if _loosely(own) in preferred), (*entry.categories, NO_GENRE)[0])
