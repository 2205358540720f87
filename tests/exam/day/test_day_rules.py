"""The rules of the exam day: the manual's judge, the checker, CP-SAT and the search agree."""

import random
from collections import Counter

import judges.exam_day
import numpy as np
import pytest
from attrs import evolve
from brute_force import judged, seated_timetables
from helpers import briefly, solved_both_ways

import cpsched
from benchmarks.exam_day import DAY_RULES, day_instance, some_rules
from cpsched.exam import Duty, Solution
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.facts import Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.search.annealer import Annealer
from cpsched.exam.search.halls import read_seats
from cpsched.exam.search.state import make_graph


def goals(instance, solution, objective):
    disturbed, buildings = judges.exam_day.comforts(instance, solution)
    return objective, disturbed * instance.allow_splits, buildings, sum(map(len, solution.rooms.values()))


def solved(seed, rules, **sizes):
    instances = (day_instance(seed + 1000 * attempt, rules, **sizes) for attempt in range(100))
    return next((own, result.solution) for own in instances if (result := briefly(own)).solution is not None)


@pytest.mark.parametrize("seed", [*range(10), 142])  # the last needs a second try at a rota
def test_against_brute_force(seed):
    instance = day_instance(seed, some_rules(seed))
    found = [goals(instance, solution, verdict.objective) for solution, verdict in seated_timetables(instance)]
    for result in solved_both_ways(instance, found):
        assert judged(instance, result.solution).valid
        assert goals(instance, result.solution, result.objective) == min(found)
        figures = tuple(result.details.get(name, 0) for name in ("disturbed", "further_buildings"))
        assert figures == judges.exam_day.comforts(instance, result.solution)


@pytest.mark.parametrize("seed", range(5))
def test_keeping_moves_the_fewest_exams(seed):
    rules = some_rules(seed)
    then, old = solved(seed, rules - {DAY_RULES[seed % 4], "absences"})
    drawn = day_instance(seed + 7, rules)
    students = [evolve(own, arrangements=other.arrangements) for own, other in zip(then.students, drawn.students)]
    arranged = [own.arrangements for own in students if own.arrangements]
    if any(slot > len(then.slots) for own in arranged for slot in own.unavailable):
        students = then.students
    instance = evolve(then, students=students, staff=then.staff[: 2 + seed % 2])

    def moved(new):
        return sum(new.slots[name] != slot for name, slot in old.slots.items())

    found = [moved(solution) for solution, _ in seated_timetables(instance)]
    for result in solved_both_ways(instance, found, initial=old, keep=True):
        assert judged(instance, result.solution).valid
        assert moved(result.solution) == min(found)
        if cpsched.check(instance, old).valid:
            assert (result.solution.seats, set(result.solution.duties)) == (old.seats, set(old.duties))


@pytest.mark.parametrize("seed", range(12))
def test_duties_are_judged_one_by_one_and_shared_as_evenly_as_can_be(seed):
    (instance, plan), chance = solved(seed, {"staff", "absences", "examiners", *some_rules(seed)}), random.Random(seed)
    names = [*instance.member, "A stranger"]
    for _ in range(30 * bool(plan.duties)):
        duties = [
            own._replace(invigilator=chance.choice(names)) if chance.random() < 0.3 else own for own in plan.duties
        ]
        more = [Duty(chance.choice(names), chance.randint(1, len(instance.slots)), chance.choice("ABC"))]
        judged(instance, evolve(plan, duties=chance.choice((duties, duties + more, duties[1:] or duties))))
    if not any(post.overstay for post in Sittings(instance, plan).posts):
        rotas = judges.exam_day.rotas(instance, evolve(plan, duties=()))
        fairest = min(sum(len(places) ** 2 for places in rota.values()) for rota in rotas)
        assert sum(n**2 for n in Counter(duty.invigilator for duty in plan.duties).values()) == fairest


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_that_names_no_seats_gets_ones_that_suit(seed):
    instance, plan = solved(seed, some_rules(seed) - {"staff"} | {"own rooms", "needs"}, exams=4, students=8)
    assert cpsched.check(instance, Solution(plan.slots, plan.rooms)).violations == []


@pytest.mark.parametrize("seed", range(24))
def test_the_kernels_keep_count(seed):
    instances = (day_instance(seed + 100 * n, some_rules(seed) | {"staff"}, 6, 9) for n in range(100))
    facts = next(facts for facts in map(Facts, instances) if facts.allowed.any(1).all())
    annealer, afresh = (
        Annealer(facts, make_graph(facts), Home(facts, None), np.random.default_rng(seed)) for _ in "ab"
    )
    annealer.start(facts.plan(None))
    for progress in np.linspace(0, 1, 15):
        annealer.step(annealer.cooling.at(progress), 5000)
        plan = Plan(annealer.tables.slot.copy(), read_seats(annealer.halls, ""))
        afresh.start(plan)
        for name in ("students", "late", "holders"):
            assert (annealer.halls.day.sittings[name] == afresh.halls.day.sittings[name]).all()
        assert (annealer.halls.day.periods["spare"] == afresh.halls.day.periods["spare"]).all()
        assert annealer.tally["faults"] == afresh.tally["faults"]
        unstaffed = evolve(facts.instance, invigilators=None)
        assert annealer.tally["faults"] or cpsched.check(unstaffed, facts.solution(plan)).valid
