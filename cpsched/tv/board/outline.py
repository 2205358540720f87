"""A schedule as screens by time. The axis is the guide's minutes."""

from collections.abc import Iterator
from itertools import pairwise

from cpsched.core.board import Aside, Lane, Nouns, Outline, Position, Spot, Thing, Time
from cpsched.core.clock import day_in_words
from cpsched.core.words import count, listing
from cpsched.tv.check import placed
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import instructions
from cpsched.tv.records import Key, Period, Showing
from cpsched.tv.views.words import channel_with_number, extent, order

TICK = 30  # minutes
MOST_TICKS = 400
MOST_COPIES = 6  # that are named


def spot_of(showing: Showing) -> Spot:
    return Spot(showing.start, showing.end, (showing.screen - 1,))


def day(instance: Instance) -> str:
    if instance.midnight is None:
        return ""
    return (
        f"{instance.first_date}_{instance.days[-1].first_date}" if instance.has_days else str(instance.midnight.date())
    )


def _hours(instance: Instance) -> list[Period]:
    """For each day, of all screens together. A day ends where the next one starts, if not sooner."""
    days = [Period(day.opening_time, day.closing_time) for day in instance.days]
    if not instance.has_days:
        return [
            Period(min(own.opening_time for own in instance.views), max(own.closing_time for own in instance.views))
        ]
    return [Period(own.start, min(own.end, later.start)) for own, later in pairwise(days)] + days[-1:]


def _times(instance: Instance) -> Iterator[Time]:
    hours = _hours(instance)
    tick = TICK * (1 + sum(closing - opening for opening, closing in hours) // (TICK * MOST_TICKS))
    for own, (opening, closing) in zip(instance.days, hours):
        edges = sorted({opening, *range(-(-opening // tick) * tick, closing, tick), max(closing, opening + tick)})
        date = own.first_date if instance.has_days else instance.midnight
        for start, end in pairwise(edges):
            yield Time(start=start, end=end, label=instance.clock(start), day=day_in_words(date) if date else "")


def _closed(instance: Instance) -> Iterator[Spot]:
    for own, (opening, closing) in zip(instance.days, _hours(instance)):
        for lane, view in enumerate(own.views):
            opens, closes = (min(closing, max(opening, minute)) for minute in (view.opening_time, view.closing_time))
            ends = Spot(opening, opens, (lane,)), Spot(closes, closing, (lane,))
            yield from (spot for spot in ends if spot.start < spot.end)


def _further_facts(instance: Instance, key: Key) -> Iterator[str]:
    programme, most = instance.guide[key].programme, instance.most_screens(key)
    if programme.live:
        yield "live"
    if programme.protected and instance.partial:
        yield "never left early"
    if most > 1:
        yield "can be on all screens" if most == len(instance.screens) else f"can be on {most} screens"
    if copies := [instance.guide[own] for own in instance.copies_of(key)[: MOST_COPIES + 1] if own != key]:
        yield "the same event as on " + listing(f"{c.label} at {instance.clock(p.start)}" for c, p in copies)


def _thing(instance: Instance, key: Key) -> Thing:
    channel, programme = instance.guide[key]
    moment = instance.moment(programme.start) if instance.has_days else None
    return Thing(
        key=key,
        name=programme.full_title,
        length=programme.end - programme.start,
        note=channel_with_number(channel),
        facts=[
            (f"{moment:%a} " if moment else "") + instance.period(programme.start, programme.end).replace("-", "–"),
            count(programme.score, "point") + " an hour" * instance.by_the_hour,
            *_further_facts(instance, key),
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
        lanes=[
            Lane(instance.screen_label(number), f"weight {screen.weight:g}" * (screen.weight != 1))
            for number, screen in enumerate(instance.screens, 1)
        ],
        times=list(_times(instance)),
        things=[_thing(instance, key) for key in best_first],
        closed=list(_closed(instance)),
        is_choice=True,
    )


def _note(instance: Instance, showing: Showing) -> str:
    times = instance.period(showing.start, showing.end).replace("-", "–")
    return ", ".join(filter(None, [times, extent(instance, showing)]))


def _cards(instance: Instance, solution: Solution) -> dict[Key, Showing]:
    """A programme has one card, for its last showing, which is the one that moves."""
    return {showing.key: showing for showing in placed(instance, solution)}


def positions(instance: Instance, solution: Solution) -> dict[Key, Position]:
    return {key: Position(spot_of(own), _note(instance, own)) for key, own in _cards(instance, solution).items()}


def covered(instance: Instance, solution: Solution) -> Iterator[Key]:
    return (copy for key in _cards(instance, solution) for copy in instance.copies_of(key))


def asides(instance: Instance, solution: Solution) -> Iterator[Aside]:
    cards = _cards(instance, solution)
    for own in instructions(instance, solution):
        if own.is_gap:
            yield Aside(Spot(own.start, own.end, (own.screen - 1,)), f"{order(own)}: {own.note}")
        elif own.showing and cards[own.showing.key] != own.showing:
            yield Aside(spot_of(own.showing), _note(instance, own.showing), own.showing.key)
