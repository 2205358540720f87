"""What one exam would break or change at a place, by the rules of the exam day. It is not on the desk."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property

from cpsched.core.advice import Break, changed
from cpsched.core.words import count, listing
from cpsched.exam.day.rota import Post, fullest_rota
from cpsched.exam.day.stays import can_stay, free_staff, is_free, overstay, runs_into, until
from cpsched.exam.people import Arrangements
from cpsched.exam.revising.desk import Desk, Spot


class Staffing:
    """Whether a rota can take in the exam. Only where too few are plainly idle is one made."""

    def __init__(self, desk: Desk, name: str) -> None:
        self._desk, self._instance, self._examiners = desk, desk.instance, desk.instance.exam[name].examiners
        self._idle, self._unfilled = cache(self._count_idle), cache(self._count_unfilled)

    @cached_property
    def _posts(self) -> dict[tuple[int, str], Post]:
        return {place: self._desk.post(*place) for place, exams in self._desk.inside.items() if exams}

    @cached_property
    def _examining(self) -> dict[str, set[int]]:
        slot_of = self._desk.slot_of
        return {name: {slot_of[e] for e in exams if e in slot_of} for name, exams in self._instance.examined.items()}

    @cached_property
    def _busy(self) -> dict[str, set[int]]:
        """The slots that each one's duties take."""
        busy: dict[str, set[int]] = {}
        for name, slot, room in self._desk.duties:
            stay = self._posts[slot, room].overstay if (slot, room) in self._posts else 0
            busy.setdefault(name, set()).update([slot, *runs_into(self._instance, slot, stay)])
        return busy

    @cached_property
    def _loads(self) -> Counter[str]:
        return Counter(duty.invigilator for duty in self._desk.duties)

    def _count_idle(self, slot: int, stay: int) -> int:
        """Those who could take a further duty with no other change."""
        slots = [slot, *runs_into(self._instance, slot, stay)]
        return sum(
            (member.max_duties is None or self._loads[member.name] < member.max_duties)
            and all(own.get(member.name, set()).isdisjoint(slots) for own in (self._busy, self._examining))
            for member in free_staff(self._instance, slot, stay)
            if member.name not in self._examiners
        )

    def _count_unfilled(self, slot: int, posts: tuple[Post, ...]) -> int:
        """With these in place of those that the slot has in their rooms. The slot 0 is for the desk as it is."""
        examining = self._examining | {name: self._examining[name] | {slot} for name in self._examiners}
        every = self._posts | {(post.slot, post.room): post for post in posts}
        return fullest_rota(self._instance, every.values(), examining, self._desk.duties).unfilled

    def lacking(self, slot: int, posts: tuple[Post, ...]) -> int:
        """`posts` are those of the exam's rooms, with it."""
        needed = 0
        for post in posts:
            old = self._posts.get((slot, post.room))
            needed += post.invigilators - (old.invigilators if old and old.overstay == post.overstay else 0)
        is_called_away = any(slot in self._busy.get(name, ()) for name in self._examiners)
        if not is_called_away and needed <= self._idle(slot, max((post.overstay for post in posts), default=0)):
            return 0
        # Empty rooms are all alike, so one rota serves for many.
        alike = tuple(
            own if (slot, own.room) in self._posts else own._replace(room=f"\0{at}") for at, own in enumerate(posts)
        )
        return max(0, self._unfilled(slot, alike) - self._unfilled(0, ()))


