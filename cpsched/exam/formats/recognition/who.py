"""Rules for the columns that say who sits an exam: students, or classes with their head counts."""

import re
from collections.abc import Iterator

from cpsched.core.words import is_digits, listing
from cpsched.exam.formats.recognition import words
from cpsched.exam.formats.recognition.what import HEADERS
from cpsched.reading.tables.cells import looks_like_id, plain_number
from cpsched.reading.tables.headers import FIRST_NAME, LAST_NAME, is_plural
from cpsched.reading.tables.profile import Column, Content, titles
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength, Voice

FEW_COUNTS = 4
LARGEST_COUNT = 5000  # of students, in a column that may hold head counts


def _headed(reading: Reading, pattern: str) -> list[Column]:
    """An empty column names nobody."""
    return [column for column in reading.free_headed(pattern) if column.filled or not reading.frame.body]


def _holds_ids(column: Column) -> bool:
    return column.content in (Content.IDS, Content.NUMBERS, Content.TICKS) or all(map(looks_like_id, column.sample))


def _name_columns(reading: Reading) -> list[Column]:
    plain = [column for column in _headed(reading, words.STUDENT)[:1] if not _holds_ids(column)]
    parts = _headed(reading, FIRST_NAME)[:1] + _headed(reading, LAST_NAME)[:1]
    full = _headed(reading, words.FULL_NAME)[:1]
    is_half_of_it = len(parts) == 1 and bool(full) and full[0].key == "name"
    return plain or sorted(parts + full if is_half_of_it else full or parts, key=lambda column: column.index)


def student_id(reading: Reading) -> Iterator[Proposal]:
    for column in _headed(reading, words.STUDENT_ID):
        yield Proposal("student", [column], Strength.CLEAR, "its header names a student's id", rank=(0, -column.filled))
    for column in filter(_holds_ids, _headed(reading, words.STUDENT)):
        yield Proposal("student", [column], Strength.CLEAR, "its header names students, and it holds ids", rank=(1,))


def student_name(reading: Reading) -> Iterator[Proposal]:
    if not (names := _name_columns(reading)):
        return
    yield Proposal("student name", names, Strength.WEAK, "it holds names, beside something better to go by")
    if names[0].is_headed(words.STUDENT):
        yield Proposal("student", names, Strength.LIKELY, "its header names students")
    else:
        evidence = f"students are told apart by {titles(names)} alone, so namesakes count as one"
        way_out = "add a column Student ID if there are any"
        yield Proposal("student", names, Strength.LIKELY, evidence, voice=Voice.GUESS, way_out=way_out)


def _ids_beside_names(reading: Reading) -> list[Column]:
    """Columns that have a value for each name, and never one value for two."""
    frame, names = reading.frame, _name_columns(reading)
    others = [column for column in reading.free if names and column not in names and column.sample]
    return [
        column
        for column in others
        if column.is_headed(words.ANY_ID) or (_holds_ids(column) and not column.is_of_family(f".*{words.KIND}.*"))
        if sum(map(bool, frame.joined([column]))) >= sum(map(bool, frame.joined(names)))
        if frame.determines([column], names)
    ]


def id_for_each_name(reading: Reading) -> Iterator[Proposal]:
    for column in _ids_beside_names(reading):
        goes_with_names = reading.frame.determines(_name_columns(reading), [column])
        if column.is_headed(words.ANY_ID) and goes_with_names and not column.counts_rows:
            yield Proposal("student", [column], Strength.CLEAR, "it holds one id for each name", rank=(2,))


def id_that_parts_namesakes(reading: Reading) -> Iterator[Proposal]:
    frame, names = reading.frame, _name_columns(reading)
    for column in _ids_beside_names(reading):
        if frame.determines(names, [column]):
            continue
        is_id = column.is_headed(words.ANY_ID)
        if column.repeats:
            evidence = f"{column.title!r} was taken to tell namesakes apart"
            voice, rank = (Voice.SILENT, (2,)) if is_id else (Voice.GUESS, (3,))
            yield Proposal("student", [column], Strength.CLEAR, evidence, voice=voice, rank=rank)
        elif is_id and not column.counts_rows and column.filled < 2 * frame.variety(names) + 2:
            evidence = f"{column.title!r} may number the students, or only the rows"
            yield Proposal("student", [column], Strength.CLEAR, evidence, voice=Voice.DOUBT, rank=(2,))


