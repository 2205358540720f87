"""Shares the time out among coolings. Nearly all of it goes to one cooling of a population."""

import math
from typing import NamedTuple

import numpy as np

from cpsched.exam.day.sittings import Sittings
from cpsched.exam.facts import Array, Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.instance import Solution
from cpsched.exam.search.annealer import Annealer, Rank, State
from cpsched.exam.search.cooling import Cooling
from cpsched.exam.search.greedy import with_rooms
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.state import make_graph
from cpsched.solving.population import Leg, Population, trials
from cpsched.solving.run import SEARCH, Run

SECONDS_PER_EDGE = 2e-5  # for the shortest cooling that says much about where it would end
SECONDS_PER_ROOM = 2e-5  # and for each party and room
SWEEPS_PER_SQUARE = 2000  # a population is so large that its square, times this, is the sweeps that there is time for
FINISH_FROM = 0.99  # from here on only the leaders go on
SECOND_SHARE, SECOND_FROM = 0.05, 0.6  # for a second cooling, of the best, which can mend what the first has left


class Entry(NamedTuple):
    """The best of one cooling."""

    rank: Rank
    plan: Plan


class Tournament:
    def __init__(self, facts: Facts, run: Run, home: Home) -> None:
        graph = make_graph(facts)
        self._facts, self._run, self._home = facts, run, home
        self._annealers = [Annealer(facts, graph, home, generator) for generator in run.generators()]
        self._best_slots: Array | None = None
        self._best_rank = Rank(faults=math.inf)
        self._staff = facts.crew.on_hand if facts.crew else None  # by slot, as far as rotas have borne it out
        self.shortest = 0.02 + SECONDS_PER_EDGE * len(facts.source) + SECONDS_PER_ROOM * facts.parties.usable.size

    def start_from(self, plan: Plan) -> None:
        for annealer in self._annealers:
            annealer.start(plan, with_cost=False)

    def _consider_leader(self) -> None:
        leader = min(self._annealers, key=lambda annealer: annealer.rank)
        if leader.rank.faults:
            self._run.consider(self._facts.solution(self._tidied(leader.best)), SEARCH)
        elif not self._hand_in(leader.best):
            self.start_from(leader.best)

    def find_valid(self, length: float) -> None:
        """Go on looking for a first timetable, from where `start_from` or the last call left off."""
        self._run.on_each(self._annealers, Annealer.find_valid, length)
        self._consider_leader()

    def reduce_clashes(self, length: float) -> None:
        self.start_from(self._incumbent())
        self._run.on_each(self._annealers, Annealer.reduce_clashes, length)
        self._consider_leader()

    def _tidied(self, plan: Plan) -> Plan:
        """The kernels split an exam sooner than they move others out of its way."""
        if not self._facts.parties.may_split.any():
            return plan
        return with_rooms(self._facts, plan.slots, self._home, plan.seats, self._staff)

    def _ask_less_of_staff(self, plan: Plan, solution: Solution) -> None:
        """The kernels only count heads. Where no rota fills some slots, the busiest of those have to do with fewer."""
        rota, ledger = Sittings(self._facts.instance, solution).fullest_rota(solution.duties), Ledger(self._facts, plan)
        slots = np.array(sorted(rota.bottleneck), np.int64) - 1
        in_use = np.array(list(map(ledger.staff_in, slots.tolist())), np.int64)
        for _ in range(rota.unfilled):
            in_use[in_use.argmax()] -= 1
        self._staff = staff = np.array(self._staff)
        staff[slots] = in_use.clip(0, staff[slots])
        for annealer in self._annealers:
            annealer.staff = staff

    def _hand_in(self, plan: Plan) -> bool:
        """For a plan in which the kernels see no fault. Returns whether it is valid."""
        solution = self._facts.solution(plan := self._tidied(plan))
        if not self._facts.crew:
            self._run.offer(solution, SEARCH)
        elif not self._run.consider(solution, SEARCH).valid:
            self._ask_less_of_staff(plan, solution)
            return False
        return True

    def _offer(self, rank: Rank, plan: Plan) -> None:
        facts = self._facts
        if facts.separable and not self._home.exists and self._best_slots is not None:
            better = facts.component_costs(plan.slots) < facts.component_costs(self._best_slots)
            if not better.any():
                return
            plan = Plan(np.where(better[facts.component], plan.slots, self._best_slots), {})
        elif rank >= self._best_rank and not facts.instance.allow_clashes:
            return
        self._best_slots, self._best_rank = plan.slots, rank
        if not self._hand_in(plan):
            self._best_rank = Rank(faults=math.inf)

    def _incumbent(self) -> Plan:
        assert self._run.best
        return self._facts.plan(self._run.best.solution)

    def _start(self, plan: Plan) -> State:
        """The start does not count as the best of a cooling."""
        annealer = self._annealers[0]
        annealer.start(plan)
        annealer.forget_best()
        return annealer.save()

    def _offer_all(self, entries: list[Entry]) -> None:
        """The best goes first, which spares the others their rooms and their check."""
        for entry in sorted(entries, key=lambda entry: entry.rank):
            if entry.rank.faults == 0:
                self._offer(entry.rank, entry.plan)

    def _best_of(self, state: State) -> Entry:
        annealer = self._annealers[0]
        annealer.load(state)
        return Entry(annealer.rank, annealer.best)

    @property
    def _cooling(self) -> Cooling:
        return self._annealers[0].cooling

    def _set_cooling(self, cooling: Cooling) -> None:
        for annealer in self._annealers:
            annealer.cooling = cooling

    def _finish(self, states: list[State], begin: float, length: float) -> list[Entry]:
        """The first of the states, one on each worker."""
        for annealer, state in zip(self._annealers, states):
            annealer.load(state)
        self._run.on_each(self._annealers, lambda annealer, stint: annealer.finish(begin, stint), length)
        self._set_cooling(self._cooling.after(has_failed=all(own.tally["faults"] for own in self._annealers)))
        return [Entry(annealer.rank, annealer.best) for annealer in self._annealers]

    def heat(self, begin: float, length: float) -> None:
        """One cooling on each worker, from the incumbent."""
        self._run.checkpoint()
        entries = self._finish([self._start(self._incumbent())] * len(self._annealers), begin, length)
        for entry in entries:
            if begin == 0 and entry.rank.faults == 0:
                self._run.note_search(entry.rank.cost)
        self._offer_all(entries)

    def fit(self) -> None:
        """After a first cooling: fit the temperatures to what it has shown."""
        self._set_cooling(self._cooling.fitted(self._facts, self._incumbent().slots))

    def _breed(self, plan: Plan, begin: float, length: float) -> Plan:
        """Returns the best that it found, which the checker may have refused for want of staff."""
        run = self._run
        run.checkpoint()
        sweeps = len(self._annealers) * max(0, length) / max(1e-7, self._annealers[0].seconds_per_sweep)
        population = Population(run, self._annealers, self._start(plan), math.sqrt(sweeps / SWEEPS_PER_SQUARE))
        for pause in population.cool_with_pauses(Leg(begin, FINISH_FROM), length, self.shortest / 10):
            staff, entries = self._staff, self._finish(population.states, pause.at, pause.length)
            if pause.is_last or run.over:
                entries += map(self._best_of, population.states)
            self._offer_all(entries)
            plan = min(entries, key=lambda entry: entry.rank).plan
            if self._staff is not staff:
                population.start_from(self._start(plan))
        return plan

    def play(self, length: float) -> None:
        run, end = self._run, self._run.spent + length
        for trial in trials(run, length, self.shortest):
            self.heat(0.0, trial)
        if run.settled:
            return
        best = self._breed(self._incumbent(), 0.0, (1 - SECOND_SHARE) * (end - run.spent))
        self._breed(best, SECOND_FROM, end - run.spent)
