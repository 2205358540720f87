"""The tables of an organiser's own sheets. Most of their roles and rules are those of any conference."""

import re
from collections.abc import Iterator

from attrs import evolve

from cpsched.conference.formats.recognition import layouts as conference
from cpsched.conference.formats.recognition import sessions
from cpsched.conference.formats.recognition.days import breaks_among_the_slots, days_as_ticks
from cpsched.conference.formats.recognition.words import PAPER, SESSION, WHO
from cpsched.core.words import fold, is_digits
from cpsched.reading.tables.cells import plain_number, tick
from cpsched.reading.tables.headers import CODE, DURATION, ROOM, UNITS
from cpsched.reading.tables.recognition.terms import (
    Layout,
    Proposal,
    Reading,
    Role,
    Shape,
    Strength,
    Vocabulary,
    Voice,
    headed,
)
from cpsched.reading.times import slot_columns

TRACK = "(session|conference|assigned|primary)?(track|stream|theme|strand|symposium|minisymposium)s?(name|title)?"
TALKS_IN_A_PERIOD = (
    "(max|maximum)?(number|no|num|nr)?(of)?(talks|papers|presentations|slots|timeslots)(per(room|session|period))?(max)?|"
    "(talk|paper|slot)(count|limit)"
)
_MODE = re.compile("online|remote(ly)?|virtual|hybrid|video|(pre-?)?recorded|live|local|in[ -]person|on[ -]?site|maybe")
_ITEM = f"({PAPER}|{SESSION})"
_ZONE = headed("(speaker|presenter|author|remote|local|home|event)?s?(timezone|tz|zone|(utc|gmt)offset)")
_CHAIRS = headed(
    "(track|session|stream|co)?(chair|chairperson|chairman|conven[eo]r|moderator)s?(names?)?|chairedby", many=True
)


def _shared(*roles: str) -> dict[str, Role]:
    return {role: conference.SESSIONS.roles[role] for role in roles}


_TIMES = _shared("time needs", "unavailable", "available", "day ticks")
_WISHES = _shared("prefers", "avoids")


def session_as_track(reading: Reading) -> Iterator[Proposal]:
    """Organisers who have grouped their papers call each group a session."""
    for column in reading.free_headed("(session|group|panel)(name|title)?") if "track" not in reading else ():
        if column.repeats:
            evidence = f"{column.title!r} was taken for the track, as it groups the papers"
            yield Proposal("track", [column], Strength.LIKELY, evidence, voice=Voice.GUESS)


def presenter_that_is_nobody(reading: Reading) -> Iterator[Proposal]:
    for column in reading["presenters"]:
        if column.sample and all(tick(value) is not None or _MODE.fullmatch(fold(value)) for value in column.sample):
            evidence = f"the column {column.title!r} was not used, as it names nobody"
            yield Proposal("presenters", [column], Strength.CERTAIN, evidence, denies=True, voice=Voice.GUESS)


PAPERS = Layout(
    name="papers",
    roles={
        "id": Role(headers=[f"{_ITEM}{CODE}"], loose=[CODE], names=True),
        "paper": Role(
            headers=[f"{_ITEM}?title|titel|{_ITEM}name"], loose=["paper|talk|submission|contribution|name"], names=True
        ),
        "track": Role(headers=[TRACK], loose=["topic|area|subjectarea|category"]),
        "presenters": headed("(presenter|speaker|presentingauthor)s?(names?)?|presentedby", many=True),
        "authors": headed("(co|first|all|other)?authors?(full)?(names?|list)?", many=True),
        "attendees": headed("attendees?|(must|wantsto|should)attend|listeners?|discussants?", many=True),
        "chairs": _CHAIRS,
        "duration": headed(DURATION, UNITS, "(required|numberof)?(time)?slots(needed|required)?"),
        "order": headed("(running|presentation|talk)?(order|position|sequence)(in(the)?track)?", numeric=True),
        "time zone": _ZONE,
        **_TIMES,
        **_WISHES,
        **_shared("day", "abstract", "description", "links", "state", "withdrawn"),
    },
    needs=["paper|id", "track"],
    rounds=[
        [
            sessions.decision_by_content,
            sessions.withdrawn_as_ticks,
            days_as_ticks,
            session_as_track,
            presenter_that_is_nobody,
        ]
    ],
    alarming="periods?|sessions?|start|times?",
    alarming_cells="poster|keynote|plenary",
    shapes=[
        Shape("a row for each paper", Strength.CLEAR, ["paper|id", "track", "authors|presenters"]),
        Shape("a row for each paper", Strength.LIKELY, ["paper", "track"], lambda reading: reading.is_clear("paper")),
        Shape("a row for each paper", Strength.WEAK, ["paper|id", "track"]),
    ],
    titles="paper|talk|submission|presentation|abstract|contribution",
    aliases={
        "title": "paper",
        "speakers": "presenters",
        "minutes": "duration",
        "slots": "duration",
        "decision": "state",
    },
    insists=True,
)


