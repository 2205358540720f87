"""An academic conference from an organiser's own sheets."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

from cpsched.academic.formats.cells import Cell
from cpsched.academic.formats.layouts import VOCABULARY
from cpsched.academic.formats.people import People
from cpsched.academic.formats.periods import Timetable
from cpsched.academic.instance import Instance
from cpsched.academic.records import Room, Talk, Track
from cpsched.academic.zones import calendar_name, has_hours, zone_of
from cpsched.conference.formats import belief, details
from cpsched.conference.formats.talks import accepted_rows, title_of
from cpsched.core.words import count, fold, listing, shown
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import split_list
from cpsched.reading.tables.headers import words
from cpsched.reading.tables.names import Lookup, note_lookalikes
from cpsched.reading.tables.table import Row, Table
from cpsched.reading.times.slot_list import read_slots

ALIKE = 0.78  # the share of their letters that two spellings of one track have in common
_NUMBERING = re.compile(r"\d+|\b(?:[a-z]|[ivx]+)$")  # as in Track 2, Track B and Logic III
_AT_THE_VENUE = ("local", "here", "on site", "on-site", "onsite", "in person", "in-person")


def _cell(row: Row, role: str, text: str = "") -> Cell:
    """Of the role's cells, the one that holds the text."""
    columns = row.table.columns[role]
    column = next((column for column in columns if text in row.cell(column)), columns[0])
    return Cell(row.table.sheet, row.number, column, row.cell(column))


def _zone(row: Row) -> str:
    text = "" if fold(row.given("time zone")) in _AT_THE_VENUE else row.given("time zone")
    if text:
        _cell(row, "time zone").build(zone_of, text)
    return text


def _places(rows: Mapping[str, Row]) -> dict[str, int]:
    """For the papers of one track. Numbers that cannot all be places, such as 10, 20 and 30, only give an order."""
    words_for_places, asked = {"first": 1, "last": len(rows)}, dict[str, int]()
    for key, row in rows.items():
        if text := fold(row.given("order")):
            asked[key] = words_for_places.get(text) or _cell(row, "order").number_from(0)
    asked = {key: place for key, place in asked.items() if place}
    if len(set(asked.values())) == len(asked) and max(asked.values(), default=0) <= len(rows):
        return asked
    in_order = sorted(asked, key=asked.__getitem__)
    first = rows[in_order[0]]
    first.table.guess(
        f"in the track {first.get('track')}, the numbers under {first.table.header_of('order')!r} repeat, "
        "or exceed its papers; those that have one come first, by their numbers and then their rows"
    )
    return {key: place for place, key in enumerate(in_order, 1)}


def _lists_every_track(table: Table) -> bool:
    """Unlike a sheet of chairs, or of similar pairs."""
    return table.reading.is_titled and not {"chair", "chairs", "similar", "similarity"} & set(
        words(table.sheet.title).split()
    )


def _note_slips(papers: Sequence[Row], tracks: Mapping[str, str]) -> None:
    """With no list of tracks, a slip of the pen makes a new one. `tracks` are by their folded names."""
    uses = Counter(fold(row.given("track")) for row in papers)
    for row in papers:
        name, parts = fold(row.given("track")), split_list(row.get("track"))
        if len(parts) > 1 and any(fold(part) in tracks for part in parts):
            raise _cell(row, "track").error(f"{shown(row.get('track'))} names several tracks, and a paper has one")
        if uses[name] > 1:
            continue
        others = [
            other for other in tracks if uses[other] > 1 and _NUMBERING.findall(other) == _NUMBERING.findall(name)
        ]
        if close := get_close_matches(name, others, 1, ALIKE):
            row.warn(f"{shown(row.get('track'))} counts as a track of its own; is it {shown(tracks[close[0]])}?")


