"""The options as a form in plain words, with the values that they have."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import available_timezones

from attrs import asdict

from cpsched.board.answers.plan import Json
from cpsched.board.work import settings
from cpsched.board.work.workbench import Workbench
from cpsched.core.errors import InputError
from cpsched.core.form import Field, Input, Section
from cpsched.problems import takes
from cpsched.settings.declared import GROUPS, SETTINGS, Group, Kind, Setting


class Words(NamedTuple):
    label: str
    hint: str = ""
    default: str = ""


LABELS = {
    "name": Words("Name", "For pages and calendars."),
    "timezone": Words("Time zone", "Such as Europe/Berlin, where the input's times have none."),
    "problem": Words("What is planned"),
    "encoding": Words("Character set", "Such as cp1250, for text files whose accents come out wrong."),
    "date_order": Words("Order in dates", "dmy reads 03/04/2027 as 3 April, and mdy as March 4."),
    "date": Words("Days to plan", "As in 2027-05-14, fri or mon..sun. Without it, the first full day that is open."),
    "screens": Words("Number of screens", "If they are all alike.", "1"),
    "by_the_hour": Words("Points are for each hour shown", "So a match beats four fillers."),
    "partial": Words("Programmes may be joined late or left early"),
    "genre_penalty": Words("Price of a run of one genre that is too long", "Without a price, there is no such run."),
    "min_length": Words("The fewest minutes to show"),
    "require": Words("Always show", "By title, or as CHANNEL:TITLE."),
    "lexicographic": Words("Of the best plans, take the one with the fewest switches"),
    "epsilon": Words("Points that may be given up for that", "", "0"),
    "allow_unscheduled": Words("Leave out sessions that do not fit", "As few as possible."),
    "break_after": Words("The most slots in a row for one person"),
    "changeover": Words("Minutes between two sessions", "In one room, or of one speaker.", "0"),
    "slot_minutes": Words("Minutes in a slot", "Cuts each day's hours into slots."),
    "no_shape": Words("Do not shape the days", "Such as the opening first, no holes, and round times."),
    "slots": Words("Number of slots", "If no table lists them."),
    "slot_table": Words("Table of slots", "With their starts, ends and seats."),
    "exam_table": Words("Table of exams", "With their lengths and rules."),
    "room_table": Words("Table of rooms", "With their capacities."),
    "student_table": Words("Table of students", "With their names, extra time and needs."),
    "staff_table": Words("Table of staff", "With when they are unavailable, and the most duties of each."),
    "invigilators": Words("Students for each invigilator", "In one room. It takes a table of staff."),
    "seats": Words("Seats in each slot"),
    "max_per_day": Words("The most exams a day for one student"),
    "slots_per_day": Words("Slots in a day", "If no table gives their dates."),
    "max_in_days": Words("The most exams in several days", "3/2 is at most 3 exams in any 2 days."),
    "spread": Words("Keep exams apart by", "Days know nights and weekends; slots do not."),
    "day_costs": Words("Penalty for two exams, by days", "On one day, a day apart, and so on.", "16,4,1"),
    "large_early": Words("Large exams early", "10,4,50 prices each of the 10 largest at 50 in the last 4 slots."),
    "no_splits": Words("Keep every exam in one room"),
    "allow_clashes": Words("Allow clashes", "For a draft in which the fewest students have one."),
}
_INPUTS: dict[Kind, Input] = {
    Kind.TEXT: "text",
    Kind.TEXTS: "list",
    Kind.NUMBER: "number",
    Kind.FLAG: "flag",
    Kind.FILE: "file",
}


@cache
def _zones() -> list[str]:
    return sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc"))


def _field(setting: Setting, days: list[str]) -> Field:
    label, hint, default = LABELS[setting.name]
    suggestions = {"date": days, "timezone": _zones()}.get(setting.name, setting.choices)
    kind = "choice" if setting.choices else _INPUTS[setting.kind]
    return Field(setting.name, kind, label, hint, example=default, suggestions=suggestions)


def sections(bench: Workbench) -> Iterator[Section]:
    own, (event, reading, *of_problems) = bench.input, GROUPS
    problem, source = own.problem, own.source
    days = [day["date"] for day in source.account.guide.get("days", ())] if source else []

    def fields(group: Group) -> list[Field]:
        return [_field(setting, days) for setting in group.settings if setting.name in LABELS]

    if problem and source:
        rules = (group for group in of_problems if takes(problem, [setting.name for setting in group.settings]))
        yield from problem.board.form(source, own.instance, [field for group in rules for field in fields(group)])
    yield Section("The event", fields(event))
    yield Section("Reading", fields(reading))


def _plain(value: Any) -> Any:
    """TOML has dates and times, which JSON lacks."""
    if isinstance(value, dict):
        return {key: _plain(own) for key, own in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return value if isinstance(value, str | int | None) else str(value)


def _value(bench: Workbench, field: Field) -> Any:
    name, *inner = field.key.split(".")
    if name in SETTINGS and field.input != "rows":
        if inner:
            return dict(text.partition("=")[::2] for text in settings.texts_of(bench, name)).get(inner[0])
        return settings.value_of(bench, name)
    node = settings.remembered(bench).venue
    for key in (name, *inner):
        node = node.get(key) if node and node.has(key) else None
    return _plain(node.value) if node else None


def _filled(bench: Workbench, field: Field) -> Json:
    """A warning about a setting starts with its file and its key."""
    about = re.compile(rf"\.toml: {re.escape(field.key)}\b.*?: (.*)")
    warnings = [match[1] for warning in bench.input.warnings if (match := about.search(warning))]
    return asdict(field) | {"value": _value(bench, field), "warnings": warnings}


def form(bench: Workbench) -> Json:
    try:
        files = settings.remembered(bench)
    except InputError:
        return {"sections": [], "files": []}  # the refusal says which file has to be mended by hand
    return {
        "sections": [
            {"title": title, "fields": [_filled(bench, field) for field in fields]} for title, fields in sections(bench)
        ],
        "files": [str(file.path) for file in (files.own, files.beneath) if file],
    }
