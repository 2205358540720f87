"""The sixteen figures of a plan's cost, in CoSPLib's order, and their weights."""

from typing import NamedTuple

from attrs import field, frozen

from cpsched.core.validate import whole


@frozen(kw_only=True)
class Weights:
    """The defaults are those for an organiser's own sheets."""

    track_periods: int = field(default=100, validator=whole())
    track_rooms: int = field(default=50, validator=whole())
    room_periods: int = field(default=100, validator=whole())
    similar_tracks: int = field(default=50, validator=whole())
    rooms_per_track: int = field(default=10, validator=whole())
    parallel_tracks: int = field(default=200, validator=whole())
    split_tracks: int = field(default=20, validator=whole())
    time_zones: int = field(default=100, validator=whole())
    order: int = field(default=100, validator=whole())
    talk_periods: int = field(default=100, validator=whole())
    talk_rooms: int = field(default=50, validator=whole())
    presenter_clashes: int = field(default=1000, validator=whole())
    attendee_clashes: int = field(default=10, validator=whole())
    chair_clashes: int = field(default=2000, validator=whole())
    presenter_overlaps: int = field(default=1000, validator=whole())
    attendee_overlaps: int = field(default=30, validator=whole())


class Words(NamedTuple):
    """Those that follow a figure's value."""

    one: str
    several: str


def _marks(what: str) -> Words:
    return Words(f"mark for {what}", f"marks for {what}")


FIGURES = {
    "track_periods": _marks("tracks in unwanted periods"),
    "track_rooms": _marks("tracks in unwanted rooms"),
    "room_periods": _marks("rooms in unwanted periods"),
    "similar_tracks": _marks("similar tracks side by side"),
    "rooms_per_track": Words("further room of a track", "further rooms of tracks"),
    "parallel_tracks": Words("session beside its own track", "sessions beside their own track"),
    "split_tracks": Words("track with a pause", "tracks with a pause"),
    "time_zones": _marks("speakers' hours at home"),
    "order": Words("talk out of order", "talks out of order"),
    "talk_periods": _marks("talks in unwanted periods"),
    "talk_rooms": _marks("talks in unwanted rooms"),
    "presenter_clashes": Words("speaker's change of room in a period", "speakers' changes of room in a period"),
    "attendee_clashes": Words("listener's change of room in a period", "listeners' changes of room in a period"),
    "chair_clashes": Words("chair in two sessions at once", "chairs in two sessions at once"),
    "presenter_overlaps": Words("slot with a speaker in two places", "slots with a speaker in two places"),
    "attendee_overlaps": Words("slot with a listener in two places", "slots with a listener in two places"),
}

# What decides between plans of equal cost, with the weight of each.
UNTIDINESS = {"sessions": 2, "thin_sessions": 1, "gaps": 1}
POINT = 1000  # one of those points, beside a talk that is one place from where its row would put it
TIDINESS_WORDS = {
    "sessions": Words("session", "sessions"),
    "thin_sessions": Words("session that is less than half full", "sessions that are less than half full"),
    "gaps": Words("empty slot before a talk", "empty slots before talks"),
}
