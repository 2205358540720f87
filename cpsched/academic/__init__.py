"""Academic conferences: talks in sessions, each of one track in one room and period."""

from typing import TYPE_CHECKING

from cpsched.academic.instance import Instance
from cpsched.academic.records import Hours, Period, Placement, Room, Solution, Talk, Track
from cpsched.academic.weights import Weights

if TYPE_CHECKING:
    from cpsched.academic.model.formulation import Formulation

__all__ = ["Hours", "Instance", "Period", "Placement", "Room", "Solution", "Talk", "Track", "Weights", "build_model"]


def build_model(instance: Instance) -> "Formulation":
    """The CP-SAT model, its variables, and `solution(solver)` to get a plan back."""
    from cpsched.academic.facts import Facts
    from cpsched.academic.model.formulation import Formulation

    return Formulation(Facts(instance))
