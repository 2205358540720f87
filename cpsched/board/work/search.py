"""A run of the solver behind the board, with its best plan so far."""

import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from attrs import evolve

from cpsched import api
from cpsched.board.work.draft import Draft
from cpsched.core.errors import InputError, fault_report, warnings_heard
from cpsched.core.options import Options
from cpsched.core.result import Progress, Result

COMPILER_DELAY = 1.5  # seconds
LONGEST_WAIT = 60  # seconds for the kernels, after which the time limit starts to run anyway
LEAST_PAUSE = 0.1  # seconds between two plans on the page
PAUSE_PER_COST = 10  # so that showing them takes no more than a tenth of the run


@cache
def compiler_of(problem: str) -> "subprocess.Popen[bytes] | None":
    """Started once. It is a process of its own, as even to import numba would hold up the page."""
    code = f"import sys; sys.path[:] = {sys.path!r}; from cpsched.problems import named; named({problem!r}).compile()"
    try:
        quiet = subprocess.DEVNULL
        compiler = subprocess.Popen([sys.executable, "-c", code], stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError:
        return None  # the first run then compiles
    threading.Thread(target=compiler.wait, daemon=True).start()
    return compiler


def compile_soon(problem: str) -> None:
    """Once the page has been drawn, which it would slow down."""
    timer = threading.Timer(COMPILER_DELAY, compiler_of, [problem])
    timer.daemon = True
    timer.start()


class Point(NamedTuple):
    seconds: float
    value: float  # of the first figure


class Search:
    def __init__(self, start: Draft, seconds: float, keep: bool, on_end: Callable[["Search"], None]) -> None:
        self.start, self.keep, self.limit = start, keep, seconds
        self.best: Draft | None = None
        self.points: list[Point] = []
        self.result: Result[Any] | None = None
        self.warnings: list[str] = []
        self.error = ""  # why there is no result
        self.has_rehoused = False  # then the solver's count of moves is not the whole
        self.stop, self.is_compiling = threading.Event(), False
        self._began, self._due, self._on_end = time.monotonic(), 0.0, on_end
        self._shown: Any = None
        self._thread = threading.Thread(target=self._run, name="cpsched-board-search")
        self._thread.start()

    @property
    def seconds(self) -> float:
        return self.result.seconds if self.result else time.monotonic() - self._began

    def finish(self) -> None:
        self.stop.set()
        self._thread.join()

    def _show(self, solution: Any, seconds: float) -> None:
        began, self._shown = time.monotonic(), solution
        pinned = solution.pinned & self.start.subject.number.keys()
        self.best = Draft(self.start.subject, evolve(solution, pinned=pinned))
        self.points += [Point(seconds, value) for value in list(self.best.figures.values())[:1]]
        self._due = time.monotonic() + max(LEAST_PAUSE, PAUSE_PER_COST * (time.monotonic() - began))

    def _on_progress(self, progress: Progress[Any]) -> None:
        self.is_compiling = progress.phase == "compiling kernels"
        if progress.solution is not None and progress.solution is not self._shown and time.monotonic() >= self._due:
            self._show(progress.solution, progress.seconds)

    def _solve_while_compiling(self, options: Options) -> Result[Any] | None:
        """CP-SAT settles a small input without the kernels, and has a first plan for a larger one."""
        compiler, is_over = compiler_of(self.start.problem.name), threading.Event()
        if compiler is None or compiler.returncode is not None:
            return None

        def on_progress(progress: Progress[Any]) -> None:
            self._on_progress(progress)
            if compiler.returncode is not None or self.stop.is_set():
                is_over.set()

        options = evolve(options, time_limit=LONGEST_WAIT, workers=max(1, options.workers - 1))
        return api.solve_with(self.start.instance, options, on_progress, is_over)

    def _solve(self) -> Result[Any]:
        """The search gets its full time once it has its kernels."""
        start = self.start
        initial = start.plan if start.positions or start.plan.tags else None
        if self.keep:
            initial = start.board.rehouse(start.instance, start.plan)
            self.has_rehoused = initial != start.plan
        options = Options(time_limit=self.limit, initial=initial, keep=self.keep)
        early = self._solve_while_compiling(options)
        if early and (early.status in ("optimal", "infeasible") or self.stop.is_set()):
            return early
        if early and early.solution is not None and not self.keep:
            options = evolve(options, initial=early.solution)
        self._began, self.points = time.monotonic(), [Point(0, point.value) for point in self.points[-1:]]
        result = api.solve_with(start.instance, options, self._on_progress, self.stop)
        return early if early and early.solution is not None and result.solution is None else result

    def _run(self) -> None:
        try:
            with warnings_heard() as warnings:
                result = self._solve()
            if result.solution is not None:
                self._show(result.solution, result.seconds)
            self.result, self.warnings = result, warnings
        except Exception as error:
            self.error = str(error) if isinstance(error, InputError) else f"This is our fault: {fault_report(error)}"
        finally:
            self._on_end(self)
