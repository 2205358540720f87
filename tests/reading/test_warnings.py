"""What could change the schedule is warned of, nothing else is, and the advice works."""

import re
import shlex

import openpyxl
import pytest
from helpers import BRIEFLY, command, refusal, saved, tables, warnings

import cpsched

OFFICE = {
    "enrolments": "Student,Exam\nS1,Art\nS1,Law\nS2,Art\n",
    "slots": "Date,Start,End\n2027-05-10,09:00,12:00\n2027-05-11,09:00,12:00\n2027-05-12,09:00,12:00\n",
}
EVENT = {
    "talks": "Title,Speakers\nKites,Ada Lim\nMaps,Bo Ray\n",
    "rooms": "Room,Capacity\nHall,90\n",
    "slots": OFFICE["slots"],
}


@pytest.mark.parametrize(
    "texts",
    [
        OFFICE | {"rooms": "Room ID,Room number,Capacity\nR1,101,9\nR2,102,9\n"},
        OFFICE | {"enrolments": "Student,Exam,Status,Max attempts\nS1,Art,Enrolled,2\nS1,Law,Registered,2\n"},
        OFFICE | {"students": "Student ID,Name,Class\nS1,Kim,10A\nS2,Bo,10B\n"},
        OFFICE | {"exams": "Exam,Calculator allowed\nArt,N\nLaw,Y\n"},
        EVENT | {"talks": 'Title,Authors\nKites,"Lim, Ada; Ray, Bo"\n'},
        OFFICE | {"README": "How to fill this in\nAsk the office\n"},
        OFFICE | {"rooms": "Room,Capacity\n", "exams": "Exam,Minutes\n"},
        OFFICE | {"exams": "ID,Course code,Name,Credits\n1,Art,Drawing,5\n2,Law,Torts,10\n"},
        EVENT | {"rooms": "Room ID,Room number,Room name,Capacity\nR1,101,Hall,9\nR2,102,Attic,9\n"},
        EVENT | {"talks": "#,Authors,Title,Decision\n1,Ada Lim,Kites,ACCEPT\n2,Bo Ray,Maps,Accept (poster)\n"},
        EVENT | {"people": "Person,Availability\n", "preferences": "Person,Session,Preference\n"},
    ],
)
def test_ordinary_files_get_no_alarm(tmp_path, texts):
    assert warnings(tables(tmp_path, **texts)) == ""


@pytest.mark.parametrize(
    ("problem", "emptied"), [("exam", ["Exams", "Rooms"]), ("conference", ["People", "Preferences"])]
)
def test_an_emptied_sheet_of_a_template(tmp_path, problem, emptied):
    command("template", problem, "-o", path := tmp_path / "in.xlsx")
    book = openpyxl.load_workbook(path)
    for title in emptied:
        book[title].delete_rows(2, 100)
    book.save(path)
    assert warnings(path) == ""


def test_a_plan_whose_start_was_edited(tmp_path):
    instance, plan = cpsched.read(folder := tables(tmp_path / "in", **OFFICE)), tmp_path / "plan.csv"
    cpsched.write(instance, cpsched.exam.Solution({"Art": 1, "Law": 2}), plan)
    saved(plan, plan.read_text("utf-8").replace("Law,2,2027-05-11", "Law,2,2027-05-12"))
    result = command("check", folder, plan, "-q")
    assert (result.stderr, "valid, objective 8" in result.stdout) == ("", True)


def many(header, row, rows):
    return header + "\n" + "".join(row(n) + "\n" for n in range(rows))


