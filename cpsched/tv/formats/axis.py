"""The days that are planned, on one axis of real minutes since the first one's local midnight."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta

from cpsched.core.clock import midnight
from cpsched.tv.formats.dates import Dates
from cpsched.tv.formats.settings import ClockTimes, ScreenSettings
from cpsched.tv.formats.xmltv_listings import Airing, Listing
from cpsched.tv.records import Period

DAY = 1440
LONGEST_OPEN_END = 720  # minutes; a later next start does not tell when a programme without a stop ends


class Axis:
    def __init__(self, dates: Dates) -> None:
        self.days, self.zone = dates
        self.midnight = midnight(self.days[0]).replace(tzinfo=self.zone)
        self._origin = self.midnight.timestamp()

    def minute(self, moment: datetime) -> int:
        return round((moment.timestamp() - self._origin) / 60)

    def on(self, day: date, times: ClockTimes) -> Period:
        start, end = (self.minute(midnight(day).replace(tzinfo=self.zone) + clock) for clock in times)
        return Period(start, max(start, end))

    def hours(self, screen: ScreenSettings) -> list[Period]:
        """For each day. One starts no sooner than the one before has ended."""
        found: list[Period] = []
        for day in self.days:
            closed_at = found[-1].end if found else 0
            found.append(Period(*(max(minute, closed_at) for minute in self.on(day, screen.hours[day.weekday()]))))
        return found

    def windows(self, times: ClockTimes, hours: Sequence[Period]) -> list[Period]:
        """A window comes round every day. These are the times when it meets the opening hours."""
        found: list[Period] = []
        for days in range(-1, (self.days[-1] - self.days[0]).days + 2):
            start, end = self.on(self.days[0] + timedelta(days), times)
            if any(start < own.end and end > own.start for own in hours):
                goes_on = found and found[-1].end == start and len(self.days) == 1
                found.append(Period(found.pop().start if goes_on else start, end))
        return found

    def airings(
        self, channel: str, name: str, listings: list[Listing], hours: Period, untidy: Counter[str]
    ) -> Iterator[Airing]:
        """Those that are on air from the first midnight until the last closing, each once."""
        starts, seen = sorted(self.minute(entry.start) for entry in listings), set()
        for entry in listings:
            start = self.minute(entry.start)
            if start >= hours.end:
                continue
            following = starts[bisect_right(starts, start)] if start < starts[-1] else None
            if entry.stop:
                end = self.minute(entry.stop)
            elif following is not None and following - start <= LONGEST_OPEN_END:
                end = following
            elif entry.minutes:
                end = start + entry.minutes
            else:
                cause = f"with no stop, and nothing after it within {LONGEST_OPEN_END // 60} hours: left out"
                untidy[cause] += start >= hours.start - DAY
                continue
            if end < start:
                untidy["with the end before the start: taken to run past midnight"] += 1
                end += DAY
            if end > 0 and (start, end, entry.title) not in seen:
                seen.add((start, end, entry.title))
                yield Airing(channel, name, entry, start, end)
