"""The best line-up for one slot: the sessions to run side by side, if each has a price and a person attends only one.

A session gains less the more others run beside it. So the gains of the candidates, each taken alone, bound a
depth-first search. All numbers are whole, so nothing is lost to rounding.
"""

from typing import NamedTuple

import numpy as np

from cpsched.solving.jit import Array, inlined, kernel

ABSENT = 1 << 30  # more than any seat is worth
ROOT, SCRATCH = 0, 1  # depths; the one below the root is free for other uses before and after a search


class Market(NamedTuple):
    """What all slots share. A session's seats are those from first_seat[session] to first_seat[session + 1]."""

    worth: Array  # [person, session]
    price: Array  # of a session
    first_seat: Array
    person: Array  # of a seat
    apart: Array  # [session, session]: whether they cannot run at once


class SlotKind(NamedTuple):
    """Slots that the same sessions, people and number of rooms can use. A line-up is padded with -1."""

    runnable: Array
    present: Array
    best: Array  # a line-up, with a place for each open room
    remembered: Array  # line-ups that were once the best


class Walk(NamedTuple):
    """The place in the search, so that it can be paused."""

    gain: Array  # [depth, session]: what it would add to those chosen
    candidates: Array  # [depth, rank]: by falling gain, and ended by -1
    rank: Array  # [depth]: of the candidate to try next
    value: Array  # [depth]: of those chosen
    chosen: Array
    held: Array  # [depth, person]: the worth of their best seat so far
    depth: Array  # one number
    best_value: Array  # one number


def new_walk(sessions: int, people: int, rooms: int) -> Walk:
    depths = rooms + 2
    return Walk(
        gain=np.zeros((depths, sessions), np.int32),
        candidates=np.zeros((depths, sessions + 1), np.int64),
        rank=np.zeros(depths, np.int64),
        value=np.zeros(depths, np.int64),
        chosen=np.zeros(depths, np.int64),
        held=np.zeros((depths, people), np.int32),
        depth=np.zeros(1, np.int64),
        best_value=np.zeros(1, np.int64),
    )


@inlined
def _value_of(market: Market, held: Array, line_up: Array) -> int:
    """Raises `held` to the best seats in it."""
    value = 0
    for session in line_up:
        if session < 0:
            break
        value -= market.price[session]
        for seat in range(market.first_seat[session], market.first_seat[session + 1]):
            person = market.person[seat]
            extra = max(0, market.worth[person, session] - held[person])
            held[person] += extra
            value += extra
    return value


@inlined
def _copy_held(walk: Walk, depth: int) -> None:
    before, after = walk.held[depth], walk.held[depth + 1]
    for person in range(len(before)):
        after[person] = before[person]


@inlined
def _enlist(candidates: Array, gain: Array, count: int, session: int) -> None:
    at = count
    while at > 0 and gain[candidates[at - 1]] < gain[session]:
        candidates[at] = candidates[at - 1]
        at -= 1
    candidates[at] = session


@kernel
def begin(market: Market, kind: SlotKind, walk: Walk) -> None:
    """Stand at the root, with the best of the remembered line-ups as the one to beat."""
    for person in range(len(kind.present)):
        walk.held[ROOT, person] = 0 if kind.present[person] else ABSENT
    walk.depth[0] = ROOT
    walk.rank[ROOT] = walk.best_value[0] = 0
    count = 0
    for session in range(len(market.price)):
        gain = -market.price[session]
        for seat in range(market.first_seat[session], market.first_seat[session + 1]):
            gain += market.worth[market.person[seat], session] * kind.present[market.person[seat]]
        walk.gain[ROOT, session] = gain
        if gain > 0 and kind.runnable[session]:
            _enlist(walk.candidates[ROOT], walk.gain[ROOT], count, session)
            count += 1
    walk.candidates[ROOT, count] = -1
    for at in range(len(kind.best)):
        kind.best[at] = -1
    for row in range(len(kind.remembered)):
        _copy_held(walk, ROOT)
        value = _value_of(market, walk.held[SCRATCH], kind.remembered[row])
        if value > walk.best_value[0]:
            walk.best_value[0] = value
            for at in range(len(kind.best)):
                kind.best[at] = kind.remembered[row, at]


@inlined
def _choose(market: Market, walk: Walk, depth: int, session: int) -> None:
    """Fill the next depth. Its candidates are those not yet tried at this one."""
    _copy_held(walk, depth)
    before, gain, held = walk.gain[depth], walk.gain[depth + 1], walk.held[depth + 1]
    for other in range(len(gain)):
        gain[other] = before[other]
    for seat in range(market.first_seat[session], market.first_seat[session + 1]):
        person = market.person[seat]
        worth = market.worth[person]
        old, new = held[person], worth[session]
        if new > old:
            held[person] = new
            for other in range(len(gain)):
                gain[other] -= np.int32(min(worth[other], new) - min(worth[other], old))
    count = 0
    for rank in range(walk.rank[depth], walk.candidates.shape[1]):
        rival = walk.candidates[depth, rank]
        if rival < 0:
            break
        if gain[rival] > 0 and not market.apart[session, rival]:
            _enlist(walk.candidates[depth + 1], gain, count, rival)
            count += 1
    walk.candidates[depth + 1, count] = -1
    walk.rank[depth + 1] = 0
    walk.chosen[depth] = session
    walk.value[depth + 1] = walk.value[depth] + before[session]


@kernel
def explore(market: Market, kind: SlotKind, walk: Walk, nodes: int) -> int:
    """Try this many more line-ups. Returns how many it tried, which is fewer once the search is complete."""
    depth, rooms, tried = walk.depth[0], len(kind.best), 0
    while tried < nodes and depth >= ROOT:
        hope = walk.value[depth]
        for rank in range(walk.rank[depth], walk.rank[depth] + rooms - depth):
            if walk.candidates[depth, rank] < 0:
                break
            hope += walk.gain[depth, walk.candidates[depth, rank]]
        if hope <= walk.best_value[0]:
            depth -= 1
            continue
        walk.rank[depth] += 1
        _choose(market, walk, depth, walk.candidates[depth, walk.rank[depth] - 1])
        depth, tried = depth + 1, tried + 1
        if walk.value[depth] > walk.best_value[0]:
            walk.best_value[0] = walk.value[depth]
            for at in range(rooms):
                kind.best[at] = walk.chosen[at] if at < depth else -1
    walk.depth[0] = depth
    return tried


@kernel
def count_use(market: Market, kind: SlotKind, walk: Walk, slots: int, running: Array, seated: Array) -> None:
    """Add so many slots of the best line-up to the counts for each session and each seat."""
    _copy_held(walk, ROOT)
    held = walk.held[SCRATCH]
    _value_of(market, held, kind.best)
    for session in kind.best:
        if session >= 0:
            running[session] += slots
            for seat in range(market.first_seat[session], market.first_seat[session + 1]):
                if market.worth[market.person[seat], session] == held[market.person[seat]]:
                    seated[seat] += slots
                    held[market.person[seat]] = ABSENT
