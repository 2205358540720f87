"""The annealing loop.

Clashes are allowed, at a price for each edge of the conflict graph. The price rises while its edge
clashes and sinks back otherwise, so each edge comes to cost just what it takes to keep it apart. That
lets heavy bundles move past light ones, which in a search over clash-free timetables hold them in place.

Indices are unsigned in the inner loops, because numba tests a signed one for wrapping around.
"""

from typing import Any

import numpy as np

from cpsched.exam.search.rooms import may_gain, record_rooms, reprice_rooms, reseat_chain, restore, seat, unseat
from cpsched.exam.search.rules import add_rule_prices, day_price, raised, reprice, shift
from cpsched.exam.search.state import BARRED, NOISE, Graph, Halls, Rules, Settings, Tables
from cpsched.exam.search.vector import LANES, add_scaled, least_of_sum, lowest_bit
from cpsched.solving.jit import inlined, kernel, subkernel
from cpsched.solving.rng import below, uniform

DECAY_INTERVAL = 20  # sweeps between lowerings of the prices of clashes
RULE_INTERVAL = 4  # and between changes to the other prices
REPACKING = 8  # a bundle that stays where its rooms cost nothing seeks a better fit once in so many sweeps

U: Any = np.uint64
signed: Any = np.int64


@subkernel
def _move(graph: Graph, tables: Tables, bundle: int, new: int) -> None:
    old, width, tally = tables.slot[bundle], tables.cost.shape[1], tables.tally[0]
    tally.cost += tables.cost[bundle, new] - tables.cost[bundle, old]
    tally.clashes += tables.shared[bundle, new] - tables.shared[bundle, old]
    tally.faults += graph.clash_faults * (tables.shared[bundle, new] - tables.shared[bundle, old])
    for slot in range(width):
        tables.row[slot] = tables.proximity[new, slot] - tables.proximity[old, slot]
    earlier, later = tables.reach[min(old, new)], tables.reach[max(old, new)]
    first, end = earlier.first, later.end
    pause = earlier.end  # from here to `resume`, nothing changes
    resume = max(pause, later.first)
    vectors = (end - resume + pause - first) // LANES
    tally.work += signed(graph.first_edge[bundle + 1] - graph.first_edge[bundle]) * (3 + vectors)
    for edge in range(graph.first_edge[bundle], graph.first_edge[bundle + 1]):
        other, shared, price = graph.target[edge], graph.shared[edge], tables.edge_price[edge]
        tables.shared[other, U(old)] -= shared
        tables.shared[other, U(new)] += shared
        tables.clash[other, U(old)] -= price
        tables.clash[other, U(new)] += price
        at, start = first, signed(other) * width
        for _ in range(vectors):
            add_scaled(tables.cost, start + at, tables.row, at, shared)
            at = resume if at + LANES == pause else at + LANES
    tables.slot[bundle] = new
    tables.members[old, bundle >> 6] ^= U(1) << U(bundle & 63)
    tables.members[new, bundle >> 6] ^= U(1) << U(bundle & 63)


@inlined
def _lead(tables: Tables, slots: int) -> int:
    best, least = 0, tables.row[0]
    for slot in range(U(slots)):
        if tables.row[slot] < least:
            best, least = signed(slot), tables.row[slot]
    tables.tally[0].work += slots
    return best


@inlined
def _seat_bundle(halls: Halls, tables: Tables, bundle: int, slot: int) -> float:
    price = 0.0
    for k in range(halls.first_member[bundle], halls.first_member[bundle + 1]):
        price += seat(halls, tables.tally, halls.members[k], slot)
    return price


@inlined
def _cheapest(rules: Rules, halls: Halls, tables: Tables, bundle: int) -> int:
    """The slot with the least of `row` plus what the rules and rooms charge, with the bundle seated there.

    Days and rooms are costly to price, so that waits until a slot is in the lead.
    """
    row, slots, now = tables.row, len(rules.day), tables.slot[bundle]
    visit = tables.tally[0].work  # marks what has been priced in this call
    groups = rules.first_group[bundle + 1] - rules.first_group[bundle]
    add_rule_prices(rules, row, bundle)
    lifted = False
    while True:
        best = _lead(tables, slots)
        day = rules.day[best]
        if groups and rules.priced_days[day] != visit:
            rules.priced_days[day] = visit
            price = day_price(rules, bundle, day)
            tables.tally[0].work += groups + slots
            for slot in range(slots):
                if rules.day[slot] == day:
                    row[slot] += price
            if price > 0:
                continue
        if not halls.active:
            return best
        if not lifted and best == now and may_gain(halls, bundle) == 0 and below(tables.random, REPACKING):
            return best
        for k in range(halls.first_member[bundle], halls.first_member[bundle + 1]):
            unseat(halls, tables.tally, halls.members[k], False)
        lifted = True
        price = _seat_bundle(halls, tables, bundle, best)
        if rules.priced_slots[best] == visit or price == 0:
            return best
        rules.priced_slots[best] = visit
        row[best] += price
        if _lead(tables, slots) == best:
            return best


