"""What one session adds to the figures of the shape, at any place among the others."""

from collections import Counter

from cpsched.conference.quality import Held
from cpsched.conference.records import Room, Session
from cpsched.conference.revising.desk import Desk
from cpsched.conference.shape.days import Use
from cpsched.conference.shape.measure import shape_of
from cpsched.conference.shape.roles import Pair, Tie
from cpsched.core.advice import changed, undone

_UNUSED = Use()


class ShapeAddition:
    """The session is not on the desk."""

    def __init__(self, desk: Desk, session: Session) -> None:
        self._instance, self._session = desk.instance, session
        self._shape = shape = shape_of(desk.instance)
        self._held = {entry.session.id: entry for entry in desk.held(desk.spots)} if desk.instance.shape else {}
        self._days = shape.day_plans(self._held.values())
        own = [pair for pair in shape.roles.pairs if session.id in (pair.one, pair.other)]
        placed = [pair for pair in own if pair.one in self._held or pair.other in self._held]
        self._by_time = [pair for pair in placed if pair.tie != Tie.TOGETHER]
        self._by_room = [pair for pair in placed if pair.tie == Tie.TOGETHER]
        self._uses: dict[int, Use] = {}  # by the first slot

    def _use(self, first: int, last: int) -> Use:
        if first not in self._uses:
            self._uses[first] = self._shape.days.use(self._session, first, last)
        return self._uses[first]

    def _broken(self, pairs: list[Pair], own: Held) -> Counter[str]:
        held, is_broken = self._held, self._shape.roles.is_broken
        return Counter(tie.figure for tie, a, b in pairs if is_broken(tie, held.get(a, own), held.get(b, own)))

    def at_time(self, first: int, last: int) -> dict[str, float]:
        shape, day = self._shape, self._instance.timeline.day_of[first]
        figures = changed(shape.places.at_time(self._session, first, last))
        if not self._instance.shape:
            return figures
        before, after = self._days[day].use, self._days[day].use.plus(self._use(first, last))
        excused = sum(
            shape.days.room_holes(day, use, after.for_all) - shape.days.room_holes(day, use, before.for_all)
            for use in (self._days[day].rooms.values() if after.for_all != before.for_all else ())
        )
        return changed(
            figures,
            self._broken(self._by_time, Held(self._session, self._instance.rooms[0], first, last)),
            shape.days.figures(day, after),
            undone(shape.days.figures(day, before)),
            {"room_holes": excused},
        )

    def in_room(self, room: Room) -> dict[str, int]:
        return self._shape.places.in_room(self._session, room)

    def among_its_sessions(self, room: Room, first: int, last: int) -> tuple[int, int]:
        """The changes in `room_holes` and `short_talks_apart`. It is asked for every place, so it makes no dict."""
        if not self._instance.shape or self._session.role == "break":
            return 0, 0
        days, day, own = self._shape.days, self._instance.timeline.day_of[first], self._use(first, last)
        before, holes = self._days[day].rooms.get(room.id, _UNUSED), 0
        if own.busy & ~before.busy or own.running & ~before.running:
            for_all = self._days[day].use.for_all | own.for_all
            holes = days.room_holes(day, before.plus(own), for_all) - days.room_holes(day, before, for_all)
        return holes, self._broken(
            self._by_room, Held(self._session, room, first, last)
        ).total() if self._by_room else 0
