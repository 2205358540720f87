"""Too few staff, or too few rooms for those who sit alone: counts that show it, and how many more it would take."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from attrs import evolve

from cpsched.core import limits
from cpsched.core.words import count, listing
from cpsched.exam.facts import Facts
from cpsched.exam.housing import seats_left
from cpsched.exam.instance import Instance
from cpsched.exam.people import StaffMember
from cpsched.exam.records import Room

Trial = Callable[[Instance], bool | None]  # whether there is a timetable, if that is known


def _fewest_duties(facts: Facts) -> int:
    """However the students are shared out over slots and rooms."""
    assert facts.crew
    alone, watched = int(facts.alone.sum()), facts.crew.seats_watched(facts.capacity)
    shares = np.repeat(np.diff(watched)[: int(facts.size.sum())], facts.slots).cumsum()
    together = int(facts.size.sum()) - alone
    return alone + (int(np.searchsorted(shares, together)) + 1 if together else 0)


def on_the_day(facts: Facts) -> Iterator[str]:
    instance = facts.instance
    for name, exams in instance.examined.items():
        free = facts.slots - len(instance.member[name].unavailable if name in instance.member else ())
        if len(exams) > free:
            yield f"{name} examines {count(len(exams), 'exam')} ({listing(exams)}), but has only {count(free, 'slot')}."
    if alone := int(facts.alone.sum()):
        left, others = seats_left((facts.room_open * facts.capacity).ravel()), facts.size.sum() - alone
        demand = f"Over all exams, students need a room of their own {count(alone, 'time')}"
        if alone >= len(left) - 1:
            yield f"{demand}, but all the slots together have only {count(len(left) - 2, 'room')}."
        elif others > left[alone]:
            yield f"{demand}. Even the smallest rooms leave only {left[alone]} seats for the other {others}."
    if crew := facts.crew:
        needed, offered = _fewest_duties(facts), min(crew.duties, int(crew.on_hand.sum() - crew.examining.sum()))
        if needed > offered:
            rule = f"At an invigilator for every {count(crew.students_each, 'student')} in a room"
            staff = f"the staff of {len(instance.invigilating)} can take only {max(0, offered)}"
            yield f"{rule}, the exams need at least {count(needed, 'duty', 'duties')}, and {staff}."


def _with_staff(instance: Instance, more: int) -> Instance:
    return evolve(instance, staff=[*instance.staff, *(StaffMember(f"\0{number}") for number in range(more))])


def _with_small_rooms(instance: Instance, more: int) -> Instance:
    """They have one seat, and whatever those who sit alone need."""
    alone = [(exam, own) for exam, students in instance.seated_apart.items() for own in students.values()]
    needs = {need for exam, own in alone if own.own_room for need in own.needs | instance.exam[exam].needs}
    return evolve(instance, rooms=[*instance.rooms, *(Room(f"\0{n}", 1, features=needs) for n in range(more))])


class _Remedy(NamedTuple):
    add: Callable[[Instance, int], Instance]
    plenty: int  # more than this never helps
    noun: str

    def in_words(self, more: int, is_enough: bool) -> str:
        return f"It would take {'' if is_enough else 'at least '}{count(more, f'more {self.noun}')}"


def _remedies(facts: Facts) -> Iterator[_Remedy]:
    instance = facts.instance
    if alone := int(facts.alone.sum()):
        yield _Remedy(_with_small_rooms, min(alone, limits.ROOMS - len(instance.rooms)), "small room")
    if facts.crew:
        plenty = int(facts.crew.needed(facts.capacity).sum()) + alone
        yield _Remedy(_with_staff, min(plenty, limits.STAFF - len(instance.staff)), "invigilator")


def _least(remedy: _Remedy, instance: Instance, has_timetable: Trial) -> Iterator[tuple[int, bool]]:
    """Ever better lower bounds on how many more it takes, each with whether that many are proven to do."""
    too_few, enough, is_proven = -1, remedy.plenty + 1, False
    while enough - too_few > 1:
        more = min(2 * too_few + 2, (too_few + enough) // 2)
        if (verdict := has_timetable(remedy.add(instance, more))) is False:
            too_few = more
        else:
            enough, is_proven = more, bool(verdict)
        yield too_few + 1, is_proven and enough == too_few + 1


def remedies(facts: Facts, has_timetable: Trial) -> Iterator[list[str]]:
    """For an instance with no timetable: ever better advice. There is none if plenty of both would not help.

    Rooms are counted as if there were plenty of staff, and then the staff for those rooms.
    """
    instance, waiting, sentences = facts.instance, list(_remedies(facts)), list[str]()

    def with_plenty(own: Instance) -> Instance:
        for remedy in waiting:
            own = remedy.add(own, remedy.plenty)
        return own

    if not waiting or has_timetable(with_plenty(instance)) is False:
        return
    while waiting:
        remedy, more, latest = waiting.pop(0), 0, []
        for more, is_enough in _least(remedy, with_plenty(instance), has_timetable):
            latest = [f"{remedy.in_words(more, is_enough)}, free in every slot."] if more else []
            yield [*sentences, *latest]
        instance, sentences = remedy.add(instance, more), [*sentences, *latest]
