"""What has changed between two timetables, and for which students."""

from typing import NamedTuple

from cpsched.core.changes import Change, Diff, Notice, kind_of, whereabouts
from cpsched.core.errors import log
from cpsched.exam.goals import has_new_room
from cpsched.exam.instance import Instance, Seat, Solution, order_of_name
from cpsched.exam.seats import Seats, seat_everyone, settled
from cpsched.exam.views.terminal import rooms_of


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


def _sittings(instance: Instance, plan: Solution, exam: str, seats: Seats) -> dict[str, _Sitting]:
    when = _when(instance, _time(plan, exam))
    return {student: _Sitting(when, seat.room, seat.number) for student, seat in seats.get(exam, {}).items()}


def _notice(student: str, exam: str, before: _Sitting | None, after: _Sitting | None) -> Notice:
    now = after or _Sitting("", "", 0)
    return Notice(
        person=student,
        name=exam,
        kind="reseated" if before and before.when == now.when else kind_of(before, after),
        before=str(before or ""),
        when=now.when,
        room=now.room,
        seat=now.seat or None,
    )


def diff(instance: Instance, old: Solution, new: Solution) -> Diff:
    if instance.rooms and old.rooms and not old.seats:
        log.warning("the earlier plan names no seats, so they are taken to be in the order of today's names")
    found, old_seats, new_seats = Diff(), _as_told(instance, old), _seats(instance, new)
    for exam in dict.fromkeys([*instance.exam, *new_seats, *old_seats]):
        if change := _change(instance, old, new, exam):
            found.changes.append(change)
        if change or old_seats.get(exam) != new_seats.get(exam):
            then, now = _sittings(instance, old, exam, old_seats), _sittings(instance, new, exam, new_seats)
            concerned = (student for student in then | now if then.get(student) != now.get(student))
            found.tell.extend(_notice(student, exam, then.get(student), now.get(student)) for student in concerned)
    found.tell.sort(key=lambda notice: order_of_name(notice.person))
    return found
