"""Shares the time out among coolings.

Where the heavy bundles settle decides most of the cost, and is much a matter of luck. So many short
coolings compete, and the best are warmed up again and cooled more slowly. Where the instance is large,
few pairs of bundles need pay at all, or rooms make sweeps slow, patience gains more than luck: one cooling
then takes most of the time.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from cpsched.exam.day.sittings import Sittings
from cpsched.exam.facts import Array, Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.instance import Solution
from cpsched.exam.search.annealer import Annealer, Rank
from cpsched.exam.search.greedy import with_rooms
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.state import make_graph
from cpsched.solving.run import SEARCH, Run, Stint

SECONDS_PER_EDGE = 2e-5  # for the shortest cooling that says much about where it would end
SECONDS_PER_ROOM = 2e-5  # and for each party and room
MOST_HEATS = 40
TELLING_SWEEPS = 10_000  # the least for a cooling that competes
USUAL_PAYING = 0.25  # a share of the pairs of bundles; with fewer, a cooling has to be longer in proportion
FEWEST_HEATS = 8  # with time for fewer, most of it goes into one long cooling on each worker
BREADTH = 1.5  # more, and shorter, coolings in the first stage


class Stage(NamedTuple):
    share: float  # of the time
    begin: float  # where its coolings start, from 0 for hot to 1 for cold
    coolings: float  # for each worker, as a share of those in the first stage


STAGES = (Stage(0.45, 0.0, 1), Stage(0.25, 0.35, 0.35), Stage(0.15, 0.42, 0.15), Stage(0.15, 0.5, 0))
PATIENT_STAGES = (Stage(0.07, 0.0, 0), Stage(0.86, 0.0, 0), Stage(0.07, 0.6, 0))


class Entry(NamedTuple):
    """The best of one cooling."""

    rank: Rank
    plan: Plan


class Tournament:
    def __init__(self, facts: Facts, run: Run, home: Home) -> None:
        graph = make_graph(facts)
        self._facts, self._run, self._home = facts, run, home
        self._annealers = [Annealer(facts, graph, home, generator) for generator in run.generators()]
        self._entries: list[Entry] = []
        self._best_slots: Array | None = None
        self._best_rank = Rank(faults=math.inf)
        self._staff = facts.crew.on_hand if facts.crew else None  # by slot, as far as rotas have borne it out
        self.shortest = 0.02 + SECONDS_PER_EDGE * len(facts.source) + SECONDS_PER_ROOM * facts.parties.usable.size
        self._telling: float = self.shortest  # the length of a cooling that is worth comparing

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

    def _cool(self, starts: dict[Annealer, Plan], begin: float, annealer: Annealer, stint: Stint) -> None:
        annealer.start(starts[annealer])
        annealer.cool(stint, begin)
        annealer.adapt()
        if annealer.rank.faults == 0:
            entry = Entry(annealer.rank, annealer.best)
            self._entries.append(entry)
            if begin == 0:
                self._run.note_search(entry.rank.cost)

    def heat(self, starts: list[Plan], begin: float, length: float) -> None:
        """One cooling on each worker."""
        self._run.checkpoint()
        given = dict(zip(self._annealers, starts or [self._incumbent()] * len(self._annealers)))
        known = len(self._entries)
        self._run.on_each(self._annealers, partial(self._cool, given, begin), length)
        # The best goes first, which spares the others their rooms and their check.
        for entry in sorted(self._entries[known:], key=lambda entry: entry.rank):
            self._offer(entry.rank, entry.plan)

    def fit(self) -> None:
        """After a first cooling: fit the temperatures, and the length of coolings, to what it has shown."""
        facts, slots = self._facts, self._incumbent().slots
        paying = int(np.count_nonzero(facts.proximity[slots[facts.source], slots[facts.target]]))
        patience = max(1.0, USUAL_PAYING * len(facts.source) / max(1, paying))
        self._telling = patience * max(self.shortest, TELLING_SWEEPS * self._annealers[0].seconds_per_sweep)
        for annealer in self._annealers:
            annealer.cooling = annealer.cooling.fitted(self._facts, slots)

    def play(self, length: float) -> None:
        run, workers = self._run, len(self._annealers)
        deadline = run.spent + length
        heats = min(MOST_HEATS, BREADTH * math.sqrt(STAGES[0].share * max(0, length) / self._telling))
        stages = STAGES if heats >= FEWEST_HEATS else PATIENT_STAGES
        for number, stage in enumerate(stages):
            stage_end = run.spent + (deadline - run.spent) * stage.share / sum(s.share for s in stages[number:])
            rounds = max(1, round(heats * stage.coolings))
            ranked = dict(sorted(self._entries, key=lambda entry: entry.rank))  # one for each cost
            leaders = [self._incumbent(), *list(ranked.values())[1:]] if number else [self._incumbent()]
            self._entries = []
            for turn in range(rounds):
                if run.settled:
                    return
                places = range(turn * workers, (turn + 1) * workers) if stage.coolings else [0] * workers
                starts = [leaders[place % len(leaders)] for place in places]
                self.heat(starts, stage.begin, (stage_end - run.spent) / (rounds - turn))
