"""What CP-SAT does for exams: the whole model, the hard rules alone, components, and neighbourhoods."""

import math
from collections.abc import Callable

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts
from cpsched.exam.model.bound import spread_bounds
from cpsched.exam.model.explain import explain
from cpsched.exam.model.formulation import Formulation, size
from cpsched.solving.cpsat import Values, new_model, solve_model
from cpsched.solving.run import CPSAT, Run, Stint, Stopped

LARGEST_MODEL = 3_000_000  # terms, for a model that nobody asked for by name
FREED = 12  # exams in a neighbourhood
NEIGHBOURHOOD_SECONDS = 0.3


def _give_up(facts: Facts, run: Run) -> None:
    if run.best is None:
        explain(facts, run)
        raise Stopped


def find_valid(facts: Facts, run: Run, length: float, until: Callable[[], bool] = lambda: False) -> None:
    """Without costs: find a timetable, or prove that there is none."""
    if size(facts, with_cost=False) > LARGEST_MODEL and run.options.method != "cpsat":
        return
    formulation = Formulation(facts.instance, facts, new_model(run), with_cost=False, break_symmetry=True)
    outcome = solve_model(formulation.model, run, length, until=until)
    if outcome.found:
        run.offer(formulation.solution(outcome.solver), CPSAT)
    elif outcome.infeasible:
        _give_up(facts, run)


def move_fewest(facts: Facts, run: Run, home: Array, length: float) -> None:
    """Find the timetable that moves the fewest exams, with a proof if the time allows.

    Only exams in a zone can take another slot. The others may vanish instead, which counts as a move and
    so gives a lower bound. Those that do join the zone, until none does.
    """
    deadline, zone = run.spent + length, home == UNPLACED
    at_home = facts.allowed & (home[:, None] == np.arange(facts.slots))
    while run.spent < deadline and not run.priority_proven:
        scope = dict(enumerate(np.where(zone[:, None], facts.allowed, at_home)))
        outside = set(np.flatnonzero(~zone).tolist())
        formulation = Formulation(facts.instance, facts, new_model(run), scope=scope, optional=outside, with_cost=False)
        moved = formulation.moved_from(home)
        # Among equals, a real move is better than vanishing.
        formulation.model.minimize((facts.exams + 1) * moved - sum(formulation.placed.values()))
        outcome = solve_model(formulation.model, run, deadline - run.spent, linearization_level=2)
        if outcome.infeasible:
            _give_up(facts, run)
        if not outcome.found:
            return
        slots = formulation.slots(outcome.solver)
        if (slots != UNPLACED).all():
            run.offer(facts.solution(slots), CPSAT)
        if not outcome.proven:
            return
        if run.best:
            run.priority_proven = run.standing[0] <= outcome.solver.value(moved)
        zone |= slots == UNPLACED


def solve_whole(
    facts: Facts,
    run: Run,
    home: Array,
    length: float = math.inf,
    *,
    workers: int | None = None,
    until: Callable[[], bool] = lambda: False,
) -> None:
    """The full model, among timetables that move no more exams than the best so far."""
    keep = bool((home != UNPLACED).any())
    formulation = Formulation(facts.instance, facts, new_model(run), break_symmetry=not keep)
    if run.best and keep:
        formulation.model.add(formulation.moved_from(home) <= run.standing[0])
    if run.best:
        formulation.hint(facts.slots_of(run.best.solution))
    outcome = solve_model(
        formulation.model,
        run,
        length,
        workers=workers,
        until=until,
        on_solution=lambda solver: run.offer(formulation.solution(solver), CPSAT),
        on_bound=lambda bound: run.tighten(math.ceil(bound - 1e-6), CPSAT),
    )
    if outcome.infeasible:
        _give_up(facts, run)


def solve_components(facts: Facts, run: Run, largest: int, length: float) -> None:
    """Solve the small components apart, the smallest first. Their bounds add up to one for the whole."""
    deadline, bounds = run.spent + length, spread_bounds(facts)
    sizes = np.bincount(facts.component, minlength=facts.exams)
    for label in sorted(np.flatnonzero((sizes > 1) & (sizes <= largest)), key=sizes.__getitem__):
        if run.best is None or run.spent >= deadline:
            return
        slots = facts.slots_of(run.best.solution)
        cost = int(facts.component_costs(slots)[label])
        if cost == bounds[label]:
            continue
        scope = {exam: facts.allowed[exam] for exam in np.flatnonzero(facts.component == label).tolist()}
        formulation = Formulation(facts.instance, facts, new_model(run), scope=scope, others=slots, break_symmetry=True)
        formulation.model.add(formulation.cost < cost)

        def take(solver: Values, formulation: Formulation = formulation) -> None:
            run.offer(formulation.solution(solver), CPSAT)

        outcome = solve_model(formulation.model, run, deadline - run.spent, on_solution=take)
        bound = cost if outcome.infeasible else math.ceil((outcome.bound or 0) - 1e-6)
        if bound > bounds[label]:
            bounds[label] = bound
            run.tighten(int(bounds.sum()), CPSAT)


def improve(facts: Facts, run: Run, generator: np.random.Generator, stint: Stint) -> None:
    """Free a few exams that lie close together in the conflict graph, and place them exactly."""
    while stint.progress < 1 and run.best and len(facts.source):
        slots, before = facts.slots_of(run.best.solution), run.spent
        freed = [int(generator.choice(facts.source))]
        for _ in range(3 * FREED):
            freed.append(int(generator.choice(facts.target[facts.edges(generator.choice(freed))])))
        scope = {exam: facts.allowed[exam] for exam in list(dict.fromkeys(freed))[:FREED]}
        formulation = Formulation(facts.instance, facts, new_model(run), scope=scope, others=slots)
        formulation.hint(slots)
        outcome = solve_model(formulation.model, run, min(NEIGHBOURHOOD_SECONDS, stint.length - stint.spent), workers=1)
        if outcome.found:
            changed = formulation.slots(outcome.solver)
            if facts.component_costs(changed).sum() < facts.component_costs(slots).sum():
                run.offer(facts.solution(changed), CPSAT)
        stint.count(run.spent - before)
