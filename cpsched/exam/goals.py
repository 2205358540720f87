"""What makes one timetable better than another."""

from cpsched.core import limits
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Solution

STEP = 4 * limits.EXAMS  # more than any of the figures of rooms that come later


def _untidiness(verdict: Verdict) -> float:
    """Fewer splits, then fewer rooms in use, then fewer lengths in one room."""
    figures = verdict.details
    return (figures.get("exam_rooms", 0) * STEP + figures.get("rooms_in_use", 0)) * STEP + figures.get(
        "mixed_lengths", 0
    )


def has_new_room(old: Solution, new: Solution, name: str) -> bool:
    return name in old.rooms and not new.rooms.get(name, {}).keys() <= old.rooms[name].keys()


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the cost come the students with clashes, the exams in another slot, and those in another room."""
    old = kept or Solution({})
    home = placed(instance, old)

    def before(solution: Solution, verdict: Verdict) -> tuple[int, int, int]:
        staying = [name for name, slot in home.items() if solution.slots[name] == slot]
        rehoused = sum(has_new_room(old, solution, name) for name in staying)
        return verdict.details.get("students_affected", 0), len(home) - len(staying), rehoused

    return Goals(
        maximise=False,
        before=before if home or instance.allow_clashes else None,
        after=_untidiness if instance.rooms else None,
        proves_after=False,
    )
