"""A file as people really save it gives the same instance as a clean one."""

import shutil

import pytest
from helpers import INSTANCES, refusal, saved

import cpsched

ENCODINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
}
LAYOUTS = {
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "declared delimiter": lambda text: "sep=;\n" + text.replace(",", ";"),
    "stray spaces": lambda text: text.replace(",", " , "),
    "empty rows": lambda text: text.replace("\n", "\n,\n"),
    "title": lambda text: "Summer term, final list\n\n" + text,
    "extra columns": lambda text: "".join(f"note,{line},x\n" for line in text.splitlines()),
    "totals": lambda text: text + "Total,4\n",
    "repeated rows": lambda text: text + text,
    "headers": lambda text: text.replace("student,exam", "Student ID,EXAM_NAME"),
    "letter case": lambda text: text.replace("b,Café", "b,CAFÉ"),
}
CLEAN = "student,exam\na,Café studies\na,Optics\nb,Café studies\nb,Latin\n"


@pytest.mark.parametrize("variant", ENCODINGS | LAYOUTS)
def test_enrolments(tmp_path, variant):
    clean = cpsched.read(saved(tmp_path / "clean.csv", CLEAN), slots=3)
    assert [exam.name for exam in clean.exams] == ["Café studies", "Optics", "Latin"]
    assert cpsched.read(saved(tmp_path / "saved.csv", (ENCODINGS | LAYOUTS)[variant](CLEAN)), slots=3) == clean


@pytest.mark.parametrize("variant", ENCODINGS)
@pytest.mark.parametrize("name", ["tv/cafe.json", "tv/guide.xml", "conference/meetup.json", "exam/small.in"])
def test_other_formats(tmp_path, name, variant):
    path = INSTANCES / name
    copy = saved(tmp_path / path.name, ENCODINGS[variant](path.read_text(encoding="utf-8")))
    assert cpsched.read(copy) == cpsched.read(path)


@pytest.mark.parametrize("name", ["exam/office", "conference/weekend"])
def test_a_workbook_and_a_folder_agree(name):
    """The conference's wishes are a list in the folder, and a poll's grid in the workbook."""
    assert cpsched.read(INSTANCES / f"{name}.xlsx") == cpsched.read(INSTANCES / name)


def test_tables_given_one_by_one():
    folder = INSTANCES / "exam/office"
    apart = cpsched.read(folder / "enrolments.csv", slot_table=folder / "slots.tsv", exam_table=folder / "exams.csv")
    assert apart == cpsched.read(folder)
    allowed = {exam.name: exam.allowed for exam in apart.exams if exam.allowed}
    assert allowed == {"Music": {3}, "Chemistry": {1, 3, 5, 7, 9}, "Law": {7, 8, 9, 10}}


@pytest.mark.parametrize(
    "row",
    [
        "2027-04-23,14:00,15:30",
        "23/04/2027,2 pm,3:30 PM",
        "4/23/27,14:00:00,15:30:00",
        "23.04.2027,14.00,15.30",
        '"Friday, April 23, 2027",14h00,15h30',
        "23 Apr 2027,14:00-15:30,",
        ",2027-04-23T14:00,2027-04-23 15:30",
        "46500,14:00,15:30",
    ],
)
def test_spellings_of_dates_and_times(tmp_path, row):
    table = saved(tmp_path / "slots.csv", f"date,start,end\n{row}\n")
    (slot,) = cpsched.read(saved(tmp_path / "e.csv", CLEAN), slot_table=table).slots
    assert (str(slot.start), str(slot.end)) == ("2027-04-23 14:00:00", "2027-04-23 15:30:00")


def test_an_ambiguous_date_names_the_way_out(tmp_path):
    exams, table = saved(tmp_path / "e.csv", CLEAN), saved(tmp_path / "slots.csv", "date,start\n03/04/2027,9:00\n")
    message = refusal("solve", exams, "--slot-table", table)
    assert "slots.csv: line 2: the date 03/04/2027 is ambiguous" in message
    assert "--date-order" in message
    assert cpsched.read(exams, slot_table=table, date_order="mdy").slots[0].day == "2027-03-04"


@pytest.mark.parametrize("seats", ["1200", "1200.0", '"1,200"', "1 200", "1.2E+03"])
def test_spellings_of_numbers(tmp_path, seats):
    table = saved(tmp_path / "slots.csv", f"slot,seats\n1,{seats}\n2,30\nTotal,1230\n")
    assert [s.seats for s in cpsched.read(saved(tmp_path / "e.csv", CLEAN), slot_table=table).slots] == [1200, 30]


@pytest.mark.parametrize(("spelling", "order"), [("10.05.2027", None), ("10 May 2027", None), ("5/10/2027", "mdy")])
def test_spellings_of_dates_in_an_export(tmp_path, spelling, order):
    clean = INSTANCES / "conference/meetup.json"
    path = saved(tmp_path / "c.json", clean.read_text(encoding="utf-8").replace("2027-05-10", spelling))
    assert [s.start for s in cpsched.read(path, date_order=order).slots] == [s.start for s in cpsched.read(clean).slots]


def test_a_cyrillic_code_page(tmp_path, caplog):
    text = (INSTANCES / "tv/cafe.json").read_text(encoding="utf-8").replace("News 1", "Городские новости")
    assert cpsched.read(saved(tmp_path / "g.json", text.encode("cp1251"))).channels[0].name == "Городские новости"
    assert "--encoding" in caplog.text


def test_a_footnote_is_not_taken_for_a_slot(tmp_path):
    table = saved(tmp_path / "slots.csv", "date,start\n2027-04-23,9:00\n2027-04-24,9:00\nSubject to change\n")
    assert "line 4: this row has no date" in refusal("solve", saved(tmp_path / "e.csv", CLEAN), "--slot-table", table)


def test_one_stray_byte_does_not_garble_the_rest(tmp_path):
    damaged = saved(tmp_path / "e.csv", (CLEAN * 3).encode() + b"c,Caf\xe9\n")
    assert "line 16: not valid utf-8" in refusal("solve", damaged, "--slots", 3)


def test_a_misspelt_session_is_not_dropped(tmp_path):
    folder = shutil.copytree(INSTANCES / "conference/weekend", tmp_path / "weekend")
    saved(folder / "preferences.csv", "Name,Opening,Budgett\nMember 01,yes,yes\n")
    assert "preferences.csv: line 1: there is no session 'Budgett'" in refusal("solve", folder)


def test_the_text_formats_agree(tmp_path):
    toronto = cpsched.read(saved(tmp_path / "t.stu", "0001 0002\n\n2 3\n"), slots=4)
    saved(tmp_path / "p.stu", "s1 0001\ns1 0002\ns2 0002\ns2 0003\n")
    saved(tmp_path / "p.exm", "0001 1\n0002 2\n0003 1\n")
    saved(tmp_path / "p.slo", "4\n")
    saved(tmp_path / "p.in", "3 2 4\n1 1\n2 2\n3 1\ns1 1\ns1 2\ns2 2\ns2 3\n")
    plan = saved(tmp_path / "plan.sol", "0001 1\n2 4\n03 2\n")
    for instance in [toronto, *(cpsched.read(tmp_path / f"p.{suffix}") for suffix in ("stu", "exm", "slo", "in"))]:
        verdict = cpsched.check(instance, cpsched.read_solution(instance, plan))
        assert (verdict.violations, verdict.objective) == ([], 4 + 8)
