"""What the figures after the wishes cost."""

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.validate import (
    whole,
)

_weight = whole(0, limits.SECOND_WEIGHT)


@frozen(kw_only=True)
class Weights:
    """What each figure of the second goal costs."""

    overflow: int = field(default=200, validator=_weight)  # for each person expected beyond a room's seats
    track_overlap: int = field(default=50, validator=_weight)  # each minute in which two of a track run at once
    track_rooms: int = field(default=100, validator=_weight)  # each further day, or room in a day, of a track
    track_moves: int = field(default=50, validator=_weight)  # each further room of a track, over all days
    track_holes: int = field(default=1, validator=_weight)  # each idle minute within a track's day
    staggered_starts: int = field(default=2, validator=_weight)  # each time at which one starts while another runs
