"""What makes one schedule better than another."""

from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.tv.instance import Instance, Solution


def goals(instance: Instance, kept: Solution | None, record: float | None) -> Goals[Solution]:
    """Under --lexicographic, any score within epsilon of the record will do: switches and minutes come first."""

    def before(_solution: Solution, verdict: Verdict) -> tuple[float, ...]:
        if record is None:
            return ()
        too_low = verdict.objective < record - instance.epsilon - 1e-6
        return too_low, verdict.details["switches"], -verdict.details["minutes"]

    return Goals(maximise=True, before=before if instance.lexicographic else None)
