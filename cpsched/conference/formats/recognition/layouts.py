"""The tables of a conference: their roles, the rules that find those, and the shapes that they make."""

from cpsched.conference.formats.recognition import polls, sessions
from cpsched.conference.formats.recognition.days import breaks_among_the_slots, days_as_ticks
from cpsched.conference.formats.recognition.words import PAPER, PERSON, SESSION, SPEAKER, WHO
from cpsched.core.words import fold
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
)
from cpsched.reading.tables.profile import Content
from cpsched.reading.tables.recognition import rooms
from cpsched.reading.tables.recognition.terms import Layout, Reading, Role, Shape, Strength, Vocabulary, headed
from cpsched.reading.times import slot_columns

_AVAILABILITY = {
    "time needs": headed("time(needs?|constraints?|requirements?)"),
    "unavailable": headed(UNAVAILABLE),
    "available": headed(AVAILABLE),
    "day ticks": Role(many=True),
}
_WISHED = "(on|at|in)?(time|slot|timeslot|day|date|hour|room|stage|timeofday)s?((or|and)?(time|room|day)s?)?"
_SOFT_WISHES = {
    "prefers": headed(
        f"(speaker)?(prefers?|preferred|wouldrather|rather|wouldlike|ideally|ideal)(have)?({_WISHED})?",
        f"{_WISHED}(preference|wish|preferred)(e?s)?",
        many=True,
    ),
    "avoids": headed(
        f"(speaker)?(prefers?to|wouldrather|rather)?avoids?({_WISHED})?|{_WISHED}toavoid",
        f"(wouldrather|rather|prefers?|preferably|ideally)not(have)?({_WISHED})?",
        many=True,
    ),
}
_WHO = {
    "person": Role(
        headers=[f"{PERSON}s?(name)?|people"],
        loose=[f"(whatis)?(your)?(full)?name|{SPEAKER}s?(name)?|who|nickname"],
        names=True,
    ),
    "first name": headed(FIRST_NAME),
    "last name": headed(LAST_NAME),
    "person id": headed(f"({PERSON}|{SPEAKER}|user|badge|ticket){CODE}", EMAIL, "username", names=True),
}


def _is_of_an_event(reading: Reading) -> bool:
    """An exam office too has titles and instructors."""
    is_so_named = fold(reading.frame.sheet.title) in ("exams", "courses", "modules")
    return not is_so_named and not reading.frame.has(
        "(course|module|exam|subject)(code|id|no|number)|exam|course|module"
    )


def _has_speakers(reading: Reading) -> bool:
    """A column Speaker can also say yes or no of a Name."""
    are_named = reading.is_clear("speakers") and reading["speakers"][0].content != Content.TICKS
    is_plain = reading.is_clear("session") or reading.frame.has("(speaker|presenter|author)s?")
    return are_named and is_plain and _is_of_an_event(reading)


def _says_session(reading: Reading) -> bool:
    """A column Session beside times, and no more, is as likely that of a table of slots."""
    lists_slots = reading.has("fixed slot|day") and reading.roles.keys() <= {
        "session",
        "id",
        "day",
        "fixed slot",
        "duration",
    }
    says_so = any(column.is_headed(f"{SESSION}.*|.*of(the|your)?{SESSION}") for column in reading["session"])
    return says_so and not (lists_slots and reading["session"][0].key == "session") and _is_of_an_event(reading)


def _has_titles(reading: Reading) -> bool:
    return reading.is_clear("session") and _is_of_an_event(reading) and "fixed slot" not in reading


