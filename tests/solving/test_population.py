from typing import NamedTuple

import pytest

from cpsched.core.goals import Goals
from cpsched.core.options import Options
from cpsched.core.result import Verdict
from cpsched.solving.population import PREVIEWS, Leg, Member, Population
from cpsched.solving.run import Run


class Walk(NamedTuple):
    energy: float = 0
    legs: tuple = ()


class Walker:
    """Each of its turns adds the same to the energy, and takes so many times the work that it was given."""

    def __init__(self, rise, overrun=1):
        self.rise, self.overrun = rise, overrun

    def advance(self, state, leg, stint):
        stint.charge(self.overrun * stint.length)
        walk = Walk(state.energy + self.rise, (*state.legs, leg))
        return Member((walk.energy,), walk)


def new_run():
    return Run(lambda solution: Verdict(0), Goals(maximise=False), Options(work_limit=100))


def cooled(walkers, each):
    population = Population(run := new_run(), walkers, Walk(), each * len(walkers))
    population.cool(Leg(0, 1), 10)
    return run, population.states


@pytest.mark.parametrize("each", [1, 5])
def test_the_worse_take_over_from_the_better(each):
    run, states = cooled([Walker(0), Walker(1)], each)
    assert (len(states), run.spent) == (2 * each, pytest.approx(10))
    assert states[0].energy == 0
    assert states[-1].energy < len(states[-1].legs) / 4  # left alone, it would have risen in every generation


@pytest.mark.parametrize("overrun", [1, 3])
def test_a_cooling_ends_cold_and_on_time(overrun):
    run, (state,) = cooled([Walker(0, overrun)], 1)
    assert state.legs[0].begin == 0 and state.legs[-1].end > 0.95
    assert run.spent == pytest.approx(10, rel=0.05)


@pytest.mark.parametrize(("begin", "shortest", "previews"), [(0, 0, PREVIEWS), (0, 1, ()), (0.4, 0, PREVIEWS[1:])])
def test_pauses_count_towards_the_length(begin, shortest, previews):
    population, pauses = Population(run := new_run(), [Walker(0)], Walk(), 3), []
    for pause in population.cool_with_pauses(Leg(begin, 0.9), 10, shortest):
        assert population.states[0].legs[-1].end == pytest.approx(pause.at)
        run.charge(pause.length)
        pauses.append((pause.at, pause.is_last))
    assert pauses == [*((at, False) for at in previews), (0.9, True)]
    assert run.spent == pytest.approx(10)
