"""A schedule as calendar entries."""

from cpsched.core.plan import Event
from cpsched.tv.identity import entry_name, tags
from cpsched.tv.instance import Instance, Solution


def events(instance: Instance, solution: Solution) -> list[Event]:
    entries, own_tags = [], tags(instance, solution)
    for s in (s for s in solution.in_order() if s.key in instance.guide):
        channel, p = instance.guide[s.key]
        start, end = instance.moment(s.start), instance.moment(s.end)
        where = f"{instance.screen_label(s.screen)}: {channel.label}" if len(instance.screens) > 1 else channel.label
        name = entry_name(instance, s.key)
        entries.append(Event(name, p.label, start, end, where, p.genre, own_tags[s.key].uid, recurs=True))
    return entries


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any schedule could go into a calendar."""
    return [Event("", "", instance.midnight, instance.midnight)]
