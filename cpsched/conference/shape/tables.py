"""The shape by numbers instead of ids, with its prices: the common ground of the model and the search."""

from collections.abc import Callable, Hashable, Mapping

import numpy as np

from cpsched.conference.facts import Array, Facts
from cpsched.conference.records import Session
from cpsched.conference.shape.measure import shape_of


class ShapeTables:
    """They follow from the instance alone. Sessions that are alike share a row, as most are."""

    def __init__(self, facts: Facts) -> None:
        self._instance, number = facts.instance, facts.session_number
        self._shape = shape = shape_of(facts.instance)
        self._spans = {session.id: facts.span[kind] for session, kind in zip(facts.instance.sessions, facts.kind)}
        slots, rooms = len(facts.instance.slots), facts.room_count
        self.time_row, self.at_start = self._rows(shape.places.time_sort, self._time_prices, slots)
        self.room_row, self.in_room = self._rows(shape.places.room_sort, self._room_prices, rooms)
        # [kind, start]: the slots until it is free again
        _, self.busy = self._rows(lambda session: facts.kind[number[session.id]], self._busy, slots)
        self.pairs = [(tie, number[one], number[other]) for tie, one, other in shape.roles.pairs]
        self.is_for_all = [shape.roles.is_for_all(session) for session in facts.instance.sessions]
        self.lengths = [shape.hours.length(session) for session in facts.instance.sessions]
        self.worth, self.shares, self.leeway = shape.hours.worth, shape.days.shares, shape.days.leeway

    def _rows(
        self, sort_of: Callable[[Session], Hashable], fill: Callable[[Session], list[int]], width: int
    ) -> tuple[Array, Array]:
        """Each session's row, and the table."""
        numbers: dict[Hashable, int] = {}
        rows = [numbers.setdefault(sort_of(session), len(numbers)) for session in self._instance.sessions]
        table = np.zeros((len(numbers), width), np.int64)
        for row, session in dict(zip(rows, self._instance.sessions)).items() if self._instance.shape_figures else ():
            table[row] = fill(session)
        return np.array(rows, np.int64), table

    def _price(self, figures: Mapping[str, int]) -> int:
        return sum(self._instance.prices[name] * amount for name, amount in figures.items())

    def _last_slots(self, session: Session) -> list[int]:
        """From each start."""
        slots = len(self._instance.slots)
        return np.minimum(np.arange(slots) + self._spans[session.id] - 1, slots - 1).tolist()

    def _time_prices(self, session: Session) -> list[int]:
        return [self._price(self._shape.places.at_time(session, *own)) for own in enumerate(self._last_slots(session))]

    def _room_prices(self, session: Session) -> list[int]:
        return [self._price(self._shape.places.in_room(session, room)) for room in self._instance.rooms]

    def _busy(self, session: Session) -> list[int]:
        free_again = self._shape.hours.free_again
        return [free_again(session, first, last) - first for first, last in enumerate(self._last_slots(session))]

    def least(self, facts: Facts) -> int:
        """What the sessions that have to run cost at their best times, and in their best rooms."""
        total = 0
        for a in np.flatnonzero(facts.mandatory & facts.starts.any(1) & facts.rooms.any(1)):
            total += self.at_start[self.time_row[a], facts.starts[a]].min()
            total += self.in_room[self.room_row[a], facts.rooms[a]].min()
        return int(total)

    def most(self) -> int:
        """No plan costs more."""
        prices, minutes = self._instance.prices, sum(self.worth)
        places = self.at_start.max(1, initial=0)[self.time_row] + self.in_room.max(1, initial=0)[self.room_row]
        per_minute = prices["late_starts"] + prices["day_holes"] + prices["early_ends"]
        days = minutes * (per_minute + prices["room_holes"] * len(self._instance.rooms))
        uneven = 2 * prices["uneven_days"] * sum(self.lengths)
        return int(places.sum()) + days + uneven + sum(prices[tie.figure] for tie, _, _ in self.pairs)


def shape_tables(facts: Facts) -> ShapeTables:
    """They are made once for each instance."""
    derived = facts.instance.derived
    if ShapeTables not in derived:
        derived[ShapeTables] = ShapeTables(facts)
    return derived[ShapeTables]
