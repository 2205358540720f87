"""The arrays that the kernels work on.

A *cell* is one room in one period, numbered by period and then by room. One more cell, the last, has no slots: it is
the *pool* of talks that have no place. A move is written into the fields `next_…`, which otherwise equal the others.
"""

from typing import NamedTuple

import numpy as np

from cpsched.solving.jit import Array, record

NONE = -1
BARRED = -1  # in place of a talk's price for a period
# How a track's talks take its cells after a move. They stay with their cell, or they keep their order: with their
# groups as far as those fit, or packed from the first cell on, or from the last cell back.
WITH_CELL, IN_GROUPS, PACKED_EARLY, PACKED_LATE = 0, 1, 2, 3

i4, i8, f8 = np.int32, np.int64, np.float64
TALK = record(
    least_price=i8,  # of any period
    track=i4,
    slots=i4,
    order=i4,
    wanted_at=i4,  # its place in `Plan.listed`, if nothing else matters
    first_link=i4,
    end_link=i4,
    home_period=i4,  # where it is pinned, or where a plan to keep to has it; or NONE
    home_room=i4,  # NONE for any
    home_start=i4,
    move_weight=i4,
    is_pinned=bool,
    cell=i4,
    start=i4,
    wait=i4,  # it starts no earlier than this, if the talks after it leave room for that
    next_cell=i4,
    next_start=i4,
    next_wait=i4,
    best_cell=i4,
    best_start=i4,
)
CELL = record(
    price=i8,
    period=i4,
    room=i4,
    slots=i4,  # 0 if it is closed
    owner=i4,  # a track, or NONE
    next_owner=i4,
    filled=i4,  # while a move is laid out
    target=i4,  # where the move in hand sends its talks; otherwise itself
    is_noted=bool,  # whether it is among `Plan.noted`
)
TRACK = record(
    first=i4,
    end=i4,
    manner=i4,
    trades=bool,  # whether its talks trade periods after the move in hand
    is_touched=bool,
    has_order=bool,
    has_rivals=bool,  # tracks beside which it costs
)
LINK = record(in_period=i8, in_slot=i8, other=i4, is_hard=bool)
# The first four are the goals, in their order. A pause costs the same however long it is, so `scatter` leads the
# search towards closing it.
SCORE = record(faults=i8, moves=i8, cost=i8, untidiness=i8, scatter=i8)
TOTAL, CHANGE, BEST = 0, 1, 2  # the rows of `Plan.sums`
TALLY = record(
    rooms=i8,
    periods=i8,
    rooms_per_track=i8,
    parallel_tracks=i8,
    split_tracks=i8,
    order=i8,
    touched=i8,  # how many of `Plan.touched` count, and so on
    noted=i8,
    sent=i8,
    visit=i8,  # the mark that `Plan.room_visits` had last
    work=i8,
    fault_price=f8,
    move_price=f8,
    untidy_price=f8,
    scatter_price=f8,
)


class Prices(NamedTuple):
    talk_period: Array
    talk_room: Array
    track_period: Array
    track_room: Array
    side_by_side: Array
    links: Array


class Plan(NamedTuple):
    talks: Array
    cells: Array
    tracks: Array
    listed: Array  # each track's talks by cell and start, in its part from `first` to `end`
    next_listed: Array
    scores: Array  # of each track on its own
    next_scores: Array
    sums: Array
    touched: Array  # the tracks that the move in hand changes
    noted: Array  # the cells whose owner it may change
    sent: Array  # the cells that it gives a target
    own_cells: Array  # of one track, while that is laid out
    room_visits: Array
    tally: Array
    random: Array
