"""A conference from a workbook, or from a folder of CSV files."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from cpsched.conference.formats import belief, preferences, talks
from cpsched.conference.formats.crowd import Crowd, written_name
from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.needs import Needs, room_needs
from cpsched.conference.formats.recognition.layouts import VOCABULARY
from cpsched.conference.formats.soft_wishes import SoftWishes
from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Placement, Room, Session, Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.reading.account import first_names
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup, note_lookalikes
from cpsched.reading.tables.rooms import features, room_aliases, rooms_named
from cpsched.reading.tables.table import Row, Table
from cpsched.reading.times.slot_list import read_slots

_EVERYTHING = ("all", "*", "everything", "all others", "all sessions", "all other sessions", "any")


def _is_one_name_in_parts(table: Table) -> bool:
    """As `--column speaker=First+Last` has it."""
    return len(table.reading["speakers"]) > 1 and not table.reading.word("speakers").endswith("s")


class _Reader:
    def __init__(self, source: Source, step: int | None, changeover: int) -> None:
        self._source = source
        self._tables = tables = source.read_tables(VOCABULARY, needed=["sessions", "slots", "rooms"])
        self._rows, left_out = talks.accepted_rows(tables["sessions"])
        belief.check_sessions(tables["sessions"], self._rows, left_out)
        self._firsts = [rows[0] for rows in self._rows.values()]
        self._roles = talks.roles_of(self._rows)
        named = {key: rows[0] for key, rows in self._rows.items()} | left_out
        self._sessions = Lookup[Id](
            [*((key, key) for key in named), *((talks.title_of(row), key) for key, row in named.items())]
        )
        self._left_out = Lookup[Id]((key, key) for key in left_out)
        slots = read_slots(tables["slots"], tables["closures"], source.date_order, self._sessions.names_all)
        self._grid = Grid(slots, source.date_order, talks.likely_minutes(self._firsts), step, changeover)
        self._needs, self._crowd = Needs(self._grid), Crowd()
        self._rooms = self._read_rooms()
        self._soft_wishes = SoftWishes(self._grid, self._rooms)
        self._features = {label for room in self._rooms for label in room.labels}

    def _room(self, row: Row) -> Room:
        name = row.get("room") or row.get("id") or row["room"]
        seats = None if fold(row.get("seats")) in ("unlimited", "∞", "no limit") else row.integer("seats")
        labels = [*features(row), fold(name)]
        times = self._needs.times(row)
        if any(slot.rooms for slot in self._grid.rows):
            listed = [
                at for at, slot in enumerate(self._grid.rows) if not slot.rooms or fold(name) in map(fold, slot.rooms)
            ]
            times.append(self._needs.label(f"{name} is open", listed))
        capacity = UNLIMITED if seats is None else seats
        return row.build(Room, row.get("id") or name, capacity=capacity, name=name, labels=labels, time_needs=times)

    def _read_rooms(self) -> list[Room]:
        rooms: dict[str, tuple[Row, Room]] = {}
        for row in (row for table in self._tables["rooms"] for row in table.distinct()):
            room = self._room(row)
            earlier, _ = rooms.setdefault(fold(str(room.id)), (row, room))
            if earlier is not row:
                raise row.clash(earlier, "room", "give each its own name, or delete one")
        if not rooms:
            raise self._tables["rooms"][0].error("it lists no room; add a row for each")
        return [room for _, room in rooms.values()]

    def _give_needs(self, rows_of: dict[str, list[Row]]) -> None:
        for key, rows in rows_of.items():
            self._crowd.require(
                key, (need for row in rows for need in room_needs(row, self._features)), self._needs.any_of(rows)
            )

    def _read_people(self) -> dict[str, list[Row]]:
        """And their wishes. Returns the rows of those who are listed in a table of people."""
        listed: dict[str, list[Row]] = defaultdict(list)
        for row in (row for table in self._tables["people"] for row in table.distinct()):
            listed[self._crowd.of_row(row)].append(row)
        self._give_needs(listed)
        for key, rows in listed.items():
            self._crowd.prefer(key, (w for row in rows for w in self._soft_wishes.of(row, f"{written_name(row)}'s")))
        for poll in self._tables["preferences"]:
            self._give_needs(preferences.read_wishes(poll, self._sessions, self._crowd, self._left_out))
        return listed

    def _speakers(self, key: str, rows: Sequence[Row]) -> None:
        for row in rows:
            names = [name for cell in row.each("speakers") for name in self._crowd.split(cell, row.table)]
            if _is_one_name_in_parts(row.table):
                names = [row.get("speakers")]
            for name in filter(None, [*names, f"{row.get('first name')} {row.get('last name')}".strip()]):
                self._crowd.wish(self._crowd.enrol(name, row), Wish(key, -1, required=True))

    def _conflicts_with_everything(self, row: Row) -> bool:
        return fold(row.get("conflicts")) in _EVERYTHING and self._sessions.get(row.get("conflicts")) is None

    def _linked(self, row: Row, role: str) -> list[Id]:
        if role == "conflicts" and self._conflicts_with_everything(row):
            return []
        return [
            key
            for key in row.find_all(row.each(role), self._sessions, "session")
            if self._left_out.get(str(key)) is None
        ]

    def _is_plenary(self, row: Row) -> bool:
        kind = fold(row.get("type"))
        if "keynote" in kind and "plenary" not in row.table.columns and "plenary" not in kind:
            row.table.guess(
                "other sessions may run beside a keynote; "
                "write Plenary as its type, or yes in a column Plenary, to stop that"
            )
        return (
            self._conflicts_with_everything(row)
            or row.flag("plenary")
            or "plenary" in kind
            or fold(row.get("track")) == "plenary"
        )

    def _read_sessions(self) -> list[Session]:
        self._crowd.expect(cell for rows in self._rows.values() for row in rows for cell in row.each("speakers"))
        tracks: dict[str, str] = {}
        follows = defaultdict(list)
        for key, row in zip(self._rows, self._firsts):
            for later in self._linked(row, "before"):
                follows[later].append(key)
        sessions = []
        for (key, rows), length in zip(self._rows.items(), talks.lengths(self._firsts, self._grid)):
            row = rows[0]
            self._speakers(key, rows)
            session = row.build(
                Session,
                key,
                duration=length.slots,
                room_needs=room_needs(row, self._features),
                time_needs=self._needs.times(row),
                conflicts=self._linked(row, "conflicts"),
                dependencies=[*self._linked(row, "after"), *follows[key]],
                minutes=length.minutes,
                track=tracks.setdefault(fold(row.given("track")), row.given("track")),
                audience=row.integer("audience"),
                plenary=self._is_plenary(row),
                role=self._roles[key],
                soft_wishes=self._soft_wishes.of(row),
                name=talks.title_of(row),
                source={"type": row.get("type")} if row.get("type") else {},
            )
            sessions.append(session)
        note_lookalikes(self._source.account, self._source.name, "track", tracks.values())
        return sessions

    def _pinned_start(self, row: Row) -> int | None:
        if not (text := row.given("fixed slot")):
            return None
        slots = self._needs.slots(row, text) & self._needs.slots(row, row.get("day") or "any")
        if (
            not slots
            or max(slots) - min(slots) >= len(slots)
            or (len(slots) > 1 and not self._grid.from_hours and ":" not in text)
        ):
            advice = "give one slot, or a day and a time; wider limits belong under Availability"
            raise row.error(f"there is no {'single ' if slots else ''}slot {shown(text)}; {advice}")
        return min(slots)

    def _pins(self, instance: Instance, starts: Sequence[int | None]) -> list[Placement]:
        names = [(name, room.id) for room in self._rooms for name in (str(room.id), room.name)]
        rooms, pins = Lookup([*names, *room_aliases(self._tables["rooms"])]), []
        for key, row, first in zip(self._rows, self._firsts, starts):
            named = rooms_named(row, "fixed room", rooms) if row.given("fixed room") else []
            if len(named) > 1:
                raise row.error(f"{shown(row.get('fixed room'))} names several rooms, and a session has one")
            room = named[0] if named else None
            if room is not None or first is not None:
                pins.append(
                    Placement(key, room, [] if first is None else [slot.id for slot in instance.slots_from(key, first)])
                )
        return pins

    def instance(self) -> Instance:
        listed, sessions = self._read_people(), self._read_sessions()
        for key, rows in listed.items():
            self._crowd.note_idle(key, rows[0])
        starts, people = [self._pinned_start(row) for row in self._firsts], self._crowd.people()
        note_lookalikes(self._source.account, self._source.name, "person", (person.name for person in people))
        belief.check_initials(people, self._source)
        timed = [row for row, session in zip(self._firsts, sessions) if session.minutes]
        instance = Instance(
            sessions=sessions, rooms=self._rooms, blocks=self._grid.blocks(bool(timed)), people=people, shape=True
        )
        if timed and not instance.timeline.has_lengths:
            raise timed[0].error(
                "a length in minutes or hours needs slots with a start and an end; add those, or give it in slots"
            )
        if instance.slots:
            spans = [instance.timeline.span(0, session.duration, session.minutes) for session in sessions]
            instance = evolve(
                instance,
                sessions=[evolve(s, duration=self._slots_for(instance, s, n)) for s, n in zip(sessions, spans)],
            )
        if any(session.duration > 1 for session in instance.sessions):
            self._grid.note_pauses()
        return evolve(instance, pins=self._pins(instance, starts))

    @staticmethod
    def _slots_for(instance: Instance, session: Session, span: int) -> int:
        """For those who go by `duration` alone: exact where all slots have one length."""
        lengths = set(instance.timeline.minutes)
        return -(-session.minutes // lengths.pop()) if session.minutes and len(lengths) == 1 else span


def read_instance(source: Source, slot_minutes: int | None, changeover: int) -> Instance:
    instance = _Reader(source, slot_minutes, changeover).instance()
    source.account.names = {
        "sessions": first_names(session.name for session in instance.sessions),
        "people": first_names(person.name for person in instance.people),
        "rooms": first_names(room.name for room in instance.rooms),
        "slots": first_names(slot.label for slot in instance.slots),
    }
    return instance
