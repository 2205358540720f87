"""TV: what the screens of a venue show all day, out of many channels."""

from typing import TYPE_CHECKING

from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Channel, Hours, PriorityBlock, Programme, Screen, Showing, TimePreference

if TYPE_CHECKING:
    from cpsched.tv.model.formulation import Formulation
    from cpsched.tv.model.venue import DaysFormulation, VenueFormulation

__all__ = [
    "Channel",
    "Hours",
    "Instance",
    "PriorityBlock",
    "Programme",
    "Screen",
    "Showing",
    "Solution",
    "TimePreference",
    "build_model",
]


def build_model(instance: Instance) -> "Formulation | VenueFormulation | DaysFormulation":
    """The CP-SAT model, its variables, and `solution(solver)` to get a schedule back."""
    from cpsched.tv.model.formulation import Formulation
    from cpsched.tv.model.venue import DaysFormulation, VenueFormulation

    if instance.has_days:
        return DaysFormulation(instance)
    if len(instance.screens) > 1:
        return VenueFormulation(instance)
    return Formulation(instance.one_screen)
