"""The strategies for TV."""

import math
from collections.abc import Callable, Sequence
from itertools import count

from attrs import evolve

from cpsched.core.result import Verdict
from cpsched.solving.compiling import load_kernels
from cpsched.solving.cpsat import Values, new_model, require_room, solve_model
from cpsched.solving.run import CPSAT, DIRECT, INITIAL, SEARCH, Phase, Run, Stopped
from cpsched.tv.days import solve_days
from cpsched.tv.goals import goals
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.keeping import keep
from cpsched.tv.model.exact import LARGEST_MODEL_TERMS, answer
from cpsched.tv.model.explain import direct_faults, explain
from cpsched.tv.model.flow import MOST_STATES, FlowFormulation, Network, fits_flow
from cpsched.tv.model.formulation import TUNING, Formulation, size
from cpsched.tv.model.relaxed import solve_relaxed
from cpsched.tv.model.venue import VenueFormulation
from cpsched.tv.search.goal import Goal
from cpsched.tv.search.paths import warm_up
from cpsched.tv.search.pricing import score_range
from cpsched.tv.search.repair import best_subset, greedy
from cpsched.tv.search.screens import Screens
from cpsched.tv.spans import Spans, find_spans, spans_by_screen
from cpsched.tv.tidying import tidy

# For several screens, the bound and the search take turns. Longer turns prune less often.
BOUND_STEPS, SEARCH_ROUNDS = 100, 8
STALLED = 0.5  # a turn that leaves more than this share of the gap
SMALL_TERMS, SHORTEST_TRY = 2_000, 0.1  # CP-SAT gets a try between turns only at such a model, and for this long
FRUITLESS_TURNS = 3  # without a schedule; then CP-SAT is asked whether there is any
CORE_TERMS = 250_000  # up to here, CP-SAT has a chance to close the gap between them
FLOW_STEPS = 100_000  # and up to here, for screens that are all alike
CORE_SHARE = 0.8  # of the time that is left, for that


def solve(instance: Instance, run: Run[Solution]) -> None:
    if run.options.method == "relaxed":
        solve_relaxed(instance, run)
    elif instance.has_days:
        solve_days(instance, run, solve)
    else:
        try:
            _solve_day(instance, run)
        finally:
            tidy(instance, run)


def _solve_day(instance: Instance, run: Run[Solution]) -> None:
    if run.options.keep:
        keep(instance, run, _solve_day)
        return
    if run.options.initial is not None:
        run.consider(run.options.initial, INITIAL)
        run.consider(best_subset(instance, run.options.initial.showings), INITIAL)
    several = len(instance.screens) > 1
    instance = instance if several else instance.one_screen
    spans = _spans_of(instance)
    if faults := direct_faults(instance, spans):
        run.prove_infeasible(faults, DIRECT)
    elif run.options.method == "cpsat":
        run.play(_ByModel(instance, spans, run).phases())
    elif several:
        run.play(_SeveralScreens(instance, spans, run).phases())
    else:
        run.play(_OneScreen(instance, spans[0], run).phases())


def _spans_of(instance: Instance) -> list[Spans]:
    return spans_by_screen(instance) if len(instance.screens) > 1 else [find_spans(instance)]


def _score(instance: Instance, run: Run[Solution]) -> int:
    """Of the incumbent, in the instance's units."""
    return round((run.objective or 0) * instance.unit)


def _rank_lexicographically(instance: Instance, run: Run[Solution]) -> int:
    """Once the incumbent's score is proven best. Returns the least that will do."""
    run.pursue(goals(instance, None, run.objective))
    return _score(instance, run) - instance.epsilon * instance.unit


