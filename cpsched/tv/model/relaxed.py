"""RILP, the relaxed formulation, in CP-SAT; and the repair of what it selects."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cpsched.core.errors import InputError
from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Values, new_model, solve_model
from cpsched.solving.run import CPSAT, Run
from cpsched.tv.instance import Instance
from cpsched.tv.records import Showing
from cpsched.tv.search.repair import best_subset
from cpsched.tv.spans import find_spans


def maximal_cliques(showings: list[Showing]) -> Iterator[list[int]]:
    """By sweep line: the programmes on air are a maximal clique when an end follows a start."""
    events = sorted(e for i, s in enumerate(showings) for e in ((s.start, True, i), (s.end, False, i)))
    on_air: set[int] = set()
    growing = False
    for _, starts, index in events:
        if growing and not starts:
            yield sorted(on_air)
        on_air ^= {index}
        growing = starts


def genre_windows(instance: Instance, showings: list[Showing]) -> Iterator[list[int]]:
    """Each R + 1 neighbours of one genre that have no room for another programme between them."""
    by_genre = defaultdict(list)
    for index in sorted(range(len(showings)), key=lambda i: showings[i].start):
        by_genre[instance.guide[showings[index].key].programme.run_genre].append(index)
    by_genre.pop(None, None)
    width = instance.max_consecutive_genre + 1
    for members in by_genre.values():
        for at in range(len(members) - width + 1):
            window = [showings[i] for i in members[at : at + width]]
            tight = all(b.start - a.end < instance.min_duration for a, b in pairwise(window))
            if tight and window[0].end <= window[-1].start:
                yield members[at : at + width]


def solve_relaxed(instance: Instance, run: Run) -> None:
    soft = instance.genre_penalty is not None
    if instance.partial or soft or instance.min_length or instance.required or instance.lexicographic:
        raise InputError("--method relaxed takes neither --partial nor the extensions")
    if run.options.keep:
        raise InputError("--method relaxed does not take --keep")
    if len(instance.screens) > 1 or instance.has_days:
        raise InputError("--method relaxed takes only one screen, on one day")
    instance = instance.one_screen
    spans = find_spans(instance)
    _, cuts = np.unique(spans.programme, return_index=True)  # a programme's first span is the one that earns
    showings = [spans.solution([cut], [cut]).showings[0] for cut in cuts]
    values = (spans.joins.value + spans.leaves.value)[cuts].tolist()
    model = new_model(run)
    chosen = [model.new_bool_var("") for _ in showings]
    for clique in maximal_cliques(showings):
        model.add_at_most_one(chosen[i] for i in clique)
    for window in genre_windows(instance, showings):
        model.add_bool_or([~chosen[i] for i in window])
    by_key = {showing.key: literal for showing, literal in zip(showings, chosen)}
    for copies in instance.copies.values():
        model.add_at_most_one(by_key[key] for key in copies if key in by_key)
    objective = cp_model.LinearExpr.weighted_sum(chosen, values)
    model.maximize(objective)

    def take(solver: Values) -> None:
        run.best = None  # the answer is the repair of the last selection, whatever earlier ones scored
        run.offer(best_subset(instance, [s for s, x in zip(showings, chosen) if solver.value(x)]), CPSAT)
        run.details["relaxed_objective"] = instance.points(solver.value(objective))

    run.phase = "CP-SAT on the relaxed model"
    outcome = solve_model(
        model, run, on_solution=take, cp_model_presolve=False, subsolvers=["max_lp"], linearization_level=2
    )
    run.details["relaxed_optimal"] = outcome.proven
