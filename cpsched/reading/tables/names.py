"""Finding things by name as people retype it, and names that look alike."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeVar

from cpsched.core.errors import InputError
from cpsched.core.words import fold, is_digits, listing, shown, tidy, without_accents
from cpsched.reading.account import Account, record
from cpsched.reading.tables.cells import NOTHING, split_list

T = TypeVar("T")

_JOINTS = re.compile(r"(\s*[,|/&+]\s*(?:and\s+)?|\s+(?:and|or)\s+|\s+)")
_CODE = re.compile("([A-Za-z]*)0*([0-9]+)")
_TITLES = {"dr", "prof", "professor", "mr", "mrs", "ms", "miss", "mx"}
LONGEST_NAME = 60  # in words and joints


def _bare(name: str) -> str:
    """Without case, accents, punctuation or leading zeros."""
    if code := _CODE.fullmatch(name):  # as nearly every student's is
        return code[1].lower() + code[2]
    text = re.sub(r"(?<=\d)\.0+$", "", without_accents(fold(name)))
    return re.sub(r"(?<![\d.])0+(?=\d)", "", re.sub(r"(?<!\d)[^\w+#]|[^\w+#](?!\d)|_", "", text))


def nearest(name: str, names: Iterable[str], cutoff: float = 0.6) -> str:
    """A clause that offers the closest of the names, if any is close."""
    by_key = {without_accents(fold(other)): other for other in names}
    key = without_accents(fold(name))
    close = difflib.get_close_matches(key, by_key, 1, 0.6) or [other for other in by_key if key in other][:1]
    close = close or difflib.get_close_matches(key, by_key, 1, cutoff)
    return f"; the nearest is {shown(by_key[close[0]])}" if close else ""


def near_miss(name: str, names: Iterable[str]) -> str:
    """The same, only for what may well be a slip of the pen."""
    return nearest(name, difflib.get_close_matches(name, list(names), 1, 0.85))


def are_alike(one: str, other: str) -> bool:
    """Whether two names may be one person's, such as `Dr Quill` and `Quill, Ann`."""
    first, second = (set(re.findall(r"\w+", without_accents(fold(name)))) - _TITLES for name in (one, other))
    return bool(first and second) and (first <= second or second <= first)


def find_one(name: str, spellings: Sequence[Sequence[tuple[str, T]]], label: Callable[[T], str], noun: str) -> T:
    """The thing that a user names. `spellings` are kinds of names with their things, the surest kind first."""
    for same in (tidy, fold, _bare):
        wanted = same(name)
        for named in spellings if wanted else ():
            things = list(dict.fromkeys(thing for spelling, thing in named if same(spelling) == wanted))
            if len(things) == 1:
                return things[0]
            if things:
                raise InputError(f"{shown(name)} is ambiguous; give one of {listing(map(label, things), 6)}")
    hint = nearest(name, (spelling for named in spellings for spelling, _ in named if spelling), cutoff=0.4)
    raise InputError(f"there is no {noun} {shown(name)}{hint}")


def note_lookalikes(account: Account, file: str, noun: str, names: Iterable[str]) -> None:
    groups = defaultdict(list)
    for name in names:
        groups[_bare(name)].append(name)
    alike = [listing(map(repr, group)) for key, group in groups.items() if key and len(group) > 1]
    advice = f"look like one {noun}, but count apart; if they are one, spell them alike"
    for number, group in enumerate(alike):
        if number < 5:
            record(account.duplicates, f"{file}: {group} {advice}")
        else:
            account.duplicates.append(f"{file}: {group} {advice}")
    if len(alike) > 5:
        record(
            account.warnings, f"{file}: {len(alike) - 5:,} more {noun} names look alike; `cpsched inspect` lists them"
        )


class Lookup(Generic[T]):
    """Finds things in any letter case, and `7` for `007`. The first thing with a name keeps it."""

    def __init__(self, named: Iterable[tuple[str, T]]) -> None:
        self._exact: dict[str, T] = {}
        self._loose: dict[str, set[T]] = {}
        for name, thing in named:
            self._exact.setdefault(name, thing)
            self._loose.setdefault(self._key(name), set()).add(thing)

    @staticmethod
    def _key(name: str) -> str:
        return str(int(name)) if is_digits(name) else fold(name).replace("’", "'")

    def get(self, name: str) -> T | None:
        if name in self._exact:
            return self._exact[name]
        matches = self._loose.get(self._key(name), set())
        return next(iter(matches)) if len(matches) == 1 else None

    def get_or_name(self, name: str) -> T | str:
        """For plans: an unknown name is passed on, for the checker to report."""
        thing = self.get(name)
        return name if thing is None else thing

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def names_all(self, text: str) -> bool:
        """Whether the text is one or more of the names, and nothing else."""
        return all(name in self for name in self.split(text))

    def names(self) -> list[str]:
        return list(self._exact)

    def nearest(self, name: str) -> str:
        return nearest(name, self._exact)

    def known_parts(self, text: str) -> list[str] | None:
        """The text as known names with commas, `and` or spaces between them, if it can be read so."""
        pieces = _JOINTS.split(text.strip(" ,"))
        found: dict[int, list[str]] = {len(pieces) + 1: []}  # the names from each word on
        for first in range(len(pieces) - 1, -1, -2):
            for end in range(min(len(pieces), first + LONGEST_NAME + 1), first, -2):
                if end + 1 in found and self.get(name := "".join(pieces[first:end])) is not None:
                    found[first] = [name, *found[end + 1]]
                    break
        return found.get(0)

    def split(self, text: str) -> list[str]:
        """The names in a cell. More than semicolons and line breaks separate where that yields only known names."""
        if self.get(tidy(text)) is not None:
            return [tidy(text)]
        names = []
        for item in split_list(text):
            if self.get(item) is not None:
                names.append(item)
            elif fold(item) not in NOTHING:
                names += self.known_parts(item) or [item]
        return names
