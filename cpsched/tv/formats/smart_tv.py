"""The JSON of the Smart TV Scheduling data set: guides, and schedules."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from attrs import asdict, evolve

from cpsched.core import limits
from cpsched.core.clock import minutes_between
from cpsched.core.identity import Tag
from cpsched.core.validate import Id
from cpsched.core.words import count, listing, shown
from cpsched.reading.account import record
from cpsched.reading.files.document import Node, dump_json
from cpsched.reading.source import Source
from cpsched.reading.times.clocks import parse_date
from cpsched.tv.formats import controller
from cpsched.tv.identity import follow, inherited_tags, listed_start
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Channel, PriorityBlock, Programme, Showing, TimePreference

DAY = 1440
NUMBERS = (
    "opening_time",
    "closing_time",
    "min_duration",
    "max_consecutive_genre",
    "switch_penalty",
    "termination_penalty",
)


def read_guide(source: Source, midnight: datetime.datetime | None) -> Instance:
    root = source.json
    numbers = {key: root.get(key, 0) if key == "termination_penalty" else root[key] for key in NUMBERS}
    past_midnight: list[Node] = []
    channels = [_read_channel(node, past_midnight) for node in root["channels"].items()]
    if past_midnight:
        amount = count(len(past_midnight), "programme")
        record(
            source.account.guesses, f"{source.name}: {amount} with the end before the start: taken to run past midnight"
        )
    if twins := [f"{p.listed_id} on {c.label}" for c in channels for p in c.programmes if p.listed_id is not None]:
        amount = count(len(twins), "programme")
        record(
            source.account.duplicates,
            f"{source.name}: {amount} with the id of another ({listing(twins, 3)}): their times tell them apart",
        )
    ids = {str(channel.id): channel.id for channel in channels}
    return root.build(
        Instance,
        channels=channels,
        midnight=midnight,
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
    return node.build(Channel, node["channel_id"].id(), _with_distinct_ids(programmes), name)


def _with_distinct_ids(programmes: list[Programme]) -> Iterator[Programme]:
    listed, used = {str(programme.id) for programme in programmes}, set()
    for programme in dict.fromkeys(programmes):
        key = str(programme.id)
        while key in used or (key != str(programme.id) and key in listed):
            key += f"@{programme.start}"
        used.add(key)
        yield programme if key == str(programme.id) else evolve(programme, id=key, listed_id=programme.id)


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
                    {"program_id": p.id} | {key: getattr(p, key) for key in ("start", "end", "genre", "score", "title")}
                    for p in channel.programmes
                ],
            }
            for channel in instance.channels
        ],
    }
    return {path: dump_json(document)}


def _screens_today(instance: Instance, source: Source) -> dict[int, int | None]:
    """For each that a plan names, by its number then. Numbers shift when a screen is removed; that one gets None."""
    then = [node.text() for node in source.json.get("screen_names", []).items()]
    now = [screen.name for screen in instance.screens]
    found: dict[int, int | None] = {}
    for at, name in enumerate(then) if then != now else ():
        is_renamed = at < len(now) and now[at] not in then
        found[at + 1] = now.index(name) + 1 if name in now else at + 1 if is_renamed else None
        if found[at + 1] is None:
            cause = f"there is no screen {shown(name)}, so what it showed is left out"
            record(source.account.skipped, f"{source.name}: {cause}")
    return found


def _shift(instance: Instance, source: Source) -> int:
    """A plan counts its minutes from the midnight of its own first day."""
    if not (instance.midnight and instance.zone_name and source.json.has("date")):
        return 0
    node = source.json["date"]
    then = datetime.datetime.combine(node.build(parse_date, node.text(), None), instance.midnight.timetz())
    shift = minutes_between(instance.midnight, then)
    return shift if abs(shift) <= limits.DAYS * DAY else 0


def read_solution(instance: Instance, source: Source) -> Solution:
    by_ids = defaultdict(list)
    for channel, p in instance.guide.values():
        by_ids[str(channel.id), str(p.id if p.listed_id is None else p.listed_id)].append((channel, p))
    showings, titles, pinned, carried = [], [], [], {}
    screens, shift = _screens_today(instance, source), _shift(instance, source)
    for node in source.json["scheduled_programs"].items():
        number = node.get("screen", 1).integer()
        if (screen := screens.get(number, number)) is None:
            continue
        channel_id, programme_id = node["channel_id"].id(), node["program_id"].id()
        start, end = (minute + shift for minute in _times(node))
        if namesakes := by_ids.get((str(channel_id), str(programme_id))):
            on_air = ((channel, p) for channel, p in namesakes if p.start <= start and end <= p.end)
            channel, programme = next(on_air, namesakes[0])
            channel_id, programme_id = channel.id, programme.id
        showings.append(node.build(Showing, programme_id, channel_id, start, end, screen=screen))
        titles.append(str(node.get("title", "").value))
        if node.get("pinned", False).flag():
            pinned.append(showings[-1].key)
        if tag := Tag.parse(str(node.get("identity").value)):
            carried[showings[-1].key] = tag
    return follow(instance, Solution(showings, pinned=pinned, tags=carried), titles, source)


def dump_solution(instance: Instance, solution: Solution) -> bytes:
    entries = [asdict(showing) for showing in solution.in_order()]
    inherited = inherited_tags(instance, solution)
    for entry, showing in zip(entries, solution.in_order()):
        if showing.key in instance.guide and listed_start(showing.key):  # such an id does not outlast a shift
            entry["title"] = instance.guide[showing.key].programme.label
        if showing.key in solution.pinned:
            entry["pinned"] = True
        if showing.key in inherited:
            entry["identity"] = str(inherited[showing.key])
        if showing.key in instance.guide and (listed := instance.guide[showing.key].programme.listed_id) is not None:
            entry["program_id"] = listed
        if len(instance.screens) == 1 == showing.screen:
            del entry["screen"]
    names = [screen.name for screen in instance.screens]
    are_distinct = all(names) and len(set(names)) == len(names)
    document = {"scheduled_programs": entries} | ({"screen_names": names} if are_distinct else {})
    return dump_json(document | controller.as_json(instance, solution))
