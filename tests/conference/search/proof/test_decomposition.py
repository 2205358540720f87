"""The bound from the decomposition by slot is true at any multipliers, and sees what has to run in parallel."""

import itertools
import random

import numpy as np
import pytest
from brute_force import conference_plans

import cpsched
from benchmarks import ruled, seeded
from cpsched.conference import Instance, Person, Room, Session, Slot, Wish
from cpsched.conference.facts import Facts
from cpsched.conference.model.bound import seats_bound
from cpsched.conference.search.proof import decomposition, kernels
from cpsched.core.goals import Goals
from cpsched.core.options import Options
from cpsched.solving.compiling import load_kernels
from cpsched.solving.run import Run, Stint


def stint_of(work):
    run = Run(None, Goals(maximise=True), Options(work_limit=work + 1, workers=1))
    load_kernels(run, decomposition.warm_up)
    return Stint(run, work)


def tiny_instances(seed):
    rules = random.Random(seed).sample(ruled.CONFERENCE_RULES, 2)
    return seeded.conference_instance(seed, sessions=3, people=3), ruled.conference_instance(seed, set(rules))


@pytest.mark.parametrize("first", [0, pytest.param(10, marks=pytest.mark.thorough)])
def test_no_plan_is_above_it(first):
    tight = 0
    for instance in (one for seed in range(first, first + 10) for one in tiny_instances(seed)):
        values, facts = [verdict.objective for _, verdict in conference_plans(instance)], Facts(instance)
        if values and decomposition.can_take(facts):
            generator, stint = np.random.default_rng(first), stint_of(0.1)
            bound = decomposition.Decomposition(facts, generator)
            for _ in range(5):
                anywhere = generator.exponential(0.5, len(bound.first_point()))
                assert bound.evaluate(anywhere, stint_of(1), exact=True).value >= max(values)
            bound.tighten(stint)
            assert stint.run.bound >= max(values)
            tight += stint.run.bound < max(values) + 0.05
    assert tight >= 3


@pytest.mark.parametrize("seed", range(10))
def test_a_paused_search_finds_the_best_line_up(seed):
    generator, sessions, people, rooms = np.random.default_rng(seed), 11, 14, 2 + seed % 4
    worth = (generator.integers(1, 50, (people, sessions)) * (generator.random((people, sessions)) < 0.4)).astype("i4")
    apart = np.triu(generator.random((sessions, sessions)) < 0.1, 1)
    of_seat, person = (np.ascontiguousarray(side) for side in np.nonzero(worth.T))
    price, first_seat = generator.integers(-5, 90, sessions), np.searchsorted(of_seat, np.arange(sessions + 1))
    market = kernels.Market(worth=worth, price=price, first_seat=first_seat, person=person, apart=apart | apart.T)
    runnable, present = generator.random(sessions) < 0.9, generator.random(people) < 0.9
    kind = kernels.SlotKind(
        runnable=runnable, present=present, best=np.full(rooms, -1), remembered=np.full((1, rooms), -1)
    )
    walk = kernels.new_walk(sessions, people, rooms)
    stint_of(1)
    kernels.begin(market, kind, walk)
    while kernels.explore(market, kind, walk, 3) == 3:
        pass

    def value(line_up):
        return worth[present][:, line_up].max(1, initial=0).sum() - price[line_up].sum()

    line_ups = [list(c) for size in range(rooms + 1) for c in itertools.combinations(np.flatnonzero(runnable), size)]
    best = max(value(line_up) for line_up in line_ups if not apart[np.ix_(line_up, line_up)].any())
    assert walk.best_value[0] == value(kind.best[kind.best >= 0]) == best


def test_it_sees_that_sessions_have_to_share_a_slot():
    """Six sessions in three slots, and a person for each pair of them: at least three people miss one."""
    people = [Person(f"{a}{b}", [Wish(a), Wish(b)]) for a, b in itertools.combinations(range(6), 2)]
    rooms, slots = [Room(0), Room(1)], [Slot(t) for t in range(3)]
    instance = Instance(sessions=map(Session, range(6)), rooms=rooms, blocks=[slots], people=people)
    facts, stint = Facts(instance), stint_of(1)
    decomposition.Decomposition(facts, np.random.default_rng(0)).tighten(stint)
    assert seats_bound(facts) == 15
    assert 13.5 <= stint.run.bound < 13.6


def test_a_real_conference_under_prove(public):
    result = cpsched.solve(cpsched.read(public / "conference/koma89.json"), prove=True, work_limit=2, workers=1)
    assert result.bound_by == decomposition.ENGINE
    assert 88.0608 < result.bound < 90.5
