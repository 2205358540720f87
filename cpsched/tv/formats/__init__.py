"""Guides and schedules in files. XMLTV is in `xmltv`, and spreadsheets are in `tables`."""

import datetime
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from attrs import asdict, evolve

from cpsched.core.clock import midnight
from cpsched.core.errors import InputError, log
from cpsched.core.files import PathLike
from cpsched.core.plan import Output
from cpsched.core.validate import Id
from cpsched.core.words import count, shown
from cpsched.reading.document import Node, dump_json
from cpsched.reading.source import Source
from cpsched.reading.times import parse_date
from cpsched.tv.formats.plan_table import read_plan
from cpsched.tv.formats.settings import read_settings
from cpsched.tv.formats.xmltv import read_xmltv
from cpsched.tv.instance import Channel, Instance, PriorityBlock, Programme, Showing, Solution, TimePreference

SUFFIX = ".json"
DAY = 1440
NUMBERS = (
    "opening_time",
    "closing_time",
    "min_duration",
    "max_consecutive_genre",
    "switch_penalty",
    "termination_penalty",
)


def recognises(source: Source) -> bool:
    return source.is_xml or (source.is_json and any(map(source.json.has, ("channels", "opening_time"))))


def read(
    source: Source,
    *,
    settings: PathLike | None = None,
    date: str | datetime.date | None = None,
    date_order: str | None = None,
    partial: bool = False,
    genre_penalty: int | None = None,
    min_length: int = 0,
    require: Sequence[str] = (),
    lexicographic: bool = False,
    epsilon: int | None = None,
) -> Instance:
    day = parse_date(date, date_order) if date else None
    if epsilon is not None and not lexicographic:
        raise InputError("--epsilon needs --lexicographic")
    if source.is_xml:
        instance = read_xmltv(source, read_settings(source.open(settings) if settings else None, date_order), day)
    elif settings:
        raise InputError("--settings applies to XMLTV guides; a JSON guide holds its own settings")
    else:
        instance = evolve(_read_guide(source.json), midnight=midnight(day) if day else None)
    overlaps = sum(
        later.start < earlier.end
        for channel in instance.channels
        for earlier, later in pairwise(sorted(channel.programmes, key=lambda p: p.start))
    )
    if overlaps:
        log.warning("%s: %s overlapping on one channel: kept", source.name, count(overlaps, "programme"))
    names = [require] if isinstance(require, str) else require
    return evolve(
        instance,
        partial=partial,
        genre_penalty=genre_penalty,
        min_length=min_length,
        required=dict.fromkeys(instance.find(str(name)) for name in names),
        lexicographic=lexicographic,
        epsilon=epsilon or 0,
    )


def _read_guide(root: Node) -> Instance:
    numbers = {key: root.get(key, 0) if key == "termination_penalty" else root[key] for key in NUMBERS}
    past_midnight: list[Node] = []
    channels = [_read_channel(node, past_midnight) for node in root["channels"].items()]
    if past_midnight:
        amount = count(len(past_midnight), "programme")
        log.warning("%s: %s with the end before the start: taken to run past midnight", root.file, amount)
    ids = {str(channel.id): channel.id for channel in channels}
    return root.build(
        Instance,
        channels=channels,
        time_preferences=[
            n.build(TimePreference, *_times(n), n["preferred_genre"].text(), n["bonus"].integer())
            for n in root.get("time_preferences", []).items()
        ],
        priority_blocks=[
            n.build(PriorityBlock, *_times(n), [_channel_id(c, ids) for c in n["allowed_channels"].items()])
            for n in root.get("priority_blocks", []).items()
        ],
        **{key: node.integer() for key, node in numbers.items()},
    )


def _times(node: Node) -> tuple[int, int]:
    return node["start"].integer(), node["end"].integer()


def _channel_id(node: Node, ids: dict[str, Id]) -> Id:
    if str(node.id()) not in ids:
        raise node.error(f"there is no channel {shown(node.value)}")
    return ids[str(node.id())]


def _read_channel(node: Node, past_midnight: list[Node]) -> Channel:
    programmes = []
    for entry in node["programs"].items():
        start, end = _times(entry)
        if 0 <= end < start < end + DAY:
            past_midnight.append(entry)
            end += DAY
        genre, score, title = entry["genre"].text(), entry["score"].integer(), entry.get("title", "").text()
        programmes.append(entry.build(Programme, entry["program_id"].id(), start, end, genre, score, title))
    name = str(node.get("channel_name", "").id())
    return node.build(Channel, node["channel_id"].id(), dict.fromkeys(programmes), name)


def dump_instance(instance: Instance, path: Path) -> dict[Path, bytes]:
    document = {key: getattr(instance, key) for key in NUMBERS} | {
        "channels_count": len(instance.channels),
        "priority_blocks": [
            {"start": b.start, "end": b.end, "allowed_channels": sorted(b.allowed_channels, key=str)}
            for b in instance.priority_blocks
        ],
        "time_preferences": [
            {"start": w.start, "end": w.end, "preferred_genre": w.genre, "bonus": w.bonus}
            for w in instance.time_preferences
        ],
        "channels": [
            {
                "channel_id": channel.id,
                "channel_name": channel.name,
                "programs": [
                    {"program_id": p.id} | asdict(p, filter=lambda attribute, _: attribute.name != "id")
                    for p in channel.programmes
                ],
            }
            for channel in instance.channels
        ],
    }
    return {path: dump_json(document)}


def read_solution(instance: Instance, source: Source) -> Solution:
    date_order = source.date_order
    if source.is_tables:
        return read_plan(instance, source, date_order)
    keys = {(str(channel), str(programme)): (channel, programme) for channel, programme in instance.guide}
    showings = []
    for node in source.json["scheduled_programs"].items():
        channel, programme = node["channel_id"].id(), node["program_id"].id()
        channel, programme = keys.get((str(channel), str(programme)), (channel, programme))
        showings.append(node.build(Showing, programme, channel, *_times(node)))
    return Solution(showings)


def dump_solution(instance: Instance, solution: Solution, output: Output) -> bytes:
    return dump_json({"scheduled_programs": [asdict(showing) for showing in solution.in_order()]})
