"""The rules beyond the published problem, and the second goal: brute force, CP-SAT and the default method agree."""

import random
from datetime import datetime, timedelta

import judges.shape
import numpy as np
import pytest
from attrs import evolve
from brute_force import conference_plans
from helpers import solved_both_ways, why
from ortools.sat.python import cp_model

import cpsched
from benchmarks import ruled
from cpsched.conference import Instance, Person, Placement, Room, Session, Slot, Solution, Wish
from cpsched.conference.facts import Facts, Place
from cpsched.conference.search.annealer import Annealer
from cpsched.solving.run import idle_run


def rules_for(seed):
    chance = random.Random(seed)
    return {
        ruled.CONFERENCE_RULES[seed % len(ruled.CONFERENCE_RULES)],
        *chance.sample(ruled.CONFERENCE_RULES, chance.randint(0, 3)),
    }


def goals(plan, details, objective):
    return len(plan.placements), round(objective, 7), -details.get("penalty", 0)


@pytest.mark.parametrize("seed", range(40))
def test_against_brute_force(seed):
    instance = ruled.conference_instance(seed, rules_for(seed))
    found = [goals(plan, verdict.details, verdict.objective) for plan, verdict in conference_plans(instance)]
    for result in solved_both_ways(instance, found):
        assert goals(result.solution, result.details, result.objective) == max(found)
    built, solver = cpsched.conference.build_model(instance), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.absolute_gap_limit = 1, 0
    assert solver.solve(built.model) == (cp_model.OPTIMAL if found else cp_model.INFEASIBLE)
    if found:
        verdict = cpsched.check(instance, built.solution(solver))
        assert goals(built.solution(solver), verdict.details, verdict.objective) == max(found)


@pytest.mark.parametrize("seed", range(40))
def test_the_kernels_keep_count(seed):
    priced = [{"tracks"}, {"shape"}, {"tracks", "shape"}][seed % 3]
    instance = ruled.conference_instance(seed, rules_for(seed) | priced, sessions=8, people=6)
    facts = Facts(instance := evolve(instance, allow_unscheduled=True, pins=()))
    annealers = [Annealer(facts, idle_run(), {}, generator) for generator in np.random.default_rng(seed).spawn(2)]
    annealers[0].state.tally["crowded"] = seed % 2
    saved = [annealers[0].state.save()]
    for step in range(30):
        annealer = annealers[step % 2]
        state = annealer.state
        state.restore(saved[-1 if step % 5 else step // 2])  # as in a population: another's, and at times an old one
        annealer.step(step % 3, [0.0, 0.5, 200.0][step % 3], 5000)
        now = map(Place, state.sessions["start"].tolist(), state.room_order[state.sessions["room"]].tolist())
        places = {a: place for a, place in enumerate(now) if place.start >= 0}
        verdict = cpsched.check(instance, plan := facts.solution(places, np.flatnonzero(state.seats["taken"])))
        by_the_manual = judges.shape.figures(instance, plan)
        assert all(verdict.details[name] == by_the_manual[name] for name in instance.shape_figures), by_the_manual
        assert (verdict.violations, verdict.details["penalty"]) == ([], instance.in_points(state.tally["second"]))
        assert state.tally["value"] == pytest.approx(verdict.objective)
        saved.append(state.save())


def day(sessions, slots=4, **rules):
    starts = [datetime(2027, 5, 15, 10) + timedelta(minutes=30 * n) for n in range(slots)]
    block = [Slot(n, start=start, end=start + timedelta(minutes=30)) for n, start in enumerate(starts)]
    return Instance(sessions=sessions, rooms=[Room("Hall", 100), Room("Annex", 20)], blocks=[block], **rules)


@pytest.mark.parametrize("speaks", [False, True])
def test_only_speakers_need_the_changeover(speaks):
    pins = [Placement("A", "Hall", [0], ["Kim"]), Placement("B", "Annex", [1], ["Kim"])]
    people = [Person("Kim", [Wish("A", required=True), Wish("B", required=speaks)])]
    instance = day([Session("A"), Session("B")], slots=2, people=people, pins=pins, changeover=10)
    assert cpsched.check(instance, Solution(pins)).valid != speaks
    for result in solved_both_ways(instance, feasible=not speaks):
        assert all(placement.attendees == ("Kim",) for placement in result.solution.placements)


def test_each_figure_by_hand():
    instance = day([Session("A", 2, track="t", audience=30), Session("B", track="t"), Session("C", track="t")])
    plan = Solution([Placement("A", "Annex", [0, 1]), Placement("B", "Hall", [1]), Placement("C", "Hall", [3])])
    figures = {
        "overflow": 10,
        "track_overlap": 30,
        "track_rooms": 2,
        "track_moves": 1,
        "track_holes": 30,
        "staggered_starts": 1,
    }
    details = cpsched.check(instance, plan).details
    assert {name: details[name] for name in figures} == figures
    assert details["second_goal"] == 200 * 10 + 50 * 30 + 100 + 50 + 30 + 2


def test_new_rules_are_explained():
    assert "Keynote is a plenary" in why(day([Session("Keynote", 4, "Keynote", plenary=True), Session("B")]))
    speaker = Person("p", [Wish("A", -1, True), Wish("B", -1, True)], "Ada")
    text = why(day([Session("A", 2), Session("B", 2)], people=[speaker], changeover=5))
    assert "5 minutes between sessions" in text
    assert "Ada is required" in text
    assert "lasts 150 minutes, but the longest block has 120" in why(day([Session("A", minutes=150)]))
