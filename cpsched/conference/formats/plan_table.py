"""A plan as a spreadsheet, in both directions."""

from collections.abc import Iterator

from attrs import evolve

from cpsched.conference.formats import earlier
from cpsched.conference.formats.recognition.layouts import SESSIONS
from cpsched.conference.identity import tags
from cpsched.conference.instance import Instance
from cpsched.conference.programme import entries, room_of, speakers_of
from cpsched.conference.records import LOST, Placement, PublishedBreak, Solution
from cpsched.core.clock import stamp
from cpsched.core.identity import Tag, digest
from cpsched.core.plan import Grid, Output
from cpsched.core.validate import Id
from cpsched.core.words import fold
from cpsched.reading.account import record
from cpsched.reading.plans import marks
from cpsched.reading.plans.identity import Trace, identify
from cpsched.reading.plans.marks import IDENTITY, MARK, PINNED, Identity, carried_tags, ids_in, is_pinned
from cpsched.reading.source import Source
from cpsched.reading.tables.cells import CELL_LENGTH, join_list
from cpsched.reading.tables.headers import ROOM
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.columns import grouped
from cpsched.reading.tables.recognition.terms import Layout, Proposal, Reading, headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times import plan_times
from cpsched.reading.times.clocks import DateReader
from cpsched.reading.times.plan_times import AS_WRITTEN, PlanTimes, as_written


def _day_only_where_it_changes(reading: Reading) -> Iterator[Proposal]:
    return grouped(reading, "day")


_TITLE, _ID = SESSIONS.roles["session"], SESSIONS.roles["id"]
PLAN = Layout(
    name="sessions",
    roles={
        "session": headed(*_TITLE.headers, *_TITLE.loose, *_ID.headers, *_ID.loose, names=True),
        "room": headed(f"{ROOM}(name|id)?"),
        **plan_times.ROLES,
        **marks.ROLES,
        "attendees": headed("attendees"),
        **{shown: headed(shown) for shown in ("people", "speakers", "track")},  # only there to be read by people
    },
    needs=["session", "room", "slot|start"],
    rounds=[[_day_only_where_it_changes]],
)


BREAK = "break"  # under Identity


