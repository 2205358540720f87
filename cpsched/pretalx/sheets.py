"""An event as the sheets of an ordinary input."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from attrs import frozen

from cpsched.conference.formats.authors import name_key, split_people
from cpsched.conference.formats.breaks import EARLIEST
from cpsched.conference.formats.grid import COARSEST_SLOT, FINEST_SLOT
from cpsched.conference.formats.recognition.words import BREAK
from cpsched.conference.formats.roles import Clues, guess_role
from cpsched.core.errors import log
from cpsched.core.plan import Grid
from cpsched.core.words import fold, listing
from cpsched.pretalx.event import ACCEPTED, Event, Slot, Speaker, Talk, Window
from cpsched.pretalx.hours import Hours, by_day, clock, in_words

MINUTE = timedelta(minutes=1)
_SESSIONS = ("Code", "Title", "Minutes", "Speakers", "Track", "Type", "State", "Times given", "Role", "Fixed slot")
_DETAILS = ("Abstract", "Language", "Do not record")

Cells = dict[str, object]


@frozen(kw_only=True)
class Pulled:
    """What the token may not see is empty."""

    event: Event
    slots: list[Slot]
    speakers: Mapping[str, Speaker]
    tracks: Mapping[int, str]
    kinds: Mapping[int, str]


def plannable(event: Event) -> list[Talk]:
    return [
        talk for talk in event.talks.values() if talk.state in ACCEPTED and talk.minutes > 0 and talk.times_given > 0
    ]


def _is_read_as_one(name: str) -> bool:
    people = split_people(name, lambda _: False, lambda _: False)
    return people.names == [name] and not people.is_guess and not re.search('[,;"]', name)


class Sheets:
    def __init__(self, pulled: Pulled) -> None:
        self._pulled, self._event, self.talks = pulled, pulled.event, plannable(pulled.event)
        self._timed = {slot: window for slot in pulled.slots if (window := pulled.event.window(slot))}
        codes = {talk.code for talk in self.talks}
        self._placed = [window for slot, window in self._timed.items() if slot.code in codes]
        self.hours = Hours(pulled.event, self._placed)
        breaks = [slot for slot in self._timed if not (slot.code or slot.is_blocker)]
        self._rooms_with = Counter(self._timed[slot] for slot in breaks)
        self._breaks = {slot: self._timed[slot] for slot in breaks if self._is_for_all(slot)}
        self._obstacles = [slot for slot in self._timed if slot.code not in codes and slot not in self._breaks]
        self._people = {code: self._speaker(code) for talk in self.talks for code in talk.speakers}

    def _speaker(self, code: str) -> Speaker:
        known = self._pulled.speakers.get(code)
        return known._replace(name=known.name or code) if known else Speaker(code, None)

    def _is_for_all(self, slot: Slot) -> bool:
        """In pretalx a break has one room. Lunch is for all even so, unless talks run beside it; a rehearsal is not."""
        window = self._timed[slot]
        if self._rooms_with[window] < len(self._event.rooms) and slot.name and not BREAK.fullmatch(fold(slot.name)):
            return False
        parts = list(by_day(self._event, [window]))
        day = self.hours.days.get(parts[0].start.date()) if len(parts) == 1 else None
        is_in_a_day = day is not None and parts[0].start >= day.start - EARLIEST * MINUTE
        return is_in_a_day and not any(window.meets(talk) for talk in self._placed)

    def _billing(self) -> dict[str, str]:
        """A code stands in for a name that two share, or that would be read as several."""
        uses = Counter(name_key(person.name) for person in self._people.values())
        return {
            code: person.name if uses[name_key(person.name)] == 1 and _is_read_as_one(person.name) else code
            for code, person in self._people.items()
        }

    def _talk_rows(self) -> Iterator[Cells]:
        billing = self._billing()
        for talk in self.talks:
            track, kind = self._pulled.tracks.get(talk.track or 0, ""), self._pulled.kinds.get(talk.kind or 0, "")
            track = track or (f"Track {talk.track}" if talk.track else "")
            looks_like_a_break = (
                guess_role(Clues(talk.title, kind, track, talk.minutes, bool(talk.speakers))) == "break"
            )
            role = "talk" * looks_like_a_break  # it has a slot, which needs a room
            speakers = "; ".join(billing[code] for code in talk.speakers)
            cells = (
                talk.code,
                talk.title or talk.code,
                talk.minutes,
                speakers,
                track,
                kind,
                talk.state,
                talk.times_given,
            )
            details = talk.abstract, talk.language, "yes" if talk.do_not_record else "no"
            yield dict(zip(_SESSIONS, (*cells, role))) | dict(zip(_DETAILS, details))

    def _break_rows(self) -> Iterator[Cells]:
        names = {window: slot.name for slot, window in sorted(self._breaks.items(), key=lambda own: bool(own[0].name))}
        for number, (start, end) in enumerate(sorted(names), 1):
            yield {
                "Code": f"break-{number}",
                "Title": names[Window(start, end)] or "Break",
                "Minutes": (end - start) // MINUTE,
                "State": "confirmed",
                "Role": "break",
                "Fixed slot": f"{self._event.local(start):%Y-%m-%d %H:%M}",
            }

    def _room_rows(self) -> Iterator[list[object]]:
        for room in self._event.rooms.values():
            taken = (self._timed[slot] for slot in self._obstacles if slot.place and slot.place.room == room.id)
            times = self.hours.available(room.hours), in_words(self.hours.within(taken))
            yield [room.name or f"Room {room.id}", str(room.id), room.seats or "", *times]

    def grids(self) -> dict[str, Grid]:
        header, days = (*_SESSIONS, *_DETAILS), self.hours.days.items()
        sessions = ([row.get(name, "") for name in header] for row in (*self._talk_rows(), *self._break_rows()))
        people = [[own.name, code, self.hours.available(own.hours)] for code, own in self._people.items()]
        grids: dict[str, Grid] = {
            "Sessions": [header, *sessions],
            "Rooms": [("Room", "Room ID", "Capacity", "Available", "Unavailable"), *self._room_rows()],
            "Days": [
                ("Date", "Opens", "Closes"),
                *((day, clock(start, day), clock(end, day)) for day, (start, end) in days),
            ],
        }
        return grids | ({"People": [("Person", "Speaker code", "Available"), *people]} if people else {})

    def slot_minutes(self) -> int | None:
        """Where the slots that suit the talks' lengths would miss the starts that they have now."""
        local = [self._event.local(window.start) for window in self._placed]
        edges = [self._event.local(edge) for window in self._breaks.values() for edge in window]
        edges += [day.end for day in self.hours.days.values()]

        def step(moments: list[datetime]) -> int:
            days = ((moment, self.hours.days.get((moment - MINUTE).date())) for moment in moments)
            offsets = ((moment - day.start) // MINUTE for moment, day in days if day and day.start <= moment <= day.end)
            return max(FINEST_SLOT, math.gcd(COARSEST_SLOT, *(talk.minutes for talk in self.talks), *offsets))

        return step(edges + local) if step(edges + local) < step(edges) else None

    def say_what_was_guessed(self) -> None:
        event = self._event
        if self.hours.guessed:
            days = listing(self.hours.guessed, 5)
            log.warning("not all rooms have opening hours on %s, so usual ones were taken; see the sheet Days", days)
        for slot in (slot for slot, window in self._breaks.items() if self._rooms_with[window] < len(event.rooms)):
            what = f"{slot.name or 'the break'} at {event.where(slot.place)}"
            log.warning("%s was taken to be for all rooms; if it is not, move it to that room's cell Unavailable", what)
        if closing := [
            f"{own.name or 'a break'} at {event.where(own.place)}" for own in self._obstacles if not own.code
        ]:
            log.info("these close only their rooms: %s", listing(closing, 6))
        if others := [event.title(slot.code) for slot in self._obstacles if slot.code]:
            log.warning("placed but not accepted, so only their rooms are kept free: %s", listing(others, 6))
        accepted = {talk.code for talk in event.talks.values() if talk.state in ACCEPTED}
        if odd := accepted - {talk.code for talk in self.talks}:
            log.warning("left out, as they have no length or no slot: %s", listing(map(event.title, sorted(odd)), 6))
