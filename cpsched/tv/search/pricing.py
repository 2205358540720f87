"""Lagrangian bounds. The rules that the sweep does not know are priced into it.

Those are: each programme at most once (exactly once if required), each event earning once, the minimum length, and a
limit on switches. Any prices give a true bound, and subgradient steps lower it. Cuts through which no path
reaches the goal's floor are dropped on the way, so that the sweeps get ever faster.
"""

import math
from collections.abc import Callable

import numpy as np

from cpsched.solving.jit import Array
from cpsched.tv.instance import Instance
from cpsched.tv.search.goal import Figures, Goal
from cpsched.tv.search.paths import Paths, Prices
from cpsched.tv.spans import Spans

MINUTES_PER_UNIT = 60.0  # an hour short of the minimum weighs like one repeated programme
DEFLECTION = 0.6  # share of the previous direction in the next
PATIENCE = 12  # steps without a better bound before the step size is halved
SMALLEST_STEP = 0.002

# The multipliers are one vector: one for each claim, then one for the length and one for the switches.
CLAIMS, LENGTH, SWITCHES = slice(-2), -2, -1


def score_range(instance: Instance, spans: Spans) -> int:
    """No schedule scores more than this, or less than its negative."""
    day = instance.closing_time - instance.opening_time
    pieces = min(len(spans.keys), day // int(spans.shortest.min(initial=day + 1)))
    values = sum(int(abs(cuts.value).max(initial=0)) for cuts in (spans.joins, spans.leaves))
    return pieces * (values + instance.unit * (instance.switch_penalty + (instance.genre_penalty or 0)))


class Pricing:
    """The schedules whose genre runs keep to `caps` and cost at least `run_cost`."""

    def __init__(
        self,
        goal: Goal,
        spans: Spans,
        caps: Array,
        *,
        run_cost: int,
        start: Array | None,
        report: Callable[[int], object],
    ) -> None:
        self._report = report
        self.goal, self.paths, self._run_cost = goal, Paths(spans, caps, goal.run), run_cost
        wanted = set(goal.instance.required)
        self.required = np.flatnonzero([key in wanted for key in spans.keys] if wanted else [])
        self._irresistible = -2.0 * score_range(goal.instance, spans) - 1
        self.multipliers = np.zeros(spans.claim_count + 2) if start is None else start
        if start is None and not goal.instance.partial:
            self.multipliers[self.required] = self._irresistible
        self.lowest = np.zeros(len(self.multipliers))
        self.lowest[self.required] = -np.inf
        self._value = math.inf
        self._generator = np.random.default_rng(goal.run.options.seed)
        self.figures: Figures  # of the path that gave the bound

    def prices(self, multipliers: Array) -> Prices:
        switch = self.goal.instance.switch_penalty * self.goal.instance.unit + multipliers[SWITCHES]
        return Prices(multipliers[CLAIMS], multipliers[LENGTH] / MINUTES_PER_UNIT, switch)

    def _constant(self, multipliers: Array) -> float:
        """What turns a path's value at the prices into a bound, with room for rounding errors."""
        length = multipliers[LENGTH] * self.goal.instance.min_length / MINUTES_PER_UNIT
        switches = multipliers[SWITCHES] * (self.goal.max_switches or 0)
        rounding = 1e-7 + 1e-13 * (abs(multipliers).sum() + length - self._irresistible)
        return float(multipliers[CLAIMS].sum() - length + switches - self._run_cost + rounding)

    @property
    def bound(self) -> int:
        return math.floor(self._value)

    @property
    def closed(self) -> bool:
        return self._value < self.goal.floor or self.goal.answered

    def _slope(self, figures: Figures, multipliers: Array) -> Array:
        goal = self.goal
        length = (goal.instance.min_length - figures.minutes) / MINUTES_PER_UNIT
        switches = 0 if goal.max_switches is None else figures.switches - goal.max_switches
        slope = np.concatenate([figures.uses - 1.0, [length, switches]])
        slope[(multipliers <= self.lowest) & (slope < 0)] = 0
        return slope

    def evaluate(self, multipliers: Array) -> tuple[float, Figures]:
        """The bound at these multipliers, which are kept if it is the lowest so far, and the path that gives it."""
        path = self.paths.best(self.prices(multipliers))
        figures = self.goal.consider(self.paths.spans, path, self.required)
        value = path.value + self._constant(multipliers)
        if value < self._value or multipliers is self.multipliers:
            self._value, self.multipliers, self.figures = min(value, self._value), multipliers, figures
            self._report(self.bound)
        return value, figures

    def improve(self, steps: int) -> None:
        multipliers, direction = self.multipliers, np.zeros(len(self.multipliers))
        size, stalled = 1.0, 0
        for step in range(steps):
            before = self._value
            value, figures = self.evaluate(multipliers)
            stalled = 0 if value < before - 1e-3 else stalled + 1
            slope = self._slope(figures, multipliers)
            if step % 10 == 0 and not self.closed and (self.goal.instance.partial or self.paths.spans.events):
                self.dive(multipliers)
            if self.closed or size < SMALLEST_STEP or not slope.any():
                return
            if step % 10 == 5 and self.paths.spans.size > 1000:
                self.prune()
            if stalled >= PATIENCE:
                size, stalled = size / 2, 0
            direction = (1 - DEFLECTION) * slope + DEFLECTION * direction
            direction[(multipliers <= self.lowest) & (direction < 0)] = 0
            target = max(self.goal.floor - 1, self._value - 0.1 * abs(self._value) - 100)
            length = size * (value - target) / max(direction @ direction, 0.25 * (slope @ slope))
            multipliers = np.maximum(multipliers + length * direction, self.lowest)

    def through(self) -> tuple[Array, Array]:
        """A bound on the schedules through each join, and through each leave."""
        joins, leaves = self.paths.through(self.prices(self.multipliers))
        constant = self._constant(self.multipliers)
        return joins + constant, leaves + constant

    def prune(self) -> None:
        joins, leaves = (bounds >= self.goal.floor for bounds in self.through())
        if joins.sum() + leaves.sum() < 0.9 * self.paths.spans.size:
            self.paths = Paths(self.paths.spans.select(joins, leaves), self.paths.caps, self.goal.run)

    def insisting(self, multipliers: Array) -> Prices:
        """Prices at which the required programmes are shown, whatever that costs."""
        prices = self.prices(multipliers.copy())
        prices.claims[self.required] = self._irresistible
        return prices

    def dive(self, multipliers: Array) -> None:
        """Find a schedule near these prices."""
        path = self.paths.best_without_repeats(self.insisting(multipliers), self._generator)
        self.goal.consider(self.paths.spans, path, self.required)
