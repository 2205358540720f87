"""The examination track of ITC 2007: `.exam` instances and `.sln` timetables. Everything counts from 0 there."""

import re
from collections import defaultdict
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from cpsched.core import limits
from cpsched.core.errors import InputError, blame
from cpsched.core.words import count, is_digits, listing, shown
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.people import Student
from cpsched.exam.records import Costs, Exam, Room, Slot
from cpsched.reading.source import Source

SECTIONS = ("Exams", "Periods", "Rooms", "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
LINKS = {"AFTER": "after", "EXAM_COINCIDENCE": "same_slot", "EXCLUSION": "not_with"}
WEIGHTS = {"TWOINAROW": 1, "TWOINADAY": 1, "PERIODSPREAD": 1, "NONMIXEDDURATIONS": 1, "FRONTLOAD": 3}  # their numbers


class _Line:
    def __init__(self, source: Source, number: int, text: str) -> None:
        self.source, self.place, self.text = source, f"line {number}", text
        self.words = [word for word in re.split(r"[,;\s]+", text) if word]

    def error(self, cause: str) -> InputError:
        return self.source.error(cause, self.place)

    def expect(self, words: int, form: str) -> None:
        if len(self.words) != words:
            raise self.error(f"expected `{form}`, found {shown(self.text)}")

    def numbers(self, first: int = 0, end: int | None = None) -> list[int]:
        for word in self.words[first:end]:
            if not is_digits(word) or int(word) > limits.NUMBER:
                raise self.error(f"expected a whole number up to {limits.NUMBER:,}, found {shown(word)}")
        return [int(word) for word in self.words[first:end]]

    def index(self, at: int, size: int, noun: str) -> int:
        (number,) = self.numbers(at, at + 1)
        if number >= size:
            raise self.error(f"there is no {noun} {number}; they run from 0 to {size - 1}")
        return number


class _Declared(NamedTuple):
    """A heading that says how many lines follow it."""

    heading: _Line
    section: str
    size: int


def _lines(source: Source) -> list[_Line]:
    lines = (_Line(source, number, text.strip()) for number, text in enumerate(source.text.split("\n"), 1))
    return [line for line in lines if line.words]


def _sections(source: Source) -> tuple[dict[str, list[_Line]], _Line]:
    lines, names = _lines(source), {name.lower(): name for name in SECTIONS}
    if not lines:
        raise source.error("the file is empty")
    sections: dict[str, list[_Line]] = {}
    declared: list[_Declared] = []
    for line in lines:
        head = re.fullmatch(r"\[ *(?P<name>\w+) *(?:: *(?P<size>\d{1,9}))? *\]", line.text)
        if head and (section := names.get(head["name"].lower())):
            current = sections.setdefault(section, [])
            if head["size"]:
                declared.append(_Declared(line, section, int(head["size"])))
        elif not sections or (line.text.startswith("[") and line is not lines[-1]):
            raise line.error(f"expected a section such as [Exams:607], found {shown(line.text)}")
        else:
            current.append(line)
    for line, name, size in declared:
        if len(sections[name]) != size:
            hint = ": is the file cut off?" if len(sections[name]) < size else ""
            raise line.error(f"{line.text} is followed by {count(len(sections[name]), 'line')}{hint}")
    if missing := [f"[{name}]" for name in SECTIONS if name not in sections]:
        raise lines[-1].error(f"the file ends without {listing(missing)}: is it cut off?")
    return sections, lines[-1]


def _slot(line: _Line) -> Slot:
    line.expect(4, "dd:mm:yyyy, hh:mm:ss, minutes, penalty")
    minutes, penalty = line.numbers(2)
    try:
        start = datetime.strptime(" ".join(line.words[:2]), "%d:%m:%Y %H:%M:%S")
        end = start + timedelta(minutes=minutes)
        return Slot(day=start.date().isoformat(), start=start, end=end, penalty=penalty)
    except (ValueError, OverflowError):
        raise line.error(f"expected a date and time as `dd:mm:yyyy, hh:mm:ss`, found {shown(line.text)}") from None


def _room(number: int, line: _Line) -> Room:
    line.expect(2, "seats, penalty")
    seats, penalty = line.numbers()
    return Room(str(number), seats, penalty=penalty)


def _rules(sections: dict[str, list[_Line]]) -> dict[int, dict[str, Any]]:
    rules: dict[int, dict[str, Any]] = defaultdict(dict)
    exams = len(sections["Exams"])
    for line in sections["PeriodHardConstraints"]:
        line.expect(3, "exam, rule, exam")
        if line.words[1].upper() not in LINKS:
            raise line.error(f"unknown rule {shown(line.words[1])}; there are {listing(LINKS)}")
        own = rules[line.index(0, exams, "exam")].setdefault(LINKS[line.words[1].upper()], [])
        own.append(str(line.index(2, exams, "exam")))
    for line in sections["RoomHardConstraints"]:
        if [word.upper() for word in line.words[1:]] != ["ROOM_EXCLUSIVE"]:
            raise line.error(f"expected `exam, ROOM_EXCLUSIVE`, found {shown(line.text)}")
        rules[line.index(0, exams, "exam")]["own_room"] = True
    return rules


def _costs(lines: list[_Line], last: _Line) -> Costs:
    weights = {}
    for line in lines:
        name = line.words[0].upper()
        if len(line.words) != 1 + WEIGHTS.get(name, -1):
            hint = ": is the file cut off?" if line is last else ""
            raise line.error(f"expected one of {listing(WEIGHTS)} with its numbers, found {shown(line.text)}{hint}")
        weights[name] = line.numbers(1)
    if missing := [name for name in WEIGHTS if name not in weights]:
        raise last.error(f"the file ends without {listing(missing)}: is it cut off?")
    large_exams, late_slots, late_penalty = weights["FRONTLOAD"]
    return Costs(
        by_slots=[1] * min(weights["PERIODSPREAD"][0], limits.EXAM_SLOTS),
        two_in_a_row=weights["TWOINAROW"][0],
        two_in_a_day=weights["TWOINADAY"][0],
        mixed_lengths=weights["NONMIXEDDURATIONS"][0],
        large_exams=large_exams,
        late_slots=late_slots,
        late_penalty=late_penalty,
    )


def read_instance(source: Source) -> Instance:
    sections, last = _sections(source)
    rules, exams, students = _rules(sections), [], defaultdict(list)
    for number, line in enumerate(sections["Exams"]):
        minutes, *sitting = line.numbers()
        with blame(source.name, line.place):
            exams.append(Exam(str(number), minutes=minutes, **rules[number]))
        for student in sitting:
            students[student].append(str(number))
    if exams and not sections["Rooms"]:
        raise source.error("there are no rooms", "[Rooms]")
    return Instance(
        exams=exams,
        students=[Student(str(name), own) for name, own in sorted(students.items())],
        slots=map(_slot, sections["Periods"]),
        rooms=[_room(number, line) for number, line in enumerate(sections["Rooms"])],
        costs=_costs(sections["InstitutionalWeightings"], last),
        allow_splits=False,
    )


def read_solution(instance: Instance, source: Source) -> Solution:
    """A file that ends early leaves the last exams without a slot, which the checker reports."""
    lines, slots, rooms = _lines(source), {}, {}
    if len(lines) > len(instance.exams):
        raise lines[len(instance.exams)].error(f"there are only {count(len(instance.exams), 'exam')}")
    for exam, line in zip(instance.exams, lines):
        line.expect(2, "period, room")
        period, room = line.numbers()
        slots[exam.name] = period + 1
        rooms[exam.name] = {
            instance.rooms[room].name if room < len(instance.rooms) else f"number {room}": instance.sizes[exam.name]
        }
    return Solution(slots, rooms)


def dump_solution(instance: Instance, solution: Solution) -> bytes:
    number, lines = {room.name: at for at, room in enumerate(instance.rooms)}, []
    for exam in instance.exams:
        rooms = [number[room] for room in solution.rooms.get(exam.name, {}) if room in number]
        if len(rooms) != 1 or exam.name not in solution.slots:
            raise InputError(f"a .sln file has one slot and room for each exam, and {exam.name} has not; use .csv")
        lines.append(f"{solution.slots[exam.name] - 1}, {rooms[0]}\n")
    return "".join(lines).encode()
