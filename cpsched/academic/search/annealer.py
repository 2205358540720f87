"""Drives the kernel: coolings from nothing, and milder ones from a good plan."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from cpsched.academic.facts import Facts
from cpsched.academic.instance import Instance
from cpsched.academic.records import Period, Room, Seat, Talk, Track
from cpsched.academic.revising.homes import as_one_goal, weight_of_a_move
from cpsched.academic.search import moves
from cpsched.academic.search.kernels import anneal
from cpsched.academic.search.state import Score, State
from cpsched.academic.weights import POINT
from cpsched.solving.jit import Array
from cpsched.solving.run import SEARCH, Run, Stint, idle_run

SECONDS_PER_WORK = 4.5e-8
CHUNK = 200_000  # kernel work between looks at the clock
STEPS = 80  # changes of temperature in one cooling, at least

MIX = {
    moves.SWAP: 16,
    moves.INSERT: 12,
    moves.BRANCH: 6,
    moves.DISSOLVE: 3,
    moves.REPACK: 2,
    moves.WAIT: 2,
    moves.GO_HOME: 15,
    moves.CELL: 30,
    moves.RUN: 10,
    moves.JOIN: 10,
    moves.SLIDE: 6,
    moves.CHAIN: 6,
    moves.GATHER: 4,
}

COLD = 0.15  # in the smallest price
TIDY_HOT, TIDY_COLD = 0.5 * POINT, 0.5  # in the price of the least untidiness
REGROUPING = 0.4  # the price of a point of untidiness while sessions are regrouped, in the smallest price
MOVES_HOT, MOVES_COLD = 0.5, 0.1  # in the price of a move
FAR_BELOW = 1e-3  # the price of one goal, beside that of the goal before it
SCATTER = 0.03  # of the price of a pause; it yields to the temperature, where that is lower
# The price of a fault rises while the plan has any, and falls while it has none. So the search passes through plans
# in which a few talks have no place, which is often the only way from one full plan to another.
RISE, FALL = 1.4, 1.1


def _prices_in(facts: Facts) -> Array:
    weights = facts.weights
    single = [
        weights.rooms_per_track,
        weights.parallel_tracks,
        weights.split_tracks,
        max(facts.order) and weights.order,
    ]
    single += [price for link in facts.links for price in (link.in_period, link.in_slot)]
    tables = (facts.talk_period, facts.talk_room, facts.track_period, facts.track_room, facts.cell_price)
    prices = np.concatenate([single, facts.side_by_side.ravel(), *(table.ravel() for table in tables)])
    return prices[prices > 0] if prices.any() else np.ones(1)


class Annealer:
    """It keeps the best plan of its own line of coolings, and offers the run those that may beat the run's."""

    def __init__(self, facts: Facts, run: Run, home: Mapping[int, Seat], generator: np.random.Generator) -> None:
        self._facts, self._run, self._home, self._random = facts, run, home, generator
        self._state = state = State(facts, home, generator)
        self.seats: Mapping[int, Seat] = {}
        self.score: Score | None = None
        prices, has_homes = _prices_in(facts), bool(home or facts.pins)
        self._unit, self._dearest = float(prices.min()), float(prices.max())
        self._move_price = self._dearest / FAR_BELOW if home else 0.0
        self._dearest_move, self._untidy_price = (
            weight_of_a_move(home) * self._move_price,
            self._unit * FAR_BELOW / POINT,
        )
        state.tally["untidy_price"], state.tally["move_price"] = self._untidy_price, self._move_price
        state.tally["fault_price"] = self._dearest
        mix = MIX | ({} if has_homes else {moves.GO_HOME: 0})
        self._kinds = np.repeat(np.array(list(mix), np.int32), list(mix.values()))
        self._track_of = np.array(facts.track_of, np.int32)

    def _tracks_to_try(self) -> Array:
        """By their size. As many tries again go to those that have a fault, or else a talk away from home."""
        scores = self._state.plan.scores
        troubled = np.flatnonzero(scores["faults"] if scores["faults"].any() else scores["moves"]).astype(np.int32)
        return np.concatenate([self._track_of, np.resize(troubled, len(self._track_of) if len(troubled) else 0)])

    def _step(self, temperature: float, work: int) -> float:
        """Returns the work done, in the run's units."""
        state, before = self._state, int(self._state.tally["work"])
        state.tally["scatter_price"] = min(SCATTER * self._facts.weights.split_tracks, 10 * SCATTER * temperature)
        anneal(state.plan, state.prices, self._kinds, self._tracks_to_try(), temperature, work)
        return (int(state.tally["work"]) - before + 500) * SECONDS_PER_WORK

    def _cool(self, stint: Stint, hot: float, cold: float, is_done: Callable[[], bool] = lambda: False) -> None:
        tally, work = self._state.tally, min(CHUNK, 1 + int(stint.length / STEPS / SECONDS_PER_WORK))
        stint.charge(self._step(hot, 0))
        while (progress := stint.progress) < 1 and not is_done():
            temperature = hot * math.pow(cold / hot, progress)
            price = tally["fault_price"] * (RISE if self._state.has_faults else 1 / FALL)
            least = 2 * max(temperature, self._dearest_move, self._unit)
            tally["fault_price"] = min(max(price, least), (least + self._dearest) / FAR_BELOW)
            stint.charge(self._step(temperature, work))

    def _take_best(self) -> bool:
        """Returns whether it is better than the line's so far, by more than its tidiness."""
        found, before = self._state.best_score, self.score
        if before is None or found[:3] <= before[:3]:
            self.seats, self.score = self._state.best(), found
        return before is None or found[:3] < before[:3]

    @property
    def matches_the_run(self) -> bool:
        best, score = self._run.best, self.score
        return (
            score is not None
            and not score.faults
            and (
                best is None
                or (score.moves, score.cost) <= (as_one_goal(self._home, self._run.standing), best.verdict.objective)
            )
        )

    def _is_at_the_bound(self) -> bool:
        best = self._state.best_score
        return self._run.objective_proven or best[:3] == (0, 0, self._run.bound)

    def start_from(self, seats: Mapping[int, Seat]) -> None:
        """A new line."""
        self.seats, self.score = seats, None

    def _offer(self) -> None:
        if self.matches_the_run:
            self._run.offer(self._facts.solution(self.seats), SEARCH)
        elif self._run.best is None:
            self._run.consider(self._facts.solution(self.seats), SEARCH)

    def tidy(self, length: float, threads: int) -> None:
        """At no cost."""
        tally, fault_price = self._state.tally, float(self._state.tally["fault_price"])
        self._state.load(self.seats)
        tally["fault_price"] = (self._dearest + self._dearest_move) / FAR_BELOW
        self._cool(Stint(self._run, length, threads), TIDY_HOT * self._untidy_price, TIDY_COLD * self._untidy_price)
        tally["fault_price"] = fault_price
        self._take_best()
        self._offer()

    def regroup(self, length: float, threads: int) -> None:
        """Tidy by way of dearer plans, for the sessions that only those can merge."""
        self._state.load(self.seats)
        self._state.tally["untidy_price"] = REGROUPING * self._unit / POINT
        self._cool(Stint(self._run, length, threads), self._heat(0.4, 1), COLD * REGROUPING * self._unit)
        self._state.tally["untidy_price"] = self._untidy_price
        self._take_best()
        self.tidy(length / 3, threads)

    def _hottest(self) -> float:
        """What a track costs, or what it costs to break one up: little else has to melt."""
        if self._run.objective is None:
            return max(self._dearest / 10, 3 * self._unit)
        weights, of_track = self._facts.weights, self._run.objective / len(self._facts.members)
        return max(2 * of_track, weights.rooms_per_track / 2, weights.split_tracks / 2, 3 * self._unit)

    def _heat(self, least: float, most: float) -> float:
        """A random temperature, between these shares of the range."""
        cold = COLD * self._unit
        return cold * math.pow(self._hottest() / cold, self._random.uniform(least, most))

    def cool(self, length: float, threads: int, least_heat: float, most_heat: float) -> bool:
        """From the line's best plan. A heat is a share of the range of temperatures. Returns whether it gained."""
        self._state.load(self.seats)
        if self._home and (not self._run.priority_proven or not self.score or self.score.faults):
            length /= 2
            self._cool(Stint(self._run, length, threads), MOVES_HOT * self._dearest_move, MOVES_COLD * self._move_price)
            self._state.load(self._state.best())
        self._cool(
            Stint(self._run, length, threads),
            self._heat(least_heat, most_heat),
            COLD * self._unit,
            self._is_at_the_bound,
        )
        has_gained = self._take_best()
        if has_gained and self.matches_the_run:
            self.tidy(length / 10, threads)
        elif has_gained:
            self._offer()
        return has_gained


def warm_up() -> None:
    instance = Instance(talks=[Talk("", "")], tracks=[Track("")], periods=[Period("")], rooms=[Room("")])
    Annealer(Facts(instance), idle_run(), {}, np.random.default_rng(0)).cool(0.0, 1, 0, 0)
