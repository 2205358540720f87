"""Rules for how the cells of students and exams are read: as single names, as lists, or as in grouped rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property, wraps
from itertools import pairwise

from attrs import evolve, frozen

from cpsched.core.words import fold, shown
from cpsched.reading.tables.cells import DITTO, looks_like_id, split_list, unbracketed
from cpsched.reading.tables.headers import is_plural
from cpsched.reading.tables.profile import Column, titles
from cpsched.reading.tables.recognition.columns import grouped
from cpsched.reading.tables.recognition.terms import Proposal, Reading, Rule, Strength, Voice

SEPARATORS = "\n;|,/ "  # each parts what those before it have left, and is the name of its manner
CODE = re.compile(r"[^\W\d]{1,8}[ _-]?\d[\w.-]*|\d[\w.-]*|\S+@\S+")


def parts_of(cell: str, separator: str) -> list[str]:
    if separator == ";":
        return split_list(cell.replace("\n", " "))
    return [part.strip() for part in cell.split(separator) if part.strip()]


def is_plural_word(reading: Reading, role: str) -> bool:
    """Whether the columns were proposed, or chosen, as `exams` or `students`."""
    return fold(reading.word(role)) in ("exams", "students")


def hold_own_names(reading: Reading, role: str) -> bool:
    """Whether each of the role's columns holds names of its own, as Exam 1 and Exam 2 do, and not parts of one."""
    return is_plural_word(reading, role) or len({column.family for column in reading[role]}) == 1


@frozen(slots=False)
class _Cut:
    """The question whether a separator parts the names in a role's cells."""

    reading: Reading
    role: str
    separator: str
    names: list[str]  # each once, as the stronger separators leave them
    lists: list[list[str]]  # the parts of those that it would cut

    @property
    def is_plural(self) -> bool:
        return is_plural(titles(self.reading[self.role])) or self.is_chosen_as_list

    @property
    def is_chosen(self) -> bool:
        return self.reading.is_chosen(self.role)

    @property
    def is_chosen_as_list(self) -> bool:
        return self.is_chosen and is_plural_word(self.reading, self.role)

    @cached_property
    def has_one_row_each(self) -> bool:
        """Whether the other side never repeats."""
        other = self.reading["student"] or self.reading["class"] if self.role == "exam" else self.reading["exam"]
        return not self.reading.frame.repeats(other)

    @cached_property
    def alone(self) -> set[str]:
        return {name.casefold() for name in self.names}

    @property
    def parts(self) -> Iterator[str]:
        return (part for parts in self.lists for part in parts)

    @property
    def sample(self) -> str:
        return shown(next(name for name in self.names if self.separator in name))

    def as_list(self, strength: Strength, evidence: str, voice: Voice = Voice.SILENT) -> Proposal:
        """Under a header that promises one name, a list is a guess."""
        if voice == Voice.SILENT and not (self.is_plural or self.is_chosen):
            evidence, voice = (
                f"cells such as {self.sample} were taken as lists of {self.role}s: {evidence}",
                Voice.GUESS,
            )
        own = Proposal(self.role, self.reading[self.role], strength, evidence, voice=voice, manner=self.separator)
        return evolve(own, word=f"{self.role}s", gloss="for a list", way_out="write one in each row to be sure")

    def as_name(self, strength: Strength, evidence: str, voice: Voice = Voice.SILENT) -> Proposal:
        own = Proposal(self.role, self.reading[self.role], strength, evidence, voice=voice, manner=self.separator)
        way_out = f"{self.reading.option(self.role + 's', own.columns)} splits them"
        return evolve(own, denies=True, gloss="for one name", way_out=way_out)


def _cuts(reading: Reading) -> list[_Cut]:
    if not reading.has("student|class") or "exam" not in reading:
        return []
    cuts = []
    for role in ("student", "exam"):
        if not hold_own_names(reading, role):
            continue
        columns = [*reading[role], *reading[f"more {role}s"]]
        names = list(dict.fromkeys(unbracketed(value) for column in columns for value in column.values))
        for separator in SEPARATORS:
            split = {name: parts_of(name, separator) for name in names if separator in name}
            if lists := [parts for parts in split.values() if len(parts) > 1]:
                cuts.append(_Cut(reading, role, separator, names, lists))
            if lists and separator != "/":
                names = list(dict.fromkeys(part for name in names for part in split.get(name, [name])))
    return cuts


