"""The tables of slots, rooms and exams."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from attrs import evolve

from cpsched.core.words import fold, is_digits, listing, shown
from cpsched.exam.formats.hours import Absence, Hours
from cpsched.exam.formats.recognition.what import mode_in
from cpsched.exam.formats.staff import Staff
from cpsched.exam.instance import Instance
from cpsched.exam.records import LINKS, ONLINE, TAKE_HOME, Exam, Room, Slot
from cpsched.reading.account import record
from cpsched.reading.source import Tables
from cpsched.reading.tables.cells import plain_number, tick
from cpsched.reading.tables.names import Lookup, nearest
from cpsched.reading.tables.recognition.rooms import BUILDING
from cpsched.reading.tables.rooms import features, note_unmet_needs, room_aliases, rooms_named, ticked_needs
from cpsched.reading.tables.table import Row, Table
from cpsched.reading.times import slot_list
from cpsched.reading.times.closed import open_rows
from cpsched.reading.times.slot_rows import SlotRow

AVOIDANCE = 100  # the penalty of a slot or room that is only marked as one to avoid
LONGEST_IN_HOURS = 8  # a column of bare lengths is in hours if none is larger


def _penalty(row: Row) -> int:
    text = plain_number(row.given("penalty"))
    if is_digits(text) and not (text == "1" and "avoid" in fold(row.table.header_of("penalty"))):
        return int(text)
    if tick(text) is None and fold(text) != "avoid":
        raise row.error(f"the penalty must be a whole number from 0 up, or yes, not {shown(text)}")
    return 0 if tick(text) is False else AVOIDANCE


def _minutes(slot: SlotRow, following: SlotRow | None) -> int | None:
    """For a slot with no end, which lasts at most until the next one of its day starts."""
    if slot.length is not None or following is None or fold(following.day) != fold(slot.day):
        return slot.length
    start, next_start = slot.clocks[0], following.clocks[0]
    if start is None or next_start is None or next_start <= start:
        return None
    return (next_start - start) // timedelta(minutes=1)


def read_slots(
    tables: Tables, date_order: str | None, exams: Sequence[Exam]
) -> tuple[list[Slot] | None, list[SlotRow]]:
    """The slots, if a table lists them; and their rows, unless those hold only seats."""
    if not tables["slots"]:
        for table in tables["closures"]:
            table.warn("it closes no slot, as there is no table of slots with dates")
        return None, []
    if not any(table.reading.has("slot|start|day") for table in tables["slots"]):  # equal rows are then no repeats
        seats = (row for table in tables["slots"] for row in open_rows(table, table))
        return [row.build(Slot, row.integer("seats"), penalty=_penalty(row)) for row in seats], []
    known = Lookup((name, exam.name) for exam in exams for name in (exam.name, exam.title) if name)
    rows = slot_list.in_order(slot_list.read_slots(tables["slots"], tables["closures"], date_order, known.names_all))
    slots = []
    for slot, following in zip(rows, [*rows[1:], None]):
        name = slot.when or ("" if is_digits(slot.name) else slot.name)
        minutes = None if slot.end else _minutes(slot, following)
        penalty = sum(map(_penalty, slot.rows))
        slots.append(
            slot.row.build(
                Slot,
                seats=slot.seats,
                day=slot.day,
                start=slot.start,
                end=slot.end,
                name=name,
                minutes=minutes,
                penalty=penalty,
                clock=None if slot.start else slot_list.slot_time(slot).start,
            )
        )
    return slots, rows


def _building(row: Row) -> str:
    """Its column may also be a part of the room's name."""
    named = (column.index for column in row.table.reading["room"] if column.is_headed(BUILDING))
    return fold(row.given("building") or " ".join(map(row.cell, named)))


