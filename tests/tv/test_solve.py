"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import pytest
from brute_force import assert_tv_optimum
from helpers import solved_both_ways

import cpsched
from benchmarks import ruled, seeded
from cpsched.tv import Channel, Instance, Programme


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("seed", range(32))
def test_tv(seed, partial):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS) if seed >> bit & 1]
    assert_tv_optimum(seeded.tv_instance(seed, extensions, partial=partial, day=9 if partial else 18))


@pytest.mark.parametrize("seed", range(48))
def test_rules_in_combination_with_negative_scores(seed):
    assert_tv_optimum(ruled.aligned_tv_instance(seed))


@pytest.mark.parametrize("seed", range(32))
def test_tv_methods_agree_on_longer_days(seed):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS[:3]) if seed >> bit & 1]
    instance = seeded.tv_instance(seed, extensions, partial=seed % 16 > 7, day=20 if seed % 16 > 7 else 60)
    one, other = (cpsched.solve(instance, method=method) for method in ("auto", "cpsat"))
    assert one.status in ("optimal", "infeasible")
    assert (one.status, one.objective) == (other.status, other.objective)


@pytest.mark.parametrize(
    ("rules", "score", "minutes"),
    [({"min_length": 165}, 135, 165), ({"lexicographic": True, "epsilon": 43}, 137, 163)],
)
def test_a_rule_on_a_sum_can_stop_a_cut_at_any_minute(rules, score, minutes):
    guide = [Programme("match", 0, 120, "sport", 90), Programme("repeat", 120, 240, "film", -60)]
    instance = Instance(channels=[Channel(0, guide)], closing_time=240, partial=True, by_the_hour=True, **rules)
    for result in solved_both_ways(instance, feasible=True):
        assert (result.objective, result.details["minutes"]) == (score, minutes)
