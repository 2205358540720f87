"""What makes one plan better than another."""

from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.records import Solution
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict


class Standing(NamedTuple):
    """The goals before the wishes, in their order. Both are 0 in a run that has neither goal."""

    left_out: float = 0
    moved: float = 0


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the wishes come the sessions left out, and those moved. After them comes the penalty."""

    def places(solution: Solution) -> dict[object, object]:
        known = (p for p in solution.placements if p.session in instance.session)
        return {p.session: (instance.first_slot(p), p.room) for p in known}

    home = places(kept) if kept else {}

    def before(solution: Solution, verdict: Verdict) -> Standing:
        now = places(solution) if home else {}
        moved = sum(now.get(key) != place for key, place in home.items())
        return Standing(left_out=len(verdict.details["unscheduled"]), moved=moved)

    return Goals(
        maximise=True,
        before=before if home or instance.allow_unscheduled else None,
        after=(lambda _, verdict: verdict.details["penalty"]) if instance.has_penalty else None,
    )
