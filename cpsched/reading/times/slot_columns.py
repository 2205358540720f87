"""What the columns of a table of slots can be, which exams and conferences write alike."""

import re
from collections.abc import Iterator

from cpsched.core.clock import weekday
from cpsched.core.words import fold, is_digits, listing
from cpsched.reading.tables.cells import NOTHING, looks_like_date
from cpsched.reading.tables.headers import (
    AVAILABLE,
    CODE,
    DURATION,
    FILTER_HEADER,
    NAME,
    ROOM,
    SEATS,
    UNAVAILABLE,
    UNITS,
    words,
)
from cpsched.reading.tables.profile import Column, Content
from cpsched.reading.tables.recognition.columns import grouped
from cpsched.reading.tables.recognition.terms import Layout, Proposal, Reading, Role, Shape, Strength, Voice, headed
from cpsched.reading.times.clocks import DAY_PARTS, parse_clock, split_span
from cpsched.reading.times.closed import CLOSED

_OF = "(exam|examination|slot|session|sitting|period|event|conference)?"
_SITTING = "(exam)?(session|sitting|shift|timeofday|partofday|ampm)"
SLOT = rf"(exam)?(slot|timeslot|period)s?({CODE}|{NAME})?"
ROLES = {
    "day": headed(rf"{_OF}(start)?(date|datum|fecha)s?(of\w+)?", rf"{_OF}(day|weekday|dayofweek|tag|jour)s?"),
    "weekday": headed("day|weekday|dayofweek"),
    "start": headed(
        f"{_OF}(start|begin|beginn|from|opens?|opening|von|debut)(s|ing)?(at|time|hour|datetime)?|timefrom|timestart",
        f"{_OF}(times?|datetime|dateandtime|hours|openinghours|when|zeit|uhrzeit)",
    ),
    "end": headed(
        f"{_OF}(end|ende|to|until|till|finish|finishes|stop|close|closing|bis|fin)(s|ing)?(at|time|hour|datetime)?|"
        "timeto|timeend"
    ),
    "slot": Role(headers=[SLOT, f"{_SITTING}({CODE}|{NAME})?"], loose=["id|name"], numeric=True, names=True),
    "duration": headed(DURATION, UNITS, "(slot|period)(length|duration|minutes)"),
    "room": headed(f"{ROOM}({NAME}|{CODE})?", names=True),
    "seats": Role(headers=[SEATS], loose=[r"\w*(seats|capacity)\w*"], numeric=True),
    "open": headed(f"{AVAILABLE}|{FILTER_HEADER}|{_OF}(status|state)|exams?(allowed|held|possible|day)"),
    "closed": headed(f"(is)?({UNAVAILABLE}|holiday|cancell?ed|reserved|noexams?|skip)"),
    "remarks": Role(many=True),
    "sittings": Role(many=True, numeric=True),
    "grid days": Role(many=True, numeric=True),
}
ALARMING = "sessions|sittings|periods|times"
ALARMING_CELLS = "only|not?|half|booked|keep|free|spare|contingency|reserve|avoid|until|except|graduation|strike|lunch"


def is_time(text: str) -> bool:
    return parse_clock(split_span(text)[0]) is not None and not is_digits(text)


def times_in(header: str) -> str:
    """The times in a header such as `09:00-12:00` or `Morning (9am - 12pm)`; empty if it has none."""
    found = re.search(r"(?<![\w:.])\d.*(\d|[ap]\.?m\b\.?)", header, re.IGNORECASE)
    return found[0] if found and is_time(found[0]) else ""


def _is_sitting(column: Column) -> bool:
    is_numbered = column.family != column.key and column.is_of_family(f"{SLOT}|{_SITTING}")
    return is_numbered or bool(times_in(column.header)) or not DAY_PARTS.keys().isdisjoint(words(column.header).split())


def _holds_times(column: Column) -> bool:
    cells = [cell for cell in column.sample if fold(cell) not in NOTHING and not CLOSED.search(fold(cell))]
    return bool(cells) and all(map(is_time, cells))


def open_or_not(reading: Reading) -> Iterator[Proposal]:
    """A column Open that holds no times."""
    for column in reading.frame.columns:
        if column.is_headed("open") and column.content == Content.TICKS:
            yield Proposal("open", [column], Strength.CERTAIN, "it holds ticks")


def dates_by_content(reading: Reading) -> Iterator[Proposal]:
    if reading.is_titled and not reading.has("day"):
        for column in reading.free:
            if column.content == Content.DATES and not any(c.content == Content.DATES for c in reading["start"]):
                evidence = f"{column.title!r} was taken for the date, by what it holds"
                yield Proposal("day", [column], Strength.WEAK, evidence, voice=Voice.GUESS)


def last_date(reading: Reading) -> Iterator[Proposal]:
    if "day" in reading and not reading.has("start|end"):
        for column in reading.free_headed("(end|last|to|until)(date|day)|dateto"):
            yield Proposal("end", [column], Strength.CLEAR, "its header names the last date of a period")


