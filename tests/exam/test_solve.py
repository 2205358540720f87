"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import random

import pytest
from brute_force import exam_timetables
from helpers import solved_both_ways

import cpsched
from benchmarks import ruled, seeded
from cpsched.exam.facts import Facts as ExamFacts
from cpsched.exam.model.bound import spread_bounds


@pytest.mark.parametrize("seed", range(40))
def test_exams(seed):
    instance = seeded.exam_instance(seed, exams=4)
    costs = [verdict.objective for _, verdict in exam_timetables(instance)]
    for result in solved_both_ways(instance, costs):
        assert spread_bounds(ExamFacts(instance)).sum() <= result.objective == min(costs)


@pytest.mark.parametrize("seed", range(20))
def test_keeping_to_an_exam_timetable(seed):
    instance, chance = seeded.exam_instance(seed, exams=4), random.Random(seed)
    old = {exam.name: chance.randint(1, len(instance.slots)) for exam in instance.exams[seed % 2 :]}
    goals = [(sum(s.slots[e] != old[e] for e in old), v.objective) for s, v in exam_timetables(instance)]
    for result in solved_both_ways(instance, goals, initial=cpsched.exam.Solution(old), keep=True):
        assert (len(result.details["moved"]), result.objective) == min(goals)


@pytest.mark.parametrize("seed", range(40))
def test_the_search_keeps_no_small_instance_from_its_proof(seed):
    instance = ruled.exam_instance(seed, ["links", "days", "clashes" if seed % 2 else "whole rooms"])
    assert cpsched.solve(instance, work_limit=0.4, workers=1).status in ("optimal", "infeasible")
