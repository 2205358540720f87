"""Extra time in words: `25%`, `30 min`, `15 min per hour`, `1.5x`, or several of those."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cpsched.core.words import fold, shown
from cpsched.reading.tables.cells import NOTHING, parse_length, tick, unit_in
from cpsched.reading.tables.table import Row

_NUMBER = r"(\d{1,4}(?:[.,]\d+)?)"
_FILLER = re.compile(r"\b(extra|additional|more)( time)?\b|^yes\b[ ,:-]*(?=.)|[()]")
_IN_WORDS = {"time and a quarter": 25, "time and a third": 100 / 3, "time and a half": 50, "double time": 100}


class ExtraTime(NamedTuple):
    percent: float = 0
    minutes: int = 0


def _number(text: str) -> float:
    return round(float(text.replace(",", ".")), 6)


def _unit_of_column(row: Row, index: int) -> str:
    """As its header, or the role that --column gives it, says."""
    for words in (row.table.reading.word("extra time"), row.table.title(index)):
        if re.search("%|per ?cent|pct", fold(words)):
            return "percent"
        if unit_in(words) in ("minutes", "hours"):
            return "minutes per hour" if re.search("(per|/) ?h", fold(words)) else unit_in(words)
    return ""


def _bare(amount: float, unit: str) -> ExtraTime | None:
    """A spreadsheet keeps 25% as 0.25, and some offices write 1.25."""
    if unit in ("minutes", "hours"):
        return ExtraTime(minutes=round(amount * (60 if unit == "hours" else 1)))
    if unit == "minutes per hour":
        return ExtraTime(100 * amount / 60)
    if amount < 1 or (amount < 2 and amount % 1):
        return ExtraTime(round(100 * (amount % 1), 6))
    return ExtraTime(amount) if unit == "percent" and amount > 2 else None


def _part(text: str, unit: str) -> ExtraTime | None:
    if text in _IN_WORDS:
        return ExtraTime(_IN_WORDS[text])
    if match := re.fullmatch(rf"{_NUMBER} ?(%|per ?cent|pct)", text):
        return ExtraTime(_number(match[1]))
    if (match := re.fullmatch(rf"[x×] ?{_NUMBER}|{_NUMBER} ?(?:[x×]|times)", text)) and _number(
        match[1] or match[2]
    ) >= 1:
        return ExtraTime(round(100 * (_number(match[1] or match[2]) - 1), 6))
    if re.fullmatch(_NUMBER, text):
        return _bare(_number(text), unit)
    amount, *rate = re.split(r" ?(?:/|\bper\b|\ban\b|\beach\b) ?(?:hour|hr|h)$", text)
    if (length := parse_length(amount)) and length.unit == "minutes":
        return ExtraTime(100 * length.amount / 60) if rate else ExtraTime(minutes=length.minutes())
    return None


def total(amounts: Sequence[ExtraTime]) -> ExtraTime:
    return ExtraTime(sum(own.percent for own in amounts), sum(own.minutes for own in amounts))


def _without_filler(text: str) -> str:
    return " ".join(_FILLER.sub("", fold(text).replace("time-and-a-", "time and a ")).split())


def parse_extra_time(text: str, unit: str = "") -> ExtraTime | None:
    """`unit` is for a bare number."""
    text = _without_filler(text)
    texts = [text] if text in _IN_WORDS else filter(None, map(str.strip, re.split(r"\+|;|\bplus\b", text)))
    parts = [_part(own, unit) for own in texts]
    return total([part for part in parts if part is not None]) if parts and None not in parts else None


def _in_cell(row: Row, index: int) -> ExtraTime:
    """A tick stands for the amount that its header names."""
    cell, table, unit = row.cell(index), row.table, _unit_of_column(row, index)
    if tick(cell) is False or fold(cell) in (*NOTHING, "standard"):
        return ExtraTime()
    if tick(cell) and (headed := parse_extra_time(table.title(index))):
        return headed
    is_bare = re.fullmatch(_NUMBER, text := _without_filler(cell))
    if (amount := parse_extra_time(cell, unit)) is not None:
        if is_bare and not unit:
            table.guess("a bare 0.25 or 1.25 was taken for 25% extra time, and so on; write 25% or 30 min to be sure")
        return amount
    advice = "write it as in 25% or 30 min"
    if is_bare and not unit:
        options = (table.option(word, "extra time") for word in ("extra-percent", "extra-minutes"))
        raise row.error(f"is the extra time of {text} per cent, or minutes? Give {' or '.join(options)}, or {advice}")
    raise row.error(f"{shown(cell)} does not say how much extra time; {advice}")


def extra_time(row: Row) -> ExtraTime:
    return total([_in_cell(row, index) for index in row.table.columns.get("extra time", ())])
