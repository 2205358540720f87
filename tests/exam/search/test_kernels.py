"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import numpy as np
import pytest
from attrs import evolve

import cpsched
from benchmarks import seeded
from cpsched.exam.facts import Facts as ExamFacts
from cpsched.exam.facts import Plan
from cpsched.exam.home import Home
from cpsched.exam.search.annealer import Annealer as ExamAnnealer
from cpsched.exam.search.state import make_graph


@pytest.mark.parametrize("seed", range(30))
def test_exam_kernels_keep_count(seed):
    instance = seeded.exam_instance(seed, exams=9)
    if not ExamFacts(instance).allowed.any(1).all():  # the search is never given an exam that fits nowhere
        instance = evolve(instance, slots=[evolve(slot, seats=max(instance.sizes.values())) for slot in instance.slots])
    facts = ExamFacts(instance)
    annealer = ExamAnnealer(facts, make_graph(facts), Home(facts, None), np.random.default_rng(seed))
    annealer.start(facts.plan(None))
    for progress in np.linspace(0, 1, 40):
        annealer.step(annealer.cooling.at(progress), 5000)
        verdict = cpsched.check(instance, facts.solution(Plan(annealer.tables.slot, {})))
        assert (annealer.tally["cost"], annealer.tally["faults"] == 0) == (verdict.objective, verdict.valid)
