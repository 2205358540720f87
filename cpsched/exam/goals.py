"""What makes one timetable better than another."""

from cpsched.core.goals import Goals
from cpsched.exam.instance import Instance, Solution


def goals(instance: Instance, kept: Solution | None, record: float | None) -> Goals[Solution]:
    old = (
        {e.name: kept.slots[e.name] for e in instance.exams if 1 <= kept.slots.get(e.name, 0) <= len(instance.slots)}
        if kept
        else {}
    )
    return Goals(
        False, (lambda solution, _: (sum(solution.slots[name] != slot for name, slot in old.items()),)) if old else None
    )
