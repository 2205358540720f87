"""Why no schedule exists. Only required programmes and a minimum length can cause that."""

from collections.abc import Callable, Sequence
from itertools import combinations

from attrs import evolve

from cpsched.core.words import listing
from cpsched.solving.run import SEARCH, Run
from cpsched.solving.shrink import shrink
from cpsched.tv.check import faults_of
from cpsched.tv.instance import Instance
from cpsched.tv.records import Key, Showing
from cpsched.tv.spans import Spans

LENGTH, GENRES = "length", "genres"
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


def direct_faults(instance: Instance, spans: Sequence[Spans]) -> list[str]:
    """The contradictions that need no search. `spans` are by screen."""
    return (
        _required_cannot_be_shown(instance, spans)
        or _held_overlap(instance)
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
            whole = Showing(p.id, channel.id, p.start, p.end)
            wanted, views = whole, instance.views
            if pin := instance.pin.get(key):
                wanted, views = pin.showing, [instance.views[pin.showing.screen - 1]]
            reasons = (fault for view in views for fault in faults_of(view, wanted))
            how, way_out = "held" if pin else "required", [_WAY_OUT] if pin and not instance.partial else []
            return [f"{_on_air(instance, key)} is {how}, but cannot be shown.", *dict.fromkeys(reasons), *way_out]
    return []


def _required_overlap(instance: Instance) -> list[str]:
    if instance.partial:
        return []
    programmes, screens = {key: instance.guide[key].programme for key in instance.required}, len(instance.screens)
    for p in programmes.values():
        at_once = [_on_air(instance, key) for key, other in programmes.items() if other.start <= p.start < other.end]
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
    if GENRES in rules:
        parts.append(f"keep to the limit of {instance.max_consecutive_genre} in a row of one genre")
    return [f"No schedule can {listing(parts)}."]


def explain(instance: Instance, run: Run, impossible: Callable[[Instance], bool], engine: str = SEARCH) -> None:
    """Given that no schedule exists, name a few rules that are enough to cause it."""
    rules: list[Key | str] = [*instance.required]
    if instance.min_length:
        rules.append(LENGTH)
    if instance.genre_penalty is None:
        rules.append(GENRES)
    run.prove_infeasible(_sentence(instance, rules), engine)
    run.phase = "explaining"

    def only(kept: list[Key | str]) -> Instance:
        return evolve(
            instance,
            required=[rule for rule in kept if isinstance(rule, tuple)],
            min_length=instance.min_length if LENGTH in kept else 0,
            genre_penalty=None if GENRES in kept else 0,
        )

    run.prove_infeasible(_sentence(instance, shrink(rules, lambda kept: impossible(only(kept)), run)), engine)
