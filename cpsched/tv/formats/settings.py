"""A venue's settings: what an XMLTV guide does not say."""

import re
from collections.abc import Iterator
from datetime import date, time, timedelta
from zoneinfo import ZoneInfo

from attrs import evolve, frozen

from cpsched.core import limits
from cpsched.core.clock import weekday, zone
from cpsched.core.validate import require_whole
from cpsched.core.words import fold, listing, loosely, shown
from cpsched.reading.files.document import Node
from cpsched.reading.times.clocks import parse_clock, split_span
from cpsched.tv.formats.rules import KINDS, Names, Rule, listed, points, read_rule

NUMBERS = {"min_duration": 30, "max_consecutive_genre": 2, "switch_penalty": 5, "termination_penalty": 20}
DEFAULT_SCORE = 50
DAY = timedelta(days=1)
NO_LIMIT = limits.MINUTES  # no run of one genre is longer

_SCREEN_KEYS = (
    "opening",
    "closing",
    "hours",
    "channels",
    "never",
    "scores",
    "preferences",
    "blocks",
    "rules",
    "fallback",
)
_FLAGS = ("protect_live", "separate_copies")
KEYS = ("timezone", "guide_timezone", *NUMBERS, *_FLAGS, "channel_numbers", "screens", *_SCREEN_KEYS)  # besides options

ClockTimes = tuple[timedelta, timedelta]  # a start and an end, counted from the midnight that starts the date


@frozen(kw_only=True)
class ScreenSettings:
    """Those of the venue, or of one screen with the venue's beneath them."""

    name: str
    hours: list[ClockTimes]  # by weekday
    only: Names | None  # channels
    never: dict[str, Names]  # by kind, like the next
    scores: dict[str, Names]
    extras: dict[str, int]  # default, live and repeat
    preferences: list[tuple[ClockTimes, Node, int]]  # with its genre and bonus
    blocks: list[tuple[ClockTimes, Node, Names]]
    rules: list[Rule]  # a screen's own come first
    fallbacks: Names
    weight: Node

    def is_open_on(self, day: date) -> bool:
        opening, closing = self.hours[day.weekday()]
        return opening < closing


@frozen
class Settings:
    root: Node
    zone: ZoneInfo | None
    guide_zone: ZoneInfo | None
    numbers: dict[str, int]
    channel_numbers: Names
    venue: ScreenSettings
    screens: list[ScreenSettings]
    protect_live: bool
    separate_copies: bool

    @property
    def fallbacks(self) -> Names:
        return {name: node for screen in self.screens for name, node in screen.fallbacks.items()}

    @property
    def words(self) -> set[str]:
        """All that are looked for in the guide's texts."""
        unwanted = (rule.unwanted.get("words", {}) for screen in (self.venue, *self.screens) for rule in screen.rules)
        return {word for word, _ in self.names("words")}.union(*unwanted)

    def names(self, kind: str) -> Iterator[tuple[str, Node]]:
        """Every name of this kind that the settings expect in the guide."""
        for screen in (self.venue, *self.screens):
            yield from (*screen.scores[kind].items(), *screen.never[kind].items())
            for rule in screen.rules:
                yield from rule.wanted.get(kind, {}).items()
                yield from (rule.all_words | rule.wanted.get("teams", {})).items() if kind == "words" else ()
            if kind == "genres":
                yield from ((loosely(genre.text()), genre) for _, genre, _ in screen.preferences)
            elif kind == "channels":
                yield from (
                    entry
                    for names in (screen.only or {}, screen.fallbacks, *(own for _, _, own in screen.blocks))
                    for entry in names.items()
                )
        yield from self.channel_numbers.items() if kind == "channels" else ()


def _clock(node: Node, text: object) -> timedelta:
    clock = parse_clock(str(text)) if isinstance(text, str | time) else None
    if clock is None:
        raise node.error(f'expected a clock time such as "18:30", found {shown(node.value)}')
    return clock


def _period(start: timedelta, end: timedelta) -> ClockTimes:
    return start, end if end > start else end + DAY


def _window(node: Node, *keys: str) -> ClockTimes:
    node.allow_only(("start", "end", *keys))
    return _period(*(_clock(node[key], node[key].value) for key in ("start", "end")))


def _weekdays(key: str, node: Node) -> list[int]:
    """`saturday`, `weekend`, `mon-thu` or `"fri, sat"`."""
    days = []
    for item in re.split(
        " ?[,;] ?",
        fold(key).replace("weekdays", "mon-fri").replace("weekends", "weekend").replace("weekend", "sat-sun"),
    ):
        first, last = (weekday(name) for name in (item.split("-") * 2)[:2])
        if first is None or last is None:
            raise node.error("expected a weekday, or a range such as mon-thu")
        days += [(first + step) % 7 for step in range((last - first) % 7 + 1)]
    return days


