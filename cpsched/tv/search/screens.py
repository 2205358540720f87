"""Several screens. The claims on programmes and events are priced, so that each screen is a sweep of its own.

Any prices give a true bound, and subgradient steps lower it. The same prices steer the search, which takes
a few screens out of the schedule and fills them again, one by one, from what the others have left.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from attrs import define, evolve

from cpsched.solving.jit import Array
from cpsched.solving.run import SEARCH, Run
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.search.goal import Figures
from cpsched.tv.search.paths import Path, Paths, Prices
from cpsched.tv.search.pricing import MINUTES_PER_UNIT, score_range
from cpsched.tv.spans import Spans

MEMORY = 0.15  # over the screens: the share of the latest slope in a step's direction; less is steadier, and slower
PATIENCE = 25  # steps without a better bound before the step size shrinks
SHRINKING, GROWING = 0.7, 1.08
SMALLEST_STEP = 2e-4
NOISE = 0.01  # in the search's prices, as a share of a typical programme's worth
TOLERANCE = 0.15  # of that worth: a loss that the search accepts now and then
MOST_REFILLED = 3  # screens
LENGTH_TRIES = 12  # doublings of what a minute earns, to reach the minimum length


@define
class _Group:
    """Screens that are alike."""

    view: Instance
    screens: list[int]
    bounding: Paths  # ignores a soft limit on genre runs
    keeping: list[Paths]  # for schedules: that one, and under a soft limit also one that keeps to it


@define
class _Day:
    """What one screen shows."""

    spans: Spans
    path: Path
    figures: Figures
    value: float  # its score, less a great deal for what it falls short of the minimum length


class _Evaluation(NamedTuple):
    """Of one set of multipliers."""

    bound: float
    slope: Array
    best_days: list[float]  # what each group's best path is worth at the prices


class Screens:
    def __init__(self, instance: Instance, spans: Sequence[Spans], run: Run) -> None:
        self._instance, self._run, self._generator = instance, run, run.generators()[0]
        self._groups: list[_Group] = []
        for number, (view, own) in enumerate(zip(instance.views, spans)):
            if alike := next((group for group in self._groups if group.view is view), None):
                alike.screens.append(number)
            else:
                self._groups.append(self._group(view, [number], own))
        self._group_of = {number: group for group in self._groups for number in group.screens}
        self._claims, self._most = spans[0].claim_count, spans[0].most_claims(instance)
        self._least = np.array([instance.needed.get(key, 0) for key in spans[0].keys] + [0] * len(spans[0].events))
        self._required = np.flatnonzero(self._least)
        self._slope_of_nothing = np.concatenate([-self._most, np.zeros(len(self._groups))])
        self._great = 2.0 * sum(score_range(view, own) for view, own in zip(instance.views, spans)) + 1
        # One multiplier for each claim, then one for the length on each group's screens.
        self._multipliers = np.zeros(self._claims + len(self._groups))
        self._lowest = np.zeros(len(self._multipliers))
        self._lowest[self._required] = -np.inf
        self._trial, self._direction = self._multipliers, np.zeros(len(self._multipliers))
        self._size, self._stalled = 1.0, 0
        self.bound, self._worst_score = math.inf, -self._great / 2
        self._days: dict[int, _Day] = {}
        self._value = self._record = -math.inf

    def _group(self, view: Instance, screens: list[int], spans: Spans) -> _Group:
        paths = [Paths(spans, spans.caps(view), self._run)]
        if view.genre_penalty:
            paths.append(Paths(spans, spans.caps(evolve(view, genre_penalty=None)), self._run))
        return _Group(view, screens, bounding=paths[0], keeping=paths)

    @property
    def floor(self) -> float:
        """Only a score this high is of interest."""
        if self._run.objective is None:
            return self._worst_score
        return round(self._run.objective * self._instance.unit) + 1

    @property
    def has_converged(self) -> bool:
        return self._size < SMALLEST_STEP

    def _prices(self, multipliers: Array, number: int) -> Prices:
        switch = float(self._instance.switch_penalty * self._instance.unit)
        return Prices(multipliers[: self._claims], multipliers[self._claims + number] / MINUTES_PER_UNIT, switch)

    def _evaluate(self, multipliers: Array) -> _Evaluation:
        least, slope, values = self._instance.min_length, self._slope_of_nothing.copy(), []
        rewarded = self._required[multipliers[self._required] < 0]
        slope[rewarded] = -self._least[rewarded]
        bound = -np.einsum("i,i", multipliers, slope) + 1e-7 + 1e-13 * (abs(multipliers).sum() + self._great)
        for number, group in enumerate(self._groups):
            prices, alike = self._prices(multipliers, number), len(group.screens)
            path = group.bounding.best(prices)
            figures = Figures(group.view, group.bounding.spans, path)
            values.append(path.value)
            bound += alike * (path.value - prices.minute * least)
            slope[: self._claims] += alike * figures.uses
            slope[self._claims + number] = alike * (least - figures.minutes) / MINUTES_PER_UNIT
        return _Evaluation(float(bound), slope, values)

    def tighten_bound(self, steps: int) -> None:
        """Steps of the volume algorithm: from the best multipliers so far, along an average of the slopes."""
        for _ in range(steps):
            value, slope, _ = self._evaluate(self._trial)
            share = (
                1.0 if math.isinf(self.bound) else MEMORY / len(self._group_of) * (0.3 + 0.7 * min(1.0, 5 * self._size))
            )
            self._direction = share * slope + (1 - share) * self._direction
            self._stalled += 1
            if value < self.bound - 1e-4:
                self._multipliers, self.bound, self._stalled = self._trial, value, 0
                self._size = min(2.0, self._size * (GROWING if slope @ self._direction > 0 else 1))
                self._run.tighten(self._instance.points(max(math.floor(value), int(self.floor) - 1)), SEARCH)
            elif self._stalled >= PATIENCE * math.sqrt(len(self._group_of)):
                self._size, self._stalled = self._size * SHRINKING, 0
            direction = np.where((self._multipliers <= self._lowest) & (self._direction < 0), 0, self._direction)
            if self.bound < self.floor:
                self._size = 0
                return
            if not direction.any():
                return
            target = max(self.floor - 1, self.bound - 0.1 * abs(self.bound) - 100)
            length = 0.1 * self._size * (self.bound - target) / (direction @ direction)
            self._trial = np.maximum(self._multipliers + length * direction, self._lowest)

    def core(self, floor: float) -> list[Spans]:
        """For each screen, the cuts through which a schedule can reach the floor."""
        priced, cores = self._evaluate(self._multipliers), {}
        for number, group in enumerate(self._groups):
            joins, leaves = group.bounding.through(self._prices(self._multipliers, number))
            least = floor - priced.bound + priced.best_days[number]
            cores[id(group)] = group.bounding.spans.select(joins >= least, leaves >= least)
        return [cores[id(self._group_of[screen])] for screen in sorted(self._group_of)]

    def least_day(self, floor: float) -> tuple[Array, float]:
        """For screens that are all alike: prices, and what each day is worth at them if the floor is reached."""
        priced = self._evaluate(self._multipliers)
        return self._multipliers[: self._claims], floor - priced.bound + priced.best_days[0]

    def prune(self) -> None:
        cores = self.core(self.floor)
        for group in self._groups:
            spans = cores[group.screens[0]]
            if spans.size < 0.9 * group.bounding.spans.size:
                pruned = self._group(group.view, group.screens, spans)
                group.bounding, group.keeping = pruned.bounding, pruned.keeping

    def _fill(self, screen: int, prices: Array) -> _Day:
        """The best day for one screen. What is taken costs infinitely much."""
        group, least, found = self._group_of[screen], self._instance.min_length, []
        base = self._prices(self._multipliers, self._groups.index(group))
        for paths in group.keeping:
            minute = 0.0
            for _ in range(LENGTH_TRIES):
                path = paths.best_without_repeats(Prices(prices.copy(), minute, base.switch), self._generator)
                figures = Figures(group.view, paths.spans, path)
                if figures.minutes >= least:
                    break
                minute = max(2 * minute, base.minute, 0.05)
            found.append(
                _Day(paths.spans, path, figures, figures.score - self._great * max(0, least - figures.minutes))
            )
        return max(found, key=lambda day: day.value - prices[day.figures.claims].sum())

    def _refill(self, days: dict[int, _Day], screen: int, prices: Array) -> None:
        made, uses = self._uses(day for other, day in days.items() if other != screen)
        prices = prices.copy()
        prices[self._required[uses[self._required] < self._least[self._required]]] = -self._great
        prices[made[uses[made] >= self._most[made]]] = np.inf
        days[screen] = self._fill(screen, prices)

    def _uses(self, days: Iterable[_Day]) -> tuple[Array, Array]:
        """The claims that the days make, and how often each claim is made."""
        made = np.concatenate([np.zeros(0, np.int64), *(day.figures.claims for day in days)])
        return made, np.bincount(made, minlength=self._claims)

    def search(self, rounds: int) -> None:
        screens, chance = len(self._group_of), self._generator
        for _ in range(rounds):
            if not self._days or chance.random() < 0.5 / screens:
                count = screens
            else:
                count = min(screens, int(chance.integers(2, MOST_REFILLED + 1)))
            chosen = chance.permutation(screens)[:count].tolist()
            days = {screen: day for screen, day in self._days.items() if screen not in chosen}
            worth = self._typical_worth()
            prices = self._multipliers[: self._claims] * chance.uniform(0.85, 1.0)
            for screen in chosen[:-1]:
                self._refill(days, screen, prices + chance.normal(0, NOISE * worth, self._claims))
            for screen in [chosen[-1], *chosen[:-1]]:
                self._refill(days, screen, chance.normal(0, 1e-3, self._claims))
            self._accept(days, TOLERANCE * worth * chance.exponential() / screens)

    def _typical_worth(self) -> float:
        pieces = sum(len(day.path.joins) for day in self._days.values())
        return abs(sum(day.figures.score for day in self._days.values())) / max(1, pieces)

    def _accept(self, days: dict[int, _Day], allowance: float) -> None:
        _, uses = self._uses(days.values())
        lacking = np.maximum(0, self._least[self._required] - uses[self._required]).sum()
        value = sum(day.value for day in days.values()) - self._great * lacking
        if value >= self._value - allowance:
            self._days, self._value = days, value
        if value > self._record:
            self._record = value
            each = (
                (screen, day.spans.solution(day.path.joins, day.path.leaves)) for screen, day in sorted(days.items())
            )
            self._run.consider(
                Solution(evolve(s, screen=screen + 1) for screen, own in each for s in own.showings), SEARCH
            )
