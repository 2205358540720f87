"""The strategies for exams."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.model import exact
from cpsched.exam.model.bound import spread_bounds
from cpsched.exam.model.exact import find_valid, move_fewest, solve_whole
from cpsched.exam.model.explain import explain_by_clique, explain_directly
from cpsched.exam.model.formulation import size
from cpsched.exam.search.annealer import warm_up
from cpsched.exam.search.greedy import greedy
from cpsched.exam.search.tournament import Tournament
from cpsched.solving.compiling import load_kernels
from cpsched.solving.cpsat import require_room
from cpsched.solving.run import DIRECT, INITIAL, SEARCH, Run

SMALL_EXAMS = 14  # up to here, CP-SAT has a chance to finish a component
STAND_IN_EDGES = 1000
PROOF_SHARE = 0.5  # where all components are small; otherwise far less
PRIORITY_SHARE = 0.5
NEIGHBOURHOOD_SHARE = 0.01


def solve(instance: Instance, run: Run) -> None:
    facts, initial = Facts(instance), run.options.initial
    wanted = facts.slots_of(initial or Solution({}))
    home = wanted if run.options.keep else np.full(facts.exams, UNPLACED)
    if explain_directly(facts, run):
        return
    if initial is not None:
        run.consider(initial, INITIAL)
    if run.options.method == "cpsat":
        _solve_by_model(facts, run, home)
    else:
        _solve_by_search(facts, run, wanted, home)


def _solve_by_model(facts: Facts, run: Run, home: Array) -> None:

    require_room(size(facts), run)
    run.phase = "CP-SAT"
    if not run.priority_proven:
        move_fewest(facts, run, home, PRIORITY_SHARE * run.left)
    if run.best is None:
        find_valid(facts, run, run.left)
    solve_whole(facts, run, home)


def _stand_in(facts: Facts, run: Run, home: Array, compiled: Callable[[], bool]) -> None:
    if run.best is None and not explain_by_clique(facts, run):
        exact.find_valid(facts, run, run.left, until=compiled)
    if run.best and len(facts.source) <= STAND_IN_EDGES:
        exact.solve_whole(facts, run, home, workers=max(1, run.options.workers - 1), until=compiled)


def _solve_by_search(facts: Facts, run: Run, wanted: Array, home: Array) -> None:
    run.tighten(int(spread_bounds(facts).sum()), DIRECT)
    first = greedy(facts, wanted)
    run.consider(facts.solution(first), SEARCH)

    load_kernels(run, warm_up, partial(_stand_in, facts, run, home))
    run.phase = "finding a first timetable"
    tournament, length = Tournament(facts, run, home), 0.5
    tournament.start_from(first)
    while run.best is None:
        tournament.find_valid(length + tournament.shortest / 5)
        if run.best is None and length == 0.5 and explain_by_clique(facts, run):
            return
        if run.best is None and length >= 1:
            exact.find_valid(facts, run, length)
        run.checkpoint()
        length *= 2
    if not run.priority_proven:
        run.phase = "moving as few as possible"
        exact.move_fewest(facts, run, home, PRIORITY_SHARE * run.left)

    run.phase = "annealing"
    if run.options.initial is not None:
        tournament.heat([], 0.7, min(0.05 * run.left, tournament.shortest))
    tournament.heat([], 0.0, min(0.04 * run.left, tournament.shortest / 2))
    _prove(facts, run, home)
    run.phase = "annealing"
    # Neighbourhoods know nothing of moves, and in a short run loading CP-SAT costs more than they give.
    polishing = 0 if run.options.keep or run.left < 30 else NEIGHBOURHOOD_SHARE * run.left
    tournament.play(run.left - polishing)
    if polishing:
        run.phase = "CP-SAT on neighbourhoods"
        run.on_each(run.generators(), partial(exact.improve, facts, run), polishing)


def _prove(facts: Facts, run: Run, home: Array) -> None:
    """Let CP-SAT finish what is small enough."""
    run.checkpoint()
    run.phase = "CP-SAT"
    if facts.seats_bind or (home != UNPLACED).any():
        if facts.exams <= SMALL_EXAMS:
            exact.solve_whole(facts, run, home, PROOF_SHARE * run.left)
    elif run.best and PROOF_SHARE:
        small = np.bincount(facts.component, minlength=facts.exams) <= SMALL_EXAMS
        unsettled = facts.component_costs(facts.slots_of(run.best.solution)) > spread_bounds(facts)
        if (unsettled & small).any():
            share = PROOF_SHARE / 25 if (unsettled & ~small).any() else PROOF_SHARE
            exact.solve_components(facts, run, SMALL_EXAMS, share * run.left)
