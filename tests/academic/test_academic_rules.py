"""The checker, the models and the search against brute force, and `why` against the checker."""

import random
from functools import cache

import numpy as np
import pytest
from attrs import astuple, evolve
from helpers import briefly, solved_both_ways, why
from judges import academic as judge
from ortools.sat.python import cp_model

import cpsched
from benchmarks.symposia import symposium
from cpsched.academic import Instance, Period, Placement, Room, Solution, Talk, Track, build_model
from cpsched.academic.facts import Facts
from cpsched.academic.generate import generate
from cpsched.academic.model.outline import Outline, alike_rooms
from cpsched.academic.records import Seat
from cpsched.academic.search.annealer import MIX
from cpsched.academic.search.arrays import BEST
from cpsched.academic.search.kernels import anneal
from cpsched.academic.search.state import State
from cpsched.academic.weights import FIGURES

SEEDS = range(10)


def solution(instance, plan):
    return Solution(instance.placements({key: Seat(*seat) for key, seat in plan.items()}))


@cache
def enumerated(seed):
    """An instance, and its valid plans with their costs."""
    instance = symposium(seed, talks=4, slots=(2, 1, 1) if seed % 3 else (2, 2))
    weights = astuple(instance.weights)
    valid = (plan for plan in judge.plans(instance) if judge.is_valid(instance, plan))
    return instance, [(plan, np.dot(weights, judge.figures(instance, plan))) for plan in valid]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_checker_agrees_with_the_judge(seed):
    instance = enumerated(seed)[0]
    for plan in judge.plans(instance):
        verdict = cpsched.check(instance, solution(instance, plan))
        assert verdict.valid == judge.is_valid(instance, plan)
        if verdict.valid:
            assert [verdict.details[name] for name in FIGURES] == judge.figures(instance, plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_methods_find_the_optimum(seed):
    instance, plans = enumerated(seed)
    for result in solved_both_ways(instance, bool(plans)):
        assert result.objective == min(cost for _, cost in plans)


@pytest.mark.parametrize("seed", SEEDS)
def test_keeping_moves_the_fewest_and_then_costs_the_least(seed):
    instance, plans = enumerated(seed)
    old = random.Random(seed).choice(list(judge.plans(instance)))
    for result in solved_both_ways(instance, bool(plans), initial=solution(instance, old), keep=True):
        fewest = min((sum(plan[key] != old[key] for key in old), cost) for plan, cost in plans)
        assert (len(result.details["moved"]), result.objective) == fewest
        assert result.details["fewest_moved"]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_outline_is_a_bound_and_the_model_is_exact(seed):
    instance, plans = enumerated(seed)
    facts, solver = Facts(instance), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    model = build_model(instance)
    assert solver.solve(model.model) == (cp_model.OPTIMAL if plans else cp_model.INFEASIBLE)
    if plans:
        least = min(cost for _, cost in plans)
        assert solver.objective_value == cpsched.check(instance, model.solution(solver)).objective == least
        for groups in (alike_rooms(facts), [[0, 1]]):
            outline = Outline(facts, groups, cp_model.CpModel(), least)
            outline.model.minimize(outline.cost)
            assert solver.solve(outline.model) == cp_model.OPTIMAL
            assert solver.objective_value <= least


@pytest.mark.parametrize("seed", range(8))
def test_the_kernel_keeps_the_score_of_the_checker(seed):
    instance = symposium(seed, talks=16, slots=(4, 3, 4, 2, 3, 3), rooms=3)
    facts = Facts(instance)
    state, kinds = State(facts, {}, np.random.default_rng(seed)), np.array(list(MIX), np.int32)
    state.load({})
    state.tally["fault_price"], judged = 500, 0
    for _ in range(30):
        state.plan.sums[BEST]["faults"] = 2**62  # so that the best is a recent plan
        anneal(state.plan, state.prices, kinds, np.array(facts.track_of, np.int32), 30.0, 2000)
        verdict = cpsched.check(instance, facts.solution(state.best()))
        assert verdict.valid == (state.best_score.faults == 0)
        assert verdict.objective == state.best_score.cost
        judged += verdict.valid
    assert judged or cpsched.solve(instance, work_limit=1, workers=1).status == "infeasible"


@pytest.mark.parametrize("seed", range(2, 8))
def test_why_agrees_with_the_checker(seed):
    instance = symposium(seed, talks=7, slots=(3, 3, 2, 2), rooms=3)
    result = briefly(instance, 0.05)
    before = cpsched.check(instance, result.solution)
    for key in instance.talk:
        advice = cpsched.why(instance, result.solution, key)
        assert not advice.here.broken
        for place in [*advice.places, *advice.swaps]:
            after = cpsched.check(instance, place.plan())
            assert after.valid == (not place.broken)
            if after.valid:
                changes = {name: after.details[name] - before.details[name] for name in after.details}
                assert place.figures == {name: amount for name, amount in changes.items() if amount}
                assert place.change == after.objective - before.objective


def test_each_figure_binds_in_an_instance_of_the_harness():
    """It is unavoidable, or at least cheaper than the ways around it, in the optimum."""
    paid = set()
    for seed in (0, 4, 7, 13, 28):
        result = cpsched.solve(instance := symposium(seed), method="cpsat", workers=1)
        assert result.status == "optimal"
        paid |= {name for name in FIGURES if result.details[name] * instance.prices[name]}
    assert paid == set(FIGURES)


def test_a_run_under_a_work_limit_repeats():
    instance = generate(1, talks=60)
    assert briefly(instance).solution == briefly(instance).solution


def small(talks, periods=(2, 2), rooms=2, **further):
    return Instance(
        talks=talks,
        tracks=[Track(name) for name in "XYZ"],
        periods=[Period(f"P{number}", slots) for number, slots in enumerate(periods, 1)],
        rooms=[Room(f"R{number}") for number in range(1, rooms + 1)],
        **further,
    )


def test_talks_that_cost_nothing_fill_few_sessions_in_the_order_of_their_rows():
    instance = small([Talk(key, "X") for key in "abcdef"], periods=(3, 3, 3, 3))
    placements = cpsched.solve(instance, work_limit=1, workers=1).solution.placements
    assert [(p.talk, p.slot) for p in placements] == list(zip("abcdef", (1, 2, 3, 1, 2, 3)))


def test_a_slot_stays_empty_so_that_a_speaker_can_change_rooms():
    instance = small([Talk("a", "X", 1, "Speaker"), Talk("b", "Y", 1, "Speaker")], periods=(2,))
    for result in solved_both_ways(instance, True):
        assert sorted(p.slot for p in result.solution.placements) == [1, 2]
    assert cpsched.solve(evolve(instance, periods=[Period("P", 1)], cosplib=True), work_limit=1).objective == 2000


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (small([Talk(str(n), "X") for n in range(9)]), "The 9 talks take 9 slots, and there are 8"),
        (small([Talk("a", "X", 3)]), "a takes 3 slots, but the longest period has 2"),
        (small([Talk("a", "X", barred=["P1", "P2"])]), "a is ruled out in every period"),
        (small([Talk(n, n) for n in "XYZ"], periods=(9,)), "the 3 tracks need at least 3 sessions"),
        (small([Talk(str(n), "X", 1, "Ann") for n in range(5)]), "Ann speaks for 5 slots"),
        (
            small([Talk("a", "X"), Talk("b", "Y")], pins=[Placement("a", "P1", "R1"), Placement("b", "P1", "R1", 2)]),
            "The pins cannot all hold. R1 in P1 holds the track X",
        ),
        (
            small([Talk("c", "Z"), *(Talk(key, "X", 2, "Ann", barred="P1") for key in "ab")]),
            "a and b (4 slots in all) cannot all be placed in 2 rooms and 2 periods. a can be only in P2. "
            "b can be only in P2. Ann speaks at a and speaks at b.",
        ),
    ],
)
def test_explanations(instance, words):
    assert words in why(instance)


def test_no_talks():
    assert cpsched.solve(small([])).status == "optimal"
