"""TV: what one screen shows all day, out of many channels."""

from typing import TYPE_CHECKING

from cpsched.tv.instance import Channel, Instance, PriorityBlock, Programme, Showing, Solution, TimePreference

if TYPE_CHECKING:
    from cpsched.tv.model.formulation import Formulation

__all__ = [
    "Channel",
    "Instance",
    "PriorityBlock",
    "Programme",
    "Showing",
    "Solution",
    "TimePreference",
    "build_model",
]


def build_model(instance: Instance) -> "Formulation":
    """The CP-SAT model, its variables, and `solution(solver)` to get a schedule back."""
    from cpsched.tv.model.formulation import Formulation

    return Formulation(instance)
