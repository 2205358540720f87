"""Of schedules that are as good to a solver, the one that people expect."""

from attrs import evolve

from cpsched.solving.run import Run
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.score import further_copies


def _without_idle_copies(instance: Instance, run: Run[Solution], plan: Solution) -> Solution:
    """A copy that earns nothing is as good as a gap. To the guests, it is the same match again."""
    kept = run.options.initial.showings if run.options.keep else ()
    for showing in further_copies(instance, plan.in_order()):
        before, after = run.check(plan), run.check(plan.without(showing))
        if showing not in kept and after.valid and after.objective >= before.objective:
            plan = plan.without(showing)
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
    """Of one day. Under --lexicographic, a copy counts for its minutes."""
    if (best := run.best) is None:
        return
    plan = best.solution if instance.lexicographic else _without_idle_copies(instance, run, best.solution)
    if run.options.initial is None and len(instance.screens) > 1:
        plan = _best_on_the_first(instance, plan)
    if plan != best.solution and run.check(plan).valid:
        run.adopt(plan, best.engine)
