"""The roles and rules for students' arrangements, and the tables of students and of staff."""

import re
from collections.abc import Iterator

from cpsched.core.words import fold
from cpsched.exam.formats.recognition import what, who, words
from cpsched.reading.tables.headers import (
    AVAILABLE,
    CODE,
    FIRST_NAME,
    LAST_NAME,
    NAME,
    NEEDS,
    UNAVAILABLE,
    header_key,
    is_plural,
)
from cpsched.reading.tables.profile import Column
from cpsched.reading.tables.recognition import rooms
from cpsched.reading.tables.recognition.terms import Layout, Proposal, Reading, Role, Shape, Strength, Voice, headed

_HEADERS = {
    "extra time": (
        r"\d*(percent|pct|mins?|minutes)?(extra|additional|extended|added)(exam|writing)?(time|min|mins|minutes)"
        "(allowance|allowed|entitlement)?(in)?(percent(age)?|pct|mins?|minutes|hours)?|time(extension|multiplier)|et"
    ),
    "own room": (
        "(needs?|requires?)?(an?)?(own|separate|private|individual|single|solo)room(needed|required)?|"
        "(sits|room)?alone|soleoccupancy"
    ),
    "needs": f"{NEEDS}|(access|accessibility|student)(needs?|requirements?)|roomfeatures?",
    "arrangements": "(access|exam|special|reasonable)?(arrangement|accommodation|adjustment|concession|provision)s?",
    "unavailable": f"({words.PERSON})?({UNAVAILABLE})",
    "available": f"({words.PERSON})?({AVAILABLE})",
}
OWN_ROOM = _HEADERS["own room"]
ARRANGEMENT_ROLES = {name: Role(many=name != "own room") for name in _HEADERS}
ALIASES = {"extra percent": "extra time", "extra minutes": "extra time"}
ALARMING = "arrangements?|accommodations?|adjustments?|disabilit(y|ies)|wheelchair|breaks?"
_ABOUT_A_TIME = r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?s?|am|pm|morning|afternoon|\d+(st|nd|rd|th)?"
TITLES = "arrangement|accommodation|adjustment|extra time|special need|concession"


def arrangements(reading: Reading) -> Iterator[Proposal]:
    """Where each row is one student's. Beside a list of students, Needs and Own room would be the exam's."""
    is_list = reading.word("student") == "students" or any(is_plural(own.header) for own in reading["student"])
    if who.names_no_students(reading) or (is_list and reading.frame.has(what.HEADERS)):
        return
    for role, pattern in _HEADERS.items():
        columns = [column for column in reading.free if column.is_of_family(pattern)]
        # Absent and Available with ticks are about the row, and say nothing of when.
        columns = [own for own in columns if "available" not in role or not _holds_only_words_for_ticks(own)]
        if columns:
            yield Proposal(
                role, columns if ARRANGEMENT_ROLES[role].many else columns[:1], Strength.CLEAR, "its header says so"
            )


def _holds_only_words_for_ticks(column: Column) -> bool:
    return bool(column.filled) and column.has_only_ticks and (not column.numbers or 0 in column.numbers)


def name_beside_a_student(reading: Reading) -> Iterator[Proposal]:
    """Such as Name beside a Student who is called `ada`."""
    if "student" in reading and "student name" not in reading:
        for column in reading.free_headed(words.FULL_NAME)[:1]:
            if reading.frame.determines(reading["student"], [column]):
                yield Proposal("student name", [column], Strength.WEAK, "it holds one name for each student")


def id_that_the_enrolments_use(reading: Reading) -> Iterator[Proposal]:
    """A short list can have ids that only seem to number its rows."""
    enrolled = reading.setting.of_kind("enrolments")
    known = [column for table in enrolled for column in table["student"] if len(table["student"]) == 1]
    for column in reading.free_headed(words.ANY_ID):
        if column.sample and any(own.key == column.key or set(column.sample) <= set(own.values) for own in known):
            yield Proposal("student", [column], Strength.CLEAR, "it holds ids that the enrolments use", rank=(2,))


def _lists_no_exams(reading: Reading) -> bool:
    """A register can give each student's class or course, where other tables have their exams."""
    exams, known = reading.setting.names("enrolments", "exam"), reading.setting.of_kind("enrolments")
    columns = [column for column in reading.free if column.is_of_family(what.HEADERS)]
    is_register = bool(known) and not reading.frame.repeats(reading["student"])
    if any(not (is_register and own.is_headed("class|course")) for own in columns):
        return False
    names_exams = any(value in exams or re.search("[;,|]", value) for own in columns for value in own.values)
    ticked = [own for own in reading.free if own.filled and own.has_only_ticks]
    return not names_exams and not (len(ticked) > 1 and not known) and not any(own.header in exams for own in ticked)


def _stands_beside_enrolments(reading: Reading) -> bool:
    """If it has no name that says what it is, it might otherwise list the students of one exam."""
    has_enrolments = any(table.has("exam|ticks") for table in reading.setting.of_kind("enrolments"))
    is_of_students = "extra time" in reading or any(own.is_headed(words.STUDENTS) for own in reading["student"])
    is_named_for_exam = reading.frame.sheet.title in reading.setting.names("exams", "exam", "title")
    return has_enrolments and is_of_students and not is_named_for_exam and _lists_no_exams(reading)


def only_arranges(reading: Reading) -> bool:
    """Whether it lists the arrangements of students whom plainer enrolments know, though it names exams too."""
    columns = [column for role in _HEADERS for column in reading[role]]
    plain = [table for table in reading.setting.of_kind("enrolments") if "exam" in table and not table.has(_ARRANGES)]
    if not (columns and plain and "student" in reading):
        return False
    known = {fold(name) for table in plain for name in table.frame.joined(table["student"])}
    is_about_them = bool(STUDENTS.title_end(reading.frame.sheet.title)) or all(reading.frame.joined(columns))
    return is_about_them and 2 * sum(fold(name) in known for name in reading.frame.joined(reading["student"])) > len(
        reading.frame.body
    )


