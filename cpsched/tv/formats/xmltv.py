"""Days of an XMLTV guide, with a venue's settings, as an instance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Any

from attrs import define

from cpsched.core.words import count, fold, loosely, shown
from cpsched.reading.account import record
from cpsched.reading.files.document import Node
from cpsched.reading.source import Source
from cpsched.tv.formats import scoring
from cpsched.tv.formats.axis import Axis
from cpsched.tv.formats.copies import Event, at_once, find_events
from cpsched.tv.formats.dates import choose_dates
from cpsched.tv.formats.rules import Facts, Rule
from cpsched.tv.formats.settings import ClockTimes, ScreenSettings, Settings
from cpsched.tv.formats.unmatched import note_open_twins, note_overruled, note_unmatched, note_weak_veto
from cpsched.tv.formats.xmltv_listings import Airing, read_listings
from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, Hours, Key, Period, PriorityBlock, Programme, Screen, TimePreference, widest


@define
class _Listed:
    """An airing in the opening hours."""

    airing: Airing
    key: Key
    facts: Facts
    event: str = ""
    sharing: Rule | None = None  # the one that says on which screens it can be


class _Builder:
    def __init__(self, source: Source, settings: Settings, wanted: object) -> None:
        self._source, self._settings = source, settings
        self._guide = guide = read_listings(source, settings.words, settings.guide_zone)
        self._known_as = {key: guide.known_as(key) for key in (*guide.names, *guide.by_channel)}
        source.account.guide |= {"days": [], "channels": self._channel_account()}
        source.account.guide["genres"] = [
            {"genre": name, "programmes": n} for name, n in guide.categories().most_common()
        ]
        self._axis = Axis(choose_dates(source, guide, settings, wanted))
        self._days = list(map(widest, zip(*map(self._axis.hours, settings.screens))))
        self._hours = widest(self._days)
        note_unmatched(source, settings, guide)
        self._listed: dict[Airing, _Listed] = {}

    @property
    def clumped(self) -> set[Key]:
        return {own.key for own in self._listed.values() if own.airing.listing.in_clump}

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

    # Programmes

    def _airings(self) -> list[Airing]:
        untidy, found = Counter[str](), list[Airing]()
        for key, listings in self._guide.by_channel.items():
            found += self._axis.airings(key, self._guide.name(key), listings, self._hours, untidy)
        for kind, programmes in (+untidy).items():
            entries = self._source.account.skipped if "left out" in kind else self._source.account.guesses
            record(entries, f"{self._source.name}: {count(programmes, 'programme')} {kind}")
        return found

    def _list(self, airings: list[Airing]) -> None:
        uses = Counter[tuple[str, str]]()
        for airing in airings:
            if any(airing.start < day.end and airing.end > day.start for day in self._days):
                name = airing.listing.start.astimezone(self._axis.zone).strftime("%Y%m%dT%H%M")
                uses[airing.channel, name] += 1
                name += f"-{uses[airing.channel, name]}" if uses[airing.channel, name] > 1 else ""
                facts = scoring.facts_of(airing.listing, self._known_as[airing.channel])
                self._listed[airing] = _Listed(airing, (airing.channel, name), facts)

    def _events(self, airings: list[Airing]) -> Iterable[Event]:
        """What was on air earlier in the day, behind closed doors, still makes a later copy a repeat."""
        waiting = airings
        for day, hours in zip(self._axis.days, self._days):
            dawn = self._axis.on(day, (timedelta(), timedelta())).start
            yield from find_events(own for own in waiting if own.start < hours.end and own.end > dawn)
            waiting = [own for own in waiting if own.start >= hours.end]

    def _join_copies(self, events: Iterable[Event]) -> None:
        account = self._source.account.guide["copies"] = []
        for number, event in enumerate(events, 1):
            if not (copies := [self._listed[airing] for airing in event.airings if airing in self._listed]):
                continue
            is_live = any(airing.listing.marks.live for airing in event.airings if not event.is_late(airing))
            for own in copies:
                own.facts = scoring.as_copy(own.facts, is_late=event.is_late(own.airing), is_live=is_live)
                own.event = str(number)
            account.append(
                {
                    "event": event.airings[0].listing.title,
                    "because": event.evidence,
                    "on": [f"{own.channel_name} {self._clock(own)}" for own in event.airings],
                }
            )

    def _share_screens(self) -> None:
        """An event earns on several screens only in step, so its other copies get no score."""
        by_event, allowed = defaultdict(list), list(map(self._allowed_channels, self._settings.screens))
        for own in self._listed.values():
            own.sharing = scoring.sharing(self._settings.venue, own.facts)
            if own.event and any(channels is None or own.airing.channel in channels for channels in allowed):
                by_event[own.event].append(own)
        for copies in by_event.values():
            if any(own.sharing and own.sharing.screens != 1 for own in copies):
                first = min((own.airing for own in copies), key=lambda airing: airing.start)
                for own in (own for own in copies if not at_once(first, own.airing)):
                    own.facts = own.facts._replace(marks=[*own.facts.marks, scoring.OUT_OF_STEP])

    def _clock(self, airing: Airing) -> str:
        return airing.listing.start.astimezone(self._axis.zone).strftime("%a %H:%M" if self._days[1:] else "%H:%M")

    def _programme(self, listed: _Listed) -> Programme:
        venue, entry, facts = self._settings.venue, listed.airing.listing, listed.facts
        genre, sharing, live = scoring.genre(venue, entry), listed.sharing, "live" in facts.marks
        title, sub_title = scoring.headings(entry)
        return Programme(
            listed.key[1],
            listed.airing.start,
            listed.airing.end,
            genre,
            scoring.score(venue, facts),
            title,
            sub_title=sub_title,
            categories=[c for c in entry.categories if c != genre],
            in_runs=bool(entry.categories),
            teams=entry.who_plays,
            event=listed.event,
            screens=sharing.screens if sharing and sharing.screens else 1,
            live=live,
            protected=scoring.is_protected(venue, facts, by_default=live and self._settings.protect_live),
        )

    def _channels(self) -> list[Channel]:
        """A fallback that is in no guide, such as a slideshow, is a channel without programmes."""
        programmes, numbers = defaultdict(list), self._settings.channel_numbers
        for listed in self._listed.values():
            programmes[listed.airing.channel].append(self._programme(listed))
        channels = []
        for key, known in self._known_as.items():
            given = (str(node.id()) for name, node in numbers.items() if name in known)
            channels.append(
                Channel(key, programmes[key], self._guide.name(key), number=next(given, self._guide.number(key)))
            )
        for name, node in self._settings.fallbacks.items():
            if name in numbers and not self._ids([name]):
                channels.append(Channel(name, [], str(node.id()), number=str(numbers[name].id())))
        return channels

    # Screens

    def _ids(self, names: Iterable[str]) -> list[str]:
        return [key for name in names for key, known in self._known_as.items() if name in known]

    def _windows(self, times: ClockTimes, node: Node, hours: Sequence[Period]) -> list[Period]:
        windows = self._axis.windows(times, hours)
        if not windows and hours[0].start < hours[0].end and len(set(self._settings.venue.hours)) == 1:
            record(
                self._source.account.unmatched,
                str(node.error("its times lie outside the opening hours, so it has no effect")),
            )
        return windows

    def _timed_rules(
        self, screen: ScreenSettings, skip: ScreenSettings | None, hours: Sequence[Period]
    ) -> dict[str, Any]:
        """Those that the screen does not have from `skip`."""
        preferences = screen.preferences[len(skip.preferences) if skip else 0 :]
        blocks = screen.blocks[len(skip.blocks) if skip else 0 :]
        return {
            "time_preferences": [
                TimePreference(*w, self._guide.genres.get(loosely(node.text()), fold(node.text())), bonus)
                for p, node, bonus in preferences
                for w in self._windows(p, node, hours)
            ],
            "priority_blocks": [
                PriorityBlock(*w, self._ids(names)) for p, node, names in blocks for w in self._windows(p, node, hours)
            ],
        }

    def _allowed_channels(self, screen: ScreenSettings) -> set[str] | None:
        if screen.only is None and not screen.never["channels"]:
            return None
        offered = self._known_as if screen.only is None else self._ids(screen.only)
        return set(offered).difference(self._ids(screen.never["channels"]))

    def _fallbacks(self, screen: ScreenSettings) -> list[str]:
        found, never = [], self._ids(screen.never["channels"])
        for name, node in screen.fallbacks.items():
            key = next(iter(self._ids([name])), name)
            if key in never:
                cause = f"{shown(node.value)} is among the channels that are never shown, so it is no fallback there"
                record(self._source.account.warnings, str(node.error(cause)))
            else:
                found.append(key)
        return found

    def _barred(self, screen: ScreenSettings) -> Iterator[Key]:
        """One copy can lack the genre by which another is banned, and two listings can share one slot."""
        listed, name = self._listed.values(), loosely(screen.name)
        banned = [own for own in listed if scoring.is_banned(screen, own.facts)] if any(screen.never.values()) else []
        events = {own.event for own in banned if own.event}
        slots = {(own.airing.channel, own.airing.start) for own in banned}
        for own in listed:
            is_for_others = own.sharing and own.sharing.only_on and name not in own.sharing.only_on
            if own.event in events or (own.airing.channel, own.airing.start) in slots or is_for_others:
                yield own.key

    def _screen(self, screen: ScreenSettings) -> Screen:
        venue, hours, listed, scores = self._settings.venue, self._axis.hours(screen), self._listed.values(), {}
        if (screen.rules, screen.scores, screen.extras) != (venue.rules, venue.scores, venue.extras):
            scores = {own.key: scoring.score(screen, own.facts) for own in listed}
            scores = {own.key: scores[own.key] for own in listed if scores[own.key] != scoring.score(venue, own.facts)}
        for own in listed if any(node.value <= 0 for node in screen.scores["channels"].values()) else ():
            note_weak_veto(self._source, screen, own.facts)
        note_overruled(self._source, screen, [own.facts for own in listed])
        note_open_twins(self._source, screen, self._guide)
        has_own_hours = len(hours) == 1 and hours[0] != self._hours
        return screen.weight.build(
            Screen,
            screen.name,
            opening_time=hours[0].start if has_own_hours else None,
            closing_time=hours[0].end if has_own_hours else None,
            days=[Hours(*own) for own in hours] if len(hours) > 1 else (),
            weight=screen.weight.number(),
            channels=self._allowed_channels(screen),
            barred=self._barred(screen),
            scores=scores,
            fallbacks=self._fallbacks(screen),
            **self._timed_rules(screen, venue, hours),
        )

    def instance(self) -> Instance:
        settings, airings = self._settings, self._airings()
        self._list(airings)
        if not settings.separate_copies:
            self._join_copies(self._events(airings))
        self._share_screens()
        screens = {id(screen): screen for screen in settings.screens}
        made = {key: self._screen(screen) for key, screen in screens.items()}
        return settings.root.build(
            Instance,
            channels=self._channels(),
            opening_time=self._hours.start,
            closing_time=self._hours.end,
            midnight=self._axis.midnight,
            screens=[made[id(screen)] for screen in settings.screens],
            **self._timed_rules(settings.venue, None, self._days),
            **settings.numbers,
        )


def read_xmltv(source: Source, settings: Settings, wanted: object) -> tuple[Instance, set[Key]]:
    """For the `wanted` days: the instance, and the programmes that the guide says share their time with another."""
    builder = _Builder(source, settings, wanted)
    return builder.instance(), builder.clumped
