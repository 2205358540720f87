"""The best programmes that a plan does not show, each with its reason."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from statistics import median
from typing import NamedTuple

from attrs import evolve

from cpsched.core.result import Verdict
from cpsched.core.words import figure, listing
from cpsched.tv.check import Day, check, days_of
from cpsched.tv.faults import open_periods, own_faults
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing
from cpsched.tv.score import long_runs, worth

MOST_OF_ONE_DAY, MOST_OF_EACH_DAY = 5, 3
TRIES = 3  # places that the checker judges, for each


class Miss(NamedTuple):
    day: Day
    key: Key
    score: int
    reason: str


def _pieces(view: Instance, key: Key, screen: int) -> list[Showing]:
    """All of it; and where it may be cut, each part that the hours and blocks leave."""
    channel, p = view.guide[key]
    whole = Showing(p.id, channel.id, *view.whole(p), screen=screen)
    periods = open_periods(view, channel, max(view.opening_time, view.not_before)) if view.partial else []
    parts = (evolve(whole, start=max(p.start, start), end=min(p.end, end)) for start, end in periods)
    return list(dict.fromkeys([*(part for part in parts if part.start < part.end), whole]))


class _Misses:
    def __init__(self, day: Day) -> None:
        self._day, self._instance = day, day.instance
        self._shown = {copy: showing for showing in day.showings for copy in day.instance.copies_of(showing.key)}

    @cached_property
    def _verdict(self) -> Verdict:
        return check(self._instance, Solution(self._day.showings))

    def _scores(self) -> dict[Key, int]:
        """Of what is on air in a screen's hours, on any channel. What is banned is no loss, unless it is live."""
        scores: dict[Key, int] = {}
        for view in {id(view): view for view in self._instance.views}.values():
            for key, (_, p) in view.guide.items():
                if (
                    p.start < view.closing_time
                    and p.end > view.opening_time
                    and (p.live or key not in view.screens[0].barred)
                ):
                    scores[key] = max(view.score(key), scores.get(key, 0))
        return scores

    def _is_received(self, key: Key) -> bool:
        return any(screen.may_show(key) for screen in self._instance.screens)

    def _is_missed(self, key: Key) -> bool:
        """A live event is missed too if only its repeat is shown."""
        guide, copies = self._instance.guide, self._instance.copies_of(key)
        if key not in self._shown:
            return True
        seen = [showing.key for showing in self._day.showings if showing.key in copies]
        return guide[key].programme.live and not any(guide[own].programme.live for own in seen)

    def best_first(self) -> Iterator[tuple[Key, int]]:
        """One copy of each event, with its score."""
        guide, scores, named = self._instance.guide, self._scores(), set[Key]()
        usual = median(scores.values()) if scores else 0

        def rank(key: Key) -> tuple[int, int]:
            return scores[key], guide[key].programme.end - guide[key].programme.start

        for key in sorted(scores, key=rank, reverse=True):
            if scores[key] <= 0:
                return
            if (
                key not in named
                and self._is_missed(key)
                and (self._is_received(key) or guide[key].programme.live or scores[key] > usual)
            ):
                copies = [own for own in self._instance.copies_of(key) if own in scores and self._is_missed(own)]
                named.update(copies)
                key = max(copies, key=lambda own: (self._is_received(own), scores[own]))
                yield key, scores[key]

    def _in_the_way(self, piece: Showing) -> list[Showing]:
        return [own for own in self._day.on(piece.screen) if own.minutes_in(piece.start, piece.end) > 0]

    def _gain(self, piece: Showing) -> int:
        view = self._instance.views[piece.screen - 1]
        return worth(view, piece) - sum(worth(view, other) for other in self._in_the_way(piece))

    def reason(self, key: Key) -> str:
        instance = self._instance
        if repeat := self._shown.get(key):
            return (
                f"its repeat is shown, at {instance.clock(repeat.start)} on {instance.guide[repeat.key].channel.label}"
            )
        if not self._is_received(key):
            if any(key in screen.barred for screen in instance.screens):
                return "it is banned, or kept for other screens, by the settings"
            return "its channel is ruled out by the settings"
        allowed = [(n, view) for n, view in enumerate(instance.views, 1) if view.screens[0].may_show(key)]
        faults = {piece: next(own_faults(view, piece), "") for n, view in allowed for piece in _pieces(view, key, n)}
        if not (usable := [piece for piece, fault in faults.items() if not fault]):
            fault = next(iter(faults.values()))
            return f"it {fault}" + "; --partial would allow a part of it" * (
                fault.startswith(("lies", "overlaps")) and not instance.partial
            )
        trials = [self._trial(piece) for piece in sorted(usable, key=self._gain, reverse=True)[:TRIES]]
        return max(trials)[1]

    def _trial(self, piece: Showing) -> tuple[float, str]:
        """What the plan would gain with it, and why it does not have it there."""
        instance, view, dropped = self._instance, self._instance.views[piece.screen - 1], self._in_the_way(piece)
        plan = Solution([*(own for own in self._day.showings if own not in dropped), piece])
        verdict, screen = check(instance, plan), instance.screen_label(piece.screen)
        gain = round(verdict.objective - self._verdict.objective, 2)
        broken = [fault for fault in verdict.violations if fault not in self._verdict.violations]
        runs = long_runs(view, [own for own in plan.in_order() if own.screen == piece.screen])
        run = next((f"{len(own)} in a row of the genre {genre}" for genre, own in runs if piece in own), "")
        if run and (gain > 0 if broken else self._gain(piece) > 0):
            return gain, f"it would make {run}, and the limit is {view.max_consecutive_genre} (max_consecutive_genre)"
        if broken and gain > 0:
            return gain, f"with it, a rule would break: {broken[0].rstrip('.')}"
        others = listing((instance.guide[own.key].programme.full_title for own in dropped), 3)
        if gain > 0:
            return gain, f"nothing keeps it off; it would add {figure(gain)}" + f" in place of {others}" * bool(others)
        if others:
            where = f" on {screen}" if len(instance.screens) > 1 else ""
            outcome = f"score {figure(-gain)} less" if gain else "score no more"
            return gain, f"it would push out {others}{where}, and the plan would {outcome}"
        return gain, "it earns no more than the switch to it costs"


def _most(instance: Instance) -> int:
    return MOST_OF_EACH_DAY if instance.has_days else MOST_OF_ONE_DAY


def missed(instance: Instance, solution: Solution) -> list[Miss]:
    found = []
    for day in days_of(instance, solution):
        misses = _Misses(day)
        best = islice(misses.best_first(), _most(instance))
        found += [Miss(day, key, score, misses.reason(key)) for key, score in best]
    return found


def missed_points(instance: Instance, solution: Solution) -> int:
    """The scores of those, without the work of finding reasons."""
    each_day = (islice(_Misses(day).best_first(), _most(instance)) for day in days_of(instance, solution))
    return sum(score for best in each_day for _, score in best)
