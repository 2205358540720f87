"""What the seating of one slot means for the others: overstays hold rooms and staff, and duties add up."""

from collections.abc import Iterator

import numpy as np

from cpsched.exam.facts import Array, Facts, Plan, Seats


class Ledger:
    def __init__(self, facts: Facts, plan: Plan, staff: Array | None = None) -> None:
        """`staff` is by slot, where fewer are to be used than are on hand."""
        self._facts, self._is_active = facts, facts.slots_are_coupled
        self._students = np.zeros((facts.slots, len(facts.capacity)), np.int64)
        self._stay = np.zeros_like(self._students)
        self._examining = np.zeros(facts.slots, np.int64)
        if facts.crew:
            self._staff = facts.crew.on_hand if staff is None else staff
            np.add.at(self._examining, plan.slots, facts.crew.examining_in)
        longest = facts.parties.stays.max(0).tolist()
        self._later = [facts.within(slot, stay) for slot, stay in enumerate(longest)]
        self._earlier: list[dict[int, int]] = [{} for _ in longest]  # like `_later`: minutes apart, by slot
        for slot, later in enumerate(self._later):
            for other, minutes in later.items():
                self._earlier[other][slot] = minutes
        for party, rooms in plan.seats.items() if self._is_active else ():
            self._add(plan.slots[facts.parties.bundle[party]], party, rooms)

    def _add(self, slot: int, party: int, rooms: dict[int, int]) -> None:
        for room, students in rooms.items():
            self._students[slot, room] += students
        if stay := self._facts.parties.stay(party, slot):
            self._stay[slot, list(rooms)] = np.maximum(self._stay[slot, list(rooms)], stay)

    def enter(self, slot: int, seats: Seats) -> None:
        """In place of what the slot had."""
        self._students[slot] = self._stay[slot] = 0
        for party, rooms in seats.items() if self._is_active else ():
            self._add(slot, party, rooms)

    def rooms_for(self, party: int, slot: int) -> Array:
        """A mask of those that it may have, given the other slots."""
        rooms = self._facts.rooms_for(party, slot)
        for earlier, minutes in self._earlier[slot].items() if self._facts.parties.size[party] else ():
            rooms &= self._stay[earlier] <= minutes
        for later, minutes in self._later[slot].items():
            if self._facts.parties.stay(party, slot) > minutes:
                rooms &= self._students[later] == 0
        return rooms

    def invigilators_in(self, slot: int) -> int:
        """In its own rooms."""
        return int(self._facts.crew.needed(self._students[slot]).sum()) if self._facts.crew else 0

    def staff_in(self, slot: int) -> int:
        """With examiners, and those who are still at an earlier duty."""
        crew = self._facts.crew
        assert crew
        held = (self._students[other][self._stay[other] > apart] for other, apart in self._earlier[slot].items())
        return self.invigilators_in(slot) + int(self._examining[slot] + sum(crew.needed(own).sum() for own in held))

    def _spare_staff(self, slot: int) -> Iterator[int]:
        """In this slot, in all together, and in those that it can run into."""
        if crew := self._facts.crew:
            yield int(self._staff[slot]) - self.staff_in(slot)
            yield crew.duties - int(crew.needed(self._students).sum())
            yield from (int(self._staff[later]) - self.staff_in(later) for later in self._later[slot])

    def most_invigilators(self, slot: int) -> int:
        """That its rooms can have, if no more of them overstay."""
        here, in_all, *_ = self._spare_staff(slot)
        return self.invigilators_in(slot) + min(here, in_all)

    def faults(self, slot: int, seats: Seats) -> int:
        """If the slot were seated so: the pieces in rooms that are held, and the invigilators who are lacking."""
        if not self._is_active:
            return 0
        students, stay = self._students[slot].copy(), self._stay[slot].copy()
        self.enter(slot, seats)
        faults = sum(max(0, -spare) for spare in self._spare_staff(slot))
        for party, rooms in seats.items() if self._facts.parties.overstay else ():
            faults += len(rooms) - int(self.rooms_for(party, slot)[list(rooms)].sum())
        self._students[slot], self._stay[slot] = students, stay
        return faults
