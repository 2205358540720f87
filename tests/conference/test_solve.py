"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import random

import pytest
from brute_force import conference_plans
from helpers import solved_both_ways

import cpsched
from benchmarks import seeded


@pytest.mark.parametrize("seed", range(28))
def test_conference(seed):
    instance = seeded.conference_instance(seed, sessions=3, people=3)
    goals = [(len(plan.placements), verdict.objective) for plan, verdict in conference_plans(instance)]
    for result in solved_both_ways(instance, goals):
        assert (len(result.solution.placements), result.objective) == pytest.approx(max(goals))


@pytest.mark.parametrize("seed", range(20))
def test_keeping_to_a_conference_plan(seed):
    instance, chance = seeded.conference_instance(seed, sessions=3, people=3), random.Random(seed)
    old = {s.id: (chance.choice(instance.rooms).id, chance.choice(instance.slots).id) for s in instance.sessions}
    initial = cpsched.conference.Solution(cpsched.conference.Placement(a, r, [t]) for a, (r, t) in old.items())

    def kept(plan):
        return len(plan.placements), sum(old[p.session] == (p.room, p.slots[0]) for p in plan.placements)

    goals = [(*kept(plan), verdict.objective) for plan, verdict in conference_plans(instance)]
    for result in solved_both_ways(instance, goals, initial=initial, keep=True):
        assert (*kept(result.solution), result.objective) == pytest.approx(max(goals))