def times_by_content(reading: Reading) -> Iterator[Proposal]:
    """Two times in a row, under headers that mean nothing, are more likely a start and an end than two sittings."""
    columns = [column for column in reading.free if column.content == Content.TIMES and not _is_sitting(column)]
    if not reading.is_titled or reading.has("start") or not 0 < len(columns) <= 2:
        return
    if len(columns) == 2 and any(split_span(cell)[1] for cell in columns[0].values):
        return
    for role, column in zip(("start", "end"), columns):
        evidence = f"{column.title!r} was taken for the {role}, by what it holds"
        way_out = f"{reading.option('sittings', columns)} makes a slot of each such column"
        yield Proposal(role, [column], Strength.WEAK, evidence, voice=Voice.GUESS, way_out=way_out)


def dates_by_sittings(reading: Reading) -> Iterator[Proposal]:
    """A grid with a row for each date."""
    if "day" in reading and not reading.has("start") and not reading.is_clear("slot"):
        columns = [column for column in reading.free if _is_sitting(column) or _holds_times(column)]
        if columns:
            yield Proposal("sittings", columns, Strength.LIKELY, "its header, or its cells, name a time of day")


def sittings_by_dates(reading: Reading) -> Iterator[Proposal]:
    """A grid with a column for each date."""
    if reading.has("start|slot") and "day" not in reading:
        columns = [c for c in reading.free if looks_like_date(c.header) or weekday(c.header) is not None]
        if columns:
            yield Proposal("grid days", columns, Strength.LIKELY, "its header names a day")


def remarks_that_close(reading: Reading) -> Iterator[Proposal]:
    free = reading.free if reading.has("slot|start|day|seats") else []
    columns = [column for column in free if any(CLOSED.search(fold(cell)) for cell in column.sample)]
    if columns:
        titles = listing(repr(column.title) for column in columns)
        yield Proposal("remarks", columns, Strength.WEAK, f"a cell under {titles} says that a slot is closed")


def grouped_by_day(reading: Reading) -> Iterator[Proposal]:
    """A row that has a time or a slot, but no day. One cell of text alone is more likely a footnote."""
    if "day" not in reading or not reading.has("start|slot"):
        return
    days, starts = reading.frame.joined(reading["day"]), reading.frame.joined(reading["start"]) or None
    for at, (day, (_, cells)) in enumerate(zip(days, reading.frame.body)):
        has_time = starts is not None and parse_clock(split_span(starts[at])[0]) is not None
        if not day and not has_time and sum(map(bool, cells)) < 2:
            return
    yield from grouped(reading, "day")


ROUNDS = (
    [open_or_not, last_date, dates_by_content, times_by_content],
    [dates_by_sittings, sittings_by_dates, remarks_that_close, grouped_by_day],
)


def shapes(foreign: str) -> list[Shape]:
    """`foreign` is a pattern for the headers of tables that have times, and list something else."""

    def lists_times(reading: Reading) -> bool:
        return not reading.frame.has(foreign) and (reading.has("start|day") or reading.frame.has(SLOT))

    def lists_little_else(reading: Reading) -> bool:
        return lists_times(reading) and 2 * len(reading.free) < len(reading.frame.columns)

    return [
        Shape("a grid of days by sittings", Strength.LIKELY, ["sittings|grid days"], lists_times),
        Shape("a row for each slot, date or time", Strength.LIKELY, ["slot|start|day"], lists_little_else),
        Shape("a row for each slot, date or time", Strength.WEAK, ["slot|start|day"], lists_times),
        Shape("a row for each slot, date or time", Strength.FAINT, ["slot|start|day"]),
    ]


def _closes_for_all(reading: Reading) -> bool:
    """A table of the times when one room or person is away closes no slot."""
    return not reading.frame.has(rf"{ROOM}\w*|(student|speaker|person|staff|teacher|exam|course)(id|name|code)?")


def _is_named_as_closures(reading: Reading) -> bool:
    return reading.is_titled and _closes_for_all(reading)


CLOSURES = Layout(
    name="closures",
    roles={role: ROLES[role] for role in ("day", "start", "end")} | {"slot": headed(*ROLES["slot"].headers)},
    needs=["day|start"],
    shapes=[
        Shape("a row for each time without slots", Strength.CERTAIN, ["day|start"], _is_named_as_closures),
        Shape(
            "the times when some are away",
            Strength.CLEAR,
            ["day|start"],
            lambda reading: reading.is_titled,
            passed_over="it is about single rooms or people, whose times belong in a column Unavailable of their table",
        ),
        Shape("a row for each time without slots", Strength.FAINT, ["day|start"], _closes_for_all),
    ],
    rounds=[[last_date, dates_by_content]],
    titles="holiday|closure|closed|inset|blackout|blocked|excluded|no exam|days off",
)
