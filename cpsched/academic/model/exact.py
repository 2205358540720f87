"""Running the models: the formulation for plans and proofs, and the outline for bounds."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from cpsched.academic.costs import charges
from cpsched.academic.facts import Facts
from cpsched.academic.model.explain import explain, only
from cpsched.academic.model.formulation import Formulation
from cpsched.academic.model.outline import Outline, alike_rooms
from cpsched.academic.records import Seat
from cpsched.academic.revising.homes import as_one_goal
from cpsched.solving.cpsat import Outcome, Values, new_model, solve_model
from cpsched.solving.run import CPSAT, Run

OUTLINE = "cp-sat, on the outline"
BY_LP: dict[str, Any] = {"workers": 1, "linearization_level": 2}  # for one worker, the quickest way to a bound


def _minimise(outline: Outline, run: Run, length: float, engine: str, **options: Any) -> Outcome:
    """With the incumbent's cost as a ceiling, which that plan meets. So no proof rests on a claim of infeasibility."""
    outline.model.minimize(outline.cost)
    if run.objective is not None:
        outline.model.add(outline.cost <= int(run.objective))
    options.setdefault("until", lambda: run.objective_proven)
    return solve_model(
        outline.model, run, length, on_bound=lambda bound: run.tighten(math.ceil(bound - 1e-6), engine), **options
    )


def _ceiling(run: Run) -> float:
    return math.inf if run.objective is None else run.objective


def bound_by_costly_tracks(facts: Facts, run: Run, length: float) -> None:
    """Any tracks on their own cost no more than all. Those that cost something now are often the whole difficulty."""
    instance = facts.instance
    assert run.best
    parts = charges(instance, instance.seats(run.best.solution.placements))
    tracks = {
        instance.talk[key].track for part in parts if instance.price({part.figure: part.amount}) for key in part.talks
    }
    talks = {talk.id for talk in instance.talks if talk.track in tracks}
    if 0 < 2 * len(talks) < len(instance.talks):
        few = Facts(only(instance, talks))
        _minimise(Outline(few, alike_rooms(few), new_model(run), _ceiling(run)), run, length, OUTLINE, **BY_LP)


def bound_by_outline(facts: Facts, run: Run, length: float) -> dict[int, Seat]:
    """Returns seats with the best outline that it found, if that costs less than the incumbent."""
    outline = Outline(facts, alike_rooms(facts), new_model(run), _ceiling(run))
    outcome = _minimise(outline, run, length, OUTLINE, **BY_LP)
    if outcome.infeasible and run.best is None:
        explain(facts.instance, run)
    is_promising = outcome.found and outcome.solver.objective_value < _ceiling(run)
    return outline.seats(outcome.solver) if is_promising else {}


def draft_by_outline(facts: Facts, run: Run, until: Callable[[], bool]) -> None:
    """Plans without the kernels, for a conference that is too large for the formulation."""
    outline = Outline(facts, [range(len(facts.instance.rooms))], new_model(run))
    outline.model.minimize(outline.cost)

    def consider(values: Values) -> None:
        run.consider(facts.solution(outline.seats(values)), OUTLINE)

    solve_model(outline.model, run, on_solution=consider, until=until, max_presolve_iterations=1)


def solve_exactly(facts: Facts, run: Run, home: Mapping[int, Seat], length: float, **options: Any) -> None:
    """First for the fewest moves from `home`, and then for the cost."""
    deadline, is_first = run.spent + length, bool(home) and not run.priority_proven
    formulation = Formulation(facts, new_model(run), math.inf if is_first else _ceiling(run))
    formulation.hint(facts.seats_in(run.best.solution) if run.best else home)
    options["on_solution"] = lambda values: run.offer(formulation.solution(values), CPSAT)
    moves, outcome = formulation.moves_from(home), None
    if is_first:
        formulation.model.minimize(moves)
        outcome = solve_model(formulation.model, run, length, **options)
        run.prove_priority(outcome.found and outcome.proven)
    if run.priority_proven:
        formulation.model.add(moves <= as_one_goal(home, run.standing))
        outcome = _minimise(formulation, run, max(0.0, deadline - run.spent), CPSAT, **options)
    if outcome and outcome.infeasible and run.best is None:
        explain(facts.instance, run)
