"""Closed slots, and slots from several tables."""

import openpyxl
import pytest
from helpers import refusal, tables, warnings
from openpyxl.styles import Font

import cpsched

ENROLMENTS = "Student,Exam\nS1,Art\nS2,Law\n"
FIRST, SECOND = "2027-05-10", "2027-05-11"


def starts(folder, **texts):
    return [
        slot.when.replace("2027-05-", "") for slot in cpsched.read(tables(folder, enrolments=ENROLMENTS, **texts)).slots
    ]


@pytest.mark.parametrize(
    "closed",
    ["NO EXAM", "No exams", "closed", "Closed for graduation", "Bank holiday", "-", "n/a", "0", "no", "TBC", ""],
)
@pytest.mark.parametrize("opened", ["yes", "✓", "120"])
def test_a_closed_cell(tmp_path, closed, opened):
    grid = f"Date,09:00-12:00,Afternoon (2pm - 5pm)\n{FIRST},{closed},{opened}\n{SECOND},{opened},{closed}\n"
    assert starts(tmp_path, slots=grid) == ["10 14:00", "11 09:00"]
    assert warnings(tmp_path) == ""


@pytest.mark.parametrize(
    "slots",
    [
        f"Date,Morning,Afternoon\n{FIRST},closed,14:00-17:00\n{SECOND},09:00-12:00,\n",
        f"Date,09:00,14:00\n{FIRST},X,✓\n{SECOND},✓,X\n",
        f"Date,09:00,14:00\n{FIRST},NO EXAM,\n{SECOND},,NO EXAM\n",
        f"Time,{FIRST},{SECOND}\n09:00,closed,open\n14:00,open,closed\n",
        *(
            f"Date,Start,{header}\n{FIRST},09:00,{no}\n{FIRST},14:00,{yes}\n{SECOND},09:00,{yes}\n{SECOND},14:00,{no}\n"
            for header, yes, no in [
                ("Available", "yes", "no"),
                ("Available", "x", ""),
                ("Available", "", "no"),
                ("Open", "TRUE", "FALSE"),
                ("Active", "1", "0"),
                ("Closed", "", "x"),
                ("Closed?", "no", "yes"),
                ("Blocked", "", "Graduation"),
                ("Status", "open", "closed"),
                ("Status", "", "Cancelled"),
                ("Notes", "closed book", "No exams (staff meeting)"),
                ("Seats", "90", "closed"),
            ]
        ),
        f"Date,Start\n{FIRST},14:00\n{SECOND},09:00\n2027-05-12,Holiday\n",
    ],
)
def test_other_ways_to_close_a_slot(tmp_path, slots):
    assert starts(tmp_path, slots=slots) == ["10 14:00", "11 09:00"]
    assert warnings(tmp_path) == ""


@pytest.mark.parametrize(
    ("slots", "message"),
    [
        (f"Date,Morning,Evening\n{FIRST},yes,Sports day\n", "line 2: does 'Sports day' under 'Evening' close"),
        (f"Date,Morning,Evening\n{FIRST},09:00-12:00,X\n", "does 'X' under 'Evening' close"),
        (f"Date,Start,Status\n{FIRST},09:00,Graduation\n", "does 'Graduation' under 'Status' close"),
        (f"Date,Start,Notes\n{FIRST},09:00,Gym unavailable after ten\n", "--column ignore='Notes'"),
        (f"Date,AM,PM\n{FIRST},closed,\n{SECOND},,\nSubject to change\n", "line 4: this row has no date"),
        (f"Date,Start,Status\n{FIRST},09:00,closed\n", "there is no slot that is open"),
    ],
)
def test_what_may_close_a_slot_is_refused(tmp_path, slots, message):
    assert message in refusal("solve", tables(tmp_path, enrolments=ENROLMENTS, slots=slots))


