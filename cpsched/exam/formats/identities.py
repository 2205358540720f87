"""Which columns of a table of enrolments name the student, and which the exam. Content votes beside the headers."""

import re
from typing import NamedTuple

from cpsched.core.words import is_digits, listing
from cpsched.exam.formats.layouts import ENROLMENTS, KIND, KINDS, PERSON
from cpsched.reading.tables.headers import CODE, EMAIL, FIRST_NAME, LAST_NAME, family, header_key
from cpsched.reading.tables.table import Table

SAMPLE = 50_000  # rows that vote

_STRONG_ID, _PLAIN_STUDENT, _ = ENROLMENTS.roles["student"]
_WEAK_ID = f"{CODE}|(registration|reg|regd|enroll?ment|enrol|seat|exam(ination)?seat){CODE}|{EMAIL}|username|login"
_FULL_NAME = f"{PERSON}?(full)?names?|nameof(the)?{PERSON}"
_OPTION = "(option|choice|elective)s?"
_GENERIC = re.compile(
    r"(paper|part|unit|p|component)? ?(\d{1,3}[a-z]?|[ivx]+|[a-d])|written|oral|practical|theory|final|midterm", re.I
)


def _values(table: Table, indices: list[int]) -> list[str]:
    rows = (cells for _, cells in table.body[:SAMPLE])
    return [" ".join(cells[at] for at in indices if at < len(cells)).strip().casefold() for cells in rows]


def _determines(one: list[str], other: list[str]) -> bool:
    pairs = {(a, b) for a, b in zip(one, other) if a and b}
    return len(pairs) == len({a for a, _ in pairs})


def _matching(table: Table, pattern: str, among: list[int]) -> list[int]:
    return [at for at in among if re.fullmatch(pattern, header_key(table.title(at))) and table.title(at)[0] != "#"]


def looks_like_id(text: str) -> bool:
    return bool(re.fullmatch(r"\S*[\d@]\S*", text))


def _name_columns(table: Table, among: list[int]) -> list[int]:
    parts = sorted(_matching(table, FIRST_NAME, among)[:1] + _matching(table, LAST_NAME, among)[:1])
    full = _matching(table, _FULL_NAME, among)[:1]
    if len(parts) == 1 and full and header_key(table.title(full[0])) == "name":
        return sorted(parts + full)
    return full or parts


def _id_beside(table: Table, name: list[int], among: list[int]) -> list[int]:
    """A column that tells namesakes apart, though its header does not say that it is the student's."""
    names, weak = _values(table, name), _matching(table, _WEAK_ID, among)
    for index in [*weak, *(at for at in among if at not in weak and not re.search(KIND, family(table.title(at))))]:
        ids = _values(table, [index])
        filled = [value for value in ids if value]
        if len(filled) < sum(map(bool, names)) or not _determines(ids, names) or not filled:
            continue
        counts_rows = all(map(is_digits, filled)) and [int(v) - int(filled[0]) for v in filled] == list(
            range(len(filled))
        )
        finer, on_every_row = not _determines(names, ids), len(set(filled)) == len(filled)
        if index in weak and not finer and not counts_rows:
            return [index]
        if finer and not on_every_row and (index in weak or all(map(looks_like_id, filled))):
            if index not in weak:
                table.guess(
                    f"{table.title(index)!r} was taken to tell namesakes apart; --column student=HEADER overrules"
                )
            return [index]
        if finer and index in weak and not counts_rows and len(filled) < 2 * len(set(names)) + 2:
            options = (
                f"--column student={table.title(index)!r} or --column student={'+'.join(map(table.title, name))!r}"
            )
            raise table.error(f"{table.title(index)!r} may number the students, or only the rows; give {options}")
    return []


