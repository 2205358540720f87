"""The strategies for a conference."""

from collections.abc import Callable, Mapping
from functools import partial

from cpsched.conference.facts import Facts, Place
from cpsched.conference.instance import Instance, Solution
from cpsched.conference.model.bound import seats_bound, tighten_by_relaxation
from cpsched.conference.model.exact import improve, settle_hard_rules, solve_whole
from cpsched.conference.model.explain import explain_directly
from cpsched.conference.model.formulation import size
from cpsched.conference.search.annealer import Annealer, warm_up
from cpsched.solving.compiling import load_kernels
from cpsched.solving.cpsat import require_room
from cpsched.solving.run import DIRECT, INITIAL, Run

SMALL_SEATS = 400  # up to here, CP-SAT has a chance to finish the whole model
STAND_IN_SEATS = 5000
PROOF_SHARE = 0.3
BOUND_SHARE, BOUND_SECONDS = 0.15, 3.0
PRIORITY_SHARE = 0.25
NEIGHBOURHOOD_SHARE = 0.03
ROUND_SECONDS = 1e-4  # times sessions, times seats: longer coolings than this gain less than fresh ones


def solve(instance: Instance, run: Run) -> None:
    facts = Facts(instance)
    initial = run.options.initial
    home = facts.places(initial) if run.options.keep else {}
    if initial is not None:
        run.consider(initial, INITIAL)
    if explain_directly(facts, run):
        return
    if not facts.starts.any():
        run.offer(Solution(), DIRECT)
        run.tighten(0, DIRECT)
        run.prove_optimal()
    elif run.options.method == "cpsat":
        _solve_by_model(facts, run, home)
    else:
        _solve_by_search(facts, run, home)


def _solve_by_model(facts: Facts, run: Run, home: Mapping[int, Place]) -> None:

    require_room(size(facts), run)
    run.phase = "CP-SAT"
    settle_hard_rules(facts, run, home, run.left / 2)
    solve_whole(facts, run, home)


def _stand_in(facts: Facts, run: Run, home: Mapping[int, Place], compiled: Callable[[], bool]) -> None:

    if len(facts.seats) <= STAND_IN_SEATS:
        settle_hard_rules(facts, run, home, 5.0)
        solve_whole(facts, run, home, workers=max(1, run.options.workers - 1), until=compiled)


def _solve_by_search(facts: Facts, run: Run, home: Mapping[int, Place]) -> None:

    run.tighten(seats_bound(facts), DIRECT)
    load_kernels(run, warm_up, partial(_stand_in, facts, run, home), branchy=True)

    def start_from(solution: Solution | None) -> list[Annealer]:
        annealers = [Annealer(facts, run, home, generator) for generator in run.generators()]
        if solution:
            places = facts.places(solution)
            for annealer in annealers:
                annealer.load(places)
        return annealers

    run.phase = "placing sessions"
    annealers, length = start_from(run.best.solution if run.best else run.options.initial), 0.2
    while True:
        run.on_each(annealers, Annealer.complete, length + len(facts.seats) * 1e-5)
        if run.best:
            run.priority_proven |= not any(run.standing)
        if run.best and run.priority_proven:
            break

        settle_hard_rules(facts, run, home, PRIORITY_SHARE * run.left if run.best else 5 * length)
        if run.best:
            break
        length *= 2

    run.phase = "annealing"
    annealers = start_from(run.best.solution)
    first = min(0.05 * run.left, 0.02 + len(facts.seats) * 1e-4)
    run.on_each(annealers, partial(Annealer.cool, heat=0.3 if run.options.initial else 1.0), first)
    run.checkpoint()

    if len(facts.seats) <= SMALL_SEATS:
        run.phase = "CP-SAT"
        solve_whole(facts, run, home, PROOF_SHARE * run.left)
    run.phase = "bounding"
    tighten_by_relaxation(facts, run, min(BOUND_SECONDS, BOUND_SHARE * run.left))

    run.phase = "annealing"
    polishing = NEIGHBOURHOOD_SHARE * run.left * (not home)  # neighbourhoods know nothing of moves
    rounds = max(1, round(run.left / max(0.5, ROUND_SECONDS * len(facts.duration) * len(facts.seats))))
    for remaining in range(rounds, 0, -1):
        run.on_each(annealers, Annealer.cool, (run.left - polishing) / remaining)
    run.phase = "CP-SAT on neighbourhoods"
    run.on_each(run.generators(), partial(improve, facts, run), polishing)
