"""docs/conference.md, without what comes after the wishes."""

from datetime import timedelta
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple


class _Event(NamedTuple):
    """A placement, with its ids looked up."""

    session: Any
    room: Any
    slots: list
    times: set  # the places of its slots among all slots
    people: list


def _event(instance, placement):
    slots = [slot for block in instance.blocks for slot in block]
    times = [time for time, slot in enumerate(slots) if slot.id in placement.slots]
    return _Event(
        session=next(session for session in instance.sessions if session.id == placement.session),
        room=next(room for room in instance.rooms if room.id == placement.room),
        slots=[slots[time] for time in times],
        times=set(times),
        people=[person for person in instance.people if person.id in placement.attendees],
    )


def _wish(person, session):
    return next((wish for wish in person.wishes if wish.session == session.id and (wish.required or wish.score)), None)


def _speaks(person, session):
    return any(wish.required and wish.session == session.id for wish in person.wishes)


def _end(event):
    minutes = event.session.minutes
    return event.slots[0].start + timedelta(minutes=minutes) if minutes else event.slots[-1].end


def _has_its_slots(instance, event):
    slots = event.slots
    if not any(slots == list(block[at : at + len(slots)]) for block in instance.blocks for at in range(len(block))):
        return False
    if event.session.minutes:
        return [slot for slot in slots if slot.end >= _end(event)] == slots[-1:]
    return len(slots) == event.session.duration


def _needs_are_met(event):
    session, room, people = event.session, event.room, event.people
    return (
        all(set(one.time_needs) <= set(slot.labels) for one in (session, room, *people) for slot in event.slots)
        and all(set(one.room_needs) <= set(room.labels) for one in (session, *people))
        and (room.capacity == -1 or len(people) <= room.capacity)
    )


def _has_its_people(instance, event):
    pinned = {person for pin in instance.pins if pin.session == event.session.id for person in pin.attendees}
    speakers = [person for person in instance.people if _speaks(person, event.session)]
    welcome = [person for person in instance.people if _wish(person, event.session) or person.id in pinned]
    return all(person in event.people for person in speakers) and all(person in welcome for person in event.people)


def _get_along(instance, one, other):
    shared = [person for person in one.people if person in other.people]
    is_one_room = one.room is other.room and "break" not in (one.session.role, other.session.role)
    if other.session.id in one.session.dependencies and min(one.times) <= max(other.times):
        return False
    if one.times & other.times:
        return not (is_one_room or shared or one.session.plenary or other.session.id in one.session.conflicts)
    speaks_at_both = any(_speaks(person, one.session) and _speaks(person, other.session) for person in shared)
    if instance.changeover and (is_one_room or speaks_at_both) and max(one.times) < min(other.times):
        return other.slots[0].start - _end(one) >= timedelta(minutes=instance.changeover)
    return True


def _first_run(session):
    return session.id if session.repeats is None else session.repeats


def _chooses_one_run(instance, person, events):
    def has_to(session):
        return _speaks(person, session) or any(
            p.session == session.id and person.id in p.attendees for p in instance.pins
        )

    taken = [s for s in instance.sessions if has_to(s) or any(event.session is s for event in events)]
    chosen = [event.session for event in events if not has_to(event.session)]
    return all(_first_run(one) != _first_run(other) for one in chosen for other in taken if other is not one)


def _gets_breaks(instance, busy):
    for block in instance.blocks:
        run = 0
        for slot in block:
            run = run + 1 if slot in busy else 0
            if instance.break_after and run > instance.break_after:
                return False
    return True


def _keeps(instance, pin, placement):
    return (
        placement is not None
        and set(pin.slots) <= set(placement.slots)
        and set(pin.attendees) <= set(placement.attendees)
        and (pin.room in (None, placement.room) or instance.allow_changing_rooms)
    )


def _satisfaction(instance, person, events):
    wishes = [_wish(person, event.session) for event in events]
    weights = [{1: 1, 2: Fraction(instance.mu)}.get(wish.score, 0) for wish in wishes if wish and not wish.required]
    return Fraction(sum(weights)) / max(1, len({_first_run(s) for s in instance.sessions if _wish(person, s)}))


def judge(instance, solution):
    events = [_event(instance, placement) for placement in solution.placements]
    placed = {placement.session: placement for placement in solution.placements}
    agendas = [(person, [event for event in events if person in event.people]) for person in instance.people]
    is_valid = (
        (instance.allow_unscheduled or len(placed) == len(instance.sessions))
        and all(_has_its_slots(instance, e) and _needs_are_met(e) and _has_its_people(instance, e) for e in events)
        and all(_get_along(instance, one, other) for one, other in permutations(events, 2))
        and all(_gets_breaks(instance, [slot for event in own for slot in event.slots]) for _, own in agendas)
        and all(_chooses_one_run(instance, person, own) for person, own in agendas)
        and all(_keeps(instance, pin, placed.get(pin.session)) for pin in instance.pins)
    )
    return sum(_satisfaction(instance, person, own) for person, own in agendas) if is_valid else None
