"""The hours of the days, as the shape counts them. A set of slots is a whole number, with a bit for each position."""

from collections import defaultdict
from statistics import mean

from cpsched.conference.instance import Instance
from cpsched.conference.records import Session, Slot

ROUND = 15  # minutes: sessions start on the quarter hours
SHORT = 10  # minutes: a talk up to this long may start at any time, and a wait up to this long is no hole


def stretch(first: int, end: int) -> int:
    return (1 << end) - (1 << first)


def hull(slots: int) -> int:
    """From the first of them to the last."""
    return (1 << slots.bit_length()) - (slots & -slots) if slots else 0


def _is_off_the_quarter(slot: Slot) -> bool:
    """Slots of a quarter of an hour or more are the organiser's own times."""
    clock = slot.start.minute if slot.start else slot.clock
    return clock is not None and clock % ROUND != 0 and (slot.length or ROUND) < ROUND


class Hours:
    def __init__(self, instance: Instance) -> None:
        self._instance, timeline = instance, instance.timeline
        closed = instance.closed_slots.values()
        open_rooms = [sum(at not in own for own in closed) for at in range(len(instance.slots))]
        self.worth = [minutes if rooms else 0 for minutes, rooms in zip(timeline.minutes, open_rooms)]  # of each slot
        self._by_worth: dict[int, int] = defaultdict(int)
        self.days = [0] * (max(timeline.day_of, default=-1) + 1)  # the slots of each
        self.room_minutes = [0] * len(self.days)
        for at, day in enumerate(timeline.day_of):
            self._by_worth[self.worth[at]] |= 1 << at
            self.days[day] |= 1 << at
            self.room_minutes[day] += self.worth[at] * open_rooms[at]
        self.is_round = [
            at == 0 or not _is_off_the_quarter(slot) for own in instance.blocks for at, slot in enumerate(own)
        ]
        self._usual_slot = round(mean(timeline.minutes or [1]))

    def minutes(self, slots: int) -> int:
        """Those in which a room is open."""
        total = 0
        for worth, own in self._by_worth.items():
            total += worth * (slots & own).bit_count()
        return total

    def length(self, session: Session) -> int:
        """In minutes, wherever it runs."""
        is_timed = self._instance.timeline.has_lengths
        return session.minutes if session.minutes and is_timed else session.duration * self._usual_slot

    def is_short(self, session: Session) -> bool:
        return self.length(session) <= SHORT

    def free_again(self, session: Session, first: int, last: int) -> int:
        """The slot after the session, its changeover, and a short wait for a round time. It stops at the day's end."""
        timeline = self._instance.timeline
        free = timeline.reach(first, last, session.minutes, self._instance.changeover)
        next_round = free
        while next_round < len(self.is_round) and not self.is_round[next_round]:
            next_round += 1
        if timeline.elapsed[next_round] - timeline.elapsed[free] <= SHORT and not self.is_short(session):
            free = next_round
        while free > last + 1 and timeline.day_of[free - 1] != timeline.day_of[first]:
            free -= 1
        return free
