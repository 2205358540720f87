"""What has changed between two schedules. The staff at its screen have to hear of each change."""

from cpsched.core.changes import Change, Diff, Notice, kind_of
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing


def when(instance: Instance, showing: Showing) -> str:
    times = instance.period(showing.start, showing.end)
    return (
        times if len(instance.screens) == 1 == showing.screen else f"{times} on {instance.screen_label(showing.screen)}"
    )


def _name(instance: Instance, key: Key, plan: Solution) -> str:
    if key in instance.guide:
        return instance.label(key)
    channel, programme = key
    known = next((own.label for own in instance.channels if own.id == channel), f"channel {channel}")
    return f"{plan.gone[key].name if key in plan.gone else programme} on {known}"


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    then, now = ({showing.key: showing for showing in plan.in_order()} for plan in (old, new))
    found, showings = Diff(), then | now
    for key in sorted(showings, key=lambda key: showings[key].start):
        before, after = then.get(key), now.get(key)
        if before == after:
            continue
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
