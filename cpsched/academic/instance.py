"""An academic conference, and what follows from it directly."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from attrs import asdict, field, frozen

from cpsched.academic.records import Hours, Period, Placement, Room, Seat, Solution, Talk, Track
from cpsched.academic.weights import Weights
from cpsched.academic.zones import has_hours, hours_in, zone_of
from cpsched.conference.records import Slot
from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.solvable import Solvable
from cpsched.core.validate import as_tuple, each, flag, of_type, require_distinct, text
from cpsched.core.words import distinct_labels, shown


class Conflict(NamedTuple):
    """Someone who is wanted at both of two talks, for each kind of conflict that those have."""

    presenter: str = ""
    attendee: str = ""


def _require(known: Collection[str], noun: str, names: Iterable[str], place: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"there is no {noun} {shown(name)}", place=place)


def _in_wanted_order(talks: list[Talk]) -> list[Talk]:
    placed = {talk.order: talk for talk in reversed(talks) if 0 < talk.order <= len(talks)}
    others = (talk for talk in talks if placed.get(talk.order) is not talk)
    return [placed.get(place) or next(others) for place in range(1, len(talks) + 1)]


@frozen(kw_only=True)
class Instance(Solvable[Solution]):
    talks: tuple[Talk, ...] = field(converter=as_tuple, validator=each(Talk))
    tracks: tuple[Track, ...] = field(converter=as_tuple, validator=each(Track))
    periods: tuple[Period, ...] = field(converter=as_tuple, validator=each(Period))  # in order of time
    rooms: tuple[Room, ...] = field(converter=as_tuple, validator=each(Room))
    weights: Weights = field(factory=Weights, validator=of_type(Weights, "a Weights"))
    hours: Hours = field(factory=Hours, validator=of_type(Hours, "an Hours"))
    pins: tuple[Placement, ...] = field(default=(), converter=as_tuple, validator=each(Placement))
    breaks: tuple[Slot, ...] = field(default=(), converter=as_tuple, validator=each(Slot))  # only to be published
    # CoSPLib's rules: a speaker in two places only costs. Its plans also lead with CoSPLib's sheet.
    cosplib: bool = field(default=False, validator=flag)
    name: str = field(default="", validator=text)
    timezone: str = field(default="", validator=text)
    local_zone: str = field(default="", validator=text)  # that of the periods, as talks spell theirs; else `timezone`
    # Names with the stray spaces that a workbook of CoSPLib gave them. Its own checker needs those.
    spellings: dict[str, str] = field(factory=dict, eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        limits.at_most(len(self.talks), limits.SESSIONS, "talks")
        limits.at_most(len(self.tracks), limits.TRACKS, "tracks")
        limits.at_most(len(self.rooms), limits.ROOMS, "rooms")
        limits.at_most(sum(max(1, period.slots) for period in self.periods), limits.CONFERENCE_SLOTS, "slots")
        require_distinct((talk.id for talk in self.talks), "the talk id")
        for noun, things in (("track", self.tracks), ("period", self.periods), ("room", self.rooms)):
            require_distinct((thing.name for thing in things), f"the {noun} name")
        self._require_known_names()
        if zones := {talk.zone for talk in self.talks} - {""}:
            if not self.zone_of_periods or not all(map(has_hours, self.periods)):
                raise InputError("talks with time zones need the event's zone, and each period's start")
            for zone in (*zones, self.zone_of_periods):
                zone_of(zone)

    def _require_known_names(self) -> None:
        periods, rooms = self.period_number, self.room_number
        for talk in self.talks:
            _require(self.track, "track", [talk.track], f"talk {talk.id}")
            _require(periods, "period", [*talk.barred, *talk.period_penalties], f"talk {talk.id}")
            _require(rooms, "room", talk.room_penalties, f"talk {talk.id}")
        for track in self.tracks:
            _require(self.track, "track", track.similar, f"track {track.name}")
            _require(periods, "period", track.period_penalties, f"track {track.name}")
            _require(rooms, "room", track.room_penalties, f"track {track.name}")
        for room in self.rooms:
            _require(periods, "period", [*room.closed, *room.period_penalties], f"room {room.name}")
        require_distinct((pin.talk for pin in self.pins), "the pin of")
        for pin in self.pins:
            _require(self.talk, "talk", [pin.talk], "a pin")
            _require(periods, "period", [pin.period], f"the pin of {pin.talk}")
            _require(rooms, "room", [pin.room], f"the pin of {pin.talk}")
            if self.seat(pin) is None:
                raise InputError(f"{pin.period} has no slot {pin.slot}", place=f"the pin of {pin.talk}")

    @property
    def zone_of_periods(self) -> str:
        return self.local_zone or self.timezone

    @cached_property
    def talk(self) -> dict[str, Talk]:
        return {talk.id: talk for talk in self.talks}

    @cached_property
    def track(self) -> dict[str, Track]:
        return {track.name: track for track in self.tracks}

    @cached_property
    def period_number(self) -> dict[str, int]:
        return {period.name: number for number, period in enumerate(self.periods)}

    @cached_property
    def room_number(self) -> dict[str, int]:
        return {room.name: number for number, room in enumerate(self.rooms)}

    @cached_property
    def labels(self) -> dict[str, str]:
        return dict(zip(self.talk, distinct_labels([(talk.id, talk.title or talk.id) for talk in self.talks], "talk")))

    @cached_property
    def members(self) -> dict[str, list[Talk]]:
        """For each track that has any, its talks: at the places that they ask for, and otherwise by their rows."""
        members = defaultdict(list)
        for talk in self.talks:
            members[talk.track].append(talk)
        return {
            name: _in_wanted_order(members[name]) if self.weights.order else members[name]
            for name in self.track
            if name in members
        }

    @cached_property
    def prices(self) -> dict[str, int]:
        return asdict(self.weights)

    def price(self, figures: Mapping[str, float]) -> int:
        """Of figures, or of changes in them."""
        return sum(self.prices.get(name, 0) * int(amount) for name, amount in figures.items())

    @cached_property
    def zone_penalties(self) -> dict[str, list[int]]:
        """For each zone of a talk, by period."""
        local = self.zone_of_periods
        return {
            zone: [self.hours.penalty(*hours_in(zone, period, local)) if zone else 0 for period in self.periods]
            for zone in {talk.zone for talk in self.talks}
        }

    def similarity(self, one: str, other: str) -> int:
        return max(self.track[one].similar.get(other, 0), self.track[other].similar.get(one, 0)) if one != other else 0

    def common_chair(self, one: str, other: str) -> str:
        """Of two different tracks; empty if they have none."""
        shared = (chair for chair in self.track[one].chairs if chair in self.track[other].chairs)
        return next(shared, "") if one != other else ""

    @cached_property
    def conflicts(self) -> dict[str, dict[str, Conflict]]:
        """For each talk, by the other."""
        presents, attends, chairs = (defaultdict[str, list[Talk]](list) for _ in range(3))
        for talk in self.talks:
            for duties, people in ((presents, talk.presenters), (attends, talk.attendees)):
                for person in people:
                    duties[person].append(talk)
            for person in self.track[talk.track].chairs:
                chairs[person].append(talk)
        found: dict[str, dict[str, Conflict]] = {key: {} for key in self.talk}
        for kind, duties in (("presenter", presents), ("attendee", attends)):
            for person, own in duties.items():
                chaired = ((a, b) for a, b in product(own, chairs.get(person, ())) if a.track != b.track)
                for a, b in (*product(own, [*own, *presents.get(person, ())]), *chaired):
                    if a is not b:
                        conflict = found[a.id].get(b.id, Conflict())._replace(**{kind: person})
                        found[a.id][b.id] = found[b.id][a.id] = conflict
        return found

    @cached_property
    def derived(self) -> dict[type, Any]:
        """Where modules above this one keep what they have worked out from it."""
        return {}

    def seat(self, placement: Placement) -> Seat | None:
        """None if it names a talk, a period, a room or a slot that does not exist."""
        period, room = self.period_number.get(placement.period), self.room_number.get(placement.room)
        if period is None or room is None or placement.talk not in self.talk:
            return None
        return Seat(period, room, placement.slot - 1) if placement.slot <= self.periods[period].slots else None

    def seats(self, placements: Iterable[Placement]) -> dict[str, Seat]:
        """A talk that is placed twice has its first place."""
        seats: dict[str, Seat] = {}
        for placement in placements:
            if seat := self.seat(placement):
                seats.setdefault(placement.talk, seat)
        return seats

    def placements(self, seats: Mapping[str, Seat]) -> list[Placement]:
        """By time and room."""
        in_order = sorted(seats.items(), key=lambda item: item[1])
        return [Placement(key, self.periods[p].name, self.rooms[r].name, start + 1) for key, (p, r, start) in in_order]

    def where(self, seat: Seat) -> str:
        return f"{self.rooms[seat.room].name} in {self.periods[seat.period].name}"
