"""The breaks that have their times: from the cells under Breaks, from rows of slots, and from rows of sessions."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from cpsched.conference.formats import details
from cpsched.conference.formats.recognition.words import BREAK
from cpsched.conference.records import Slot
from cpsched.core.clock import hours_and_minutes, stamp
from cpsched.core.words import fold, shown, tidy
from cpsched.reading.tables.cells import NOTHING, split_list
from cpsched.reading.tables.table import Row
from cpsched.reading.times.clocks import parse_clock, split_span
from cpsched.reading.times.slot_list import slot_time
from cpsched.reading.times.slot_rows import SlotRow
from cpsched.reading.times.when import When

MINUTE = timedelta(minutes=1)
HALF_DAY = 720
EARLIEST = 120  # minutes before a day opens; a break at an earlier time of day is meant for the afternoon
LONGEST = 360  # minutes, for a break whose end is written as before its start
MEAL = 40  # minutes, at least

_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d)?(?::00)?(?: ?(?:[ap]\.?m\b\.?|uhr|h\b))?|noon)"
_SPAN = re.compile(rf"(?<![\d:.-]){_CLOCK} ?(?:-|–|—|to|bis) ?{_CLOCK}(?![\d:-])", re.IGNORECASE)
_TIME = re.compile(
    r"(?<![\d:.])(\d{1,2}([:h]\d\d(:00)?|\.\d\d(?![.\d]))( ?[ap]\.?m\b\.?)?|\d{1,2} ?[ap]\.?m\b\.?|noon)$",
    re.IGNORECASE,
)
_MARKS = " ,:()-–/|"  # around a name
_MEALS = {"Lunch": range(11 * 60 + 30, 14 * 60 + 1), "Dinner": range(17 * 60 + 30, 21 * 60)}  # by their starts
_USUAL_TIMES = {
    "breakfast|registration|check.?in": "07:00-10:00",
    "lunch|mittag": "12:00-14:00",
    "dinner|supper|abend|drinks|reception|banquet|party": "18:00-23:00",
    "morning": "10:00-11:30",
    "afternoon": "14:30-16:30",
    "": "10:00-11:30; 14:30-16:30",
}


class Pause(NamedTuple):
    day: SlotRow  # a row of its day
    begin: int  # in minutes since midnight
    end: int
    name: str = ""
    about: Mapping[str, Any] = {}  # its place, abstract and links

    def meets(self, slot: SlotRow) -> bool:
        first, last = slot.clocks
        if slot.day != self.day.day or first is None:
            return False
        return first // MINUTE < self.end and self.begin < (first + MINUTE if last is None else last) // MINUTE


def usual_times(title: str) -> str:
    """For a break that was given none."""
    return next(times for words, times in _USUAL_TIMES.items() if re.search(words, fold(title)))


def _name(slot: SlotRow) -> str:
    return next((text for text in (slot.name, *slot.row.each("labels")) if BREAK.fullmatch(fold(text))), "")


def is_break(slot: SlotRow) -> bool:
    return bool(_name(slot)) and None not in slot.clocks


def _in_day(day: SlotRow, begin: int, end: int, row: Row) -> Pause:
    """On a 12-hour clock, 1:00 is in the afternoon."""
    is_reversed = end <= begin
    while begin < (day.clocks[0] or timedelta()) // MINUTE - EARLIEST:
        begin += HALF_DAY
    while end <= begin:
        end += HALF_DAY
    if is_reversed and end - begin > LONGEST:
        raise row.error(f"the break at {hours_and_minutes(begin)} ends no later than it starts")
    return Pause(day, begin, end)


def _minutes(span: str) -> tuple[int, int] | None:
    first, last = map(parse_clock, split_span(span))
    return None if first is None or last is None else (first // MINUTE, last // MINUTE)


def _in_text(day: SlotRow, text: str, header: str) -> Iterator[Pause]:
    """Names stand before their times, or all after them."""
    spans = [_minutes(span) for span in _SPAN.findall(text)]
    words = [re.sub(r"^(and|&)\b|\b(from|at|and)$", "", own.strip(_MARKS)).strip(_MARKS) for own in _SPAN.split(text)]
    if fold(text) not in NOTHING and (not spans or None in spans or re.search(r"\d[:.]\d\d", " ".join(words))):
        raise day.row.error(f"{shown(text)} is not a break; write it as in Lunch 12:30-13:30")
    names = words if words[0] or not words[-1] else words[1:]
    places = [""] * (len(spans) - 1) + [re.sub("^(in|at) ", "", words[-1]) if names is words else ""]
    for span, name, place in zip(filter(None, spans), names, places):
        yield _in_day(day, *span, day.row)._replace(name=name or header, about={"place": place} if place else {})


def _in_cells(day: SlotRow) -> Iterator[Pause]:
    for row in day.rows:
        for index in row.table.columns.get("breaks", ()):
            header = (
                row.table.title(index) if re.search("coffee|tea|lunch|dinner", fold(row.table.title(index))) else ""
            )
            for text in re.split(r"[;\n]", row.cell(index)):
                yield from _in_text(day, tidy(text), header)


def _days(rows: Iterable[SlotRow]) -> list[SlotRow]:
    """The first row of each."""
    firsts: dict[str, SlotRow] = {}
    for row in (row for row in rows if not is_break(row)):
        firsts.setdefault(row.day, row)
    return list(firsts.values())


def among_slots(rows: Sequence[SlotRow]) -> list[Pause]:
    """A row with no day is a break on each."""
    pauses = [pause for row in rows if not is_break(row) for pause in _in_cells(row)]
    for row in filter(is_break, rows):
        begin, end = ((clock or timedelta()) // MINUTE for clock in row.clocks)
        pauses += [Pause(day, begin, end, _name(row)) for day in _days(rows) if row.day in (day.day, "")]
    return pauses


class BreakRow(NamedTuple):
    row: Row
    title: str
    minutes: int | None

    @property
    def about(self) -> dict[str, Any]:
        hosts = f"With {self.row.given('speakers')}" if self.row.given("speakers") else ""
        abstract = "\n\n".join(filter(None, [hosts, details.abstract(self.row)]))
        return {"place": self.row.given("fixed room"), "abstract": abstract, "links": tuple(details.links(self.row))}


def _at(text: str, own: BreakRow, days: Sequence[SlotRow], when: When) -> list[Pause]:
    row, title, minutes = own
    if (match := _SPAN.search(text)) and match.end() == len(text) and ":" in match[0]:
        span = _minutes(match[0])
    elif (match := _TIME.search(text)) and minutes and (clock := parse_clock(match[0])) is not None:
        span = clock // MINUTE, clock // MINUTE + minutes
    else:
        return []
    chosen = when.read("any").slots
    for named in filter(None, [re.sub(r"(?<=\d)T$|[ ,]*(\bat )?$", "", text[: match.start()]), row.given("day")]):
        chosen = chosen & row.build(when.read, named).slots
    chosen = chosen & row.build(when.read, row.given("available") or "any").slots or chosen
    if span is None or not chosen:
        raise row.error(f"{shown(text)} is on no day of the event; write it as in Friday 12:30, or 12:30 for each day")
    return [_in_day(days[at], *span, row)._replace(name=title, about=own.about) for at in sorted(chosen)]


def _of_session(own: BreakRow, days: Sequence[SlotRow], when: When) -> list[Pause]:
    """Nothing, unless each time in its cell is a time of day."""
    found = [_at(text, own, days, when) for text in split_list("\n".join(own.row.each("fixed slot")))]
    return [pause for pauses in found for pause in pauses] if all(found) else []


def among_sessions(
    breaks: Mapping[str, BreakRow], rows: Sequence[SlotRow], date_order: str | None
) -> dict[str, list[Pause]]:
    """Those that have a time of day and a length. One that names no day is on each."""
    days = _days(rows)
    if not breaks or any(day.clocks[0] is None for day in days):
        return {}
    when = When([slot_time(day) for day in days], date_order)
    return {key: pauses for key, own in breaks.items() if (pauses := _of_session(own, days, when))}


def name_of(pause: Pause) -> str:
    is_meal = pause.end - pause.begin >= MEAL
    return pause.name or next((name for name, starts in _MEALS.items() if is_meal and pause.begin in starts), "Break")


def as_slots(pauses: Iterable[Pause]) -> list[Slot]:
    """Their ids outlast a change of time or day."""
    listed, distinct = list(pauses), dict[tuple[str, int, int], Pause]()
    days = list(dict.fromkeys(pause.day.day for pause in listed))
    for pause in sorted(listed, key=lambda p: (stamp(p.day.midnight), days.index(p.day.day), p.begin, not p.name)):
        distinct.setdefault((pause.day.day, pause.begin, pause.end), pause)
    slots, seen = [], Counter[str]()
    for pause in distinct.values():
        name, day, midnight = name_of(pause), pause.day.day, pause.day.midnight
        seen[name] += 1
        key, source = f"break: {name} {seen[name]}", dict(pause.about)
        if midnight:
            start, end = (midnight + minute * MINUTE for minute in (pause.begin, pause.end))
            slots.append(Slot(key, name=name, start=start, end=end, source=source))
        else:
            slots.append(
                Slot(key, name=name, day=day, clock=pause.begin, minutes=pause.end - pause.begin, source=source)
            )
    return slots
