"""Guides and schedules in files: which format a file has, and what the options add to it."""

import datetime
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from attrs import evolve

from cpsched.core import limits, words
from cpsched.core.clock import midnight
from cpsched.core.errors import InputError
from cpsched.core.plan import Output
from cpsched.core.validate import require_whole, several
from cpsched.reading.account import record
from cpsched.reading.files.document import Node
from cpsched.reading.source import Source
from cpsched.reading.tables.recognition.terms import Strength
from cpsched.tv.check import days_of
from cpsched.tv.dark import why_nothing_fits
from cpsched.tv.formats import controller, smart_tv
from cpsched.tv.formats.dates import only_day
from cpsched.tv.formats.plan_table import read_plan
from cpsched.tv.formats.settings import read_settings
from cpsched.tv.formats.smart_tv import dump_instance
from cpsched.tv.formats.xmltv import read_xmltv
from cpsched.tv.identity import listed_start
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Screen

__all__ = ["SUFFIX", "count", "dump_instance", "dump_solution", "read", "read_solution", "recognises"]

SUFFIX = ".json"
NIGHT_ENDS = 6  # until this hour, a programme may belong to the evening before


def recognises(source: Source) -> int:
    is_guide = source.is_json and any(map(source.json.has, ("channels", "opening_time")))
    return Strength.CERTAIN if is_guide or (source.is_xml and source.xml_root in ("tv", "")) else 0


def _screens(given: tuple[Screen, ...], wanted: int | None) -> tuple[Screen, ...]:
    if wanted is None or require_whole("--screens", wanted, 1, limits.SCREENS) == len(given):
        return given
    if any(screen != given[0] or screen.name for screen in given):
        raise InputError(f"--screens is {wanted}, but the settings describe {len(given)}")
    return given[:1] * wanted


def _note_oddities(source: Source, instance: Instance, clumped: set[Key]) -> None:
    overlaps = sum(
        later.start < earlier.end
        for channel in instance.channels
        for earlier, later in pairwise(
            sorted((p for p in channel.programmes if (channel.id, p.id) not in clumped), key=lambda p: p.start)
        )
    )
    if overlaps:
        record(
            source.account.warnings,
            f"{source.name}: {words.count(overlaps, 'programme')} overlapping on one channel: kept",
        )
    for day in days_of(instance, Solution()):
        for number, view in enumerate(day.instance.views, 1):
            if reason := why_nothing_fits(view):
                sentence = day.says(f"{instance.screen_label(number)} stays dark: {reason}")
                record(source.account.warnings, f"{source.name}: {sentence}")


def _describe(source: Source, instance: Instance) -> None:
    genres = Counter(programme.genre for _, programme in instance.guide.values())
    source.account.guide = {
        "days": [{"date": str(instance.midnight.date()), "programmes": len(instance.guide)}]
        if instance.midnight
        else [],
        "channels": [
            {"id": c.id, "names": [c.label], "number": c.number, "programmes": len(c.programmes)}
            for c in instance.channels
        ],
        "genres": [{"genre": genre, "programmes": programmes} for genre, programmes in genres.most_common()],
    }


def read(
    source: Source,
    *,
    venue: Node | None = None,
    date: str | datetime.date | None = None,
    screens: int | None = None,
    by_the_hour: bool = False,
    partial: bool = False,
    genre_penalty: int | None = None,
    min_length: int = 0,
    require: Sequence[str] = (),
    lexicographic: bool = False,
    epsilon: int | None = None,
) -> Instance:
    clumped = set[Key]()
    if epsilon is not None and not lexicographic:
        raise InputError("--epsilon needs --lexicographic")
    if source.is_xml:
        instance, clumped = read_xmltv(source, read_settings(venue or Node({}, "")), date)
    else:
        instance = smart_tv.read_guide(source, midnight(only_day(date, source.date_order)) if date else None)
        if source.inspecting:
            _describe(source, instance)
    instance = evolve(
        instance,
        screens=_screens(instance.screens, screens),
        by_the_hour=by_the_hour,
        partial=partial,
        genre_penalty=genre_penalty,
        min_length=min_length,
        required=dict.fromkeys(instance.find(str(name)) for name in several(require)),
        lexicographic=lexicographic,
        epsilon=epsilon or 0,
    )
    _note_oddities(source, instance, clumped)
    return instance


def count(instance: Instance) -> dict[str, int]:
    numbers = {"programmes": len(instance.guide), "channels": len(instance.channels)}
    several = {"screens": len(instance.screens), "days": len(instance.screens[0].days)}
    return numbers | {noun: number for noun, number in several.items() if number > 1}


def _note_other_days(instance: Instance, source: Source, plan: Solution) -> None:
    unknown = (showing.key for showing in plan.showings if showing.key not in instance.guide)
    planned = {day.first_date for day in instance.days}
    days = sorted(
        {start.date() for start in map(listed_start, unknown) if start and start.hour >= NIGHT_ENDS} - planned
    )
    if days and instance.zone_name:
        known = filter(None, (day.instance.first_date for day in days_of(instance, plan) if day.showings))
        every = sorted([*days, *known])
        first, last = every[0], every[-1]
        option = f"--date {first}" + f"..{last}" * (first < last)
        cause = f"it has programmes of {words.listing(days, 7)}, which is not being planned; give {option}"
        record(source.account.skipped, f"{source.name}: {cause}")


def read_solution(instance: Instance, source: Source) -> Solution:
    if source.is_xml:
        raise source.error("a plan cannot be read back from XMLTV; use .xlsx, .csv or .json")
    plan = read_plan(instance, source) if source.is_tables else smart_tv.read_solution(instance, source)
    _note_other_days(instance, source, plan)
    return plan


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    if output.suffix == ".xml":
        return controller.as_xmltv(instance, solution, output)
    return smart_tv.dump_solution(instance, solution)