def _day_hours(node: Node) -> ClockTimes:
    if isinstance(node.value, dict):
        node.allow_only(("opening", "closing"))
        return _period(*(_clock(node[key], node[key].value) for key in ("opening", "closing")))
    if node.value is False or (isinstance(node.value, str) and fold(node.value) == "closed"):
        return timedelta(), timedelta()
    texts = node.value if isinstance(node.value, list) and len(node.value) == 2 else split_span(str(node.value))
    if not texts[1]:
        raise node.error(f'expected hours such as "12:00-01:00", or "closed", found {shown(node.value)}')
    return _period(*(_clock(node, text) for text in texts))


def _hours(node: Node, inherited: list[ClockTimes]) -> list[ClockTimes]:
    opening, closing = (_clock(node[key], node[key].value) if node.has(key) else None for key in ("opening", "closing"))
    hours = [
        (start, end)
        if start == end
        else _period(start if opening is None else opening, end % DAY if closing is None else closing)
        for start, end in inherited
    ]
    ranges = [(_weekdays(key, child), child) for key, child in node.get("hours", {}).entries()]
    for days, child in sorted(ranges, key=lambda entry: -len(entry[0])):  # a single day beats a range
        for day in days:
            hours[day] = _day_hours(child)
    return hours


def _screen(node: Node, base: ScreenSettings, is_venue: bool = False) -> ScreenSettings:
    scores, never = node.get("scores", {}), node.get("never", {})
    scores.allow_only((*base.extras, *KINDS))
    never.allow_only(KINDS)
    scored = {kind: {loosely(name): child for name, child in scores.get(kind, {}).entries()} for kind in KINDS}
    for child in (child for own in scored.values() for child in own.values()):
        points(child)
    return evolve(
        base,
        hours=_hours(node, base.hours),
        only=listed(node["channels"]) if node.has("channels") else base.only,
        never={kind: base.never[kind] | listed(never.get(kind, [])) for kind in KINDS},
        scores={kind: base.scores[kind] | scored[kind] for kind in KINDS},
        extras={key: points(scores.get(key, value)) for key, value in base.extras.items()},
        preferences=base.preferences
        + [(_window(n, "genre", "bonus"), n["genre"], points(n["bonus"])) for n in node.get("preferences", []).items()],
        blocks=base.blocks
        + [(_window(n, "channels"), n, listed(n["channels"])) for n in node.get("blocks", []).items()],
        rules=[read_rule(own, is_venue) for own in node.get("rules", []).items()] + base.rules,
        fallbacks=listed(node["fallback"]) if node.has("fallback") else base.fallbacks,
        weight=node.get("weight", 1),
    )


def _screens(root: Node, venue: ScreenSettings) -> list[ScreenSettings]:
    given = root.get("screens", 1)
    if not isinstance(given.value, list):
        return [venue] * given.build(require_whole, "the number of screens", given.value, 1, limits.SCREENS)
    for node in given.items():
        node.allow_only(("name", "weight", *_SCREEN_KEYS))
    return [evolve(_screen(node, venue), name=str(node.get("name", "").id())) for node in given.items()] or [venue]


def _require_named_screens(venue: ScreenSettings, screens: list[ScreenSettings]) -> None:
    names = [screen.name for screen in screens if screen.name]
    for name, node in (entry for rule in venue.rules for entry in rule.only_on.items()):
        if name not in map(loosely, names):
            choices = listing(['"all"', "a number", *map(shown, names)]).replace(" and ", " or ")
            raise node.error(f"there is no screen {shown(node.value)}; give {choices}")


def _numbers(root: Node) -> dict[str, int]:
    nodes = {key: root.get(key, default) for key, default in NUMBERS.items()}
    if str(nodes["max_consecutive_genre"].value).lower() in ("0", "none", "false"):
        nodes["max_consecutive_genre"].value = NO_LIMIT
    return {key: node.integer() for key, node in nodes.items()}


def read_settings(root: Node) -> Settings:
    nothing: dict[str, Names] = {kind: {} for kind in KINDS}
    extras = {"default": DEFAULT_SCORE, "live_bonus": 0, "repeat_penalty": 0}
    plain = ScreenSettings(
        name="",
        hours=[(timedelta(), DAY)] * 7,
        only=None,
        never=nothing,
        scores=nothing,
        extras=extras,
        preferences=[],
        blocks=[],
        rules=[],
        fallbacks={},
        weight=root.get("weight", 1),
    )
    venue = _screen(root, plain, is_venue=True)
    screens = _screens(root, venue)
    _require_named_screens(venue, screens)
    local, guide = (
        root[key].build(zone, root[key].text()) if root.has(key) else None for key in ("timezone", "guide_timezone")
    )
    return Settings(
        root=root,
        zone=local or guide,
        guide_zone=guide,
        numbers=_numbers(root),
        channel_numbers={loosely(name): node for name, node in root.get("channel_numbers", {}).entries()},
        venue=venue,
        screens=screens,
        protect_live=root.get("protect_live", False).flag(),
        separate_copies=root.get("separate_copies", False).flag(),
    )
