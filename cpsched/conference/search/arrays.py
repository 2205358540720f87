"""The arrays that the kernels work on."""

from typing import NamedTuple

import numpy as np

from cpsched.solving.jit import Array, record

NONE = -1
APART, SPACED, BEFORE, AFTER = 0, 1, 2, 3  # how a session stands to the other end of a link; SPACED adds the changeover
# The rows of `Grid.runs`: the run that moves, the one that takes its place, and a whole lane in its new order.
MOVING, RETURNING, NEW_ORDER = 0, 1, 2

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
    plenary=bool,
    takes_room=bool,
    price=f8,  # what one more seat was worth at its last auction
)
SEAT = record(
    weight=f8,
    margin=f8,
    person=i4,
    session=i4,
    twin=i4,  # the next in a ring of the person's seats at the runs of one session; mostly itself
    forced=bool,
    taken=bool,
    usable=bool,
    was_taken=bool,  # before the move in hand
    best_taken=bool,
)
PERSON = record(first_seat=i4, end_seat=i4, picky=bool)
SLOT = record(block=i4, block_start=i4, block_end=i4, plenaries=i4)
LINK = record(other=i4, kind=i4)
GIVEN = record(session=np.int64, start=np.int64, room=np.int64)
OPTION = record(weight=f8, seat=i4, start=i4, end=i4, chosen=bool)
STEP = record(value=f8, option=i4, run=i4)
TALLY = record(
    value=f8,
    missing=np.int64,  # the costs of the sessions left out
    moved=np.int64,
    second=np.int64,  # the penalty, at the instance's prices
    best_value=f8,
    best_second=np.int64,
    best_missing=np.int64,
    best_moved=np.int64,
    move=np.int64,  # the number of the move in hand
    earned=f8,  # after all moves together: the value, less what the penalty weighs
    work=np.int64,
    recorded=np.int64,  # the work done when the best was last copied
    lifted=i4,  # lengths of the lists of these names
    toggled=i4,
    queue=i4,
    stale=i4,
    break_after=i4,
    doubt=f8,  # what is added to the guess at a move, so that few good ones are lost
    guidance=f8,  # what a point of the penalty weighs against the wishes, while those are sought
    has_repeats=bool,
    shaping=bool,  # whether moves pack the days
    crowded=bool,  # whether sessions differ so much in length that moves have to make way
    open_doors=bool,  # whether lifted sessions admit everyone for now
    broken=bool,  # whether the move in hand keeps someone from a session that they must attend
)
SHAPED = record(
    start=i4,  # where it is counted
    end=i4,
    room=i4,
    time_row=i4,
    room_row=i4,
    length=i4,
    first_tie=i4,
    end_tie=i4,
    is_for_all=bool,
)
TIE = record(price=np.int64, other=i4, kind=i4, leads=bool)
DAY_SLOT = record(day=i4, worth=i4)
DAY = record(first_slot=i4, end_slot=i4, lengths=np.int64, share=np.int64, leeway=np.int64)
LANE = record(cost=np.int64, stale=bool)


def set_ranges(table: Array, name: str, lengths: object) -> None:
    """Give each row the next stretch of a list that they all share."""
    table[f"end_{name}"] = np.cumsum(lengths)  # type: ignore[call-overload]
    table[f"first_{name}"] = table[f"end_{name}"] - lengths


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
    pace: Array  # the same, up to a round time
    first_of_track: Array  # a track's sessions are by_track[first_of_track[track]:first_of_track[track + 1]]
    by_track: Array
    runs: Array  # scratch: a list of sessions in each row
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


class Shape(NamedTuple):
    """The counts behind the shape."""

    active: bool
    counts_days: bool
    prices: Array
    sessions: Array
    ties: Array
    at_start: Array  # [time_row, start]: the price
    busy: Array  # [kind, start]: the slots until it is free again
    in_room: Array  # [room_row, room]: the price
    slots: Array
    by_day: Array  # a day's slots are by_day[first_slot:end_slot]
    days: Array
    cells: Array  # [room, slot]; two more rows count the sessions for everyone, and all sessions
    lanes: Array  # [room, day], with the same rows


class Losses(NamedTuple):
    """The weight of wishes that a placement is likely to lose."""

    active: bool  # if not, the rest is unused
    unit: float  # the mean weight of a wish
    torn: Array  # [session, session]: if they overlap
    absent: Array  # [session, start]
    turned_away: Array  # [session, room]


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
    """Who can attend what."""

    seats_at: Array
    free: Array  # [person, slot]
    fits: Array  # [person, room]
    planned: Array  # [person, block]: the last move that planned it
