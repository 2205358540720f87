"""One worker's arrays, from the facts; and plans into and out of them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cpsched.academic.facts import Facts
from cpsched.academic.records import Seat
from cpsched.academic.revising.homes import ANY_ROOM, weight_of_a_move
from cpsched.academic.search.arrays import (
    BARRED,
    BEST,
    CELL,
    LINK,
    NONE,
    SCORE,
    TALK,
    TALLY,
    TOTAL,
    TRACK,
    WITH_CELL,
    Plan,
    Prices,
)
from cpsched.solving.jit import Array
from cpsched.solving.rng import new_state

WORST = 2**62


class Score(NamedTuple):
    """Lower is better."""

    faults: int
    moves: int
    cost: int
    untidiness: int


def _link_rows(facts: Facts) -> list[list[tuple[int, int, int, bool]]]:
    rows: list[list[tuple[int, int, int, bool]]] = [[] for _ in facts.length]
    for link in facts.links:
        rows[link.one].append((link.in_period, link.in_slot, link.other, link.is_hard))
        rows[link.other].append((link.in_period, link.in_slot, link.one, link.is_hard))
    return rows


class State:
    def __init__(self, facts: Facts, home: Mapping[int, Seat], generator: np.random.Generator) -> None:
        self.facts, (self._periods, self._rooms) = facts, facts.is_open.shape
        self._pool, links = facts.is_open.size, _link_rows(facts)
        self.prices = Prices(
            talk_period=np.ascontiguousarray(np.where(facts.may_use, facts.talk_period, BARRED)),
            talk_room=facts.talk_room,
            track_period=facts.track_period,
            track_room=facts.track_room,
            side_by_side=facts.side_by_side,
            links=np.array([link for own in links for link in own], LINK),
        )
        self._wanted_order = [a for own in facts.members for a in own]
        talks, tracks = len(facts.length), len(facts.members)
        self.plan = Plan(
            talks=self._talks([len(own) for own in links], home),
            cells=self._cells(),
            tracks=self._tracks(),
            listed=np.zeros(talks, np.int32),
            next_listed=np.zeros(talks, np.int32),
            scores=np.zeros(tracks, SCORE),
            next_scores=np.zeros(tracks, SCORE),
            sums=np.zeros(3, SCORE),
            touched=np.arange(tracks, dtype=np.int32),
            noted=np.zeros(self._pool, np.int32),
            sent=np.zeros(2 * self._pool, np.int32),
            own_cells=np.zeros(talks, np.int32),
            room_visits=np.zeros(self._rooms, np.int64),
            tally=np.zeros(1, TALLY),
            random=new_state(generator),
        )
        self.tally = self.plan.tally[0]
        self.tally["rooms"], self.tally["periods"] = self._rooms, self._periods
        for name in ("rooms_per_track", "parallel_tracks", "split_tracks", "order"):
            self.tally[name] = getattr(facts.weights, name)

    def _cell(self, seat: Seat) -> int:
        return seat.period * self._rooms + seat.room

    def _talks(self, degrees: list[int], home: Mapping[int, Seat]) -> Array:
        facts, talks = self.facts, np.zeros(len(degrees), TALK)
        talks["track"], talks["slots"], talks["order"] = facts.track_of, facts.length, facts.order
        talks["end_link"], talks["home_period"] = np.cumsum(degrees), NONE
        talks["first_link"] = talks["end_link"] - degrees
        weight = weight_of_a_move(home)
        for a, seat in {**home, **facts.pins}.items():
            talk, is_roomless = talks[a], seat.room == ANY_ROOM
            talk["home_period"], talk["home_start"] = seat.period, seat.start
            talk["home_room"], talk["move_weight"] = (NONE, 1) if is_roomless else (seat.room, weight)
        talks["least_price"] = facts.talk_period.min(axis=1, where=facts.may_use, initial=WORST)
        talks["wanted_at"][self._wanted_order] = np.arange(len(talks))
        talks["is_pinned"][list(facts.pins)] = True
        return talks

    def _cells(self) -> Array:
        facts, cells = self.facts, np.zeros(self._pool + 1, CELL)
        cells["target"] = np.arange(len(cells))
        cells["period"], cells["room"] = np.divmod(cells["target"], self._rooms)
        cells["price"][:-1] = facts.cell_price.ravel()
        cells["slots"][:-1] = (facts.is_open * np.array(facts.slots)[:, None]).ravel()
        return cells

    def _tracks(self) -> Array:
        facts, sizes = self.facts, [len(own) for own in self.facts.members]
        tracks = np.zeros(len(sizes), TRACK)
        tracks["end"] = np.cumsum(sizes)
        tracks["first"], tracks["has_rivals"] = tracks["end"] - sizes, facts.side_by_side.any(axis=1)
        tracks["has_order"] = [any(facts.order[a] for a in own) for own in facts.members]
        return tracks

    def load(self, seats: Mapping[int, Seat]) -> None:
        """Empty the plan, and put these seats in hand as one move. The kernel finds places for the other talks."""
        plan, talks, track_of = self.plan, self.plan.talks, self.facts.track_of
        talks["cell"], talks["next_cell"], talks["next_wait"] = self._pool, self._pool, 0
        talks["next_cell"][list(seats)] = [self._cell(seat) for seat in seats.values()]
        talks["next_wait"][list(seats)] = [seat.start for seat in seats.values()]
        nowhere = Seat(self._periods, 0, 0)
        in_order = sorted(self._wanted_order, key=lambda a: (track_of[a], seats.get(a, nowhere)))
        plan.listed[:] = plan.next_listed[:] = in_order
        plan.cells["owner"] = plan.cells["next_owner"] = NONE
        plan.scores[:] = plan.sums[:] = 0
        plan.sums[BEST]["faults"] = WORST
        plan.tracks["is_touched"], plan.tracks["manner"], plan.tracks["trades"] = True, WITH_CELL, False
        plan.touched[:], self.tally["touched"] = np.arange(len(plan.tracks)), len(plan.tracks)

    @property
    def has_faults(self) -> bool:
        return bool(self.plan.sums[TOTAL]["faults"])

    @property
    def best_score(self) -> Score:
        return Score(*self.plan.sums[BEST].item()[:4])

    def best(self) -> dict[int, Seat]:
        cells, starts = self.plan.talks["best_cell"].tolist(), self.plan.talks["best_start"].tolist()
        places = enumerate(zip(cells, starts))
        return {
            a: Seat(cell // self._rooms, cell % self._rooms, start) for a, (cell, start) in places if cell != self._pool
        }
