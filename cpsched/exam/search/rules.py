"""Seats, limits on days, links between bundles and moves from an earlier plan, inside the kernels."""

from cpsched.exam.search.state import SLOT_MOVE, Rules, Settings
from cpsched.solving.jit import Array, inlined, subkernel

HIGHEST_PRICE = 1e9
SEAT_STEP = 0.3  # a seat's price rises this much as fast as that of a clash
SEATS_PER_FAULT = 20.0  # in a room, this many seats lacking weigh like one more fault


@inlined
def strain(free: int, parties: int, owners: int) -> float:
    """Of a room."""
    lacking = 1 - free / SEATS_PER_FAULT if free < 0 else 0.0
    return lacking + (parties - 1 if owners else 0)


@inlined
def raised(price: float, settings: Settings, scale: float) -> float:
    return min(HIGHEST_PRICE, price + scale * settings.step + settings.growth * price)


@inlined
def _shift_days(rules: Rules, tally: Array, bundle: int, before: int, after: int) -> float:
    change, totals = 0.0, tally[0]
    totals.work += 2 * (rules.first_group[bundle + 1] - rules.first_group[bundle])
    for k in range(rules.first_group[bundle], rules.first_group[bundle + 1]):
        group, excess = rules.group[k], 0
        for at in range(rules.first_window[before], rules.first_window[before + 1]):
            rules.allowance[group, rules.window[at]] += 1
            excess -= int(rules.allowance[group, rules.window[at]] <= 0)
        for at in range(rules.first_window[after], rules.first_window[after + 1]):
            excess += int(rules.allowance[group, rules.window[at]] <= 0)
            rules.allowance[group, rules.window[at]] -= 1
        totals.faults += excess
        change += excess * rules.group_price[group]
    return change


@subkernel
def shift(rules: Rules, tally: Array, bundle: int, new: int) -> float:
    """Count a bundle in another slot. Returns the change in what the rules charge."""
    size, totals, old = rules.size[bundle], tally[0], rules.slot[bundle]
    if new == old:
        return 0.0
    freed = min(size, max(0, -rules.spare[old]))
    lacking = size - min(size, max(0, rules.spare[new]))
    rules.spare[old] += size
    rules.spare[new] -= size
    rules.slot[bundle] = new
    totals.faults += lacking - freed
    totals.moved += SLOT_MOVE * (rules.moves[bundle, new] - rules.moves[bundle, old])
    change = lacking * rules.seat_price[new] - freed * rules.seat_price[old]
    for k in range(rules.first_link[bundle], rules.first_link[bundle + 1]):
        link = rules.links[k]
        there = rules.slot[link.other]
        more = rules.broken[link.kind, there, new] - rules.broken[link.kind, there, old]
        totals.faults += more
        change += more * link.price
    if rules.day[old] != rules.day[new]:
        change += _shift_days(rules, tally, bundle, rules.day[old], rules.day[new])
    return change


@inlined
def add_rule_prices(rules: Rules, row: Array, bundle: int) -> None:
    """Add to each slot what the rules charge for it, except for days."""
    size, now, slots = rules.size[bundle], rules.slot[bundle], len(rules.day)
    for slot in range(slots if rules.move_price else 0):
        row[slot] += rules.move_price * rules.moves[bundle, slot]
    if rules.seats_bind:
        for slot in range(slots):
            spare = rules.spare[slot] + (size if slot == now else 0)
            row[slot] += rules.seat_price[slot] * (size - min(size, max(0, spare)))
    for k in range(rules.first_link[bundle], rules.first_link[bundle + 1]):
        link = rules.links[k]
        for slot in range(slots):
            row[slot] += link.price * rules.broken[link.kind, rules.slot[link.other], slot]


@inlined
def day_price(rules: Rules, bundle: int, day: int) -> float:
    price, today = 0.0, rules.day[rules.slot[bundle]]
    for at in range(rules.first_window[day], rules.first_window[day + 1]):
        window = rules.window[at]
        needed = 0 if rules.covers[window, today] else 1
        for k in range(rules.first_group[bundle], rules.first_group[bundle + 1]):
            if rules.allowance[rules.group[k], window] < needed:
                price += rules.group_price[rules.group[k]]
    return price


@subkernel
def reprice(rules: Rules, settings: Settings, kept: float, sweeps: int) -> float:
    """Raise the price of each broken rule; of the others' prices above the least, keep a share.

    Returns the price of all that is broken.
    """
    total = 0.0
    for slot in range(len(rules.spare)):
        price = rules.seat_price[slot]
        price = raised(price, settings, SEAT_STEP) if rules.spare[slot] < 0 else price * kept
        rules.seat_price[slot] = max(price, settings.floor)
        total += rules.seat_price[slot] * max(0, -rules.spare[slot])
    for group in range(len(rules.group_price)):
        price = max(settings.floor, rules.group_price[group] * kept)
        for window in range(rules.allowance.shape[1]):
            if rules.allowance[group, window] < 0:
                price = raised(price, settings, sweeps)
                total += price
        rules.group_price[group] = price
    for bundle in range(len(rules.slot)):  # both ends of a link get the same price, each in its own turn
        for k in range(rules.first_link[bundle], rules.first_link[bundle + 1]):
            link = rules.links[k]
            link.price = max(settings.floor + settings.per_student, link.price * kept)
            if rules.broken[link.kind, rules.slot[link.other], rules.slot[bundle]]:
                link.price = raised(link.price, settings, sweeps)
                total += link.price / 2
    return total
