"""The part of the CP-SAT formulation that has every room in use watched."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from cpsched.core.late import cp_model
from cpsched.exam.day.stays import is_free
from cpsched.exam.facts import Facts
from cpsched.exam.model.rooms import RoomModel, Sitting
from cpsched.exam.people import Duty, StaffMember
from cpsched.solving.cpsat import Sum, Values


class Shift(NamedTuple):
    """A duty in any room of a slot, with at most this overstay."""

    slot: int
    stay: int


def needs_names(facts: Facts) -> bool:
    """If not, counting heads in each slot is exact."""
    return facts.crew is not None and (facts.crew.is_limited or facts.parties.overstay)


class StaffModel:
    """`in_slot` is as in a RoomModel."""

    def __init__(
        self, facts: Facts, model: cp_model.CpModel, rooms: RoomModel, in_slot: Mapping[int, Mapping[int, Any]]
    ) -> None:
        self._facts, self._model, self._rooms, self._in_slot = facts, model, rooms, in_slot
        self._takes: dict[Shift, dict[str, cp_model.IntVar]] = defaultdict(dict)
        self._sittings: dict[int, list[Sitting]] = defaultdict(list)  # by slot
        for sitting in rooms.invigilators:
            self._sittings[sitting.slot].append(sitting)
        self._count_heads()
        if needs_names(facts):
            stays = {Shift(sitting.slot, stay) for sitting, own in rooms.overstays.items() for stay in own}
            self._shifts = sorted({*(Shift(slot, 0) for slot in self._sittings), *stays})
            for member in facts.instance.invigilating:
                self._offer_shifts(member)
            for shift in self._shifts:
                self._fill(shift)

    def _count_heads(self) -> None:
        crew, invigilators = self._facts.crew, self._rooms.invigilators
        assert crew
        for slot, on_hand in enumerate(crew.on_hand.tolist()):
            bundles = (bundle for bundle, own in self._in_slot.items() if slot in own and crew.examining_in[bundle])
            examining = [int(crew.examining_in[bundle]) * self._in_slot[bundle][slot] for bundle in bundles]
            self._model.add(Sum([*(invigilators[own] for own in self._sittings.get(slot, ())), *examining]) <= on_hand)
        self._model.add(Sum(list(invigilators.values())) <= crew.duties)

    def _offer_shifts(self, member: StaffMember) -> None:
        facts, at_once, taken = self._facts, defaultdict(list), []
        for exam in facts.instance.examined.get(member.name, ()):
            for slot, x in self._in_slot[facts.bundle_by_name[exam]].items():
                at_once[slot].append(x)
        for shift in (own for own in self._shifts if is_free(facts.instance, member, own.slot + 1, own.stay)):
            takes = self._takes[shift][member.name] = self._model.new_bool_var("")
            taken.append(takes)
            for slot in (shift.slot, *facts.within(*shift)):
                at_once[slot].append(takes)
        for literals in at_once.values():
            self._model.add_at_most_one(literals)
        if member.max_duties is not None:
            self._model.add(Sum(taken) <= member.max_duties)

    def _staying(self, sitting: Sitting, stay: int) -> Any:
        """Never below the room's invigilators, if they have to stay at least so long."""
        invigilators = self._rooms.invigilators[sitting]
        if not stay:
            return invigilators
        staying = self._model.new_int_var(0, len(self._facts.instance.invigilating), "")
        for literal in (x for own, x in self._rooms.overstays.get(sitting, {}).items() if own >= stay):
            self._model.add(staying >= invigilators).only_enforce_if(literal)
        return staying

    def _at_least(self, shift: Shift) -> list[Shift]:
        return [own for own in self._shifts if own.slot == shift.slot and own.stay >= shift.stay]

    def _fill(self, shift: Shift) -> None:
        supply = [takes for own in self._at_least(shift) for takes in self._takes[own].values()]
        demand = [self._staying(sitting, shift.stay) for sitting in self._sittings[shift.slot]]
        self._model.add(Sum(supply) >= Sum(demand))

    def duties(self, solver: Values) -> Iterator[Duty]:
        """Those who stay longest go to the rooms that do. There are none where heads were only counted."""
        rooms = self._rooms

        def stay_in(sitting: Sitting) -> int:
            return max((stay for stay, x in rooms.overstays.get(sitting, {}).items() if solver.value(x)), default=0)

        for slot, sittings in self._sittings.items() if self._takes else ():
            shifts = reversed(self._at_least(Shift(slot, 0)))
            people = (name for own in shifts for name, takes in self._takes[own].items() if solver.value(takes))
            longest_first = sorted(sittings, key=stay_in, reverse=True)
            posts = (own.room for own in longest_first for _ in range(solver.value(rooms.invigilators[own])))
            yield from (
                Duty(name, slot + 1, self._facts.instance.rooms[room].name) for name, room in zip(people, posts)
            )
