"""Seats, the daily limit and moves from an earlier plan, inside the kernels."""

from cpsched.exam.facts import UNPLACED
from cpsched.exam.search.state import Rules, Settings
from cpsched.solving.jit import Array, inlined, subkernel

HIGHEST_PRICE = 1e9


@inlined
def raised(price: float, settings: Settings, scale: float) -> float:
    return min(HIGHEST_PRICE, price + scale * settings.step + settings.growth * price)


@subkernel
def shift(rules: Rules, tally: Array, exam: int, old: int, new: int) -> float:
    """Count an exam in another slot. Returns the change in what the rules charge."""
    size, totals = rules.size[exam], tally[0]
    freed = min(size, max(0, -rules.spare[old]))
    lacking = size - min(size, max(0, rules.spare[new]))
    rules.spare[old] += size
    rules.spare[new] -= size
    totals.faults += lacking - freed
    change = lacking * rules.seat_price[new] - freed * rules.seat_price[old]
    if rules.home[exam] != UNPLACED:
        totals.moved += int(old == rules.home[exam]) - int(new == rules.home[exam])
    before, after = rules.day[old], rules.day[new]
    if before != after:
        totals.work += 2 * (rules.first_group[exam + 1] - rules.first_group[exam])
        for k in range(rules.first_group[exam], rules.first_group[exam + 1]):
            group = rules.group[k]
            excess = int(rules.sitting[group, after] >= rules.per_day) - int(
                rules.sitting[group, before] > rules.per_day
            )
            rules.sitting[group, before] -= 1
            rules.sitting[group, after] += 1
            totals.faults += excess
            change += excess * rules.group_price[group]
    return change


@subkernel
def cheapest(rules: Rules, tally: Array, row: Array, exam: int, now: int) -> int:
    """The slot with the least of `row` plus what the rules charge. A day is priced only once it is in the lead."""
    size, slots = rules.size[exam], len(rules.day)
    for slot in range(slots):
        spare = rules.spare[slot] + (size if slot == now else 0)
        row[slot] += rules.bias[exam, slot] + rules.seat_price[slot] * (size - min(size, max(0, spare)))
    for day in range(len(rules.day_price)):
        rules.day_price[day] = -1.0
    while True:
        best = 0
        for slot in range(slots):
            if row[slot] < row[best]:
                best = slot
        day = rules.day[best]
        groups = rules.first_group[exam + 1] - rules.first_group[exam]
        tally[0].work += 4 * slots + groups
        if groups == 0 or rules.day_price[day] >= 0:
            return best
        full, price = rules.per_day + (1 if day == rules.day[now] else 0), 0.0
        for k in range(rules.first_group[exam], rules.first_group[exam + 1]):
            if rules.sitting[rules.group[k], day] >= full:
                price += rules.group_price[rules.group[k]]
        rules.day_price[day] = price
        for slot in range(slots):
            if rules.day[slot] == day:
                row[slot] += price


@subkernel
def reprice(rules: Rules, settings: Settings, kept: float, sweeps: int) -> None:
    """Raise the price of each broken rule; of the others' prices above the least, keep a share."""
    for slot in range(len(rules.spare)):
        price = rules.seat_price[slot]
        rules.seat_price[slot] = raised(price, settings, 0.3) if rules.spare[slot] < 0 else price * kept
        rules.seat_price[slot] = max(rules.seat_price[slot], settings.floor)
    for group in range(len(rules.group_price)):
        price = max(settings.floor, rules.group_price[group] * kept)
        for day in range(rules.sitting.shape[1]):
            if rules.sitting[group, day] > rules.per_day:
                price = raised(price, settings, sweeps)
        rules.group_price[group] = price
