"""Rules for the columns of a table of sessions that their headers alone leave open."""

import re
from collections.abc import Iterator

from cpsched.conference.formats.recognition.words import ACCEPTED, PAPER, REJECTED, ROLE_WORDS
from cpsched.core.words import fold
from cpsched.reading.tables.cells import parse_length, tick, unit_in
from cpsched.reading.tables.headers import CODE
from cpsched.reading.tables.profile import Column, titles
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Strength, Voice
from cpsched.reading.times.clocks import DAY_PARTS

_EXPORT_HEADERS = "proposaltitle|proposalstate|scheduledat|ownerinformed|datesubmitted"  # of pretalx and Sessionize
_INVOLVED = (
    r"\w*(advis[eo]r|supervisor|mentor|discussant|organi[sz]er|conven[eo]r|examiner|teacher|professor|faculty|"
    "trainer)s?(names?)?"
)
_FULL_NAME = re.compile(r"[A-ZÀ-Þ][a-zß-ÿ'’.-]+( [A-ZÀ-Þa-z][\w'’.-]*){1,2}")


def _is_export(reading: Reading) -> bool:
    return reading.frame.has(_EXPORT_HEADERS)


def title_within_a_group(reading: Reading) -> Iterator[Proposal]:
    """Papers are listed with the session that holds them, whose name then repeats."""
    if len(reading["session"]) != 1 or not reading["session"][0].repeats:
        return
    for column in reading.free_headed(f"{PAPER}?title"):
        if column.filled == len(column.cells) and not column.repeats:
            group = titles(reading["session"])
            evidence = f"{column.title!r} was taken as the session, as {group!r} repeats; that has no effect"
            way_out = f"{reading.option('track', reading['session'])} keeps each such group together"
            yield Proposal("session", [column], Strength.CERTAIN, evidence, voice=Voice.GUESS, way_out=way_out)


def session_that_is_a_time_of_day(reading: Reading) -> Iterator[Proposal]:
    for column in reading["session"]:
        if column.repeats and all(fold(value) in DAY_PARTS for value in column.sample):
            yield Proposal("session", [column], Strength.CLEAR, "it holds times of day", denies=True)


def number_that_parts_namesakes(reading: Reading) -> Iterator[Proposal]:
    """Otherwise the title is the id, as earlier plans have it."""
    if "id" not in reading and reading.frame.repeats(reading["session"]):
        for column in reading.free_headed(f"{PAPER}?{CODE}"):
            if column.filled == len(column.cells) and not column.repeats:
                evidence = f"rows with one title count as several sessions, as their {column.title!r} differs"
                yield Proposal("id", [column], Strength.LIKELY, evidence, voice=Voice.GUESS)


def name_beside_a_title(reading: Reading) -> Iterator[Proposal]:
    if "session" in reading and not reading.has("speakers|last name"):
        for column in reading.free_headed("name|fullname|owner")[:1]:
            evidence = f"{titles(reading['session'])!r} was taken as the session, and {column.title!r} as its speaker"
            yield Proposal("speakers", [column], Strength.LIKELY, evidence, voice=Voice.GUESS)


def _holds_people(column: Column) -> bool:
    names = [value for value in column.sample if _FULL_NAME.fullmatch(value)]
    return 4 * len(names) > 3 * len(column.sample)


def others_who_may_attend(reading: Reading) -> Iterator[Proposal]:
    """Nothing says that they are required, but a clash of theirs would go unseen."""
    columns = [column for column in reading.free_headed(_INVOLVED) if _holds_people(column)]
    if not columns and not reading.has("speakers|first name|last name"):
        others = (
            c
            for c in reading.free
            if not c.is_headed("name|fullname|owner|.*(title|category|topic|subject|room|type|level).*")
        )
        columns = [column for column in others if len(column.sample) > 1 and _holds_people(column)]
    if columns:
        evidence = f"{titles(columns)!r} seems to name people, who were not taken to attend"
        options = reading.option("speakers", [*reading["speakers"], *columns]), reading.option("ignore", columns)
        way_out = "give {} if they have to, or else {}".format(*options)
        yield Proposal("speakers", columns, Strength.FAINT, evidence, denies=True, voice=Voice.GUESS, way_out=way_out)


