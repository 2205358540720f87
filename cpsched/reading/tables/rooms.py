"""Reading what exams and conferences say alike of rooms."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from cpsched.core.words import shown
from cpsched.reading.tables.names import Lookup, nearest
from cpsched.reading.tables.recognition.rooms import feature_in, offered_feature
from cpsched.reading.tables.table import Row, Table

T = TypeVar("T")


def features(row: Row) -> list[str]:
    return [*row.words("features"), *map(feature_in, row.ticked("feature ticks"))]


def ticked_needs(row: Row) -> list[str]:
    return [offered_feature(row.table.reading, header) or feature_in(header) for header in row.ticked("need ticks")]


def note_unmet_needs(row: Row, needs: Iterable[str], offered: Collection[str]) -> None:
    for need in needs:
        if need not in offered:
            row.note_unmatched(f"no room has {shown(need)}{nearest(need, offered)}")


def rooms_named(row: Row, role: str, rooms: Lookup[T]) -> list[T]:
    """A column Building beside the role's tells rooms with one number apart."""
    in_building = (f"{row.get('building')} {cell}" for cell in row.each(role))
    cells = [whole if whole in rooms else cell for whole, cell in zip(in_building, row.each(role))]
    return row.find_all(cells, rooms, "room")


def room_aliases(tables: Sequence[Table]) -> Iterator[tuple[str, str]]:
    """A room whose own name is unique can be named with its building too. Each alias comes with the room's id."""
    for row in (row for table in tables for row in table if row.get("building")):
        name = row.get("room") or row.get("id")
        yield f"{row.get('building')} {name}", row.get("id") or name
