"""What a cell can hold: a number, a tick, an id, a length or a list."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from cpsched.core.words import fold

FULL_CELL = 32_767  # characters that a spreadsheet's cell holds
CELL_LENGTH = 30_000  # that we put into one, where there is a choice
TICKS = frozenset("1 x y yes true t ja oui si ok ✓ ✔ ✔️ ☑ ✅ • * + enrolled registered checked".split())
NO_TICKS = frozenset(["", *"0 n no false f nein non - – — ☐ ✗ ❌ n/a na none".split()])
NOTHING = frozenset(["", *"- – — n/a none null tba tbc tbd".split()])  # placeholders for an empty cell
DITTO = frozenset(['"', "''", "〃", "”", "ditto"])
ERRORS = frozenset("#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! #NV #WERT! #BEZUG!".split())

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DAY = r"\d\d?(st|nd|rd|th|\.)?"
_DATE = re.compile(
    rf"([a-z]+,? )?(\d{{4}}-\d\d?-\d\d?|\d\d?[/.-]\d\d?[/.-](\d\d){{1,2}}"
    rf"|({_DAY}[ -]{_MONTH}|{_MONTH} {_DAY})(,?[ -]\d{{2,4}})?)([ t]\d\d?:\d\d\S*)?"
)
_TIME = r"\d\d?(?::\d\d(?::\d\d)?|h\d\d|(?:[:.]\d\d)? ?[ap]\.?m\.?)"
_QUOTED = "'[^']*'|\"[^\"]*\""
_NUMBER = r"(\d{1,6}(?:[.,]\d+)?|[.,]\d+)"
_HOURS, _MINUTES = r"(?:h|hrs?|hours?|std|stunden?)\.?", r"(?:m|mn|mins?|minutes?|minuten|')\.?"


def plain_number(text: str) -> str:
    """`12.0`, `1,200` and `1.2E+03` as plain digits; any other text as it is."""
    if text.isdecimal() and not text.isascii():
        return unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"\d(\.\d+)?e\+0\d", text, re.IGNORECASE) and float(text).is_integer():
        return str(int(float(text)))
    match = re.fullmatch(r"([+-]?\d+|[1-9]\d{0,2}(?:[,.' ]\d{3})+)(?:[.,]0{1,2})?", text)
    return re.sub("[,.' ]", "", match[1]) if match else text


@lru_cache(maxsize=10_000)
def tick(text: str) -> bool | None:
    """None for anything that is neither yes nor no."""
    word = re.sub(r"^([01])\.0+$", r"\1", fold(text))
    return True if word in TICKS else False if word in NO_TICKS else None


def looks_like_id(text: str) -> bool:
    return bool(re.fullmatch(r"\S*[\d@]\S*", text))


def looks_like_date(text: str) -> bool:
    return bool(_DATE.fullmatch(fold(text)))


def looks_like_time(text: str) -> bool:
    """A time of day, or a span of two."""
    return bool(re.fullmatch(rf"{_TIME}|(\d\d?|{_TIME}) ?(-|–|—|to) ?{_TIME}", fold(text)))


class Length(NamedTuple):
    amount: float
    unit: str  # minutes, hours, seconds or slots; empty for a bare number

    def minutes(self, bare: str = "minutes") -> int:
        return round(self.amount * {"minutes": 1, "hours": 60, "seconds": 1 / 60}[self.unit or bare])


def _amount(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0


def parse_length(text: str) -> Length | None:
    """`45 min`, `1h30`, `1.5 hours`, `00:25`, `PT45M`, `2 slots` or a bare number."""
    text = re.sub(r"(\d?) ?½", r"\1.5", fold(plain_number(text) if "+" in text else text)).removeprefix("pt")
    if match := re.fullmatch(_NUMBER + r" ?(slots?|periods?)?", text):
        return Length(_amount(match[1]), "slots" if match[2] else "")
    if match := re.fullmatch(rf"(\d{{1,3}}):([0-5]\d)(?::\d\d)? ?(?:{_HOURS})?", text):
        return Length(60 * int(match[1]) + int(match[2]), "minutes")
    match = re.fullmatch(rf"{_NUMBER}[ -]?{_HOURS}(?:,? ?(?:and )?(\d+) ?(?:{_MINUTES})?)?", text)
    if match:
        return Length(60 * _amount(match[1]) + _amount(match[2]), "minutes")
    match = re.fullmatch(rf"{_NUMBER}[ -]?{_MINUTES}", text)
    return Length(_amount(match[1]), "minutes") if match else None


def unit_in(header: str) -> str:
    """The unit that a column's header names, if any."""
    patterns = {"minutes": r"min|\(m\)", "hours": r"hour|hrs?\b|\bh\b|_h$", "slots": "slot|period", "seconds": "second"}
    return next((unit for unit, pattern in patterns.items() if re.search(pattern, fold(header))), "")


def unbracketed(text: str) -> str:
    """A list as programs write it, `['A', 'B']`, as people do: `A; B`. Any other text as it is."""
    if text[:1] == "[" and re.fullmatch(rf"\[(({_QUOTED}), ?)*({_QUOTED})?\]", text):
        return join_list(item[1:-1] for item in re.findall(_QUOTED, text))
    return text


def split_list(text: str) -> list[str]:
    """The items of a cell such as `A; "B; C"`, or of one with an item on each line."""
    lines = unbracketed(text)[: csv.field_size_limit()].split("\n")
    items = (item for line in lines for item in next(csv.reader([line], delimiter=";", skipinitialspace=True), []))
    return [item.strip() for item in items if item.strip()]


def split_words(text: str) -> list[str]:
    """Folded labels, which commas separate too."""
    parts = (fold(part) for item in split_list(text) for part in re.split("[,|]", item))
    return [part for part in parts if part not in NOTHING]


def join_list(items: Iterable[str]) -> str:
    return "; ".join('"' + item.replace('"', '""') + '"' if re.search('[;,"]', item) else item for item in items)
