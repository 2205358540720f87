"""Each rule of each checker, on schedules worked out by hand."""

import pytest
from attrs import evolve

import cpsched
from cpsched import exam

EXAMS = exam.Instance(
    exams=map(exam.Exam, "ABC"),
    students=[exam.Student("s", list("AB")), exam.Student("t", list("ABC")), exam.Student("idle", [])],
    slots=7,
)


def test_exam_cost():
    verdict = cpsched.check(EXAMS, exam.Solution({"A": 1, "B": 2, "C": 7}))
    assert (verdict.violations, verdict.objective, verdict.details["cost_per_student"]) == ([], 2 * 16 + 1, 16.5)


@pytest.mark.parametrize(
    ("rules", "slots", "fault"),
    [
        ({}, {"A": 1, "B": 1, "C": 2}, "A and B clash"),
        ({}, {"A": 1, "B": 2}, "C has no slot"),
        ({}, {"A": 1, "B": 2, "C": 8}, "from 1 to 7"),
        ({"exams": [exam.Exam("A", [4]), *EXAMS.exams[1:]]}, {"A": 1, "B": 2, "C": 3}, "allowed only in 4"),
        ({"slots": [exam.Slot(1), exam.Slot(2), exam.Slot(1)]}, {"A": 1, "B": 2, "C": 3}, "need 2 seats"),
        ({"slots": [exam.Slot(day="Monday")] * 3, "max_per_day": 2}, {"A": 1, "B": 2, "C": 3}, "3 exams on Monday"),
    ],
)
def test_exam_faults(rules, slots, fault):
    (sentence,) = cpsched.check(evolve(EXAMS, **rules), exam.Solution(slots)).violations
    assert fault in sentence
