"""One day of an XMLTV guide, with a venue's settings, as an instance."""

from bisect import bisect_right
from collections import Counter
from datetime import UTC, date, datetime, timedelta, tzinfo

from cpsched.core.clock import midnight
from cpsched.core.errors import log
from cpsched.core.words import count, fold, shown
from cpsched.reading.document import Node
from cpsched.reading.source import Source
from cpsched.tv.formats.settings import Period, Settings
from cpsched.tv.formats.xmltv_listings import Listing, read_listings
from cpsched.tv.instance import Channel, Instance, PriorityBlock, Programme, TimePreference

DAY = 1440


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


def _first_full_day(starts: list[datetime], zone: tzinfo) -> date:
    """Guides begin with stragglers from the evening before, so thin days are passed over."""
    days: Counter[date] = Counter()
    for start, programmes in Counter(starts).items():
        days[start.astimezone(zone).date()] += programmes
    busiest = max(days.values(), default=0)
    return min((day for day, programmes in days.items() if 2 * programmes >= busiest), default=date(2000, 1, 1))


def _programmes(
    listings: list[Listing], names: list[str], day: _Day, settings: Settings, untidy: Counter[str]
) -> list[Programme]:
    opening, closing = day.minutes(settings.hours)
    starts = sorted(day.minute(listing.start) for listing in listings)
    programmes: dict[tuple[int, int, str], Programme] = {}
    uses: Counter[str] = Counter()
    for listing in listings:
        start = day.minute(listing.start)
        if start >= closing:
            continue
        if listing.stop:
            end = day.minute(listing.stop)
        elif start < starts[-1]:
            end = starts[bisect_right(starts, start)]
        else:
            untidy["with no stop and nothing after it: left out"] += start >= opening - DAY
            continue
        if end < start:
            untidy["with the end before the start: taken to run past midnight"] += 1
            end += DAY
        if end > opening and (start, end, listing.title) not in programmes:
            name = listing.start.astimezone(day.midnight.tzinfo).strftime("%Y%m%dT%H%M")
            uses[name] += 1
            name += f"-{uses[name]}" if uses[name] > 1 else ""
            genre = settings.genre(listing.categories)
            score = settings.score(listing.title, genre, names)
            programmes[start, end, listing.title] = Programme(name, start, end, genre, score, listing.title)
    return list(programmes.values())


def _channel_ids(node: Node, name: str, names: dict[str, list[str]]) -> list[str]:
    ids = [channel for channel, known in names.items() if fold(name) in known]
    if not ids:
        raise node.error(f"the guide has no channel with the id or name {shown(name)}")
    return ids


def read_xmltv(source: Source, settings: Settings, chosen_date: date | None) -> Instance:
    guide = read_listings(source)
    starts = [listing.start for listings in guide.by_channel.values() for listing in listings]
    zone = settings.zone or (min(starts).tzinfo if starts else None) or UTC
    day = _Day(chosen_date or settings.date or _first_full_day(starts, zone), zone)
    names = {key: [fold(key), fold(guide.names.get(key, key))] for key in [*guide.names, *guide.by_channel]}
    for name, node in settings.root.get("scores", {}).get("channels", {}).entries():
        _channel_ids(node, name, names)

    untidy: Counter[str] = Counter()
    channels = [
        Channel(
            key, _programmes(guide.by_channel.get(key, []), known, day, settings, untidy), guide.names.get(key) or key
        )
        for key, known in names.items()
    ]
    for kind, programmes in (+untidy).items():
        log.warning("%s: %s %s", source.name, count(programmes, "programme"), kind)
    if starts and not any(channel.programmes for channel in channels):
        first, last = (moment.astimezone(zone).date() for moment in (min(starts), max(starts)))
        if not first - timedelta(days=1) < day.midnight.date() <= last:
            raise source.error(f"nothing is on air on {day.midnight.date()}; the guide covers {first} to {last}")
        log.warning("%s: nothing is on air in the opening hours of %s", source.name, day.midnight.date())
    opening, closing = day.minutes(settings.hours)
    return settings.root.build(
        Instance,
        channels=channels,
        opening_time=opening,
        closing_time=closing,
        midnight=day.midnight,
        time_preferences=[TimePreference(*day.minutes(p), genre, bonus) for p, genre, bonus in settings.preferences],
        priority_blocks=[
            PriorityBlock(*day.minutes(p), [key for n in nodes for key in _channel_ids(n, str(n.id()), names)])
            for p, nodes in settings.blocks
        ],
        **settings.numbers,
    )
