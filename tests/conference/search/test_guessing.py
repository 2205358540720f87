"""The guess at a move knows what a placement loses, and does not shut out the moves that it misjudges."""

import numpy as np
import pytest

from cpsched.conference import Instance, Person, Room, Session, Slot, Wish
from cpsched.conference.facts import Facts
from cpsched.conference.search.annealer import Annealer
from cpsched.conference.search.guessing import TRUST
from cpsched.conference.search.kernels import FOR_WISHES
from cpsched.solving.run import idle_run


def annealer_for(wishes, rooms):
    people = [Person(number, [Wish(name) for name in own]) for number, own in enumerate(wishes)]
    instance = Instance(sessions=list(map(Session, "ABC")), rooms=rooms, blocks=[[Slot(0), Slot(1)]], people=people)
    return Annealer(Facts(instance), idle_run(), {}, np.random.default_rng(0))


def test_the_losses_of_overlaps_and_of_small_rooms():
    losses = annealer_for(["AB", "AB", "AC"], [Room("Hall", 9), Room("Nook", 1)]).state.losses
    assert losses.torn[0, 1:] / losses.unit == pytest.approx([2, 1])
    assert losses.torn[1, 2] == 0
    assert losses.turned_away / losses.unit / TRUST == pytest.approx(np.array([[2, 0], [1, 0], [0, 0]]))


def test_a_guess_that_is_the_wrong_way_round_comes_to_be_doubted():
    doubts = []
    for factor in (1, -50):
        annealer = annealer_for(["AB", "AB", "AC"], [Room("Hall", 9), Room("Annex", 9)])
        losses = annealer.state.losses
        losses.torn[:] *= factor
        annealer.step(FOR_WISHES, losses.unit, 2_000_000)
        doubts.append(annealer.state.tally["doubt"] / losses.unit)
    assert doubts[0] < 2 and doubts[1] > 10
