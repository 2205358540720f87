"""A bound from a semidefinite relaxation with clique inequalities, solved by ADMM.

Let F be the slot-by-slot cost table with K on its diagonal, so that it is positive definite, and let
c = 1 / (1ᵀF⁻¹1). For any timetable, X[i, j] = F[slot i, slot j] has X − c positive semidefinite. Its
entries on the edges of a clique add up to at least the cheapest spread of that many exams. The cost is
linear in X, so any semidefinite S, and any multipliers from 0 up on the cliques, give a bound.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np
from threadpoolctl import threadpool_limits

from cpsched.exam.facts import Array, Facts
from cpsched.exam.model.bound import cheapest_spread
from cpsched.exam.search.proof.clique_kernels import Pool, Walker, project, separate
from cpsched.solving import rng
from cpsched.solving.run import Stint

MOST_BUNDLES = 3000  # the heaviest; pairs with the others count as free
EIGEN_SECONDS = 1.5e-10  # for each step, times the cube of the bundles in the semidefinite block
FEWEST_STEPS = 300  # the block shrinks until this many fit into the time
STIFFNESS = 0.12  # ADMM's penalty, in mean weights; higher mends the dual sooner, and the primal later
SCALING = 0.35  # the power of a bundle's weight by which its row is scaled
OVERSHOOT = 1.6
DIAGONAL = 1.02  # K, over the least that makes F semidefinite
PASSES = 2  # over the cliques, in each step
SEPARATION_INTERVAL = 3
WALK_STEPS = 60
WALKS = 400
NOISE = 0.1  # in a walk's choices, as a share of the dearest pair
REPORT_INTERVAL = 10
LARGEST_CLIQUE = 64
MARGIN = 1e-9  # of the sum of all terms' sizes, which is far more than double precision can lose


class Relaxation:
    def __init__(self, facts: Facts, bundles: Array, seconds: float, generator: np.random.Generator) -> None:
        bundles = bundles[np.argsort(-facts.weight[bundles], kind="stable")][:MOST_BUNDLES]
        self._generator, self._shared = generator, facts.shared_among(bundles)
        self._size = len(bundles)
        self._block = min(self._size, int((seconds / FEWEST_STEPS / EIGEN_SECONDS) ** (1 / 3)))
        self._embed(facts.proximity)
        self._one, self._other = np.nonzero(np.triu(self._shared))
        self._weights = self._shared[self._one, self._other].astype(float)
        self._edge = np.zeros(self._shared.shape, np.uint32)
        self._edge[self._one, self._other] = np.arange(len(self._one))
        self._inner = np.flatnonzero(self._other < self._block)  # the edges inside the block

        weight = self._shared.sum(1)
        self._scale = (np.maximum(weight, 1) / weight.mean()) ** SCALING
        self._penalty = STIFFNESS * weight.sum() / self._size**1.5 / self._high
        self._ease = 1 / (2 * self._penalty * (self._scale[self._one] * self._scale[self._other]) ** 2)
        self._target = np.full(len(self._one), self._level)  # for the edges' prices
        self._scales = np.outer(self._scale[: self._block], self._scale[: self._block]).astype(np.float32)
        self._cone = np.full((self._block,) * 2, self._level, np.float32)
        self._dual = np.zeros_like(self._cone)
        self._root = np.zeros((self._block, 0))  # S is this times its transpose

        self._spread = np.array(cheapest_spread(facts)[: LARGEST_CLIQUE + 1], float)
        self._cliques: dict[tuple[int, ...], Array] = {}
        self._pool = Pool(
            first=np.zeros(1, np.int64), pairs=np.zeros(0, np.uint32), least=np.zeros(0), multiplier=np.zeros(0)
        )
        place = {bundle: at for at, bundle in enumerate(bundles.tolist())}
        groups = (sorted(place[bundle] for bundle in group if bundle in place) for group in facts.groups)
        self._renew_pool(own for own in groups if len(own) < len(self._spread) and self._spread[len(own)] > 0)
        self._walker = Walker(
            price=np.zeros(self._shared.shape, np.float32),
            joined=(self._shared > 0).astype(np.int32),
            spread=self._spread,
            linked=np.zeros(self._size, np.int32),
            load=np.zeros(self._size, np.float32),
            frozen_until=np.zeros(self._size, np.int64),
            members=np.zeros(len(self._spread) - 1, np.int64),
            random=rng.new_state(generator),
        )

    def _embed(self, table: Array) -> None:
        pairs = table[~np.eye(len(table), dtype=bool)]
        self._low, self._high = float(pairs.min()), float(pairs.max())
        self._diagonal = DIAGONAL * max(self._high, -np.linalg.eigvalsh(table)[0])
        full = table + self._diagonal * np.eye(len(table))
        self._level = (1 - 1e-6) / np.linalg.solve(full, np.ones(len(table))).sum()

    def _renew_pool(self, new: Iterable[list[int]]) -> None:
        """Keep the cliques that have a multiplier, and add these."""
        kept = {clique: y for clique, y in zip(self._cliques, self._pool.multiplier.tolist()) if y > 0}
        self._cliques = {clique: self._cliques[clique] for clique in kept}
        for members in new:
            if tuple(members) not in self._cliques:
                table = self._edge[np.ix_(members, members)]
                self._cliques[tuple(members)] = table[np.less.outer(members, members)]
        self._pool = Pool(
            first=np.cumsum([0, *map(len, self._cliques.values())]),
            pairs=np.concatenate([self._pool.pairs[:0], *self._cliques.values()]),
            least=self._spread[[len(clique) for clique in self._cliques]],
            multiplier=np.array([kept.get(clique, 0.0) for clique in self._cliques]),
        )

    def _lent(self) -> Array:
        """For each edge, the multipliers of its cliques."""
        pool = self._pool
        return np.bincount(pool.pairs, np.repeat(pool.multiplier, np.diff(pool.first)), len(self._weights))

    def _separate(self, prices: Array) -> None:
        self._walker.price[self._one, self._other] = self._walker.price[self._other, self._one] = prices
        starts = self._generator.choice(self._size, WALKS, p=self._scale / self._scale.sum())
        found, shortfall = np.full((WALKS, len(self._walker.members)), -1), np.full(WALKS, 1e-3 * self._high)
        separate(self._walker, starts, WALK_STEPS, NOISE * self._high, found, shortfall)
        self._renew_pool(sorted(row[row >= 0].tolist()) for row in found if row[0] >= 0)

    def _step(self) -> Array:
        """Project on the cliques and the box, then on the cone. Returns the edges' prices."""
        raw = self._target - (self._weights - self._lent()) * self._ease
        project(self._pool, raw, self._ease, self._low, self._high, PASSES)
        prices = np.clip(raw, self._low, self._high)
        one, other = self._one[self._inner], self._other[self._inner]
        table = np.clip(self._cone - self._dual, self._low, self._diagonal)
        table[one, other] = table[other, one] = prices[self._inner]
        np.fill_diagonal(table, self._diagonal)
        shifted = OVERSHOOT * table + (1 - OVERSHOOT) * self._cone + self._dual
        values, vectors = np.linalg.eigh((shifted - np.float32(self._level)) * self._scales)
        negative = vectors[:, values < 0] * np.sqrt(-values[values < 0])
        self._dual = -(negative @ negative.T) / self._scales
        self._cone = shifted - self._dual
        self._root = negative * self._scale[: self._block, None] * math.sqrt(self._penalty)
        self._target = prices.copy()
        self._target[self._inner] = (self._cone - self._dual)[one, other]
        return prices

    def bound(self) -> int:
        """The dual value, less a margin for rounding."""
        root = self._root.astype(np.float64)
        dual = root @ root.T
        one, other = self._one[self._inner], self._other[self._inner]
        lent, free = self._lent(), -2 * np.triu(dual, 1)
        left = self._weights - lent
        left[self._inner] += free[one, other]
        free[one, other] = 0
        terms = [
            self._level * dual.sum(),
            -self._diagonal * dual.trace(),
            self._pool.multiplier @ self._pool.least,
            np.minimum(left * self._low, left * self._high).sum(),
            np.minimum(free * self._low, free * self._diagonal).sum(),
        ]
        sizes = self._diagonal * (self._weights.sum() + 2 * lent.sum() + 4 * (abs(root).sum(0) ** 2).sum())
        value = math.fsum(terms) - MARGIN * sizes
        return math.ceil(value) if math.isfinite(value) else 0

    def improve(self, stint: Stint, report: Callable[[int], object]) -> None:
        step = 0
        with threadpool_limits(stint.run.options.workers):
            while stint.progress < 1:
                prices = self._step()
                step += 1
                if step % SEPARATION_INTERVAL == 0:
                    self._separate(prices)
                if step % REPORT_INTERVAL == 0:
                    report(self.bound())
                stint.charge(2e-3 + EIGEN_SECONDS * self._block**3 + 2e-8 * len(self._pool.pairs) + 1e-5 * self._size)
        report(self.bound())
