"""Fills the arrays in which the kernels count the second goal and the shape."""

import numpy as np

from cpsched.conference.facts import Facts
from cpsched.conference.search.arrays import DAY, DAY_SLOT, LANE, NONE, SHAPED, TIE, Quality, Shape, i4, set_ranges
from cpsched.conference.shape.tables import ShapeTables, shape_tables
from cpsched.solving.jit import Array, record

CELL = record(running=np.int16, busy=np.int16)


def _prices(facts: Facts) -> Array:
    prices = facts.instance.prices
    return np.array([tuple(prices.values())], record(**dict.fromkeys(prices, np.int64)))


def quality_arrays(facts: Facts, room_order: Array) -> Quality:
    instance, timeline = facts.instance, facts.instance.timeline
    tracks, days = len(instance.tracks), max(timeline.day_of) + 1
    slots = np.zeros(len(instance.slots), record(day=i4, minutes=i4, starting=i4, under_way=i4))
    slots["day"], slots["minutes"] = timeline.day_of, timeline.minutes
    by_day = np.argsort(slots["day"], kind="stable")
    return Quality(
        active=instance.has_second_goal,
        weights=_prices(facts),
        overflow=np.ascontiguousarray(facts.overflow[:, room_order]),
        counted=np.array([(NONE, NONE)] * facts.session_count, record(start=i4, room=i4)),
        slots=slots,
        first_slot=np.searchsorted(slots["day"][by_day], np.arange(days + 1)),
        by_day=by_day,
        cells=np.zeros((tracks, len(slots)), CELL),
        in_room=np.zeros((tracks, days + 1, len(room_order)), np.int16),
        placed=np.zeros(tracks, i4),
        days=np.zeros((tracks, days), record(holes=i4, stale=bool)),
        stale=np.zeros(tracks * days, record(track=i4, day=i4)),
    )


def _ties(facts: Facts, tables: ShapeTables) -> list[list[tuple[int, int, int, bool]]]:
    """Rows of TIE, for each session."""
    ties: list[list[tuple[int, int, int, bool]]] = [[] for _ in range(facts.session_count)]
    for tie, a, b in tables.pairs:
        if price := facts.instance.prices[tie.figure]:
            ties[a].append((price, b, tie, True))
            ties[b].append((price, a, tie, False))
    return ties


def _days(facts: Facts, tables: ShapeTables) -> Array:
    days = np.zeros(len(tables.shares), DAY)
    days["share"], days["leeway"] = tables.shares, tables.leeway
    set_ranges(days, "slot", np.bincount(facts.instance.timeline.day_of))
    return days


def shape_arrays(facts: Facts, room_order: Array, with_days: bool) -> Shape:
    instance, tables = facts.instance, shape_tables(facts)
    ties = _ties(facts, tables)
    sessions = np.zeros(facts.session_count, SHAPED)
    sessions["start"] = sessions["room"] = NONE
    sessions["time_row"], sessions["room_row"] = tables.time_row, tables.room_row
    sessions["length"], sessions["is_for_all"] = tables.lengths, tables.is_for_all
    set_ranges(sessions, "tie", [len(own) for own in ties])
    slots = np.zeros(len(instance.slots), DAY_SLOT)
    slots["day"], slots["worth"] = instance.timeline.day_of, tables.worth
    lanes = np.zeros((facts.room_count + 2, len(tables.shares)), LANE)
    lanes["stale"] = True  # an empty day costs too
    return Shape(
        active=bool(instance.shape_figures),
        counts_days=with_days,
        prices=_prices(facts),
        sessions=sessions,
        ties=np.array([tie for own in ties for tie in own], TIE),
        at_start=tables.at_start,
        busy=tables.busy,
        in_room=np.ascontiguousarray(tables.in_room[:, room_order]),
        slots=slots,
        by_day=np.argsort(slots["day"], kind="stable"),
        days=_days(facts, tables),
        cells=np.zeros((facts.room_count + 2, len(slots)), CELL),
        lanes=lanes,
    )
