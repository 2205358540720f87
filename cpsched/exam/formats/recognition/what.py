"""Rules for the columns that say which exams are sat."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from cpsched.core.words import listing, shown
from cpsched.exam.formats.recognition import words
from cpsched.exam.records import ONLINE, TAKE_HOME
from cpsched.reading.tables.cells import tick
from cpsched.reading.tables.headers import CODE, DURATION, UNITS, header_key, is_plural, looks_like_rule
from cpsched.reading.tables.profile import Column, Content
from cpsched.reading.tables.recognition.rooms import feature_in, features_of_rooms
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength, Voice

CATALOGUE = f"(catalog(ue)?|cat)({CODE})?"
OPTION = "(option|choice|elective)s?"
_GENERIC = re.compile(
    r"(paper|part|unit|p|component)? ?(\d{1,3}[a-z]?|[ivx]+|[a-d])|written|oral|practical|theory|final|midterm", re.I
)
_PREFIX = re.compile("[A-Z]{2,5}")
_ABOUT_THE_ROW = (
    r"totals?|sum|count|year|level|semester|term|stage|grade|age|group|class|cohort|paid|fees?(paid)?|active|resit|"
    r"international|(full|part)time|extratime|(numberof|noof)\w+|no|nr|notes?|comments?|gender|sex|consent|"
    f"credits?|{DURATION}|{UNITS}|{words.HEAD_COUNT}"
)


def mode_in(text: str) -> str:
    """Empty unless these words say that an exam takes no room."""
    key = re.sub("exam(ination)?|test|paper|openbook|timed|proctored|only", "", header_key(text))
    if re.fullmatch("(online)?(takehome|takeaway|athome|home)(online)?", key):
        return TAKE_HOME
    return ONLINE if re.fullmatch("online|remote(ly)?|virtual|zoom|distance|noroom(needed)?", key) else ""


class _Form(IntEnum):
    CODE = 0
    PLAIN = 1
    TITLE = 2


_HEADERS = {
    _Form.CODE: f"{words.EXAM_CODE}|code|{CATALOGUE}",
    _Form.PLAIN: f"{words.EXAM}|{OPTION}",
    _Form.TITLE: f"{words.EXAM_TITLE}|title",
}
HEADERS = "|".join(_HEADERS.values())


class _Candidate(NamedTuple):
    form: _Form
    kind: int  # its place in KINDS
    columns: tuple[Column, ...]  # several, for Exam 1, Exam 2, ...

    @property
    def is_generic(self) -> bool:
        """Whether it holds names such as `Paper 1`, which many subjects have."""
        return all(_GENERIC.fullmatch(value) for column in self.columns for value in column.values)


def _candidates(columns: Sequence[Column]) -> list[_Candidate]:
    """The best first."""
    families: dict[str, list[Column]] = {}
    for column in columns:
        families.setdefault(column.family, []).append(column)
    found = []
    for key, own in families.items():
        form = next((form for form, pattern in _HEADERS.items() if own[0].is_of_family(pattern)), None)
        is_ticks = len(own) > 1 and all(column.has_only_ticks for column in own)
        if form is not None and not (is_ticks and any(column.filled for column in own)):
            kind = next((at for at, nouns in enumerate(words.KINDS) if re.search(nouns, key)), words.COURSE)
            found.append(_Candidate(form, kind, tuple(own)))
    filled = [candidate for candidate in found if any(column.filled for column in candidate.columns)] or found
    return sorted(filled, key=lambda candidate: (-len(candidate.columns), candidate.form, candidate.kind))


def exam_header(reading: Reading) -> Iterator[Proposal]:
    """A code beats a title, and a class is the exam only if nothing else is."""
    candidates = _candidates(reading.free)
    for at, own in enumerate(candidates):
        strength = Strength.WEAK if own.kind == words.CLASS else Strength.CLEAR
        if len(own.columns) == 1:
            yield Proposal("exam", own.columns, strength, "its header names an exam", rank=(at,))
        else:
            alike = (other for other in candidates if other.form == own.form and len(other.columns) > 1)
            columns = sorted((column for other in alike for column in other.columns), key=lambda column: column.index)
            yield Proposal(
                "exam", columns, strength, "its header is one of several for exams", rank=(at,), word="exams"
            )


def programme_of_study(reading: Reading) -> Iterator[Proposal]:
    """`Course` is that where it never changes for a student, and something finer is there."""
    frame, student = reading.frame, reading["student"]
    candidates = [candidate for candidate in _candidates(reading.free) if candidate.kind != words.CLASS]
    for own in candidates:
        if own.kind != words.COURSE or not frame.determines(student, own.columns):
            continue
        others = [other for other in candidates if other.kind != own.kind and not other.is_generic]
        varies = any(not frame.determines(student, other.columns) for other in others)
        if varies or any(other.kind < own.kind and other.form <= own.form for other in others):
            evidence = "it is the same for all of a student's rows: a programme of study"
            yield Proposal("exam", own.columns, Strength.CLEAR, evidence, denies=True)


def class_in_a_register(reading: Reading) -> Iterator[Proposal]:
    """A list of students gives each one's class or course, while another table has their exams."""
    if not reading.is_titled or "student" not in reading or reading.frame.repeats(reading["student"]):
        return
    for column in reading.free_headed("class|course"):
        exams, students = (reading.setting.names("enrolments", role) for role in ("exam", "student"))
        names_exams = any(value in exams for value in column.values)
        holds_lists = any(re.search("[;,|]", value) for value in column.values)
        if not names_exams and not holds_lists and any(value in students for value in reading["student"][0].values):
            evidence = "each student has one, and the other enrolments do not know it"
            yield Proposal("exam", [column], Strength.CLEAR, evidence, denies=True)


