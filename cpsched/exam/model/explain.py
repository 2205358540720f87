"""Why no timetable exists: direct checks first, then a CP-SAT core, shrunk to a few of the user's own rules."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

import numpy as np

from cpsched.core.words import count, listing
from cpsched.exam.facts import Facts
from cpsched.exam.instance import Instance
from cpsched.exam.model import cliques, shortages
from cpsched.exam.model.formulation import Formulation, model_size
from cpsched.exam.model.rules import in_words, only, rules_of, share_students, too_few_slots
from cpsched.solving.cpsat import infeasible_core, new_model, solve_model
from cpsched.solving.run import CPSAT, DIRECT, Run, Stopped
from cpsched.solving.shrink import SECONDS, TRIAL_SECONDS, shrink

CLIQUE_STARTS = 60
LARGEST_TRIAL = 1_000_000  # terms, in a model that is to tell whether more staff or rooms would do


def _most_exams(facts: Facts, most: int, days: int) -> int:
    """That one student can sit, at `most` in any `days`."""
    taken: list[int] = []
    for day in sorted(facts.instance.days):
        while len(taken) < most or day - taken[-most] >= days:
            taken.append(day)
            if not facts.instance.allow_clashes:
                break
    return len(taken)


def _period(days: int) -> str:
    return "a day" if days == 1 else f"in {days} days"


def _shortages(facts: Facts) -> Iterator[str]:
    instance = facts.instance
    seats = np.minimum(facts.slot_seats, facts.room_open @ facts.capacity) if instance.rooms else facts.slot_seats
    if facts.size.sum() > seats.sum():
        yield f"The exams need {facts.size.sum()} seats, but all the slots together have only {seats.sum()}."
    owners = [exam.name for exam in instance.exams if exam.own_room and not exam.mode]
    if instance.rooms and len(owners) > facts.room_open.sum():
        offered = (
            f"{count(len(instance.rooms), 'room')} in {count(facts.slots, 'slot')} give only {facts.room_open.sum()}"
        )
        yield f"{listing(owners)} each need a room of their own, but {offered}."
    yield from shortages.on_the_day(facts)
    student = max(instance.students, key=lambda student: len(student.exams), default=None)
    exams = student.exams if student else ()
    if len(exams) > facts.slots and not instance.allow_clashes:
        yield too_few_slots([name for name in facts.names if name in exams][: facts.slots + 1], facts.slots)
    for most, days in instance.day_limits:
        if student and len(exams) > (possible := _most_exams(facts, most, days)):
            sits = f"Student {student.name} sits {len(exams)} exams ({listing(exams)})"
            yield f"{sits}, but at {most} {_period(days)} there is room for only {possible}."


def _stuck_bundles(facts: Facts) -> Iterator[Sequence[int]]:
    """Small sets of bundles that cannot all be placed."""
    yield from ([bundle] for bundle in np.flatnonzero(~facts.allowed.any(1)).tolist())
    order = TopologicalSorter[int]()
    for kind, bundle, other in facts.links:
        if kind == "after":
            order.add(bundle, other)
    try:
        order.prepare()
    except CycleError as cycle:
        _, around = cycle.args
        yield around[:-1]  # the last is the first again
    if facts.instance.allow_clashes:
        return
    fixed = np.where(facts.allowed.sum(1) == 1, facts.allowed.argmax(1), -1)
    for edge in np.flatnonzero((fixed[facts.source] >= 0) & (fixed[facts.source] == fixed[facts.target])):
        yield [facts.source[edge], facts.target[edge]]


def has_plain_fault(facts: Facts) -> bool:
    return any(_shortages(facts)) or any(_stuck_bundles(facts))


def explain_directly(facts: Facts, run: Run) -> bool:
    """Look for the contradictions that need no search. Returns whether there is one."""
    if bundles := next(_stuck_bundles(facts), None):
        _name_rules(facts.instance, facts.names_of(bundles), run, DIRECT)
    elif sentence := next(_shortages(facts), None):
        run.prove_infeasible([sentence], DIRECT)
    if run.explanation:
        _say_how_many_more(facts, run, DIRECT)
    return bool(run.explanation)


def overfull_clique(facts: Facts, run: Run) -> str:
    """More bundles than slots, or than days, that all share students: a sentence if it finds some."""
    limits = [(_most_exams(facts, 1, days), days) for most, days in facts.instance.day_limits if most == 1]
    possible, days = min([*limits, (facts.bundles if facts.instance.allow_clashes else facts.slots, 0)])
    for bundle in np.argsort(-np.diff(facts.first_edge), kind="stable")[:CLIQUE_STARTS].tolist():
        run.checkpoint()
        clique = sorted(cliques.grow(facts.neighbours, bundle))
        if len(clique) > possible:
            names = [" / ".join(facts.names_of([member])) for member in clique]
            if not days:
                return too_few_slots(names[: possible + 1], possible)
            offered = f"the {count(len(set(facts.day)), 'day')} hold only {possible}"
            return f"The {len(names)} exams {share_students(names)}, but at 1 exam {_period(days)} {offered}."
    return ""


def _has_timetable(instance: Instance, run: Run, largest: float = math.inf) -> bool | None:
    """None if a short look does not tell."""
    run.checkpoint()
    facts = Facts(instance)
    if has_plain_fault(facts):
        return False
    if model_size(facts, with_cost=False) > largest:
        return None
    model = Formulation(instance, facts, new_model(run), with_cost=False, break_symmetry=True).model
    outcome = solve_model(model, run, TRIAL_SECONDS, workers=1)
    return True if outcome.found else False if outcome.infeasible else None


def _impossible(instance: Instance, run: Run) -> bool:
    return _has_timetable(instance, run) is False


def _say_how_many_more(facts: Facts, run: Run, engine: str) -> None:
    run.phase, explanation = "explaining", run.explanation
    with suppress(Stopped):
        for sentences in shortages.remedies(facts, lambda grown: _has_timetable(grown, run, LARGEST_TRIAL)):
            run.prove_infeasible([*explanation, *sentences], engine)


def _name_rules(instance: Instance, names: Sequence[str], run: Run, engine: str) -> None:
    """Given exams that cannot all be placed, keep the fewest of them, and of their rules."""
    run.phase = "explaining"
    part = only(instance, names)
    run.prove_infeasible(in_words(part), engine)
    names = shrink(names, lambda kept: _impossible(only(part, kept), run), run)
    part = only(part, names)
    rules = shrink(list(rules_of(part)), lambda kept: _impossible(only(part, names, kept), run), run)
    run.prove_infeasible(in_words(only(part, names, rules)), engine)


def explain(facts: Facts, run: Run) -> None:
    """After CP-SAT has found that no timetable exists."""
    run.phase = "explaining"
    run.prove_infeasible(in_words(facts.instance), CPSAT)
    formulation = Formulation(facts.instance, facts, new_model(run), optional=range(facts.bundles), with_cost=False)
    formulation.model.clear_objective()
    core = infeasible_core(formulation.model, formulation.placed, run, SECONDS / 2)
    _name_rules(facts.instance, facts.names_of(core), run, CPSAT)
    _say_how_many_more(facts, run, CPSAT)
