"""Raises the bound: exactly on small components, and by a relaxation on the rest."""

import numpy as np

from cpsched.exam.facts import Array, Facts
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance
from cpsched.exam.model.bound import room_bound, slot_bounds, spread_bounds
from cpsched.exam.people import Student
from cpsched.exam.records import Exam
from cpsched.exam.search.greedy import with_rooms
from cpsched.exam.search.proof.doll import DollSearch
from cpsched.exam.search.proof.relaxation import Relaxation
from cpsched.solving.run import SEARCH, Run, Stint, idle_run

RELAXATION = "semidefinite relaxation"


class Prover:
    def __init__(self, facts: Facts, run: Run, home: Home) -> None:
        self._facts, self._run, self._home = facts, run, home
        self._bounds = spread_bounds(facts)  # by component
        self._solved = np.zeros(facts.bundles, bool)
        self._sizes = np.bincount(facts.component, minlength=facts.bundles)

    def _slots(self) -> Array:
        assert self._run.best
        return self._facts.plan(self._run.best.solution).slots

    def unsettled(self) -> Array:
        """The sizes of the components whose bound might still rise; 0 for the others."""
        return np.where((self._facts.component_costs(self._slots()) > self._bounds) & ~self._solved, self._sizes, 0)

    def _report(self, bound: int, engine: str) -> None:
        self._run.tighten(int(bound) + room_bound(self._facts), engine)

    def _solve(self, bundles: Array, length: float) -> DollSearch:
        facts, slots = self._facts, self._slots()
        search = DollSearch(facts, bundles, slots)
        self._solved[facts.component[bundles]] |= search.solve(self._run, length)
        if (slots[search.bundles] != search.slots).any():
            slots[search.bundles] = search.slots
            self._run.consider(facts.solution(with_rooms(facts, slots, self._home)), SEARCH)
        return search

    def solve_small(self, largest: int, length: float) -> None:
        """Solve components apart, the smallest first; and then all at once, if they are few and share seats."""
        facts, run, sizes = self._facts, self._run, self.unsettled()
        deadline = run.spent + length
        for label in sorted(np.flatnonzero((sizes > 0) & (sizes <= largest)), key=sizes.__getitem__):
            if run.spent < deadline and not run.over and DollSearch.can_take(facts, sizes[label]):
                search = self._solve(np.flatnonzero(facts.component == label), deadline - run.spent)
                self._bounds[label] = max(self._bounds[label], search.bound)
                self._report(self._bounds.sum(), SEARCH)
        share_seats = np.count_nonzero(self._sizes) > 1 and facts.seats_bind
        if share_seats and facts.bundles <= largest and not run.over and DollSearch.can_take(facts, facts.bundles):
            self._report(self._solve(np.arange(facts.bundles), deadline - run.spent).bound, SEARCH)

    def relax(self, length: float) -> None:
        facts, rest = self._facts, self.unsettled() > 1
        bundles = np.flatnonzero(rest[facts.component] & (facts.weight > 0))
        if len(bundles) and facts.proximity.any():
            known = self._bounds[~rest].sum() + slot_bounds(facts)[rest].sum()
            stint = Stint(self._run, length)
            relaxation = Relaxation(facts, bundles, length, self._run.generators()[0])
            relaxation.improve(stint, lambda bound: self._report(known + bound, RELAXATION))


def warm_up() -> None:
    facts = Facts(Instance(exams=map(Exam, "AB"), students=[Student("", list("AB"))], slots=2))
    both = np.arange(2)
    DollSearch(facts, both, both).solve(idle_run(), 60)
    relaxation = Relaxation(facts, both, 1, np.random.default_rng(0))
    relaxation._separate(relaxation._step())
