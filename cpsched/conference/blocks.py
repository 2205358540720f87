"""Blocks: talks that run back to back. A block is planned as one session, and published as its talks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from attrs import evolve

from cpsched.conference.instance import Instance
from cpsched.conference.programme import Entry, Placed, talk_entries
from cpsched.conference.records import INSIDE, LOST, Placement, Session, Solution
from cpsched.core.clock import from_stamp, stamp
from cpsched.core.validate import Id
from cpsched.core.words import fold


def _block(key: Id, name: str, talks: Sequence[Session]) -> Session:
    def of_all(field: str) -> list[object]:
        return list(dict.fromkeys(item for talk in talks for item in getattr(talk, field)))

    tracks, minutes = {talk.track for talk in talks}, [talk.minutes for talk in talks if talk.minutes]
    listed = ("room_needs", "time_needs", "conflicts", "dependencies", "soft_wishes", "billing")
    plain = Session(
        key,
        duration=sum(talk.duration for talk in talks),
        name=name,
        minutes=sum(minutes) or None,
        track=talks[0].track if len(tracks) == 1 else "",
        audience=max(talk.audience or 0 for talk in talks) or None,
        plenary=any(talk.plenary for talk in talks),
        role=next((talk.role for talk in talks if talk.role and talk.role != "break"), ""),
        talks=talks,
    )
    return evolve(plain, **{field: of_all(field) for field in listed})  # type: ignore[arg-type]


def with_blocks(instance: Instance, blocks: Mapping[str, Sequence[Id]]) -> Instance:
    """From the talks of each, in their order. What is asked of a talk is asked of its block. It has no pins yet."""
    taken = {fold(text) for session in instance.sessions for text in (str(session.id), session.name)}
    owner: dict[Id, Id] = {}
    made: dict[Id, Session] = {}  # by its first talk
    for name, keys in blocks.items():
        key = f"{name} (block)" if fold(name) in taken else name
        made[keys[0]] = _block(key, key, [evolve(instance.session[k], billing=instance.speakers[k]) for k in keys])
        owner |= dict.fromkeys(keys, key)

    def relinked(session: Session) -> Session:
        def others(keys: Iterable[Id]) -> list[Id]:
            linked = dict.fromkeys(owner.get(key, key) for key in keys)
            return [key for key in linked if key != session.id or not session.talks]

        return evolve(session, conflicts=others(session.conflicts), dependencies=others(session.dependencies))

    return evolve(
        instance,
        sessions=[relinked(made.get(s.id, s)) for s in instance.sessions if s.id in made or s.id not in owner],
        people=[
            evolve(person, wishes=[evolve(w, session=owner.get(w.session, w.session)) for w in person.wishes])
            for person in instance.people
        ],
    )


def _own_place(instance: Instance, entry: Entry) -> Placement:
    assert entry.placement
    slot = INSIDE + entry.begins.label if entry.begins.minutes else instance.slots[entry.position].id
    return evolve(entry.placement, session=entry.key, slots=[slot])


def talk_places(instance: Instance, block: Placement) -> Iterator[Placement]:
    """Each names only the slot, or the time inside one, at which its talk starts."""
    if used := instance.positions(block):
        return (_own_place(instance, entry) for entry in talk_entries(instance, Placed(used, block)))
    return (evolve(block, session=talk.id) for talk in instance.session[block.session].talks)


def unfolded(instance: Instance, solution: Solution) -> Solution:
    """With its talks in place of each block."""
    own: dict[Id, Placement] = {}
    for p in solution.placements:
        is_block = p.session in instance.session and instance.session[p.session].talks
        own |= {place.session: place for place in talk_places(instance, p)} if is_block else {p.session: p}
    strays = {p.session: p for p in solution.placements if p.session in instance.block_by_talk}
    return evolve(solution, placements=(p for key, p in (own | strays).items() if p.slots or key not in strays))


def _start(placement: Placement) -> str:
    return fold(str(placement.slots[0]).removeprefix(LOST).removeprefix(INSIDE)) if placement.slots else ""


def _slot_of(instance: Instance, placement: Placement) -> int:
    """The position of the one in which it starts; -1 if there is none."""
    if (first := instance.first_slot(placement)) >= 0 or not from_stamp(start := _start(placement)):
        return first
    return next((at for at, slot in enumerate(instance.slots) if stamp(slot.start) <= start < stamp(slot.end)), -1)


def _strays(instance: Instance, block: Placement, talks: Sequence[Placement]) -> list[Placement]:
    """Those that are not where the block has them."""
    expected = {p.session: (p.room, _start(p)) for p in talk_places(instance, block)}
    return [p for p in talks if (p.room, _start(p)) != expected[p.session]]


def _gathered(instance: Instance, block: Session, talks: Sequence[Placement]) -> Iterator[Placement]:
    """The block is where most of its talks have it. The others stay in the plan, and so do those that it lacks."""
    attendees = list(dict.fromkeys(person for p in talks for person in p.attendees))
    starts = sorted((at, number) for number, p in enumerate(talks) if (at := _slot_of(instance, p)) >= 0)
    firsts = dict.fromkeys(
        (at - back, talks[n].room) for at, n in starts for back in range(min(at, block.duration) + 1)
    )
    places = [
        Placement(block.id, room, [s.id for s in instance.slots_from(block.id, at)], attendees) for at, room in firsts
    ]
    if not places:
        yield evolve(talks[0], session=block.id, attendees=attendees)
        return
    yield (whole := min(places, key=lambda place: len(_strays(instance, place, talks))))
    for p in _strays(instance, whole, talks):
        yield evolve(p, slots=[INSIDE + _start(p)]) if instance.first_slot(p) < 0 <= _slot_of(instance, p) else p
    yield from (Placement(talk.id) for talk in block.talks if all(p.session != talk.id for p in talks))


def folded(instance: Instance, solution: Solution) -> Solution:
    """From a plan that places talks, one that places their blocks."""
    owner = instance.block_by_talk
    placements = [p for p in solution.placements if p.session not in owner]
    for block in (session for session in instance.sessions if session.talks):
        if talks := [p for p in solution.placements if owner.get(p.session) == block.id]:
            placements += _gathered(instance, block, talks)
    return evolve(solution, placements=placements, pinned={owner.get(key, key) for key in solution.pinned})
