"""Rules about a conference's days: their breaks, and columns of ticks that say who is available on which."""

from collections.abc import Iterator

from cpsched.conference.formats.recognition.words import BREAK
from cpsched.core.errors import InputError
from cpsched.core.words import fold, listing
from cpsched.reading.tables.cells import split_words
from cpsched.reading.tables.profile import Content
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength, Voice
from cpsched.reading.times.when import SlotTime, When

_ANY_WEEK = [
    SlotTime(frozenset(), f"2001-01-0{day}", 60 * hour, 60 * hour + 60) for day in range(1, 8) for hour in (9, 14)
]


def day_in(header: str) -> str:
    """`Available Friday?` and `When can you come? [Friday]` are about Friday."""
    return fold(header).rpartition("[")[2].strip("]?").removeprefix("available ")


def _names_a_time(text: str) -> bool:
    """In any week."""
    try:
        meaning = When(_ANY_WEEK, "dmy").read(text)
    except InputError:
        return True  # a date in the other order
    return not meaning.unknown and bool(meaning.empty or 0 < len(meaning.slots) < len(_ANY_WEEK))


def days_as_ticks(reading: Reading) -> Iterator[Proposal]:
    ticked = [
        c for c in reading.free if c.content == Content.TICKS and (len(c.header) > 5 or any(map(str.isalpha, c.header)))
    ]
    cells = reading.setting.names("slots", "slot", "day", "weekday", "block", "labels").names() if ticked else []
    names = {word for cell in cells for word in (fold(cell), *split_words(cell))}
    if columns := [c for c in ticked if day_in(c.header) in names or _names_a_time(day_in(c.header))]:
        evidence = f"the columns {listing(repr(column.title) for column in columns)} say when each is available"
        way_out = "a row without ticks always is"
        yield Proposal("day ticks", columns, Strength.LIKELY, evidence, voice=Voice.GUESS, way_out=way_out)


def breaks_among_the_slots(reading: Reading) -> Iterator[Proposal]:
    """A column that says what happens in each slot, under any header."""
    free = reading.free if reading.has("start") else []
    if columns := [column for column in free if any(BREAK.fullmatch(fold(value)) for value in column.sample)]:
        yield Proposal("labels", [*reading["labels"], *columns], Strength.CERTAIN, "it names breaks among the slots")
