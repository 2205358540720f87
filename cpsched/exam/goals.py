"""What makes one timetable better than another."""

from typing import NamedTuple

from cpsched.core import limits
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Solution

STEP = 4 * limits.EXAMS  # more than any of the figures of rooms that come later


class Standing(NamedTuple):
    """The goals before the cost, in their order. A run that has none of them stands at 0 in each."""

    affected: float = 0  # students with a clash
    moved: float = 0  # exams in another slot than the plan to keep to has
    rehoused: float = 0  # exams in the same slot, and another room


def _untidiness(verdict: Verdict) -> float:
    """Fewer splits, then fewer rooms in use, then fewer lengths in one room."""
    pieces, in_use, mixed = (verdict.details.get(name, 0) for name in ("exam_rooms", "rooms_in_use", "mixed_lengths"))
    return (pieces * STEP + in_use) * STEP + mixed


def has_new_room(old: Solution, new: Solution, name: str) -> bool:
    return name in old.rooms and not new.rooms.get(name, {}).keys() <= old.rooms[name].keys()


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the cost come the students with clashes, the exams in another slot, and those in another room."""
    old = kept or Solution({})
    home = placed(instance, old)

    def before(solution: Solution, verdict: Verdict) -> Standing:
        staying = [name for name, slot in home.items() if solution.slots[name] == slot]
        return Standing(
            affected=verdict.details.get("students_affected", 0),
            moved=len(home) - len(staying),
            rehoused=sum(has_new_room(old, solution, name) for name in staying),
        )

    return Goals(
        maximise=False,
        before=before if home or instance.allow_clashes else None,
        after=_untidiness if instance.rooms else None,
        proves_after=False,
    )
