"""Settling a late change. It concerns few exams, and CP-SAT is done with those before the kernels could have loaded."""

from contextlib import suppress

import numpy as np
from attrs import evolve

from cpsched.exam.facts import UNPLACED, Facts
from cpsched.exam.home import Home
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.model import exact
from cpsched.exam.model.explain import has_plain_fault
from cpsched.exam.model.zone import Zone
from cpsched.exam.search.gathering import gather
from cpsched.exam.search.greedy import with_rooms
from cpsched.solving.run import DIRECT, INITIAL, Run, Stopped

SHARE, SECONDS = 0.3, 4.0  # at most: for the fewest moves, and again for the best of those, and for tidy rooms


def _leaves_no_choice(facts: Facts, home: Home) -> bool:
    """Whether all timetables cost the same in which nothing has moved."""
    if not (facts.room_penalty.any() or facts.instance.costs.mixed_lengths):
        return True
    return all(len(home.seats.get(party, ())) == 1 for party in range(len(facts.parties)))


def _stay(facts: Facts, run: Run[Solution], home: Home) -> None:
    """Most often everything can."""
    slots = facts.plan(run.options.initial).slots
    if (home.slots != UNPLACED).all() and facts.allowed[np.arange(facts.bundles), slots].all():
        if not (slots[facts.source] == slots[facts.target]).any():
            run.consider(facts.solution(with_rooms(facts, slots, home), run.options.initial.duties), INITIAL)
        if run.best and not any(run.standing):
            run.prove_priority()
            if _leaves_no_choice(facts, home):
                run.tighten(run.best.verdict.objective, DIRECT)


def settle(instance: Instance, run: Run[Solution]) -> bool:
    """Returns whether the best timetable is proven. If not, the run goes on from what was found."""
    facts, goals = Facts(instance), run.goals
    home = Home(facts, run.options.initial)
    zone = Zone(facts, run, home)
    if instance.allow_clashes or not home.exists or not zone.is_small or has_plain_fault(facts):
        return False
    run.phase = "mending"
    run.pursue(evolve(goals, after=None))
    with suppress(Stopped):
        _stay(facts, run, home)
        zone.move_fewest(min(SECONDS, SHARE * run.left))
        if run.priority_proven and not run.over:
            zone.optimise(min(SECONDS, SHARE * run.left))
    run.pursue(goals)
    if run.objective_proven and instance.rooms:
        if instance.gathers:
            facts = facts.gathered()
            gather(facts, run, home := Home(facts, run.options.initial))
        exact.tidy_slots(facts, run, home, min(SECONDS, SHARE * run.left))
    return run.objective_proven or bool(run.explanation)
