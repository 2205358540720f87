"""What showings earn, in the instance's units. A `view` is one screen on one day."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby, pairwise

from cpsched.tv.instance import Instance
from cpsched.tv.records import Showing


def _counted(amount: int, earns: bool) -> int:
    """A showing that earns nothing still costs what it would cost."""
    return amount if earns else min(0, amount)


def earnings(view: Instance, showing: Showing, earns: bool = True) -> int:
    """Its score."""
    units = view.weighted_unit * _counted(view.score(showing.key), earns)
    return units // 60 * (showing.end - showing.start) if view.by_the_hour else units


def bonus(view: Instance, showing: Showing, earns: bool = True) -> int:
    genres = view.guide[showing.key].programme.genres
    return view.weighted_unit * sum(
        _counted(window.bonus, earns)
        for window in view.time_preferences
        if window.genre in genres and showing.minutes_in(window.start, window.end) >= view.shortest
    )


def cuts(view: Instance, showing: Showing) -> int:
    """One for joining late, and one for leaving early."""
    whole = view.whole(view.guide[showing.key].programme)
    return (showing.start > whole.start) + (showing.end < whole.end)


def worth(view: Instance, showing: Showing, earns: bool = True) -> int:
    """What it adds to the objective whatever comes before and after it."""
    penalty = view.unit * view.termination_penalty * cuts(view, showing)
    return earnings(view, showing, earns) + bonus(view, showing, earns) - penalty


def further_copies(day: Instance, showings: Iterable[Showing]) -> dict[Showing, Showing]:
    """The showings that earn nothing, each with the best showing of its event.

    An event earns once, or once on each of the screens that it may be on, and does so where it earns most.
    """

    def gain(showing: Showing) -> int:
        view = day.views[showing.screen - 1]
        return worth(view, showing) - worth(view, showing, earns=False)

    by_event, further = defaultdict(list), {}
    for showing in showings:
        by_event[day.guide[showing.key].programme.event].append(showing)
    for event in by_event.keys() & day.copies.keys():
        best_first, screens = sorted(by_event[event], key=gain, reverse=True), set[int]()
        for showing in best_first:
            if showing.screen in screens or len(screens) >= day.most_screens(showing.key):
                further[showing] = best_first[0]
            else:
                screens.add(showing.screen)
    return further


def switches(showings: list[Showing]) -> int:
    return sum(a.channel_id != b.channel_id for a, b in pairwise(showings))


def long_runs(view: Instance, showings: list[Showing]) -> Iterator[tuple[str, list[Showing]]]:
    """Each run that is longer than the limit, after its genre."""
    for genre, group in groupby(showings, key=lambda s: view.guide[s.key].programme.run_genre):
        run = list(group)
        if genre is not None and len(run) > view.max_consecutive_genre:
            yield genre, run


def _excess_of_runs(view: Instance, showings: list[Showing]) -> int:
    """How far each genre's longest run exceeds the limit, summed."""
    excess: Counter[str] = Counter()
    for genre, run in long_runs(view, showings):
        excess[genre] = max(excess[genre], len(run) - view.max_consecutive_genre)
    return excess.total()


def parts(view: Instance, showings: list[Showing], further: Collection[Showing]) -> dict[str, int]:
    """Of the objective, on one screen. The `further` copies earn nothing."""
    return {
        "scores": sum(earnings(view, s, s not in further) for s in showings),
        "bonuses": sum(bonus(view, s, s not in further) for s in showings),
        "switch_penalties": -view.unit * view.switch_penalty * switches(showings),
        "termination_penalties": -view.unit * view.termination_penalty * sum(cuts(view, s) for s in showings),
        "genre_penalties": -view.unit * (view.genre_penalty or 0) * _excess_of_runs(view, showings),
    }