def earlier_schedule_in_an_export(reading: Reading) -> Iterator[Proposal]:
    if not _is_export(reading):
        return
    for role in ("fixed slot", "fixed room", "day"):
        for column in reading[role]:
            if column.is_headed("(fixed|pinned).*"):
                continue
            evidence = f"the column {column.title!r} was not used: in an export it is an earlier schedule, and no rule"
            voice = Voice.GUESS if column.filled else Voice.SILENT
            yield Proposal(role, [column], Strength.CERTAIN, evidence, denies=True, voice=voice)


def minutes_in_an_export(reading: Reading) -> Iterator[Proposal]:
    if not _is_export(reading):
        return
    for column in reading["duration"]:
        lengths = filter(None, map(parse_length, column.sample))
        if not unit_in(column.header) and any(length.amount >= 2 for length in lengths):
            yield Proposal("duration", [column], Strength.CERTAIN, "exports give lengths in minutes", word="minutes")


def audience_in_words(reading: Reading) -> Iterator[Proposal]:
    for column in reading["audience"]:
        if not any(re.search(r"\d", value) for value in column.sample):
            yield Proposal("audience", [column], Strength.CERTAIN, "it holds no numbers", denies=True)


def plenary_that_is_no_tick(reading: Reading) -> Iterator[Proposal]:
    for column in reading["plenary"]:
        if any(tick(value) is None and "plenary" not in fold(value) for value in column.sample):
            yield Proposal("plenary", [column], Strength.CERTAIN, "it holds more than yes and no", denies=True)


def role_of_a_person(reading: Reading) -> Iterator[Proposal]:
    for column in reading["role"]:
        if column.sample and not any(fold(value) in ROLE_WORDS for value in column.sample):
            yield Proposal("role", [column], Strength.CERTAIN, "it names no opening, keynote or the like", denies=True)


def block_of_slots(reading: Reading) -> Iterator[Proposal]:
    known = reading.setting.names("slots", "block", "slot")
    for column in reading["block"]:
        if column.sample and all(fold(value) in DAY_PARTS or value in known for value in column.sample):
            evidence = f"the column {column.title!r} was not used, as it names times"
            options = reading.option("available", [column]), reading.option("block", [column])
            way_out = "{} keeps sessions to those, and {} runs each group back to back".format(*options)
            yield Proposal(
                "block", [column], Strength.CERTAIN, evidence, denies=True, voice=Voice.GUESS, way_out=way_out
            )


def recording_that_is_no_tick(reading: Reading) -> Iterator[Proposal]:
    """Such as a link to the video."""
    for column in reading["record"]:
        if any(tick(value) is None for value in column.sample):
            yield Proposal("record", [column], Strength.CERTAIN, "it holds more than yes and no", denies=True)


def preferred_sessions(reading: Reading) -> Iterator[Proposal]:
    """In a table of people, a column Prefers can as well hold their wishes."""
    known = reading.setting.names("sessions", "session", "id")
    for column in reading["prefers"]:
        if any(name in known for cell in column.sample for name in known.split(cell)):
            yield Proposal("prefers", [column], Strength.CERTAIN, "it names sessions", denies=True)


def withdrawn_as_ticks(reading: Reading) -> Iterator[Proposal]:
    for column in reading.free_headed("(is)?(deleted|withdrawn|cancell?ed|rejected)"):
        if column.has_only_ticks:
            yield Proposal("withdrawn", [column], Strength.CLEAR, "its header says so, and it holds ticks")


def decision_by_content(reading: Reading) -> Iterator[Proposal]:
    def holds_decisions(column: Column) -> bool:
        values = [fold(value) for value in column.sample]
        return any(own.startswith("accept") for own in values) and all(
            ACCEPTED.fullmatch(own) or REJECTED.fullmatch(own) for own in values
        )

    if "state" not in reading and (columns := [column for column in reading.free if holds_decisions(column)]):
        yield Proposal("state", columns[-1:], Strength.LIKELY, "it holds decisions, such as accept and reject")


RULES = [
    decision_by_content,
    session_that_is_a_time_of_day,
    title_within_a_group,
    name_beside_a_title,
    earlier_schedule_in_an_export,
    minutes_in_an_export,
    audience_in_words,
    plenary_that_is_no_tick,
    role_of_a_person,
    block_of_slots,
    recording_that_is_no_tick,
    withdrawn_as_ticks,
]
