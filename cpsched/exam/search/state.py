"""The arrays that the kernels work on."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import Facts
from cpsched.exam.home import Home
from cpsched.exam.search.vector import LANES, WORDS
from cpsched.solving import rng
from cpsched.solving.jit import Array, record

BARRED = 1e30
SLOT_MOVE = 1 << 24
NOISE = 2048  # draws in the table of noise
TIES_EACH = 16  # for each bundle; more would crowd the processor's cache
SHARED, PRICE = 0, 1  # of an edge, or of several together: the students, and the price of their clash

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
    paid=f8,  # in all sweeps together: the cost, and the prices of broken rules
    work=i8,
)
TIE = record(bundle=np.uint32, other=np.uint32, edge=np.uint32)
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
    row: Array  # where the target's row starts in a flat table
    ties: Array  # edges to draw from
    adjacency: Array  # rows of bits, padded to whole vectors
    weight: Array  # the students that each bundle shares, summed
    slots: int
    clash_faults: float  # 1, or 0 where clashes are allowed


class Rules(NamedTuple):
    """The rules beyond clashes, with one thread's counts and prices for them."""

    active: bool  # if not, the rest is unused
    move_price: float  # for each exam that leaves the slot that a plan to keep to has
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
    cost: Array  # what the bundle would pay there; infinite where it may not be
    clash: Array  # [bundle, slot, SHARED or PRICE]: its edges to the bundles there
    edges: Array  # [edge, SHARED or PRICE]
    members: Array  # [slot, :filled[slot]]: its bundles
    filled: Array
    place: Array  # where each bundle is among the members
    proximity: Array  # [slot, slot]
    reach: Array  # for each slot, the whole vectors that hold all of its proximity
    best: Array
    noise: Array  # Gumbel draws
    random: Array
    row: Array  # scratch, like all down to the tally
    chain: Array  # the bundles of the move in hand
    goal: Array  # by bundle, its slot after that move
    change: Array  # and what that adds to its cost
    waiting: Array  # bundles that are still to have their turn
    reached: Array  # bits for the neighbours of the chain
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
    swaps: int = 0  # pairs of neighbours that try to change places in each sweep
    idle: float = 1.0  # the chance of a visit to a bundle that pays nothing


def changing_arrays(rules: Rules, halls: Halls, tables: Tables) -> list[Array]:
    """All that a start or a sweep hands on to the next sweep, but for the random numbers."""
    own = [tables.slot, tables.cost, tables.clash, tables.edges, tables.members, tables.filled, tables.place]
    own += [tables.proximity, tables.best, tables.tally]
    if rules.active:
        own += [rules.slot, rules.spare, rules.seat_price, rules.links, rules.allowance, rules.group_price]
        own += [rules.priced_days, rules.priced_slots]
    if halls.active:
        own += [halls.parties, halls.pieces, halls.cells, halls.lengths]
    if halls.day:
        own += [halls.day.sittings, halls.day.periods]
    return own


