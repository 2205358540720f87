"""When a room or a person is unavailable, from a row's cells Available and Unavailable."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from cpsched.core.words import shown
from cpsched.exam.people import Limits
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.table import Row
from cpsched.reading.times.when import SlotTime, When

LONGEST_STAY = 16 * 60  # minutes from a slot's start; nothing is looked at beyond


class Absence(NamedTuple):
    slots: frozenset[int] = frozenset()
    free_for: Limits = ()

    def __or__(self, other: "Absence") -> "Absence":
        least = dict(sorted([*self.free_for, *other.free_for], reverse=True))
        return Absence(self.slots | other.slots, tuple(sorted(least.items())))


class Hours:
    """Slots are counted from 1."""

    def __init__(self, slots: Sequence[SlotTime], date_order: str | None, minds_overstays: bool) -> None:
        self._minds_overstays = minds_overstays
        self._slots, self._date_order = slots, date_order
        self.all = frozenset(range(1, len(slots) + 1))
        self._lasting = cache(self._when_lasting)
        self._limits = cache(self._find_limits)

    def _when_lasting(self, minutes: int) -> When:
        """As if each slot lasted at least so long."""
        slots = [
            own._replace(end=max(own.end or 0, own.start + minutes)) if minutes and own.start is not None else own
            for own in self._slots
        ]
        return When(slots, self._date_order)

    def slots_in(self, row: Row, text: str, ruled_out: bool = False) -> set[int]:
        """With `ruled_out`, the cell lists times to avoid, and the others are returned."""
        when = self._lasting(0)
        meaning = row.build(when.read, text, ruled_out)
        for item in meaning.unknown + (meaning.empty if not meaning.slots and not ruled_out else []):
            advice = "; write slots as in `1; 3-5`, `2027-06-10` or `Fri 9:00-12:00`, as text"
            raise row.error(f"there is no slot {shown(item)}{nearest(item, when.names()) or advice}")
        for item in meaning.empty:
            if not self._minds_overstays or self._lasting(LONGEST_STAY).read(item, ruled_out).empty:
                row.note_unmatched(f"{shown(item)} matches no slot")
        return {slot + 1 for slot in meaning.slots}

    def _find_limits(self, text: str, ruled_out: bool) -> Limits:
        """For the slots that a cell allows, but not for however long. Those that a later slot implies are left out."""

        @cache
        def allowed(minutes: int) -> set[int]:
            return self._lasting(minutes).read(text, ruled_out).slots

        def is_too_long(at: int, minutes: int) -> bool:
            return at not in allowed(minutes)

        closed = {(own.day, own.start) for at, own in enumerate(self._slots) if at not in allowed(0)}
        limits = []
        for at in allowed(0) - allowed(LONGEST_STAY):
            minutes = bisect_left(range(LONGEST_STAY), True, key=partial(is_too_long, at)) - 1
            if (self._slots[at].day, (self._slots[at].start or 0) + minutes) not in closed:
                limits.append((at + 1, minutes))
        return tuple(limits)

    def absence(self, row: Row, available: str = "available", unavailable: str = "unavailable") -> Absence:
        """From the cells of these roles."""
        absence = Absence()
        for role, ruled_out in ((available, False), (unavailable, True)):
            if text := "; ".join(row.each(role)):
                away = self.all - self.slots_in(row, text, ruled_out)
                absence |= Absence(away, self._limits(text, ruled_out) if self._minds_overstays else ())
        return absence
