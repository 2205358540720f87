"""What ties an instance to its kind of solution."""

from typing import Generic, TypeVar

S = TypeVar("S")


class Solvable(Generic[S]):
    """The base of every instance. It tells a type checker what the instance's solutions are."""

    __slots__ = ()

    name: str  # of the event, or the venue; may be empty
    timezone: str  # for times that have none; may be empty
