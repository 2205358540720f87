"""The rules that one session would break at a place, found from its neighbours alone. It is not on the desk."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from cpsched.conference.records import Room
from cpsched.conference.revising.desk import SAME, Comer, Desk
from cpsched.core.advice import Break
from cpsched.core.validate import Id
from cpsched.core.words import count, listing


class Timing(NamedTuple):
    """All that follows from a start, in whichever room."""

    used: tuple[int, ...]
    breaks: list[Break]
    forced: list[Comer]  # those who have to attend
    willing: list[Comer]  # those who would like to, the keenest first


class Rules:
    def __init__(self, desk: Desk, key: Id, had: frozenset[Id]) -> None:
        """Those who `had` it on their agenda also come for no gain."""
        self._desk, self._instance, self._had = desk, desk.instance, had
        self._key, self._session = key, desk.instance.session[key]
        self._name, self._who = desk.instance.session_labels, desk.instance.person_labels
        self._pins = [pin for pin in desk.instance.pins if pin.session == key]
        self._forced = desk.instance.obliged[key]
        others = (person for person in desk.instance.interested[key] if person not in self._forced)
        self._wishers = [person for person in others if not desk.instance.is_needed_at_another_run(person, key)]
        self._diaries: dict[Id, list[tuple[Break, ...]]] = {}

    def _lacking(self, needs: Iterable[str], used: tuple[int, ...]) -> str:
        return listing(need for need in needs if any(need not in self._instance.slots[at].labels for at in used))

    def _own_times(self, used: tuple[int, ...]) -> Iterator[Break]:
        instance, session = self._instance, self._session
        span = instance.timeline.span(used[0], session.duration, session.minutes)
        if len(used) < span or instance.block_of[used[0]] != instance.block_of[used[-1]]:
            yield Break(
                "length", f"It takes {count(span, 'slot')} in a row, and would run {instance.overrun(used[0])}."
            )
        if lacking := self._lacking(session.time_needs, used):
            yield Break("time needs", f"The time does not suit it ({lacking}).")
        for slot in (slot for pin in self._pins for slot in pin.slots if instance.position[slot] not in used):
            yield Break("fixed", f"The input fixes it to {instance.slots[instance.position[slot]].label}.")
            return

    def _among_sessions(self, used: tuple[int, ...]) -> Iterator[Break]:
        desk, session, name = self._desk, self._session, self._name
        beside = list(dict.fromkeys(chain.from_iterable(desk.running[used[0] : used[-1] + 1])))
        if session.plenary and beside:
            blames = beside if len(beside) == 1 else ()
            yield Break(
                "plenary",
                f"It is a {session.kind_of_plenary}, and would run beside {listing(map(name.get, beside), 3)}.",
                blames,
            )
        for other in map(self._instance.session.__getitem__, beside):
            if other.plenary:
                yield Break("plenary", f"It would run beside the {other.kind_of_plenary} {name[other.id]}.", [other.id])
            if other.id in session.conflicts or session.id in other.conflicts:
                yield Break("conflict", f"It may not run at the same time as {name[other.id]}.", [other.id])
        for key in session.dependencies:
            if key == session.id or (key in desk.spots and desk.spots[key].used[-1:] >= used[:1]):
                yield Break("order", f"It has to come after {name[key]}.", [key])
        for key in self._instance.followers[session.id]:
            if key in desk.spots and () < desk.spots[key].used[:1] <= used[-1:]:
                yield Break("order", f"It has to come before {name[key]}.", [key])

    def _too_close(self, owner: str, used: tuple[int, ...], others: Iterable[Id]) -> Iterator[Break]:
        instance, timeline = self._instance, self._instance.timeline
        for other in others:
            there = self._desk.spots[other].used if other in self._desk.spots else ()
            if there and (there[0] > used[-1] or there[-1] < used[0]):
                early, late, session = (used, there, self._key) if there[0] > used[-1] else (there, used, other)
                end = timeline.end_minute(early[0], early[-1], instance.session[session].minutes)
                if (pause := timeline.starts[late[0]] - end) < instance.changeover:
                    between = f"{pause} minutes between it and {self._name[other]}"
                    yield Break("changeover", f"{owner} would have {between}, not {instance.changeover}.", [other])

    def _make_time(self, person: Id, used: tuple[int, ...]) -> tuple[Comer, list[Break]]:
        """For one who has to attend. They give up any session that they only wish for."""
        desk, who = self._desk, self._who[person]
        duties = {key for key in desk.agenda.get(person, ()) if person in self._instance.obliged[key]}
        clashing = desk.clashing(person, used)
        leaves, breaks = clashing - duties, []
        if lacking := self._lacking(self._instance.person[person].time_needs, used):
            breaks.append(Break("time needs", f"The time does not suit {who} ({lacking})."))
        for key in sorted(clashing & duties, key=str):
            breaks.append(Break("person taken", f"{who} is needed at {self._name[key]} then.", [key]))
        while run := desk.unbroken_run(person, used, leaves):
            inside = desk.clashing(person, run) - leaves
            if not inside - duties:
                breaks.append(Break("break", f"{who} would have no break in {count(len(run), 'slot')}.", inside))
                break
            leaves |= {min(inside - duties, key=lambda key: (desk.worth(person, key), str(key)))}
        if self._instance.changeover and person in self._instance.speakers[self._key]:
            talks = (key for key, wish in self._instance.person[person].interests.items() if wish.required)
            breaks += self._too_close(who, used, talks)
        return desk.comer(person, self._key, leaves), breaks

    def _willing(self, used: tuple[int, ...]) -> Iterator[Comer]:
        desk = self._desk
        for person in self._wishers:
            leaves = desk.clashing(person, used) | desk.other_runs(person, self._key)
            is_needed = any(person in self._instance.obliged[key] for key in leaves)
            if not is_needed and desk.is_free(person, used) and not desk.unbroken_run(person, used, leaves):
                comer = desk.comer(person, self._key, leaves)
                if comer.gain > (-SAME if person in self._had else SAME):
                    yield comer

    def at_time(self, first: int) -> Timing:
        used = tuple(range(first, first + len(self._instance.slots_from(self._key, first))))
        breaks, forced = [*self._own_times(used), *self._among_sessions(used)], []
        for person in self._forced:
            comer, own = self._make_time(person, used)
            forced.append(comer)
            breaks += own
        return Timing(used, breaks, forced, sorted(self._willing(used), key=lambda comer: -comer.gain))

    def of_room(self, room: Room) -> list[Break]:
        """At any time."""
        instance, label, breaks = self._instance, self._instance.room_labels[room.id], []
        needers = [("it", self._session.room_needs)]
        for who, needs in needers + [(self._who[key], instance.person[key].room_needs) for key in self._forced]:
            if lacking := listing(need for need in needs if need not in room.labels):
                breaks.append(Break("room needs", f"{label} does not suit {who} ({lacking})."))
        if not room.holds(len(self._forced)):
            breaks.append(Break("seats", f"{label} holds {room.capacity}, and {len(self._forced)} have to attend."))
        for pin in self._pins:
            if pin.room not in (None, room.id) and not instance.allow_changing_rooms:
                breaks.append(Break("fixed", f"The input fixes it to the room {instance.room_labels[pin.room]}."))
        return breaks

    @cached_property
    def _in_room(self) -> dict[Id | None, list[Id]]:
        sessions = defaultdict(list)
        for key, spot in self._desk.spots.items():
            if "break" not in (self._session.role, self._instance.session[key].role):  # which takes no room
                sessions[spot.room].append(key)
        return sessions

    def _diary(self, room: Id) -> list[tuple[Break, ...]]:
        """For each slot: what stands in the way in this room."""
        label, closed = self._instance.room_labels[room], self._instance.closed_slots[room]
        shut = (Break("time needs", f"{label} is not open then."),)
        diary: list[tuple[Break, ...]] = [shut if at in closed else () for at in range(len(self._desk.running))]
        for key in self._in_room.get(room, ()):
            taken = (Break("room taken", f"{label} is taken by {self._name[key]}.", (key,)),)
            for at in self._desk.spots[key].used:
                diary[at] += taken
        return diary

    def in_room(self, room: Id, used: tuple[int, ...]) -> list[Break]:
        if room not in self._diaries:
            self._diaries[room] = self._diary(room)
        diary = self._diaries[room]
        met = diary[used[0] : used[-1] + 1]
        breaks = list(met[0] if met.count(met[0]) == len(met) else dict.fromkeys(chain.from_iterable(met)))
        if self._instance.changeover:
            others = dict.fromkeys(key for own in chain.from_iterable(diary) for key in own.blames)
            breaks += self._too_close(self._instance.room_labels[room], used, others)
        return breaks

    def comers(self, timing: Timing, room: Room) -> list[Comer]:
        comers = timing.forced.copy()
        for comer in timing.willing:
            if room.holds(len(comers) + 1) and self._desk.suits(comer.person, room.id):
                comers.append(comer)
        return comers
