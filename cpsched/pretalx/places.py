"""Where talks are: between pretalx's slots and our plans."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import UTC
from pathlib import Path

from cpsched.conference import Instance, Session, Solution
from cpsched.conference.formats.plan_table import plan_grid
from cpsched.conference.programme import entries
from cpsched.core.clock import zone
from cpsched.core.errors import InputError
from cpsched.core.plan import Output
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown
from cpsched.pretalx.event import Event, Place, Slot
from cpsched.report.sheets import DELIMITERS, dump_delimited
from cpsched.report.workbook import dump_workbook

Places = dict[str, list[Place]]  # by the code of a talk, in order of time; empty for one that has none


def places_of(slots: Iterable[Slot]) -> Places:
    found: Places = {}
    for slot in (slot for slot in slots if slot.code):
        found[slot.code] = sorted([*found.get(slot.code, ()), *filter(None, [slot.place])])
    return found


def talks_of(instance: Instance) -> dict[str, list[Session]]:
    """The runs of each, by its id in the input."""
    runs = defaultdict(list)
    for session in instance.unfolded.sessions:
        if session.role != "break":
            runs[str(session.repeats or session.id)].append(session)
    return dict(runs)


def _room(instance: Instance, event: Event, key: Id) -> int:
    """By its id, which outlasts a change of name on either side; else by its name."""
    by_name = [room.id for room in event.rooms.values() if fold(room.name) == fold(instance.room_labels[key])]
    found = [room for room in event.rooms if str(room) == str(key) != instance.room[key].name] or by_name
    if len(found) != 1:
        raise InputError(f"pretalx has no room {shown(instance.room_labels[key])}; add it there, and pull again")
    return found[0]


def planned(instance: Instance, solution: Solution, event: Event) -> Places:
    local = zone(instance.timezone) if instance.timezone else event.zone
    found: Places = {code: [] for code in talks_of(instance)}
    for entry in entries(instance, solution):
        if entry.talk and entry.room:
            if entry.start is None:
                raise InputError("its slots have no dates, which pretalx needs")
            start = entry.start.replace(tzinfo=entry.start.tzinfo or local).astimezone(UTC)
            found[str(entry.talk.repeats or entry.key)].append(Place(start, _room(instance, event, entry.room.id)))
    return found


def breaks_lacking(instance: Instance, solution: Solution, event: Event, slots: Iterable[Slot]) -> list[str]:
    """Those of the plan that pretalx does not have at their times."""
    there = {tuple(map(event.local, window)) for slot in slots if not slot.code and (window := event.window(slot))}
    pauses = (own for own in entries(instance, solution) if own.room is None and own.start and own.end)
    return [f"{own.title} at {own.when}" for own in pauses if (own.start, own.end) not in there]


def require_table(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", *DELIMITERS):
        raise InputError("the places are saved as .xlsx, .csv or .tsv; `cpsched report` converts those", str(path))


def dump_places(instance: Instance, places: Mapping[str, list[Place]], event: Event, path: Path) -> bytes:
    """As a plan, with the times as they are, also where the input has no slot that starts then."""
    header, *rows = plan_grid(instance, Solution(), Output(path, public=True))
    by_label = {row[0]: dict(zip(header, row)) for row in rows}
    table = [dict(zip(header, row)) for row in rows if row[header.index("Start")]]  # the breaks
    for code, runs in talks_of(instance).items():
        for number, run in enumerate(runs):
            table.append(by_label[instance.unfolded.session_labels[run.id]])
            for place in places.get(code, [])[number : number + 1]:
                room = instance.room_labels.get(str(place.room), event.room_name(place.room))
                table[-1] |= {"Start": event.local(place.start), "Room": room}
    table.sort(key=lambda row: (not row["Start"], str(row["Start"])))
    grid = [header, *([row[name] for name in header] for row in table)]
    suffix = path.suffix.lower()
    return (
        dump_delimited(grid, DELIMITERS[suffix])
        if suffix in DELIMITERS
        else dump_workbook({"Plan": grid}, with_witness=True)
    )
