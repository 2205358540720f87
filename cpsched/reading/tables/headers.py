"""Headers, reduced to what they mean, and the patterns that several kinds of table share."""

import re
from functools import lru_cache

from cpsched.core.words import fold, without_accents

# Patterns match a whole key, as `header_key` gives it.
CODE = "(id|code|number|num|nbr|no|nr|ref|reference|key|nummer)s?"
NAME = "(name|title|description|desc)s?"
FIRST_NAME = "(student|candidate|speaker|your)?(firstname|givenname|forename|first|vorname|prenom)s?"
LAST_NAME = "(student|candidate|speaker|your)?(lastname|surname|familyname|last|nachname|nom)s?"
EMAIL = "(student|your|speaker)?e?mail(address)?"
ROOM = "(exam|examination)?(room|rm|venue|hall|location|space|stage|classroom|raum|salle)s?"
SEATS = (
    "(exam|room|seating|seat|max|maximum|total|available|numberof|noof|num)?(seats?|capacity|cap|places|"
    "desks|kapazitat|platze)"
    "(available|total|limit|count|max)?|max(imum)?(candidates|students|occupancy)"
)
FEATURES = (
    "(room)?(features?|equipment|labels?|facilities|tags?|amenities|attributes|has|type|fulfilledroomconstraints)"
)
NEEDS = (
    "(room|equipment|technical|av|special)?(needs?|requirements?|requires|constraints)|(required)?(equipment|"
    "features?)(needed|required)?"
)
_WHEN = "(on|at|in|during)?(slots?|times?|days?|dates?|periods?|sessions?|hours)?"
AVAILABLE = (
    "(speaker|room)?(only|when|days?|dates?|times?)?(availability|availabilities|available|open|opening|"
    f"can(attend|come|do))(only)?{_WHEN}"
)
UNAVAILABLE = (
    "(speaker|room)?(days?|dates?|times?)?(unavailability|unavailable|(not|non)availab(le|ility)|closed|"
    "blocked|busy|away|absent|"
    f"blackouts?|excluded?|forbidden|notallowed|notpossible|(cannot|cant)(attend|come|make|do)?){_WHEN}|"
    "not(on|at|in)(slots?|days?|dates?)?"
)
DURATION = (
    "(exam|session|talk|paper|total)?(duration|length|dauer|duree|runtime|timeallowed)(in)?(min|mins|minutes|h|"
    "hrs?|hours?|slots|hhmm|seconds)?"
)
UNITS = "(exam|session)?(min|mins|minutes|hours|hrs)"

_COUNTER = re.compile(r"^(first|second|third|fourth|fifth|sixth|\d+(st|nd|rd|th))(?!name)|\d+$")
_RULE_WORDS = re.compile(
    r"\b(status|state|withdraw\w*|cancel\w*|drop\w*|(in)?active|exempt\w*|absent|(un)?availab\w+|must|needs?|requir\w+|"
    r"fixed|pinned|only|not|never|cannot|avoid|before|after|same|conflicts?|clash\w*|max\w*|min\w*|limit|"
    r"duration|length|"
    r"rooms?|venue|slots?|priority|prefer\w*|capacity|seats|accept\w*|confirm\w*|reject\w*|exclu\w+|includ\w+|allowed|"
    r"together|deadline|earliest|latest|rules?|constraints?|extra|enrolled|deleted|blocked|closed|(exam|"
    r"session) (date|day|time))\b"
)
_FOR_THE_DAY = re.compile(r"calculator|dictionar|materials|\bmarks?\b|\bscore")  # rules for those who sit, not for us
FILTER_HEADER = (
    "(is)?(active|usable|use|used|inuse|enabled|valid|bookable|include|included)|"
    r"\w*(outof|forexam|inservice|repair|renovat|maintenance|refurb|booked|donot)\w*"
)
SETTLED_WORDS = re.compile(r"active|enrolled|registered|confirmed|accepted|approved|current|ok", re.IGNORECASE)
FILTER_WORDS = re.compile(
    r"withdr[ae]wn?|cancell?ed|dropp?e?d?( out)?|reject(ed)?|declined|inactive|deferred|wait ?list(ed)?|deleted|"
    r"exempt(ed)?|"
    r"suspended|not (enrolled|accepted|sitting)|(de|un)(registered|enrolled)",
    re.IGNORECASE,
)


def words(header: str) -> str:
    """`examDate_1` as `exam date 1`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)
    return " ".join(re.findall(r"[^\W_]+", without_accents(fold(spaced))))


@lru_cache(maxsize=10_000)
def header_key(text: str) -> str:
    """`Student ID`, `student_id` and `StudentID (required)` are one header."""
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", without_accents(fold(text[:300])).replace("#", "no"))


def family(header: str) -> str:
    """The key without a counter: `Exam 1`, `Exam B` and `Second exam` are all `exam`."""
    return _COUNTER.sub("", header_key(re.sub(r" (#? ?\d+|[A-H])(?= |$)", "", header)))


def grid_item(header: str) -> str:
    """Form tools head a grid's columns `The question [The item]`. Any other header is its own item."""
    return header.rpartition("[")[2].rstrip("]")


def is_plural(header: str) -> bool:
    return "(s)" in fold(header) or bool(re.search(r"[^su]s\b|\blist\b", words(header)))


def looks_like_rule(header: str) -> bool:
    return bool(_RULE_WORDS.search(words(header))) and not _FOR_THE_DAY.search(words(header))
