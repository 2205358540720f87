"""A plan from which sessions are lifted, and onto which they are put, with a tally of what that changes.

People follow a change as they would by themselves. Those whose session is lifted go to another that they wish for at
that time. Where it is put, those come who wish for it more than for what they would miss.
"""

from collections.abc import Iterable, Iterator
from copy import copy
from typing import NamedTuple

from attrs import evolve

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held
from cpsched.conference.records import Placement, Solution
from cpsched.core.validate import Id

SAME = 1e-12  # gains this close are equal


class Spot(NamedTuple):
    used: tuple[int, ...]  # the positions of its slots, in order
    room: Id | None


class Comer(NamedTuple):
    person: Id
    leaves: frozenset[Id]  # the sessions that they give up for it
    gain: float
    wishes: int  # more of which are met


class Desk:
    """A desk is never changed: `without` and `with_session` give another."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self._solution = instance, solution
        self.spots: dict[Id, Spot] = {}
        self.crowd: dict[Id, frozenset[Id]] = {}
        self.agenda: dict[Id, frozenset[Id]] = {}
        self.running: list[tuple[Id, ...]] = [()] * len(instance.slots)
        self.gain, self.wishes = 0.0, 0
        self._put_down: frozenset[Id] = frozenset()
        for p in solution.placements:
            if p.session in instance.session and p.session not in self.spots:
                self._enter(p.session, Spot(tuple(instance.positions(p)), p.room))
                for person in (person for person in p.attendees if person in instance.person):
                    self._join(person, p.session)

    def _copy(self) -> "Desk":
        desk = copy(self)
        desk.spots, desk.crowd, desk.agenda = self.spots.copy(), self.crowd.copy(), self.agenda.copy()
        desk.running = self.running.copy()
        return desk

    def _enter(self, key: Id, spot: Spot) -> None:
        self.spots[key], self.crowd[key] = spot, frozenset()
        for at in spot.used:
            self.running[at] += (key,)

    def _join(self, person: Id, key: Id) -> None:
        self.agenda[person] = self.agenda.get(person, frozenset()) | {key}
        self.crowd[key] |= {person}

    def _leave(self, person: Id, keys: frozenset[Id]) -> None:
        self.agenda[person] = self.agenda.get(person, frozenset()) - keys
        for key in keys:
            self.crowd[key] -= {person}

    def held(self, keys: Iterable[Id]) -> Iterator[Held]:
        """Those that count in the second goal."""
        for key in keys:
            if (spot := self.spots.get(key)) and spot.used and spot.room in self.instance.room:
                yield Held(self.instance.session[key], self.instance.room[spot.room], spot.used[0], spot.used[-1])

    def worth(self, person: Id, key: Id) -> float:
        own = self.instance.person[person]
        return (
            self.instance.weight(own.interests[key]) / self.instance.interests_of(own) if key in own.interests else 0.0
        )

    def _is_wish(self, person: Id, key: Id) -> bool:
        wish = self.instance.person[person].interests.get(key)
        return wish is not None and not wish.required

    def comer(self, person: Id, key: Id, leaves: frozenset[Id] = frozenset()) -> Comer:
        gain = self.worth(person, key) - sum(self.worth(person, other) for other in leaves)
        wishes = self._is_wish(person, key) - sum(self._is_wish(person, other) for other in leaves)
        return Comer(person, leaves, gain, wishes)

    def clashing(self, person: Id, used: tuple[int, ...]) -> frozenset[Id]:
        slots = set(used)
        return frozenset(key for key in self.agenda.get(person, ()) if not slots.isdisjoint(self.spots[key].used))

    def other_runs(self, person: Id, key: Id) -> frozenset[Id]:
        """Those of this session that they attend."""
        return self.agenda.get(person, frozenset()).intersection(self.instance.runs[key]) - {key}

    def unbroken_run(self, person: Id, used: tuple[int, ...], leaves: frozenset[Id]) -> tuple[int, ...]:
        """The slots in a row around these in which they would be busy, if that is too many."""
        if not self.instance.break_after:
            return ()
        busy = {at for key in self.agenda.get(person, frozenset()) - leaves for at in self.spots[key].used}.union(used)
        block = self.instance.block_of
        for inside in dict.fromkeys([used[0], used[-1], *used]):
            first = last = inside
            while first - 1 in busy and block[first - 1] == block[inside]:
                first -= 1
            while last + 1 in busy and block[last + 1] == block[inside]:
                last += 1
            if last - first >= self.instance.break_after:
                return tuple(range(first, last + 1))
        return ()

    def is_free(self, person: Id, used: tuple[int, ...]) -> bool:
        return self.instance.person[person].is_free_in(self.instance.slots[at] for at in used)

    def suits(self, person: Id, room: Id | None) -> bool:
        return self.instance.person[person].can_use(self.instance.room[room])

    def _can_join(self, person: Id, key: Id) -> bool:
        used, room = self.spots[key]
        has_seat = room in self.instance.room and self.instance.room[room].holds(len(self.crowd[key]) + 1)
        is_idle = not self.clashing(person, used) and not self.unbroken_run(person, used, frozenset())
        is_new = not self.other_runs(person, key) and not self.instance.is_needed_at_another_run(person, key)
        return has_seat and is_idle and is_new and self.suits(person, room) and self.is_free(person, used)

    def _seat(self, comer: Comer, key: Id) -> None:
        self._leave(comer.person, comer.leaves)
        self._join(comer.person, key)
        self.gain += comer.gain
        self.wishes += comer.wishes

    def without(self, key: Id) -> "Desk":
        if key not in self.spots:
            return self
        desk, attendees = self._copy(), sorted(self.crowd[key], key=str)
        for person in attendees:
            desk._leave(person, frozenset([key]))
            desk.gain -= self.worth(person, key)
            desk.wishes -= self._is_wish(person, key)
        used = desk.spots.pop(key).used
        for at in used:
            desk.running[at] = tuple(other for other in desk.running[at] if other != key)
        runs = (run for run in self.instance.runs[key] if run in desk.spots and desk.spots[run].used)
        beside = dict.fromkeys([*runs, *(other for at in used for other in desk.running[at])])
        for person in attendees if self.instance.has_wishes else ():
            wanted = (other for other in beside if self.worth(person, other) > 0)
            for other in sorted(wanted, key=lambda other: -self.worth(person, other)):
                if desk._can_join(person, other):
                    desk._seat(desk.comer(person, other), other)
        return desk

    def with_session(self, key: Id, spot: Spot, comers: Iterable[Comer]) -> "Desk":
        desk = self._copy()
        desk._enter(key, spot)
        desk._put_down |= {key}
        for comer in comers:
            desk._seat(comer, key)
        return desk

    def solution(self) -> Solution:
        instance = self.instance
        order = {person.id: number for number, person in enumerate(instance.people)}
        lifted = instance.session.keys() - self.spots.keys() | self._put_down
        placements = [p for p in self._solution.placements if p.session not in lifted]
        for key in (key for key in instance.session if key in self._put_down):
            used, room = self.spots[key]
            placements.append(Placement(key, room, [instance.slots[at].id for at in used]))

        def attended(p: Placement) -> Placement:
            if p.session not in self.spots or self.crowd[p.session] == set(p.attendees):
                return p
            return evolve(p, attendees=sorted(self.crowd[p.session], key=order.__getitem__))

        return evolve(self._solution, placements=map(attended, placements))
