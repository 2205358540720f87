"""A schedule as a spreadsheet, in both directions."""

import re
from datetime import UTC, timedelta

from cpsched.core.clock import stamp
from cpsched.core.identity import digest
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
from cpsched.tv.identity import follow, listed_start, tags
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Showing

DAY = 1440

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


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    own_tags = {key: tag for key, tag in tags(instance, solution).items() if listed_start(key)}
    wanted = {"Screen": len(instance.screens) > 1, IDENTITY: bool(own_tags)}
    columns = (
        "Start",
        "End",
        "Programme",
        "Channel",
        "Genre",
        "Programme ID",
        "Channel ID",
        "Screen",
        PINNED,
        IDENTITY,
    )
    rows: list[list[object]] = [list(columns)]
    for s in (s for s in solution.in_order() if s.key in instance.guide):
        channel, programme = instance.guide[s.key]
        times = [_time_cell(instance, minute) for minute in (s.start, s.end)]
        names = [programme.label, channel.label, programme.genre, str(programme.id), str(channel.id)]
        identity = Identity.of(own_tags[s.key], programme.id, programme.label) if s.key in own_tags else ""
        rows.append([*times, *names, s.screen, MARK if s.key in solution.pinned else "", str(identity)])
    return [[cell for name, cell in zip(columns, row) if wanted.get(name, True)] for row in rows]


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
        if row.get(role) and fold(row.get(role)) != fold(label) and not (row.get(role) + label).isdigit():
            names = f"{row.get('programme')} on {row.get('channel')}"
            row.warn(
                f"the names ({names}) and the ids ({instance.label(key)}) disagree; "
                "the ids count, so empty them to go by the names"
            )
    return key


def read_plan(instance: Instance, source: Source) -> Solution:
    rows = source.read_plan(PLAN).distinct()
    dates = DateReader((row.get("start") for row in rows), source.date_order)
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
    return follow(instance, plan, titles, source)
