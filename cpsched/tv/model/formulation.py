"""The CP-SAT formulation. Its size grows with the number of cuts, not with their square."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from cpsched.core.late import cp_model
from cpsched.solving.cpsat import Sum, Values, WeightedSum
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key
from cpsched.tv.spans import NO_CLAIM, Array, Cuts, Spans, find_spans

# The model is nearly a network flow, so the LP decides it. One round of presolve shrinks the unrolled
# automaton; further rounds and probing cost more than they save.
TUNING: dict[str, Any] = {
    "subsolvers": ["max_lp"],
    "linearization_level": 2,
    "max_presolve_iterations": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "add_lp_constraints_lazily": False,
}


def _counted(instance: Instance, spans: Spans) -> Array:
    """For each genre, whether a run of it could exceed the limit."""
    return spans.in_runs & (spans.longest_runs() > instance.max_consecutive_genre)


def _run_limits(instance: Instance, spans: Spans) -> list[int]:
    """A genre that is not counted has one symbol, which may follow itself."""
    longest = instance.max_consecutive_genre if instance.genre_penalty is None else spans.longest_runs()
    return np.where(_counted(instance, spans), longest, 1).tolist()


def size(instance: Instance, spans: Spans) -> int:
    """About how many terms the model has once its automaton is unrolled."""
    starts = np.unique(spans.joins.time * len(spans.genres) + spans.genre[spans.joins.span])
    return 30 * spans.size + 6 * len(starts) * sum(_run_limits(instance, spans))


def _by_span(cuts: Cuts) -> dict[int, list[int]]:
    spans = cuts.span.tolist()
    return {span: list(group) for span, group in groupby(range(len(spans)), spans.__getitem__)}


class Formulation:
    """The model of a guide. These attributes are for those who add to it:

    model: the CpModel, which maximises `score`.
    shown: a Boolean for each (channel id, programme id) that can be shown at all.
    earns: a Boolean for each event that has copies.
    score, minutes: linear expressions. The score is the objective times `scale`, which keeps it whole.
    switches: never below the number of switches, and equal to it when it is penalised or minimised.
    """

    def __init__(self, instance: Instance, spans: Spans | None = None, model: cp_model.CpModel | None = None) -> None:
        self.model = model or cp_model.CpModel()
        self.shown: dict[Key, cp_model.IntVar] = {}
        self.earns: dict[str, cp_model.IntVar] = {}
        self._instance, self.scale = instance, instance.unit
        self._spans = spans = spans or find_spans(instance)
        self._joins: dict[int, cp_model.IntVar] = {}  # by cut
        self._leaves: dict[int, cp_model.IntVar] = {}
        self._pieces: dict[int, cp_model.IntVar] = {}  # by span

        self.model.add_no_overlap(self._show_each_programme_once())
        self._let_each_event_earn_once()
        self.switches = self._count_switches()
        genre_cost = self._limit_genre_runs()
        self.minutes = self._total(self._leaves, spans.leaves.time) - self._total(self._joins, spans.joins.time)
        self.score = (
            self._total(self._joins, spans.joins.value)
            + self._total(self._leaves, spans.leaves.value)
            - instance.unit * instance.switch_penalty * self.switches
            - genre_cost
        )
        if instance.min_length:
            self.model.add(self.minutes >= instance.min_length)
        for key in instance.required:
            self.model.add_bool_or([self.shown[key]] if key in self.shown else [])
        self.model.maximize(self.score)

    def solution(self, solver: Values) -> Solution:
        joins, leaves = ([cut for cut, x in side.items() if solver.value(x)] for side in (self._joins, self._leaves))
        return self._spans.solution(joins, leaves)

    @staticmethod
    def _total(literals: dict[int, cp_model.IntVar], weights: Any) -> cp_model.LinearExpr:
        return WeightedSum(list(literals.values()), weights[list(literals)].tolist())

    def _one_of(self, literals: Iterable[cp_model.IntVar], name: str = "") -> cp_model.IntVar:
        """A Boolean equal to the sum of the literals."""
        first, *rest = literals
        if not rest:
            return first
        total = self.model.new_bool_var(name)
        self.model.add_exactly_one([first, *rest, ~total])
        return total

    def _show_each_programme_once(self) -> list[cp_model.IntervalVar]:
        spans, leaves = self._spans, _by_span(self._spans.leaves)
        intervals, pieces = [], defaultdict(list)
        for span, joins in _by_span(spans.joins).items():
            if span in leaves:
                key = spans.keys[spans.programme[span]]
                shown = self._pieces[span] = self.model.new_bool_var("show {}:{}".format(*key))
                pieces[key].append(shown)
                intervals.append(self._cut_one_piece(int(spans.shortest[span]), joins, leaves[span], shown))
        self.shown = {key: self._one_of(literals) for key, literals in pieces.items()}
        return intervals

    def _let_each_event_earn_once(self) -> None:
        spans, earning = self._spans, defaultdict(list)
        for span, shown in self._pieces.items():
            if spans.event[span] != NO_CLAIM:
                earning[spans.events[spans.event[span] - len(spans.keys)]].append(shown)
        self.earns = {event: self._one_of(literals) for event, literals in earning.items()}

    def _choose_a_cut(
        self, cuts: list[int], times: list[int], literals: dict[int, cp_model.IntVar], shown: cp_model.IntVar
    ) -> cp_model.IntVar | int:
        """Give each cut its literal, of which one holds if the piece is shown. Returns the time of that one."""
        if len(cuts) == 1:
            literals[cuts[0]] = shown
            return times[0]
        chosen = [self.model.new_bool_var("") for _ in cuts]
        literals.update(zip(cuts, chosen))
        self.model.add_exactly_one([*chosen, ~shown])
        edge = self.model.new_int_var(times[0], times[-1], "")
        self.model.add(edge == times[0] + WeightedSum(chosen, [time - times[0] for time in times]))
        return edge

    def _cut_one_piece(
        self, shortest: int, joins: list[int], leaves: list[int], shown: cp_model.IntVar
    ) -> cp_model.IntervalVar:
        """An optional interval: fixed for a whole programme, of variable length otherwise."""
        model = self.model
        starts, ends = self._spans.joins.time[joins].tolist(), self._spans.leaves.time[leaves].tolist()
        start = self._choose_a_cut(joins, starts, self._joins, shown)
        end = self._choose_a_cut(leaves, ends, self._leaves, shown)
        if len(joins) == len(leaves) == 1 and ends[0] - starts[0] >= shortest:
            return model.new_optional_fixed_size_interval_var(starts[0], ends[0] - starts[0], shown, "")
        # A piece can be left once it has run for the minimum. As a flow, this is tight in the LP.
        changes: dict[int, list[Any]] = defaultdict(list)
        for cut, time in zip(joins, starts):
            changes[time + shortest].append(self._joins[cut])
        for cut, time in zip(leaves, ends):
            changes[time].append(-self._leaves[cut])
        self._flow_along(changes, 0)
        length = model.new_int_var(shortest, max(shortest, ends[-1] - starts[0]), "")
        return model.new_optional_interval_var(start, length, end, shown, "")

    def _flow_along(self, changes: dict[int, list[Any]], level: Any) -> Any:
        """Keep a running total between 0 and 1 at each time. Returns the last."""
        for time in sorted(changes):
            before, level = level, self.model.new_bool_var("")
            self.model.add(level == before + Sum(changes[time]))
        return level

    def _count_switches(self) -> cp_model.LinearExpr:
        """The screen is a token that waits on a channel's line, or crosses a hub to another line."""
        spans = self._spans
        lines: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        hub: dict[int, list[Any]] = defaultdict(list)
        departures = []
        for cuts, literals, sign in ((spans.joins, self._joins, -1), (spans.leaves, self._leaves, 1)):
            places = defaultdict(list)
            for cut, literal in literals.items():
                places[int(spans.channel[cuts.span[cut]]), int(cuts.time[cut])].append(literal)
            for (channel, time), here in places.items():
                via_hub = self.model.new_bool_var("")
                self.model.add(via_hub <= Sum(here))
                lines[channel][time].append(sign * (Sum(here) - via_hub))
                hub[time].append(sign * via_hub)
                if sign > 0:
                    departures.append(via_hub)
        for line in lines.values():
            self._flow_along(line, 0)
        self._flow_along(hub, 1)
        return Sum(departures)

    def _limit_genre_runs(self) -> Any:
        """An automaton reads a symbol at each start time: nothing starts, or the k-th of a genre does.

        Returns what the runs cost under a soft limit.
        """
        model, spans, instance = self.model, self._spans, self._instance
        if not (counted := _counted(instance, spans)).any():
            return 0
        limits, free = _run_limits(instance, spans), instance.max_consecutive_genre
        first = np.concatenate([[1], 1 + np.cumsum(limits, dtype=np.int64)]).tolist()  # symbol of each first
        starting: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for cut, literal in self._joins.items():
            starting[int(spans.joins.time[cut])][int(spans.genre[spans.joins.span[cut]])].append(literal)
        exceeds = {(g, k): model.new_bool_var("") for g, limit in enumerate(limits) for k in range(free, limit)}
        word, seen = [], [0] * len(limits)
        for time in sorted(starting):
            options = {0: model.new_bool_var("")}
            for genre, literals in starting[time].items():
                seen[genre] = min(seen[genre] + 1, limits[genre])
                places = [model.new_bool_var("") for _ in range(seen[genre])]
                model.add(Sum(places) == Sum(literals))
                options |= {first[genre] + k: place for k, place in enumerate(places)}
                for k in range(free, len(places)):
                    model.add(Sum(places[k:]) <= exceeds[genre, k])
            word.append(model.new_int_var_from_domain(cp_model.Domain.from_values(list(options)), f"at {time}"))
            model.add_exactly_one(options.values())
            for symbol, literal in options.items():
                model.add(word[-1] == symbol).only_enforce_if(literal)
                model.add(word[-1] != symbol).only_enforce_if(~literal)
        if word:
            model.add_automaton(word, 0, list(range(first[-1])), _transitions(first, counted.tolist()))
        return instance.unit * (instance.genre_penalty or 0) * Sum(list(exceeds.values()))


class _Transition(NamedTuple):
    state: int
    symbol: int
    next_state: int


def _transitions(first: list[int], in_runs: list[bool]) -> list[_Transition]:
    """A state is the last symbol other than 0. Genre g has the symbols from first[g] up to first[g + 1]."""
    arcs = [_Transition(state, 0, state) for state in range(first[-1])]
    for low, high, counted in zip(first, first[1:], in_runs):
        if low < high:
            arcs += [
                _Transition(state, low, low) for state in range(first[-1]) if not (counted and low <= state < high)
            ]
            arcs += [_Transition(state, state + 1, state + 1) for state in range(low, high - 1)]
    return arcs
