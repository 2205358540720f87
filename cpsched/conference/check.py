"""The rules and the objective, in plain code."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held, quality
from cpsched.conference.records import Placement, Solution
from cpsched.conference.shape.measure import shape_of
from cpsched.conference.weights import SOFT_WISHES
from cpsched.core.clock import stamp
from cpsched.core.result import Fault, Verdict
from cpsched.core.validate import Id
from cpsched.core.words import count, listing


def _penalty(instance: Instance, held: list[Held]) -> dict[str, Any]:
    """With its figures."""
    figures = quality(instance, held) if instance.has_second_goal else {}
    if instance.shape_figures:
        figures |= shape_of(instance).figures(held)
    details: dict[str, Any] = {**figures, "penalty": instance.penalty(figures)}
    if SOFT_WISHES in figures:
        details["not_met"] = [sentence for entry in held for sentence in shape_of(instance).missed_wishes(entry)]
    return details


def check(instance: Instance, solution: Solution) -> Verdict:
    plan = _Plan(instance)
    faults = [fault for placement in solution.placements for fault in plan.add(placement)]
    left_out = {key: label for key, label in instance.session_labels.items() if key not in plan.placements}
    if not instance.allow_unscheduled:
        faults += [Fault(f"{label} is not scheduled.", key) for key, label in left_out.items()]
    for rule in (
        plan.times,
        plan.rooms,
        plan.attendance,
        plan.repeats,
        plan.double_bookings,
        plan.order,
        plan.pins,
        plan.breaks,
        plan.plenaries,
        plan.changeovers,
    ):
        faults += rule()

    objective, wishes, met = [], 0, 0
    for person in instance.people:
        granted = [w for key in plan.agenda[person.id] if (w := person.interests.get(key)) and not w.required]
        interests = instance.interests_of(person)
        objective += [instance.weight(wish) / interests for wish in granted]
        wishes += len(instance.wishes_of(person))
        met += len({instance.runs[wish.session][0] for wish in granted})
    details = {"wishes": wishes, "wishes_met": met, "unscheduled": list(left_out.values())}
    if instance.has_penalty:
        details |= _penalty(instance, list(plan.held()))
    return Verdict(math.fsum(objective), list(dict.fromkeys(faults)), details)


class _Plan:
    """The known part of a solution, with a method for each rule."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.name, self.who = instance.session_labels, instance.person_labels
        self.session, self.room, self.person = instance.session, instance.room, instance.person
        self.placements: dict[Id, Placement] = {}
        self.used: dict[Id, list[int]] = {}  # positions of each session's slots, in order
        self.displaced: set[Id] = set()  # by a break, so that they have no slots
        self.agenda: dict[Id, dict[Id, None]] = defaultdict(dict)

    def add(self, placement: Placement) -> list[str]:
        key, position = placement.session, self.instance.position
        if (block := self.instance.block_by_talk.get(key)) is not None:
            return [Fault(self._stray(placement, block), block)]
        if key not in self.session:
            return [f"There is no session {key}."]
        if key in self.placements:
            return [Fault(f"{self.name[key]} is scheduled more than once.", key)]
        unknown = [f"slot {slot}" for slot in placement.slots if slot not in position]
        pause = self.instance.break_at(self.instance.start_of(placement)) if unknown else None
        unknown += [f"participant {person}" for person in placement.attendees if person not in self.person]
        if placement.room is not None and placement.room not in self.room:
            unknown.append(f"room {placement.room}")
        attendees = [person for person in dict.fromkeys(placement.attendees) if person in self.person]
        self.placements[key] = Placement(key, placement.room, placement.slots, attendees)
        self.used[key] = sorted(position[slot] for slot in placement.slots if slot in position)
        for person in attendees:
            self.agenda[person][key] = None
        if pause:
            self.displaced.add(key)
            return [
                Fault(
                    f"{self.name[key]} starts at {stamp(self.instance.start_of(placement))}, during {pause.name}.", key
                )
            ]
        return [Fault(f"{self.name[key]} names the {thing}, which does not exist.", key) for thing in unknown]

    def _stray(self, talk: Placement, block: Id) -> str:
        name = self.instance.unfolded.session_labels[talk.session]
        if not talk.slots:
            return f"{name} is not scheduled, as the rest of the block {self.name[block]} is."
        place = f"its place in the block {self.name[block]}, whose talks move together and keep the order of the input"
        return f"{name} is at {self.instance.where(talk)}, which is not {place}."

    def _unmet(self, key: Id, needs: tuple[str, ...], whose: str) -> Iterator[str]:
        if not needs:
            return
        for at in self.used[key]:
            slot = self.instance.slots[at]
            if lacking := [need for need in needs if need not in slot.labels]:
                yield Fault(
                    f"{self.name[key]} runs at {slot.label}, which does not suit {whose} ({listing(lacking)}).", key
                )
                return

    def held(self) -> Iterator[Held]:
        for key, placement in self.placements.items():
            used = self.used[key]
            if used and placement.room in self.room:
                yield Held(self.session[key], self.room[placement.room], first=used[0], last=used[-1])

    def times(self) -> Iterator[str]:
        for key, used in self.used.items():
            if key in self.displaced:
                continue
            session = self.session[key]
            needed = session.duration
            if used:
                needed = self.instance.timeline.span(used[0], session.duration, session.minutes)
            if len(used) != needed:
                yield Fault(f"{self.name[key]} has {count(len(used), 'slot')}, and needs {needed}.", key)
            elif used != list(range(used[0], used[0] + len(used))):
                yield Fault(f"{self.name[key]} does not have consecutive slots.", key)
            elif self.instance.block_of[used[0]] != self.instance.block_of[used[-1]]:
                yield Fault(f"{self.name[key]} runs {self.instance.overrun(used[0])}.", key)
            yield from self._unmet(key, session.time_needs, "the session")

    def rooms(self) -> Iterator[str]:
        for key, placement in self.placements.items():
            if placement.room is None:
                yield Fault(f"{self.name[key]} has no room.", key)
            elif room := self.room.get(placement.room):
                label, people = self.instance.room_labels[room.id], placement.attendees
                if not room.holds(len(people)):
                    yield Fault(
                        f"{self.name[key]} has {len(people)} attendees, and {label} holds {room.capacity}.", key
                    )
                yield from self._unmet(key, room.time_needs, f"the room {label}")
                needs = [("the session", self.session[key].room_needs)]
                needs += [(self.who[p], self.person[p].room_needs) for p in people if self.person[p].room_needs]
                for whose, wanted in needs:
                    if lacking := [need for need in wanted if need not in room.labels]:
                        yield Fault(
                            f"{self.name[key]} is in {label}, which does not suit {whose} ({listing(lacking)}).", key
                        )

    def attendance(self) -> Iterator[str]:
        pinned = {(pin.session, person) for pin in self.instance.pins for person in pin.attendees}
        for person in self.instance.people:
            who, agenda = self.who[person.id], self.agenda[person.id]
            for key in agenda:
                if key not in person.interests and (key, person.id) not in pinned:
                    yield Fault(f"{who} attends {self.name[key]}, but has no interest in it.", key)
                if person.time_needs:
                    yield from self._unmet(key, person.time_needs, who)
            for key, wish in person.interests.items():
                if wish.required and key in self.placements and key not in agenda:
                    yield Fault(f"{who} is required at {self.name[key]}, but does not attend.", key)

    def repeats(self) -> Iterator[str]:
        """Nobody chooses a run if they are at another, or have to be."""
        instance = self.instance
        for person, agenda in self.agenda.items() if instance.has_repeats else ():
            for key in (key for key in agenda if person not in instance.obliged[key]):
                others = [run for run in instance.runs[key] if run != key and run in agenda]
                if others or instance.is_needed_at_another_run(person, key):
                    yield Fault(
                        f"{self.who[person]} attends {self.name[key]} as well as another run of it.", key, *others
                    )

    def _room_diaries(self) -> list[tuple[str, list[Id]]]:
        """A break takes no room, so a session can end as it starts."""
        in_room = defaultdict(list)
        for key, placement in self.placements.items():
            if placement.room in self.room and self.session[key].role != "break":
                in_room[placement.room].append(key)
        return [(f"The room {self.instance.room_labels[self.room[room].id]}", keys) for room, keys in in_room.items()]

    def double_bookings(self) -> Iterator[str]:
        person_diaries = [(self.who[person], list(keys)) for person, keys in self.agenda.items()]
        for owner, keys in [*self._room_diaries(), *person_diaries]:
            taken: dict[int, Id] = {}
            for key in keys:
                others: dict[Id, int] = {}  # with the first slot that they share
                for at in self.used[key]:
                    holder = taken.setdefault(at, key)
                    others.setdefault(holder, at)
                for other, at in others.items():
                    if other != key:
                        when = self.instance.slots[at].label
                        yield Fault(
                            f"{owner} is booked for both {self.name[other]} and {self.name[key]} at {when}.", other, key
                        )

    def _running_beside(self, key: Id) -> list[Id]:
        slots = set(self.used[key])
        return [other for other, used in self.used.items() if other != key and slots.intersection(used)]

    def plenaries(self) -> Iterator[str]:
        for key in self.used:
            if self.session[key].plenary and (others := self._running_beside(key)):
                kind, beside = self.session[key].kind_of_plenary, listing(self.name[other] for other in others)
                yield Fault(f"{self.name[key]} is a {kind}, but runs at the same time as {beside}.", key, *others)

    def changeovers(self) -> Iterator[str]:
        instance, timeline = self.instance, self.instance.timeline
        if not instance.changeover:
            return
        duties = defaultdict(list)
        for key in self.placements:
            for person in dict.fromkeys(instance.speakers[key]):
                duties[self.who[person]].append(key)
        for owner, keys in [*self._room_diaries(), *duties.items()]:
            timed = [key for key in keys if self.used[key]]
            for one, other in pairwise(sorted(timed, key=self.used.__getitem__)):
                first, last, following = self.used[one][0], self.used[one][-1], self.used[other][0]
                pause = timeline.starts[following] - timeline.end_minute(first, last, self.session[one].minutes)
                if following > last and pause < instance.changeover:
                    between = f"between {self.name[one]} and {self.name[other]}"
                    yield Fault(
                        f"{owner} has {pause} minutes {between}, and the changeover takes {instance.changeover}.",
                        one,
                        other,
                    )

    def order(self) -> Iterator[str]:
        for key, used in self.used.items():
            for other in self.session[key].conflicts:
                if other != key and set(used) & set(self.used.get(other, ())):
                    names = listing(sorted([self.name[key], self.name[other]]))
                    yield Fault(f"{names} conflict, but run at the same time.", key, other)
            for other in self.session[key].dependencies:
                if used and self.used.get(other) and self.used[other][-1] >= used[0]:
                    yield Fault(
                        f"{self.name[key]} has to come after {self.name[other]}, but starts before that ends.",
                        key,
                        other,
                    )

    def pins(self) -> Iterator[str]:
        for pin in self.instance.pins:
            name, placement = self.name[pin.session], self.placements.get(pin.session)
            if placement is None:
                yield Fault(f"{name} is pinned, so it cannot be left out.", pin.session)
                continue
            for slot in pin.slots:
                if slot not in placement.slots:
                    yield Fault(
                        f"{name} is pinned to {self.instance.slots[self.instance.position[slot]].label}.", pin.session
                    )
            if pin.room is not None and pin.room != placement.room and not self.instance.allow_changing_rooms:
                yield Fault(f"{name} is pinned to the room {self.instance.room_labels[pin.room]}.", pin.session)
            for person in pin.attendees:
                if person not in placement.attendees:
                    yield Fault(f"{self.who[person]} is pinned to {name}, but does not attend.", pin.session)

    def breaks(self) -> Iterator[str]:
        most, block = self.instance.break_after, self.instance.block_of
        if not most:
            return
        for person, keys in self.agenda.items():
            in_a_row: dict[int, int] = {}  # by the slot that ends the row
            for at in sorted({at for key in keys for at in self.used[key]}):
                in_a_row[at] = 1 + (in_a_row.get(at - 1, 0) if block[at - 1] == block[at] else 0)
                if in_a_row[at] == most + 1:
                    since = self.instance.slots[at - most].label
                    inside = (key for key in keys if any(at - most <= own <= at for own in self.used[key]))
                    yield Fault(f"{self.who[person]} has no break in the {most + 1} slots from {since}.", *inside)
