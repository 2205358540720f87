"""Seats are a part of an exam plan, and no edit in a workbook is lost."""

import csv
import json

import openpyxl
import pytest
from helpers import BRIEFLY, CASES, INSTANCES, answer, briefly, command, refusal, saved, tables
from hostile import hostile_instance

import cpsched
from cpsched.exam.facts import Facts
from cpsched.exam.home import Home
from cpsched.exam.search.greedy import with_rooms
from cpsched.exam.seats import seat_everyone

ENROLMENTS = "Student,Exam\n" + "".join(f"s{number},Botany\n" for number in range(2, 6))
SEATS = {"s2": ("Hall", 1), "s3": ("Hall", 2), "s4": ("Hall", 3), "s5": ("Attic", 1)}


@pytest.fixture
def office(tmp_path):
    slots = "Date,Start,End\n2027-05-10,09:00,12:00\n2027-05-11,09:00,12:00\n"
    return tables(tmp_path / "in", enrolments=ENROLMENTS, rooms="Room,Capacity\nHall,3\nAttic,3\n", slots=slots)


def planned(office, path):
    plan = cpsched.exam.Solution({"Botany": 1}, {"Botany": {"Hall": 3, "Attic": 1}})
    return cpsched.write(cpsched.read(office), plan, path)


def seats(office, path):
    instance = cpsched.read(office)
    plan = cpsched.read_solution(instance, path)
    assert cpsched.check(instance, plan).violations == []
    return {student: seat[1:] for student, seat in seat_everyone(instance, plan)["Botany"].items()}


def edited(path, **sheets):
    """For each sheet, new values by cell, or a function of it."""
    book = openpyxl.load_workbook(path)
    for title, change in sheets.items():
        if callable(change):
            change(book[title])
        for cell, value in {} if callable(change) else change.items():
            book[title][cell] = value
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"enrolments": ENROLMENTS + "s1,Botany\n"}, SEATS | {"s1": ("Attic", 2)}),
        ({"enrolments": ENROLMENTS.replace("s2,Botany\n", "")}, {name: SEATS[name] for name in ("s3", "s4", "s5")}),
        ({"rooms": "Room,Capacity\nGym,50\nAttic,3\nHall,3\n"}, SEATS),
        ({"rooms": "Room,Capacity\nGym,50\nAttic,3\nHall,2\n"}, SEATS | {"s4": ("Attic", 2)}),
        (
            {"slots": "Date,Start,End\n2027-05-11,09:00,12:00\n", "rooms": "Room,Capacity\nGym,50\nHall,3\nAttic,3\n"},
            SEATS,
        ),
    ],
)
def test_nobody_is_reseated_without_need(office, tmp_path, suffix, change, expected):
    old, new = planned(office, tmp_path / f"old{suffix}"), tmp_path / f"new{suffix}"
    command("solve", tables(office, **change), "--initial", old, "--keep", "-o", new)
    assert seats(office, new) == expected


def test_a_latecomer_takes_a_further_room_sooner_than_everyone_moves(office, tmp_path):
    tables(office, rooms="Room,Capacity\nHall,4\n")
    instance = cpsched.read(office)
    old = briefly(instance).solution
    tables(office, rooms="Room,Capacity\nHall,4\nGym,50\n", enrolments=ENROLMENTS + "s1,Botany\n")
    result = briefly(cpsched.read(office), initial=old, keep=True)
    assert [(notice["person"], notice["room"]) for notice in result.details["tell"]] == [("s1", "Gym")]


@pytest.mark.parametrize("options", [("--pin", "Botany"), ("--from", "2027-05-11")])
def test_an_exam_that_is_held_keeps_its_split(office, tmp_path, options):
    old = planned(office, tmp_path / "old.xlsx")
    tables(office, rooms="Room,Capacity\nHall,9\nAttic,9\n", enrolments=ENROLMENTS + "s2,Law\n")
    assert answer("solve", office, "--initial", old, *options, "-o", new := tmp_path / "new.csv")["status"] == "optimal"
    assert seats(office, new) == SEATS


