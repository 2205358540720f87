"""What has changed between two schedules. The staff at its screen have to hear of each change."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from cpsched.core.changes import Change, Diff, Notice, kind_of
from cpsched.core.clock import short_day
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing
from cpsched.tv.views.words import channel_with_number


def when(instance: Instance, showing: Showing) -> str:
    times, moment = instance.period(showing.start, showing.end), instance.moment(showing.start)
    if instance.has_days and moment:
        times = f"{short_day(moment)} {times}"
    is_only_screen = len(instance.screens) == 1 == showing.screen
    return times if is_only_screen else f"{times} on {instance.screen_label(showing.screen)}"


def _name(instance: Instance, key: Key, plan: Solution) -> str:
    if key in instance.guide:
        listed = instance.guide[key]
        return f"{listed.programme.full_title} on {channel_with_number(listed.channel)}"
    channel, programme = key
    known = next((own.label for own in instance.channels if own.id == channel), f"channel {channel}")
    return f"{plan.gone[key].name if key in plan.gone else programme} on {known}"


def _pairs(old: Solution, new: Solution) -> Iterator[tuple[Key, Showing | None, Showing | None]]:
    """The showings that differ, in order of time. A programme can have several."""
    then, now = defaultdict[Key, list[Showing]](list), defaultdict[Key, list[Showing]](list)
    for own, plan, other in ((then, old, set(new.showings)), (now, new, set(old.showings))):
        for showing in plan.in_order():
            if showing not in other:
                own[showing.key].append(showing)
    showings = then | now
    for key in sorted(showings, key=lambda key: showings[key][0].start):
        yield from ((key, before, after) for before, after in zip_longest(then[key], now[key]))


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    found = Diff()
    for key, before, after in _pairs(old, new):
        change = Change(
            kind_of(before, after),
            _name(instance, key, old if before else new),
            when(instance, before) if before else "",
            when(instance, after) if after else "",
        )
        found.changes.append(change)
        found.tell.append(
            Notice(person="Staff", name=change.name, kind=change.kind, before=change.before, when=change.after)
        )
    return found