def exam_of_an_arrangement(reading: Reading) -> Iterator[Proposal]:
    for column in reading.free_headed(f"{words.EXAM_CODE}|{words.EXAM}")[:1] if only_arranges(reading) else ():
        evidence = f"{column.title!r} enrols nobody here, and arrangements hold for all of a student's exams"
        way_out = f"give {reading.table_option('enrolments')} if these are enrolments"
        yield Proposal("exam", [column], Strength.CLEAR, evidence, voice=Voice.GUESS, way_out=way_out)


def percentages_among_arrangements(reading: Reading) -> Iterator[Proposal]:
    if "extra time" not in reading and re.search(TITLES, fold(reading.frame.sheet.title).replace("_", " ")):
        for column in (own for own in reading.free if any(re.fullmatch(r"\d+ ?%", value) for value in own.sample)):
            evidence = f"{column.title!r} was taken for extra time"
            yield Proposal("extra time", [column], Strength.WEAK, evidence, voice=Voice.GUESS)


_EACH = "a row for each student"
_ARRANGES = "|".join([*_HEADERS, "need ticks"])
STUDENTS = Layout(
    name="students",
    roles={
        "student": Role(names=True),
        "student name": Role(),
        **ARRANGEMENT_ROLES,
        "need ticks": Role(many=True),
        "exam": Role(),
    },
    needs=["student"],
    rounds=[
        [
            who.student_id,
            who.student_name,
            who.id_for_each_name,
            who.id_that_parts_namesakes,
            who.any_id,
            id_that_the_enrolments_use,
        ],
        [arrangements, name_beside_a_student, rooms.needs_as_ticks],
        [exam_of_an_arrangement, percentages_among_arrangements],
    ],
    shapes=[
        Shape(_EACH, Strength.CERTAIN, ["student", "exam"], only_arranges),
        Shape(_EACH, Strength.CLEAR, ["student", _ARRANGES], _stands_beside_enrolments),
        Shape(_EACH, Strength.LIKELY, ["student", _ARRANGES], lambda r: r.is_titled and _lists_no_exams(r)),
        Shape(_EACH, Strength.WEAK, ["student", "student name"], lambda r: r.is_titled and _lists_no_exams(r)),
        Shape(_EACH, Strength.FAINT, ["student", f"{_ARRANGES}|student name"], lambda r: not r.is_titled),
    ],
    titles=f"student|candidate|pupil|learner|{TITLES}",
    known="|".join([words.STUDENTS, words.ANY_ID, words.FULL_NAME, *_HEADERS.values()]),
    alarming=f"{ALARMING}|{_ABOUT_A_TIME}",
    aliases=ALIASES,
)


def first_and_last_name(reading: Reading) -> Iterator[Proposal]:
    parts = [*reading.free_headed(FIRST_NAME)[:1], *reading.free_headed(LAST_NAME)[:1]]
    if parts and not reading.is_clear("staff"):
        columns = sorted({*parts, *(reading["staff"] if len(parts) == 1 else ())}, key=lambda column: column.index)
        yield Proposal("staff", columns, Strength.CLEAR, "they hold a first and a last name")


def lists_only_examiners(reading: Reading) -> bool:
    """Then it only says when they are unavailable."""
    says = header_key(reading.frame.sheet.title + reading["staff"][0].header)
    return "examiner" in says and not re.search(f"staff|{words.INVIGILATOR}", says) and "max duties" not in reading


def _lists_only_people(reading: Reading) -> bool:
    return not reading.frame.has(f"{what.HEADERS}|{words.STUDENTS}|date|day|start|slot|room")


def _is_headed_for_staff(reading: Reading) -> bool:
    has_times = reading.has("unavailable|available") and reading.is_clear("staff")
    is_plain = "max duties" in reading or reading["staff"][0].is_headed(f"{words.INVIGILATOR}s?({NAME})?")
    return (has_times or is_plain) and _lists_only_people(reading)


_ONE = "a row for each member of staff"
STAFF = Layout(
    name="staff",
    roles={
        "staff": Role(
            headers=[f"({words.STAFF}|{words.INVIGILATOR}|examiner)s?(member)?(full)?(name)?"],
            loose=["(full)?name|person|who", f"({words.STAFF}|{words.INVIGILATOR}|examiner)?{CODE}"],
            names=True,
        ),
        "unavailable": headed(UNAVAILABLE, many=True),
        "available": headed(AVAILABLE, many=True),
        "max duties": headed(
            "(max|maximum|most|limit)(number|no)?(of)?(duties|duty|sessions|shifts|invigilations|sittings|slots)?|"
            "(duty|duties)(limit|max|cap)",
            numeric=True,
        ),
        "invigilates": headed("(can|will|may)?(invigilates?|invigilating|proctors)"),
    },
    needs=["staff"],
    rounds=[[first_and_last_name]],
    shapes=[
        Shape(_ONE, Strength.LIKELY, ["staff"], _is_headed_for_staff),
        Shape(_ONE, Strength.WEAK, ["staff"], lambda reading: reading.is_titled and _lists_only_people(reading)),
        Shape(_ONE, Strength.FAINT, ["staff"], lambda reading: not reading.is_titled),
    ],
    titles=f"staff|examiner|{words.INVIGILATOR}",
    alarming=f"{_ABOUT_A_TIME}|dut(y|ies)|hours|leave|holidays?|off",
)
