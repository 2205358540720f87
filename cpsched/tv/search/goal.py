"""One question put to the search: the best score under limits on minutes and switches."""

from collections.abc import Callable
from itertools import groupby

import numpy as np
from attrs import define, field

from cpsched.core.result import Verdict
from cpsched.solving.jit import Array
from cpsched.solving.run import SEARCH, Run
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.search.paths import Path
from cpsched.tv.spans import Spans


class Figures:
    """What a path amounts to, without prices."""

    def __init__(self, instance: Instance, spans: Spans, path: Path) -> None:
        pieces = spans.joins.span[path.joins]
        self.pieces, self.claims = len(pieces), spans.claims(pieces)
        self.uses = np.bincount(self.claims, minlength=spans.claim_count)
        self.minutes = int(spans.leaves.time[path.leaves].sum() - spans.joins.time[path.joins].sum())
        self.switches = int(np.count_nonzero(np.diff(spans.channel[pieces])))
        self.score = int(spans.joins.value[path.joins].sum() + spans.leaves.value[path.leaves].sum())
        self.score -= instance.unit * instance.switch_penalty * self.switches
        self.runs = np.zeros(len(spans.genres), np.int64)  # the longest of each genre, if that costs anything
        if instance.genre_penalty:
            for genre, run in groupby(spans.genre[pieces].tolist()):
                self.runs[genre] = max(self.runs[genre], len(list(run)))
            self.runs[~spans.in_runs] = 0
            self.score -= run_cost(instance, self.runs)


def run_cost(instance: Instance, runs: Array) -> int:
    return (
        instance.unit * (instance.genre_penalty or 0) * int(np.maximum(runs - instance.max_consecutive_genre, 0).sum())
    )


@define
class Goal:
    instance: Instance  # holds the minimum length and the required programmes
    run: Run
    floor: int  # only a score this high is of interest; it rises past each schedule found
    max_switches: int | None = field(default=None, kw_only=True)
    first_will_do: bool = field(default=False, kw_only=True)
    keep: Callable[[Solution, str], object] = lambda solution, engine: None
    on_bound: Callable[[int, str], object] = lambda bound, engine: None
    best: Verdict | None = field(default=None, init=False)

    @property
    def answered(self) -> bool:
        return self.first_will_do and self.best is not None

    def take(self, solution: Solution, engine: str) -> None:
        """Take a schedule that meets the limits."""
        verdict = self.run.check(solution)
        self.keep(solution, engine)
        if (score := round(verdict.objective * self.instance.unit)) >= self.floor:
            self.best, self.floor = verdict, score + 1

    def consider(self, spans: Spans, path: Path, required: Array) -> Figures:
        """Take a path if it is a schedule, meets the limits, and scores enough."""
        figures = Figures(self.instance, spans, path)
        if (
            figures.score >= self.floor
            and figures.minutes >= self.instance.min_length
            and (self.max_switches is None or figures.switches <= self.max_switches)
            and figures.uses.max(initial=0) <= 1
            and figures.uses[required].all()
        ):
            self.take(spans.solution(path.joins, path.leaves), SEARCH)
        return figures
