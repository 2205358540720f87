"""One solve in progress: its clock, its stop flag, the best schedule and the bound.

Every engine reports here, from any thread. A schedule is kept only once the checker accepts it.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from cpsched.core.goals import Goals
from cpsched.core.late import numpy
from cpsched.core.options import Options
from cpsched.core.result import Verdict

S = TypeVar("S")
T = TypeVar("T")

TOLERANCE = 5e-7  # objectives this close are equal

# A run with no time limit of its own ends once this many searches, and this share of them all, agree on the best.
AGREEING_SEARCHES, AGREEING_SHARE = 8, 0.4

SEARCH = "search"
CPSAT = "cp-sat"
DIRECT = "direct checks"
INITIAL = "initial plan"


class Stopped(Exception):
    """Unwinds a strategy whose run is over."""


class Incumbent(NamedTuple):
    solution: Any
    verdict: Verdict
    engine: str
    rank: tuple[float, ...]  # by the run's goals, as `Goals.rank` gives it


class _Arrival(NamedTuple):
    """Where a search ended."""

    objective: float
    last: float  # in the goal after the objective


class Phase(NamedTuple):
    name: str  # for the progress line
    work: Callable[[], object]


class Run(Generic[S]):
    def __init__(self, check: Callable[[S], Verdict], goals: Goals[S], options: Options) -> None:
        self.check, self.goals, self.options = check, goals, options
        self.sign = 1 if goals.maximise else -1
        self.started = time.monotonic()
        self.stop = threading.Event()
        self.phase = "starting"
        self.reserve = options.seconds_to_write  # seconds held back for writing the result
        self.best: Incumbent | None = None
        self.closest: Verdict | None = None
        self.bound: float | None = None
        self.bound_by: str | None = None
        self.explanation: list[str] = []  # set once there is a proof that no schedule exists
        self.details: dict[str, Any] = {}
        self.unconfirmed = False  # whether a claim that no schedule exists still awaits its second look
        self.priority_proven = goals.before is None  # that the incumbent is best in the goals before the objective
        self.last_bound = 0.0  # on the goal after the objective, among the schedules that are best in all before it
        self._optimal = False
        self._arrivals: list[_Arrival] = []
        self._work = 0.0
        self._draws = 0
        self._check_seconds = 0.0
        self._lock = threading.Lock()

    # The clock. Under a work limit it counts work, so that no decision depends on real time.

    @property
    def repeatable(self) -> bool:
        return self.options.work_limit is not None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def seconds_left(self) -> float:
        held = min(self.reserve + 2 * self._check_seconds, self.options.seconds / 2)
        return self.options.seconds - held - self.seconds

    @property
    def spent(self) -> float:
        return self._work if self.repeatable else self.seconds

    @property
    def left(self) -> float:
        limit = self.options.work_limit
        return max(0.0, self.seconds_left if limit is None else limit - self._work)

    def charge(self, work: float) -> None:
        """Count work, in units of about a second."""
        self._work += work

    @property
    def halted(self) -> bool:
        """Whether a limit is reached or a stop was asked for."""
        return self.stop.is_set() or self.seconds_left <= 0 or self.left <= 0

    @property
    def over(self) -> bool:
        return self.halted or self.answered

    def generators(self) -> list["numpy.random.Generator"]:
        """A fresh source of random numbers for each worker."""
        self._draws += 1
        return numpy.random.default_rng([self.options.seed, self._draws]).spawn(self.options.workers)

    def checkpoint(self) -> None:
        if self.over:
            raise Stopped

    def play(self, phases: Iterable[Phase]) -> None:
        """One after another, until the run is over."""
        for phase in phases:
            self.phase = phase.name
            self.checkpoint()
            phase.work()

    def in_parallel(self, jobs: Sequence[Callable[[], T]]) -> list[T]:
        """Run the jobs in threads of their own. One that fails stops the others."""
        results: dict[int, T] = {}
        errors: list[BaseException] = []

        def work(number: int) -> None:
            try:
                results[number] = jobs[number]()
            except BaseException as error:
                errors.append(error)
                if not isinstance(error, Stopped):
                    self.stop.set()

        # Plain threads: an executor takes no work once the main thread has ended.
        threads = [threading.Thread(target=work, args=(number,)) for number in range(len(jobs))]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        if errors:
            raise min(errors, key=lambda error: isinstance(error, Stopped))
        return [results[number] for number in range(len(jobs))]

    def on_each(self, workers: Sequence[T], job: Callable[[T, "Stint"], object], length: float) -> None:
        """Give each worker a thread and a stint of this length."""
        self.in_parallel([partial(job, worker, Stint(self, length, len(workers))) for worker in workers])

    # What is known.

    @property
    def objective(self) -> float | None:
        return self.best.verdict.objective if self.best else None

    @property
    def standing(self) -> tuple[float, ...]:
        """The incumbent's figures in the goals before the objective."""
        best = self.best
        return best.rank[:-2] if best else ()

    @property
    def objective_proven(self) -> bool:
        """Whether the incumbent is best in the objective, and in the goals before it."""
        objective, bound = self.objective, self.bound
        return (
            self.priority_proven and objective is not None and bound is not None and abs(bound - objective) <= TOLERANCE
        )

    @property
    def optimal(self) -> bool:
        best = self.best
        last_proven = best is not None and best.rank[-1] <= self.last_bound
        return self._optimal or (last_proven and self.objective_proven)

    @property
    def close_enough(self) -> bool:
        """Whether the gap is as small as the user asked for. It says nothing of a goal after a proven objective."""
        objective, bound, options = self.objective, self.bound, self.options
        if objective is None or bound is None or not self.priority_proven or self.objective_proven:
            return False
        allowed = max(options.gap_abs or 0, (options.gap_rel or 0) * max(abs(bound), abs(objective)))
        return abs(bound - objective) <= allowed

    @property
    def answered(self) -> bool:
        return self.optimal or self.close_enough

    def note_search(self, objective: float, last: float = 0) -> None:
        """Record where a search ended that did not start from the others' results, in the goal after it too."""
        self._arrivals.append(_Arrival(objective, last))

    def forget_searches(self) -> None:
        self._arrivals.clear()

    @property
    def agreeing(self) -> int:
        """The searches that have ended at the incumbent's objective."""
        best = self.best
        if best is None:
            return 0
        return sum(
            abs(objective - best.verdict.objective) <= TOLERANCE and last <= best.rank[-1]
            for objective, last in self._arrivals
        )

    @property
    def settled(self) -> bool:
        """Whether to end early: no limit was asked for, and the searches keep arriving at the same best."""
        return self.options.open_ended and self.agreeing >= max(AGREEING_SEARCHES, AGREEING_SHARE * len(self._arrivals))

    def _entry(self, solution: S, verdict: Verdict, engine: str) -> Incumbent:
        return Incumbent(solution, verdict, engine, self.goals.rank(solution, verdict))

    def pursue(self, goals: Goals[S]) -> None:
        """From now on, for goals that depend on what has been proven so far."""
        with self._lock:
            self.goals, best = goals, self.best
            self.best = best and self._entry(best.solution, best.verdict, best.engine)

    def consider(self, solution: S, engine: str) -> Verdict:
        """Keep a schedule if it is the best so far, or if it is the closest to being valid."""
        began = time.monotonic()
        verdict = self.check(solution)
        with self._lock:
            self._check_seconds = time.monotonic() - began
            if verdict.valid:
                entry = self._entry(solution, verdict, engine)
                if self.best is None or entry.rank < self.best.rank:
                    self.best = entry
            elif self.closest is None or len(verdict.violations) < len(self.closest.violations):
                self.closest = verdict
        return verdict

    def adopt(self, solution: S, engine: str) -> None:
        """Take a valid schedule as the best, on the word of a run that has ranked it."""
        self.best = self._entry(solution, self.check(solution), engine)

    def offer(self, solution: S, engine: str) -> None:
        """Like `consider`, for a schedule that its engine holds to be valid."""
        verdict = self.consider(solution, engine)
        if not verdict.valid:
            raise RuntimeError(f"the checker refused a schedule from {engine}: {verdict.violations[0]}")

    def tighten(self, bound: float, engine: str) -> None:
        """Record a bound that holds for the whole problem."""
        with self._lock:
            if self.bound is None or self.sign * (self.bound - bound) > 0:
                self.bound, self.bound_by = bound, engine

    def tighten_last(self, bound: float) -> None:
        self.last_bound = max(self.last_bound, bound)

    def prove_priority(self, proven: bool = True) -> None:
        """Record that no schedule is better than the incumbent in the goals before the objective."""
        self.priority_proven |= proven

    def prove_optimal(self) -> None:
        """For an optimum that need not meet the bound, because other goals come first."""
        self._optimal = self.best is not None

    def prove_infeasible(self, explanation: list[str], engine: str) -> None:
        """Record the proof. A later, better explanation replaces this one."""
        self.explanation, self.bound_by = explanation, engine


def idle_run() -> Run:
    """A run that nobody reads, for calling kernels only to have them compiled."""
    return Run(lambda solution: Verdict(0), Goals(maximise=True), Options())


class Stint:
    """A share of the run for one thread, measured on the run's kind of clock."""

    def __init__(self, run: Run, length: float, threads: int = 1) -> None:
        self.run, self.length, self._threads = run, max(min(length, run.left), 1e-9), threads
        self._began, self._work = run.seconds, 0.0

    def charge(self, work: float) -> None:
        self._work += work
        self.run.charge(work / self._threads)

    def count(self, work: float) -> None:
        """Work that the run has already been charged for."""
        self._work += work

    def parts(self, count: int) -> Iterator["Stint"]:
        """One after another, each with an equal share of what is left when it starts."""
        for done in range(count):
            part = Stint(self.run, (self.length - self.spent) / (count - done), self._threads)
            yield part
            self.count(part.spent)

    @property
    def spent(self) -> float:
        return self._work if self.run.repeatable else self.run.seconds - self._began

    @property
    def progress(self) -> float:
        """From 0 to 1; also 1 once the run is over."""
        return 1.0 if self.run.over else min(1.0, self.spent / self.length)
