"""A schedule as a spreadsheet, in both directions."""

import re
from datetime import UTC

from cpsched.core.clock import stamp
from cpsched.core.plan import Grid, Output
from cpsched.core.words import shown, tidy
from cpsched.reading.source import Source
from cpsched.reading.tables import Layout, Lookup, Row
from cpsched.reading.times import DateReader
from cpsched.tv.instance import Instance, Showing, Solution

PLAN = Layout(
    "showings",
    {"start": ["start"], "end": ["end"], "channel id": ["channelid"], "programme id": ["programmeid", "programid"]},
    ["start", "end", "channel id", "programme id"],
)


def _time_cell(instance: Instance, minute: int) -> str:
    moment = instance.moment(minute)
    if moment is None:
        return instance.clock(minute)
    occurs_twice = moment.utcoffset() != moment.replace(fold=1 - moment.fold).utcoffset()
    return moment.isoformat(" ", "minutes") if occurs_twice else stamp(moment)


def plan_grid(instance: Instance, solution: Solution, output: Output) -> Grid:
    rows: list[list[object]] = [["Start", "End", "Programme", "Channel", "Genre", "Programme ID", "Channel ID"]]
    for s in solution.in_order():
        channel, programme = instance.guide[s.key]
        times = [_time_cell(instance, minute) for minute in (s.start, s.end)]
        rows.append([*times, programme.label, channel.label, programme.genre, str(programme.id), str(channel.id)])
    return rows


def _minute(instance: Instance, row: Row, column: str, dates: DateReader) -> int:
    text = row[column]
    if match := re.fullmatch(r"(\d{1,5})[:.](\d\d)(?::00)?(?: ?([ap])m)?", text, re.IGNORECASE):
        hour = int(match[1]) % 12 + 12 * (match[3].lower() == "p") if match[3] else int(match[1])
        return 60 * hour + int(match[2])
    moment, midnight = row.build(dates.read, text), instance.midnight
    if moment is None:
        raise row.error(f"{shown(text)} is not a time; write it as HH:MM or YYYY-MM-DD HH:MM")
    if midnight is None:
        raise row.error("the plan has dates and the guide has none; give --date")
    zone = midnight.tzinfo or moment.tzinfo or UTC
    elapsed = moment.replace(tzinfo=moment.tzinfo or zone).timestamp() - midnight.replace(tzinfo=zone).timestamp()
    return round(elapsed / 60)


def read_plan(instance: Instance, source: Source, date_order: str | None) -> Solution:
    rows = PLAN.require(source.sheets, source.name).distinct()
    dates = DateReader((row.get("start") for row in rows), date_order)
    channels = Lookup((tidy(str(channel.id)), channel.id) for channel in instance.channels)
    listed = {channel.id: channel.programmes for channel in instance.channels}
    showings = []
    for row in rows:
        channel = channels.get_or_name(row["channel id"])
        programmes = Lookup((tidy(str(p.id)), p.id) for p in listed.get(channel, ()))
        times = [_minute(instance, row, column, dates) for column in ("start", "end")]
        showings.append(row.build(Showing, programmes.get_or_name(row["programme id"]), channel, *times))
    return Solution(showings)
