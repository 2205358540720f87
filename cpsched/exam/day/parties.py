"""A *party* is those students of one exam who need the same of a room. Most exams have only one."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from cpsched.exam.day.stays import Booked, overstay
from cpsched.exam.instance import Instance
from cpsched.exam.people import Arrangements


class Wants(NamedTuple):
    """Of a room."""

    needs: frozenset[str] = frozenset()
    alone: str = ""  # the student, if they have a room to themselves
    has_extra_time: bool = False
    stays: tuple[int, ...] = ()  # their overstay in each slot, as far as it can matter; empty if it never does


class Party(NamedTuple):
    exam: str
    size: int
    wants: Wants = Wants()
    students: tuple[str, ...] = ()  # empty for an exam's *main* party, which has all the others


class _Stays:
    """Overstays are rounded down to just past the last limit that they pass, so that those of one effect are equal."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._known: dict[tuple[object, ...], tuple[int, ...]] = {}

    def _limits_in(self, slot: int) -> Iterator[int]:
        instance = self._instance
        yield from (later.minutes for later in instance.following[slot - 1])
        booked: list[Booked] = [*instance.rooms, *instance.invigilating]
        yield from (minutes for own in booked for number, minutes in own.free_for if number == slot)

    @cached_property
    def _limits(self) -> list[list[int]]:
        return [sorted(set(self._limits_in(slot))) for slot in range(1, len(self._instance.slots) + 1)]

    def _rounded(self, exam: str, own: Arrangements) -> Iterator[int]:
        for slot, limits in enumerate(self._limits, 1):
            passed = bisect_left(limits, overstay(self._instance, exam, slot, own))
            yield limits[passed - 1] + 1 if passed else 0

    def of(self, exam: str, own: Arrangements) -> tuple[int, ...]:
        if not own.has_extra_time:
            return ()
        if (key := (self._instance.exam[exam].minutes, own.extra_percent, own.extra_minutes)) not in self._known:
            stays = tuple(self._rounded(exam, own))
            self._known[key] = stays if any(stays) else ()
        return self._known[key]


def _parties(instance: Instance, exam: str, gathered: bool, stays: _Stays) -> list[Party]:
    groups = defaultdict(list)
    for student, own in instance.seated_apart.get(exam, {}).items():
        wants = Wants(own.needs, student if own.own_room else "", own.has_extra_time, stays.of(exam, own))
        if gathered or not instance.allow_splits or wants != Wants(has_extra_time=True):
            groups[wants].append(student)
    apart = [Party(exam, len(students), wants, tuple(students)) for wants, students in groups.items()]
    others = instance.sizes[exam] - sum(party.size for party in apart)
    return [Party(exam, others), *apart] if others or not apart else apart


def parties_in(instance: Instance, exam: str, gathered: bool) -> list[Party]:
    return _parties(instance, exam, gathered, _Stays(instance))


def parties_of(instance: Instance, gathered: bool = False) -> list[Party]:
    """In the order of the exams that take rooms.

    Those whose extra time can break no rule of a room belong to the main party, unless they are to be `gathered`.
    Where exams are not split, they never do, as they alone may sit apart.
    """
    stays = _Stays(instance)
    return [party for exam in instance.in_person for party in _parties(instance, exam, gathered, stays)]


def shares(
    parties: Sequence[Party], rooms: Mapping[str, Mapping[str, int]], room_of: Mapping[str, Mapping[str, str]]
) -> dict[int, Mapping[str, int]]:
    """How many of each party are in each room, by the party's number.

    `rooms` has the same for whole exams, and `room_of` the rooms of those who sit apart, by exam and student.
    """
    found: dict[int, Mapping[str, int]] = {}
    apart: dict[str, Counter[str]] = defaultdict(Counter)
    for number, party in enumerate(parties):
        if party.students and party.exam in rooms:
            own = room_of.get(party.exam, {})
            found[number] = Counter(own[name] for name in party.students if own.get(name) in rooms[party.exam])
            apart[party.exam].update(found[number])
    for number, party in enumerate(parties):
        if not party.students and party.exam in rooms:
            whole = rooms[party.exam]
            found[number] = Counter(whole) - apart[party.exam] if party.exam in apart else whole
    return found
