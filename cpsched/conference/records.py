"""What a conference is made of, and a plan for it."""

from collections.abc import Iterable
from datetime import datetime
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.clock import minutes_between, stamp
from cpsched.core.errors import InputError
from cpsched.core.identity import Carried
from cpsched.core.validate import (
    Id,
    as_optional_set,
    as_tuple,
    each,
    flag,
    identifier,
    of_type,
    several,
    text,
    whole,
)
from cpsched.core.words import listing, shown

UNLIMITED = -1
LOST = "at "  # starts the id that a plan's slot gets if no slot has its time any more
INSIDE = "inside at "  # the same for a talk of a block that starts in the middle of a slot

Role = Literal["", "opening", "opening keynote", "keynote", "closing keynote", "closing", "break"]


def _role(_owner: object, _attribute: object, value: object) -> None:
    if value not in get_args(Role):
        raise InputError(f"Session.role must be one of {listing(map(repr, get_args(Role)))}, not {shown(value)}")


@frozen
class Echoed:
    # The JSON object that it was read from, so that keys we do not use are written back too.
    source: dict[str, Any] = field(factory=dict, eq=False, repr=False, kw_only=True)


@frozen
class Slot(Echoed):
    id: Id = field(validator=identifier)
    labels: tuple[str, ...] = field(
        default=(), converter=as_tuple, validator=each(str)
    )  # the time needs that it fulfils
    name: str = field(default="", validator=text)
    start: datetime | None = field(default=None, validator=of_type(datetime | None, "a datetime"))
    end: datetime | None = field(default=None, validator=of_type(datetime | None, "a datetime"))
    # For slots that have no date, or no end.
    day: str = field(default="", kw_only=True, validator=text)
    clock: int | None = field(default=None, kw_only=True, validator=whole(optional=True))  # minutes since midnight
    minutes: int | None = field(default=None, kw_only=True, validator=whole(1, optional=True))

    @property
    def length(self) -> int | None:
        return max(1, minutes_between(self.start, self.end)) if self.start and self.end else self.minutes

    @property
    def label(self) -> str:
        return stamp(self.start) or self.name or f"slot {self.id}"


@frozen
class Room(Echoed):
    id: Id = field(validator=identifier)
    capacity: int = field(default=UNLIMITED, validator=whole(UNLIMITED))
    name: str = field(default="", validator=text)
    labels: tuple[str, ...] = field(
        default=(), converter=as_tuple, validator=each(str)
    )  # the room needs that it fulfils
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    main: bool = field(default=False, kw_only=True, validator=flag)  # of equally large rooms, the one for plenaries

    def holds(self, people: int) -> bool:
        return self.capacity == UNLIMITED or people <= self.capacity


@frozen
class SoftWish:
    """What a session should keep to: these slots throughout, one of these as its start, or one of these rooms."""

    words: str = field(validator=text)  # they end a sentence, as in `Ann's wish was to avoid Friday`
    slots: frozenset[Id] | None = field(default=None, kw_only=True, converter=as_optional_set)
    starts: frozenset[Id] | None = field(default=None, kw_only=True, converter=as_optional_set)
    rooms: frozenset[Id] | None = field(default=None, kw_only=True, converter=as_optional_set)


@frozen
class Session(Echoed):
    id: Id = field(validator=identifier)
    duration: int = field(default=1, validator=whole(1))
    name: str = field(default="", validator=text)
    room_needs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    conflicts: tuple[Id, ...] = field(default=(), converter=as_tuple)
    dependencies: tuple[Id, ...] = field(default=(), converter=as_tuple)  # sessions that end before this one starts
    # Its true length. Where the slots have lengths, it takes as many as that needs, whatever `duration` says.
    minutes: int | None = field(default=None, kw_only=True, validator=whole(1, limits.MINUTES, optional=True))
    track: str = field(default="", kw_only=True, validator=text)
    audience: int | None = field(default=None, kw_only=True, validator=whole(optional=True))  # expected
    plenary: bool = field(default=False, kw_only=True, validator=flag)  # nothing runs beside it
    role: Role = field(default="", kw_only=True, validator=_role)
    soft_wishes: tuple[SoftWish, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(SoftWish))
    repeats: Id | None = field(default=None, kw_only=True, validator=identifier)  # the session that it is a run of
    talks: tuple["Session", ...] = field(default=(), kw_only=True, converter=as_tuple)  # of a block, in their order
    # The order in which its speakers are named. For a talk of a block: which of the block's speakers give it.
    billing: tuple[Id, ...] = field(default=(), kw_only=True, converter=as_tuple)
    abstract: str = field(default="", kw_only=True, validator=text)
    links: tuple[str, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(str))

    @property
    def kind_of_plenary(self) -> str:
        return "break" if self.role == "break" else "plenary"

    def __attrs_post_init__(self) -> None:
        if self.role == "break":
            object.__setattr__(self, "plenary", True)
        if not all(isinstance(talk, Session) and not talk.talks for talk in self.talks):
            raise InputError("Session.talks must hold Session values that are no blocks")
        lengths = [talk.minutes or 0 if self.minutes else talk.duration for talk in self.talks]
        if self.talks and (0 in lengths or sum(lengths) != (self.minutes or self.duration)):
            raise InputError(f"the block {shown(self.id)} must be as long as its talks together")


@frozen
class Wish:
    session: Id = field(validator=identifier)
    score: int = field(default=1, validator=whole(-1, 2))  # 0 is no interest; 2 weighs mu; -1 weighs nothing
    required: bool = field(default=False, validator=flag)


def _once_each(wishes: Iterable[Wish]) -> tuple[Wish, ...]:
    strongest: dict[Id, Wish] = {}
    for wish in several(wishes):
        if not isinstance(wish, Wish):
            raise InputError(f"Person.wishes must hold Wish values, not {shown(wish)}")
        strongest[wish.session] = max(strongest.get(wish.session, wish), wish, key=lambda w: (w.required, w.score))
    return tuple(strongest.values())


@frozen
class Person(Echoed):
    id: Id = field(validator=identifier)
    wishes: tuple[Wish, ...] = field(default=(), converter=_once_each)
    name: str = field(default="", validator=text)
    room_needs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    time_needs: tuple[str, ...] = field(default=(), converter=as_tuple, validator=each(str))
    # For the sessions at which they are required.
    soft_wishes: tuple[SoftWish, ...] = field(default=(), kw_only=True, converter=as_tuple, validator=each(SoftWish))

    @cached_property
    def interests(self) -> dict[Id, Wish]:
        """The sessions that they wish for or are required at."""
        return {wish.session: wish for wish in self.wishes if wish.required or wish.score}

    def is_free_in(self, slots: Iterable[Slot]) -> bool:
        return all(need in slot.labels for slot in slots for need in self.time_needs)

    def can_use(self, room: Room) -> bool:
        return all(need in room.labels for need in self.room_needs)


@frozen
class Placement:
    """A session in a plan; or a pin, which fixes only what it lists."""

    session: Id = field(validator=identifier)
    room: Id | None = field(default=None, validator=identifier)
    slots: tuple[Id, ...] = field(default=(), converter=as_tuple)
    attendees: tuple[Id, ...] = field(default=(), converter=as_tuple)


class PublishedBreak(NamedTuple):
    name: str
    when: str
    place: str = ""  # empty where the format does not tell


@frozen
class Solution(Carried):
    placements: tuple[Placement, ...] = field(default=(), converter=as_tuple, validator=each(Placement))
    # As a plan's file had them. None stands for those of today's input.
    breaks: tuple[PublishedBreak, ...] | None = field(default=None, kw_only=True, eq=False, repr=False)
