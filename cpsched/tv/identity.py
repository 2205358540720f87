"""The UIDs under which showings are published, and following a programme that its guide has shifted."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from difflib import SequenceMatcher

from attrs import evolve

from cpsched.core.identity import Gone, Tag, tags_for, uid_of
from cpsched.core.words import fold
from cpsched.reading.account import record
from cpsched.reading.plans.identity import CLOSE
from cpsched.reading.source import Source
from cpsched.tv.instance import Instance, Solution
from cpsched.tv.records import Key, Programme, Showing

FURTHEST_SHIFT = timedelta(hours=3)  # of a programme that keeps its title
FURTHEST_BLIND_SHIFT = timedelta(minutes=45)  # where a plan has no titles


def entry_name(instance: Instance, key: Key) -> str:
    """It is the same in the plan of its day, and in that of a week."""
    (channel, programme), origin = key, instance.midnight
    if origin and instance.has_days and key in instance.guide and (day := instance.days_with(key)[0].first_date):
        origin = datetime.combine(day, origin.timetz())
    return f"{channel}:{programme}:{origin}"


def fresh_uid(instance: Instance, key: Key) -> str:
    return uid_of((f"{instance.name}:" if instance.name else "") + entry_name(instance, key))


def tags(instance: Instance, solution: Solution) -> dict[Key, Tag]:
    shown = (showing.key for showing in solution.showings if showing.key in instance.guide)
    return tags_for({key: fresh_uid(instance, key) for key in shown}, solution.tags)


def inherited_tags(instance: Instance, solution: Solution) -> dict[Key, Tag]:
    """Those that a file has to hold, as they do not follow from the guide."""
    return {key: tag for key, tag in tags(instance, solution).items() if tag.uid != fresh_uid(instance, key)}


def listed_start(key: Key) -> datetime | None:
    """An XMLTV programme's id is its start, so it changes when the programme is shifted."""
    match = re.fullmatch(r"(\d{8}T\d{4})(-\d+)?", str(key[1]))
    try:
        return datetime.strptime(match[1], "%Y%m%dT%H%M") if match else None
    except ValueError:
        return None


def _is_still(title: str, programme: Programme) -> bool:
    """Guides mend their titles, and put `Live:` in front. A plan without titles has to be believed."""
    then, now = fold(title), fold(programme.label)
    return then in now or now in then or SequenceMatcher(None, then, now).ratio() >= CLOSE


def _is_listed_as(instance: Instance, key: Key, title: str) -> bool:
    """Whether the guide has the id under this very title, or the plan gives none."""
    return key in instance.guide and fold(title) in ("", fold(instance.guide[key].programme.label))


def _shifted(instance: Instance, showing: Showing, title: str, taken: set[Key]) -> Programme | None:
    then = listed_start(showing.key)
    if then is None or _is_listed_as(instance, showing.key, title):
        return None
    shifts = {}
    for channel in (channel for channel in instance.channels if channel.id == showing.channel_id):
        for p in channel.programmes:
            is_alike = fold(p.label) == fold(title) if title else p.start < showing.end and showing.start < p.end
            if is_alike and (channel.id, p.id) not in taken and (now := listed_start((channel.id, p.id))):
                shifts[p] = abs(now - then)
    furthest = FURTHEST_SHIFT if title else FURTHEST_BLIND_SHIFT
    return min((p for p in shifts if shifts[p] <= furthest), key=shifts.__getitem__, default=None)


def follow(instance: Instance, solution: Solution, titles: Iterable[str], source: Source) -> Solution:
    """The plan with today's ids, and its own times. `titles` are those that it gives its showings, if any."""
    # A programme without a title used to go by its id.
    titled = [(s, "" if title == s.program_id else title) for s, title in zip(solution.showings, titles)]
    renamed, carried = dict[Key, Key](), dict[Key, Tag]()
    listed = {s.key: instance.guide[s.key].programme for s in solution.showings if s.key in instance.guide}
    taken = {s.key for s, title in titled if _is_listed_as(instance, s.key, title)}
    gone = {}
    for showing, title in {showing.key: (showing, title) for showing, title in titled}.values():
        if programme := _shifted(instance, showing, title, taken):
            key = renamed[showing.key] = showing.channel_id, programme.id
            taken.add(key)
            carried[key] = solution.tags.get(showing.key) or Tag(fresh_uid(instance, showing.key))
            same = f"the showing at {instance.clock(showing.start)} was taken for {instance.label(key)}"
            shifted = f"{same}, which now starts at {instance.clock(programme.start)}"
            record(source.account.guesses, f"{source.name}: {shifted}")
        elif title and showing.key not in listed:
            gone[showing.key] = Gone(title)
        elif title and not _is_still(title, listed[showing.key]):  # another has taken its start, and so its id
            renamed[showing.key] = showing.channel_id, f"{title} ({showing.program_id})"
            gone[renamed[showing.key]] = Gone(title)
    return Solution(
        (evolve(s, program_id=renamed.get(s.key, s.key)[1]) for s in solution.showings),
        pinned=(renamed.get(key, key) for key in solution.pinned),
        tags={key: tag for key, tag in solution.tags.items() if key not in renamed} | carried,
        gone=gone,
    )
