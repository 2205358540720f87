"""A timetable in words."""

from cpsched.core.plan import Grid
from cpsched.core.result import Verdict
from cpsched.core.words import count, listing
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Costs, Instance, Solution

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
        rooms = f"{count(d['exam_rooms'], 'exam room')} for {count(len(instance.exams), 'exam')}"
        lines.append(
            f"{rooms}; {count(d['rooms_in_use'], 'room')} in use over all slots, with "
            f"{count(d['mixed_lengths'], 'mixed length')}"
        )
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
        names = [f"{exam} in {rooms_of(solution, exam)}" if exam in solution.rooms else exam for exam in exams]
        rows.append([number, *([slot.when] if timed else []), sum(instance.sizes[e] for e in exams), ", ".join(names)])
    return rows
