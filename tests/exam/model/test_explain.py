"""When there is no schedule, a few of the user's own rules are named, and no others."""

import pytest
from attrs import evolve
from helpers import INSTANCES, answer, saved, why

import cpsched
from cpsched import exam


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_three_exams_in_two_slots(tmp_path, method):
    rows = "student,exam\n1,Algebra\n1,Optics\n2,Optics\n2,Latin\n3,Latin\n3,Algebra\n3,Algebra\n4,Art\n4,Latin\n"
    result = answer("solve", saved(tmp_path / "e.csv", rows), "--slots", 2, "--method", method)
    assert (result["exit"], result["status"]) == (1, "infeasible")
    assert result["explanation"] == [
        "Algebra, Optics and Latin each share a student with the others, but there are only 2 slots."
    ]


def test_an_odd_ring_of_exams():
    pairs = ["AB", "BC", "CD", "DE", "EA", "AX", "XY"]
    text = why(
        exam.Instance(exams=map(exam.Exam, "ABCDEXY"), students=[exam.Student(p, list(p)) for p in pairs], slots=2)
    )
    assert "A, B, C, D and E" in text
    assert "X" not in text


def test_allowed_slots_that_leave_too_few():
    office = cpsched.read(INSTANCES / "exam/office")
    narrow = [evolve(e, allowed=[1, 5]) if e.name in ("Algebra", "Analysis", "Mechanics") else e for e in office.exams]
    text = why(evolve(office, exams=narrow))
    assert "Algebra is allowed only in slots 1 and 5" in text
    assert "Music" not in text


def test_an_exam_too_large_for_any_slot():
    assert "seats" in why(cpsched.read(INSTANCES / "exam/faculty.csv", slots=18, seats=20))


def test_no_proof_is_not_called_infeasible():
    rules = ("--slots", 26, "--slots-per-day", 2, "--max-per-day", 1)
    result = answer("solve", INSTANCES / "exam/faculty.csv", *rules, "--work-limit", 0.0001, "--workers", 1)
    assert (result["exit"], result["status"]) == (3, "unknown")
    assert "no proof" in result["explanation"][0]
    assert "closest" in result["explanation"][1]
