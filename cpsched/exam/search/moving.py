"""The tables of one timetable: moving a bundle, and the prices of clashes.

Clashes are allowed, at a price for each edge of the conflict graph. The price rises while its edge
clashes and sinks back otherwise, so each edge comes to cost just what it takes to keep it apart. That
lets heavy bundles move past light ones, which in a search over clash-free timetables hold them in place.

Indices are unsigned in the inner loops, because numba tests a signed one for wrapping around.
"""

from typing import Any

import numpy as np

from cpsched.exam.search.rules import raised
from cpsched.exam.search.state import NOISE, PRICE, SHARED, Graph, Settings, Tables
from cpsched.exam.search.vector import LANES, add_scaled_difference, least_of_sum, move_pair
from cpsched.solving.jit import inlined, subkernel
from cpsched.solving.rng import below

U: Any = np.uint64
signed: Any = np.int64


@inlined
def pays(tables: Tables, bundle: int, slot: int) -> float:
    """What a bundle would pay in a slot, with the price of its clashes."""
    return tables.cost[U(bundle), U(slot)] + tables.clash[U(bundle), U(slot), PRICE]


@inlined
def draw_slot(tables: Tables, bundle: int, temperature: float) -> int:
    """From the Boltzmann distribution: the cheapest after Gumbel noise. `row` is left with those noisy prices."""
    width, noise_at = len(tables.row), below(tables.random, NOISE)
    tables.tally[0].work += 10 + width // 8
    at, scale = signed(bundle) * width, np.float32(temperature)
    return least_of_sum(tables.row, width, tables.cost, tables.clash, at, tables.noise, noise_at, scale)


@inlined
def allowance(tables: Tables, temperature: float) -> float:
    """A draw of the rise in cost that a move may bring."""
    return temperature * (tables.noise[below(tables.random, NOISE)] - tables.noise[below(tables.random, NOISE)])


@inlined
def _change_lists(tables: Tables, bundle: int, old: int, new: int) -> None:
    tables.filled[old] -= 1
    last = tables.members[old, tables.filled[old]]
    tables.members[old, tables.place[bundle]], tables.place[last] = last, tables.place[bundle]
    tables.members[new, tables.filled[new]], tables.place[bundle] = bundle, tables.filled[new]
    tables.filled[new] += 1
    tables.slot[bundle] = new


@inlined
def move(graph: Graph, tables: Tables, bundle: int, new: int) -> None:
    bundle, new = U(bundle), U(new)
    old, width, tally = U(tables.slot[bundle]), tables.cost.shape[1], tables.tally[0]
    clashes = tables.clash[bundle, new, SHARED] - tables.clash[bundle, old, SHARED]
    tally.cost += tables.cost[bundle, new] - tables.cost[bundle, old]
    tally.clashes += clashes
    tally.faults += graph.clash_faults * clashes
    first, end = graph.first_edge[bundle], graph.first_edge[bundle + U(1)]
    move_pair(tables.clash, old, new, graph.row, tables.edges, first, end)
    earlier, later = tables.reach[min(old, new)], tables.reach[max(old, new)]
    at, passes = earlier.first, 1
    while at < later.end:
        add_scaled_difference(
            tables.cost,
            at,
            tables.proximity,
            signed(new) * width,
            signed(old) * width,
            graph.row,
            tables.edges,
            first,
            end,
        )
        at += LANES
        at = at if at < earlier.end else max(at, later.first)  # between the two, nothing changes
        passes += 1
    tally.work += 30 + signed(end - first) * passes
    _change_lists(tables, bundle, old, new)


@subkernel
def raise_prices(graph: Graph, tables: Tables, settings: Settings) -> float:
    """Both directions of an edge get the same rise, each in its own turn. Returns the price of all clashes."""
    total = 0.0
    for bundle in range(U(len(tables.slot))):
        slot = U(tables.slot[bundle])
        left, edge = tables.clash[bundle, slot, SHARED], graph.first_edge[bundle]
        total += tables.clash[bundle, slot, PRICE] / 2
        while left > 0 and edge < graph.first_edge[bundle + U(1)]:
            if tables.slot[graph.target[edge]] == signed(slot):
                before = tables.edges[edge, PRICE]
                tables.edges[edge, PRICE] = raised(before, settings, 1.0)
                tables.clash[bundle, slot, PRICE] += tables.edges[edge, PRICE] - before
                left -= tables.edges[edge, SHARED]
            edge += U(1)
        tables.tally[0].work += 1 + signed(edge - graph.first_edge[bundle])
    return total


@subkernel
def lower_prices(graph: Graph, tables: Tables, settings: Settings, kept: float) -> None:
    """This also adds the prices up anew, which sheds their rounding errors."""
    floor, per_student, share = np.float32(settings.floor), np.float32(settings.per_student), np.float32(kept)
    tables.tally[0].work += len(graph.target) + tables.cost.size // 2
    for bundle in range(U(len(tables.slot))):
        for slot in range(U(graph.slots)):
            tables.clash[bundle, slot, PRICE] = 0
        for edge in range(graph.first_edge[bundle], graph.first_edge[bundle + U(1)]):
            least = floor + per_student * tables.edges[edge, SHARED]
            price = least + max(np.float32(0), tables.edges[edge, PRICE] - least) * share
            tables.edges[edge, PRICE] = price
            tables.clash[bundle, U(tables.slot[graph.target[edge]]), PRICE] += price
