"""What makes one schedule better than another."""

from collections.abc import Callable
from typing import Generic, TypeVar

from attrs import frozen

from cpsched.core.result import Verdict

S = TypeVar("S")


@frozen
class Goals(Generic[S]):
    """The objective, and the goals around it. Those are minimised."""

    maximise: bool
    before: Callable[[S, Verdict], tuple[float, ...]] | None = None  # outrank the objective, in this order
    after: Callable[[S, Verdict], float] | None = None  # decides between equal objectives
    proves_after: bool = True  # whether `optimal` has to cover that goal too

    def rank(self, solution: S, verdict: Verdict) -> tuple[float, ...]:
        """Lower is better."""
        before = self.before(solution, verdict) if self.before else ()
        objective = round(verdict.objective, 9)
        return (*before, -objective if self.maximise else objective, self.after(solution, verdict) if self.after else 0)
