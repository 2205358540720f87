"""The arrays that the kernels work on."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Facts
from cpsched.exam.search.vector import LANES
from cpsched.solving import rng
from cpsched.solving.jit import Array, record

BARRED = 1e30
NOISE = 8192  # draws in the table of noise

f4, f8, i8 = np.float32, np.float64, np.int64
TALLY = record(
    cost=f8,
    faults=f8,  # students in clashes, seats lacking, and exams beyond a daily limit
    moved=i8,
    best_cost=f8,
    best_faults=f8,
    best_moved=i8,
    sweeps=i8,
    work=i8,
)


class Graph(NamedTuple):
    """The conflict graph, which all threads share."""

    first_edge: Array
    target: Array
    shared: Array
    adjacency: Array
    weight: Array  # the students that each exam shares, summed
    slots: int


class Rules(NamedTuple):
    """The rules beyond clashes, with one thread's counts and prices for them."""

    active: bool  # if not, the rest is unused
    bias: Array  # [exam, slot]: BARRED, or the price of leaving the slot that a plan to keep to has
    home: Array
    size: Array
    spare: Array  # seats left in each slot; negative when it is overfull
    seat_price: Array
    day: Array
    per_day: int
    first_group: Array  # an exam's groups are group[first_group[exam]:first_group[exam + 1]]
    group: Array
    sitting: Array  # [group, day]: its exams on that day
    group_price: Array
    day_price: Array  # scratch


class Tables(NamedTuple):
    """One thread's timetable. The tables are [exam, slot], with rows padded to whole vectors."""

    slot: Array
    cost: Array  # what the exam would pay there
    shared: Array  # its students who sit another exam there
    clash: Array  # the prices of the edges to those exams
    edge_price: Array
    members: Array  # [slot, word]: the exams in each slot, as bits
    proximity: Array  # [slot, slot]
    best: Array
    noise: Array  # Gumbel draws
    random: Array
    row: Array  # scratch, like the next two
    chain: Array
    unseen: Array
    tally: Array


class Settings(NamedTuple):
    temperature: float
    per_student: float  # a clash costs at least this for each student, plus `floor`
    floor: float
    step: float  # in each sweep, the price of a broken rule rises by this, plus `growth` of itself
    growth: float
    decay: float  # and every price falls by this share of what it is above its least
    slot_pairs: int  # pairs of slots whose Kempe chains are tried in each sweep
    light: float  # exams of less weight than this are visited less often


def _aligned(rows: int, columns: int) -> Array:
    memory = np.zeros(rows * columns + 16, f4)
    skip = -memory.ctypes.data % 64 // 4
    return memory[skip : skip + rows * columns].reshape(rows, columns)


def make_graph(facts: Facts) -> Graph:
    edges = facts.first_edge.astype(np.uint64), facts.target.astype(np.uint32), facts.shared.astype(f4)
    return Graph(*edges, facts.adjacency, facts.weight.astype(f8), facts.slots)


def make_rules(facts: Facts, home: Array, move_price: float) -> Rules:
    away = (home[:, None] != UNPLACED) & (home[:, None] != np.arange(facts.slots))
    bias = np.where(facts.allowed, move_price * away, BARRED).astype(f4)
    groups = facts.busy_groups
    exams = np.fromiter(chain.from_iterable(groups), i8)
    order = np.argsort(exams, kind="stable")
    days = int(facts.day.max()) + 1
    return Rules(
        bool(bias.any() or facts.seats_bind or groups),
        bias,
        home,
        facts.size,
        facts.seats.copy(),
        np.zeros(facts.slots),
        facts.day,
        facts.per_day,
        np.searchsorted(exams[order], np.arange(facts.exams + 1)),
        np.repeat(np.arange(len(groups), dtype=np.uint32), [len(group) for group in groups])[order],
        np.zeros((len(groups), days), np.int16),
        np.zeros(len(groups), f4),
        np.zeros(days),
    )


def make_tables(facts: Facts, generator: np.random.Generator) -> Tables:
    exams, width = facts.exams, -(-facts.slots // LANES) * LANES
    words = facts.adjacency.shape[1]
    return Tables(
        np.zeros(exams, i8),
        _aligned(exams, width),
        _aligned(exams, width),
        _aligned(exams, width),
        np.zeros(len(facts.target), f4),
        np.zeros((facts.slots, words), np.uint64),
        _aligned(facts.slots, width),
        np.zeros(exams, i8),
        generator.gumbel(size=NOISE + width).astype(f4),
        rng.new_state(generator),
        _aligned(1, width)[0],
        np.zeros(exams, np.uint64),
        np.zeros(words, np.uint64),
        np.zeros(1, TALLY),
    )


def fill(facts: Facts, rules: Rules, tables: Tables, slots: Array, with_cost: bool) -> None:
    """Set every table and count from a timetable, which becomes the best. Prices start afresh."""
    exams, tally = np.arange(facts.exams), tables.tally[0]
    tables.slot[:] = tables.best[:] = slots
    tables.proximity[:, : facts.slots] = facts.proximity * with_cost
    cells = facts.source * tables.shared.shape[1] + slots[facts.target]
    tables.shared[:] = np.bincount(cells, facts.shared, tables.shared.size).reshape(tables.shared.shape)
    tables.cost[:] = np.einsum("es,st->et", tables.shared[:, : facts.slots], tables.proximity)
    tables.members[:] = 0
    np.bitwise_or.at(tables.members, (slots, exams >> 6), np.uint64(1) << (exams & 63).astype(np.uint64))
    rules.spare[:] = facts.seats - np.bincount(slots, facts.size, facts.slots).astype(i8)
    rules.sitting[:] = 0
    np.add.at(rules.sitting, (rules.group, np.repeat(facts.day[slots], np.diff(rules.first_group))), 1)
    for prices in (tables.edge_price, rules.seat_price, rules.group_price):
        prices[:] = 0
    clashes = tables.shared[exams, slots].sum(dtype=f8) / 2
    excess = np.maximum(-rules.spare, 0).sum() + np.maximum(rules.sitting - rules.per_day, 0).sum()
    tally["cost"] = tally["best_cost"] = tables.cost[exams, slots].sum(dtype=f8) / 2
    tally["faults"] = tally["best_faults"] = clashes + excess
    tally["moved"] = tally["best_moved"] = ((rules.home != UNPLACED) & (rules.home != slots)).sum()
    tally["sweeps"] = 0
