"""A plan as CoSPLib lays it out: the track of each room in each period, an empty row, and the talk in each slot."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from cpsched.academic.formats.cells import Cell, Page
from cpsched.academic.instance import Instance
from cpsched.academic.records import Placement, Solution
from cpsched.core.plan import Grid, Spaced
from cpsched.core.words import count, shown
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.tables.names import Lookup

TITLE = "sol"


def grid(instance: Instance, solution: Solution) -> Grid:
    tracks = [[""] * len(instance.rooms) for _ in instance.periods]
    slots = [[[""] * len(instance.rooms) for _ in range(period.slots)] for period in instance.periods]
    for key, (period, room, start) in instance.seats(solution.placements).items():
        tracks[period][room] = instance.talk[key].track
        for row in slots[period][start : start + instance.talk[key].slots]:
            row[room] = key
    rows = [
        ["", *(room.name for room in instance.rooms)],
        *([period.name, *row] for period, row in zip(instance.periods, tracks)),
        [""] * (len(instance.rooms) + 1),
        *([period.name, *row] for period, own in zip(instance.periods, slots) for row in own),
    ]
    spaced = {name: Spaced(text) for name, text in instance.spellings.items()}
    return [[spaced.get(name, name) for name in row] for row in rows]


def is_laid_out(sheet: Sheet) -> bool:
    """Its corner is empty, and its first period comes again below."""
    names = [cells[0] for _, cells in sheet.rows]
    return len(names) > 2 and not names[0] and bool(names[1]) and names[1] in names[2:]


def _two_parts(page: Page) -> tuple[list[Cell], list[Cell]]:
    """The names of the periods, above and below. The empty row between them may have been lost."""
    names, seen = page.column(0), set[str]()
    for at, cell in enumerate(names):
        if cell.required("session") in seen:
            return names[:at], names[at:]
        seen.add(cell.text)
    return names, []


class _Reader:
    """Names that the input lacks are passed on, for the checker to report."""

    def __init__(self, instance: Instance, sheet: Sheet) -> None:
        self._instance, self._page = instance, Page(sheet)
        self._talks = Lookup((key, key) for key in instance.talk)
        self._tracks = Lookup((name, name) for name in instance.track)
        self._periods = Lookup((name, name) for name in instance.period_number)
        self._rooms = Lookup((name, name) for name in instance.room_number)

    def _runs(self, period: str, room: str, cells: list[Cell]) -> Iterator[Placement]:
        slot = 1
        for text, run in groupby(cells, lambda cell: cell.text):
            own, key = list(run), self._talks.get_or_name(text)
            talk = self._instance.talk.get(key)
            if talk and len(own) != talk.slots:
                cause = f"{key} takes {count(talk.slots, 'slot')}, and stands in {len(own)} here"
                raise own[0].error(f"{cause}; write it in each of its slots, one below the other, and nowhere else")
            if text:
                yield Placement(key, period, room, slot)
            slot += len(own)

    def _require_track(self, stated: Cell, placements: list[Placement]) -> None:
        """A cell that has a track and no talks counts as empty."""
        known = (self._instance.talk[own.talk] for own in placements if own.talk in self._instance.talk)
        tracks = Counter(talk.track for talk in known)
        if stated.text and tracks and self._tracks.get_or_name(stated.text) not in tracks:
            theirs = shown(next(iter(tracks)))
            raise stated.error(f"it says {shown(stated.text)}, but its talks are of {theirs}; move both, or empty it")

    def placements(self) -> Iterator[Placement]:
        page = self._page
        above, below = _two_parts(page)
        page.require_headers()
        track_rows = {cell.text: cell.number for cell in above}
        rows: dict[str, list[int]] = {}
        for cell in below:
            rows.setdefault(cell.required("session"), []).append(cell.number)
        for name, numbers in rows.items():
            for top in (cell for cell in page.header[1:] if cell.text):
                period, room = self._periods.get_or_name(name), self._rooms.get_or_name(top.text)
                own = list(self._runs(period, room, [page.cell(number, top.column) for number in numbers]))
                if name in track_rows:
                    self._require_track(page.cell(track_rows[name], top.column), own)
                yield from own


def read_solution(instance: Instance, sheet: Sheet) -> Solution:
    return Solution(_Reader(instance, sheet).placements())
