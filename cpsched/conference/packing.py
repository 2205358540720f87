"""A start for the search, in which each track has one room for a day. Annealing seldom finds the last such fits."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.shape.tables import shape_tables

ATTEMPTS = 4  # at the whole; each begins with the tracks that did not fit before
CHOICES = 12  # of lanes, which are tried for one track


class _Lane(NamedTuple):
    room: int
    day: int


def _fullest(sessions: Sequence[int], duration: Sequence[int], room: int) -> Iterator[int]:
    """Those that fill so many slots best, with the earlier ones preferred."""
    sums = [1]  # sums[k] has a bit for each length that the last k sessions can make up
    for a in reversed(sessions):
        sums.append((sums[-1] | sums[-1] << duration[a]) & ((2 << room) - 1))
    wanted = sums.pop().bit_length() - 1
    for a, of_the_rest in zip(sessions, reversed(sums)):
        if duration[a] <= wanted and of_the_rest >> (wanted - duration[a]) & 1:
            wanted -= duration[a]
            yield a


class _Packing:
    def __init__(self, facts: Facts) -> None:
        self._facts, self.places = facts, dict[int, Place]()
        self._busy = np.zeros_like(facts.person_free)
        self._left: dict[_Lane, list[int]] = defaultdict(list)  # the slots after its last session
        for room, at in np.argwhere(facts.room_open).tolist():
            self._left[_Lane(room, facts.instance.timeline.day_of[at])].append(at)

    def _end(self, a: int, start: int) -> int:
        return start + int(self._facts.reach[self._facts.kind[a], start])

    def _fits(self, a: int, start: int, lane: _Lane) -> bool:
        facts = self._facts
        is_inside = facts.starts[a, start] and start + facts.span[facts.kind[a], start] - 1 <= self._left[lane][-1]
        is_free = is_inside and not self._busy[facts.forced_at(a), start : self._end(a, start)].any()
        return bool(is_free and facts.rooms[a, lane.room])

    def _filled(self, lanes: Sequence[_Lane], sessions: Sequence[int]) -> Iterator[tuple[int, Place]]:
        """Back to back, each time with the first of them that fits."""
        waiting = list(sessions)
        for lane in lanes:
            free_from = 0
            for start in self._left[lane]:
                fitting = (a for a in waiting if self._fits(a, start, lane))
                if start >= free_from and (a := next(fitting, None)) is not None:
                    waiting.remove(a)
                    free_from = self._end(a, start)
                    yield a, Place(start, lane.room)

    def _choices(self, rooms: Collection[int], needed: int) -> list[list[_Lane]]:
        """The tightest lanes that are long enough come first, and then the fewest days of one room."""
        by_room = defaultdict(list)
        for lane in sorted((lane for lane in self._left if lane.room in rooms), key=lambda own: -len(self._left[own])):
            by_room[lane.room].append(lane)
        choices = [[lane] for own in by_room.values() for lane in own]
        choices += [own[:days] for own in by_room.values() for days in range(2, len(own) + 1)]

        def order(choice: list[_Lane]) -> tuple[int, ...]:
            spare = sum(len(self._left[lane]) for lane in choice) - needed
            return max(0, -spare), len(choice), spare

        return sorted(choices, key=order)[:CHOICES]

    def _tries(self, sessions: Sequence[int], rooms: Collection[int]) -> Iterator[tuple[list[_Lane], Sequence[int]]]:
        """Over several days, it depends on the order how much is lost at the end of each."""
        duration = self._facts.duration
        for choice in self._choices(rooms, sum(duration[a] for a in sessions)):
            yield choice, sessions
            if len(choice) > 1:
                left, order = sorted(sessions, key=lambda a: -duration[a]), list[int]()
                for lane in choice:
                    order += _fullest(left, duration, len(self._left[lane]))
                    left = [a for a in left if a not in order]
                yield choice, order + left

    def add(self, sessions: Sequence[int], rooms: Collection[int]) -> bool:
        """Returns whether the whole track has found room."""
        best: dict[int, Place] = {}
        for choice, order in self._tries(sessions, rooms):
            if len(best := max(best, dict(self._filled(choice, order)), key=len)) == len(sessions):
                break
        for a, (start, room) in best.items():
            lane, end = _Lane(room, self._facts.instance.timeline.day_of[start]), self._end(a, start)
            self._busy[self._facts.forced_at(a), start:end] = True
            self._left[lane] = [at for at in self._left[lane] if at >= end]
        self.places |= best
        return len(best) == len(sessions)


def _tracks(facts: Facts) -> list[list[int]]:
    """The longest first; and in each, the sessions of the busiest speakers."""
    duties = np.bincount([seat.person for seat in facts.seats if seat.forced], minlength=facts.person_count)
    tracks = defaultdict(list)
    for a in sorted(
        np.flatnonzero(facts.track >= 0).tolist(), key=lambda a: -duties[facts.forced_at(a)].max(initial=1)
    ):
        tracks[facts.track[a]].append(a)
    return sorted(tracks.values(), key=lambda own: -sum(facts.duration[a] for a in own))


def packed_tracks(facts: Facts) -> dict[int, Place]:
    """It heeds no links between sessions, and leaves out what does not fit. A track with a keynote gets the hall."""
    is_for_all, rooms = shape_tables(facts).is_for_all, range(facts.room_count)
    halls = [room for room in rooms if facts.instance.rooms[room].main]

    def needs_hall(track: list[int]) -> bool:
        return bool(halls) and any(is_for_all[a] for a in track)

    tracks, best = sorted(_tracks(facts), key=needs_hall, reverse=True), dict[int, Place]()
    for _ in range(ATTEMPTS):
        packing = _Packing(facts)
        unfinished = [track for track in tracks if not packing.add(track, halls if needs_hall(track) else rooms)]
        best = max(best, packing.places, key=len)
        if not unfinished:
            break
        tracks.sort(key=lambda track: track not in unfinished)
    return best
