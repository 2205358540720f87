"""What is handed out on the day, and what is kept from the public."""

import re
from datetime import UTC, datetime

import icalendar
import lxml.html
import openpyxl
import pytest
from attrs import evolve
from exam_offices import STAFF, office, rows_of
from helpers import BRIEFLY, INSTANCES, briefly, command, refusal, saved
from hostile import NAMES, hostile_instance

import cpsched
from cpsched.exam import Arrangements, Room, Solution, StaffMember
from cpsched.exam.seats import seat_everyone

STUDENTS = "Student,Name,Extra time,Own room\ns1,Zoe Fern,25%,yes\ns2,Ada Moss,,\ns3,Émil Yew,,\n"
EXAMS = "Exam,Title,Minutes,Fixed slot,Examiner\nBotany,Plants,180,3,Dr Quill\nOptics,Light,60,1,\nLatin,,60,3,\n"
PRIVATE = "s1|Zoe|25%|extra|12:45|T114500|own room|Ann Oak|Bo Elm|Quill"


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    folder = office(tmp_path_factory.mktemp("papers"), students=STUDENTS, exams=EXAMS, staff=STAFF)
    cpsched.remember(folder, invigilators=3, timezone="Europe/London")
    assert command("solve", folder, "-o", plan := folder.parent / "plan.xlsx", *BRIEFLY).exit_code == 0
    return folder, plan


def reported(planned, path, *options):
    assert command("report", *planned, *options, "-o", path).exit_code == 0
    return path


def pages(path):
    sections = lxml.html.fromstring(path.read_text("utf-8")).find_class("page")
    return [" ".join(" ".join(section.itertext()).split()) for section in sections]


def test_doors_have_names_in_order_and_no_arrangements(planned, tmp_path):
    doors = pages(reported(planned, tmp_path / "doors.html", "--papers", "doors"))
    (hall,) = (page for page in doors if "Hall Tuesday 11 May, 09:00" in page)
    assert len(doors) == 4 and hall.endswith("s5 Latin 2 Ada Moss s2 Botany 1 Émil Yew s3 Botany 3")
    assert not re.search("25%|extra|12:45|own room", " ".join(doors))


def test_a_register_has_arrangements_on_a_page_apart(planned, tmp_path):
    *_, register, notes = pages(reported(planned, tmp_path / "registers.html", "--papers", "registers"))
    assert "Signature 1 Zoe Fern s1 Botany" in register and "25%" not in register
    assert notes.endswith("1 Zoe Fern s1 Botany 12:45 25% extra time, own room")


def test_one_students_slip_and_calendar(planned, tmp_path):
    (slip,) = pages(reported(planned, tmp_path / "slip.html", "--for", "zoe fern"))
    assert "Tuesday 11 May 09:00–12:45 Botany Plants Attic 1" in slip and "Ada" not in slip
    own, all_ = (
        icalendar.Calendar.from_ical(reported(planned, tmp_path / f"{len(options)}.ics", *options).read_bytes()).events
        for options in (["--for", "s1"], [])
    )
    assert (len(own), own[1].end, own[1]["location"]) == (2, datetime(2027, 5, 11, 11, 45, tzinfo=UTC), "Attic")
    assert not {event["uid"] for event in own} & {event["uid"] for event in all_}


def test_rotas_and_calendars_of_staff_follow_the_duties(planned, tmp_path):
    (late,) = (row for row in rows_of(planned[1], "Duties") if (row["Slot"], row["Room"]) == (3, "Attic"))
    rotas = pages(reported(planned, tmp_path / "rotas.html", "--papers", "rotas"))
    assert ["09:00–12:45 Invigilation Attic" in page for page in rotas] == [
        late["Invigilator"] in page for page in rotas
    ]
    assert "Dr Quill" in rotas[-1] and "Examiner" in rotas[-1]
    calendar = reported(planned, tmp_path / "own.ics", "--for", late["Invigilator"])
    assert icalendar.Calendar.from_ical(calendar.read_bytes()).events[-1].end.hour == 11


def test_the_workbook_has_names_own_ends_and_a_page_for_each_sitting(planned):
    first = rows_of(planned[1], "Students")[1]
    assert [str(first[title]) for title in ("Name", "End")] == ["Zoe Fern", "2027-05-11 12:45:00"]
    seats = [(row["Room"], row["Slot"]) for row in rows_of(planned[1], "Seats")]
    changes = [number for number, pair in enumerate(zip(seats, seats[1:]), 2) if len(set(pair)) > 1]
    assert [own.id for own in openpyxl.load_workbook(planned[1])["Seats"].row_breaks.brk] == changes != []


