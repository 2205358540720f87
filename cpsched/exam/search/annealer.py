"""Drives the kernels: a first valid timetable, then coolings."""

from typing import NamedTuple

import numpy as np
from attrs import evolve

from cpsched.exam.facts import UNPLACED, Array, Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance
from cpsched.exam.records import Exam
from cpsched.exam.search import kernels, packing
from cpsched.exam.search.cooling import FIRMEST, Cooling
from cpsched.exam.search.day import kernels as day_kernels
from cpsched.exam.search.halls import clear_halls, make_halls, read_seats
from cpsched.exam.search.state import Graph, Settings, fill, make_graph, make_rules, make_tables
from cpsched.solving.run import Stint

CHUNK = 20_000_000  # kernel work between looks at the clock
SECONDS_PER_WORK = 1.2e-9
STEPS = 300  # changes of temperature in one cooling, at least
SOFTENING = 0.3  # firmness that is given back after a cooling without faults; one with faults adds 1


class Rank(NamedTuple):
    """Of a timetable, as the kernels tally it. Lower is better, and one without faults is valid."""

    faults: float
    clashes: float = 0
    moved: float = 0
    cost: float = 0


class Annealer:
    def __init__(self, facts: Facts, graph: Graph, home: Home, generator: np.random.Generator) -> None:
        self._facts, self._graph, self._generator = facts, graph, generator
        self.cooling = Cooling.of(facts, home.exists)
        self.rules = make_rules(facts, home, self.cooling.move_price)
        self.halls = make_halls(facts, home, self.cooling.move_price)
        self.tables = make_tables(facts, generator)
        self.tally = self.tables.tally[0]
        self.staff: Array | None = None  # as in a Ledger; it counts from the next start
        self.seconds_per_sweep = 0.0  # in the last cooling, by its work

    @property
    def best(self) -> Plan:
        return Plan(self.tables.best.copy(), read_seats(self.halls))

    @property
    def rank(self) -> Rank:
        """Of the best since the last start."""
        return Rank._make(float(self.tally[f"best_{name}"]) for name in Rank._fields)

    def start(self, plan: Plan, with_cost: bool = True) -> None:
        """Bundles that have no slot, or one that is barred, get one at random."""
        allowed, slots = self._facts.allowed, plan.slots
        usable = (slots != UNPLACED) & allowed[np.arange(len(slots)), slots]
        if not usable.all():
            slots = np.where(usable, slots, (self._generator.random(allowed.shape, np.float32) + allowed).argmax(1))
        fill(self._facts, self.rules, self.tables, slots, with_cost)
        if self.halls.active:
            clear_halls(self._facts, self.halls, Plan(slots, plan.seats), self.staff)
        self.step(self.cooling.without_cost(), 0)

    def step(self, settings: Settings, work: int) -> float:
        """Returns the work done, in the run's units."""
        before = int(self.tally["work"])
        anneal = day_kernels.anneal if self.halls.day else kernels.anneal
        anneal(self._graph, self.rules, self.halls, self.tables, settings, work)
        return (int(self.tally["work"]) - before) * SECONDS_PER_WORK

    def find_valid(self, stint: Stint) -> None:
        """To be called after a start without cost."""
        while self.tally["best_faults"] and stint.progress < 1:
            stint.charge(self.step(self.cooling.without_cost(), CHUNK // 10))

    def reduce_clashes(self, stint: Stint) -> None:
        """For a draft, after a start without cost."""
        work = min(CHUNK, 1 + int(stint.length / STEPS / SECONDS_PER_WORK))
        while (progress := stint.progress) < 1:
            stint.charge(self.step(self.cooling.for_clashes(progress), work))

    def cool(self, stint: Stint, begin: float = 0.0) -> None:
        """Go through the cooling, which runs from 0 to 1. The start does not count as its best."""
        self.tally["best_faults"] = np.inf
        before = int(self.tally["work"])
        work = min(CHUNK, 1 + int(stint.length / STEPS / SECONDS_PER_WORK))
        while (progress := stint.progress) < 1:
            stint.charge(self.step(self.cooling.at(begin + progress * (1 - begin)), work))
        for _ in range(5 + len(self._facts.source) // 10_000):  # the last faults get a few more sweeps
            if self.tally["faults"] and not stint.run.stop.is_set():
                stint.charge(self.step(self.cooling.at(1.0), CHUNK // 2))
        seconds = (int(self.tally["work"]) - before) * SECONDS_PER_WORK
        self.seconds_per_sweep = seconds / max(1, int(self.tally["sweeps"]))

    def adapt(self) -> None:
        """After a cooling: be much firmer if it ended with faults, and a little softer if not."""
        firmness = self.cooling.firmness + (1 if self.tally["faults"] else -SOFTENING)
        self.cooling = evolve(self.cooling, firmness=min(FIRMEST, max(0, firmness)))


def start_on(instance: Instance) -> None:
    """Only to have the kernels compiled that it takes."""
    facts = Facts(instance)
    Annealer(facts, make_graph(facts), Home(facts, None), np.random.default_rng(0)).start(facts.plan(None))


def warm_up() -> None:
    start_on(Instance(exams=[Exam("")], students=[], slots=1))
    packing.warm_up()
