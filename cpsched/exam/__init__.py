"""Exams: a timetable with no clashes, and each student's exams spread apart."""

from typing import TYPE_CHECKING

from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Arrangements, Duty, StaffMember, Student
from cpsched.exam.records import Costs, Exam, Room, Slot

if TYPE_CHECKING:
    from cpsched.exam.model.formulation import Formulation

__all__ = [
    "Arrangements",
    "Costs",
    "Duty",
    "Exam",
    "Instance",
    "Room",
    "Seat",
    "Slot",
    "Solution",
    "StaffMember",
    "Student",
    "build_model",
]


def build_model(instance: Instance, *, break_symmetry: bool = False) -> "Formulation":
    """The CP-SAT model, its variables, and `solution(solver)` to get a timetable back.

    Break the mirror symmetry only if your own constraints hold equally for a timetable read backwards.
    """
    from cpsched.exam.model.formulation import Formulation

    formulation = Formulation(instance, break_symmetry=break_symmetry)
    if instance.allow_clashes:
        formulation.avoid_clashes_first()
    return formulation
