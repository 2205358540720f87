"""A conference from a workbook, or from a folder of CSV files."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import chain

from attrs import evolve

from cpsched.conference.blocks import with_blocks
from cpsched.conference.formats import belief, breaks, preferences, several, talks
from cpsched.conference.formats.crowd import Crowd, written_name
from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.needs import Needs, room_needs
from cpsched.conference.formats.recognition.layouts import VOCABULARY
from cpsched.conference.formats.session_rows import SessionRows, Setting
from cpsched.conference.formats.soft_wishes import SoftWishes
from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Placement, Room, Session
from cpsched.core.validate import Id
from cpsched.core.words import fold, listing, shown
from cpsched.reading.account import first_names, record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup, note_lookalikes
from cpsched.reading.tables.rooms import features, room_aliases, rooms_named
from cpsched.reading.tables.table import Row
from cpsched.reading.times.slot_list import read_slots


class _Reader:
    def __init__(self, source: Source, step: int | None, changeover: int) -> None:
        self._source = source
        self._tables = tables = source.read_tables(VOCABULARY, needed=["sessions", "slots", "rooms"])
        self._talks = own = SessionRows(tables["sessions"])
        slots = read_slots(tables["slots"], tables["closures"], source.date_order, own.named.names_all)
        belief.check_sessions(tables["sessions"], own.rows, own.left_out)
        own.take_out(timed := breaks.among_sessions(own.break_rows, slots, source.date_order))
        self._firsts = own.firsts
        if not self._firsts:
            raise tables["sessions"][0].error("it lists only breaks; add a row for each session")
        lengths, pauses = talks.likely_minutes(list(self._firsts.values())), chain.from_iterable(timed.values())
        self._grid = Grid(slots, source.date_order, lengths, step, changeover, pauses)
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
            left_out = Lookup[Id]((key, key) for key in self._talks.left_out)
            self._give_needs(preferences.read_wishes(poll, self._talks.named, self._crowd, left_out))
        return listed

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

    def _pins(self, instance: Instance, starts: Mapping[str, int | None]) -> list[Placement]:
        """A break is never left out, and takes no room."""
        names = [(name, room.id) for room in self._rooms for name in (str(room.id), room.name)]
        rooms, pins = Lookup([*names, *room_aliases(self._tables["rooms"])]), []
        for talk, row in self._firsts.items():
            key, first = instance.block_by_talk.get(talk, talk), starts[talk]
            is_break = instance.session[key].role == "break"
            named = rooms_named(row, "fixed room", rooms) if row.given("fixed room") and not is_break else []
            if len(named) > 1:
                raise row.error(f"{shown(row.get('fixed room'))} names several rooms, and a session has one")
            if first is not None and key != talk and instance.session[key].talks[0].id != talk:
                raise row.error(f"it follows other talks in the block {key}; give only the first of them a fixed slot")
            if named or first is not None or is_break:
                slots = [] if first is None else [slot.id for slot in instance.slots_from(key, first)]
                pins.append(Placement(key, named[0] if named else None, slots))
        return list(dict.fromkeys(pins))

    def _with_blocks(self, instance: Instance) -> Instance:
        members = several.block_members({k: row for k, row in self._firsts.items() if self._talks.roles[k] != "break"})
        rows = {name: {key: self._firsts[key] for key in keys} for name, keys in members.items()}
        for name, own in rows.items():
            table = next(iter(own.values())).table
            note = f"{table.sheet.label}: {listing(own, 3)} run back to back, as the block {shown(name)}"
            record(table.account.guesses, note, harmless=True)
        order = {name: several.running_order(instance, name, own) for name, own in rows.items()}
        return with_blocks(instance, order) if order else instance

    def _with_repeats(self, instance: Instance) -> Instance:
        times: dict[Id, int] = {key: n for key, row in self._firsts.items() if (n := several.times_given(row)) > 1}
        for key in times.keys() & instance.block_by_talk.keys():
            raise self._firsts[str(key)].error("a talk of a block is given once; add a row for it to another block")
        return several.with_repeats(instance, times) if times else instance

    def instance(self) -> Instance:
        account, name, listed = self._source.account, self._source.name, self._read_people()
        sessions = self._talks.sessions(
            Setting(self._grid, self._needs, self._crowd, self._soft_wishes, self._features)
        )
        note_lookalikes(account, name, "track", dict.fromkeys(session.track for session in sessions))
        for key, rows in listed.items():
            self._crowd.note_idle(key, rows[0])
        starts, people = {key: self._pinned_start(row) for key, row in self._firsts.items()}, self._crowd.people()
        note_lookalikes(account, name, "person", (person.name for person in people))
        belief.check_initials(people, self._source)
        timed = [row for row, session in zip(self._firsts.values(), sessions) if session.minutes]
        slots, pauses = self._grid.blocks(bool(timed)), self._grid.breaks
        instance = Instance(
            sessions=sessions, rooms=self._rooms, blocks=slots, people=people, breaks=pauses, shape=True
        )
        if timed and not instance.timeline.has_lengths:
            raise timed[0].error(
                "a length in minutes or hours needs slots with a start and an end; add those, or give it in slots"
            )
        instance = self._with_blocks(instance)
        if instance.slots:
            measured = [evolve(s, duration=self._slots_for(instance, s)) for s in instance.sessions]
            instance = evolve(instance, sessions=measured)
        if any(session.duration > 1 for session in instance.sessions):
            self._grid.note_pauses()
        return self._with_repeats(evolve(instance, pins=self._pins(instance, starts)))

    @staticmethod
    def _slots_for(instance: Instance, session: Session) -> int:
        """For those who go by `duration` alone: exact where all slots have one length."""
        lengths, span = set(instance.timeline.minutes), instance.timeline.span(0, session.duration, session.minutes)
        return -(-session.minutes // lengths.pop()) if session.minutes and len(lengths) == 1 else span


def read_instance(source: Source, slot_minutes: int | None, changeover: int) -> Instance:
    instance = _Reader(source, slot_minutes, changeover).instance()
    source.account.names = {
        "sessions": first_names(session.name for session in instance.unfolded.sessions),
        "people": first_names(person.name for person in instance.people),
        "rooms": first_names(room.name for room in instance.rooms),
        "slots": first_names(slot.label for slot in instance.slots),
    }
    return instance
