"""Keeping to a plan with CP-SAT, on models in which only a zone of the sessions can go elsewhere.

The others may vanish instead, which counts as a move and so gives a lower bound. Those that do join the zone, until
none does.
"""

import math

import numpy as np

from cpsched.conference.facts import Facts
from cpsched.conference.goals import Standing
from cpsched.conference.model.exact import Home, keep_the_wishes
from cpsched.conference.model.formulation import Formulation
from cpsched.conference.records import Solution
from cpsched.solving.cpsat import LIGHT_PRESOLVE, Outcome, new_model, solve_model
from cpsched.solving.run import CPSAT, Run

SMALL = 12  # sessions, in a zone that CP-SAT may well finish


class Zone:
    """For plans that leave nothing out."""

    def __init__(self, facts: Facts, run: Run[Solution], home: Home) -> None:
        self._facts, self._run, self._home = facts, run, home
        self._sessions = np.ones(facts.session_count, bool)
        self._sessions[self._untroubled()] = False
        self._is_closed = False  # whether it holds every plan with the fewest moves

    @property
    def is_small(self) -> bool:
        return int(self._sessions.sum()) <= SMALL

    def _untroubled(self) -> list[int]:
        """Those that may stay at home, and share neither a room nor anyone who has to attend with another there."""
        facts, troubled = self._facts, set[int]()
        holders: dict[tuple[bool, int, int], int] = {}  # by whether it is a room, which, and the slot
        staying = {
            a: p for a, p in self._home.items() if p.exists and facts.starts[a, p.start] and facts.rooms[a, p.room]
        }
        for a, (start, room) in staying.items():
            for at in range(start, start + facts.span[facts.kind[a], start]):
                for key in ((True, room, at), *((False, person, at) for person in facts.forced_at(a))):
                    if holders.setdefault(key, a) != a:
                        troubled |= {a, holders[key]}
        return [a for a in staying if a not in troubled]

    def _try(self, length: float, seeks_more: bool) -> tuple[Outcome, int, bool]:
        """The outcome, its moves, and whether the zone has grown. Among equals, it can prefer plans that widen it.

        Last comes that a session which loses its room keeps its time, where nothing speaks against that.
        """
        facts, run, zone = self._facts, self._run, self._sessions
        formulation = Formulation(facts.instance, facts.anchored(self._home, zone), new_model(run), with_wishes=False)
        moved, vanished = formulation.moved_from(self._home), formulation.left_out()
        step, retimed = len(zone) + 1, formulation.retimed({a: p for a, p in self._home.items() if zone[a]})
        formulation.model.minimize((step * moved + (-vanished if seeks_more else vanished)) * step + retimed)
        outcome = solve_model(formulation.model, run, length, **LIGHT_PRESOLVE)
        if not outcome.found:
            return outcome, 0, False
        plan = formulation.solution(outcome.solver)
        is_whole = len(plan.placements) == len(zone)
        if is_whole:
            run.offer(plan, CPSAT)
        zone |= ~np.isin(np.arange(len(zone)), list(facts.places(plan)))
        self._is_closed = is_whole and seeks_more and outcome.proven
        return outcome, outcome.solver.value(moved), not is_whole

    def move_fewest(self, length: float) -> None:
        """With a proof if the time allows."""
        run, deadline, is_first = self._run, self._run.spent + length, True
        while run.spent < deadline and not run.priority_proven:
            outcome, moved, _ = self._try(deadline - run.spent, seeks_more=is_first)
            if not (outcome.found and outcome.proven):
                return
            run.prove_priority(run.best is not None and Standing(*run.standing) <= Standing(moved=moved))
            is_first = False

    def _close(self, deadline: float) -> bool:
        run = self._run
        while any(run.standing) and not self._is_closed:
            if run.spent >= deadline or not self.is_small or not self._try(deadline - run.spent, seeks_more=True)[2]:
                return self._is_closed
        return True

    def optimise(self, length: float) -> None:
        """Given that the fewest moves are proven: find and prove the best such plan, if the zone can be closed."""
        run, deadline = self._run, self._run.spent + length
        if not self._close(run.spent + length / 2):
            return
        facts = self._facts.anchored(self._home, self._sessions)
        facts.mandatory[:] = True
        if not run.objective_proven:
            formulation = self._with_fewest_moves(facts)
            solve_model(
                formulation.model,
                run,
                max(0.0, deadline - run.spent),
                on_solution=lambda solver: run.offer(formulation.solution(solver), CPSAT),
                on_bound=lambda bound: run.tighten(bound / formulation.scale, CPSAT),
            )
        if run.objective_proven and facts.instance.has_penalty:
            self._settle_penalty(facts, max(0.0, deadline - run.spent))

    def _with_fewest_moves(self, facts: Facts) -> Formulation:
        formulation = Formulation(facts.instance, facts, new_model(self._run))
        formulation.model.add(formulation.moved_from(self._home) <= Standing(*self._run.standing).moved)
        return formulation

    def _settle_penalty(self, facts: Facts, length: float) -> None:
        run = self._run
        if self._sessions.any():
            formulation = self._with_fewest_moves(facts)
            keep_the_wishes(formulation, run)
            formulation.model.minimize(formulation.penalty_of(np.unique(facts.track[self._sessions]).tolist()))
            outcome = solve_model(formulation.model, run, length, linearization_level=0, **LIGHT_PRESOLVE)
            if outcome.found:
                run.offer(formulation.solution(outcome.solver), CPSAT)
            if not (outcome.found and outcome.proven):
                return
        run.tighten_last(run.best.rank[-1] if run.best else -math.inf)
