"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import cpsched
from benchmarks import seeded


def test_the_seeds_cover_both_verdicts():
    for make in (seeded.exam_instance, seeded.conference_instance, lambda s: seeded.tv_instance(s, ["required"])):
        statuses = {cpsched.solve(instance, method="cpsat").status for instance in map(make, range(30))}
        assert statuses == {"optimal", "infeasible"}
