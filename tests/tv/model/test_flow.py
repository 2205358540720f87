import numpy as np
import pytest
from attrs import evolve
from brute_force import tv_schedules
from ortools.sat.python import cp_model

import cpsched
from benchmarks import ruled
from cpsched import tv
from cpsched.tv.model.flow import FlowFormulation, Network
from cpsched.tv.spans import spans_by_screen


@pytest.mark.parametrize("seed", range(24))
def test_the_flow_holds_every_schedule_whose_days_are_worth_enough(seed):
    instance = evolve(ruled.venue_instance(seed, ["required"] * (seed % 3 == 0), day=9), screens=[tv.Screen()] * 2)
    schedules = tv_schedules(instance)
    view, spans = instance.views[0], spans_by_screen(instance)[0]
    least = -1e9
    if schedules:
        best, verdict = max(schedules, key=lambda schedule: schedule[1].objective)
        days = (tv.Solution(evolve(s, screen=1) for s in best.showings if s.screen == screen) for screen in (1, 2))
        least = min(cpsched.check(view, day).objective for day in days) * instance.unit - 1e-6
    network = Network(view, spans)
    flow = FlowFormulation(instance, network, network.steps(np.zeros(len(spans.keys)), least), cp_model.CpModel())
    solver = cp_model.CpSolver()
    assert solver.solve(flow.model) == (cp_model.OPTIMAL if schedules else cp_model.INFEASIBLE)
    if schedules:
        found = cpsched.check(instance, flow.solution(solver))
        assert (found.violations, found.objective) == ([], pytest.approx(verdict.objective))
        assert solver.objective_value == pytest.approx(verdict.objective * instance.unit)
