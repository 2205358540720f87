"""A thin layer over SCIP, which ships in ortools."""

import time
from typing import Any, NamedTuple

from ortools.linear_solver import pywraplp


class Answer(NamedTuple):
    status: str  # optimal, feasible, infeasible or unknown
    values: tuple[float, ...] = ()  # of the goals, in their order


class Program:
    def __init__(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds
        self._solver = pywraplp.Solver.CreateSolver("SCIP")
        self.add, self.sum = self._solver.Add, self._solver.Sum

    def binary(self) -> Any:
        return self._solver.BoolVar("")

    def nonnegative(self) -> Any:
        return self._solver.NumVar(0, self._solver.infinity(), "")

    def maximise(self, *goals: Any, slack: float = 0) -> Answer:
        """Each goal in turn, holding the earlier ones at their best; the first may fall by `slack`."""
        solver, values = self._solver, []
        exact = pywraplp.MPSolverParameters()
        exact.SetDoubleParam(exact.RELATIVE_MIP_GAP, 0)
        for goal in goals:
            solver.SetTimeLimit(max(1, int(1000 * (self._deadline - time.monotonic()))))
            solver.Maximize(goal)
            status = solver.Solve(exact)
            if status not in (solver.OPTIMAL, solver.FEASIBLE):
                return Answer("infeasible" if status == solver.INFEASIBLE else "unknown")
            values.append(solver.Objective().Value())
            if status == solver.FEASIBLE:
                return Answer("feasible", tuple(values))
            self.add(goal >= values[-1] - (slack if len(values) == 1 else 0) - 1e-4)
        return Answer("optimal", tuple(values))
