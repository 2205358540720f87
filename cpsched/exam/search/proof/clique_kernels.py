"""Cliques of the conflict graph whose pairs are priced below their cheapest spread, and their multipliers."""

from typing import NamedTuple

from cpsched.solving.jit import Array, inlined, kernel
from cpsched.solving.rng import below, uniform

TENURE = 5  # steps for which a bundle that has just joined or left stays as it is


class Pool(NamedTuple):
    """Cliques. The pairs of one are pairs[first[clique]:first[clique + 1]], as numbers of edges."""

    first: Array
    pairs: Array
    least: Array  # what its pairs cost together, at least
    multiplier: Array


class Walker(NamedTuple):
    price: Array  # [bundle, bundle]: of the pair, and 0 where they share no student
    joined: Array  # [bundle, bundle]: 1 where they do
    spread: Array  # by the size of a clique
    linked: Array  # for each bundle, the members that it shares students with
    load: Array  # and the prices of those pairs
    frozen_until: Array  # a step
    members: Array
    random: Array


@kernel
def project(pool: Pool, raw: Array, ease: Array, low: float, high: float, passes: int) -> None:
    """Dual ascent towards prices that meet every clique. An edge's price is `raw`, held between low and high."""
    for _ in range(passes):
        for clique in range(len(pool.least)):
            total, slope = 0.0, 0.0
            for k in range(pool.first[clique], pool.first[clique + 1]):
                total += min(high, max(low, raw[pool.pairs[k]]))
                slope += ease[pool.pairs[k]]
            step = max(-pool.multiplier[clique], (pool.least[clique] - total) / slope)
            if step != 0:
                pool.multiplier[clique] += step
                for k in range(pool.first[clique], pool.first[clique + 1]):
                    raw[pool.pairs[k]] += step * ease[pool.pairs[k]]


@inlined
def _toggle(walker: Walker, bundle: int, sign: int) -> None:
    for other in range(len(walker.load)):
        walker.linked[other] += sign * walker.joined[bundle, other]
        walker.load[other] += sign * walker.price[bundle, other]


@inlined
def _best_newcomer(walker: Walker, size: int, step: int, noise: float) -> int:
    best, least = -1, 1e30
    for bundle in range(len(walker.load)):
        if walker.linked[bundle] == size and walker.frozen_until[bundle] <= step:
            load = walker.load[bundle] + noise * uniform(walker.random)
            if load < least:
                best, least = bundle, load
    return best


@inlined
def _place_to_drop(walker: Walker, size: int) -> int:
    """That of the dearest member, or one time in three of any. The start stays."""
    at = 1 + below(walker.random, size - 1)
    if below(walker.random, 3):
        for other in range(1, size):
            if walker.load[walker.members[other]] > walker.load[walker.members[at]]:
                at = other
    return at


@kernel
def separate(walker: Walker, starts: Array, steps: int, noise: float, found: Array, shortfall: Array) -> None:
    """From each start, a tabu walk over the cliques that hold it. Its best goes into a row of `found`."""
    members = walker.members
    for row in range(len(starts)):
        for bundle in range(len(walker.load)):
            walker.linked[bundle], walker.load[bundle], walker.frozen_until[bundle] = 0, 0, 0
        members[0], size, total = starts[row], 1, 0.0
        _toggle(walker, starts[row], 1)
        for step in range(steps):
            bundle = _best_newcomer(walker, size, step, noise) if size < len(members) else -1
            if bundle >= 0:
                members[size] = bundle
                size += 1
                total += walker.load[bundle]
                _toggle(walker, bundle, 1)
            elif size > 1:
                at = _place_to_drop(walker, size)
                bundle = members[at]
                size -= 1
                members[at] = members[size]
                total -= walker.load[bundle]
                walker.frozen_until[bundle] = step + 2 + below(walker.random, TENURE)
                _toggle(walker, bundle, -1)
            if size > 2 and (walker.spread[size] - total) / size > shortfall[row]:
                shortfall[row] = (walker.spread[size] - total) / size
                for at in range(len(members)):
                    found[row, at] = members[at] if at < size else -1
