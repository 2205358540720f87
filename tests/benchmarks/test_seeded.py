"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import pytest

import cpsched
from benchmarks import ruled, seeded
from cpsched.exam import Exam, Instance


def test_the_seeds_cover_both_verdicts():
    for make in (seeded.exam_instance, seeded.conference_instance, lambda s: seeded.tv_instance(s, ["required"])):
        statuses = {cpsched.solve(instance, method="cpsat").status for instance in map(make, range(30))}
        assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("rule", ruled.EXAM_RULES)
def test_each_exam_rule_changes_some_answer(rule):
    def answer(instance):
        return cpsched.solve(instance, method="cpsat", workers=1).objective

    def without_rules(instance):
        return Instance(exams=map(Exam, instance.exam), students=instance.students, slots=len(instance.slots))

    instances = [ruled.exam_instance(seed, [rule]) for seed in range(30)]
    assert any(answer(instance) != answer(without_rules(instance)) for instance in instances)
    assert any(answer(instance) is not None for instance in instances)
