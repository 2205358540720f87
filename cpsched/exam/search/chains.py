"""Moves of several bundles at once. A move lists them in `chain`, and gives each a `goal`.

The *slack* of a move is what the rules and rooms may still charge for it before it is refused.
"""

from cpsched.exam.search.moving import U, allowance, move, signed
from cpsched.exam.search.rooms import may_gain, reseat_chain
from cpsched.exam.search.rules import shift
from cpsched.exam.search.state import BARRED, SHARED, Graph, Halls, Rules, Settings, Tables
from cpsched.exam.search.vector import WORDS, clear_words, merge_words
from cpsched.solving.jit import inlined, subkernel
from cpsched.solving.rng import below


@inlined
def _rules_allow(rules: Rules, halls: Halls, tables: Tables, length: int, slack: float, hope: float) -> bool:
    """Count the chain as moved if the rules and rooms charge less than the slack for it."""
    for at in range(length):
        bundle = signed(tables.chain[at])
        slack -= shift(rules, tables.tally, bundle, tables.goal[bundle])
    allowed = slack + hope > 0
    if allowed and halls.active:
        allowed = reseat_chain(halls, tables.tally, tables.chain, length, tables.goal, slack)
    if not allowed:
        for at in range(length):
            shift(rules, tables.tally, signed(tables.chain[at]), tables.slot[tables.chain[at]])
    return allowed


@subkernel
def make_move(
    graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, length: int, slack: float, hope: float
) -> None:
    """If the rules allow it. `hope` is about the most that the chain could save in rooms."""
    if rules is not None and halls is not None:
        for at in range(length):
            moves, bundle = rules.moves, tables.chain[at]
            slack -= rules.move_price * (moves[bundle, tables.goal[bundle]] - moves[bundle, tables.slot[bundle]])
        if not _rules_allow(rules, halls, tables, length, slack, hope):
            return
    for at in range(length):
        bundle = signed(tables.chain[at])
        if tables.goal[bundle] != tables.slot[bundle]:
            move(graph, tables, bundle, tables.goal[bundle])


@inlined
def _try_chain(
    graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, length: int, slack: float
) -> None:
    hope, rules_may_pay = 0.0, False
    if rules is not None and halls is not None:
        for at in range(length * halls.active):
            hope += may_gain(halls, signed(tables.chain[at]))
        mends_rules = tables.tally[0].faults > 0 and (rules.seats_bind or len(rules.group) > 0)
        rules_may_pay = (mends_rules or rules.move_price > 0) and slack > -BARRED / 2
    if slack + hope > 0 or rules_may_pay:
        make_move(graph, rules, halls, tables, length, slack, hope)


@inlined
def _list_tied(tables: Tables, listed: int, old: int, new: int) -> int:
    """Add those in the old slot that have neighbours in either, and note what the new one would cost them."""
    between = tables.proximity[old, new]
    for at in range(U(tables.filled[old])):
        bundle = tables.members[old, at]
        here, there = tables.clash[bundle, old, SHARED], tables.clash[bundle, new, SHARED]
        # Its neighbours in both slots move with it, so their distance to it stays.
        tables.change[bundle] = tables.cost[bundle, new] - tables.cost[bundle, old] + between * (there - here)
        tables.waiting[U(listed)], tables.goal[bundle] = bundle, new
        listed += here + there > 0
    tables.tally[0].work += 10 + 3 * tables.filled[old]
    return listed


@inlined
def _take_chain(graph: Graph, tables: Tables, waiting: int) -> int:
    """Move the last that is waiting into `chain`, with all that it is tied to. Returns how many they are.

    Whom a bundle meets is unpredictable, so the loops have no branch on it.
    """
    words, length, done = graph.adjacency.shape[1], 1, 0
    waiting -= 1
    tables.chain[0] = tables.waiting[U(waiting)]
    clear_words(tables.reached, words)
    while done < length and waiting:
        tables.tally[0].work += 15 + 2 * waiting + (length - done) * (1 + words // WORDS)
        for at in range(done, length):
            merge_words(tables.reached, graph.adjacency, signed(tables.chain[U(at)]) * words, words)
        done = length
        for at in range(U(waiting)):
            bundle = U(tables.waiting[at])
            tables.chain[U(length)] = tables.waiting[at - U(length - done)] = bundle
            length += signed(tables.reached[bundle >> U(6)] >> (bundle & U(63)) & U(1))
        waiting -= length - done
    return length


@subkernel
def swap_chains(graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, settings: Settings) -> None:
    """Try every Kempe chain of some pairs of slots. Those of a pair share no edge, so all are priced at once."""
    for _ in range(settings.slot_pairs):
        one = below(tables.random, graph.slots)
        other = below(tables.random, graph.slots - 1)
        other += other >= one
        waiting = _list_tied(tables, _list_tied(tables, 0, U(one), U(other)), U(other), U(one))
        while waiting:
            length = _take_chain(graph, tables, waiting)
            waiting -= length
            slack = allowance(tables, settings.temperature)
            for at in range(U(length)):
                slack -= tables.change[tables.chain[at]]
            _try_chain(graph, rules, halls, tables, length, slack)