class _ByModel:
    def __init__(self, instance: Instance, spans: Sequence[Spans], run: Run[Solution]) -> None:
        self._instance, self._spans, self._run = instance, spans, run

    def phases(self) -> list[Phase]:
        require_room(self.size(self._spans), self._run)
        phases = [Phase("CP-SAT", self._best_score)]
        if self._instance.lexicographic:
            phases.append(Phase("fewest switches, most minutes", self.break_ties))
        return phases

    def size(self, spans: Sequence[Spans]) -> int:
        return sum(size(view, own) for view, own in zip(self._instance.views, spans))

    def _formulation(self, instance: Instance, spans: Sequence[Spans]) -> Formulation | VenueFormulation:
        model = new_model(self._run)
        return VenueFormulation(instance, spans, model) if len(spans) > 1 else Formulation(instance, spans[0], model)

    def _impossible(self, variant: Instance) -> bool:
        trial = self._formulation(variant, _spans_of(variant)).model
        return solve_model(trial, self._run, stop_after_first_solution=True, **TUNING).infeasible

    def reach(self, spans: Sequence[Spans], floor: int | None, length: float = math.inf) -> bool:
        """Find the best schedule from `floor` up, where `spans` hold them all. Returns whether it has finished."""
        return self.reach_in(self._formulation(self._instance, spans), floor, length)

    def reach_in(
        self, formulation: Formulation | VenueFormulation | FlowFormulation, floor: int | None, length: float
    ) -> bool:
        instance, run = self._instance, self._run
        below = -math.inf if floor is None else floor - 1
        if floor is not None:
            formulation.model.add(formulation.score >= floor)
        outcome = solve_model(
            formulation.model,
            run,
            length,
            on_solution=lambda solver: run.offer(formulation.solution(solver), CPSAT),
            on_bound=lambda bound: run.tighten(instance.points(round(max(bound, below))), CPSAT),
            **TUNING,
        )
        if outcome.infeasible and run.best is None:
            explain(instance, run, self._impossible, CPSAT)
            raise Stopped
        if outcome.infeasible and floor is not None:
            run.tighten(instance.points(floor - 1), CPSAT)
        return outcome.proven

    def _best_score(self) -> None:
        if not self.reach(self._spans, None):
            raise Stopped

    def break_ties(self, spans: Sequence[Spans] | None = None) -> None:
        run, formulation = self._run, self._formulation(self._instance, spans or self._spans)
        formulation.model.add(formulation.score >= _rank_lexicographically(self._instance, run))

        def take(solver: Values) -> None:
            run.offer(formulation.solution(solver), CPSAT)

        for aim in (-formulation.switches, formulation.minutes, formulation.score):
            formulation.model.maximize(aim)
            outcome = solve_model(formulation.model, run, on_solution=take, **TUNING)
            if not (outcome.proven and outcome.found):
                return
            formulation.model.add(aim >= outcome.solver.value(aim))
        run.prove_optimal()


