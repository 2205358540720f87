"""What has changed between two plans. Its speakers have to hear of each change, and a new one of their session."""

from collections.abc import Iterator
from itertools import zip_longest

from cpsched.conference.blocks import unfolded
from cpsched.conference.instance import Instance
from cpsched.conference.programme import break_entries, room_of, speakers_of
from cpsched.conference.records import Placement, PublishedBreak, Solution
from cpsched.core.changes import Change, Diff, Notice, kind_of
from cpsched.core.words import fold


def _is_same_place(instance: Instance, old: Placement, new: Placement) -> bool:
    first = instance.first_slot(old)
    is_same_time = first == instance.first_slot(new) and (
        first >= 0 or fold(str(old.slots[:1])) == fold(str(new.slots[:1]))
    )
    is_break = old.session in instance.session and instance.session[old.session].role == "break"
    return is_same_time and (old.room == new.room or is_break)


def _notices(instance: Instance, change: Change, people: list[str], new: Placement | None) -> Iterator[Notice]:
    room = str(instance.room_labels.get(new.room, new.room)) if new and new.room is not None else ""
    for person in people:
        when = instance.when(new) if new else ""
        yield Notice(person=person, name=change.name, kind=change.kind, before=change.before, when=when, room=room)


def _breaks(instance: Instance, plan: Solution) -> list[PublishedBreak]:
    if plan.breaks is not None:
        return list(plan.breaks)
    return [PublishedBreak(entry.title, entry.when, room_of(instance, entry)) for entry in break_entries(instance)]


def _is_same_break(old: PublishedBreak, new: PublishedBreak) -> bool:
    return (old.name, old.when) == (new.name, new.when) and (old.place == new.place or not (old.place and new.place))


def _changed_breaks(then: list[PublishedBreak], now: list[PublishedBreak]) -> Iterator[Change]:
    def where(own: PublishedBreak | None) -> str:
        return " in ".join(filter(None, [own.when, own.place])) if own else ""

    gone = [old for old in then if not any(_is_same_break(old, new) for new in now)]
    come = [new for new in now if not any(_is_same_break(old, new) for old in then)]
    for name in dict.fromkeys(own.name for own in gone + come):
        for old, new in zip_longest(*([own for own in side if own.name == name] for side in (gone, come))):
            yield Change(kind_of(old, new), name, where(old), where(new))


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    """Each talk of a block counts by itself."""
    instance, old, new = instance.unfolded, unfolded(instance, old), unfolded(instance, new)
    then, now = ({p.session: p for p in plan.placements} for plan in (old, new))
    found, gone = Diff(), old.gone | new.gone
    for key in then | now:
        before, after = then.get(key), now.get(key)
        if before and after and _is_same_place(instance, before, after):
            if before.attendees and key in instance.session:
                new_speakers = [instance.person_labels[p] for p in instance.speakers[key] if p not in before.attendees]
                found.tell.extend(
                    _notices(instance, Change("added", instance.session_labels[key]), new_speakers, after)
                )
            continue
        is_known = key in instance.session
        change = Change(
            kind_of(before, after),
            instance.session_labels[key] if is_known else gone[key].name if key in gone else str(key),
            instance.where(before) if before else "",
            instance.where(after) if after else "not scheduled" if is_known else "",
        )
        speakers = speakers_of(instance, key) if is_known else list(gone[key].people) if key in gone else []
        found.changes.append(change)
        found.tell.extend(_notices(instance, change, speakers, after))
    found.changes.extend(_changed_breaks(_breaks(instance, old), _breaks(instance, new)))
    return found
