"""Why no plan exists: direct checks first, then a CP-SAT core, shrunk to a few of the user's own rules."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from cpsched.conference.facts import Facts
from cpsched.conference.instance import Instance
from cpsched.conference.model.contradictions import dependency_cycle, shortages
from cpsched.conference.model.formulation import Formulation
from cpsched.conference.records import UNLIMITED, Placement, Wish
from cpsched.core.validate import Id
from cpsched.core.words import count, listing
from cpsched.solving.cpsat import infeasible_core, new_model, solve_model
from cpsched.solving.run import CPSAT, DIRECT, Run
from cpsched.solving.shrink import SECONDS, TRIAL_SECONDS, shrink

FEW = 6  # sessions, up to which their rules are listed one by one


class Rule(NamedTuple):
    key: tuple[Any, ...]
    sentence: str


def _rules(instance: Instance) -> Iterator[Rule]:
    """Every hard rule that the user has set. Those that come first are the first to be dropped."""
    name, who = instance.session_labels, instance.person_labels
    for p in instance.people:
        for wish in p.wishes:
            if wish.required:
                yield Rule(("required", p.id, wish.session), f"{who[p.id]} is required at {name[wish.session]}.")
        for need in p.time_needs:
            yield Rule(("person time", p.id, need), f"{who[p.id]} can attend only in slots marked {need!r}.")
        for need in p.room_needs:
            yield Rule(("person room", p.id, need), f"{who[p.id]} needs a room with {need!r}.")
    for s in instance.sessions:
        for need in s.time_needs:
            yield Rule(("time", s.id, need), f"{name[s.id]} can run only in slots marked {need!r}.")
        for need in s.room_needs:
            yield Rule(("room", s.id, need), f"{name[s.id]} needs a room with {need!r}.")
        if s.plenary:
            yield Rule(("plenary", s.id), f"{name[s.id]} is a {s.kind_of_plenary}, so nothing may run beside it.")
        for other in s.conflicts:
            yield Rule(("conflict", s.id, other), f"{name[s.id]} may not run at the same time as {name[other]}.")
        for other in s.dependencies:
            yield Rule(("after", s.id, other), f"{name[s.id]} has to come after {name[other]}.")
    for pin in instance.pins:
        if pin.slots:
            is_whole = (
                tuple(slot.id for slot in instance.slots_from(pin.session, instance.first_slot(pin))) == pin.slots
            )
            labels = [instance.slots[instance.position[slot]].label for slot in pin.slots]
            when = labels[0] if is_whole else listing(labels)
            yield Rule(("pinned time", pin), f"{name[pin.session]} is pinned to {when}.")
        if pin.room is not None:
            yield Rule(
                ("pinned room", pin), f"{name[pin.session]} is pinned to the room {instance.room_labels[pin.room]}."
            )
        for person in pin.attendees:
            yield Rule(("pinned person", pin, person), f"{who[person]} is pinned to {name[pin.session]}.")
    for r in instance.rooms:
        if r.capacity != UNLIMITED:
            yield Rule(("capacity", r.id), f"The room {instance.room_labels[r.id]} holds {r.capacity}.")
        if r.time_needs:
            marks = listing(map(repr, r.time_needs))
            yield Rule(("open", r.id), f"The room {instance.room_labels[r.id]} is open only in slots marked {marks}.")
    if instance.changeover:
        yield Rule(("changeover",), f"Rooms and speakers need {instance.changeover} minutes between sessions.")
    if instance.break_after:
        yield Rule(("break",), f"Nobody may be busy for more than {count(instance.break_after, 'slot')} in a row.")


def _only(instance: Instance, sessions: Sequence[Id], rules: Sequence[Rule] | None = None) -> Instance:
    """These sessions, all to be scheduled, under these rules or else all that concern them. Wishes are dropped."""
    inside, keys = set(sessions), {rule.key for rule in rules or ()}

    def applies(*key: object) -> bool:
        return rules is None or key in keys

    pins = [
        Placement(
            pin.session,
            pin.room if applies("pinned room", pin) else None,
            pin.slots if applies("pinned time", pin) else (),
            [person for person in pin.attendees if applies("pinned person", pin, person)],
        )
        for pin in instance.pins
        if pin.session in inside
    ]
    pinned = {person for pin in pins for person in pin.attendees}
    people = []
    for p in instance.people:
        required = [wish.session for wish in p.wishes if wish.required and wish.session in inside]
        duties = [session for session in required if applies("required", p.id, session)]
        if duties or p.id in pinned:
            people.append(
                evolve(
                    p,
                    wishes=[Wish(session, -1, required=True) for session in duties],
                    name=instance.person_labels[p.id],
                    time_needs=[need for need in p.time_needs if applies("person time", p.id, need)],
                    room_needs=[need for need in p.room_needs if applies("person room", p.id, need)],
                )
            )
    return evolve(
        instance,
        sessions=[
            evolve(
                s,
                name=instance.session_labels[s.id],
                time_needs=[need for need in s.time_needs if applies("time", s.id, need)],
                room_needs=[need for need in s.room_needs if applies("room", s.id, need)],
                plenary=s.plenary and applies("plenary", s.id),
                role=s.role if applies("plenary", s.id) else "",
                repeats=None,
                conflicts=[b for b in s.conflicts if b in inside and applies("conflict", s.id, b)],
                dependencies=[b for b in s.dependencies if b in inside and applies("after", s.id, b)],
            )
            for s in instance.sessions
            if s.id in inside
        ],
        rooms=[
            evolve(
                r,
                capacity=r.capacity if applies("capacity", r.id) else UNLIMITED,
                time_needs=r.time_needs if applies("open", r.id) else (),
            )
            for r in instance.rooms
        ],
        people=people,
        pins=pins,
        break_after=instance.break_after if applies("break") else 0,
        changeover=instance.changeover if applies("changeover") else 0,
        allow_unscheduled=False,
    )


def explain_directly(facts: Facts, run: Run) -> bool:
    """Look for the contradictions that need no search. Returns whether there is one."""
    instance = facts.instance
    if cycle := dependency_cycle(facts):
        names = [instance.session_labels[instance.sessions[a].id] for a in cycle]
        ending = {1: "has to come after itself.", 2: "each have to come after the other."}
        sentence = ending.get(len(names), "each have to come after the one before, and the first after the last.")
        run.prove_infeasible([f"{listing(names, 50)} {sentence}"], DIRECT)
    elif stuck := np.flatnonzero(facts.mandatory & ~facts.starts.any(1)).tolist():
        _name_rules(instance, [instance.sessions[stuck[0]].id], run, DIRECT)
    elif shortage := next(shortages(facts), None):
        if len(shortage.sessions) > FEW:
            run.prove_infeasible([shortage.sentence], DIRECT)
        else:
            _name_rules(instance, [instance.sessions[a].id for a in shortage.sessions], run, DIRECT)
    return bool(run.explanation)


def _impossible(instance: Instance, run: Run) -> bool:
    run.checkpoint()
    facts = Facts(instance)
    if not facts.starts.any(1).all() or any(shortages(facts)):
        return True
    return solve_model(Formulation(instance, facts, new_model(run)).model, run, TRIAL_SECONDS, workers=1).infeasible


def _headline(instance: Instance, sessions: Sequence[Id]) -> str:
    names = listing(instance.session_labels[key] for key in sessions)
    if len(sessions) > 1:
        slots = sum(s.duration for s in instance.sessions if s.id in sessions)
        setting = f"{count(len(instance.rooms), 'room')} and {count(len(instance.slots), 'slot')}"
        return f"{names} ({count(slots, 'slot')} in all) cannot all be scheduled in {setting}."
    session = instance.session[sessions[0]]
    if session.minutes and instance.timeline.has_lengths:
        most = max((sum(slot.length or 0 for slot in block) for block in instance.blocks), default=0)
        if session.minutes > most:
            stretch = "stretch without a break" if instance.breaks or session.talks else "block"
            return f"{names} lasts {session.minutes} minutes, but the longest {stretch} has {most}."
    else:
        longest = max(map(len, instance.blocks), default=0)
        if session.duration > longest:
            return f"{names} needs {count(session.duration, 'slot')} in a row, but the longest block has {longest}."
    return f"No room and time fit {names}."


def _name_rules(instance: Instance, sessions: Sequence[Id], run: Run, engine: str) -> None:
    """Given sessions that cannot all be scheduled, keep the fewest of them, and of their rules."""
    run.phase = "explaining"
    run.prove_infeasible([_headline(instance, sessions)], engine)
    part = _only(instance, sessions)
    sessions = shrink(sessions, lambda kept: _impossible(_only(part, kept), run), run)
    part = _only(part, sessions)
    rules = shrink(list(_rules(part)), lambda kept: _impossible(_only(part, sessions, kept), run), run)
    sentences = [rule.sentence for rule in rules]
    if len(sentences) > 30:
        sentences[25:] = [f"{len(sentences) - 25} more rules take part."]
    has_no_choice = len(sessions) > 1 and sum(rule.key[0] == "pinned time" for rule in rules) == len(sessions)
    if has_no_choice:  # the size of the event is then beside the point
        first = [rule.sentence for kind in ("pinned time", "changeover") for rule in rules if rule.key[0] == kind]
        run.prove_infeasible([*dict.fromkeys([*first, *sentences]), "These cannot all hold."], engine)
    else:
        run.prove_infeasible([_headline(instance, sessions), *sentences], engine)


def explain(facts: Facts, run: Run) -> None:
    """After CP-SAT has found that no plan exists."""
    instance = facts.instance
    needed = [session.id for session, must in zip(instance.sessions, facts.mandatory) if must]
    run.prove_infeasible([_headline(instance, needed)], CPSAT)
    optional = Facts(_only(instance, needed))
    optional.mandatory[:] = False
    formulation = Formulation(optional.instance, optional, new_model(run))
    formulation.model.clear_objective()
    _name_rules(instance, infeasible_core(formulation.model, formulation.scheduled, run, SECONDS / 2), run, CPSAT)