def _aligned(*shape: int, kind: type = f4) -> Array:
    """Zeros that start at a line of the cache."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    memory = np.zeros(size + 64, np.uint8)
    skip = -memory.ctypes.data % 64
    return memory[skip : skip + size].view(kind).reshape(shape)


def _padded(length: int, vector: int) -> int:
    return -(-length // vector) * vector


def _ties(facts: Facts) -> Array:
    """A list of edges to draw from, in which each occurs in proportion to its students."""
    count = min(TIES_EACH * facts.bundles, facts.shared.sum())
    marks = np.linspace(0, facts.shared.sum(), count, endpoint=False)
    edges = np.searchsorted(facts.shared.cumsum(), marks, side="right")
    ties = np.zeros(len(edges), TIE)
    ties["bundle"], ties["other"], ties["edge"] = facts.source[edges], facts.target[edges], edges
    return ties


def make_graph(facts: Facts) -> Graph:
    words = facts.adjacency.shape[1]
    adjacency = _aligned(facts.bundles, _padded(words, WORDS), kind=np.uint64)
    adjacency[:, :words] = facts.adjacency
    return Graph(
        first_edge=facts.first_edge.astype(np.uint64),
        target=facts.target.astype(np.uint32),
        row=(facts.target * _padded(facts.slots, LANES)).astype(np.uint32),
        ties=_ties(facts),
        adjacency=adjacency,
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


def _seats_bind(facts: Facts) -> bool:
    return bool((facts.slot_seats < facts.size.sum()).any())


def has_rules(facts: Facts, home: Home) -> bool:
    """Any beyond clashes and barred slots."""
    return bool(home.exists or _seats_bind(facts) or facts.busy_groups or facts.links or facts.instance.rooms)


def make_rules(facts: Facts, home: Home, move_price: float) -> Rules:
    groups, days = facts.busy_groups, int(facts.day.max()) + 1
    bundles = np.fromiter(chain.from_iterable(groups), i8)
    order = np.argsort(bundles, kind="stable")
    covers = np.zeros((len(facts.windows), days), bool)
    for number, window in enumerate(facts.windows):
        covers[number, facts.day[window.slots]] = True
    day_of_entry, window_of_entry = np.nonzero(covers.T)
    ends = _link_ends(facts)
    return Rules(
        active=has_rules(facts, home),
        move_price=move_price,
        moves=home.moves,
        slot=np.zeros(facts.bundles, i8),
        size=facts.size,
        seats_bind=_seats_bind(facts),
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
    bundles, width = facts.bundles, _padded(facts.slots, LANES)
    return Tables(
        slot=np.zeros(bundles, i8),
        cost=_aligned(bundles, width),
        clash=_aligned(bundles, width, 2),
        edges=np.stack([facts.shared.astype(f4), np.zeros(len(facts.target), f4)], axis=1),
        members=np.zeros((facts.slots, bundles), np.uint32),
        filled=np.zeros(facts.slots, i8),
        place=np.zeros(bundles, np.uint32),
        proximity=_aligned(facts.slots, width),
        reach=_reach(facts),
        best=np.zeros(bundles, i8),
        noise=generator.gumbel(size=NOISE + width).astype(f4),
        random=rng.new_state(generator),
        row=_aligned(width),
        chain=np.zeros(bundles + 1, np.uint32),
        goal=np.zeros(bundles, i8),
        waiting=np.zeros(bundles, np.uint32),
        change=np.zeros(bundles, f4),
        reached=_aligned(_padded(facts.adjacency.shape[1], WORDS), kind=np.uint64),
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


def _list_members(tables: Tables) -> None:
    tables.filled[:] = np.bincount(tables.slot, minlength=len(tables.filled))
    order, starts = np.argsort(tables.slot, kind="stable"), np.cumsum(tables.filled) - tables.filled
    tables.place[order] = np.arange(len(order)) - starts[tables.slot[order]]
    tables.members[tables.slot, tables.place] = np.arange(len(order))


def fill(facts: Facts, rules: Rules, tables: Tables, slots: Array, with_cost: bool) -> None:
    """Set every table and count from a timetable without its rooms. Prices start afresh."""
    bundles, tally = np.arange(facts.bundles), tables.tally[0]
    tables.slot[:] = slots
    tables.proximity[:, : facts.slots] = facts.proximity if with_cost else 0
    cells = facts.source * tables.cost.shape[1] + slots[facts.target]
    shared = np.bincount(cells, facts.shared, tables.cost.size).reshape(tables.cost.shape).astype(f4)
    tables.clash[..., SHARED] = shared
    tables.cost[:] = np.einsum("es,st->et", shared[:, : facts.slots], tables.proximity)
    tally["cost"] = tables.cost[bundles, slots].sum(dtype=f8) / 2
    tables.cost[:, facts.slots :] = np.inf
    if with_cost:
        tables.cost[:, : facts.slots] += facts.slot_cost
        tally["cost"] += facts.slot_cost[bundles, slots].sum()
    tables.cost[:, : facts.slots][~facts.allowed] = np.inf
    tables.edges[:, PRICE] = 0
    _list_members(tables)
    tally["clashes"] = shared[bundles, slots].sum(dtype=f8) / 2
    tally["faults"] = _fill_rules(facts, rules, slots) + (0 if facts.instance.allow_clashes else tally["clashes"])
    tally["moved"] = SLOT_MOVE * rules.moves[bundles, slots].sum(dtype=i8)
    tally["best_faults"], tally["sweeps"] = np.inf, -1