@subkernel
def _redraw_slots(graph: Graph, rules: Rules, halls: Halls, tables: Tables, settings: Settings) -> None:
    """Give each bundle a slot drawn from the Boltzmann distribution: the cheapest after Gumbel noise."""
    temperature, width = np.float32(settings.temperature), len(tables.row)
    for bundle in range(len(tables.slot)):
        now = tables.slot[bundle]
        light = graph.weight[bundle] < settings.light and tables.shared[bundle, now] == 0
        if light and uniform(tables.random) * settings.light > graph.weight[bundle] + 1:
            continue
        idle = not rules.active and tables.cost[U(bundle), U(now)] + tables.clash[U(bundle), U(now)] == 0
        if idle and uniform(tables.random) > settings.idle:
            continue
        tables.tally[0].work += 20 + width // 2
        noise = below(tables.random, NOISE)
        best = least_of_sum(
            tables.row, width, tables.cost, tables.clash, bundle * width, tables.noise, noise, temperature
        )
        if rules.active:
            best = _cheapest(rules, halls, tables, bundle)
            if best != now:
                shift(rules, tables.tally, bundle, best)
        if best != now:
            _move(graph, tables, bundle, best)


@inlined
def _rules_allow(rules: Rules, halls: Halls, tables: Tables, length: int, both: int, slack: float) -> bool:
    """Count the chain as swapped if the rules and rooms charge less than the slack for it."""
    hope = 0.0
    for at in range(length):
        bundle = signed(tables.chain[at])
        slack -= rules.bias[bundle, both - tables.slot[bundle]] - rules.bias[bundle, tables.slot[bundle]]
        if halls.active:
            hope += may_gain(halls, bundle)
    mends_rules = tables.tally[0].faults > 0 and (rules.seats_bind or len(rules.group) > 0)
    if slack + hope < (-BARRED / 2 if mends_rules else 0):
        return False
    for at in range(length):
        bundle = signed(tables.chain[at])
        slack -= shift(rules, tables.tally, bundle, both - tables.slot[bundle])
    allowed = slack + hope > 0
    if allowed and halls.active:
        allowed = reseat_chain(halls, tables.tally, tables.chain, length, both, slack)
    if not allowed:
        for at in range(length):
            shift(rules, tables.tally, signed(tables.chain[at]), tables.slot[tables.chain[at]])
    return allowed


@subkernel
def _swap_chains(
    graph: Graph, rules: Rules, halls: Halls, tables: Tables, temperature: float, one: int, other: int
) -> None:
    """Try every Kempe chain of two slots. They share no edge, so one pass finds and prices them all."""
    words, between = len(tables.unseen), tables.proximity[one, other]
    for word in range(words):
        tables.unseen[word] = tables.members[one, word] | tables.members[other, word]
    for first_word in range(U(words)):
        while tables.unseen[first_word]:
            tables.chain[0] = first_word * U(64) + lowest_bit(tables.unseen[first_word])
            tables.unseen[first_word] &= tables.unseen[first_word] - U(1)
            length, done, change = 1, 0, 0.0
            while done < length:
                bundle = tables.chain[U(done)]
                done += 1
                old = U(tables.slot[bundle])
                new = U(one + other) - old
                if tables.shared[bundle, new] + tables.shared[bundle, old] > 0:
                    # Its neighbours in both slots move with it, so their distance to it stays.
                    change += tables.cost[bundle, new] - tables.cost[bundle, old]
                    change += between * (tables.shared[bundle, new] - tables.shared[bundle, old])
                    for at in range(first_word, U(words)):
                        found = graph.adjacency[bundle, at] & tables.unseen[at]
                        if found:
                            tables.unseen[at] ^= found
                        while found:
                            tables.chain[U(length)] = at * U(64) + lowest_bit(found)
                            length += 1
                            found &= found - U(1)
            tables.tally[0].work += 8 if length == 1 else length * (30 + words)
            if length > 1:
                noise = tables.noise[below(tables.random, NOISE)] - tables.noise[below(tables.random, NOISE)]
                slack = temperature * noise - change
                swaps = _rules_allow(rules, halls, tables, length, one + other, slack) if rules.active else slack > 0
                if swaps:
                    for done in range(length):
                        moving = signed(tables.chain[done])
                        _move(graph, tables, moving, one + other - tables.slot[moving])


