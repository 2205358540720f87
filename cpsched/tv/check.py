"""The rules and the score, in plain code."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

from cpsched.core.result import Verdict
from cpsched.core.words import listing
from cpsched.tv.instance import Instance, Showing, Solution


def check(instance: Instance, solution: Solution) -> Verdict:
    showings = [s for s in solution.in_order() if s.key in instance.guide]
    faults = [
        f"There is no programme {s.program_id} on channel {s.channel_id}."
        for s in solution.showings
        if s.key not in instance.guide
    ]
    for showing in showings:
        faults += faults_of(instance, showing)
    faults += _overlaps_and_repeats(instance, showings)
    excess, long_runs = _genre_runs(instance, showings)
    if instance.genre_penalty is None:
        faults += long_runs
    minutes = sum(s.end - s.start for s in showings)
    if minutes < instance.min_length:
        faults.append(f"Only {minutes} minutes are shown, and the minimum length is {instance.min_length}.")
    shown = {s.key for s in showings}
    faults += [f"{instance.label(key)} is required, but not shown." for key in instance.required if key not in shown]

    switches = sum(a.channel_id != b.channel_id for a, b in pairwise(showings))
    points = {
        "scores": sum(instance.guide[s.key][1].score for s in showings),
        "bonuses": sum(bonus(instance, s) for s in showings),
        "switch_penalties": -instance.switch_penalty * switches,
        "termination_penalties": -instance.termination_penalty * sum(cuts(instance, s) for s in showings),
        "genre_penalties": -(instance.genre_penalty or 0) * excess,
    }
    return Verdict(sum(points.values()), faults, points | {"switches": switches, "minutes": minutes})


def _minutes_inside(showing: Showing, start: int, end: int) -> int:
    return min(showing.end, end) - max(showing.start, start)


def bonus(instance: Instance, showing: Showing) -> int:
    genre = instance.guide[showing.key][1].genre
    return sum(
        window.bonus
        for window in instance.time_preferences
        if window.genre == genre and _minutes_inside(showing, window.start, window.end) >= instance.shortest
    )


def cuts(instance: Instance, showing: Showing) -> int:
    """One for joining late, and one for leaving early."""
    programme = instance.guide[showing.key][1]
    return (showing.start > programme.start) + (showing.end < programme.end)


def _period(instance: Instance, start: int, end: int) -> str:
    return f"{instance.clock(start)}-{instance.clock(end)}"


def _name(instance: Instance, showing: Showing) -> str:
    return f"{instance.label(showing.key)} ({_period(instance, showing.start, showing.end)})"


def faults_of(instance: Instance, showing: Showing) -> list[str]:
    """The rules that a showing breaks on its own."""
    programme = instance.guide[showing.key][1]
    on_air = _period(instance, programme.start, programme.end)
    length, is_whole = showing.end - showing.start, (showing.start, showing.end) == (programme.start, programme.end)
    faults = []
    if showing.start < programme.start or showing.end > programme.end:
        faults.append(f"is shown off air: it is broadcast {on_air}")
    elif not is_whole and not instance.partial:
        faults.append(f"is only a part of the broadcast ({on_air}), which needs --partial")
    if length < instance.shortest and not (instance.partial and is_whole and length > 0):
        faults.append(f"lasts {length} minutes, and the minimum is {instance.shortest}")
    if showing.start < instance.opening_time or showing.end > instance.closing_time:
        faults.append(
            f"lies outside the opening hours {_period(instance, instance.opening_time, instance.closing_time)}"
        )
    for block in instance.priority_blocks:
        if showing.channel_id not in block.allowed_channels and _minutes_inside(showing, block.start, block.end) > 0:
            period = _period(instance, block.start, block.end)
            faults.append(f"overlaps the priority block {period}, which leaves out its channel")
    return [f"{_name(instance, showing)} {fault}." for fault in faults]


def _overlaps_and_repeats(instance: Instance, showings: list[Showing]) -> Iterator[str]:
    latest: Showing | None = None
    for showing in showings:
        if latest and showing.start < latest.end:
            yield f"{_name(instance, latest)} overlaps {_name(instance, showing)}."
        if latest is None or showing.end > latest.end:
            latest = showing
    for key, times in Counter(s.key for s in showings).items():
        if times > 1:
            yield f"{instance.label(key)} is shown {times} times, and may be shown only once."


def _genre_runs(instance: Instance, showings: list[Showing]) -> tuple[int, list[str]]:
    """How far each genre's longest run exceeds the limit, summed; and a sentence for each long run."""
    limit = instance.max_consecutive_genre
    excess: Counter[str] = Counter()
    sentences = []
    for genre, group in groupby(showings, key=lambda s: instance.guide[s.key][1].genre):
        run = list(group)
        if len(run) > limit:
            excess[genre] = max(excess[genre], len(run) - limit)
            names = listing(_name(instance, s) for s in run)
            sentences.append(f"{names} are {len(run)} in a row of the genre {genre}, and the limit is {limit}.")
    return excess.total(), sentences
