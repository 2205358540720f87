"""Exam inputs that were once misread, each with its right result."""

import pytest
from helpers import CASES, answer, briefly, command, refusal

import cpsched

EXAM = CASES / "exam"
THREE = {"S1": {"Algebra", "Botany"}, "S2": {"Botany", "Civics"}, "S3": {"Algebra"}}
WIDE = {"S1": {"Algebra", "Botany", "Civics"}, "S2": {"Botany", "Civics"}}


def sitting(instance):
    return {student.name: set(student.exams) for student in instance.students}


@pytest.mark.parametrize(
    ("name", "expected", "said"),
    [
        ("list-in-cell/exams.csv", THREE, ""),
        ("list-in-cell/students.csv", THREE, ""),
        ("wide-columns/numbered.csv", WIDE, ""),
        ("wide-columns/ragged.csv", WIDE, ""),
        ("wide-columns/same-header.csv", WIDE, ""),
        ("wide-columns/matrix.csv", {"S1": {"Algebra", "Botany"}, "S2": {"Botany", "Civics"}}, "read as ticks"),
        ("two-enrolment-files/in", {"S1": {"Algebra"}, "S2": {"Botany"}, "S3": WIDE["S1"]}, ""),
        ("wrong-exam-column/programme.csv", {"S1": {"BIO101", "BIO102"}, "S2": {"HIS101"}}, ""),
        (
            "wrong-exam-column/subject-number.csv",
            {"S1": {"MATH 101", "CHEM 101"}, "S2": {"MATH 201", "CHEM 101"}},
            "named by",
        ),
        ("wrong-exam-column/papers.csv", {"0001": {"Maths 1", "Maths 2", "French 1", "French 2"}}, "named by"),
        ("wrong-exam-column/title.csv", {"S1": {"BIO490", "HIS490"}}, ""),
        ("namesakes/in.csv", {"R001": {"ALG1"}, "R002": {"BOT1"}}, ""),
        ("id-header/in.csv", {"A001": {"ALG1", "BOT1"}}, ""),
        ("leading-zeros/in.xlsx", {"000417": {"Algebra", "Botany"}}, ""),
        ("leading-zeros/in.csv", {"00417": {"Algebra"}, "417": {"Botany"}}, "'00417' and '417' look like one student"),
        ("blank-continuation/in.csv", {"S1": {"Algebra", "Botany"}, "S2": {"Botany"}}, "filled down"),
        ("no-exam-row/in.csv", {"S1": {"Algebra", "Botany"}}, "1 row with no exam"),
        ("rooms-as-slots/in", THREE, ""),
    ],
)
def test_who_sits_what(caplog, name, expected, said):
    assert sitting(cpsched.read(EXAM / name, slots=3)) == expected
    assert said in caplog.text
    assert bool(caplog.text) == bool(said)


def test_titles_are_kept_beside_codes():
    instance = cpsched.read(EXAM / "wrong-exam-column/programme.csv", slots=3)
    assert [exam.title for exam in instance.exams] == ["Cells", "Plants", "Rome"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("list-in-cell/counts.csv", "head counts"),
        ("workbooks/formula.xlsx", "cell C2 holds a formula with no saved value"),
        ("workbooks/error-cell.xlsx", "cell A7 holds the error #N/A"),
        ("rooms-as-slots/in", "give --slots N"),
    ],
)
def test_refusals(name, message):
    assert message in refusal("solve", EXAM / name)


@pytest.mark.parametrize(
    ("table", "starts", "seats"),
    [
        ("session", ["07 AM", "07 PM", "08 AM", "08 PM"], None),
        ("grid", ["07 09:00", "07 14:00", "08 09:00", "08 14:00"], None),
        ("examdate", ["07 09:00", "07 14:00", "08 09:00", "08 14:00"], None),
        ("dateperiod", ["07 09:00", "07 14:00", "08 09:00"], None),
        ("pm-span", ["07 09:00", "07 14:00"], None),
        ("twelve", ["07 09:00", "07 13:30"], None),
        ("perroom", ["07 09:00", "08 09:00"], 200),
        ("seatsav", ["07 09:00", "07 14:00"], 1),
    ],
)
def test_slot_tables(table, starts, seats):
    slots = cpsched.read(EXAM / "slot-tables/e.csv", slot_table=EXAM / f"slot-tables/{table}.csv").slots
    assert [(slot.when, slot.seats) for slot in slots] == [(f"2027-06-{start}", seats) for start in starts]


@pytest.mark.parametrize(
    ("name", "slots", "rooms"), [("rooms-as-slots/with-slots", 4, 2), ("folder-as-conference/in", 2, 0)]
)
def test_which_table_is_which(name, slots, rooms):
    instance = cpsched.read(EXAM / name)
    assert (len(instance.slots), len(instance.rooms)) == (slots, rooms)


@pytest.mark.parametrize("name", ["hidden", "merged-allowed", "merged-seats", "merged-student"])
def test_workbooks_are_read_as_they_look(caplog, name):
    assert cpsched.read(EXAM / f"workbooks/{name}.xlsx") == cpsched.read(EXAM / "workbooks/baseline.xlsx")
    assert ("it is hidden" in caplog.text) == (name == "hidden")


def solved(name, **options):
    return briefly(cpsched.read(EXAM / name, **options)).solution.slots


def test_rules_hold():
    assert solved("fixed-date/in")["Botany"] in (1, 2)
    assert {solved("duration/in")[name] for name in ("Algebra", "Botany")} == {2, 4}
    assert solved("weekend/in", spread="days")["Botany"] == 3
    slots = solved(
        "extra-rule-columns/e.csv", exam_table=EXAM / "extra-rule-columns/rules.csv", slots=6, slots_per_day=2
    )
    assert (slots["Algebra"] + 1) // 2 == (slots["Botany"] + 1) // 2
    assert slots["Civics"] > slots["Botany"]


def test_a_weekend_is_a_rest():
    costs = [
        answer("check", EXAM / "weekend/in", EXAM / f"weekend/{plan}.csv", "--spread", "days")
        for plan in ("over-weekend", "same-day")
    ]
    assert [(c["objective"], c["students_back_to_back"]) for c in costs] == [(0, 0), (16, 1)]


def test_published_dates_stay_when_a_slot_is_removed():
    case = EXAM / "keep-slot-removed"
    printed = command("solve", case / "in", "--initial", case / "old.csv", "--keep").stdout
    assert all(
        part in printed
        for part in ("2027-06-08 09:00         1  Algebra", "2027-06-09 09:00         1  Botany", "0 moved")
    )


def test_a_clique_against_the_days():
    result = answer("solve", EXAM / "daily-limit/office.xlsx", "--max-per-day", 1, "--work-limit", 0.1)
    assert result["status"] == "infeasible"
    assert (
        "each share a student with the others, but at 1 exam a day the 10 days hold only 10" in result["explanation"][0]
    )
