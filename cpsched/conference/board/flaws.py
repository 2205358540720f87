"""The flaws of a plan's shape, in sentences."""

from collections.abc import Iterator

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held
from cpsched.conference.shape.measure import Flaw, shape_of
from cpsched.conference.views.grid import day_heading
from cpsched.conference.weights import SOFT_WISHES
from cpsched.core.board import Cause
from cpsched.core.words import count

_OF_SESSIONS = {
    "out_of_order": "{one} is not on the first day that it can have, or for a closing the last.",
    "small_plenaries": "{one} is in {room}, and a larger room would suit it.",
    "late_keynotes": "{one} starts {minutes} later in its day than it could.",
    "odd_starts": "{one} starts at {when}.",
    "side_rooms": "{one} is in {room}, which is not the first choice.",
}
_OF_PAIRS = {
    "out_of_order": "{one} should end before {other} starts.",
    "keynotes_together": "{one} and {other} are on one day.",
    "beside_keynotes": "{other} runs beside {one}.",
    "short_talks_apart": "A break, or another room, parts {one} from {other}.",
}
_OF_DAYS = {
    "late_starts": "{day} starts {minutes} late.",
    "day_holes": "On {day}, nothing runs for {minutes}.",
    "room_holes": "On {day}, {room} is idle for {minutes} between its sessions.",
    "early_ends": "{day} could go on for {minutes} more, with less side by side.",
    "uneven_days": "{day} is {minutes} fuller or emptier than its share allows.",
}


def _sentence(instance: Instance, flaw: Flaw) -> str:
    if flaw.figure == SOFT_WISHES:
        return " ".join(shape_of(instance).missed_wishes(flaw.held[0]))
    words = {"minutes": count(flaw.amount, "minute")}
    if flaw.held:
        first, last = flaw.held[0], flaw.held[-1]
        words |= {"one": instance.session_labels[first.session.id], "other": instance.session_labels[last.session.id]}
        words |= {"room": instance.room_labels[first.room.id], "when": instance.slot_labels[first.first]}
    if flaw.day is not None:
        return _OF_DAYS[flaw.figure].format(day=day_heading(instance, flaw.day), **words)
    return (_OF_PAIRS if len(flaw.held) > 1 else _OF_SESSIONS)[flaw.figure].format(**words)


def shape_causes(instance: Instance, held: list[Held]) -> Iterator[tuple[str, Cause]]:
    """Each with the name of its figure."""
    for flaw in shape_of(instance).flaws(held) if instance.shape_figures else ():
        yield flaw.figure, Cause(flaw.amount, _sentence(instance, flaw), [entry.session.id for entry in flaw.held])
