"""The annealing loop."""

import math

from cpsched.academic.search.arrays import BEST, CHANGE, TOTAL, Plan, Prices
from cpsched.academic.search.layout import lay_out
from cpsched.academic.search.moves import propose
from cpsched.academic.search.scoring import add_score, score_move
from cpsched.solving.jit import Array, kernel, spliced
from cpsched.solving.rng import uniform

MOVE_WORK = 6  # besides a unit for each talk of the tracks that it touches


@spliced
def _close_move(plan: Plan, is_taken: bool) -> None:
    tally = plan.tally[0]
    for number in range(tally.touched):
        t = plan.touched[number]
        plan.tracks[t].is_touched = False
        for at in range(plan.tracks[t].first, plan.tracks[t].end):
            talk = plan.talks[plan.next_listed[at]]
            if is_taken:
                talk.cell, talk.start, talk.wait = talk.next_cell, talk.next_start, talk.next_wait
                plan.listed[at] = plan.next_listed[at]
            else:
                talk.next_cell, talk.next_start, talk.next_wait = talk.cell, talk.start, talk.wait
                plan.next_listed[at] = plan.listed[at]
        if is_taken:
            plan.scores[t] = plan.next_scores[t]
    for number in range(tally.noted):
        cell = plan.cells[plan.noted[number]]
        cell.owner = cell.next_owner = cell.next_owner if is_taken else cell.owner
        cell.is_noted = False
    tally.touched = tally.noted = 0


@spliced
def _keep_if_best(plan: Plan) -> None:
    now, best = plan.sums[TOTAL], plan.sums[BEST]
    if (now.faults, now.moves, now.cost, now.untidiness) < (best.faults, best.moves, best.cost, best.untidiness):
        plan.sums[BEST] = plan.sums[TOTAL]
        for a in range(len(plan.talks)):
            plan.talks[a].best_cell, plan.talks[a].best_start = plan.talks[a].cell, plan.talks[a].start


@kernel
def anneal(plan: Plan, prices: Prices, kinds: Array, tracks: Array, temperature: float, work: int) -> None:
    """A move that is in hand at the start is taken, whatever it costs. That is how a plan is loaded."""
    tally, change = plan.tally[0], plan.sums[CHANGE]
    until, is_forced = tally.work + work, tally.touched > 0
    while is_forced or tally.work < until:
        if not is_forced:
            propose(plan, kinds, tracks)
        tally.work += MOVE_WORK
        lay_out(plan, prices)
        score_move(plan, prices)
        loss = change.cost + tally.fault_price * change.faults + tally.move_price * change.moves
        loss += tally.untidy_price * change.untidiness + tally.scatter_price * change.scatter
        is_taken = is_forced or loss <= 0
        is_taken = is_taken or (loss < 20 * temperature and uniform(plan.random) < math.exp(-loss / temperature))
        _close_move(plan, is_taken)
        if is_taken:
            add_score(plan.sums, TOTAL, plan.sums, CHANGE, 1)
            _keep_if_best(plan)
        is_forced = False
