"""The part of the CP-SAT formulation that puts exams into rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from cpsched.core.late import cp_model
from cpsched.exam.facts import Facts, Home, Seats
from cpsched.solving.cpsat import Sum, Values


class Piece(NamedTuple):
    """A paper, or a part of it, in one room."""

    paper: int
    slot: int
    room: int


def fewest_rooms(facts: Facts, paper: int) -> int:
    """For a paper that has the pick of all its rooms."""
    return 1 + int(
        np.searchsorted(np.sort(facts.capacity[facts.usable[paper]])[::-1].cumsum(), facts.paper_size[paper])
    )


class RoomModel:
    """`in_slot` gives, for each exam, a literal for each slot that it may take."""

    def __init__(self, facts: Facts, model: cp_model.CpModel, in_slot: Mapping[int, Mapping[int, Any]]) -> None:
        self._facts, self._model = facts, model
        self.uses: dict[Piece, cp_model.IntVar] = {}
        self.seated: dict[Piece, Any] = {}  # how many students
        for exam, own in in_slot.items():
            for paper in facts.papers[exam]:
                for slot, literal in own.items():
                    self._seat_everyone(paper, slot, literal)
        inside = defaultdict(list)
        for paper, slot, room in self.uses:
            inside[slot, room].append(paper)
        in_use, lengths = [], []
        for (slot, room), papers in inside.items():
            self._fit_room(slot, room, papers)
            self._keep_own_room(slot, room, papers)
            present = self._lengths_present(slot, room, papers)
            in_use.append(self._any_of(present))
            lengths += present
        self.pieces, self.in_use = Sum(list(self.uses.values())), Sum(in_use)
        self.mixed = Sum(lengths) - self.in_use
        penalties = [int(facts.room_penalty[piece.room]) * x for piece, x in self.uses.items()]
        self.cost = Sum(penalties) + facts.instance.costs.mixed_lengths * self.mixed

    def _seat_everyone(self, paper: int, slot: int, literal: Any) -> None:
        facts, model, size = self._facts, self._model, int(self._facts.paper_size[paper])
        rooms = np.flatnonzero(facts.usable[paper] & facts.room_open[slot]).tolist()
        pieces = [Piece(paper, slot, room) for room in rooms]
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
        model.add(Sum([self.uses[piece] for piece in pieces]) >= fewest_rooms(facts, paper) * literal)  # implied

    def _fit_room(self, slot: int, room: int, papers: list[int]) -> None:
        self._model.add(
            Sum([self.seated[Piece(paper, slot, room)] for paper in papers]) <= int(self._facts.capacity[room])
        )

    def _keep_own_room(self, slot: int, room: int, papers: list[int]) -> None:
        owners = [self.uses[Piece(paper, slot, room)] for paper in papers if self._facts.own_room[paper]]
        others = [self.uses[Piece(paper, slot, room)] for paper in papers if not self._facts.own_room[paper]]
        if owners:
            self._model.add_at_most_one([*owners, self._any_of(others)] if others else owners)

    def _any_of(self, literals: list[cp_model.IntVar]) -> cp_model.IntVar:
        if len(literals) == 1:
            return literals[0]
        some = self._model.new_bool_var("")
        self._model.add_max_equality(some, literals)
        return some

    def _lengths_present(self, slot: int, room: int, papers: list[int]) -> list[cp_model.IntVar]:
        by_length = defaultdict(list)
        for paper in papers:
            by_length[self._facts.length_class[paper]].append(self.uses[Piece(paper, slot, room)])
        return [self._any_of(literals) for literals in by_length.values()]

    def rehoused(self, home: Home) -> cp_model.LinearExpr:
        """The papers that stay in their slot, and use a room that they did not have."""
        foreign = defaultdict(list)
        for (paper, slot, room), x in self.uses.items():
            if (old := home.rooms(paper, slot)) and room not in old:
                foreign[paper].append(x)
        return Sum([self._any_of(literals) for literals in foreign.values()])

    def untidiness(self) -> cp_model.LinearExpr:
        """Pieces, then rooms in use, then mixed lengths."""
        step = 4 * len({piece.paper for piece in self.uses}) + len(self._facts.capacity)
        return (self.pieces * step + self.in_use) * step + self.mixed

    def hint(self, slots: Any, seats: Seats) -> None:
        for (paper, slot, room), x in self.uses.items():
            here = slots[self._facts.exam_of[paper]] == slot and room in seats.get(paper, ())
            self._model.add_hint(x, bool(here))

    def seats(self, solver: Values) -> Seats:
        seats = Seats()
        for piece, x in self.uses.items():
            if solver.value(x):
                seats.setdefault(piece.paper, {})[piece.room] = solver.value(self.seated[piece])
        return seats
