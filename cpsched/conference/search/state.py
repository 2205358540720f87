"""One thread's plan: it fills the arrays of the kernels from the facts, and reads the best plan back."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import permutations
from typing import NamedTuple

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.records import Solution
from cpsched.conference.search.arrays import (
    AFTER,
    APART,
    BEFORE,
    LINK,
    NONE,
    OPTION,
    PERSON,
    SEAT,
    SESSION,
    SLOT,
    SPACED,
    STEP,
    TALLY,
    Access,
    Crowd,
    Grid,
    i4,
    set_ranges,
)
from cpsched.conference.search.guessing import make_losses
from cpsched.conference.search.pricing import quality_arrays, shape_arrays
from cpsched.conference.shape.tables import shape_tables
from cpsched.solving import rng
from cpsched.solving.jit import Array

CROWDED_SLOTS = 8  # sessions longer than this mean a fine grid, on which a free place seldom just fits
STIRRING = 2_000_000  # kernel work
PINNED_COST = 100_000  # of leaving out a session that must run, where others need not

Saved = list[Array]


class _Link(NamedTuple):
    """A row of LINK."""

    other: int
    kind: int


def _links(facts: Facts) -> list[list[_Link]]:
    links: list[set[_Link]] = [set() for _ in range(facts.session_count)]
    forced = defaultdict(list)
    for seat in facts.seats:
        if seat.forced:
            forced[seat.person].append(seat)
    for seats in forced.values():
        for one, other in permutations(seats, 2):
            links[one.session].add(_Link(other.session, SPACED if one.speaks and other.speaks else APART))
    for a, b in facts.conflicts:
        links[a].add(_Link(b, APART))
        links[b].add(_Link(a, APART))
    for a, b in facts.precedences:
        links[a].add(_Link(b, BEFORE))
        links[b].add(_Link(a, AFTER))
    return [sorted(own) for own in links]


def _sessions(facts: Facts, links: list[list[_Link]], home: Mapping[int, Place], room_rank: Array) -> Array:
    instance, sessions = facts.instance, np.zeros(facts.session_count, SESSION)
    for name in ("start", "room", "best_start", "home_start", "home_room"):
        sessions[name] = NONE
    sessions["duration"] = sessions["reach"] = np.minimum(facts.duration, len(instance.slots))
    sessions["kind"], sessions["track"] = facts.kind, facts.track
    sessions["plenary"] = [session.plenary for session in instance.sessions]
    sessions["takes_room"] = facts.takes_room
    sessions["cost"] = np.where(facts.mandatory & instance.allow_unscheduled, PINNED_COST, 1)
    set_ranges(sessions, "seat", [len(seats) for seats in facts.seats_at])
    set_ranges(sessions, "link", [len(own) for own in links])
    for a, place in home.items():
        if place.exists:
            sessions[a]["home_start"], sessions[a]["home_room"] = place.start, room_rank[place.room]
    return sessions


def _slots(facts: Facts) -> Array:
    block = np.array(facts.instance.block_of)
    slots = np.zeros(len(block), SLOT)
    slots["block"] = block
    slots["block_start"], slots["block_end"] = np.searchsorted(block, block), np.searchsorted(block, block, "right")
    return slots


def _tally(facts: Facts, sessions: Array) -> Array:
    instance, tally = facts.instance, np.zeros(1, TALLY)
    tally["missing"] = tally["best_missing"] = sessions["cost"].sum()
    tally["moved"] = tally["best_moved"] = (sessions["home_start"] != NONE).sum()
    tally["break_after"] = instance.break_after if instance.break_after < max(map(len, instance.blocks)) else 0
    tally["has_repeats"] = instance.has_repeats
    tally["crowded"] = max(facts.duration) > CROWDED_SLOTS and len(set(facts.duration)) > 2
    return tally


def _grid(
    facts: Facts, home: Mapping[int, Place], room_order: Array, room_rank: Array, generator: np.random.Generator
) -> Grid:
    links = _links(facts)
    sessions = _sessions(facts, links, home, room_rank)
    by_track = np.argsort(facts.track, kind="stable")
    may_start = facts.starts.copy()
    may_start[[a for a, b in facts.precedences if a == b]] = False  # none can come after itself
    return Grid(
        sessions=sessions,
        links=np.array([link for own in links for link in own], LINK),
        slots=_slots(facts),
        may_start=may_start,
        may_use=facts.rooms[:, room_order].copy(),
        capacity=facts.capacity[room_order],
        open=np.ascontiguousarray(facts.room_open[room_order]),
        occupant=np.full(facts.room_open.shape, NONE, i4),
        span=facts.span,
        reach=facts.reach,
        pace=np.maximum(facts.reach, shape_tables(facts).busy).astype(i4),
        first_of_track=np.searchsorted(facts.track[by_track], np.arange(len(facts.instance.tracks) + 1)),
        by_track=by_track,
        runs=np.zeros((3, facts.session_count), i4),
        lifted=np.zeros(facts.session_count, i4),
        tally=_tally(facts, sessions),
        random=rng.new_state(generator),
    )


def _crowd(facts: Facts, grid: Grid) -> Crowd:
    seats = np.zeros(len(facts.seats), SEAT)
    for name in ("person", "session", "weight", "forced"):
        seats[name] = [getattr(seat, name) for seat in facts.seats]
    seats["twin"] = np.arange(len(seats))
    for ring in facts.choices_of_runs():
        seats["twin"][ring] = np.roll(ring, 1)
    people = np.zeros(facts.person_count, PERSON)
    seat_counts = np.bincount(seats["person"], minlength=facts.person_count)
    set_ranges(people, "seat", seat_counts)
    people["picky"] = ~(facts.person_free.all(1) & facts.person_fits.all(1))
    most_options = int(seat_counts.max(initial=0)) + 1
    return Crowd(
        sessions=grid.sessions,
        seats=seats,
        people=people,
        options=np.zeros(most_options, OPTION),
        steps=np.zeros((most_options, grid.tally[0]["break_after"] + 1), STEP),
        toggled=np.zeros(4 * len(seats) + 4 * most_options + 1000, i4),
        queue=np.zeros(facts.session_count, i4),
        tally=grid.tally,
    )


def _access(facts: Facts, seats: Array, room_order: Array) -> Access:
    return Access(
        seats_at=np.argsort(seats["session"], kind="stable").astype(i4),
        free=facts.person_free,
        fits=np.ascontiguousarray(facts.person_fits[:, room_order]),
        planned=np.zeros((facts.person_count, len(facts.instance.blocks)), np.int64),
    )


class State:
    """One thread's plan, empty at first."""

    def __init__(
        self, facts: Facts, home: Mapping[int, Place], generator: np.random.Generator, with_days: bool
    ) -> None:
        """Without days, the penalty lacks their figures, and moves take half the time."""
        self.facts = facts
        self.room_order = np.argsort(facts.capacity, kind="stable")
        self.room_rank = np.append(np.argsort(self.room_order), NONE)
        self.grid = _grid(facts, home, self.room_order, self.room_rank, generator)
        self.crowd = _crowd(facts, self.grid)
        self.access = _access(facts, self.crowd.seats, self.room_order)
        self.losses = make_losses(facts, self.crowd.seats, self.room_order)
        self.grid.tally["doubt"] = self.losses.unit
        self.quality = quality_arrays(facts, self.room_order)
        self.shape = shape_arrays(facts, self.room_order, with_days)
        self.grid.tally["shaping"] = with_days
        self.sessions, self.seats, self.tally = self.grid.sessions, self.crowd.seats, self.grid.tally[0]

    @property
    def _changing(self) -> list[Array]:
        """With all that a move hands on to the next, but for the random numbers."""
        grid, quality, shape = self.grid, self.quality, self.shape
        return [
            *(grid.sessions, grid.slots, grid.occupant, grid.tally, self.seats, self.access.planned),
            *(quality.counted, quality.slots, quality.cells, quality.in_room, quality.placed, quality.days),
            *(shape.sessions, shape.slots, shape.days, shape.cells, shape.lanes),
        ]

    def save(self) -> Saved:
        return [array.copy() for array in self._changing]

    def restore(self, saved: Saved) -> None:
        """From any state of the same instance."""
        for own, other in zip(self._changing, saved):
            own[...] = other

    def set_attendance(self, taken: Collection[int]) -> None:
        """The seats that are `taken` have to be valid for the sessions as they are placed."""
        seats = self.seats
        seats["taken"] = seats["best_taken"] = np.isin(np.arange(len(seats)), list(taken))
        self.sessions["attending"] = np.bincount(seats["session"], seats["taken"], len(self.sessions))
        self.tally["value"] = self.tally["best_value"] = seats["weight"][seats["taken"]].sum()

    def forget_best(self) -> None:
        """So that a cooling's result is its own. What it starts from is stirred up before it can be recorded."""
        self.tally["best_value"] = -np.inf
        self.tally["recorded"] = self.tally["work"] + STIRRING

    @property
    def best_is_valid(self) -> bool:
        return not (self.sessions["best_start"][self.facts.mandatory] == NONE).any()

    def best(self) -> Solution:
        placed = np.flatnonzero(self.sessions["best_start"] != NONE)
        starts, rooms = self.sessions["best_start"][placed], self.room_order[self.sessions["best_room"][placed]]
        places = dict(zip(placed.tolist(), map(Place, starts.tolist(), rooms.tolist())))
        return self.facts.solution(places, np.flatnonzero(self.seats["best_taken"]).tolist())
