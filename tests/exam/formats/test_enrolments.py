"""One instance in many shapes: each is read the same, or refused."""

import csv
import io
import random

import openpyxl
import pytest
from helpers import command, refusal, saved

import cpsched

STUDENT_HEADERS = [
    "Student",
    "Student ID",
    "student_no",
    "Candidate Number",
    "Roll No.",
    "Matric #",
    "StudentRef",
    "UPN",
]
EXAM_HEADERS = ["Exam", "Course Code", "module_id", "Paper", "Unit code", "SUBJECT"]


def long_rows(sitting, student, exam, _chance):
    return [[student, exam], *([s, e] for s, own in sitting.items() for e in own)]


def with_names(sitting, student, exam, _chance):
    rows = ([f"Kim Vale {len(s) % 2}", "BSc", e, s] for s, own in sitting.items() for e in own)
    return [["Name", "Programme", exam, student], *rows]


def grouped(sitting, student, exam, chance):
    blank = chance.choice(["", '"'])
    return [[student, exam], *([blank if at else s, e] for s, own in sitting.items() for at, e in enumerate(own))]


def by_exam(sitting):
    exams = dict.fromkeys(e for own in sitting.values() for e in own)
    return {e: [s for s, own in sitting.items() if e in own] for e in exams}


def grouped_by_exam(sitting, student, exam, _chance):
    return [[exam, student], *(["" if at else e, s] for e, own in by_exam(sitting).items() for at, s in enumerate(own))]


def exams_in_a_cell(sitting, student, exam, chance):
    joint = chance.choice([", ", "; ", "\n", "|", ","])
    return [[student, chance.choice([exam, "Exams"])], *([s, joint.join(own)] for s, own in sitting.items())]


def students_in_a_cell(sitting, student, exam, chance):
    joint = chance.choice([", ", ";", "\n", " "])
    return [
        [exam, chance.choice([student, "Students"])],
        *([e, joint.join(own)] for e, own in by_exam(sitting).items()),
    ]


def numbered(sitting, student, exam, chance):
    form = chance.choice(["{} {}", "{}{}", "{}", "{} #{}"])
    return [[student, *(form.format(exam, n) for n in range(1, 5))], *([s, *own] for s, own in sitting.items())]


def ragged(sitting, student, _exam, _chance):
    return [[student, "Exams"], *([s, *own] for s, own in sitting.items())]


def ticks(sitting, student, _exam, chance):
    yes, no = chance.choice([("1", "0"), ("x", ""), ("Yes", "No"), ("✓", ""), ("TRUE", "FALSE")])
    exams = list(by_exam(sitting))
    return [[student, *exams], *([s, *(yes if e in own else no for e in exams)] for s, own in sitting.items())]


def ticks_by_exam(sitting, _student, exam, _chance):
    return [
        [exam, *sitting],
        *([e, *("x" if s in own else "" for s in sitting)] for e, own in by_exam(sitting).items()),
    ]


SHAPES = [
    long_rows,
    with_names,
    grouped,
    grouped_by_exam,
    exams_in_a_cell,
    students_in_a_cell,
    numbered,
    ragged,
    ticks,
    ticks_by_exam,
]


def write(folder, tables, chance):
    if chance.random() < 0.3:
        book = openpyxl.Workbook()
        for number, rows in enumerate(tables):
            page = book.create_sheet(f"Faculty {number}")
            for row in rows:
                page.append(row)
        book.save(folder / "in.xlsx")
        return folder / "in.xlsx"
    for number, rows in enumerate(tables):
        csv.writer(text := io.StringIO(), delimiter=chance.choice(",;\t")).writerows(rows)
        saved(folder / f"part{number}.csv", text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])))
    return folder


def outcome(folder, seed):
    chance = random.Random(seed)
    names = chance.choice(
        [["BIO101", "BIO102", "CHE 200", "HIS-3", "LAW4"], ["Algebra", "Art History", "Botany", "Civics", "Drama"]]
    )
    sitting = {f"S{n * 7}": chance.sample(names, chance.randint(1, 4)) for n in range(1, chance.randint(7, 12))}
    parts = [dict(list(sitting.items())[at::2]) for at in range(2)] if chance.random() < 0.3 else [sitting]
    tables = [
        SHAPES[seed % len(SHAPES)](part, chance.choice(STUDENT_HEADERS), chance.choice(EXAM_HEADERS), chance)
        for part in parts
    ]
    tables = [[["Summer term"], [], *rows] if chance.random() < 0.2 else rows for rows in tables]
    try:
        instance = cpsched.read(write(folder, tables, chance), slots=5)
    except cpsched.InputError:
        return "refused"
    return (
        "same"
        if {s.name: set(s.exams) for s in instance.students} == {s: set(own) for s, own in sitting.items()}
        else "misread"
    )


