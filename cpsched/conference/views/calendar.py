"""A schedule as calendar entries."""

from cpsched.conference.formats.plan_table import in_order, room_label
from cpsched.conference.instance import Instance, Solution
from cpsched.core.plan import Event
from cpsched.core.words import count


def events(instance: Instance, solution: Solution) -> list[Event]:
    return [
        Event(
            f"{instance.name}:{p.session}",
            instance.session_labels[p.session],
            instance.slots[used[0]].start,
            instance.slots[used[-1]].end,
            room_label(instance, p),
            count(len(p.attendees), "attendee"),
        )
        for used, p in in_order(instance, solution)
    ]


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any plan could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]