def exams_known_elsewhere(reading: Reading) -> Iterator[Proposal]:
    exams = reading.setting.names("exams", "exam", "title")
    if not reading.is_clear("student"):
        return
    for column in reading.free:
        if column.content in (Content.IDS, Content.TEXT) and column.header and all(v in exams for v in column.values):
            yield Proposal("exam", [column], Strength.WEAK, "it holds names from the table of exams")


def _beside_the_exam(reading: Reading) -> tuple[_Candidate | None, list[_Candidate]]:
    """The exam's one column, if the user has not chosen it; and the others that could be it."""
    if len(reading["exam"]) != 1 or reading.is_chosen("exam"):
        return None, []
    others = _candidates([column for column in reading.free if column not in reading.denied("exam")])
    main = next(iter(_candidates(reading["exam"])), None)
    return main, [other for other in others if len(other.columns) == 1 and other.kind != words.CLASS]


def _is_title(reading: Reading, main: _Candidate, other: _Candidate) -> bool:
    is_worded = other.form == _Form.TITLE and other.kind >= main.kind and not main.is_generic
    return is_worded or reading.frame.determines(main.columns, other.columns)


def _named_by(columns: Sequence[Column], rank: int) -> Proposal:
    evidence = f"an exam is named by {listing(repr(column.title) for column in columns)}"
    return Proposal("exam", columns, Strength.CERTAIN, evidence, voice=Voice.GUESS, rank=(rank,))


def finer_column(reading: Reading) -> Iterator[Proposal]:
    """Such as `B1 oral` and `B1 written` beside the course `B1`."""
    main, others = _beside_the_exam(reading)
    for other in others:
        is_name = main and not _is_title(reading, main, other) and not other.is_generic
        if is_name and reading.frame.determines(other.columns, reading["exam"]):
            yield _named_by(other.columns, 0)


def _varies_for_a_student(reading: Reading, column: Column) -> bool:
    return not reading.frame.determines(reading["student"] or reading["class"], [column])


def _other_halves(reading: Reading, main: _Candidate) -> list[Column]:
    """Of a code such as `MATH 101`, under headers that mean little on their own."""
    if main.columns[0].content == Content.TEXT and main.form != _Form.TITLE:
        numbers = reading.free_headed("number|num|nbr|no|nr")
        return [
            column
            for column in numbers
            if not column.counts_rows and not reading.frame.determines(reading["student"], [column])
        ]
    if not (main.is_generic or main.columns[0].numbers):
        return []
    before = [c for c in reading.free if c.index == main.columns[0].index - 1 and all(map(_PREFIX.fullmatch, c.sample))]
    departments = [*before, *reading.free_headed(f"(dept|department|discipline)({CODE})?")]
    return reading.free_headed(r"\w*prefix") or [
        column for column in departments if _varies_for_a_student(reading, column)
    ]


def columns_together(reading: Reading) -> Iterator[Proposal]:
    """Such as a subject and a number, where neither names an exam alone."""
    main, others = _beside_the_exam(reading)
    if main is None:
        return
    parts = list(main.columns)
    further = [other.columns[0] for other in others if not _is_title(reading, main, other)]
    for column in [*further, *_other_halves(reading, main)]:
        if not reading.frame.determines(parts, [column]):
            parts.append(column)
    if len(parts) > 1:
        yield _named_by(sorted(parts, key=lambda column: column.index), 1)


def exam_title(reading: Reading) -> Iterator[Proposal]:
    main, others = _beside_the_exam(reading)
    for other in others:
        if not main or other.form == _Form.CODE or other.is_generic or not _is_title(reading, main, other):
            continue
        rank = (-other.form, -len(other.columns[0].values))
        yield Proposal("title", other.columns, Strength.LIKELY, "it gives each exam in words", rank=rank)


def exam_length(reading: Reading) -> Iterator[Proposal]:
    """A registry's export repeats it on each of an exam's rows."""
    if "exam" in reading and reading.word("exam") != "exams":
        for column in reading.free_headed(f"{DURATION}|{UNITS}"):
            yield Proposal("duration", [column], Strength.CLEAR, "its header says so")


def examiner(reading: Reading) -> Iterator[Proposal]:
    """Beside enrolments, a Teacher or an Instructor is only that of the student's class."""
    if "exam" in reading and reading.word("exam") != "exams":
        for column in reading.free_headed("examiners?(names?)?"):
            yield Proposal("examiner", [column], Strength.CLEAR, "its header says so")


