"""Which slot each row of a plan means, when its Slot and its Start may disagree.

They do so when one of them was edited, or when slots were added or removed since the plan was written.
Plans have a column that repeats both as they were written, which tells these apart. Without it, the
End, the other rows and their order have to.
"""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cpsched.core.clock import from_stamp, stamp
from cpsched.core.errors import InputError
from cpsched.core.words import fold, shown
from cpsched.reading.account import record
from cpsched.reading.tables.headers import CODE
from cpsched.reading.tables.recognition.terms import headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times.clocks import DateReader, parse_clock, split_span

AS_WRITTEN = "As written"
ROLES = {
    "slot": headed(f"(slot|timeslot|period)({CODE})?", numeric=True),
    "start": headed("start(s|time)?|begins?", "time|when|from"),
    "day": headed("date", "day"),
    "end": headed("end(s|time)?"),
    "as written": headed("aswritten"),
}


def as_written(number: int, start: str) -> str:
    return f"slot {number} at {start}"


class _Entry(NamedTuple):
    row: Row
    number: int | None
    start: str  # spelled as the slots' starts are; may be empty
    matches: list[int]  # the slots that start then


class PlanTimes:
    def __init__(
        self, rows: Sequence[Row], starts: Sequence[str], end_of: Callable[[Row, int], str], date_order: str | None
    ) -> None:
        """`starts` are the slots' as plans write them, and `end_of` gives a row's End in the slot of this number."""
        self._starts, self._end_of = [fold(start) for start in starts], end_of
        known = [start[:10] for start in starts]
        self._dates = DateReader((row.get(role) for row in rows for role in ("day", "start")), date_order, known)
        self._entries = {row.number: self._entry(row) for row in rows}
        both = [entry for entry in self._entries.values() if entry.number is not None and entry.start]
        self._pairs = [(entry.number or 0, entry.start) for entry in both]
        self._disagreeing = [entry for entry in both if entry.number not in entry.matches]

    def _spelled(self, row: Row, text: str) -> str:
        if not text or fold(text) in self._starts:
            return fold(text)
        return stamp(row.build(self._dates.read, text)) or fold(text)

    def _entry(self, row: Row) -> _Entry:
        number, text = row.integer("slot"), split_span(row.get("start"))[0]
        if not any(self._starts):
            return _Entry(row, number, text if number is None else "", [])
        clock = parse_clock(text) if fold(text) not in self._starts else None
        try:
            start = self._spelled(row, f"{row.get('day')} {text}".strip() if clock is not None else text)
        except InputError:
            if number is None:
                raise
            start = ""
        matches = [at for at, own in enumerate(self._starts, 1) if own == start or own.startswith(start + " ")]
        if clock is not None and not row.get("day"):
            matches = [at for at, own in enumerate(self._starts, 1) if parse_clock(own.rpartition(" ")[2]) == clock]
        if written_day := re.search(r" at (\d{4}-\d\d-\d\d) ", row.get("as written")):
            if clock is not None and not row.get("day"):  # a bare time stays on the row's day
                matches = [at for at in matches if self._starts[at - 1].startswith(written_day[1])] or matches
            elif start and not matches and from_stamp(start) is None:
                raise row.error(f"{shown(row.get('start'))} is not a time; write it as in '{written_day[1]} 14:00'")
        return _Entry(row, number, start, matches if start else [])

    def _was_renumbered(self) -> bool:
        """Whether the slots have changed, going by the rows that say how they were written."""
        written = (
            re.fullmatch(r"slot (\d{1,9}) at (.+)", entry.row.get("as written")) for entry in self._entries.values()
        )
        return any(self._starts[int(match[1]) - 1 :][:1] != [fold(match[2])] for match in written if match)

    def _by_witness(self, entry: _Entry, number: int, start: str) -> str:
        if entry.number == number:
            return "start"
        return "slot" if entry.start == fold(start) and not self._was_renumbered() else ""

    def _by_evidence(self, entry: _Entry) -> str:
        row, number = entry.row, entry.number or 0
        end = self._spelled(row, row.get("end"))
        if end and 1 <= number <= len(self._starts) and end == fold(self._end_of(row, number)):
            return "start"  # the End still goes with the Slot
        pairs = sorted(set(self._pairs))
        one_to_one = len(pairs) == len({n for n, _ in pairs}) == len({start for _, start in pairs})
        dated = all(start[:4].isdigit() for _, start in pairs)
        if one_to_one and (not dated or all(a[1] < b[1] for a, b in pairwise(pairs))):  # the slots may have changed
            if len(self._disagreeing) > 1 or not entry.matches and end:
                return "start"
            return "slot" if number < pairs[-1][0] and end else ""
        numbers_in_order = all(a[0] <= b[0] for a, b in pairwise(self._pairs))
        starts_in_order = dated and all(a[1] <= b[1] for a, b in pairwise(self._pairs))
        if numbers_in_order and not starts_in_order and dated:
            return "start"
        return "slot" if (starts_in_order and not numbers_in_order) or (end and entry.matches) else ""

    def slot(self, row: Row) -> int | str | None:
        """Its number; or its start, if no slot starts then; or None if the row has no time."""
        entry = self._entries[row.number]
        if not entry.start or entry.number in entry.matches:
            return entry.number
        if entry.number is not None:
            witness = re.fullmatch(r"slot (\d{1,9}) at (.+)", row.get("as written"))
            counts = self._by_witness(entry, int(witness[1]), witness[2]) if witness else self._by_evidence(entry)
            if not counts:
                raise row.error(
                    f"slot {entry.number} does not start at {row.get('start')}, and there is no telling which "
                    "is meant; "
                    "empty the Slot to go by the Start, or the Start to go by the Slot"
                )
            why = (
                "its Slot was edited, so that counts"
                if counts == "slot"
                else "the Start counts, as it was edited or the slots have changed"
            )
            message = f"{row.table.sheet.label}: where a row's Slot and Start disagree, {why}"
            record(row.table.account.guesses, message, harmless=bool(witness))  # which leaves nothing to guess
            if counts == "slot":
                return entry.number
        if len(entry.matches) > 1 or not any(self._starts):
            raise row.error(
                f"{len(entry.matches) or 'no'} slots start at {shown(row.get('start'))}; give the slot's number"
            )
        return entry.matches[0] if entry.matches else entry.start
