"""Everything that can be shown, as arrays: the common ground of the model and the search.

A span is a stretch of a programme that is free of closed hours and blocks. It has cuts: minutes at
which it can be joined, and minutes at which it can be left. A whole programme has one of each.

A piece's value is that of its join plus that of its leave, because bonuses separate. A piece of at
least D minutes earns the bonus of a window [a, b) if it is left at a + D or later and joined at b - D
or earlier, and it cannot miss both. So leaving from a + D on earns it, and joining after b - D pays
it back.

A span makes claims on what is scarce: on its programme, and on its event's one chance to earn. Where a copy of an event
could be of use without earning, it has a second span, which claims the programme alone.
"""

from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from cpsched.core import limits
from cpsched.tv.faults import faults_of, open_periods
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Period, Programme, Showing, TimePreference

Array = NDArray[Any]

UNCOUNTED = 0
NO_CLAIM = -1


class Cuts(NamedTuple):
    """Sorted by span, then by time."""

    span: Array
    time: Array
    value: Array

    def select(self, index: Any) -> "Cuts":
        return Cuts(self.span[index], self.time[index], self.value[index])


@frozen(kw_only=True)
class Spans:
    keys: list[Key]  # of the programmes
    genres: list[str | None]  # None is in no run
    events: list[str]  # those with copies. Claims are numbered through the programmes, and then through these
    programme: Array  # for each span, like the next five
    event: Array  # its claim on one, or NO_CLAIM
    channel: Array
    genre: Array
    shortest: Array
    alone: Array  # whether no other span of its channel overlaps it
    joins: Cuts
    leaves: Cuts

    @property
    def size(self) -> int:
        return len(self.joins.span) + len(self.leaves.span)

    @property
    def claim_count(self) -> int:
        return len(self.keys) + len(self.events)

    def claims(self, spans: Array) -> Array:
        """All that these spans make."""
        events = self.event[spans]
        return np.concatenate([self.programme[spans], events[events != NO_CLAIM]])

    def cost(self, spans: Array, prices: Array) -> Array:
        """What each pays for its claims."""
        events = self.event[spans]
        return prices[self.programme[spans]] + np.where(events == NO_CLAIM, 0, prices[events])

    def most_claims(self, instance: Instance) -> Array:
        """How often each may be made, over all the screens."""
        of_events = (instance.copies[event][0] for event in self.events)
        return np.array([instance.most_screens(key) for key in (*self.keys, *of_events)], np.int64)

    def select(self, joins: Array, leaves: Array) -> "Spans":
        return evolve(self, joins=self.joins.select(joins), leaves=self.leaves.select(leaves))

    def solution(self, joins: Iterable[int], leaves: Iterable[int]) -> Solution:
        showings = []
        for join, leave in zip(joins, leaves):
            channel, programme = self.keys[self.programme[self.joins.span[join]]]
            showings.append(Showing(programme, channel, int(self.joins.time[join]), int(self.leaves.time[leave])))
        return Solution(sorted(showings, key=lambda showing: showing.start))

    def caps(self, instance: Instance) -> Array:
        """The longest run of each genre that a hard limit allows; UNCOUNTED where there is none, or it cannot bind."""
        limit = instance.max_consecutive_genre
        binds = self.in_runs & (instance.genre_penalty is None)
        return np.where(binds & (self.longest_runs() > limit if limit > 4 else True), limit, UNCOUNTED)

    @property
    def in_runs(self) -> Array:
        return np.array([genre is not None for genre in self.genres], bool)

    def longest_runs(self) -> Array:
        """For each genre, the most pieces that fit into the day: no run is longer."""
        runs, free_at = [0] * len(self.genres), [-limits.MINUTES] * len(self.genres)
        span = self.joins.span
        earliest_leave = np.full(len(self.genre), limits.MINUTES)
        np.minimum.at(earliest_leave, self.leaves.span, self.leaves.time)
        ends = np.maximum(self.joins.time + self.shortest[span], earliest_leave[span])
        order = np.argsort(ends, kind="stable")
        for genre, start, end in zip(*(a[order].tolist() for a in (self.genre[span], self.joins.time, ends))):
            if start >= free_at[genre]:
                runs[genre] += 1
                free_at[genre] = end
        return np.array(runs, np.int64)


class _Stretch(NamedTuple):
    """A span, before it is put into arrays."""

    key: Key
    channel: int  # by its place in the guide
    start: int
    end: int
    earliest_leave: int | None = None  # of one that is held or favoured, and so is joined only at its start
    reward: int = 0
    earns: bool = True


class _Kind(NamedTuple):
    """Spans of one kind get the same bonuses."""

    genres: frozenset[str]
    earns: bool

    def gets(self, window: TimePreference) -> bool:
        return window.genre in self.genres and (self.earns or window.bonus < 0)


