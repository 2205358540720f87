"""The slots of a conference from a table: listed one by one, or as each day's hours and breaks."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from typing import Final, NamedTuple

from attrs import evolve

from cpsched.conference.formats.breaks import Pause, among_slots, as_slots, is_break, name_of
from cpsched.conference.records import Slot
from cpsched.core import limits
from cpsched.core.clock import hours_and_minutes
from cpsched.core.words import fold, listing
from cpsched.reading.tables.headers import header_key
from cpsched.reading.tables.table import Table
from cpsched.reading.times.slot_list import in_order, slot_time
from cpsched.reading.times.slot_rows import SlotRow
from cpsched.reading.times.when import When

MINUTE = timedelta(minutes=1)
BLOCK_GAP = 30  # minutes; a longer pause starts a new block
LONGEST_UNENDED = 180  # minutes, for a slot without an end
FINEST_SLOT, COARSEST_SLOT = 5, 60  # minutes, for slots that are cut from hours
# The two places in the clocks of a slot.
START: Final = 0
END: Final = 1


class _Period(NamedTuple):
    """In minutes since midnight."""

    begin: int
    end: int


class _Stretch(NamedTuple):
    """A part of a day's hours without a break, in minutes since midnight."""

    day: SlotRow
    begin: int
    end: int


