"""A plan in words and calendar entries."""

from cpsched.conference.instance import Instance, Solution
from cpsched.conference.tables import in_order, room_label
from cpsched.core.plan import Event
from cpsched.core.result import Verdict
from cpsched.core.sheets import Grid
from cpsched.core.words import count, listing


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    left_out = [f"not scheduled: {listing(d['unscheduled'], 1000)}"] if d["unscheduled"] else []
    return [f"{d['wishes_met']} of {count(d['wishes'], 'wish', 'wishes')} met", *left_out]


def overview(instance: Instance, solution: Solution) -> Grid:
    rows: list[list[object]] = [["Start", "Slots", "Session", "Room", "People"]]
    for used, p in in_order(instance, solution):
        name = instance.session_labels[p.session]
        rows.append([instance.slots[used[0]].label, len(used), name, room_label(instance, p), len(p.attendees)])
    return rows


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


def moves(instance: Instance, old: Solution, new: Solution) -> list[str]:
    now, sentences = {p.session: p for p in new.placements}, []
    for before in old.placements:
        name, after = instance.session_labels.get(before.session), now.get(before.session)
        if name and after is None:
            sentences.append(f"{name}: {instance.where(before)} -> not scheduled")
        elif (
            name and after and (before.room != after.room or instance.first_slot(before) != instance.first_slot(after))
        ):
            sentences.append(f"{name}: {instance.where(before)} -> {instance.where(after)}")
    return sentences
