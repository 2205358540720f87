"""No bound is ever above the optimum, and small instances are proven."""

import numpy as np
import pytest
from brute_force import exam_timetables
from helpers import INSTANCES, briefly
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsched
from benchmarks import ruled, seeded
from cpsched.exam import Costs, Exam, Instance, Slot, Student
from cpsched.exam.facts import Facts
from cpsched.exam.generate import generate
from cpsched.exam.model.bound import spread_bounds
from cpsched.exam.search.proof.doll import DollSearch
from cpsched.exam.search.proof.relaxation import Relaxation
from cpsched.solving.run import idle_run


def relaxation_bounds(facts, steps):
    relaxation = Relaxation(facts, np.flatnonzero(facts.weight), 10, np.random.default_rng(0))
    for _ in range(steps):
        relaxation._separate(relaxation._step())
        yield relaxation.bound()


@settings(max_examples=25)
@given(
    sitting=st.lists(
        st.tuples(st.sets(st.sampled_from("ABCD"), min_size=2), st.integers(1, 9)), min_size=1, max_size=5
    ),
    slots=st.integers(4, 6),
    costs=st.sampled_from(
        [Costs(), Costs(by_slots=(), by_days=(16, 4, 1)), Costs(by_slots=[1] * 9, two_in_a_row=1000)]
    ),
)
def test_bounds_against_brute_force(sitting, slots, costs):
    students = [Student(f"{at}.{n}", sorted(own)) for at, (own, copies) in enumerate(sitting) for n in range(copies)]
    instance = Instance(
        exams=map(Exam, "ABCD"), students=students, slots=[Slot(day=f"day {n // 2}") for n in range(slots)], costs=costs
    )
    facts, optimum = Facts(instance), min(verdict.objective for _, verdict in exam_timetables(instance))
    assert max(spread_bounds(facts).sum(), *relaxation_bounds(facts, 40)) <= optimum


@pytest.mark.parametrize("seed", range(24))
def test_the_doll_search_finds_the_optimum_from_the_worst_timetable(seed):
    made = (
        seeded.exam_instance(s, exams=4) if seed % 2 else ruled.exam_instance(s, ["links", "days", "spread"], 4)
        for s in range(50 * seed, 9999)
    )
    instance, timetables = next((instance, found) for instance in made if (found := exam_timetables(instance)))
    facts, costs = Facts(instance), [verdict.objective for _, verdict in timetables]
    search = DollSearch(facts, np.arange(facts.bundles), facts.plan(timetables[costs.index(max(costs))][0]).slots)
    assert search.solve(idle_run(), 60)
    assert search.bound == min(costs)


@pytest.mark.parametrize("seed", range(3))
def test_the_relaxation_is_true_and_stronger_than_the_spread(seed):
    instance = generate(seed, exams=12, students=80, slots=9)
    result, facts = briefly(instance, 20), Facts(instance)
    assert result.status == "optimal"
    assert spread_bounds(facts).sum() < max(relaxation_bounds(facts, 60)) <= result.objective


def test_our_own_office_is_proven():
    result = briefly(cpsched.read(INSTANCES / "exam/office.xlsx"), 5)
    assert (result.status, result.objective) == ("optimal", 446)


def test_proving_raises_the_bound_of_an_initial_timetable():
    instance = cpsched.read(INSTANCES / "exam/faculty.csv", slots=18)
    first = briefly(instance, 0.2)
    proven = briefly(instance, 0.6, initial=first.solution, prove=True)
    assert first.bound < proven.bound < proven.objective <= first.objective
