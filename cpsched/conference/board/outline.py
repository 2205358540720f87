"""A conference as rooms by time. The axis counts the minutes of the slots."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from cpsched.conference.instance import Instance
from cpsched.conference.programme import Moment, Placed, break_entries, in_order, speakers_of, whole_entry
from cpsched.conference.records import UNLIMITED, Room, Session, Solution
from cpsched.conference.timeline import NOMINAL_MINUTES
from cpsched.conference.views.grid import day_heading
from cpsched.core.board import Lane, Nouns, Outline, Position, Spot, Thing, Time
from cpsched.core.validate import Id
from cpsched.core.words import count


def _lane(instance: Instance, room: Room) -> Lane:
    return Lane(instance.room_labels[room.id], "" if room.capacity == UNLIMITED else count(room.capacity, "seat"))


def _times(instance: Instance) -> Iterator[Time]:
    """A break before or after its day's slots is named with the first of them."""
    timeline, block = instance.timeline, instance.block_of
    headings = {day: day_heading(instance, day) for day in set(timeline.day_of)}
    breaks = defaultdict(list)
    for entry in break_entries(instance):
        is_inside = (
            0 < entry.position < len(block) and timeline.day_of[entry.position - 1] == timeline.day_of[entry.position]
        )
        breaks[entry.position if is_inside else timeline.day_of.index(entry.day)].append(
            f"{entry.title} {entry.period}"
        )
    for at, slot in enumerate(instance.slots):
        yield Time(
            start=timeline.elapsed[at],
            end=timeline.elapsed[at + 1],
            label=Moment(slot).clock or slot.label,
            day=headings[timeline.day_of[at]],
            follows_break=at > 0 and block[at - 1] != block[at],
            break_name=", ".join(breaks[at]),
        )


def _facts(instance: Instance, session: Session) -> Iterator[str]:
    yield count(session.minutes, "minute") if session.minutes else count(session.duration, "slot")
    if session.role:
        yield "a break, for all rooms" if session.role == "break" else session.role
    if session.plenary and session.role != "break":
        yield "plenary"
    if session.talks:
        yield f"{len(session.talks)} talks back to back"
    if len(runs := instance.runs[session.id]) > 1:
        yield f"given {len(runs)} times"
    yield from (wish.words for wish in instance.soft_wishes[session.id])
    if session.audience:
        yield f"{session.audience:,} expected"
    if wishers := len(instance.interested[session.id]) - len(instance.speakers[session.id]):
        yield count(wishers, "wish", "wishes")


def _thing(instance: Instance, session: Session) -> Thing:
    slot_minutes = instance.timeline.minutes[0] if instance.slots else NOMINAL_MINUTES
    has_minutes = instance.timeline.has_lengths
    return Thing(
        key=session.id,
        name=instance.session_labels[session.id],
        length=session.minutes if session.minutes and has_minutes else session.duration * slot_minutes,
        note=", ".join([*(talk.name for talk in session.talks), *speakers_of(instance, session.id)]),
        facts=list(_facts(instance, session)),
        group=session.track,
    )


def _closed(instance: Instance) -> Iterator[Spot]:
    elapsed = instance.timeline.elapsed
    for lane, room in enumerate(instance.rooms):
        for is_closed, run in groupby(range(len(instance.slots)), instance.closed_slots[room.id].__contains__):
            if is_closed:
                slots = list(run)
                yield Spot(elapsed[slots[0]], elapsed[slots[-1] + 1], (lane,))


def outline(instance: Instance) -> Outline:
    return Outline(
        nouns=Nouns("session", "room", "person", "track"),
        layout="timeline",
        lanes=[_lane(instance, room) for room in instance.rooms],
        times=list(_times(instance)),
        things=[_thing(instance, session) for session in instance.sessions],
        closed=list(_closed(instance)),
    )


def positions(instance: Instance, solution: Solution) -> dict[Id, Position]:
    elapsed, found = instance.timeline.elapsed, dict[Id, Position]()
    lanes: dict[Id | None, int] = {room.id: lane for lane, room in enumerate(instance.rooms)}
    for used, placement in in_order(instance, solution):
        session, start, end = instance.session[placement.session], elapsed[used[0]], elapsed[used[-1] + 1]
        if session.minutes and instance.timeline.has_lengths:
            end = min(end, start + session.minutes)
        found[session.id] = Position(
            Spot(start, end, (lanes[placement.room],)), whole_entry(instance, Placed(used, placement)).period
        )
    return found


def people(instance: Instance, solution: Solution) -> dict[str, list[Id]]:
    """Each with the sessions that they give or attend."""
    agendas = defaultdict(list)
    for key, speakers in instance.speakers.items():
        for person in speakers:
            agendas[person].append(key)
    for placement in solution.placements:
        for person in placement.attendees:
            agendas[person].append(placement.session)
    return {label: list(dict.fromkeys(agendas[person])) for person, label in instance.person_labels.items()}
