"""What CP-SAT does for exams: the hard rules alone, the fewest clashes, the whole model, and tidy rooms."""

import math
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from cpsched.exam.facts import Facts, Plan, Seats
from cpsched.exam.home import Home
from cpsched.exam.model.explain import explain
from cpsched.exam.model.formulation import Formulation, model_size
from cpsched.exam.model.rooms import RoomModel, fewest_rooms
from cpsched.exam.search.greedy import hand_in_rooms, parties_by_slot
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.seating import SeatingRank, seating_rank
from cpsched.solving.cpsat import Sum, minimise_in_turn, new_model, solve_model
from cpsched.solving.run import CPSAT, Run, Stopped

LARGEST_MODEL = 3_000_000  # terms, for a model that nobody asked for by name
LARGEST_SLOT = 4000  # parties times rooms, in a slot that CP-SAT is to tidy
SLOT_SECONDS = 1.0


def give_up(facts: Facts, run: Run) -> None:
    if run.best is None:
        explain(facts, run)
        raise Stopped


def _too_large(facts: Facts, run: Run) -> bool:
    return model_size(facts, with_cost=False) > LARGEST_MODEL and run.options.method != "cpsat"


def find_valid(facts: Facts, run: Run, length: float, until: Callable[[], bool] = lambda: False) -> bool:
    """Without costs: find a timetable. Returns whether it has proven that there is none."""
    if _too_large(facts, run):
        return False
    formulation = Formulation(facts.instance, facts, new_model(run), with_cost=False, break_symmetry=True)
    outcome = solve_model(formulation.model, run, length, until=until)
    if outcome.found:
        run.offer(formulation.solution(outcome.solver), CPSAT)
    elif outcome.infeasible:
        give_up(facts, run)
    return outcome.infeasible


def clash_least(facts: Facts, run: Run, home: Home, length: float) -> None:
    """Find the draft with the fewest students affected, and then the fewest moves."""
    if _too_large(facts, run):
        return
    formulation = Formulation(facts.instance, facts, new_model(run), with_cost=False, break_symmetry=not home.exists)
    aims = formulation.priorities(home) if home.exists else [formulation.affected]
    if run.best:
        formulation.hint(facts.plan(run.best.solution))
    outcome = minimise_in_turn(
        formulation.model, aims, run, length, lambda v: run.offer(formulation.solution(v), CPSAT)
    )
    run.prove_priority(outcome.proven and outcome.found)
    if outcome.infeasible:
        give_up(facts, run)


def _whole_model(facts: Facts, run: Run, home: Home) -> Formulation:
    """Among timetables that are as good as the best so far in the goals before the cost."""
    formulation = Formulation(facts.instance, facts, new_model(run), break_symmetry=not home.exists)
    for aim, limit in zip(formulation.priorities(home), run.standing):
        formulation.model.add(aim <= limit)
    if run.best:
        formulation.hint(facts.plan(run.best.solution))
    return formulation


def solve_whole(
    facts: Facts,
    run: Run,
    home: Home,
    length: float = math.inf,
    *,
    workers: int | None = None,
    until: Callable[[], bool] = lambda: False,
) -> None:
    formulation = _whole_model(facts, run, home)
    # With less of one goal before the cost, more of another might be needed; then this model lacks the optimum.
    is_whole = run.priority_proven or not (home.exists and (facts.instance.allow_clashes or home.seats))
    outcome = solve_model(
        formulation.model,
        run,
        length,
        workers=workers,
        until=until,
        on_solution=lambda solver: run.offer(formulation.solution(solver), CPSAT),
        on_bound=(lambda bound: run.tighten(math.ceil(bound - 1e-6), CPSAT)) if is_whole else None,
    )
    if outcome.infeasible:
        give_up(facts, run)


