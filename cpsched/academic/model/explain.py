"""Why no plan exists: by counting, or else by CP-SAT on ever fewer talks."""

from collections import Counter
from collections.abc import Collection, Iterator

from attrs import evolve

from cpsched.academic.check import check
from cpsched.academic.facts import Facts
from cpsched.academic.instance import Instance
from cpsched.academic.model.formulation import Formulation
from cpsched.academic.records import Solution, Talk
from cpsched.core.result import things_of
from cpsched.core.words import count, listing
from cpsched.solving.cpsat import new_model, solve_model
from cpsched.solving.run import CPSAT, DIRECT, Run
from cpsched.solving.shrink import TRIAL_SECONDS, shrink

MOST_RULES = 25


def only(instance: Instance, keys: Collection[str]) -> Instance:
    """With just these talks, under the names that they have in the whole."""
    talks = [evolve(talk, title=instance.labels[talk.id]) for talk in instance.talks if talk.id in keys]
    return evolve(instance, talks=talks, pins=[pin for pin in instance.pins if pin.talk in keys])


def _limits_of(instance: Instance, talk: Talk) -> Iterator[str]:
    name = instance.labels[talk.id]
    if allowed := talk.barred and [period.name for period in instance.periods if period.name not in talk.barred]:
        yield f"{name} can be only in {listing(allowed)}."
    elif talk.barred:
        yield f"{name} is ruled out in every period."


def _closures(instance: Instance) -> Iterator[str]:
    for room in (room for room in instance.rooms if room.closed):
        yield f"{room.name} is closed in {listing(own.name for own in instance.periods if own.name in room.closed)}."


def _without_a_period(facts: Facts) -> Iterator[list[str]]:
    instance, longest = facts.instance, max(facts.slots, default=0)
    for talk in (talk for talk, allowed in zip(instance.talks, facts.may_use) if not allowed.any()):
        takes = f"{instance.labels[talk.id]} takes {count(talk.slots, 'slot')}"
        if talk.slots > longest:
            yield [f"{takes}, but the longest period has {longest}."]
        else:
            yield [f"{takes}, and no period fits it.", *_limits_of(instance, talk), *_closures(instance)]


def _pins_at_odds(instance: Instance) -> Iterator[list[str]]:
    pinned = only(instance, {pin.talk for pin in instance.pins})
    if faults := [fault for fault in check(pinned, Solution(pinned.pins)).violations if things_of(fault)]:
        yield ["The pins cannot all hold.", *faults[:MOST_RULES]]


def _shortages(facts: Facts) -> Iterator[list[str]]:
    instance, rooms = facts.instance, facts.is_open.sum(axis=1).tolist()
    needed, offered = sum(facts.length), sum(map(int.__mul__, rooms, facts.slots))
    setting = f"{count(len(instance.rooms), 'room')} in {count(len(instance.periods), 'period')}"
    if needed > offered:
        talks = count(len(instance.talks), "talk")
        yield [f"The {talks} take {count(needed, 'slot')}, and there are {offered:,}, with {setting}."]
    longest = max(facts.slots, default=0) or 1
    sessions = sum(-(-sum(facts.length[a] for a in own) // longest) for own in facts.members)
    if sessions > (cells := sum(number for number, slots in zip(rooms, facts.slots) if slots)):
        yield [
            f"A room holds one track in a period, so the {count(len(facts.members), 'track')} need at least "
            f"{count(sessions, 'session')} of up to {count(longest, 'slot')}. "
            f"There is room for {cells:,}, with {setting}."
        ]
    speaking = Counter[str]()
    for talk in () if instance.cosplib else instance.talks:
        speaking.update(dict.fromkeys(talk.presenters, talk.slots))
    for person, slots in speaking.items():
        if slots > sum(facts.slots):
            yield [f"{person} speaks for {count(slots, 'slot')}, and all periods together have {sum(facts.slots)}."]


def _direct_reason(facts: Facts) -> list[str]:
    reasons = (_without_a_period(facts), _pins_at_odds(facts.instance), _shortages(facts))
    return next((reason for kind in reasons for reason in kind), [])


def explain_directly(facts: Facts, run: Run) -> bool:
    """Look for the contradictions that need no search. Returns whether there is one."""
    if reason := _direct_reason(facts):
        run.prove_infeasible(reason, DIRECT)
    return bool(reason)


def _is_impossible(instance: Instance, run: Run) -> bool:
    run.checkpoint()
    if _direct_reason(facts := Facts(instance)):
        return True
    model = Formulation(facts, new_model(run)).model
    model.clear_objective()
    return solve_model(model, run, TRIAL_SECONDS, workers=1).infeasible


def _rules(instance: Instance) -> Iterator[str]:
    """Those that may take part."""
    name = instance.labels
    if len(instance.members) > 1:
        yield f"They are of {count(len(instance.members), 'track')}, and a room holds one track in a period."
    for pin in instance.pins:
        yield f"{name[pin.talk]} is pinned to slot {pin.slot} of {pin.room} in {pin.period}."
    for talk in instance.talks:
        yield from _limits_of(instance, talk)
    for key, conflicts in () if instance.cosplib else instance.conflicts.items():
        for other, conflict in conflicts.items():
            if conflict.presenter and key < other:
                talks = (instance.talk[key], instance.talk[other])
                duties = (
                    f"{'speaks at' if conflict.presenter in t.presenters else 'chairs'} {name[t.id]}" for t in talks
                )
                yield f"{conflict.presenter} {listing(duties)}."
    yield from _closures(instance)


def _sentences(instance: Instance) -> list[str]:
    slots = count(sum(talk.slots for talk in instance.talks), "slot")
    setting = f"{count(len(instance.rooms), 'room')} and {count(len(instance.periods), 'period')}"
    rules = list(_rules(instance))
    if len(rules) > MOST_RULES:
        rules[MOST_RULES:] = [f"{len(rules) - MOST_RULES} more rules may take part."]
    return [f"{listing(instance.labels.values())} ({slots} in all) cannot all be placed in {setting}.", *rules]


def explain(instance: Instance, run: Run) -> None:
    """After CP-SAT has found that no plan exists."""
    run.phase = "explaining"
    run.prove_infeasible(_sentences(instance), CPSAT)
    keys = shrink(list(instance.talk), lambda kept: _is_impossible(only(instance, set(kept)), run), run)
    run.prove_infeasible(_sentences(only(instance, set(keys))), CPSAT)