SESSIONS = Layout(
    name="sessions",
    roles={
        "id": Role(headers=[f"{SESSION}{CODE}"], loose=["id|code"], names=True),
        "session": Role(
            headers=[
                f"{SESSION}(name|title)|(name|title)of(the|your)?{SESSION}",
                f"{PAPER}?title|titel",
                f"{SESSION}s?",
            ],
            loose=["name", "paper|poster|contribution"],
            names=True,
        ),
        "duration": headed(
            DURATION, UNITS, "slots|(scheduled|requested|preferred|planned|proposed)(duration|length)|numberofslots"
        ),
        "speakers": headed(
            f"(co|main|other|additional|further)?{SPEAKER}s?(full)?(names?|list)?|required|(presented|hosted|led|given)?by",
            many=True,
        ),
        "first name": headed(FIRST_NAME),
        "last name": headed(LAST_NAME),
        "track": headed("(session|conference)?(track|stream|theme|strand|devroom)s?(name)?"),
        "audience": headed(
            "(expected|estimated|est|anticipated|likely|projected|max)(audience|attendance|attendees|size|"
            "participants|people|visitors|turnout)(size)?",
            "(audience|attendance)(size|estimate|expected|guess)?|expected|headcount|size|seatsneeded|"
            "capacity(needed)?",
            numeric=True,
        ),
        "plenary": headed("(is)?(plenary|keynote|runsalone|alone|exclusive|noparallel)(session)?"),
        "type": headed(f"{SESSION}?(type|format|kind)"),
        "role": headed(f"({SESSION}|programme|program)?role"),
        "block": headed("(talk|lightning)?block(name)?|backtoback"),
        "times given": headed(
            "(numberof|noof)?(repeats?|repeated|repetitions|runs|occurrences|performances)|times(given|offered|held)|"
            "howoften|slotcount",
            numeric=True,
        ),
        "abstract": headed(f"({SESSION}|{PAPER})?(abstract|summary|synopsis|blurb|teaser)(text)?"),
        "description": headed(f"{SESSION}?(long|full|short)?(description|beschreibung)"),
        "subtitle": headed("subtitle|untertitel"),
        "language": headed(f"{SESSION}?(language|sprache)|contentlocale"),
        "links": headed(f"({SESSION}|{PAPER}|slides?|web|info)?(urls?|links?)|website|homepage", many=True),
        "licence": headed("(recording)?licen[cs]e"),
        "do not record": headed(f"(donot|dont|no)record(ing)?(this{SESSION})?|(recording)?optout"),
        "record": headed("(maybe|canbe|okto|allow)?record(ed|ing)?(allowed|ok|consent)?"),
        "state": headed(f"({SESSION}|{PAPER})?(state|status)|(final)?decision|(is)?accepted", many=True),
        "withdrawn": Role(),
        "room needs": headed(NEEDS, many=True),
        "need ticks": Role(many=True),
        **_AVAILABILITY,
        **_SOFT_WISHES,
        "day": headed("(fixed|pinned|only|required)?(on)?(day|date)s?"),
        "conflicts": headed(
            "conflicts?(with)?|(not|never)(with|parallel(to|with)?|(atthe)?sametime(as)?)|clash(es)?(with)?", many=True
        ),
        "after": headed(
            "(must(be|come)|comes?|runs?)?after|dependenc(y|ies)|dependson|follows|prerequisites?", many=True
        ),
        "before": headed("(must(be|come)|comes?|runs?)?before|precedes", many=True),
        "fixed slot": headed(
            "(fixed|pinned)(to|at)?(slot|start|time|starttime|timeslot)?", "slot|timeslot|start|starttime|time"
        ),
        "fixed room": headed(f"(fixed|pinned){ROOM}", ROOM),
        "building": Role(),
    },
    needs=["session|id"],
    rounds=[
        [*sessions.RULES, rooms.needs_as_ticks, rooms.building_of_a_room, days_as_ticks],
        [sessions.number_that_parts_namesakes, sessions.others_who_may_attend],
    ],
    shapes=[
        Shape("a row for each session", Strength.CLEAR, ["session", "speakers"], _has_speakers),
        Shape("a row for each session", Strength.LIKELY, ["session", "speakers|track"], _is_of_an_event),
        Shape("a row for each session", Strength.LIKELY, ["session"], _says_session),
        Shape("a row for each session", Strength.WEAK, ["session"], _has_titles),
        Shape("a row for each session", Strength.FAINT, ["session|id"]),
    ],
    titles="session|talk|aks|workshop|proposal|submission|programme|program|presentation",
    aliases={
        "title": "session",
        "name": "session",
        "minutes": "duration",
        "hours": "duration",
        "slots": "duration",
        "status": "state",
        "decision": "state",
        "authors": "speakers",
    },
    insists=True,
)


