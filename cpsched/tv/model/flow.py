"""Screens that are all alike, as one flow of whole programmes through time.

A model for each screen has every schedule once for each order of the screens, which stalls a proof.
Here a state is a programme with its place in a genre run, and a screen is any path of states.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from attrs import evolve

from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values, WeightedSum
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing
from cpsched.tv.spans import UNCOUNTED, Array, Spans

MOST_STATES = 3000  # every pair of them is looked at
OUTSIDE = -1  # before a screen's first state, and after its last


def fits_flow(instance: Instance) -> bool:
    alike = all(view is instance.views[0] for view in instance.views)
    return alike and not (instance.partial or instance.genre_penalty or instance.min_length or instance.shared)


class Step(NamedTuple):
    """From one state to the next. It earns the programme that it leads to, less a switch."""

    origin: int
    target: int
    earns: int


class Network:
    """The states, in order of time."""

    def __init__(self, view: Instance, spans: Spans) -> None:
        self.spans, self._switch = spans, view.switch_penalty * view.unit
        whole, joins, leaves = np.intersect1d(spans.joins.span, spans.leaves.span, return_indices=True)
        caps = spans.caps(view)[spans.genre[whole]]
        order = np.argsort(spans.joins.time[joins], kind="stable")
        states = [(at, run) for at in order.tolist() for run in range(max(1, caps[at]))]
        at, self._run = np.array(states, np.int64).reshape(-1, 2).T
        self.join, self.leave, self._span, self._counted = joins[at], leaves[at], whole[at], caps[at] != UNCOUNTED
        self.value = spans.joins.value[self.join] + spans.leaves.value[self.leave]

    def claims(self, state: int) -> list[int]:
        return self.spans.claims(self._span[[state]]).tolist()

    def _step_values(self) -> Array:
        """[from, to]: less the switch, or minus infinity where the one cannot follow the other."""
        spans, run = self.spans, self._run
        genre, channel = spans.genre[self._span], spans.channel[self._span]
        goes_on = (genre[:, None] == genre) & self._counted
        follows = spans.leaves.time[self.leave][:, None] <= spans.joins.time[self.join]
        follows &= run == np.where(goes_on, run[:, None] + 1, 0)
        return np.where(follows, -self._switch * (channel[:, None] != channel), -np.inf)

    def steps(self, prices: Array, least: float) -> list[Step]:
        """Those on a path worth `least` or more at the prices."""
        step, worth = self._step_values(), self.value - self.spans.cost(self._span, prices)
        first, count = np.where(self._run == 0, 0, -np.inf), len(worth)
        up_to, onward = np.full(count, -np.inf), np.full(count, -np.inf)  # both include the state itself
        for state in range(count):
            up_to[state] = worth[state] + (up_to + step[:, state]).max(initial=first[state])
        for state in reversed(range(count)):
            onward[state] = worth[state] + (onward + step[state]).max(initial=0)
        between = np.argwhere(up_to[:, None] + step + onward >= least).tolist()
        return [
            *(Step(OUTSIDE, b, int(self.value[b])) for b in np.flatnonzero(first + onward >= least).tolist()),
            *(Step(a, b, int(self.value[b] + step[a, b])) for a, b in between),
            *(Step(a, OUTSIDE, 0) for a in np.flatnonzero(up_to >= least).tolist()),
        ]


class FlowFormulation:
    def __init__(self, instance: Instance, network: Network, steps: list[Step], model: cp_model.CpModel) -> None:
        self.model, self._network = model, network
        self._taken = {step: model.new_bool_var("") for step in steps}
        leaving, entering, claiming = (defaultdict[int, list[cp_model.IntVar]](list) for _ in range(3))
        for step, taken in self._taken.items():
            leaving[step.origin].append(taken)
            entering[step.target].append(taken)
        for state in range(len(network.value)):
            for claim in network.claims(state):
                claiming[claim] += entering[state]
            model.add(Sum(entering[state]) == Sum(leaving[state]))
        model.add(Sum(leaving[OUTSIDE]) <= len(instance.screens))
        for ways in claiming.values():
            model.add_at_most_one(ways)
        for key in instance.required:
            model.add_bool_or(claiming[network.spans.keys.index(key)])
        self.score = WeightedSum(list(self._taken.values()), [step.earns for step in steps])
        model.maximize(self.score)

    def solution(self, solver: Values) -> Solution:
        network, showings = self._network, list[Showing]()
        taken = [step for step, literal in self._taken.items() if solver.value(literal)]
        after = {step.origin: step.target for step in taken}
        for screen, state in enumerate((step.target for step in taken if step.origin == OUTSIDE), 1):
            path = [state]
            while after[path[-1]] != OUTSIDE:
                path.append(after[path[-1]])
            day = network.spans.solution(network.join[path], network.leave[path])
            showings += [evolve(showing, screen=screen) for showing in day.showings]
        return Solution(showings)
