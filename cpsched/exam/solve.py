"""The strategies for exams."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

from attrs import evolve

from cpsched.exam.facts import Facts
from cpsched.exam.goals import Standing
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.model import exact
from cpsched.exam.model.bound import room_bound, spread_bounds
from cpsched.exam.model.explain import explain_directly, has_plain_fault, overfull_clique
from cpsched.exam.model.formulation import model_size
from cpsched.exam.model.zone import Zone
from cpsched.exam.search import annealer
from cpsched.exam.search.day import warming as day_warming
from cpsched.exam.search.gathering import gather
from cpsched.exam.search.greedy import greedy, with_rooms
from cpsched.exam.search.plain import warming as plain_warming
from cpsched.exam.search.proof import prover
from cpsched.exam.search.state import has_rules
from cpsched.exam.search.tidying import packing
from cpsched.exam.search.tournament import Tournament
from cpsched.solving.compiling import WarmUp, kernels_ready, load_kernels
from cpsched.solving.cpsat import require_room
from cpsched.solving.run import DIRECT, INITIAL, SEARCH, Phase, Run, Stopped

# Sizes, up to which an exact method has a chance. Exams that share a slot count as one.
MODEL_EXAMS = 14  # for CP-SAT, on the whole model
DOLL_EXAMS, DOLL_EXAMS_TO_PROVE = 24, 64  # for the Russian doll search, on a component
STAND_IN_EDGES = 1000  # for CP-SAT to be of use while the kernels compile
TIDY_TERMS = 200_000  # for CP-SAT to move bundles for the sake of tidier rooms

# Shares of the time that is left. Each is taken from the annealing that follows.
FIRST_SECONDS = 0.5  # for the search's first attempt at a timetable; then it and CP-SAT take ever longer turns
CLASH_FREE_SHARE = 0.2  # to look for a timetable without clashes, before settling for a draft
PRIORITY_SHARE = 0.4  # for the fewest clashes and moves
FIRST_COOLING_SHARE = 0.04  # for a good timetable early on
POLISH_FROM = 0.7  # where in a cooling an initial plan is taken up; earlier would forget more of it
PROOF_SHARE = 0.85  # where all that is unproven is small, so that the search has most likely found the optimum
BOUND_SHARE = 0.02  # otherwise, for each of the two kinds of bound
SEARCH_SHARE_TO_PROVE = 0.08  # all that --prove leaves to the search
TIDY_SHARE, TIDY_SECONDS = 0.08, 6.0  # for allotting rooms at the end
GATHERING_SHARE, GATHERING_SECONDS = 0.25, 0.001  # before that; the seconds are for each exam
REPACKING_SHARE = 0.7  # of that, at most, for the search; the rest is CP-SAT's


def solve(instance: Instance, run: Run[Solution]) -> None:
    strategy, goals = _Strategy(instance, run), run.goals
    if explain_directly(strategy.facts, run):
        return
    # Tidy rooms only decide between equals, so a proof of the cost ends the search. They get a turn afterwards.
    run.pursue(evolve(goals, after=None))
    with suppress(Stopped):
        run.play(strategy.by_model() if run.options.method == "cpsat" else strategy.by_search())
    if instance.rooms and instance.in_person and run.best:
        run.pursue(goals)
        if instance.gathers and not run.stop.is_set():  # it is quick, and is done however little time is left
            strategy.gather()
        run.play([Phase("allotting rooms", strategy.tidy_rooms)])


class _Strategy:
    def __init__(self, instance: Instance, run: Run[Solution]) -> None:
        self.facts, self.run = Facts(instance), run
        self.home = Home(self.facts, run.options.kept)
        may_split = instance.rooms and self.facts.parties.may_split.any()
        self._tidying = min(TIDY_SECONDS, TIDY_SHARE * run.left) if may_split else 0
        self._tidying += min(GATHERING_SHARE * run.left, GATHERING_SECONDS * len(instance.exams) * instance.gathers)

    def by_model(self) -> list[Phase]:
        require_room(model_size(self.facts), self.run)
        return [
            Phase("starting", self._take_initial),
            Phase("CP-SAT on the hard rules", self._settle_hard_rules),
            Phase("CP-SAT", lambda: exact.solve_whole(self.facts, self.run, self.home, self._left)),
        ]

    def by_search(self) -> list[Phase]:
        return [
            Phase("starting", self._take_initial),
            Phase("finding a first timetable", self._find_first),
            Phase("fewest clashes and moves", self._settle_priorities),
            Phase("annealing", self._cool_once),
            Phase("proving small parts", self._prove_small),
            Phase("bounding", self._bound),
            Phase("annealing", lambda: self._tournament.play(self._left)),
        ]

    @property
    def _left(self) -> float:
        return max(0.0, self.run.left - self._tidying)

    @property
    def _has_clashes(self) -> bool:
        return Standing(*self.run.standing).affected > 0

    @property
    def _is_small(self) -> bool:
        return self.facts.bundles <= MODEL_EXAMS

    @property
    def _warm_up(self) -> WarmUp:
        """Of the least kernel that this instance takes."""
        if self.facts.slots_are_coupled:
            return day_warming.warm_up
        return annealer.warm_up if has_rules(self.facts, self.home) else plain_warming.warm_up

    def _take_initial(self) -> None:
        initial, instance = self.run.options.initial, self.facts.instance
        if initial is not None and bool(initial.rooms) == bool(instance.rooms and instance.in_person):
            self.run.consider(initial, INITIAL)

    def _settle_hard_rules(self) -> None:
        self._prove_priorities(PRIORITY_SHARE * self.run.left)
        if self.run.best is None:
            exact.find_valid(self.facts, self.run, self.run.left)

    def _prove_priorities(self, length: float) -> None:
        run = self.run
        run.prove_priority(run.best is not None and not any(run.standing))
        if not run.priority_proven:
            if self.facts.instance.allow_clashes:
                exact.clash_least(self.facts, run, self.home, length)
            else:
                Zone(self.facts, run, self.home).move_fewest(length)

    def _stand_in(self, compiled: Callable[[], bool]) -> None:
        facts, run = self.facts, self.run
        if run.best is None:
            self._look_for_clique()
            exact.find_valid(facts, run, run.left, until=compiled)
        if run.best and len(facts.source) <= STAND_IN_EDGES:
            self._prove_priorities(PRIORITY_SHARE * run.left)
            exact.solve_whole(facts, run, self.home, workers=max(1, run.options.workers - 1), until=compiled)

    def _look_for_clique(self) -> None:
        if sentence := overfull_clique(self.facts, self.run):
            self.run.prove_infeasible([sentence], DIRECT)
            raise Stopped

    def _find_first(self) -> None:
        facts, run = self.facts, self.run
        run.tighten(int(spread_bounds(facts).sum()) + room_bound(facts), DIRECT)
        slots = greedy(facts, facts.plan(run.options.initial).slots)
        first = with_rooms(facts, slots, Home(facts, run.options.initial))
        run.consider(facts.solution(first), SEARCH)
        run.prove_priority(run.best is not None and not any(run.standing))
        run.checkpoint()
        if run.best is None and self._is_small:  # the search cannot show that there is none, and CP-SAT is quick
            self._look_for_clique()
            exact.find_valid(facts, run, FIRST_SECONDS)
        elif run.best is None and facts.instance.day_limits:  # such a limit often cannot be kept, and this is quick
            self._look_for_clique()
        load_kernels(run, self._warm_up, self._stand_in)
        if facts.instance.rooms and facts.instance.allow_splits:
            kernels_ready(run, packing.warm_up)  # so that they are compiled by the end
        run.phase = "finding a first timetable"
        self._tournament = Tournament(facts, run, self.home)
        self._tournament.start_from(first)
        length = FIRST_SECONDS
        while run.best is None:
            self._tournament.find_valid(length + self._tournament.shortest / 5)
            if run.best is None and length == FIRST_SECONDS:
                self._look_for_clique()
            elif run.best is None:
                exact.find_valid(facts, run, length)
            run.checkpoint()
            length *= 2

    def _avoid_clashes(self) -> None:
        """If a timetable without clashes turns up, go on as if none were allowed."""
        run, strict = self.run, Facts(evolve(self.facts.instance, allow_clashes=False))
        assert run.best
        tournament = Tournament(strict, run, self.home)
        if self._has_clashes and not has_plain_fault(strict) and not overfull_clique(strict, run):
            tournament.start_from(strict.plan(run.best.solution))
            tournament.find_valid(min(CLASH_FREE_SHARE * run.left, FIRST_SECONDS + 5 * tournament.shortest))
        if self._has_clashes:
            self._tournament.reduce_clashes(min(CLASH_FREE_SHARE * run.left, 10 * tournament.shortest))
        if not self._has_clashes:
            self.facts, self._tournament = strict, tournament
            run.tighten(int(spread_bounds(strict).sum()) + room_bound(strict), DIRECT)

    def _settle_priorities(self) -> None:
        if self._is_small and self._has_clashes:
            self._prove_priorities(FIRST_SECONDS)
        clashes_are_certain = self._has_clashes and self.run.priority_proven
        if self.facts.instance.allow_clashes and not clashes_are_certain:
            self._avoid_clashes()
        self._prove_priorities(PRIORITY_SHARE * self.run.left)

    def _cool_once(self) -> None:
        run, tournament = self.run, self._tournament
        if run.options.initial is not None:
            tournament.heat(POLISH_FROM, min(FIRST_COOLING_SHARE * run.left, tournament.shortest))
        tournament.heat(0.0, min(FIRST_COOLING_SHARE * run.left, tournament.shortest / 2))
        tournament.fit()
        if run.options.prove and run.options.initial is None:
            tournament.play(min(SEARCH_SHARE_TO_PROVE * run.left, 50 * tournament.shortest))

    @cached_property
    def _prover(self) -> prover.Prover:
        return prover.Prover(self.facts, self.run, self.home)

    def _prove_small(self) -> None:
        facts, run, prove = self.facts, self.run, self.run.options.prove
        largest = DOLL_EXAMS_TO_PROVE if prove else DOLL_EXAMS
        sizes = self._prover.unsettled()
        cost_comes_first = not facts.instance.allow_clashes and not self.home.exists
        any_small = sizes[sizes <= largest].sum() > 0 or facts.bundles <= largest
        if cost_comes_first and any_small:
            all_small = sizes.max(initial=0) <= DOLL_EXAMS
            if all_small or prove:
                load_kernels(run, prover.warm_up)
            if kernels_ready(run, prover.warm_up):
                run.phase = "proving small parts"
                share = PROOF_SHARE if all_small else 0.5 if prove else BOUND_SHARE
                self._prover.solve_small(largest, share * self._left)
        if self._is_small and not run.over:
            exact.solve_whole(facts, run, self.home, self._left / 2)

    def _bound(self) -> None:
        run, prove = self.run, self.run.options.prove
        if prove:
            load_kernels(run, prover.warm_up)
        if not self.facts.instance.allow_clashes and kernels_ready(run, prover.warm_up):
            run.phase = "bounding"
            self._prover.relax((1 if prove else BOUND_SHARE) * self._left)

    def gather(self) -> None:
        """From here on, those with extra time are parties of their own."""
        self.run.phase = "gathering those with extra time"
        self.facts = self.facts.gathered()
        self.home = Home(self.facts, self.run.options.kept)
        gather(self.facts, self.run, self.home)

    def tidy_rooms(self) -> None:
        facts, run = self.facts, self.run
        deadline = run.spent + min(run.left, TIDY_SECONDS)
        if facts.instance.allow_splits and run.options.method != "cpsat" and kernels_ready(run, packing.warm_up):
            packing.repack(facts, run, self.home, REPACKING_SHARE * (deadline - run.spent))
        exact.tidy_slots(facts, run, self.home, deadline - run.spent)
        if model_size(facts) <= TIDY_TERMS and run.spent < deadline:
            exact.tidy_whole(facts, run, self.home, (deadline - run.spent) / 2)
