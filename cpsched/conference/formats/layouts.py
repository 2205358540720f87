"""The tables of a conference, and which sheet is which."""

import re

from cpsched.reading.files.sheets import Sheet
from cpsched.reading.source import Source
from cpsched.reading.tables.headers import (
    AVAILABLE,
    CODE,
    DURATION,
    EMAIL,
    FEATURES,
    FIRST_NAME,
    LAST_NAME,
    NEEDS,
    ROOM,
    SEATS,
    UNAVAILABLE,
    UNITS,
    header_key,
)
from cpsched.reading.tables.table import HEADER_SEARCH, Layout
from cpsched.reading.times import slots

SESSION = "(session|ak|talk|workshop|proposal|presentation|submission|lecture|event|activity|topic|vortrag)"
SPEAKER = (
    "(speaker|host|presenter|author|facilitator|leader|lead|instructor|panell?ist|moderator|chair|lecturer|referent)"
)
PERSON = "(person|participant|attendee|delegate|voter|respondent|member|guest|student|teilnehmer)"
_TIME_NEEDS = "time(needs?|constraints?|requirements?)"
_AVAILABILITY = {"time needs": (_TIME_NEEDS,), "unavailable": (UNAVAILABLE,), "available": (AVAILABLE,)}
_WHO = {
    "person": (f"{PERSON}s?(name)?|people", f"(whatis)?(your)?(full)?name|{SPEAKER}s?(name)?|who|nickname"),
    "first name": (FIRST_NAME,),
    "last name": (LAST_NAME,),
    "person id": (f"({PERSON}|{SPEAKER}|user|badge|ticket){CODE}", EMAIL, "username"),
}

SESSIONS = Layout(
    "sessions",
    {
        "id": (f"{SESSION}{CODE}", "id|code"),
        "session": (f"{SESSION}(name|title)|(name|title)of(the|your)?{SESSION}", "title|titel", f"{SESSION}s?", "name"),
        "duration": (
            DURATION,
            UNITS,
            "slots|(scheduled|requested|preferred|planned|proposed)(duration|length)|numberofslots",
        ),
        "speakers": (
            f"(co|main|other|additional|further)?{SPEAKER}s?(full)?(names?)?|required|(presented|hosted|led|given)?by",
        ),
        "first name": (FIRST_NAME,),
        "last name": (LAST_NAME,),
        "track": ("(session|conference)?(track|stream|theme|strand|devroom)s?(name)?",),
        "audience": (
            (
                "(expected|estimated|est|anticipated|likely|projected|max)(audience|attendance|attendees|size|"
                "participants|people|visitors|turnout)(size)?"
            ),
            (
                "(audience|attendance)(size|estimate|expected|guess)?|expected|headcount|size|seatsneeded|"
                "capacity(needed)?"
            ),
        ),
        "plenary": ("(is)?(plenary|keynote|runsalone|alone|exclusive|noparallel)(session)?",),
        "type": (f"{SESSION}?(type|format|kind)",),
        "state": (f"{SESSION}?(state|status)|decision",),
        "room needs": (NEEDS,),
        **_AVAILABILITY,
        "day": ("(fixed|pinned|only|required)?(on)?(day|date)s?",),
        "conflicts": (
            "conflicts?(with)?|(not|never)(with|parallel(to|with)?|(atthe)?sametime(as)?)|clash(es)?(with)?",
        ),
        "after": ("(must(be|come)|comes?|runs?)?after|dependenc(y|ies)|dependson|follows|prerequisites?",),
        "before": ("(must(be|come)|comes?|runs?)?before|precedes",),
        "fixed slot": (
            "(fixed|pinned)(to|at)?(slot|start|time|starttime|timeslot)?",
            "slot|timeslot|start|starttime|time",
        ),
        "fixed room": (f"(fixed|pinned){ROOM}", ROOM),
    },
    ["session|id"],
    lists=("speakers", "room needs", "conflicts", "after", "before"),
    titles="session|talk|aks|workshop|proposal|submission|programme|program|presentation",
    aliases={
        "title": "session",
        "name": "session",
        "minutes": "duration",
        "hours": "duration",
        "slots": "duration",
        "status": "state",
    },
)
ROOMS = Layout(
    "rooms",
    {
        "id": (f"{ROOM}{CODE}", "id|code"),
        "room": (f"{ROOM}(name|title)", "name|title", ROOM),
        "seats": (SEATS, "size|roomsize|holds|maxpeople|people", r"\w*(seats|capacity)\w*"),
        "features": (FEATURES,),
        **_AVAILABILITY,
    },
    ["room|id"],
    lists=("features",),
    titles="room|venue|hall|location|space",
)
SLOTS = Layout(
    "slots",
    {
        **{role: patterns for role, patterns in slots.ROLES.items() if role != "seats"},
        "block": (f"blocks?({CODE}|name|title)?",),
        "labels": ("labels?|tags?|fulfilledtimeconstraints|type|kind",),
        "breaks": ("(coffee|tea|lunch|dinner)?(breaks?|pauses?)|lunch|coffee|dinner",),
    },
    ["slot|start|day"],
    lists=("breaks", "labels"),
    titles="slot|timeslot|time|period|hour|day|schedule|grid",
)
PEOPLE = Layout(
    "people",
    {**_WHO, "room needs": (NEEDS, "accessibility(needs)?"), **_AVAILABILITY},
    ["person|first name|last name|person id"],
    titles="people|person|participant|attendee|speaker|presenter|host|delegate|availability",
    aliases={"name": "person", "speaker": "person"},
)
PREFERENCES = Layout(
    "preferences",
    {
        **_WHO,
        "timestamp": ("timestamp|submitted(at|on)?|submissiondate|(start|completion)time|zeitstempel",),
        "session": (f"{SESSION}s?(name|title|{CODE})?|title",),
        "preference": (
            (
                "preferences?(score|level)?|score|weight|priority|interest(ed|level)?|wish|level|rating|stars|"
                "votes?|answer|response|attend(ing)?|rank(ing)?|choice"
            ),
        ),
        "required": ("required|(is)?(speaker|host)",),
        "choices": (),  # like the next, found by what its cells hold
        "votes": (),
        "room needs": (NEEDS,),
        **_AVAILABILITY,
    },
    ["person|first name|last name|person id"],
    titles="preference|pref|wish|poll|vote|voting|response|choice|survey|interest|ranking|signup",
    aliases={"name": "person"},
)
LAYOUTS = {layout.name: layout for layout in (PREFERENCES, SLOTS, ROOMS, SESSIONS, PEOPLE)}  # as titles are tried

