"""Exams, who sits them, and a timetable. Slots are counted from 1."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import day_numbers, minutes_between
from cpsched.core.errors import InputError
from cpsched.core.identity import Carried
from cpsched.core.solvable import Solvable
from cpsched.core.validate import (
    as_tuple,
    each,
    flag,
    of_type,
    plain,
    require_distinct,
    require_whole,
    several,
    text,
    whole,
)
from cpsched.core.words import shown
from cpsched.exam.people import Arrangements, Duty, StaffMember, Student, order_of_name
from cpsched.exam.records import (
    LINKS,
    Costs,
    Exam,
    Later,
    Link,
    Room,
    Slot,
)


def _slots(slots: int | Iterable[Slot]) -> tuple[Slot, ...]:
    if isinstance(slots, str) or not isinstance(slots, Iterable):
        return (Slot(),) * require_whole("the number of slots", slots, 1, limits.EXAM_SLOTS)
    return tuple(slots)


def _day_limits(pairs: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    given = [as_tuple(pair) for pair in several(pairs)]
    if any(len(pair) != 2 for pair in given):
        raise InputError("max_in_days must be pairs of exams and days, such as [(3, 2)]")
    return tuple((require_whole("the most exams", k, 1), require_whole("the days", d, 1)) for k, d in given)


@frozen(kw_only=True)
class Instance(Solvable["Solution"]):
    exams: tuple[Exam, ...] = field(converter=as_tuple, validator=each(Exam))
    students: tuple[Student, ...] = field(converter=as_tuple, validator=each(Student))
    slots: tuple[Slot, ...] = field(converter=_slots, validator=each(Slot))  # or just their number
    max_per_day: int | None = field(default=None, validator=whole(1, optional=True))
    max_in_days: tuple[tuple[int, int], ...] = field(default=(), converter=_day_limits)  # (exams, days in a row)
    rooms: tuple[Room, ...] = field(default=(), converter=as_tuple, validator=each(Room))
    costs: Costs = field(factory=Costs, validator=of_type(Costs, "a Costs"))
    allow_splits: bool = field(default=True, validator=flag)
    allow_clashes: bool = field(default=False, validator=flag)
    staff: tuple[StaffMember, ...] = field(default=(), converter=as_tuple, validator=each(StaffMember))
    invigilators: int | None = field(default=None, validator=whole(1, optional=True))  # one for so many students
    name: str = field(default="", validator=text)
    timezone: str = field(default="", validator=text)

    def __attrs_post_init__(self) -> None:
        require_whole("the number of slots", len(self.slots), 1, limits.EXAM_SLOTS)
        limits.at_most(len(self.exams), limits.EXAMS, "exams")
        limits.at_most(len(self.students), limits.STUDENTS, "students")
        limits.at_most(len(self.rooms), limits.ROOMS, "rooms")
        pairs = sum(len(student.exams) * (len(student.exams) - 1) // 2 for student in self.students)
        limits.at_most(pairs, limits.EXAM_PAIRS, "pairs of exams, summed over students")
        require_distinct((exam.name for exam in self.exams), "the exam name")
        require_distinct((room.name for room in self.rooms), "the room name")
        limits.at_most(len(self.staff), limits.STAFF, "staff")
        require_distinct((member.name for member in self.staff), "the name among the staff")
        self._require_known_names()
        if self.invigilators and not self.rooms:
            raise InputError("--invigilators needs a table of rooms")
        if not self.has_days and (rule := self._rule_about_days()):
            raise InputError(f"{rule} needs each slot's day: give a slot table with dates, or --slots-per-day")

    def _require_known_names(self) -> None:
        for name in sorted(self.sizes.keys() - self.exam.keys(), key=str):
            raise InputError(f"a student sits {shown(name)}, which is not among the exams")
        for exam in self.exams:
            for slot in exam.allowed or ():
                require_whole(f"an allowed slot of {exam.name}", slot, 1, len(self.slots))
            for name in sorted((exam.rooms or set()) - self.room.keys(), key=str):
                raise InputError(f"{exam.name} names the room {shown(name)}, which is not among the rooms")
        for _, name, other in self.links:
            if other not in self.exam:
                raise InputError(f"a rule of {name} names {shown(other)}, which is not among the exams")
        booked: list[Room | StaffMember] = [*self.rooms, *self.staff]
        away = [(own.name, own.unavailable) for own in booked]
        for name, slots in [*away, *((name, own.unavailable) for name, own in self.arrangements.items())]:
            for slot in slots:
                require_whole(f"an unavailable slot of {name}", slot, 1, len(self.slots))

    def _rule_about_days(self) -> str:
        rules = {
            "--max-per-day": self.max_per_day,
            "--max-in-days": self.max_in_days,
            "--spread days": self.costs.by_days or self.costs.two_in_a_row or self.costs.two_in_a_day,
            "a rule about the same day": any("day" in link.kind for link in self.links),
        }
        return next((name for name, used in rules.items() if used), "")

    @cached_property
    def exam(self) -> dict[str, Exam]:
        return {exam.name: exam for exam in self.exams}

    @cached_property
    def room(self) -> dict[str, Room]:
        return {room.name: room for room in self.rooms}

    @cached_property
    def sizes(self) -> Counter[str]:
        """How many students sit each exam."""
        return Counter(exam for student in self.students for exam in student.exams)

    @cached_property
    def student(self) -> dict[str, Student]:
        """In the order of their names, as text. Namesakes are told apart by a number."""
        students: dict[str, Student] = {}
        uses: Counter[str] = Counter()
        for student in sorted(self.students, key=lambda student: order_of_name(str(student.name))):
            uses[name := str(student.name)] += 1
            students[name if uses[name] == 1 else f"{name} [{uses[name]}]"] = student
        return students

    @cached_property
    def sitting(self) -> dict[str, list[str]]:
        """The students of each exam, named and ordered as in `student`."""
        sitting: dict[str, list[str]] = {exam.name: [] for exam in self.exams}
        for name, student in self.student.items():
            for exam in student.exams:
                sitting[exam].append(name)
        return sitting

    @cached_property
    def in_person(self) -> Counter[str]:
        """How many seats each exam takes."""
        return Counter({exam.name: self.sizes[exam.name] for exam in self.exams if not exam.mode})

    @cached_property
    def arrangements(self) -> dict[str, Arrangements]:
        """By student, for those who have any."""
        if not any(student.arrangements for student in self.students):
            return {}
        return {name: student.arrangements for name, student in self.student.items() if student.arrangements}

    @cached_property
    def arranged(self) -> dict[str, dict[str, Arrangements]]:
        """The same by exam."""
        by_exam: dict[str, dict[str, Arrangements]] = {}
        for name, own in self.arrangements.items():
            for exam in self.student[name].exams:
                by_exam.setdefault(exam, {})[name] = own
        return by_exam

    @cached_property
    def seated_apart(self) -> dict[str, dict[str, Arrangements]]:
        """Of those, the ones for whom it matters in which of the exam's rooms they sit."""
        exams = (exam for exam in self.arranged if self.rooms and not self.exam[exam].mode)
        apart = {exam: {name: own for name, own in self.arranged[exam].items() if own.concern_rooms} for exam in exams}
        return {exam: students for exam, students in apart.items() if students}

    @cached_property
    def extra_time(self) -> dict[str, str]:
        """In words, for each student who has any."""
        return {name: own.extra_time for name, own in self.arrangements.items() if own.has_extra_time}

    @property
    def has_extra_time(self) -> bool:
        return bool(self.extra_time)

    @property
    def gathers(self) -> bool:
        """Whether those with extra time are to be given rooms of their own."""
        return self.has_extra_time and self.allow_splits and bool(self.rooms)

    @cached_property
    def has_buildings(self) -> bool:
        return len({room.building for room in self.rooms}) > 1

    @cached_property
    def member(self) -> dict[str, StaffMember]:
        return {member.name: member for member in self.staff}

    @cached_property
    def invigilating(self) -> list[StaffMember]:
        """Those who can be given duties."""
        return [member for member in self.staff if self.invigilators and member.max_duties != 0]

    def invigilators_for(self, students: int) -> int:
        """In one room."""
        return -(-students // self.invigilators) if self.invigilators else 0

    @cached_property
    def examined(self) -> dict[str, list[str]]:
        """The exams of each examiner."""
        exams: dict[str, list[str]] = {}
        for exam in self.exams:
            for name in exam.examiners:
                exams.setdefault(name, []).append(exam.name)
        return exams

    @cached_property
    def has_day_rules(self) -> bool:
        return bool(self.arrangements or self.examined or self.invigilators or self.has_buildings)

    @cached_property
    def following(self) -> list[list[Later]]:
        """For each slot, the later ones in their order, as far as their times are known."""
        first = next((slot.start for slot in self.slots if slot.start), None)
        starts = {}
        for number, (slot, day) in enumerate(zip(self.slots, self.days), 1):
            if first and slot.start:
                starts[number] = minutes_between(first, slot.start)
            elif not first and slot.clock is not None:
                starts[number] = 24 * 60 * day + slot.clock
        own_starts = (starts.get(number, math.inf) for number in range(1, len(self.slots) + 1))
        return [sorted(Later(int(at - own), n) for n, at in starts.items() if at > own) for own in own_starts]

    @cached_property
    def links(self) -> list[Link]:
        """Each rule between two exams: its kind from LINKS, the exam, and the other."""
        return [
            Link(kind, exam.name, other)
            for exam in self.exams
            for kind in LINKS
            for other in getattr(exam, kind)
            if other != exam.name
        ]

    @cached_property
    def links_of(self) -> dict[str, list[Link]]:
        """By each of their two exams."""
        links: dict[str, list[Link]] = {}
        for link in self.links:
            for name in (link.exam, link.other):
                links.setdefault(name, []).append(link)
        return links

    @cached_property
    def has_days(self) -> bool:
        return all(slot.day_name for slot in self.slots)

    @cached_property
    def days(self) -> list[int]:
        """Each slot's day on the calendar, counted from the first."""
        return day_numbers([slot.day_name for slot in self.slots])

    @property
    def day_limits(self) -> list[tuple[int, int]]:
        return list(dict.fromkeys([(self.max_per_day, 1), *self.max_in_days] if self.max_per_day else self.max_in_days))

    @cached_property
    def large_exams(self) -> list[str]:
        """Those that should be early. Ties go to the exam that is listed first."""
        return sorted(self.exam, key=lambda name: -self.sizes[name])[: self.costs.large_exams]

    def slot_label(self, number: int) -> str:
        when = self.slots[number - 1].when if 1 <= number <= len(self.slots) else ""
        return f"slot {number} ({when})" if when else f"slot {number}"

    def end_of(self, name: str, number: int) -> datetime | None:
        slot, minutes = self.slots[number - 1], self.exam[name].minutes
        return slot.start + timedelta(minutes=minutes) if slot.start and minutes else slot.end


def _by_name(slots: Mapping[str, int] | Iterable[tuple[str, int]]) -> dict[str, int]:
    given = dict(slots)
    if all(type(slot) is int for slot in given.values()):
        return given
    return {plain(name): require_whole(f"the slot of {name}", slot, -limits.NUMBER) for name, slot in given.items()}


def _seating(rooms: Mapping[str, Mapping[str, int]]) -> dict[str, dict[str, int]]:
    given: dict[str, Any] = dict(rooms)
    if not all(isinstance(own, Mapping) for own in given.values()):
        raise InputError("a timetable's rooms give the seats in each, as in {'Algebra': {'Hall': 120}}")
    return {name: {room: require_whole("seats", n) for room, n in own.items()} for name, own in given.items() if own}


class Seat(NamedTuple):
    """Where a student sits an exam. It counts as theirs only while the exam is in that slot, and has that room."""

    slot: int
    room: str  # empty in a plan without rooms
    number: int  # from 1, in its room


def _duties(duties: Iterable[Duty]) -> tuple[Duty, ...]:
    return tuple(duty if type(duty) is Duty else Duty(*duty) for duty in duties)


@frozen
class Solution(Carried):
    slots: dict[str, int] = field(converter=_by_name)  # by exam name
    rooms: dict[str, dict[str, int]] = field(factory=dict, converter=_seating)  # by exam, its students in each room
    # What a plan said of exams whose time is no longer a slot. They count as moved.
    lost: dict[str, str] = field(factory=dict, kw_only=True, eq=False, repr=False)
    # By exam and student. Those who have none here get the first that is free.
    seats: dict[str, dict[str, Seat]] = field(factory=dict, kw_only=True, eq=False, repr=False)
    duties: tuple[Duty, ...] = field(default=(), converter=_duties, kw_only=True, eq=False, repr=False)
    # By student, the extra time that the plan was made with, as in `25%`. None if it does not say.
    extra_time: dict[str, str] | None = field(default=None, kw_only=True, eq=False, repr=False)
    # Version 2 seated a room's exams one after another, and a plan of that time has to give the seats that it gave.
    alternates: bool = field(default=True, kw_only=True, eq=False, repr=False)
