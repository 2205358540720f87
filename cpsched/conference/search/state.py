"""The arrays that the kernels work on."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import permutations
from typing import NamedTuple

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.instance import Solution
from cpsched.solving import rng
from cpsched.solving.jit import Array, record

NONE = -1
APART, BEFORE, AFTER = 0, 1, 2  # how a session stands to the other end of a link
PINNED_COST = 100_000  # of leaving out a session that must run, where others need not

i4, f8 = np.int32, np.float64
SESSION = record(
    start=i4,  # NONE while it is not placed
    room=i4,
    duration=i4,
    capacity=i4,  # of its room
    attending=i4,
    first_seat=i4,  # its seats are seats_at[first_seat:end_seat]
    end_seat=i4,
    first_link=i4,
    end_link=i4,
    home_start=i4,  # where a plan to keep to has it, or NONE
    home_room=i4,
    old_start=i4,  # before the move in hand
    old_room=i4,
    target=i4,  # the start that the move in hand has in mind
    best_start=i4,
    best_room=i4,
    cost=i4,  # of being left out
    urgency=i4,  # added to the cost while a first complete plan is sought
    lifted=np.int64,  # the last move that lifted it
    queued=np.int64,  # the last move that queued it for an auction
    price=f8,  # what one more seat was worth at its last auction
)
SEAT = record(weight=f8, margin=f8, person=i4, session=i4, forced=bool, taken=bool, usable=bool, was=bool, best=bool)
PERSON = record(first_seat=i4, end_seat=i4, picky=bool)
SLOT = record(block=i4, block_start=i4, block_end=i4)
LINK = record(other=i4, kind=i4)
OPTION = record(weight=f8, seat=i4, start=i4, end=i4, chosen=bool)
STEP = record(value=f8, option=i4, run=i4)
TALLY = record(
    value=f8,
    missing=np.int64,  # the costs of the sessions left out
    moved=np.int64,
    best_value=f8,
    best_missing=np.int64,
    best_moved=np.int64,
    move=np.int64,  # the number of the move in hand
    work=np.int64,
    recorded=np.int64,  # the work done when the best was last copied
    lifted=i4,  # lengths of the lists of these names
    toggled=i4,
    queue=i4,
    break_after=i4,
    open_doors=bool,  # whether lifted sessions admit everyone for now
    broken=bool,  # whether the move in hand keeps someone from a session that they must attend
)


class Grid(NamedTuple):
    """Where sessions are and may be. Rooms are numbered from the smallest up."""

    sessions: Array
    links: Array
    slots: Array
    may_start: Array  # [session, slot]
    may_use: Array  # [session, room]
    capacity: Array
    occupant: Array  # [room, slot]: a session, NONE, or CLOSED
    lifted: Array
    tally: Array
    random: Array


CLOSED = -2


class Crowd(NamedTuple):
    """Who attends what. It shares `sessions` and `tally` with the grid."""

    sessions: Array
    seats: Array
    people: Array
    options: Array  # scratch: one person's choices in one block
    steps: Array  # scratch: [option, run]
    toggled: Array  # the seats that the move in hand has changed, for undoing it
    queue: Array
    tally: Array


class Access(NamedTuple):
    seats_at: Array
    free: Array  # [person, slot]
    fits: Array  # [person, room]
    planned: Array  # [person, block]: the last move that planned it


def _links(facts: Facts) -> list[list[tuple[int, int]]]:
    links: list[set[tuple[int, int]]] = [set() for _ in facts.duration]
    forced = defaultdict(list)
    for seat in facts.seats:
        if seat.forced:
            forced[seat.person].append(seat.session)
    for group in [*forced.values(), *facts.conflicts]:
        for a, b in permutations(group, 2):
            links[a].add((b, APART))
    for a, b in facts.before:
        links[a].add((b, BEFORE))
        links[b].add((a, AFTER))
    return [sorted(own) for own in links]


def _ranges(table: Array, name: str, lengths: object) -> None:
    table[f"end_{name}"] = np.cumsum(lengths)  # type: ignore[call-overload]
    table[f"first_{name}"] = table[f"end_{name}"] - lengths


class State:
    """One thread's plan, empty at first."""

    def __init__(self, facts: Facts, home: Mapping[int, Place], generator: np.random.Generator) -> None:
        self.facts = facts
        self.room_order = order = np.argsort(facts.capacity, kind="stable")
        self.room_rank = np.append(np.argsort(order), NONE)
        links, instance = _links(facts), facts.instance
        self.sessions = sessions = np.zeros(len(links), SESSION)
        for name in ("start", "room", "best_start", "home_start", "home_room"):
            sessions[name] = NONE
        sessions["duration"] = np.minimum(facts.duration, len(instance.slots))
        sessions["cost"] = np.where(facts.mandatory & instance.allow_unscheduled, PINNED_COST, 1)
        _ranges(sessions, "seat", [len(seats) for seats in facts.seats_at])
        _ranges(sessions, "link", [len(own) for own in links])
        for a, (start, room) in home.items():
            if min(start, room) >= 0:
                sessions[a]["home_start"], sessions[a]["home_room"] = start, self.room_rank[room]

        slots, block = np.zeros(len(instance.slots), SLOT), np.array(instance.block_of)
        slots["block"] = block
        slots["block_start"], slots["block_end"] = np.searchsorted(block, block), np.searchsorted(block, block, "right")
        tally = np.zeros(1, TALLY)
        self.tally = tally[0]
        tally["missing"] = tally["best_missing"] = sessions["cost"].sum()
        tally["moved"] = tally["best_moved"] = (sessions["home_start"] != NONE).sum()
        tally["break_after"] = instance.break_after if instance.break_after < max(map(len, instance.blocks)) else 0
        may_start = facts.starts.copy()
        may_start[[a for a, b in facts.before if a == b]] = False
        self.grid = Grid(
            sessions,
            np.array([link for own in links for link in own], LINK),
            slots,
            may_start,
            np.ascontiguousarray(facts.rooms[:, order]),
            facts.capacity[order],
            np.where(facts.room_open[order], NONE, CLOSED).astype(i4),
            np.zeros(len(sessions), i4),
            tally,
            rng.new_state(generator),
        )

        self.seats = seats = np.zeros(len(facts.seats), SEAT)
        for number, name in enumerate(("person", "session", "weight", "forced")):
            seats[name] = [seat[number] for seat in facts.seats]
        people, counts = (
            np.zeros(len(instance.people), PERSON),
            np.bincount(seats["person"], minlength=len(instance.people)),
        )
        _ranges(people, "seat", counts)
        people["picky"] = ~(facts.person_free.all(1) & facts.person_fits.all(1))
        most = int(counts.max(initial=0)) + 1
        steps = np.zeros((most, self.tally["break_after"] + 1), STEP)
        toggled = np.zeros(4 * len(seats) + 4 * most + 1000, i4)
        self.crowd = Crowd(
            sessions, seats, people, np.zeros(most, OPTION), steps, toggled, np.zeros(len(sessions), i4), tally
        )
        self.access = Access(
            np.argsort(seats["session"], kind="stable").astype(i4),
            facts.person_free,
            np.ascontiguousarray(facts.person_fits[:, order]),
            np.zeros((len(people), len(instance.blocks)), np.int64),
        )

    @property
    def best_is_valid(self) -> bool:
        return not (self.sessions["best_start"][self.facts.mandatory] == NONE).any()

    def best(self) -> Solution:
        placed = np.flatnonzero(self.sessions["best_start"] != NONE)
        starts, rooms = self.sessions["best_start"][placed], self.room_order[self.sessions["best_room"][placed]]
        places = dict(zip(placed.tolist(), zip(starts.tolist(), rooms.tolist())))
        return self.facts.solution(places, np.flatnonzero(self.seats["best"]).tolist())
