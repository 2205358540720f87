"""Arrangements, examiners and staff, as offices write them."""

import openpyxl
import pytest
from exam_offices import STAFF, TEXTS, office
from helpers import CASES, briefly, refusal, saved, tables, warnings

import cpsched
from cpsched.exam import Arrangements, StaffMember

QUARTER = Arrangements(extra_percent=25)


def arrangements(tmp_path, **texts):
    return cpsched.read(office(tmp_path, **texts)).arrangements


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        *(("Extra time", cell, 150) for cell in ("25%", "+25 %", "0.25", "1.25", "1.25x", "30 min", "0:30")),
        *(("Extra time", cell, 150) for cell in ("15 min per hour", "15 mins/hr", "25% extra time", "Yes (25%)")),
        *(("Extra time", cell, 180) for cell in ("time and a half", "1 h", "25% + 30 min")),
        *(("Extra time", cell, 120) for cell in ("no", "0", "-", "0%")),
        ("Extra time", "33.3%", 160),
        ("25% extra time", "x", 150),
        ("Extra time (30 min)", "yes", 150),
        ("ET", "25%", 150),
        ("Access arrangements", "25% extra time", 150),
        ("Extra time (%)", "25", 150),
        ("extra_time_minutes", "25", 145),
        ("Additional time (min/hour)", "10", 140),
    ],
)
def test_extra_time_on_two_hours(tmp_path, header, cell, minutes):
    found = arrangements(tmp_path, students=f"Student,{header}\ns1,{cell}\n")
    assert found.get("s1", Arrangements()).extended(120) == minutes


def test_a_cell_formatted_as_a_percentage(tmp_path):
    book = openpyxl.Workbook()
    for row in (("Student", "Extra time"), ("s1", 0.25), ("s2", 1.5)):
        book.active.append(row)
    book.active["B2"].number_format = book.active["B3"].number_format = "0%"
    book.save(office(tmp_path) / "students.xlsx")
    assert cpsched.read(tmp_path / "in").arrangements == {"s1": QUARTER, "s2": Arrangements(extra_percent=150)}


def test_a_bare_number_is_refused_with_options_that_work(tmp_path):
    folder = office(tmp_path, students="Student,Extra time\ns1,25\n")
    assert "line 2: is the extra time of 25 per cent, or minutes?" in refusal("solve", folder)
    assert cpsched.read(folder, column=["extra-percent=Extra time"]).arrangements == {"s1": QUARTER}
    assert cpsched.read(folder, column=["extra-minutes=Extra time"]).arrangements["s1"].extra_minutes == 25


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"students": "Student,Extra time\ns1,yes\n"}, "'yes' does not say how much extra time"),
        ({"students": "Student,Extra time\ns1,25%\ns1,50%\n"}, "line 3: s1 has 25% extra time in another row"),
        ({"students": "Student,Own room\ns1,perhaps\n"}, "must be yes or no"),
        ({"students": "Student,Unavailable\ns1,Blursday\n"}, "there is no slot 'blursday'"),
        ({"staff": "Name,Max duties\nAnn,2\nAnn,3\n"}, "'Ann' is in row 2 too"),
        ({"staff": "Staff ID,Name,Unavailable\n7,Ann,1\n9,Ann,2\n"}, "'Ann' is in row 2 too"),
        ({"staff": "Name,Max duties\nAnn,-1\n"}, "line 2: max_duties must be from 0"),
        ({"exams": "Exam,Mode,Rooms\nBotany,online,Hall\n"}, "Botany is online, and so takes no room"),
    ],
)
def test_refusals(tmp_path, texts, message):
    assert message in refusal("solve", office(tmp_path, **texts))


NAMED = "Student ID,Student name,Exam\n1,Ada Fern,Botany\n1,Ada Fern,Optics\n2,Bo Moss,Botany\n"


