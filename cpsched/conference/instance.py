"""A conference and a plan for it."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import stamp
from cpsched.core.errors import InputError
from cpsched.core.problem import Solvable
from cpsched.core.validate import Id, as_tuple, require_distinct, whole
from cpsched.core.words import distinct_labels, shown

UNLIMITED = -1


@frozen
class _Echoed:
    # The JSON object that it was read from, so that keys we do not use are written back too.
    source: dict[str, Any] = field(factory=dict, eq=False, repr=False, kw_only=True)


@frozen
class Slot(_Echoed):
    id: Id
    labels: tuple[str, ...] = field(default=(), converter=as_tuple)  # the time needs that it fulfils
    name: str = ""
    start: datetime | None = None
    end: datetime | None = None

    @property
    def label(self) -> str:
        return stamp(self.start) or self.name or f"slot {self.id}"


@frozen
class Room(_Echoed):
    id: Id
    capacity: int = field(default=UNLIMITED, validator=whole(UNLIMITED))
    name: str = ""
    labels: tuple[str, ...] = field(default=(), converter=as_tuple)  # the room needs that it fulfils
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple)

    def holds(self, people: int) -> bool:
        return self.capacity == UNLIMITED or people <= self.capacity


@frozen
class Session(_Echoed):
    id: Id
    duration: int = field(default=1, validator=whole(1))
    name: str = ""
    room_needs: tuple[str, ...] = field(default=(), converter=as_tuple)
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple)
    conflicts: tuple[Id, ...] = field(default=(), converter=as_tuple)
    dependencies: tuple[Id, ...] = field(default=(), converter=as_tuple)  # sessions that end before this one starts


@frozen
class Wish:
    session: Id
    score: int = field(default=1, validator=whole(-1, 2))  # 0 is no interest; 2 weighs mu
    required: bool = False

    def __attrs_post_init__(self) -> None:
        if self.score == -1 and not self.required:
            raise InputError("a score of -1 is for required people; a wish scores 0, 1 or 2")


def _once_each(wishes: Iterable[Wish]) -> tuple[Wish, ...]:
    strongest: dict[Id, Wish] = {}
    for wish in wishes:
        strongest[wish.session] = max(strongest.get(wish.session, wish), wish, key=lambda w: (w.required, w.score))
    return tuple(strongest.values())


@frozen
class Person(_Echoed):
    id: Id
    wishes: tuple[Wish, ...] = field(default=(), converter=_once_each)
    name: str = ""
    room_needs: tuple[str, ...] = field(default=(), converter=as_tuple)
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple)

    @cached_property
    def interests(self) -> dict[Id, Wish]:
        """The sessions that they wish for or are required at."""
        return {wish.session: wish for wish in self.wishes if wish.required or wish.score}


@frozen
class Placement:
    """A session in a plan; or a pin, which fixes only what it lists."""

    session: Id
    room: Id | None = None
    slots: tuple[Id, ...] = field(default=(), converter=as_tuple)
    attendees: tuple[Id, ...] = field(default=(), converter=as_tuple)


@frozen
class Solution:
    placements: tuple[Placement, ...] = field(default=(), converter=as_tuple)


def _blocks(blocks: Iterable[Iterable[Slot]]) -> tuple[tuple[Slot, ...], ...]:
    return tuple(tuple(block) for block in blocks)


def _labels(things: Sequence[Session | Room | Person], noun: str) -> dict[Id, str]:
    return dict(zip((t.id for t in things), distinct_labels([(t.id, t.name) for t in things], noun)))


@frozen(kw_only=True)
class Instance(_Echoed, Solvable[Solution]):
    sessions: tuple[Session, ...] = field(converter=as_tuple)
    rooms: tuple[Room, ...] = field(converter=as_tuple)
    blocks: tuple[tuple[Slot, ...], ...] = field(converter=_blocks)
    people: tuple[Person, ...] = field(default=(), converter=as_tuple)
    pins: tuple[Placement, ...] = field(default=(), converter=as_tuple)
    mu: float = 2
    break_after: int = field(default=0, validator=whole())  # the most slots in a row; 0 is no limit
    allow_changing_rooms: bool = False
    allow_unscheduled: bool = False
    name: str = ""

    def __attrs_post_init__(self) -> None:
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
    def block_of(self) -> list[int]:
        return [number for number, block in enumerate(self.blocks) for _ in block]

    @cached_property
    def session_labels(self) -> dict[Id, str]:
        return _labels(self.sessions, "session")

    @cached_property
    def room_labels(self) -> dict[Id, str]:
        return _labels(self.rooms, "room")

    @cached_property
    def person_labels(self) -> dict[Id, str]:
        return _labels(self.people, "person")

    def weight(self, wish: Wish) -> float:
        return 0 if wish.required else self.mu if wish.score == 2 else wish.score

    def first_slot(self, placement: Placement) -> int:
        """The position at which it starts; -1 if it uses a slot that does not exist."""
        return min((self.position.get(slot, -1) for slot in placement.slots), default=-1)

    def where(self, placement: Placement) -> str:
        first = self.first_slot(placement)
        when = self.slots[first].label if first >= 0 else "a slot that is gone"
        room = "no room" if placement.room is None else self.room_labels.get(placement.room, placement.room)
        return f"{when} in {room}"
