"""A conference from a workbook, or from a folder of CSV files."""

from collections.abc import Iterable
from datetime import timedelta

from attrs import evolve

from cpsched.conference.formats.preferences import PERSON_HEADERS, SESSION_HEADERS, read_wishes
from cpsched.conference.instance import UNLIMITED, Instance, Person, Placement, Room, Session, Slot, Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.reading import slot_table
from cpsched.reading.slot_table import SlotRow, read_slots
from cpsched.reading.source import Source
from cpsched.reading.tables import Layout, Lookup, Row, Sheet, Table, header_key, spellings, split_list, titled

BLOCK_GAP = timedelta(minutes=30)  # a pause longer than this starts a new block

_ROOM_NEEDS = ("roomneeds", "roomconstraints", "needs", "equipment", "requirements")
_TIME_NEEDS = ("timeneeds", "timeconstraints", "availability", "available")


def _named(*nouns: str) -> dict[str, tuple[str, ...]]:
    """A table may give a name, an id, or both; other tables refer to either."""
    return {
        "id": (*(noun + ending for noun in nouns for ending in ("id", "code", "number", "no")), "id", "code"),
        "name": (
            *(noun + ending for noun in nouns for ending in ("name", "title")),
            "name",
            "title",
            *spellings(*nouns),
        ),
    }


SESSIONS = Layout(
    "sessions",
    {
        "id": _named("session", "ak")["id"],
        "name": ("sessionname", "sessiontitle", "name", "title", *SESSION_HEADERS),
        "duration": ("duration", "length", "slots", "durationinslots"),
        "minutes": ("minutes", "durationminutes", "durationinminutes"),
        "speakers": (*spellings("speaker", "host", "presenter"), "required"),
        "room needs": _ROOM_NEEDS,
        "time needs": _TIME_NEEDS,
        "conflicts": ("conflicts", "conflict", "conflictswith", "notwith"),
        "after": ("after", "dependencies", "dependency", "dependson"),
        "fixed slot": ("fixedslot", "pinnedslot", "slot"),
        "fixed room": ("fixedroom", "pinnedroom", "room"),
    },
    ["name|id"],
)
ROOMS = Layout(
    "rooms",
    _named("room")
    | {
        "capacity": ("capacity", "seats", "size", "places"),
        "features": ("features", "equipment", "labels", "fulfilledroomconstraints"),
        "time needs": _TIME_NEEDS,
    },
    ["name|id", "capacity"],
)
SLOTS = Layout(
    "slots",
    slot_table.HEADERS
    | {"block": spellings("block"), "labels": ("labels", "label", "tags", "fulfilledtimeconstraints")},
    ["slot|start"],
)
PEOPLE = Layout("people", {"name": PERSON_HEADERS, "room needs": _ROOM_NEEDS, "time needs": _TIME_NEEDS}, ["name"])

_TITLES = {
    "preferences": ("preference", "pref", "wish", "wishes", "poll", "vote", "response"),
    "slots": ("slot", "time", "period"),
    "rooms": ("room",),
    "sessions": ("session", "talk", "aks", "workshop"),
    "people": ("people", "person", "participant", "attendee"),
}


def _sort_sheets(sheets: list[Sheet]) -> tuple[dict[str, list[Sheet]], list[Sheet]]:
    """The sheets that their titles give away, by kind; and the others."""
    kinds, rest = {}, [sheet for sheet in sheets if sheet.rows]
    for kind, words in _TITLES.items():
        kinds[kind] = titled(rest, *words)
        rest = [sheet for sheet in rest if not any(sheet is taken for taken in kinds[kind])]
    return kinds, rest


def recognises(source: Source) -> bool:
    kinds, _ = _sort_sheets(source.sheets)
    headers = {header_key(cell) for sheet in source.sheets for _, cells in sheet.rows[:5] for cell in cells}
    of_exams = not headers.isdisjoint(spellings("student")) and not headers.isdisjoint(spellings("exam"))
    return bool(kinds["preferences"]) or (not of_exams and bool(kinds["sessions"] or headers & {*SESSION_HEADERS}))


def _labels(row: Row, column: str) -> list[str]:
    return [fold(part) for item in split_list(row.get(column)) for part in item.split(",") if part.strip()]


def _name(row: Row) -> str:
    return row.get("name") or row.get("id") or row["name"]


def _identified(table: Table) -> tuple[dict[Id, Row], Lookup[Id]]:
    """Each row by its id. The name is the id where there is no other, so that ids outlast edits."""
    rows: dict[Id, Row] = {}
    seen: dict[str, Row] = {}
    for row in table.distinct():
        key = row.get("id") or _name(row)
        if (earlier := seen.setdefault(fold(key), row)) is not row:
            raise row.error(f"{shown(key)} is in row {earlier.number} too, with other values")
        rows[key] = row
    return rows, Lookup([*((str(key), key) for key in rows), *((_name(row), key) for key, row in rows.items())])


