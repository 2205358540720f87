"""The lower bound on an office's exam rooms."""

import pytest

from benchmarks.ilp.rooms import least_exam_rooms
from cpsched.exam import Exam, Instance, Room, Student


@pytest.mark.parametrize(("slots", "least"), [(1, 3), (2, 2)])
def test_two_exams_that_want_the_one_large_room(slots, least):
    students = [Student(f"{exam}{number}", [exam]) for exam in "AB" for number in range(40)]
    rooms = [Room("Hall", 40), Room("East", 20), Room("West", 20)]
    assert least_exam_rooms(Instance(exams=map(Exam, "AB"), students=students, slots=slots, rooms=rooms)) == least
