"""What solving and checking return."""

from typing import Any, Generic, Literal, TypeVar

from attrs import field, frozen

S = TypeVar("S")

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 1, "unknown": 3}
BAD_INPUT = 2
INTERNAL_ERROR = 4


class Fault(str):
    """A violation that also knows which sessions, exams or programmes it concerns."""

    things: tuple[Any, ...]

    def __new__(cls, sentence: str, *things: Any) -> "Fault":
        fault = super().__new__(cls, sentence)
        fault.things = things
        return fault


def things_of(violation: str) -> tuple[Any, ...]:
    return violation.things if isinstance(violation, Fault) else ()


@frozen
class Verdict:
    """The checker's answer. The objective of an invalid schedule is that of its readable part."""

    objective: float
    violations: list[str] = field(factory=list)
    details: dict[str, Any] = field(factory=dict)  # the problem's own figures, by name

    @property
    def valid(self) -> bool:
        return not self.violations


@frozen
class Progress(Generic[S]):
    seconds: float
    phase: str
    objective: float | None
    bound: float | None
    solution: S | None = field(repr=False)  # the best so far, already checked; or None


@frozen
class Result(Generic[S]):
    problem: str
    status: Status
    objective: float | None = None
    bound: float | None = None
    # None if there is no schedule. `Any` stands for that, so that those who test `status` need no second test.
    solution: S | Any = field(default=None, repr=False)
    seconds: float = 0.0
    explanation: list[str] = field(factory=list)  # why there is no schedule
    found_by: str | None = None
    bound_by: str | None = None
    interrupted: bool = False
    details: dict[str, Any] = field(factory=dict)

    @property
    def gap(self) -> float | None:
        """The distance from objective to bound, as a share of the larger of the two."""
        if self.objective is None or self.bound is None:
            return None
        return abs(self.bound - self.objective) / (max(abs(self.bound), abs(self.objective)) or 1)

    def as_dict(self) -> dict[str, Any]:
        """Everything but the schedule, as `solve --json` prints it."""
        names = ("problem", "status", "objective", "bound", "gap", "seconds", "found_by", "bound_by", "interrupted")
        why = {"explanation": self.explanation} if self.explanation else {}
        return {name: getattr(self, name) for name in names} | why | self.details
