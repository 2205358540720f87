"""The arrays that the kernels work on."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import permutations
from typing import NamedTuple

import numpy as np
from attrs import asdict

from cpsched.conference.facts import Facts, Place
from cpsched.conference.instance import Solution
from cpsched.solving import rng
from cpsched.solving.jit import Array, record

NONE = -1
APART, SPACED, BEFORE, AFTER = 0, 1, 2, 3  # how a session stands to the other end of a link; SPACED adds the changeover
CROWDED_SLOTS = 8  # sessions longer than this mean a fine grid, on which a free place seldom just fits
STIRRING = 2_000_000  # kernel work
PINNED_COST = 100_000  # of leaving out a session that must run, where others need not

i4, f8 = np.int32, np.float64
SESSION = record(
    start=i4,  # NONE while it is not placed
    room=i4,
    kind=i4,  # its row in `span` and `reach`
    track=i4,
    duration=i4,  # where it is, or last was
    reach=i4,  # with the changeover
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
    second=np.int64,  # the second goal
    best_value=f8,
    best_second=np.int64,
    best_missing=np.int64,
    best_moved=np.int64,
    move=np.int64,  # the number of the move in hand
    work=np.int64,
    recorded=np.int64,  # the work done when the best was last copied
    lifted=i4,  # lengths of the lists of these names
    toggled=i4,
    queue=i4,
    stale=i4,
    break_after=i4,
    crowded=bool,  # whether sessions differ so much in length that moves have to make way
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
    open: Array  # [room, slot]
    occupant: Array  # [room, slot]: a session or its changeover, or NONE
    span: Array  # [kind, start]
    reach: Array
    first_of_track: Array  # a track's sessions are by_track[first_of_track[track]:first_of_track[track + 1]]
    by_track: Array
    runs: Array  # scratch: three lists of sessions
    lifted: Array
    tally: Array
    random: Array


class Quality(NamedTuple):
    """The counts behind the second goal."""

    active: bool
    weights: Array
    overflow: Array  # [session, room]
    counted: Array  # where each session is counted
    slots: Array
    first_slot: Array  # a day's slots are by_day[first_slot[day]:first_slot[day + 1]]
    by_day: Array
    cells: Array  # [track, slot]
    in_room: Array  # [track, day, room]: its sessions there; one more day stands for all of them
    placed: Array  # [track]
    days: Array  # [track, day]
    stale: Array  # the tracks and days whose holes have to be counted again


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
            forced[seat.person].append(seat)
    for one, other in (pair for seats in forced.values() for pair in permutations(seats, 2)):
        links[one.session].add((other.session, SPACED if one.speaks and other.speaks else APART))
    for a, b in facts.conflicts:
        links[a].add((b, APART))
        links[b].add((a, APART))
    for a, b in facts.before:
        links[a].add((b, BEFORE))
        links[b].add((a, AFTER))
    return [sorted(own) for own in links]


def _ranges(table: Array, name: str, lengths: object) -> None:
    table[f"end_{name}"] = np.cumsum(lengths)  # type: ignore[call-overload]
    table[f"first_{name}"] = table[f"end_{name}"] - lengths


def _quality(facts: Facts, room_order: Array) -> Quality:
    instance, timeline = facts.instance, facts.instance.timeline
    tracks, days = len(instance.tracks), max(timeline.day_of) + 1
    slots = np.zeros(len(instance.slots), record(day=i4, minutes=i4, starting=i4, under_way=i4))
    slots["day"], slots["minutes"] = timeline.day_of, timeline.minutes
    by_day, weights = np.argsort(slots["day"], kind="stable"), asdict(instance.weights)
    return Quality(
        active=instance.has_second_goal,
        weights=np.array([tuple(weights.values())], record(**dict.fromkeys(weights, np.int64))),
        overflow=np.ascontiguousarray(facts.overflow[:, room_order]),
        counted=np.array([(NONE, NONE)] * len(facts.duration), record(start=i4, room=i4)),
        slots=slots,
        first_slot=np.searchsorted(slots["day"][by_day], np.arange(days + 1)),
        by_day=by_day,
        cells=np.zeros((tracks, len(slots)), record(running=np.int16, busy=np.int16)),
        in_room=np.zeros((tracks, days + 1, len(room_order)), np.int16),
        placed=np.zeros(tracks, i4),
        days=np.zeros((tracks, days), record(holes=i4, stale=bool)),
        stale=np.zeros((tracks * days, 2), i4),
    )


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
        sessions["duration"] = sessions["reach"] = np.minimum(facts.duration, len(instance.slots))
        sessions["kind"], sessions["track"] = facts.kind, facts.track
        by_track = np.argsort(facts.track, kind="stable")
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
        tally["crowded"] = max(facts.duration) > CROWDED_SLOTS and len(set(facts.duration)) > 2
        self.quality = _quality(facts, order)
        may_start = facts.starts.copy()
        may_start[[a for a, b in facts.before if a == b]] = False
        self.grid = Grid(
            sessions,
            np.array([link for own in links for link in own], LINK),
            slots,
            may_start,
            np.ascontiguousarray(facts.rooms[:, order]),
            facts.capacity[order],
            np.ascontiguousarray(facts.room_open[order]),
            np.full(facts.room_open.shape, NONE, i4),
            facts.span,
            facts.reach,
            np.searchsorted(facts.track[by_track], np.arange(len(instance.tracks) + 1)),
            by_track,
            np.zeros((3, len(sessions)), i4),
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

    def seat(self, taken: Collection[int]) -> None:
        """Set the attendance to one that is valid for the sessions as they are placed."""
        seats = self.seats
        seats["taken"] = seats["best"] = np.isin(np.arange(len(seats)), list(taken))
        self.sessions["attending"] = np.bincount(seats["session"], seats["taken"], len(self.sessions))
        self.tally["value"] = self.tally["best_value"] = seats["weight"][seats["taken"]].sum()

    def forget_best(self) -> None:
        """So that a cooling's result is its own. What it starts from is stirred up before it can be recorded."""
        self.tally["best_value"], self.tally["recorded"] = -np.inf, self.tally["work"] + STIRRING

    @property
    def best_is_valid(self) -> bool:
        return not (self.sessions["best_start"][self.facts.mandatory] == NONE).any()

    def best(self) -> Solution:
        placed = np.flatnonzero(self.sessions["best_start"] != NONE)
        starts, rooms = self.sessions["best_start"][placed], self.room_order[self.sessions["best_room"][placed]]
        places = dict(zip(placed.tolist(), zip(starts.tolist(), rooms.tolist())))
        return self.facts.solution(places, np.flatnonzero(self.seats["best"]).tolist())