def test_the_template_is_staffed_as_it_stands_and_its_online_exam_is_on_the_grid(tmp_path):
    command("template", "exam", "-o", path := tmp_path / "in.xlsx")
    result = command("solve", path, "--invigilators", 30, "-q", "-o", plan := tmp_path / "plan.xlsx", *BRIEFLY)
    assert (result.exit_code, result.stderr, bool(rows_of(plan, "Duties"))) == (0, "", True)
    assert [row["No room"] for row in rows_of(plan, "Grid") if row["No room"]] == ["LAW101 (1)"]


@pytest.mark.parametrize("suffix", ["xlsx", "html", "csv", "json", "ics", "sol"])
@pytest.mark.parametrize("is_valid", [True, False])
def test_nothing_private_is_public(planned, tmp_path, suffix, is_valid):
    plan = planned[1] if is_valid else saved(tmp_path / "bad.csv", "Exam,Slot,Room\nBotany,1,Hall\nOptics,2,Hall\n")
    command("report", planned[0], plan, "--public", "-o", path := tmp_path / f"out.{suffix}")
    text = (
        str([list(page.values) for page in openpyxl.load_workbook(path)])
        if suffix == "xlsx"
        else path.read_text("utf-8")
    )
    assert "Botany" in text and not re.search(PRIVATE, text)
    assert suffix not in ("html", "ics") or not re.search("Attic|[Cc]ost", text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--papers", "door", "-o", "a.html"], "there are doors, registers, slips, rotas and all"),
        (["--papers", "doors", "-o", "a.xlsx"], "--papers writes .html"),
        (["--papers", "doors", "--public", "-o", "a.html"], "names people"),
        (["--for", "Zoe Fren", "-o", "a.ics"], "the nearest is 'Zoe Fern'"),
    ],
)
def test_refusals(planned, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    assert message in refusal("report", *planned, *options)
    assert list(tmp_path.iterdir()) == []


def test_other_problems_have_no_papers(tmp_path):
    instance = cpsched.read(INSTANCES / "tv/cafe.json")
    with pytest.raises(cpsched.InputError, match="does not apply to tv"):
        cpsched.write(instance, briefly(instance).solution, tmp_path / "a.html", papers="all")


def test_names_stay_text_on_paper(tmp_path):
    plain = hostile_instance("exam")
    students = [evolve(own, full_name=own.name, arrangements=Arrangements(needs=[NAMES[0]])) for own in plain.students]
    rooms, staff = [Room(NAMES[6], 20, features=[NAMES[0]])], map(StaffMember, NAMES)
    instance = evolve(plain, students=students, rooms=rooms, staff=staff, invigilators=5, name=NAMES[6])
    plan = briefly(instance).solution
    path = cpsched.write(instance, plan, tmp_path / "all.html", papers="all")
    assert not lxml.html.fromstring(path.read_text("utf-8")).xpath("//script | //b")
    assert all(name in " ".join(pages(path)) for name in NAMES)
    for suffix in ("csv", "xlsx", "json"):
        again = cpsched.read_solution(instance, cpsched.write(instance, plan, tmp_path / f"plan.{suffix}"))
        assert sorted(again.duties) == sorted(plan.duties)


def test_seats_alternate_except_in_a_plan_of_version_2(tmp_path):
    sitting = [("Art", 4), ("Law", 2), ("Zoo", 1)]
    text = "Student,Exam\n" + "".join(f"{exam}{n},{exam}\n" for exam, size in sitting for n in range(size))
    instance = cpsched.read(office(tmp_path, enrolments=text))

    def along_the_seats(plan):
        seats = seat_everyone(instance, plan)
        return "".join(exam[0] for _, exam in sorted((seat, exam) for exam in seats for seat in seats[exam].values()))

    assert (
        along_the_seats(Solution({exam: 1 for exam, _ in sitting}, {e: {"Hall": n} for e, n in sitting})) == "ALALAZA"
    )
    rows = "".join(f"{exam},1,Hall,slot 1 at 2027-05-10 09:00\n" for exam, _ in sitting)
    old = cpsched.read_solution(instance, saved(tmp_path / "old.csv", "Exam,Slot,Room,As written\n" + rows))
    assert along_the_seats(old) == along_the_seats(briefly(instance, initial=old, keep=True).solution) == "AAAALLZ"
