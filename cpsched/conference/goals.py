"""What makes one plan better than another."""

from typing import NamedTuple

from attrs import evolve

from cpsched.conference.instance import Instance
from cpsched.conference.records import SoftWish, Solution
from cpsched.conference.weights import SOFT_WISHES
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.core.validate import Id


class Standing(NamedTuple):
    """The goals before the wishes, in their order. Both are 0 in a run that has neither goal."""

    left_out: float = 0
    moved: float = 0


def _times_to_keep(instance: Instance, kept: Solution | None) -> dict[Id, int]:
    """A session whose room is gone has moved anyway. The shape alone should not give it another time too."""
    homeless = (p for p in kept.placements if p.room not in instance.room) if kept and instance.shape else ()
    return {p.session: at for p in homeless if p.session in instance.session and (at := instance.first_slot(p)) >= 0}


def for_solvers(instance: Instance, kept: Solution | None) -> Instance:
    """With the times to keep as soft wishes, so that its penalty is the last of the goals."""
    if not (times := _times_to_keep(instance, kept)):
        return instance
    wishes = {key: SoftWish("it keeps its time", starts=[instance.slots[at].id]) for key, at in times.items()}
    sessions = [
        evolve(s, soft_wishes=[*s.soft_wishes, wishes[s.id]]) if s.id in wishes else s for s in instance.sessions
    ]
    return evolve(instance, sessions=sessions)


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

    times = _times_to_keep(instance, kept)

    def after(solution: Solution, verdict: Verdict) -> float:
        retimed = sum(p.session in times and instance.first_slot(p) != times[p.session] for p in solution.placements)
        return instance.in_points(
            round(instance.point * verdict.details["penalty"]) + retimed * instance.prices[SOFT_WISHES]
        )

    return Goals(
        maximise=True,
        before=before if home or instance.allow_unscheduled else None,
        after=after if instance.has_penalty else None,
    )