@pytest.mark.parametrize("is_dated", [True, False])
@pytest.mark.parametrize(("slot", "room"), [(2, "Hall"), (1, "Attic")])
@pytest.mark.parametrize("suffix", [".csv", ".json", ".xlsx"])
def test_an_exam_that_is_moved_by_hand_leaves_others_their_seats(office, tmp_path, suffix, slot, room, is_dated):
    tables(office, enrolments="Student,Exam\nAda,Art\ns2,Botany\n", **{} if is_dated else {"slots": "Slot\n1\n2\n"})
    plan = cpsched.exam.Solution({"Art": 1, "Botany": slot}, {"Art": {"Hall": 1}, "Botany": {room: 1}})
    path = cpsched.write(cpsched.read(office), plan, tmp_path / f"plan{suffix}")
    if suffix == ".json":
        document = json.loads(path.read_text())
        document["slots"]["Art"], document["rooms"]["Art"] = slot, {room: 1}
        saved(path, json.dumps(document))
    elif suffix == ".csv":
        header, art, botany = csv.reader(path.read_text("utf-8-sig").splitlines())
        art[1], art[header.index("Room")] = slot, room
        with path.open("w", newline="") as stream:
            csv.writer(stream).writerows([header, art, botany])
    else:
        edited(path, Plan={"B2": slot, "E2" if is_dated else "C2": room})
    assert seats(office, path) == {"s2": (room, 1)}


def test_a_public_plan_names_nobody(office, tmp_path):
    for suffix in (".csv", ".json"):
        command("solve", office, "--public", "-o", path := tmp_path / f"plan{suffix}", *BRIEFLY)
        assert "s2" not in path.read_text("utf-8")


def test_the_checker_refuses_a_seat_that_is_given_twice(office, tmp_path):
    path = planned(office, tmp_path / "plan.csv")
    saved(path, path.read_text("utf-8-sig").replace("s3=2", "s3=1"))
    assert "The seat 1 in Hall" in answer("check", office, path)["violations"][0]


@pytest.mark.parametrize(
    ("sheets", "changes"),
    [
        ({"Seats": {"D2": 2, "D3": 1}}, {"s2": ("Hall", 2), "s3": ("Hall", 1)}),
        ({"Seats": {"E2": "s5", "E5": "s2"}}, {"s2": ("Attic", 1), "s5": ("Hall", 1)}),
        ({"Students": {"F3": "attic"}}, {"s3": ("Attic", 2)}),
        ({"Students": {"F2": "Attic"}}, {"s2": ("Attic", 2)}),
        ({"Seats": {"D5": 3}, "Students": {"G5": 3}}, {"s5": ("Attic", 3)}),
        ({"Plan": {"B2": 2, "B3": 2}}, {}),
        ({"Plan": {"F2": 2, "F3": 2}}, {"s4": ("Attic", 2)}),
        ({"Plan": {"B2": 2, "B3": 2}, "Grid": {"C2": None, "D2": None, "C3": "Botany", "D3": "Botany (1)"}}, {}),
        ({"Seats": lambda page: page.move_range("A2:F2", rows=9), "Grid": lambda page: page.insert_rows(1)}, {}),
    ],
)
def test_edits_that_are_honoured(office, tmp_path, sheets, changes):
    path = edited(planned(office, tmp_path / "plan.xlsx"), **sheets)
    assert command("report", office, path, "-o", again := tmp_path / "again.xlsx").exit_code == 0
    assert seats(office, again) == SEATS | changes


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Seats": {"D2": 2}}, "sheet 'Seats', cell D2: seat 2 in Hall is that of s3"),
        ({"Seats": {"D2": 9}}, "cell D2: the seats of Hall run from 1 to 3"),
        ({"Seats": {"A2": "Halll"}}, "cell A2: there is no room 'Halll'; the nearest is 'Hall'"),
        ({"Seats": {"E2": "s9"}}, "cell E2: 's9' does not sit Botany"),
        ({"Seats": {"E2": "s3"}}, "cell E2: s3 has another seat"),
        ({"Seats": {"B3": 2}}, "cell B3: all who sit Botany have one time"),
        ({"Seats": {"D5": 2}, "Students": {"G5": 3}}, "s5 has another seat for Botany in sheet 'Students', row 5"),
        ({"Seats": lambda page: page.delete_rows(3)}, "the row of s3 for Botany was deleted"),
        ({"Grid": {"C2": None, "C3": "Botany (3)"}}, "sheet 'Grid', cell C2: it was emptied"),
        ({"Grid": {"C2": "Botany (2)"}}, "sheet 'Grid', cell C2: it was changed to 'Botany (2)'"),
        ({"Grid": lambda page: page.delete_rows(2)}, "was deleted"),
        ({"Plan": lambda page: setattr(page, "title", "May")}, "its sheet 'Plan' was renamed"),
        ({"Plan": {"D2": "2027-05-10 13:00"}}, "sheet 'Plan', cell D2: End was changed"),
    ],
)
def test_edits_that_are_refused_by_cell(office, tmp_path, sheets, message):
    assert message in refusal("check", office, edited(planned(office, tmp_path / "plan.xlsx"), **sheets))


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Seats": {"G1": "Notes", "G2": "left-handed"}}, "the column G ('Notes') was added"),
        ({"Grid": {"H2": "ask Bo"}}, "the column H ('ask Bo') was added"),
        ({"Plan": {"K1": "Notes", "K2": "ask Bo"}}, "the column K ('Notes') was added"),
        ({"Plan": lambda page: setattr(page["A2"], "comment", openpyxl.comments.Comment("ask", "Bo"))}, "comments"),
    ],
)
def test_what_people_add_is_named_and_never_overwritten(office, tmp_path, sheets, message):
    path = edited(planned(office, tmp_path / "plan.xlsx"), **sheets)
    before = path.read_bytes()
    assert message in command("solve", office, "--initial", path, "--keep", "-o", path, "-q").stderr
    assert (tmp_path / "plan-before.xlsx").read_bytes() == before
    assert command("solve", office, "--initial", path, "--keep", "-o", path, "-q").stderr == ""


