"""Rooms by building and number, and features and needs as ticks, for exams and conferences alike."""

import pytest
from helpers import briefly, refusal, tables, warnings

import cpsched

SLOTS = "Date,Start,End\n2027-05-10,09:00,10:00\n"
INPUTS = {"exam": {"enrolments": "Student,Exam\nS1,Art\n"}, "conference": {"talks": "Title,Speaker\nArt,Ada\n"}}


@pytest.fixture(params=INPUTS)
def folder(request, tmp_path):
    return tables(tmp_path, slots=SLOTS, **INPUTS[request.param])


@pytest.mark.parametrize(
    "rooms",
    [
        "Room,Building,Seats\n101,North,9\n101,South,5\n",
        "Bldg,Room No,Capacity\nNorth,101,9\nSouth,101,9\n",
        "Building,Number,Capacity\nNorth,101,9\nSouth,101,9\n",
        "Campus,Floor,Room,Capacity\nNorth,1,101,9\nSouth,2,101,9\n",
        "Location,Room,Capacity\nNorth,101,9\nSouth,101,9\nSouth,102,9\n",
    ],
)
def test_building_and_number(folder, rooms):
    assert [room.name for room in cpsched.read(tables(folder, rooms=rooms)).rooms][:2] == ["North 101", "South 101"]
    assert warnings(folder) == ""


def test_a_unique_name_stays_and_can_be_given_with_its_building(tmp_path):
    rooms = "Building,Room,Capacity\nNorth,101,9\nSouth,102,9\n"
    instance = cpsched.read(
        tables(tmp_path, slots=SLOTS, rooms=rooms, exams="Exam,Room\nArt,South 102\n", **INPUTS["exam"])
    )
    assert instance.exams[0].rooms == {"102"}


def test_rows_that_differ_in_any_cell_are_no_repeats(folder):
    assert "--column room='Colour+Room'" in refusal(
        "solve", tables(folder, rooms="Colour,Room,Seats\nRed,1,9\nBlue,1,9\n")
    )
    assert len(cpsched.read(tables(folder, rooms="Colour,Room,Seats\nRed,1,9\nRed,1,9\n")).rooms) == 1


@pytest.mark.parametrize(
    ("feature", "need", "yes", "no"),
    [
        ("Computers", "Computers", "x", ""),
        ("Has computers?", "Needs computers", "Yes", "No"),
        ("has_computers", "Computer required?", "1", "0"),
    ],
)
def test_features_and_needs_as_ticks(tmp_path, feature, need, yes, no):
    rooms = f"Room,Capacity,{feature},Ramp\nHall,90,{no},{yes}\nLab,9,{yes},{no}\nGym,90,{no},{no}\n"
    exams = f"Exam,{need},Ramp\nArt,{yes},{no}\nLaw,{no},{yes}\n"
    office = tables(tmp_path / "exam", slots=SLOTS, rooms=rooms, exams=exams, enrolments="Student,Exam\n1,Art\n2,Law\n")
    assert briefly(cpsched.read(office)).solution.rooms == {"Art": {"Lab": 1}, "Law": {"Hall": 1}}
    talks, people = f"Title,Speaker,{need}\nArt,Ada,{yes}\nLaw,Bo,{no}\n", f"Name,Ramp\nBo,{yes}\n"
    event = tables(tmp_path / "conference", slots=SLOTS, rooms=rooms, talks=talks, people=people)
    assert {p.session: p.room for p in briefly(cpsched.read(event)).solution.placements} == {
        "Art": "Lab",
        "Law": "Hall",
    }
    assert warnings(office) == warnings(event) == ""


@pytest.mark.parametrize("header", ["Active", "Out of service", "Use for exams"])
def test_a_tick_that_is_no_feature_is_warned_of(folder, header):
    assert repr(header) in warnings(tables(folder, rooms=f"Room,Capacity,{header}\nHall,9,yes\nGym,9,no\n"))


def test_a_building_beside_the_room_that_is_asked_for(tmp_path):
    rooms, exams = "Bldg,Rm #,Seats\nNorth,101,9\nSouth,101,9\n", "Exam,Building,Room\nArt,South,101\n"
    instance = cpsched.read(tables(tmp_path, slots=SLOTS, rooms=rooms, exams=exams, **INPUTS["exam"]))
    assert instance.exams[0].rooms == {"South 101"}


@pytest.mark.parametrize(
    ("header", "hall", "gym"), [("Available", "TRUE", "FALSE"), ("Available", "Y", "N"), ("Unavailable", "no", "yes")]
)
def test_a_room_that_is_available_or_not(folder, header, hall, gym):
    plan = briefly(cpsched.read(tables(folder, rooms=f"Room,Capacity,{header}\nGym,9,{gym}\nHall,9,{hall}\n"))).solution
    assert ("Hall" in repr(plan), "Gym" in repr(plan)) == (True, False)
