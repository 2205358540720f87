"""The strategies for a conference."""

import math
from collections.abc import Callable
from functools import partial

from cpsched.conference import drafting
from cpsched.conference.facts import Facts
from cpsched.conference.goals import Standing
from cpsched.conference.instance import Instance
from cpsched.conference.model import exact
from cpsched.conference.model.bound import penalty_bound, seats_bound, tighten_by_relaxation
from cpsched.conference.model.explain import explain_directly
from cpsched.conference.model.formulation import size
from cpsched.conference.model.zone import Zone
from cpsched.conference.packing import packed_tracks
from cpsched.conference.records import Solution
from cpsched.conference.search.annealer import Annealer, warm_up
from cpsched.conference.search.proof import decomposition
from cpsched.solving.compiling import kernels_ready, load_kernels
from cpsched.solving.cpsat import require_room
from cpsched.solving.population import Leg, Population, trials
from cpsched.solving.run import DIRECT, INITIAL, Phase, Run, Stint

# Sizes, up to which CP-SAT has a chance.
SMALL_SEATS = 400  # to finish the whole model
SMALL_CHOICES = 6000  # starts times rooms, summed over sessions: to finish the penalty
STAND_IN_TERMS = 120_000  # to be of use while the kernels compile
DRAFT_SECONDS = 1.5  # for a first draft meanwhile, before CP-SAT has its turn

# Shares of the time that is left. Each is taken from the annealing that follows.
FIRST_SECONDS = 0.2  # for the search's first attempt at a plan; then it and CP-SAT take ever longer turns
PRIORITY_SHARE = 0.4  # for the fewest sessions left out and moved
FIRST_COOLING_SHARE = 0.05  # for a good plan early on
GENTLE_HEAT = 0.35  # for taking up an initial plan; more would forget more of it
PROOF_SHARE = 0.3  # for CP-SAT on a small instance
BOUND_SHARE, BOUND_SECONDS = 0.05, 3.0
BOUND_SHARE_TO_PROVE, SMALL_BOUND_SHARE_TO_PROVE = 0.8, 0.1  # under --prove; the rest goes to CP-SAT
BREADTH = 18  # plans in a population that has the time of one full cooling; it grows with the root of the time
FINISH_FROM = 0.85  # where in its cooling only the leaders go on
REHEATING_SHARE, REHEATING_HEAT = 0.15, 0.5  # of the annealing, for a second cooling, of the best plan
FREE_SHARE, FREE_HEAT = 0.2, 0.18  # of the reheating, in which openings and keynotes may move too
PENALTY_SHARE = 0.3  # kept from the wishes, unless those are proven sooner
# Where tracks come first: for coolings that start with them packed into rooms, and for more on the second goal alone.
PACKED_SHARE, PACKED_HEAT, ROUGH_SHARE = 0.4, 0.25, 0.85

# Longer coolings than these gain less than fresh ones.
SECONDS_PER_SEAT = 1e-4  # times sessions, times seats
SECONDS_PER_PAIR = 2e-3  # for the penalty: times sessions squared
PACKED_SECONDS, ROUGH_SECONDS = 3e-3, 3e-2  # where tracks come first: times sessions
SHORTEST_COOLING = 0.5


def solve(instance: Instance, run: Run[Solution]) -> None:
    strategy = _Strategy(instance, run)
    if run.options.initial is not None:
        run.consider(run.options.initial, INITIAL)
    if explain_directly(strategy.facts, run):
        return
    if not strategy.facts.starts.any():
        run.offer(Solution(), DIRECT)
        run.tighten(0, DIRECT)
        run.prove_optimal()
    run.play(strategy.by_model() if run.options.method == "cpsat" else strategy.by_search())


