"""A workbook of CoSPLib. Its sheets have fixed names, and each matrix is read by the names of its rows and columns."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from attrs import fields_dict

from cpsched.academic.formats.cells import Cell, Names, Page
from cpsched.academic.instance import Instance
from cpsched.academic.records import Hours, Period, Room, Talk, Track
from cpsched.academic.weights import Weights
from cpsched.academic.zones import calendar_name, zone_of
from cpsched.core import limits
from cpsched.core.clock import midnight
from cpsched.core.words import count, fold, listing, shown
from cpsched.reading.account import record
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.source import Source
from cpsched.reading.tables.headers import header_key
from cpsched.reading.times.clocks import DateReader, parse_clock

MATRICES = ("tracks_sessions|penalty", "tracks_rooms|penalty", "sessions_rooms|penalty")
_LISTS = ("submissions", "tracks", "sessions", "rooms")
TITLES = ("parameters", *_LISTS, *MATRICES, "similar tracks")
_TALK_COLUMNS = {
    "Reference": "reference|ref|id",
    "Track": "track",
    "Required Timeslots": "(required)?(time)?slots",
    "Order": "order",
    "Time Zone": "timezone",
    "Presenters": "presenters?|speakers?",
    "Attendees": "attendees?",
}
_PERIOD_COLUMNS = {
    "Sessions": "sessions?|periods?|name",
    "Max Number of Timeslots": "(max)?(numberof)?(time)?slots",
    "Date": "date",
    "Start Time": "start(time)?",
    "End Time": "end(time)?",
}
VALUES, WEIGHTS = 1, 4  # the columns B and E of the parameters
PAST_MIDNIGHT = timedelta(hours=12)  # the longest session that is taken to end on the next day

Matrix = dict[str, dict[str, int]]  # by row and column


def _sheets(source: Source) -> dict[str, Sheet]:
    titles = {header_key(title): title for title in TITLES}
    return {titles[key]: sheet for sheet in source.sheets if (key := header_key(sheet.title)) in titles}


def recognises(source: Source) -> bool:
    """Any one of the sheets that only CoSPLib has will do, so that a workbook which lacks another is told so."""
    sheets = _sheets(source) if source.is_tables else {}
    return any(title in sheets for title in MATRICES) or {"parameters", "submissions", "sessions"} <= sheets.keys()


def _clock(cell: Cell) -> timedelta:
    clock = parse_clock(
        cell.text.rpartition(" ")[2] if cell.text[:2] in ("18", "19") and "-" in cell.text else cell.text
    )
    if clock is None:
        raise cell.error(f"{shown(cell.text)} is not a time; write it as HH:MM" if cell.text else "the time is missing")
    return clock


def _time(cell: Cell) -> time:
    return time.max if (clock := _clock(cell)).days else (datetime.min + clock).time()


def _zone(cell: Cell) -> str:
    cell.build(zone_of, cell.required("time zone"))
    return cell.text


def _people(cell: Cell) -> list[str]:
    names = (name.strip() for name in cell.text.replace(";", ",").split(","))
    return list(dict.fromkeys(filter(None, names)))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source, sheets = source, _sheets(source)
        if missing := [title for title in TITLES if title not in sheets]:
            raise source.error(
                f"a workbook of CoSPLib needs the sheet {listing(map(repr, missing))} too, with its header"
            )
        self._pages = {title: Page(sheet) for title, sheet in sheets.items()}
        self._of_periods = self._pages["sessions"].columns(_PERIOD_COLUMNS)
        self._tracks = Names("track", self._pages["tracks"].column(0))
        self._periods = Names("session", self._pages["sessions"].column(self._of_periods["Sessions"]))
        self._rooms = Names("room", self._pages["rooms"].column(0))
        for sheet in (sheet for sheet in source.sheets if sheet not in sheets.values()):
            record(source.account.skipped, f"{sheet.label}: not used: CoSPLib has no such sheet", harmless=True)

    def _matrix(self, title: str, rows: Names, columns: Names) -> Matrix:
        page = self._pages[title]
        across = columns.each_once(page.header[1:], page, "column")
        down = rows.each_once(page.column(0), page, "row")
        page.require_headers()
        return {
            row: {column: page.cell(first.number, top.column).number_from(0) for column, top in across.items()}
            for row, first in down.items()
        }

    def _similar(self) -> Matrix:
        """Only the part above the diagonal counts."""
        matrix = self._matrix("similar tracks", self._tracks, self._tracks)
        order = list(next(iter(matrix.values()), ()))
        above = {row: {column: matrix[row][column] for column in order[at + 1 :]} for at, row in enumerate(order)}
        lost = [
            f"{row} with {column}"
            for at, row in enumerate(order)
            for column in order[:at]
            if matrix[row][column] not in (0, matrix[column][row])
        ]
        if lost:
            cause = f"{count(len(lost), 'value')} below the diagonal not used, as only the part above it counts"
            record(self._source.account.skipped, f"{self._pages['similar tracks'].label}: {cause} ({listing(lost, 3)})")
        return above

    def _read_periods(self) -> list[Period]:
        page, at, periods = self._pages["sessions"], self._of_periods, []
        dates = DateReader((cell.text for cell in page.column(at["Date"])), self._source.date_order)
        for name, first in self._periods.cells.items():
            slots, date, start, end = (page.cell(first.number, at[column]) for column in list(_PERIOD_COLUMNS)[1:])
            day = date.build(dates.read, date.required("date"))
            if day is None:
                raise date.error(f"{shown(date.text)} is not a date; write it as YYYY-MM-DD")
            opens, closes = _clock(start), _clock(end)
            begin, length = midnight(day) + opens, (closes - opens) % timedelta(days=1)
            if closes < opens and length > PAST_MIDNIGHT:
                raise end.error(f"the session ends ({end.text}) before it starts ({start.text})")
            slots.required("number of slots")
            periods.append(Period(name, slots.number_from(0, limits.CONFERENCE_SLOTS), begin, begin + length))
        self._note_overlaps(periods)
        return periods

    def _note_overlaps(self, periods: Sequence[Period]) -> None:
        early = [b.name for a, b in zip(periods, periods[1:]) if a.end and b.start and b.start < a.end]
        if early:
            cause = f"by its times, the session above has not ended at the start of {listing(early, 3)}"
            effect = "the order of the rows counts, but pages and calendars show those times"
            record(self._source.account.warnings, f"{self._pages['sessions'].label}: {cause}; {effect}")

    def _read_talks(self, local_zone: str) -> list[Talk]:
        page = self._pages["submissions"]
        at = page.columns(_TALK_COLUMNS)
        further = [cell for cell in page.header if cell.text and cell.column not in at.values()]
        # A session and a room can have one name. The sessions' columns come first.
        firsts = {fold(cell.text): cell for cell in reversed(further)}
        of_periods = [cell for cell in firsts.values() if cell.text in self._periods]
        for cell in (cell for cell in further if cell not in of_periods):
            self._rooms.find(cell, or_else="session")
        periods = self._periods.each_once(of_periods, page, "column")
        rooms = self._rooms.each_once([c for c in further if c not in of_periods], page, "column")
        page.require_headers()
        talks = []
        for key, first in Names("submission", page.column(at["Reference"])).cells.items():
            own = {title: page.cell(first.number, index) for title, index in at.items()}
            own["Required Timeslots"].required("number of slots")
            talk = Talk(
                key,
                self._tracks.find(own["Track"]),
                own["Required Timeslots"].number_from(1, limits.CONFERENCE_SLOTS),
                _people(own["Presenters"]),
                attendees=_people(own["Attendees"]),
                order=own["Order"].number_from(0),
                zone=_zone(own["Time Zone"]) if own["Time Zone"].text else local_zone,
                period_penalties={p: page.cell(first.number, top.column).number_from(0) for p, top in periods.items()},
                room_penalties={r: page.cell(first.number, top.column).number_from(0) for r, top in rooms.items()},
            )
            talks.append(talk)
        return talks

    def _parameter(self, row: int, column: int) -> Cell:
        """By its place in CoSPLib's own workbooks. Empty rows that were put in do not count."""
        page = self._pages["parameters"]
        is_whole = len(page.sheet.rows) == 1 + len(fields_dict(Weights))
        return page.cell(page.sheet.rows[row - 1][0] if is_whole else row, column)

    def _hours(self) -> Hours:
        return Hours(
            suitable_from=_time(self._parameter(4, VALUES)),
            suitable_to=_time(self._parameter(5, VALUES)),
            bearable_from=_time(self._parameter(7, VALUES)),
            bearable_to=_time(self._parameter(8, VALUES)),
            bearable_penalty=self._parameter(9, VALUES).number_from(0),
            night_penalty=self._parameter(11, VALUES).number_from(0),
        )

    def instance(self) -> Instance:
        tracks = self._pages["tracks"]
        zone, similar = _zone(self._parameter(2, VALUES)), self._similar()
        in_periods = self._matrix("tracks_sessions|penalty", self._tracks, self._periods)
        in_rooms = self._matrix("tracks_rooms|penalty", self._tracks, self._rooms)
        of_cells = self._matrix("sessions_rooms|penalty", self._periods, self._rooms)
        weights = {
            name: self._parameter(row, WEIGHTS).number_from(0) for row, name in enumerate(fields_dict(Weights), 2)
        }
        return Instance(
            talks=self._read_talks(zone),
            tracks=[
                Track(
                    name,
                    _people(tracks.cell(cell.number, 1)),
                    similar=similar[name],
                    period_penalties=in_periods[name],
                    room_penalties=in_rooms[name],
                )
                for name, cell in self._tracks.cells.items()
            ],
            periods=self._read_periods(),
            rooms=[
                Room(name, period_penalties={p: own[name] for p, own in of_cells.items()}) for name in self._rooms.cells
            ],
            weights=Weights(**weights),
            hours=self._hours(),
            cosplib=True,
            timezone=calendar_name(zone),
            local_zone=zone,
            spellings={name: text for title in _LISTS for name, text in self._pages[title].sheet.spaced.items()},
        )


def read_instance(source: Source) -> Instance:
    return _Reader(source).instance()