@pytest.mark.parametrize(
    ("texts", "said"),
    [
        (
            OFFICE | {"enrolments": many("Student,Exam", lambda n: f"S{n // 2},E{n % 2}", 300)},
            "300 rows give only 2 exams",
        ),
        (OFFICE | {"enrolments": many("Student,Exam", lambda n: f"S{n},E{n % 5}", 40)}, "no student has two exams"),
        (
            OFFICE | {"enrolments": many("Student,Exam", lambda n: f"{'unknown' if n % 2 else n},E{n}", 90)},
            "'unknown' has 45 exams",
        ),
        (OFFICE | {"enrolments": "Students,Exam\n28,Art\n30,Art\n25,Law\n"}, "look like head counts"),
        (OFFICE | {"enrolments": "Student,Exam,Status\nS1,Art,Withdrawn\nS1,Law,Withdrawn\n"}, "'Withdrawn'"),
        (OFFICE | {"slots": "Date,Notes\n2027-05-10,\n2027-05-11,Morning only\n"}, "('Morning only') was not used"),
        (OFFICE | {"slots": "From,To\n2027-05-14,2027-05-17\n"}, "weekends too"),
        (OFFICE | {"slots": "Date,AM,PM\n2027-05-14,,\n"}, "colours are not read"),
        (OFFICE | {"closed": "Date,Room\n2027-05-10,Lab\n"}, "a column Unavailable"),
        (
            EVENT | {"talks": "Title,Authors,Outcome\nKites,Ada,Accept\nMaps,Bo,Reject\n"},
            "left out, by their state: 1 reject",
        ),
        (OFFICE | {"rooms": ""}, "rooms.csv: not used: the file is empty"),
        (OFFICE | {"exams": "Exam,Not on,Unavailable\nArt,1,2\n"}, "'Unavailable' ('2') was not used"),
        (OFFICE | {"exams": "Exam,Title\nArt,Drawing, advanced\n"}, "cells beyond the last header"),
        (
            EVENT | {"talks": many("Title,Speaker", lambda n: f"T{n},{f'P{n}' if n % 10 else 'Staff'}", 60)},
            "'Staff' is a speaker of 6",
        ),
        (EVENT | {"talks": "Title,Speaker,Decision\nKites,Ada,ACCEPT\nMaps,Bo,\n"}, "1 with no state"),
        (EVENT | {"talks": "Title,Authors\nKites,Di Yew\nMaps,D. Yew\n"}, "may be one person"),
        (EVENT | {"talks": "Title,Authors\nKites,Di Yew et al.\n"}, "`et al.` stands for"),
    ],
)
def test_what_is_not_believable_or_is_dropped(tmp_path, texts, said):
    assert said in warnings(tables(tmp_path, **texts))


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (OFFICE | {"enrolments": "Student,Exam\n"}, "no student has an exam"),
        (EVENT | {"talks": "Title,Speakers\n"}, "it lists no session"),
        (EVENT | {"talks": "Title,Speakers,Decision\nKites,Ada,REJECT\n"}, "all its sessions are left out"),
        (EVENT | {"rooms": "Room,Capacity\n"}, "it lists no room"),
        (OFFICE | {"exams": "Exam,Hours\nArt,1.30\n"}, "is 1.30 hours and minutes"),
    ],
)
def test_what_cannot_be_meant_is_refused(tmp_path, texts, message):
    assert message in refusal("solve", tables(tmp_path, **texts))


_OPTION = re.compile(r"""--(?:column|table) (?:'[^']*'|"[^"]*"|[^\s'",;])+""")


