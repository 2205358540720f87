"""Of schedules that are as good to a solver, the one that people expect."""

from attrs import evolve

from cpsched.solving.run import Run
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key
from cpsched.tv.score import further_copies

MOST_FEEDS = 4  # that are tried for one event


def _is_as_good(run: Run[Solution], trial: Solution, plan: Solution) -> bool:
    verdict = run.check(trial)
    return verdict.valid and run.goals.rank(trial, verdict) <= run.goals.rank(plan, run.check(plan))


def _without_idle_copies(instance: Instance, run: Run[Solution], plan: Solution) -> Solution:
    """A copy that earns nothing is as good as a gap. To the guests, it is the same match again."""
    kept = run.options.initial.showings if run.options.keep else ()
    for showing in further_copies(instance, plan.in_order()):
        if showing not in kept and _is_as_good(run, plan.without(showing), plan):
            plan = plan.without(showing)
    return plan


def _on_one_feed(instance: Instance, run: Run[Solution], plan: Solution) -> Solution:
    """Two feeds of a match are out of step, and one room hears both. HD comes first."""

    def is_standard(key: Key) -> bool:
        return not instance.guide[key].channel.label.upper().endswith("HD")

    for event in dict.fromkeys(instance.guide[own.key].programme.event for own in plan.showings):
        copies = instance.copies.get(event, [])
        own = [showing for showing in plan.showings if showing.key in copies]
        for channel, programme in sorted(copies, key=is_standard)[:MOST_FEEDS]:
            moved = (evolve(showing, channel_id=channel, program_id=programme) for showing in own)
            trial = Solution([*plan.without(*own).showings, *moved])
            if _is_as_good(run, trial, plan):
                plan = trial
                break
    return plan


def _best_on_the_first(instance: Instance, plan: Solution) -> Solution:
    """Among screens that are alike."""

    def best_score(screen: int) -> tuple[int, ...]:
        scores = (instance.views[screen - 1].score(own.key) for own in plan.showings if own.screen == screen)
        return tuple(sorted(scores, reverse=True))

    moved: dict[int, int] = {}
    for view in {id(view): view for view in instance.views}.values():
        alike = [number for number, own in enumerate(instance.views, 1) if own is view]
        moved |= zip(sorted(alike, key=best_score, reverse=True), alike)
    return Solution(evolve(showing, screen=moved[showing.screen]) for showing in plan.showings)


def tidy(instance: Instance, run: Run[Solution]) -> None:
    """Of one day. A plan that goes on from another keeps its screens and feeds."""
    if (best := run.best) is None:
        return
    plan = _without_idle_copies(instance, run, best.solution)
    if run.options.initial is None:
        plan = _best_on_the_first(instance, _on_one_feed(instance, run, plan))
    if set(plan.showings) != set(best.solution.showings) and run.check(plan).valid:
        run.adopt(plan, best.engine)
