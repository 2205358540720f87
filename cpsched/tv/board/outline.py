"""A schedule as screens by time. The axis is the guide's minutes."""

from collections.abc import Iterator
from itertools import pairwise

from cpsched.core.board import Lane, Nouns, Outline, Position, Spot, Thing, Time
from cpsched.core.clock import day_in_words
from cpsched.core.words import count
from cpsched.tv.check import placed
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing
from cpsched.tv.score import cuts
from cpsched.tv.views.staff import channel_with_number, full_title

TICK = 30  # minutes
MOST_TICKS = 400


def spot_of(showing: Showing) -> Spot:
    return Spot(showing.start, showing.end, (showing.screen - 1,))


def day(instance: Instance) -> str:
    return str(instance.midnight.date()) if instance.midnight else ""


def _hours(instance: Instance) -> tuple[int, int]:
    """Of all screens together."""
    return min(view.opening_time for view in instance.views), max(view.closing_time for view in instance.views)


def _times(instance: Instance) -> Iterator[Time]:
    opening, closing = _hours(instance)
    tick = TICK * (1 + (closing - opening) // (TICK * MOST_TICKS))
    edges = sorted({opening, *range(-(-opening // tick) * tick, closing, tick), max(closing, opening + tick)})
    heading = day_in_words(instance.midnight) if instance.midnight else ""
    for start, end in pairwise(edges):
        yield Time(start=start, end=end, label=instance.clock(start), day=heading)


def _closed(instance: Instance) -> Iterator[Spot]:
    opening, closing = _hours(instance)
    for lane, view in enumerate(instance.views):
        ends = Spot(opening, view.opening_time, (lane,)), Spot(view.closing_time, closing, (lane,))
        yield from (spot for spot in ends if spot.start < spot.end)


def _thing(instance: Instance, key: Key) -> Thing:
    channel, programme = instance.guide[key]
    return Thing(
        key=key,
        name=full_title(programme),
        length=programme.end - programme.start,
        note=channel_with_number(channel),
        facts=[
            instance.period(programme.start, programme.end).replace("-", "–"),
            count(programme.score, "point") + " an hour" * instance.by_the_hour,
        ],
        group=programme.genre,
        fixed_start=programme.start,
    )


def outline(instance: Instance) -> Outline:
    """The best programmes come first."""
    best_first = sorted(instance.guide, key=lambda key: -instance.guide[key].programme.score)
    return Outline(
        nouns=Nouns("programme", "screen", group="genre"),
        layout="timeline",
        lanes=[Lane(instance.screen_label(number)) for number in range(1, len(instance.screens) + 1)],
        times=list(_times(instance)),
        things=[_thing(instance, key) for key in best_first],
        closed=list(_closed(instance)),
        is_choice=True,
    )


def positions(instance: Instance, solution: Solution) -> dict[Key, Position]:
    def note(showing: Showing) -> str:
        return instance.period(showing.start, showing.end).replace("-", "–") + ", in part" * bool(
            cuts(instance, showing)
        )

    return {showing.key: Position(spot_of(showing), note(showing)) for showing in placed(instance, solution)}
