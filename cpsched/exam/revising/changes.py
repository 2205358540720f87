"""What has changed between two timetables, and for whom."""

from collections import ChainMap
from collections.abc import Container, Iterator
from typing import NamedTuple

from cpsched.core.changes import Change, Diff, Notice, kind_of, whereabouts
from cpsched.core.errors import log
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.day.stays import minutes_for, until
from cpsched.exam.formats.extra_time import ExtraTime, parse_extra_time
from cpsched.exam.goals import has_new_room
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.people import Arrangements, order_of_name
from cpsched.exam.seats import Seats, seat_everyone, settled
from cpsched.exam.views.terminal import rooms_of

DUTY = "Invigilation"  # in place of an exam


def _time(plan: Solution, exam: str) -> int | str | None:
    return plan.lost.get(exam, plan.slots.get(exam))


def _where(instance: Instance, plan: Solution, exam: str) -> str:
    if (time := _time(plan, exam)) is None:
        return ""
    rooms = f" in {rooms_of(plan, exam)}" if exam in plan.rooms else ""
    return f"{time}{rooms}, which is no slot now" if isinstance(time, str) else instance.slot_label(time) + rooms


def _has_left_a_room(instance: Instance, old: Solution, new: Solution, exam: str) -> bool:
    """One whose students have all withdrawn does not count."""
    had = settled(instance, old, exam) if exam in instance.exam and exam in new.rooms else {}
    return any(students and room not in new.rooms[exam] for room, students in had.items())


def _change(instance: Instance, old: Solution, new: Solution, exam: str) -> Change | None:
    before, after = _time(old, exam), _time(new, exam)
    if before != after:
        return Change(kind_of(before, after), exam, _where(instance, old, exam), _where(instance, new, exam))
    if has_new_room(old, new, exam) or _has_left_a_room(instance, old, new, exam):
        return Change("moved", exam, rooms_of(old, exam), f"{rooms_of(new, exam)}, at the same time")
    return None


def _when(instance: Instance, time: int | str | None) -> str:
    if not isinstance(time, int):
        return time or ""
    return (instance.slots[time - 1].when if 1 <= time <= len(instance.slots) else "") or f"slot {time}"


def _seats(instance: Instance, plan: Solution) -> Seats:
    """Also at exams that have no slot now, or are gone."""
    unplaced = {
        exam: plan.seats.get(exam) or dict.fromkeys(instance.sitting.get(exam, ()), Seat(0, "", 0))
        for exam in (*plan.slots, *plan.lost)
        if not 1 <= plan.slots.get(exam, 0) <= len(instance.slots) or exam not in instance.exam
    }
    return seat_everyone(instance, plan) | unplaced


def _as_told(instance: Instance, plan: Solution) -> Seats:
    """A plan that names its students knows of those who have left since, and of no latecomer."""
    seats = _seats(instance, plan)
    for exam in (exam for exam in seats if seats[exam] is not plan.seats.get(exam, seats[exam])):
        rooms = plan.rooms.get(exam, {})
        seats[exam] = {
            student: seat if seat.room in rooms and seat.number else seats[exam].get(student, seat)
            for student, seat in plan.seats[exam].items()
        }
    return seats


class _Sitting(NamedTuple):
    """Of one student, at one exam."""

    when: str
    room: str
    seat: int

    def __str__(self) -> str:
        return whereabouts(self.when, self.room, self.seat)


class _Side:
    """One of the two plans. An end is named only where other extra time has changed it."""

    def __init__(self, instance: Instance, plan: Solution, seats: Seats, extra: dict[str, Arrangements]) -> None:
        """`extra` has this plan's extra time, for the students who have another amount in the other."""
        self.instance, self.plan, self.seats, self._extra = instance, plan, seats, extra
        self.day = Sittings(instance, plan)

    def when(self, exam: str, student: str = "") -> str:
        when, slot = _when(self.instance, _time(self.plan, exam)), self.day.slot_of.get(exam)
        minutes = slot and student in self._extra and minutes_for(self.instance, exam, slot, self._extra[student])
        return f"{when} {until(self.instance, slot, minutes)}" if slot and minutes else when

    def sittings(self, exam: str) -> dict[str, _Sitting]:
        usual, seats = self.when(exam), self.seats.get(exam, {}).items()
        return {
            name: _Sitting(self.when(exam, name) if name in self._extra else usual, seat.room, seat.number)
            for name, seat in seats
        }

    def of_examiner(self, exam: str) -> _Sitting | None:
        rooms = ", ".join(self.plan.rooms.get(exam, ()))
        return None if _time(self.plan, exam) is None else _Sitting(self.when(exam), rooms, 0)

    def minutes_in(self, slot: int, room: str) -> int:
        """Until the room's last student has finished."""
        arranged, exams = ChainMap(self._extra, self.instance.arrangements), self.day.seated.get((slot, room), ())
        inside = ((exam, name) for exam in exams for name, seat in self.seats[exam].items() if seat.room == room)
        return max(
            (minutes_for(self.instance, exam, slot, arranged.get(name)) or 0 for exam, name in inside), default=0
        )


