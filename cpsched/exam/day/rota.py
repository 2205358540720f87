"""Who invigilates where.

Duties are handed out to those who have the fewest. Where that leaves one open, or the shares uneven, they are passed on
along a chain of people, as in a flow. That finds a rota if there is one, and the most even. Only where extra time makes
duties overlap can it miss one, and then it tries again from other starts.
"""

import random
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from attrs import define, field

from cpsched.exam.day.stays import free_staff, runs_into
from cpsched.exam.instance import Instance
from cpsched.exam.people import Duty

MOST_TRIES, TRIED_DUTIES = 40, 5000  # fewer tries, where they would hand out more duties than this in all


class Post(NamedTuple):
    """A room in use."""

    slot: int
    room: str
    invigilators: int
    overstay: int  # the longest in it


@define(eq=False)
class _Shift:
    """The posts of one slot that the same people can take, with the same effect on their day."""

    slots: tuple[int, ...]  # its own, and those that it runs into
    able: dict[str, None]  # a set, in the order of the staff
    posts: list[Post] = field(factory=list)
    open: int = 0  # duties


class _Step(NamedTuple):
    """In a chain: this person leaves a shift, for another or for none."""

    person: str
    takes: _Shift | None


def _chain(shift: _Shift | None, left_by: Mapping[_Shift, _Step | None]) -> Iterator[_Step]:
    """From the one who would leave this shift, back to where the chain began."""
    while shift and (step := left_by[shift]):
        yield step
        shift = step.takes