def test_a_struck_slot_is_refused(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Date", "Start"], [FIRST, "09:00"], [SECOND, "09:00"]):
        book.active.append(row)
    book.active["A3"].font = Font(strike=True)
    book.save(tmp_path / "slots.xlsx")
    assert "row 3: this slot is struck through" in refusal("solve", tables(tmp_path, enrolments=ENROLMENTS))


@pytest.mark.parametrize(
    "texts",
    [
        {
            "days": f"Day,Date\nMon,{FIRST}\nTue,{SECOND}\n",
            "periods": "Period,Start,End\n1,9:00,12:00\n2,14:00,17:00\n",
        },
        {"a": f"Exam date\n{FIRST}\n{SECOND}\n", "b": "Time\n9am - 12pm\n2pm - 5pm\n"},
        {"dates": f"From,To\n{FIRST},{SECOND}\n", "times": "Time\n9:00\n14:00\n"},
        {
            "dates": f"Start date,End date\n{FIRST},2027-05-12\n",
            "times": "Time\n9:00\n14:00\n",
            "holidays": "2027-05-12\n",
        },
        {
            "dates": f"Date\n{FIRST}\n{SECOND}\n",
            "times": "Time\n9:00\n14:00\n19:00\n",
            "closed": f"Date,Session\n{FIRST},Evening\n{SECOND},Evening\n",
        },
        {"dates": f"{FIRST}\n{SECOND}\n", "times": "09:00\n14:00\n"},
        {"dates": f"ID,Date,Available\n1,{FIRST},y\n2,{SECOND},y\n3,2027-05-12,n\n", "times": "Start\n9:00\n14:00\n"},
        {
            "dates": f"Date\n{FIRST}\n{SECOND}\n2027-05-12\n",
            "times": "Time\n9:00\n14:00\n",
            "holidays": "Date,Name\n2027-05-12,May fair\n",
        },
        {
            "dates": f"Date\n{FIRST}\n{SECOND}\n2027-05-12\n2027-05-13\n",
            "times": "Time\n9:00\n14:00\n",
            "closed dates": "From,To\n2027-05-12,2027-05-13\n",
        },
    ],
)
def test_dates_and_times_apart(tmp_path, texts):
    assert starts(tmp_path, **texts) == ["10 09:00", "10 14:00", "11 09:00", "11 14:00"]


def test_the_penalties_of_a_date_and_a_time_add_up(tmp_path):
    texts = {"dates": f"Date,Penalty\n{FIRST},\n{SECOND},5\n", "times": "Session,Penalty\nMorning,\nAfternoon,2\n"}
    assert [s.penalty for s in cpsched.read(tables(tmp_path, enrolments=ENROLMENTS, **texts)).slots] == [0, 2, 5, 7]


def test_a_conference_has_the_same_tables(tmp_path):
    texts = {"dates": f"Date\n{FIRST}\n{SECOND}\n", "times": "Start,End,Status\n9:00,10:00,\n10:00,11:00,closed\n"}
    instance = cpsched.read(tables(tmp_path, talks="Title,Speaker\nKites,Ada\n", rooms="Room\nHall\n", **texts))
    assert [slot.label for slot in instance.slots] == [f"{FIRST} 09:00", f"{SECOND} 09:00"]


@pytest.mark.parametrize("day", [FIRST, "Monday"])
def test_a_slot_with_no_end(tmp_path, day):
    slots = cpsched.read(tables(tmp_path, enrolments=ENROLMENTS, slots=f"Day,Start\n{day},9:00\n{day},11:30\n")).slots
    assert [(slot.length, slot.end) for slot in slots] == [(150, None), (None, None)]


def test_breaks_under_any_header(tmp_path):
    rows = [
        f"{FIRST},{9 + n}:00,{10 + n}:00,{what}" for n, what in enumerate(["Registration", "Talks", "Lunch", "Talks"])
    ]
    slots = "\n".join(["Date,Start,End,Activity", *rows])
    instance = cpsched.read(tables(tmp_path, talks="Title,Speaker\nKites,Ada\n", rooms="Room\nHall\n", slots=slots))
    assert [slot.start.hour for slot in instance.slots] == [10, 12]


def test_an_old_sheet_is_set_aside(tmp_path):
    old = {"slots 2026 (old)": "Date,Start\n2026-05-10,09:00\n"}
    assert starts(tmp_path, slots=f"Date,Start\n{FIRST},09:00\n", **old) == ["10 09:00"]
    assert "its name sets it aside" in warnings(tmp_path)
