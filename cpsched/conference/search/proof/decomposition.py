"""An upper bound that knows that sessions have to run in parallel, by Lagrangian decomposition.

Each wish's weight is split in two. One part is earned slot by slot: a slot runs its best line-up of sessions, pays a
price for each, and seats a person at only one. The other part is earned session by session: it takes its best room,
pays rent for it, fills it with the heaviest wishes, and is refunded its price. Every plan is a choice on both sides,
so any split, prices and rents give a bound. Subgradient steps then lower it.
"""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from cpsched.conference.facts import Array, Facts
from cpsched.conference.instance import Instance
from cpsched.conference.records import Room, Session, Slot
from cpsched.conference.search.proof.kernels import ABSENT, Market, SlotKind, begin, count_use, explore, new_walk
from cpsched.solving.run import Stint, idle_run

ENGINE = "decomposition by slot"

MOST_SESSIONS, MOST_PAIRS = 200, 1_000_000  # pairs of a person and a session; beyond, no slot's search would end
MOST_STEPS = 5000  # further ones gain next to nothing
FIRST_RATE, LAST_RATE = 0.1, 0.002  # how far a step moves a multiplier, in its own unit
MARGIN_UNIT, RENT_UNIT = 3.0, 0.3  # in mean weights of a wish
FIRST_MARGIN = 0.15  # the share of its wishes that a session is at first expected to lose
MOMENTUM, SIZE_MEMORY = 0.8, 0.98  # how much a step keeps of the directions before it, and of their sizes
AVERAGING = 0.95  # the bound is taken at a running mean of the multipliers, which jitters less
REMEMBERED = 64  # line-ups for each kind of slot; more make a step slower, and closer to exact
TYPICAL_NODES = 200  # for a slot's search in a step; now and then one gets many times as much
MOST_NODES = 50_000  # between looks at the clock
FIRST_PROOF = 0.15  # the progress at which it first searches all slots to the end, as a bound needs
PROOF_PAUSE = 4  # it then steps for this many times as long as that took
LAST_PROOF = 0.8  # the progress at which it stops stepping, until it knows how long a proof takes
DEADLINE, PROOF_RESERVE = 0.98, 1.5  # from then on, it stops this many times that long before the deadline
SECONDS_PER_NODE, SECONDS_PER_KIND, SECONDS_PER_SEAT = 6e-7, 1e-4, 2e-7
ROUNDING = 1e-9  # of the sum of all terms' sizes, which is far more than double precision can lose


class _Multipliers(NamedTuple):
    """The parts of one vector, in its order. None is below 0."""

    slot_part: Array  # of a seat's weight
    margin: Array  # what a session would earn in a slot of its own, after its price
    rent: Array  # of a room, for a slot


class _SlotSide(NamedTuple):
    """The best choice of the slots."""

    earned: float
    running: Array  # for each session, in how many slots it runs
    seated: Array  # for each seat, in how many slots it is taken


class _RoomSide(NamedTuple):
    """The best choice of the sessions."""

    earned: float
    room: Array  # of each session, or -1 if it is left out
    taken: Array  # for each seat, whether it is


class Dual(NamedTuple):
    """The dual function at one point."""

    value: float
    slope: Array


def can_take(facts: Facts) -> bool:
    small = facts.session_count <= MOST_SESSIONS and facts.session_count * facts.person_count <= MOST_PAIRS
    return small and bool(facts.rooms.any()) and any(seat.weight for seat in facts.seats)


def _remembers_its_best(kind: SlotKind) -> bool:
    return bool((kind.remembered == kind.best).all(1).any())