def test_seats_that_are_gone_are_missed(office, tmp_path):
    def delete(page):
        page.parent.remove(page)

    path = edited(planned(office, tmp_path / "plan.xlsx"), Seats=delete, Students=delete)
    assert "seats are given anew" in command("check", office, path, "-q").stderr
    assert "names no seats" in command("diff", office, path, path, "-q").stderr


def test_rows_that_are_put_into_one_room_add_up(office, tmp_path):
    old = planned(office, tmp_path / "old.xlsx")
    new = edited(
        planned(tables(office, rooms="Room,Capacity\nHall,4\nAttic,3\n"), tmp_path / "new.xlsx"), Plan={"E3": "Hall"}
    )
    assert seats(office, new) == SEATS | {"s5": ("Hall", 4)}
    assert answer("diff", office, old, new)["moved"] == ["Botany: Hall (3) + Attic (1) -> Hall, at the same time"]


@pytest.mark.parametrize(
    ("name", "sheet", "cell"), [("conference/weekend", "Grid", "C2"), ("tv/cafe.json", "Staff", "F2")]
)
def test_the_other_problems_refuse_by_cell_too(tmp_path, name, sheet, cell):
    command("solve", INSTANCES / name, "-o", path := tmp_path / "plan.xlsx", *BRIEFLY)
    assert f"sheet {sheet!r}, cell {cell}" in refusal(
        "check", INSTANCES / name, edited(path, **{sheet: {cell: "Moss"}})
    )


@pytest.mark.parametrize("problem", ["tv", "conference", "exam"])
def test_saving_a_workbook_again_is_no_edit(tmp_path, problem, caplog):
    instance = hostile_instance(problem)
    path = edited(cpsched.write(instance, briefly(instance).solution, tmp_path / "plan.xlsx"))
    source = cpsched.reading.source.Source(path)
    assert [
        line for page in source.pages.values() for line in [*page.removed, *(x for x in page.lines if x.edited)]
    ] == []
    assert all(page.has_witness for page in source.pages.values())


def test_edits_in_a_workbook_of_version_2(tmp_path):
    case, grid = CASES / "plans/seat-edits-dropped", CASES / "plans/grid-edit"
    swapped = SEATS | {"s2": ("Attic", 1), "s5": ("Hall", 1)}
    assert seats(case / "in", case / "edited.xlsx") == swapped
    copy = saved(tmp_path / "copy.xlsx", (case / "edited.xlsx").read_bytes())
    assert seats(case / "in", edited(copy, Students={"F2": "Hall", "F5": "Attic"})) == swapped
    assert "sheet 'Grid', cell C2" in refusal("check", grid / "in", grid / "plan.xlsx")


def test_an_exam_that_nobody_sits_stays_in_its_room(office):
    instance = cpsched.read(tables(office, exams="Exam,Minutes\nLatin,60\n", rooms="Room,Capacity\nHall,9\nAttic,3\n"))
    facts = Facts(instance)
    old = cpsched.exam.Solution({"Botany": 1, "Latin": 2}, {"Botany": {"Hall": 4}, "Latin": {"Hall": 0}})
    assert facts.solution(with_rooms(facts, facts.plan(old).slots, Home(facts, old))) == old
