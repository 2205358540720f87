"""Our own two forms of a timetable: lines of `exam slot`, and JSON."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from attrs import evolve

from cpsched.core.identity import Tag
from cpsched.core.words import fold, shown, tidy
from cpsched.exam.costs import placed
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.formats.duties import known_today
from cpsched.exam.identity import has_dates, tags, version_2_tag
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Duty
from cpsched.exam.seats import numbers_by_room
from cpsched.reading.account import record
from cpsched.reading.files.document import Node, dump_json, parse_json
from cpsched.reading.plans.identity import Trace, identify
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup


class Entry(NamedTuple):
    """What one place in a plan says of an exam."""

    name: str
    slot: int | str  # a number, or a time at which there is no slot
    rooms: dict[str, int]
    place: str
    seats: Mapping[str, Seat] = {}  # by student
    pinned: bool = False


def find_exams(instance: Instance, source: Source, sitting: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """Today's name for each in a plan, given the students that it names. An exam that is gone keeps its name."""
    former = {name: Trace(tidy(name), people=students) for name, students in sitting.items()}
    is_unchanged = instance.exam.keys() >= former.keys()
    present = {name: Trace(name, people=() if is_unchanged else instance.sitting[name]) for name in instance.exam}
    found = identify(present, former.values(), source)
    return {name: found.get(trace, trace.name) for name, trace in former.items()}


def gather(instance: Instance, source: Source, entries: Iterable[Entry], exams: Mapping[str, str]) -> Solution:
    """`exams` is from `find_exams`."""
    known_rooms = Lookup((tidy(room.name), room.name) for room in instance.rooms)
    slots: dict[str, int | str] = {}
    rooms: dict[str, dict[str, int]] = {}
    seats: dict[str, dict[str, Seat]] = {}
    pinned = set()
    for entry in entries:
        name = exams[entry.name]
        if (earlier := slots.setdefault(name, entry.slot)) != entry.slot:
            raise source.error(
                f"exam {entry.name} is given slot {entry.slot}, and already has slot {earlier}", entry.place
            )
        if instance.rooms:
            for room, students in entry.rooms.items():
                own, known = rooms.setdefault(name, {}), known_rooms.get_or_name(tidy(room))
                own[known] = own.get(known, 0) + students
        if entry.seats:
            seats.setdefault(name, {}).update(entry.seats)
        if entry.pinned:
            pinned.add(name)
    lost = {name: slot for name, slot in slots.items() if isinstance(slot, str)}
    numbered = {name: slot for name, slot in slots.items() if isinstance(slot, int)}
    return Solution(numbered, rooms, lost=lost, seats=seats, pinned=pinned)


def tags_of_version_2(instance: Instance, exams: Mapping[str, str]) -> dict[str, Tag]:
    """For a plan that has no place for UIDs. Letter case is the input's, whatever the plan has."""
    then = {now: now if fold(now) == fold(written) else written for written, now in exams.items()}
    return {now: version_2_tag(instance, name) for now, name in then.items()} if has_dates(instance) else {}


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
            seats = parse_json("{" + rooms, f"{source.name}: line {number}").integers() if tab else {}
            yield Entry(match[1], int(match[2]), seats, f"line {number}")


def read_text(instance: Instance, source: Source) -> Solution:
    if any(slot.start for slot in instance.slots):
        note = "it numbers the slots and has no times, so it is only right while no slot is added or removed"
        record(source.account.guesses, f"{source.name}: {note}")
    entries = list({repr(entry[:3]): entry for entry in _lines(source)}.values())  # a line that is repeated counts once
    exams = find_exams(instance, source, {entry.name: () for entry in entries})
    return evolve(gather(instance, source, entries, exams), tags=tags_of_version_2(instance, exams))


def dump_text(solution: Solution) -> bytes:
    rooms = {exam: "\t" + json.dumps(own, ensure_ascii=False) for exam, own in solution.rooms.items()}
    return "".join(f"{tidy(exam)} {slot}{rooms.get(exam, '')}\n" for exam, slot in solution.slots.items()).encode()


def read_json(instance: Instance, source: Source) -> Solution:
    """`starts` are those of the slots when the plan was written, so that its times outlast changes to them."""
    root, now = source.json, [fold(slot.when) for slot in instance.slots]
    then = [fold(node.text()) for node in root.get("starts", []).items()]
    rooms = {name: node.integers() for name, node in root.get("rooms", {}).entries()}

    def today(number: int) -> int | str:
        if then == now or not all(now) or not 1 <= number <= len(then):
            return number
        start = then[number - 1]
        places, nth = [at for at, own in enumerate(now, 1) if own == start], then[: number - 1].count(start)
        return places[nth] if nth < len(places) else start

    seated, pinned = dict(root.get("seats", {}).entries()), {node.text() for node in root.get("pinned", []).items()}
    entries = []
    for name, node in root["slots"].entries():
        slot = today(node.integer())
        seats = _seats(seated[name], today) if name in seated else {}
        entries.append(Entry(name, slot, rooms.get(name, {}), node.place, seats, name in pinned))
    exams = find_exams(instance, source, {entry.name: entry.seats for entry in entries})
    written = {exams.get(name, name): Tag.parse(node.text()) for name, node in root.get("identities", {}).entries()}
    own_tags = {name: tag for name, tag in written.items() if tag} if written else tags_of_version_2(instance, exams)
    duties = known_today(instance, (_duty(node, today) for node in root.get("duties", []).items()))
    is_of_version_2 = has_dates(instance) and root.has("starts") and not written
    solution = gather(instance, source, entries, exams)
    if root.has("extra_time") or seated:
        solution = evolve(solution, extra_time={name: own.text() for name, own in root.get("extra_time", {}).entries()})
    return evolve(solution, tags=own_tags, duties=duties, alternates=not is_of_version_2)


def _duty(node: Node, today: Callable[[int], int | str]) -> Duty:
    slot = today(node["slot"].integer())
    return Duty(node["invigilator"].text(), slot if isinstance(slot, int) else 0, node["room"].text())


def _seats(node: Node, today: Callable[[int], int | str]) -> dict[str, Seat]:
    """They have a slot of their own, so that they are not carried along when the exam is moved by hand."""
    slot = today(node["slot"].integer())
    return {
        student: Seat(slot if isinstance(slot, int) else 0, room, number)
        for room, own in node["rooms"].entries()
        for student, number in own.integers().items()
    }


def dump_json_plan(instance: Instance, solution: Solution, public: bool) -> bytes:
    starts = [slot.when for slot in instance.slots]
    numbers = {} if public else numbers_by_room(instance, solution)
    more = {
        "rooms": solution.rooms,
        "starts": starts if all(starts) and placed(instance, solution) else [],
        "pinned": [name for name in solution.slots if name in solution.pinned],
        "identities": {name: str(tag) for name, tag in tags(instance, solution).items()} if has_dates(instance) else {},
        "seats": {name: {"slot": solution.slots[name], "rooms": rooms} for name, rooms in numbers.items()},
        "extra_time": {} if public else instance.extra_time,
        "duties": [] if public else [duty._asdict() for duty in Sittings(instance, solution).duties],
    }
    return dump_json({"slots": solution.slots} | {key: value for key, value in more.items() if value}, levels=2)
