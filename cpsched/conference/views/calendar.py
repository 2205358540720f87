"""A plan as calendar entries."""

from cpsched.conference.formats.plan_table import in_order, room_label, speakers_of
from cpsched.conference.identity import tags
from cpsched.conference.instance import Instance
from cpsched.conference.records import Solution
from cpsched.core.plan import Event
from cpsched.core.words import listing


def events(instance: Instance, solution: Solution) -> list[Event]:
    entries, own_tags = [], tags(instance, solution)
    for used, p in in_order(instance, solution):
        session, speakers = instance.session[p.session], listing(speakers_of(instance, p.session), 30)
        entries.append(
            Event(
                str(p.session),
                instance.session_labels[p.session],
                instance.slots[used[0]].start,
                instance.timeline.end(used[0], used[-1], session.minutes),
                room_label(instance, p),
                ". ".join(filter(None, [speakers and f"With {speakers}", session.track and f"Track: {session.track}"])),
                own_tags[p.session].uid,
            )
        )
    return entries


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any plan could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]
