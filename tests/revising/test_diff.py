"""What has changed, and whom to tell."""

import csv

import openpyxl
import pytest
from helpers import BRIEFLY, INSTANCES, answer, command, edited, refusal, saved, tables

SLOTS = "Date,Start,End\n2027-05-10,09:00,10:00\n2027-05-10,10:00,11:00\n2027-05-10,11:00,12:00\n"


def told(result):
    return [
        tuple(notice[key] for key in ("person", "name", "kind", "when", "room", "seat")) for notice in result["tell"]
    ]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json", ".xml"])
def test_speakers_are_told(tmp_path, suffix):
    fair = tables(
        tmp_path / "in", sessions="Session,Speakers\nMoss,Ann\nFerns,Bo\nReeds,Cy\n", rooms="Room\nHall\n", slots=SLOTS
    )
    plan = saved(tmp_path / "a.csv", "Session,Slot,Room\nMoss,1,Hall\nFerns,2,Hall\nReeds,3,Hall\n")
    command("report", fair, plan, "-o", old := tmp_path / f"old{suffix}")
    tables(fair, sessions="Session,Speakers,Fixed slot\nMoss,Ann,\nReeds,Cy,\nKelp,Di,3\n")
    kept = answer("solve", fair, "--initial", old, "--keep", "-o", new := tmp_path / "new.csv", *BRIEFLY)
    result = answer("diff", fair, old, new)
    assert (result["added"], result["removed"], result["moved"]) == (
        ["Kelp: 2027-05-10 11:00 in Hall"],
        ["Ferns: 2027-05-10 10:00 in Hall"],
        ["Reeds: 2027-05-10 11:00 in Hall -> 2027-05-10 10:00 in Hall"],
    )
    assert [notice[:3] for notice in told(result)] == [
        ("Bo", "Ferns", "removed"),
        ("Cy", "Reeds", "moved"),
        ("Di", "Kelp", "added"),
    ]
    assert all(kept[key] == result[key] for key in ("added", "removed", "moved", "tell"))


def test_a_new_speaker_is_told(tmp_path):
    fair = tables(tmp_path / "in", sessions="Session,Speakers\nMoss,Ann\n", rooms="Room\nHall\n", slots=SLOTS)
    command("solve", fair, "-o", old := tmp_path / "old.csv", *BRIEFLY)
    result = answer("solve", tables(fair, sessions="Session,Speakers\nMoss,Ann; Bo\n"), "--initial", old, "--keep")
    assert (result["moved"], [notice[:3] for notice in told(result)]) == ([], [("Bo", "Moss", "added")])


@pytest.fixture
def timetables(tmp_path):
    enrolments = "Student,Exam\n=Ada,Art\nBo,Art\nBo,Law\nCy,Maths\nDi,Art\n"
    office = tables(tmp_path / "in", enrolments=enrolments, rooms="Room,Capacity\nHall,9\nGym,9\n", slots=SLOTS)
    plan = saved(tmp_path / "a.csv", "Exam,Slot,Room\nArt,1,Hall\nLaw,2,Hall\nMaths,3,Hall\n")
    command("report", office, plan, "-o", old := tmp_path / "old.xlsx")
    tables(office, enrolments=enrolments.replace("Cy,Maths\nDi,Art\n", ""))
    return office, old, saved(tmp_path / "new.csv", "Exam,Slot,Room\nArt,1,Gym\nLaw,3,Hall\n")


def test_students_are_told_their_time_room_and_seat(timetables):
    assert told(answer("diff", *timetables)) == [
        ("=Ada", "Art", "reseated", "2027-05-10 09:00", "Gym", 1),
        ("Bo", "Art", "reseated", "2027-05-10 09:00", "Gym", 2),
        ("Bo", "Law", "moved", "2027-05-10 11:00", "Hall", 1),
        ("Cy", "Maths", "removed", "", "", None),
        ("Di", "Art", "removed", "", "", None),
    ]


def test_changes_as_a_spreadsheet(timetables, tmp_path):
    printed = command("diff", *timetables, "-o", tmp_path / "changes.xlsx").stdout
    assert ("2 moved, 1 removed" in printed, "4 people to tell" in printed) == (True, True)
    book = openpyxl.load_workbook(tmp_path / "changes.xlsx")
    assert (book["Changes"].max_row, book["Whom to tell"]["A2"].value, book["Whom to tell"]["A2"].data_type) == (
        4,
        "=Ada",
        "s",
    )
    command("diff", *timetables, "-o", path := tmp_path / "changes.csv")
    assert [row["Tell"] for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())][:2] == ["'=Ada", "Bo"]
    assert "Ada" not in command("diff", *timetables, "-o", path, "--public").stdout + path.read_text("utf-8")
    assert "use .xlsx" in refusal("diff", *timetables, "-o", tmp_path / "changes.pdf")
    assert "is an input" in refusal("diff", *timetables, "-o", timetables[1])


def test_staff_are_told(tmp_path):
    cafe = INSTANCES / "tv/cafe.json"
    command("solve", cafe, "-o", old := tmp_path / "old.json")
    result = answer(
        "diff", cafe, old, edited(old, tmp_path / "new.json", lambda plan: plan["scheduled_programs"].pop())
    )
    assert (len(result["removed"]), [notice[:3:2] for notice in told(result)]) == (1, [("Staff", "removed")])
    assert "0 moved\nnobody to tell" in command("diff", cafe, old, old).stdout
