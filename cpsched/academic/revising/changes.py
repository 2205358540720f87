"""What has changed between two plans. Chairs have to hear of it, besides the speakers."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from cpsched.academic.instance import Instance
from cpsched.academic.programme import as_conference
from cpsched.academic.records import Solution
from cpsched.academic.revising.homes import homes
from cpsched.conference.revising import changes as plain_changes
from cpsched.core.changes import Diff, Notice, kind_of


class _Duty(NamedTuple):
    when: str  # its first talk starts
    room: str


def _duties(instance: Instance, plan: Solution) -> dict[str, set[_Duty]]:
    """The sessions of each track."""
    (plain, published), seats = as_conference(instance, plan), homes(instance, plan)
    starts: dict[tuple[str, object, str], str] = {}
    for p in (p for p in published.placements if p.session in instance.talk):
        key, when = str(p.session), plain.when(p)
        session = instance.talk[key].track, seats[key].period if key in seats else when, str(p.room or "")
        starts[session] = min(when, starts.get(session, when))
    duties: dict[str, set[_Duty]] = {name: set() for name in instance.track}
    for (track, _, room), when in starts.items():
        duties[track].add(_Duty(when, room))
    return duties


def _for_chairs(instance: Instance, old: Solution, new: Solution) -> Iterator[Notice]:
    then, now = _duties(instance, old), _duties(instance, new)
    for name, track in instance.track.items():
        for before, after in zip_longest(sorted(then[name] - now[name]), sorted(now[name] - then[name])):
            for chair in track.chairs:
                yield Notice(
                    person=chair,
                    name=f"{name} (as its chair)",
                    kind=kind_of(before, after),
                    before=" in ".join(before or ()),
                    when=after.when if after else "",
                    room=after.room if after else "",
                )


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    plain, before = as_conference(instance, old)
    found = plain_changes.diff(plain, before, as_conference(instance, new)[1])
    found.tell.extend(_for_chairs(instance, old, new))
    return found
