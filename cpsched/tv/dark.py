"""Why a screen shows nothing all day."""

from collections.abc import Collection, Iterator

from cpsched.tv.faults import name_of, own_faults
from cpsched.tv.instance import Instance
from cpsched.tv.records import Key, Showing
from cpsched.tv.score import worth


def _pieces(view: Instance) -> Iterator[Showing]:
    """What is on air in the opening hours: whole, or under --partial from each time when it could be joined."""
    for channel, p in view.guide.values():
        start, end = max(p.start, view.opening_time, view.not_before), min(p.end, view.closing_time)
        joins = [start, *(block.end for block in view.priority_blocks if start < block.end < end)]
        if start < end and view.partial and p.protected:
            yield from (Showing(p.id, channel.id, join, end) for join in joins)
        elif start < end and view.partial:
            yield from (Showing(p.id, channel.id, join, min(end, join + view.shortest)) for join in joins)
        elif start < end:
            yield Showing(p.id, channel.id, *view.whole(p))


def why_nothing_fits(view: Instance) -> str:
    """Empty if something can be shown on the screen."""
    examples: dict[str, str] = {}
    for showing in _pieces(view):
        fault = next(own_faults(view, showing), None)
        if fault is None:
            return ""
        examples.setdefault(fault[:5], f"{name_of(view, showing)} {fault}")
    if view.opening_time == view.closing_time:
        return "it is closed on this day"
    if not examples:
        return "nothing is on air in its opening hours" if view.guide else "the guide has no programmes for this day"
    return f"no programme keeps its rules ({'; '.join(examples.values())})" + (
        "" if view.partial else "; --partial may help"
    )


def why_dark(instance: Instance, number: int, shown: Collection[Key]) -> str:
    view, taken = instance.views[number - 1], {copy for key in shown for copy in instance.copies_of(key)}
    if not (reason := why_nothing_fits(view)):
        free = [s for s in _pieces(view) if s.key not in taken and not any(own_faults(view, s))]
        reason = "all that it could show is on another screen"
        if free:
            gains = any(worth(view, showing) > 0 for showing in free)
            reason = "this plan puts nothing on it" if gains else "nothing that is left for it earns more than 0"
    return f"{instance.screen_label(number)} stays dark: {reason}."