class _Strategy:
    def __init__(self, instance: Instance, run: Run[Solution]) -> None:
        self.facts, self.run = Facts(instance), run
        self.home = self.facts.places(run.options.initial) if run.options.keep else {}
        self._annealers: list[Annealer] = []
        self._frame: list[int] = []  # the sessions that were placed first
        self._wishes_end = 0.0  # on the run's clock

    def by_model(self) -> list[Phase]:
        facts, run, home = self.facts, self.run, self.home
        require_room(size(facts, facts.instance.has_penalty), run)
        phases = [
            Phase("CP-SAT on the hard rules", lambda: exact.settle_hard_rules(facts, run, home, run.left / 2)),
            Phase("CP-SAT", lambda: exact.solve_whole(facts, run, home, self._left_for_wishes)),
        ]
        if facts.instance.has_penalty:
            phases.append(Phase("CP-SAT on the penalty", lambda: exact.solve_penalty(facts, run, home, run.left)))
        return phases

    def by_search(self) -> list[Phase]:
        phases = [
            Phase("placing sessions", self._find_first),
            Phase("fewest left out and moved", self._settle_priorities),
            Phase("annealing", self._cool_once),
            Phase("CP-SAT", self._prove_small),
            Phase("bounding", self._bound),
            Phase("annealing", self._anneal),
            Phase("annealing", self._reheat),
            Phase("annealing", self._free_the_frame),
            Phase("choosing among repeats", self._reseat),
        ]
        if self.facts.instance.has_penalty:
            phases.append(Phase("shaping the programme", self._polish))
        return phases

    @property
    def _left_for_wishes(self) -> float:
        return self.run.left * (1 - PENALTY_SHARE if self.facts.instance.has_penalty else 1)

    @property
    def _wishes_are_met(self) -> bool:
        """As far as the bound allows, whatever the goals before them."""
        run = self.run
        return run.objective_proven or (run.bound == 0 and not self.home)

    @property
    def _is_small(self) -> bool:
        choices = self.facts.starts.sum(1) @ self.facts.rooms.sum(1)
        return len(self.facts.seats) <= SMALL_SEATS and choices <= SMALL_CHOICES

    def _stand_in(self, compiled: Callable[[], bool]) -> None:
        facts, run = self.facts, self.run
        if size(facts) > STAND_IN_TERMS:
            return
        exact.settle_hard_rules(facts, run, self.home, 5.0)
        run.checkpoint()
        drafts, began = facts.instance.shape and not self.home, run.spent
        if drafts:
            drafting.draft(facts.instance, run, until=lambda: compiled() or run.spent > began + DRAFT_SECONDS)
        length = run.left / 4 if drafts else math.inf
        if not run.objective_proven:
            exact.solve_whole(facts, run, self.home, length, workers=max(1, run.options.workers - 1), until=compiled)
        if facts.instance.has_penalty and run.objective_proven and self._is_small:
            exact.solve_penalty(facts, run, self.home, length, until=compiled)
        if drafts:
            drafting.draft(facts.instance, run, until=compiled)

    def _start_from(self, plan: Solution | None, with_attendance: bool = False, rough: bool = False) -> None:
        self._annealers = [
            Annealer(self.facts, self.run, self.home, generator, rough) for generator in self.run.generators()
        ]
        if plan is not None:
            for annealer in self._annealers:
                annealer.load(plan, with_attendance)

    def _start_in_frame(self, plan: Solution) -> None:
        """Wishes seldom depend on where the opening is, and a search for them would carry it anywhere."""
        self._start_from(plan)
        for annealer in self._annealers:
            annealer.hold(self._frame)

    def _find_first(self) -> None:
        facts, run = self.facts, self.run
        run.tighten(seats_bound(facts), DIRECT)
        run.tighten_last(penalty_bound(facts))
        load_kernels(run, warm_up, self._stand_in, branchy=True)
        run.phase = "placing sessions"
        length = FIRST_SECONDS + len(facts.seats) * 1e-5 + facts.session_count * 1e-3
        if run.options.initial is None and (frame := drafting.frame(facts.instance, run)).placements:
            self._frame = list(facts.places(frame))
            self._start_in_frame(frame)
            run.on_each(self._annealers, Annealer.complete, length)
        if not (self._frame and run.best):
            self._frame = []
            self._start_from(run.best.solution if run.best else run.options.initial)
            run.on_each(self._annealers, Annealer.complete, length)
        while run.best is None:
            exact.settle_hard_rules(facts, run, self.home, 5 * length if size(facts) <= STAND_IN_TERMS else length)
            length *= 2
            if run.best is None:
                run.on_each(self._annealers, Annealer.complete, length)

    def _settle_priorities(self) -> None:
        run = self.run
        run.prove_priority(not any(run.standing))
        if run.priority_proven:
            return
        if Standing(*run.standing).left_out == 0:
            Zone(self.facts, run, self.home).move_fewest(PRIORITY_SHARE * run.left)
        else:
            exact.settle_hard_rules(self.facts, run, self.home, PRIORITY_SHARE * run.left)

    def _cool_once(self) -> None:
        run = self.run
        assert run.best
        self._start_in_frame(run.best.solution)
        if run.objective_proven:
            return
        enough = 0.02 + len(self.facts.seats) * 1e-4 * (10 if run.options.prove else 1)
        heat = GENTLE_HEAT if run.options.initial else 1.0
        run.on_each(self._annealers, partial(Annealer.cool, heat=heat), min(FIRST_COOLING_SHARE * run.left, enough))

    def _prove_small(self) -> None:
        if len(self.facts.seats) <= SMALL_SEATS and not self._wishes_are_met and not self.run.options.prove:
            exact.solve_whole(self.facts, self.run, self.home, PROOF_SHARE * self._left_for_wishes)

    def _decompose(self, length: float) -> None:
        facts, run = self.facts, self.run
        if decomposition.can_take(facts) and not self._wishes_are_met:
            stint = Stint(run, length)
            if run.options.prove and len(facts.seats) > SMALL_SEATS:
                load_kernels(run, decomposition.warm_up)
            if kernels_ready(run, decomposition.warm_up):
                run.phase = "bounding"
                decomposition.Decomposition(facts, run.generators()[0]).tighten(stint)

    def _bound_for(self, length: float) -> None:
        """The relaxation is the stronger where rooms are short, and the decomposition where time is."""
        run, end = self.run, self.run.spent + length
        relax = partial(tighten_by_relaxation, self.facts, run)
        if run.options.workers > 1 and not run.repeatable:
            run.in_parallel([partial(relax, length), partial(self._decompose, length)])
        else:
            relax(length / 2)
            self._decompose(end - run.spent)

    def _bound(self) -> None:
        facts, run = self.facts, self.run
        if self._wishes_are_met:
            return
        if not run.options.prove:
            self._bound_for(min(BOUND_SECONDS, BOUND_SHARE * run.left))
            return
        share = SMALL_BOUND_SHARE_TO_PROVE if len(facts.seats) <= SMALL_SEATS else BOUND_SHARE_TO_PROVE
        self._bound_for(share * self._left_for_wishes)
        if not self._wishes_are_met:
            exact.solve_whole(facts, run, self.home, self._left_for_wishes)

    def _round_ends(self, length: float, cooling: float) -> list[float]:
        """On the run's clock, for equal rounds of about one cooling each."""
        rounds = max(1, round(length / max(SHORTEST_COOLING, cooling)))
        return [self.run.spent + length * (number + 1) / rounds for number in range(rounds)]

    @property
    def _full_cooling(self) -> float:
        return SECONDS_PER_SEAT * self.facts.session_count * len(self.facts.seats)

    def _breed(self, heat: float, length: float) -> None:
        """One cooling of a population, which starts from the best plan."""
        run = self.run
        if self._wishes_are_met or run.settled or not run.best or length <= 0:
            return
        self._start_in_frame(run.best.solution)
        annealers, first = self._annealers, self._annealers[0]
        size = BREADTH * math.sqrt(len(annealers) * length / max(SHORTEST_COOLING, self._full_cooling))
        population = Population(run, annealers, first.state.save(), size)
        for pause in population.cool_with_pauses(Leg(1 - heat, FINISH_FROM), length, self._full_cooling / 1000):
            for state in population.states if pause.is_last or run.over else ():
                first.state.restore(state)
                first.offer()
            for annealer, state in zip(annealers, population.states):
                annealer.state.restore(state)
            run.on_each(annealers, partial(Annealer.cool, heat=1 - pause.at), pause.length)

    def _anneal(self) -> None:
        run = self.run
        self._wishes_end = run.spent + self._left_for_wishes
        for trial in trials(run, self._left_for_wishes, self._full_cooling / 5):
            if self._wishes_are_met:
                return
            for annealer in self._annealers:
                annealer.state.forget_best()
            run.on_each(self._annealers, Annealer.cool, trial)
            for annealer in self._annealers:
                run.note_search(float(annealer.state.tally["best_value"]))
        self._breed(1.0, (1 - REHEATING_SHARE) * (self._wishes_end - run.spent))

    def _reheat(self) -> None:
        """Warm the best plan up again, enough to shake its parts and too little to melt the whole."""
        self._breed(REHEATING_HEAT, (1 - FREE_SHARE * bool(self._frame)) * (self._wishes_end - self.run.spent))

    def _free_the_frame(self) -> None:
        """For wishes that do depend on it."""
        run = self.run
        if self._frame and run.best and not self._wishes_are_met:
            self._start_from(run.best.solution)
            length = min(self._wishes_end - run.spent, FIRST_COOLING_SHARE * run.left)
            run.on_each(self._annealers, partial(Annealer.cool, heat=FREE_HEAT), length)

    def _reseat(self) -> None:
        if self.facts.choices_of_runs() and not self._wishes_are_met:
            exact.reseat(self.facts, self.run, PROOF_SHARE * self.run.left)

    def _polish_for(self, length: float, cooling: float, rough: bool = False) -> None:
        run = self.run
        run.forget_searches()
        for end in self._round_ends(length, cooling):
            if run.settled or run.over or not run.best:
                return
            self._start_from(run.best.solution, with_attendance=True, rough=rough)
            for annealer in self._annealers:
                annealer.state.forget_best()
            run.on_each(self._annealers, Annealer.polish, end - run.spent)
            for annealer in self._annealers:
                run.note_search(float(annealer.state.tally["best_value"]), annealer.best_penalty)

    def _polish_packed(self, length: float) -> None:
        """Such a start would lose wishes, and a plan that is to be kept."""
        facts, run = self.facts, self.run
        if facts.instance.has_wishes or self.home:
            return
        packed = facts.solution(packed_tracks(facts), ())
        for end in self._round_ends(length, PACKED_SECONDS * facts.session_count):
            run.checkpoint()
            self._start_from(packed, rough=True)
            run.on_each(self._annealers, partial(Annealer.polish, heat=PACKED_HEAT), end - run.spent)

    def _polish(self) -> None:
        facts, run = self.facts, self.run
        cooling = SECONDS_PER_PAIR * facts.session_count**2
        tracks_first = facts.instance.point > 1
        if tracks_first:
            self._polish_packed(min(PACKED_SHARE * run.left, cooling))
        if self._is_small or not tracks_first:
            self._polish_for(min(FIRST_COOLING_SHARE * run.left, cooling), cooling)
        if run.objective_proven and self._is_small and not run.over:
            run.phase = "CP-SAT on the penalty"
            exact.solve_penalty(facts, run, self.home, run.left * (1 if run.options.prove else PROOF_SHARE))
        run.phase = "shaping the programme"
        if tracks_first:
            self._polish_for(ROUGH_SHARE * run.left, min(cooling, ROUGH_SECONDS * facts.session_count), rough=True)
        self._polish_for(run.left, cooling)
