"""A schedule as calendar entries."""

from cpsched.core.plan import Event
from cpsched.tv.instance import Instance, Solution


def events(instance: Instance, solution: Solution) -> list[Event]:
    entries = []
    for s in solution.in_order():
        channel, p = instance.guide[s.key]
        start, end = instance.moment(s.start), instance.moment(s.end)
        entries.append(Event(f"{channel.id}:{p.id}:{instance.midnight}", p.label, start, end, channel.label, p.genre))
    return entries


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any schedule could go into a calendar."""
    return [Event("", "", instance.midnight, instance.midnight)]
