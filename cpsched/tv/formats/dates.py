"""Which days of an XMLTV guide are planned, and in which zone."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import Any, NamedTuple

from cpsched.core import limits
from cpsched.core.clock import midnight, weekday
from cpsched.core.errors import InputError
from cpsched.core.words import fold, listing, shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.times.clocks import parse_date
from cpsched.tv.formats.settings import Settings
from cpsched.tv.formats.xmltv_listings import Listings

_ISO = r"\d{4}-\d\d?-\d\d?"
_UNTIL = rf" ?(?:\.{{2,}}(?!\.)|…|–|—| - | to | until |--|(?<=[a-z])-(?=[a-z]+$)|[-/:](?={_ISO}$)) ?"
_FROM_TODAY = {"today": 0, "tonight": 0, "tomorrow": 1}

Starts = Counter[tuple[datetime, Any]]  # programmes, by their start and its offset


class Dates(NamedTuple):
    days: list[date]  # in order
    zone: tzinfo


def _ranges(text: str) -> list[list[str]]:
    """Each is one day, or the first and the last. A comma can also lie within a date, as in `Sat, 15 May 2027`."""
    spelled = re.sub(r"\bweekend\b", "sat..sun", fold(text))
    ranges = [re.split(_UNTIL, part.strip()) for part in re.split("[,;]", spelled)]
    is_list = all(re.fullmatch(_ISO, day) or weekday(day) is not None for own in ranges for day in own)
    is_weekday_and_date = len(ranges) == 2 and weekday(ranges[0][-1]) is not None and ranges[1][0][:1].isdigit()
    ranges = ranges if is_list and not is_weekday_and_date else [re.split(_UNTIL, spelled)]
    if any(len(own) > 2 or not all(own) or len(re.findall(_ISO, own[0])) > 1 for own in ranges):
        raise InputError(f"{shown(text)} is neither a day nor a range; write it as FROM..TO", place="--date")
    return ranges


def only_day(text: object, order: str | None) -> date:
    """For a guide that has no dates of its own."""
    ranges = _ranges(str(text))
    if len(ranges) > 1 or len(ranges[0]) > 1 or weekday(ranges[0][0]) is not None:
        raise InputError("a JSON guide has no days to choose from; give its date, as in 2027-05-14", place="--date")
    return parse_date(text, order)


def _named(text: str, earliest: date, today: date, order: str | None) -> date:
    """A weekday is the first such from `earliest` on."""
    if text in _FROM_TODAY:
        return today + timedelta(_FROM_TODAY[text])
    if (number := weekday(text)) is not None:
        return earliest + timedelta((number - earliest.weekday()) % 7)
    try:
        return parse_date(text, order)
    except InputError as error:
        raise InputError(
            error.cause.replace("YYYY-MM-DD", "YYYY-MM-DD, a weekday, or FROM..TO"), place="--date"
        ) from None


def _asked_for(text: str, earliest: date, today: date, order: str | None) -> Iterator[date]:
    for ends in _ranges(text):
        first = _named(ends[0], earliest, today, order)
        last = _named(ends[-1], first, today, order)
        if last < first:
            raise InputError(f"the range ends on {last}, before it starts on {first}", place="--date")
        if (last - first).days >= limits.DAYS:
            raise InputError(f"at most {limits.DAYS} days are planned at once", place="--date")
        yield from (first + timedelta(days) for days in range((last - first).days + 1))


def _commonest_zone(starts: Starts, day: date | None = None) -> tzinfo:
    offsets: Counter[timedelta] = Counter()
    for (start, offset), programmes in starts.items():
        if day in (None, start.date()):
            offsets[offset] += programmes
    return timezone(offsets.most_common(1)[0][0]) if offsets else _commonest_zone(starts) if day and starts else UTC


class _Chooser:
    def __init__(self, source: Source, guide: Listings, settings: Settings) -> None:
        self._source, self._settings = source, settings
        listings = [entry for own in guide.by_channel.values() for entry in own]
        self._starts: Starts = Counter((entry.start, entry.start.utcoffset()) for entry in listings)
        self._last_stop = max((entry.stop or entry.start for entry in listings), default=None)
        self._zone = settings.zone or _commonest_zone(self._starts)
        by_day = Counter[date]()
        for (start, _), programmes in self._starts.items():
            by_day[start.astimezone(self._zone).date()] += programmes
        self._days = sorted(by_day)
        source.account.guide["days"] = [{"date": str(day), "programmes": by_day[day]} for day in self._days]
        # Guides begin with stragglers from the evening before, so thin days are passed over.
        self._full = [day for day in self._days if 2 * by_day[day] >= max(by_day.values())] or [date(2000, 1, 1)]

    def _guess(self, text: str, harmless: bool = False) -> None:
        record(self._source.account.guesses, f"{self._source.name}: {text}", harmless)

    def _is_open(self, day: date) -> bool:
        return any(screen.is_open_on(day) for screen in self._settings.screens)

    def default(self) -> date:
        day = next(filter(self._is_open, [*self._full, *self._days]), self._full[0])
        if len(self._full) > 1 or day != self._full[0]:
            which = "full day" if day == self._full[0] else "day on which the venue is open"
            self._guess(f"its first {which}, {day}, is scheduled; --date chooses another", harmless=True)
        return day

    def asked_for(self, text: str) -> list[date]:
        today, order = datetime.now(self._zone).date(), self._source.date_order
        for earliest in (today if today in self._full else self._full[0], *self._days[:1]):
            days = sorted(set(_asked_for(text, earliest, today, order)))
            if days[0] in self._days:
                break
        return days

    def zone(self, day: date) -> tzinfo:
        if not self._settings.zone:
            self._zone = _commonest_zone(self._starts, day)
            if len({offset for _, offset in self._starts}) > 1:
                advice = 'put timezone = "Europe/Berlin", or the like, into the settings to be sure'
                self._guess(f"times are shown in {self._zone}, the commonest offset on {day}; {advice}")
        return self._zone

    def covered(self, days: list[date]) -> list[date]:
        """The evening before the guide starts counts, as a venue can be open past midnight."""
        if self._last_stop is None:
            return days[:1]
        first, last = self._days[0], self._days[-1]
        kept = [
            day
            for day in days
            if day >= first - timedelta(len(days) == 1) and self._last_stop > midnight(day).replace(tzinfo=self._zone)
        ]
        if missing := [day for day in days if day not in kept]:
            cause = f"nothing is on air on {listing(missing, 7)}; the guide covers {first} to {last}"
            if not kept:
                raise self._source.error(cause)
            record(self._source.account.skipped, f"{self._source.name}: left out, as {cause}")
        return kept

    def opened(self, days: list[date]) -> list[date]:
        """If the venue is closed on all, the plan of the first says so."""
        kept = list(filter(self._is_open, days))
        if kept and len(kept) < len(days):
            self._guess(f"the venue is closed on {listing(day for day in days if day not in kept)}", harmless=True)
        return kept or days[:1]


def choose_dates(source: Source, guide: Listings, settings: Settings, wanted: object) -> Dates:
    chooser = _Chooser(source, guide, settings)
    days = chooser.asked_for(str(wanted)) if wanted else [chooser.default()]
    zone = chooser.zone(days[0])
    return Dates(chooser.opened(chooser.covered(days)), zone)