def _says_room(reading: Reading) -> bool:
    return reading.frame.has(f"{ROOM}(name|title|{CODE})?")


ROOMS = Layout(
    name="rooms",
    roles={
        "id": Role(headers=[f"{ROOM}{CODE}"], loose=["id|code"], names=True),
        "room": headed(f"{ROOM}(name|title)", "name|title", ROOM, names=True),
        "seats": Role(
            headers=[SEATS, "size|roomsize|holds|maxpeople|people"], loose=[r"\w*(seats|capacity)\w*"], numeric=True
        ),
        "features": headed(FEATURES, many=True),
        **_AVAILABILITY,
        **rooms.ROLES,
    },
    needs=["room|id"],
    rounds=[[*rooms.ROUNDS[0], days_as_ticks], *rooms.ROUNDS[1:]],
    shapes=[
        Shape(
            "a row for each room",
            Strength.LIKELY,
            ["room|id", "seats"],
            lambda reading: reading.strength("seats") >= Strength.LIKELY,
        ),
        Shape("a row for each room", Strength.WEAK, ["room|id"], _says_room),
        Shape("a row for each room", Strength.FAINT, ["room|id"]),
    ],
    titles="room|classroom|venue|hall|location|space",
    insists=True,
)
SLOTS = Layout(
    name="slots",
    roles={
        **{name: role for name, role in slot_columns.ROLES.items() if name != "seats"},
        "block": headed(f"blocks?({CODE}|name|title)?"),
        "labels": headed("labels?|tags?|fulfilledtimeconstraints|(session)?(type|kind)", many=True),
        "breaks": headed("(coffee|tea|lunch|dinner)?(breaks?|pauses?)|lunch|coffee|dinner", many=True),
    },
    needs=["slot|start|day"],
    rounds=[[*slot_columns.ROUNDS[0], breaks_among_the_slots], *slot_columns.ROUNDS[1:]],
    alarming=f"{slot_columns.ALARMING}|talks|papers",
    alarming_cells=slot_columns.ALARMING_CELLS,
    shapes=slot_columns.shapes(foreign=f"(speaker|presenter|author|{PERSON})s?(names?)?|{SESSION}?title|track"),
    titles="slot|timeslot|time|period|hour|day|date|grid",
    insists=True,
)


def _says_person(reading: Reading) -> bool:
    return not all(column.is_headed("name|id") for role in WHO.split("|") for column in reading[role])


PEOPLE = Layout(
    name="people",
    roles={
        **_WHO,
        "room needs": headed(NEEDS, "accessibility(needs)?"),
        "need ticks": Role(many=True),
        **_AVAILABILITY,
        **_SOFT_WISHES,
    },
    needs=[WHO],
    rounds=[[rooms.needs_as_ticks, days_as_ticks, sessions.preferred_sessions]],
    shapes=[
        Shape(
            "a row for each person", Strength.LIKELY, [WHO, "available|unavailable|time needs|day ticks|prefers|avoids"]
        ),
        Shape("a row for each person", Strength.WEAK, [WHO], _says_person),
        Shape("a row for each person", Strength.FAINT, [WHO]),
    ],
    titles="people|person|participant|attendee|speaker|presenter|author|host|delegate|availability",
    alarming="dates?|days?|start|end|from|until|times?",
    aliases={"name": "person", "speaker": "person"},
    insists=True,
)


def _names_known_sessions(reading: Reading) -> bool:
    known = reading.setting.names("sessions", "session", "id")
    cells = [cell for column in reading["session"] for cell in column.values[:200]]
    return reading.has("votes|choices") or any(name in known for cell in cells for name in known.split(cell))


def _is_of_speakers(reading: Reading) -> bool:
    """A list of speakers that names their sessions says who is required, and holds no wishes."""
    names = [reading.frame.sheet.title, *(column.header for column in reading["person"])]
    is_so_named = any(word in fold(name) for name in names for word in ("speaker", "presenter", "author"))
    return is_so_named and not reading.is_titled


