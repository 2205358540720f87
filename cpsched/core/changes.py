"""What has changed from one plan to the next, and whom to tell."""

from typing import Any, Literal

from attrs import asdict, field, frozen

Kind = Literal["added", "removed", "moved"]


@frozen
class Change:
    """Of one session, exam or programme. A place that it does not have is empty."""

    kind: Kind
    name: str
    before: str = ""
    after: str = ""  # of one that is removed: why, if it is still in the input

    def __str__(self) -> str:
        return f"{self.name}: " + " -> ".join(filter(None, [self.before, self.after]))


def whereabouts(when: str, room: str, seat: int | None) -> str:
    return ", ".join(filter(None, [when, room, f"seat {seat}" if seat else ""]))


@frozen(kw_only=True)
class Notice:
    """What one person has to hear of one thing: where it was for them, and where it is now."""

    person: str
    name: str
    kind: Kind | Literal["reseated"]
    before: str = ""
    when: str = ""
    room: str = ""
    seat: int | None = None

    def __str__(self) -> str:
        now = whereabouts(self.when, self.room, self.seat)
        was = f" (was {self.before})" if self.before else ""
        return f"{self.person}: {self.name} is " + ("off" if self.kind == "removed" else f"at {now}") + was


@frozen
class Diff:
    changes: list[Change] = field(factory=list)
    tell: list[Notice] = field(factory=list)

    def of_kind(self, kind: Kind) -> list[Change]:
        return [change for change in self.changes if change.kind == kind]

    @property
    def people(self) -> list[str]:
        return list(dict.fromkeys(notice.person for notice in self.tell))

    def as_dict(self) -> dict[str, Any]:
        """As `diff --json` prints it."""
        kinds: tuple[Kind, ...] = ("added", "removed", "moved")
        sentences = {kind: [str(change) for change in self.of_kind(kind)] for kind in kinds}
        return sentences | {"tell": [asdict(notice) for notice in self.tell]}


def kind_of(before: object, after: object) -> Kind:
    """From a thing's two places, of which one may be None."""
    return "added" if before is None else "removed" if after is None else "moved"
