"""Drives the kernels: a first valid timetable, then coolings."""

from typing import NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance
from cpsched.exam.records import Exam, Room
from cpsched.exam.search import kernels
from cpsched.exam.search.cooling import Cooling
from cpsched.exam.search.day import kernels as day_kernels
from cpsched.exam.search.halls import clear_halls, make_halls, read_seats
from cpsched.exam.search.plain import kernels as plain_kernels
from cpsched.exam.search.state import (
    SLOT_MOVE,
    Graph,
    Settings,
    changing_arrays,
    fill,
    make_graph,
    make_rules,
    make_tables,
)
from cpsched.solving.population import Leg, Member
from cpsched.solving.run import Stint

CHUNK = 12_000_000  # kernel work between looks at the clock
SECONDS_PER_WORK = 1.8e-9
STEPS = 300  # changes of temperature in one cooling, at least


class Rank(NamedTuple):
    """Of a timetable, as the kernels tally it. Lower is better, and one without faults is valid."""

    faults: float
    clashes: float = 0
    moved: float = 0
    cost: float = 0


State = list[Array]  # a timetable in the midst of a cooling, with its prices


class Annealer:
    def __init__(self, facts: Facts, graph: Graph, home: Home, generator: np.random.Generator) -> None:
        self._facts, self._graph, self._generator = facts, graph, generator
        self.cooling = Cooling.of(facts, home.exists)
        self.rules = make_rules(facts, home, self.cooling.move_price)
        self.halls = make_halls(facts, home, self.cooling.move_price)
        self.tables = make_tables(facts, generator)
        self.tally = self.tables.tally[0]
        self._changing = changing_arrays(self.rules, self.halls, self.tables)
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
        if self.rules.active:
            anneal = day_kernels.anneal if self.halls.day else kernels.anneal
            anneal(self._graph, self.rules, self.halls, self.tables, settings, work)
        else:
            plain_kernels.anneal(self._graph, None, None, self.tables, settings, work)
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

    def save(self) -> State:
        return [array.copy() for array in self._changing]

    def load(self, state: State) -> None:
        """From any annealer of the same instance."""
        for own, saved in zip(self._changing, state):
            own[...] = saved

    def forget_best(self) -> None:
        self.tally["best_faults"] = np.inf

    def cool(self, leg: Leg, stint: Stint) -> float:
        """Returns what it paid in a sweep, on average."""
        before = self.tables.tally.copy()[0]
        steps = max(2.0, STEPS * (leg.end - leg.begin))
        work = min(CHUNK, 1 + int(stint.length / steps / SECONDS_PER_WORK))
        while (progress := stint.progress) < 1:
            stint.charge(self.step(self.cooling.at(leg.at(progress)), work))
        sweeps = int(self.tally["sweeps"] - before["sweeps"])
        if not sweeps:
            return np.inf
        self.seconds_per_sweep = int(self.tally["work"] - before["work"]) * SECONDS_PER_WORK / sweeps
        return float(self.tally["paid"] - before["paid"]) / sweeps

    def advance(self, state: State, leg: Leg, stint: Stint) -> Member[State]:
        self.load(state)
        energy = self.cool(leg, stint) + self.cooling.move_price * int(self.tally["moved"]) / SLOT_MOVE
        return Member((energy,), self.save())

    def finish(self, begin: float, stint: Stint) -> None:
        """Go through the rest of the cooling. The last faults get a few more sweeps."""
        self.cool(Leg(begin, 1.0), stint)
        for _ in range(5 + len(self._facts.source) // 10_000):
            if self.tally["faults"] and not stint.run.stop.is_set():
                stint.charge(self.step(self.cooling.at(1.0), CHUNK // 2))


def start_on(instance: Instance) -> None:
    """Only to have the kernels compiled that it takes."""
    facts = Facts(instance)
    Annealer(facts, make_graph(facts), Home(facts, None), np.random.default_rng(0)).start(facts.plan(None))


def warm_up() -> None:
    start_on(Instance(exams=[Exam("")], students=[], slots=1, rooms=[Room("", 1)]))
