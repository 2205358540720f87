"""An academic conference as a plain one, whose sessions are its talks. That one's readers and views serve both."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import accumulate

from attrs import evolve

from cpsched import conference
from cpsched.academic.instance import Instance
from cpsched.academic.records import Period, Placement, Seat, Solution, Talk
from cpsched.core.clock import hours_and_minutes
from cpsched.core.words import noun_for


def _slots(period: Period) -> Iterator[conference.Slot]:
    """They start on whole minutes."""
    for number in range(period.slots):
        key, name = f"{period.name}/{number + 1}", f"{period.name}, slot {number + 1}"
        if not period.length:
            yield conference.Slot(key, name=name, day=period.day or period.name)
            continue
        begin, end = (period.length * at // period.slots for at in (number, number + 1))
        if period.start:
            yield conference.Slot(key, (), name, *(period.start + timedelta(minutes=n) for n in (begin, end)))
            continue
        clock = None if period.clock is None else period.clock + begin
        name = name if clock is None else f"{period.day or period.name} {hours_and_minutes(clock)}"
        yield conference.Slot(key, name=name, day=period.day or period.name, clock=clock, minutes=max(1, end - begin))


def credits(instance: Instance, talk: Talk) -> str:
    """Those who have a part in it, besides its presenters."""
    parts = {"Co-author": talk.coauthors, "Chair": instance.track[talk.track].chairs}
    return ". ".join(f"{noun_for(len(names), noun)}: {', '.join(names)}" for noun, names in parts.items() if names)


def _plain(instance: Instance) -> conference.Instance:
    blocks, duties = [list(_slots(period)) for period in instance.periods], defaultdict(list)
    for talk in instance.talks:
        for person in talk.presenters:
            duties[person].append(conference.Wish(talk.id, -1, required=True))
    offered = {
        period.name: [r.name for r in instance.rooms if period.name not in r.closed] for period in instance.periods
    }
    return conference.Instance(
        sessions=[
            conference.Session(
                talk.id,
                talk.slots,
                talk.title or talk.id,
                track=talk.track,
                billing=talk.presenters,
                abstract=talk.abstract,
                links=talk.links,
                source={"frab": {"description": credits(instance, talk)}},
            )
            for talk in instance.talks
        ],
        rooms=[conference.Room(r.name, name=r.name, time_needs=[r.name] if r.closed else ()) for r in instance.rooms],
        blocks=[
            [evolve(slot, labels=offered[period.name]) for slot in block]
            for period, block in zip(instance.periods, blocks)
            if block
        ],
        people=[conference.Person(name, wishes, name) for name, wishes in duties.items()],
        breaks=instance.breaks,
        name=instance.name,
        timezone=instance.timezone,
    )


class Programme:
    """A *position* counts the slots of all periods, from 0."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self.plain = instance, _plain(instance)
        self.first_position = list(accumulate((period.slots for period in instance.periods), initial=0))
        self.period_at = [number for number, period in enumerate(instance.periods) for _ in range(period.slots)]

    def position(self, seat: Seat) -> int:
        return self.first_position[seat.period] + seat.start

    def seat_at(self, position: int, room: int) -> Seat:
        period = self.period_at[position]
        return Seat(period, room, position - self.first_position[period])

    def _published(self, placement: Placement) -> conference.Placement:
        talk, period = self._instance.talk.get(placement.talk), self._instance.period_number.get(placement.period)
        slots: list[int | str] = [placement.period]  # which no slot is called, so it stands for a time that is gone
        if period is not None and placement.slot <= self._instance.periods[period].slots:
            first = self.first_position[period] + placement.slot - 1
            end = min(first + (talk.slots if talk else 1), self.first_position[period + 1])
            slots = [slot.id for slot in self.plain.slots[first:end]]
        return conference.Placement(placement.talk, placement.room or None, slots, talk.presenters if talk else ())

    def published(self, solution: Solution) -> conference.Solution:
        placements = map(self._published, solution.placements)
        return conference.Solution(
            placements, breaks=solution.breaks, pinned=solution.pinned, tags=solution.tags, gone=solution.gone
        )

    def _taken_back(self, placement: conference.Placement) -> Placement:
        key, room = str(placement.session), "" if placement.room is None else str(placement.room)
        if (first := self.plain.first_slot(placement)) < 0:
            return Placement(key, str(placement.slots[0]) if placement.slots else "", room)
        seat = self.seat_at(first, 0)
        return Placement(key, self._instance.periods[seat.period].name, room, seat.start + 1)

    def taken_back(self, plan: conference.Solution) -> Solution:
        placements = map(self._taken_back, plan.placements)
        return Solution(placements, breaks=plan.breaks, pinned=plan.pinned, tags=plan.tags, gone=plan.gone)


def programme_of(instance: Instance) -> Programme:
    if Programme not in instance.derived:
        instance.derived[Programme] = Programme(instance)
    return instance.derived[Programme]


def as_conference(instance: Instance, solution: Solution) -> tuple[conference.Instance, conference.Solution]:
    """The first arguments of a conference's views."""
    programme = programme_of(instance)
    return programme.plain, programme.published(solution)
