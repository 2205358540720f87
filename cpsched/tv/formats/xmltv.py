"""One day of an XMLTV guide, with a venue's settings, as an instance."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import Any

from cpsched.core.clock import midnight
from cpsched.core.words import count, fold
from cpsched.reading.account import record
from cpsched.reading.files.document import Node
from cpsched.reading.source import Source
from cpsched.tv.formats import scoring
from cpsched.tv.formats.settings import Names, Period, ScreenSettings, Settings
from cpsched.tv.formats.xmltv_listings import Listing, Listings, read_listings
from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, Key, PriorityBlock, Programme, Screen, TimePreference

DAY = 1440
LONGEST_OPEN_END = 720  # minutes; a later next start does not tell when a programme without a stop ends


class _Day:
    """Turns moments and clock times into real minutes since a local midnight."""

    def __init__(self, day: date, zone: tzinfo) -> None:
        self.midnight = midnight(day).replace(tzinfo=zone)
        self._origin = self.midnight.timestamp()

    def minute(self, moment: datetime) -> int:
        return round((moment.timestamp() - self._origin) / 60)

    def minutes(self, period: Period) -> tuple[int, int]:
        start, end = (self.minute(self.midnight + clock) for clock in period)
        return start, max(start, end)

    def hours(self, screen: ScreenSettings) -> tuple[int, int]:
        return self.minutes(screen.hours[self.midnight.weekday()])

    def windows(self, period: Period, hours: tuple[int, int]) -> list[tuple[int, int]]:
        """A window comes round every day. These are the times when it meets the opening hours."""
        found: list[tuple[int, int]] = []
        for days in map(timedelta, (-1, 0, 1)):
            start, end = self.minutes((period[0] + days, period[1] + days))
            if start < hours[1] and end > hours[0]:
                found = [(found[0][0], end)] if found and found[-1][1] == start else [*found, (start, end)]
        return found


def _commonest_zone(starts: Counter[tuple[datetime, Any]], day: date | None = None) -> tzinfo:
    offsets: Counter[timedelta] = Counter()
    for (start, offset), programmes in starts.items():
        if day in (None, start.date()):
            offsets[offset] += programmes
    return timezone(offsets.most_common(1)[0][0]) if offsets else _commonest_zone(starts) if day and starts else UTC


def _choose_day(source: Source, guide: Listings, settings: Settings, chosen: date | None) -> _Day:
    """Guides begin with stragglers from the evening before, so thin days are passed over."""
    starts = Counter((entry.start, entry.start.utcoffset()) for own in guide.by_channel.values() for entry in own)
    days, zone = Counter[date](), settings.zone or _commonest_zone(starts)
    for (start, _), programmes in starts.items():
        days[start.astimezone(zone).date()] += programmes
    source.account.guide["days"] = [{"date": str(day), "programmes": days[day]} for day in sorted(days)]
    full = [day for day, programmes in days.items() if 2 * programmes >= max(days.values())]
    day = chosen or min(full, default=date(2000, 1, 1))
    if not chosen and len(full) > 1:
        record(
            source.account.guesses,
            f"{source.name}: its first full day, {day}, is scheduled; --date chooses another",
            harmless=True,
        )
    if not settings.zone:
        zone = _commonest_zone(starts, day)
        if len({offset for _, offset in starts}) > 1:
            advice = 'put timezone = "Europe/Berlin", or the like, into the settings to be sure'
            record(
                source.account.guesses,
                f"{source.name}: times are shown in {zone}, the commonest offset on {day}; {advice}",
            )
    stops = (entry.stop or entry.start for own in guide.by_channel.values() for entry in own)
    if days and (
        day < min(days) - timedelta(days=1) or not any(stop > midnight(day).replace(tzinfo=zone) for stop in stops)
    ):
        raise source.error(f"nothing is on air on {day}; the guide covers {min(days)} to {max(days)}")
    return _Day(day, zone)


def _timed(
    listings: list[Listing], day: _Day, hours: tuple[int, int], untidy: Counter[str]
) -> Iterator[tuple[Listing, int, int]]:
    """Those that are on air in the opening hours, with their start and end."""
    starts = sorted(day.minute(entry.start) for entry in listings)
    for entry in listings:
        start = day.minute(entry.start)
        if start >= hours[1]:
            continue
        following = starts[bisect_right(starts, start)] if start < starts[-1] else None
        if entry.stop:
            end = day.minute(entry.stop)
        elif following is not None and following - start <= LONGEST_OPEN_END:
            end = following
        elif entry.minutes:
            end = start + entry.minutes
        else:
            untidy[f"with no stop, and nothing after it within {LONGEST_OPEN_END // 60} hours: left out"] += (
                start >= hours[0] - DAY
            )
            continue
        if end < start:
            untidy["with the end before the start: taken to run past midnight"] += 1
            end += DAY
        if end > hours[0]:
            yield entry, start, end


class _Builder:
    def __init__(self, source: Source, settings: Settings, chosen: date | None) -> None:
        self._source, self._settings = source, settings
        self._guide = guide = read_listings(source, [word for word, _ in settings.names("words")], settings.guide_zone)
        self._known_as = {key: guide.known_as(key) for key in (*guide.names, *guide.by_channel)}
        source.account.guide |= {"days": [], "channels": self._channel_account()}
        source.account.guide["genres"] = [
            {"genre": name, "programmes": n} for name, n in guide.categories().most_common()
        ]
        self._day = _choose_day(source, guide, settings, chosen)
        scoring.note_unmatched(source, settings, guide)
        self._entries: dict[Key, tuple[Listing, scoring.Names]] = {}
        self.clumped: set[Key] = set()

    def _channel_account(self) -> list[dict[str, Any]]:
        guide = self._guide
        return [
            {
                "id": key,
                "names": guide.names.get(key, []),
                "number": guide.number(key),
                "programmes": len(guide.by_channel.get(key, ())),
            }
            for key in self._known_as
        ]

    def _channel(self, key: str, hours: tuple[int, int], untidy: Counter[str]) -> Channel:
        venue, programmes, uses = self._settings.venue, dict[tuple[int, int, str], Programme](), Counter[str]()
        for entry, start, end in _timed(self._guide.by_channel.get(key, []), self._day, hours, untidy):
            if (start, end, entry.title) not in programmes:
                name = entry.start.astimezone(self._day.midnight.tzinfo).strftime("%Y%m%dT%H%M")
                uses[name] += 1
                name += f"-{uses[name]}" if uses[name] > 1 else ""
                names, genre = scoring.names_of(entry, self._known_as[key]), scoring.genre(venue, entry)
                programmes[start, end, entry.title] = Programme(
                    name,
                    start,
                    end,
                    genre,
                    scoring.score(venue, entry, names),
                    entry.title,
                    sub_title=(*entry.sub_titles, "")[0],
                    categories=[c for c in entry.categories if c != genre],
                    in_runs=bool(entry.categories),
                )
                self._entries[key, name] = entry, names
                self.clumped |= {(key, name)} if entry.in_clump else set()
        numbers = (
            str(node.id()) for name, node in self._settings.channel_numbers.items() if name in self._known_as[key]
        )
        return Channel(
            key,
            programmes.values(),
            [*self._guide.names.get(key, []), key][0],
            number=next(numbers, self._guide.number(key)),
        )

    def _ids(self, names: Iterable[str]) -> set[str]:
        wanted = set(names)
        return {key for key, known in self._known_as.items() if not wanted.isdisjoint(known)}

    def _windows(self, period: Period, node: Node, hours: tuple[int, int]) -> list[tuple[int, int]]:
        windows = self._day.windows(period, hours)
        if not windows and hours[0] < hours[1] and len(set(self._settings.venue.hours)) == 1:
            record(
                self._source.account.unmatched,
                str(node.error("its times lie outside the opening hours, so it has no effect")),
            )
        return windows

    def _timed_rules(
        self, screen: ScreenSettings, skip: ScreenSettings | None, hours: tuple[int, int]
    ) -> dict[str, Any]:
        """Those that the screen does not have from `skip`."""
        preferences, blocks = (
            (screen.preferences[len(skip.preferences) :], screen.blocks[len(skip.blocks) :])
            if skip
            else (screen.preferences, screen.blocks)
        )
        return {
            "time_preferences": [
                TimePreference(*w, fold(node.text()), bonus)
                for p, node, bonus in preferences
                for w in self._windows(p, node, hours)
            ],
            "priority_blocks": [
                PriorityBlock(*w, self._ids(names)) for p, node, names in blocks for w in self._windows(p, node, hours)
            ],
        }

    def _allowed_channels(self, only: Names | None, never: Names) -> set[str] | None:
        return (
            None
            if only is None and not never
            else (set(self._known_as) if only is None else self._ids(only)) - self._ids(never)
        )

    def _screen(self, screen: ScreenSettings, hours: tuple[int, int]) -> Screen:
        venue, own_hours = self._settings.venue, self._day.hours(screen)
        scores, entries = {}, self._entries.items()
        if (screen.scores, screen.extras) != (venue.scores, venue.extras):
            scores = {
                key: own
                for key, entry in entries
                if (own := scoring.score(screen, *entry)) != scoring.score(venue, *entry)
            }
        if screen.scores["channels"]:
            for _, names in self._entries.values():
                scoring.note_weak_veto(self._source, screen, names)
        return Screen(
            screen.name,
            opening_time=None if own_hours == hours else own_hours[0],
            closing_time=None if own_hours == hours else own_hours[1],
            channels=self._allowed_channels(screen.only, screen.never["channels"]),
            barred=[key for key, (_, names) in entries if scoring.is_barred(screen, names | {"channels": []})]
            if any(screen.never.values())
            else (),
            scores=scores,
            **self._timed_rules(screen, venue, own_hours),
        )

    def instance(self) -> Instance:
        settings, untidy = self._settings, Counter[str]()
        each = [self._day.hours(screen) for screen in settings.screens]
        opened = [own for own in each if own[0] < own[1]] or each
        hours = min(own[0] for own in opened), max(own[1] for own in opened)
        channels = [self._channel(key, hours, untidy) for key in self._known_as]
        for kind, programmes in (+untidy).items():
            entries = self._source.account.skipped if "left out" in kind else self._source.account.guesses
            record(entries, f"{self._source.name}: {count(programmes, 'programme')} {kind}")
        screens = {id(screen): screen for screen in settings.screens}
        made = {key: self._screen(screen, hours) for key, screen in screens.items()}
        return settings.root.build(
            Instance,
            channels=channels,
            opening_time=hours[0],
            closing_time=hours[1],
            midnight=self._day.midnight,
            screens=[made[id(screen)] for screen in settings.screens],
            **self._timed_rules(settings.venue, None, hours),
            **settings.numbers,
        )


def read_xmltv(source: Source, settings: Settings, chosen: date | None) -> tuple[Instance, set[Key]]:
    """The instance, and the programmes that the guide says share their time with another."""
    builder = _Builder(source, settings, chosen)
    return builder.instance(), builder.clumped