class DayRules:
    def __init__(self, desk: Desk, name: str) -> None:
        self._desk, self._instance, self._name = desk, desk.instance, name
        self._staffing = Staffing(desk, name)

    def _of_student(self, student: str, own: Arrangements, slot: int) -> Iterator[Break]:
        instance, slot_of = self._instance, self._desk.slot_of
        minutes = overstay(instance, self._name, slot, own)
        if not is_free(instance, own, slot, minutes):
            yield Break("away", f"Student {student} is unavailable then.")
        for other in (other for other in instance.student[student].exams if other in slot_of):
            if slot_of[other] in runs_into(instance, slot, minutes):
                yield Break(
                    "overstay", f"With extra time, {student} would sit it into their next exam, {other}.", [other]
                )
            if slot in runs_into(instance, slot_of[other], overstay(instance, other, slot_of[other], own)):
                yield Break("overstay", f"With extra time, {student} would still be sitting {other}.", [other])

    def at_time(self, slot: int) -> Iterator[Break]:
        instance = self._instance
        for student, own in instance.arranged.get(self._name, {}).items():
            yield from self._of_student(student, own, slot)
        for name in instance.exam[self._name].examiners:
            if name in instance.member and slot in instance.member[name].unavailable:
                yield Break("away", f"Its examiner, {name}, is unavailable then.")
            for other in (other for other in instance.examined[name] if self._desk.slot_of.get(other) == slot):
                yield Break("examiner", f"Its examiner, {name}, is at {other} then.", [other])

    def figures_at_time(self, slot: int) -> dict[str, float]:
        if self._instance.slots[slot - 1].length is None:
            return {}
        students = self._instance.arranged.get(self._name, {}).values()
        return changed(
            {"past_slot_end": sum(bool(overstay(self._instance, self._name, slot, own)) for own in students)}
        )

    def closed_to_all(self, slot: int, room: str) -> Iterator[Break]:
        """By the arrangements of other exams' students."""
        for other in (sitter for sitter in self._desk.arranged_in(slot, room) if sitter.own.own_room):
            yield Break("alone", f"Student {other.student} has {room} to themselves, for {other.exam}.", [other.exam])
        if exams := self._desk.overstaying(slot).get(room):
            yield Break("overstay", f"Students with extra time are still sitting {listing(exams)} in {room}.", exams)

    def unsuitable(self, student: str, slot: int, name: str) -> Iterator[Break]:
        """Why this room will not do for one of its students, whoever else is in it."""
        instance, room, own = self._instance, self._instance.room[name], self._instance.arrangements[student]
        if lacking := own.needs - room.features:
            yield Break("student's needs", f"Student {student} needs {listing(sorted(lacking))}, which {name} lacks.")
        if minutes := overstay(instance, self._name, slot, own):
            stays = f"With extra time, {student} would be in {name} {until(instance, slot, minutes)}"
            if not can_stay(instance, room, slot, minutes):
                yield Break("overstay", f"{stays}, and it is not open that long.")
            for later in (later for later in runs_into(instance, slot, minutes) if self._desk.students_in(later, name)):
                exams = self._desk.inside[later, name]
                yield Break("overstay", f"{stays}, and {listing(exams)} would begin there before that.", exams)

    def _post(self, spot: Spot, room: str) -> Post:
        instance, old = self._instance, self._desk.post(spot.slot, room)
        own = (instance.arrangements[student] for student, there in spot.apart.items() if there == room)
        stay = max([old.overstay, *(overstay(instance, self._name, spot.slot, each) for each in own)])
        students = self._desk.students_in(spot.slot, room) + spot.rooms[room]
        return Post(spot.slot, room, instance.invigilators_for(students), stay)

    def _rooms(self, spot: Spot) -> list[str]:
        return [room for room, students in spot.rooms.items() if students and room in self._instance.room]

    def in_rooms(self, spot: Spot) -> Iterator[Break]:
        desk, slot, rooms = self._desk, spot.slot, self._rooms(spot)
        for room in rooms:
            yield from self.closed_to_all(slot, room)
        for student, room in ((student, room) for student, room in spot.apart.items() if room in rooms):
            yield from self.unsuitable(student, slot, room)
            if self._instance.arrangements[student].own_room and desk.students_in(slot, room) + spot.rooms[room] > 1:
                sentence = f"Student {student} needs a room of their own, and none is free."
                yield Break("alone", sentence, desk.exams_in(slot))

    def of_staff(self, spot: Spot) -> Iterator[Break]:
        if self._instance.invigilators and self._desk.has_rooms:
            posts = tuple(self._post(spot, room) for room in self._rooms(spot))
            if lacking := self._staffing.lacking(spot.slot, posts):
                sentence = f"The staff would be {count(lacking, 'invigilator')} short."
                yield Break("staff", sentence, self._desk.slot_of.keys())

    def figures_in_rooms(self, spot: Spot) -> dict[str, float]:
        instance, desk, slot, figures = self._instance, self._desk, spot.slot, Counter[str]()
        entitled = Counter(room for name, room in spot.apart.items() if instance.arrangements[name].has_extra_time)
        for room in self._rooms(spot):
            others, theirs = desk.students_in(slot, room), desk.entitled_in(slot, room)
            students, own = others + spot.rooms[room], theirs + entitled[room]
            figures["disturbed"] += own * (own < students) - theirs * (theirs < others)
            figures["duties"] += instance.invigilators_for(students) - instance.invigilators_for(others)
        if instance.has_buildings:
            main = (room for room in spot.main_rooms if room in instance.room)
            figures["further_buildings"] = max(0, len({instance.room[room].building for room in main}) - 1)
        return changed(figures)