@pytest.mark.parametrize(
    "texts",
    [
        {"students": "Student ID,Extra time\n01,25%\n"},
        {"students": "Student ID,Extra time\n1.0,25%\n"},
        {"students": "Name,Extra time\nada fern,25%\n"},
        {"arrangements": "ID,Name,Class,Extra time\n1,Ada Fern,10A,25%\n2,Bo Moss,10B,\n"},
        {"export": "Candidate number,Extra time\n1,25%\n"},
        {"enrolments": "Student,Name,Exam,Extra time\n1,Ada Fern,Botany,25%\n1,Ada Fern,Optics,25%\n2,Bo,Botany,\n"},
        {"enrolments": "Student,Name,Extra time,Botany,Optics\n1,Ada Fern,25%,x,x\n2,Bo Moss,,x,\n"},
        {"enrolments": "Student,Exams\n1,Botany; Optics\n2,Botany\n", "students": "ID,Name,Extra time\n1,Ada Fern,25%"},
    ],
)
def test_wherever_the_columns_stand(tmp_path, texts):
    instance = cpsched.read(folder := office(tmp_path, **{"enrolments": NAMED} | texts))
    assert (instance.arrangements, instance.student["1"].full_name) == ({"1": QUARTER}, "Ada Fern")
    assert instance.sizes == {"Botany": 2, "Optics": 1}
    assert "Extra time" not in warnings(folder)


def test_arrangements_in_words(tmp_path):
    found = arrangements(tmp_path, students='Student,Arrangements\ns1,"25% extra time, separate room; Lift"\ns2,none\n')
    assert found == {"s1": Arrangements(extra_percent=25, own_room=True, needs=["lift"])}


@pytest.mark.parametrize("name", ["students", "support"])
def test_an_exam_beside_arrangements_enrols_nobody(tmp_path, name):
    folder = office(tmp_path, **{name: "Student,Exam,Extra time\ns1,All,25%\ns5,Botany,25%\n"})
    instance = cpsched.read(folder)
    assert (instance.sizes, instance.arrangements) == (
        {"Botany": 3, "Optics": 2, "Latin": 1},
        {"s1": QUARTER, "s5": QUARTER},
    )
    assert "'Exam' enrols nobody here" in warnings(folder)


def test_class_lists_stay_exams_beside_a_table_of_arrangements(tmp_path):
    lists = {"Botany": "Student ID,Extra time\n1,25%\n2,\n", "Optics": "Student ID\n1\n3\n"}
    folder = tables(tmp_path, **lists, arrangements="Student ID,Own room\n3,yes\n", slots=TEXTS["slots"])
    instance = cpsched.read(folder)
    assert instance.sizes == {"Botany": 2, "Optics": 2}
    assert instance.arrangements == {"1": QUARTER, "3": Arrangements(own_room=True)}


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"students": "Student,Extra time\ns11,25%\n"}, "1 student with arrangements but no exam: s11"),
        ({"students": "Student,Needs\ns1,lifts\n"}, "no room has 'lifts'; the nearest is 'lift'"),
        ({"students": "Student,Name,Accommodations\ns1,Ada,a scribe\n"}, "'a scribe' is no extra time, own room or"),
        ({"students": "Student,Extra time\ns1,1.5\n"}, "a bare 0.25 or 1.25 was taken for 25%"),
        ({"enrolments": NAMED, "students": "Student ID,Name,Extra time\n2,Ada Fern,25%\n"}, "2 is Bo Moss elsewhere"),
        ({"staff": "Name,Mon 10 May,Tue 11 May\nAnn,no,yes\nBo,yes,no\n"}, "the column 'Mon 10 May'"),
        ({"exams": "Exam,Minutes,Invigilator\nBotany,60,Ann\nLatin,60,Bo\n"}, "the column 'Invigilator'"),
        ({"enrolments": "Student,Exam,Extra time\ns1,Botany,25%\ns1,Optics,\n"}, "hold for all their exams"),
        ({"exams": "Exam,Examiner\nBotany,Dr Ann Oak\n", "staff": STAFF}, "the nearest is 'Ann Oak'"),
        ({"exams": "Exam,Examiner\nBotany,Dr Oak\nLatin,Dr. Oak\n"}, "look like one examiner"),
        ({"students": "Student,Extra time\ns1,25%\n", "slots": "Slot\n1\n2\n"}, "only where slots have a start"),
    ],
)
def test_what_would_be_lost_is_said(tmp_path, texts, message):
    assert message in warnings(office(tmp_path, **texts))


def test_times_between_slots_limit_how_long_one_can_stay(tmp_path):
    instance = cpsched.read(
        office(
            tmp_path,
            students="Student,Extra time,Unavailable\ns1,25%,Tue after 12:40\n",
            rooms="Room,Capacity,Unavailable,Available\nHall,10,2027-05-10 12:10-12:20,\nAttic,2,,08:00-16:00\n",
            staff="Name,Unavailable\nAnn,Mon 12:30-18:00\n",
        )
    )
    assert instance.arrangements["s1"].free_for == ((3, 220),)
    assert [room.free_for for room in instance.rooms] == [((1, 190),), ((1, 420), (2, 210), (3, 420))]
    assert instance.staff == (StaffMember("Ann", unavailable=[2]),)


