"""A conference from a workbook, or from a folder of CSV files."""

from collections import defaultdict
from collections.abc import Sequence

from attrs import evolve

from cpsched.conference.formats import preferences, talks
from cpsched.conference.formats.crowd import Crowd
from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.layouts import LAYOUTS, PEOPLE, PREFERENCES, sort_sheets
from cpsched.conference.formats.needs import Needs, room_needs
from cpsched.conference.instance import UNLIMITED, Instance, Placement, Room, Session, Wish
from cpsched.core.validate import Id
from cpsched.core.words import fold, is_digits, shown
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import split_words
from cpsched.reading.tables.names import Lookup, note_lookalikes
from cpsched.reading.tables.table import Row, Table

_EVERYTHING = ("all", "*", "everything", "all others", "all sessions", "all other sessions", "any")


class _Reader:
    def __init__(self, source: Source, step: int | None, changeover: int) -> None:
        self._source = source
        self._kinds, self._others = sort_sheets(source)
        session_tables = [talks.prepare(table).use() for table in self._tables("sessions")]
        self._rows, left_out = talks.accepted_rows(session_tables)
        self._firsts = [rows[0] for rows in self._rows.values()]
        named = {key: rows[0] for key, rows in self._rows.items()} | left_out
        self._sessions = Lookup[Id](
            [*((key, key) for key in named), *((talks.title_of(row), key) for key, row in named.items())]
        )
        self._left_out = Lookup[Id]((key, key) for key in left_out)
        self._grid = Grid(
            self._tables("slots"), source.date_order, talks.likely_minutes(self._firsts), step, changeover
        )
        self._needs, self._crowd = Needs(self._grid), Crowd()
        for table in session_tables:
            self._needs.take_day_columns(table)
        self._rooms = self._read_rooms()
        self._features = {label for room in self._rooms for label in room.labels}

    def _tables(self, kind: str) -> list[Table]:
        layout, sheets = LAYOUTS[kind], self._kinds[kind]
        tables = list(filter(None, map(layout.match, sheets)))
        if not tables and kind == "slots" and not sheets:  # a table of hours has few headers to be known by
            tables = [table for sheet in self._others if (table := layout.match(sheet, ["start", "end"]))]
        if not tables:
            raise layout.refusal(sheets or self._others, self._source.name)
        return tables

    def _room(self, row: Row) -> Room:
        name = row.get("room") or row.get("id") or row["room"]
        seats = None if fold(row.get("seats")) in ("unlimited", "∞", "no limit") else row.integer("seats")
        labels = [*(word for cell in row.each("features") for word in split_words(cell)), fold(name)]
        times = self._needs.times(row)
        if any(slot.rooms for slot in self._grid.rows):
            listed = [
                at for at, slot in enumerate(self._grid.rows) if not slot.rooms or fold(name) in map(fold, slot.rooms)
            ]
            times.append(self._needs.label(f"{name} is open", listed))
        return row.build(Room, row.get("id") or name, UNLIMITED if seats is None else seats, name, labels, times)

    def _read_rooms(self) -> list[Room]:
        rooms: dict[str, tuple[Row, Room]] = {}
        for table in self._tables("rooms"):
            numbers = [at for at in table.free() if table.body and all(map(is_digits, table.column(at)))]
            if numbers and "seats" not in table.columns:
                title = table.title(numbers[0])
                raise table.error(
                    f"is {title!r} the capacity? Give --column capacity={title!r}, or --column ignore={title!r}"
                )
            self._needs.take_day_columns(table)
            for row in table.use().distinct():
                room = self._room(row)
                earlier, _ = rooms.setdefault(fold(str(room.id)), (row, room))
                if earlier is not row:
                    raise row.error(f"{shown(room.id)} is in row {earlier.number} too, with other values")
        return [room for _, room in rooms.values()]

    def _give_needs(self, rows_of: dict[str, list[Row]]) -> None:
        for key, rows in rows_of.items():
            self._crowd.require(
                key, (need for row in rows for need in room_needs(row, self._features)), self._needs.any_of(rows)
            )

    def _read_people(self) -> dict[str, list[Row]]:
        """And their wishes. Returns the rows of those who are listed in a table of people."""
        listed: dict[str, list[Row]] = defaultdict(list)
        polls: list[Table] = []
        for sheet in [*self._kinds["people"], *self._kinds["preferences"], *self._others]:
            poll, people = self._poll_in(sheet), PEOPLE.match(sheet)
            if people and not poll:
                self._needs.take_day_columns(people)
            if poll:
                polls.append(poll)
            elif sheet in self._kinds["preferences"] and len(sheet.rows) > 1:
                cause = "it needs a column of people, and one that names sessions or one for each session"
                advice = (
                    "--column person=HEADER and --column session=HEADER say which; "
                    f"--table ignore={sheet.name!r} leaves it out"
                )
                raise sheet.error(f"found no table of preferences: {cause}; {advice}", sheet.rows[0][0])
            elif people and (
                sheet not in self._others or people.columns.keys() & {"available", "unavailable", "time needs", "days"}
            ):
                for row in people.use().distinct():
                    listed[self._crowd.of_row(row)].append(row)
            elif sheet in self._kinds["people"]:
                raise PEOPLE.refusal([sheet], self._source.name)
        self._give_needs(listed)
        for poll in polls:
            self._needs.take_day_columns(poll)
            self._give_needs(preferences.read_wishes(poll, self._sessions, self._crowd, self._left_out))
        return listed

    def _poll_in(self, sheet: Sheet) -> Table | None:
        """A list of speakers that names their sessions says who is required, and holds no wishes."""
        if sheet.table or (poll := preferences.find_table(sheet, self._sessions)) is None:
            return None
        is_speakers = "speaker" in fold(sheet.title) or (
            "person" in poll.columns and "speaker" in fold(poll.header_of("person"))
        )
        if is_speakers and sheet not in self._kinds["preferences"]:
            poll.kind = "speakers"
        elif sheet in self._others and not poll.columns.keys() & PREFERENCES.needs[0].split("|"):
            return None
        return poll

    def _speakers(self, key: str, rows: Sequence[Row]) -> None:
        for row in rows:
            names = [name for cell in row.each("speakers") for name in self._crowd.split(cell, row.table)]
            if (
                "speakers" in row.table.chosen
                and not row.table.chosen["speakers"].endswith("s")
                and len(row.table.columns["speakers"]) > 1
            ):
                names = [row.get("speakers")]
            for name in filter(None, [*names, f"{row.get('first name')} {row.get('last name')}".strip()]):
                self._crowd.wish(self._crowd.enrol(name, row), Wish(key, -1, required=True))

    def _linked(self, row: Row, role: str) -> list[Id]:
        if role == "conflicts" and fold(row.get(role)) in _EVERYTHING and self._sessions.get(row.get(role)) is None:
            return []
        return [key for key in self._sessions.require_all(row, role, "session") if self._left_out.get(str(key)) is None]

    def _is_plenary(self, row: Row) -> bool:
        by_conflicts = fold(row.get("conflicts")) in _EVERYTHING and self._sessions.get(row.get("conflicts")) is None
        if (
            "keynote" in fold(row.get("type"))
            and "plenary" not in row.table.columns
            and "plenary" not in fold(row.get("type"))
        ):
            row.table.guess(
                "other sessions may run beside a keynote; "
                "write Plenary as its type, or yes in a column Plenary, to stop that"
            )
        return (
            by_conflicts
            or row.flag("plenary")
            or "plenary" in fold(row.get("type"))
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
        for (key, rows), (slots, minutes) in zip(self._rows.items(), talks.lengths(self._firsts, self._grid)):
            row = rows[0]
            self._speakers(key, rows)
            needs = room_needs(row, self._features), self._needs.times(row)
            links = self._linked(row, "conflicts"), [*self._linked(row, "after"), *follows[key]]
            track = tracks.setdefault(fold(row.given("track")), row.given("track"))
            about = {
                "minutes": minutes,
                "track": track,
                "audience": row.integer("audience"),
                "plenary": self._is_plenary(row),
            }
            source = {"type": row.get("type")} if row.get("type") else {}
            sessions.append(row.build(Session, key, slots, talks.title_of(row), *needs, *links, **about, source=source))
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
        rooms, pins = Lookup((name, room.id) for room in self._rooms for name in (str(room.id), room.name)), []
        for key, row, first in zip(self._rows, self._firsts, starts):
            room = rooms.require(row["fixed room"], "room", row) if row.given("fixed room") else None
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
        timed = [row for row, session in zip(self._firsts, sessions) if session.minutes]
        instance = Instance(sessions=sessions, rooms=self._rooms, blocks=self._grid.blocks(bool(timed)), people=people)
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
        self._grid.note_pauses(any(session.duration > 1 for session in instance.sessions))
        return evolve(instance, pins=self._pins(instance, starts))

    @staticmethod
    def _slots_for(instance: Instance, session: Session, span: int) -> int:
        """For those who go by `duration` alone: exact where all slots have one length."""
        lengths = set(instance.timeline.minutes)
        return -(-session.minutes // lengths.pop()) if session.minutes and len(lengths) == 1 else span


def read_instance(source: Source, slot_minutes: int | None, changeover: int) -> Instance:
    return _Reader(source, slot_minutes, changeover).instance()
