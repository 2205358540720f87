"""A timetable as slots, day by day. The axis counts the slots from 0."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cpsched.core.board import Lane, Nouns, Outline, Position, Spot, Thing, Time
from cpsched.core.words import count, listing
from cpsched.exam.costs import placed
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.records import Exam
from cpsched.exam.views.agendas import day_of
from cpsched.exam.views.terminal import rooms_of


def _time(instance: Instance, number: int) -> Time:
    slot = instance.slots[number - 1]
    label = slot.name or f"Slot {number}"
    if slot.start:
        label = f"{slot.start:%H:%M}" + (f"–{slot.end:%H:%M}" if slot.end else "")
    notes = [
        f"slot {number}" if slot.when else "",
        count(slot.seats, "seat") if slot.seats is not None else "",
        "to be avoided" if slot.penalty else "",
    ]
    day = day_of(slot) if instance.has_days else ""
    return Time(start=number - 1, end=number, label=label, day=day, note=", ".join(filter(None, notes)))


def _facts(instance: Instance, exam: Exam) -> Iterator[str]:
    yield count(instance.sizes[exam.name], "student")
    if exam.minutes:
        yield count(exam.minutes, "minute")
    if exam.needs:
        yield f"needs {listing(sorted(exam.needs))}"
    if exam.own_room:
        yield "needs a room of its own"
    if exam.mode:
        yield f"{exam.mode}, so it takes no room"
    if exam.examiners:
        yield f"examined by {listing(exam.examiners)}"
    arranged = instance.arranged.get(exam.name, {}).values()
    for words, students in Counter(own.in_words for own in arranged if own.in_words).most_common():
        yield f"{students} with {words}"


def _thing(instance: Instance, exam: Exam) -> Thing:
    name = f"Exam {exam.name}" if exam.name.isdigit() and not exam.title else exam.name
    return Thing(key=exam.name, name=name, length=1, note=exam.title, facts=list(_facts(instance, exam)))


def outline(instance: Instance) -> Outline:
    rooms = list(enumerate(instance.rooms))
    return Outline(
        nouns=Nouns("exam", "room", "student"),
        layout="days",
        lanes=[Lane(room_label(room.name), count(room.seats, "seat")) for room in instance.rooms],
        times=[_time(instance, number) for number in range(1, len(instance.slots) + 1)],
        things=[_thing(instance, exam) for exam in instance.exams],
        closed=[Spot(slot - 1, slot, (lane,)) for lane, room in rooms for slot in sorted(room.unavailable)],
    )


def room_label(name: str) -> str:
    return f"Room {name}" if name.isdigit() else name


def positions(instance: Instance, solution: Solution) -> dict[str, Position]:
    lane_of, found = {room: lane for lane, room in enumerate(instance.room)}, {}
    for exam, slot in placed(instance, solution).items():
        lanes = tuple(lane_of[room] for room in solution.rooms.get(exam, ()) if room in lane_of)
        found[exam] = Position(
            Spot(slot - 1, slot, lanes), room_label(rooms_of(solution, exam)) or instance.exam[exam].mode
        )
    return found


def people(instance: Instance, solution: Solution) -> dict[str, Sequence[str]]:
    """Students, and then the staff, with the exams that they examine or watch."""
    day, staff = Sittings(instance, solution), {name: list(exams) for name, exams in instance.examined.items()}
    for name, slot, room in day.duties:
        staff.setdefault(name, []).extend(day.seated.get((slot, room), ()))
    students = {f"{name} {student.full_name}".strip(): student.exams for name, student in instance.student.items()}
    return {**students, **{f"{name} (staff)": exams for name, exams in staff.items()}}