class _Step(NamedTuple):
    """An amount that is added to the cuts of one kind of programme, from a minute on."""

    kind: int
    minute: int
    amount: int


def _given_stretches(instance: Instance) -> Iterator[_Stretch]:
    """Those of pins and favoured showings, as far as the rules allow them."""
    numbers = {channel.id: number for number, channel in enumerate(instance.channels)}
    for pin in instance.pins:
        own = pin.showing
        if not faults_of(instance, own):
            periods = open_periods(instance, instance.guide[own.key].channel, instance.opening_time)
            closes = min(end for _, end in periods if end >= own.end)
            yield _Stretch(own.key, numbers[own.channel_id], own.start, min(pin.latest_end, closes), own.end)
    for own in instance.favoured:
        yield _Stretch(own.key, numbers[own.channel_id], own.start, own.end, own.end, instance.reward)


def _stretches(instance: Instance, required: Collection[Key]) -> list[_Stretch]:
    """In the order of the guide, as the search expects a programme's cuts to lie together."""
    earning = _earning_stretches(instance)
    if not instance.copies:
        return earning
    # A copy that earns nothing can still end a genre run, or add minutes. Otherwise it is there only on demand.
    most_pieces = min(len(earning), instance.closing_time - instance.opening_time)
    any_can_help = instance.min_length or instance.lexicographic or instance.max_consecutive_genre < most_pieces
    demanded = {*required, *(showing.key for showing in instance.favoured)}
    found = []
    for stretch in earning:
        found.append(stretch)
        if len(instance.copies_of(stretch.key)) > 1 and (any_can_help or stretch.key in demanded):
            found.append(stretch._replace(earns=False))
    return found


def _earning_stretches(instance: Instance) -> list[_Stretch]:
    given = list(_given_stretches(instance))
    if not (given or instance.pins):
        return list(_free_stretches(instance))
    # A favoured programme that is shown whole has no other way to be shown on this screen.
    settled = instance.pin.keys() | {stretch.key for stretch in given if not instance.partial}
    free = (stretch for stretch in _free_stretches(instance) if stretch.key not in settled)
    order = {key: number for number, key in enumerate(instance.guide)}
    return sorted([*given, *free], key=lambda stretch: order[stretch.key])


def _is_usable(instance: Instance, programme: Programme, part: Period) -> bool:
    whole, is_long = instance.whole(programme), part.end - part.start >= instance.shortest
    if not instance.partial:
        return is_long and part == whole
    if programme.protected and part.end < whole.end:
        return False
    return is_long or part == (programme.start, programme.end)


def _free_stretches(instance: Instance) -> Iterator[_Stretch]:
    for number, channel in enumerate(instance.channels):
        periods = open_periods(instance, channel, max(instance.opening_time, instance.not_before))
        ends = [end for _, end in periods]
        for programme in (p for p in channel.programmes if instance.screens[0].may_show((channel.id, p.id))):
            for opens, closes in periods[bisect_right(ends, programme.start) :]:
                start, end = max(opens, programme.start), min(closes, programme.end)
                if end <= start:
                    break
                if _is_usable(instance, programme, Period(start, end)):
                    yield _Stretch((channel.id, programme.id), number, start, end)


def _needs_every_minute(instance: Instance, score: Array) -> bool:
    """Whether a rule that sums over the pieces can stop a cut anywhere.

    The minimum length is such a sum, and so is the score that --epsilon has to keep. They hold a cut back only where a
    further minute costs score, which takes a negative score by the hour. Elsewhere one schedule is best in both.
    """
    has_sum = bool(instance.min_length or instance.epsilon)
    return instance.partial and instance.by_the_hour and has_sum and bool((score < 0).any())


def _grid(instance: Instance, start: Array, end: Array, score: Array) -> Array:
    """The minutes at which cutting can be worth while.

    With the programmes and bonuses of a schedule fixed, score and minutes are linear in its times, which obey only
    bounds and differences of 0 or D. So some best schedule has each cut a multiple of D away from an edge of a span or
    window. That holds for every rule that is such a bound or difference, or does not depend on the times at all.
    """
    minutes = np.arange(instance.opening_time, instance.closing_time + 1)
    if _needs_every_minute(instance, score):
        return minutes
    edges = [start, end]
    for window in instance.time_preferences:
        dodge = int(window.bonus < 0)
        edges.append(np.array([window.start - dodge, window.end + dodge]))
    return minutes[np.isin(minutes % instance.shortest, np.concatenate(edges) % instance.shortest)]


def _cuts(grid: Array, first: Array, last: Array) -> Cuts:
    """For each span, the minutes of the grid from `first` to `last`."""
    low = np.searchsorted(grid, first)
    counts = np.searchsorted(grid, last, "right") - low
    limits.at_most(int(counts.sum()), limits.CUT_POINTS, "minutes at which a programme can be joined")
    span = np.repeat(np.arange(len(first)), counts)
    time = grid[np.arange(len(span)) - (np.cumsum(counts) - counts - low)[span]]
    return Cuts(span, time, np.zeros(len(span), np.int64))


