"""Upper bounds that hold for every plan."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from cpsched.conference.facts import Array, Facts
from cpsched.conference.model.formulation import Booking
from cpsched.conference.shape.tables import shape_tables
from cpsched.solving.cpsat import new_model, solve_model
from cpsched.solving.run import CPSAT, Run

LARGEST_RELAXATION = 30_000  # variables
MOST_WINDOWS = 60
SCALE = 10**6  # weights are rounded up, so the bound stays true


class Window(NamedTuple):
    """A set of slots, and the sessions that can run nowhere else. Both are masks."""

    slots: Array
    sessions: Array


def _worth_by_seats(facts: Facts, a: int) -> list[float]:
    """What the session can be worth with 0, 1, 2, ... seats."""
    seats = sorted((facts.seats[s] for s in facts.seats_at[a]), key=lambda seat: (not seat.forced, -float(seat.weight)))
    return list(accumulate((float(seat.weight) for seat in seats), initial=0.0))


def seats_bound(facts: Facts) -> float:
    """Every session gets its largest room, and fills it with the heaviest wishes."""
    largest = [
        min(len(seats), facts.capacity[rooms].max(initial=0)) for seats, rooms in zip(facts.seats_at, facts.rooms)
    ]
    by_rooms = math.fsum(_worth_by_seats(facts, a)[seats] for a, seats in enumerate(largest))
    if not (choices := facts.choices_of_runs()):
        return by_rooms
    unused = (weight for own in choices for weight in sorted(facts.seats[s].weight for s in own)[:-1])
    return min(by_rooms, float(sum(seat.weight for seat in facts.seats) - sum(unused)))


def penalty_bound(facts: Facts) -> float:
    """Every session that has to run gets its largest room, and its best time."""
    worst = facts.overflow.max(initial=0)
    least = np.where(facts.rooms, facts.overflow, worst).min(1, initial=worst)
    overflow = facts.instance.prices["overflow"] * int(least[facts.mandatory].sum())
    return facts.instance.in_points(overflow + shape_tables(facts).least(facts))


def windows(facts: Facts) -> list[Window]:
    """The narrowest come first, and the last is all of time."""
    covered, masks = facts.covered(), []
    if covered.size:
        masks = sorted(np.unique(covered, axis=0), key=lambda mask: mask.sum())[:MOST_WINDOWS]
    masks.append(np.asarray(covered.any(0)))
    return [Window(slots=mask, sessions=np.asarray(~(covered & ~mask).any(1))) for mask in masks]


def _stretches(free: Array, block: Array, length: int) -> Array:
    """For each row, how many stretches of this length fit side by side into its free slots."""
    count, run = np.zeros(len(free), np.int64), np.zeros(len(free), np.int64)
    for at in range(free.shape[1]):
        run = (run * (at > 0 and block[at] == block[at - 1]) + 1) * free[:, at]
        count += run == length
        run %= length
    return count


def _diary_limits(facts: Facts, free: Array, bookings: list[Booking]) -> Iterator[Any]:
    """In each window, an owner has only so many single slots, pairs of slots, and triples."""
    block = np.array(facts.instance.block_of)
    for window in windows(facts):
        diaries = defaultdict(list)
        for booking in bookings:
            if window.sessions[booking.session]:
                diaries[booking.owner].append((booking.literal, facts.duration[booking.session]))
        for length in (1, 2, 3):
            available = _stretches(free & window.slots, block, length).tolist()
            for owner, diary in diaries.items():
                if sum(duration // length for _, duration in diary) > available[owner]:
                    yield sum(duration // length * x for x, duration in diary) <= available[owner]


def tighten_by_relaxation(facts: Facts, run: Run, length: float) -> None:
    """Solve a model without start times. It keeps capacities, and the hours that rooms and people have."""
    if len(facts.seats) + facts.rooms.sum() > LARGEST_RELAXATION:
        return
    model = new_model(run)
    taken = [model.new_bool_var("") for _ in facts.seats]
    in_room = {(a, r): model.new_bool_var("") for a, r in np.argwhere(facts.rooms).tolist()}
    worths = []
    for a, seats in enumerate(facts.seats_at):
        rooms = [
            (in_room[a, r], min(int(facts.capacity[r]), len(seats))) for r in np.flatnonzero(facts.rooms[a]).tolist()
        ]
        model.add_at_most_one(x for x, _ in rooms)
        for s in seats:
            if facts.seats[s].forced:
                model.add(taken[s] == sum(x for x, _ in rooms))
        if facts.mandatory[a]:
            model.add_bool_or([x for x, _ in rooms])
        model.add(sum(taken[s] for s in seats) <= sum(size * x for x, size in rooms))
        worths.append(sum(math.ceil(facts.seats[s].weight * SCALE) * taken[s] for s in seats))
        best = _worth_by_seats(facts, a)
        model.add(worths[-1] <= sum((math.ceil(best[size] * SCALE) + size) * x for x, size in rooms))
    for free, bookings in (
        (facts.room_open, [Booking(r, a, x) for (a, r), x in in_room.items()]),
        (facts.person_free, [Booking(seat.person, seat.session, x) for seat, x in zip(facts.seats, taken)]),
    ):
        for limit in _diary_limits(facts, free, bookings):
            run.checkpoint()
            model.add(limit)
    for seats in facts.choices_of_runs():
        model.add_at_most_one(taken[s] for s in seats)
    model.maximize(sum(worths))
    solve_model(
        model,
        run,
        length,
        workers=max(1, run.options.workers - 1) if run.options.prove else 1,
        on_bound=lambda bound: run.tighten(bound / SCALE, CPSAT),
        linearization_level=2,
        add_lp_constraints_lazily=False,
        relative_gap_limit=2e-4,
    )
