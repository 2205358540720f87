"""The ids under which sessions and speakers are published."""

import re
import uuid
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cpsched.conference.instance import Instance
from cpsched.conference.records import Solution
from cpsched.core.identity import UUID, Tag, digest, tags_for, uid_of
from cpsched.core.validate import Id
from cpsched.core.words import is_digits

LARGEST_NUMBER = 2**31 - 1  # apps keep frab's ids in 32 bits


def version_2_tag(event: str, month: str, key: Id) -> Tag:
    """Events of one name, in one month, shared these."""
    occasion = f"{event} {month}"
    return Tag(uid_of(f"{occasion}:{key}"), uid_of((occasion, key)))


def first_month(instance: Instance) -> str:
    return instance.slots[0].label[:7] if instance.slots else ""


def has_own_ids(instance: Instance) -> bool:
    """The ids of frab and AKPlanning outlast edits, so their tags need nothing from an earlier plan."""
    return bool(instance.source)


def tags(instance: Instance, solution: Solution) -> dict[Id, Tag]:
    """For each session, talk of a block, and break."""
    keys = [*instance.unfolded.session, *(pause.id for pause in instance.breaks)]
    if has_own_ids(instance):
        fresh = {key: version_2_tag(instance.name, first_month(instance), key) for key in keys}
        return fresh | {key: tag for key, tag in solution.tags.items() if key in fresh}
    first_day = instance.slots[0].label[:10] if instance.slots else ""
    return tags_for({key: uid_of(("session", instance.name, first_day, key)) for key in keys}, solution.tags)


def own_number(key: Id, least: int) -> int | None:
    """An id that frab can take as it is."""
    return int(key) if is_digits(str(key)) and str(key) == str(int(key)) and int(key) >= least else None


def version_2_numbers(keys: Iterable[Id], least: int) -> dict[Id, int]:
    """Those without a number of their own were counted off in the order of the input."""
    own = {key: own_number(key, least) for key in keys}
    kept = {key: number for key, number in own.items() if number is not None}
    first = max(kept.values(), default=0) + 1
    return kept | {key: first + at for at, key in enumerate(key for key in own if key not in kept)}


def number_of(guid: str) -> int:
    return 1 + uuid.UUID(guid).int % LARGEST_NUMBER


def _numbers(seeds: Mapping[Id, str], earlier: Mapping[Id, int | None], least: int) -> dict[Id, int]:
    """Its own, else the one that it had, else one that follows from its seed, and so from none of the others."""
    drawn = {key: number_of(seed) for key, seed in seeds.items()}
    owners: dict[int, Id] = {}
    numbers: dict[Id, int] = {}
    for offer in ({key: own_number(key, least) for key in seeds}, earlier):
        for key, number in offer.items():
            if number is not None and key not in numbers and owners.setdefault(number, key) == key:
                numbers[key] = number
    for key in (key for key in seeds if key not in numbers):
        numbers[key] = drawn[key]
        while owners.setdefault(numbers[key], key) != key:
            numbers[key] = numbers[key] % LARGEST_NUMBER + 1
    return numbers


class FrabIds(NamedTuple):
    guids: dict[Id, str]
    sessions: dict[Id, int]
    people: dict[Id, int]


def guids(instance: Instance, own_tags: Mapping[Id, Tag]) -> dict[Id, str]:
    """A proposal that runs several times has one guid in its input, and only its first run keeps that."""
    owners: dict[str, Id] = {}
    for session in instance.sessions:
        given, tag = session.source.get("frab", {}).get("guid", ""), own_tags[session.id]
        guid = given if re.fullmatch(UUID, given) else tag.guid or tag.uid
        owners[uid_of(session.id) if guid in owners else guid] = session.id
    return {key: guid for guid, key in owners.items()}


def frab_ids(instance: Instance, earlier: Mapping[Id, Tag]) -> FrabIds:
    """From a tag for each session."""
    own_guids = guids(instance, earlier)
    spoken = {name: number for tag in earlier.values() for name, number in tag.speakers.items()}
    names = {person.id: person.name or instance.person_labels[person.id] for person in instance.people}
    return FrabIds(
        own_guids,
        _numbers(own_guids, {key: tag.number for key, tag in earlier.items()}, least=1),
        _numbers(
            {key: uid_of(("person", key)) for key in names},
            {key: spoken.get(digest(name)) for key, name in names.items()},
            least=0,
        ),
    )
