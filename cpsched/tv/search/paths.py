"""Best paths through a set of spans at given prices, and the best path through each cut."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cpsched.core import limits
from cpsched.solving.jit import Array
from cpsched.solving.run import Run, idle_run
from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, Programme
from cpsched.tv.search import kernels
from cpsched.tv.spans import NO_CLAIM, Cuts, Spans, find_spans

WORK_PER_CELL = 1e-8
WORK_PER_SWEEP = 3e-4


class Prices(NamedTuple):
    claims: Array  # paid for each that a showing makes
    minute: float  # earned for each minute shown
    switch: float  # paid for each switch, in all


class Path(NamedTuple):
    """Pieces in order of time, and their value at the prices."""

    joins: Array
    leaves: Array
    value: float


class _Sweep(NamedTuple):
    line: kernels.Timeline
    tables: kernels.Tables
    through: Array  # for each join, the best path through it; empty unless the opposite sweep was given


def _no_endings(rows: int, columns: int) -> Array:
    table = np.zeros((rows, columns), kernels.ENDING)
    table["value"], table["genre"] = -np.inf, -1
    return table


def _repeated(claims: Array) -> Array:
    """The places of those that are made more than once."""
    return np.flatnonzero((claims != NO_CLAIM) & (np.bincount(claims - NO_CLAIM)[claims - NO_CLAIM] > 1))


class Paths:
    def __init__(self, spans: Spans, caps: Array, run: Run) -> None:
        self.spans, self.caps, self._run = spans, caps, run
        self._width = max(1, int(caps.max(initial=0)))
        limits.at_most(spans.size * self._width // 2, limits.SWEEP_CELLS, "cut points times run lengths")
        # Channels and lines are numbered afresh, so that the tables shrink with the spans.
        used = np.unique(np.concatenate([spans.joins.span, spans.leaves.span]))
        self._records = np.zeros(len(spans.genre), kernels.SPAN)
        self._records["genre"], self._records["programme"] = spans.genre, spans.programme
        self._records["alone"], self._records["event"] = spans.alone, spans.event
        self._counts = {}
        for name, keys in (("channel", spans.channel), ("line", spans.channel * len(caps) + spans.genre)):
            distinct, self._records[name][used] = np.unique(keys[used], return_inverse=True)
            self._counts[name] = len(distinct)
        self._forward = self._timeline(spans.joins, spans.leaves)

    def _timeline(self, joins: Cuts, leaves: Cuts, direction: int = 1) -> kernels.Timeline:
        stride = 8 * limits.MINUTES * direction
        latest = leaves.span * stride + leaves.time - self.spans.shortest[leaves.span]
        last_join = np.searchsorted(joins.span * stride + joins.time, latest, "right") - 1
        last_join[np.append(joins.span, -1)[last_join] != leaves.span] = -1
        return kernels.Timeline(
            spans=self._records,
            join_span=joins.span,
            join_time=joins.time,
            join_value=joins.value.astype(float),
            join_order=np.argsort(joins.time, kind="stable"),
            leave_span=leaves.span,
            leave_time=leaves.time,
            leave_value=leaves.value.astype(float),
            leave_order=np.argsort(leaves.time, kind="stable"),
            last_join=last_join,
            caps=self.caps,
        )

    @cached_property
    def _backward(self) -> kernels.Timeline:
        """The same day in a mirror: leaves become joins."""
        sides = (self.spans.leaves, self.spans.joins)
        joins, leaves = (Cuts(c.span[::-1].copy(), -c.time[::-1], c.value[::-1]) for c in sides)
        return self._timeline(joins, leaves, -1)

    def _empty_tables(self, joins: int) -> kernels.Tables:
        width = self._width
        return kernels.Tables(
            value=np.empty((joins, width)),
            came=np.empty((joins, width), np.int32),
            by_line=_no_endings(self._counts["line"], width),
            by_genre=_no_endings(len(self.caps), width),
            by_channel=_no_endings(self._counts["channel"] + 1, 2),
            stay=np.empty((len(self._records), width), kernels.ENDING),
            own=np.empty(width),
        )

    def _sweep(self, line: kernels.Timeline, prices: Prices, opposite: _Sweep | None = None) -> _Sweep:
        self._run.checkpoint()
        self._run.charge(WORK_PER_SWEEP + WORK_PER_CELL * self.spans.size * self._width)
        tables = self._empty_tables(len(line.join_span))
        if opposite:
            rest, rest_row = opposite.tables.value, opposite.line.last_join[::-1].copy()
            through = np.full(len(line.join_span), -np.inf)
        else:
            rest, rest_row, through = tables.value, line.last_join, np.empty(0)  # the kernel reads none of them
        kernels.sweep(line, tables, prices.claims, prices.minute, prices.switch, rest, rest_row, through)
        return _Sweep(line, tables, through)

    def best(self, prices: Prices, join_values: Array | None = None) -> Path:
        """`join_values` replaces those of the spans; minus infinity forbids a join."""
        line = self._forward if join_values is None else self._forward._replace(join_value=join_values)
        tables = self._sweep(line, prices).tables
        last = tables.by_channel[-1, 0]
        path = np.empty((min(len(line.join_span), limits.MINUTES), 2), np.int64)
        state = int(last["state"]) if last["value"] > 0 else kernels.NOTHING
        path = path[: kernels.trace(tables.came, line.last_join, state, path)][::-1]
        return Path(path[:, 0].copy(), path[:, 1].copy(), max(0.0, float(last["value"])))

    def best_without_repeats(self, prices: Prices, generator: np.random.Generator) -> Path:
        """A good path, if not the best: hold each repeated claim to one of its pieces, and sweep again."""
        spans = self.spans
        path, values = self.best(prices), spans.joins.value.astype(float)
        while True:
            pieces = spans.joins.span[path.joins]
            worth = spans.joins.value[path.joins] + spans.leaves.value[path.leaves]
            claims, rivals = spans.programme[pieces], self._other_pieces
            if not len(repeated := _repeated(claims)):
                claims, rivals = spans.event[pieces], self._other_copies
                if not len(repeated := _repeated(claims)):
                    return path
            for piece in sorted(generator.permutation(repeated), key=lambda piece: -worth[piece]):
                if values[path.joins[piece]] > -np.inf:
                    values[rivals(path.joins[piece])] = -np.inf
                    prices.claims[claims[piece]] = min(0, prices.claims[claims[piece]])
            path = self.best(prices, values)

    def _other_pieces(self, join: int) -> Array:
        """Joins of its programme. Two pieces are joined at least D minutes apart, so those that remain give one."""
        joins, programme = self.spans.joins, self.programme_of_join[join]
        own = np.arange(*np.searchsorted(self.programme_of_join, [programme, programme + 1]))
        return own[2 * abs(joins.time[own] - joins.time[join]) >= self.spans.shortest[joins.span[join]]]

    def _other_copies(self, join: int) -> Array:
        """The joins at which another programme would earn for its event."""
        events, programmes = self._event_of_join, self.programme_of_join
        return np.flatnonzero((events == events[join]) & (programmes != programmes[join]))

    @cached_property
    def _event_of_join(self) -> Array:
        return self.spans.event[self.spans.joins.span]

    @cached_property
    def programme_of_join(self) -> Array:
        return self.spans.programme[self.spans.joins.span]

    def through(self, prices: Prices) -> tuple[Array, Array]:
        """The value of the best path through each join, and through each leave."""
        backward = self._sweep(self._backward, prices, opposite=self._sweep(self._forward, prices))
        forward = self._sweep(self._forward, prices, opposite=backward)
        return forward.through, backward.through[::-1]


def warm_up() -> None:
    spans = find_spans(Instance(channels=[Channel(0, [Programme(0, 0, 60, "", 1)])]))
    Paths(spans, np.ones(1, np.int64), idle_run()).best(Prices(np.zeros(1), 0.0, 0.0))
