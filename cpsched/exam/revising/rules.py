"""The rules that one exam would break at a place, and what it would add to each figure. It is not on the desk."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from cpsched.core.advice import Break, changed
from cpsched.core.words import count, listing
from cpsched.exam.check import LINK_WORDS, link_holds
from cpsched.exam.costs import HARDSHIPS, hardships_of, pair_costs
from cpsched.exam.day.parties import Party
from cpsched.exam.revising.day import DayRules
from cpsched.exam.revising.desk import Desk, Spot


class Effect(NamedTuple):
    breaks: list[Break]
    cost: dict[str, float]  # by part
    figures: dict[str, float]


class Rules:
    def __init__(self, desk: Desk, name: str) -> None:
        self._desk, self._instance, self._exam = desk, desk.instance, desk.instance.exam[name]
        self._day = DayRules(desk, name) if desk.instance.has_day_rules else None
        self._shared: dict[str, list[str]] = defaultdict(list)  # the students that it shares with each other exam
        self._alike: dict[tuple[int, ...], list[str]] = defaultdict(list)  # its students, by their other slots
        for student in desk.instance.sitting[name]:
            others = [exam for exam in desk.instance.student[student].exams if exam in desk.slot_of]
            self._alike[tuple(sorted(map(desk.slot_of.__getitem__, others)))].append(student)
            for other in others:
                self._shared[other].append(student)
        self._students_in: Counter[int] = Counter()
        for other, students in self._shared.items():
            self._students_in[desk.slot_of[other]] += len(students)

    @cached_property
    def _alike_on(self) -> dict[int, set[tuple[int, ...]]]:
        """The keys of `_alike`, by each day on which they have an exam."""
        on_day = defaultdict(set)
        for slots in self._alike:
            for slot in slots:
                on_day[self._instance.days[slot - 1]].add(slots)
        return on_day

    def _near(self, slot: int, reach: int) -> set[tuple[int, ...]]:
        """Those with an exam within so many days. If slots are not in order of time, any other may matter too."""
        days = self._instance.days
        if days != sorted(days):
            return set(self._alike)
        return set[tuple[int, ...]]().union(
            *(own for day, own in self._alike_on.items() if abs(day - days[slot - 1]) <= reach)
        )

    def _own_times(self, slot: int) -> Iterator[Break]:
        instance, exam, offered = self._instance, self._exam, self._instance.slots[slot - 1]
        if exam.allowed is not None and slot not in exam.allowed:
            yield Break("allowed", f"It is allowed only in the slots {listing(sorted(exam.allowed)) or 'none'}.")
        if offered.length is not None and exam.minutes_in_slot > max(0, offered.length):
            yield Break("length", f"It lasts {exam.minutes} minutes, and the slot has only {offered.length}.")
        seats = [offered.seats] if offered.seats is not None else []
        if instance.rooms and not self._desk.has_rooms:
            seats.append(sum(room.seats for room in instance.rooms if slot not in room.unavailable))
        if seats and not exam.mode and (needed := self._desk.load[slot] + instance.in_person[exam.name]) > min(seats):
            yield Break(
                "seats", f"The slot would need {needed} seats, and has {min(seats)}.", self._desk.exams_in(slot)
            )

    def _among_exams(self, slot: int) -> Iterator[Break]:
        instance, name, slot_of = self._instance, self._exam.name, self._desk.slot_of
        if self._students_in[slot] and not instance.allow_clashes:
            for other, students in ((other, own) for other, own in self._shared.items() if slot_of[other] == slot):
                who = f"{count(len(students), 'student')} ({listing(students, 3)})"
                yield Break("clash", f"It would clash with {other}: they share {who}.", [other])
        for kind, first, second in instance.links_of.get(name, ()):
            other = second if first == name else first
            if other in slot_of and not link_holds(instance, kind, slot_of.get(first, slot), slot_of.get(second, slot)):
                words = "come before" if kind == "after" and first == other else LINK_WORDS[kind]
                yield Break("link", f"It has to {words} {other}, in {instance.slot_label(slot_of[other])}.", [other])

    def _full_days(self, slot: int) -> Iterator[Break]:
        days, today = self._instance.days, self._instance.days[slot - 1]
        for most, length in self._instance.day_limits:
            students = []
            for slots in self._near(slot, length - 1):
                own = sorted([today, *(days[other - 1] for other in slots)])
                if any(first <= today <= last < first + length for first, last in zip(own, own[most:])):
                    students += self._alike[slots]
            if students:
                who = f"{count(len(students), 'student')} ({listing(sorted(students), 3)})"
                period = "a day" if length == 1 else f"{length} days"
                yield Break("days", f"{who} would have more than {count(most, 'exam')} in {period}.", self._shared)

    def _cost_of_slot(self, slot: int) -> dict[str, float]:
        instance, costs = self._instance, self._instance.costs
        cost: Counter[str] = Counter(period_penalty=instance.slots[slot - 1].penalty)
        if slot > len(instance.slots) - costs.late_slots and self._exam.name in instance.large_exams:
            cost["front_load"] = costs.late_penalty
        for other, students in self._students_in.items():
            for part, price in pair_costs(instance, slot, other).items():
                cost[part] += students * price
        return changed(cost)

    def _hardships(self, slot: int) -> dict[str, float]:
        figures: Counter[str] = Counter()
        day = [0, *self._instance.days]
        for slots in self._near(slot, 1) if self._instance.has_days else ():
            before, after = hardships_of(day, slots), hardships_of(day, sorted([*slots, slot]))
            if before != after:
                for name, had, has in zip(HARDSHIPS, before, after):
                    figures[name] += len(self._alike[slots]) * (has - had)
        if self._instance.allow_clashes:
            first_clash = (own for slots, own in self._alike.items() if slot in slots and len(set(slots)) == len(slots))
            figures["students_affected"] = sum(map(len, first_clash))
        return changed(figures)

    def at_time(self, slot: int) -> Effect:
        breaks = [*self._own_times(slot), *self._among_exams(slot), *self._full_days(slot)]
        figures = self._hardships(slot)
        if self._day:
            breaks += self._day.at_time(slot)
            figures |= self._day.figures_at_time(slot)
        return Effect(breaks, self._cost_of_slot(slot), figures)

    def _in_room(self, slot: int, name: str, students: int) -> Iterator[Break]:
        exam, room, inside = self._exam, self._instance.room[name], self._desk.inside.get((slot, name), {})
        label = f"Room {name}" if name[:1].isdigit() else name
        if exam.rooms is not None and name not in exam.rooms:
            yield Break("room needs", f"It may use only {listing(sorted(exam.rooms))}.")
        elif lacking := exam.needs - room.features:
            yield Break("room needs", f"{label} lacks {listing(sorted(lacking))}.")
        if slot in room.unavailable:
            yield Break("unavailable", f"{label} is unavailable then.")
        if students > room.seats:
            yield Break("room full", f"{label} has {count(room.seats, 'seat')}, and it needs {students}.")
        elif students > (free := self._desk.free_seats(slot, name)):
            left = f"{count(max(0, free), 'seat')} left beside {listing(inside, 3)}"
            yield Break("room full", f"{label} has {left}, and it needs {students}.", inside)
        if inside and exam.own_room:
            yield Break("own room", f"It needs a room of its own, and {label} has {listing(inside, 3)}.", inside)
        for other in (other for other in inside if self._instance.exam[other].own_room):
            yield Break("own room", f"{other} needs {label} to itself.", [other])

    def broken_in_rooms(self, spot: Spot) -> list[Break]:
        rooms = ((name, students) for name, students in spot.rooms.items() if name in self._instance.room)
        breaks = [own for name, students in rooms for own in self._in_room(spot.slot, name, students)]
        if self._day:  # Staff are slow to count, and do not matter for rooms that will not do.
            return [*breaks, *self._day.in_rooms(spot)] or list(self._day.of_staff(spot))
        return breaks

    def admits(self, slot: int, room: str, students: int = 1) -> bool:
        """For those of its students who have no arrangements."""
        return not any(self._in_room(slot, room, students)) and not (
            self._day and any(self._day.closed_to_all(slot, room))
        )

    def suits(self, party: Party, slot: int, room: str) -> bool:
        assert self._day
        return self.admits(slot, room, party.size) and not any(self._day.unsuitable(party.students[0], slot, room))

    def in_rooms(self, spot: Spot) -> Effect:
        instance, breaks = self._instance, self.broken_in_rooms(spot)
        in_use = mixed = penalty = 0
        rooms = [name for name in spot.rooms if name in instance.room]
        for name in rooms:
            inside = self._desk.inside.get((spot.slot, name), {})
            in_use += not inside
            mixed += bool(inside) and all(instance.exam[other].minutes != self._exam.minutes for other in inside)
            penalty += instance.room[name].penalty
        cost = {"mixed_durations": instance.costs.mixed_lengths * mixed, "room_penalty": penalty}
        figures = {"exam_rooms": len(rooms), "rooms_in_use": in_use, "mixed_lengths": mixed}
        return Effect(breaks, changed(cost), changed(figures, self._day.figures_in_rooms(spot) if self._day else {}))
