"""The figures after the wishes, and what each costs."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import several, whole
from cpsched.core.words import is_digits, listing, shown

_weight = whole(0, limits.SECOND_WEIGHT)

THOUSAND = 1000


@frozen(kw_only=True)
class Weights:
    """What each figure of the second goal, and of the shape, costs."""

    overflow: int = field(default=200, validator=_weight)  # for each person expected beyond a room's seats
    track_overlap: int = field(default=50, validator=_weight)  # each minute in which two of a track run at once
    track_rooms: int = field(default=100, validator=_weight)  # each further day, or room in a day, of a track
    track_moves: int = field(default=50, validator=_weight)  # each further room of a track, over all days
    track_holes: int = field(default=1, validator=_weight)  # each idle minute within a track's day
    staggered_starts: int = field(default=2, validator=_weight)  # each time at which one starts while another runs

    soft_wishes_missed: int = field(default=3000, validator=_weight)
    out_of_order: int = field(default=5000, validator=_weight)
    small_plenaries: int = field(default=1000, validator=_weight)
    keynotes_together: int = field(default=500, validator=_weight)
    beside_keynotes: int = field(default=100, validator=_weight)
    late_keynotes: int = field(default=4, validator=_weight)
    late_starts: int = field(default=6, validator=_weight)
    day_holes: int = field(default=4, validator=_weight)
    room_holes: int = field(default=1, validator=_weight)
    early_ends: int = field(default=1, validator=_weight)
    uneven_days: int = field(default=2, validator=_weight)
    odd_starts: int = field(default=20, validator=_weight)
    short_talks_apart: int = field(default=100, validator=_weight)
    side_rooms: int = field(default=2, validator=_weight)


class Figure(NamedTuple):
    """The words that follow its value."""

    one: str
    several: str
    beside_tracks: int = 1  # the thousandths of its weight that count where tracks come first


SOFT_WISHES = "soft_wishes_missed"
SHAPE = {
    SOFT_WISHES: Figure("soft wish missed", "soft wishes missed", beside_tracks=THOUSAND),
    "out_of_order": Figure("session out of order", "sessions out of order", beside_tracks=THOUSAND),
    "small_plenaries": Figure("plenary in a smaller room", "plenaries in smaller rooms", beside_tracks=20),
    "keynotes_together": Figure("pair of keynotes or the like on one day", "pairs of keynotes or the like on one day"),
    "beside_keynotes": Figure("session beside a keynote", "sessions beside keynotes"),
    "late_keynotes": Figure("minute before a keynote", "minutes before keynotes"),
    "late_starts": Figure("minute of a late start", "minutes of late starts"),
    "day_holes": Figure("minute in which nothing runs", "minutes in which nothing runs"),
    "room_holes": Figure("idle minute in rooms", "idle minutes in rooms"),
    "early_ends": Figure("minute of an early end", "minutes of early ends"),
    "uneven_days": Figure("minute off even days", "minutes off even days"),
    "odd_starts": Figure("start at an odd time", "starts at odd times"),
    "short_talks_apart": Figure("cut in a row of short talks", "cuts in rows of short talks"),
    "side_rooms": Figure("larger room passed over", "larger rooms passed over"),
}


def parse_weights(given: Mapping[str, int] | Iterable[str], figures: Collection[str]) -> dict[str, int]:
    """As `--weight` takes them."""
    weights = {}
    texts = [f"{name}={number}" for name, number in given.items()] if isinstance(given, Mapping) else several(given)
    for text in texts:
        name, _, number = (part.strip() for part in str(text).lower().partition("="))
        if name.replace("-", "_") not in figures or not is_digits(number):
            cause = f"expected FIGURE=N with a whole number, not {shown(text)}; the figures are {listing(figures, 20)}"
            raise InputError(cause, place="--weight")
        weights[name.replace("-", "_")] = int(number)
    return weights
