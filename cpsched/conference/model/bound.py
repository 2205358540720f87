"""Upper bounds that hold for every plan."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from cpsched.conference.facts import Array, Facts
from cpsched.solving.cpsat import new_model, solve_model
from cpsched.solving.run import CPSAT, Run

LARGEST_RELAXATION = 30_000  # variables
MOST_WINDOWS = 60
SCALE = 10**6  # weights are rounded up, so the bound stays true


def _best_seats(facts: Facts, a: int) -> list[float]:
    """What the session can be worth with 0, 1, 2, ... seats."""
    seats = sorted((facts.seats[s] for s in facts.seats_at[a]), key=lambda seat: (not seat.forced, -float(seat.weight)))
    return list(accumulate((float(seat.weight) for seat in seats), initial=0.0))


def seats_bound(facts: Facts) -> float:
    """Every session gets its largest room, and fills it with the heaviest wishes."""
    largest = [
        min(len(seats), facts.capacity[rooms].max(initial=0)) for seats, rooms in zip(facts.seats_at, facts.rooms)
    ]
    return math.fsum(_best_seats(facts, a)[seats] for a, seats in enumerate(largest))


def overflow_bound(facts: Facts) -> int:
    """On the second goal: every session that has to run gets its largest room."""
    least = np.where(facts.rooms, facts.overflow, facts.overflow.max(initial=0)).min(
        1, initial=facts.overflow.max(initial=0)
    )
    return facts.instance.weights.overflow * int(least[facts.mandatory].sum())


def windows(facts: Facts) -> list[tuple[Array, Array]]:
    """Sets of slots, each with the sessions that can run nowhere else. The last is all of time."""
    reach = facts.covered()
    masks = sorted(np.unique(reach, axis=0), key=lambda mask: mask.sum())[:MOST_WINDOWS] if reach.size else []
    return [(mask, np.asarray(~(reach & ~mask).any(1))) for mask in [*masks, np.asarray(reach.any(0))]]


def _stretches(free: Array, block: Array, length: int) -> Array:
    """For each row, how many stretches of this length fit side by side into its free slots."""
    count, run = np.zeros(len(free), np.int64), np.zeros(len(free), np.int64)
    for at in range(free.shape[1]):
        run = (run * (at > 0 and block[at] == block[at - 1]) + 1) * free[:, at]
        count += run == length
        run %= length
    return count


def _diary_limits(facts: Facts, free: Array, bookings: list[tuple[int, int, Any]]) -> Iterator[Any]:
    """In each window, an owner has only so many single slots, pairs of slots, and triples."""
    block = np.array(facts.instance.block_of)
    for mask, inside in windows(facts):
        diaries = defaultdict(list)
        for owner, a, x in bookings:
            if inside[a]:
                diaries[owner].append((x, facts.duration[a]))
        for length in (1, 2, 3):
            room = _stretches(free & mask, block, length).tolist()
            for owner, diary in diaries.items():
                if sum(duration // length for _, duration in diary) > room[owner]:
                    yield sum(duration // length * x for x, duration in diary) <= room[owner]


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
        best = _best_seats(facts, a)
        model.add(worths[-1] <= sum((math.ceil(best[size] * SCALE) + size) * x for x, size in rooms))
    for free, bookings in (
        (facts.room_open, [(r, a, x) for (a, r), x in in_room.items()]),
        (facts.person_free, [(seat.person, seat.session, x) for seat, x in zip(facts.seats, taken)]),
    ):
        for limit in _diary_limits(facts, free, bookings):
            run.checkpoint()
            model.add(limit)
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
