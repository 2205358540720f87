"""The one place where CP-SAT is run."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, Protocol, TypeVar

import psutil
from attrs import evolve, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.late import cp_model
from cpsched.solving.run import Run

K = TypeVar("K")

# For each term of a model (a variable, or a literal in a constraint). A large exam model takes 380 bytes
# for each while two workers solve it, and 1e-6 s to build; as long again is allowed for loading it.
BYTES_PER_TERM = 400
BUILD_SECONDS_PER_TERM = 2e-6

# For a model in which nearly all is forced. One round of presolve sees that.
LIGHT_PRESOLVE: dict[str, Any] = {"max_presolve_iterations": 1, "cp_model_probing_level": 0, "symmetry_level": 0}


class Values(Protocol):
    """A solver after solving, or a solution callback."""

    def value(self, expression: Any, /) -> int: ...


def Sum(terms: Sequence[Any]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.sum(terms)


def WeightedSum(terms: Sequence[Any], weights: Sequence[Any]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(terms, weights)


def new_model(run: Run) -> cp_model.CpModel:
    """A model whose construction ends when its run does."""
    return _model_type()(run)


@cache
def _model_type() -> type[Any]:
    class Model(cp_model.CpModel):
        def __init__(self, run: Run) -> None:
            super().__init__()
            self._run, self._made = run, 0

        def new_bool_var(self, name: str) -> cp_model.IntVar:
            self._made += 1
            if self._made % 256 == 0:
                self._run.checkpoint()
            return super().new_bool_var(name)

    return Model


def require_room(terms: int, run: Run) -> None:
    """Refuse a model that would not fit in memory, or whose build would outlast the time limit."""
    needed, free = terms * BYTES_PER_TERM // limits.MIB, psutil.virtual_memory().available // limits.MIB
    seconds = terms * BUILD_SECONDS_PER_TERM
    if needed > free:
        cause = f"would need about {needed:,} MiB of memory, and {free:,} MiB are free; use --method auto"
    elif seconds > run.options.seconds:
        cause = f"would take about {seconds:,.1f} s to build and load; raise --time-limit, or use --method auto"
    else:
        return
    raise InputError(f"the CP-SAT model ({terms:,} terms) {cause}")


@frozen
class Outcome:
    solver: cp_model.CpSolver
    found: bool
    proven: bool  # optimal if found, otherwise infeasible
    bound: float | None

    @property
    def infeasible(self) -> bool:
        return self.proven and not self.found


@cache
def _relay_type() -> type[Any]:
    class Relay(cp_model.CpSolverSolutionCallback):
        def __init__(self, on_solution: Callable[[Values], object]) -> None:
            super().__init__()
            self._on_solution = on_solution
            self.failure: Exception | None = None

        def on_solution_callback(self) -> None:
            try:
                self._on_solution(self)
            except Exception as error:  # it must not cross the solver's threads
                self.failure = error
                self.stop_search()

    return Relay


def solve_model(model: cp_model.CpModel, run: Run, length: float = math.inf, **options: Any) -> Outcome:
    """Solve for at most `length` on the run's clock, or until the run is over. `_solve` lists the options.

    Presolve has been seen to call a feasible model infeasible. So where that verdict could reach the
    user, the model is solved again without it, for as long again.
    """
    outcome = _solve(model, run, length, **options)
    if outcome.infeasible and run.best is None and options.get("cp_model_presolve", True):
        run.unconfirmed = True
        options["cp_model_presolve"] = False
        outcome = _solve(model, run, length, **options)
        run.unconfirmed = not (outcome.found or outcome.proven)
    return outcome


def _solve(
    model: cp_model.CpModel,
    run: Run,
    length: float,
    *,
    workers: int | None = None,
    on_solution: Callable[[Values], object] | None = None,
    on_bound: Callable[[float], object] | None = None,
    until: Callable[[], bool] = lambda: False,
    **parameters: Any,
) -> Outcome:
    run.checkpoint()
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers or run.options.workers
    solver.parameters.random_seed = run.options.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.absolute_gap_limit = 0
    solver.parameters.max_time_in_seconds = max(0.0, min(run.seconds_left, math.inf if run.repeatable else length))
    if run.repeatable:
        solver.parameters.max_deterministic_time = min(length, run.left)
        solver.parameters.merge_at_most_one_work_limit = 0  # this step of presolve differs from process to process
    for name, value in parameters.items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    finished, stopped = threading.Event(), threading.Event()
    if on_bound:
        solver.best_bound_callback = lambda bound: None if stopped.is_set() else _report(on_bound, bound)

    def watch() -> None:
        while not finished.wait(0.03):
            if run.stop.is_set() or until() or (run.answered and not run.repeatable):
                stopped.set()
                solver.stop_search()

    relay = _relay_type()(on_solution) if on_solution else None
    threading.Thread(target=watch, daemon=True).start()
    try:
        status = solver.solve(model, relay)
    finally:
        finished.set()
    if relay and relay.failure:
        raise relay.failure
    if status == cp_model.MODEL_INVALID:
        raise InputError(f"CP-SAT cannot take this model, most likely for its large numbers: {model.validate()[:200]}")
    run.charge(solver.deterministic_time + 0.002)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    # A solver stopped from another thread has been seen to claim OPTIMAL, so its verdict is dropped.
    trusted = not stopped.is_set()
    bound = solver.best_objective_bound if found and trusted and model.has_objective() else None
    if on_bound and bound is not None:
        _report(on_bound, bound)
    return Outcome(solver, found, trusted and status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), bound)


def _report(on_bound: Callable[[float], object], bound: float) -> None:
    if abs(bound) < 2**62:
        on_bound(bound)


def minimise_in_turn(
    model: cp_model.CpModel, aims: Sequence[Any], run: Run, length: float, on_solution: Callable[[Values], object]
) -> Outcome:
    """Minimise each aim, and hold the model to the result. The outcome is proven if every step is."""
    proven, deadline = True, run.spent + length
    for step, aim in enumerate(aims or [0]):
        model.minimize(aim)
        share = max(0.0, deadline - run.spent) / (max(1, len(aims)) - step)
        outcome = solve_model(model, run, share, on_solution=on_solution)
        if not outcome.found:
            return evolve(outcome, proven=outcome.proven and step == 0)
        proven &= outcome.proven
        model.add(aim <= outcome.solver.value(aim))
    return evolve(outcome, proven=proven)


def infeasible_core(model: cp_model.CpModel, literals: Mapping[K, cp_model.IntVar], run: Run, length: float) -> list[K]:
    """Given that the literals cannot all hold: those that CP-SAT needs to show it, or all of them."""
    model.clear_assumptions()
    model.add_assumptions(list(literals.values()))
    outcome = solve_model(model, run, length, workers=1)
    core = set(outcome.solver.sufficient_assumptions_for_infeasibility()) if outcome.infeasible else set()
    # Presolve can put literals in the core that were never assumed; such a core says nothing.
    if not core or not core <= {literal.index for literal in literals.values()}:
        return list(literals)
    return [key for key, literal in literals.items() if literal.index in core]
