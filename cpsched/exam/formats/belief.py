"""Whether what was read of who sits what is believable. What is not is a misreading, whatever its cause."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

from cpsched.core.words import count, listing, shown
from cpsched.exam.formats.recognition.layouts import CLASS_LIST, HEAD_COUNTS
from cpsched.exam.people import Student
from cpsched.reading.tables.headers import is_plural
from cpsched.reading.tables.table import Table

MANY_ROWS = 100
FEW = 2  # exams or students, for so many rows
MANY_STUDENTS = 20
MOST_EXAMS = 40  # that one student sits
_CHECK = "`cpsched inspect` shows which columns were taken for the student and the exam, and --column overrules"


def require_who_sits_what(tables: Sequence[Table]) -> None:
    first = tables[0]
    for table in tables:
        if table.shape is not HEAD_COUNTS:
            continue
        cause = f"{table.header_of('size')!r} holds head counts, which say nothing of who sits what"
        advice = "give a row for each student and exam, or add a column Class for those who sit together"
        raise table.error(f"{cause}; {advice}. If these are students' ids, give {table.option('student', 'size')}")
    if len(tables) == 1 and first.shape is CLASS_LIST:
        headers = listing(map(repr, filter(None, first.frame.header)))
        raise first.error(
            f"no column names the exam: this row holds {headers}; say which does with --column exam=HEADER"
        )


def _check_repeated_pairs(table: Table) -> None:
    """Rows of one student and exam that differ elsewhere suggest that an exam's name has a second part."""
    frame, reading = table.frame, table.reading
    pair = [*(reading["student"] or reading["class"]), *reading["exam"]]
    if table.body is not frame.body or not any(column.filled for column in reading.free):
        return
    rows, pairs = sum(map(bool, frame.joined(pair))), frame.variety(pair)
    parting = [c for c in reading.free if c.repeats and 10 * (frame.variety([*pair, c]) - pairs) >= rows]
    if parting and len(reading["exam"]) == 1:
        best = max(parting, key=lambda column: frame.variety([*pair, column]))
        option = reading.option("exam", sorted([*reading["exam"], best], key=lambda column: column.index))
        table.warn(
            f"a student and an exam are repeated in {count(rows - pairs, 'row')}, with another {best.title!r}; "
            f"if that is part of an exam's name, give {option}, or else {reading.option('ignore', [best])}"
        )


def _check_names(table: Table) -> None:
    reading, student = table.reading, table.reading["student"]
    if "student name" in reading and not table.frame.determines(student, reading["student name"]):
        table.guess(f"one {table.header_of('student')} has several names; it counts as one student")
    if "title" in reading and not table.frame.determines(reading["exam"], reading["title"]):
        table.guess(f"one {table.header_of('exam')} has several titles; it counts as one exam")
    if len(student) == 1 and is_plural(student[0].header) and not reading.is_chosen("student"):
        numbers = sorted(student[0].numbers)
        if numbers and numbers[-1] < 1000 and numbers[-1] - numbers[0] >= len(numbers):
            table.warn(
                f"the students are called {listing(numbers, 3)}, which look like head counts; if they are, add a "
                f"column Class for those who sit together, and if not, give {table.option('student', 'student')}"
            )


def check_table(table: Table) -> None:
    if "exam" in table.columns and table.columns.keys() & {"student", "class"}:
        _check_repeated_pairs(table)
        _check_names(table)


def check_result(tables: Sequence[Table], exams: int, students: Sequence[Student]) -> None:
    first, rows = tables[0], sum(len(table.body) for table in tables)
    loads = Counter(len(student.exams) for student in students if student.exams)
    if not loads:
        raise first.error("no student has an exam; add a row for each student and exam below this header")
    if rows >= MANY_ROWS and min(exams, len(students)) <= FEW:
        first.warn(
            f"{count(rows, 'row')} give only {count(exams, 'exam')} and {count(len(students), 'student')}; {_CHECK}"
        )
    elif max(loads) == 1 and exams > 1 and loads.total() >= (MANY_STUDENTS if exams < loads.total() else FEW + 2):
        first.warn(f"no student has two exams, so none can clash; {_CHECK}")
    if max(loads) > max(MOST_EXAMS, 3 * median(loads.elements())):
        busiest = max(students, key=lambda student: len(student.exams))
        first.warn(f"the student {shown(busiest.name)} has {max(loads)} exams; is that name a placeholder for several?")