class Rota:
    def __init__(self, instance: Instance, posts: Iterable[Post], examining: Mapping[str, set[int]]) -> None:
        """`examining` has the slots in which people are at exams of their own."""
        self._instance, self._examining = instance, examining
        self._most = {own.name: own.max_duties or len(instance.slots) for own in instance.invigilating}
        self._load = dict.fromkeys(self._most, 0)
        self._at: dict[str, dict[int, _Shift]] = {name: {} for name in self._most}  # by each slot that a shift takes
        self._shift_of: dict[tuple[int, str], _Shift] = {}  # by slot and room
        self._had: dict[tuple[str, int], str] = {}  # earlier rooms, by person and slot
        self.bottleneck: set[int] = set()  # after `fill`: the slots that together ask more than their staff can give
        self._shifts: dict[object, _Shift] = {}
        shift_for = cache(self._shift_for)
        for post in posts:
            shift = self._shift_of[post.slot, post.room] = shift_for(post.slot, post.overstay)
            shift.posts.append(post)
            shift.open += post.invigilators

    def _shift_for(self, slot: int, overstay: int) -> _Shift:
        instance = self._instance
        slots = (slot, *runs_into(instance, slot, overstay))
        free = (member.name for member in free_staff(instance, slot, overstay))
        able = tuple(name for name in free if name not in self._examining or self._examining[name].isdisjoint(slots))
        return self._shifts.setdefault((slots, able), _Shift(slots, dict.fromkeys(able)))

    def _take(self, person: str, shift: _Shift) -> None:
        self._at[person] |= dict.fromkeys(shift.slots, shift)
        self._load[person] += 1
        shift.open -= 1

    def _leave(self, person: str, shift: _Shift) -> None:
        for slot in shift.slots:
            del self._at[person][slot]
        self._load[person] -= 1
        shift.open += 1

    def _can_take(self, person: str, shift: _Shift) -> bool:
        is_willing = person in shift.able and self._load[person] < self._most[person]
        return is_willing and self._at[person].keys().isdisjoint(shift.slots)

    def _take_first(self, person: str, shifts: Iterable[_Shift | None]) -> None:
        if shift := next((own for own in shifts if own and own.open and self._can_take(person, own)), None):
            self._take(person, shift)

    def take_over(self, duties: Sequence[Duty]) -> None:
        """People keep these where they can, or else their slot."""
        self._had = {(duty.invigilator, duty.slot): duty.room for duty in duties}
        in_slot = defaultdict(list)
        for shift in self._shifts.values():
            in_slot[shift.slots[0]].append(shift)
        for person, slot, room in duties:
            self._take_first(person, [self._shift_of.get((slot, room))])
        for person, slot, _ in duties:
            self._take_first(person, in_slot[slot])

    def add(self, duties: Iterable[Duty]) -> None:
        """Further ones, where their rooms are in use and their people free."""
        for person, slot, room in duties:
            if (shift := self._shift_of.get((slot, room))) and self._can_take(person, shift):
                shift.posts.append(Post(slot, room, 1, 0))
                shift.open += 1
                self._had[person, slot] = room
                self._take(person, shift)

    def _pass_on(self, starts: dict[_Shift, _Step | None], most: float) -> bool:
        """Find someone for one of these shifts, such that nobody gains a duty who then has more than `most`.

        Each comes with the step of the one who would leave it, or with None if it is open.
        """
        left_by, waiting = dict(starts), deque(starts)
        asked = {step.person for step in starts.values() if step}
        while waiting:
            shift = waiting.popleft()
            takers = (name for name in shift.able if self._load[name] < most and self._can_take(name, shift))
            in_chain = {step.person for step in _chain(shift, left_by)}
            taker = min((name for name in takers if name not in in_chain), key=self._load.__getitem__, default=None)
            if taker is not None:
                self._follow(taker, shift, left_by)
                return True
            for person in (name for name in shift.able if name not in asked):
                in_the_way = {own for slot in shift.slots if (own := self._at[person].get(slot))}
                if len(in_the_way) > 1:
                    continue
                for own in (own for own in in_the_way or self._at[person].values() if own not in left_by):
                    left_by[own] = _Step(person, shift)
                    waiting.append(own)
                    asked.add(person)
        self.bottleneck = {shift.slots[0] for shift in left_by}
        return False

    def _follow(self, taker: str, shift: _Shift, left_by: Mapping[_Shift, _Step | None]) -> None:
        self._take(taker, shift)
        for person, takes in _chain(shift, left_by):
            self._leave(person, shift)
            if takes:
                self._take(person, shift := takes)

    def scatter(self, chance: random.Random) -> None:
        """Give the duties that overlap others to anybody."""
        for shift in (shift for shift in self._shifts.values() if len(shift.slots) > 1):
            for person in chance.sample(list(shift.able), len(shift.able)):
                self._take_first(person, [shift])

    def fill(self) -> None:
        """The longest shifts first. Among equals, those go first who have the fewest duties on that day."""
        days = self._instance.days
        for shift in sorted(self._shifts.values(), key=lambda shift: -len(shift.slots)):
            today = [slot for slot, day in enumerate(days, 1) if day == days[shift.slots[0] - 1]]
            free = [person for person in shift.able if self._can_take(person, shift)] if shift.open else []
            burden = {name: (self._load[name], len(self._at[name].keys() & today)) for name in free}
            for person in sorted(free, key=burden.__getitem__)[: shift.open]:
                self._take(person, shift)
        while self._pass_on({shift: None for shift in self._shifts.values() if shift.open}, len(days)):
            pass

    def even_out(self) -> None:
        def from_those_with(load: int) -> dict[_Shift, _Step | None]:
            busiest = (person for person, own in self._load.items() if own == load)
            return {shift: _Step(person, None) for person in busiest for shift in self._at[person].values()}

        for load in range(max(self._load.values(), default=0), 1, -1):
            while min(self._load.values()) < load - 1 and self._pass_on(from_those_with(load), load - 1):
                pass

    @property
    def unfilled(self) -> int:
        return sum(shift.open for shift in self._shifts.values())

    def _duties_in(self, shift: _Shift) -> Iterator[Duty]:
        slot, open_posts = shift.slots[0], Counter(post.room for post in shift.posts for _ in range(post.invigilators))
        others = []
        for person in (person for person in shift.able if self._at[person].get(slot) is shift):
            if open_posts[room := self._had.get((person, slot), "")] > 0:
                open_posts[room] -= 1
                yield Duty(person, slot, room)
            else:
                others.append(person)
        yield from (Duty(person, slot, room) for person, room in zip(others, open_posts.elements()))

    @property
    def duties(self) -> list[Duty]:
        """By slot and room. Those that nobody can take are missing."""
        order = {name: at for at, name in enumerate(self._instance.room)}
        duties = (duty for shift in self._shifts.values() for duty in self._duties_in(shift))
        return sorted(duties, key=lambda duty: (duty.slot, order[duty.room]))


def fullest_rota(
    instance: Instance, posts: Collection[Post], examining: Mapping[str, set[int]], earlier: Sequence[Duty]
) -> Rota:
    """It starts from the `earlier` duties."""
    chance, rotas = random.Random(0), list[Rota]()
    has_overlaps = any(runs_into(instance, post.slot, post.overstay) for post in posts)
    tries = min(MOST_TRIES, TRIED_DUTIES // sum(post.invigilators for post in posts)) if has_overlaps else 1
    while not rotas or (rotas[-1].unfilled and len(rotas) < tries):
        rota = Rota(instance, posts, examining)
        if rotas:
            rota.scatter(chance)
        rota.take_over(earlier)
        rota.fill()
        rotas.append(rota)
    return min(rotas, key=lambda own: own.unfilled)
