"""What the outside world knows a thing by, and how that passes from plan to plan."""

import re
import uuid
import zlib
from collections.abc import Collection, Hashable, Mapping
from datetime import date
from typing import Any, NamedTuple, TypeVar

from attrs import field, frozen

from cpsched.core.validate import as_set
from cpsched.core.words import fold

T = TypeVar("T", bound=Hashable)

UUID = r"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"
FURTHEST_POSTPONEMENT = 45  # days; a plan that lies further off is that of another event
_TAG = re.compile(rf"({UUID})(?: ({UUID}))?(?: #(\d{{1,18}}))?((?: [0-9a-f]{{8}}=\d{{1,18}})*)")


def digest(text: object) -> str:
    """Short, and the same however the text is cased or spaced."""
    return f"{zlib.crc32(fold(str(text)).encode()):08x}"


def uid_of(key: object) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, ascii(key)))


@frozen
class Tag:
    """A thing's ids in calendars and in frab. Those that are not set follow from its UID."""

    uid: str
    guid: str = ""
    number: int | None = None
    speakers: dict[str, int] = field(factory=dict, hash=False)  # their numbers in frab, by the digests of their names
    event: Any = field(default=None, eq=False, repr=False)  # its element in a frab schedule, which only another keeps

    def __str__(self) -> str:
        number = "" if self.number is None else f"#{self.number}"
        speakers = (f"{name}={own}" for name, own in self.speakers.items())
        return " ".join(filter(None, [self.uid, self.guid, number, *speakers]))

    @classmethod
    def parse(cls, text: str) -> "Tag | None":
        if not (match := _TAG.fullmatch(text)):
            return None
        speakers = {name: int(number) for name, number in re.findall(r"(\w+)=(\d+)", match[4])}
        return cls(match[1], match[2] or "", int(match[3]) if match[3] else None, speakers)


class Gone(NamedTuple):
    """What a plan's file says of a thing that the input no longer has."""

    name: str
    people: tuple[str, ...] = ()


@frozen(kw_only=True)
class Carried:
    """The base of every solution: what a plan hands on to the next. None of it is a part of the schedule."""

    pinned: frozenset[Any] = field(default=frozenset(), converter=as_set, eq=False, repr=False)
    tags: dict[Any, Tag] = field(factory=dict, eq=False, repr=False)
    gone: dict[Any, Gone] = field(factory=dict, eq=False, repr=False)


def tags_for(fresh: Mapping[T, str], carried: Mapping[T, Tag]) -> dict[T, Tag]:
    """A tag for each thing that has a `fresh` UID. No two share one, even where a new thing has another's old name."""
    tags: dict[T, Tag] = {}
    taken: set[str] = set()
    for thing in sorted(fresh, key=lambda thing: thing not in carried):
        tag = carried.get(thing) or Tag(fresh[thing])
        while tag.uid in taken:
            tag = Tag(uid_of(tag.uid))
        tags[thing] = tag
        taken.add(tag.uid)
    return tags


def is_same_event(then: Collection[date], now: Collection[date], recurring: int, things: int) -> bool:
    """Whether an earlier plan is of this event: its days meet these, or most of its things were put off a little."""
    if not (then and now):
        return True
    apart = max(min(then) - max(now), min(now) - max(then)).days
    return apart <= 0 or (apart <= FURTHEST_POSTPONEMENT and 2 * recurring > things)
