"""What CP-SAT does for a conference: the hard rules alone, the wishes, and the penalty."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.goals import Standing
from cpsched.conference.model.explain import explain
from cpsched.conference.model.formulation import Formulation
from cpsched.solving.cpsat import Values, minimise_in_turn, new_model, solve_model
from cpsched.solving.run import CPSAT, Run, Stopped

Home = Mapping[int, Place]


def _offer(formulation: Formulation, run: Run, solver: Values) -> None:
    run.offer(formulation.solution(solver), CPSAT)


def _explain_unless_solved(facts: Facts, run: Run) -> None:
    if run.best is None:
        explain(facts, run)
        raise Stopped


def settle_hard_rules(facts: Facts, run: Run, home: Home, length: float) -> None:
    """Without wishes: find a plan that leaves out and moves the fewest sessions, or prove that none exists."""
    formulation = Formulation(facts.instance, facts, new_model(run), with_wishes=False)
    aims = []
    if facts.instance.allow_unscheduled:
        aims.append(formulation.left_out())
    if home:
        aims.append(formulation.moved_from(home))
    if run.best:
        formulation.hint(run.best.solution)
    outcome = minimise_in_turn(formulation.model, aims, run, length, partial(_offer, formulation, run))
    run.prove_priority(outcome.proven and outcome.found)
    if outcome.infeasible:
        _explain_unless_solved(facts, run)


def _whole_model(facts: Facts, run: Run, home: Home) -> Formulation:
    """Among plans that leave out and move no more sessions than the best so far."""
    formulation = Formulation(facts.instance, facts, new_model(run))
    if run.best:
        formulation.hint(run.best.solution)
        best, moved = Standing(*run.standing), formulation.moved_from(home)
        if facts.instance.allow_unscheduled:
            formulation.model.add(formulation.left_out() <= best.left_out)
        if home:
            formulation.model.add(moved <= best.moved)
    return formulation


def solve_whole(
    facts: Facts,
    run: Run,
    home: Home,
    length: float = math.inf,
    *,
    workers: int | None = None,
    until: Callable[[], bool] = lambda: False,
) -> None:
    """For the wishes."""
    formulation = _whole_model(facts, run, home)
    # With fewer left out, more moves might be needed; then this model would not hold the optimum.
    holds_optimum = run.priority_proven or not (home and facts.instance.allow_unscheduled)
    outcome = solve_model(
        formulation.model,
        run,
        length,
        workers=workers,
        on_solution=partial(_offer, formulation, run),
        on_bound=(lambda bound: run.tighten(bound / formulation.scale, CPSAT)) if holds_optimum else None,
        until=lambda: until() or (run.objective_proven and not run.repeatable),
    )
    if outcome.infeasible:
        _explain_unless_solved(facts, run)


def reseat(facts: Facts, run: Run, length: float) -> None:
    """Find the best attendance for the best plan as it stands. The kernels choose poorly among a session's runs."""
    if run.best and len(places := facts.places(run.best.solution)) == facts.session_count:
        fixed = facts.anchored(places, np.zeros(facts.session_count, bool))
        fixed.mandatory[:] = True
        formulation = Formulation(facts.instance, fixed, new_model(run))
        formulation.hint(run.best.solution)
        solve_model(formulation.model, run, length, on_solution=partial(_offer, formulation, run))


def keep_the_wishes(formulation: Formulation, run: Run) -> None:
    """Weights are rounded up if at all, so this holds every plan that is as good as the best."""
    if run.objective is not None:
        least = math.ceil(run.objective * (1 - 1e-14) * formulation.scale - 1e-3)
        formulation.model.add(formulation.satisfaction >= least)


def solve_penalty(
    facts: Facts, run: Run, home: Home, length: float, *, until: Callable[[], bool] = lambda: False
) -> None:
    """Among plans that are as good as the best in the wishes."""
    formulation = _whole_model(facts, run, home)
    holds_optimum = run.objective_proven
    keep_the_wishes(formulation, run)
    formulation.model.minimize(formulation.penalty)
    solve_model(
        formulation.model,
        run,
        length,
        on_solution=partial(_offer, formulation, run),
        on_bound=(lambda bound: run.tighten_last(facts.instance.in_points(math.ceil(bound - 1e-6))))
        if holds_optimum
        else None,
        until=until,
    )
