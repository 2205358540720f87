"""The part of the CP-SAT formulation that puts parties of students into rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from cpsched.core.late import cp_model
from cpsched.exam.facts import Facts, Seats
from cpsched.exam.home import Home
from cpsched.solving.cpsat import Sum, Values


class Piece(NamedTuple):
    """A party, or some of it, in one room."""

    party: int
    slot: int
    room: int


class Sitting(NamedTuple):
    slot: int
    room: int


def fewest_rooms(facts: Facts, party: int) -> int:
    """For a party that has the pick of all its rooms."""
    return 1 + int(
        np.searchsorted(np.sort(facts.capacity[facts.parties.usable[party]])[::-1].cumsum(), facts.parties.size[party])
    )


class RoomModel:
    """`in_slot` gives, for each bundle, a literal for each slot that it may take.

    A party that is `tied` has only those rooms. It may go without any instead, which stands for taking others.
    """

    def __init__(
        self,
        facts: Facts,
        model: cp_model.CpModel,
        in_slot: Mapping[int, Mapping[int, Any]],
        tied: Mapping[int, Collection[int]] = {},
    ) -> None:
        self._facts, self._model, self._in_slot, self._tied = facts, model, in_slot, tied
        self.unhoused = {party: model.new_bool_var("") for party in tied}
        self.uses: dict[Piece, cp_model.IntVar] = {}
        self.seated: dict[Piece, Any] = {}  # how many students
        for bundle, own in in_slot.items():
            for party in facts.parties.of_bundle[bundle]:
                for slot, literal in own.items():
                    self._seat_everyone(party, slot, literal)
        self._inside: dict[Sitting, list[Piece]] = defaultdict(list)
        for piece in self.uses:
            self._inside[Sitting(piece.slot, piece.room)].append(piece)
        self.has: dict[tuple[int, int, int], cp_model.IntVar] = {}  # like `uses`, but by exam
        in_use, lengths = [], []
        for sitting, inside in self._inside.items():
            self._fit_room(*sitting, inside)
            self.has |= {(exam, *sitting): x for exam, x in self._present(inside, facts.parties.exam).items()}
            self._keep_own_room(*sitting, inside)
            present = list(self._present(inside, facts.parties.length_class).values())
            in_use.append(self._any_of(present))
            lengths += present
        self.pieces, self.in_use = Sum(list(self.has.values())), Sum(in_use)
        penalties = [int(facts.room_penalty[room]) * x for (_, _, room), x in self.has.items()]
        self.mixed = Sum(lengths) - self.in_use
        self.cost = Sum(penalties) + facts.instance.costs.mixed_lengths * self.mixed
        # For each length of overstay that a sitting could have, whether a party in it has that.
        self.overstays = {own: stays for own in self._inside if (stays := self._overstays_in(own))}
        self._keep_clear_for_overstays()
        self.invigilators = {sitting: self._invigilators_in(sitting) for sitting in self._inside if facts.crew}

    def _seat_everyone(self, party: int, slot: int, literal: Any) -> None:
        facts, model, size = self._facts, self._model, int(self._facts.parties.size[party])
        rooms = np.flatnonzero(facts.rooms_for(party, slot)).tolist()
        if party in self._tied:
            rooms = [room for room in rooms if room in self._tied[party]]
            literal = literal - self.unhoused[party]
        pieces = [Piece(party, slot, room) for room in rooms]
        self.uses |= {piece: model.new_bool_var("") for piece in pieces}
        if not facts.parties.may_split[party] or size <= 1:
            model.add(Sum([self.uses[piece] for piece in pieces]) == literal)
            self.seated |= {piece: size * self.uses[piece] for piece in pieces}
            return
        for piece in pieces:
            most = min(size, int(facts.capacity[piece.room]))
            self.seated[piece] = model.new_int_var(0, most, "")
            model.add(self.seated[piece] <= most * self.uses[piece])
            model.add(self.seated[piece] >= self.uses[piece])
        model.add(Sum([self.seated[piece] for piece in pieces]) == size * literal)
        model.add(Sum([self.uses[piece] for piece in pieces]) >= fewest_rooms(facts, party) * literal)  # implied

    def _students(self, pieces: Iterable[Piece]) -> cp_model.LinearExpr:
        return Sum([self.seated[piece] for piece in pieces])

    def _fit_room(self, slot: int, room: int, inside: list[Piece]) -> None:
        self._model.add(self._students(inside) <= int(self._facts.capacity[room]))

    def _keep_own_room(self, slot: int, room: int, inside: list[Piece]) -> None:
        """For exams, and then for students."""
        parties, given = self._facts.parties, self._facts.instance.exams
        exams = {exam: self.has[exam, slot, room] for exam in parties.exam[[own.party for own in inside]].tolist()}
        if owners := [x for exam, x in exams.items() if given[exam].own_room]:
            others = [x for exam, x in exams.items() if not given[exam].own_room]
            self._model.add_at_most_one([*owners, self._any_of(others)] if others else owners)
        if alone := [self.uses[piece] for piece in inside if parties.is_alone[piece.party]]:
            self._model.add_at_most_one(
                [*alone, self._has_students(p for p in inside if not parties.is_alone[p.party])]
            )

    def _any_of(self, literals: list[cp_model.IntVar]) -> cp_model.IntVar:
        if len(literals) == 1:
            return literals[0]
        some = self._model.new_bool_var("")
        self._model.add_max_equality(some, literals)
        return some

    def _has_students(self, pieces: Iterable[Piece]) -> cp_model.IntVar:
        literals = [self.uses[piece] for piece in pieces if self._facts.parties.size[piece.party]]
        return self._any_of(literals or [self._model.new_constant(0)])

    def _present(self, pieces: Iterable[Piece], kind_of: Any) -> dict[int, cp_model.IntVar]:
        """For each kind of party among these pieces, whether one is there. `kind_of` is by party."""
        by_kind = defaultdict(list)
        for piece in pieces:
            by_kind[int(kind_of[piece.party])].append(self.uses[piece])
        return {kind: self._any_of(literals) for kind, literals in by_kind.items()}

    def _overstays_in(self, sitting: Sitting) -> dict[int, cp_model.IntVar]:
        parties = self._facts.parties
        inside = self._inside[sitting] if parties.overstay else []
        stays = {piece.party: parties.stay(piece.party, sitting.slot) for piece in inside}
        return self._present((piece for piece in inside if stays[piece.party]), stays)

    def _keep_clear_for_overstays(self) -> None:
        is_used = cache(lambda sitting: self._has_students(self._inside.get(sitting, ())))
        for (slot, room), stays in self.overstays.items():
            for stay, literal in stays.items():
                for later in self._facts.within(slot, stay):
                    self._model.add_implication(literal, ~is_used(Sitting(later, room)))

    def _invigilators_in(self, sitting: Sitting) -> cp_model.IntVar:
        """Never below those that it needs."""
        crew, inside = self._facts.crew, self._inside[sitting]
        assert crew
        invigilators = self._model.new_int_var(0, int(crew.needed(self._facts.capacity[sitting.room])), "")
        self._model.add(crew.students_each * invigilators >= self._students(inside))
        self._model.add(invigilators >= self._has_students(inside))  # implied
        return invigilators

    def rehoused(self, home: Home) -> cp_model.LinearExpr:
        """The exams that stay in their slot, and use a room that they did not have."""
        foreign, exam_of = defaultdict(list), self._facts.parties.exam
        for (party, slot, room), x in self.uses.items():
            if (old := home.rooms(party, slot)) and room not in old:
                foreign[exam_of[party]].append(x)
        for party, unhoused in self.unhoused.items():
            foreign[exam_of[party]].append(unhoused)
        return Sum([self._any_of(literals) for literals in foreign.values()])

    def _remaining(self, piece: Piece, settled: int) -> Any:
        """Of those who were in this room, the most that are there still."""
        if not self._facts.parties.may_split[piece.party]:
            return min(settled, int(self._facts.parties.size[piece.party])) * self.uses[piece]
        remaining = self._model.new_int_var(0, settled, "")
        self._model.add(remaining <= self.seated[piece])
        return remaining

    def _displaced_in(self, party: int, slot: int, had: Mapping[int, int]) -> Any:
        """Never below the party's students who are in this slot, and in another room than they had."""
        facts, literal = self._facts, self._in_slot[self._facts.parties.bundle[party]][slot]
        pieces = (Piece(party, slot, room) for room in had)
        remaining = Sum([self._remaining(piece, had[piece.room]) for piece in pieces if piece in self.uses])
        if party in self._tied and facts.parties.may_split[party]:  # it may take other rooms for latecomers alone
            literal = literal - self.unhoused[party]
        return min(sum(had.values()), int(facts.parties.size[party])) * literal - remaining

    def _choices(self, home: Home) -> Iterator[tuple[int, int]]:
        """The parties that had rooms, with each slot that they may take."""
        for bundle, slots in self._in_slot.items():
            yield from (
                (party, slot)
                for party in self._facts.parties.of_bundle[bundle]
                if party in home.settled
                for slot in slots
            )

    def displaced(self, home: Home) -> cp_model.LinearExpr:
        """Of the exams that stay in their slot."""
        staying = ((party, slot) for party, slot in self._choices(home) if slot == home.party_slots[party])
        return Sum([self._displaced_in(party, slot, home.settled[party]) for party, slot in staying])

    def _upset(self, home: Home) -> cp_model.LinearExpr:
        moved = []
        for party, slot in ((party, slot) for party, slot in self._choices(home) if slot != home.party_slots[party]):
            moved.append(self._model.new_bool_var(""))
            self._model.add(self._displaced_in(party, slot, home.settled[party]) <= 0).only_enforce_if(~moved[-1])
        return self.displaced(home) + Sum(moved)

    def _disturbed(self) -> Iterator[cp_model.IntVar]:
        """For each sitting: never below its students with extra time, if it has others too."""
        has_extra_time = self._facts.parties.has_extra_time
        for sitting, inside in self._inside.items() if self._facts.instance.gathers else ():
            if entitled := [piece for piece in inside if has_extra_time[piece.party]]:
                disturbed = self._model.new_int_var(0, int(self._facts.capacity[sitting.room]), "")
                is_shared = self._has_students(piece for piece in inside if not has_extra_time[piece.party])
                self._model.add(disturbed >= self._students(entitled)).only_enforce_if(is_shared)
                yield disturbed

    def _buildings(self) -> Iterator[cp_model.IntVar]:
        """For each main party and building, whether it is there."""
        facts, rooms = self._facts, defaultdict(list)
        for (party, _, room), x in self.uses.items() if facts.instance.has_buildings else ():
            if facts.parties.is_main[party]:
                rooms[party, facts.building[room]].append(x)
        return map(self._any_of, rooms.values())

    def untidiness(self, home: Home) -> list[Any]:
        """Aims in their order: the upset against the plan to keep to, and then as in a SeatingRank."""
        step = 4 * len({piece.party for piece in self.uses}) + len(self._facts.capacity)
        upset, disturbed, buildings = self._upset(home), list(self._disturbed()), list(self._buildings())
        rooms = (self.pieces * step + self.in_use) * step + self.mixed
        if not (disturbed or buildings):
            return [upset * step**3 + rooms]
        students = int(self._facts.size.sum()) + 1
        return [(upset * students + Sum(disturbed)) * (len(buildings) + 1) + Sum(buildings), rooms]

    def hint(self, slots: Any, seats: Seats) -> None:
        for (party, slot, room), x in self.uses.items():
            here = slots[self._facts.parties.bundle[party]] == slot and room in seats.get(party, ())
            self._model.add_hint(x, bool(here))

    def seats(self, solver: Values) -> Seats:
        seats = Seats()
        for piece, x in self.uses.items():
            if solver.value(x):
                seats.setdefault(piece.party, {})[piece.room] = solver.value(self.seated[piece])
        return seats
