"""Makes a valid schedule out of showings that may break the rules. It needs no compiled code."""

from collections.abc import Iterable

from cpsched.tv.check import bonus, cuts, earnings, faults_of
from cpsched.tv.instance import Instance, Key, Showing, Solution

LOOK_BACK = 60  # showings that may be dropped in a row

_Chain = tuple[Showing, "_Chain"] | None


def best_subset(instance: Instance, showings: Iterable[Showing]) -> Solution:
    """The best-scoring part that keeps the basic rules; required programmes and length are not seen to."""
    given, kept = list(showings), dict[Key, Showing]()
    for number, view in enumerate(instance.views, 1):
        kept |= {
            s.key: s for s in _best_on_screen(view, (s for s in given if s.screen == number and s.key not in kept))
        }
    return Solution(kept.values())


def _best_on_screen(instance: Instance, showings: Iterable[Showing]) -> list[Showing]:
    usable = {s.key: s for s in showings if s.key in instance.guide and not faults_of(instance, s)}
    ordered = sorted(usable.values(), key=lambda s: (s.start, s.end))
    programmes = [instance.guide[s.key][1] for s in ordered]
    best: tuple[int, _Chain] = (0, None)
    ending: list[dict[int, tuple[int, _Chain]]] = []  # for each showing, the best by length of its run
    for i, showing in enumerate(ordered):
        worth = earnings(instance, showing) + instance.unit * (
            bonus(instance, showing) - instance.termination_penalty * cuts(instance, showing)
        )
        here: dict[int, tuple[int, _Chain]] = {1: (worth, (showing, None))}
        for j in range(max(0, i - LOOK_BACK), i):
            if ordered[j].end > showing.start:
                continue
            gain = worth - instance.unit * instance.switch_penalty * (ordered[j].channel_id != showing.channel_id)
            for before, (value, chain) in ending[j].items():
                run = before + 1 if programmes[i].in_runs and programmes[j].run_genre == programmes[i].genre else 1
                if run <= instance.max_consecutive_genre and (run not in here or value + gain > here[run][0]):
                    here[run] = (value + gain, (showing, chain))
        ending.append(here)
        best = max([best, *here.values()], key=lambda entry: entry[0])
    kept, chain = [], best[1]
    while chain:
        showing, chain = chain
        kept.append(showing)
    return kept[::-1]


def greedy(instance: Instance) -> Solution:
    """A first schedule, for the first screen: whatever ends soonest, again and again."""
    view = instance.views[0]
    chosen, free_at = [], view.opening_time
    for channel, p in sorted(instance.guide.values(), key=lambda entry: (entry[1].end, -entry[1].score)):
        if p.start >= free_at and p.end - p.start >= instance.shortest:
            showing = Showing(p.id, channel.id, p.start, p.end)
            if not faults_of(view, showing):
                chosen.append(showing)
                free_at = p.end
    return best_subset(instance, chosen)
