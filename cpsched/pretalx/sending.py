"""Makes changes in the working schedule.

A slot that was placed in pretalx's editor keeps its old end when it is moved, and its end cannot be set. pretalx works
the ends of a talk out anew only when the talk's length is changed, so that is done, and taken back.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from cpsched.core.errors import InputError, log
from cpsched.pretalx.changes import Change, changes
from cpsched.pretalx.client import Client, Forbidden, Rejected
from cpsched.pretalx.event import Event, Place, Slot, fetch_slots
from cpsched.pretalx.memory import Memory
from cpsched.pretalx.places import Places

MINUTE = timedelta(minutes=1)
REPORT_EVERY = 25  # changes


class Sender:
    def __init__(self, client: Client, event: Event, memory: Memory, wanted: Places) -> None:
        """The event's talks have their true lengths."""
        self._client, self._event, self._memory, self._wanted = client, event, memory, wanted

    def _put(self, slot: Slot, place: Place | None) -> None:
        path = f"slots/{slot.id}/"
        if place:
            self._client.patch(path, room=place.room, start=place.start.astimezone(self._event.zone).isoformat())
            return
        try:
            self._client.patch(path, room=None, start=None)
        except Rejected:  # later versions keep the start; without a room, it is not scheduled all the same
            self._client.patch(path, room=None)

    def _set_length(self, code: str, minutes: int) -> None:
        self._client.patch(f"submissions/{code}/", duration=minutes)

    def _restore_lengths(self) -> None:
        for code, minutes in list(self._memory.lengths.items()):
            self._set_length(code, minutes)
            del self._memory.lengths[code]
            self._memory.save()

    @contextmanager
    def _lengthened(self, code: str, by: int) -> Iterator[None]:
        """The true length is written down first, so that it outlasts even a kill."""
        minutes = self._memory.lengths[code] = self._event.talks[code].minutes
        self._memory.save()
        try:
            self._lengthen(code, minutes + by)
            yield
        except BaseException:
            with suppress(InputError):
                self._restore_lengths()
            raise
        self._restore_lengths()

    def _lengthen(self, code: str, minutes: int) -> None:
        try:
            self._set_length(code, minutes)
        except (Forbidden, Rejected):  # so there is nothing to take back
            del self._memory.lengths[code]
            self._memory.save()
            raise

    def _move(self, slot: Slot, place: Place | None) -> None:
        try:
            self._put(slot, place)
        except Rejected:
            # Later versions refuse a start after the stored end, so that is pushed out of the way.
            if not (place and slot.end and place.start >= slot.end):
                raise
            start = slot.place.start if slot.place else slot.end - MINUTE
            if slot.place is None:
                self._memory.under_way[slot.code].append(Place(start, place.room))
                self._memory.save()
                self._put(slot, Place(start, place.room))
            with self._lengthened(slot.code, (place.start - start) // MINUTE):
                self._put(slot, place)

    def _left(self) -> list[Change]:
        return changes(self._event, fetch_slots(self._client, self._event), self._wanted)

    def _mend_ends(self) -> None:
        for code in dict.fromkeys(change.slot.code for change in self._left() if not change.moves):
            with self._lengthened(code, 1):
                log.debug("working out the end of %s anew", code)

    def _move_all(self, moves: list[Change], done: int, total: int) -> None:
        for number, change in enumerate(moves, done + 1):
            self._move(*change)
            if number % REPORT_EVERY == 0:
                log.info("sent %d of %d", number, total)

    def send(self) -> None:
        """What has an end goes first. If the token may not mend ends, that can still be put back."""
        self._restore_lengths()
        moves = [change for change in self._left() if change.moves]
        first, rest = ([change for change in moves if bool(change.slot.end) == has_end] for has_end in (True, False))
        self._move_all(first, 0, len(moves))
        try:
            self._mend_ends()
        except Forbidden as error:
            for change in first:
                self._put(change.slot, change.slot.place)
            cause = f"{error.cause}. A talk that is moved needs it for its end, so all has been put back"
            raise Forbidden(cause, error.file) from None
        self._move_all(rest, len(first), len(moves))
        self._mend_ends()
