"""The tables of an exam office, and which sheet is which."""

from cpsched.reading.files.sheets import Sheet
from cpsched.reading.source import Source
from cpsched.reading.tables.headers import (
    AVAILABLE,
    CODE,
    DURATION,
    FEATURES,
    NAME,
    NEEDS,
    ROOM,
    SEATS,
    UNAVAILABLE,
    UNITS,
)
from cpsched.reading.tables.table import Layout, Table
from cpsched.reading.times import slots

PERSON = "(student|candidate|pupil|learner|examinee|scholar|stud|stu|std|cand)"
ROLL = "(matriculation|matrikel|matric|roll|admission|admn|adm|index|hallticket|campus|banner|person|user|sis)"
# Kinds of exam, the most particular first.
KINDS = (
    "exam|examination|assessment|test",
    "paper|component",
    "module|unit|mod",
    "course|crse",
    "subject|subj|sub",
    "class|crn",
)
KIND = f"({'|'.join(KINDS)})"
PENALTY = "penalty|avoid|toavoid|cost|undesirable"
_SLOTS = "(slot|period|date|day|time|session|sitting|timeslot)s?"

ENROLMENTS = Layout(
    "enrolments",
    {
        "student": (
            f"({PERSON}|{ROLL}|{PERSON}{ROLL}){CODE}|{ROLL}|upn|uln|usn|prn|urn|sid|nim|netid|emplid",
            f"(registered|enrolled)?{PERSON}s?(list|enrolled|registered|sitting)?",
            f"{PERSON}{NAME}|nameof(the)?{PERSON}|(registration|reg|regd|enroll?ment|enrol){CODE}",
        ),
        "exam": (
            f"{KIND}{CODE}",
            f"(enrolled|registered|chosen|listof)?{KIND}s?(list|taken|enrolled|registered|chosen)?",
            f"{KIND}{NAME}",
        ),
        "exams": (),  # like the next, a list for certain; only --column gives these
        "students": (),
        "title": (),
    },
    ["student", "exam"],
    titles="enroll?ment|enrol|registration|entrie|entry|candidate|student",
)
SLOTS = Layout(
    "slots",
    {**slots.ROLES, "penalty": (PENALTY,)},
    ["slot|start|day|seats"],
    titles="slot|period|sitting|session|time|timeslot|calendar|date|day",
)
ROOMS = Layout(
    "rooms",
    {
        "room": (ROOM, f"{ROOM}{NAME}", f"{ROOM}{CODE}", "name", "id|code"),
        "seats": ("exam(seats|capacity)", SEATS, "size|roomsize", r"\w*(seats|capacity)\w*"),
        "features": (FEATURES,),
        "unavailable": (UNAVAILABLE,),
        "available": (AVAILABLE,),
        "penalty": (PENALTY,),
    },
    ["room", "seats"],
    lists=("features", "unavailable", "available"),
    titles="room|venue|hall|location",
)
EXAMS = Layout(
    "exams",
    {
        "exam": (f"{KIND}{CODE}", f"{KIND}s?", "code|id", f"{KIND}{NAME}", "name|title"),
        "title": (f"{KIND}{NAME}", NAME),
        "duration": (DURATION, UNITS),
        "allowed": (
            f"(allowed|possible|permitted|candidate|only|onlyin|onlyon|preferredonly)({_SLOTS})?|slots|periods",
            AVAILABLE,
        ),
        "fixed": (
            f"(fixed|pinned|required|mustbe(in|on|at)?|locked)(to|on|at|in)?({_SLOTS}|start)?",
            "(exam)?(slot|period|timeslot|date|day|session|time|start|starttime)",
        ),
        "unavailable": (UNAVAILABLE, f"(avoid|not){_SLOTS}"),
        "rooms": (f"(allowed|fixed|possible|required|only)?{ROOM}(allowed)?",),
        "needs": (NEEDS, "roomtype|(room)?features?"),
        "own room": (
            (
                "(needs?|requires?)?(an?|its)?(own|exclusive|separate|dedicated|private)room|(room)?exclusive|"
                "alone|nosharing|roomalone"
            ),
        ),
        "same slot": (
            (
                "(same(slot|time|period|session|sitting)|together|cross?listed|crosslisting|concurrent|"
                "simultaneous|coincides?|coincidence|linked|atthesametime)(as|with|to)?"
            ),
        ),
        "same day": ("(onthe)?same(day|date)(as|with)?",),
        "not with": (
            (
                "(not|never)(with|together|(inthe|atthe)?same(slot|time|period))(as|with)?|different(slot|time|"
                "period)(from|than|to|as)?|conflicts?(with)?|clash(es)?(with)?|exclusions?|apartfrom|separatefrom"
            ),
        ),
        "not same day": (
            "(not|never)(onthe|on)?same(day|date)(as|with)?|(different|another|other)(day|date)s?(from|than|to|as)?",
        ),
        "after": ("(must(be|come)|comes?|runs?)?after(exams?)?|follows|laterthan",),
        "before": ("(must(be|come)|comes?|runs?)?before(exams?)?|precedes|earlierthan",),
        "size": (f"(numberof|noof|num|total)?({PERSON}s|size|enroll?ments?|enrolled|headcount|count|entries)",),
    },
    ["exam"],
    lists=("fixed", "rooms", "needs", "same slot", "same day", "not with", "not same day", "after", "before"),
    titles="exam|examination|module|course|paper|subject|rule|constraint",
    aliases={"minutes": "duration", "hours": "duration", "fixed slot": "fixed", "allowed slots": "allowed"},
)
LAYOUTS = {layout.name: layout for layout in (ENROLMENTS, SLOTS, ROOMS, EXAMS)}


