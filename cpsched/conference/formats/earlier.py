"""What the readers of plans share: finding an earlier plan's sessions in today's input, and what it published."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date

from attrs import evolve

from cpsched.conference.identity import first_month, has_own_ids, own_number, version_2_numbers, version_2_tag
from cpsched.conference.instance import Instance
from cpsched.conference.records import Placement, Solution
from cpsched.core.identity import Tag, digest, is_same_event
from cpsched.core.validate import Id
from cpsched.core.words import fold
from cpsched.reading.account import record
from cpsched.reading.plans.identity import Trace
from cpsched.reading.source import Source


def _other_names(instance: Instance, key: Id) -> Iterator[str]:
    if isinstance(key, str):
        yield key
    if len(instance.runs[key]) > 1:  # all its runs are published under one title
        yield instance.session[key].name


def traces(instance: Instance, ids: Callable[[Id], tuple[str, ...]]) -> dict[Id, Trace]:
    """Of today's sessions, with the ids that a format knows them by."""
    return {
        key: Trace(
            label,
            ids(key),
            (instance.person_labels[person] for person in instance.speakers[key]),
            aliases=_other_names(instance, key),
        )
        for key, label in instance.session_labels.items()
    }


def former_id(instance: Instance, key: Id, name_then: str) -> Id:
    """Where the input gives no ids, a session's title was its id."""
    return name_then if instance.session[key].name == key else key


def tags_of_version_2(instance: Instance, then: Mapping[Id, Id], order: Iterable[Id] | None) -> dict[Id, Tag]:
    """`then` is each session's id in that plan, and `order` all the ids of its input, where those are known."""
    if has_own_ids(instance):
        return {}
    sessions = {} if order is None else version_2_numbers(order, 1)
    people = {} if order is None else version_2_numbers(instance.person_labels, 0)
    tags = {}
    for key, old in then.items():
        speakers = {digest(instance.person_labels[p]): people[p] for p in instance.speakers[key] if p in people}
        tag = version_2_tag(instance.name, first_month(instance), old)
        tags[key] = evolve(tag, number=sessions.get(old), speakers=speakers)
    return tags


def order_of_version_2(instance: Instance, then: Mapping[Id, Id], is_whole: bool, source: Source) -> list[Id] | None:
    """A table does not tell the order of its input. Today's will do, unless sessions have gone from it."""
    if not has_own_ids(instance) and any(own_number(key, 1) is None for key in instance.session):
        doubt = "its frab numbers are taken from today's order of sessions" if is_whole else "sessions have gone"
        advice = "if a frab schedule was published, give that as the plan, or as -o, to be sure of its numbers"
        record(source.account.guesses, f"{source.name}: it is of an older format, and {doubt}; {advice}", is_whole)
    return [then[key] for key in instance.session if key in then] if is_whole else None


def names_a_break(instance: Instance, name: str) -> bool:
    """One between the slots. Earlier releases planned those like sessions, and may have put an id after the name."""
    names = {fold(name), fold(re.sub(r" \[[^\[]*\]$", "", name))}
    if not any(fold(pause.name) in names for pause in instance.breaks):
        return False
    return all(fold(session.name) not in names for session in instance.unfolded.sessions)


def with_rooms_for_breaks(instance: Instance, solution: Solution) -> Solution:
    """A break is published for all rooms. In a plan it has any that is open."""

    def housed(p: Placement) -> Placement:
        if p.session not in instance.session or instance.session[p.session].role != "break":
            return p
        used, needs = set(instance.positions(p)), {n for own in instance.needers(p.session) for n in own.room_needs}
        rooms = (r for r in instance.rooms if r.holds(len(p.attendees)) and needs.issubset(r.labels))
        fitting = [room.id for room in rooms if used.isdisjoint(instance.closed_slots[room.id])]
        return p if p.room in fitting or not fitting else evolve(p, room=fitting[0])

    return evolve(solution, placements=map(housed, solution.placements))


def of_this_event(instance: Instance, solution: Solution) -> Solution:
    """Another event's plan can be a start, but its ids stay that event's."""
    starts = (instance.start_of(placement) for placement in solution.placements)
    then: list[date] = [start.date() for start in starts if start]
    now = [slot.start.date() for slot in instance.slots if slot.start]
    recurring = sum(placement.session in instance.session for placement in solution.placements)
    return solution if is_same_event(then, now, recurring, len(solution.placements)) else evolve(solution, tags={})
