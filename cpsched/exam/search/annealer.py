"""Drives the kernels: a first valid timetable, then coolings."""

import numpy as np
from attrs import evolve

from cpsched.exam.facts import UNPLACED, Facts
from cpsched.exam.instance import Exam, Instance
from cpsched.exam.search.kernels import anneal
from cpsched.exam.search.schedule import FIRMEST, Schedule
from cpsched.exam.search.state import Graph, Settings, fill, make_graph, make_rules, make_tables
from cpsched.solving.jit import Array
from cpsched.solving.run import Stint

CHUNK = 20_000_000  # kernel work between looks at the clock
SECONDS_PER_WORK = 1.2e-9
STEPS = 300  # changes of temperature in one cooling, at least


class Annealer:
    def __init__(self, facts: Facts, graph: Graph, home: Array, generator: np.random.Generator) -> None:
        self._facts, self._graph, self._generator = facts, graph, generator
        self.schedule = Schedule.of(facts, keep=bool((home != UNPLACED).any()))
        self.rules = make_rules(facts, home, self.schedule.move_price)
        self.tables = make_tables(facts, generator)
        self.tally = self.tables.tally[0]

    @property
    def best(self) -> Array:
        return self.tables.best.copy()

    @property
    def rank(self) -> tuple[float, int, float]:
        """Of the best since the last start. Lower is better, and valid if the first is 0."""
        return float(self.tally["best_faults"]), int(self.tally["best_moved"]), float(self.tally["best_cost"])

    def start(self, slots: Array, with_cost: bool = True) -> None:
        """Exams that have no slot, or one that is barred, get one at random."""
        allowed = self._facts.allowed
        usable = (slots != UNPLACED) & allowed[np.arange(len(slots)), slots]
        drawn = (self._generator.random(allowed.shape, np.float32) + allowed).argmax(1)
        fill(self._facts, self.rules, self.tables, np.where(usable, slots, drawn), with_cost)

    def step(self, settings: Settings, work: int) -> float:
        """Returns the work done, in the run's units."""
        before = int(self.tally["work"])
        anneal(self._graph, self.rules, self.tables, settings, work)
        return (int(self.tally["work"]) - before) * SECONDS_PER_WORK

    def find_valid(self, stint: Stint) -> None:
        """To be called after a start without cost."""
        while self.tally["best_faults"] and stint.progress < 1:
            stint.charge(self.step(self.schedule.without_cost(), CHUNK // 10))

    def cool(self, stint: Stint, begin: float = 0.0) -> None:
        """Go through the schedule, which runs from 0 to 1. The start does not count as its best."""
        self.tally["best_faults"] = np.inf
        work = min(CHUNK, 1 + int(stint.length / STEPS / SECONDS_PER_WORK))
        while (progress := stint.progress) < 1:
            stint.charge(self.step(self.schedule.at(begin + progress * (1 - begin)), work))
        for _ in range(5 + len(self._facts.source) // 10_000):  # the last faults get a few more sweeps
            if self.tally["faults"] and not stint.run.stop.is_set():
                stint.charge(self.step(self.schedule.at(1.0), CHUNK // 2))

    def adapt(self) -> None:
        """After a cooling: be much firmer if it ended with faults, and a little softer if not."""
        firmness = self.schedule.firmness + (1 if self.tally["faults"] else -0.3)
        self.schedule = evolve(self.schedule, firmness=min(FIRMEST, max(0, firmness)))


def warm_up() -> None:
    facts = Facts(Instance(exams=[Exam("")], students=[], slots=1))
    annealer = Annealer(facts, make_graph(facts), np.full(1, UNPLACED), np.random.default_rng(0))
    annealer.step(annealer.schedule.at(0.0), 0)