def _period(slot: SlotRow) -> _Period:
    first, last = slot.clocks
    if first is None or last is None:
        raise slot.row.error("a day's hours need a start and an end")
    return _Period(first // MINUTE, last // MINUTE)


def _stretches(rows: Sequence[SlotRow], pauses: Sequence[Pause]) -> Iterator[_Stretch]:
    for day in (row for row in rows if not is_break(row)):
        begin, closes = _period(day)
        own = sorted(_Period(pause.begin, pause.end) for pause in pauses if pause.day.day == day.day)
        for pause in [*own, _Period(closes, closes)]:
            end = min(pause.begin, closes)
            if begin < end:
                yield _Stretch(day, begin, end)
            begin = max(begin, pause.end)


def _are_hours(table: Table, rows: Sequence[SlotRow], lengths: Sequence[int]) -> bool:
    if "breaks" in table.columns or re.search("hour|^days?$", header_key(table.sheet.title)):
        return True
    if "start" in table.columns and re.search("open|hours", header_key(table.header_of("start"))):
        return True
    days = [row for row in rows if not is_break(row)]
    long = bool(lengths) and all(
        (row.length or 0) >= max(180, 2 * sorted(lengths)[len(lengths) // 2] + 1) for row in days
    )
    if long and not any(row.name for row in days) and len(days) < len(lengths):
        table.guess(
            "its rows were taken as hours in which sessions follow one another; "
            "name them in a column Slot to keep them whole"
        )
        return True
    return False


class Grid:
    """The slots, in blocks. Each also fulfils its own name, day and block, so that `Monday` works as a time need."""

    def __init__(
        self,
        rows: list[SlotRow],
        date_order: str | None,
        lengths: Sequence[int],
        step: int | None,
        changeover: int,
        pauses: Iterable[Pause],
        may_be_hours: bool = True,
    ) -> None:
        """`lengths` are those of the sessions that are given in minutes, and `pauses` the breaks among them."""
        self._pauses = [*among_slots(rows), *pauses]
        self.breaks = as_slots(self._pauses)
        self.table = rows[0].row.table
        self._starts_block: set[int] = set()  # by the identity of a row
        self.from_hours = bool(step) or (may_be_hours and _are_hours(self.table, rows, lengths))
        self.rows = in_order(
            self._cut(rows, lengths, step, changeover) if self.from_hours else self._without_breaks(rows)
        )
        self._usual = self._usual_length()
        self.labels = [self._labels(row) for row in self.rows]
        self.ids = [
            (row.when if row.name_repeats else row.name) or row.when or str(at + 1) for at, row in enumerate(self.rows)
        ]
        self.when = When([slot_time(row, labels) for row, labels in zip(self.rows, self.labels)], date_order)
        self.block_of: list[int] = []
        for before, row in zip([None, *self.rows], self.rows):
            self.block_of.append(0 if before is None else self.block_of[-1] + self._is_new_block(before, row))

    def _without_breaks(self, rows: list[SlotRow]) -> list[SlotRow]:
        closed = [is_break(row) or any(pause.meets(row) for pause in self._pauses) for row in rows]
        if not any(closed) or all(closed):
            return rows
        names = (repr(r.name or r.row.get("labels") or r.when) for r, is_closed in zip(rows, closed) if is_closed)
        self.table.guess(f"no session is put into {listing(dict.fromkeys(names))}")
        self._starts_block = {id(after) for is_closed, after in zip(closed, rows[1:]) if is_closed}
        return [row for row, is_closed in zip(rows, closed) if not is_closed]

    def pauses_called(self, name: str) -> list[Pause]:
        return [pause for pause in self._pauses if fold(name_of(pause)) == fold(name)]

    def slots_beside(self, pauses: Sequence[Pause], later: bool) -> set[int]:
        """Those after a break, or before it. If it is on several days, each day goes by its own."""
        days = list(dict.fromkeys(row.day for row in self.rows))

        def is_later(row: SlotRow) -> bool:
            pause = next((pause for pause in pauses if pause.day.day == row.day), pauses[0])
            if pause.day.day != row.day:
                return pause.day.day not in days[days.index(row.day) :]
            return (row.clocks[START] or timedelta()) // MINUTE >= pause.begin

        return {at for at, row in enumerate(self.rows) if is_later(row) == later}

    def _cut(self, rows: list[SlotRow], lengths: Sequence[int], step: int | None, changeover: int) -> list[SlotRow]:
        stretches, slots = list(_stretches(rows, self._pauses)), list[SlotRow]()
        if step is None:
            step = max(
                FINEST_SLOT,
                math.gcd(COARSEST_SLOT, *lengths, changeover, *(own.end - own.begin for own in stretches)),
            )
            if not lengths:
                self.table.guess(f"the hours were cut into slots of {step} minutes; --slot-minutes changes that")
        limits.at_most(
            sum((own.end - own.begin) // step for own in stretches),
            limits.CONFERENCE_SLOTS,
            "slots (--slot-minutes makes longer ones)",
        )
        for day, begin, end in stretches:
            for start in range(begin, end, step):
                clocks = start * MINUTE, min(end, start + step) * MINUTE
                first = hours_and_minutes(start)
                slots.append(evolve(day, name="", first=first, clocks=clocks))
                if start == begin:
                    self._starts_block.add(id(slots[-1]))
        return slots

    def _pause(self, before: SlotRow, row: SlotRow, since: int) -> int | None:
        """In minutes, from the START or the END of one slot to the start of the next."""
        earlier, later = before.clocks[since], row.clocks[START]
        if earlier is None or later is None:
            return None
        if before.midnight and row.midnight:
            return (
                row.midnight.replace(tzinfo=None) + later - before.midnight.replace(tzinfo=None) - earlier
            ) // MINUTE
        if fold(before.day) == fold(row.day):
            return (later - earlier) // MINUTE
        return 0 if since == END and earlier - later == timedelta(days=1) else None

    def _usual_length(self) -> int | None:
        """Of slots that have no end: the shortest time from one to the next."""
        steps = (
            self._pause(before, row, since=START)
            for before, row in zip(self.rows, self.rows[1:])
            if before.length is None
        )
        return min((step for step in steps if step and 0 < step <= LONGEST_UNENDED), default=None)

    @staticmethod
    def _lies_between(pause: Pause, before: SlotRow, row: SlotRow) -> bool:
        first, last = before.clocks[START], row.clocks[START]
        is_its_day = before.day == row.day == pause.day.day
        return is_its_day and first is not None and last is not None and first < pause.begin * MINUTE < last

    def _is_new_block(self, before: SlotRow, row: SlotRow) -> bool:
        pause, step = self._pause(before, row, since=END), self._pause(before, row, since=START)
        if pause is None and step is not None:
            pause = step - (before.length or self._usual or 0)
        same_day = fold(before.day) == fold(row.day)
        if id(row) in self._starts_block or any(self._lies_between(pause, before, row) for pause in self._pauses):
            return True
        if "block" in row.row.table.columns:
            same_name = fold(before.row.get("block")) == fold(row.row.get("block"))
            adjoins = pause is not None and pause <= BLOCK_GAP
            return not (same_name and (same_day or adjoins))
        if pause is not None and pause > BLOCK_GAP and same_day and before.length is None:
            self.table.guess(
                f"the slots have no end, so {before.first} and {row.first} were kept apart; "
                "add a column End or Block to be sure"
            )
        return not same_day if pause is None else pause > BLOCK_GAP

    @staticmethod
    def _labels(slot: SlotRow) -> list[str]:
        weekday = slot.midnight.strftime("%A") if slot.midnight else ""
        own = [fold(text) for text in (slot.name, slot.day, weekday, slot.row.get("block")) if text]
        return [*(word for row in slot.rows for word in row.words("labels")), *own]

    def note_pauses(self) -> None:
        """Say where a session of several slots may first run on through a pause, or through what may be one."""
        advice = "add a column Block, with another name on each side, to forbid that"
        for at, (before, row) in enumerate(zip(self.rows, self.rows[1:])):
            if self.block_of[at] != self.block_of[at + 1] or "block" in row.row.table.columns:
                continue
            if pause := self._pause(before, row, since=END):
                self.table.guess(f"a session may span the pause of {pause} minutes before {row.when}; {advice}")
                return
            if before.first and before.length is None:
                self.table.guess(
                    f"the slots have no end, so {before.first} and {row.first} were taken as adjoining; {advice}"
                )
                return

    def blocks(self, need_lengths: bool) -> list[list[Slot]]:
        blocks: list[list[Slot]] = [[] for _ in set(self.block_of)]
        if need_lengths and self._usual:
            self.table.guess(
                f"slots without an end were taken to last {self._usual} minutes; add a column End to be sure"
            )
        for number, (row, labels) in enumerate(zip(self.rows, self.labels)):
            minutes = None if row.end else row.length or (self._usual if need_lengths else None)
            clock = None if row.start or row.clocks[START] is None else row.clocks[START] // MINUTE
            day = "" if row.start else row.day
            slot = Slot(
                self.ids[number],
                labels=dict.fromkeys(labels),
                name=row.when or row.name,
                start=row.start,
                end=row.end,
                day=day,
                clock=clock,
                minutes=minutes,
            )
            blocks[self.block_of[number]].append(slot)
        return blocks
