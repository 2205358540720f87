"""A venue's settings as a form. `formats/settings.py` reads what it saves."""

from collections.abc import Iterable, Sequence

from attrs import evolve

from cpsched.core.form import Field, Section
from cpsched.reading.source import Source
from cpsched.tv.formats.settings import DEFAULT_SCORE, NUMBERS
from cpsched.tv.instance import Instance

_DAYS = ("mon-thu", "fri-sat", "weekdays", "weekend", "mon", "tue", "wed", "thu", "fri", "sat", "sun")
_WINDOW = (Field("start", "text", "From", example="19:00"), Field("end", "text", "Until", example="22:00"))
_OF_VENUE_ALONE = (
    *NUMBERS,
    "guide_timezone",
    "channel_numbers",
    "protect_live",
    "separate_copies",
    "screens",
    "protect",
)


def _number(key: str, label: str, hint: str = "") -> Field:
    return Field(key, "number", label, hint, example=str(NUMBERS[key]))


def _points_by(kind: str, noun: str, hint: str = "", known: Sequence[str] = ()) -> Field:
    parts = Field("name", "text", noun.capitalize(), suggestions=known), Field("value", "number", "Points")
    return Field(f"scores.{kind}", "pairs", f"Points by {noun}", hint, parts=parts)


def _hours(channels: Sequence[str]) -> Sequence[Field]:
    days = Field("name", "text", "Days", suggestions=_DAYS), Field("value", "text", "Hours", example="12:00-02:00")
    numbers = Field("name", "text", "Channel", suggestions=channels), Field("value", "text", "Number")
    return (
        Field("opening", "text", "Opens at", example="00:00"),
        Field("closing", "text", "Closes at", "A time before the opening is on the next day.", example="24:00"),
        Field("channels", "list", "Only these channels", suggestions=channels),
        Field("fallback", "list", "In a gap, switch to", "The first that shows nothing banned.", suggestions=channels),
        Field("hours", "pairs", "Other hours on some days", "Write closed for a day off.", parts=days),
        Field("channel_numbers", "pairs", "Numbers on the remote control", parts=numbers),
        Field("guide_timezone", "text", "The guide's time zone", "Only if its times have no offset, and are not UTC."),
    )


def _of_one_screen(fields: Iterable[Field]) -> list[Field]:
    kept = (field for field in fields if field.key not in _OF_VENUE_ALONE)
    return [
        evolve(field, parts=_of_one_screen(field.parts))
        if field.key == "rules"
        else evolve(field, example="", is_optional=True)
        for field in kept
    ]


def _screens(of_venue: Iterable[Field]) -> Field:
    hint = "The best goes where the weight is highest. What is left empty is the venue's; more is under More."
    first = (
        Field("name", "text", "Name", is_optional=True),
        Field("weight", "number", "Weight", example="1", is_optional=True),
    )
    return Field("screens", "rows", "Screens with names", hint, parts=[*first, *_of_one_screen(of_venue)])


def _rules(channels: Sequence[str], genres: Sequence[str]) -> Field:
    def either(key: str, label: str) -> Field:
        return Field(key, "choice", label, suggestions=("yes", "no"))

    parts = (
        Field("teams", "list", "One of these teams"),
        either("sport", "Sport"),
        either("live", "Live"),
        Field("score", "number", "Points"),
        Field("screens", "list", "On several screens", example="all, a number, or names", suggestions=["all"]),
        either("protect", "Never left early"),
        either("highlights", "Highlights"),
        either("repeat", "A repeat"),
        either("shopping", "Shopping"),
        Field("genres", "list", "One of these genres", suggestions=genres),
        Field("titles", "list", "One of these titles"),
        Field("channels", "list", "One of these channels", suggestions=channels),
        Field("words", "list", "One of these words"),
        Field("all_words", "list", "All of these words"),
        Field("not_words", "list", "None of these words"),
        Field("not_genres", "list", "None of these genres", suggestions=genres),
    )
    hint = "A rule applies where all that it asks for holds. The first that applies wins, also over the points below."
    return Field(
        "rules", "rows", "Rules", hint, parts=[evolve(part, is_optional=True) for part in parts], is_ranked=True
    )


def _scores(channels: Sequence[str], genres: Sequence[str]) -> Section:
    bonus = *_WINDOW, Field("genre", "text", "Genre", suggestions=genres), Field("bonus", "number", "Bonus")
    fields = (
        _rules(channels, genres),
        _points_by("titles", "title", "The first that applies counts: title, word, genre, channel."),
        _points_by("words", "word", "In a title or a description, such as your team's name."),
        _points_by("genres", "genre", known=genres),
        _points_by("channels", "channel", known=channels),
        Field("scores.default", "number", "Points for anything else", example=str(DEFAULT_SCORE)),
        Field("scores.live_bonus", "number", "More for a live broadcast", example="0"),
        Field("scores.repeat_penalty", "number", "Less for a repeat", example="0"),
        Field("preferences", "rows", "A bonus for a genre at some time", parts=bonus),
        _number("switch_penalty", "Less for each change of channel"),
        _number("termination_penalty", "Less for joining late, or leaving early"),
        Field("protect_live", "flag", "What is live is never left early"),
        Field("separate_copies", "flag", "Copies and repeats each earn", "Otherwise an event earns once a day."),
    )
    return Section("What your guests like", fields)


def _limits(channels: Sequence[str], genres: Sequence[str]) -> Section:
    block = *_WINDOW, Field("channels", "list", "Channels", suggestions=channels)
    fields = (
        Field("never.genres", "list", "Never these genres", suggestions=genres),
        Field("never.channels", "list", "Never these channels", suggestions=channels),
        Field("never.titles", "list", "Never these titles"),
        Field("never.words", "list", "Nothing with these words"),
        Field("blocks", "rows", "Only some channels at some time", parts=block),
        _number("min_duration", "Nothing shorter than", "In minutes."),
        _number("max_consecutive_genre", "The most of one genre in a row", "0 is no limit."),
    )
    return Section("What is not shown", fields)


def sections(source: Source, instance: Instance | None, options: list[Field]) -> list[Section]:
    """A JSON guide holds a venue's rules itself."""
    if not source.is_xml:
        return [Section("Rules", options)]
    guide = source.account.guide
    channels = [name for channel in guide.get("channels", ()) for name in channel["names"][:1]]
    genres = [entry["genre"] for entry in guide.get("genres", ())]
    has_named_screens = instance is not None and any(screen.name for screen in instance.screens)
    first = [field for field in options if field.key == "date" or (field.key == "screens" and not has_named_screens)]
    others = [field for field in options if field.key not in ("date", "screens")]
    hours, scores, limits = _hours(channels), _scores(channels, genres), _limits(channels, genres)
    screens = _screens([*hours, *scores.fields, *limits.fields])
    return [Section("The venue", [*first, *hours, screens]), scores, limits, Section("Further rules", others)]
