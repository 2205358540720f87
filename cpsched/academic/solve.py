"""The strategy: coolings on all workers, of which one takes time out for the bound."""

from collections.abc import Callable, Mapping
from functools import partial

from cpsched.academic.facts import Facts
from cpsched.academic.instance import Instance
from cpsched.academic.keeping import able_to_stay, narrowed
from cpsched.academic.model import exact
from cpsched.academic.model.explain import explain_directly
from cpsched.academic.model.formulation import size_of
from cpsched.academic.records import Seat, Solution
from cpsched.academic.revising.homes import homes
from cpsched.academic.search.annealer import Annealer, warm_up
from cpsched.academic.weights import POINT
from cpsched.solving.compiling import load_kernels
from cpsched.solving.cpsat import require_room
from cpsched.solving.run import DIRECT, INITIAL, Phase, Run

SECONDS_PER_TALK = 0.004  # of a cooling from nothing
LONGEST_COOLING = 0.12  # its share of the run, at most
LATER_COOLING = 0.1  # of the time so far, if that is longer
REHEAT = 0.35  # the length of one from a good plan, beside that
PATIENCE = 3  # reheats without a gain, after which a line is given up
LAST_PART = 0.2  # of the run, in which all work on the best plan
TIDY_PART = 0.04  # of the run, which is held back for tidiness
LEAST_TIDYING = 0.15  # seconds for one try
BOUND_SHARE = 0.35  # of all the workers' time, as far as one of them can give that
PROOF_SHARE = 0.9  # of one worker's time: the most, and what --prove takes
# In terms. A larger formulation is not worth its time, and a larger outline not its memory.
SMALL_MODEL, LARGEST_OUTLINE = 150_000, 12_000


def _home(facts: Facts, run: Run[Solution]) -> dict[int, Seat]:
    return facts.numbered(homes(facts.instance, run.options.kept))


class _Strategy:
    def __init__(self, facts: Facts, run: Run[Solution]) -> None:
        self._facts, self._run, self._threads = facts, run, run.options.workers
        self._home = _home(facts, run)
        self._annealers: list[Annealer] = []
        self._length = self._last_part = self._for_tidying = 0.0
        self._was_narrowed = False

    @property
    def _is_done(self) -> bool:
        run = self._run
        is_late = run.best is not None and run.left < self._for_tidying
        return run.over or is_late or run.objective_proven or run.settled or bool(run.explanation)

    def _best_seats(self) -> Mapping[int, Seat]:
        run, facts = self._run, self._facts
        if run.best:
            return facts.seats_in(run.best.solution)
        return {**able_to_stay(facts, facts.numbered(homes(facts.instance, run.options.initial))), **facts.pins}

    def _without_kernels(self, compiled: Callable[[], bool]) -> None:
        def until() -> bool:
            return compiled() or self._run.objective_proven

        if size_of(self._facts) <= SMALL_MODEL:
            exact.solve_exactly(self._facts, self._run, self._home, self._run.left, until=until)
        else:
            exact.draft_by_outline(self._facts, self._run, until)

    def _load(self) -> None:
        run = self._run
        load_kernels(run, warm_up, self._without_kernels)
        self._annealers = [Annealer(self._facts, run, self._home, generator) for generator in run.generators()]
        self._length = min(SECONDS_PER_TALK * len(self._facts.length), LONGEST_COOLING * run.left)
        self._last_part, self._for_tidying = LAST_PART * run.left, TIDY_PART * run.left

    def _first_cooling(self, annealer: Annealer) -> None:
        annealer.start_from(self._best_seats())
        annealer.cool(self._length / 2, self._threads, least_heat=1, most_heat=1)

    def _reheat(self, annealer: Annealer, most_heat: float = 1.0) -> None:
        """A line that is behind the best gets one try for each gain."""
        failures = 0
        while failures < (PATIENCE if annealer.matches_the_run else 1) and not self._is_done:
            has_gained = annealer.cool(REHEAT * self._length, self._threads, most_heat / 4, most_heat)
            failures = 0 if has_gained else failures + 1

    def _follow_a_line(self, annealer: Annealer) -> None:
        """From nothing; or in the last part, and where there is a plan to keep to, from the best."""
        run = self._run
        is_fresh = run.left > self._last_part and not self._home
        annealer.start_from(self._facts.pins if is_fresh else self._best_seats())
        if is_fresh:
            annealer.cool(max(self._length, LATER_COOLING * run.spent), self._threads, least_heat=0.9, most_heat=1.2)
        self._reheat(annealer)
        if annealer.score and not annealer.score.faults and (is_fresh or self._home):
            run.note_search(annealer.score.cost)

    def _bound(self, annealer: Annealer) -> None:
        """Each step has a part of what the earlier ones have left."""
        run, facts = self._run, narrowed(self._facts, self._run, self._home) or self._facts
        self._was_narrowed |= facts is not self._facts
        share = min(PROOF_SHARE, BOUND_SHARE * self._threads)
        deadline = run.spent + run.left * (PROOF_SHARE if run.options.prove or run.best is None else share)
        is_small = size_of(facts) <= SMALL_MODEL
        if run.best and not self._home:
            exact.bound_by_costly_tracks(facts, run, (deadline - run.spent) / 3)
        fits = facts.may_use.sum() <= LARGEST_OUTLINE or run.options.prove
        if fits and not self._is_done and not (self._home and is_small):
            seats = exact.bound_by_outline(facts, run, (deadline - run.spent) * (1 if run.best else 0.5))
            if seats and not self._home:
                annealer.start_from(seats)
                self._reheat(annealer, most_heat=0.3)
        if (is_small or run.best is None) and not self._is_done and size_of(facts) <= 10 * SMALL_MODEL:
            exact.solve_exactly(facts, run, self._home, max(0.0, deadline - run.spent), workers=1)

    def _search(self, annealer: Annealer) -> None:
        if annealer is self._annealers[0] and not self._is_done:
            self._bound(annealer)
        while not self._is_done:
            self._follow_a_line(annealer)
            if self._home and not self._was_narrowed and narrowed(self._facts, self._run, self._home):
                self._bound(annealer)

    def _tidy(self, annealer: Annealer) -> None:
        run, failures = self._run, 0
        if self._home and self._best_seats() == self._home:
            return
        while (best := run.best) and failures < PATIENCE and not run.over:
            annealer.start_from(self._best_seats())
            annealer.regroup(min(max(LEAST_TIDYING, REHEAT * self._length), run.left / 2), self._threads)
            failures = 0 if run.best.rank[-1] <= best.rank[-1] - POINT / 2 else failures + 1

    def _on_all(self, job: Callable[[Annealer], None]) -> None:
        self._run.in_parallel([partial(job, annealer) for annealer in self._annealers])

    def phases(self) -> list[Phase]:
        return [
            Phase("loading kernels", self._load),
            Phase("first plans", partial(self._on_all, self._first_cooling)),
            Phase("searching", partial(self._on_all, self._search)),
            Phase("tidying", partial(self._on_all, self._tidy)),
        ]


def solve(instance: Instance, run: Run[Solution]) -> None:
    facts = Facts(instance)
    if explain_directly(facts, run):
        return
    run.tighten(0, DIRECT)
    run.consider(facts.solution(facts.seats_in(run.options.initial)), INITIAL)
    run.closest = None
    if not instance.talks:
        return
    if run.options.method == "cpsat":
        require_room(size_of(facts), run)
        run.phase = "cp-sat"
        exact.solve_exactly(facts, run, _home(facts, run), run.left)
    else:
        run.play(_Strategy(facts, run).phases())
