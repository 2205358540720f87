"""Duties are a part of the plan: shared evenly, kept, edited by hand, and explained where staff are short."""

from collections import Counter

import openpyxl
import pytest
from attrs import evolve
from exam_offices import STAFF, office, rows_of
from helpers import BRIEFLY, answer, briefly, command, refusal, tables, why

import cpsched
from cpsched.exam import Arrangements, Duty, Exam, Instance, Room, Solution, StaffMember, Student
from cpsched.exam.generate import generate

DUTIES = [Duty("Cy Ash", 1, "Hall"), Duty("Cy Ash", 2, "Attic"), Duty("Bo Elm", 3, "Attic")]
PLAN = Solution(
    {"Botany": 1, "Latin": 2, "Optics": 3},
    {"Botany": {"Hall": 3}, "Latin": {"Attic": 1}, "Optics": {"Attic": 2}},
    duties=DUTIES,
)


@pytest.fixture
def staffed(tmp_path):
    cpsched.remember(folder := office(tmp_path, staff=STAFF), invigilators=3)
    return folder


def written(folder, path):
    return cpsched.write(cpsched.read(folder), PLAN, path)


def duties(folder, path):
    return list(cpsched.read_solution(cpsched.read(folder), path).duties)


def edited(path, **cells):
    book = openpyxl.load_workbook(path)
    for cell, value in cells.items():
        book["Duties"][cell] = value
    book.save(path)
    return path


def test_a_larger_office_is_staffed_evenly_and_its_extra_time_gathered():
    instance = evolve(generate(1, exams=60, students=600, rooms=6, arrangements=5, staff=30), invigilators=25)
    result = briefly(instance, 1)
    loads = Counter(duty.invigilator for duty in result.solution.duties)
    assert (len(loads), max(loads.values()) - min(loads.values()) <= 1) == (30, True)
    assert (result.details["disturbed"], result.details["duties"]) == (0, loads.total())


def test_the_search_learns_which_slots_share_their_staff():
    """Each slot alone could be full, but those who work in the early ones take few duties."""
    made = generate(2, exams=40, students=400, rooms=4)
    early, late = range(1, 9), range(9, len(made.slots) + 1)
    staff = [StaffMember(f"Early {n}", unavailable=late, max_duties=2) for n in range(12)]
    staff += [StaffMember(f"Late {n}", unavailable=early) for n in range(12)]
    result = briefly(evolve(made, staff=staff, invigilators=40), 2)
    assert (result.found_by, sum(duty.slot in early for duty in result.solution.duties) <= 24) == ("search", True)


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
def test_keeping_keeps_them_however_uneven_and_whatever_slots_are_added(staffed, tmp_path, suffix):
    old, new = written(staffed, tmp_path / f"old{suffix}"), tmp_path / f"new{suffix}"
    slots = (staffed / "slots.csv").read_text().replace("End\n", "End\n2027-05-07,09:00,12:00\n")
    assert answer("solve", tables(staffed, slots=slots), "--initial", old, "--keep", "-o", new)["tell"] == []
    assert duties(staffed, new) == [duty._replace(slot=duty.slot + 1) for duty in DUTIES]


def test_only_the_duty_of_one_who_is_away_changes_hands(staffed, tmp_path):
    old = written(staffed, tmp_path / "old.xlsx")
    tables(staffed, staff=STAFF.replace("Cy Ash,,", "Cy Ash,2,"))
    assert "Cy Ash invigilates in Attic in slot 2" in answer("check", staffed, old)["violations"][0]
    result = answer("solve", staffed, "--initial", old, "--keep")
    told = [(notice["person"], notice["kind"]) for notice in result["tell"]]
    assert (result["moved"], told) == ([], [("Ann Oak", "added"), ("Cy Ash", "removed")])


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json"])
@pytest.mark.parametrize(("then", "end"), [("no", "12:00"), ("10%", "12:18")])
def test_other_extra_time_is_told_to_the_student_and_the_invigilator(staffed, tmp_path, suffix, then, end):
    old = written(tables(staffed, students=f"Student,Extra time\ns4,{then}\n"), tmp_path / f"old{suffix}")
    assert answer("diff", staffed, old, old)["tell"] == []
    told = answer("solve", tables(staffed, students="Student,Extra time\ns4,25%\n"), "--initial", old, "--keep")["tell"]
    assert [(notice["person"], notice["when"]) for notice in told] == [
        (name, "2027-05-11 09:00 until 12:45") for name in ("Bo Elm", "s4")
    ]
    assert all(f"until {end}, Attic" in notice["before"] for notice in told)


def test_an_examiner_is_told_of_a_move(staffed, tmp_path):
    old = written(staffed, tmp_path / "old.json")
    tables(staffed, exams="Exam,Examiner,Unavailable\nLatin,Dr Quill,2\nBotany,Dr Reed,\n")
    told = {notice["person"]: notice["kind"] for notice in answer("solve", staffed, "--initial", old, "--keep")["tell"]}
    assert (told["Dr Quill"], "Dr Reed" in told) == ("moved", False)


@pytest.mark.parametrize(
    ("texts", "fault"),
    [
        ({"staff": STAFF.replace("Cy Ash,,\n", "")}, "Cy Ash invigilates, but is not among the staff."),
        ({"students": "Student,Own room\ns1,yes\n"}, "Student s1 sits Botany in Hall with 2 others"),
    ],
)
def test_the_past_is_not_rewritten(staffed, tmp_path, texts, fault):
    old = written(staffed, tmp_path / "old.json")
    result = answer("solve", tables(staffed, **texts), "--initial", old, "--keep", "--from", "2027-05-11")
    assert fault in result["explanation"][0] and "fill in Unavailable from now on" in " ".join(result["explanation"])


