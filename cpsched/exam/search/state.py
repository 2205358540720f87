"""The arrays that the kernels work on."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import Facts
from cpsched.exam.home import Home
from cpsched.exam.search.vector import LANES
from cpsched.solving import rng
from cpsched.solving.jit import Array, record

BARRED = 1e30
SLOT_MOVE = 1 << 24
NOISE = 8192  # draws in the table of noise

f4, f8, i4, i8 = np.float32, np.float64, np.int32, np.int64
TALLY = record(
    cost=f8,
    faults=f8,  # seats lacking, links broken, rooms strained, exams beyond a limit on days, and clashes unless allowed
    clashes=f8,  # students in them, for each pair of bundles
    moved=i8,  # SLOT_MOVE for each exam in another slot, and 1 for each piece in another room
    best_cost=f8,
    best_faults=f8,
    best_clashes=f8,
    best_moved=i8,
    sweeps=i8,
    work=i8,
)
REACH = record(first=i8, end=i8)
LINK = record(other=i4, kind=i4, price=f8)
PARTY = record(
    size=i4,
    length_class=i4,
    own_room=i4,  # 1 if it needs one
    stay_kind=i4,
    examiners=i4,  # of its exam, who are among the invigilators; only an exam's first party has any
    home=i4,  # the slot in which it has rooms to keep to
    slot=i4,
    first_piece=i4,
    pieces=i4,
    most_pieces=i4,
    old_slot=i4,  # before the move in hand
    old_pieces=i4,
    best_pieces=i4,
)
PIECE = record(room=i4, students=i4, old_room=i4, old_students=i4, best_room=i4, best_students=i4)
CELL = record(free=i4, parties=i4, owners=i4, price=f4, closed=f4)  # a room in a slot; `closed` is 0 or BARRED
SITTING = record(  # more of a room in a slot
    seats=i4,
    students=i4,
    late=i4,  # those of them who overstay into the next slot
    holders=i4,  # earlier slots that overstay into this one
    open_for=i4,  # minutes
)
PERIOD = record(  # a slot
    spare=i8,  # invigilators
    price=f8,  # of each who is lacking
    next=i4,  # the slot that follows it
    gap=i4,  # the minutes until that starts
    reach=i4,  # how many slots the longest overstay runs into
)


class Graph(NamedTuple):
    """The conflict graph, which all threads share."""

    first_edge: Array
    target: Array
    shared: Array
    adjacency: Array
    weight: Array  # the students that each bundle shares, summed
    slots: int
    clash_faults: float  # 1, or 0 where clashes are allowed


class Rules(NamedTuple):
    """The rules beyond clashes, with one thread's counts and prices for them."""

    active: bool  # if not, the rest is unused
    bias: Array  # [bundle, slot]: BARRED, or the price of leaving the slot that a plan to keep to has
    moves: Array  # [bundle, slot]: its exams that would have moved
    slot: Array  # as the rules have counted it
    size: Array
    seats_bind: bool
    spare: Array  # seats left in each slot; negative when it is overfull
    seat_price: Array
    first_link: Array  # a bundle's links are links[first_link[bundle]:first_link[bundle + 1]], and so on below
    links: Array
    broken: Array  # [kind, the other's slot, slot]
    day: Array
    first_window: Array  # by day
    window: Array
    covers: Array  # [window, day]
    first_group: Array  # by bundle
    group: Array
    allowance: Array  # [group, window]: how many more exams it may have there
    group_price: Array
    priced_days: Array  # scratch, like the next
    priced_slots: Array


class Day(NamedTuple):
    """One thread's overstays and invigilators."""

    sittings: Array  # [slot, room]
    periods: Array  # by slot; and a last one for the duties of all together
    stays: Array  # [kind, slot]
    students_each: int


class Halls(NamedTuple):
    """One thread's rooms."""

    active: bool  # if not, the rest is unused
    day: Day | None
    parties: Array
    pieces: Array
    cells: Array  # [slot, room]
    lengths: Array  # [slot, class, room]: the pieces of that length
    bias: Array  # [party, room]: BARRED, or the room's penalty
    at_home: Array  # [party, room]
    first_member: Array  # by bundle
    members: Array  # parties, the largest first
    queue: Array  # scratch
    mixing_cost: float
    mixing_price: float
    opening_price: float
    splitting_price: float
    rehousing_price: float