def _as_rooms(sheet: Sheet) -> Table | None:
    """A table with times is one of slots, even if it names rooms."""
    table = ROOMS.match(sheet)
    if table is None or SLOTS.match(sheet, ["start|day"]):
        return None
    return table if ROOMS.is_titled(sheet) or ROOMS.header_fits(table, "room", 3) else None


def _as_exams(sheet: Sheet) -> Table | None:
    table = EXAMS.match(sheet)
    if table is None or not (EXAMS.is_titled(sheet) or EXAMS.header_fits(table, "exam", 2) or len(table.columns) > 2):
        return None
    has_slots = "fixed" in table.columns and not EXAMS.header_fits(table, "fixed", 1)
    if has_slots and not EXAMS.is_titled(sheet) and table.columns.keys() <= {"exam", "title", "fixed", "size", "rooms"}:
        sheet.passed_over = (
            f"it looks like a plan; --initial takes one up, and --table exams={sheet.name} fixes its slots"
        )
        return None
    return table


def _as_slots(sheet: Sheet) -> Table | None:
    table = SLOTS.match(sheet)
    if table is None or SLOTS.is_titled(sheet):
        return table
    is_plain = table.columns.keys() == {"seats"} and not table.free()
    named = "slot" in table.columns and SLOTS.header_fits(table, "slot", 2)
    return table if is_plain or named or table.columns.keys() & {"start", "day"} else None


def sort_others(source: Source, sheets: list[Sheet], found: dict[str, list[Table]]) -> None:
    """Add the sheets that are no enrolments to the kinds of table that the user has not named."""
    named = {kind for kind, tables in found.items() if tables}
    for sheet in sheets:
        readings = (
            (_as_slots, _as_exams, _as_rooms)
            if SLOTS.is_titled(sheet) and not EXAMS.match(sheet, ["exam", "fixed|allowed"])
            else (_as_exams, _as_rooms, _as_slots)
        )
        table = next((table for reading in readings if not sheet.passed_over and (table := reading(sheet))), None)
        if table and table.kind in named:
            sheet.passed_over = f"other {table.kind} were named, so it is ignored"
        elif table:
            found[table.kind].append(table)
        for layout in (ROOMS, SLOTS):
            if not table and not sheet.passed_over and layout.is_titled(sheet) and layout.name not in named:
                raise layout.refusal([sheet], source.name)
