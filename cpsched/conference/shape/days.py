"""The figures that follow from all the sessions of a day."""

from statistics import median_low
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.records import Session
from cpsched.conference.shape.hours import Hours, hull, stretch
from cpsched.conference.shape.roles import Roles


class Use(NamedTuple):
    """What some sessions take of a day, or of a room on that day."""

    running: int = 0  # sets of slots
    busy: int = 0  # with what follows each, as `Hours.free_again` has it
    for_all: int = 0  # the busy slots of those at which everyone is expected
    lengths: int = 0  # the sum of their minutes
    slot_minutes: int = 0  # the same in whole slots

    def plus(self, other: "Use") -> "Use":
        running, busy, for_all = self.running | other.running, self.busy | other.busy, self.for_all | other.for_all
        return Use(running, busy, for_all, self.lengths + other.lengths, self.slot_minutes + other.slot_minutes)


class Days:
    def __init__(self, instance: Instance, hours: Hours, roles: Roles) -> None:
        self._hours, self._roles = hours, roles
        lengths = [hours.length(session) for session in instance.sessions]
        whole = max(1, sum(hours.room_minutes))
        self.shares = [sum(lengths) * own // whole for own in hours.room_minutes]  # each day's, of the minutes
        self.leeway = median_low(lengths or [0]) // 2 + 1  # by which a day may differ from its share

    def use(self, session: Session, first: int, last: int) -> Use:
        hours = self._hours
        running, busy = stretch(first, last + 1), stretch(first, hours.free_again(session, first, last))
        return Use(
            running=running,
            busy=busy,
            for_all=busy if self._roles.is_for_all(session) else 0,
            lengths=hours.length(session),
            slot_minutes=hours.minutes(running),
        )

    def figures(self, day: int, use: Use) -> dict[str, int]:
        """A day without sessions is late only if it is the first."""
        slots, minutes = self._hours.days[day], self._hours.minutes
        before_the_first = (use.running & -use.running) - 1 if use.running or day == 0 else 0
        side_by_side = use.slot_minutes - minutes(use.running)
        return {
            "late_starts": minutes(slots & before_the_first),
            "day_holes": minutes(slots & hull(use.running) & ~use.busy),
            "early_ends": min(side_by_side, minutes(slots & ~stretch(0, use.busy.bit_length()))),
            "uneven_days": max(0, abs(use.lengths - self.shares[day]) - self.leeway),
        }

    def idle_slots(self, day: int, running: int, excused: int) -> int:
        """Of a room. It waits for nothing while it is busy, or while everyone is elsewhere."""
        return self._hours.days[day] & hull(running) & ~excused

    def room_holes(self, day: int, use: Use, for_all: int) -> int:
        return self._hours.minutes(self.idle_slots(day, use.running, use.busy | for_all))