@pytest.mark.parametrize(
    "texts",
    [
        OFFICE | {"enrolments": 'Student,Exam\nS1,"Art, Law"\nS2,Music\n'},
        OFFICE | {"enrolments": "Student,Exam\nS1,Art; Law\nS1,Music\n"},
        OFFICE | {"enrolments": "Student,Exam\nS1,Art,Law\n"},
        OFFICE | {"enrolments": "ID,Name,Exam\n7,Kim,Art\n9,Kim,Law\n"},
        OFFICE | {"enrolments": "Kennung,Name,Exam\nk7,Kim,Art\nk7,Kim,Law\nk9,Kim,Art\n"},
        OFFICE | {"enrolments": "Student,Subject,Paper\n1,Maths,1\n1,Maths,2\n2,French,1\n"},
        OFFICE | {"enrolments": "Student,Subject,Teil\n1,Art,a\n1,Art,b\n1,Law,a\n"},
        OFFICE | {"enrolments": "Exam,Students\nArt,120\nLaw,45\n"},
        OFFICE | {"enrolments": "Students,Exam\n28,Art\n30,Art\n25,Law\n"},
        OFFICE | {"enrolments": "Student,Exam,Room\nS1,Art,A\nS1,Law,B\n", "rooms": "Room,Capacity\nA,9\n"},
        OFFICE | {"enrolments": "Student,Exam,Student's status\nS1,Art,Withdrawn\nS1,Law,\n"},
        OFFICE | {"enrolments": "Student,Exam,Status,Status\nS1,Art,a,\nS1,Law,b,\n"},
        OFFICE | {"exams": "Exam,Duration\nArt,2\n"},
        OFFICE | {"exams": "Exam,Title\nArt,Drawing, advanced\n"},
        OFFICE | {"last year's": "Exam,Slot\nArt,1\n"},
        OFFICE | {"room preferences": "Exam,Minutes\nArt,60\n"},
        {"list": "Title\nKites\n", "votes": "Name,Kites\nCy,yes\n", "rooms": EVENT["rooms"], "slots": EVENT["slots"]},
        OFFICE | {"key dates": "Date,Event\n2027-07-20,Results day\n"},
        OFFICE | {"slots": "Date\n2027-05-10\n2027-05-11\n", "key dates": "Date,Event\n2027-07-20,Results day\n"},
        OFFICE | {"withdrawn": "Student,Exam\nS9,Art\n"},
        OFFICE | {"my list": "Colour,Shape\nRed,Round\n"},
        OFFICE | {"rooms": "Colour,Room,Seats\nRed,1,9\nBlue,1,9\n"},
        OFFICE | {"slots": "Date,Start,Notes\n2027-05-10,9:00,Gym unavailable\n2027-05-11,9:00,\n"},
        OFFICE | {"slots": "Datum,Od,Do\n2027-05-10,9:00,11:00\n2027-05-11,9:00,11:00\n"},
        EVENT | {"rooms": "Room,Miejsca,Okna\nHall,90,4\n"},
        EVENT | {"talks": "Name,Title\nAda Lim,Kites\n"},
        EVENT | {"talks": "Title,Speakers,Duration\nKites,Ada,45\n"},
        EVENT | {"talks": "Title,Speakers,Decision\nKites,Ada,REJECT\n"},
        EVENT | {"talks": "Title,Speaker,Advisor\nKites,Ada Lim,Bo Ray\n"},
        EVENT | {"talks": "Session name,Title,Authors\nAir,Kites,Ada Lim\nAir,Gliders,Bo Ray\n"},
        EVENT | {"talks": "#,Title,Authors\n1,Kites,Ada Lim\n2,Kites,Ada Lim\n"},
        EVENT | {"talks": "Proposal title,Speaker names,Room\nKites,Ada Lim,Hall\n"},
        EVENT | {"votes": "Person,Session,Stimme\nCy,Kites,no\nCy,Maps,yes\n"},
        EVENT | {"votes": "Name,Kites,Mapps\nCy,yes,yes\n"},
        EVENT | {"votes": "Name,Kites,Lunch\nCy,yes,yes\n"},
    ],
)
def test_each_hint_works_when_it_is_followed(tmp_path, texts):
    """It is taken, the input is then read, and the message is gone."""
    folder = tables(tmp_path, **texts)
    lines = command("solve", folder, "-q", *BRIEFLY).stderr.splitlines()
    hints = [
        (line, hint) for line in lines for hint in _OPTION.findall(line) if not re.search("ROLE|HEADER|NAME", hint)
    ]
    assert hints
    for line, hint in hints:
        assert line not in warnings(folder, *shlex.split(hint)), hint


def test_columns_by_number_lose_no_first_row(tmp_path):
    path = saved(tmp_path / "e.csv", "S1,Art\nS2,Law\nS2,Music\n")
    assert "--column student=#NUMBER --column exam=#NUMBER" in refusal("solve", path, "--slots", 3)
    assert [s.name for s in cpsched.read(path, slots=3, column=["student=#1", "exam=#2"]).students] == ["S1", "S2"]
    saved(path, "Kim,Art\nBo,Law\n")
    assert "was taken for the header" in warnings(path, "--slots", 3, "--column", "student=#1", "--column", "exam=#2")


@pytest.mark.parametrize("scope", ["", "enrolments."])
def test_columns_by_number_leave_other_tables_alone(tmp_path, scope):
    folder = tables(tmp_path, enrolments="101,ART1,9\n101,LAW1,9\n102,ART1,7\n", sittings=OFFICE["slots"])
    columns = [f"{scope}student=#1", f"{scope}exam=#2"]
    assert cpsched.inspect(folder, column=columns).counts == {"exams": 2, "students": 2, "slots": 3}
    assert "the column '#3'" in warnings(folder, *(f"--column={column}" for column in columns))
