"""The people in a cell, as organisers, journals and submission systems list them."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cpsched.core.words import fold, tidy
from cpsched.reading.tables.cells import NOTHING, split_list

ASIDE = re.compile(r"\s*(\([^()]*\)|<[^<>]*>)")
_JOINTS = re.compile(r"\s*(?:,? ?[|/+&·]|(?<=\w)#(?=[^\W\d])|,? (?:and|AND|und|with|feat\.) )\s*")
_HONOUR = re.compile(r"(jr|sr|ii|iii|iv|phd|ph\.d|md|msc|mba|mph|bsc|dphil|esq|obe|mbe)\.?", re.IGNORECASE)
_INSTITUTION = re.compile(
    r"\b(universi\w+|univ|institute?|college|school|department|dept|hospital|laboratory|labs?|inc|ltd|llc|gmbh)\b",
    re.IGNORECASE,
)
_TITLE = re.compile(r"^((dr|prof|professor|mr|mrs|ms|mx)\.? )+(?=\S+ \S)")
_OTHERS = re.compile(r",? (et al\.?|and others)$", re.IGNORECASE)
# Marks of affiliation, as in `Ash1,2*`. A digit is one only where several names have them, unlike in `Guest1`.
_MARKS = re.compile(r"(?<=[^\s,])\s?[*†‡§¹²³⁰⁴-⁹]+(,[*†‡§¹²³⁰⁴-⁹]+)*")
_DIGIT_MARKS = re.compile(r"(\w+\.? [^\W\d]{2,})\d(?:,\d)*\b")
_LETTER_MARKS = re.compile(r"(?<=\w\w) [a-h](,[a-h])*(?=[,;]| and |$)")
_PARTICLES = ("van", "von", "de", "der", "den", "da", "di", "del", "la", "le", "al", "el", "bin", "ten", "ter", "dos")


def _are_initials(text: str) -> bool:
    """Such as `C.`, `C. J.`, `J.-P.` or `CJ`."""
    return (
        text.isupper()
        and bool(re.fullmatch(r"([^\W\d]\.?[ -]?){1,3}", text))
        and (len(text) < 3 or "." in text or " " in text)
    )


def _follows_a_name(part: str) -> bool:
    """As a degree or an affiliation does, after a comma."""
    return bool(_HONOUR.fullmatch(part) or _INSTITUTION.search(part))


def name_key(name: str) -> str:
    """`Lim, Ada`, `Dr. Ada Lim` and `Ada Lim (Acme)` are one person, and so are `Lim, A.`, `A. Lim` and `Lim A`."""
    first, *rest = (part.strip() for part in tidy(ASIDE.sub("", name) or name).split(","))
    parts = [first, *(part for part in rest if not _follows_a_name(part))]
    words = " ".join(reversed(parts) if len(parts) == 2 else parts).split()
    if len(parts) == 1 and len(words) > 1 and _are_initials(words[-1]) and not any(map(_are_initials, words[:-1])):
        words = [words[-1], *words[:-1]]
    spelled = (" ".join(re.findall(r"\w", word)) if _are_initials(word) else word for word in words)
    return _TITLE.sub("", fold(" ".join(spelled))) or fold(name)


def _is_surname(part: str) -> bool:
    """One word, or such as `van der Berg`. With a capital, Di or Al is as likely a first name."""
    particles = ASIDE.sub("", part).split()[:-1]
    return all(word.lower() in _PARTICLES for word in particles) and (not particles or particles[-1].islower())


def _is_first_name(part: str) -> bool:
    """One word, perhaps with initials that have their full stops, which sets `Bo J.` apart from `Ash C`."""
    first, *rest = ASIDE.sub("", part).split() or [""]
    return all(_are_initials(word) and "." in word for word in rest) and not (rest and _are_initials(first))


class People(NamedTuple):
    names: list[str]
    is_guess: bool  # whether a comma was taken to follow a surname, with nothing to confirm it
    is_cut_short: bool  # by `et al.`


class _Commas:
    """Tells the commas between people from those that follow a surname."""

    def __init__(self, is_known: Callable[[str], bool]) -> None:
        self._is_known = is_known
        self.has_guessed = False

    def _are_one(self, part: str, following: str, is_whole: bool, ends_plainly: bool) -> bool:
        if _are_initials(ASIDE.sub("", following)) or self._is_known(f"{part}, {following}"):
            return True
        if self._is_known(part) or self._is_known(following):
            return False
        if _is_surname(part):
            is_inverted = _is_first_name(following) or (is_whole and not ends_plainly)
        else:
            is_inverted = is_whole and not ends_plainly and _is_first_name(following)
        self.has_guessed |= is_inverted
        return is_inverted

    def split(self, text: str, ends_plainly: bool, ends_with_one_word: bool) -> Iterator[str]:
        """The two flags describe the last name of the list, after its `and`, which shows how the others are written."""
        parts: list[str] = []
        for part in filter(None, map(str.strip, text.split(","))):
            parts = [*parts[:-1], f"{parts[-1]}, {part}"] if parts and _follows_a_name(part) else [*parts, part]
        are_single_words = all(" " not in part and not _are_initials(part) for part in parts)
        if are_single_words and (len(parts) % 2 or ends_with_one_word):
            yield from parts
            return
        is_whole = len(parts) == 2
        while parts:
            part = parts.pop(0)
            yield f"{part}, {parts.pop(0)}" if parts and self._are_one(part, parts[0], is_whole, ends_plainly) else part


def _without_marks(cell: str) -> str:
    cell = _MARKS.sub("", cell)
    cell = _LETTER_MARKS.sub("", cell) if len(_LETTER_MARKS.findall(cell)) > 1 else cell
    return _DIGIT_MARKS.sub(r"\1", cell) if len(_DIGIT_MARKS.findall(cell)) > 1 else cell


def names_alone(cell: str) -> list[str]:
    """Those that no comma makes doubtful: without one, or each with one between semicolons."""
    items = split_list(ASIDE.sub("", cell))
    if len(items) > 1 and all(item.count(",") == 1 and not _JOINTS.search(item) for item in items):
        return items
    return [part for item in items for part in _JOINTS.split(item) if "," not in part]


def split_people(cell: str, is_known: Callable[[str], bool], is_listed: Callable[[str], bool]) -> People:
    """`is_known` tells names that stand alone somewhere, and `is_listed` those that are never cut."""
    asides = {aside: f"({number})" for number, aside in enumerate(ASIDE.findall(cell))}
    for aside, mask in asides.items():
        cell = cell.replace(aside, mask)
    commas, names, is_cut_short = _Commas(is_known), list[str](), False
    for item in split_list(_without_marks(cell)):
        item, others = _OTHERS.subn("", re.sub(r"^(and|&) ", "", item))
        is_cut_short |= bool(others)
        if is_listed(item) or fold(item) in NOTHING:
            names.append(item)
            continue
        *before, last = groups = [group.strip(" ,") for group in _JOINTS.split(item)]
        ends_plainly = bool(before) and "," not in last
        names += [
            name for group in groups for name in commas.split(group, ends_plainly, ends_plainly and " " not in last)
        ]
    restored = {mask: aside for aside, mask in asides.items()}
    names = [re.sub(r"\(\d+\)", lambda match: restored.get(match[0], match[0]), name) for name in names]
    return People([tidy(name) for name in names if fold(name) not in NOTHING], commas.has_guessed, is_cut_short)