def read_rooms(tables: Sequence[Table], hours: Hours) -> list[Room]:
    """Several rows for one room add to the times when it is unavailable."""
    rooms: dict[str, Room] = {}
    first_rows: dict[str, Row] = {}
    closed: dict[str, Absence] = defaultdict(Absence)
    for row in (row for table in tables for row in table.distinct()):
        if (seats := row.integer("seats")) is None:
            raise row.error(f"{row['room']} has no number of seats")
        room = row.build(
            Room, row["room"], seats, features=features(row), penalty=_penalty(row), building=_building(row)
        )
        earlier, first = rooms.setdefault(key := fold(room.name), room), first_rows.setdefault(key, row)
        only_adds_times = earlier == room and "available" not in row.table.columns
        is_in_doubt = first.table is row.table and not row.given("unavailable") and not first.given("unavailable")
        if first is not row and (is_in_doubt or not only_adds_times):
            raise row.clash(first, "room", "give each its own name, or delete one")
        closed[key] |= hours.absence(row)
    return [evolve(room, unavailable=closed[key].slots, free_for=closed[key].free_for) for key, room in rooms.items()]


def rooms_in_slots(rows: Sequence[SlotRow]) -> list[Room]:
    """From a table of slots that has a row for each room."""
    seats = {(name, seats) for row in rows for name, seats in row.rooms.items()}
    names = list(dict.fromkeys(name for row in rows for name in row.rooms))
    if len(seats) != len(names) or any(size is None for _, size in seats):
        rows[0].row.table.guess("its rooms only add up to each slot's seats, as they have no fixed size")
        return []
    return [
        Room(name, dict(seats)[name] or 0, unavailable=[n for n, row in enumerate(rows, 1) if name not in row.rooms])
        for name in names
    ]


def _bare_unit(table: Table) -> str:
    lengths = [length for row in table if (length := row.length("duration"))]
    for row in table:
        if (length := row.length("duration")) and length.unit == "slots":
            raise row.error("an exam takes one slot; give its length in minutes or hours")
    bare = [length.amount for length in lengths if not length.unit]
    if bare and 0 < max(bare) <= LONGEST_IN_HOURS:
        header = table.header_of("duration")
        table.guess(f"{header!r} was taken to be in hours; {table.option('minutes', 'duration')} overrules")
        return "hours"
    return "minutes"


def _sets_a_rule(row: Row) -> bool:
    """A 0 is no tick, but as a slot it is a rule."""
    roles = row.table.columns.keys() - {
        "exam",
        "title",
        "size",
        "duration",
        "building",
        "need ticks",
        "examiner",
        "mode",
    }
    is_filled = any(tick(cell) is not False for role in roles for cell in row.each(role))
    return is_filled or any(re.fullmatch("0+", row.get(role)) for role in ("allowed", "fixed"))


