"""Rules about rooms and what they have, which exams and conferences share."""

import re
from collections.abc import Iterator

from cpsched.core.words import fold, listing
from cpsched.reading.tables.cells import split_words
from cpsched.reading.tables.headers import CODE, FILTER_HEADER, NAME, ROOM, grid_item, looks_like_rule
from cpsched.reading.tables.profile import Column, Content, titles
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Role, Strength, Voice, headed

BUILDING = f"(building|bldg|block|site|campus|wing|house|gebaude|batiment)({CODE}|{NAME})?"
ROLES = {"building": headed(BUILDING, names=True), "feature ticks": Role(many=True)}
_FLOOR = "floor|level|storey"

_AROUND_A_FEATURE = re.compile(
    r"^(has|with|is|needs?|requires?|required|wants?|features?:|equipment:)\b:? ?(an? )?"
    r"|( (available|needed|required))?( ?\((y/n|yes/no)\))?\??$"
)


def feature_in(header: str) -> str:
    """`Has projector`, `Needs a projector?` and `Equipment [Projector]` are all about `projector`."""
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)).replace("_", " ")
    return _AROUND_A_FEATURE.sub("", grid_item(text)) or text


def _holds_ticks(column: Column) -> bool:
    return bool(column.header) and column.has_only_ticks


def building_and_number(reading: Reading) -> Iterator[Proposal]:
    """A name that is unique stays as it is, since earlier plans go by it."""
    frame, own = reading.frame, list(reading["room"] or reading["id"])
    if not own and "building" in reading:
        for number in reading.free_headed(CODE)[:1]:
            yield Proposal("room", [*reading["building"], number], Strength.CERTAIN, "a building and a number name it")
    if not own or ("id" in reading and not frame.repeats(reading["id"])):
        return
    parts = own
    for column in [*reading["building"], *reading.free_headed(f"{BUILDING}|{_FLOOR}|{ROOM}({CODE}|{NAME})?")]:
        if frame.variety([column, *parts]) > frame.variety(parts):
            parts = [*parts, column]
    if parts != own:
        parts.sort(key=lambda column: (not column.is_headed(BUILDING), not column.is_headed(_FLOOR), column.index))
        yield Proposal("room", parts, Strength.CERTAIN, f"{titles(own)!r} alone does not tell the rooms apart")


def _says_whether_it_is_used(column: Column) -> bool:
    """Such as Active or Exams only, which is no feature, and is left to be warned of."""
    feature = feature_in(column.header)
    is_rule = looks_like_rule(feature) and (" " not in feature or bool(re.search(r"\b(only|not|never)\b", feature)))
    return is_rule or column.is_headed(FILTER_HEADER)


def features_as_ticks(reading: Reading) -> Iterator[Proposal]:
    ticked = (column for column in reading.free if _holds_ticks(column) and not column.is_headed(f"{_FLOOR}|{CODE}"))
    columns = [column for column in ticked if not _says_whether_it_is_used(column)]
    if any(column.filled for column in columns):
        evidence = f"a tick under {listing(repr(column.title) for column in columns)} gives a room that feature"
        yield Proposal("feature ticks", columns, Strength.LIKELY, evidence, voice=Voice.NOTE)


def room_and_seats_without_headers(reading: Reading) -> Iterator[Proposal]:
    filled = [column for column in reading.frame.columns if column.filled]
    if reading.is_titled and len(filled) == 2 and filled[1].numbers and not reading.frame.has_header:
        evidence = "the first column was taken for the rooms, and the second for their seats"
        way_out = "give them the headers Room and Capacity to be sure"
        yield Proposal("room", filled[:1], Strength.WEAK, evidence, voice=Voice.GUESS, way_out=way_out)
        yield Proposal("seats", filled[1:], Strength.WEAK, "it holds whole numbers")


def numbers_that_may_be_seats(reading: Reading) -> Iterator[Proposal]:
    if "seats" in reading:
        return
    for column in reading.free:
        is_other = column.is_headed(f"{_FLOOR}|{CODE}") or (column.counts_rows and column.numbers[0] <= 1)
        if column.content == Content.NUMBERS and not is_other:
            evidence = f"{column.title!r} may be the capacity"
            yield Proposal("seats", [column], Strength.FAINT, evidence, voice=Voice.DOUBT, word="capacity")


def features_of_rooms(reading: Reading) -> set[str]:
    """Those that the input's tables of rooms name."""
    listed = reading.setting.names("rooms", "features").names()
    ticked = (column for table in reading.setting.of_kind("rooms") for column in table["feature ticks"])
    return {word for cell in listed for word in split_words(cell)} | {feature_in(column.header) for column in ticked}


def offered_feature(reading: Reading, header: str) -> str | None:
    """The feature of the rooms that a header asks for, be it in the singular or the plural."""
    wanted = feature_in(header).removesuffix("s")
    return next((own for own in (wanted + "s", wanted) if own in reading.derived(features_of_rooms)), None)


def building_of_a_room(reading: Reading) -> Iterator[Proposal]:
    """In a table that names rooms for its exams or sessions."""
    if reading.has("rooms|fixed room"):
        for column in reading.free_headed(BUILDING):
            yield Proposal("building", [column], Strength.CLEAR, "its header says so, beside a room")


def needs_as_ticks(reading: Reading) -> Iterator[Proposal]:
    columns = [column for column in reading.free if offered_feature(reading, column.header) and _holds_ticks(column)]
    if columns:
        evidence = f"a tick under {listing(repr(column.title) for column in columns)} asks for a room that has it"
        yield Proposal("need ticks", columns, Strength.LIKELY, evidence, voice=Voice.NOTE)


ROUNDS = ([building_and_number, features_as_ticks, room_and_seats_without_headers], [numbers_that_may_be_seats])
