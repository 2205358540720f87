"""What makes one timetable better than another."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cpsched.core import limits
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.exam.costs import placed
from cpsched.exam.day.parties import parties_of
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.seats import displaced, party_shares, settled_shares, upset

STEP = limits.EXAMS * limits.ROOMS  # more than any of the figures of rooms that come later
TIDINESS = ("disturbed", "further_buildings", "exam_rooms", "rooms_in_use", "mixed_lengths")  # in their order


class Standing(NamedTuple):
    """The goals before the cost, in their order. A run that has none of them stands at 0 in each."""

    affected: float = 0  # students with a clash
    moved: float = 0  # exams in another slot than the plan to keep to has
    displaced: float = 0  # students in the same slot, and another room; only where that plan names their seats
    rehoused: float = 0  # exams in the same slot, and another room


def tidiness_figures(instance: Instance) -> tuple[str, ...]:
    return TIDINESS if instance.gathers else TIDINESS[1:]


def has_new_room(old: Solution, new: Solution, name: str) -> bool:
    return name in old.rooms and not new.rooms.get(name, {}).keys() <= old.rooms[name].keys()


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the cost comes the `Standing`. After it come the least `upset`, and then tidy rooms."""
    old = kept or Solution({})
    home = placed(instance, old)
    parties = parties_of(instance) if instance.rooms and old.rooms else []
    had = settled_shares(instance, parties, old)

    def shares(solution: Solution) -> Iterator[tuple[Mapping[str, int], Mapping[str, int], bool]]:
        """For each party that had rooms: those, its rooms now, and whether it stays in its slot."""
        has = party_shares(instance, parties, solution) if had else {}
        for number, rooms in had.items():
            exam = parties[number].exam
            yield rooms, has.get(number, {}), solution.slots[exam] == home.get(exam)

    def after(solution: Solution, verdict: Verdict) -> float:
        total = sum(upset(*own) for own in shares(solution))
        for name in tidiness_figures(instance):
            total = total * STEP + verdict.details.get(name, 0)
        return total

    def before(solution: Solution, verdict: Verdict) -> Standing:
        staying = [name for name, slot in home.items() if solution.slots[name] == slot]
        return Standing(
            affected=verdict.details.get("students_affected", 0),
            moved=len(home) - len(staying),
            displaced=sum(displaced(then, now) for then, now, stays in shares(solution) if stays) if old.seats else 0,
            rehoused=sum(has_new_room(old, solution, name) for name in staying),
        )

    return Goals(
        maximise=False,
        before=before if home or instance.allow_clashes else None,
        after=after if instance.rooms else None,
        proves_after=False,
    )