class _ExamRules:
    """Gathers what the rows say of each exam."""

    def __init__(self, instance: Instance, rooms: Sequence[Table], hours: Hours, staff: Staff) -> None:
        self._instance, self._hours, self._staff, self._all_slots = instance, hours, staff, set(hours.all)
        uses = Counter(exam.title for exam in instance.exams)
        unique = [(exam.title, exam.name) for exam in instance.exams if exam.title and uses[exam.title] == 1]
        self._exams = Lookup([*((exam.name, exam.name) for exam in instance.exams), *unique])
        self._rooms = Lookup([*((room.name, room.name) for room in instance.rooms), *room_aliases(rooms)])
        self.fields: dict[str, dict[str, Any]] = {exam.name: {} for exam in instance.exams}
        self._slots: dict[str, dict[str, set[int]]] = defaultdict(dict)
        self.idle: list[str] = []  # exams that nobody sits

    def _set(self, row: Row, name: str, field: str, value: object) -> None:
        if self.fields[name].setdefault(field, value) != value:
            raise row.error(f"{name} has other {field} in an earlier row")

    def _add(self, name: str, field: str, values: Sequence[str]) -> None:
        if values:
            self.fields[name].setdefault(field, []).extend(values)

    def _take_slots(self, row: Row, name: str) -> None:
        """Several rows for one exam add to its allowed slots."""
        own = self._slots[name]
        if row.given("allowed"):
            own.setdefault("allowed", set()).update(self._hours.slots_in(row, row.each("allowed")[0]))
        if row.given("unavailable"):
            own["left"] = own.get("left", self._all_slots) & self._hours.slots_in(row, row.each("unavailable")[0], True)
        if row.given("fixed"):
            fixed = self._all_slots.intersection(*(self._hours.slots_in(row, cell) for cell in row.each("fixed")))
            if own.setdefault("fixed", fixed) != fixed:
                raise row.error(f"{name} is fixed to another slot in an earlier row")
        if own:
            self.fields[name]["allowed"] = set.intersection(*own.values())

    def _mode(self, row: Row) -> str:
        """A room that is called Online is a room."""
        if row.flag("take home"):
            return TAKE_HOME
        where = "" if row.get("rooms") in self._rooms else row.get("rooms")
        if fold(where) == "none":
            row.table.guess("an exam with the room 'none' was taken to need no room; leave the cell empty for any room")
        return mode_in(row.get("mode")) or mode_in(where) or ONLINE * (row.flag("online") or fold(where) == "none")

    def _take_rooms(self, row: Row, name: str) -> None:
        account, rooms = row.table.account, self._instance.rooms
        needs = row.words("needs") + ticked_needs(row)
        if not rooms:
            if needs or row.given("rooms") or row.flag("own room"):
                record(
                    account.unmatched,
                    f"{row.table.sheet.label}: its rules about rooms have no effect without a table of rooms",
                )
            return
        note_unmet_needs(row, needs, {feature for room in rooms for feature in room.features})
        self._add(name, "needs", needs)
        if fold(row.get("rooms")) not in ("any", "all"):
            self._add(name, "rooms", rooms_named(row, "rooms", self._rooms))
        if row.flag("own room"):
            self.fields[name]["own_room"] = True

    def take(self, row: Row, unit: str) -> None:
        """A rule for a misspelt exam must not be lost; an exam with no rule and no student is harmless."""
        if _sets_a_rule(row):
            name = row.find(row["exam"], self._exams, "exam with students called")
        else:
            name = self._exams.get_or_name(row["exam"])
        if name not in self.fields:
            self.fields[name] = {}
            self.idle.append(name)
        if row.get("title"):
            self.fields[name]["title"] = row.get("title")
        if length := row.length("duration"):
            self._set(row, name, "minutes", length.minutes(unit))
        if (size := fold(row.get("size"))) and is_digits(size) and int(size) != self._instance.sizes[name]:
            row.table.warn("its head counts differ from the enrolments, which count")
        self._take_slots(row, name)
        if mode := self._mode(row):
            self._set(row, name, "mode", mode)
            if row.get("rooms") in self._rooms:
                raise row.error(f"{name} is {mode}, and so takes no room, but names {row.get('rooms')}; empty one cell")
        else:
            self._take_rooms(row, name)
        self._add(name, "examiners", self._staff.examiners_in(row))
        for field in LINKS:
            self._add(name, field, row.find_all(row.each(field.replace("_", " ")), self._exams, "exam"))
        for later in row.find_all(row.each("before"), self._exams, "exam"):
            self._add(later, "after", [name])


def apply_exam_tables(
    instance: Instance, tables: Sequence[Table], rooms: Sequence[Table], hours: Hours, staff: Staff
) -> Instance:
    if not tables:
        return instance
    rules = _ExamRules(instance, rooms, hours, staff)
    for table in tables:
        unit = _bare_unit(table)
        for row in table.distinct():
            rules.take(row, unit)
        if "duration" in table.columns and all(slot.length is None for slot in instance.slots):
            record(table.account.unmatched, f"{table.sheet.label}: the slots have no end, so any length fits them")
        if idle := rules.idle:
            record(
                table.account.unmatched,
                f"{table.sheet.label}: nobody sits {listing(idle, 6)}{nearest(idle[0], instance.exam)}",
            )
            rules.idle = []
    exams = [evolve(instance.exam.get(name) or Exam(name), **fields) for name, fields in rules.fields.items()]
    return evolve(instance, exams=exams, staff=staff.members)
