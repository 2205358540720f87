"""What follows from the sessions' roles: which of them stand out, and which pairs should be in order, or apart."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from itertools import combinations, pairwise
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held
from cpsched.conference.records import Session
from cpsched.conference.shape.hours import Hours
from cpsched.core.validate import Id

ORDINARY = 0
RANKS = {"opening": -2, "opening keynote": -1, "closing keynote": 1, "closing": 2}  # in the order of a day


class Tie(IntEnum):
    """What two sessions should keep to."""

    IN_ORDER = 0  # on one day, the first ends before the second starts
    NOT_BESIDE = 1
    OTHER_DAYS = 2
    TOGETHER = 3  # in one room, with no break between them

    @property
    def figure(self) -> str:
        return ("out_of_order", "beside_keynotes", "keynotes_together", "short_talks_apart")[self]


class Pair(NamedTuple):
    tie: Tie
    one: Id
    other: Id


class Roles:
    def __init__(self, instance: Instance, hours: Hours) -> None:
        self._instance, self._hours = instance, hours
        self._talks = [session for session in instance.sessions if session.role != "break"]
        self._of_tracks = {*self._framing_a_track("opening"), *self._framing_a_track("closing")}
        found = (*self._in_order(), *self._beside_keynotes(), *self._on_other_days(), *self._short_talks())
        self.pairs = list(dict.fromkeys(found)) if instance.shape else []

    def _framing_a_track(self, role: str) -> list[Id]:
        """Where several tracks have an opening, or a closing, each is that of its track."""
        own = [session for session in self._talks if session.role == role and session.track and not session.plenary]
        return [session.id for session in own] if len({session.track for session in own}) > 1 else []

    def rank(self, session: Session) -> int:
        """In the whole event."""
        return ORDINARY if session.id in self._of_tracks else RANKS.get(session.role, ORDINARY)

    def is_for_all(self, session: Session) -> bool:
        """Whether everyone is expected at it."""
        return session.plenary or (session.role not in ("", "break") and session.id not in self._of_tracks)

    def _in_order(self) -> Iterator[Pair]:
        for one in (session for session in self._talks if session.role in RANKS):
            if one.id in self._of_tracks:
                ranks = {s.id: RANKS.get(s.role, ORDINARY) for s in self._talks if s.track == one.track}
            else:
                ranks = {s.id: self.rank(s) for s in self._talks}
            for other, rank in ranks.items():
                if rank != ranks[one.id]:
                    yield Pair(Tie.IN_ORDER, *sorted((one.id, other), key=ranks.__getitem__))

    def _beside_keynotes(self) -> Iterator[Pair]:
        for keynote in (session for session in self._talks if session.role == "keynote" and not session.plenary):
            yield from (Pair(Tie.NOT_BESIDE, keynote.id, other.id) for other in self._talks if other is not keynote)

    def _on_other_days(self) -> Iterator[Pair]:
        """Keynotes; other plenaries; and breaks of one name."""
        alike = defaultdict(list)
        for session in self._instance.sessions if len(self._hours.days) > 1 else ():
            if session.role.endswith("keynote"):
                alike["keynote", ""].append(session.id)
            elif session.plenary and session.role not in RANKS:
                alike[session.role, session.name if session.role else ""].append(session.id)
        for own in alike.values():
            yield from (Pair(Tie.OTHER_DAYS, *two) for two in combinations(own, 2))

    def _short_talks(self) -> Iterator[Pair]:
        by_track = defaultdict(list)
        for session in self._talks:
            if self._hours.is_short(session) and not session.role:
                by_track[session.track].append(session.id)
        for own in by_track.values():
            yield from (Pair(Tie.TOGETHER, *two) for two in pairwise(own))

    def is_broken(self, tie: Tie, one: Held, other: Held) -> bool:
        day_of, block_of = self._instance.timeline.day_of, self._instance.block_of
        on_one_day = day_of[one.first] == day_of[other.first]
        match tie:
            case Tie.IN_ORDER:
                return on_one_day and other.first <= one.last
            case Tie.NOT_BESIDE:
                return other.first <= one.last and one.first <= other.last
            case Tie.OTHER_DAYS:
                return on_one_day
            case Tie.TOGETHER:
                return one.room is not other.room or block_of[one.first] != block_of[other.first]
