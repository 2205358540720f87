"""The slots of a conference on the clock: how many a session takes from each start, and when it ends."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import accumulate
from typing import Protocol

from cpsched.core.clock import minutes_between

NOMINAL_MINUTES = 60  # what a slot without times counts for, in the figures of the second goal
TWO_DAYS = 2880


class TimedSlot(Protocol):
    @property
    def start(self) -> datetime | None: ...
    @property
    def day(self) -> str: ...
    @property
    def clock(self) -> int | None: ...
    @property
    def length(self) -> int | None: ...


class Timeline:
    """Slots are given by their positions. A length is a number of slots, and of minutes if that is known."""

    def __init__(self, blocks: Sequence[Sequence[TimedSlot]]) -> None:
        self._slots = slots = [slot for block in blocks for slot in block]
        days: dict[object, int] = {}
        self.day_of: list[int] = []  # a block belongs to the day on which it starts
        for number, block in enumerate(blocks):
            for _ in block:
                day = block[0].start.date() if block[0].start else block[0].day or number
                self.day_of.append(days.setdefault(day, len(days)))
        self.has_lengths = all(slot.length for slot in slots)
        self.minutes = [slot.length or NOMINAL_MINUTES for slot in slots]
        self.elapsed = list(accumulate(self.minutes, initial=0))  # the minutes of all earlier slots
        self.starts: list[int] = []  # in minutes; empty unless every slot has its times
        if self.has_lengths and all(slot.start for slot in slots):
            moments = [slot.start for slot in slots if slot.start]
            self.starts = [minutes_between(moments[0], moment) for moment in moments]
        elif self.has_lengths and all(slot.clock is not None for slot in slots):
            self.starts = [TWO_DAYS * day + (slot.clock or 0) for day, slot in zip(self.day_of, slots)]
        if self.starts != sorted(self.starts):
            self.starts = []

    def locate(self, pause: TimedSlot) -> tuple[int, int]:
        """The day of a break between the slots, and the position of the slot after it."""

        def distance(slot: TimedSlot) -> tuple[bool, int]:
            """Whether it is on another day, and the minutes from the break to it."""
            if pause.start and slot.start:
                return slot.start.date() != pause.start.date(), minutes_between(pause.start, slot.start)
            return slot.day != pause.day, (slot.clock or 0) - (pause.clock or 0)

        distances = list(map(distance, self._slots))
        nearest = min(range(len(distances)), key=lambda at: (distances[at][0], abs(distances[at][1])), default=None)
        return (0, 0) if nearest is None else (self.day_of[nearest], nearest + (distances[nearest][1] < 0))

    def span(self, first: int, slots: int, minutes: int | None) -> int:
        """The slots that it takes. They may run past the last one."""
        if not (minutes and self.has_lengths):
            return slots
        return bisect_left(self.elapsed, self.elapsed[first] + minutes) - first

    def _unused(self, first: int, last: int, minutes: int | None) -> int:
        return max(0, self.elapsed[last + 1] - self.elapsed[first] - minutes) if minutes and self.has_lengths else 0

    def end_minute(self, first: int, last: int, minutes: int | None) -> int:
        return self.starts[last] + self.minutes[last] - self._unused(first, last, minutes)

    def end(self, first: int, last: int, minutes: int | None) -> datetime | None:
        start, length = self._slots[last].start, self._slots[last].length
        return start + timedelta(minutes=length - self._unused(first, last, minutes)) if start and length else None

    def reach(self, first: int, last: int, minutes: int | None, changeover: int) -> int:
        """The first slot in which its room, or its speaker, is free again."""
        free = last + 1
        while (
            changeover
            and free < len(self.starts)
            and self.starts[free] < self.end_minute(first, last, minutes) + changeover
        ):
            free += 1
        return free
