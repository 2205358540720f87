"""A conference, and what follows from it directly."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from numbers import Real
from typing import Any

from attrs import asdict, evolve, field, frozen

from cpsched.conference.records import (
    INSIDE,
    LOST,
    Echoed,
    Person,
    Placement,
    Room,
    Session,
    Slot,
    SoftWish,
    Solution,
    Wish,
)
from cpsched.conference.timeline import Timeline
from cpsched.conference.weights import SHAPE, SOFT_WISHES, THOUSAND, Weights
from cpsched.core import limits
from cpsched.core.clock import from_stamp, stamp
from cpsched.core.errors import InputError
from cpsched.core.solvable import Solvable
from cpsched.core.validate import (
    Id,
    as_tuple,
    each,
    flag,
    of_type,
    plain,
    require_distinct,
    several,
    text,
    whole,
)
from cpsched.core.words import distinct_labels, shown


def _blocks(blocks: Iterable[Iterable[Slot]]) -> tuple[tuple[Slot, ...], ...]:
    made = tuple(as_tuple(block) for block in several(blocks))
    if not all(isinstance(slot, Slot) for block in made for slot in block):
        raise InputError("Instance.blocks must hold lists of Slot values")
    return made


def _labels(things: Sequence[Session | Room | Person], noun: str) -> dict[Id, str]:
    return dict(zip((t.id for t in things), distinct_labels([(t.id, t.name) for t in things], noun)))


@frozen(kw_only=True)
class Instance(Echoed, Solvable[Solution]):
    sessions: tuple[Session, ...] = field(converter=as_tuple, validator=each(Session))
    rooms: tuple[Room, ...] = field(converter=as_tuple, validator=each(Room))
    blocks: tuple[tuple[Slot, ...], ...] = field(converter=_blocks)
    people: tuple[Person, ...] = field(default=(), converter=as_tuple, validator=each(Person))
    pins: tuple[Placement, ...] = field(default=(), converter=as_tuple, validator=each(Placement))
    mu: float = field(default=2, converter=plain, validator=of_type(Real, "a number"))
    break_after: int = field(default=0, validator=whole())  # the most slots in a row; 0 is no limit
    allow_changing_rooms: bool = field(default=False, validator=flag)
    allow_unscheduled: bool = field(default=False, validator=flag)
    name: str = field(default="", validator=text)
    timezone: str = field(default="", validator=text)

    changeover: int = field(default=0, validator=whole(0, limits.MINUTES))  # minutes, for rooms and speakers
    weights: Weights = field(factory=Weights, validator=of_type(Weights, "a Weights"))
    breaks: tuple[Slot, ...] = field(default=(), converter=as_tuple, validator=each(Slot))  # between the slots
    shape: bool = field(default=False, validator=flag)  # whether the figures of the shape count
    tracks_first: bool = field(default=False, validator=flag)  # whether most of those yield to the second goal

    def __attrs_post_init__(self) -> None:
        if self.changeover and self.slots and not self.timeline.starts:
            raise InputError("--changeover needs each slot's start and end")
        if not 0 <= self.mu <= limits.WEIGHT:
            raise InputError(f"mu must be from 0 to {limits.WEIGHT:,}, not {shown(self.mu)}")
        ids: dict[str, set[Id]] = {}
        for noun, things, limit in (
            ("session", self.sessions, limits.SESSIONS),
            ("room", self.rooms, limits.ROOMS),
            ("slot", self.slots, limits.CONFERENCE_SLOTS),
            ("participant", self.people, limits.PEOPLE),
        ):
            limits.at_most(len(things), limit, noun + "s")
            require_distinct((str(thing.id) for thing in things), f"the {noun} id")
            ids[noun] = {thing.id for thing in things}

        def require(noun: str, keys: Iterable[Id | None], place: str) -> None:
            for key in keys:
                if key is not None and key not in ids[noun]:
                    raise InputError(f"there is no {noun} {shown(key)}", place=place)

        for session in self.sessions:
            require("session", session.conflicts + session.dependencies, f"session {session.id}")
            if session.repeats is not None and getattr(self.session.get(session.repeats), "repeats", 0) is not None:
                raise InputError(
                    f"it has to repeat a first run, not {shown(session.repeats)}", place=f"session {session.id}"
                )
        talks = (talk for session in self.sessions for talk in session.talks)
        published: list[Session | Slot] = [*self.sessions, *talks, *self.breaks]
        require_distinct((str(thing.id) for thing in published), "the session id")
        if not all(pause.length and (pause.start or pause.clock is not None) for pause in self.breaks):
            raise InputError("each of Instance.breaks needs a time of day and a length")
        for person in self.people:
            require("session", (wish.session for wish in person.wishes), f"participant {person.id}")
        for pin in self.pins:
            named: dict[str, Iterable[Id | None]] = {
                "session": [pin.session],
                "room": [pin.room],
                "slot": pin.slots,
                "participant": pin.attendees,
            }
            for noun, keys in named.items():
                require(noun, keys, f"the pin of session {pin.session}")

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(slot for block in self.blocks for slot in block)

    @cached_property
    def position(self) -> dict[Id, int]:
        """Each slot's place in time, from 0."""
        return {slot.id: number for number, slot in enumerate(self.slots)}

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.blocks)

    @cached_property
    def session(self) -> dict[Id, Session]:
        return {session.id: session for session in self.sessions}

    @cached_property
    def room(self) -> dict[Id | None, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def person(self) -> dict[Id, Person]:
        return {person.id: person for person in self.people}

    @cached_property
    def tracks(self) -> list[str]:
        return list(dict.fromkeys(session.track for session in self.sessions if session.track))

    @cached_property
    def has_wishes(self) -> bool:
        return any(not wish.required for person in self.people for wish in person.interests.values())

    @cached_property
    def has_second_goal(self) -> bool:
        return any(session.track or session.audience for session in self.sessions)

    @cached_property
    def shape_figures(self) -> list[str]:
        """Those that count. Soft wishes need no `shape`."""
        has_soft_wishes = any(self.soft_wishes.values())
        return [name for name in SHAPE if (has_soft_wishes if name == SOFT_WISHES else self.shape)]

    @cached_property
    def has_penalty(self) -> bool:
        return self.has_second_goal or bool(self.shape_figures)

    @cached_property
    def point(self) -> int:
        """The price of one point of the penalty."""
        return THOUSAND if self.tracks_first and self.has_second_goal and self.shape else 1

    @cached_property
    def prices(self) -> dict[str, int]:
        """The weights as whole numbers, in which solvers count the penalty."""
        weights = asdict(self.weights)
        shares = {name: own.beside_tracks for name, own in SHAPE.items()} if self.point > 1 else {}
        return {name: weight * shares.get(name, self.point) for name, weight in weights.items()}

    def in_points(self, price: int) -> float:
        return price if self.point == 1 else price / self.point

    def price(self, figures: Mapping[str, float]) -> int:
        """Of `second_goal` and the figures of the shape, or of changes in them."""
        shape = sum(self.prices[name] * int(amount) for name, amount in figures.items() if name in SHAPE)
        return self.point * int(figures.get("second_goal", 0)) + shape

    def penalty(self, figures: Mapping[str, float]) -> float:
        return self.in_points(self.price(figures))

    @cached_property
    def soft_wishes(self) -> dict[Id, list[SoftWish]]:
        """For each session, its own and its speakers'."""
        return {key: [wish for own in self.needers(key) for wish in own.soft_wishes] for key in self.session}

    def needers(self, key: Id) -> list[Session | Person]:
        """A session and its speakers."""
        return [self.session[key], *map(self.person.__getitem__, self.speakers[key])]

    @cached_property
    def derived(self) -> dict[type, Any]:
        """Where modules above this one keep what they have worked out from it."""
        return {}

    @cached_property
    def speakers(self) -> dict[Id, list[Id]]:
        """For each session, the people who are required at it."""
        required = self._by_session(
            (w.session, person.id) for person in self.people for w in person.wishes if w.required
        )
        billed = {s.id: [key for key in s.billing if key in required[s.id]] for s in self.sessions}
        return {key: list(dict.fromkeys(billed[key] + own)) for key, own in required.items()}

    @cached_property
    def runs(self) -> dict[Id, list[Id]]:
        """For each session, all its runs. Most have only themselves."""
        first = {s.id: s.id if s.repeats is None else s.repeats for s in self.sessions}
        runs = self._by_session((first[key], key) for key in sorted(first, key=lambda key: first[key] != key))
        return {key: runs[first[key]] for key in first}

    def interests_of(self, person: Person) -> int:
        """How many sessions they wish for or are required at, with all the runs of one as one."""
        return len({self.runs[key][0] for key in person.interests}) if self.has_repeats else len(person.interests)

    def wishes_of(self, person: Person) -> list[Id]:
        """The sessions that they wish for, each by its first run."""
        return list(dict.fromkeys(self.runs[key][0] for key, wish in person.interests.items() if not wish.required))

    def is_needed_at_another_run(self, person: Id, key: Id) -> bool:
        return any(person in self.obliged[run] for run in self.runs[key] if run != key)

    @cached_property
    def has_repeats(self) -> bool:
        return any(session.repeats is not None for session in self.sessions)

    @cached_property
    def block_by_talk(self) -> dict[Id, Id]:
        return {talk.id: session.id for session in self.sessions for talk in session.talks}

    @cached_property
    def unfolded(self) -> "Instance":
        """With its talks in place of each block, for their names and speakers. It lacks most rules."""
        if not self.block_by_talk:
            return self
        talks = [evolve(t, conflicts=(), dependencies=()) for s in self.sessions for t in s.talks or [s]]
        duties: dict[Id, list[Wish]] = {key: [] for key in self.person}
        for talk in talks:
            for person in self.speakers.get(talk.id, talk.billing):
                duties.get(person, []).append(Wish(talk.id, -1, required=True))
        return evolve(self, sessions=talks, people=[evolve(p, wishes=duties[p.id]) for p in self.people], pins=())

    @cached_property
    def obliged(self) -> dict[Id, dict[Id, None]]:
        """For each session, its speakers and those whom a pin lists, in that order."""
        obliged = {key: dict.fromkeys(own) for key, own in self.speakers.items()}
        for pin in self.pins:
            obliged[pin.session] |= dict.fromkeys(pin.attendees)
        return obliged

    def _by_session(self, pairs: Iterable[tuple[Id, Id]]) -> dict[Id, list[Id]]:
        lists: dict[Id, list[Id]] = {key: [] for key in self.session}
        for key, item in pairs:
            lists[key].append(item)
        return lists

    @cached_property
    def interested(self) -> dict[Id, list[Id]]:
        """For each session, all who wish for it or are required at it."""
        return self._by_session((key, person.id) for person in self.people for key in person.interests)

    @cached_property
    def followers(self) -> dict[Id, list[Id]]:
        """For each session, those that have to come after it."""
        return self._by_session((key, session.id) for session in self.sessions for key in session.dependencies)

    @cached_property
    def track_sessions(self) -> dict[str, list[Id]]:
        members: dict[str, list[Id]] = {track: [] for track in self.tracks}
        for session in (session for session in self.sessions if session.track):
            members[session.track].append(session.id)
        return members

    @cached_property
    def closed_slots(self) -> dict[Id, set[int]]:
        """For each room, the positions of those that do not meet its time needs."""
        offers = [set(slot.labels) for slot in self.slots]
        return {r.id: {at for at, own in enumerate(offers) if not own.issuperset(r.time_needs)} for r in self.rooms}

    @cached_property
    def slot_labels(self) -> list[str]:
        return [slot.label for slot in self.slots]

    @cached_property
    def block_of(self) -> list[int]:
        return [number for number, block in enumerate(self.blocks) for _ in block]

    @cached_property
    def session_labels(self) -> dict[Id, str]:
        runs = ((s, self.runs[s.id].index(s.id)) for s in self.sessions)
        return _labels([evolve(s, name=f"{s.name} ({n + 1})") if n and s.name else s for s, n in runs], "session")

    @cached_property
    def room_labels(self) -> dict[Id, str]:
        return _labels(self.rooms, "room")

    @cached_property
    def person_labels(self) -> dict[Id, str]:
        return _labels(self.people, "person")

    def weight(self, wish: Wish) -> float:
        return 0 if wish.required else self.mu if wish.score == 2 else max(0, wish.score)

    def slots_from(self, key: Id, first: int) -> tuple[Slot, ...]:
        """Those that a session takes if it starts at this position."""
        session = self.session.get(key) or Session(key)
        return self.slots[first : first + self.timeline.span(first, session.duration, session.minutes)]

    def first_slot(self, placement: Placement) -> int:
        """The position at which it starts; -1 if it uses a slot that does not exist."""
        return min((self.position.get(slot, -1) for slot in placement.slots), default=-1)

    def positions(self, placement: Placement) -> list[int]:
        """Of those of its slots that exist, in order."""
        return sorted(self.position[slot] for slot in placement.slots if slot in self.position)

    def start_of(self, placement: Placement) -> datetime | None:
        """Also where no slot starts then any more."""
        if (first := self.first_slot(placement)) >= 0:
            return self.slots[first].start
        return from_stamp(str(placement.slots[0]).removeprefix(LOST)) if placement.slots else None

    def break_at(self, moment: datetime | None) -> Slot | None:
        return next((own for own in self.breaks if stamp(own.start) <= stamp(moment) < stamp(own.end)), None)

    def overrun(self, first: int) -> str:
        """In words, what a session meets that starts at this position and is too long."""
        pause = self.break_at(self.blocks[self.block_of[first]][-1].end)
        return f"into {pause.name}" if pause else "past the end of its block"

    def when(self, placement: Placement) -> str:
        if (first := self.first_slot(placement)) >= 0:
            return self.slots[first].label
        if placement.slots and str(placement.slots[0]).startswith(INSIDE):
            return str(placement.slots[0]).removeprefix(INSIDE)
        if start := self.start_of(placement):
            pause = self.break_at(start)
            return f"{stamp(start)} ({f'now {pause.name}' if pause else 'a slot that is gone'})"
        return f"a slot that is gone ({placement.slots[0]})" if placement.slots else "no slot"

    def where(self, placement: Placement) -> str:
        room = "no room" if placement.room is None else self.room_labels.get(placement.room, placement.room)
        return f"{self.when(placement)} in {room}"
