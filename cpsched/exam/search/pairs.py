"""Moves of two bundles, of which one is in the other's way."""

from cpsched.exam.search.chains import make_move
from cpsched.exam.search.moving import U, allowance, draw_slot, pays, signed
from cpsched.exam.search.rooms import first_party, makes_way, may_gain, quote
from cpsched.exam.search.state import BARRED, PRICE, SHARED, Graph, Halls, Rules, Settings, Tables
from cpsched.exam.search.vector import least_of
from cpsched.solving.jit import inlined, subkernel
from cpsched.solving.rng import below

NOBODY = -1


@inlined
def _list_pair(tables: Tables, a: int, new_a: int, b: int, new_b: int) -> None:
    tables.chain[0], tables.goal[U(a)] = a, new_a
    tables.chain[1], tables.goal[U(b)] = b, new_b


@inlined
def _gain(tables: Tables, bundle: int, new: int) -> float:
    return pays(tables, bundle, tables.slot[U(bundle)]) - pays(tables, bundle, new)


@subkernel
def swap_neighbours(graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, settings: Settings) -> None:
    """Let two that share students change places. Unlike a Kempe chain, that leaves the rest and pays for clashes."""
    tables.tally[0].work += 10 * settings.swaps
    for _ in range(settings.swaps):
        tie = graph.ties[below(tables.random, len(graph.ties))]
        a, b = signed(tie.bundle), signed(tie.other)
        one, other = tables.slot[U(a)], tables.slot[U(b)]
        if one == other or pays(tables, a, one) == 0:  # those that pay nothing would only wander
            continue
        slack = allowance(tables, settings.temperature) + _gain(tables, a, other) + _gain(tables, b, one)
        # Each gain counts on a clash with the other in place of their distance, which in truth stays.
        distance = tables.proximity[U(one), U(other)] * tables.edges[tie.edge, SHARED]
        slack += 2 * (tables.edges[tie.edge, PRICE] - distance)
        if slack > 0:
            _list_pair(tables, a, other, b, one)
            make_move(graph, rules, halls, tables, 2, slack, 0.0)


@inlined
def _find_host(graph: Graph, halls: Halls, tables: Tables, guest: int, slot: int, most: float) -> int:
    """One in the slot whose room would take the guest for less than this, and who shares no student with it."""
    count = tables.filled[U(slot)]
    first = below(tables.random, count)
    for at in range(first, first + count):
        host = signed(tables.members[U(slot), U(at - count * (at >= count))])
        tables.tally[0].work += 8
        is_neighbour = graph.adjacency[U(guest), U(host >> 6)] >> U(host & 63) & U(1)
        if makes_way(halls, guest, host) < min(most, BARRED / 2) and host != guest and not is_neighbour:
            return host
    return NOBODY


@inlined
def _find_refuge(
    rules: Rules, halls: Halls, tables: Tables, host: int, guest: int, most: float, temperature: float
) -> int:
    """A slot for a host that gives up its room, in which it would pay less than this with its new one."""
    slot = draw_slot(tables, host, temperature)
    while tables.row[U(slot)] < BARRED / 2 and pays(tables, host, slot) < most:
        price = quote(halls, tables.tally, first_party(halls, host), slot)
        if slot == tables.slot[U(guest)]:
            price = min(price, makes_way(halls, host, guest))
        if pays(tables, host, slot) + price < most:
            return slot
        tables.row[U(slot)] = BARRED
        slot = least_of(tables.row, len(tables.row))
    return NOBODY


@subkernel
def evict(graph: Graph, rules: Rules, halls: Halls, tables: Tables, guest: int, slot: int, temperature: float) -> None:
    """Give a bundle the room of another, in a slot that has no other good one for it."""
    slack, hope = allowance(tables, temperature) + _gain(tables, guest, slot), may_gain(halls, guest)
    host = _find_host(graph, halls, tables, guest, slot, slack + hope + temperature)
    if host == NOBODY:
        return
    hope += may_gain(halls, host)
    most = pays(tables, host, slot) + slack + hope - makes_way(halls, guest, host)
    refuge = _find_refuge(rules, halls, tables, host, guest, most, temperature)
    if refuge != NOBODY:
        _list_pair(tables, guest, slot, host, refuge)
        make_move(graph, rules, halls, tables, 2, slack + _gain(tables, host, refuge), hope)
