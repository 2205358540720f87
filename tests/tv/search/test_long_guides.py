import numpy as np
import pytest
from brute_force import tv_schedules

import cpsched
from benchmarks import seeded
from cpsched import tv
from cpsched.solving.run import idle_run
from cpsched.tv.model import exact
from cpsched.tv.search.paths import Paths, Prices
from cpsched.tv.spans import find_spans


@pytest.mark.parametrize("seed", range(24))
def test_diving_keeps_bounds_true(seed, monkeypatch):
    monkeypatch.setattr(exact, "LONG_GUIDE_PIECES", -1)
    monkeypatch.setattr(exact, "STEPS_BEFORE_DIVING", 0)
    instance = seeded.tv_instance(seed, seeded.EXTENSIONS[: seed % 4], partial=True, day=7)
    best = max((verdict.objective for _, verdict in tv_schedules(instance)), default=None)
    result = cpsched.solve(instance, workers=1, work_limit=20)
    assert (result.status, result.bound) == ("infeasible" if best is None else "optimal", best)


def test_a_programme_twice_in_a_row_costs_a_switch():
    channels = [tv.Channel(0, [tv.Programme(0, 0, 60, "news", 100)])]
    instance = tv.Instance(channels=channels, min_duration=30, termination_penalty=0, partial=True)
    spans = find_spans(instance)
    path = Paths(spans, np.zeros(1, np.int64), idle_run()).best(Prices(np.zeros(1), 0.0, 7.0))
    assert (len(path.joins), path.value) == (2, 193)
