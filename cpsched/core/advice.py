"""One question about a plan: what would it break, and what would it cost, to put this thing there?"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from attrs import define, field, frozen

S = TypeVar("S")


def first_change(changes: Iterable[float]) -> float:
    """Of the changes in the goals, in their order: the one that decides. 0 if none does."""
    return next((change for change in changes if abs(change) > 1e-9), 0)


class Break(NamedTuple):
    """A rule that would not hold."""

    rule: str  # its kind, such as `room taken`
    sentence: str
    blames: Collection[Any] = ()  # other things, without any one of which it might


@define(kw_only=True)  # a frozen one takes four times as long to make, and one question makes thousands
class Place(Generic[S]):
    slot: int  # from 1; for TV, the minute at which the showing starts
    when: str
    room: str = ""  # several are joined by ` + `
    screen: int | None = None
    change: float = 0  # in the objective
    figures: Mapping[str, float]  # the change in each of the checker's figures that changes
    broken: Sequence[Break] = field(repr=False)
    others: Sequence[str] = ()  # for a swap: what else it moves
    how: str = ""  # the same in words
    rank: tuple[float, ...] = ()  # the change in each goal, the first one first; below 0 is better
    make: Callable[["Place[S]"], S] = field(repr=False, eq=False)  # many places can share one

    def plan(self) -> S:
        """With this change."""
        return self.make(self)

    @property
    def breaks(self) -> list[str]:
        return [own.sentence for own in self.broken]

    @property
    def judgement(self) -> str:
        """Of the plan with this change, by its goals alone."""
        decisive = first_change(self.rank)
        return "better" if decisive < 0 else "worse" if decisive else "as good"

    @property
    def where(self) -> str:
        return f"{self.when} in {self.room}" if self.room else self.when

    def as_dict(self) -> dict[str, Any]:
        where = {"slot": self.slot, "when": self.when, "room": self.room, "screen": self.screen, "others": self.others}
        effect = {"change": self.change, "figures": dict(self.figures), "breaks": self.breaks}
        return {name: value for name, value in where.items() if value or name == "slot"} | effect


@frozen(kw_only=True)
class Advice(Generic[S]):
    name: str
    here: Place[S] | None  # None if it has no place
    reasons: list[str]  # why it is there, or what keeps it out
    places: list[Place[S]]  # every other, the best first
    swaps: list[Place[S]]  # those that break nothing; for most problems, only where no place is free

    def as_dict(self) -> dict[str, Any]:
        """As `why --json` prints it."""
        return {
            "name": self.name,
            "here": self.here.as_dict() if self.here else None,
            "reasons": self.reasons,
            "places": [place.as_dict() for place in self.places],
            "swaps": [swap.as_dict() for swap in self.swaps],
        }


class Findings(NamedTuple, Generic[S]):
    """What a problem finds out about one thing, in any order."""

    name: str
    here: Place[S] | None
    places: list[Place[S]]
    swaps: Callable[[], list[Place[S]]]  # asked only where no place is free, unless they always matter
    swaps_always_matter: bool = False
    costs: Sequence[str] = ()  # what it has a part in, where it is


def changed(*parts: Mapping[str, float]) -> dict[str, float]:
    """The sum of changes in figures, without those that come to nothing."""
    total: dict[str, float] = {}
    for part in parts:
        for name, amount in part.items():
            total[name] = total.get(name, 0) + amount
    return {name: amount for name, amount in total.items() if amount}


def undone(figures: Mapping[str, float]) -> dict[str, float]:
    return {name: -amount for name, amount in figures.items()}
