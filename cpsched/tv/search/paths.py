"""Best paths through a set of spans at given prices, and the best path through each cut."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cpsched.core import limits
from cpsched.solving.jit import Array
from cpsched.solving.run import Run, idle_run
from cpsched.tv.instance import Channel, Instance, Programme
from cpsched.tv.search import kernels
from cpsched.tv.spans import Cuts, Spans, find_spans

WORK_PER_CELL = 1e-8
WORK_PER_SWEEP = 3e-4


class Prices(NamedTuple):
    programmes: Array  # paid for each showing
    minute: float  # earned for each minute shown
    switch: float  # paid for each switch, in all


class Path(NamedTuple):
    """Pieces in order of time, and their value at the prices."""

    joins: Array
    leaves: Array
    value: float


class Paths:
    def __init__(self, spans: Spans, caps: Array, run: Run) -> None:
        self.spans, self.caps, self._run = spans, caps, run
        self._width = max(1, int(caps.max(initial=0)))
        limits.at_most(spans.size * self._width // 2, limits.SWEEP_CELLS, "cut points times run lengths")
        # Channels and lines are numbered afresh, so that the tables shrink with the spans.
        used = np.unique(np.concatenate([spans.joins.span, spans.leaves.span]))
        self._records = np.zeros(len(spans.genre), kernels.SPAN)
        self._records["genre"], self._records["programme"] = spans.genre, spans.programme
        self._records["alone"] = spans.alone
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
        sides = [(c.span, c.time, c.value.astype(float), np.argsort(c.time, kind="stable")) for c in (joins, leaves)]
        return kernels.Timeline(self._records, *sides[0], *sides[1], last_join, self.caps)

    @cached_property
    def _backward(self) -> kernels.Timeline:
        """The same day in a mirror: leaves become joins."""
        sides = (self.spans.leaves, self.spans.joins)
        joins, leaves = (Cuts(c.span[::-1].copy(), -c.time[::-1], c.value[::-1]) for c in sides)
        return self._timeline(joins, leaves, -1)

    def _sweep(
        self, line: kernels.Timeline, prices: Prices, rest: tuple[Array, kernels.Timeline] | None = None
    ) -> tuple[kernels.Tables, Array]:
        self._run.checkpoint()
        joins, width = len(line.join_span), self._width
        self._run.charge(WORK_PER_SWEEP + WORK_PER_CELL * self.spans.size * width)
        shapes = ((self._counts["line"], width), (len(self.caps), width), (self._counts["channel"] + 1, 2))
        endings = [np.zeros(shape, kernels.ENDING) for shape in shapes]
        for table in endings:
            table["value"], table["genre"] = -np.inf, -1
        value, came = np.empty((joins, width)), np.empty((joins, width), np.int32)
        stay = np.empty((len(self._records), width), kernels.ENDING)
        tables = kernels.Tables(value, came, endings[0], endings[1], endings[2], stay, np.empty(width))
        through = np.full(joins if rest else 0, -np.inf)
        rest_value, rest_row = (rest[0], rest[1].last_join[::-1].copy()) if rest else (value, line.last_join)
        kernels.sweep(line, tables, prices.programmes, prices.minute, prices.switch, rest_value, rest_row, through)
        return tables, through

    def best(self, prices: Prices, join_values: Array | None = None) -> Path:
        """`join_values` replaces those of the spans; minus infinity forbids a join."""
        line = self._forward if join_values is None else self._forward._replace(join_value=join_values)
        tables, _ = self._sweep(line, prices)
        last = tables.by_channel[-1, 0]
        path = np.empty((min(len(line.join_span), limits.MINUTES), 2), np.int64)
        state = int(last["state"]) if last["value"] > 0 else kernels.NOTHING
        path = path[: kernels.trace(tables.came, line.last_join, state, path)][::-1]
        return Path(path[:, 0].copy(), path[:, 1].copy(), max(0.0, float(last["value"])))

    def best_without_repeats(self, prices: Prices, generator: np.random.Generator) -> Path:
        """A good path, if not the best: hold each repeated programme to one of its pieces, and sweep again."""
        spans = self.spans
        path, values = self.best(prices), spans.joins.value.astype(float)
        while True:
            programmes = spans.programme[spans.joins.span[path.joins]]
            repeated = np.flatnonzero(np.bincount(programmes)[programmes] > 1)
            if not len(repeated):
                return path
            worth = spans.joins.value[path.joins] + spans.leaves.value[path.leaves]
            for piece in sorted(generator.permutation(repeated), key=lambda piece: -worth[piece]):
                join, programme = path.joins[piece], programmes[piece]
                if values[join] > -np.inf:
                    # Two pieces are joined at least D minutes apart, so this window holds only one.
                    own = np.arange(*np.searchsorted(self.programme_of_join, [programme, programme + 1]))
                    distance = abs(spans.joins.time[own] - spans.joins.time[join])
                    values[own[2 * distance >= spans.shortest[spans.joins.span[join]]]] = -np.inf
                    prices.programmes[programme] = min(0, prices.programmes[programme])
            path = self.best(prices, values)

    @cached_property
    def programme_of_join(self) -> Array:
        return self.spans.programme[self.spans.joins.span]

    def through(self, prices: Prices) -> tuple[Array, Array]:
        """The value of the best path through each join, and through each leave."""
        value = self._sweep(self._forward, prices)[0].value
        tables, leaves = self._sweep(self._backward, prices, (value, self._forward))
        _, joins = self._sweep(self._forward, prices, (tables.value, self._backward))
        return joins, leaves[::-1]


def warm_up() -> None:
    spans = find_spans(Instance(channels=[Channel(0, [Programme(0, 0, 60, "", 1)])]))
    Paths(spans, np.ones(1, np.int64), idle_run()).best(Prices(np.zeros(1), 0.0, 0.0))
