"""The figures that follow from a session's own time, or from its own room."""

import math
from collections.abc import Hashable

from cpsched.conference.instance import Instance
from cpsched.conference.records import UNLIMITED, Room, Session, SoftWish
from cpsched.conference.shape.hours import ROUND, Hours, stretch
from cpsched.conference.shape.roles import ORDINARY, Roles
from cpsched.core.validate import Id


def _size(room: Room) -> tuple[float, bool]:
    return math.inf if room.capacity == UNLIMITED else room.capacity, room.main


class Places:
    def __init__(self, instance: Instance, hours: Hours, roles: Roles) -> None:
        self._instance, self._hours, self._roles = instance, hours, roles
        self._by_size = sorted(instance.rooms, key=_size, reverse=True)  # equal ones keep their order
        self._suitable: dict[frozenset[str], dict[Id, int]] = {}
        self._needs = {
            key: frozenset(n for own in instance.needers(key) for n in own.room_needs) for key in instance.session
        }
        framing = [session for session in instance.sessions if roles.rank(session) != ORDINARY]
        self._own_day = {session.id: self._day_of(session) for session in framing}
        self._opening_minutes = [0] * len(hours.days)
        for session in (session for session in framing if roles.rank(session) < ORDINARY and hours.days):
            quarters = math.ceil((hours.length(session) + instance.changeover) / ROUND)
            self._opening_minutes[self._own_day[session.id]] += ROUND * quarters

    def _day_of(self, session: Session) -> int:
        """For an opening the first that suits its needs and soft wishes, and for a closing the last."""
        instance = self._instance
        needs = {need for own in instance.needers(session.id) for need in own.time_needs}
        wished = [own for wish in instance.soft_wishes[session.id] for own in (wish.slots, wish.starts) if own]
        days = (
            day
            for day, slot in zip(instance.timeline.day_of, instance.slots)
            if needs.issubset(slot.labels) and all(slot.id in own for own in wished)
        )
        last = max(instance.timeline.day_of, default=0)
        return min(days, default=0) if self._roles.rank(session) < ORDINARY else max(days, default=last)

    def _ranks(self, session: Session) -> dict[Id, int]:
        """The rooms that suit it and its speakers, numbered from the largest."""
        if (needs := self._needs[session.id]) not in self._suitable:
            rooms = (room for room in self._by_size if needs.issubset(room.labels))
            self._suitable[needs] = {room.id: rank for rank, room in enumerate(rooms)}
        return self._suitable[needs]

    def missed_times(self, session: Session, first: int, last: int) -> list[SoftWish]:
        def is_met(wish: SoftWish) -> bool:
            slots = [slot.id for slot in self._instance.slots[first : last + 1]]
            starts_well = wish.starts is None or slots[0] in wish.starts
            return starts_well and (wish.slots is None or wish.slots.issuperset(slots))

        return [wish for wish in self._instance.soft_wishes[session.id] if not is_met(wish)]

    def missed_rooms(self, session: Session, room: Room) -> list[SoftWish]:
        wishes = self._instance.soft_wishes[session.id]
        return [wish for wish in wishes if wish.rooms is not None and room.id not in wish.rooms]

    def time_sort(self, session: Session) -> Hashable:
        """Sessions of one sort have the same figures at any time."""
        is_special = session.role or self._instance.soft_wishes[session.id]
        return session.id if is_special else (session.duration, session.minutes)

    def room_sort(self, session: Session) -> Hashable:
        """Sessions of one sort have the same figures in any room."""
        is_special = session.role or session.plenary or self._instance.soft_wishes[session.id]
        return session.id if is_special else self._needs[session.id]

    def at_time(self, session: Session, first: int, last: int) -> dict[str, int]:
        hours, day = self._hours, self._instance.timeline.day_of[first]
        figures = {"soft_wishes_missed": len(self.missed_times(session, first, last))}
        if not self._instance.shape:
            return figures
        figures["odd_starts"] = int(not hours.is_round[first] and not hours.is_short(session))
        if session.id in self._own_day:
            figures["out_of_order"] = abs(day - self._own_day[session.id])
        if session.role == "keynote":
            before = hours.minutes(hours.days[day] & stretch(0, first))
            figures["late_keynotes"] = max(0, before - self._opening_minutes[day])
        return figures

    def in_room(self, session: Session, room: Room) -> dict[str, int]:
        figures = {"soft_wishes_missed": len(self.missed_rooms(session, room))}
        if not self._instance.shape or session.role == "break":
            return figures
        ranks = self._ranks(session)
        figures["side_rooms"] = ranks.get(room.id, len(ranks))
        if ranks and self._roles.is_for_all(session):
            figures["small_plenaries"] = int(_size(room) < _size(self._instance.room[next(iter(ranks))]))
        return figures
