"""A plan as calendar entries."""

from cpsched.conference.identity import tags
from cpsched.conference.instance import Instance
from cpsched.conference.programme import Entry, entries, is_address, room_of, speakers_of
from cpsched.conference.records import Solution
from cpsched.core.plan import Event
from cpsched.core.words import listing


def _description(instance: Instance, entry: Entry) -> str:
    speakers, track = (listing(speakers_of(instance, entry.key), 30), entry.talk.track) if entry.talk else ("", "")
    facts = ". ".join(filter(None, [speakers and f"With {speakers}", track and f"Track: {track}"]))
    return "\n\n".join(filter(None, [facts, entry.abstract, "\n".join(entry.links)]))


def events(instance: Instance, solution: Solution) -> list[Event]:
    own_tags = tags(instance, solution)
    return [
        Event(
            name=str(entry.key),
            title=entry.title,
            start=entry.start,
            end=entry.end,
            location=room_of(instance, entry),
            description=_description(instance, entry),
            uid=own_tags[entry.key].uid,
            recurs=entry.talk is None,
            url=next(filter(is_address, entry.links), ""),
        )
        for entry in entries(instance, solution)
    ]


def sample(instance: Instance) -> list[Event]:
    """Entries whose times show whether any plan could go into a calendar."""
    return [Event("", "", slot.start, slot.end) for slot in instance.slots]
