"""The strategies for TV."""

from collections.abc import Callable

from attrs import evolve

from cpsched.core.result import Verdict
from cpsched.solving.compiling import load_kernels
from cpsched.solving.cpsat import Values, new_model, require_room, solve_model
from cpsched.solving.run import CPSAT, DIRECT, INITIAL, SEARCH, Run
from cpsched.tv.goals import goals
from cpsched.tv.instance import Instance
from cpsched.tv.model.exact import answer
from cpsched.tv.model.explain import direct_faults, explain
from cpsched.tv.model.formulation import TUNING, Formulation, size
from cpsched.tv.model.relaxed import solve_relaxed
from cpsched.tv.search.goal import Goal
from cpsched.tv.search.paths import warm_up
from cpsched.tv.search.pricing import score_range
from cpsched.tv.search.repair import best_subset, greedy
from cpsched.tv.spans import Spans, find_spans


def solve(instance: Instance, run: Run) -> None:
    if run.options.method == "relaxed":
        return solve_relaxed(instance, run)
    if run.options.initial is not None:
        run.consider(run.options.initial, INITIAL)
        run.consider(best_subset(instance, run.options.initial.showings), INITIAL)
    spans = find_spans(instance)
    if faults := direct_faults(instance, spans):
        run.prove_infeasible(faults, DIRECT)
    elif run.options.method == "cpsat":
        _solve_by_model(instance, spans, run)
    else:
        _solve_by_sweeps(instance, spans, run)


def _solve_by_model(instance: Instance, spans: Spans, run: Run) -> None:

    require_room(size(instance, spans), run)
    run.phase = "building the model"
    formulation = Formulation(instance, spans, new_model(run))
    model = formulation.model

    def take(solver: Values) -> None:
        run.offer(formulation.solution(solver), CPSAT)

    def impossible(variant: Instance) -> bool:
        trial = Formulation(variant, spans, new_model(run)).model
        return solve_model(trial, run, stop_after_first_solution=True, **TUNING).infeasible

    run.phase = "CP-SAT"
    outcome = solve_model(model, run, on_solution=take, on_bound=lambda b: run.tighten(round(b), CPSAT), **TUNING)
    if outcome.infeasible:
        explain(instance, run, impossible, CPSAT)
    if not (instance.lexicographic and outcome.proven and outcome.found):
        return
    floor = outcome.solver.value(formulation.score) - instance.epsilon
    run.pursue(goals(instance, None, floor + instance.epsilon))
    model.add(formulation.score >= floor)
    for aim in (-formulation.switches, formulation.minutes, formulation.score):
        model.maximize(aim)
        outcome = solve_model(model, run, on_solution=take, **TUNING)
        if not (outcome.proven and outcome.found):
            return
        model.add(aim >= outcome.solver.value(aim))
    run.prove_optimal()


def _solve_by_sweeps(instance: Instance, spans: Spans, run: Run) -> None:

    run.consider(greedy(instance), SEARCH)
    load_kernels(run, warm_up)
    lowest = -score_range(instance, spans)

    def impossible(variant: Instance) -> bool:
        trial = Goal(variant, run, lowest, first_will_do=True)
        answer(trial, spans)
        return trial.best is None

    run.phase = "sweeping"
    floor = lowest if run.objective is None else int(run.objective) + 1
    answer(Goal(instance, run, floor, keep=run.offer, on_bound=run.tighten), spans)
    if run.objective is None:
        explain(instance, run, impossible)
    elif instance.lexicographic:
        floor = int(run.objective) - instance.epsilon
        run.pursue(goals(instance, None, floor + instance.epsilon))

        def reach(switches: int, minutes: int, first_will_do: bool = True) -> bool:
            variant = evolve(instance, min_length=max(minutes, instance.min_length))
            goal = Goal(variant, run, floor, switches, first_will_do, keep=run.offer)
            answer(goal, spans)
            return goal.best is not None

        run.phase = "fewest switches"
        fewest = -_highest(run, lambda v: -v.details["switches"], 0, lambda negated: reach(-negated, 0))
        run.phase = "most minutes"
        hours = instance.closing_time - instance.opening_time
        most = _highest(run, lambda v: v.details["minutes"], hours, lambda minutes: reach(fewest, minutes))
        floor = int(run.objective) + 1
        reach(fewest, most, first_will_do=False)
        run.prove_optimal()


def _highest(run: Run, measure: Callable[[Verdict], int], ceiling: int, reach: Callable[[int], bool]) -> int:
    """The highest measure that `reach` can bring the incumbent to, by bisection.

    It first asks for one more than it has, as most often that is already too much.
    """
    stride = 1
    while run.best and (have := measure(run.best.verdict)) < ceiling:
        wanted = min(have + stride, (have + ceiling + 1) // 2)
        if not reach(wanted):
            ceiling = wanted - 1
        stride *= 4
    return ceiling
