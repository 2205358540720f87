"""Small helpers for names and sentences."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

_PLAIN_LETTERS = str.maketrans(dict(zip("øłđðħı’‘–", "olddhi''-")) | {"æ": "ae", "œ": "oe", "þ": "th"})


def tidy(text: str) -> str:
    """Text without control characters, stray spaces or decomposed accents."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text)
        text = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
        text = text.translate(dict.fromkeys(map(ord, "\u200b\ufeff\ufffe\uffff")))
    return " ".join(text.split())


def fold(text: str) -> str:
    """The form in which names are compared: tidy, and without letter case."""
    return tidy(text).casefold()


def is_digits(text: str) -> bool:
    """Whether the text is a plain whole number of a sensible length."""
    return text.isascii() and text.isdigit() and len(text) < 19


def listing(items: Iterable[object], most: int = 12) -> str:
    """`A, B and C`, cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def noun_for(number: float, noun: str, plural: str = "") -> str:
    return noun if number == 1 else plural or noun + "s"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun_for(number, noun, plural)}"


def shown(value: object) -> str:
    """A value as it is quoted in a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def figure(value: float | None) -> str:
    """An objective or a bound as people read it."""
    return "-" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")


def distinct_labels(named: Sequence[tuple[object, str]], noun: str) -> list[str]:
    """One label for each (id, name): the name, with the id added where names repeat."""
    labels = [tidy(name) or tidy(f"{noun} {key}") for key, name in named]
    uses = Counter(map(fold, labels))
    return [tidy(f"{label} [{key}]") if uses[fold(label)] > 1 else label for (key, _), label in zip(named, labels)]


def without_accents(text: str) -> str:
    return text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


def loosely(text: str) -> str:
    """Folded, and as it is typed on a keyboard that has no accents and only straight quotes."""
    folded = fold(text)
    return folded if folded.isascii() else without_accents(folded).translate(_PLAIN_LETTERS)


def counted(numbers: Mapping[str, int]) -> str:
    """`685 exams, 1 slot`, from numbers by plural noun."""
    singular = {"people": "person", "wishes": "wish", "students with arrangements": "student with arrangements"}
    return ", ".join(count(n, singular.get(noun, noun.removesuffix("s")), noun) for noun, n in numbers.items())


def column_letters(index: int) -> str:
    """A spreadsheet's name for the column, counted from 0."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
