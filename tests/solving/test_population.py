from typing import NamedTuple

import pytest

from cpsched.core.goals import Goals
from cpsched.core.options import Options
from cpsched.core.result import Verdict
from cpsched.solving.population import Leg, Member, Population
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


def cooled(walkers, each):
    run = Run(lambda solution: Verdict(0), Goals(maximise=False), Options(work_limit=100))
    population = Population(run, walkers, Walk(), each)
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
