"""Solvers leave sessions that are alike in any order. People expect that of their own list."""

from collections import defaultdict
from collections.abc import Hashable

from attrs import evolve

from cpsched.conference.check import check
from cpsched.conference.instance import Instance
from cpsched.conference.records import Placement, Session, Solution
from cpsched.core.validate import Id


def _sort_of(instance: Instance, session: Session, linked: set[Id]) -> Hashable:
    """Sessions of one sort can change places without any effect. Most that have rules of their own are of none."""
    if len(runs := instance.runs[session.id]) > 1:
        return runs[0] if all(pin.session not in runs or not pin.slots for pin in instance.pins) else None
    people = [instance.person[person] for person in instance.interested[session.id]]
    is_free = all(len(p.interests) == 1 and not (p.time_needs or p.room_needs or p.soft_wishes) for p in people)
    if not is_free or session.id in linked or len(people) > len(instance.speakers[session.id]):
        return None
    return evolve(session, id="", name="", billing=(), abstract="", links=(), talks=())


def in_listed_order(instance: Instance, earlier: Solution | None, plan: Solution) -> Solution:
    """Only for a first plan with a shape, and only if the checker finds no difference."""
    if earlier is not None or not instance.shape:
        return plan
    linked = {key for s in instance.sessions for key in (*s.conflicts, *s.dependencies)}
    linked |= {s.id for s in instance.sessions if s.conflicts or s.dependencies} | {p.session for p in instance.pins}
    placed, alike = {p.session: p for p in plan.placements}, defaultdict(list)
    for session in (session for session in instance.sessions if session.id in placed):
        if (sort := _sort_of(instance, session, linked)) is not None:
            alike[sort].append(placed[session.id])
    moved: dict[Id, Placement] = {}
    for own in alike.values():
        for listed, place in zip(own, sorted(own, key=instance.first_slot)):
            is_run = len(instance.runs[listed.session]) > 1  # whose listeners stay with the time
            moved[listed.session] = evolve(
                place, session=listed.session, attendees=(place if is_run else listed).attendees
            )
    ordered = evolve(plan, placements=(placed | moved).values())
    return ordered if ordered == plan or check(instance, ordered) == check(instance, plan) else plan
