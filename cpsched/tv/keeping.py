"""Keeping to a plan. Each of its showings earns a reward that outweighs any score, under the usual strategies."""

from collections.abc import Callable

from attrs import evolve

from cpsched.core.result import Verdict
from cpsched.solving.run import Run
from cpsched.solving.weighted import Weighted
from cpsched.tv.check import check
from cpsched.tv.faults import faults_of
from cpsched.tv.goals import goals
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing
from cpsched.tv.revising.holding import on_air
from cpsched.tv.search.pricing import score_range
from cpsched.tv.spans import spans_by_screen


def _keepable(instance: Instance, plan: Solution) -> list[Showing]:
    """Those that break no rule on their own. No schedule has the others."""
    known = (s for s in plan.showings if s.key in instance.guide and 1 <= s.screen <= len(instance.screens))
    showings = dict.fromkeys(on_air(instance, showing) for showing in known)
    return [showing for showing in showings if not faults_of(instance.views[showing.screen - 1], showing)]


def keep(instance: Instance, run: Run[Solution], solve: Callable[[Instance, Run[Solution]], None]) -> None:
    wanted = _keepable(instance, run.options.initial)
    spread = sum(score_range(view, spans) for view, spans in zip(instance.views, spans_by_screen(instance)))
    reward = 2 * (spread // instance.unit + 1) + instance.epsilon + 1
    rewarded = evolve(instance, favoured=wanted, reward=reward)

    def earned(solution: Solution) -> int:
        return reward * len(set(wanted).intersection(solution.showings))

    def with_rewards(solution: Solution) -> Verdict:
        verdict = check(instance, solution)
        return evolve(verdict, objective=rewarded.points(round((verdict.objective + earned(solution)) * instance.unit)))

    def report(inner: Run[Solution]) -> None:
        if inner.best and inner.bound is not None:
            rest = inner.bound - earned(inner.best.solution)
            run.prove_priority(rest < reward / 2 or earned(inner.best.solution) == reward * len(wanted))
            if run.priority_proven:
                run.tighten(instance.points(round(rest * instance.unit)), inner.bound_by or "")
        if inner.optimal:
            run.prove_optimal()

    options = evolve(run.options, initial=Solution(wanted), keep=False, gap_rel=None)
    inner = Weighted(run, with_rewards, goals(instance, None, None), options, report)
    try:
        solve(rewarded, inner)
    finally:
        report(inner)
