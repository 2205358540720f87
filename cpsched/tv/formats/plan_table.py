"""A schedule as a spreadsheet, in both directions."""

import re
from datetime import UTC, timedelta

from cpsched.core.clock import stamp
from cpsched.core.identity import Tag, digest
from cpsched.core.plan import Grid, Output
from cpsched.core.validate import Id
from cpsched.core.words import fold, shown, tidy
from cpsched.reading.plans import marks
from cpsched.reading.plans.marks import IDENTITY, MARK, PINNED, Identity, identity_in, is_pinned
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup
from cpsched.reading.tables.recognition.terms import Layout, headed
from cpsched.reading.tables.table import Row
from cpsched.reading.times.clocks import DateReader
from cpsched.report.sheets import DELIMITERS
from cpsched.tv.identity import follow, listed_start, tags
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.instructions import Instruction, instructions
from cpsched.tv.records import Key, Showing

DAY = 1440
FOR_CONTROLLER = ("Do", "Number", "Details", "Zone", "Offset")  # columns that follow from the others

PLAN = Layout(
    name="showings",
    roles={
        "start": headed("start"),
        "end": headed("end"),
        "channel id": headed("channelid"),
        "programme id": headed("program(me)?id"),
        "channel": headed("channel"),
        "programme": headed("program(me)?|title"),
        "genre": headed("genre"),
        "screen": headed("screen"),
        **{name.lower(): headed(name.lower()) for name in FOR_CONTROLLER},
        **marks.ROLES,
    },
    needs=["start", "end", "channel id|channel", "programme id|programme"],
)


def _time_cell(instance: Instance, minute: int) -> str:
    moment = instance.moment(minute)
    if moment is None:
        return instance.clock(minute)
    occurs_twice = moment.utcoffset() != moment.replace(fold=1 - moment.fold).utcoffset()
    return moment.isoformat(" ", "minutes") if occurs_twice else stamp(moment)


def _showing_cells(instance: Instance, solution: Solution, showing: Showing, tag: Tag | None) -> dict[str, object]:
    channel, programme = instance.guide[showing.key]
    return {
        "Start": _time_cell(instance, showing.start),
        "End": _time_cell(instance, showing.end),
        "Programme": programme.label,
        "Channel": channel.label,
        "Genre": programme.genre,
        "Programme ID": str(programme.id),
        "Channel ID": str(channel.id),
        "Screen": showing.screen,
        PINNED: MARK if showing.key in solution.pinned else "",
        IDENTITY: str(Identity.of(tag, programme.id, programme.label)) if tag else "",
    }


def _instruction_cells(instance: Instance, own: Instruction) -> dict[str, object]:
    moment = instance.moment(own.start)
    assert moment
    return {
        "Start": _time_cell(instance, own.start),
        "End": _time_cell(instance, own.end),
        "Channel": own.channel.label if own.channel else "",
        "Channel ID": str(own.channel.id) if own.channel else "",
        "Screen": own.screen,
        "Do": own.action,
        "Number": own.channel.dial if own.channel else "",
        "Details": instance.guide[own.showing.key].programme.particulars if own.showing else own.note,
        "Zone": instance.zone_name,
        "Offset": "UTC" + moment.isoformat(timespec="seconds")[19:],
    }


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    """A text file of an XMLTV guide has a row for every instruction. A workbook has a sheet for those."""
    own_tags = {key: tag for key, tag in tags(instance, solution).items() if listed_start(key)}
    known = (showing for showing in solution.in_order() if showing.key in instance.guide)
    cells = {showing: _showing_cells(instance, solution, showing, own_tags.get(showing.key)) for showing in known}
    rows, is_for_controller = [cells[s] for s in solution.in_order() if s in cells], False
    if instance.zone_name and output.suffix in DELIMITERS:
        steps, is_for_controller = [own for own in instructions(instance, solution) if not own.is_closing], True
        rows = [_instruction_cells(instance, own) | (cells[own.showing] if own.showing else {}) for own in steps]
        rows += [cells[showing] for showing in cells if not 1 <= showing.screen <= len(instance.screens)]
    columns = ["Start", "End", "Programme", "Channel", "Genre", "Programme ID", "Channel ID"]
    columns += ["Screen"] * (len(instance.screens) > 1) + list(FOR_CONTROLLER) * is_for_controller
    columns += [PINNED] + [IDENTITY] * bool(own_tags)
    return [columns, *([row.get(name, "") for name in columns] for row in rows)]