class Tables(NamedTuple):
    """One thread's timetable. The tables are [bundle, slot], with rows padded to whole vectors."""

    slot: Array
    cost: Array  # what the bundle would pay there
    shared: Array  # its students who sit another bundle there
    clash: Array  # the prices of the edges to those bundles
    edge_price: Array
    members: Array  # [slot, word]: the bundles in each slot, as bits
    proximity: Array  # [slot, slot]
    reach: Array  # for each slot, the whole vectors that hold all of its proximity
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
    per_room: float  # and so does a strained room
    floor: float
    step: float  # in each sweep, the price of a broken rule rises by this, plus `growth` of itself
    growth: float
    room_step: float  # in steps
    decay: float  # and every price falls by this share of what it is above its least
    slot_pairs: int  # pairs of slots whose Kempe chains are tried in each sweep
    light: float  # bundles of less weight than this are visited less often
    idle: float = 1.0  # the chance of a visit to a bundle that pays nothing


def _aligned(rows: int, columns: int) -> Array:
    memory = np.zeros(rows * columns + 16, f4)
    skip = -memory.ctypes.data % 64 // 4
    return memory[skip : skip + rows * columns].reshape(rows, columns)


def make_graph(facts: Facts) -> Graph:
    return Graph(
        first_edge=facts.first_edge.astype(np.uint64),
        target=facts.target.astype(np.uint32),
        shared=facts.shared.astype(f4),
        adjacency=facts.adjacency,
        weight=facts.weight.astype(f8),
        slots=facts.slots,
        clash_faults=float(not facts.instance.allow_clashes),
    )


class _LinkEnd(NamedTuple):
    bundle: int
    other: int
    kind: int  # the number of its table


def _link_ends(facts: Facts) -> list[_LinkEnd]:
    """Each link from both ends, sorted."""
    kinds = {kind: 2 * number for number, kind in enumerate(facts.link_tables)}
    ends = []
    for kind, bundle, other in facts.links:
        ends += [_LinkEnd(bundle, other, kinds[kind]), _LinkEnd(other, bundle, kinds[kind] + 1)]
    return sorted(ends)


def _broken_tables(facts: Facts) -> Array:
    """A kind of link has two: for the bundle that it is about, and for the other."""
    broken = [~side for holds in facts.link_tables.values() for side in (holds.T, holds)]
    return np.ascontiguousarray(broken, f4).reshape(-1, facts.slots, facts.slots)


def make_rules(facts: Facts, home: Home, move_price: float) -> Rules:
    bias = np.where(facts.allowed, move_price * home.moves, BARRED).astype(f4)
    groups, days = facts.busy_groups, int(facts.day.max()) + 1
    bundles = np.fromiter(chain.from_iterable(groups), i8)
    order = np.argsort(bundles, kind="stable")
    covers = np.zeros((len(facts.windows), days), bool)
    for number, window in enumerate(facts.windows):
        covers[number, facts.day[window.slots]] = True
    day_of_entry, window_of_entry = np.nonzero(covers.T)
    ends = _link_ends(facts)
    seats_bind = bool((facts.slot_seats < facts.size.sum()).any())
    return Rules(
        active=bool(bias.any() or seats_bind or groups or facts.links or facts.instance.rooms),
        bias=bias,
        moves=home.moves,
        slot=np.zeros(facts.bundles, i8),
        size=facts.size,
        seats_bind=seats_bind,
        spare=facts.slot_seats.copy(),
        seat_price=np.zeros(facts.slots),
        first_link=np.searchsorted([end.bundle for end in ends], np.arange(facts.bundles + 1)),
        links=np.array([(end.other, end.kind, 0.0) for end in ends], LINK),
        broken=_broken_tables(facts),
        day=facts.day,
        first_window=np.searchsorted(day_of_entry, np.arange(days + 1)),
        window=window_of_entry.astype(np.uint32),
        covers=covers,
        first_group=np.searchsorted(bundles[order], np.arange(facts.bundles + 1)),
        group=np.repeat(np.arange(len(groups), dtype=np.uint32), [len(group) for group in groups])[order],
        allowance=np.zeros((len(groups), len(facts.windows)), np.int16),
        group_price=np.zeros(len(groups), f4),
        priced_days=np.zeros(days, i8),
        priced_slots=np.zeros(facts.slots, i8),
    )


