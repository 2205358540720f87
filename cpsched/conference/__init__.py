"""Conference: when and where each session runs, so that people get to what they care about."""

from typing import TYPE_CHECKING

from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Placement, Room, Session, Slot, SoftWish, Solution, Wish
from cpsched.conference.weights import Weights

if TYPE_CHECKING:
    from cpsched.conference.model.formulation import Formulation

__all__ = [
    "Instance",
    "Person",
    "Placement",
    "Room",
    "Session",
    "Slot",
    "SoftWish",
    "Solution",
    "Weights",
    "Wish",
    "build_model",
]


def build_model(instance: Instance) -> "Formulation":
    """The CP-SAT model, its variables, and `solution(solver)` to get a plan back."""
    from cpsched.conference.model.formulation import Formulation

    formulation = Formulation(instance)
    if instance.allow_unscheduled or instance.has_penalty:
        formulation.weigh_all_goals()
    return formulation
