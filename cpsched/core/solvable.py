"""What ties an instance to its kind of solution."""

from typing import Generic, TypeVar

S = TypeVar("S")


class Solvable(Generic[S]):
    """The base of every instance. It tells a type checker what the instance's solutions are."""

    __slots__ = ()