def tidy_whole(facts: Facts, run: Run, home: Home, length: float) -> None:
    """Among timetables as good as the best, find the one with the tidiest rooms."""
    formulation = _whole_model(facts, run, home)
    formulation.model.add(formulation.cost <= int(run.objective or 0))
    aims = formulation.rooms.untidiness(home)
    minimise_in_turn(formulation.model, aims, run, length, lambda v: run.offer(formulation.solution(v), CPSAT))


def _could_be_tidier(facts: Facts, parties: list[int], rank: SeatingRank) -> bool:
    rooms = 1 + np.searchsorted(np.sort(facts.capacity)[::-1].cumsum(), facts.parties.size[parties].sum())
    pieces = sum(fewest_rooms(facts, party) for party in parties if facts.parties.is_main[party])
    return rank > SeatingRank(pieces=pieces, rooms_in_use=int(rooms))


def _is_as_it_was(home: Home, slot: int, parties: list[int], seats: Seats) -> bool:
    """Then nobody would gain by another allotment, and somebody might have to move for it."""

    def stays(party: int) -> bool:
        old, now = home.rooms(party, slot) or {}, seats[party]
        return bool(old) and (now in (old, home.settled.get(party)) or (len(old) == 1 and now.keys() == old.keys()))

    return all(map(stays, parties))


def _tidied_slot(
    facts: Facts, run: Run, home: Home, ledger: Ledger, plan: Plan, slot: int, rank: SeatingRank, length: float
) -> Seats | None:
    model = new_model(run)
    rooms = RoomModel(facts, model, {bundle: {slot: 1} for bundle in np.flatnonzero(plan.slots == slot).tolist()})
    if home.names_seats:
        model.add(rooms.displaced(home) <= rank.displaced)
    model.add(rooms.rehoused(home) <= rank.rehoused)
    model.add(rooms.cost <= int(rank.cost))
    if facts.crew:
        model.add(Sum(list(rooms.invigilators.values())) <= ledger.most_invigilators(slot))
    if facts.parties.overstay:
        rooms_for = cache(partial(ledger.rooms_for, slot=slot))
        model.add_bool_and([~x for piece, x in rooms.uses.items() if not rooms_for(piece.party)[piece.room]])
    aims, found = rooms.untidiness(home), list[Seats]()
    rooms.hint(plan.slots, plan.seats)
    minimise_in_turn(model, aims, run, length, lambda values: found.append(rooms.seats(values)))
    return min(found, key=partial(seating_rank, facts, slot, home=home, ledger=ledger), default=None)


def tidy_slots(facts: Facts, run: Run, home: Home, length: float) -> None:
    """Allot the rooms of each slot by itself, the slot with the most splits first."""
    assert run.best
    plan, deadline = facts.plan(run.best.solution), run.spent + length
    ledger, inside = Ledger(facts, plan), parties_by_slot(facts, plan.slots)
    small = {slot: own for slot, own in inside.items() if len(own) * len(facts.capacity) <= LARGEST_SLOT}
    ranks = {slot: seating_rank(facts, slot, {p: plan.seats[p] for p in own}, home) for slot, own in small.items()}
    waiting = [
        slot
        for slot in sorted(ranks, key=lambda slot: (-ranks[slot].disturbed, len(inside[slot]) - ranks[slot].pieces))
        if not _is_as_it_was(home, slot, inside[slot], plan.seats)
        and _could_be_tidier(facts, inside[slot], ranks[slot])
    ]
    for done, slot in enumerate(waiting):
        if run.spent >= deadline:
            return
        share = (deadline - run.spent) / math.sqrt(len(waiting) - done)
        seats = _tidied_slot(facts, run, home, ledger, plan, slot, ranks[slot], min(SLOT_SECONDS, share))
        is_better = seats and seating_rank(facts, slot, seats, home, ledger) < ranks[slot]
        if seats and is_better and hand_in_rooms(facts, run, tidier := Plan(plan.slots, plan.seats | seats)):
            plan = tidier
            ledger.enter(slot, seats)