def test_the_sheet(staffed, tmp_path):
    row = rows_of(written(staffed, tmp_path / "plan.xlsx"), "Duties")[1]
    assert [str(row[title]) for title in ("Invigilator", "Slot", "Start", "End", "Room", "Exams")] == [
        *("Cy Ash", "2", "2027-05-10 12:30:00", "2027-05-10 15:30:00", "Attic", "Latin")
    ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"A2": "ann oak"}, [Duty("Ann Oak", 1, "Hall"), *DUTIES[1:]]),
        ({"B3": 3, "B4": 2}, [DUTIES[0], Duty("Cy Ash", 3, "Attic"), Duty("Bo Elm", 2, "Attic")]),
        ({"A5": "Ann Oak", "B5": 1, "E5": "hall"}, [*DUTIES, Duty("Ann Oak", 1, "Hall")]),
    ],
)
def test_edits_that_are_honoured(staffed, tmp_path, cells, expected):
    path = edited(written(staffed, tmp_path / "plan.xlsx"), **cells)
    assert command("solve", staffed, "--initial", path, "--keep", "-o", again := tmp_path / "again.json").exit_code == 0
    assert sorted(duties(staffed, path)) == sorted(duties(staffed, again)) == sorted(expected)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"A2": "Ann Oka"}, "cell A2: there is no member of staff called 'Ann Oka'; the nearest is 'Ann Oak'"),
        ({"E2": "Barn"}, "cell E2: there is no room 'Barn'"),
        ({"B2": 9}, "cell B2: there is no slot '9'"),
        ({"C2": "2027-05-10 10:00"}, "cell C2: no slot starts then"),
        ({"D2": "2027-05-10 11:00"}, "cell D2: End follows from the plan"),
    ],
)
def test_edits_that_are_refused_by_cell(staffed, tmp_path, cells, message):
    assert message in refusal("check", staffed, edited(written(staffed, tmp_path / "plan.xlsx"), **cells))


def test_duties_are_not_lost_in_silence(staffed, tmp_path):
    old = written(staffed, tmp_path / "old.json")
    assert "no place for duties" in command("solve", staffed, "-o", tmp_path / "plan.sol", "-q", *BRIEFLY).stderr
    assert answer("check", staffed, tmp_path / "plan.sol")["valid"]
    printing = command("report", staffed, tmp_path / "plan.sol", "--papers", "all", "-o", tmp_path / "a.html", "-q")
    assert "it has no duties" in printing.stderr and "names no seats" in printing.stderr
    (staffed / "cpsched.toml").unlink()
    assert "its duties are not checked" in command("check", staffed, old, "-q").stderr


def at_once(sizes, rooms, staff=0, alone=0):
    """Exams in one slot. So many of the first one's students have a room of their own."""
    students = [
        Student(
            f"{exam}-{n}", [f"E{exam}"], arrangements=Arrangements(own_room=True) if n < alone > exam == 0 else None
        )
        for exam, size in enumerate(sizes)
        for n in range(size)
    ]
    return Instance(
        exams=[Exam(f"E{exam}", own_room=len(sizes) > 1) for exam in range(len(sizes))],
        students=students,
        slots=1,
        rooms=[Room(f"R{number}", seats) for number, seats in enumerate(rooms)],
        staff=[StaffMember(f"T{number}") for number in range(staff)],
        invigilators=10 if staff else None,
    )


@pytest.mark.parametrize("method", ["auto", "cpsat"])
@pytest.mark.parametrize(
    ("instance", "advice"),
    [
        (at_once([35], [40], staff=1), ["3 more invigilators"]),
        (at_once([11, 11, 8], [20, 20, 20], staff=3), ["2 more invigilators"]),
        (at_once([9], [20, 3], alone=4), ["3 more small rooms"]),
        (at_once([9], [20], staff=1, alone=1), ["1 more small room", "1 more invigilator"]),
        (at_once([50], [20], staff=1), []),
    ],
)
def test_how_many_more_it_would_take(instance, advice, method):
    assert [part.partition(",")[0] for part in why(instance, method).split("It would take ")[1:]] == advice


@pytest.mark.parametrize(
    ("texts", "parts"),
    [
        (
            {"exams": "Exam,Examiner,Same slot as\nBotany,Dr Quill,Latin\nLatin,Dr Quill,\n"},
            ["Dr Quill examines Botany and Latin", "Botany has to be in the same slot as Latin"],
        ),
        ({"students": "Student,Unavailable\ns1,1-2\n"}, ["Student s1 is unavailable in slot 1"]),
        ({"students": "Student,Needs\ns5,ramp\n"}, ["No slot fits Latin", "s5 needs a room with 'ramp'"]),
        (
            {"students": "Student,Extra time\ns1,25%\n", "exams": "Exam,Fixed slot\nBotany,1\nOptics,2\n"},
            ["s1 has 25% extra time: in slot 1 (2027-05-10 09:00), Botany would last until 12:45"],
        ),
    ],
)
def test_each_rule_is_explained(tmp_path, texts, parts):
    text = why(cpsched.read(office(tmp_path, **texts)))
    assert [part for part in parts if part not in text] == []
