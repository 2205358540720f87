"""Why no schedule exists. Only required programmes and a minimum length can cause that."""

from collections.abc import Callable, Sequence
from itertools import combinations

from attrs import evolve

from cpsched.core.words import listing
from cpsched.solving.run import SEARCH, Run
from cpsched.solving.shrink import shrink
from cpsched.tv.faults import faults_of
from cpsched.tv.instance import Instance
from cpsched.tv.records import Channel, Key, Period, Programme, Showing
from cpsched.tv.spans import Spans

LENGTH, GENRES, PROTECTION = "length", "genres", "protection"
_WAY_OUT = "With --partial, a programme that has overrun can be left early."


def _on_air(instance: Instance, key: Key) -> str:
    period = instance.pin[key].showing if key in instance.pin else instance.guide[key].programme
    return f"{instance.label(key)} ({instance.period(period.start, period.end)})"


def _held_overlap(instance: Instance) -> list[str]:
    for one, other in combinations((pin.showing for pin in instance.pins), 2):
        if one.screen == other.screen and one.start < other.end and other.start < one.end:
            overlap = f"{_on_air(instance, one.key)} and {_on_air(instance, other.key)} are held, but overlap."
            return [overlap] if instance.partial else [overlap, _WAY_OUT]
    return []


def _held_on_too_many(instance: Instance) -> list[str]:
    return [
        f"{_on_air(instance, key)} is held on {times} screens, but may be on only {instance.most_screens(key)}."
        for key, times in instance.needed.items()
        if times > instance.most_screens(key)
    ]


def direct_faults(instance: Instance, spans: Sequence[Spans]) -> list[str]:
    """The contradictions that need no search. `spans` are by screen."""
    return (
        _required_cannot_be_shown(instance, spans)
        or _held_overlap(instance)
        or _held_on_too_many(instance)
        or _required_overlap(instance)
        or _hours_too_short(instance)
    )


def _required_cannot_be_shown(instance: Instance, spans: Sequence[Spans]) -> list[str]:
    if not instance.required:
        return []
    possible = {own.keys[programme] for own in spans for programme in own.programme.tolist()}
    for key in instance.required:
        if key not in possible:
            channel, p = instance.guide[key]
            tries = [(view, Showing(p.id, channel.id, *view.whole(p))) for view in instance.views]
            if pin := instance.pin.get(key):
                tries = [(instance.views[pin.showing.screen - 1], pin.showing)]
            reasons = (fault for view, wanted in tries for fault in faults_of(view, wanted))
            how, way_out = "held" if pin else "required", [_WAY_OUT] if pin and not instance.partial else []
            return [f"{_on_air(instance, key)} is {how}, but cannot be shown.", *dict.fromkeys(reasons), *way_out]
    return []


def _on_any_screen(instance: Instance, programme: Programme) -> Period:
    """The part of it that is shown, whichever screen gets it."""
    wholes = [view.whole(programme) for view in instance.views]
    return Period(max(whole.start for whole in wholes), min(whole.end for whole in wholes))


def _required_overlap(instance: Instance) -> list[str]:
    if instance.partial:
        return []
    programmes, screens = {key: instance.guide[key].programme for key in instance.required}, len(instance.screens)
    periods = {key: _on_any_screen(instance, programme) for key, programme in programmes.items()}
    for start, _ in periods.values():
        at_once = [_on_air(instance, key) for key, other in periods.items() if other.start <= start < other.end]
        if len(at_once) > screens:
            too_few = f", and there are only {screens} screens" if screens > 1 else ""
            return [
                f"{listing(at_once)} are {'both' if len(at_once) == 2 else 'all'} required, but they overlap{too_few}."
            ]
    return []


def _hours_too_short(instance: Instance) -> list[str]:
    for number, view in enumerate(instance.views, 1):
        if instance.min_length > (hours := view.closing_time - view.opening_time):
            where = instance.screen_label(number) if len(instance.screens) > 1 else "the venue"
            return [f"The minimum length is {instance.min_length} minutes, but {where} is open for only {hours}."]
    return []


def _sentence(instance: Instance, rules: list[Key | str]) -> list[str]:
    parts = []
    if required := [_on_air(instance, rule) for rule in rules if isinstance(rule, tuple)]:
        parts.append(f"show the required {listing(required)}")
    if LENGTH in rules:
        parts.append(
            f"reach the minimum length of {instance.min_length} minutes"
            + (" on each screen" if len(instance.screens) > 1 else "")
        )
    if PROTECTION in rules:
        parts.append("stay with each protected programme until its end")
    if GENRES in rules:
        parts.append(f"keep to the limit of {instance.max_consecutive_genre} in a row of one genre")
    return [f"No schedule can {listing(parts)}."]


def _unprotected(instance: Instance) -> list[Channel]:
    return [
        evolve(c, programmes=[evolve(p, live=p.live or p.protected, protected=False) for p in c.programmes])
        for c in instance.channels
    ]


def explain(instance: Instance, run: Run, impossible: Callable[[Instance], bool], engine: str = SEARCH) -> None:
    """Given that no schedule exists, name a few rules that are enough to cause it."""
    rules: list[Key | str] = [*instance.required]
    if instance.min_length:
        rules.append(LENGTH)
    if instance.partial and any(programme.protected for _, programme in instance.guide.values()):
        rules.append(PROTECTION)
    if instance.genre_penalty is None:
        rules.append(GENRES)
    run.prove_infeasible(_sentence(instance, rules), engine)
    run.phase = "explaining"

    def only(kept: list[Key | str]) -> Instance:
        return evolve(
            instance,
            channels=instance.channels if PROTECTION in kept or PROTECTION not in rules else _unprotected(instance),
            required=[rule for rule in kept if isinstance(rule, tuple)],
            min_length=instance.min_length if LENGTH in kept else 0,
            genre_penalty=None if GENRES in kept else 0,
        )

    run.prove_infeasible(_sentence(instance, shrink(rules, lambda kept: impossible(only(kept)), run)), engine)
