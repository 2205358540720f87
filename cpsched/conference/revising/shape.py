"""What one session adds to the figures of the shape, at any place among the others."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from cpsched.conference.quality import Held
from cpsched.conference.records import Room, Session
from cpsched.conference.revising.desk import Desk
from cpsched.conference.shape.days import Use
from cpsched.conference.shape.measure import shape_of
from cpsched.conference.shape.roles import Tie
from cpsched.core.advice import changed, undone


class ShapeAddition:
    """The session is not on the desk."""

    def __init__(self, desk: Desk, session: Session) -> None:
        self._instance, self._session = desk.instance, session
        self._shape = shape = shape_of(desk.instance)
        self._held = {entry.session.id: entry for entry in desk.held(desk.spots)} if desk.instance.shape else {}
        self._days = shape.day_plans(self._held.values())
        own = [pair for pair in shape.roles.pairs if session.id in (pair.one, pair.other)]
        placed = [pair for pair in own if pair.one in self._held or pair.other in self._held]
        self._by_time = [pair for pair in placed if pair.tie in (Tie.IN_ORDER, Tie.OTHER_DAYS)]
        # A keynote has such a pair with every session, so only those are looked at that run beside it.
        rivals = Counter(key for pair in placed if pair.tie == Tie.NOT_BESIDE for key in (pair.one, pair.other))
        self._rivals, self._running = rivals, desk.running
        together = (key for pair in placed if pair.tie == Tie.TOGETHER for key in (pair.one, pair.other))
        self._neighbours = [self._held[key] for key in together if key != session.id]  # in a row of short talks
        self._uses: dict[int, Use] = {}  # by the first slot

    def _use(self, first: int, last: int) -> Use:
        if first not in self._uses:
            self._uses[first] = self._shape.days.use(self._session, first, last)
        return self._uses[first]

    def _broken(self, own: Held) -> Counter[str]:
        held, is_broken = self._held, self._shape.roles.is_broken
        return Counter(tie.figure for tie, a, b in self._by_time if is_broken(tie, held.get(a, own), held.get(b, own)))

    def at_time(self, first: int, last: int) -> dict[str, float]:
        shape, day = self._shape, self._instance.timeline.day_of[first]
        figures = changed(shape.places.at_time(self._session, first, last))
        if not self._instance.shape:
            return figures
        before, after = self._days[day].use, self._days[day].use.plus(self._use(first, last))
        beside = set(chain.from_iterable(self._running[first : last + 1])) if self._rivals else ()
        excused = sum(
            shape.days.room_holes(day, use, after.for_all) - shape.days.room_holes(day, use, before.for_all)
            for use in (self._days[day].rooms.values() if after.for_all != before.for_all else ())
        )
        return changed(
            figures,
            self._broken(Held(self._session, self._instance.rooms[0], first, last)),
            shape.days.figures(day, after),
            undone(shape.days.figures(day, before)),
            {"room_holes": excused, "beside_keynotes": sum(self._rivals[key] for key in beside if key in self._held)},
        )

    def in_room(self, room: Room) -> dict[str, int]:
        return self._shape.places.in_room(self._session, room)

    def among_its_sessions(self, room: Room, times: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """For each first and last slot, the changes in `room_holes` and in `short_talks_apart`."""
        counts = self._instance.shape and self._session.role != "break"
        idle_slots, day_of = self._shape.days.idle_slots, self._instance.timeline.day_of
        in_room = [plan.rooms.get(room.id, Use()) for plan in self._days]
        excused = [use.busy | plan.use.for_all for use, plan in zip(in_room, self._days)]
        idle = [idle_slots(day, use.running, excused[day]) for day, use in enumerate(in_room)]
        block_of = self._instance.block_of
        blocks = [block_of[other.first] for other in self._neighbours if other.room is room]
        for first, last in times:
            holes = cuts = 0
            if counts:
                own, day = self._uses.get(first) or self._use(first, last), day_of[first]
                before = idle[day] & ~own.for_all  # `at_time` has counted what a plenary excuses
                after = idle_slots(day, in_room[day].running | own.running, excused[day] | own.busy)
                if after != before:
                    holes = self._shape.hours.minutes(after) - self._shape.hours.minutes(before)
                cuts = len(self._neighbours) - blocks.count(block_of[first])
            yield holes, cuts
