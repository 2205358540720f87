"""Parties, rooms' hours and staff by numbers: the part of the `Facts` that decides who can be where in a slot."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cpsched.core import limits
from cpsched.exam.day.parties import parties_of
from cpsched.exam.day.stays import limits_of
from cpsched.exam.instance import Instance

Array = NDArray[Any]

FOREVER = 1 << 30  # minutes


class Parties:
    """Arrays by party."""

    def __init__(self, instance: Instance, bundle_of: Array, gathered: bool) -> None:
        """`bundle_of` is by exam."""
        self.named = parties = parties_of(instance, gathered)
        number = {exam.name: at for at, exam in enumerate(instance.exams)}
        exams = [instance.exam[party.exam] for party in parties]
        self.exam = np.array([number[party.exam] for party in parties], np.int64)
        self.bundle = bundle_of[self.exam]
        self.size = np.array([party.size for party in parties], np.int64)
        self.is_main = np.array([not party.students for party in parties], bool)
        self.has_extra_time = np.array([party.wants.has_extra_time for party in parties], bool)
        self.is_alone = np.array([bool(party.wants.alone) for party in parties], bool)
        self.own_room = np.array([exam.own_room for exam in exams], bool) | self.is_alone  # shared with no other exam
        self.may_split = instance.allow_splits | ~self.is_main
        _, self.length_class = np.unique([exam.minutes or 0 for exam in exams], return_inverse=True)
        self.of_bundle: list[list[int]] = [[] for _ in range(bundle_of.max(initial=-1) + 1)]
        for party, bundle in enumerate(self.bundle.tolist()):
            self.of_bundle[bundle].append(party)
        kinds = {stays: at for at, stays in enumerate(dict.fromkeys([(), *(party.wants.stays for party in parties)]))}
        self.stay_kind = np.array([kinds[party.wants.stays] for party in parties], np.int64)  # 0 for no overstay
        self.stays = np.array([stays or (0,) * len(instance.slots) for stays in kinds], np.int32)  # [kind, slot]
        self.usable = self._usable_rooms(instance)  # [party, room]

    def _usable_rooms(self, instance: Instance) -> Array:
        usable = np.ones((len(self.named), len(instance.rooms)), bool)
        for at, party in enumerate(self.named):
            exam = instance.exam[party.exam]
            if (needs := exam.needs | party.wants.needs) or exam.rooms is not None:
                named = instance.room.keys() if exam.rooms is None else exam.rooms
                usable[at] = [room.name in named and needs <= room.features for room in instance.rooms]
        capacity = np.array([room.seats for room in instance.rooms], np.int64)
        return usable & (capacity >= np.where(self.may_split, np.minimum(self.size, 1), self.size)[:, None])

    def __len__(self) -> int:
        return len(self.named)

    def stay(self, party: int, slot: int) -> int:
        return int(self.stays[self.stay_kind[party], slot])

    @property
    def overstay(self) -> bool:
        """Whether any does."""
        return len(self.stays) > 1


def opening_minutes(instance: Instance) -> Array:
    """[slot, room]: the longest overstay that the room allows."""
    minutes = np.full((len(instance.slots), len(instance.rooms)), FOREVER, np.int32)
    for at, room in enumerate(instance.rooms if instance.has_extra_time else ()):
        minutes[:, at] = [min(limits_of(instance, room, slot + 1), default=FOREVER) for slot in range(len(minutes))]
    return minutes


def seats_left(capacity: Array) -> Array:
    """In these rooms, without the 0, 1, ... smallest. A last entry of -1 stands for more rooms than there are."""
    return np.append(capacity.sum() - np.append(0, np.sort(capacity[capacity > 0]).cumsum()), -1)


class Crew:
    """The invigilators. Every rota keeps these counts, though one that keeps them need not exist."""

    def __init__(self, instance: Instance, bundle_of: Array) -> None:
        self.students_each, staff = instance.invigilators or FOREVER, instance.invigilating
        free = np.ones((len(staff), len(instance.slots)), bool)
        for at, member in enumerate(staff):
            free[at, [slot - 1 for slot in member.unavailable]] = False
        most = np.array([member.max_duties or len(instance.slots) for member in staff], np.int64)
        self.on_hand = free.sum(0)  # by slot
        self.duties = int(np.minimum(most, free.sum(1)).sum())  # the most that all can take
        self.is_limited = bool((most < free.sum(1)).any())  # whether anybody's Max duties can matter
        names = {member.name for member in staff}
        self.examining = np.array([len(names.intersection(exam.examiners)) for exam in instance.exams], np.int64)
        self.examining_in = np.bincount(bundle_of, self.examining).astype(np.int64)  # by bundle

    def needed(self, students: Any) -> Any:
        """In one room; or in each, for an array."""
        return -(-students // self.students_each)

    def seats_watched(self, capacity: Array) -> Array:
        """The most students that 0, 1, ... invigilators can watch in these rooms."""
        full, rest = np.divmod(capacity, self.students_each)
        full_shares = np.full(min(int(full.sum()), limits.STUDENTS), self.students_each)
        return np.concatenate([[0], full_shares, np.sort(rest)[::-1]]).cumsum()

    def most_students(self, capacity: Array, room_open: Array) -> Array:
        """That the staff can watch in each slot."""
        watched = (self.seats_watched(capacity[rooms]) for rooms in room_open)
        return np.array([own[min(staff, len(own) - 1)] for own, staff in zip(watched, self.on_hand)])
