"""Shares the time out among coolings.

Where the heavy exams settle decides most of the cost, and is much a matter of luck. So many short
coolings compete, and the best are warmed up again and cooled more slowly.
"""

import math
import threading
from functools import partial
from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Facts
from cpsched.exam.search.annealer import Annealer
from cpsched.exam.search.state import make_graph
from cpsched.solving.jit import Array
from cpsched.solving.run import SEARCH, Run, Stint

SECONDS_PER_EDGE = 2e-5  # for the shortest cooling that says much about where it would end
MOST_HEATS = 40


class Stage(NamedTuple):
    share: float  # of the time
    begin: float  # where in the schedule its coolings start
    coolings: float  # for each worker, as a share of those in the first stage


STAGES = (Stage(0.45, 0.0, 1), Stage(0.25, 0.35, 0.35), Stage(0.15, 0.42, 0.15), Stage(0.15, 0.5, 0))


class Tournament:
    def __init__(self, facts: Facts, run: Run, home: Array) -> None:
        graph = make_graph(facts)
        self._facts, self._run = facts, run
        self._annealers = [Annealer(facts, graph, home, generator) for generator in run.generators()]
        self._entries: list[tuple[tuple[float, int, float], Array]] = []
        # Components can be taken from different timetables, unless seats or a count of moves tie them.
        self._separable = not facts.seats_bind and bool((home == UNPLACED).all())
        self._best: Array | None = None
        self._lock = threading.Lock()
        self.shortest = 0.02 + SECONDS_PER_EDGE * len(facts.source)

    def start_from(self, slots: Array) -> None:
        for annealer in self._annealers:
            annealer.start(slots, with_cost=False)

    def find_valid(self, length: float) -> None:
        """Go on looking for a first timetable, from where `start_from` or the last call left off."""
        self._run.on_each(self._annealers, Annealer.find_valid, length)
        self._run.consider(self._facts.solution(min(self._annealers, key=lambda a: a.rank).best), SEARCH)

    def _offer(self, slots: Array) -> None:
        facts = self._facts
        with self._lock:
            if self._separable and self._best is not None:
                better = facts.component_costs(slots) < facts.component_costs(self._best)
                if not better.any():
                    return
                slots = np.where(better[facts.component], slots, self._best)
            self._best = slots
        self._run.offer(facts.solution(slots), SEARCH)

    def _incumbent(self) -> Array:
        assert self._run.best
        return self._facts.slots_of(self._run.best.solution)

    def _cool(self, starts: dict[Annealer, Array], begin: float, annealer: Annealer, stint: Stint) -> None:
        annealer.start(starts[annealer])
        annealer.cool(stint, begin)
        annealer.adapt()
        if annealer.rank[0] == 0:
            self._entries.append((annealer.rank, annealer.best))
            self._offer(annealer.best)

    def heat(self, starts: list[Array], begin: float, length: float) -> None:
        """One cooling on each worker."""
        self._run.checkpoint()
        given = dict(zip(self._annealers, starts or [self._incumbent()] * len(self._annealers)))
        self._run.on_each(self._annealers, partial(self._cool, given, begin), length)

    def play(self, length: float) -> None:
        run, workers = self._run, len(self._annealers)
        deadline = run.spent + length
        heats = min(MOST_HEATS, 1.5 * math.sqrt(STAGES[0].share * length / self.shortest))
        for number, stage in enumerate(STAGES):
            stage_end = run.spent + (deadline - run.spent) * stage.share / sum(s.share for s in STAGES[number:])
            rounds = max(1, round(heats * stage.coolings))
            ranked = dict(sorted(self._entries, key=lambda entry: entry[0]))  # one for each cost
            leaders = [self._incumbent(), *list(ranked.values())[1:]] if number else [self._incumbent()]
            self._entries = []
            for turn in range(rounds):
                places = range(turn * workers, (turn + 1) * workers) if stage.coolings else [0] * workers
                starts = [leaders[place % len(leaders)] for place in places]
                self.heat(starts, stage.begin, (stage_end - run.spent) / (rounds - turn))
