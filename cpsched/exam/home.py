"""The plan to keep to, by numbers."""

import numpy as np

from cpsched.exam.facts import UNPLACED, Facts
from cpsched.exam.instance import Solution
from cpsched.exam.seats import settled_shares


class Home:
    """It is empty if there is no such plan."""

    def __init__(self, facts: Facts, solution: Solution | None) -> None:
        solution = solution or Solution({})
        numbers = [solution.slots.get(name, 0) for name in facts.names]
        self.slots = np.array([n - 1 if 1 <= n <= facts.slots else UNPLACED for n in numbers], np.int64)  # by exam
        self.party_slots = self.slots[facts.parties.exam]
        parties = facts.parties.named if facts.instance.rooms else []
        # By party: the rooms of its whole exam; and its own, without withdrawn students.
        self.seats = facts.seats_by_number({at: solution.rooms.get(own.exam, {}) for at, own in enumerate(parties)})
        self.settled = facts.seats_by_number(settled_shares(facts.instance, parties, solution))
        self.names_seats = bool(solution.seats)
        self.moves = np.zeros((facts.bundles, facts.slots), np.int32)  # [bundle, slot]: the exams that would have moved
        known = np.flatnonzero(self.slots != UNPLACED)
        np.add.at(self.moves, facts.bundle_of[known], self.slots[known, None] != np.arange(facts.slots))
        self.exists = bool(len(known))

    def rooms(self, party: int, slot: int) -> dict[int, int] | None:
        """The rooms that a party in this slot should keep to, if any."""
        return self.seats.get(party) if self.party_slots[party] == slot else None
