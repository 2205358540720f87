"""Several days. No rule joins one to the next, so each gets a run of its own, with a share of the time."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from attrs import define, evolve

from cpsched.solving.compiling import load_kernels
from cpsched.solving.run import CPSAT, SEARCH, Incumbent, Run, Stopped
from cpsched.tv.check import Day, check, days_of
from cpsched.tv.goals import goals
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.search.paths import warm_up
from cpsched.tv.search.repair import greedy

# A first round gets every day near its bound, so that no day waits for the proof of another.
FIRST_SHARE, FIRST_GAP = 0.5, 0.003
LAST_ROUNDS = 3  # a hard day can come before easy ones, whose time it then gets in the next

Strategy = Callable[[Instance, Run[Solution]], None]


@define
class _Standing:
    """What is known of one day."""

    day: Day  # with its part of the initial plan
    best: Incumbent | None = None
    bound: float | None = None
    bound_by: str = ""
    priority_proven: bool = False
    optimal: bool = False

    def take(self, run: Run[Solution]) -> None:
        self.best, self.priority_proven, self.optimal = run.best, run.priority_proven, run.optimal
        self.bound, self.bound_by = run.bound, run.bound_by or ""


class _Days:
    def __init__(self, instance: Instance, run: Run[Solution], solve: Strategy) -> None:
        self._run, self._solve = run, solve
        self._standings = [_Standing(day) for day in days_of(instance, run.options.initial or Solution())]

    def _run_for(self, standing: _Standing, length: float, gap: float | None) -> Run[Solution]:
        outer, day = self._run, standing.day
        initial = None if outer.options.initial is None else Solution(day.showings)
        options = evolve(
            outer.options,
            time_limit=None if outer.repeatable else length,  # the outer run stops this one at its own limit
            work_limit=length if outer.repeatable else None,
            initial=initial,
            kept=initial if outer.options.keep else None,
            gap_rel=gap,
            gap_abs=outer.options.gap_abs and outer.options.gap_abs / len(self._standings),
            seconds_used=0.0,
            seconds_to_write=0.0,
        )
        run = Run(partial(check, day.instance), goals(day.instance, options.kept, None), options)
        run.stop = outer.stop
        if standing.best and not options.keep:
            run.consider(standing.best.solution, standing.best.engine)
        if standing.bound is not None:
            run.tighten(standing.bound, standing.bound_by)
        return run

    def start(self) -> None:
        """So that there is a plan, however soon the run is stopped."""
        for standing in self._standings:
            run = self._run_for(standing, 1.0, None)
            for solution in (Solution(standing.day.showings), greedy(standing.day.instance)):
                if not (run.best and run.options.keep):
                    run.consider(solution, SEARCH)
            standing.best = run.best
        self._report()

    def play_round(self, share: float, gap: float | None) -> None:
        """For the days that are not proven. What one leaves of its time goes to those after it."""
        outer, waiting = self._run, [standing for standing in self._standings if not standing.optimal]
        held_back = (1 - share) * outer.left
        for number, standing in enumerate(waiting):
            outer.checkpoint()
            outer.phase = standing.day.name
            length = max(outer.left - held_back, 1e-3) / (len(waiting) - number)
            run = self._run_for(standing, length, gap)
            with suppress(Stopped):
                self._solve(standing.day.instance, run)
            outer.charge(run.spent)
            if run.explanation:
                outer.prove_infeasible(list(map(standing.day.says, run.explanation)), run.bound_by or "")
                raise Stopped
            if run.best:
                standing.take(run)
            self._report()

    def _report(self) -> None:
        run, standings = self._run, self._standings
        bests = [standing.best for standing in standings if standing.best]
        if len(bests) < len(standings):
            return
        engines = [best.engine for best in bests]
        plan = Solution(showing for best in bests for showing in best.solution.showings)
        run.offer(plan, max(engines, key=engines.count))
        run.adopt(plan, max(engines, key=engines.count))  # the days have ranked their plans, by goals of their own
        run.prove_priority(all(standing.priority_proven for standing in standings))
        bounds = [standing.bound for standing in standings if standing.bound is not None]
        if len(bounds) == len(standings):
            by = CPSAT if any(standing.bound_by == CPSAT for standing in standings) else SEARCH
            run.tighten(round(sum(bounds), 9), by)
        if all(standing.optimal for standing in standings):
            run.prove_optimal()


def solve_days(instance: Instance, run: Run[Solution], solve: Strategy) -> None:
    days, options = _Days(instance, run, solve), run.options
    days.start()
    if options.method == "auto":
        load_kernels(run, warm_up)
    # The other strategies would start afresh in a second round.
    can_go_on = options.method == "auto" and not (options.keep or instance.lexicographic)
    if can_go_on:
        days.play_round(FIRST_SHARE, max(FIRST_GAP, options.gap_rel or 0))
    for _ in range(LAST_ROUNDS if can_go_on else 1):
        days.play_round(1.0, options.gap_rel)
