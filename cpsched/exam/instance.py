"""Exams, who sits them, and a timetable. Slots are counted from 1."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import cached_property

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError
from cpsched.core.problem import Solvable
from cpsched.core.validate import as_tuple, require_distinct, require_whole, whole
from cpsched.core.words import shown

# What a student pays for two exams this many slots apart.
PROXIMITY = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}


def _allowed(slots: Iterable[int] | None) -> frozenset[int] | None:
    return None if slots is None else frozenset(slots)


def _once_each(exams: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(exams))


@frozen
class Exam:
    name: str
    allowed: frozenset[int] | None = field(default=None, converter=_allowed)  # None is any; one slot fixes it


@frozen
class Student:
    name: str
    exams: tuple[str, ...] = field(converter=_once_each)


@frozen
class Slot:
    seats: int | None = field(default=None, validator=whole(optional=True))
    day: str = ""
    start: datetime | None = None
    end: datetime | None = None
    name: str = ""

    @property
    def when(self) -> str:
        return stamp(self.start) or self.name


def _slots(slots: int | Iterable[Slot]) -> tuple[Slot, ...]:
    if not isinstance(slots, Iterable):
        require_whole("the number of slots", slots, 1, limits.EXAM_SLOTS)
        return (Slot(),) * slots
    return tuple(slots)


@frozen(kw_only=True)
class Instance(Solvable["Solution"]):
    exams: tuple[Exam, ...] = field(converter=as_tuple)
    students: tuple[Student, ...] = field(converter=as_tuple)
    slots: tuple[Slot, ...] = field(converter=_slots)  # or just their number
    max_per_day: int | None = field(default=None, validator=whole(1, optional=True))

    def __attrs_post_init__(self) -> None:
        require_whole("the number of slots", len(self.slots), 1, limits.EXAM_SLOTS)
        limits.at_most(len(self.exams), limits.EXAMS, "exams")
        limits.at_most(len(self.students), limits.STUDENTS, "students")
        pairs = sum(len(student.exams) * (len(student.exams) - 1) // 2 for student in self.students)
        limits.at_most(pairs, limits.EXAM_PAIRS, "pairs of exams, summed over students")
        require_distinct((exam.name for exam in self.exams), "the exam name")
        for name in sorted(self.sizes.keys() - {exam.name for exam in self.exams}, key=str):
            raise InputError(f"a student sits {shown(name)}, which is not among the exams")
        for exam in self.exams:
            for slot in exam.allowed or ():
                require_whole(f"an allowed slot of {exam.name}", slot, 1, len(self.slots))
        if self.max_per_day and not all(slot.day for slot in self.slots):
            raise InputError("--max-per-day needs each slot's day: give a slot table with dates, or --slots-per-day")

    @cached_property
    def sizes(self) -> Counter[str]:
        """How many students sit each exam."""
        return Counter(exam for student in self.students for exam in student.exams)

    def slot_label(self, number: int) -> str:
        when = self.slots[number - 1].when if 1 <= number <= len(self.slots) else ""
        return f"slot {number} ({when})" if when else f"slot {number}"


def _by_name(slots: Mapping[str, int] | Iterable[tuple[str, int]]) -> dict[str, int]:
    return dict(slots)


@frozen
class Solution:
    slots: dict[str, int] = field(converter=_by_name)  # by exam name
