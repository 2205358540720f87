"""The programmes that a user can mean by a name."""

from collections.abc import Callable, Mapping

from cpsched.core.words import fold, loosely
from cpsched.tv.records import Broadcast, Key, Programme


def _is_title_of(name: str, programme: Programme) -> bool:
    return bool(loosely(name)) and loosely(name) in (loosely(programme.title), loosely(programme.sub_title))


def _is_channel_and_title_of(name: str, broadcast: Broadcast) -> bool:
    channel, programme = broadcast
    channels = [label for label in (channel.id, channel.name, channel.number) if label != ""]
    spellings = [f"{label}:{title}" for label in channels for title in (programme.id, programme.label)]
    return fold(name).replace(": ", ":") in (fold(spelling).replace(": ", ":") for spelling in spellings)


def _is_title_and_start_of(name: str, programme: Programme, starts: list[str]) -> bool:
    ending = (start for start in starts if fold(name).endswith(f" {fold(start)}"))
    return any(_is_title_of(fold(name)[: -len(start)], programme) for start in ending)


def matches(guide: Mapping[Key, Broadcast], name: str, starts: Callable[[Programme], list[str]]) -> list[Key]:
    """By `ID`, a title, or either after `CHANNEL:`, which is an id, a name or a number.

    A title can also have one of the programme's `starts` after it.
    """
    listed = guide.items()
    return (
        [key for key, (_, p) in listed if name == str(p.id)]
        or [key for key, (c, p) in listed if name == f"{c.id}:{p.id}"]
        or [key for key, (_, p) in listed if _is_title_of(name, p)]
        or [key for key, broadcast in listed if _is_channel_and_title_of(name, broadcast)]
        or [key for key, (_, p) in listed if _is_title_and_start_of(name, p, starts(p))]
    )