def _cells(names: list[str]) -> Iterator[str]:
    """The names in one cell, or in several if they do not fit."""
    text = join_list(names)
    if len(text) <= CELL_LENGTH or len(names) == 1:
        yield text
    else:
        yield from _cells(names[: len(names) // 2])
        yield from _cells(names[len(names) // 2 :])


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    """Columns that mean nothing for the input are left out."""
    wanted = {"People": not output.public, "Attendees": not output.public, "Speakers": any(instance.speakers.values())}
    wanted["Track"] = bool(instance.tracks)
    columns = ("Session", "Slot", "Start", "End", "Room", "People", "Attendees", "Speakers", "Track")
    header = [*(name for name in columns if wanted.get(name, True)), PINNED, AS_WRITTEN, IDENTITY]
    own_tags, talks = tags(instance, solution), instance.unfolded

    def named(key: Id) -> dict[str, object]:
        label = talks.session_labels[key]
        return {"Session": label, IDENTITY: str(Identity.of(own_tags[key], key, label))}

    rows: list[dict[str, object]] = []
    listed = entries(instance, solution)
    for entry in listed:
        cells: dict[str, object] = {
            "Start": entry.start or entry.when,
            "End": entry.end,
            "Room": room_of(instance, entry),
        }
        if entry.talk is None or entry.placement is None:
            rows.append(
                cells
                | {"Session": entry.title, AS_WRITTEN: f"{entry.when} in {room_of(instance, entry)}", IDENTITY: BREAK}
            )
            continue
        p = entry.placement
        cells |= named(entry.key) | {
            "People": len(p.attendees),
            "Speakers": next(_cells(speakers_of(instance, entry.key))),
            "Track": entry.talk.track,
            PINNED: MARK if p.session in solution.pinned else "",
        }
        if not entry.begins.minutes:
            cells |= {"Slot": entry.position + 1, AS_WRITTEN: as_written(entry.position + 1, entry.when)}
        attendees = [] if output.public else [instance.person_labels.get(person, str(person)) for person in p.attendees]
        rows += [cells | {"Attendees": names} for names in _cells(attendees)]
    placed = {entry.key for entry in listed}
    rows += [named(key) for key in talks.session if key not in placed]
    return [header, *([row.get(name, "") for name in header] for row in rows)]


def _published_break(row: Row, date_order: str | None) -> PublishedBreak:
    """Its row only shows the input, so an edit in it is refused."""
    when, _, place = row.get("as written").partition(" in ")
    start = row.get("start")
    is_on_time = (
        fold(start) == fold(when) or stamp(row.build(DateReader([start], date_order, [when[:10]]).read, start)) == when
    )
    if when and (not is_on_time or row.get("slot") or fold(row.get("room")) != fold(place)):
        raise row.error(f"the break {row.get('session')} is where the input has it; change it there, and undo this")
    return PublishedBreak(row.get("session"), when or start, place)


def _lookup(labels: dict[Id, str]) -> Lookup[Id]:
    return Lookup(
        [*((label, key) for key, label in labels.items()), *((key, key) for key in labels if isinstance(key, str))]
    )


def _former(rows: list[Row], people: Lookup[Id]) -> dict[int, Trace]:
    """By the numbers of the rows."""
    return {
        row.number: Trace(row["session"], ids_in(row, "session"), people.split(row.get("speakers")))
        for row in rows
        if any(map(row.get, ("session", "slot", "start")))
    }


def _tags(instance: Instance, source: Source, named: list[tuple[Row, Id]], had_breaks: bool) -> dict[Id, Tag]:
    known = [(row, key) for row, key in named if key in instance.session]
    if not any(marks.is_of_version_2(row.table) for row, _ in named):
        return carried_tags(known, instance.session, "session")
    then = {key: earlier.former_id(instance, key, row["session"]) for row, key in known}
    order = earlier.order_of_version_2(instance, then, len(known) == len(named) and not had_breaks, source)
    return earlier.tags_of_version_2(instance, then, order)


def read_plan(instance: Instance, source: Source) -> Solution:
    table, has_wishes, instance = source.read_plan(PLAN), instance.has_wishes, instance.unfolded
    all_rows = table.distinct()
    breaks = tuple(_published_break(row, source.date_order) for row in all_rows if row.get("identity") == BREAK)
    rows = [r for r in all_rows if r.get("identity") != BREAK and not earlier.names_a_break(instance, r.get("session"))]
    rooms, people = _lookup(instance.room_labels), _lookup(instance.person_labels)
    former = _former(rows, people)
    found = identify(earlier.traces(instance, lambda key: (digest(key),)), former.values(), source)
    sessions = {number: found.get(trace, trace.name) for number, trace in former.items()}
    named = [(row, sessions[row.number]) for row in rows if row.number in sessions]

    def end_of(row: Row, number: int) -> str:
        session = instance.session.get(sessions[row.number])
        last = number - 2 + len(instance.slots_from(session.id, number - 1)) if session else number - 1
        return stamp(instance.timeline.end(number - 1, last, session.minutes if session else None))

    times = PlanTimes(rows, [slot.label for slot in instance.slots], end_of, source.date_order)
    if "attendees" not in table.columns and has_wishes:
        record(
            source.account.warnings,
            f"{source.name}: it lists no attendees, so only those who are required count as attending",
        )
    placements: dict[Placement, list[Id]] = {}
    for row, session in named:
        if (number := times.slot(row)) is None:
            continue
        slots: list[Id] = [LOST + number if isinstance(number, str) else f"number {number}"]
        if isinstance(number, int) and 1 <= number <= len(instance.slots):
            slots = [slot.id for slot in instance.slots_from(session, number - 1)]
        place = Placement(session, rooms.get_or_name(row["room"]) if row.get("room") else None, slots)
        listed = (people.get_or_name(name) for cell in row.each("attendees") for name in people.split(cell))
        placements.setdefault(place, []).extend(
            listed if "attendees" in table.columns else instance.speakers.get(session, ())
        )
    return Solution(
        (evolve(place, attendees=attendees) for place, attendees in placements.items()),
        breaks=breaks or None,
        pinned=[session for row, session in named if is_pinned(row)],
        tags=_tags(instance, source, named, had_breaks=len(rows) < len(all_rows)),
        gone={trace.name: trace.gone for trace in former.values() if trace not in found},
    )
