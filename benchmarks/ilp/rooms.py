"""A lower bound on the exam rooms of an office, from a linear program."""

import math
from collections import Counter

from ortools.linear_solver import pywraplp

from cpsched.exam import Instance


def least_exam_rooms(instance: Instance) -> int:
    """Exams flow from their size down to 0, a room at a time. Each size of room has only so many seats in all slots.

    It knows nothing of clashes, or of the seats that are left over in a shared room.
    """
    solver = pywraplp.Solver.CreateSolver("GLOP")
    exams, rooms = Counter(instance.sizes.values()), Counter(room.seats for room in instance.rooms)
    flow = {size: solver.Constraint(exams[size], exams[size]) for size in range(1, max(exams) + 1)}
    for seats, number in rooms.items():
        supply = solver.Constraint(0, seats * number * len(instance.slots))
        for unseated in flow:
            step = solver.NumVar(0, solver.infinity(), "")
            solver.Objective().SetCoefficient(step, 1)
            supply.SetCoefficient(step, min(seats, unseated))
            flow[unseated].SetCoefficient(step, 1)
            if unseated > seats:
                flow[unseated - seats].SetCoefficient(step, -1)
    if solver.Solve() != solver.OPTIMAL:
        raise ValueError("the rooms cannot seat all exams")
    return math.ceil(solver.Objective().Value() - 1e-6)
