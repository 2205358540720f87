"""A venue's settings: what an XMLTV guide does not say."""

from datetime import date, time, timedelta
from zoneinfo import ZoneInfo

from attrs import frozen

from cpsched.core import limits
from cpsched.core.clock import zone
from cpsched.core.validate import require_whole
from cpsched.core.words import fold, shown
from cpsched.reading.document import Node, parse_toml
from cpsched.reading.source import Source
from cpsched.reading.times import parse_clock, parse_date

NUMBERS = {"min_duration": 30, "max_consecutive_genre": 2, "switch_penalty": 5, "termination_penalty": 20}
DEFAULT_SCORE = 50
NO_GENRE = "other"
DAY = timedelta(days=1)

Period = tuple[timedelta, timedelta]  # clock times, counted from the midnight that starts the date


@frozen
class Settings:
    root: Node
    date: date | None
    zone: ZoneInfo | None
    hours: Period
    numbers: dict[str, int]
    default_score: int
    genre_scores: dict[str, int]  # names are folded, here and below
    channel_scores: dict[str, int]
    title_scores: dict[str, int]
    preferences: list[tuple[Period, str, int]]
    blocks: list[tuple[Period, list[Node]]]

    def genre(self, categories: tuple[str, ...]) -> str:
        """The first category that the settings speak of; failing that, the first."""
        known = (c for c in categories if c in self.genre_scores or any(c == p[1] for p in self.preferences))
        return next(known, categories[0] if categories else NO_GENRE)

    def score(self, title: str, genre: str, channel_names: list[str]) -> int:
        by_channel = next((self.channel_scores[n] for n in channel_names if n in self.channel_scores), None)
        scores = (self.title_scores.get(fold(title)), self.genre_scores.get(genre), by_channel)
        return next((score for score in scores if score is not None), self.default_score)


def _clock(node: Node) -> timedelta:
    clock = parse_clock(str(node.value)) if isinstance(node.value, str | time) else None
    if clock is None:
        raise node.error(f'expected a clock time such as "18:30", found {shown(node.value)}')
    return clock


def _period(start: timedelta, end: timedelta) -> Period:
    return start, end if end > start else end + DAY


def _window(node: Node, hours: Period, *keys: str) -> Period:
    """A window that ends before opening is meant for the small hours of the next day."""
    node.allow_only(("start", "end", *keys))
    start, end = _period(_clock(node["start"]), _clock(node["end"]))
    return (start + DAY, end + DAY) if end <= hours[0] else (start, end)


def _points(node: Node) -> int:
    node.build(require_whole, "a score", node.integer(), -limits.NUMBER)
    return node.integer()


def read_settings(source: Source | None, date_order: str | None) -> Settings:
    root = parse_toml(source.text, source.name) if source else Node({}, "")
    root.allow_only(("date", "timezone", "opening", "closing", *NUMBERS, "scores", "preferences", "blocks"))
    scores = root.get("scores", {})
    scores.allow_only(("default", "genres", "channels", "titles"))
    genres, channels, titles = (
        {fold(name): _points(node) for name, node in scores.get(kind, {}).entries()}
        for kind in ("genres", "channels", "titles")
    )
    hours = _period(_clock(root.get("opening", "00:00")), _clock(root.get("closing", "24:00")))
    return Settings(
        root,
        root["date"].build(parse_date, root["date"].value, date_order) if root.has("date") else None,
        root["timezone"].build(zone, root["timezone"].text()) if root.has("timezone") else None,
        hours,
        {key: root.get(key, default).integer() for key, default in NUMBERS.items()},
        _points(scores.get("default", DEFAULT_SCORE)),
        genres,
        channels,
        titles,
        [
            (_window(node, hours, "genre", "bonus"), fold(node["genre"].text()), _points(node["bonus"]))
            for node in root.get("preferences", []).items()
        ],
        [(_window(node, hours, "channels"), node["channels"].items()) for node in root.get("blocks", []).items()],
    )