_STUDENTS = r"(student|candidate|pupil|learner|matric|roll|adm(issio)?n)\w*"
_EXAMS = r"(exam|module|course|paper|subject|sub|unit)(s|ination)?(id|code|no|number|name|title|\d+)?"


def _has_header(sheet: Sheet, pattern: str) -> bool:
    return any(
        re.fullmatch(pattern, header_key(cell)) for _, cells in sheet.rows[: HEADER_SEARCH // 5] for cell in cells
    )


def recognises(source: Source) -> bool:
    """Exam offices have sessions and rooms too, so students who sit something decide against a conference."""
    for choice in [*source.columns, *source.tables]:
        if any(map(choice.means, ("student", "exam", "enrolments"))):
            return False
        if any(map(choice.means, ("session", "speakers", "person", "people", "preferences", "track"))):
            return True
    sheets = [sheet for sheet in source.sheets if not sheet.hidden]
    if any(
        _has_header(sheet, f"{SPEAKER}s?(names?|\\d)?") and SESSIONS.match(sheet) and not _has_header(sheet, _STUDENTS)
        for sheet in sheets
    ):
        return not any(_has_header(sheet, _STUDENTS) and _has_header(sheet, _EXAMS) for sheet in sheets)
    if any(
        _has_header(sheet, _STUDENTS) and _has_header(sheet, _EXAMS) or re.search("enrol", header_key(sheet.title))
        for sheet in sheets
    ):
        return False
    listed = [
        sheet
        for sheet in sheets
        if SESSIONS.is_titled(sheet) or _has_header(sheet, "(session|ak|talk|workshop|proposal)s?(title|name|id)?")
    ]
    if any(_has_header(sheet, _STUDENTS) for sheet in sheets):
        listed = [sheet for sheet in listed if not SLOTS.match(sheet, ["start|day"])]
    return bool(listed) or (len(sheets) > 1 and any(map(PREFERENCES.is_titled, sheets)))


def _kind_by_headers(sheet: Sheet) -> str | None:
    rooms, sessions, slots = (
        ROOMS.match(sheet, ["room|id", "seats"]),
        SESSIONS.match(sheet),
        SLOTS.match(sheet, ["slot|start"]),
    )
    is_sessions = (
        sessions is not None and "session" in sessions.columns and SESSIONS.header_fits(sessions, "session", 3)
    )
    wishes = None if sessions and "speakers" in sessions.columns and is_sessions else PREFERENCES.match(sheet)
    says_person = wishes and ("person" not in wishes.columns or PREFERENCES.header_fits(wishes, "person", 1))
    if says_person or (wishes and not (is_sessions or rooms or slots)):
        return None  # preferences or people, which only the sessions' names can tell apart
    if slots and "start" in slots.columns and not (sessions and sessions.columns.keys() & {"speakers", "track"}):
        return "slots"
    if is_sessions and not (rooms and "room" in rooms.columns and ROOMS.header_fits(rooms, "room", 1)):
        return "sessions"
    return "rooms" if rooms else "slots" if slots and SLOTS.header_fits(slots, "slot", 1) else None


def sort_sheets(source: Source) -> tuple[dict[str, list[Sheet]], list[Sheet]]:
    """The sheets of each kind, by `--table`, their titles or their headers; and the others."""
    kinds, rest = source.sorted_sheets(LAYOUTS)
    named, others = {kind for kind, sheets in kinds.items() if sheets}, []
    for sheet in rest:
        titled = [kind for kind, layout in LAYOUTS.items() if layout.is_titled(sheet)]
        by_headers = _kind_by_headers(sheet)
        kind = by_headers if by_headers in titled or not titled or "schedule" in header_key(sheet.title) else titled[0]
        kind = "people" if titled[-1:] == ["people"] and kind == "slots" and by_headers != "slots" else kind
        if kind is None:
            others.append(sheet)
        elif kind in named:
            sheet.passed_over = f"other {kind} were named, so it is ignored"
        else:
            kinds[kind].append(sheet)
    return kinds, others
