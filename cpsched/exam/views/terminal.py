"""A timetable in words."""

from collections.abc import Iterator
from typing import Any

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count, listing
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.records import Costs

PARTS = {
    "two_in_a_row": "two in a row",
    "two_in_a_day": "two in a day",
    "period_spread": "spread over slots",
    "day_spread": "spread over days",
    "mixed_durations": "mixed lengths",
    "front_load": "large exams late",
    "period_penalty": "slots to avoid",
    "room_penalty": "rooms to avoid",
}


def _of_the_day(instance: Instance, d: dict[str, Any]) -> Iterator[str]:
    """A student counts once for each exam."""
    if d.get("past_slot_end"):
        ends = listing((f"{exam} {end}" for exam, end in d["late_ends"].items()), 4)
        yield f"with extra time, a student ends after the slot {count(d['past_slot_end'], 'time')}: {ends}"
    if d.get("disturbed"):
        why = "more small rooms, or staff, would part them" if instance.gathers else "exams are not split"
        yield f"a student with extra time sits among others {count(d['disturbed'], 'time')}; {why}"
    elif "disturbed" in d:
        yield "all with extra time sit apart from the others"
    if d.get("further_buildings"):
        yield f"exams are split over {count(d['further_buildings'], 'further building')}"
    if "duties" in d:
        shares = " to ".join(map(str, dict.fromkeys([d["fewest_duties"], d["most_duties"]])))
        staff = count(len(instance.invigilating), "invigilator")
        yield f"{count(d['duties'], 'duty', 'duties')} for {staff}, {shares} each"
    if "spare_duties" in d:
        yield f"rooms have {count(d['spare_duties'], 'invigilator')} more than they need; their duties can be deleted"


def summary(instance: Instance, verdict: Verdict) -> list[str]:
    d = verdict.details
    lines = [f"{d['cost_per_student']:.4f} for each of {count(d['students'], 'student')}"]
    if len(parts := [f"{words} {d[key]}" for key, words in PARTS.items() if d.get(key)]) > 1:
        lines.append(", ".join(parts))
    if instance.has_days:
        two = f"{count(d['students_two_in_a_day'], 'student')} with two exams in a day"
        lines.append(
            f"{two}, {d['students_back_to_back']} back to back, {d['students_three_in_two_days']} with three "
            "in two days"
        )
        if instance.costs.by_slots == Costs().by_slots:
            lines.append("the cost counts slots, and knows no nights or weekends; --spread days goes by the calendar")
    if "exam_rooms" in d:
        rooms = f"{count(d['exam_rooms'], 'exam room')} for {count(len(instance.in_person), 'exam')}"
        lines.append(
            f"{rooms}; {count(d['rooms_in_use'], 'room')} in use over all slots, with "
            f"{count(d['mixed_lengths'], 'mixed length')}"
        )
    lines += _of_the_day(instance, d)
    if d.get("clashes"):
        lines.append(f"a draft: {count(d['students_affected'], 'student')} with a clash")
        lines += [f"{student}: {listing(exams)}" for student, exams in d["clashes"].items()]
    return [*lines, d["note"]] if "note" in d else lines


def rooms_of(solution: Solution, exam: str) -> str:
    rooms = solution.rooms.get(exam, {})
    return " + ".join(f"{room} ({students})" if len(rooms) > 1 else room for room, students in rooms.items())


def overview(instance: Instance, solution: Solution) -> Grid:
    timed = any(slot.when for slot in instance.slots)
    rows: list[list[object]] = [["Slot", *(["Start"] if timed else []), "Students", "Exams"]]
    for slot, (number, exams) in zip(instance.slots, by_slot(instance, solution).items()):
        places = (f"in {rooms_of(solution, e)}" if e in solution.rooms else instance.exam[e].mode for e in exams)
        names = [f"{exam} {place}".strip() for exam, place in zip(exams, places)]
        rows.append([number, *([slot.when] if timed else []), sum(instance.sizes[e] for e in exams), ", ".join(names)])
    return rows
