"""The table of staff, and the examiners that the table of exams names."""

import re
from collections.abc import Iterator, Sequence

from attrs import evolve

from cpsched.core.words import fold, listing, shown
from cpsched.exam.formats.hours import Absence, Hours
from cpsched.exam.formats.recognition.people import lists_only_examiners
from cpsched.exam.instance import Instance
from cpsched.exam.people import StaffMember
from cpsched.reading.account import record
from cpsched.reading.tables.cells import NOTHING, split_list
from cpsched.reading.tables.headers import CODE, EMAIL
from cpsched.reading.tables.names import Lookup, are_alike, near_miss, note_lookalikes
from cpsched.reading.tables.table import Row, Table

_NOBODY = NOTHING | {"staff", "various", "unassigned", "unknown", "to be announced", "?", "n.n.", "nn"}
_NO_LIMIT = re.compile(r"any|all|unlimited|no limit|no max(imum)?")


class Staff:
    """Several rows for one person add to the times when they are unavailable."""

    def __init__(self, tables: Sequence[Table], hours: Hours) -> None:
        self._tables, self._hours = tables, hours
        self._members: dict[str, StaffMember] = {}  # by folded name
        self._invigilators: dict[str, Row] = {}  # the first row of each
        self._examiners: dict[str, str] = {}  # as each was first spelt
        for row in (row for table in tables for row in table.distinct()):
            self._take(row)
        self._listed = Lookup((member.name, member.name) for member in self._members.values())

    def _add_absence(self, name: str, absence: Absence) -> None:
        member = self._members.get(fold(name)) or StaffMember(name, max_duties=0)
        absence |= Absence(member.unavailable, member.free_for)
        self._members[fold(name)] = evolve(member, unavailable=absence.slots, free_for=absence.free_for)

    def _take(self, row: Row) -> None:
        name, key = row["staff"], fold(row["staff"])
        self._add_absence(name, self._hours.absence(row))
        if lists_only_examiners(row.table.reading):
            return
        most = None if _NO_LIMIT.fullmatch(fold(row.get("max duties"))) else row.integer("max duties")
        most = 0 if row.given("invigilates") and not row.flag("invigilates") else most
        member = self._members[key]
        if (first := self._invigilators.setdefault(key, row)) is not row:
            only_adds_times = row.given("unavailable") or first.given("unavailable") or first.table is not row.table
            ids = (
                own.index for own in row.table.reading.free_headed(f".*({CODE}|{EMAIL})") if first.table is row.table
            )
            is_another = any(
                fold(row.cell(at)) != fold(first.cell(at)) for at in ids if row.cell(at) and first.cell(at)
            )
            if (
                is_another
                or not only_adds_times
                or (None not in (most, member.max_duties) and most != member.max_duties)
            ):
                raise row.clash(first, "staff", "give each their own name, or delete one")
            most = member.max_duties if most is None else most
        self._members[key] = row.build(evolve, member, max_duties=most)

    def _names_in(self, cell: str) -> Iterator[str]:
        """A comma parts names of several words, and not a surname from a first name."""
        for item in self._listed.split(cell) if self._members else split_list(cell):
            for part in [item] if item in self._listed else re.split(r" (?:and|&|\+) | ?[/|] ?", item):
                names = [name.strip() for name in part.split(",")]
                are_several = part not in self._listed and (len(names) > 2 or all(" " in name for name in names))
                yield from names if are_several else [part]

    def examiners_in(self, row: Row) -> list[str]:
        cells = (cell for cell in row.each("examiner") if fold(cell) not in _NOBODY)
        written = (name for cell in cells for name in self._names_in(cell) if fold(name) not in _NOBODY)
        names = [self._examiners.setdefault(fold(name), self._listed.get_or_name(name)) for name in written]
        if row.given("examiner unavailable"):
            if not names:
                raise row.error("it says when the examiner is unavailable, but names none")
            for name in names:
                self._add_absence(name, self._hours.absence(row, "", "examiner unavailable"))
        return names

    @property
    def members(self) -> list[StaffMember]:
        return list(self._members.values())

    def _note_strangers(self, table: Table) -> None:
        """Examiners who are not among the staff, but may be meant to be."""
        listed = self._listed.names()
        for name in (name for name in self._examiners.values() if name not in self._listed):
            alike = [other for other in listed if are_alike(name, other)]
            if hint := f"; the nearest is {shown(alike[0])}" if alike else near_miss(name, listed):
                cause = f"the examiner {shown(name)} is not in it, and so is taken to be always available"
                record(table.account.unmatched, f"{table.sheet.label}: {cause}{hint}")

    def note_doubts(self, instance: Instance, exam_tables: Sequence[Table]) -> None:
        for table in (table for table in exam_tables if "examiner" in table.columns):
            note_lookalikes(table.account, table.sheet.label, "examiner", self._examiners.values())
        for table in self._tables[:1]:
            self._note_strangers(table)
            if self._invigilators and not instance.invigilators:
                cause = "nobody is given a duty without --invigilators N, for one to every N students in a room"
                record(table.account.unmatched, f"{table.sheet.label}: {cause}", harmless=True)
            others = (own.name for key, own in self._members.items() if key not in self._invigilators)
            if idle := [name for name in others if name not in instance.examined]:
                record(table.account.unmatched, f"{table.sheet.label}: no exam has {listing(idle, 6)} as its examiner")
