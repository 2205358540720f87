"""The periods of an organiser's own sheets, how many slots each has, and how many each paper takes."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import timedelta
from statistics import mode
from typing import NamedTuple

from attrs import evolve

from cpsched import conference
from cpsched.academic.records import Period
from cpsched.academic.zones import zone_of
from cpsched.conference.formats.breaks import among_slots, is_break
from cpsched.conference.formats.grid import FINEST_SLOT, Grid
from cpsched.conference.formats.needs import Needs
from cpsched.conference.formats.soft_wishes import SoftWishes
from cpsched.core.words import count, fold, listing
from cpsched.reading.tables.cells import Length
from cpsched.reading.tables.table import Row
from cpsched.reading.times.slot_rows import SlotRow


class Penalties(NamedTuple):
    """A mark for each wish that a period, or a room, would not meet."""

    periods: Counter[str]
    rooms: Counter[str]


def _lengths(papers: Sequence[Row], most_slots: int) -> list[Length | None]:
    """Numbers without a unit count slots, unless no period has that many."""
    stated = [row.length("duration") for row in papers]
    bare = [(own.amount, row) for own, row in zip(stated, papers) if own and not own.unit]
    unit = "minutes" if any(amount > most_slots for amount, _ in bare) else "slots"
    if bare:
        table = bare[0][1].table
        other = table.option("slots" if unit == "minutes" else "minutes", "duration")
        table.guess(f"{table.header_of('duration')!r} was read as {unit}; {other} overrules")
    return [own and Length(own.amount, own.unit or unit) for own in stated]


class Timetable:
    """It also reads what other rows say of times and rooms."""

    def __init__(self, rows: list[SlotRow], rooms: Sequence[str], date_order: str | None) -> None:
        others = [row for row in rows if not is_break(row) or row.row.integer("talks")] or rows
        self._grid = grid = Grid(others, date_order, (), None, 0, among_slots(rows), may_be_hours=False)
        are_named = len({fold(row.name) for row in grid.rows} - {""}) == len(grid.rows)
        self._names = {key: row.name if are_named else key for key, row in zip(grid.ids, grid.rows)}
        self._slots, self._rooms = [slot for block in grid.blocks(need_lengths=False) for slot in block], rooms
        self._needs = Needs(grid)
        self._wishes = SoftWishes(grid, [conference.Room(name) for name in rooms])
        self._counts = [row.row.integer("talks") for row in grid.rows]
        self.table, self.periods, self.breaks = grid.table, list[Period](), list(grid.breaks)

    def local_zone(self) -> str:
        """As the table states it; empty if it does not."""
        stated = {fold(row.row.given("time zone")): row.row for row in self._grid.rows if row.row.given("time zone")}
        for row in stated.values():
            row.build(zone_of, row.get("time zone"))
        if len(stated) > 1:
            raise list(stated.values())[1].error("the periods have several time zones; give all their times in one")
        return next((row.get("time zone") for row in stated.values()), "")

    def _period(self, slot: conference.Slot, slots: int) -> Period:
        name = self._names[str(slot.id)]
        return Period(name, slots, slot.start, slot.end, day=slot.day, clock=slot.clock, minutes=slot.minutes)

    def _take_counted(self) -> None:
        """A row without talks, such as a keynote's, is published across the rooms."""
        for row, slot, talks in zip(self._grid.rows, self._slots, self._counts):
            if talks:
                self.periods.append(row.row.build(self._period, slot, talks))
            elif slot.length and (slot.start or slot.clock is not None):
                self.breaks.append(
                    evolve(slot, id=f"break: {slot.id}", name=row.name or row.row.get("labels") or "Break")
                )
        if empty := [name for name, talks in zip(self._names.values(), self._counts) if talks is None]:
            self.table.guess(
                f"no paper is put into {listing(empty)}, for want of a number of talks; write 0 to be sure"
            )

    def _take_cut(self, minutes: int) -> None:
        for row, slot in zip(self._grid.rows, self._slots):
            if not slot.length:
                raise row.row.error("a period needs a number of talks, or else a start and an end")
            if slots := slot.length // minutes:
                period = self._period(slot, slots)
                end = period.start and period.start + timedelta(minutes=slots * minutes)
                self.periods.append(evolve(period, end=end, minutes=None if end else slots * minutes))

    def _shortest_slot(self, asking: Row) -> float:
        if not all(period.length for period in self.periods):
            raise asking.error(
                "a length in minutes needs periods with a start and an end; add those, or give it in slots"
            )
        lengths = {(period.length or 0) / period.slots for period in self.periods}
        if len(lengths) > 1:
            self.table.guess(
                f"its slots differ in length, so papers are measured by the shortest: {min(lengths):.3g} minutes; "
                "to go by minutes alone, delete its numbers of talks, and give --problem academic"
            )
        return min(lengths)

    def measure(self, papers: Sequence[Row], slot_minutes: int | None) -> list[int]:
        """Make the periods, and return the slots that each paper takes."""
        most = max((talks or 0 for talks in self._counts), default=0)
        lengths = _lengths(papers, most)
        timed = {at: own.minutes() for at, own in enumerate(lengths) if own and own.unit != "slots"}
        if most and slot_minutes:
            raise self.table.error("--slot-minutes does not apply, as this table gives the number of talks")
        if most:
            self._take_counted()
            slot = self._shortest_slot(papers[min(timed)]) if timed else 1
        elif timed or slot_minutes:
            slot = slot_minutes or max(FINEST_SLOT, math.gcd(*timed.values()))
            self._take_cut(slot)
        else:
            advice = "add a column Talks, with how many a room holds in each, or give --slot-minutes"
            raise self.table.error(f"nothing says how many papers fit into a period; {advice}")
        if timed and (missing := [at for at, own in enumerate(lengths) if own is None]) and not most:
            usual = mode(timed.values())
            timed |= dict.fromkeys(missing, usual)
            papers[missing[0]].table.guess(
                f"{count(len(missing), 'paper')} with no length got the commonest: {usual} minutes"
            )
        return [
            math.ceil(timed[at] / slot - 1e-9 if at in timed else own.amount if own else 1)
            for at, own in enumerate(lengths)
        ]

    def barred(self, rows: Iterable[Row]) -> set[str]:
        """The periods that these rows, all of one thing or person, rule out."""
        needs, names = set(self._needs.any_of(rows)), {period.name for period in self.periods}
        return names & {name for name, own in zip(self._names.values(), self._grid.labels) if not needs.issubset(own)}

    def penalties(self, rows: Iterable[Row]) -> Penalties:
        found = Penalties(Counter(), Counter())
        for wish in (wish for row in rows for wish in self._wishes.of(row)):
            if wish.rooms is not None:
                found.rooms.update(room for room in self._rooms if room not in wish.rooms)
            else:
                wanted = {self._names[str(key)] for key in wish.slots or wish.starts or ()}
                found.periods.update(period.name for period in self.periods if wanted and period.name not in wanted)
        return found
