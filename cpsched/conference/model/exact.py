"""What CP-SAT does for a conference: the whole model, the hard rules alone, and neighbourhoods."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from cpsched.conference.facts import Array, Facts, Place
from cpsched.conference.instance import Solution
from cpsched.conference.model.explain import explain
from cpsched.conference.model.formulation import Formulation
from cpsched.solving.cpsat import Values, minimise_in_turn, new_model, solve_model
from cpsched.solving.run import CPSAT, Run, Stint, Stopped

NEIGHBOURHOOD_SEATS = 600
NEIGHBOURHOOD_SECONDS = 0.5
FREED = 3  # sessions that may change their time, in each neighbourhood


def _take(formulation: Formulation, run: Run, solver: Values) -> None:
    run.offer(formulation.solution(solver), CPSAT)


def _priorities(formulation: Formulation, facts: Facts, run: Run, home: Mapping[int, Place]) -> list[object]:
    aims: list[object] = [formulation.left_out()] if facts.instance.allow_unscheduled else []
    return aims + ([formulation.moved_from(home)] if run.options.keep else [])


def settle_hard_rules(facts: Facts, run: Run, home: Mapping[int, Place], length: float) -> None:
    """Without wishes: find a plan that leaves out and moves the fewest sessions, or prove that none exists."""
    formulation = Formulation(facts.instance, facts, new_model(run), with_wishes=False)
    aims = _priorities(formulation, facts, run, home)
    if run.best:
        formulation.hint(run.best.solution)
    outcome = minimise_in_turn(formulation.model, aims, run, length, partial(_take, formulation, run))
    run.priority_proven |= outcome.proven and outcome.found
    if outcome.infeasible and run.best is None:
        explain(facts, run)
        raise Stopped


def solve_whole(
    facts: Facts,
    run: Run,
    home: Mapping[int, Place],
    length: float = math.inf,
    *,
    workers: int | None = None,
    until: Callable[[], bool] = lambda: False,
) -> None:
    """The full model, among plans that leave out and move no more sessions than the best so far."""
    formulation = Formulation(facts.instance, facts, new_model(run))
    aims = _priorities(formulation, facts, run, home)
    if run.best:
        formulation.hint(run.best.solution)
        left_out, moved = run.standing or (0, 0)
        limits = [left_out] * facts.instance.allow_unscheduled + [moved] * run.options.keep
        for aim, limit in zip(aims, limits):
            formulation.model.add(aim <= limit)  # type: ignore[operator]
    # With fewer left out, more moves might be needed; then this model would not hold the optimum.
    is_whole = run.priority_proven or len(aims) < 2

    def bound(value: float) -> None:
        if is_whole:
            run.tighten(value / formulation.scale, CPSAT)

    take = partial(_take, formulation, run)
    outcome = solve_model(
        formulation.model, run, length, workers=workers, on_solution=take, on_bound=bound, until=until
    )
    if outcome.infeasible and run.best is None:
        explain(facts, run)
        raise Stopped


def _neighbourhood(facts: Facts, places: dict[int, Place], generator: np.random.Generator) -> dict[int, Array]:
    """The sessions of a few blocks, with the starts that each may take. Most keep the one that they have."""
    block, position = np.array(facts.instance.block_of), np.arange(len(facts.instance.slots))
    chosen: list[int] = []
    inside = np.zeros(len(block), bool)
    for number in generator.permutation(len(facts.instance.blocks)):
        inside |= block == number
        chosen = [a for a, (start, _) in places.items() if inside[start]]
        if sum(len(facts.seats_at[a]) for a in chosen) > NEIGHBOURHOOD_SEATS / 2:
            break
    scope = {a: position == places[a][0] for a in chosen}
    for a in generator.permutation(chosen)[: generator.integers(FREED + 1)].tolist():
        scope[a] = facts.starts[a] & inside
    for a, b in facts.before:  # a dependency on a session outside narrows the starts
        if a in scope and b in places and b not in scope:
            scope[a] &= position + facts.duration[a] <= places[b][0]
        if b in scope and a in places and a not in scope:
            scope[b] &= position >= places[a][0] + facts.duration[a]
    return scope


def improve(facts: Facts, run: Run, generator: np.random.Generator, stint: Stint) -> None:
    """Solve neighbourhoods of the best plan exactly: all rooms and attendance in them, and a few times."""
    while stint.progress < 1 and run.best:
        best, before = run.best.solution, run.spent
        scope = _neighbourhood(facts, facts.places(best), generator)
        formulation = Formulation(facts.instance, facts, new_model(run), scope=scope)
        formulation.model.add(formulation.left_out() == 0)
        formulation.hint(best)
        length = min(NEIGHBOURHOOD_SECONDS, stint.length - stint.spent)
        outcome = solve_model(formulation.model, run, length, workers=1, linearization_level=2)
        if outcome.found:
            part = {p.session: p for p in formulation.solution(outcome.solver).placements}
            run.offer(Solution(part.get(p.session, p) for p in best.placements), CPSAT)
        stint.count(run.spent - before)