def _minute(instance: Instance, row: Row, column: str, dates: DateReader, near: int) -> int:
    """A bare clock time is on the day that brings it closest to `near`."""
    text, midnight = row[column], instance.midnight
    if match := re.fullmatch(r"(\d{1,5})[:.](\d\d)(?::00)?(?: ?([ap])m)?", text, re.IGNORECASE):
        hour = int(match[1]) % 12 + 12 * (match[3].lower() == "p") if match[3] else int(match[1])
        clock = 60 * hour + int(match[2])
        clock += DAY * max(0, round((near - clock) / DAY)) if hour < 24 else 0
        return (
            round(((midnight + timedelta(minutes=clock)).timestamp() - midnight.timestamp()) / 60)
            if midnight and midnight.tzinfo
            else clock
        )
    moment = row.build(dates.read, text)
    if moment is None:
        raise row.error(f"{shown(text)} is not a time; write it as HH:MM or YYYY-MM-DD HH:MM")
    if midnight is None:
        raise row.error("the plan has dates and the guide has none; give --date")
    zone = midnight.tzinfo or moment.tzinfo or UTC
    elapsed = moment.replace(tzinfo=moment.tzinfo or zone).timestamp() - midnight.replace(tzinfo=zone).timestamp()
    return round(elapsed / 60)


def _as_written(row: Row) -> Identity | None:
    """Its identity, unless the row was given another programme by hand."""
    identity = identity_in(row)
    digests = digest(row.get("programme id")), digest(row.get("programme"))
    return identity if identity and (identity.id_digest, identity.name_digest) == digests else None


def _key(instance: Instance, row: Row, channels: Lookup[Id], dates: DateReader) -> Key:
    """By the ids; by the names and the start where those are empty."""
    channel = channels.get_or_name(row.get("channel id") or row["channel"])
    listed = next((own.programmes for own in instance.channels if own.id == channel), ())
    if row.get("programme id"):
        key = channel, Lookup((tidy(str(p.id)), p.id) for p in listed).get_or_name(row["programme id"])
    else:
        titled = [p for p in listed if fold(p.label) == fold(row["programme"])]
        closest = min(
            titled, key=lambda p: abs(_minute(instance, row, "start", dates, p.start) - p.start), default=None
        )
        key = channel, closest.id if closest else row["programme"]
    labels = [part.label for part in instance.guide.get(key, ())]
    for role, label in zip(("channel",) if _as_written(row) else ("channel", "programme"), labels):
        is_named = row.get(role) not in ("", row.get("programme id"))  # one without a title used to go by its id
        if is_named and fold(row.get(role)) != fold(label) and not (row.get(role) + label).isdigit():
            names = f"{row.get('programme')} on {row.get('channel')}"
            row.warn(
                f"the names ({names}) and the ids ({instance.label(key)}) disagree; "
                "the ids count, so empty them to go by the names"
            )
    return key


def _is_gap(row: Row) -> bool:
    return bool(row.get("do")) and not (row.get("programme id") or row.get("programme"))


def _changed_gaps(instance: Instance, plan: Solution, gaps: list[Row], dates: DateReader) -> list[Row]:
    """Rows for gaps are not read, so an edit in one has to be named."""
    now = {
        (own.start, own.action == "off", fold(own.channel.label) if own.channel else "")
        for own in (instructions(instance, plan) if gaps else ())
        if own.showing is None
    }
    return [
        row
        for row in gaps
        if (
            _minute(instance, row, "start", dates, instance.opening_time),
            fold(row["do"]) == "off",
            fold(row.get("channel")),
        )
        not in now
    ]


def read_plan(instance: Instance, source: Source) -> Solution:
    table = source.read_plan(PLAN)
    every = table.distinct()
    rows = [row for row in every if not _is_gap(row)]
    dates = DateReader((row.get("start") for row in every), source.date_order)
    channels = Lookup(
        [*((tidy(str(c.id)), c.id) for c in instance.channels), *((tidy(c.label), c.id) for c in instance.channels)]
    )
    screens = Lookup((instance.screen_label(number), number) for number in range(1, len(instance.screens) + 1))
    showings = []
    for row in rows:
        channel_id, programme_id = _key(instance, row, channels, dates)
        listed = instance.guide.get((channel_id, programme_id))
        on_air = (listed.programme.start, listed.programme.end) if listed else (0, 0)
        times = [_minute(instance, row, column, dates, near) for column, near in zip(("start", "end"), on_air)]
        screen = screens.get(row.get("screen")) or row.integer("screen")
        showings.append(row.build(Showing, programme_id, channel_id, *times, screen=1 if screen is None else screen))
    written = {showing.key: _as_written(row) for showing, row in zip(showings, rows)}
    plan = Solution(
        showings,
        pinned=[showing.key for showing, row in zip(showings, rows) if is_pinned(row)],
        tags={key: identity.tag for key, identity in written.items() if identity},
    )
    # Where a title may have been edited, an id that is still in the guide counts over it.
    titles = [
        "" if s.key in instance.guide and not written[s.key] else row.get("programme") for s, row in zip(showings, rows)
    ]
    plan = follow(instance, plan, titles, source)
    if changed := _changed_gaps(instance, plan, [row for row in every if _is_gap(row)], dates):
        why = "with no programme, which the plan and the settings now fill in otherwise; `fallback` sets the channel"
        table.skip([row.number for row in changed], why)
    return plan
