"""Exams, who sits them, and a timetable. Slots are counted from 1."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import day_numbers, minutes_between, stamp
from cpsched.core.errors import InputError
from cpsched.core.identity import Carried
from cpsched.core.solvable import Solvable
from cpsched.core.validate import (
    as_optional_set,
    as_set,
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

PUBLISHED_COSTS = (16, 8, 4, 2, 1)
DAY_COSTS = (16, 4, 1)
LINKS = ("same_slot", "same_day", "not_with", "not_same_day", "after")  # the fields of an exam that name others

_moment = of_type(datetime | None, "a datetime")
_length = whole(0, limits.MINUTES, optional=True)


def _once_each(exams: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(exams if type(exams) is list else several(exams)))


@frozen
class Exam:
    name: str = field(validator=text)
    allowed: frozenset[int] | None = field(default=None, converter=as_optional_set)  # None is any; one slot fixes it
    title: str = field(default="", kw_only=True, validator=text)
    minutes: int | None = field(default=None, kw_only=True, validator=_length)
    rooms: frozenset[str] | None = field(default=None, kw_only=True, converter=as_optional_set)  # None is any
    needs: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)  # features of its rooms
    own_room: bool = field(default=False, kw_only=True, validator=flag)
    same_slot: tuple[str, ...] = field(default=(), kw_only=True, converter=_once_each)
    same_day: tuple[str, ...] = field(default=(), kw_only=True, converter=_once_each)
    not_with: tuple[str, ...] = field(default=(), kw_only=True, converter=_once_each)  # never in the same slot
    not_same_day: tuple[str, ...] = field(default=(), kw_only=True, converter=_once_each)
    after: tuple[str, ...] = field(default=(), kw_only=True, converter=_once_each)


@frozen
class Student:
    name: str = field(validator=of_type(str | int, "text"))
    exams: tuple[str, ...] = field(converter=_once_each)


def order_of_name(name: str) -> tuple[int, str]:
    """9 comes before 10."""
    return len(name) if name.isdigit() else 0, name


@frozen
class Slot:
    seats: int | None = field(default=None, validator=whole(optional=True))
    day: str = field(default="", validator=text)
    start: datetime | None = field(default=None, validator=_moment)
    end: datetime | None = field(default=None, validator=_moment)
    name: str = field(default="", validator=text)
    minutes: int | None = field(default=None, kw_only=True, validator=_length)  # where start and end do not tell
    penalty: int = field(default=0, kw_only=True, validator=whole())  # for each exam in it

    @cached_property
    def when(self) -> str:
        return stamp(self.start) or self.name

    @cached_property
    def length(self) -> int | None:
        return minutes_between(self.start, self.end) if self.start and self.end else self.minutes

    @property
    def day_name(self) -> str:
        return self.day or (self.start.date().isoformat() if self.start else "")


@frozen
class Room:
    name: str = field(validator=text)
    seats: int = field(validator=whole())
    features: frozenset[str] = field(default=frozenset(), kw_only=True, converter=as_set)
    unavailable: frozenset[int] = field(default=frozenset(), kw_only=True, converter=as_set)  # slots
    penalty: int = field(default=0, kw_only=True, validator=whole())  # for each exam in it


class Link(NamedTuple):
    """A rule between two exams."""

    kind: str  # from LINKS
    exam: str  # the one that has the rule
    other: str


def _prices(costs: Iterable[int]) -> tuple[int, ...]:
    return tuple(require_whole("a cost", cost, 0, limits.PAIR_COST) for cost in several(costs))


@frozen(kw_only=True)
class Costs:
    """What a timetable costs. The first four are for each pair of one student's exams, and add up."""

    by_slots: tuple[int, ...] = field(default=PUBLISHED_COSTS, converter=_prices)  # 1, 2, ... slots apart
    by_days: tuple[int, ...] = field(default=(), converter=_prices)  # on one day, a day apart, ...
    two_in_a_row: int = field(default=0, validator=whole(0, limits.PAIR_COST))  # on one day, back to back
    two_in_a_day: int = field(default=0, validator=whole(0, limits.PAIR_COST))  # on one day, not back to back
    mixed_lengths: int = field(default=0, validator=whole())  # for each further length in a room and slot
    large_exams: int = field(default=0, validator=whole())  # each of this many largest exams,
    late_slots: int = field(default=0, validator=whole())  # if it lies in this many last slots,
    late_penalty: int = field(default=0, validator=whole())  # costs this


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
        self._require_known_names()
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
        for room in self.rooms:
            for slot in room.unavailable:
                require_whole(f"an unavailable slot of {room.name}", slot, 1, len(self.slots))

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


@frozen
class Solution(Carried):
    slots: dict[str, int] = field(converter=_by_name)  # by exam name
    rooms: dict[str, dict[str, int]] = field(factory=dict, converter=_seating)  # by exam, its students in each room
    # What a plan said of exams whose time is no longer a slot. They count as moved.
    lost: dict[str, str] = field(factory=dict, kw_only=True, eq=False, repr=False)
    # By exam and student. Those who have none here get the first that is free, in the order of their names.
    seats: dict[str, dict[str, Seat]] = field(factory=dict, kw_only=True, eq=False, repr=False)
