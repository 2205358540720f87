"""Prices and schedules for a guide that is cut into hundreds of pieces and has no copies of events.

Its hours have little to do with each other, so one step size for them all is no use: here every price moves
by its own programme's surplus. Most sweeps see only the cuts that are nearly the best at the prices.
"""

from typing import NamedTuple

import numpy as np

from cpsched.solving.jit import Array
from cpsched.tv.search.paths import Path, Paths
from cpsched.tv.search.pricing import CLAIMS, Pricing

WORKING_SHARE = 0.2  # of the cuts; fewer make sweeps faster, and their prices less true of the whole
LARGEST_SURPLUS = 2  # showings too many that count in one step
AVERAGED_SHARE = 8  # the last eighth or so of the steps is averaged


class Stage(NamedTuple):
    """Its steps are shares of what a piece is worth."""

    first_step: float
    last_step: float
    steps: int


ROUGH = Stage(first_step=0.6, last_step=0.03, steps=40)
FINE = Stage(first_step=0.06, last_step=0.005, steps=150)
DIVE_STEP = 0.03
FIRST_RATE, LOWEST_RATE = 0.1, 0.02  # the chance that a programme is held in one step of a dive; lower ends better
SHIFTS = 40  # sweeps that move the pieces of a schedule by up to D minutes each


class LongGuide:
    def __init__(self, pricing: Pricing) -> None:
        self._pricing, self._generator = pricing, np.random.default_rng(pricing.goal.run.options.seed)
        self._worth = max(1.0, abs(pricing.figures.score) / max(1, pricing.figures.pieces))
        self._rate = FIRST_RATE
        self._multipliers = self._settle(pricing.paths, pricing.multipliers, ROUGH)

    def improve(self) -> None:
        """Lower the bound, and look for a schedule. Each call takes more care than the last."""
        pricing, care = self._pricing, self._rate / FIRST_RATE
        stage = FINE._replace(first_step=FINE.first_step * care, last_step=FINE.last_step * care)
        self._multipliers = self._settle(self._working_set(), self._multipliers, stage)
        if not pricing.closed:
            dive = _Dive(pricing, self._working_set(), self._generator)
            dive.shift(dive.descend(self._multipliers, DIVE_STEP * self._worth, self._rate))
        self._rate = max(LOWEST_RATE, self._rate / 2)

    def _working_set(self) -> Paths:
        paths = self._pricing.paths
        joins, leaves = paths.through(self._pricing.prices(self._multipliers))
        least = np.quantile(np.concatenate([joins, leaves]), 1 - WORKING_SHARE, method="lower") - 1e-6
        return Paths(paths.spans.select(joins >= least, leaves >= least), paths.caps, self._pricing.goal.run)

    def _settle(self, paths: Paths, start: Array, stage: Stage) -> Array:
        multipliers, average = start.copy(), start.copy()
        for number, step in enumerate(np.geomspace(stage.first_step, stage.last_step, stage.steps) * self._worth):
            path = paths.best(self._pricing.prices(multipliers))
            multipliers = _stepped(self._pricing, multipliers, _uses(paths, path), step)
            average += (multipliers - average) * AVERAGED_SHARE / (number + AVERAGED_SHARE)
        self._pricing.evaluate(average)
        return average


def _uses(paths: Paths, path: Path) -> Array:
    return np.bincount(paths.programme_of_join[path.joins], minlength=len(paths.spans.keys))


def _stepped(pricing: Pricing, multipliers: Array, uses: Array, step: float) -> Array:
    surplus = np.append(np.minimum(uses - 1, LARGEST_SURPLUS), [0, 0])
    return np.maximum(multipliers + step * surplus, pricing.lowest)


class _Dive:
    """A programme that is held can be joined only within D minutes, so it cannot be shown twice."""

    def __init__(self, pricing: Pricing, paths: Paths, generator: np.random.Generator) -> None:
        self._pricing, self._paths, self._generator = pricing, paths, generator
        self._programme, self._time = paths.programme_of_join, paths.spans.joins.time
        self._count = len(paths.spans.keys)
        self._held, self._held_at = np.zeros(self._count, bool), np.zeros(self._count, np.int64)

    def _sweep(self, multipliers: Array) -> Path:
        pricing, width = self._pricing, self._pricing.goal.instance.shortest
        offset = self._time - (self._held_at - self._generator.integers(0, width, self._count))[self._programme]
        allowed = ~self._held[self._programme] | ((offset >= 0) & (offset < width))
        prices = pricing.insisting(np.where(np.append(self._held, [False, False]), 0, multipliers))
        path = self._paths.best(prices, np.where(allowed, self._paths.spans.joins.value, -np.inf))
        joins = self._generator.permutation(path.joins)
        self._held_at[self._programme[joins]] = self._time[joins]
        return path

    def descend(self, multipliers: Array, step: float, rate: float) -> Path:
        """Hold ever more of the programmes in demand where they are shown, while the prices of the others adjust."""
        haste = 1.0
        while True:
            path = self._sweep(multipliers)
            uses = _uses(self._paths, path)
            in_demand = ~self._held & ((multipliers[CLAIMS] > 0) | (uses > 1))
            if uses.max(initial=0) <= 1 and not in_demand[uses == 0].any():
                return path
            multipliers = _stepped(self._pricing, multipliers, uses, step * haste)
            self._held |= in_demand & (uses > 0) & (self._generator.random(self._count) < rate * haste)
            haste += rate

    def shift(self, path: Path) -> None:
        """Hold every programme, those that are not shown at some minute of theirs, and take the best path."""
        first = np.searchsorted(self._programme, np.arange(self._count))
        cuts = np.bincount(self._programme, minlength=self._count)
        self._held[:] = True
        for _ in range(SHIFTS if len(self._time) else 0):
            anywhere = np.minimum(first + self._generator.integers(0, np.maximum(cuts, 1)), len(self._time) - 1)
            self._held_at = np.where(_uses(self._paths, path) > 0, self._held_at, self._time[anywhere])
            path = self._sweep(self._pricing.multipliers)
        self._pricing.goal.consider(self._paths.spans, path, self._pricing.required)
