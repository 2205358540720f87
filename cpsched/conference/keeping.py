"""Settling a late change. It concerns few sessions, and CP-SAT is done with those before the kernels have loaded."""

from cpsched.conference.facts import Facts
from cpsched.conference.instance import Instance
from cpsched.conference.model.zone import Zone
from cpsched.conference.records import Solution
from cpsched.solving.run import DIRECT, INITIAL, Run

SHARE, SECONDS = 0.3, 4.0  # at most: for the fewest moves, and again for the best of those


def settle(instance: Instance, run: Run[Solution]) -> bool:
    """Returns whether the best plan is proven. If not, the run goes on from what was found."""
    facts, initial = Facts(instance), run.options.initial
    zone = Zone(facts, run, home := facts.places(initial))
    if not home or not zone.is_small:
        return False
    run.phase = "mending"
    run.consider(Solution(p for p in initial.placements if p.session in instance.session), INITIAL)
    run.prove_priority(run.best is not None and not any(run.standing))
    if not instance.has_wishes:
        run.tighten(0, DIRECT)
    zone.move_fewest(min(SECONDS, SHARE * run.left))
    if run.priority_proven and not run.over:
        zone.optimise(min(SECONDS, SHARE * run.left))
    return run.optimal
