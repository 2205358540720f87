"""What makes one schedule better than another."""

from typing import NamedTuple

from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.tv.instance import Instance, Solution


class Standing(NamedTuple):
    """Lower is better, field by field."""

    scores_too_little: bool
    switches: int
    negated_minutes: int


def goals(instance: Instance, kept: Solution | None, record: float | None) -> Goals[Solution]:
    """Under --lexicographic, any score within epsilon of the record will do: switches and minutes come first.

    Keeping to a plan comes before all that. `keeping.py` weighs it into the score, and so does the ranking itself.
    """

    def before(_solution: Solution, verdict: Verdict) -> Standing | tuple[()]:
        if record is None:
            return ()
        return Standing(
            scores_too_little=verdict.objective < record - instance.epsilon - 1e-6,
            switches=verdict.details["switches"],
            negated_minutes=-verdict.details["minutes"],
        )

    return Goals(maximise=True, before=before if instance.lexicographic or kept else None)
