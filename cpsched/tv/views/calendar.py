"""A schedule as calendar entries."""

from collections import defaultdict

from cpsched.core.plan import Event
from cpsched.core.words import listing
from cpsched.tv.identity import entry_name, tags
from cpsched.tv.instance import Instance, Solution


def events(instance: Instance, solution: Solution) -> list[Event]:
    """What is on several screens is one entry."""
    entries, own_tags, showings = [], tags(instance, solution), defaultdict(list)
    for showing in (s for s in solution.in_order() if s.key in instance.guide):
        showings[showing.key].append(showing)
    for key, own in showings.items():
        channel, p = instance.guide[key]
        start, end = instance.moment(own[0].start), instance.moment(max(showing.end for showing in own))
        screens = listing(dict.fromkeys(instance.screen_label(showing.screen) for showing in own))
        where = f"{screens}: {channel.label}" if len(instance.screens) > 1 else channel.label
        name, about = entry_name(instance, key), p.particulars or p.genre
        entries.append(Event(name, p.label, start, end, where, about, own_tags[key].uid, recurs=True))
    return entries


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any schedule could go into a calendar."""
    return [Event("", "", instance.midnight, instance.midnight)]
