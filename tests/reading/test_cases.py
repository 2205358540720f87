"""Files that were once misread, each with its right result."""

import pytest
from helpers import CASES, answer, briefly, command, refusal, saved, warnings

import cpsched

READING, WORKBOOKS = CASES / "reading", CASES / "workbooks"


def read(name, **options):
    return cpsched.read(READING / name / "in", **options)


def test_closed_cells_in_a_grid_of_slots():
    assert [slot.when for slot in read("closed-cell-in-slot-grid").slots] == [
        "2027-05-10 Evening",
        "2027-05-11 Morning",
    ]


def test_each_date_at_each_time():
    starts = [f"2027-05-{day} {hour}:00" for day in (10, 11, 12) for hour in (10, 14)]
    assert [slot.when for slot in read("dates-and-times-files").slots] == starts


def test_classes_with_head_counts():
    instance = read("head-count-as-student")
    plan = briefly(instance).solution
    assert instance.sizes == {"Botany": 58, "Optics": 28, "Latin": 25}
    assert plan.rooms["Botany"].keys() == {"Hall", "Attic"}
    assert plan.slots["Botany"] not in (plan.slots["Optics"], plan.slots["Latin"])


def test_ticks_without_a_header():
    assert "add a header" in refusal("solve", READING / "headerless-tick-matrix/in", "--slots", 4)


def test_one_number_in_two_buildings():
    assert [room.name for room in read("same-number-two-buildings").rooms] == ["North 101", "South 101"]


def test_subject_and_catalogue():
    assert [exam.name for exam in read("subject-and-catalog").exams] == ["BOT 101", "OPT 101", "BOT 202", "OPT 303"]


def test_a_slot_with_no_end_lasts_until_the_next():
    assert answer("solve", READING / "start-only-slots-overlap/in")["status"] == "infeasible"


def test_exams_beside_a_sheet_of_preferences():
    result = answer("solve", READING / "folder-taken-for-conference/in", "--slots", 4)
    assert (result["problem"], result["status"], result["students"]) == ("exam", "optimal", 2)


def test_exam_capacity_beside_capacity():
    assert warnings(READING / "false-alarm-exam-capacity/in") == ""
    assert [room.seats for room in read("false-alarm-exam-capacity").rooms] == [1, 1]


@pytest.mark.parametrize("options", [[], ["--problem", "exam"], ["--slots", 3]])
def test_xml_of_another_kind(options):
    message = refusal("solve", READING / "unitime-xml/in.xml", *options)
    assert all(word in message for word in ("'examtt'", "XMLTV", "frab"))


def test_a_list_of_authors():
    assert [person.name for person in read("author-list").people] == ["Cy Ash", "Di Yew", "Bo Elm", "Ed Fir", "Flo Bay"]
    assert answer("solve", READING / "author-list/in")["status"] == "infeasible"


def test_frab_events_beside_the_days(tmp_path):
    assert [session.name for session in cpsched.read(READING / "frab-empty/schedule.json").sessions] == ["Moss"]
    assert "found no event" in refusal("solve", saved(tmp_path / "s.xml", "<schedule><day/></schedule>"))


def test_frab_names_under_one_id(tmp_path):
    path = READING / "frab-shared-id/schedule.xml"
    assert {p.name: list(p.interests) for p in cpsched.read(path).people} == {"Ann Oak": [1], "Bo Elm": [2]}
    assert "2 names have the person id 0" in warnings(path, "-o", tmp_path / "out.xml")
    assert answer("check", path, tmp_path / "out.xml")["valid"]
    assert len(cpsched.read(tmp_path / "out.xml").people) == 2


def title(path):
    return cpsched.read(path).channels[0].programmes[0].title


@pytest.mark.parametrize("text", ["I <3 NY", "a < b", "<< Back", "x <y", "<新>"])
def test_a_bare_angle_bracket(tmp_path, caplog, text):
    guide = (READING / "xmltv-bare-lt/in.xml").read_text().replace("I <3 NY", text)
    assert title(saved(tmp_path / "in.xml", guide)) == text
    assert "bare angle bracket" in caplog.text


def test_comments_need_no_repair(tmp_path, caplog):
    guide = (READING / "xmltv-bare-lt/in.xml").read_text().replace("I <3 NY", "<![CDATA[<3]]><!-- <3 & -->")
    assert (title(saved(tmp_path / "in.xml", guide)), caplog.text) == ("<3", "")


def test_a_guide_in_gb2312():
    assert title(READING / "xmltv-gb2312/in.xml").startswith("朱镕基")
    assert "read as gb18030" in command("inspect", READING / "xmltv-gb2312/in.xml").stdout


@pytest.mark.parametrize(
    ("declared", "used", "text"),
    [
        ("EUC-KR", "cp949", "똠방"),
        ("Shift_JIS", "cp932", "①番"),
        ("ISO-8859-9", "cp1254", "“ş”"),
        ("windows-874", "cp874", "ก…"),
    ],
)
def test_code_pages_are_widened(tmp_path, declared, used, text):
    guide = (READING / "xmltv-bare-lt/in.xml").read_text().replace("I <3 NY", text).replace("UTF-8", declared)
    assert title(saved(tmp_path / "in.xml", guide.encode(used))) == text


@pytest.mark.parametrize("name", ["inline-with-v", "strict-ooxml", "part-name-case", "style-empty-fill"])
def test_workbooks_as_other_programs_write_them(name):
    instance = cpsched.read(WORKBOOKS / f"{name}.xlsx")
    assert [(s.name, s.exams) for s in instance.students] == [("S1", ("A", "B")), ("S2", ("B", "C"))]
    assert (len(instance.slots), warnings(WORKBOOKS / f"{name}.xlsx")) == (3, "")


def test_an_escaped_line_break():
    assert "Ann is required at B." in answer("solve", WORKBOOKS / "escaped-line-break.xlsx")["explanation"]


def test_numbers_as_they_are_shown():
    assert [session.minutes for session in cpsched.read(WORKBOOKS / "unit-format.xlsx").sessions] == [120, 60]
    assert [exam.name for exam in cpsched.read(WORKBOOKS / "decimal-id.xlsx").exams] == ["18.00", "18.10"]


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [("stale-date-in-time", "07 09:00", "07 12:00"), ("midnight-end", "07 22:00", "08 00:00")],
)
def test_times_as_they_are_shown(name, start, end):
    slot = cpsched.read(WORKBOOKS / f"{name}.xlsx").slots[0]
    assert (str(slot.start), str(slot.end)) == (f"2027-06-{start}:00", f"2027-06-{end}:00")


def test_formulas_that_were_never_worked_out():
    assert "cell A2 holds a formula with no saved value" in refusal("solve", WORKBOOKS / "uncalculated-zero.xlsx")


def test_a_struck_row():
    assert "1 row struck through (row 6)" in warnings(WORKBOOKS / "struck-row.xlsx")
