"""Reading what exams and conferences say alike of rooms."""

from collections.abc import Iterator, Sequence

from cpsched.reading.tables.cells import split_words
from cpsched.reading.tables.recognition.rooms import feature_in
from cpsched.reading.tables.table import Row, Table


def features(row: Row) -> list[str]:
    listed = [word for cell in row.each("features") for word in split_words(cell)]
    return [*listed, *map(feature_in, row.ticked("feature ticks"))]


def ticked_needs(row: Row) -> list[str]:
    return [*map(feature_in, row.ticked("need ticks"))]


def room_aliases(tables: Sequence[Table]) -> Iterator[tuple[str, str]]:
    """A room whose own name is unique can be named with its building too. Each alias comes with the room's id."""
    for row in (row for table in tables for row in table if row.get("building")):
        name = row.get("room") or row.get("id")
        yield f"{row.get('building')} {name}", row.get("id") or name
