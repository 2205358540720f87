"""Our own two forms of a timetable: lines of `exam slot`, and JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cpsched.core.words import fold, shown, tidy
from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Solution
from cpsched.reading.account import record
from cpsched.reading.files.document import Node, dump_json, parse_json
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup


class Entry(NamedTuple):
    """What one place in a plan says of an exam."""

    name: str
    slot: int | str  # a number, or a time at which there is no slot
    rooms: dict[str, int]
    place: str


def gather(instance: Instance, source: Source, entries: Iterable[Entry]) -> Solution:
    exams = Lookup((tidy(exam.name), exam.name) for exam in instance.exams)
    known_rooms = Lookup((tidy(room.name), room.name) for room in instance.rooms)
    slots: dict[str, int | str] = {}
    rooms: dict[str, dict[str, int]] = {}
    for entry in entries:
        name = exams.get_or_name(tidy(entry.name))
        if (earlier := slots.setdefault(name, entry.slot)) != entry.slot:
            raise source.error(
                f"exam {entry.name} is given slot {entry.slot}, and already has slot {earlier}", entry.place
            )
        if instance.rooms:
            for room, students in entry.rooms.items():
                rooms.setdefault(name, {})[known_rooms.get_or_name(tidy(room))] = students
    lost = {name: slot for name, slot in slots.items() if isinstance(slot, str) and name in instance.exam}
    return Solution({name: slot for name, slot in slots.items() if isinstance(slot, int)}, rooms, lost=lost)


def _rooms(node: Node) -> dict[str, int]:
    return {room: students.integer() for room, students in node.entries()}


def is_pairs(source: Source) -> bool:
    return bool(re.match(r"\d+ ?, ?\d+\s", source.head + "\n"))


def _lines(source: Source) -> Iterator[Entry]:
    """A name may hold spaces. Rooms follow a tab, as JSON."""
    for number, line in enumerate(source.text.split("\n"), 1):
        line, tab, rooms = line.partition("\t{")
        if words := tidy(line):
            match = re.fullmatch(r"(.+) (-?\d{1,9})", words) or re.fullmatch(r"(\S+)[,;](-?\d{1,9})", words)
            if not match:
                raise source.error(f"expected `exam slot`, found {shown(words)}", f"line {number}")
            seats = _rooms(parse_json("{" + rooms, f"{source.name}: line {number}")) if tab else {}
            yield Entry(match[1], int(match[2]), seats, f"line {number}")


def read_text(instance: Instance, source: Source) -> Solution:
    if any(slot.start for slot in instance.slots):
        note = "it numbers the slots and has no times, so it is only right while no slot is added or removed"
        record(source.account.guesses, f"{source.name}: {note}")
    return gather(instance, source, _lines(source))


def dump_text(solution: Solution) -> bytes:
    rooms = {exam: "\t" + json.dumps(own, ensure_ascii=False) for exam, own in solution.rooms.items()}
    return "".join(f"{tidy(exam)} {slot}{rooms.get(exam, '')}\n" for exam, slot in solution.slots.items()).encode()


def read_json(instance: Instance, source: Source) -> Solution:
    """`starts` are those of the slots when the plan was written, so that its times outlast changes to them."""
    root, now = source.json, [fold(slot.when) for slot in instance.slots]
    then = [fold(node.text()) for node in root.get("starts", []).items()]
    rooms = {name: _rooms(node) for name, node in root.get("rooms", {}).entries()}

    def today(number: int) -> int | str:
        if then == now or not all(now) or not 1 <= number <= len(then):
            return number
        start = then[number - 1]
        places, nth = [at for at, own in enumerate(now, 1) if own == start], then[: number - 1].count(start)
        return places[nth] if nth < len(places) else start

    entries = (
        Entry(name, today(node.integer()), rooms.get(name, {}), node.place) for name, node in root["slots"].entries()
    )
    return gather(instance, source, entries)


def dump_json_plan(instance: Instance, solution: Solution) -> bytes:
    starts = [slot.when for slot in instance.slots]
    more = {"rooms": solution.rooms, "starts": starts if all(starts) and placed(instance, solution) else []}
    return dump_json({"slots": solution.slots} | {key: value for key, value in more.items() if value})
