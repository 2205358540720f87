"""A plan in words."""

from cpsched.conference.formats.plan_table import in_order, room_label
from cpsched.conference.instance import Instance, Solution
from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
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