@subkernel
def _raise_prices(graph: Graph, tables: Tables, settings: Settings) -> None:
    """Both directions of an edge get the same rise, each in its own turn."""
    for bundle in range(len(tables.slot)):
        slot = tables.slot[bundle]
        if tables.shared[bundle, slot] > 0:
            tables.tally[0].work += signed(graph.first_edge[bundle + 1] - graph.first_edge[bundle])
            for edge in range(graph.first_edge[bundle], graph.first_edge[bundle + 1]):
                if tables.slot[graph.target[edge]] == slot:
                    before = tables.edge_price[edge]
                    tables.edge_price[edge] = raised(before, settings, 1.0)
                    tables.clash[bundle, slot] += tables.edge_price[edge] - before


@subkernel
def _lower_prices(graph: Graph, tables: Tables, settings: Settings, kept: float) -> None:
    """This also rebuilds the clash table, which sheds its rounding errors."""
    tables.tally[0].work += 3 * len(graph.target)
    for bundle in range(len(tables.slot)):
        for slot in range(graph.slots):
            tables.clash[bundle, slot] = 0
        for edge in range(graph.first_edge[bundle], graph.first_edge[bundle + 1]):
            least = settings.floor + settings.per_student * graph.shared[edge]
            tables.edge_price[edge] = least + max(0.0, tables.edge_price[edge] - least) * kept
            tables.clash[bundle, U(tables.slot[graph.target[edge]])] += tables.edge_price[edge]


@subkernel
def _record_if_best(halls: Halls, tables: Tables) -> None:
    tally = tables.tally[0]
    best = (tally.best_faults, tally.best_clashes, tally.best_moved, tally.best_cost)
    if (tally.faults, tally.clashes, tally.moved, tally.cost) < best:
        tally.best_faults, tally.best_clashes = tally.faults, tally.clashes
        tally.best_moved, tally.best_cost = tally.moved, tally.cost
        for bundle in range(len(tables.slot)):
            tables.best[bundle] = tables.slot[bundle]
        if halls.active:
            record_rooms(halls)


@inlined
def _seat_everyone(halls: Halls, tables: Tables, settings: Settings) -> None:
    """After a start: first the parties whose rooms are given."""
    reprice_rooms(halls, settings, 1.0, 0)
    for party in range(len(halls.parties)):
        restore(halls, tables.tally, party)
    for party in range(len(halls.parties)):
        if halls.parties[party].pieces == 0:
            seat(halls, tables.tally, party, halls.parties[party].slot)


@kernel
def anneal(graph: Graph, rules: Rules, halls: Halls, tables: Tables, settings: Settings, work: int) -> None:
    """Sweep for this much work. The best has the fewest faults, then clashes, then moves, then the least cost."""
    tally = tables.tally[0]
    work += tally.work
    if tally.sweeps < 0:
        tally.sweeps = 0
        if halls.active:
            _seat_everyone(halls, tables, settings)
        _record_if_best(halls, tables)
    while tally.work < work:
        if tally.sweeps % DECAY_INTERVAL == 0:
            _lower_prices(graph, tables, settings, 1 / (1 + settings.decay * DECAY_INTERVAL))
        if rules.active and tally.sweeps % RULE_INTERVAL == 0:
            tally.work += rules.allowance.size + halls.cells.size
            kept = 1 / (1 + settings.decay * RULE_INTERVAL)
            reprice(rules, settings, kept, RULE_INTERVAL)
            reprice_rooms(halls, settings, kept, RULE_INTERVAL)
        tally.sweeps += 1
        tally.work += 100 + len(tables.slot)
        _redraw_slots(graph, rules, halls, tables, settings)
        _record_if_best(halls, tables)
        if graph.slots > 1:
            for _ in range(settings.slot_pairs):
                one = below(tables.random, graph.slots)
                other = (one + 1 + below(tables.random, graph.slots - 1)) % graph.slots
                _swap_chains(graph, rules, halls, tables, settings.temperature, one, other)
        _record_if_best(halls, tables)
        if tally.clashes * graph.clash_faults > 0:
            _raise_prices(graph, tables, settings)