def _reach(facts: Facts) -> Array:
    """Both ends rise with the slot."""
    near = (facts.proximity != 0) | np.eye(facts.slots, dtype=bool)
    first, last = near.argmax(1), facts.slots - 1 - near[:, ::-1].argmax(1)
    first, last = np.minimum.accumulate(first[::-1])[::-1], np.maximum.accumulate(last)
    reach = np.zeros(facts.slots, REACH)
    reach["first"], reach["end"] = first // LANES * LANES, (last // LANES + 1) * LANES
    return reach


def make_tables(facts: Facts, generator: np.random.Generator) -> Tables:
    bundles, width = facts.bundles, -(-facts.slots // LANES) * LANES
    words = facts.adjacency.shape[1]
    return Tables(
        slot=np.zeros(bundles, i8),
        cost=_aligned(bundles, width),
        shared=_aligned(bundles, width),
        clash=_aligned(bundles, width),
        edge_price=np.zeros(len(facts.target), f4),
        members=np.zeros((facts.slots, words), np.uint64),
        proximity=_aligned(facts.slots, width),
        reach=_reach(facts),
        best=np.zeros(bundles, i8),
        noise=generator.gumbel(size=NOISE + width).astype(f4),
        random=rng.new_state(generator),
        row=_aligned(1, width)[0],
        chain=np.zeros(bundles, np.uint64),
        unseen=np.zeros(words, np.uint64),
        tally=np.zeros(1, TALLY),
    )


def _fill_rules(facts: Facts, rules: Rules, slots: Array) -> int:
    """Returns the faults."""
    rules.slot[:] = slots
    rules.spare[:] = facts.slot_seats - np.bincount(slots, facts.size, facts.slots).astype(i8)
    sat = np.repeat(slots, np.diff(rules.first_group))
    for number, window in enumerate(facts.windows):
        sitting = np.bincount(rules.group, window.slots[sat], len(rules.allowance))
        rules.allowance[:, number] = min(window.most, np.iinfo(np.int16).max) - sitting
    rules.seat_price[:] = rules.group_price[:] = rules.links["price"] = 0
    links = sum(not facts.link_tables[kind][slots[bundle], slots[other]] for kind, bundle, other in facts.links)
    return int(np.maximum(-rules.spare, 0).sum() + np.maximum(-rules.allowance, 0).sum() + links)


def fill(facts: Facts, rules: Rules, tables: Tables, slots: Array, with_cost: bool) -> None:
    """Set every table and count from a timetable without its rooms. Prices start afresh."""
    bundles, tally = np.arange(facts.bundles), tables.tally[0]
    tables.slot[:] = slots
    tables.proximity[:, : facts.slots] = facts.proximity if with_cost else 0
    cells = facts.source * tables.shared.shape[1] + slots[facts.target]
    tables.shared[:] = np.bincount(cells, facts.shared, tables.shared.size).reshape(tables.shared.shape)
    tables.cost[:] = np.einsum("es,st->et", tables.shared[:, : facts.slots], tables.proximity)
    tally["cost"] = tables.cost[bundles, slots].sum(dtype=f8) / 2
    tables.cost[:, facts.slots :] = BARRED
    if with_cost:
        tables.cost[:, : facts.slots] += facts.slot_cost
        tally["cost"] += facts.slot_cost[bundles, slots].sum()
    tables.members[:] = tables.edge_price[:] = 0
    np.bitwise_or.at(tables.members, (slots, bundles >> 6), np.uint64(1) << (bundles & 63).astype(np.uint64))
    tally["clashes"] = tables.shared[bundles, slots].sum(dtype=f8) / 2
    tally["faults"] = _fill_rules(facts, rules, slots) + (0 if facts.instance.allow_clashes else tally["clashes"])
    tally["moved"] = SLOT_MOVE * rules.moves[bundles, slots].sum(dtype=i8)
    tally["best_faults"], tally["sweeps"] = np.inf, -1