@pytest.mark.thorough
def test_every_shape_is_read_the_same_or_refused(tmp_path_factory):
    outcomes = {seed: outcome(tmp_path_factory.mktemp("shape"), seed) for seed in range(400)}
    assert [seed for seed, result in outcomes.items() if result == "misread"] == []
    assert list(outcomes.values()).count("refused") <= 8


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('Student,Exam\n"Lim, Ada",Art\n"Lim, Bo",Law\n', {"Lim, Ada": ["Art"], "Lim, Bo": ["Law"]}),
        (
            'Student,Exam\n1,"Reading, Writing"\n1,Art\n2,"Reading, Writing"\n',
            {"1": ["Reading, Writing", "Art"], "2": ["Reading, Writing"]},
        ),
        ('Student,Exams\n1,"Art, Modern; Law"\n2,Law\n', {"1": ["Art, Modern", "Law"], "2": ["Law"]}),
        ("First name,Surname,Exam\nKim,Vale,Art\nKim,Orr,Law\n", {"Kim Vale": ["Art"], "Kim Orr": ["Law"]}),
        ("No,Name,Exam\n1,Kim,Art\n2,Kim,Law\n3,Bo,Art\n", {"Kim": ["Art", "Law"], "Bo": ["Art"]}),
        ("ID,Name,Exam\n7,Kim,Art\n7,Kim,Law\n9,Kim,Art\n", {"7": ["Art", "Law"], "9": ["Art"]}),
        ("Kennung,Name,Exam\nk7,Kim,Art\nk7,Kim,Law\nk9,Kim,Art\n", {"k7": ["Art", "Law"], "k9": ["Art"]}),
        ("Student,Exam\nS1,\n,Art\n,Law\nS2,\n,Art\n", {"S1": ["Art", "Law"], "S2": ["Art"]}),
        ("Student,Exam\nS1,Art\nS1,Law\nS1 Total,2\nS2,Art\nS2,-\n", {"S1": ["Art", "Law"], "S2": ["Art"]}),
        ("Student,Subject,Paper\n1,Maths,1\n1,Maths,2\n2,French,1\n", {"1": ["Maths 1", "Maths 2"], "2": ["French 1"]}),
        (
            "Student,Course Code,Exam\n1,B1,B1 oral\n1,B1,B1 written\n1,C1,C1 final\n",
            {"1": ["B1 oral", "B1 written", "C1 final"]},
        ),
        ("Student,Year,Art,Law\nS1,1,x,\nS2,1,x,x\n", {"S1": ["Art"], "S2": ["Art", "Law"]}),
        ("Student,Dept,Course\n1,ART,101\n1,LAW,101\n", {"1": ["ART 101", "LAW 101"]}),
        ("Student,Dept,Course\n1,ART,101\n1,ART,102\n2,LAW,101\n", {"1": ["101", "102"], "2": ["101"]}),
        ("ID,Subject,Number\n1,ART,101\n1,ART,205\n2,LAW,101\n", {"1": ["ART 101", "ART 205"], "2": ["LAW 101"]}),
        ("Student,Exams\nS1,\"['Art', 'Law']\"\nS2,['Art']\n", {"S1": ["Art", "Law"], "S2": ["Art"]}),
        ("ID,Course Prefix,Course Number\n1,ART,101\n2,LAW,101\n", {"1": ["ART 101"], "2": ["LAW 101"]}),
        ("Student,Fach,Course\n1,ART,101\n1,LAW,102\n2,LAW,101\n", {"1": ["ART 101", "LAW 102"], "2": ["LAW 101"]}),
        ("StudentID,,\n1,ART1,LAW1\n2,ART1,\n", {"1": ["ART1", "LAW1"], "2": ["ART1"]}),
        (",Art,Law\nStudent 1,x,x\nStudent 2,x,\n", {"Student 1": ["Art", "Law"], "Student 2": ["Art"]}),
        ('Student,Exam\n="007",Art\n', {"007": ["Art"]}),
    ],
)
def test_other_spellings(tmp_path, text, expected):
    assert {s.name: list(s.exams) for s in cpsched.read(saved(tmp_path / "e.csv", text), slots=4).students} == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Matrikel,Fach\n1,Kunst\n", "--column exam=HEADER"),
        ("Student,Exam\nS1,Art\nS1,Law\n,Music\n", "line 4: the student is missing"),
        ("Student,Exam\nS1,Art\n#N/A,Law\n", "cell A3 holds the error #N/A"),
        ("Student,Exam\n2.02E+11,Art\n", "has rounded"),
        ('Student,Exam\nS1,"Art, Law"\nS2,Music\n', "--column exams='Exam' for a list"),
        ("Student,Art,Law\nS1,x,x\nS2,x,x\nS3,x,x\nS4,resit,\n", "'resit' under 'Art' is no tick"),
    ],
)
def test_what_cannot_be_told_is_refused(tmp_path, text, message):
    assert message in refusal("solve", saved(tmp_path / "e.csv", text), "--slots", 3)


