"""How long a student with extra time stays, and what that runs into."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import takewhile

from cpsched.core.clock import hours_and_minutes
from cpsched.exam.instance import Instance
from cpsched.exam.people import Arrangements, StaffMember
from cpsched.exam.records import TAKE_HOME, Exam, Later, Room

Booked = Room | StaffMember | Arrangements  # anything that can be unavailable


def minutes_for(instance: Instance, exam: str, slot: int, own: Arrangements | None = None) -> int | None:
    """An exam with no length of its own has that of its slot. None if neither has one."""
    minutes = instance.exam[exam].minutes or instance.slots[slot - 1].length
    return own.extended(minutes) if own and minutes else minutes


def overstay(instance: Instance, exam: str, slot: int, own: Arrangements) -> int:
    """The minutes from the slot's start to the student's end, if extra time may take that past the slot's. Else 0."""
    if not own.has_extra_time or instance.exam[exam].mode == TAKE_HOME:
        return 0
    minutes = minutes_for(instance, exam, slot, own) or 0
    return minutes if minutes > (instance.slots[slot - 1].length or 0) else 0


def within(instance: Instance, slot: int, minutes: int) -> list[Later]:
    """The slots that begin within so many minutes of this one."""
    return list(takewhile(lambda later: later.minutes < minutes, instance.following[slot - 1])) if minutes else []


def runs_into(instance: Instance, slot: int, minutes: int) -> list[int]:
    return [later.slot for later in within(instance, slot, minutes)]


def limits_of(instance: Instance, booked: Booked, slot: int) -> Iterator[int]:
    """Minutes from the slot's start at which a room or a person becomes unavailable. The least counts."""
    yield from (minutes for number, minutes in booked.free_for if number == slot)
    if booked.unavailable:
        yield from (later.minutes for later in instance.following[slot - 1] if later.slot in booked.unavailable)


def can_stay(instance: Instance, booked: Booked, slot: int, minutes: int) -> bool:
    """For an overstay of so many minutes."""
    is_cut_short = any(number == slot and limit < minutes for number, limit in booked.free_for)
    return not is_cut_short and booked.unavailable.isdisjoint(runs_into(instance, slot, minutes))


def is_free(instance: Instance, booked: Booked, slot: int, minutes: int) -> bool:
    """For the slot, and that overstay."""
    return slot not in booked.unavailable and (not minutes or can_stay(instance, booked, slot, minutes))


def free_staff(instance: Instance, slot: int, minutes: int) -> list[StaffMember]:
    """The invigilators for whom `is_free` holds, found faster."""
    slots = {slot, *runs_into(instance, slot, minutes)}
    free = (member for member in instance.invigilating if member.unavailable.isdisjoint(slots))
    return [member for member in free if not member.free_for or is_free(instance, member, slot, minutes)]


def slots_missed(instance: Instance, exam: Exam) -> set[int]:
    """Those for which an examiner, or one of its students, is not free."""
    missed = {slot for name in exam.examiners if name in instance.member for slot in instance.member[name].unavailable}
    for own in set(instance.arranged.get(exam.name, {}).values()):
        slots = range(1, len(instance.slots) + 1) if own.unavailable or own.free_for else ()
        missed.update(s for s in slots if not is_free(instance, own, s, overstay(instance, exam.name, s, own)))
    return missed


def clock_after(instance: Instance, slot: int, minutes: int | None) -> str:
    """The time of day so long after the slot's start. Empty if that is not known."""
    clock = instance.slots[slot - 1].time_of_day
    return "" if clock is None or minutes is None else hours_and_minutes((clock + minutes) % (24 * 60))


def moment_after(instance: Instance, slot: int, minutes: int | None) -> datetime | str:
    """Only the time of day where the slot has no date."""
    start = instance.slots[slot - 1].start
    return start + timedelta(minutes=minutes) if start and minutes else clock_after(instance, slot, minutes)


def end_for(instance: Instance, exam: str, slot: int, own: Arrangements | None) -> datetime | str:
    return moment_after(instance, slot, minutes_for(instance, exam, slot, own))


def until(instance: Instance, slot: int, minutes: int) -> str:
    """As in `until 12:45`."""
    return f"until {clock}" if (clock := clock_after(instance, slot, minutes)) else f"for {minutes} minutes"
