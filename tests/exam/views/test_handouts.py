"""What an office hands out."""

import csv
from collections import Counter
from datetime import datetime

import openpyxl
import pytest
from helpers import BRIEFLY, answer, command, saved


@pytest.fixture
def office(tmp_path):
    saved(
        tmp_path / "in/enrolments.csv", "Student,Exam\n" + "".join(f"Pupil{n},ART\n" for n in range(7)) + "Pupil0,LAW\n"
    )
    saved(tmp_path / "in/slots.csv", "Date,Start,End\n2027-06-07,9:00,12:00\n2027-06-08,9:00,12:00\n")
    saved(tmp_path / "in/rooms.csv", "Room,Capacity\nHall,5\nGym,3\n")
    saved(tmp_path / "in/exams.csv", "Exam,Title,Duration (hours),Fixed slot\nART,Drawing,1.5,1\n")
    return tmp_path / "in"


def test_a_row_for_each_exam_and_room(office, tmp_path):
    command("solve", office, "-o", tmp_path / "plan.csv", *BRIEFLY)
    rows = [
        row
        for row in csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
        if row["Exam"] == "ART"
    ]
    assert {(row["Room"], row["Title"], row["End"]) for row in rows} == {
        (r, "Drawing", "2027-06-07 10:30") for r in ("Hall", "Gym")
    }
    assert sum(int(row["Students"]) for row in rows) == 7


def test_the_workbook(office, tmp_path):
    command("solve", office, "-o", tmp_path / "plan.xlsx", *BRIEFLY)
    book = {page.title: list(page.values)[1:] for page in openpyxl.load_workbook(tmp_path / "plan.xlsx")}
    assert list(book) == ["Plan", "Grid", "Seats", "Students", "cpsched"]
    assert Counter((row[5], row[0]) for row in book["Seats"]) == {(row[0], row[4]): row[5] for row in book["Plan"]}
    assert book["Students"][0][:5] == ("Pupil0", "ART", 1, datetime(2027, 6, 7, 9), datetime(2027, 6, 7, 10, 30))
    assert answer("check", office, tmp_path / "plan.xlsx")["valid"]


@pytest.mark.parametrize("suffix", ["xlsx", "html", "csv", "json", "ics"])
def test_a_public_file_names_no_student_even_in_a_broken_plan(office, tmp_path, suffix):
    plan, output = saved(tmp_path / "old.csv", "Exam,Slot\nART,1\nLAW,1\n"), tmp_path / f"out.{suffix}"
    assert (
        command("report", office, plan, "--max-per-day", 1, "--public", "--timezone", "UTC", "-o", output).exit_code
        == 1
    )
    text = (
        str([list(page.values) for page in openpyxl.load_workbook(output)])
        if suffix == "xlsx"
        else output.read_text("utf-8")
    )
    assert "ART" in text
    assert "Pupil" not in text


def test_a_plan_without_rooms_checks_and_gets_them(office, tmp_path):
    old = saved(tmp_path / "old.csv", "Exam,Slot\nART,1\nLAW,2\n")
    verdict = answer("check", office, old)
    assert (verdict["valid"], "no rooms" in verdict["note"]) == (True, True)
    result = answer("solve", office, "--initial", old, "--keep", *BRIEFLY)
    assert (result["moved"], result["exam_rooms"]) == ([], 3)