def find_student(table: Table) -> None:
    """An id beats a name. Leaves the role unset if no column fits."""
    if table.chosen.keys() & {"student", "students"}:
        return
    table.columns.pop("student", None)
    among = [at for at in table.free() if any(_values(table, [at])) or not table.body]
    plain, name = _matching(table, _PLAIN_STUDENT, among)[:1], _name_columns(table, among)
    strong = max(_matching(table, _STRONG_ID, among), key=lambda at: sum(map(bool, _values(table, [at]))), default=None)
    if plain and not all(map(looks_like_id, filter(None, _values(table, plain)))):
        name, plain = plain, []
    others = [at for at in among if at not in name]
    chosen = [strong] if strong is not None else plain or (name and _id_beside(table, name, others)) or name
    chosen = (
        chosen
        or [at for at in _matching(table, _WEAK_ID, among) if header_key(table.title(at)) not in ("code", "no", "nr")][
            :1
        ]
    )
    if chosen:
        table.columns["student"] = chosen
    if chosen and name and chosen != name:
        table.columns["student name"] = name
        if not _determines(_values(table, chosen), _values(table, name)):
            table.guess(f"one {table.header_of('student')} has several names; it counts as one student")
    elif name and chosen == name and not re.fullmatch(_PLAIN_STUDENT, header_key(table.title(name[0]))):
        table.guess(f"students are told apart by {table.header_of('student')} alone, so namesakes count as one")


class _Candidate(NamedTuple):
    form: int  # 0 a code, 1 plain, 2 a title
    kind: int  # its place in KINDS
    indices: list[int]  # several, for Exam 1, Exam 2, ...
    values: list[str]


def _candidates(table: Table) -> list[_Candidate]:
    families: dict[str, list[int]] = {}
    for index in table.free():
        if not table.title(index).startswith("#"):
            families.setdefault(family(table.title(index)), []).append(index)
    found, bare = [], (f"code|(catalog(ue)?|cat){CODE}", _OPTION, "title")
    for key, indices in families.items():
        for form, (pattern, alone) in enumerate(zip(ENROLMENTS.roles["exam"], bare)):
            if re.fullmatch(pattern, key) or re.fullmatch(alone, key):
                kind = next((at for at, nouns in enumerate(KINDS) if re.search(nouns, key)), KINDS.index("course|crse"))
                found.append(_Candidate(form, kind, indices, _values(table, indices)))
                break
    filled = [candidate for candidate in found if any(candidate.values)] or found
    return sorted(
        [c for c in filled if c.kind < len(KINDS) - 1] or filled, key=lambda c: (-len(c.indices), c.form, c.kind)
    )


def _is_generic(candidate: _Candidate) -> bool:
    return all(_GENERIC.fullmatch(value) for value in set(candidate.values) if value)


def _without_programmes(candidates: list[_Candidate], students: list[str]) -> list[_Candidate]:
    """`Course` is the student's programme of study where it never changes for one, and something finer is there."""

    def is_programme(c: _Candidate) -> bool:
        finer = (o for o in candidates if o.kind != c.kind and not _is_generic(o))
        varied = any(not _determines(students, o.values) or (o.kind < c.kind and o.form <= c.form) for o in finer)
        return KINDS[c.kind].startswith("course") and _determines(students, c.values) and varied

    return [candidate for candidate in candidates if not is_programme(candidate)] or candidates


def find_exam(table: Table) -> None:
    """A code beats a title, and two columns name an exam where neither does alone."""
    if table.chosen.keys() & {"exam", "exams"}:
        return
    table.columns.pop("exam", None)
    students = _values(table, table.columns.get("student") or table.columns.get("students", []))
    candidates = _without_programmes(_candidates(table), students)
    if not candidates:
        return
    main, *others = candidates
    if len(main.indices) > 1:
        table.columns["exams"] = sorted(
            at for c in candidates if c.form == main.form and (c is main or len(c.indices) > 1) for at in c.indices
        )
        return
    chosen, titles = list(main.indices), list[_Candidate]()
    for other in (other for other in others if len(other.indices) == 1):
        if _determines(_values(table, chosen), other.values):
            titles.append(other)
        elif other.form == 2 and other.kind >= main.kind and not _is_generic(main):
            titles.append(other)
            table.guess(f"one {table.title(main.indices[0])} has several titles; it counts as one exam")
        elif _determines(other.values, _values(table, chosen)) and not _is_generic(other):
            chosen = list(other.indices)
        else:
            chosen = sorted(chosen + other.indices)
    table.columns["exam"] = chosen
    if chosen != main.indices:
        table.guess(
            f"an exam is named by {listing(repr(table.title(at)) for at in chosen)}; --column exam=HEADER overrules"
        )
    worded = [c for c in titles if c.form > 0 and not _is_generic(c)]
    if worded and "title" not in table.columns:
        table.columns["title"] = max(worded, key=lambda c: (c.form, len(set(c.values)))).indices
