"""What makes one timetable better than another."""

from typing import NamedTuple

from cpsched.core import limits
from cpsched.core.goals import Goals
from cpsched.core.result import Verdict
from cpsched.exam.check import placed
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.seats import displaced, settled, upset

STEP = 4 * limits.EXAMS  # more than any of the figures of rooms that come later


class Standing(NamedTuple):
    """The goals before the cost, in their order. A run that has none of them stands at 0 in each."""

    affected: float = 0  # students with a clash
    moved: float = 0  # exams in another slot than the plan to keep to has
    displaced: float = 0  # students in the same slot, and another room; only where that plan names their seats
    rehoused: float = 0  # exams in the same slot, and another room


def _untidiness(verdict: Verdict) -> float:
    """Fewer splits, then fewer rooms in use, then fewer lengths in one room."""
    pieces, in_use, mixed = (verdict.details.get(name, 0) for name in ("exam_rooms", "rooms_in_use", "mixed_lengths"))
    return (pieces * STEP + in_use) * STEP + mixed


def has_new_room(old: Solution, new: Solution, name: str) -> bool:
    return name in old.rooms and not new.rooms.get(name, {}).keys() <= old.rooms[name].keys()


def goals(instance: Instance, kept: Solution | None, _record: float | None) -> Goals[Solution]:
    """Before the cost comes the `Standing`. After it come the least `upset`, and then tidy rooms."""
    old = kept or Solution({})
    home = placed(instance, old)
    had = {name: settled(instance, old, name) for name in instance.exam if instance.rooms and name in old.rooms}

    def after(solution: Solution, verdict: Verdict) -> float:
        upsets = (
            upset(had[name], solution.rooms.get(name, {}), solution.slots[name] == home.get(name)) for name in had
        )
        return sum(upsets) * STEP**3 + _untidiness(verdict)

    def before(solution: Solution, verdict: Verdict) -> Standing:
        staying = [name for name, slot in home.items() if solution.slots[name] == slot]
        seated = [name for name in staying if name in had and old.seats]
        return Standing(
            affected=verdict.details.get("students_affected", 0),
            moved=len(home) - len(staying),
            displaced=sum(displaced(had[name], solution.rooms.get(name, {})) for name in seated),
            rehoused=sum(has_new_room(old, solution, name) for name in staying),
        )

    return Goals(
        maximise=False,
        before=before if home or instance.allow_clashes else None,
        after=after if instance.rooms else None,
        proves_after=False,
    )
