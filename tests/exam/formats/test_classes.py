"""Classes with head counts, whose members sit their exams together."""

import pytest
from helpers import refusal, tables, warnings

import cpsched


@pytest.mark.parametrize(
    "texts",
    [
        {"a": "Group,Module,Size\n10A,Art,28\n10A,Law,28\n10B,Art,30\n"},
        {"a": "Paper,Cohort,No. of candidates\nArt,10A,28\nLaw,10A,28\nArt,10B,30\n"},
        {"a": "ID,Batch,Subject,Strength\n1,10A,Art,28\n2,10A,Law,28\n3,10B,Art,30\n"},
        {"a": "Year,Class,Exam,Headcount\n10,A,Art,28\n10,A,Law,28\n11,A,Art,30\n"},
        {"a": "Class,Exam,Students\n10A,Art,about 28\n10A,Law,28\n10B,Art,30\n"},
        {"a": "Class,Exam,Teacher,Size\n10A,Art,Orr,28\n10A,Law,Orr,28\n10A,Law,Orr,28\n10A,Art,Poe,30\n"},
        {"a": "Exam,Groups\nArt,10A | 10B\nLaw,10A\n", "b": "Group,Size\n10A,28\n10B,30\n"},
        {"a": 'Exam,Classes,Students\nArt,"10A, 10B",58\nLaw,10A,28\n'},
        {"a": "Class,Students,Exams\n10A,28,Art; Law\n10B,30,Art\n"},
        {"a": "Class,Students,Exam 1,Exam 2\n10A,28,Art,Law\n10B,30,Art,\n"},
        {"a": "Class,Pupils,Art,Law\n10A,28,x,x\n10B,30,x,\n"},
        {"a": "Class,Art,Law\n10A,28,28\n10B,30,0\n"},
        {"a": "Class,Exam,Students\n10A,Art,28\n,Law,28\n10B,Art,30\n"},
        {"a": "Course,Module,Students\nBA,Art,28\nBA,Law,28\nBSc,Art,30\n"},
        {"a": "Class,Exam\n10A,Art\n10A,Law\n10B,Art\n", "b": "Class,Size\n10A,28\n10B,30\n"},
        {"exams": "Class,Exam,Students\n10A,Art,28\n10A,Law,28\n", "more exams": "Class,Exam,Students\n10B,Art,30\n"},
    ],
)
def test_spellings_of_classes(tmp_path, texts):
    instance = cpsched.read(tables(tmp_path, **texts), slots=3)
    assert instance.sizes == {"Art": 58, "Law": 28}
    assert sum(len(student.exams) == 2 for student in instance.students) == 28


@pytest.mark.parametrize(
    "text",
    [
        "Class,Exam,Student\n10A,Art,28\n10A,Law,28\n10B,Art,30\n",
        "Class,Exam,Students\n10A,Art,1\n10A,Law,1\n10A,Art,2\n",
    ],
)
def test_numbered_students_beside_their_class(tmp_path, text):
    assert cpsched.read(tables(tmp_path, a=text), slots=3).sizes == {"Art": 2, "Law": 1}


def test_a_list_of_courses_beside_enrolments_adds_no_class(tmp_path):
    texts = {"a": "Student,Course\nS1,Art\nS1,Law\n", "b": "Course,Semester,Students\nArt,1,1\nLaw,2,1\n"}
    assert len(cpsched.read(tables(tmp_path, **texts), slots=3).students) == 1


def test_missing_head_counts(tmp_path):
    assert "counts as one student" in warnings(tables(tmp_path, a="Class,Exam\n10A,Art\n10A,Law\n"), "--slots", 3)
    tables(tmp_path, a="Class,Exam,Students\n10A,Art,28\n10B,Art,\n")
    assert "line 3: 10B has no head count" in refusal("solve", tmp_path, "--slots", 3)
