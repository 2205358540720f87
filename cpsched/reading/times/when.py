"""Which slots a cell means: `Saturday; Sunday`, `not Friday`, `Sat 14:00-18:00`, `2027-06-10` or `1; 3-5`."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from attrs import define, field

from cpsched.core.clock import weekday
from cpsched.core.words import fold, is_digits
from cpsched.reading.tables.cells import NOTHING
from cpsched.reading.times.clocks import DAY_PARTS, DateReader, parse_clock, split_span

DAY = 1440
MINUTE = timedelta(minutes=1)

_CLOCK = r"(?:\d{1,2}(?:[:.h]\d\d)?(?::00)? ?(?:[ap]\.?m\.?|h|uhr)?|noon|midnight)"
_TO = r" ?(?:-|–|—|\.\.|\bto\b|\buntil\b|\btill\b|\bthrough\b) ?"
_TIMES = re.compile(
    rf"(?:^| |(?<=\d)t)(?:(?:from |between )?(?P<span>{_CLOCK}(?:{_TO}| and ){_CLOCK})"
    rf"|(?P<side>after|from|before|until|till|by) (?P<edge>{_CLOCK})(?: onwards?)?"
    rf"|(?:in the )?(?P<part>{'|'.join(DAY_PARTS)})s?|(?:at )?(?P<moment>{_CLOCK}))$"
)
_NOT = re.compile(
    r"^(?:(?:not available|unavailable|not|no|never|except|but not|excluding|cannot|can't|nicht)\b:? ?|!)"
)
_FILLER = re.compile(r"^(?:(?:only|on|available|in|slots?|periods?)\b:? ?)+| ?\b(?:only|all day)$")
_ALWAYS = re.compile(r"any|all|any ?time|always|any day|all days|every ?day|both( days)?|either( day)?|yes|flexible")
_YES_OR_NO = dict.fromkeys(["true", "y", "x", "✓"], "yes") | dict.fromkeys(["false", "n"], "no")  # 1 is a slot


class SlotTime(NamedTuple):
    """What a slot can be referred to by."""

    names: frozenset[str]  # folded: its own name, labels, and so on
    day: str
    start: int | None  # minutes since the midnight of its day
    end: int | None


@define
class Meaning:
    slots: set[int] = field(factory=set)  # from 0
    unknown: list[str] = field(factory=list)  # items that mean nothing
    empty: list[str] = field(factory=list)  # items that name a time at which there is no slot
    excludes: bool = False  # whether an unknown item was meant to rule slots out


def _minutes(text: str) -> int | None:
    clock = parse_clock(text)
    return None if clock is None else clock // MINUTE


class When:
    def __init__(self, slots: Sequence[SlotTime], date_order: str | None) -> None:
        dates = DateReader((), date_order, [slot.day for slot in slots])
        self._slots, self._dates, self._all = slots, dates, set(range(len(slots)))
        self._named: dict[str, set[int]] = {}
        self._days = list(dict.fromkeys(fold(slot.day) for slot in slots))
        for number, slot in enumerate(slots):
            for name in slot.names | {fold(slot.day)} - {""}:
                self._named.setdefault(name, set()).add(number)
        if not any(map(is_digits, self._named)):
            self._named |= {str(number + 1): {number} for number in self._all}
        self._date = [self._iso(slot.day) for slot in slots]
        self._weekday = [d.weekday() if d else weekday(s.day.partition(" ")[0]) for d, s in zip(self._date, slots)]

    @staticmethod
    def _iso(text: str) -> date | None:
        try:
            return date.fromisoformat(text)
        except ValueError:
            return None

    def names(self) -> list[str]:
        return list(self._named)

    def _date_in(self, text: str) -> date | None:
        """A date without a year is in the year of a slot."""
        if not re.search(r"\d", text) or is_digits(text) and len(text) < 5 or ":" in text.removesuffix(" 00:00"):
            return None
        if re.fullmatch(r"\d+ ?- ?\d+", text):
            return None
        if moment := self._dates.read(text):
            return moment.date()
        joint = next((mark for mark in "/." if re.fullmatch(rf"\d\d?[{mark}]\d\d?\.?", text)), " ")
        years = sorted({day.year for day in self._date if day})
        found = [moment.date() for year in years if (moment := self._dates.read(f"{text.rstrip('.')}{joint}{year}"))]
        return next((day for day in found if day in self._date), found[0] if found else None)

    def _one_day(self, text: str) -> set[int] | None:
        text = str(int(text)) if is_digits(text) else text
        if text in self._named:
            return self._named[text]
        if (number := weekday(text)) is not None or text.rstrip("s") in ("weekend", "weekday"):
            wanted = [number] if number is not None else [5, 6] if "end" in text else range(5)
            return {at for at in self._all if self._weekday[at] in wanted} if set(self._weekday) != {None} else None
        if match := re.fullmatch(r"day ?(\d{1,3})", text):
            return {at for at in self._all if self._days.index(fold(self._slots[at].day)) + 1 == int(match[1])}
        if any(self._date) and (day := self._date_in(text)):
            return {at for at in self._all if self._date[at] == day}
        return None

    def _dates_between(self, first: date, last: date) -> set[int]:
        return {at for at, day in enumerate(self._date) if day and first <= day <= last}

    def _range(self, first: str, last: str) -> set[int] | None:
        if is_digits(first) and (month := re.fullmatch(r"\d\d?( [a-z].*)", last)):
            first += month[1]
        if (one := weekday(first)) is not None and (other := weekday(last)) is not None:
            return {
                at for at, day in enumerate(self._weekday) if day is not None and (day - one) % 7 <= (other - one) % 7
            }
        if (begin := self._date_in(first)) and (end := self._date_in(last)):
            return self._dates_between(begin, end)
        low, high = self._one_day(first), self._one_day(last)
        return set(range(min(low), max(high) + 1)) if low and high and min(low) <= max(high) else None

    def _on_days(self, text: str) -> set[int] | None:
        text = _FILLER.sub("", text).strip(" ,:") if text not in self._named else text
        if not text or _ALWAYS.fullmatch(text):
            return self._all
        if text in self._named:
            return self._named[text]
        if side := re.fullmatch(r"(after|from|before|until|till|by) (.+?)(?: onwards?)?", text):
            day, own = self._date_in(side[2]), self._one_day(side[2])
            if day or own:
                early = self._dates_between(date.min, day - timedelta(1)) if day else set(range(min(own or ())))
                own = own or set()
                return {"after": self._all - early - own, "from": self._all - early, "before": early}.get(
                    side[1], early | own
                )
        text = text.removeprefix("from ")
        for joint in re.finditer(_TO, text):
            if (slots := self._range(text[: joint.start()], text[joint.end() :])) is not None:
                return slots
        return self._one_day(text)

    def _at_times(self, times: re.Match[str], touching: bool) -> set[int] | None:
        """The slots inside the span; or, for times that are ruled out, all that touch it."""
        if times["part"]:
            low, high = DAY_PARTS[times["part"]]
            named = {
                at for at in self._all if any(DAY_PARTS.get(name) == (low, high) for name in self._slots[at].names)
            }
            timed = {at for at, slot in enumerate(self._slots) if slot.start is not None and low <= slot.start < high}
            return named or (timed if any(slot.start is not None for slot in self._slots) else None)
        first, last = (
            split_span(times["span"].replace(" and ", "-")) if times["span"] else (times["edge"] or times["moment"], "")
        )
        begin, end = _minutes(first), _minutes(last)
        starts = [slot.start for slot in self._slots if slot.start is not None]
        if begin is None or not starts or (last and end is None):
            return None
        if begin < min(7 * 60, *starts) and re.fullmatch(r"[1-6]([:.]\d\d)?", first):
            begin += DAY // 2
        if times["moment"]:
            return {at for at, slot in enumerate(self._slots) if slot.start is not None and slot.start % DAY == begin}
        if end is None:
            begin, end = (begin, 2 * DAY) if times["side"] in ("after", "from") else (0, begin or DAY)
        elif end <= begin:
            end += DAY // 2 if end + DAY // 2 > begin and re.fullmatch(r"[1-9]([:.]\d\d)?", last) else DAY
        spans = {
            at: (s.start, s.start + 1 if s.end is None else s.end)
            for at, s in enumerate(self._slots)
            if s.start is not None
        }
        return {
            at for at, (a, b) in spans.items() if ((a < end and b > begin) if touching else (begin <= a and b <= end))
        }

    def _between_moments(self, text: str, touching: bool) -> set[int] | None:
        """`Fri 14:00 - Sat 12:00`."""
        match = re.fullmatch(rf"(?:from )?(.+?)[ t](\d\d?:\d\d)(?::00)?{_TO}(.+?)[ t](\d\d?:\d\d)(?::00)?", text)
        if not match:
            return None
        days, first, last = self._on_days(f"{match[1]} to {match[3]}"), self._one_day(match[1]), self._one_day(match[3])
        early, late = self._item(f"before {match[2]}", not touching), self._item(f"after {match[4]}", not touching)
        if days is None or early is None or late is None:
            return None
        return days - ((first or set()) & early) - ((last or set()) & late)

    def _item(self, text: str, touching: bool, day: str = "") -> set[int] | None:
        """`day` is the one that a bare time belongs to."""
        if text in self._named and not (day and text in DAY_PARTS):
            return self._named[text]
        text = re.sub(r"^(\d{4}-\d\d-\d\d) 00:00$", r"\1", _FILLER.sub("", text))  # as a workbook gives a date
        if re.fullmatch(rf"\d+({_TO}\d+)?", text) and (numbered := self._on_days(text)) is not None and not day:
            return numbered
        if (slots := self._between_moments(text, touching)) is not None:
            return slots
        times = _TIMES.search(text)
        if times and not (times["moment"] and is_digits(times["moment"])):
            days, hours = self._on_days(text[: times.start()] or day), self._at_times(times, touching)
            if days is not None and hours is not None:
                return days & hours
        return self._on_days(text)

    def _parts(self, text: str) -> Iterator[str]:
        """A clause as items. Commas also occur inside dates."""
        if text in self._named or (re.search(r"[a-z],? \d+,|^[a-z]+, \d", text) and self._date_in(text)):
            yield text
            return
        for part in filter(
            None,
            re.split(r" ?[,&+] ?(?:and |or )?| or | nor |(?<!\d) and | and (?!\d\d?[:. ap])|(?<=[a-z]) ?/ ?", text),
        ):
            numbers = re.fullmatch(r"\d+(-\d+)?( \d+(-\d+)?)+", part) and part not in self._named
            pieces = part.split()
            yield from (
                pieces
                if numbers or (part not in self._named and all(weekday(p) is not None for p in pieces))
                else [part]
            )

    def _with_its_day(self, clause: str) -> str:
        """In `Friday, 14:00` the comma parts nothing."""
        match = re.fullmatch(r"([^,]+), ?(\d\d?[:.]\d\d[^,]*)", clause)
        is_day = match and not _TIMES.search(match[1]) and not is_digits(match[1]) and self._one_day(match[1])
        return f"{match[1]} {match[2]}" if match and is_day and clause not in self._named else clause

    def read(self, cell: str, ruled_out: bool = False) -> Meaning:
        """Any of the items, less those after `not`. With `ruled_out`, the cell lists the times to avoid."""
        meaning, wanted, barred = Meaning(), list[set[int]](), set[int]()
        cell = _YES_OR_NO.get(fold(cell), cell) if fold(cell) not in self._named else cell
        if ruled_out and fold(cell) == "no":
            return Meaning(set(self._all))
        text = re.sub(r"^(\d+)\.0+$", r"\1", "; ".join(map(fold, cell.split("\n"))))
        clauses = [text] if text in self._named else re.split(r" ?[;|] ?|,? (?=except |but not |excluding )", text)
        for clause in clauses:
            negated, day = ruled_out, ""
            clause = clause if ruled_out or _NOT.match(clause) else self._with_its_day(clause)
            for item in (item for item in self._parts(clause) if item not in NOTHING):
                if item not in self._named and _NOT.match(item):
                    negated, item = True, _NOT.sub("", item)
                times = _TIMES.search(item)
                slots = self._item(item, negated, day if times and times.start() == 0 else "")
                day = (item[: times.start()] or day) if times and not is_digits(times[0].strip()) else ""
                if slots is None:
                    meaning.unknown.append(item)
                    meaning.excludes |= negated
                elif not slots:
                    meaning.empty.append(item)
                if negated:
                    barred |= slots or set()
                else:
                    wanted.append(slots or set())
        meaning.slots = (set[int]().union(*wanted) if wanted else self._all) - barred
        return meaning
