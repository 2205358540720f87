"""The annealing loop.

Clashes are allowed, at a price for each edge of the conflict graph. The price rises while its edge
clashes and sinks back otherwise, so each edge comes to cost just what it takes to keep it apart. That
lets heavy exams move past light ones, which in a search over clash-free timetables hold them in place.

Indices are unsigned in the inner loops, because numba tests a signed one for wrapping around.
"""

from typing import Any

import numpy as np

from cpsched.exam.search.rules import cheapest, raised, reprice, shift
from cpsched.exam.search.state import BARRED, NOISE, Graph, Rules, Settings, Tables
from cpsched.exam.search.vector import LANES, add_scaled, lowest_bit
from cpsched.solving.jit import kernel, subkernel
from cpsched.solving.rng import below, uniform

DECAY_INTERVAL = 20  # sweeps

U: Any = np.uint64
signed: Any = np.int64


@subkernel
def _move(graph: Graph, tables: Tables, exam: int, new: int) -> None:
    old, width, tally = tables.slot[exam], tables.cost.shape[1], tables.tally[0]
    tally.cost += tables.cost[exam, new] - tables.cost[exam, old]
    tally.faults += tables.shared[exam, new] - tables.shared[exam, old]
    tally.work += signed(graph.first_edge[exam + 1] - graph.first_edge[exam]) * (4 + width // LANES)
    for slot in range(width):
        tables.row[slot] = tables.proximity[new, slot] - tables.proximity[old, slot]
    for edge in range(graph.first_edge[exam], graph.first_edge[exam + 1]):
        other, shared, price = graph.target[edge], graph.shared[edge], tables.edge_price[edge]
        tables.shared[other, U(old)] -= shared
        tables.shared[other, U(new)] += shared
        tables.clash[other, U(old)] -= price
        tables.clash[other, U(new)] += price
        for at in range(0, width, LANES):
            add_scaled(tables.cost, other * width + at, tables.row, at, shared)
    tables.slot[exam] = new
    tables.members[old, exam >> 6] ^= U(1) << U(exam & 63)
    tables.members[new, exam >> 6] ^= U(1) << U(exam & 63)


@subkernel
def _redraw_slots(graph: Graph, rules: Rules, tables: Tables, settings: Settings) -> None:
    """Give each exam a slot drawn from the Boltzmann distribution: the cheapest after Gumbel noise."""
    temperature = np.float32(settings.temperature)
    for exam in range(len(tables.slot)):
        now = tables.slot[exam]
        light = graph.weight[exam] < settings.light and tables.shared[exam, now] == 0
        if light and uniform(tables.random) * settings.light > graph.weight[exam] + 1:
            continue
        tables.tally[0].work += 20 + 2 * graph.slots
        noise, least, best = U(below(tables.random, NOISE)), np.float32(np.inf), 0
        for slot in range(U(graph.slots)):
            price = tables.cost[U(exam), slot] + tables.clash[U(exam), slot] - temperature * tables.noise[noise + slot]
            tables.row[slot] = price
            if price < least:
                least, best = price, signed(slot)
        if rules.active:
            best = cheapest(rules, tables.tally, tables.row, exam, now)
            if best != now:
                shift(rules, tables.tally, exam, now, best)
        if best != now:
            _move(graph, tables, exam, best)


@subkernel
def _rules_allow(rules: Rules, tables: Tables, length: int, both: int, slack: float) -> bool:
    """Count the chain as swapped if the rules charge less than the slack for it."""
    for at in range(length):
        exam = tables.chain[at]
        slack -= rules.bias[exam, both - tables.slot[exam]] - rules.bias[exam, tables.slot[exam]]
    if slack < (0 if tables.tally[0].faults == 0 else -BARRED / 2):
        return False
    for at in range(length):
        exam = signed(tables.chain[at])
        slack -= shift(rules, tables.tally, exam, tables.slot[exam], both - tables.slot[exam])
    for at in range(0 if slack > 0 else length):
        exam = signed(tables.chain[at])
        shift(rules, tables.tally, exam, both - tables.slot[exam], tables.slot[exam])
    return slack > 0


@subkernel
def _swap_chains(graph: Graph, rules: Rules, tables: Tables, temperature: float, one: int, other: int) -> None:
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
                exam = tables.chain[U(done)]
                done += 1
                old = U(tables.slot[exam])
                new = U(one + other) - old
                # Its neighbours in both slots move with it, so their distance to it stays.
                change += tables.cost[exam, new] - tables.cost[exam, old]
                change += between * (tables.shared[exam, new] - tables.shared[exam, old])
                if tables.shared[exam, new] + tables.shared[exam, old] > 0:
                    for at in range(first_word, U(words)):
                        found = graph.adjacency[exam, at] & tables.unseen[at]
                        if found:
                            tables.unseen[at] ^= found
                        while found:
                            tables.chain[U(length)] = at * U(64) + lowest_bit(found)
                            length += 1
                            found &= found - U(1)
            tables.tally[0].work += length * (30 + words)
            if length > 1:
                noise = tables.noise[below(tables.random, NOISE)] - tables.noise[below(tables.random, NOISE)]
                slack = temperature * noise - change
                if _rules_allow(rules, tables, length, one + other, slack) if rules.active else slack > 0:
                    for done in range(length):
                        moving = signed(tables.chain[done])
                        _move(graph, tables, moving, one + other - tables.slot[moving])


@subkernel
def _raise_prices(graph: Graph, tables: Tables, settings: Settings) -> None:
    """Both directions of an edge get the same rise, each in its own turn."""
    for exam in range(len(tables.slot)):
        slot = tables.slot[exam]
        if tables.shared[exam, slot] > 0:
            tables.tally[0].work += signed(graph.first_edge[exam + 1] - graph.first_edge[exam])
            for edge in range(graph.first_edge[exam], graph.first_edge[exam + 1]):
                if tables.slot[graph.target[edge]] == slot:
                    before = tables.edge_price[edge]
                    tables.edge_price[edge] = raised(before, settings, 1.0)
                    tables.clash[exam, slot] += tables.edge_price[edge] - before


@subkernel
def _lower_prices(graph: Graph, tables: Tables, settings: Settings, kept: float) -> None:
    """This also rebuilds the clash table, which sheds its rounding errors."""
    tables.tally[0].work += 3 * len(graph.target)
    for exam in range(len(tables.slot)):
        for slot in range(graph.slots):
            tables.clash[exam, slot] = 0
        for edge in range(graph.first_edge[exam], graph.first_edge[exam + 1]):
            least = settings.floor + settings.per_student * graph.shared[edge]
            tables.edge_price[edge] = least + max(0.0, tables.edge_price[edge] - least) * kept
            tables.clash[exam, U(tables.slot[graph.target[edge]])] += tables.edge_price[edge]


@subkernel
def _record_if_best(tables: Tables) -> None:
    tally = tables.tally[0]
    better = tally.cost < tally.best_cost if tally.moved == tally.best_moved else tally.moved < tally.best_moved
    if better if tally.faults == tally.best_faults else tally.faults < tally.best_faults:
        tally.best_faults, tally.best_moved, tally.best_cost = tally.faults, tally.moved, tally.cost
        for exam in range(len(tables.slot)):
            tables.best[exam] = tables.slot[exam]


@kernel
def anneal(graph: Graph, rules: Rules, tables: Tables, settings: Settings, work: int) -> None:
    """Sweep for this much work. The best is the fewest faults, then the fewest moved, then the least cost."""
    tally = tables.tally[0]
    work += tally.work
    while tally.work < work:
        if tally.sweeps % DECAY_INTERVAL == 0:
            _lower_prices(graph, tables, settings, 1 / (1 + settings.decay * DECAY_INTERVAL))
        if rules.active and tally.sweeps % 4 == 0:
            tally.work += rules.sitting.size
            reprice(rules, settings, 1 / (1 + settings.decay * 4), 4)
        tally.sweeps += 1
        tally.work += 100 + len(tables.slot)
        _redraw_slots(graph, rules, tables, settings)
        _record_if_best(tables)
        for _ in range(settings.slot_pairs if graph.slots > 1 else 0):
            one = below(tables.random, graph.slots)
            other = (one + 1 + below(tables.random, graph.slots - 1)) % graph.slots
            _swap_chains(graph, rules, tables, settings.temperature, one, other)
        _record_if_best(tables)
        if tally.faults > 0:
            _raise_prices(graph, tables, settings)