def test_slots_with_weekdays_and_no_dates_keep_extra_time_out_of_the_next(tmp_path):
    slots = "Day,Start,End\nMonday,09:00,12:00\nMonday,12:30,15:30\n"
    instance = cpsched.read(office(tmp_path, slots=slots, students="Student,Extra time\ns1,25%\n"))
    assert "would last until 12:45" in " ".join(briefly(instance, 2).explanation)


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("Dr Quill; Dr Reed", ("Dr Quill", "Dr Reed")),
        ('"Dr Quill, Dr Reed"', ("Dr Quill", "Dr Reed")),
        ("Quill and Reed", ("Quill", "Reed")),
        ('"Quill, Ann"', ("Quill, Ann",)),
        ("ann oak", ("Ann Oak",)),
        ("Staff", ()),
        ("TBA", ()),
    ],
)
def test_examiners(tmp_path, cell, names):
    instance = cpsched.read(office(tmp_path, exams=f"Exam,Lecturer\nBotany,{cell}\n", staff=STAFF))
    assert instance.exam["Botany"].examiners == names


@pytest.mark.parametrize(
    "texts",
    [
        {"staff": "Name,Unavailable\nDr Quill,Monday\n"},
        {"examiners": "Name,Available\ndr quill,Tuesday\n"},
        {"exams": "Exam,Examiner,Examiner unavailable\nBotany,Dr Quill,1-2\n"},
    ],
)
def test_an_examiner_who_is_away(tmp_path, texts):
    instance = cpsched.read(office(tmp_path, **{"exams": "Exam,Examiner\nBotany,Dr Quill\n"} | texts))
    assert briefly(instance).solution.slots["Botany"] == 3


@pytest.mark.parametrize(
    ("text", "mode"),
    [
        ("Exam,Room\nBotany,ONLINE\n", "online"),
        ("Exam,Rooms\nBotany,take home\n", "take-home"),
        ("Exam,Type\nBotany,Online exam\nLatin,Written\n", "online"),
        ("Exam,Online\nBotany,yes\nLatin,no\n", "online"),
        ("Exam,Format,Hours\nBotany,Take-home,48\n", "take-home"),
    ],
)
def test_exams_without_a_room(tmp_path, text, mode):
    instance = cpsched.read(office(tmp_path, exams=text, rooms="Room,Capacity\nAttic,2\n"), seats=2)
    assert {name: exam.mode for name, exam in instance.exam.items() if exam.mode} == {"Botany": mode}
    assert briefly(instance).solution.rooms.keys() == {"Optics", "Latin"}


@pytest.mark.parametrize(
    "texts",
    [
        {"staff": "Name,Unavailable,Max duties\nAnn Oak,1,2\nAnn Oak,3,\n"},
        {"invigilators": "First name,Last name,Available,Maximum\nAnn,Oak,2,2\n"},
        {"people": "Proctor,Not available,Max sessions\nAnn Oak,1; 3,2\n"},
    ],
)
def test_staff(tmp_path, texts):
    instance = cpsched.read(office(tmp_path, **texts), invigilators=30)
    assert instance.staff == (StaffMember("Ann Oak", unavailable=[1, 3], max_duties=2),)


def test_invigilators_need_staff_and_rooms(tmp_path):
    folder = office(tmp_path)
    assert "needs a table of staff" in refusal("solve", folder, "--invigilators", 30)
    staff = saved(tmp_path / "x.csv", STAFF)
    assert len(cpsched.read(folder, invigilators=30, staff_table=staff).staff) == 3
    (folder / "rooms.csv").unlink()
    assert "needs a table of rooms" in refusal("solve", folder, "--invigilators", 30, "--staff-table", staff)


def test_a_building_that_is_part_of_the_rooms_names(tmp_path):
    rooms = "Building,Room,Capacity\nNorth,1,2\nSouth,1,2\nSouth,2,1\nEast,1,2\n"
    plan = briefly(cpsched.read(office(tmp_path, rooms=rooms)), 1).solution
    assert plan.rooms["Botany"] == {"South 1": 2, "South 2": 1}


def test_the_cases():
    def solved(name):
        return briefly(cpsched.read(CASES / "exam-day" / name / "in")).solution

    slots = solved("examiner-two-at-once").slots
    assert slots["Botany"] != slots["Latin"]
    plan = solved("online-exam-no-room")
    assert (len(plan.slots), list(plan.rooms)) == (3, ["Latin"])