def number_of_talks(reading: Reading) -> Iterator[Proposal]:
    """A column Slots can as well number the rows, or hold times."""
    for column in (column for column in reading.frame.columns if column.is_headed(TALKS_IN_A_PERIOD)):
        is_a_count = any(is_digits(plain_number(value.split()[0])) for value in column.sample)
        if is_a_count and not (column.counts_rows and column.is_headed("(time)?slots")):
            yield Proposal("talks", [column], Strength.CERTAIN, "its header says so, and it holds numbers")


PERIODS = Layout(
    name="periods",
    roles={
        "talks": Role(numeric=True),
        **{name: slot_columns.ROLES[name] for name in ("day", "weekday", "start", "end", "slot", "duration")},
        **{name: slot_columns.ROLES[name] for name in ("open", "closed", "remarks")},
        "labels": conference.SLOTS.roles["labels"],
        "time zone": _ZONE,
    },
    needs=["slot|start|day"],
    rounds=[
        [number_of_talks, *slot_columns.ROUNDS[0], breaks_among_the_slots],
        [slot_columns.remarks_that_close, slot_columns.grouped_by_day],
    ],
    shapes=[
        Shape(
            "a row for each period", Strength.CLEAR, ["slot|start|day", "talks"], lambda own: not own.frame.has(TRACK)
        ),
        *conference.SLOTS.shapes[1:],
    ],
    titles="period|session|slot|timeslot|time|day|schedule|timetable",
    aliases={"period": "slot", "name": "slot", "slots": "talks"},
    alarming=f"{slot_columns.ALARMING}|capacity|talks|papers|chairs?|tracks?|speakers?",
    insists=True,
)


def track_of_a_list(reading: Reading) -> Iterator[Proposal]:
    """In a list of pairs, the first of two columns such as Track 1 and Track 2."""
    pair = [column for column in reading.frame.columns if column.is_of_family(TRACK)]
    if len(pair) > 1:
        yield Proposal("track", pair[:1], Strength.CERTAIN, "it is the first of several tracks")
        yield Proposal("similar", pair[1:], Strength.CERTAIN, "it names further tracks")
    elif not pair and reading.is_titled:
        for column in reading.free_headed("name|title")[:1]:
            yield Proposal("track", [column], Strength.LIKELY, "it names the rows of a table of tracks")


TRACKS = Layout(
    name="tracks",
    roles={
        "track": headed(TRACK, names=True),
        "chairs": _CHAIRS,
        "similar": headed(
            f"(similar|related|other)(to|with|{TRACK})?|(conflicts?|clash(es)?|overlaps?)(with)?|"
            "(not|never|avoid)(with|beside|parallel(to|with)?|(atthe)?sametime(as)?)",
            many=True,
        ),
        "similarity": headed("similarity|weight|penalty|strength", numeric=True),
        **_TIMES,
        "prefers": Role(headers=[*_WISHES["prefers"].headers, ROOM], many=True),
        "avoids": _WISHES["avoids"],
    },
    needs=["track"],
    rounds=[[track_of_a_list, days_as_ticks]],
    shapes=[
        Shape("a row for each track", Strength.LIKELY, ["track", "chairs|similar"]),
        Shape("a row for each track", Strength.WEAK, ["track"]),
    ],
    titles="track|stream|theme|chair|similar|similarity",
    aliases={"name": "track", "chair": "chairs"},
    insists=True,
)

# A session's audience is not known, so seats and features would have no effect.
ROOMS = evolve(
    conference.ROOMS,
    roles={**{role: conference.ROOMS.roles[role] for role in ("id", "room")}, **_TIMES, **_WISHES},
    rounds=[[days_as_ticks]],
    shapes=[
        Shape(
            "a row for each room",
            Strength.LIKELY,
            ["room|id"],
            lambda own: own.frame.has(f"{ROOM}(name)?") and not own.frame.has(TRACK),
        ),
        *conference.ROOMS.shapes[1:],
    ],
)


def tick_for_the_presenter(reading: Reading) -> Iterator[Proposal]:
    for column in reading.frame.columns:
        if column.is_headed("(is)?(presenter|presenting|presents|speaker)") and column.has_only_ticks:
            yield Proposal("presents", [column], Strength.CERTAIN, "its header says so, and it holds ticks")


PEOPLE = evolve(
    conference.PEOPLE,
    roles={
        **{role: conference.PEOPLE.roles[role] for role in WHO.split("|")},
        "paper": headed(f"{_ITEM}s?({CODE}|title)?", many=True),
        "presents": Role(),
        "time zone": _ZONE,
        **_TIMES,
        **_WISHES,
    },
    rounds=[[days_as_ticks, tick_for_the_presenter]],
    shapes=[
        Shape(
            "a row for each author of each paper",
            Strength.CLEAR,
            ["person|last name", "paper"],
            lambda own: not own.frame.has(TRACK),
        ),
        Shape("a row for each person", Strength.LIKELY, [WHO, "time zone"]),
        *conference.PEOPLE.shapes,
    ],
)

VOCABULARY = Vocabulary(
    layouts=[PAPERS, PERIODS, ROOMS, TRACKS, PEOPLE, slot_columns.CLOSURES], wanted=["papers", "periods", "rooms"]
)
