"""Exams and students from the tables of enrolments."""

from cpsched.exam.formats import belief
from cpsched.exam.formats.enrolments import Enrolments
from cpsched.exam.people import Student
from cpsched.exam.records import Exam
from cpsched.reading.source import Source, Tables
from cpsched.reading.tables.names import note_lookalikes
from cpsched.reading.tables.table import Table


def read_enrolments(source: Source, tables: Tables) -> tuple[list[Exam], list[Student]]:
    belief.require_who_sits_what(tables["enrolments"])
    read = Enrolments(tables["classes"])
    for table in tables["enrolments"]:
        read.add(table)
        belief.check_table(table)
    students = read.students
    belief.check_result(tables["enrolments"], len(read.exams), students)
    note_lookalikes(source.account, source.name, "exam", read.exams.values())
    note_lookalikes(source.account, source.name, "student", (student.name for student in students))
    return [Exam(name, title=read.titles.get(name, "")) for name in read.exams.values()], students


def exam_tables(tables: Tables) -> list[Table]:
    """With the lengths and examiners that stand beside the enrolments."""
    roles = ("duration", "examiner")
    beside = [table.only("exam", role) for table in tables["enrolments"] for role in roles if role in table.columns]
    return [*beside, *tables["exams"]]
