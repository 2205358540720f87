"""Why no timetable exists: direct checks first, then a CP-SAT core, shrunk to a few of the user's own rules."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from attrs import evolve

from cpsched.core.words import count, listing
from cpsched.exam.facts import Facts
from cpsched.exam.instance import Exam, Instance, Student
from cpsched.exam.model import cliques
from cpsched.exam.model.formulation import Formulation
from cpsched.solving.cpsat import infeasible_core, new_model, solve_model
from cpsched.solving.run import CPSAT, DIRECT, Run
from cpsched.solving.shrink import SECONDS, TRIAL_SECONDS, shrink

CLIQUE_STARTS = 60

SEATS, DAYS = ("seats",), ("days",)
Rule = str | tuple[str]  # an exam's name stands for its allowed slots


def _allowed(instance: Instance, exam: Exam) -> str:
    slots = sorted(exam.allowed or ())
    if len(slots) == 1:
        return f"{exam.name} is fixed to {instance.slot_label(slots[0])}."
    return (
        f"{exam.name} is allowed only in slots {listing(slots, 30)}."
        if slots
        else f"{exam.name} is allowed in no slot."
    )


def _too_few_slots(names: Sequence[str], slots: int) -> str:
    share = "share a student" if len(names) == 2 else "each share a student with the others"
    return f"{listing(names, 100)} {share}, but there {'is' if slots == 1 else 'are'} only {count(slots, 'slot')}."


def _plain_faults(facts: Facts) -> Iterator[list[str]]:
    instance, names = facts.instance, facts.names
    for e in np.flatnonzero(~facts.allowed.any(1)):
        exam = instance.exams[e]
        own = [] if exam.allowed is None else [_allowed(instance, exam)]
        seats = [facts.seats[t] for t in range(facts.slots) if exam.allowed is None or t + 1 in exam.allowed]
        yield (
            own + [f"{exam.name} has {facts.size[e]} students, but no slot for it has more than {max(seats)} seats."]
            if seats
            else own
        )
    if facts.size.sum() > facts.seats.sum():
        yield [f"The exams need {facts.size.sum()} seats, but all the slots together have only {facts.seats.sum()}."]
    longest = max(facts.groups, key=len, default=())
    if len(longest) > facts.slots:
        yield [_too_few_slots([names[e] for e in longest[: facts.slots + 1]], facts.slots)]
    most = np.minimum(np.bincount(facts.day), facts.per_day).sum()
    if facts.per_day and len(longest) > most:
        student = max(instance.students, key=lambda s: len(s.exams))
        exams = f"{len(longest)} exams ({listing(student.exams)})"
        yield [f"Student {student.name} sits {exams}, but at {facts.per_day} a day there is room for only {most}."]
    fixed = np.where(facts.allowed.sum(1) == 1, facts.allowed.argmax(1), -1)
    for edge in np.flatnonzero((fixed[facts.source] >= 0) & (fixed[facts.source] == fixed[facts.target])):
        pair = [instance.exams[e] for e in (facts.source[edge], facts.target[edge])]
        if all(len(exam.allowed or ()) == 1 for exam in pair):
            where = instance.slot_label(int(fixed[facts.source[edge]]) + 1)
            yield [f"{pair[0].name} and {pair[1].name} share a student, but both are fixed to {where}."]


def explain_directly(facts: Facts, run: Run) -> bool:
    """Look for the contradictions that need no search. Returns whether there is one."""
    if sentences := next(_plain_faults(facts), None):
        run.prove_infeasible(sentences, DIRECT)
    return bool(sentences)


def explain_by_clique(facts: Facts, run: Run) -> bool:
    """Look for more exams than slots that all share students."""
    for exam in np.argsort(-np.diff(facts.first_edge), kind="stable")[:CLIQUE_STARTS].tolist():
        run.checkpoint()
        clique = cliques.grow(facts.neighbours, exam)
        if len(clique) > facts.slots:
            names = [facts.names[e] for e in sorted(clique[: facts.slots + 1])]
            run.prove_infeasible([_too_few_slots(names, facts.slots)], DIRECT)
            return True
    return False


def _rules(instance: Instance) -> list[Rule]:
    rules: list[Rule] = [exam.name for exam in instance.exams if exam.allowed is not None]
    return (
        rules + [SEATS] * any(slot.seats is not None for slot in instance.slots) + [DAYS] * bool(instance.max_per_day)
    )


def _only(instance: Instance, names: Sequence[str], rules: Sequence[Rule]) -> Instance:
    inside = set(names)
    return Instance(
        exams=[exam if exam.name in rules else Exam(exam.name) for exam in instance.exams if exam.name in inside],
        students=[Student(s.name, own) for s in instance.students if (own := [e for e in s.exams if e in inside])],
        slots=instance.slots if SEATS in rules else [evolve(slot, seats=None) for slot in instance.slots],
        max_per_day=instance.max_per_day if DAYS in rules else None,
    )


def _impossible(instance: Instance, run: Run) -> bool:

    run.checkpoint()
    model = Formulation(instance, None, new_model(run), with_cost=False, break_symmetry=True).model
    return solve_model(model, run, TRIAL_SECONDS, workers=1).infeasible


def _sentences(part: Instance) -> list[str]:
    """In words: an instance that has no timetable."""
    names = [exam.name for exam in part.exams]
    pairs = Counter(pair for student in part.students for pair in combinations(sorted(student.exams), 2))
    is_clique = len(names) > 1 and 2 * len(pairs) == len(names) * (len(names) - 1)
    if is_clique and not _rules(part):
        return [_too_few_slots(names, len(part.slots))]
    sentences = [f"{listing(names, 50)} cannot all be placed in {count(len(part.slots), 'slot')}."]
    if is_clique:
        sentences.append("Each shares a student with the others." if len(names) > 2 else "They share a student.")
    elif pairs:
        sentences.append(f"These share students: {listing((f'{a} with {b}' for a, b in sorted(pairs)), 20)}.")
    sentences += [_allowed(part, exam) for exam in part.exams if exam.allowed is not None][:20]
    if SEATS in _rules(part):
        sizes = listing(f"{name} {part.sizes[name]}" for name in names)
        seats = listing(dict.fromkeys(slot.seats for slot in part.slots if slot.seats is not None))
        sentences.append(f"The slots have {seats} seats, and the exams need: {sizes}.")
    if part.max_per_day:
        sentences.append(f"No student may sit more than {count(part.max_per_day, 'exam')} a day.")
    return sentences


def explain(facts: Facts, run: Run) -> None:
    """After CP-SAT has found that no timetable exists."""

    instance, rules = facts.instance, _rules(facts.instance)
    run.phase = "explaining"
    run.prove_infeasible(_sentences(instance), CPSAT)
    formulation = Formulation(instance, facts, new_model(run), optional=range(facts.exams), with_cost=False)
    formulation.model.clear_objective()
    names = [facts.names[e] for e in infeasible_core(formulation.model, formulation.placed, run, SECONDS / 2)]
    part = _only(instance, names, rules)
    names = shrink(names, lambda kept: _impossible(_only(part, kept, rules), run), run)
    part = _only(part, names, rules)
    rules = shrink(_rules(part), lambda kept: _impossible(_only(part, names, kept), run), run)
    run.prove_infeasible(_sentences(_only(part, names, rules)), CPSAT)
