"""The terms in which a problem describes its plan to the board: lanes, times, and things that lie on them.

Times lie end to end on one axis of whole numbers, which leaves out nights and breaks.
"""

from collections.abc import Sequence
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from attrs import frozen

from cpsched.core.advice import Break, Place
from cpsched.core.words import noun_for

S = TypeVar("S")


class Spot(NamedTuple):
    """A stretch of the axis, in any number of lanes, which are counted from 0."""

    start: int
    end: int
    lanes: tuple[int, ...] = ()


class Lane(NamedTuple):
    """A room or a screen."""

    name: str
    note: str = ""


@frozen(kw_only=True)
class Time:
    start: int
    end: int
    label: str
    day: str = ""
    note: str = ""
    follows_break: bool = False
    break_name: str = ""


@frozen(kw_only=True)
class Thing:
    """A session, an exam or a programme."""

    key: Any
    name: str
    length: int  # on the axis, at least roughly
    note: str = ""  # what its card says besides, such as the speakers
    facts: Sequence[str] = ()  # what else there is to know
    group: str = ""  # its track, or genre
    fixed_start: int | None = None  # if it can change only its lane


class Nouns(NamedTuple):
    """In the singular."""

    thing: str
    lane: str
    person: str = ""
    group: str = ""


@frozen(kw_only=True)
class Outline:
    """All that the board shows of an instance."""

    nouns: Nouns
    layout: Literal["timeline", "days"]  # whether a lane has one thing at a time, or a time has a heap of them
    lanes: Sequence[Lane]
    times: Sequence[Time]
    things: Sequence[Thing]
    closed: Sequence[Spot] = ()  # when lanes cannot be used
    is_choice: bool = False  # whether most things are meant to stay out


class Position(NamedTuple):
    spot: Spot
    note: str  # its own times, or its rooms


class Aside(NamedTuple):
    """What a lane shows besides cards: what happens between things, or a thing that is in several lanes once more."""

    spot: Spot
    note: str
    thing: Any = None


class Offer(NamedTuple, Generic[S]):
    """A place for the thing in hand. Its spot is where the thing has to be dropped for that."""

    spot: Spot
    broken: Sequence[Break]
    place: Place[S] | None = None  # only where nothing is broken, as it takes time to make


class Measure(NamedTuple):
    """The words that follow a figure's value."""

    one: str
    several: str = ""  # if that is not `one` with an s
    more_is_better: bool = False
    is_a_flaw: bool = False  # whether it is shown only where there is any

    def words(self, value: float) -> str:
        return noun_for(abs(value), self.one, self.several)


class Cause(NamedTuple):
    """A part of a figure."""

    amount: float
    sentence: str
    things: Sequence[Any]
