"""Students, what they are entitled to, and staff. Slots are counted from 1."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import as_set, flag, of_type, plain, require_whole, several, text, whole
from cpsched.core.words import shown

MOST_PERCENT = 1000

Limits = tuple[tuple[int, int], ...]  # pairs of a slot and minutes


def once_each(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names if type(names) is list else several(names)))


def as_limits(minutes: Mapping[int, int] | Limits) -> Limits:
    pairs = dict(minutes).items()
    return tuple(sorted((require_whole("a slot", slot, 1), require_whole("minutes", own)) for slot, own in pairs))


def _percent(value: float) -> float:
    value = plain(value)
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= MOST_PERCENT:
        raise InputError(f"extra time must be from 0 to {MOST_PERCENT:,}%, not {shown(value)}")
    return value


@frozen(kw_only=True)
class Arrangements:
    """For all of one student's exams."""

    extra_percent: float = field(default=0, converter=_percent)
    extra_minutes: int = field(default=0, validator=whole(0, limits.MINUTES))
    own_room: bool = field(default=False, validator=flag)  # alone in it
    needs: frozenset[str] = field(default=frozenset(), converter=as_set)  # features of the room
    unavailable: frozenset[int] = field(default=frozenset(), converter=as_set)  # slots
    # By slot, the minutes from its start after which they have to leave. That matters only with extra time.
    free_for: Limits = field(default=(), converter=as_limits)

    @property
    def has_extra_time(self) -> bool:
        return bool(self.extra_percent or self.extra_minutes)

    @property
    def concern_rooms(self) -> bool:
        return self.has_extra_time or self.own_room or bool(self.needs)

    def extended(self, minutes: int) -> int:
        """An exam's length for this student. A part of a minute is rounded up."""
        return minutes + math.ceil(round(minutes * self.extra_percent / 100, 6)) + self.extra_minutes

    @property
    def extra_time(self) -> str:
        """As in `25%` or `30 min`."""
        amounts = {"%": self.extra_percent, " min": self.extra_minutes}
        return " + ".join(f"{round(amount, 2):g}{unit}" for unit, amount in amounts.items() if amount)

    @property
    def in_words(self) -> str:
        """Those that matter in the room."""
        time = [f"{self.extra_time} extra time"] * self.has_extra_time
        return ", ".join([*time, *["own room"] * self.own_room, *sorted(self.needs)])


@frozen
class Student:
    name: str = field(validator=of_type(str | int, "text"))  # or id
    exams: tuple[str, ...] = field(converter=once_each)
    full_name: str = field(default="", kw_only=True, validator=text)  # for lists, where `name` is an id
    arrangements: Arrangements | None = field(
        default=None, kw_only=True, validator=of_type(Arrangements | None, "an Arrangements")
    )


def order_of_name(name: str) -> tuple[int, str]:
    """9 comes before 10."""
    return len(name) if name.isdigit() else 0, name


@frozen
class StaffMember:
    """An invigilator, an examiner, or both."""

    name: str = field(validator=text)
    unavailable: frozenset[int] = field(default=frozenset(), kw_only=True, converter=as_set)  # slots
    max_duties: int | None = field(default=None, kw_only=True, validator=whole(optional=True))
    free_for: Limits = field(default=(), kw_only=True, converter=as_limits)  # as in Arrangements


class Duty(NamedTuple):
    """It lasts until the last student in the room has finished."""

    invigilator: str
    slot: int
    room: str
