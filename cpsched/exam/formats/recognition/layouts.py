"""The tables of an exam office: their roles, the rules that find those, and the shapes that they make."""

import re

from cpsched.exam.formats.recognition import lists, people, what, who, words
from cpsched.exam.formats.recognition.words import KIND
from cpsched.reading.tables.headers import (
    AVAILABLE,
    CODE,
    DURATION,
    FEATURES,
    FIRST_NAME,
    LAST_NAME,
    NAME,
    NEEDS,
    ROOM,
    SEATS,
    UNAVAILABLE,
    UNITS,
    header_key,
    looks_like_rule,
)
from cpsched.reading.tables.recognition import rooms
from cpsched.reading.tables.recognition.terms import Layout, Reading, Role, Shape, Strength, Vocabulary, headed
from cpsched.reading.times import slot_columns

_PENALTY = headed("penalty|avoid|toavoid|cost|undesirable", numeric=True)
_SLOTS = "(slot|period|date|day|time|session|sitting|timeslot)s?"


def _names_students(reading: Reading) -> bool:
    """Whether a header says so, or the user does of one."""
    columns = [*reading["student"], *reading["student name"]]
    is_chosen = reading.is_chosen("student") and all(column.header for column in columns)
    return is_chosen or any(
        column.is_headed(words.STUDENTS) and column.key not in ("person", "user") for column in columns
    )


def _names_exams(reading: Reading) -> bool:
    """A conference too has a Title, and a First choice."""
    return reading.is_chosen("exam") or not all(c.is_of_family(f"{what.OPTION}|title") for c in reading["exam"])


def _could_list_students(reading: Reading) -> bool:
    """A bare Name or ID may as well be a teacher's, a speaker's or a room's."""
    frame = reading.frame
    is_staff = re.search(words.STAFF, header_key(frame.sheet.title)) or frame.columns[0].is_headed(words.STAFF + CODE)
    return not is_staff and not frame.has(f"{SEATS}|(talk|speaker|presenter|author)s?(names?|title)?")


def _gives_someone_two_exams(reading: Reading) -> bool:
    has_lists = bool(reading.manners("exam")) or reading.word("exam") == "exams"
    varies = not reading.frame.determines(reading["student"], reading["exam"])
    return _could_list_students(reading) and _names_exams(reading) and (has_lists or varies)


def _has_several_ticks(reading: Reading) -> bool:
    return len(reading["ticks"]) > 1 and _could_list_students(reading)


def _is_mostly_ticks(reading: Reading) -> bool:
    """A table of exams can have a few columns of yes and no as well."""
    return _has_several_ticks(reading) and 2 * len(reading["ticks"]) >= len(reading.frame.columns)


def _is_register(reading: Reading) -> bool:
    return reading.is_titled and not any(looks_like_rule(column.header) for column in reading.free)


def _plainly_enrols(reading: Reading) -> bool:
    return _names_students(reading) and _names_exams(reading) and not people.only_arranges(reading)


def _is_class_list(reading: Reading) -> bool:
    is_named_otherwise = reading.is_titled or people.STUDENTS.title_end(reading.frame.sheet.title)
    return not is_named_otherwise and _names_students(reading) and not reading.has("exam|ticks")


