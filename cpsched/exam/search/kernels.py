"""The annealing loop.

Where `rules` and `halls` are None, numba compiles nothing of what uses them.
"""

from cpsched.exam.search.chains import swap_chains
from cpsched.exam.search.moving import U, draw_slot, lower_prices, move, raise_prices, signed
from cpsched.exam.search.pairs import evict, swap_neighbours
from cpsched.exam.search.rooms import (
    first_party,
    may_gain,
    quote,
    record_rooms,
    reprice_rooms,
    restore,
    seat,
    sits_whole,
    unseat,
)
from cpsched.exam.search.rules import add_rule_prices, day_price, reprice, shift
from cpsched.exam.search.state import SHARED, Graph, Halls, Rules, Settings, Tables
from cpsched.exam.search.vector import least_of
from cpsched.solving.jit import inlined, kernel, subkernel
from cpsched.solving.rng import below, uniform

DECAY_INTERVAL = 20  # sweeps between lowerings of the prices of clashes
RULE_INTERVAL = 4  # and between changes to the other prices
REPACKING = 8  # a bundle that stays where its rooms cost nothing seeks a better fit once in so many sweeps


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
        best = least_of(row, len(row))
        tables.tally[0].work += 10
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
        if best != now and rules.priced_slots[best] != visit and sits_whole(halls, bundle):
            rules.priced_slots[best] = visit
            price = quote(halls, tables.tally, first_party(halls, bundle), best)
            row[best] += price
            if price > 0:
                continue
        for k in range(halls.first_member[bundle], halls.first_member[bundle + 1]):
            unseat(halls, tables.tally, halls.members[k], False)
        lifted = True
        price = _seat_bundle(halls, tables, bundle, best)
        if rules.priced_slots[best] == visit or price == 0:
            return best
        rules.priced_slots[best] = visit
        row[best] += price
        if least_of(row, len(row)) == best:
            return best


@inlined
def _list_visits(graph: Graph, tables: Tables, settings: Settings) -> int:
    """Draw the bundles that this sweep visits. Returns how many they are."""
    listed = 0
    for bundle in range(U(len(tables.slot))):
        now, draw = U(tables.slot[bundle]), uniform(tables.random)
        chance = min(1.0, (graph.weight[bundle] + 1) * (1 / settings.light))
        chance *= settings.idle if tables.cost[bundle, now] == 0 else 1.0
        tables.waiting[U(listed)] = bundle
        listed += (draw < chance) | (tables.clash[bundle, now, SHARED] > 0)
    return listed


@inlined
def _lacks_room(halls: Halls, bundle: int, slot: int, wanted: int) -> bool:
    """Whether it has had to make do with another slot, or with a room that costs something."""
    return halls.active and (slot != wanted or may_gain(halls, bundle) >= 1)


@subkernel
def _redraw_slots(graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, settings: Settings) -> None:
    """Give bundles a slot drawn from the Boltzmann distribution: the cheapest after Gumbel noise."""
    visits = _list_visits(graph, tables, settings)
    for at in range(U(visits)):
        bundle = signed(tables.waiting[at])
        now = tables.slot[U(bundle)]
        best = wanted = draw_slot(tables, bundle, settings.temperature)
        if rules is not None and halls is not None:
            best = _cheapest(rules, halls, tables, bundle)
            if best != now:
                shift(rules, tables.tally, bundle, best)
        if best != now:
            move(graph, tables, bundle, best)
        if rules is not None and halls is not None and _lacks_room(halls, bundle, best, wanted):
            evict(graph, rules, halls, tables, bundle, wanted, settings.temperature)


@subkernel
def _record_if_best(halls: Halls | None, tables: Tables) -> None:
    tally = tables.tally[0]
    best = (tally.best_faults, tally.best_clashes, tally.best_moved, tally.best_cost)
    if (tally.faults, tally.clashes, tally.moved, tally.cost) < best:
        tally.best_faults, tally.best_clashes = tally.faults, tally.clashes
        tally.best_moved, tally.best_cost = tally.moved, tally.cost
        for bundle in range(len(tables.slot)):
            tables.best[bundle] = tables.slot[bundle]
        if halls is not None and halls.active:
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
def anneal(
    graph: Graph, rules: Rules | None, halls: Halls | None, tables: Tables, settings: Settings, work: int
) -> None:
    """Sweep for this much work. The best has the fewest faults, then clashes, then moves, then the least cost."""
    tally = tables.tally[0]
    work += tally.work
    if tally.sweeps < 0:
        tally.sweeps = 0
        if halls is not None and halls.active:
            _seat_everyone(halls, tables, settings)
        _record_if_best(halls, tables)
    while tally.work < work:
        if tally.sweeps % DECAY_INTERVAL == 0:
            lower_prices(graph, tables, settings, 1 / (1 + settings.decay * DECAY_INTERVAL))
        if rules is not None and halls is not None and tally.sweeps % RULE_INTERVAL == 0:
            tally.work += rules.allowance.size + halls.cells.size
            kept = 1 / (1 + settings.decay * RULE_INTERVAL)
            tally.paid += RULE_INTERVAL * reprice(rules, settings, kept, RULE_INTERVAL)
            tally.paid += RULE_INTERVAL * reprice_rooms(halls, settings, kept, RULE_INTERVAL)
        tally.sweeps += 1
        tally.paid += tally.cost
        tally.work += 100 + 3 * len(tables.slot)
        _redraw_slots(graph, rules, halls, tables, settings)
        _record_if_best(halls, tables)
        if graph.slots > 1:
            swap_chains(graph, rules, halls, tables, settings)
            swap_neighbours(graph, rules, halls, tables, settings)
        _record_if_best(halls, tables)
        if graph.clash_faults == 0:
            tally.paid += settings.per_student * tally.clashes
        elif tally.clashes:
            tally.paid += raise_prices(graph, tables, settings)