def test_a_sheet_for_each_exam(tmp_path):
    saved(tmp_path / "Art.csv", "Student ID,Name\nS1,Kim\nS2,Bo\n")
    saved(tmp_path / "Law.csv", "Student ID,Name\nS1,Kim\n")
    assert [s.exams for s in cpsched.read(tmp_path, slots=2).students] == [("Art", "Law"), ("Art",)]


def test_a_file_in_any_language(tmp_path):
    saved(tmp_path / "lista.csv", "Imię,Nazwisko,Przedmiot\nAla,Kot,Sztuka\nAla,Kot,Prawo\nAla,Lis,Prawo\n")
    saved(tmp_path / "terminy.csv", "Dzień,Od,Do\n2027-06-07,9:00,11:00\n2027-06-08,9:00,11:00\n")
    columns = ["student=Imię+Nazwisko", "exam=Przedmiot", "date=Dzień", "start=Od", "end=Do"]
    instance = cpsched.read(tmp_path, column=columns, table={"slots": "terminy.csv"})
    assert ([s.name for s in instance.students], instance.slots[1].length) == (["Ala Kot", "Ala Lis"], 120)
    assert "no table that is read has this header" in refusal(
        "solve", tmp_path, *(f"--column={c}" for c in [*columns, "title=X"])
    )


def test_a_clean_input_is_quiet_and_a_filter_is_not(tmp_path):
    clean = saved(tmp_path / "a.csv", "Student,Exam\nS1,Art\n")
    assert command("solve", clean, "--slots", 2).stderr == "read 1 exam, 1 student, 2 slots\n"
    more = saved(tmp_path / "b.csv", "Student,Exam,Tutor,Stand\nS1,Art,Orr,Withdrawn\nS2,Art.,Orr,\n")
    loud, quiet = (command("solve", more, "--slots", 2, *flag).stderr for flag in ([], ["-q"]))
    assert "'Tutor'" in loud
    assert "'Tutor'" not in quiet
    assert "'Stand' ('Withdrawn') was not used" in quiet
    assert "'Art' and 'Art.' look like one exam" in quiet


def test_a_plan_beside_the_input_is_no_input(tmp_path):
    saved(tmp_path / "enrolments.csv", "Student,Exam\nS1,Art\nS1,Law\n")
    saved(tmp_path / "rooms.csv", "Room,Capacity\nHall,9\n")
    before = cpsched.read(tmp_path, slots=3)
    for name in ("plan.xlsx", "out.csv"):
        assert command("solve", tmp_path, "--slots", 3, "-o", tmp_path / name).exit_code == 0
    assert cpsched.read(tmp_path, slots=3) == before


@pytest.mark.parametrize("ten", ["10.0", "1.0E+01", "１０"])
def test_numbers_as_spreadsheets_save_them(tmp_path, ten):
    saved(tmp_path / "enrolments.csv", "Student,Exam\nS1,Art\n")
    saved(tmp_path / "exams.csv", f"Exam,Minutes\nArt,{ten}\n")
    saved(tmp_path / "rooms.csv", f"Room,Capacity,Penalty\nHall,{ten},{ten}\n")
    instance = cpsched.read(tmp_path, slots=1)
    assert (instance.exams[0].minutes, instance.rooms[0].seats, instance.rooms[0].penalty) == (10, 10, 10)


def test_a_table_without_rows_is_named(tmp_path):
    saved(tmp_path / "enrolments.csv", "Student,Exam\nS1,Art\n")
    saved(tmp_path / "rooms.csv", "Room,Capacity\n")
    assert "rooms.csv: this table of rooms has no rows" in " ".join(cpsched.inspect(tmp_path, slots=1).skipped)