_PAIRS, _TICKS = "students and their exams", "a matrix of ticks"
CLASS_LIST = Shape(
    "the students of the exam that it is named for",
    Strength.WEAK,
    ["student"],
    _is_class_list,
)
HEAD_COUNTS = Shape(
    "head counts alone", Strength.WEAK, ["exam", "size"], lambda reading: not reading.has("class|student")
)
ENROLMENTS = Layout(
    name="enrolments",
    roles={
        "student": Role(names=True),
        "class": Role(),
        "size": Role(numeric=True),
        "exam": Role(names=True),
        "title": Role(names=True),
        "student name": Role(),
        "duration": Role(),
        "examiner": Role(),
        **people.ARRANGEMENT_ROLES,
        "more exams": Role(many=True),
        "more students": Role(many=True),
        "ticks": Role(many=True, numeric=True),
    },
    needs=["student", "exam"],
    rounds=[
        [
            who.student_id,
            who.student_name,
            who.id_for_each_name,
            who.id_that_parts_namesakes,
            who.any_id,
            who.students_that_are_counted,
        ],
        [
            who.head_count,
            who.class_that_sits_together,
            what.exam_header,
            what.programme_of_study,
            what.class_in_a_register,
            what.exams_known_elsewhere,
            people.arrangements,
        ],
        [
            what.finer_column,
            what.columns_together,
            what.exam_title,
            what.exam_length,
            what.examiner,
            people.name_beside_a_student,
            what.list_beyond_the_header,
            what.matrix_of_ticks,
        ],
        lists.RULES,
    ],
    shapes=[
        Shape(_PAIRS, Strength.CERTAIN, ["student", "exam"], _plainly_enrols),
        Shape(_PAIRS, Strength.CLEAR, ["student", "exam"], _gives_someone_two_exams),
        Shape(_PAIRS, Strength.LIKELY, ["student", "exam"], lambda r: _names_students(r) or r.is_chosen("student")),
        Shape(_PAIRS, Strength.WEAK, ["student", "exam"], _could_list_students),
        Shape(_PAIRS, Strength.FAINT, ["student", "exam"]),
        Shape(_TICKS, Strength.LIKELY, ["student", "ticks"], lambda r: _names_students(r) and _has_several_ticks(r)),
        Shape(_TICKS, Strength.LIKELY, ["exam", "ticks"], _is_mostly_ticks),
        Shape(_TICKS, Strength.WEAK, ["student", "ticks"], lambda r: _names_students(r) or _has_several_ticks(r)),
        Shape("classes and their exams", Strength.WEAK, ["class", "exam|ticks"]),
        CLASS_LIST,
        HEAD_COUNTS,
        Shape(
            "a register",
            Strength.FAINT,
            ["student"],
            _is_register,
            passed_over="it lists students, but no exams",
            harmless=True,
        ),
    ],
    titles="enroll?ment|enrol|registration|entrie|entry|candidate|student|pupil",
    known=f"{words.STUDENTS}|{words.ANY_ID}|{words.FULL_NAME}|{FIRST_NAME}|{LAST_NAME}|{what.HEADERS}|{words.GROUP}|{words.HEAD_COUNT}",
    aliases={"minutes": "duration", "hours": "duration", "head count": "size", "group": "class"} | people.ALIASES,
    alarming=people.ALARMING,
)


def _counts_known_classes(reading: Reading) -> bool:
    known = reading.setting.names("enrolments", "class")
    return not reading.frame.has(f"({'|'.join(words.KINDS[: words.CLASS])}).*") and any(
        name in known for name in reading["class"][0].values
    )


CLASSES = Layout(
    name="classes",
    roles={
        "class": Role(headers=[f"{words.GROUP}|{words.DIVISION}"], many=True),
        "size": headed(words.HEAD_COUNT, numeric=True),
    },
    needs=["class", "size"],
    shapes=[
        Shape("a row for each class", Strength.CERTAIN, ["class", "size"], _counts_known_classes),
        Shape("a row for each class", Strength.FAINT, ["class", "size"]),
    ],
)

SLOTS = Layout(
    name="slots",
    roles={**slot_columns.ROLES, "penalty": _PENALTY},
    needs=["slot|start|day|seats"],
    rounds=slot_columns.ROUNDS,
    shapes=[
        *slot_columns.shapes(foreign=f"{words.EXAM_CODE}|{KIND}|{words.STUDENTS}|{words.STAFF}(id|name)"),
        Shape("the seats in each slot", Strength.LIKELY, ["seats"], lambda reading: len(reading.frame.columns) == 1),
        Shape("the seats in each slot", Strength.FAINT, ["seats"], lambda reading: not reading.has("room")),
    ],
    titles="slot|period|sitting|session|time|timeslot|calendar|date|day",
    alarming=slot_columns.ALARMING,
    alarming_cells=slot_columns.ALARMING_CELLS,
    insists=True,
)


def _has_no_times(reading: Reading) -> bool:
    """A table with times is one of slots, even if it names rooms."""
    return not reading.frame.has("|".join(h for role in ("day", "start") for h in slot_columns.ROLES[role].headers))


ROOMS = Layout(
    name="rooms",
    roles={
        "room": Role(headers=[ROOM, f"{ROOM}{NAME}", f"{ROOM}{CODE}"], loose=["name", "id|code"], names=True),
        "seats": Role(
            headers=["exam(seats|capacity)", SEATS, "size|roomsize"], loose=[r"\w*(seats|capacity)"], numeric=True
        ),
        "features": headed(FEATURES, many=True),
        "unavailable": headed(UNAVAILABLE, many=True),
        "available": headed(AVAILABLE, many=True),
        "penalty": _PENALTY,
        **rooms.ROLES,
    },
    needs=["room", "seats"],
    rounds=rooms.ROUNDS,
    shapes=[
        Shape(
            "a row for each room",
            Strength.LIKELY,
            ["room", "seats"],
            lambda r: r.is_clear("room") and r.strength("seats") > Strength.FAINT and _has_no_times(r),
        ),
        Shape("a row for each room", Strength.FAINT, ["room", "seats"], _has_no_times),
    ],
    titles="room|classroom|venue|hall|location",
    insists=True,
)


_DETAILS = ("exam", "title", "size", "examiner", "mode")


