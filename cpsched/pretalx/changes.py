"""What a push would send, and what speaks against it. Nothing here makes a request."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cpsched.conference import Session
from cpsched.core.words import count
from cpsched.pretalx.event import Event, Place, Slot, Window
from cpsched.pretalx.places import Places


class Change(NamedTuple):
    """If the place is the slot's own, only its end is wrong."""

    slot: Slot
    place: Place | None

    @property
    def moves(self) -> bool:
        return self.place != self.slot.place

    def in_words(self, event: Event) -> str:
        title, old, new = event.title(self.slot.code), event.where(self.slot.place), event.where(self.place)
        if not self.moves:
            return f"mend the end of {title}, at {old}"
        if self.slot.place and self.place:
            return f"move {title} from {old} to {new}"
        return f"place {title} at {new}" if self.place else f"take {title} off {old}"


def _has_wrong_end(event: Event, slot: Slot) -> bool:
    window = event.window(slot)
    return window is not None and slot.end != window.end


def changes(event: Event, slots: list[Slot], wanted: Places) -> list[Change]:
    """In order of time. The runs of a talk are alike, so any that is in a wanted place stays."""
    by_talk, found = defaultdict(list), []
    for slot in slots:
        by_talk[slot.code].append(slot)
    for code, places in wanted.items():
        open_places, free = list(places), []
        for slot in sorted(by_talk[code], key=lambda slot: slot.place is None):
            if slot.place not in open_places:
                free.append(slot)
            elif slot.place:
                open_places.remove(slot.place)
                found += [Change(slot, slot.place)] * _has_wrong_end(event, slot)
        rest = iter(open_places)
        found += [change for slot in free if (change := Change(slot, next(rest, None))).moves]
    return sorted(found, key=lambda change: change.place or change.slot.place or ())


def misfits(event: Event, slots: list[Slot], talks: Mapping[str, list[Session]]) -> Iterator[str]:
    """Where the input's talks are not pretalx's, so that the plan's ends would be wrong."""
    runs = Counter(slot.code for slot in slots)
    for code, sessions in talks.items():
        minutes = event.talks[code].minutes
        if not runs[code]:
            yield f"{event.title(code)} is {event.talks[code].state} in pretalx, and has no slot"
        elif runs[code] != len(sessions):
            yield f"{event.title(code)} has {count(runs[code], 'slot')} in pretalx, and {len(sessions)} in the input"
        elif sessions[0].minutes != minutes:
            own = sessions[0].minutes or "whole slots"
            yield f"{event.title(code)} lasts {minutes} minutes in pretalx, and {own} in the input"


def _booked(event: Event, slots: list[Slot], wanted: Places) -> Iterator[tuple[Slot, Window]]:
    """All that the schedule would hold."""
    moved = dict(changes(event, slots, wanted))
    for slot in (slot._replace(place=moved.get(slot, slot.place)) for slot in slots):
        if window := event.window(slot):
            yield slot, window


def collisions(event: Event, slots: list[Slot], wanted: Places) -> Iterator[str]:
    """pretalx accepts overlaps. A valid plan has them with what its input lacks: breaks, other talks, new speakers."""

    def name(slot: Slot) -> str:
        return event.title(slot.code) or f"the break {slot.name}".strip()

    def speakers(slot: Slot) -> set[str]:
        return set(event.talks[slot.code].speakers) if slot.code in event.talks else set()

    booked = sorted(_booked(event, slots, wanted), key=lambda own: own[1])
    for number, (one, window) in enumerate(booked):
        if one.code in wanted and event.local(window.start).date() not in event.days:
            yield f"{name(one)} would be at {event.where(one.place)}, outside the event's dates"
        for other, later in booked[number + 1 :]:
            if later.start >= window.end:
                break
            is_one_room = one.place and other.place and one.place.room == other.place.room
            if (one.code in wanted or other.code in wanted) and (is_one_room or speakers(one) & speakers(other)):
                shared = "their room" if is_one_room else "a speaker"
                yield f"{name(one)} and {name(other)} would share {shared}, at {event.where(other.place)}"
