"""Copies of events, weights, shared screens, live programmes and several days, in every solver."""

import random

import pytest
from attrs import evolve
from brute_force import assert_tv_optimum, tv_schedules
from helpers import solved_both_ways, why
from ortools.sat.python import cp_model

import cpsched
from benchmarks import bars, seeded
from benchmarks.ilp.tv import solve_ilp
from cpsched.core.holding import Past
from cpsched.tv import Channel, Hours, Instance, Programme, Screen, Showing, Solution, build_model
from cpsched.tv.revising.holding import hold


@pytest.mark.parametrize("seed", range(45))
def test_against_brute_force(seed):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS) if seed // 3 >> bit & 1]
    partial = seed % 5 == 0
    assert_tv_optimum(bars.bar_instance(seed, extensions, partial=partial, day=5 if partial else 8))


@pytest.mark.parametrize("seed", range(1, 37, 3))
def test_holding_and_keeping_what_is_on_several_screens(seed):
    instance, chance = bars.bar_instance(seed, day=7), random.Random(seed)
    schedules = tv_schedules(instance)
    old = max(chance.sample(schedules, min(9, len(schedules))), key=lambda own: len(own[0].showings))[0]
    pinned = evolve(old, pinned=[showing.key for showing in old.showings[:2]])
    assert_tv_optimum(hold(instance, pinned, Past(f"0:0{seed % 4}")).instance)
    best = max(verdict.objective for plan, verdict in schedules if set(old.showings) <= set(plan.showings))
    for result in solved_both_ways(instance, True, initial=old, keep=True):
        assert result.objective == pytest.approx(best)


@pytest.mark.parametrize("seed", range(12))
def test_several_days_against_the_ilp(seed):
    instance = bars.week_instance(seed, ["genre_penalty"][: seed % 2], days=3)
    (best,) = solve_ilp(instance, 60).values
    for result in solved_both_ways(instance, True):
        assert (result.objective, result.bound) == pytest.approx((best, best))
    formulation, solver = build_model(instance), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(formulation.model) == cp_model.OPTIMAL
    assert cpsched.check(instance, formulation.solution(solver)).objective == pytest.approx(best)


def match(name, start=0, **more):
    return Programme(name, start, start + 60, "sport", 100, name.title(), **more)


def test_a_second_copy_is_valid_earns_nothing_and_is_not_planned():
    channels = [Channel(own, [match("final", event="final")]) for own in ("sd", "hd")]
    instance = Instance(channels=channels, screens=[Screen(), Screen(weight=1.5)], max_consecutive_genre=1)
    both = Solution([Showing("final", "sd", 0, 60), Showing("final", "hd", 0, 60, screen=2)])
    assert (cpsched.check(instance, both).valid, cpsched.check(instance, both).objective) == (True, 150)
    for result in solved_both_ways(instance, True, initial=both):
        assert [showing.screen for showing in result.solution.showings] == [2]
    assert set(cpsched.solve(instance, initial=both, keep=True).solution.showings) == set(both.showings)


def test_a_protected_programme_is_named_where_it_leaves_no_schedule():
    channels = [Channel(1, [match("early", protected=True)]), Channel(2, [match("late", 20)])]
    instance = Instance(channels=channels, partial=True, required=[(1, "early"), (2, "late")], not_before=10)
    assert "protected programme until its end" in why(instance)


def test_a_day_without_a_schedule_is_named():
    days = [Hours(0, 60), Hours(60, 120)]
    instance = Instance(channels=[Channel(1, [match("only")])], screens=[Screen(days=days)], min_length=30)
    assert why(instance).startswith("Day 2: No schedule can reach the minimum length")


@pytest.mark.parametrize("screen", [{"weight": 0}, {"weight": "2"}, {"weight": 1.001}, {"days": [Hours(0, 9)]}])
def test_screens_that_cannot_be_meant(screen):
    with pytest.raises(cpsched.InputError):
        Instance(channels=[], screens=[Screen(), Screen(**screen)])