def _is_of_guests(reading: Reading) -> bool:
    is_host = any(column.is_headed(f"{SPEAKER}s?(name)?") for column in reading["person"])
    return not _is_of_speakers(reading) and (reading.is_titled or "votes" in reading or not is_host)


def _is_named_for_people(reading: Reading) -> bool:
    return bool(PEOPLE.title_end(reading.frame.sheet.title))


def _is_speakers_sheet(reading: Reading) -> bool:
    """Rather than one more table of sessions."""
    has_sessions_sheet = any(table.is_titled for table in reading.setting.of_kind("sessions"))
    is_other = _is_named_for_people(reading) or (
        has_sessions_sheet and not SESSIONS.title_end(reading.frame.sheet.title)
    )
    return is_other and _is_of_speakers(reading) and _names_known_sessions(reading)


def _are_wishes_for_known_sessions(reading: Reading) -> bool:
    """Any first column can be taken for the person, which is evidence only if something else confirms it."""
    is_confirmed = "votes" in reading or _is_named_for_people(reading) or not all(c.header for c in reading["person"])
    has_people = reading.strength("person") != Strength.WEAK or is_confirmed
    return has_people and _is_of_guests(reading) and _names_known_sessions(reading)


def _has_headers_of_wishes(reading: Reading) -> bool:
    describes_sessions = reading.frame.has(f"{SPEAKER}s?(names?)?|{DURATION}|title")
    return reading.is_clear("person") and _is_of_guests(reading) and not describes_sessions


_WISHES = "session|votes|choices"
SPEAKERS_SESSIONS = (
    Shape("speakers and their sessions", Strength.CERTAIN, [WHO, _WISHES], _is_speakers_sheet),
    Shape(
        "speakers and their sessions",
        Strength.LIKELY,
        [WHO, _WISHES],
        lambda reading: _is_of_speakers(reading) and _names_known_sessions(reading),
    ),
)
PREFERENCES = Layout(
    name="preferences",
    roles={
        **_WHO,
        "timestamp": headed("timestamp|submitted(at|on)?|submissiondate|(start|completion)time|zeitstempel"),
        "session": headed(f"{SESSION}s?(name|title|{CODE})?|title", names=True),
        "preference": headed(
            "preferences?(score|level)?|score|weight|priority|interest(ed|level)?|wish|level|rating|stars|"
            "votes?|answer|response|attend(ing)?|rank(ing)?|choice",
            numeric=True,
        ),
        "required": Role(headers=["required|is(speaker|host)"], loose=["speaker|host"]),
        "votes": Role(many=True, numeric=True),
        "choices": Role(many=True),
        "voters": Role(many=True, numeric=True),
        "room needs": headed(NEEDS),
        "need ticks": Role(many=True),
        **_AVAILABILITY,
    },
    needs=["person", "session"],
    rounds=[
        [
            polls.column_for_each_session,
            polls.cells_that_name_sessions,
            polls.preference_for_nothing,
            polls.title_of_a_person,
            rooms.needs_as_ticks,
            days_as_ticks,
        ],
        [polls.first_text_as_person, polls.column_for_each_person],
        [polls.nobody_named, polls.spare_votes, polls.name_only_where_it_changes, polls.scale_of_the_votes],
    ],
    shapes=[
        *SPEAKERS_SESSIONS,
        Shape("people and their wishes", Strength.CERTAIN, [WHO, _WISHES], _are_wishes_for_known_sessions),
        Shape("people and their wishes", Strength.CLEAR, ["person", "session"], _has_headers_of_wishes),
        Shape("a column for each person", Strength.CLEAR, ["session", "voters"], _names_known_sessions),
        Shape("people and their wishes", Strength.FAINT, [_WISHES]),
    ],
    titles="preference|pref|wish|poll|vote|voting|response|choice|survey|interest|ranking|signup",
    aliases={"name": "person"},
    insists=True,
)

VOCABULARY = Vocabulary(
    layouts=[SESSIONS, SLOTS, ROOMS, PREFERENCES, PEOPLE, slot_columns.CLOSURES],
    wanted=["sessions", "slots", "rooms"],
    telling=["sessions", "preferences"],
)