def any_id(reading: Reading) -> Iterator[Proposal]:
    for column in _headed(reading, words.ANY_ID):
        if column.key not in ("code", "no", "nr"):
            evidence = "its header names an id, and nothing says whose"
            yield Proposal("student", [column], Strength.WEAK, evidence, rank=(not column.repeats,))


def _holds_counts(column: Column) -> bool:
    """A few cells such as `about 30` or `?` do not make ids of the rest, as a list of numbers does."""
    plain = [plain_number(value) for value in column.sample]
    counts = [text for text in plain if re.fullmatch(r"0|[1-9]\d*", text)]
    are_single = all(len(re.findall(r"\d+", text)) <= 1 and not re.fullmatch(r"0\d+", text) for text in plain)
    return (
        are_single
        and 2 * len(counts) >= len(plain) > 0
        and all(is_digits(n) and int(n) <= LARGEST_COUNT for n in counts)
    )


def _is_numbering(column: Column) -> bool:
    """Whether it holds every number from 1 on, which a few head counts can do by chance."""
    is_whole = sorted(column.numbers) == list(range(1, len(column.numbers) + 1))
    return (is_whole and len(column.numbers) > FEW_COUNTS) or (
        column.index == 0 and column.counts_rows and column.numbers[0] <= 1
    )


def students_that_are_counted(reading: Reading) -> Iterator[Proposal]:
    """Students is then one number for each exam, or for each exam and class."""
    frame = reading.frame
    for column in _headed(reading, words.STUDENT):
        if is_plural(column.header) and _holds_counts(column) and not _is_numbering(column):
            others = [other for other in frame.columns if other is not column]
            keys = [other for other in others if other.is_of_family(f"{HEADERS}|{words.GROUP}|{words.DIVISION}")]
            if others and not frame.repeats(keys or others):
                yield Proposal(
                    "size", [column], Strength.CERTAIN, "it holds one small number for each exam: head counts"
                )


def _head_counts(reading: Reading) -> list[Column]:
    return [column for column in reading.free_headed(words.HEAD_COUNT) if _holds_counts(column)]


def names_no_students(reading: Reading) -> bool:
    """Beside head counts, a bare ID or Name is the row's."""
    is_bare = not any(column.is_headed(f".*({words.PERSON}|{words.ROLL}).*") for column in reading["student"])
    is_counted = "size" in reading or bool(_head_counts(reading))
    is_of_row = (
        is_bare and is_counted and not reading.is_clear("student") and not reading.frame.repeats(reading["student"])
    )
    return "student" not in reading or is_of_row


def head_count(reading: Reading) -> Iterator[Proposal]:
    if names_no_students(reading):
        for column in _head_counts(reading):
            yield Proposal("size", [column], Strength.CLEAR, "its header names a head count")
        if "student" in reading:
            yield Proposal("student", reading["student"], Strength.LIKELY, "the table counts students", denies=True)


def class_that_sits_together(reading: Reading) -> Iterator[Proposal]:
    if not names_no_students(reading):
        return
    finer = "|".join(f"({kind}).*" for kind in words.KINDS[: words.COURSE])
    programmes = reading.free_headed(f"({words.KINDS[words.COURSE]})(code|name)?") if reading.frame.has(finer) else []
    is_counted = "size" in reading or bool(_head_counts(reading))
    columns = _headed(reading, f"{words.GROUP}|{words.DIVISION}") or (programmes if is_counted else [])
    if any(column.is_headed(words.GROUP) for column in columns):
        yield Proposal("class", columns, Strength.CLEAR, "its header names a class, and no column names students")
    elif columns:
        evidence = (
            f"those of one {listing(repr(column.title) for column in columns)} were taken to sit their exams together"
        )
        way_out = "give a row for each student and exam if they do not"
        yield Proposal("class", columns, Strength.CLEAR, evidence, voice=Voice.GUESS, way_out=way_out)