def _is_list_of_exams(reading: Reading) -> bool:
    """By the header of its exams, or else by its rules. A table of rooms too has an ID and a Room."""
    has_rules = len(reading.roles) > 2 and bool(reading.roles.keys() - {*_DETAILS, "rooms", "building"})
    return has_rules or any(column.is_headed(f"{KIND}({CODE}|s)?") for column in reading["exam"])


def _is_plan(reading: Reading) -> bool:
    """Whether it only says when and where each exam is."""
    says_fixed = reading.is_chosen("fixed") or reading["fixed"][0].is_of_family(_FIXED)
    says_no_more = reading.roles.keys() <= {*_DETAILS, "fixed", "rooms"}
    return _is_list_of_exams(reading) and says_no_more and not (says_fixed or reading.is_titled)


_FIXED = f"(fixed|pinned|required|mustbe(in|on|at)?|locked)(to|on|at|in)?({_SLOTS}|start)?"
EXAMS = Layout(
    name="exams",
    roles={
        "exam": Role(
            headers=[words.EXAM_CODE, f"{KIND}s?", "code|id", words.EXAM_TITLE], loose=["name|title"], names=True
        ),
        "title": headed(words.EXAM_TITLE, NAME, names=True),
        "duration": headed(DURATION, UNITS),
        "allowed": headed(
            f"(allowed|possible|permitted|candidate|only|onlyin|onlyon|preferredonly)({_SLOTS})?|slots|periods",
            AVAILABLE,
        ),
        "fixed": headed(_FIXED, "(exam)?(slot|period|timeslot|date|day|session|time|start|starttime)", many=True),
        "unavailable": headed(UNAVAILABLE, f"(avoid|not){_SLOTS}"),
        "rooms": headed(f"(allowed|fixed|possible|required|only)?{ROOM}(allowed)?", many=True),
        "needs": headed(NEEDS, "roomtype|(room)?features?", many=True),
        "own room": headed(
            "(needs?|requires?)?(an?|its)?(own|exclusive|separate|dedicated|private)room|(room)?exclusive|"
            "alone|nosharing|roomalone"
        ),
        "same slot": headed(
            "(same(slot|time|period|session|sitting)|together|cross?listed|crosslisting|concurrent|"
            "simultaneous|coincides?|coincidence|linked|atthesametime)(as|with|to)?",
            many=True,
        ),
        "same day": headed("(onthe)?same(day|date)(as|with)?", many=True),
        "not with": headed(
            "(not|never)(with|together|(inthe|atthe)?same(slot|time|period))(as|with)?|different(slot|time|"
            "period)(from|than|to|as)?|conflicts?(with)?|clash(es)?(with)?|exclusions?|apartfrom|separatefrom",
            many=True,
        ),
        "not same day": headed(
            "(not|never)(onthe|on)?same(day|date)(as|with)?|(different|another|other)(day|date)s?(from|than|to|as)?",
            many=True,
        ),
        "after": headed("(must(be|come)|comes?|runs?)?after(exams?)?|follows|laterthan", many=True),
        "before": headed("(must(be|come)|comes?|runs?)?before(exams?)?|precedes|earlierthan", many=True),
        "size": headed(words.HEAD_COUNT, numeric=True),
        "examiner": headed(words.EXAMINER, many=True),
        "examiner unavailable": headed(f"{words.EXAMINER}({UNAVAILABLE})", many=True),
        "mode": Role(),
        "online": headed("(is)?(online|remote)(exam)?|noroom"),
        "take home": headed("(is)?takehome(exam)?"),
        "need ticks": Role(many=True),
        "building": Role(),
    },
    needs=["exam"],
    rounds=[
        [
            rooms.needs_as_ticks,
            rooms.building_of_a_room,
            what.room_that_heads_a_column,
            what.code_that_the_enrolments_use,
            what.mode_of_an_exam,
        ]
    ],
    shapes=[
        Shape(
            "a plan",
            Strength.CLEAR,
            ["exam", "fixed"],
            _is_plan,
            passed_over="it looks like a plan; --initial takes one up, and --table exams={} fixes its slots",
        ),
        Shape("a row for each exam", Strength.LIKELY, ["exam"], _is_list_of_exams),
        Shape("a row for each exam", Strength.FAINT, ["exam"]),
    ],
    titles="exam|examination|module|course|paper|subject|rule|constraint",
    alarming="computers?|pcs?|labs?|online|wheelchair|invigilators?|proctors?",
    aliases={"minutes": "duration", "hours": "duration", "fixed slot": "fixed", "allowed slots": "allowed"},
)

VOCABULARY = Vocabulary(
    layouts=[ENROLMENTS, EXAMS, ROOMS, SLOTS, slot_columns.CLOSURES, CLASSES, people.STUDENTS, people.STAFF],
    wanted=["enrolments", "slots"],
    telling=["enrolments"],
)
