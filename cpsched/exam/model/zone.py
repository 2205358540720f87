"""Keeping to a plan with CP-SAT, on models that hold only a zone of the timetable.

Only bundles in the zone can take another slot, and only exams in it other rooms. The others may vanish from their slot
or their rooms instead. That counts as the change that it stands for, so it gives a lower bound. Those that do join the
zone, until none does.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts
from cpsched.exam.goals import Standing
from cpsched.exam.home import Home
from cpsched.exam.model.exact import LARGEST_MODEL, give_up
from cpsched.exam.model.formulation import Formulation
from cpsched.solving.cpsat import LIGHT_PRESOLVE, Sum, Values, new_model, solve_model
from cpsched.solving.run import CPSAT, Run

SMALL = 40  # bundles, in a zone that CP-SAT may well finish


class _Trial(NamedTuple):
    formulation: Formulation
    standing: list[Any]
    vanished: Any  # how many


class Zone:
    def __init__(self, facts: Facts, run: Run, home: Home) -> None:
        self._facts, self._run, self._home = facts, run, home
        self._at_home = home.moves == 0
        self._bundles = self._in_trouble()
        self._slots = np.zeros(facts.slots, bool)  # those in which every exam is free to change rooms
        self._is_closed = False  # whether it holds every timetable with the best standing

    @property
    def is_small(self) -> bool:
        return int(self._bundles.sum()) <= SMALL

    def _in_trouble(self) -> Array:
        """The bundles that have no one home, may not stay in it, or clash there."""
        facts = self._facts
        staying = (self._at_home.sum(1) == 1) & (self._at_home & facts.allowed).any(1)
        slot = np.where(staying, self._at_home.argmax(1), UNPLACED)
        staying[facts.source[slot[facts.source] == slot[facts.target]]] &= False
        return ~staying

    @property
    def _allowed(self) -> Array:
        return self._facts.allowed & (self._at_home | self._bundles[:, None])

    def _tied(self) -> dict[int, Any]:
        facts, home = self._facts, self._home
        outside = (party for party in home.seats if not self._bundles[facts.parties.bundle[party]])
        slot_of = {party: home.party_slots[party] for party in outside}
        return {party: home.seats[party] for party, own in slot_of.items() if own != UNPLACED and not self._slots[own]}

    def _trial(self, is_closed: bool = False) -> _Trial:
        """Once the zone is closed, nothing vanishes, and the model has the cost."""
        facts = self._facts
        formulation = Formulation(
            facts.instance,
            facts,
            new_model(self._run),
            allowed=self._allowed,
            optional=() if is_closed else set(np.flatnonzero(~self._bundles).tolist()),
            tied=self._tied(),
            with_cost=is_closed,
        )
        vanished = Sum([*(~x for x in formulation.placed.values()), *formulation.rooms.unhoused.values()])
        return _Trial(formulation, formulation.priorities(self._home), vanished)

    def _widen(self, formulation: Formulation, solver: Values) -> bool:
        """Take in all that has vanished. Returns whether anything has."""
        bundles = [bundle for bundle, placed in formulation.placed.items() if not solver.value(placed)]
        parties = [party for party, unhoused in formulation.rooms.unhoused.items() if solver.value(unhoused)]
        self._bundles[bundles] = self._slots[self._home.party_slots[parties]] = True
        return bool(bundles or parties)

    def _is_too_large(self) -> bool:
        choices = self._allowed.sum() - len(self._tied())
        return 20 * choices * len(self._facts.capacity) > LARGEST_MODEL and self._run.options.method != "cpsat"

    def move_fewest(self, length: float) -> None:
        """Find the timetable with the best standing, with a proof if time allows."""
        facts, run, deadline = self._facts, self._run, self._run.spent + length
        is_first = True
        while run.spent < deadline and not run.priority_proven and not self._is_too_large():
            formulation, standing, vanished = self._trial()
            _, moved, displaced, rehoused = standing
            step, students = (
                2 * max(len(facts.names), len(facts.parties)) + 1,
                int(facts.size.sum()) * self._home.names_seats + 1,
            )
            # Among equals, a real change is better than vanishing. The first try asks the opposite, which may close it.
            formulation.model.minimize(
                ((moved * students + displaced) * step + rehoused) * step + (-vanished if is_first else vanished)
            )
            if run.best and facts.instance.rooms:
                formulation.hint(facts.plan(run.best.solution))
            outcome = solve_model(formulation.model, run, deadline - run.spent, linearization_level=2, **LIGHT_PRESOLVE)
            if outcome.infeasible:
                give_up(facts, run)
            if not outcome.found:
                return
            if not self._widen(formulation, outcome.solver):
                run.offer(formulation.solution(outcome.solver), CPSAT)
                self._is_closed = is_first and outcome.proven
            if not outcome.proven:
                return
            is_first = False
            least = Standing._make(map(outcome.solver.value, standing))
            run.prove_priority(run.best is not None and Standing(*run.standing) <= least)

    def _hold_to_the_best(self, trial: _Trial) -> None:
        for aim, limit in zip(trial.standing, self._run.standing):
            trial.formulation.model.add(aim <= limit)

    def _close(self, deadline: float) -> bool:
        """Widen the zone until it holds every timetable with the best standing. Returns whether it does."""
        run = self._run
        if self._is_closed or not any(run.standing):
            return True
        while run.spent < deadline and self.is_small:
            trial = self._trial()
            self._hold_to_the_best(trial)
            trial.formulation.model.maximize(trial.vanished)
            outcome = solve_model(trial.formulation.model, run, deadline - run.spent, **LIGHT_PRESOLVE)
            if not (outcome.found and self._widen(trial.formulation, outcome.solver)):
                return outcome.found and outcome.proven
        return False

    def optimise(self, length: float) -> None:
        """Given that the best standing is proven: find and prove the lowest cost, if the zone can be closed."""
        run, deadline = self._run, self._run.spent + length
        if not self._close(run.spent + length / 2):
            return
        trial = self._trial(is_closed=True)
        self._hold_to_the_best(trial)
        trial.formulation.model.add(trial.vanished == 0)
        outcome = solve_model(trial.formulation.model, run, max(0.0, deadline - run.spent), **LIGHT_PRESOLVE)
        if outcome.found:
            run.offer(trial.formulation.solution(outcome.solver), CPSAT)
        if outcome.found and outcome.bound is not None:
            run.tighten(math.ceil(outcome.bound - 1e-6), CPSAT)