def mode_of_an_exam(reading: Reading) -> Iterator[Proposal]:
    """A column Type or Format is only about that if it says so of some exam."""
    for column in reading.free_headed(f"{words.KIND}?(mode|type|format|delivery|modality|method)(ofdelivery)?"):
        if any(map(mode_in, column.values)):
            yield Proposal("mode", [column], Strength.CLEAR, "it says which exams are online or taken home")


def list_beyond_the_header(reading: Reading) -> Iterator[Proposal]:
    """Cells to the right of a last header such as `Exams` go on with its list."""
    columns = reading.frame.columns
    last = next((column for column in reversed(columns) if column.header), None)
    beyond = [column for column in reading.free if last and column.index > last.index and column.filled]
    if not (last and beyond):
        return
    more = {value for column in beyond for value in column.values}
    if "exam" not in reading and reading["student"] == (last,) and all(c.content != Content.TICKS for c in beyond):
        evidence = f"the cells after {last.title!r}, such as {shown(min(more))}, were taken for that student's exams"
        way_out = "give them the headers Exam 1, Exam 2 and so on to be sure"
        yield Proposal("exam", beyond, Strength.LIKELY, evidence, voice=Voice.GUESS, word="exams", way_out=way_out)
    for role in ("exam", "student"):
        if "exam" not in reading or last not in reading[role]:
            continue
        if is_plural(last.header) or reading.word(role).endswith("s") or not more.isdisjoint(last.values):
            yield Proposal(f"more {role}s", beyond, Strength.LIKELY, f"it goes on with the list under {last.title!r}")
        else:
            evidence = f"cells beyond the last header, such as {shown(min(more))}, were left out"
            way_out = f"if they are {role}s, give {reading.option(role + 's', [last, *beyond])}"
            yield Proposal(
                f"more {role}s", beyond, Strength.LIKELY, evidence, denies=True, voice=Voice.GUESS, way_out=way_out
            )


def _is_ticked(column: Column, may_count: bool) -> bool:
    """Whether it is named for an exam or a student, and holds little else but ticks."""
    is_about_the_row = column.is_headed(_ABOUT_THE_ROW) or (looks_like_rule(column.header) and " " not in column.header)
    if not column.header or is_about_the_row:
        return False
    if column.has_only_ticks or (may_count and column.numbers):
        return True
    marks = [tick(cell) for cell in column.first_cells[:1000]]
    return marks.count(True) > 2 * marks.count(None)


def matrix_of_ticks(reading: Reading) -> Iterator[Proposal]:
    """Students or classes down the side and exams along the top, or the other way round."""
    has_who, first = reading.has("student|class"), reading.frame.columns[0]
    if has_who and "exam" in reading:
        return
    side = [] if has_who or "exam" in reading else [first]
    features = features_of_rooms(reading)
    columns = [
        column
        for column in reading.free
        if column not in side and _is_ticked(column, may_count="class" in reading)
        if has_who
        or side
        or not (
            feature_in(column.header) in features
            or looks_like_rule(column.header)
            or column.is_headed("alone|exclusive")
        )
    ]
    if not any(tick(value) is not False for column in columns for value in column.values):
        return
    if side:
        yield Proposal("student", side, Strength.FAINT, "it is the first column of a matrix of ticks")
    heads = f"{'exams' if has_who or side else 'students'} {listing((column.title for column in columns), 8)}"
    way_out = "--column ignore=HEADER leaves one out"
    yield Proposal(
        "ticks", columns, Strength.LIKELY, f"read as ticks, with the {heads}", voice=Voice.GUESS, way_out=way_out
    )


def room_that_heads_a_column(reading: Reading) -> Iterator[Proposal]:
    """In a table of exams, a column `Hall` can be about the room of that name, and list no rooms."""
    rooms = reading.setting.names("rooms", "room")
    for column in reading["rooms"]:
        if column.header in rooms and not any(map(rooms.known_parts, column.values)):
            evidence = f"the column {column.title!r} was not used: it is named for a room, and names none"
            way_out = f"list an exam's rooms under the header Rooms, or give {reading.option('ignore', [column])}"
            yield Proposal(
                "rooms", [column], Strength.CERTAIN, evidence, denies=True, voice=Voice.GUESS, way_out=way_out
            )


def code_that_the_enrolments_use(reading: Reading) -> Iterator[Proposal]:
    """A table of exams can have an id of its own beside it."""
    if len(reading["exam"]) != 1 or reading["exam"][0].repeats:
        return
    used = reading.setting.names("enrolments", "exam", "more exams")

    def hits(column: Column) -> int:
        return sum(value in used for value in column.sample)

    if used.names() and not hits(reading["exam"][0]):
        for column in reading.frame.columns:
            if column.is_headed(f"{HEADERS}|id|name") and hits(column):
                evidence = "it holds the names that the enrolments use"
                yield Proposal("exam", [column], Strength.CERTAIN, evidence, rank=(-hits(column),))
