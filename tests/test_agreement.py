"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import random

import numpy as np
import pytest
from attrs import evolve
from brute_force import conference_plans, exam_timetables, tv_schedules

import cpsched
from benchmarks import seeded
from cpsched.conference.facts import Facts as ConferenceFacts
from cpsched.conference.search.annealer import Annealer as ConferenceAnnealer
from cpsched.core.run import idle_run
from cpsched.exam.bound import spread_bounds
from cpsched.exam.facts import UNPLACED
from cpsched.exam.facts import Facts as ExamFacts
from cpsched.exam.search.annealer import Annealer as ExamAnnealer
from cpsched.exam.search.state import make_graph


def solved_both_ways(instance, feasible, **options):
    for method in ("cpsat", "auto"):
        result = cpsched.solve(instance, method=method, workers=1, work_limit=2, **options)
        assert result.status == ("optimal" if feasible else "infeasible"), method
        assert bool(result.explanation) != bool(feasible)
        if feasible:
            yield result


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("seed", range(48))
def test_tv(seed, partial):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS) if seed >> bit & 1]
    instance = seeded.tv_instance(seed, extensions, partial=partial, day=9 if partial else 18)
    verdicts = [verdict for _, verdict in tv_schedules(instance)]
    for result in solved_both_ways(instance, verdicts):
        best = max(v.objective for v in verdicts)
        assert result.bound == best
        assert result.objective >= best - instance.epsilon
        if instance.lexicographic:
            near = [v.details for v in verdicts if v.objective >= best - instance.epsilon]
            goals = min((d["switches"], -d["minutes"]) for d in near)
            assert (result.details["switches"], -result.details["minutes"]) == goals


@pytest.mark.parametrize("seed", range(32))
def test_tv_methods_agree_on_longer_days(seed):
    extensions = [name for bit, name in enumerate(seeded.EXTENSIONS[:3]) if seed >> bit & 1]
    instance = seeded.tv_instance(seed, extensions, partial=seed % 16 > 7, day=20 if seed % 16 > 7 else 60)
    one, other = (cpsched.solve(instance, method=method) for method in ("auto", "cpsat"))
    assert one.status in ("optimal", "infeasible")
    assert (one.status, one.objective) == (other.status, other.objective)


@pytest.mark.parametrize("seed", range(40))
def test_conference(seed):
    instance = seeded.conference_instance(seed, sessions=3, people=3)
    goals = [(len(plan.placements), verdict.objective) for plan, verdict in conference_plans(instance)]
    for result in solved_both_ways(instance, goals):
        assert (len(result.solution.placements), result.objective) == pytest.approx(max(goals))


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


@pytest.mark.parametrize("seed", range(30))
def test_exam_kernels_keep_count(seed):
    instance = seeded.exam_instance(seed, exams=9)
    if not ExamFacts(instance).allowed.any(1).all():  # the search is never given an exam that fits nowhere
        instance = evolve(instance, slots=[evolve(slot, seats=max(instance.sizes.values())) for slot in instance.slots])
    facts = ExamFacts(instance)
    annealer = ExamAnnealer(facts, make_graph(facts), np.full(facts.exams, UNPLACED), np.random.default_rng(seed))
    annealer.start(np.full(facts.exams, UNPLACED))
    for progress in np.linspace(0, 1, 40):
        annealer.step(annealer.schedule.at(progress), 5000)
        verdict = cpsched.check(instance, facts.solution(annealer.tables.slot))
        assert (annealer.tally["cost"], annealer.tally["faults"] == 0) == (verdict.objective, verdict.valid)


@pytest.mark.parametrize("seed", range(30))
def test_conference_kernels_keep_count(seed):
    instance = evolve(seeded.conference_instance(seed, sessions=7, people=10), allow_unscheduled=True, pins=())
    facts = ConferenceFacts(instance)
    annealer = ConferenceAnnealer(facts, idle_run(), {}, np.random.default_rng(seed))
    state = annealer.state
    for temperature in np.geomspace(2, 0.01, 30):
        annealer._step(temperature, False, 5000)
        now = zip(state.sessions["start"].tolist(), state.room_order[state.sessions["room"]].tolist())
        places = {a: place for a, place in enumerate(now) if place[0] >= 0}
        verdict = cpsched.check(instance, facts.solution(places, np.flatnonzero(state.seats["taken"])))
        assert verdict.violations == []
        assert state.tally["value"] == pytest.approx(verdict.objective)
        assert state.tally["missing"] == len(verdict.details["unscheduled"])


def test_the_seeds_cover_both_verdicts():
    for make in (seeded.exam_instance, seeded.conference_instance, lambda s: seeded.tv_instance(s, ["required"])):
        statuses = {cpsched.solve(instance, method="cpsat").status for instance in map(make, range(30))}
        assert statuses == {"optimal", "infeasible"}
