"""The part of the CP-SAT formulation that puts exams into rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from cpsched.core.late import cp_model
from cpsched.exam.facts import Facts, Home, Seats
from cpsched.solving.cpsat import Sum, Values


class Piece(NamedTuple):
    """An exam, or a part of it, in one room."""

    exam: int
    slot: int
    room: int


def fewest_rooms(facts: Facts, exam: int) -> int:
    """For an exam that has the pick of all its rooms."""
    return 1 + int(np.searchsorted(np.sort(facts.capacity[facts.usable[exam]])[::-1].cumsum(), facts.exam_size[exam]))


class RoomModel:
    """`in_slot` gives, for each bundle, a literal for each slot that it may take.

    An exam that is `tied` has only those rooms. It may go without any instead, which stands for taking others.
    """

    def __init__(
        self,
        facts: Facts,
        model: cp_model.CpModel,
        in_slot: Mapping[int, Mapping[int, Any]],
        tied: Mapping[int, Collection[int]] = {},
    ) -> None:
        self._facts, self._model, self._in_slot, self._tied = facts, model, in_slot, tied
        self.unhoused = {exam: model.new_bool_var("") for exam in tied}
        self.uses: dict[Piece, cp_model.IntVar] = {}
        self.seated: dict[Piece, Any] = {}  # how many students
        for bundle, own in in_slot.items():
            for exam in facts.exams_of[bundle]:
                for slot, literal in own.items():
                    self._seat_everyone(exam, slot, literal)
        inside = defaultdict(list)
        for exam, slot, room in self.uses:
            inside[slot, room].append(exam)
        in_use, lengths = [], []
        for (slot, room), exams in inside.items():
            self._fit_room(slot, room, exams)
            self._keep_own_room(slot, room, exams)
            present = self._lengths_present(slot, room, exams)
            in_use.append(self._any_of(present))
            lengths += present
        self.pieces, self.in_use = Sum(list(self.uses.values())), Sum(in_use)
        self.mixed = Sum(lengths) - self.in_use
        penalties = [int(facts.room_penalty[piece.room]) * x for piece, x in self.uses.items()]
        self.cost = Sum(penalties) + facts.instance.costs.mixed_lengths * self.mixed

    def _seat_everyone(self, exam: int, slot: int, literal: Any) -> None:
        facts, model, size = self._facts, self._model, int(self._facts.exam_size[exam])
        rooms = np.flatnonzero(facts.usable[exam] & facts.room_open[slot]).tolist()
        if exam in self._tied:
            rooms = [room for room in rooms if room in self._tied[exam]]
            literal = literal - self.unhoused[exam]
        pieces = [Piece(exam, slot, room) for room in rooms]
        self.uses |= {piece: model.new_bool_var("") for piece in pieces}
        if not facts.instance.allow_splits or size <= 1:
            model.add(Sum([self.uses[piece] for piece in pieces]) == literal)
            self.seated |= {piece: size * self.uses[piece] for piece in pieces}
            return
        for piece in pieces:
            most = min(size, int(facts.capacity[piece.room]))
            self.seated[piece] = model.new_int_var(0, most, "")
            model.add(self.seated[piece] <= most * self.uses[piece])
            model.add(self.seated[piece] >= self.uses[piece])
        model.add(Sum([self.seated[piece] for piece in pieces]) == size * literal)
        model.add(Sum([self.uses[piece] for piece in pieces]) >= fewest_rooms(facts, exam) * literal)  # implied

    def _fit_room(self, slot: int, room: int, exams: list[int]) -> None:
        self._model.add(
            Sum([self.seated[Piece(exam, slot, room)] for exam in exams]) <= int(self._facts.capacity[room])
        )

    def _keep_own_room(self, slot: int, room: int, exams: list[int]) -> None:
        owners = [self.uses[Piece(exam, slot, room)] for exam in exams if self._facts.own_room[exam]]
        others = [self.uses[Piece(exam, slot, room)] for exam in exams if not self._facts.own_room[exam]]
        if owners:
            self._model.add_at_most_one([*owners, self._any_of(others)] if others else owners)

    def _any_of(self, literals: list[cp_model.IntVar]) -> cp_model.IntVar:
        if len(literals) == 1:
            return literals[0]
        some = self._model.new_bool_var("")
        self._model.add_max_equality(some, literals)
        return some

    def _lengths_present(self, slot: int, room: int, exams: list[int]) -> list[cp_model.IntVar]:
        by_length = defaultdict(list)
        for exam in exams:
            by_length[self._facts.length_class[exam]].append(self.uses[Piece(exam, slot, room)])
        return [self._any_of(literals) for literals in by_length.values()]

    def rehoused(self, home: Home) -> cp_model.LinearExpr:
        """The exams that stay in their slot, and use a room that they did not have."""
        foreign = defaultdict(list)
        for (exam, slot, room), x in self.uses.items():
            if (old := home.rooms(exam, slot)) and room not in old:
                foreign[exam].append(x)
        return Sum([*(self._any_of(literals) for literals in foreign.values()), *self.unhoused.values()])

    def _remaining(self, piece: Piece, settled: int) -> Any:
        """Of those who were in this room, the most that are there still."""
        if not self._facts.instance.allow_splits:
            return min(settled, int(self._facts.exam_size[piece.exam])) * self.uses[piece]
        remaining = self._model.new_int_var(0, settled, "")
        self._model.add(remaining <= self.seated[piece])
        return remaining

    def _displaced_in(self, exam: int, slot: int, had: Mapping[int, int]) -> Any:
        """Never below the exam's students who are in this slot, and in another room than they had."""
        facts, literal = self._facts, self._in_slot[self._facts.bundle_of[exam]][slot]
        pieces = (Piece(exam, slot, room) for room in had)
        remaining = Sum([self._remaining(piece, had[piece.room]) for piece in pieces if piece in self.uses])
        if exam in self._tied and facts.instance.allow_splits:  # it may take other rooms for latecomers alone
            literal = literal - self.unhoused[exam]
        return min(sum(had.values()), int(facts.exam_size[exam])) * literal - remaining

    def _choices(self, home: Home) -> Iterator[tuple[int, int]]:
        """The exams that had rooms, with each slot that they may take."""
        for bundle, slots in self._in_slot.items():
            yield from ((exam, slot) for exam in self._facts.exams_of[bundle] if exam in home.settled for slot in slots)

    def displaced(self, home: Home) -> cp_model.LinearExpr:
        """Of the exams that stay in their slot."""
        staying = ((exam, slot) for exam, slot in self._choices(home) if slot == home.slots[exam])
        return Sum([self._displaced_in(exam, slot, home.settled[exam]) for exam, slot in staying])

    def _upset(self, home: Home) -> cp_model.LinearExpr:
        moved = []
        for exam, slot in ((exam, slot) for exam, slot in self._choices(home) if slot != home.slots[exam]):
            moved.append(self._model.new_bool_var(""))
            self._model.add(self._displaced_in(exam, slot, home.settled[exam]) <= 0).only_enforce_if(~moved[-1])
        return self.displaced(home) + Sum(moved)

    def untidiness(self, home: Home) -> cp_model.LinearExpr:
        """The upset against the plan to keep to, then pieces, then rooms in use, then mixed lengths."""
        step = 4 * len({piece.exam for piece in self.uses}) + len(self._facts.capacity)
        return ((self._upset(home) * step + self.pieces) * step + self.in_use) * step + self.mixed

    def hint(self, slots: Any, seats: Seats) -> None:
        for (exam, slot, room), x in self.uses.items():
            here = slots[self._facts.bundle_of[exam]] == slot and room in seats.get(exam, ())
            self._model.add_hint(x, bool(here))

    def seats(self, solver: Values) -> Seats:
        seats = Seats()
        for piece, x in self.uses.items():
            if solver.value(x):
                seats.setdefault(piece.exam, {})[piece.room] = solver.value(self.seated[piece])
        return seats