def _note_posters(papers: Sequence[Row]) -> None:
    if posters := [row for row in papers if "poster" in fold(row.get("state"))]:
        titles = listing(map(title_of, posters), 3)
        posters[0].table.warn(
            f"{count(len(posters), 'poster')} planned like talks ({titles}); delete those that are none"
        )


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tables = tables = source.read_tables(VOCABULARY, needed=["papers", "periods", "rooms"])
        self._papers, left_out = accepted_rows(tables["papers"])
        belief.check_sessions(tables["papers"], self._papers, left_out)
        self._firsts = {key: rows[0] for key, rows in self._papers.items()}
        self._room_rows = self._read_room_rows()
        slots = read_slots(tables["periods"], tables["closures"], source.date_order, lambda _: False)
        self._times = Timetable(slots, list(self._room_rows), source.date_order)
        self._tracks = self._track_names(left_out.values())
        papers = self._firsts | left_out
        names = Lookup([*((key, key) for key in papers), *((title_of(row), key) for key, row in papers.items())])
        naming = [*(row for rows in self._papers.values() for row in rows), *self._rows("tracks")]
        self._people = People(self._rows("people"), names, naming)
        _note_posters(list(self._firsts.values()))

    def _rows(self, kind: str) -> list[Row]:
        return [row for table in self._tables[kind] for row in table.distinct()]

    def _read_room_rows(self) -> dict[str, Row]:
        rooms: dict[str, Row] = {}
        for row in self._rows("rooms"):
            name = row.get("room") or row.get("id") or row["room"]
            if earlier := next((own for other, own in rooms.items() if fold(other) == fold(name)), None):
                raise row.clash(earlier, "room", "give each its own name, or delete one")
            rooms[name] = row
        if not rooms:
            raise self._tables["rooms"][0].error("it lists no room; add a row for each")
        return rooms

    def _track_names(self, left_out: Iterable[Row]) -> Lookup[str]:
        """Those of a table of tracks; without one, those that the papers name."""
        listed = [row for table in self._tables["tracks"] if _lists_every_track(table) for row in table.distinct()]
        names: dict[str, str] = {}
        for row in listed or [*self._firsts.values(), *left_out]:
            if name := row.given("track"):
                names.setdefault(fold(name), name)
        note_lookalikes(self._source.account, self._source.name, "track", names.values())
        if not listed:
            _note_slips(list(self._firsts.values()), names)
        return Lookup((name, name) for name in names.values())

    def _track(self, row: Row, role: str = "track", name: str = "") -> str:
        name = name or row.given(role)
        if not name:
            raise _cell(row, role).error("the track is missing")
        if (track := self._tracks.get(name)) is None:
            raise _cell(row, role, name).error(f"there is no track {shown(name)}{self._tracks.nearest(name)}")
        return track

    def _talk(self, key: str, slots: int, place: int, barred_for_track: set[str]) -> Talk:
        first, times, cast = self._firsts[key], self._times, self._people.cast(key, self._papers[key])
        of_presenters = [self._people.rows.get(name, []) for name in cast.presenters]
        own_rows = [first, *(row for own in of_presenters for row in own)]
        penalties = times.penalties(own_rows)
        return first.build(
            Talk,
            key,
            self._track(first),
            slots,
            cast.presenters,
            title=title_of(first),
            attendees=cast.attendees,
            order=place,
            zone=next(filter(None, map(_zone, own_rows)), ""),
            barred=barred_for_track.union(times.barred([first]), *map(times.barred, of_presenters)),
            period_penalties=penalties.periods,
            room_penalties=penalties.rooms,
            coauthors=cast.coauthors,
            abstract=details.abstract(first),
            links=details.links(first),
        )

    def _similar(self, rows: Iterable[Row]) -> dict[str, int]:
        similar = {}
        for row in rows:
            amount = _cell(row, "similarity").number_from(0) if row.given("similarity") else 1
            for name in (name for cell in row.each("similar") for name in self._tracks.split(cell)):
                similar[self._track(row, "similar", name)] = amount
        return similar

    def _track_from(self, name: str, rows: Sequence[Row], papers: Iterable[Row]) -> Track:
        """A chair's absence counts as a wish: someone else can stand in."""
        chairs, (periods, rooms) = self._people.named([*rows, *papers], "chairs"), self._times.penalties(rows)
        for chair in chairs:
            periods.update(self._times.barred(self._people.rows.get(chair, [])))
        return Track(name, chairs, similar=self._similar(rows), period_penalties=periods, room_penalties=rooms)

    def _local_zone(self, talks: Sequence[Talk], timezone: str) -> str:
        periods = self._times.periods
        zone = timezone or self._times.local_zone()
        if any(talk.zone for talk in talks):
            if not all(map(has_hours, periods)):
                raise self._times.table.error("speakers have time zones, so each period needs its start and end")
            if not zone and all(period.start and period.start.tzinfo for period in periods):
                return "UTC"  # it has no effect on times that bring their own
            if not zone:
                advice = "add a column Time zone here, or give --timezone"
                raise self._times.table.error(f"speakers have time zones, but the event's own is not known; {advice}")
        return zone

    def instance(self, slot_minutes: int | None, timezone: str) -> Instance:
        times = self._times
        lengths = times.measure(list(self._firsts.values()), slot_minutes)
        papers, track_rows = defaultdict[str, dict[str, Row]](dict), defaultdict[str, list[Row]](list)
        for key, row in self._firsts.items():
            papers[self._track(row)][key] = row
        for row in self._rows("tracks"):
            track_rows[self._track(row)].append(row)
        places = {key: place for rows in papers.values() for key, place in _places(rows).items()}
        barred = {name: times.barred(track_rows[name]) for name in papers}
        talks = [
            self._talk(key, slots, places.get(key, 0), barred[self._track(row)])
            for (key, row), slots in zip(self._firsts.items(), lengths)
        ]
        tracks = [self._track_from(name, track_rows[name], papers[name].values()) for name in self._tracks.names()]
        self._people.note_doubts(talks, tracks, self._source)
        zone = self._local_zone(talks, timezone)
        return Instance(
            talks=talks,
            tracks=tracks,
            periods=times.periods,
            rooms=[
                Room(name, closed=times.barred([row]), period_penalties=times.penalties([row]).periods)
                for name, row in self._room_rows.items()
            ],
            breaks=times.breaks,
            timezone=calendar_name(zone) if zone else "",
            local_zone=zone,
        )


def read_instance(source: Source, slot_minutes: int | None, timezone: str) -> Instance:
    return _Reader(source).instance(slot_minutes, timezone)
