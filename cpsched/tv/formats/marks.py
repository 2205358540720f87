"""How guides say that a programme is live, a repeat, highlights or no programme at all, and who plays.

Guides have no standard for most of it. The patterns are for text as `loosely` gives it.
"""

import re
import zlib
from functools import lru_cache
from typing import NamedTuple

from cpsched.core.words import loosely

_LIVE_WORD = r"live|en direct|en directo|en vivo|ao vivo|in diretta|direto|direkt|direct|diretta|directo|na zywo|canli"
_REPEAT_WORD = (
    r"repeat|re-?run|replay|encore|re-?air|delayed|as live|wiederholung|rediffusion|repeticion|replica|herhaling"
)


def _set_off(words: str, in_brackets: str) -> str:
    """As in `Live: Cup`, `Cup - Live` and `Cup (Live)`."""
    return (
        rf"^(?:{words}) ?(?:[:|!]|- )|(?:[:|,]| -) ?(?:{words})(?:$| ?[:|]| -)|[(\[](?:{words}|{in_brackets})\.?[)\]]"
    )


_LIVE = re.compile(
    _set_off(_LIVE_WORD, "l") + r"|^live ?-|ᴸᶦᵛᵉ|\ben (?:direct|directo|vivo)\b|\bao vivo\b|\bin diretta\b"
)
_REPEAT = re.compile(_set_off(_REPEAT_WORD, "r|rpt|wh|wdh|rep|herh") + r"| (?:replay|rerun|repeat)$")
_BARE_LIVE = re.compile(r"^live | live$")
# Without a genre to go by, these are more often names: Live and Let Die, Saturday Night Live.
_LIVE_IN_A_NAME = re.compile(
    r"^live (?:and|at|with|in|to|by|free|for|like|a|the|from)\b|\b(?:to|we|i|they|you|night) live$"
)
_LIVE_IN_TEXT = re.compile(
    r"^\W*live\W+(?:\w+ )?(?:coverage|action|from|commentary|broadcast)\b|^\W*live ?[.:!|\])-]|"
    r"\blive (?:coverage|action|commentary)\b|\blive-?ubertragung|\ben direct\b|\ben (?:directo|vivo)\b|\bin diretta\b"
)
_REPEAT_IN_TEXT = re.compile(
    r"[(\[](?:r|rpt|repeat|wh|wdh)\.?[)\]]|\banother chance to (?:see|watch)\b|\b(?:recorded|as) live\b|"
    rf"^\W*(?:a )?(?:{_REPEAT_WORD})\b|\. (?:repeat|wiederholung|rediffusion)\.?$"
)
_HIGHLIGHTS = re.compile(
    r"\b(?:highlights?|hlts|hlghts|h/l|zusammenfassung|hohepunkte|temps forts|resumen|samenvatting|sintesi)\b"
)
_NOTHING_ON = re.compile(
    r"^no (?:.+ )?(?:games?|match(?:es)?|events?|fixtures?|programm?e?s?|programming|broadcasts?)"
    r"(?: (?:today|tonight|scheduled|on now|at this time))*\W*$|"
    r"^(?:next (?:game|match|event)|coming up|upcoming) ?[:-]|^(?:event|game|match) (?:has )?ended\W*$|"
    r"^(?:off[ -]air|close ?down|sign[ -]off|stand ?by|sendepause|sendeschluss)\W*$|"
    r"^program(?:me)?s (?:start|resume)\b|" + _set_off("postponed|cancell?ed|called off|abgesagt", "ppd")
)
_SPORT = re.compile(
    r"\b(?:\w*sports?|sport\w*|deportes?|esportes?|football|soccer|fussball|futbol|calcio|voetbal|rugby|cricket|tennis|"
    r"golf|darts|snooker|boxing|basketball|baseball|handball|volleyball|hockey|cycling|athletics|racing)\b(?<!transport)"
)
_SCRIPTED = re.compile(r"\b(?:\w*films?|movies?|drama|comedy|sitcom|soap|series?|documentary|children|kids)\b")
_SHOPPING = re.compile(r"shopping|infomercial|paid programming|tele-?achat|teletienda|televendit|dauerwerbe")
_NEWS = re.compile(r"\b(?:news\w*|nachrichten|journal|noticias|notizie|nieuws|weather)\b")
_FIRST_AIRING = ("sports event", "sport event", "sporting event")  # as categories
_DECORATION = re.compile(
    r"[(\[](?:hd|uhd|4k|new|(?:s|ad|sl|cc|hd)(?:, ?\w\w?)*)[)\]]|^new ?:| (?:hd|uhd|4k)$|also in hd"
)

_VERSUS = r" (?:v|vs|versus|@)\.? "
_STAGE = re.compile(r"\b(?:day|round|stage|session|part|final|highlights|tag|etappe|etape|jornada)s?\b")
_SQUADS = {
    "women": re.compile(r"\b(?:womens?|ladies|wsl|frauen|damen|femenin[oa]|feminine?|femminile|vrouwen)\b"),
    "youth": re.compile(r"\b(?:u ?[12]\d|under [12]\d|youth|academy|reserves)\b"),
}
_NAME = r"[A-ZÀ-Þ0-9][\w'’&]*(?: [A-ZÀ-Þ0-9][\w'’&]*){0,3}"
_FIXTURE_IN_TEXT = re.compile(rf"\b({_NAME}){_VERSUS}({_NAME})")

