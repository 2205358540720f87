"""What a session or a speaker would rather have, or avoid: times, rooms, or both in one cell."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby

from cpsched.conference.formats.grid import Grid
from cpsched.conference.records import Room, SoftWish
from cpsched.core.validate import Id
from cpsched.core.words import fold, listing, shown, tidy
from cpsched.reading.tables.cells import NOTHING, split_list
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.table import Row

_ROOM = re.compile(r"(?P<negated>(not|no|never|avoid) )?(in )?(the )?(?P<name>.+)")
_CLOCK = re.compile(r"\d[:.h]\d\d|\d ?[ap]\.?m")
_SPAN = re.compile(
    r"(\d\d|[ap]\.?m\.?) ?([-–—]|to|and) ?(\w+ )?\d\d?[:.h ]|\b(not|no|after|before|from|until|till|by)\b|\d-\d\d?[ap]"
)


class SoftWishes:
    def __init__(self, grid: Grid, rooms: Sequence[Room]) -> None:
        self._grid, self._all_rooms = grid, {room.id for room in rooms}
        self._rooms: dict[str, set[Id]] = defaultdict(set)  # by name, and by feature
        for room in rooms:
            for name in (fold(str(room.id)), *room.labels):
                self._rooms[name].add(room.id)

    def _named_rooms(self, text: str) -> tuple[set[Id], bool]:
        """And whether it says not to have them."""
        match = _ROOM.fullmatch(fold(text))
        if fold(text) in self._rooms or not match:
            return self._rooms.get(fold(text), set()), False
        return self._rooms.get(match["name"], set()), bool(match["negated"])

    def _parted(self, cell: str) -> tuple[list[str], list[str]]:
        """The cell's times, and its rooms."""
        times, rooms = list[str](), list[str]()
        for item in (item for item in split_list(cell) if fold(item) not in NOTHING):
            parts = [item] if self._named_rooms(item)[0] else re.split(r" ?, ?| or | and | in ", item)
            own = [part for part in parts if self._named_rooms(part)[0]]
            rooms += own
            times += [part for part in parts if part not in own] if own else [item]
        return times, rooms

    def _of_rooms(self, texts: list[str], avoids: bool, lead: str) -> SoftWish:
        wanted, barred = set[Id](), set[Id]()
        for rooms, negated in map(self._named_rooms, texts):
            (barred if negated or avoids else wanted).update(rooms)
        return SoftWish(f"{lead} {listing(texts)}", rooms=(wanted or self._all_rooms) - barred)

    def _of_times(self, row: Row, text: str, avoids: bool, lead: str) -> Iterator[SoftWish]:
        """Nothing, if none of it is understood."""
        when, beside = self._grid.when, re.fullmatch("(after|before) (?:the )?(.+)", fold(text))
        if beside and (pauses := self._grid.pauses_called(beside[2])):
            chosen = self._grid.slots_beside(pauses, later=(beside[1] == "after") != avoids)
            yield SoftWish(f"{lead} {tidy(text)}", slots=[self._grid.ids[at] for at in chosen])
            return
        meaning = row.build(when.read, text, avoids)
        for item in meaning.unknown + meaning.empty:
            row.note_unmatched(
                f"{shown(item)} matches no slot and no room{nearest(item, [*when.names(), *self._rooms])}"
            )
        slots, words = [self._grid.ids[at] for at in meaning.slots], f"{lead} {tidy(text)}"
        if _CLOCK.search(fold(text)) and not avoids and not _SPAN.search(fold(text)):
            yield SoftWish(words, starts=slots)
        elif slots or not meaning.unknown:
            yield SoftWish(words, slots=slots)

    def on_day(self, day: str) -> list[SoftWish]:
        """Nothing, if there is no such day."""
        slots = [self._grid.ids[at] for at in self._grid.when.read(day).slots] if day else []
        return [SoftWish(f"its title says {day}", slots=slots)] if slots else []

    def usual(self, times: str, minutes: int, on_first_day: bool) -> list[SoftWish]:
        """What belongs before the day's talks, or has no slot at its times, goes to the nearer end of a day."""
        grid, is_early = self._grid, times < "10"
        slots = set() if is_early else grid.when.read(times).slots
        for _, own in groupby(range(len(grid.rows)), lambda at: grid.rows[at].day) if not slots else ():
            inwards = list(own)[:: 1 if times < "12" else -1]
            before = accumulate((grid.rows[at].length or minutes for at in inwards), initial=0)
            slots = slots | {at for at, taken in zip(inwards, before) if taken < minutes}
        chosen = [grid.ids[at] for at in slots if grid.rows[at].day == grid.rows[0].day or not on_first_day]
        words = f"the usual time is {times.replace(';', ' or')}"
        return [SoftWish(words, slots=chosen)] if grid.rows[0].clocks[0] is not None else []

    def of(self, row: Row, whose: str = "the") -> Iterator[SoftWish]:
        for role, lead in (("prefers", f"{whose} wish was for"), ("avoids", f"{whose} wish was to avoid")):
            for times, rooms in map(self._parted, row.each(role)):
                if times:
                    yield from self._of_times(row, "; ".join(times), role == "avoids", lead)
                if rooms:
                    yield self._of_rooms(rooms, role == "avoids", lead)
