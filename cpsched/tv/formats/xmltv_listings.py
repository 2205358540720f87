"""Streams an XMLTV file into plain records."""

import re
import sys
from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from typing import NamedTuple

from attrs import define

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import count, is_digits, listing, loosely, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.files.markup import parse_markup
from cpsched.reading.source import Source
from cpsched.reading.times.clocks import YEARS
from cpsched.tv.formats.marks import Blurb, Marks, episode_in, read_blurb, read_marks, sides_in, unmarked

TEXT_LENGTH = 1000  # characters that are kept of a title, name or category
DESCRIPTION_LENGTH = 20_000  # and that are searched of a description
MOST_NAMES = 20  # titles, categories or names, of one programme or channel

_TIME = re.compile(
    r"(\d{4})-?(\d\d)?-?(\d\d)?[T ]?(\d\d)?:?(\d\d)?:?(\d\d)?(?:\.\d+)? *(?:(?:GMT|"
    r"UTC)?([+-])(\d\d?):?(\d\d)?|([A-Za-z]{1,5}))?"
)
_ZONE_HOURS = {
    "Z": 0,
    "UT": 0,
    "UTC": 0,
    "GMT": 0,
    "WET": 0,
    "WEST": 1,
    "BST": 1,
    "CET": 1,
    "MET": 1,
    "MEZ": 1,
    "CEST": 2,
}
_ZONE_HOURS |= {"MEST": 2, "MESZ": 2, "EET": 2, "SAST": 2, "EEST": 3, "MSK": 3, "HKT": 8, "SGT": 8, "AWST": 8, "JST": 9}
_ZONE_HOURS |= {"KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "BRT": -3, "ADT": -3, "AST": -4, "EDT": -4}
_ZONE_HOURS |= {
    "EST": -5,
    "CDT": -5,
    "CST": -6,
    "MDT": -6,
    "MST": -7,
    "PDT": -7,
    "PST": -8,
    "AKDT": -8,
    "AKST": -9,
    "HST": -10,
}
_UNIT_MINUTES = {"seconds": 1 / 60, "minutes": 1, "hours": 60}
_FLAGS = {"live": "live", "previously-shown": "repeat", "sport": "sport"}
_WANTED = frozenset(
    ["title", "sub-title", "category", "length", "display-name", "lcn", "desc", "team", "keyword", "episode-num"]
)


@define(eq=False)
class Listing:
    start: datetime
    stop: datetime | None
    titles: tuple[str, ...] = ()
    sub_titles: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()  # folded
    teams: tuple[str, ...] = ()
    episode: str = ""
    blurb: Blurb = Blurb()
    words: tuple[str, ...] = ()  # those of the settings that occur in its titles, teams and keywords
    described_words: tuple[str, ...] = ()  # and in its description
    minutes: int = 0  # its stated length, if any
    flags: tuple[str, ...] = ()  # live, repeat or sport, where an element says so
    in_clump: bool = False  # it shares its time with the one before

    @property
    def title(self) -> str:
        return self.titles[0] if self.titles else ""

    @property
    def marks(self) -> Marks:
        return read_marks(self.titles + self.sub_titles, self.categories, self.flags, self.blurb)

    @property
    def who_plays(self) -> tuple[str, ...]:
        """Apart from what its titles say."""
        return self.teams or (self.blurb.teams if self.blurb.teams and self.marks.sport else ())

    @property
    def sides(self) -> frozenset[str]:
        """Who plays, wherever that is said, in the form in which they are compared."""
        found = (sides_in(title, self.marks.sport) for title in (*self.titles[:1], *self.sub_titles[:1]))
        return frozenset(next(filter(None, found), ()) or map(unmarked, self.who_plays))


class Airing(NamedTuple):
    """A listing, on the axis of the days that are planned."""

    channel: str
    channel_name: str
    listing: Listing
    start: int
    end: int


class Listings:
    def __init__(self, words: Collection[str], zone: tzinfo | None) -> None:
        """`words` are looked for in all texts. `zone` is for times without an offset, which are UTC by default."""
        self.names: dict[str, list[str]] = {}
        self.numbers: dict[str, str] = {}
        self.by_channel: dict[str, list[Listing]] = {}
        self.genres: dict[str, str] = {}  # by loose name, the first spelling of each
        self.zones: set[str] = set()  # the names that times have, in place of an offset; empty for none at all
        self.skipped: dict[str, list[str]] = defaultdict(list)  # by cause, an example for each programme
        self._words = {
            word: re.compile(rf"(?<!\w){re.escape(word)}(?!\w)" if word.isascii() else re.escape(word))
            for word in words
        }
        self._zone, self._moments = zone, dict[str, datetime | None]()
        self._genre = cache(lambda text: self.genres.setdefault(loosely(text), text.casefold()))
        self._count = self._depth = 0
        self._channel: str | None = None
        self._listing: Listing | None = None
        self._text: str | None = None  # None outside the elements whose text is wanted
        self._attributes: dict[str, str] = {}

    def _read_moment(self, text: str) -> datetime | None:
        match = _TIME.fullmatch(text.strip())
        if not match or int(match[1]) not in YEARS or (match[10] or "Z").upper() not in _ZONE_HOURS:
            return None
        hours = int(match[8]) + int(match[9] or 0) / 60 if match[7] else _ZONE_HOURS[(match[10] or "Z").upper()]
        hour, minute = int(match[4] or 0), int(match[5] or 0)
        try:
            zone = (
                timezone(timedelta(hours=-hours if match[7] == "-" else hours))
                if match[7] or match[10]
                else self._zone or UTC
            )
            day = datetime(int(match[1]), int(match[2] or 1), int(match[3] or 1), tzinfo=zone)
        except ValueError:
            return None
        if not match[7]:
            self.zones.add((match[10] or "").upper())
        return day + timedelta(hours=hour, minutes=minute) if hour <= 24 and minute < 60 else None

    def _moment(self, text: str) -> datetime | None:
        if text not in self._moments:
            self._moments[text] = self._read_moment(text)
        return self._moments[text]

    def _programme(self, attributes: dict[str, str]) -> Listing | None:
        self._count += 1
        limits.at_most(self._count, limits.LISTINGS, "programmes")
        first, last, channel = (
            attributes.get("start", ""),
            attributes.get("stop", "").strip(),
            attributes.get("channel", "").strip(),
        )
        start, stop = self._moment(first), self._moment(last) if last else None
        if not channel:
            self.skipped["with no channel"].append(first)
        elif start is None or (last and stop is None):
            text = first if start is None else last
            name = re.search("[A-Za-z]+$", text.strip())
            unknown = name and name[0].upper() not in _ZONE_HOURS
            self.skipped[
                f"in the unknown time zone {shown(name[0])}" if name and unknown else "with a time that cannot be read"
            ].append(text)
        elif stop and stop < start - timedelta(days=1):
            self.skipped["that would stop over a day before it starts"].append(first)
        else:
            entry = Listing(start, stop, in_clump=not attributes.get("clumpidx", "0").strip().startswith("0"))
            self.by_channel.setdefault(channel, []).append(entry)
            return entry
        return None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth == 3:
            if tag in _WANTED:
                self._text, self._attributes = "", attributes
            elif self._listing and tag in _FLAGS:
                self._listing.flags += (_FLAGS[tag],) * (_FLAGS[tag] not in self._listing.flags)
        elif self._depth == 2:
            self._listing = self._programme(attributes) if tag == "programme" else None
            self._channel = attributes.get("id", "").strip() or None if tag == "channel" else None
            if self._channel:
                self.names.setdefault(self._channel, [])
        elif self._depth == 1 and tag != "tv":
            raise InputError(f"not XMLTV: the outermost element is {shown(tag)}, not 'tv'")
        elif self._depth > limits.NESTING:
            raise InputError(f"nested more deeply than the limit of {limits.NESTING} levels")

    def data(self, text: str) -> None:
        if self._text is not None:
            self._text = (self._text + text)[:DESCRIPTION_LENGTH]

    def _words_in(self, text: str) -> tuple[str, ...]:
        if not self._words:
            return ()
        loose = loosely(text)
        return tuple(word for word, pattern in self._words.items() if word in loose and pattern.search(loose))

    def _describe(self, entry: Listing, tag: str, text: str) -> None:
        if self._words and tag in ("title", "sub-title", "team", "keyword"):
            entry.words += self._words_in(text)
        if tag == "title":
            entry.titles = (*entry.titles, sys.intern(text[:TEXT_LENGTH]))[:MOST_NAMES]
        elif tag == "sub-title":
            entry.sub_titles = (*entry.sub_titles, sys.intern(text[:TEXT_LENGTH]))[:MOST_NAMES]
        elif tag == "category":
            entry.categories = (*entry.categories, self._genre(text[:TEXT_LENGTH]))[:MOST_NAMES]
        elif tag == "desc":
            entry.described_words += self._words_in(text)
            entry.blurb = entry.blurb if entry.blurb.digest else read_blurb(text)
        elif tag == "team":
            entry.teams = (*entry.teams, sys.intern(text[:TEXT_LENGTH]))[:MOST_NAMES]
        elif tag == "episode-num" and not entry.episode:
            entry.episode = episode_in(text[:TEXT_LENGTH], self._attributes.get("system", ""))
        elif tag == "length" and is_digits(text):
            entry.minutes = min(1440, round(int(text) * _UNIT_MINUTES.get(self._attributes.get("units", "minutes"), 0)))

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._text is None or self._depth != 2:
            return
        text, self._text = tidy(self._text), None
        if self._listing and text:
            self._describe(self._listing, tag, text)
        elif self._channel and text and tag == "display-name" and len(self.names[self._channel]) < MOST_NAMES:
            self.names[self._channel].append(text[:TEXT_LENGTH])
        elif self._channel and text and tag == "lcn":
            self.numbers[self._channel] = text[:20]

    def number(self, channel: str) -> str:
        """On the remote control: its `lcn`, or a name that is just a number."""
        named = (name for name in self.names.get(channel, ()) if re.fullmatch(r"\d{1,5}([.-]\d{1,2})?", name))
        return self.numbers.get(channel) or next(named, "")

    def name(self, channel: str) -> str:
        return [*self.names.get(channel, ()), channel][0]

    def known_as(self, channel: str) -> list[str]:
        return [loosely(name) for name in (channel, *self.names.get(channel, ()), self.number(channel)) if name]

    def categories(self) -> Counter[str]:
        return Counter(category for own in self.by_channel.values() for entry in own for category in entry.categories)


def read_listings(source: Source, words: Collection[str], zone: tzinfo | None) -> Listings:
    guide, account = Listings(words, zone), source.account
    parse_markup(source, guide)
    for cause, examples in guide.skipped.items():
        sentence = f"{count(len(examples), 'programme')} {cause}, such as at {shown(examples[0])}"
        if not guide.by_channel and "time" in cause:
            raise source.error(f"it has {sentence}, and no others; XMLTV writes 20270328183000 +0100")
        record(account.skipped, f"{source.name}: left out: {sentence}")
    if named := [f"{name} as {_ZONE_HOURS[name]:+03}:00" for name in sorted(guide.zones) if _ZONE_HOURS.get(name)]:
        record(
            account.guesses,
            f"{source.name}: its time zones were taken so: {listing(named)}; only an offset such as -0600 is certain",
        )
    if "" in guide.zones and zone is None:
        advice = 'if they are local times, put guide_timezone = "Europe/Berlin", or the like, into the settings'
        record(account.guesses, f"{source.name}: times without an offset are UTC, as XMLTV has it; {advice}")
    return guide