def _about(separators: str) -> Callable[[Callable[[_Cut], Proposal | None]], Rule]:
    """Makes a rule of an answer to the question about each of these separators."""

    def decorate(answer: Callable[[_Cut], Proposal | None]) -> Rule:
        @wraps(answer)
        def rule(reading: Reading) -> Iterator[Proposal]:
            return filter(None, (answer(cut) for cut in reading.derived(_cuts) if cut.separator in separators))

        return rule

    return decorate


@_about("\n;|,/")
def parts_that_stand_alone(cut: _Cut) -> Proposal | None:
    if any(all(part.casefold() in cut.alone for part in parts) for parts in cut.lists):
        return cut.as_list(Strength.CERTAIN, "their parts also stand alone")
    return None


@_about("\n;|,")
def list_of_codes(cut: _Cut) -> Proposal | None:
    return cut.as_list(Strength.CERTAIN, "their parts are codes") if all(map(CODE.fullmatch, cut.parts)) else None


@_about("/")
def codes_between_slashes(cut: _Cut) -> Proposal | None:
    are_codes = all(CODE.fullmatch(part) and not part.isdigit() for part in cut.parts)
    if are_codes and cut.is_plural and cut.has_one_row_each:
        return cut.as_list(Strength.LIKELY, "slashes part codes under a plural header")
    return None


@_about(" ")
def ids_between_spaces(cut: _Cut) -> Proposal | None:
    are_words = all(not part.isdigit() and len(part) > 1 for part in cut.parts)
    if all(map(looks_like_id, cut.parts)) and (cut.is_plural or (are_words and cut.has_one_row_each)):
        return cut.as_list(Strength.LIKELY, "spaces part ids")
    return None


@_about(",")
def surname_first(cut: _Cut) -> Proposal | None:
    could_be = cut.role == "student" and all(len(parts) == 2 for parts in cut.lists) and not cut.is_chosen_as_list
    if could_be and not (cut.is_plural and cut.has_one_row_each):
        return cut.as_name(Strength.CLEAR, "its commas stand between surnames and first names")
    return None


@_about("\n;|,")
def plural_header(cut: _Cut) -> Proposal | None:
    if cut.is_plural and (cut.has_one_row_each or cut.separator != "," or cut.is_chosen):
        return cut.as_list(Strength.CLEAR, "its header promises a list")
    return None


@_about("\n;|,")
def row_for_each_pair(cut: _Cut) -> Proposal | None:
    """Whoever repeats rows has no need of lists."""
    if cut.has_one_row_each:
        return None
    parts = list(cut.parts)
    is_odd = cut.separator != "," or len(parts) > len(set(parts))
    evidence = f"cells such as {cut.sample} were taken as one {cut.role}"
    return cut.as_name(Strength.LIKELY, evidence, Voice.GUESS if is_odd else Voice.SILENT)


@_about("\n;|,")
def parts_that_recur(cut: _Cut) -> Proposal | None:
    uses = Counter(part.casefold() for part in cut.parts)
    if cut.separator != "," or any(number > 1 or part in cut.alone for part, number in uses.items()):
        return cut.as_list(Strength.WEAK, "each row has its own, and their parts look like names")
    return None


@_about(",")
def comma_in_a_name(cut: _Cut) -> Proposal:
    """What is left to say when nothing else is known."""
    if cut.is_chosen or is_plural_word(cut.reading, cut.role) or cut.reading[f"more {cut.role}s"]:
        return cut.as_name(Strength.FAINT, "a column holds one name")
    return cut.as_list(Strength.FAINT, f"a cell such as {cut.sample} may be one {cut.role} or several", Voice.DOUBT)


def _is_written_out(column: Column) -> bool:
    return any(cell and cell == following for cell, following in pairwise(column.cells))


def name_only_where_it_changes(reading: Reading) -> Iterator[Proposal]:
    who = "student" if "student" in reading else "class"
    if who not in reading or "exam" not in reading:
        return
    role = min(who, "exam", key=lambda role: reading[role][0].index)
    column = reading[role][0]
    has_gaps = column.filled < len(column.cells) and not _is_written_out(column) and not is_plural_word(reading, role)
    names = reading["student name"] if role == "student" and has_gaps else ()
    lacks_ids = any(name and not cell for own in names for name, cell in zip(own.cells, column.cells))
    if not DITTO.isdisjoint(column.values) or (has_gaps and not lacks_ids):
        yield from grouped(reading, role)


RULES = [
    parts_that_stand_alone,
    list_of_codes,
    codes_between_slashes,
    ids_between_spaces,
    surname_first,
    plural_header,
    row_for_each_pair,
    parts_that_recur,
    comma_in_a_name,
    name_only_where_it_changes,
]
