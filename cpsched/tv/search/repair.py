"""Makes a valid schedule out of showings that may break the rules. It needs no compiled code."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from cpsched.tv.faults import faults_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Showing
from cpsched.tv.score import worth

LOOK_BACK = 60  # showings that may be dropped in a row


class _Chain(NamedTuple):
    """A schedule, from its end."""

    value: int
    last: Showing
    before: "_Chain | None"


def best_subset(instance: Instance, showings: Iterable[Showing]) -> Solution:
    """The best-scoring part that keeps the basic rules; required programmes and length are not seen to."""
    given, kept = list(showings), list[Showing]()
    for number, view in enumerate(instance.views, 1):
        uses = Counter(showing.key for showing in kept)
        kept += _best_on_screen(
            view, (s for s in given if s.screen == number and uses[s.key] < instance.most_screens(s.key))
        )
    return Solution(kept)


def _best_on_screen(instance: Instance, showings: Iterable[Showing]) -> list[Showing]:
    usable = {s.key: s for s in showings if s.key in instance.guide and not faults_of(instance, s)}
    ordered = sorted(usable.values(), key=lambda s: (s.start, s.end))
    programmes = [instance.guide[s.key].programme for s in ordered]
    ending: list[dict[int, _Chain]] = []  # for each showing, the best that ends with it, by the length of its run
    for i, showing in enumerate(ordered):
        own = worth(instance, showing)
        here = {1: _Chain(own, showing, None)}
        for j in range(max(0, i - LOOK_BACK), i):
            if ordered[j].end > showing.start:
                continue
            gain = own - instance.unit * instance.switch_penalty * (ordered[j].channel_id != showing.channel_id)
            run_goes_on = programmes[i].in_runs and programmes[j].run_genre == programmes[i].genre
            for run_before, before in ending[j].items():
                run, value = run_before + 1 if run_goes_on else 1, before.value + gain
                if run <= instance.max_consecutive_genre and (run not in here or value > here[run].value):
                    here[run] = _Chain(value, showing, before)
        ending.append(here)
    gainful = (chain for here in ending for chain in here.values() if chain.value > 0)
    kept, chain = [], max(gainful, key=lambda chain: chain.value, default=None)
    while chain:
        kept.append(chain.last)
        chain = chain.before
    return kept[::-1]


def greedy(instance: Instance) -> Solution:
    """A first schedule, for the first screen: whatever ends soonest, again and again."""
    view = instance.views[0]
    chosen, free_at = [], view.opening_time
    for channel, p in sorted(instance.guide.values(), key=lambda entry: (entry.programme.end, -entry.programme.score)):
        if p.start >= free_at and p.end - p.start >= instance.shortest:
            showing = Showing(p.id, channel.id, p.start, p.end)
            if not faults_of(view, showing):
                chosen.append(showing)
                free_at = p.end
    return best_subset(instance, chosen)
