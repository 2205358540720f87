"""Drives the kernels: a complete plan first, then cooling."""

import math
from collections.abc import Mapping

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.instance import Instance, Room, Session, Slot
from cpsched.conference.search.kernels import anneal
from cpsched.conference.search.state import State
from cpsched.solving.run import SEARCH, Run, Stint, idle_run

CHUNK = 3_000_000  # kernel work between looks at the clock
SECONDS_PER_WORK = 5e-9
HOT, COLD = 1.6, 0.08  # temperatures, in mean weights of a wish
OFFER_INTERVAL = 1.0


class Annealer:
    def __init__(self, facts: Facts, run: Run, home: Mapping[int, Place], generator: np.random.Generator) -> None:
        self.state, self._run = State(facts, home, generator), run
        weights = self.state.seats["weight"]
        self._unit = float(weights[weights > 0].mean()) if weights.any() else 1.0

    def _step(self, temperature: float, completing: bool, work: int, given: object = ()) -> float:
        """Returns the work done, in the run's units."""
        state, before = self.state, int(self.state.tally["work"])
        rows = np.array(given, np.int64).reshape(-1, 3)
        anneal(state.grid, state.crowd, state.access, rows, temperature, completing, work)
        return (int(state.tally["work"]) - before + 1000) * SECONDS_PER_WORK

    def load(self, places: Mapping[int, Place]) -> None:
        rank = self.state.room_rank
        self._step(
            0.0, True, 0, [(a, start, rank[room]) for a, (start, room) in places.items() if min(start, room) >= 0]
        )

    def complete(self, stint: Stint) -> None:
        """Place as many sessions as it can."""
        while self.state.tally["missing"] and stint.progress < 1:
            stint.charge(self._step(0.0, True, CHUNK))
        self.offer()

    def cool(self, stint: Stint, heat: float = 1.0) -> None:
        """`heat` is the share of the temperature range to go through."""
        offered = 0.0
        while (progress := stint.progress) < 1:
            temperature = self._unit * COLD * math.pow(HOT / COLD, heat * (1 - progress))
            work = min(CHUNK, 1 + int(stint.length / 50 / SECONDS_PER_WORK))
            stint.charge(self._step(temperature, False, work))
            if stint.spent - offered > OFFER_INTERVAL:
                offered = stint.spent
                self.offer()
        self.offer()

    def offer(self) -> None:
        best, value = self._run.best, self.state.tally["best_value"]
        if not self.state.best_is_valid:
            if best is None:
                self._run.consider(self.state.best(), SEARCH)
        elif best is None or any(self._run.standing) or value > best.verdict.objective + 1e-9:
            self._run.offer(self.state.best(), SEARCH)


def warm_up() -> None:
    instance = Instance(sessions=[Session(0)], rooms=[Room(0)], blocks=[[Slot(0)]])
    Annealer(Facts(instance), idle_run(), {}, np.random.default_rng(0)).load({})