def _other_extra_time(instance: Instance, old: Solution) -> tuple[dict[str, Arrangements], dict[str, Arrangements]]:
    """What students had then, and have now, where that differs. A plan that does not say is taken to agree."""
    then, now = instance.extra_time if old.extra_time is None else old.extra_time, instance.extra_time
    differing = [name for name in then | now if then.get(name) != now.get(name) and name in instance.student]
    amounts = {name: parse_extra_time(then.get(name, "")) or ExtraTime() for name in differing}
    return (
        {name: Arrangements(extra_percent=own.percent, extra_minutes=own.minutes) for name, own in amounts.items()},
        {name: instance.arrangements.get(name, Arrangements()) for name in differing},
    )


def _notice(student: str, exam: str, before: _Sitting | None, after: _Sitting | None) -> Notice:
    now = after or _Sitting("", "", 0)
    return Notice(
        person=student,
        name=exam,
        kind="reseated" if before and before.when == now.when and exam != DUTY else kind_of(before, after),
        before=str(before or ""),
        when=now.when,
        room=now.room,
        seat=now.seat or None,
    )


def _duty_notices(old: _Side, new: _Side, touched: Container[int]) -> Iterator[Notice]:
    """A plan without duties has told nobody of any. Duties can end at another time only in the `touched` slots."""
    instance = old.instance
    if not (instance.invigilators and old.plan.duties):
        return
    then, now = ({duty[:2]: duty.room for duty in own} for own in (old.plan.duties, new.day.duties))
    for name, slot in then | now:
        when = _when(instance, slot) if slot else "a slot that is gone"
        before, after = (_Sitting(when, own[name, slot], 0) if (name, slot) in own else None for own in (then, now))
        if before and after and slot in touched:
            ends = [old.minutes_in(slot, before.room), new.minutes_in(slot, after.room)]
            if all(ends) and len(set(ends)) > 1:
                before, after = (
                    own._replace(when=f"{when} {until(instance, slot, end)}") for own, end in zip((before, after), ends)
                )
        if before != after:
            yield _notice(name, DUTY, before, after)


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    if instance.rooms and old.rooms and not old.seats:
        log.warning("the earlier plan names no seats, so they are taken to be in the order of today's names")
    had, has = _other_extra_time(instance, old)
    then, now = _Side(instance, old, _as_told(instance, old), had), _Side(instance, new, _seats(instance, new), has)
    found, retimed, touched = Diff(), {exam for name in has for exam in instance.student[name].exams}, set[int]()
    for exam in dict.fromkeys([*instance.exam, *now.seats, *then.seats]):
        if change := _change(instance, old, new, exam):
            found.changes.append(change)
            examiners = instance.exam[exam].examiners if exam in instance.exam else ()
            found.tell.extend(_notice(name, exam, then.of_examiner(exam), now.of_examiner(exam)) for name in examiners)
        if change or exam in retimed or then.seats.get(exam) != now.seats.get(exam):
            before, after = then.sittings(exam), now.sittings(exam)
            concerned = (student for student in before | after if before.get(student) != after.get(student))
            found.tell.extend(_notice(name, exam, before.get(name), after.get(name)) for name in concerned)
            touched |= {old.slots.get(exam, 0), new.slots.get(exam, 0)}
    found.tell.extend(_duty_notices(then, now, touched))
    found.tell.sort(key=lambda notice: order_of_name(notice.person))
    return found
