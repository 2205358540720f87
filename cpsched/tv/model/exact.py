"""Answers a goal with a proof: priced sweeps cut the guide down, and CP-SAT settles what is left.

A soft genre limit is handled by branching on the longest run of each genre.
"""

import heapq
import math
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from cpsched.solving.cpsat import new_model, solve_model
from cpsched.solving.jit import Array
from cpsched.solving.run import CPSAT, SEARCH, Stopped
from cpsched.tv.model.formulation import TUNING, Formulation, size
from cpsched.tv.search.goal import Goal, run_cost
from cpsched.tv.search.long_guides import LongGuide
from cpsched.tv.search.pricing import Pricing
from cpsched.tv.spans import Spans

STEPS = 600  # of pricing, before CP-SAT takes over; more leave it a smaller model
STEPS_BEFORE_BRANCHING = 30
LONG_GUIDE_PIECES, STEPS_BEFORE_DIVING, DIVES = 300, 8, 4
FIRST_MODEL_CUTS = 400  # each further model has twice as many
LARGEST_MODEL_TERMS = 3_000_000


class Node(NamedTuple):
    """The schedules in which the longest run of each genre costs like `low` or more, and keeps to `caps`."""

    low: Array
    caps: Array
    spans: Spans
    multipliers: Array | None


class _Waiting(NamedTuple):
    """In a heap, the highest bound comes first, and of equals the oldest."""

    negated_bound: float
    age: int
    node: Node


def _root(goal: Goal, spans: Spans) -> Node:
    instance = goal.instance
    limit = np.full(len(spans.genres), instance.max_consecutive_genre)
    return Node(low=limit, caps=spans.caps(instance), spans=spans, multipliers=None)


def _branch(node: Node, pricing: Pricing) -> list[Node]:
    """Split on the genre whose run is the furthest beyond what the node pays for, if any is."""
    runs = pricing.figures.runs
    if not (runs > node.low).any():
        return []
    genre = int(np.argmax(runs - node.low))
    low, caps = node.low.copy(), node.caps.copy()
    caps[genre] = min((low[genre] + runs[genre] - 1) // 2, 2 * low[genre])
    low[genre] = caps[genre] + 1
    pricing.prune()
    pruned = node._replace(spans=pricing.paths.spans, multipliers=pricing.multipliers)
    return [pruned._replace(caps=caps), pruned._replace(low=low)]


def _price(pricing: Pricing, steps: int) -> None:
    if steps == STEPS and pricing.goal.instance.partial and not pricing.paths.spans.events:
        pricing.evaluate(pricing.multipliers)
        if pricing.figures.pieces > LONG_GUIDE_PIECES:
            pricing.improve(STEPS_BEFORE_DIVING)
            guide = None if pricing.closed else LongGuide(pricing)
            for _ in range(DIVES):
                if guide and not pricing.closed:
                    guide.improve()
                    pricing.prune()
    pricing.improve(steps)


def answer(goal: Goal, spans: Spans) -> None:
    """Returns once nothing reaches the goal's floor. `goal.best` is then the best there is, or None."""
    order = count()
    queue = [_Waiting(-math.inf, next(order), _root(goal, spans))]
    rounds = (STEPS_BEFORE_BRANCHING, STEPS) if goal.instance.genre_penalty else (STEPS,)

    def report(ceiling: float, bound: int, engine: str = SEARCH) -> None:
        waiting = -queue[0].negated_bound if queue else -math.inf
        goal.on_bound(int(max(min(ceiling, bound), waiting, goal.floor - 1)), engine)

    while queue and -queue[0].negated_bound >= goal.floor and not goal.answered:
        negated, _, node = heapq.heappop(queue)
        tell = partial(report, -negated)
        cost = run_cost(goal.instance, node.low)
        pricing = Pricing(goal, node.spans, node.caps, run_cost=cost, start=node.multipliers, report=tell)
        for steps in rounds:
            _price(pricing, steps)
            if pricing.closed:
                break
            if children := _branch(node, pricing):
                for child in children:
                    heapq.heappush(queue, _Waiting(max(negated, -pricing.bound), next(order), child))
                break
        else:
            _close(goal, pricing, tell)
    goal.on_bound(goal.floor - 1, SEARCH)


def _close(goal: Goal, pricing: Pricing, report: Callable[..., object]) -> None:
    """Give CP-SAT the most promising cuts, and more of them until all that matter are covered."""
    cuts = FIRST_MODEL_CUTS
    while not pricing.closed:
        joins, leaves = pricing.through()
        bounds = np.sort(np.concatenate([joins, leaves]))[::-1]
        level = goal.floor if cuts >= len(bounds) else max(goal.floor, math.floor(max(bounds[cuts], goal.floor)))
        core = pricing.paths.spans.select(joins >= level, leaves >= level)
        if size(goal.instance, core) > LARGEST_MODEL_TERMS:
            _price(pricing, STEPS)
            pricing.dive(pricing.multipliers)
            continue
        _solve_core(goal, core, level, report)
        # Any schedule that scores `level` or more lies in the core, which holds none above the floor.
        report(level - 1, CPSAT)
        if level <= goal.floor:
            return
        cuts = max(2 * cuts, 2 * core.size)


def _solve_core(goal: Goal, core: Spans, level: int, report: Callable[..., object]) -> None:
    run = goal.run
    formulation = Formulation(goal.instance, core, new_model(run))
    formulation.model.add(formulation.score >= goal.floor)
    if goal.max_switches is not None:
        formulation.model.add(formulation.switches <= goal.max_switches)
    outcome = solve_model(
        formulation.model,
        run,
        on_solution=lambda solver: goal.take(formulation.solution(solver), CPSAT),
        on_bound=lambda bound: report(max(level - 1, round(bound)), CPSAT),
        stop_after_first_solution=goal.first_will_do,
        **TUNING,
    )
    if not (outcome.proven or goal.answered):
        raise Stopped