def _add_steps(cuts: Cuts, kind: Array, steps: list[_Step]) -> None:
    """`kind` is by span."""
    stride = 8 * limits.MINUTES
    ordered = sorted((step.kind * stride + step.minute, step.amount) for step in steps)
    places, amounts = np.array(ordered, np.int64).reshape(-1, 2).T
    totals = np.concatenate([[0], np.cumsum(amounts)])
    base = kind[cuts.span] * stride
    cuts.value[:] += totals[np.searchsorted(places, base + cuts.time, "right")]
    cuts.value[:] -= totals[np.searchsorted(places, base - stride // 2)]


def _alone(channel: Array, start: Array, end: Array) -> Array:
    start, end = (channel * 8 * limits.MINUTES + minute for minute in (start, end))
    return np.searchsorted(np.sort(start), end) - np.searchsorted(np.sort(end), start, "right") == 1


def _spans(instance: Instance, found: Sequence[_Stretch], keys: dict[Key, int]) -> Spans:
    genres: dict[str | None, int] = {}
    kinds: dict[_Kind, int] = {}
    preferred = {window.genre for window in instance.time_preferences}
    events = {event: number for number, event in enumerate(instance.copies, len(keys))}
    rows = []
    for stretch in found:
        p, points = instance.guide[stretch.key].programme, instance.score(stretch.key)
        rows.append(
            (
                keys[stretch.key],
                events.get(p.event, NO_CLAIM) if stretch.earns else NO_CLAIM,
                stretch.channel,
                genres.setdefault(p.run_genre, len(genres)),
                kinds.setdefault(_Kind(frozenset(preferred.intersection(p.genres)), stretch.earns), len(kinds)),
                stretch.start,
                stretch.end,
                *instance.whole(p),
                points if stretch.earns else min(0, points),
                p.protected,
            )
        )
    columns = np.ascontiguousarray(np.array(rows, np.int64).reshape(-1, 11).T)
    programme, event, channel, genre, kind, start, end, on_air, off_air, score, protected = columns
    score *= instance.weighted_unit // 60 if instance.by_the_hour else instance.weighted_unit

    least, cut = instance.shortest, instance.termination_penalty * instance.unit
    shortest = np.minimum(end - start, least) if instance.partial else end - start
    last_join, first_leave, reward = end - shortest, np.where(protected, end, start + shortest), np.zeros_like(start)
    for span, stretch in enumerate(found):
        if stretch.earliest_leave is not None:
            last_join[span], first_leave[span], reward[span] = stretch.start, stretch.earliest_leave, stretch.reward
    grid = _grid(instance, start, np.concatenate([end, first_leave[first_leave != start + shortest]]), score)
    joins, leaves = _cuts(grid, start, last_join), _cuts(grid, first_leave, end)
    joins.value[:] = score[joins.span] * ((end[joins.span] - joins.time) if instance.by_the_hour else 1)
    leaves.value[:] = score[leaves.span] * ((leaves.time - end[leaves.span]) if instance.by_the_hour else 0)
    joins.value[:] += instance.unit * reward[joins.span]
    joins.value[:] -= cut * (joins.time > on_air[joins.span])
    leaves.value[:] -= cut * (leaves.time < off_air[leaves.span])
    long = [w for w in instance.time_preferences if w.end - w.start >= least]
    windows = [
        (number, w, w.bonus * instance.weighted_unit) for own, number in kinds.items() for w in long if own.gets(w)
    ]
    earning = np.where(shortest >= least, kind, -1)  # a short programme earns no bonus
    _add_steps(leaves, earning, [_Step(number, w.start + least, bonus) for number, w, bonus in windows])
    _add_steps(joins, earning, [_Step(number, w.end - least + 1, -bonus) for number, w, bonus in windows])
    return Spans(
        keys=list(keys),
        genres=list(genres),
        events=list(events),
        programme=programme,
        event=event,
        channel=channel,
        genre=genre,
        shortest=shortest,
        alone=_alone(channel, start, end),
        joins=joins,
        leaves=leaves,
    )


def find_spans(instance: Instance) -> Spans:
    """For an instance of one screen. Values are in the instance's units."""
    found = _stretches(instance, instance.required)
    keys = dict.fromkeys([*(stretch.key for stretch in found), *instance.required])
    return _spans(instance, found, {key: number for number, key in enumerate(keys)})


def spans_by_screen(instance: Instance) -> list[Spans]:
    """They all number the programmes alike."""
    keys, views = {key: number for number, key in enumerate(instance.guide)}, {id(v): v for v in instance.views}
    spans = {key: _spans(view, _stretches(view, instance.required), keys) for key, view in views.items()}
    return [spans[id(view)] for view in instance.views]
