"""The hours of each day, and availability as the cells of a workbook say it. Times are on the event's clock."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta

from cpsched.core.clock import midnight
from cpsched.pretalx.event import Event, Window

DAY = timedelta(days=1)
USUAL_HOURS = timedelta(hours=9), timedelta(hours=18)  # of a room that has none, or is open round the clock


def _merged(windows: Iterable[Window]) -> list[Window]:
    found: list[Window] = []
    for window in sorted(windows):
        if found and window.start <= found[-1].end:
            found[-1] = Window(found[-1].start, max(found[-1].end, window.end))
        else:
            found.append(window)
    return found


def by_day(event: Event, windows: Iterable[Window]) -> Iterator[Window]:
    """On the event's clock, and cut at each midnight."""
    for start, end in _merged(Window(*map(event.local, window)) for window in windows):
        while start < end:
            yield Window(start, min(end, midnight(start) + DAY))
            start = midnight(start) + DAY


class Hours:
    """A day lasts from when the first room opens until the last one closes."""

    def __init__(self, event: Event, in_use: Iterable[Window]) -> None:
        """Where a day gets the usual hours, they are widened to what is `in_use`."""
        self._event, self.days, self.guessed = event, dict[date, Window](), list[date]()
        opened = [part for room in event.rooms.values() for part in by_day(event, room.hours or ())]
        used = list(by_day(event, in_use))
        for day in event.days:
            own = [part for part in opened if part.start.date() == day]
            if opened and not own:
                continue
            known = [part for part in own if part.end - part.start < DAY]
            if len(known) < len(own) or not all(room.hours for room in event.rooms.values()):
                known.append(Window(*(midnight(day) + clock for clock in USUAL_HOURS)))
                known += [part for part in used if part.start.date() == day]
                self.guessed.append(day)
            self.days[day] = Window(min(part.start for part in known), max(part.end for part in known))

    def within(self, windows: Iterable[Window]) -> list[Window]:
        parts = ((part, self.days.get(part.start.date())) for part in by_day(self._event, windows))
        return [
            Window(max(part.start, day.start), min(part.end, day.end)) for part, day in parts if day and day.meets(part)
        ]

    def available(self, windows: list[Window] | None) -> str:
        """Empty for any time. Hours that miss the event altogether are kept, so that they do not read as that."""
        if not windows or (inside := self.within(windows)) == list(self.days.values()):
            return ""
        return in_words(inside or by_day(self._event, windows))


def clock(moment: datetime, day: date) -> str:
    return "24:00" if moment.date() > day else f"{moment:%H:%M}"


def in_words(parts: Iterable[Window]) -> str:
    return "; ".join(f"{start:%Y-%m-%d %H:%M}-{clock(end, start.date())}" for start, end in parts)