# Most descriptions have none of these, and so are spared the patterns.
_HINTS = (
    *"( [ @ live dire vivo repe repl rerun re-run reair re-air encore delayed chance wieder redif herhal hd".split(),
    *"highl hlts hlghts h/l zusammenf hohep forts resumen samenv sintesi versus".split(),
    *(" v ", " v.", " vs"),
)
_NO_LETTERS = bytes(byte for byte in range(128) if not chr(byte).isalnum())


class Blurb(NamedTuple):
    """All that is kept of a description."""

    digest: int = 0
    live: bool = False
    repeat: bool = False
    highlights: bool = False
    teams: tuple[str, ...] = ()


class Marks(NamedTuple):
    live: bool
    repeat: bool
    highlights: bool
    sport: bool
    shopping: bool
    news: bool
    nothing_on: bool


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text))


def _digest(text: str) -> int:
    return zlib.crc32(text.encode().translate(None, _NO_LETTERS))


@lru_cache(4096)
def read_blurb(text: str) -> Blurb:
    loose = loosely(text)
    if not any(hint in loose for hint in _HINTS):
        return Blurb(_digest(loose))
    fixtures = _FIXTURE_IN_TEXT.findall(text) if re.search(_VERSUS, text) else []
    return Blurb(
        digest=_digest(_DECORATION.sub("", _REPEAT.sub("", loose))),
        live=bool(_LIVE_IN_TEXT.search(loose)),
        repeat=bool(_REPEAT_IN_TEXT.search(loose)),
        highlights=bool(_HIGHLIGHTS.search(" ".join(loose.split()[:3]))),
        teams=fixtures[0] if len(fixtures) == 1 else (),
    )


@lru_cache(65536)
def read_marks(titles: tuple[str, ...], categories: tuple[str, ...], flags: tuple[str, ...], blurb: Blurb) -> Marks:
    """`titles` include the sub-titles. A repeat, and highlights, are not live, whatever else is said."""
    names, genres = [loosely(title) for title in titles], [loosely(category) for category in categories]

    def says(pattern: re.Pattern[str], texts: list[str]) -> bool:
        return any(map(pattern.search, texts))

    sport = "sport" in flags or says(_SPORT, genres or names) or (not genres and says(re.compile(_VERSUS), names))
    is_scripted = says(_SCRIPTED, genres) and not sport
    labels = [*flags, *genres]
    repeat = says(_REPEAT, names) or any(re.fullmatch(_REPEAT_WORD, label) for label in labels)
    is_said = says(_LIVE, names) or "live" in labels  # that outweighs a description, which mentions all sorts of things
    repeat |= blurb.repeat and not is_said
    highlights = says(_HIGHLIGHTS, names + genres) or (blurb.highlights and not is_said)
    is_hinted = blurb.live or (says(_BARE_LIVE, names) and (sport or not says(_LIVE_IN_A_NAME, names)))
    live = is_said or any(genre in _FIRST_AIRING for genre in genres) or (is_hinted and not is_scripted)
    return Marks(
        live=live and not (repeat or highlights),
        repeat=repeat,
        highlights=highlights,
        sport=sport,
        shopping=says(_SHOPPING, names + genres),
        news=says(_NEWS, names[:1] + genres),
        nothing_on=not is_scripted and says(_NOTHING_ON, names if sport else names[:1]),
    )


def episode_in(text: str, system: str) -> str:
    """Empty for a number that names only the series, the season or the day."""
    if system == "xmltv_ns":
        parts = [part.partition("/")[0].strip() for part in text.split(".")]
        return ".".join(parts[:2]) if parts[1:] and parts[1] else ""
    if match := re.fullmatch(r"s(\d{1,4}) ?e(\d{1,5})", text, re.IGNORECASE):
        return f"{int(match[1]) - 1}.{int(match[2]) - 1}"
    is_of_series = (system == "dd_progid" and text.startswith("SH")) or re.fullmatch(r"[sS]\d+|series/\d+", text)
    return "" if is_of_series or "date" in system else text


def names_only_a_sport(title: str) -> bool:
    """Such as `College Football`, under which two channels show two games."""
    last = title.rpartition(" ")[2]
    return bool(_SPORT.fullmatch(last) or re.fullmatch(r"league|\w*liga|ligue|match|game", last))


@lru_cache(65536)
def unmarked(title: str) -> str:
    """Its words, without the marks by which copies differ."""
    text = loosely(title)
    for mark in (_DECORATION, _REPEAT, _LIVE, _BARE_LIVE):
        text = mark.sub(" ", text).strip() or text
    return _words(re.sub(_VERSUS, " v ", text))


@lru_cache(65536)
def sides_in(title: str, is_sport: bool) -> tuple[str, ...]:
    """The two in `League: Eastwick v Dunmere`, without their marks; or none. In sport, a dash can part them too."""
    text = loosely(title)
    for part in re.split(r"[:|(),]| - ", text):
        if len(sides := re.split(_VERSUS, part)) == 2:
            return tuple(map(unmarked, sides))
    sides = _REPEAT.sub("", _LIVE.sub("", text)).rpartition(":")[2].split(" - ")
    are_teams = is_sport and len(sides) == 2 and not any(_STAGE.search(own) or _SPORT.search(own) for own in sides)
    return tuple(map(unmarked, sides)) if are_teams else ()


@lru_cache(65536)
def squad_in(titles: str) -> tuple[str, ...]:
    """What tells a club's other teams from its first."""
    return tuple(name for name, pattern in _SQUADS.items() if pattern.search(titles))
