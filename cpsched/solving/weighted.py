"""A run within a run."""

from collections.abc import Callable
from typing import TypeVar

from cpsched.core.goals import Goals
from cpsched.core.options import Options
from cpsched.core.result import Verdict
from cpsched.solving.run import Run

S = TypeVar("S")


class Weighted(Run[S]):
    """A run for one objective into which the goals of another are weighed. That other takes its schedules."""

    def __init__(
        self,
        outer: Run[S],
        check: Callable[[S], Verdict],
        goals: Goals[S],
        options: Options,
        report: Callable[[Run[S]], None],
    ) -> None:
        """`report` is called with this run when it knows more."""
        super().__init__(check, goals, options)
        self._outer, self._report = outer, report
        self.started, self.stop = outer.started, outer.stop

    @property
    def over(self) -> bool:
        self._outer.phase, self.reserve = self.phase, self._outer.reserve
        return super().over or self._outer.close_enough

    def consider(self, solution: S, engine: str) -> Verdict:
        verdict = super().consider(solution, engine)
        with self._lock:
            if self.best and self.best.solution is solution:
                self._outer.adopt(solution, engine)
        self._outer.closest = self.closest
        return verdict

    def tighten(self, bound: float, engine: str) -> None:
        super().tighten(bound, engine)
        self._report(self)

    def prove_infeasible(self, explanation: list[str], engine: str) -> None:
        super().prove_infeasible(explanation, engine)
        self._outer.prove_infeasible(explanation, engine)