class _SeveralScreens:
    def __init__(self, instance: Instance, spans: Sequence[Spans], run: Run[Solution]) -> None:
        self._instance, self._spans, self._run = instance, spans, run
        self._model = _ByModel(instance, spans, run)

    def phases(self) -> list[Phase]:
        phases = [
            Phase("starting", self._start),
            Phase("pricing and searching", self._price),
            Phase("CP-SAT", self._close_by_flow if fits_flow(self._instance) else self._close),
            Phase("searching", self._search),
        ]
        if self._instance.lexicographic:
            phases.append(Phase("fewest switches, most minutes", self._break_ties))
        return phases

    def _start(self) -> None:
        self._run.consider(greedy(self._instance), SEARCH)
        load_kernels(self._run, warm_up)
        self._screens = Screens(self._instance, self._spans, self._run)

    @property
    def _is_closed(self) -> bool:
        return self._run.best is not None and self._run.objective == self._run.bound

    def _turn(self, steps: int, rounds: int) -> None:
        self._screens.search(rounds)
        self._screens.tighten_bound(steps)
        if self._run.best and not self._instance.lexicographic:
            self._screens.prune()

    def _price(self) -> None:
        """Prices can stay above the optimum, and take thousands of sweeps to show it.

        So after a turn that closes little of the gap, CP-SAT gets as long as pricing has had since its last try.
        The tries become ever rarer and longer.
        """
        run, gap = self._run, math.inf
        next_try, idle_since = 1, run.spent
        for turn in count(1):
            self._turn(BOUND_STEPS, SEARCH_ROUNDS)
            if self._screens.has_converged or self._is_closed or (run.best is None and turn >= FRUITLESS_TURNS):
                return
            earlier_gap, gap = gap, self._screens.bound - self._screens.floor
            if gap > STALLED * earlier_gap and turn >= next_try:
                self._close_within(SMALL_TERMS, max(SHORTEST_TRY, run.spent - idle_since))
                next_try, idle_since = 2 * turn, run.spent

    def _close_within(self, terms: int, length: float) -> None:
        """Give CP-SAT all that could beat the incumbent, if its model has no more terms than this."""
        if self._is_closed:
            return
        floor = int(self._screens.floor) if self._run.best else None
        core = self._spans if floor is None else self._screens.core(floor)
        if self._model.size(core) <= terms:
            self._model.reach(core, floor, length)

    def _close(self) -> None:
        run = self._run
        terms = CORE_TERMS if run.best and not run.options.prove else LARGEST_MODEL_TERMS
        self._close_within(terms, CORE_SHARE * run.left)

    def _close_by_flow(self) -> None:
        instance, run, floor = self._instance, self._run, self._screens.floor
        if run.best is None or self._is_closed:
            self._close()
            return
        network = Network(instance.views[0], self._screens.core(floor)[0])
        if len(network.value) > MOST_STATES:
            return
        steps = network.steps(*self._screens.least_day(floor))
        if len(steps) <= FLOW_STEPS:
            flow = FlowFormulation(instance, network, steps, new_model(run))
            self._model.reach_in(flow, int(floor), CORE_SHARE * run.left)

    def _search(self) -> None:
        while not self._is_closed:
            self._turn(1, 4 * SEARCH_ROUNDS)

    def _break_ties(self) -> None:
        instance = self._instance
        core = self._screens.core(_score(instance, self._run) - instance.epsilon * instance.unit)
        if self._model.size(core) <= LARGEST_MODEL_TERMS:
            self._model.break_ties(core)


class _OneScreen:
    def __init__(self, instance: Instance, spans: Spans, run: Run[Solution]) -> None:
        self._instance, self._spans, self._run = instance, spans, run
        self._lowest = -score_range(instance, spans)

    def phases(self) -> list[Phase]:
        phases = [Phase("starting", self._start), Phase("sweeping", self._best_score)]
        if self._instance.lexicographic:
            phases.append(Phase("fewest switches, most minutes", self._break_ties))
        return phases

    def _start(self) -> None:
        self._run.consider(greedy(self._instance), SEARCH)
        load_kernels(self._run, warm_up)

    def _impossible(self, variant: Instance) -> bool:
        spans = find_spans(variant)
        trial = Goal(variant, self._run, -score_range(variant, spans), first_will_do=True)
        answer(trial, spans)
        return trial.best is None

    def _best_score(self) -> None:
        instance, run = self._instance, self._run
        floor = self._lowest if run.best is None else _score(instance, run) + 1
        answer(
            Goal(instance, run, floor, keep=run.offer, on_bound=lambda b, by: run.tighten(instance.points(b), by)),
            self._spans,
        )
        if run.best is None:
            explain(instance, run, self._impossible)
            raise Stopped

    def _reach(self, floor: int, switches: int, minutes: int, first_will_do: bool = True) -> bool:
        variant = evolve(self._instance, min_length=max(minutes, self._instance.min_length))
        goal = Goal(variant, self._run, floor, max_switches=switches, first_will_do=first_will_do, keep=self._run.offer)
        answer(goal, self._spans)
        return goal.best is not None

    def _break_ties(self) -> None:
        instance, run = self._instance, self._run
        floor, hours = _rank_lexicographically(instance, run), instance.closing_time - instance.opening_time
        fewest = -_highest(run, lambda v: -v.details["switches"], 0, lambda negated: self._reach(floor, -negated, 0))
        most = _highest(run, lambda v: v.details["minutes"], hours, lambda minutes: self._reach(floor, fewest, minutes))
        self._reach(_score(instance, run) + 1, fewest, most, first_will_do=False)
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
