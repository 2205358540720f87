"""Brute force, the checker, CP-SAT and the default method agree on tiny seeded instances."""

import numpy as np
import pytest
from attrs import evolve

import cpsched
from benchmarks import seeded
from cpsched.conference.facts import Facts as ConferenceFacts
from cpsched.conference.facts import Place
from cpsched.conference.search.annealer import Annealer as ConferenceAnnealer
from cpsched.conference.search.kernels import FOR_WISHES
from cpsched.solving.run import idle_run


@pytest.mark.parametrize("seed", range(30))
def test_conference_kernels_keep_count(seed):
    instance = evolve(seeded.conference_instance(seed, sessions=7, people=10), allow_unscheduled=True, pins=())
    facts = ConferenceFacts(instance)
    annealer = ConferenceAnnealer(facts, idle_run(), {}, np.random.default_rng(seed))
    state = annealer.state
    for temperature in np.geomspace(2, 0.01, 30):
        annealer.step(FOR_WISHES, temperature, 5000)
        now = map(Place, state.sessions["start"].tolist(), state.room_order[state.sessions["room"]].tolist())
        places = {a: place for a, place in enumerate(now) if place.start >= 0}
        verdict = cpsched.check(instance, facts.solution(places, np.flatnonzero(state.seats["taken"])))
        assert verdict.violations == []
        assert state.tally["value"] == pytest.approx(verdict.objective)
        assert state.tally["missing"] == len(verdict.details["unscheduled"])
