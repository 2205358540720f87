"""The time that `--from` names: `17:00`, `Sat 14:00`, `2027-05-15 17:00`, a date, a slot or `now`."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

from cpsched.core.clock import midnight, stamp, zone
from cpsched.core.errors import InputError
from cpsched.core.holding import Since
from cpsched.core.words import fold, is_digits, shown, tidy
from cpsched.reading.times.clocks import DateReader, parse_clock
from cpsched.reading.times.when import SlotTime, When

NIGHT = timedelta(hours=5)  # until then, a clock time belongs to the evening before


def refusal(cause: str) -> InputError:
    return InputError(cause, place="--from")


def _on_the_clock(moment: datetime, local: tzinfo | None) -> datetime:
    if moment.tzinfo and not local:
        raise refusal("the input's times have no zone; give the time without one, or give --timezone")
    return (moment.astimezone(local) if moment.tzinfo else moment).replace(tzinfo=None)


def _day_and_clock(text: str) -> tuple[str, timedelta | None]:
    words = text.split()
    for cut in range(len(words)):
        tail = " ".join(words[cut:])
        if not is_digits(tail) and (clock := parse_clock(tail)) is not None:
            return re.sub(r",?( at)?$", "", " ".join(words[:cut])), clock
    return text, None


def _named_day(text: str, days: Sequence[date], date_order: str | None) -> date | None:
    meaning = When([SlotTime(frozenset(), str(day), None, None) for day in days], date_order).read(text)
    if len(meaning.slots) > 1 and not meaning.unknown:
        raise refusal(f"{shown(text)} is more than one day; give its date")
    return None if meaning.unknown or not meaning.slots else days[min(meaning.slots)]


def _bare_clock(clock: timedelta, first: datetime, last: datetime, now: datetime) -> datetime:
    """On an event's only day, or else today."""
    if last - midnight(first) <= timedelta(days=1) + NIGHT or last - first <= timedelta(hours=20):
        moment = midnight(first) + clock
        is_next_day = moment < first and moment + timedelta(days=1) <= last
        return moment + timedelta(days=is_next_day)
    if not first.date() <= now.date() <= last.date():
        example = f"{first.date()} {midnight(first) + clock:%H:%M}"
        raise refusal(f"the event has several days, and today is none of them; give the day too, as in {example!r}")
    return midnight(now) + clock


def moment_from(since: Since, times: Sequence[datetime], timezone: str, date_order: str | None) -> datetime:
    """On the event's own clock, without a zone. `times` are any that span the event."""
    local = times[0].tzinfo or (zone(timezone) if timezone else None)
    if isinstance(since, datetime):
        return _on_the_clock(since, local)
    text, now = tidy(str(since)), datetime.now(local).replace(tzinfo=None)
    if fold(text) == "now":
        return now
    naive = sorted(time.replace(tzinfo=None) for time in times)
    days = sorted({time.date() for time in naive})
    day, clock = _day_and_clock(text)
    if clock is not None and not day:
        return _bare_clock(clock, naive[0], naive[-1], now)
    if not is_digits(text) and (moment := DateReader((), date_order, list(map(str, days))).read(text)):
        return _on_the_clock(moment, local)
    named = now.date() if fold(day) == "today" else None if is_digits(text) else _named_day(day, days, date_order)
    if named is None:
        raise refusal(f"{shown(text)} is not a time of this event; write it as in {stamp(naive[0])!r}")
    return midnight(named) + (clock or timedelta())


class Cut(NamedTuple):
    """Where the past ends."""

    past: frozenset[int]  # the slots that start before it, from 0
    moment: datetime | None  # None where slots have no dates
    label: str

    def has_begun(self, start: datetime | None) -> bool:
        """For a start at which there is no slot."""
        return bool(start and self.moment and start.replace(tzinfo=None) < self.moment)


def cut_slots(
    since: Since, starts: Sequence[datetime | None], slots: Sequence[SlotTime], timezone: str, date_order: str | None
) -> Cut:
    """A whole number is a slot's."""
    text, dated = tidy(str(since)), [start for start in starts if start]
    if number := re.fullmatch(r"(?:slot ?)?(\d{1,4})", fold(text)):
        if not 1 <= int(number[1]) <= len(slots):
            raise refusal(f"there is no slot {number[1]}, as they run from 1 to {len(slots)}; a time is written 17:00")
        start = starts[int(number[1]) - 1]
        return Cut(frozenset(range(int(number[1]) - 1)), start and start.replace(tzinfo=None), f"slot {number[1]}")
    if dated and len(dated) == len(starts):
        moment = moment_from(since, dated, timezone, date_order)
        past = frozenset(at for at, start in enumerate(dated) if start.replace(tzinfo=None) < moment)
        return Cut(past, moment, stamp(moment))
    meaning = When(slots, date_order).read(text)
    if meaning.unknown or not meaning.slots or not text:
        raise refusal(f"the slots have no dates, and none starts at {shown(text)}; give a slot's name or number")
    return Cut(frozenset(range(min(meaning.slots))), None, text)
