"""Rooms for the students with arrangements, when an exam is put somewhere by hand."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from cpsched.exam.day.parties import Party, parties_in
from cpsched.exam.revising.desk import Desk, Spot
from cpsched.exam.revising.rules import Rules


class Arranger:
    """For an exam that is not on the desk."""

    def __init__(self, desk: Desk, name: str, rules: Rules) -> None:
        self._desk, self._instance, self._rules = desk, desk.instance, rules
        parties = parties_in(desk.instance, name, gathered=True)
        self._apart = sorted((own for own in parties if own.students), key=lambda own: not own.wants.alone)
        self._others = sum(party.size for party in parties if not party.students)
        self._rooms_for = cache(self._find_rooms)

    def _is_quiet(self, slot: int, room: str) -> bool:
        return self._desk.entitled_in(slot, room) == self._desk.students_in(slot, room)

    def _find_rooms(self, party: Party, slot: int) -> dict[str, None]:
        """Those that suit it, the best first."""
        desk, rooms = self._desk, self._instance.room

        def demerit(room: str) -> tuple[int, ...]:
            is_wrong_kind = desk.students_in(slot, room) and self._is_quiet(slot, room) != party.wants.has_extra_time
            return rooms[room].penalty, bool(is_wrong_kind), not desk.students_in(slot, room), rooms[room].seats

        free = (room for room in rooms if not (party.wants.alone and desk.students_in(slot, room)))
        return dict.fromkeys(sorted((room for room in free if self._rules.suits(party, slot, room)), key=demerit))

    def _choices(self, party: Party, slot: int, main: str | None, gathers: bool) -> Iterator[str]:
        rooms = self._rooms_for(party, slot)
        if gathers and party.wants.has_extra_time and not party.wants.alone:
            free = (room for room in rooms if not self._instance.room[room].penalty)
            yield from (room for room in free if room != main and self._is_quiet(slot, room))
        if main in rooms and not party.wants.alone:
            yield str(main)
        yield from (room for room in rooms if room != main)

    def _spot(self, slot: int, main: str | None, gathers: bool) -> Spot:
        """The others are all in the room `main`, if there is one. A party that no room suits is there too."""
        rooms, apart, shut = Counter({main: self._others} if main else {}), dict[str, str](), set[str]()
        for party in self._apart:
            fitting = (
                room
                for room in self._choices(party, slot, main, gathers)
                if room not in shut and self._desk.free_seats(slot, room) - rooms[room] >= party.size
            )
            is_first_in_main = main and not self._others and party is self._apart[-1] and not rooms[main]
            room = main if is_first_in_main else next(fitting, main)
            if room:
                rooms[room] += party.size
                apart |= dict.fromkeys(party.students, room)
                shut |= {room} if party.wants.alone else set()
        return Spot(slot, dict(rooms), apart)

    def whole(self, slot: int, room: str) -> Spot:
        """In this room, whether it fits or not. Those with extra time are gathered, unless that breaks more."""
        if not self._apart:
            return Spot(slot, {room: self._others})
        beside = self._spot(slot, room, gathers=False)
        if not (self._instance.gathers and self._rules.admits(slot, room, self._others)):
            return beside
        gathered = self._spot(slot, room, gathers=True)
        return min(gathered, beside, key=lambda spot: len(self._rules.broken_in_rooms(spot)))

    def split(self, slot: int, among: list[str]) -> Spot | None:
        """The others over as few of these rooms as can be, by their free seats. None if those are not enough."""
        spot = self._spot(slot, None, self._instance.gathers)
        if len(spot.apart) < sum(party.size for party in self._apart):
            return None
        alone = {spot.apart[party.students[0]] for party in self._apart if party.wants.alone}
        usable = (room for room in among if room in self._instance.room and room not in alone)
        free = {room: self._desk.free_seats(slot, room) - spot.rooms.get(room, 0) for room in usable}
        left, rooms = self._others, Counter[str]()
        for room in sorted(free, key=lambda room: (room in spot.rooms, -free[room])):
            if left and free[room] > 0 and self._rules.admits(slot, room):
                rooms[room] = min(left, free[room])
                left -= rooms[room]
        if left or not rooms or (len(rooms) > 1 and not self._instance.allow_splits):
            return None
        return Spot(slot, dict(rooms + Counter(spot.rooms)), spot.apart)