class Decomposition:
    def __init__(self, facts: Facts, generator: np.random.Generator) -> None:
        self._facts, self._generator = facts, generator
        seats = [facts.seats[number] for own in facts.seats_at for number in own]
        self._session = np.array([seat.session for seat in seats], np.int64)
        self._forced = np.array([seat.forced for seat in seats], bool)
        self._weight = np.array([float(seat.weight) for seat in seats])
        self._duration = np.array(facts.duration, float)
        sessions, people = facts.session_count, facts.person_count
        self._market = Market(
            worth=np.zeros((people, sessions), np.int32),
            price=np.zeros(sessions, np.int64),
            first_seat=np.searchsorted(self._session, np.arange(sessions + 1)),
            person=np.array([seat.person for seat in seats], np.int64),
            apart=self._apart(),
        )
        self._kinds = self._slot_kinds()
        self._walk = new_walk(sessions, people, facts.room_count)

    def _apart(self) -> Array:
        facts = self._facts
        needed = np.zeros((facts.session_count, facts.person_count), np.float32)
        for seat in facts.seats:
            needed[seat.session, seat.person] = seat.forced
        apart = needed @ needed.T > 0
        for one, other in facts.conflicts + facts.precedences:
            apart[one, other] = apart[other, one] = True
        return apart

    def _slot_kinds(self) -> list[tuple[SlotKind, int]]:
        """Each with its number of slots."""
        facts, sessions = self._facts, len(self._duration)
        table = np.vstack([facts.covered(), facts.person_free, facts.room_open.sum(0)]).T
        kinds = []
        for row, slots in zip(*np.unique(table, axis=0, return_counts=True)):
            open_rooms = row[-1]
            kind = SlotKind(
                runnable=row[:sessions] > 0,
                present=row[sessions:-1] > 0,
                best=np.full(open_rooms, -1),
                remembered=np.full((REMEMBERED, open_rooms), -1),
            )
            kinds.append((kind, int(slots)))
        return kinds

    def _per_slot(self, of_seats: Array) -> Array:
        """For each session: the sum over its seats, spread over its slots."""
        return np.bincount(self._session, of_seats, len(self._duration)) / self._duration

    def _search(self, kind: SlotKind, stint: Stint, nodes: int) -> bool:
        """Returns whether the search is complete."""
        tried = explore(self._market, kind, self._walk, nodes)
        stint.charge(SECONDS_PER_KIND + SECONDS_PER_NODE * tried)
        if tried and not _remembers_its_best(kind):
            kind.remembered[self._generator.integers(REMEMBERED)] = kind.best
        return tried < nodes

    def _fill_slots(self, slot_part: Array, price: Array, stint: Stint, exact: bool) -> _SlotSide:
        market, walk = self._market, self._walk
        scale = ABSENT / 2 / (slot_part.sum() + abs(price).sum() + 1e-12)
        market.worth[market.person, self._session] = np.ceil(slot_part / self._duration[self._session] * scale)
        market.price[:] = np.floor(price * scale)
        total, running, seated = 0, np.zeros(len(price)), np.zeros(len(slot_part))
        for kind, slots in self._kinds:
            begin(market, kind, walk)
            if exact:
                while not self._search(kind, stint, MOST_NODES):
                    if stint.progress >= 1:
                        return _SlotSide(math.inf, running, seated)
            else:
                self._search(kind, stint, min(MOST_NODES, int(TYPICAL_NODES / (1 - self._generator.random()))))
            total += slots * int(walk.best_value[0])
            count_use(market, kind, walk, slots, running, seated)
        return _SlotSide(total / scale, running, seated)

    def _fill_rooms(self, room_part: Array, price: Array, rent: Array) -> _RoomSide:
        facts, first_seat = self._facts, self._market.first_seat
        order = np.lexsort((-room_part, ~self._forced, self._session))
        wanted = (self._forced | (room_part > 0))[order]
        sums = np.concatenate([[0], np.cumsum(room_part[order] * wanted)])
        ends = np.minimum(first_seat[:-1, None] + facts.capacity, first_seat[1:, None])  # [session, room]
        earned = sums[ends] - sums[first_seat[:-1, None]] + (price[:, None] - rent) * self._duration[:, None]
        earned[~facts.rooms] = -np.inf
        runs = facts.rooms.any(1) & (facts.mandatory | (earned.max(1) > 0))
        room = np.where(runs, earned.argmax(1), -1)
        taken = np.zeros(len(order), bool)
        taken[order] = wanted & runs[self._session] & (np.arange(len(order)) < ends[self._session, room[self._session]])
        return _RoomSide(earned.max(1)[runs].sum(), room, taken)

    def evaluate(self, point: Array, stint: Stint, exact: bool) -> Dual:
        """The value is a bound only if it is `exact`, and infinite if time ran out."""
        slot_part, margin, rent = np.split(point, np.cumsum([len(self._weight), len(self._duration)]))
        price = self._per_slot(slot_part) - margin
        open_slots = self._facts.room_open.sum(1)  # of each room
        by_slots = self._fill_slots(slot_part, price, stint, exact)
        by_rooms = self._fill_rooms(self._weight - slot_part, price, rent)
        stint.charge(SECONDS_PER_SEAT * len(self._weight))
        runs = by_rooms.room >= 0
        missing = self._duration * runs - by_slots.running
        slope = _Multipliers(
            slot_part=(by_slots.seated + missing[self._session]) / self._duration[self._session] - by_rooms.taken,
            margin=-missing,
            rent=open_slots - np.bincount(by_rooms.room[runs], self._duration[runs], len(rent)),
        )
        sizes = self._weight.sum() + point.sum() * self._facts.starts.size
        value = by_slots.earned + by_rooms.earned + rent @ open_slots + ROUNDING * sizes
        return Dual(value, np.concatenate(slope))

    def first_point(self) -> Array:
        slot_part = self._weight + self._forced * self._weight.max(initial=0)
        margin = FIRST_MARGIN * self._per_slot(self._weight)
        return np.concatenate(_Multipliers(slot_part, margin, np.zeros(self._facts.room_count)))

    def _units(self) -> Array:
        mean = self._weight[self._weight > 0].mean()
        margin, rent = np.full(len(self._duration), MARGIN_UNIT), np.full(self._facts.room_count, RENT_UNIT)
        return np.concatenate(_Multipliers(np.maximum(self._weight, mean / 2), mean * margin, mean * rent))

    def _prove(self, point: Array, stint: Stint) -> float:
        """Gives the run the bound at this point. Returns the share of the stint that this took."""
        began = stint.progress
        bound = self.evaluate(point, stint, exact=True).value
        if math.isfinite(bound):
            stint.run.tighten(bound, ENGINE)
        return stint.progress - began

    def tighten(self, stint: Stint) -> None:
        """Descend with a step size for each multiplier, as in Adam, and keep time for a proof at the end."""
        point, units = self.first_point(), self._units()
        mean, direction, size = point, np.zeros_like(point), np.zeros_like(point)
        next_proof, last_proof = FIRST_PROOF, LAST_PROOF
        for step in count(1):
            progress = max(stint.progress, step / MOST_STEPS)
            if progress >= last_proof:
                break
            if progress >= next_proof:
                took = self._prove(mean, stint)
                next_proof = progress + max(FIRST_PROOF, PROOF_PAUSE * took)
                last_proof = DEADLINE - PROOF_RESERVE * took
            slope = self.evaluate(point, stint, exact=False).slope
            direction = MOMENTUM * direction + (1 - MOMENTUM) * slope
            size = SIZE_MEMORY * size + (1 - SIZE_MEMORY) * slope**2
            rate = FIRST_RATE * (LAST_RATE / FIRST_RATE) ** (progress / last_proof)
            point = np.maximum(0, point - rate * units * direction / np.sqrt(size / (1 - SIZE_MEMORY**step) + 0.01))
            mean = AVERAGING * mean + (1 - AVERAGING) * point
        if stint.progress < 1:
            self._prove(mean, stint)


def warm_up() -> None:
    facts = Facts(Instance(sessions=[Session(0)], rooms=[Room(0)], blocks=[[Slot(0)]]))
    decomposition = Decomposition(facts, np.random.default_rng(0))
    decomposition.evaluate(decomposition.first_point(), Stint(idle_run(), 60), exact=True)
