"""Reading a workbook's sheets Seats and Students back. A student's room and seat can be edited on either."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from attrs import evolve

from cpsched.core.errors import InputError
from cpsched.core.words import fold, is_digits, shown
from cpsched.exam.costs import placed
from cpsched.exam.day.stays import end_for
from cpsched.exam.formats.recognition.what import mode_in
from cpsched.exam.instance import Instance, Seat, Solution
from cpsched.exam.seats import Seats, seat_everyone
from cpsched.reading.account import record
from cpsched.reading.files.witness import Line, Page, mark, written_titles
from cpsched.reading.source import Source
from cpsched.reading.tables.names import Lookup
from cpsched.report.sheets import cell_text

TITLES = re.compile(r"(Seats|Students)( \d+)?")
_COLUMNS = ("Student", "Exam", "Room", "Seat", "Slot", "Start", "End")
_OF_THE_INPUT = ("Name", "Arrangements")


class _Entry(NamedTuple):
    """A row of either sheet, as text."""

    student: str
    exam: str
    room: str
    seat: str
    slot: str
    start: str
    end: str
    page: Page
    line: Line

    def was_edited(self, *titles: str) -> bool:
        return any(self.page.column(title) in self.line.edited for title in titles)

    def refusal(self, title: str, cause: str) -> InputError:
        return self.page.refusal(self.line, self.page.column(title), cause)

    @property
    def place(self) -> str:
        return f"sheet {self.page.sheet.title!r}, row {self.line.number}"


def _entries(page: Page) -> Iterator[_Entry]:
    columns = [page.column(title) for title in _COLUMNS]
    for line in page.lines:
        student, exam, room, seat, slot, start, end = ("" if at is None else line.cells[at] for at in columns)
        if student or line.edited:
            yield _Entry(student, exam, room, seat, slot, start, end, page, line)


class SeatLists:
    def __init__(self, source: Source) -> None:
        pages = [page for title, page in source.pages.items() if TITLES.fullmatch(title)]
        self._source = source
        self._pages = [page for page in pages if None not in (page.column("Student"), page.column("Exam"))]
        self._by_exam: dict[str, list[_Entry]] = defaultdict(list)
        for entry in (entry for page in self._pages for entry in _entries(page)):
            self._by_exam[entry.exam].append(entry)

    def students_of(self, exam: str) -> list[str]:
        return [entry.student for entry in self._by_exam.get(exam, ())]

    def applied_to(self, instance: Instance, solution: Solution, exams: Mapping[str, str]) -> Solution:
        """`exams` gives today's name for each on the sheet Plan."""
        if not self._pages:
            if self._source.pages and "Seats" in written_titles(self._source.sheets):
                cause = (
                    "its sheets Seats and Students are gone, so seats are given anew, and may not be those handed out"
                )
                record(self._source.account.warnings, f"{self._source.name}: {cause}")
            return solution
        reader = _Reader(instance, solution, self._source)
        names = Lookup([*exams.items(), *((name, name) for name in instance.exam)])
        for written, entries in self._by_exam.items():
            reader.add(names.get_or_name(written), entries)
        for page in self._pages:
            reader.require_no_row_deleted(page)
        return evolve(reader.solution(), extra_time=self._extra_time())

    def _extra_time(self) -> dict[str, str] | None:
        """As the sheet Students has it."""
        pages = [page for page in self._pages if page.sheet.title.startswith("Students")]
        found = {}
        for page in pages:
            student, arranged = page.column("Student") or 0, page.column("Arrangements")
            for line in page.lines if arranged else ():
                if match := re.match("(.+?) extra time", line.cells[arranged or 0]):
                    found[line.cells[student]] = match[1]
        return found if pages else None


