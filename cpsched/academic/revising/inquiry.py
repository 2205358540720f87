"""Where else a talk could go. Each place is judged from its track, its period and those who conflict with it."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import partial

from attrs import evolve

from cpsched.academic import costs
from cpsched.academic.check import breaks_alone, breaks_in_cell, double_bookings
from cpsched.academic.costs import Seats, Session, sessions_of, total
from cpsched.academic.goals import untidiness
from cpsched.academic.instance import Instance
from cpsched.academic.programme import programme_of
from cpsched.academic.records import Seat, Solution
from cpsched.academic.sentences import priced, with_price
from cpsched.academic.weights import FIGURES, TIDINESS_WORDS
from cpsched.core.advice import Break, Findings, Place, changed, undone

WORDS = {"unplaced": "talks without a place"} | {
    name: words.several for name, words in (FIGURES | TIDINESS_WORDS).items()
}


def rank(place: Place[Solution]) -> tuple[float, ...]:
    return place.figures.get("unplaced", 0), place.change, untidiness(place.figures)


def with_seats(instance: Instance, solution: Solution, moves: Mapping[str, Seat]) -> Solution:
    others = (placement for placement in solution.placements if placement.talk not in moves)
    return evolve(solution, placements=[*others, *instance.placements(moves)])


class Desk:
    """A plan, and what any move of a few of its talks would break and change."""

    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance, self._solution, self.seats = instance, solution, instance.seats(solution.placements)
        self._pins = instance.seats(instance.pins)
        self._in_period: dict[int, list[Session]] = defaultdict(list)
        self.in_cell: dict[tuple[int, int], list[str]] = defaultdict(list)  # in their order
        for session in sessions_of(instance, self.seats, self.seats):
            self._in_period[session.period].append(session)
            self.in_cell[session.period, session.room] += session.talks
        self._before: dict[frozenset[str], Counter[str]] = {}

    def _after(self, moves: Mapping[str, Seat]) -> Seats:
        return ChainMap(dict(moves), self.seats)

    def broken(self, moves: Mapping[str, Seat]) -> Iterator[Break]:
        instance, seats = self.instance, self._after(moves)
        for key, seat in moves.items():
            staying = (other for other in self.in_cell.get((seat.period, seat.room), ()) if other not in moves)
            coming = (other for other, own in moves.items() if other != key and own[:2] == seat[:2])
            yield from breaks_alone(instance, seats, key)
            yield from breaks_in_cell(instance, seats, key, [*staying, *coming])
            yield from double_bookings(instance, seats, key)
            if self._pins.get(key, seat) != seat:
                yield Break("pinned", f"{instance.labels[key]} is pinned to {instance.where(self._pins[key])}.")

    def _charges(self, seats: Seats, keys: frozenset[str]) -> Iterator[costs.Charge]:
        """All that the places of these talks have any part in."""
        instance, done = self.instance, list[Session]()
        tracks = {instance.talk[key].track for key in keys}
        for track in tracks:
            own = sessions_of(instance, seats, (talk.id for talk in instance.members[track]))
            yield from costs.of_track(instance, seats, own)
            for session in own:
                others = (other for other in self._in_period[session.period] if other.track not in tracks)
                for other in (*others, *(other for other in done if other.period == session.period)):
                    yield from costs.of_two_sessions(instance, session, other)
            done += own
        for key in (key for key in keys if key in seats):
            yield from costs.of_talk(instance, key, seats[key])
            for rival in (rival for rival in instance.conflicts[key] if rival not in keys or key < rival):
                yield from costs.of_two_talks(instance, seats, key, rival)

    def place(self, key: str, moves: Mapping[str, Seat], broken: list[Break]) -> Place[Solution]:
        """That of one of the talks that move. Where a rule is broken, the figures are not worked out."""
        instance, programme, keys = self.instance, programme_of(self.instance), frozenset(moves)
        figures: dict[str, float] = {}
        if not broken:
            if keys not in self._before:
                self._before[keys] = total(self._charges(self.seats, keys))
            placed = {"unplaced": -len(keys - self.seats.keys())}
            figures = changed(placed, total(self._charges(self.seats | dict(moves), keys)), undone(self._before[keys]))
        position = programme.position(moves[key])
        return Place(
            slot=position + 1,
            when=programme.plain.slot_labels[position],
            room=instance.rooms[moves[key].room].name,
            change=instance.price(figures),
            figures=figures,
            broken=broken,
            make=lambda _: with_seats(instance, self._solution, moves),
        )

    def _packed(self, talks: list[str], period: int, room: int) -> Iterator[tuple[str, Seat]]:
        start = 0
        for key in talks:
            yield key, Seat(period, room, start)
            start += self.instance.talk[key].slots

    def exchange(self, key: str, other: str) -> dict[str, Seat]:
        """Two talks of one track change places. Otherwise their whole sessions do."""
        one, two, talk = self.seats[key], self.seats[other], self.instance.talk
        if talk[key].track != talk[other].track and one[:2] != two[:2]:
            return self.session_to(key, two.period, two.room)
        if talk[key].slots == talk[other].slots:
            return {key: two, other: one}
        swapped, moves = {key: other, other: key}, dict[str, Seat]()
        for period, room, _ in (one, two):
            moves.update(self._packed([swapped.get(own, own) for own in self.in_cell[period, room]], period, room))
        return moves

    def session_to(self, key: str, period: int, room: int) -> dict[str, Seat]:
        """A talk's session changes places with whatever is in that room and period."""
        here = self.seats[key]
        there = self._packed(self.in_cell.get((period, room), []), here.period, here.room)
        return dict([*self._packed(self.in_cell[here.period, here.room], period, room), *there])


def all_seats(instance: Instance) -> Iterator[Seat]:
    for room in range(len(instance.rooms)):
        for number, period in enumerate(instance.periods):
            yield from (Seat(number, room, start) for start in range(period.slots))


def _swaps(desk: Desk, key: str, pinned: frozenset[str]) -> list[Place[Solution]]:
    """With each talk of its track, and with each session of another."""
    if key not in desk.seats:
        return []
    instance, found, track = desk.instance, [], desk.instance.talk[key].track
    others = [talk.id for talk in instance.members[track] if talk.id in desk.seats and talk.id != key]
    others += [talks[0] for talks in desk.in_cell.values() if instance.talk[talks[0]].track != track]
    for other in others:
        moves = {own: seat for own, seat in desk.exchange(key, other).items() if seat != desk.seats[own]}
        if key in moves and pinned.isdisjoint(moves.keys() - {key}) and not any(desk.broken(moves)):
            theirs = instance.talk[other].track
            how = f"swap with {instance.labels[other]}" if theirs == track else f"swap its session with one of {theirs}"
            names = [instance.labels[own] for own in moves if own != key]
            found.append(evolve(desk.place(key, moves, []), others=names, how=how))
    return found


def inquire(instance: Instance, solution: Solution, key: str) -> Findings[Solution]:
    desk = Desk(instance, solution)
    places = {seat: desk.place(key, {key: seat}, list(desk.broken({key: seat}))) for seat in all_seats(instance)}
    here = places.pop(desk.seats[key]) if key in desk.seats else None
    own = [with_price(price, words) for price, words, charge in priced(instance, solution) if key in charge.talks]
    swaps = partial(_swaps, desk, key, solution.pinned)
    return Findings(instance.labels[key], here, list(places.values()), swaps, swaps_always_matter=True, costs=own)