def _starts_block(before: SlotRow, slot: SlotRow) -> bool:
    if "block" in slot.row.table.columns:
        return (fold(before.row.get("block")), fold(before.day)) != (fold(slot.row.get("block")), fold(slot.day))
    if before.end and slot.start and before.day == slot.day:
        return slot.start.replace(tzinfo=None) - before.end.replace(tzinfo=None) > BLOCK_GAP
    ends, starts = before.clocks[1], slot.clocks[0]
    return fold(before.day) != fold(slot.day) or (ends is not None and starts is not None and starts - ends > BLOCK_GAP)


def _blocks(rows: list[SlotRow]) -> list[list[Slot]]:
    """A slot also fulfils its own name, day and block, so that `Monday` works as a time need."""
    blocks: list[list[Slot]] = []
    for number, slot in enumerate(rows):
        if number == 0 or _starts_block(rows[number - 1], slot):
            blocks.append([])
        weekday = slot.start.strftime("%A") if slot.start else ""
        own = [fold(text) for text in (slot.name, slot.day, weekday, slot.row.get("block")) if text]
        labels = dict.fromkeys([*_labels(slot.row, "labels"), *own])
        key = slot.name or slot.when or str(number + 1)
        blocks[-1].append(Slot(key, labels, slot.when or slot.name, slot.start, slot.end))
    return blocks


def _room(key: Id, row: Row) -> Room:
    capacity = None if fold(row.get("capacity")) in ("unlimited", "∞") else row.integer("capacity")
    labels = [*_labels(row, "features"), fold(_name(row))]
    return row.build(
        Room, key, UNLIMITED if capacity is None else capacity, _name(row), labels, _labels(row, "time needs")
    )


def _duration(row: Row, slots: Iterable[SlotRow]) -> int:
    """In slots. A length in minutes is rounded up to whole slots."""
    column = "minutes" if "minutes" in row.table.columns else "duration"
    length = row.integer(column)
    if length is None or "min" not in fold(row.table.header[row.table.columns[column]]):
        return 1 if length is None else length
    lengths = {slot.length for slot in slots}
    if len(lengths) != 1 or not (minutes := lengths.pop()):
        raise row.error("a duration in minutes needs slots of one length, with start and end; give it in slots")
    return -(-length // minutes)


def read_instance(source: Source, date_order: str | None) -> Instance:
    kinds, rest = _sort_sheets(source.sheets)

    def table(layout: Layout) -> Table:
        found = layout.require(kinds[layout.name] or rest, source.name)
        rest[:] = [sheet for sheet in rest if sheet is not found.sheet]
        return found

    room_rows, rooms = _identified(table(ROOMS))
    session_rows, sessions = _identified(table(SESSIONS))
    slot_rows = read_slots(table(SLOTS), date_order)
    blocks = _blocks(slot_rows)
    slots = Lookup((name, s.id) for block in blocks for s in block for name in (str(s.id), s.label))

    people: dict[str, Person] = {}
    wishes: dict[str, list[Wish]] = {}

    def enrol(name: str, wish: Wish | None) -> None:
        people.setdefault(fold(name), Person(name, name=name))
        wishes.setdefault(fold(name), []).extend([wish] if wish else [])

    listed = PEOPLE.find(kinds["people"]) if kinds["preferences"] or rest else None
    for row in listed.distinct() if listed else ():
        needs = _labels(row, "room needs"), _labels(row, "time needs")
        people[fold(row["name"])] = Person(row["name"], (), row["name"], *needs)
    for name, wish in read_wishes(kinds["preferences"] or rest or kinds["people"], sessions, source.name):
        enrol(name, wish)

    known = Lookup((person.name, person.name) for person in people.values())
    made, pins = [], []
    for key, row in session_rows.items():
        for name in known.split(row.get("speakers")):
            enrol(name, Wish(key, -1, required=True))
        links = [
            [sessions.require(n, "session", row) for n in sessions.split(row.get(c))] for c in ("conflicts", "after")
        ]
        needs = _labels(row, "room needs"), _labels(row, "time needs")
        made.append(row.build(Session, key, _duration(row, slot_rows), _name(row), *needs, *links))
        if row.get("fixed slot") or row.get("fixed room"):
            room = rooms.require(row["fixed room"], "room", row) if row.get("fixed room") else None
            first = slots.require(row["fixed slot"], "slot", row) if row.get("fixed slot") else None
            order = [slot.id for block in blocks for slot in block]
            pins.append(Placement(key, room, [] if first is None else order[order.index(first) :][: made[-1].duration]))
    return Instance(
        sessions=made,
        rooms=[_room(key, row) for key, row in room_rows.items()],
        blocks=blocks,
        people=[evolve(person, wishes=wishes.get(key, ())) for key, person in people.items()],
        pins=pins,
    )
