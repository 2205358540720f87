"""Which listings of one day are one event: HD, regional and +1 copies, and repeats.

A wrong match would lose a programme, so two listings need evidence for them, and nothing that tells them apart.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from typing import NamedTuple

from attrs import define, field

from cpsched.core.words import loosely
from cpsched.tv.formats.marks import Marks, names_only_a_sport, squad_in, unmarked
from cpsched.tv.formats.xmltv_listings import Airing

SLACK = 5  # minutes by which guides disagree
FEATURE_LENGTH = 75  # what is shorter, and has only a title, is taken for one of a series
MOST_REPEATS = 3  # on one channel; a title that comes more often is a strand, with other content each time
LOOK_BACK = 12  # listings with the same key

_PICTURE = re.compile(r"\b(?:f?hd|uhd|sd|4k|hevc)\b")
_DELAY = re.compile(r"(?:\+ ?|\bplus ?)(\d{1,2}) ?h?\b")
_NUMBER = re.compile(r"\d+|\b(?:one|two|three|four|five)\b")


class _Feed(NamedTuple):
    """What its name says of a channel."""

    name: str  # without HD or +1
    delay: int  # in minutes
    brand: str
    numbers: tuple[str, ...]


@lru_cache(4096)
def _feed(name: str) -> _Feed:
    text = _PICTURE.sub(" ", loosely(name))
    delay = _DELAY.search(text)
    words = re.findall(r"[^\W\d_]+|\d+", _DELAY.sub(" ", text))
    numbers = tuple(word for word in words if _NUMBER.fullmatch(word))
    return _Feed(" ".join(words), 60 * int(delay[1]) if delay else 0, [*words, ""][0], numbers)


@define(eq=False)
class _Entry:
    airing: Airing
    feed: _Feed
    title: str
    sub_title: str
    sides: frozenset[str]  # who plays
    marks: Marks
    edition: tuple[Hashable, ...]  # such as highlights, or the women's match
    airings: int = 1  # of its title on its channel
    group: "_Group" = field(init=False)

    @property
    def length(self) -> int:
        return self.airing.end - self.airing.start

    @property
    def details(self) -> tuple[Hashable, ...]:
        """What names one episode or match. Each is empty where the guide does not say it."""
        return self.sub_title, self.airing.listing.episode, self.sides

    @property
    def words(self) -> set[str]:
        return set(f"{self.title} {self.sub_title}".split())


@define(eq=False)
class _Group:
    entries: list[_Entry]
    evidence: list[str] = field(factory=list)


class Event(NamedTuple):
    airings: list[Airing]  # in order of time
    evidence: list[str]

    def is_late(self, airing: Airing) -> bool:
        return not at_once(self.airings[0], airing)


def _entry(airing: Airing) -> _Entry:
    listing = airing.listing
    title, sub_title = unmarked(listing.title), unmarked(listing.sub_titles[0]) if listing.sub_titles else ""
    marks = listing.marks
    edition = marks.highlights, *(squad_in(f"{title} {sub_title}") if marks.sport else ())
    return _Entry(airing, _feed(airing.channel_name), title, sub_title, listing.sides, marks, edition)


def at_once(one: Airing, other: Airing) -> bool:
    """Coverage of a match can start earlier on one channel. On a +1 channel, it also ends later."""
    shift = min(abs(one.start - other.start), abs(one.end - other.end))
    overlap = min(one.end, other.end) - max(one.start, other.start)
    return shift <= 3 * SLACK and 2 * overlap >= max(one.end - one.start, other.end - other.start)


def _are_told_apart(one: _Entry, other: _Entry) -> bool:
    if one.edition != other.edition:
        return True
    if one.sides and other.sides:  # each channel words the rest in its own way, but numbers days and games
        numbers = (re.findall(r"\d+", entry.sub_title) for entry in (one, other))
        return one.sides != other.sides or (one.title == other.title and _differ(*map(tuple, numbers)))
    return _differ(one.sub_title, other.sub_title) or _differ(one.airing.listing.episode, other.airing.listing.episode)


def _differ(one: Hashable, other: Hashable) -> bool:
    return bool(one and other and one != other)


def _are_named_alike(one: _Entry, other: _Entry) -> bool:
    return any(own and own == others for own, others in zip(one.details, other.details))


def _are_described_alike(one: _Entry, other: _Entry) -> bool:
    return one.airing.listing.blurb.digest == other.airing.listing.blurb.digest != 0


def _are_described_apart(one: _Entry, other: _Entry) -> bool:
    return _differ(one.airing.listing.blurb.digest, other.airing.listing.blurb.digest)


def _is_particular(entry: _Entry) -> bool:
    """Whether its title alone could name one event."""
    return " " in entry.title and not names_only_a_sport(entry.title)


def _is_on_a_twin(one: _Entry, other: _Entry) -> bool:
    starts = (entry.airing.start - entry.feed.delay for entry in (one, other))
    is_twin = one.feed.name == other.feed.name or one.feed.delay != other.feed.delay  # a +1 channel has no region
    return is_twin and one.airing.channel != other.airing.channel and abs(next(starts) - next(starts)) <= SLACK


def _is_simulcast(one: _Entry, other: _Entry) -> bool:
    if one.airing.channel == other.airing.channel or not at_once(one.airing, other.airing):
        return False
    if _are_named_alike(one, other):
        return True
    # Sport 1 and Sport 2 can both have a League Match, with the same stock description.
    is_one_brand = one.feed.brand == other.feed.brand
    if _are_described_apart(one, other) or (is_one_brand and one.feed.numbers != other.feed.numbers):
        return False
    is_spelled_alike = loosely(one.airing.listing.title) == loosely(other.airing.listing.title)
    return is_one_brand or _are_described_alike(one, other) or (is_spelled_alike and _is_particular(one))


def _is_same_match(one: _Entry, other: _Entry) -> bool:
    """Under other titles. Two countries can meet in two sports on one day."""
    first, second = one.airing.listing, other.airing.listing
    is_one_sport = one.words <= other.words or other.words <= one.words or first.categories == second.categories
    is_replay = other.marks.repeat and not one.marks.repeat and one.length >= FEATURE_LENGTH
    return is_one_sport and (at_once(one.airing, other.airing) or is_replay)


def _is_repeat(one: _Entry, other: _Entry) -> bool:
    first, second = one.marks, other.marks
    is_named, is_elsewhere = _are_named_alike(one, other), one.airing.channel != other.airing.channel
    is_as_long = 4 * abs(one.length - other.length) <= max(one.length, other.length)
    if _differ(one.sub_title, other.sub_title) and not second.repeat:  # such as a preview of the match
        return False
    if at_once(one.airing, other.airing) or (_are_described_apart(one, other) and not is_named):
        return False
    if second.live:  # a later session, unless a delayed channel has copied the listing with its mark
        return first.live and is_elsewhere and is_as_long and bool(one.sides & other.sides)
    if second.repeat and (is_named or not first.repeat):
        return True
    if first.sport and not (one.sides or first.live or _are_described_alike(one, other)):  # two sessions of Day 5
        return False
    is_long = one.length >= FEATURE_LENGTH
    goes_on = not is_elsewhere and other.airing.start - one.airing.end <= 30
    if is_named:
        return is_as_long and (is_long or not goes_on)
    is_strand = goes_on or first.news or other.airings > MOST_REPEATS
    return is_as_long and not is_strand and (_are_described_alike(one, other) or (is_long and _is_particular(one)))


class _Rule(NamedTuple):
    evidence: str
    key: Callable[[_Entry], Hashable]  # only listings with the same are compared, and none with an empty one
    holds: Callable[[_Entry, _Entry], bool]  # of an earlier and a later one


_RULES = (
    _Rule("an HD or +1 channel", lambda entry: (entry.title, entry.feed.brand, entry.feed.numbers), _is_on_a_twin),
    _Rule("at the same time", lambda entry: entry.title, _is_simulcast),
    _Rule("the same teams", lambda entry: entry.sides, _is_same_match),
    _Rule("shown again", lambda entry: (entry.title, entry.details, entry.airing.channel), _is_repeat),
    _Rule("shown again", lambda entry: entry.title, _is_repeat),
)


def _join(one: _Group, other: _Group, evidence: str) -> None:
    """A listing with few details must not join two that are told apart."""
    if not any(_are_told_apart(a, b) for a in one.entries for b in other.entries):
        one.entries += other.entries
        one.evidence += [*other.evidence, evidence]
        for entry in other.entries:
            entry.group = one


def _by(key: Callable[[_Entry], Hashable], entries: list[_Entry]) -> list[list[_Entry]]:
    """The lists of several that share a key, each in its order."""
    found = defaultdict(list)
    for entry in entries:
        found[key(entry)].append(entry)
    return [alike for own, alike in found.items() if own and len(alike) > 1]


def twins(name: str, names: Iterable[str]) -> list[str]:
    """The HD and +1 channels of one that is neither."""
    if _PICTURE.search(loosely(name)) or _feed(name).delay:
        return []
    return [other for other in names if other != name and _feed(other).name == _feed(name).name]


def find_events(airings: Iterable[Airing]) -> list[Event]:
    """Those that have several airings."""
    titled = (own for own in airings if own.listing.title and not own.listing.marks.nothing_on)
    entries = sorted(map(_entry, titled), key=lambda entry: entry.airing.start)
    for entry in entries:
        entry.group = _Group([entry])
    for alike in _by(lambda entry: (entry.title, entry.airing.channel), entries):
        for entry in alike:
            entry.airings = len(alike)
    for rule in _RULES:
        for alike in _by(rule.key, entries):
            for at, later in enumerate(alike):
                for earlier in reversed(alike[max(0, at - LOOK_BACK) : at]):
                    is_open = earlier.group is not later.group and not _are_told_apart(earlier, later)
                    if is_open and rule.holds(earlier, later):
                        _join(earlier.group, later.group, rule.evidence)
    groups = _by(lambda entry: entry.group, entries)
    return [Event([entry.airing for entry in own], list(dict.fromkeys(own[0].group.evidence))) for own in groups]
