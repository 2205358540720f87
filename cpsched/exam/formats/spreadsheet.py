"""Exams from spreadsheets: enrolments, and optional tables of slots and of exams."""

import re
from collections.abc import Sequence

from attrs import evolve

from cpsched.core.words import fold, is_digits, shown
from cpsched.exam.instance import Exam, Instance, Slot, Student
from cpsched.reading import slot_table
from cpsched.reading.slot_table import SLOT_HEADERS, read_slots
from cpsched.reading.source import Source
from cpsched.reading.tables import Layout, Lookup, Row, Sheet, Table, spellings, titled

EXAM_HEADERS = spellings("exam", "examination", "course", "module", "paper", "subject")
ENROLMENTS = Layout(
    "enrolments",
    {"student": spellings("student", "candidate", "pupil", "matriculation"), "exam": EXAM_HEADERS},
    ["student", "exam"],
)
SLOTS = Layout("slots", slot_table.HEADERS | {"seats": ("seats", "capacity", "places")}, ["slot|start|day|seats"])
EXAMS = Layout(
    "exams",
    {
        "exam": (*EXAM_HEADERS, "name", "id"),
        "allowed": ("allowed", "allowedslots", "allowedslot", "slots"),
        "fixed": ("fixed", "fixedslot", "fixedslots", *SLOT_HEADERS),
    },
    ["exam"],
)


def sort_sheets(source: Source) -> tuple[Table, Table | None, Table | None]:
    """The tables of enrolments, slots and exams, told apart by their headers."""
    enrolments = (
        ENROLMENTS.require([*titled(source.sheets, "enrol", "enrolment", "enrollment"), *source.sheets], source.name)
        if len(source.sheets) > 1
        else ENROLMENTS.require(source.sheets, source.name)
    )
    rest: Sequence[Sheet] = [s for s in source.sheets if s.rows and s is not enrolments.sheet]
    if named := titled(rest, "slot", "period"):
        slots: Table | None = SLOTS.require(named, source.name)
    else:
        slots = SLOTS.find(sheet for sheet in rest if not evolve(EXAMS, headers={"exam": EXAM_HEADERS}).match(sheet))
    # A plan saved beside the input also has exams and slots, so only rules that are named as such count.
    rest = [sheet for sheet in rest if not (slots and sheet is slots.sheet)]
    tables = [table for table in map(EXAMS.match, rest) if table and not ENROLMENTS.match(table.sheet)]
    ruled = [
        t for t in tables if re.search("allowed|fixed", fold(" ".join(t.header))) or fold(t.sheet.title) == "exams"
    ]
    return enrolments, slots, next(iter(ruled), None)


def read_enrolments(table: Table) -> tuple[list[Exam], list[Student]]:
    """Names that differ only in letter case are one name, spelt as it first was."""
    exams: dict[str, str] = {}
    students: dict[str, tuple[str, list[str]]] = {}
    for row in table:
        student, exam = row.get("student"), row.get("exam")
        if student or exam:
            _, own = students.setdefault(row["student"].casefold(), (student, []))
            own.append(exams.setdefault(row["exam"].casefold(), exam))
    return [Exam(name) for name in exams.values()], [Student(*entry) for entry in students.values()]


def read_slot_table(table: Table, date_order: str | None) -> list[Slot]:
    bare = not table.columns.keys() & {"slot", "start", "day"}  # only seats: equal rows are then no repeats
    if bare:
        return [row.build(Slot, row.integer("seats")) for row in table]
    return [
        s.row.build(Slot, s.row.integer("seats"), s.day, s.start, s.end, s.when or s.name * (not is_digits(s.name)))
        for s in read_slots(table, date_order)
    ]


def _slot_names(instance: Instance, table: Table | None, date_order: str | None) -> dict[str, list[int]]:
    """The slots that each name stands for: a slot's own name or start, a day, or failing those a number."""
    names: dict[str, list[int]] = {}
    named = table and table.columns.keys() & {"slot", "start", "day"}
    own = [row.name for row in read_slots(table, date_order)] if table and named else [""] * len(instance.slots)
    for number, (slot, name) in enumerate(zip(instance.slots, own), 1):
        for key in {fold(text) for text in (name, slot.when, slot.day) if text}:
            names.setdefault(key, []).append(number)
    if not any(map(is_digits, own)):
        names |= {str(number): [number] for number in range(1, len(own) + 1)}
    return names


def _slots_in(row: Row, column: str, names: dict[str, list[int]]) -> set[int]:
    """The slots in a cell such as `1; 3-5`, `1 2 3` or `2027-06-07`."""
    text, slots = fold(row.get(column)), set()
    text = text if text in names else re.sub(r"^(\d+)\.0+$", r"\1", text)
    for item in [text] if text in names else filter(None, re.split(r" ?[;,|] ?", text)):
        for part in [item] if item in names else re.sub(" ?(-|–) ?", "-", item).split():
            ends = [part] if part in names else [str(int(end)) if is_digits(end) else end for end in part.split("-")]
            if len(ends) > 2 or not all(end in names for end in ends) or names[ends[0]][0] > names[ends[-1]][-1]:
                raise row.error(
                    f"there is no slot {shown(item)}; write slots as in `1; 3-5`, in a cell formatted as text"
                )
            slots |= set(range(names[ends[0]][0], names[ends[-1]][-1] + 1))
    return slots


def apply_exam_table(instance: Instance, table: Table, slots: Table | None, date_order: str | None) -> Instance:
    """Several rows for one exam add to its allowed slots."""
    names = _slot_names(instance, slots, date_order)
    known = Lookup((exam.name, exam.name) for exam in instance.exams)
    rules: dict[str, dict[str, set[int]]] = {exam.name: {} for exam in instance.exams}
    for row in table.distinct():
        ruled = [column for column in ("allowed", "fixed") if row.get(column)]
        # A rule for a misspelt exam must not be lost; an exam with no rule and no student is harmless.
        own = rules.setdefault(
            known.require(row["exam"], "exam with students called", row) if ruled else known.get_or_name(row["exam"]),
            {},
        )
        for column in ruled:
            chosen = _slots_in(row, column, names)
            if column == "fixed" and own.get(column, chosen) != chosen:
                raise row.error(f"{row['exam']} is fixed to another slot in an earlier row")
            own.setdefault(column, set()).update(chosen)
    exams = [Exam(name, set.intersection(*own.values()) if own else None) for name, own in rules.items()]
    return evolve(instance, exams=exams)
