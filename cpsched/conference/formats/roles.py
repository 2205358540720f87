"""What a session is to its event, such as the opening or a break: by a column Role, or by its title and type."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpsched.conference.formats.recognition.words import BREAK, ROLE_WORDS
from cpsched.conference.records import Role
from cpsched.core.words import fold, listing, shown, without_accents

BRIEF = 20  # minutes: `Welcome to the jungle` is a talk if it is longer, and names no year
LONGEST_DESK = 120  # minutes: a longer registration runs beside the talks

_KIND = r"(remarks?|session|address|ceremony|plenary|words|talk|speech|notes?|statements?|event|announcements?)"
_EXTRA = r"(intro(duction)?s?|housekeeping|announcements|orientation|overview|awards?|prizes|thanks|thank you|raffle)"
_HOSTS = (
    r"(\w+ )?(conference|event|day( \w+)?|chairs?|organi[sz]ers?|hosts?|team|dean|president|mayor|committee|20\d\d)"
)
_OWNER = r"((the|official|conference|event|workshop|chairs?|organi[sz]ers?|grand|\w+ 20\d\d) )*"


def _framing(words: str) -> re.Pattern[str]:
    one = rf"{_OWNER}({words})( {_KIND})?"
    return re.compile(
        rf"({_EXTRA} (and )?)?{one}( (and )?({one}|{_EXTRA}))*( (of|from|by) (the )?{_HOSTS}| \w+ 20\d\d)?"
    )


_OPENING = _framing("welcome|welcoming|opening|kick ?off|eroffnung|begrussung|ouverture|bienvenue|apertura|bienvenida")
_CLOSING = _framing(
    "closing|close|wrap ?up|farewell|good ?bye|concluding|final remarks|abschluss|verabschiedung|cloture|clausura"
)
_KEYNOTE = r"key ?notes?( (speech|address|talk|lecture|session|speaker))?"
_KEYNOTE_TITLE = re.compile(
    rf"(^|[(\[])(\w+ |day \d )?{_KEYNOTE}( (\d+|[ivx]+|day \d))? ?($|[-–—:()\]]|by\b|with\b)|[-–—:[] ?{_KEYNOTE}]?$"
)
_DAY = r"(day ?\d\d?\b|(mon|tues|wednes|thurs|fri|satur|sun)day)"
_BREAK_TYPE = re.compile(r"\b(break|pause|meal|lunch|dinner|breakfast|catering)s?\b(?![- ]?(out|talk|and|&|session))")


class Clues(NamedTuple):
    title: str
    kind: str  # its type
    track: str
    minutes: int | None
    has_speakers: bool


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", without_accents(fold(text)).replace("&", " and ").replace("'s", "")))


def role_named(text: str) -> Role | None:
    """As a column Role has it."""
    return ROLE_WORDS.get(_words(text))


def says_break(kind: str) -> bool:
    return bool(_BREAK_TYPE.search(fold(kind)) or BREAK.fullmatch(fold(kind)))


def day_named(title: str) -> str:
    """As in `Day 2 welcome`."""
    return match[0] if (match := re.search(rf"\b{_DAY}", fold(title))) else ""


def _frame(clues: Clues) -> Role:
    """`Welcome: a word from the chair` is judged by what stands before the colon."""
    title = re.sub(rf"^{_DAY}\W*|\b(to |for |of )?{_DAY}|\bback\b", "", fold(clues.title))
    for text in (_words(clues.kind), _words(re.split(r": | [-–—] |\(", title)[0])):
        is_greeting = text.startswith("welcome to ") and ((clues.minutes or 0) <= BRIEF or re.search(r"20\d\d", text))
        if is_greeting or _OPENING.fullmatch(text):
            return "opening"
        if _CLOSING.fullmatch(text):
            return "closing"
    return ""


def guess_role(clues: Clues) -> Role:
    if says_break(clues.kind):
        return "break"
    is_desk = "registration" in fold(clues.title) and (clues.minutes or 0) > LONGEST_DESK
    if not clues.has_speakers and BREAK.fullmatch(fold(clues.title)) and not is_desk:
        return "break"
    frame, labels = _frame(clues), f"{_words(clues.kind)}, {_words(clues.title)}"
    is_keynote = re.search(_KEYNOTE, _words(clues.kind)) or re.fullmatch(_KEYNOTE, _words(clues.track))
    if frame or not (is_keynote or _KEYNOTE_TITLE.search(fold(clues.title))):
        return frame
    if re.search(f"(^|, )opening {_KEYNOTE}", labels):
        return "opening keynote"
    return "closing keynote" if re.search(f"(^|, )(closing|final) {_KEYNOTE}", labels) else "keynote"


class Guesses:
    """Gathers the roles that were guessed, to say them in one sentence."""

    def __init__(self) -> None:
        self._titles: dict[Role, dict[str, None]] = defaultdict(dict)

    def add(self, role: Role, title: str) -> Role:
        if role:
            self._titles[role][title] = None
        return role

    def _parts(self) -> Iterator[str]:
        for role, titles in self._titles.items():
            one = f"the {role}" if role in ("opening", "closing") else f"{'an' if role[0] == 'o' else 'a'} {role}"
            yield f"{listing(map(shown, titles), 20)} for {one if len(titles) == 1 else role + 's'}"

    def sentence(self) -> str:
        """Empty if there is none."""
        return f"titles and types were read as roles, taking {'; '.join(self._parts())}" if self._titles else ""