class _Reader:
    def __init__(self, instance: Instance, solution: Solution, source: Source) -> None:
        self._instance, self._plan, self._source = instance, solution, source
        self._slot_of, self._rooms = placed(instance, solution), Lookup((name, name) for name in instance.room)
        self._students = Lookup((name, name) for name in instance.student)
        self._listed: dict[str, dict[str, list[_Entry]]] = {}  # by exam and student
        self._default: Seats | None = None

    def add(self, exam: str, entries: list[_Entry]) -> None:
        listed = self._listed.setdefault(exam, {})
        for entry in entries:
            listed.setdefault(self._students.get_or_name(entry.student), []).append(entry)

    def require_no_row_deleted(self, page: Page) -> None:
        student_at, exam_at = page.column("Student") or 0, page.column("Exam") or 0
        deleted = {(marks[student_at], marks[exam_at]) for marks in page.removed}
        for exam in self._slot_of if deleted else ():
            for student in self._instance.sitting[exam]:
                is_listed = any(entry.page is page for entry in self._listed.get(exam, {}).get(student, ()))
                if (mark(student), mark(exam)) in deleted and not is_listed:
                    cause = f"the row of {student} for {exam} was deleted, but they still sit it"
                    raise page.deletion(f"{cause}; withdraw them in the input, or put it back")

    def _is_at_its_time(self, exam: str, entry: _Entry) -> bool:
        if exam not in self._slot_of:
            return False
        when = self._instance.slots[self._slot_of[exam] - 1].when
        return entry.start == when if when and entry.start else entry.slot == str(self._slot_of[exam])

    def _seat(self, exam: str, entry: _Entry) -> Seat:
        slot = self._slot_of[exam] if self._is_at_its_time(exam, entry) else 0
        room = self._rooms.get(entry.room) or ("" if mode_in(entry.room) else entry.room)
        return Seat(slot, room, int(entry.seat) if is_digits(entry.seat) else 0)

    def _edited_without_witness(self, exam: str, student: str, entries: list[_Entry]) -> list[_Entry]:
        """Version 2 seated everyone in the order of their names. Of two rows that disagree, one still does."""
        if len({(fold(entry.room), entry.seat) for entry in entries}) == 1:
            return []
        self._default = self._default or seat_everyone(self._instance, self._plan)
        usual = self._default.get(exam, {}).get(student, Seat(0, "", 0))
        others = [entry for entry in entries if (fold(entry.room), entry.seat) != (fold(usual.room), str(usual.number))]
        columns = [{entry.page.column("Room") or 0, entry.page.column("Seat") or 0} for entry in others]
        return [entry._replace(line=entry.line._replace(edited=frozenset(at))) for entry, at in zip(others, columns)]

    def _require_known(self, exam: str, student: str, entry: _Entry) -> None:
        instance = self._instance
        if exam not in self._slot_of:
            raise entry.refusal("Exam", f"the sheet 'Plan' gives {shown(entry.exam)} no slot")
        if student not in instance.student or exam not in instance.student[student].exams:
            raise entry.refusal("Student", f"{shown(entry.student)} does not sit {exam}; enrol them in the input first")
        slot = self._slot_of[exam]
        end = cell_text(end_for(instance, exam, slot, instance.arrangements.get(student)))
        times = {"Slot": str(slot), "Start": instance.slots[slot - 1].when, "End": end}
        for (title, time), text in zip(times.items(), (entry.slot, entry.start, entry.end)):
            if entry.was_edited(title) and text and fold(text) != fold(time):
                raise entry.refusal(title, f"all who sit {exam} have one time; change that on the sheet 'Plan'")
        for title in (title for title in _OF_THE_INPUT if entry.was_edited(title) and not entry.was_edited("Student")):
            raise entry.refusal(title, f"{title} follows from the input; change it there, and undo it here")

    def _require_a_seat(self, exam: str, entry: _Entry) -> None:
        if not self._plan.rooms or (self._instance.exam[exam].mode and not entry.was_edited("Room", "Seat")):
            return
        room = self._instance.room.get(self._rooms.get_or_name(entry.room))
        if room is None:
            raise entry.refusal("Room", f"there is no room {shown(entry.room)}{self._rooms.nearest(entry.room)}")
        if (
            entry.was_edited("Seat")
            and entry.seat
            and not (is_digits(entry.seat) and 1 <= int(entry.seat) <= room.seats)
        ):
            raise entry.refusal("Seat", f"the seats of {room.name} run from 1 to {room.seats}, not {shown(entry.seat)}")

    def _edit_of(self, exam: str, student: str, entries: list[_Entry]) -> _Entry | None:
        edits = [entry for entry in entries if entry.line.edited]
        if not any(entry.page.has_witness for entry in entries):
            edits = self._edited_without_witness(exam, student, entries)
        for entry in edits:
            self._require_known(exam, student, entry)
            self._require_a_seat(exam, entry)
            for other in (*edits, *(other for other in entries if other.page is entry.page)):
                if (fold(other.room), other.seat) != (fold(entry.room), entry.seat):
                    title = "Student" if entry.was_edited("Student") else "Seat" if other.room == entry.room else "Room"
                    raise entry.refusal(
                        title, f"{student} has another seat for {exam} in {other.place}; make them agree"
                    )
        return edits[0] if edits else None

    def _settle(self, seats: Seats, edits: dict[tuple[str, str], _Entry]) -> None:
        """Whoever was only given another room takes a free seat there, if their number is not."""
        holders = {
            seats[exam][student]: student
            for exam in seats.keys() & self._slot_of.keys()
            for student in self._instance.sitting[exam]
            if student in seats[exam] and (exam, student) not in edits
        }
        for (exam, student), entry in sorted(edits.items(), key=lambda item: not item[1].was_edited("Seat")):
            seat = seats[exam][student] = seats[exam][student]._replace(slot=self._slot_of[exam])
            if seat.number and holders.setdefault(seat, student) != student:
                if entry.was_edited("Seat", "Student"):
                    raise entry.refusal("Seat", f"seat {seat.number} in {seat.room} is that of {holders[seat]}")
                seats[exam][student] = seat._replace(number=0)

    def _counts(self, exam: str, seats: Mapping[str, Seat]) -> dict[str, int]:
        sitting = self._instance.sitting[exam]
        counts = Counter(seats[student].room for student in sitting if student in seats)
        return dict.fromkeys(counts, len(sitting)) if len(counts) == 1 else dict(counts)

    def _rooms_after(self, seats: Seats, edits: dict[tuple[str, str], _Entry]) -> dict[str, dict[str, int]]:
        plan, rooms = self._source.pages["Plan"], dict(self._plan.rooms)
        in_rooms = {plan.column("Room"), plan.column("Students")}
        edited_on_plan = {fold(line.cells[0]) for line in plan.lines if line.edited & in_rooms}
        moving = {exam: entry for (exam, _), entry in edits.items() if rooms and entry.was_edited("Room")}
        for exam, entry in moving.items():
            counts = self._counts(exam, seats[exam])
            if counts != rooms.get(exam) and fold(entry.exam) in edited_on_plan:
                raise entry.refusal("Room", f"the rooms of {exam} were changed on the sheet 'Plan' too, and differ")
            rooms[exam] = counts
        return rooms

    def _note_other_rooms(self, seats: Seats, rooms: Mapping[str, Mapping[str, int]]) -> None:
        """Without a witness, there is no telling which sheet was edited."""
        for exam in (exam for exam in seats if exam in rooms and exam in self._instance.exam):
            listed = Counter(seat.room for seat in seats[exam].values())
            if listed.keys() != rooms[exam].keys() or (len(listed) > 1 and listed != rooms[exam]):
                cause = f"the sheets 'Plan' and 'Seats' put other numbers of {exam} into its rooms, and 'Plan' counts"
                record(self._source.account.warnings, f"{self._source.name}: {cause}")

    def solution(self) -> Solution:
        seats, edits = Seats(), dict[tuple[str, str], _Entry]()
        for exam, listed in self._listed.items():
            seats[exam] = {}
            for student, entries in listed.items():
                if edit := self._edit_of(exam, student, entries):
                    edits[exam, student] = edit
                seats[exam][student] = self._seat(exam, edit or entries[0])
        if edits:
            self._settle(seats, edits)
        rooms = self._rooms_after(seats, edits)
        if not self._source.pages["Plan"].has_witness:
            self._note_other_rooms(seats, rooms)
        return evolve(self._plan, rooms=rooms, seats=seats)
