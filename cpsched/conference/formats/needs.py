"""Needs and availability from a row. Each becomes a label, which the slots that meet it are given."""

from collections.abc import Collection, Iterable

from cpsched.conference.formats.grid import Grid
from cpsched.conference.formats.recognition.days import day_in
from cpsched.core.words import fold, listing, shown, tidy
from cpsched.reading.account import record
from cpsched.reading.tables.cells import NOTHING, split_list, split_words, tick
from cpsched.reading.tables.names import nearest
from cpsched.reading.tables.rooms import note_unmet_needs, ticked_needs
from cpsched.reading.tables.table import Row, Table


def _is_one_date(item: str) -> bool:
    return "," in item and item.rstrip()[-4:].isdigit() and ":" not in item


def _items(text: str) -> list[str]:
    """Those of a list, in which the comma of a date such as `May 3, 2027` parts nothing."""
    items = []
    for entry in split_list(text):
        if fold(entry) not in NOTHING:
            items += [entry] if _is_one_date(entry) else split_words(entry)
    return items


class Needs:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._written = [set(labels) for labels in grid.labels]

    def label(self, text: str, slots: Collection[int]) -> str:
        """A need that exactly these slots meet."""
        label = fold(text)
        while (holders := {at for at, own in enumerate(self._grid.labels) if label in own}) and holders != set(slots):
            label += "*"
        for at in set(slots) - holders:
            self._grid.labels[at].append(label)
        return label

    def slots(self, row: Row, text: str, ruled_out: bool = False) -> set[int]:
        """A time to avoid that is not understood is refused, as the rule would be lost."""
        meaning = row.build(self._grid.when.read, text, ruled_out)
        for item in meaning.unknown + meaning.empty:
            cause = f"{shown(item)} matches no slot{nearest(item, self._grid.when.names())}"
            if meaning.excludes and item in meaning.unknown:
                raise row.error(f"{cause}; write days, dates or times, as in `Fri; Sat 14:00-18:00`")
            row.note_unmatched(cause)
        return meaning.slots

    def _day(self, table: Table, title: str) -> set[int]:
        """The slots that a column of ticks is named for."""
        meaning = Row(table, table.frame.header_number, []).build(self._grid.when.read, day_in(title))
        if not meaning.slots:
            record(table.account.unmatched, f"{table.sheet.label}: the column {title!r} matches no slot")
        return meaning.slots

    def _all_of(self, row: Row) -> list[str]:
        """Under Time needs, a list means all of its items."""
        needs: dict[str, set[int]] = {}
        for item in _items("\n".join(row.each("time needs"))):
            written = {at for at, own in enumerate(self._written) if fold(item) in own}
            slots = written or self.slots(row, item)
            needs[self.label(item, slots)] = slots
        if len(needs) > 1 and all(needs.values()) and not set.intersection(*needs.values()):
            row.note_unmatched(
                (
                    f"no slot meets all of {listing(map(repr, needs))}; "
                    "under the header Availability, a list means any of its items"
                ),
            )
        return list(needs)

    def times(self, row: Row) -> list[str]:
        needs = self._all_of(row)
        for role in ("available", "day"):
            if row.given(role):
                needs.append(self.label(row.each(role)[0], self.slots(row, row.each(role)[0])))
        if row.given("unavailable") and tick(row.get("unavailable")) is not False:
            text = row.each("unavailable")[0]
            needs.append(self.label("not " + tidy(text), self.slots(row, text, ruled_out=True)))
        days = row.table.columns.get("day ticks", [])
        away = [row.table.title(at) for at in days if not tick(row.cell(at))]
        if away and any(row.cell(at) for at in days):
            barred = set[int]().union(*(self._day(row.table, title) for title in away))
            needs.append(self.label(f"not {listing(away)}", set(range(len(self._written))) - barred))
        return list(dict.fromkeys(needs))

    def any_of(self, rows: Iterable[Row]) -> list[str]:
        """Several rows for one person add to the times when they are available, and to those when they are not."""
        rows = list(rows)
        offers = [row for row in rows if row.given("available")]
        if len({fold(row.get("available")) for row in offers}) < 2:
            return list(dict.fromkeys(need for row in rows for need in self.times(row)))
        slots = set[int]().union(*(self.slots(row, row.each("available")[0]) for row in offers))
        own = {self.times(row)[len(self._all_of(row))] for row in offers}
        others = [need for row in rows for need in self.times(row) if need not in own]
        return list(dict.fromkeys([self.label("; ".join(row.get("available") for row in offers), slots), *others]))


def room_needs(row: Row, offered: Collection[str]) -> list[str]:
    needs = [word for word in row.words("room needs") if word != "no"] + ticked_needs(row)
    note_unmet_needs(row, needs, offered)
    return list(dict.fromkeys(needs))
