"""Pins and the past as rules: the pins that an input can have, and a time need for all that is still to come."""

from attrs import evolve

from cpsched.conference.formats.earlier import names_a_break
from cpsched.conference.instance import Instance
from cpsched.conference.records import Person, Placement, Solution
from cpsched.core.errors import InputError
from cpsched.core.holding import Held, Past, note_lost_pins
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.reading.tables.names import find_one
from cpsched.reading.times.since import Cut, cut_slots
from cpsched.reading.times.when import SlotTime


def find(instance: Instance, _solution: Solution, name: str) -> Id:
    """A talk of a block stands for the block."""
    if names_a_break(instance, name):
        raise InputError(f"{shown(name)} is a break, which stays where the input has it")
    named = instance.unfolded.session_labels | instance.session_labels
    labels = [(label, key) for key, label in named.items()]
    titles = [(s.name, s.id) for s in instance.unfolded.sessions]
    key = find_one(name, [labels, titles, [(str(key), key) for key in named]], named.__getitem__, "session")
    return instance.block_by_talk.get(key, key)


def cut_at(instance: Instance, past: Past) -> Cut:
    slots = [SlotTime(frozenset([fold(slot.label)]), slot.day, slot.clock, None) for slot in instance.slots]
    starts = [slot.start for slot in instance.slots]
    return cut_slots(past.since, starts, slots, instance.timezone, past.date_order)


def _has_begun(instance: Instance, placement: Placement, cut: Cut) -> bool:
    first = instance.first_slot(placement)
    return first in cut.past if first >= 0 else cut.has_begun(instance.start_of(placement))


def _listeners(instance: Instance, pin: Placement, attendees: tuple[Id, ...]) -> list[Id]:
    """Those of a session that has begun, as far as today's input lets them have been there."""
    room, slots = instance.room[pin.room], [instance.slots[at] for at in instance.positions(pin)]

    def may_attend(person: Person) -> bool:
        return pin.session in person.interests and person.is_free_in(slots) and person.can_use(room)

    listeners = [key for key in attendees if key in instance.person and may_attend(instance.person[key])]
    return listeners if room.holds(len({*listeners, *instance.speakers[pin.session]})) else []


def _closed_before(instance: Instance, cut: Cut, begun: dict[Id, Placement]) -> Instance:
    """A wish for what began without its wisher still counts among theirs, and can no longer be met."""
    need = f"from {cut.label}"
    slots = iter(s if at in cut.past else evolve(s, labels=[*s.labels, need]) for at, s in enumerate(instance.slots))
    present = {(person, key) for key, pin in begun.items() for person in pin.attendees}

    def too_late(person: Person) -> Person:
        missed = {w.session for w in person.interests.values() if w.session in begun and not w.required}
        missed = {key for key in missed if (person.id, key) not in present}
        return evolve(person, wishes=[evolve(w, score=-1) if w.session in missed else w for w in person.wishes])

    return evolve(
        instance,
        blocks=[[next(slots) for _ in block] for block in instance.blocks],
        sessions=[s if s.id in begun else evolve(s, time_needs=[*s.time_needs, need]) for s in instance.sessions],
        people=map(too_late, instance.people),
    )


def hold(instance: Instance, plan: Solution, past: Past | None) -> Held[Instance]:
    names, placed = instance.session_labels, {p.session: p for p in plan.placements if p.session in instance.session}
    for key in (key for key in instance.session if key in plan.pinned and key not in placed):
        raise InputError(f"{names[key]} is pinned, but the plan gives it no place")
    note_lost_pins(plan, instance.session)
    cut = cut_at(instance, past) if past else None
    begun = {key for key, placement in placed.items() if cut and _has_begun(instance, placement, cut)}
    pins, faults = dict[Id, Placement](), []
    for key, old in ((key, old) for key, old in placed.items() if key in begun or key in plan.pinned):
        first = instance.first_slot(old)
        if first < 0 or (old.room is not None and old.room not in instance.room):
            lacking = "time" if first < 0 else "room"
            faults.append(f"{names[key]} is held at {instance.where(old)}, and there is no such {lacking}.")
            continue
        pin = Placement(key, old.room, [slot.id for slot in instance.slots_from(key, first)])
        has_listeners = key in begun and old.room is not None
        pins[key] = evolve(pin, attendees=_listeners(instance, pin, old.attendees)) if has_listeners else pin
    own = [evolve(pin, room=None) if instance.allow_changing_rooms else pin for pin in instance.pins]
    ruled = evolve(instance, pins=[*own, *pins.values()], allow_changing_rooms=False)
    return Held(
        _closed_before(ruled, cut, {key: pin for key, pin in pins.items() if key in begun}) if cut else ruled,
        pinned=[names[key] for key in placed if key in plan.pinned],
        begun=[names[key] for key in placed if key in begun],
        since=cut.label if cut else "",
        faults=faults,
    )
