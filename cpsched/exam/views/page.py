"""The figures for `page.html`."""

import re
from collections import Counter, defaultdict
from typing import Any

from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.core.words import listing
from cpsched.exam.costs import pair_costs, placed, slot_pairs, timetables
from cpsched.exam.day.check import PrivateFault
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.day.stays import end_for
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.people import order_of_name
from cpsched.exam.views.agendas import Agendas, day_of, end_in_words, full_title, public_place, start_in_words
from cpsched.exam.views.terminal import rooms_of

NEAREST = 5  # distances that get a row of their own


def _gaps(instance: Instance, slot_of: dict[str, int]) -> list[tuple[str, int, int]]:
    """Pairs of one student's exams by their distance: a label, how many, and their cost."""
    by_days = bool(instance.costs.by_days)
    names = ["Same day", "Next day"] if by_days else ["Same slot", "Next slot"]
    names += [f"{d} {'days' if by_days else 'slots'} apart" for d in range(2, NEAREST + 1)] + ["Further apart"]
    pairs, costs = Counter[int](), Counter[int]()
    for (first, second), students in slot_pairs(timetables(instance, slot_of)).items():
        apart = abs(instance.days[second - 1] - instance.days[first - 1]) if by_days else second - first
        pairs[min(apart, NEAREST + 1)] += students
        costs[min(apart, NEAREST + 1)] += students * sum(pair_costs(instance, first, second).values())
    return [(name, pairs[d], costs[d]) for d, name in enumerate(names) if d or by_days or pairs[d]]


def _agendas(instance: Instance, solution: Solution) -> dict[str, Any]:
    """Of students, and then of staff. Each entry is written once."""
    agendas, entries = Agendas(instance, solution), dict[str, int]()

    def number(what: str, slot: int, *more: str) -> int:
        return entries.setdefault(", ".join(filter(None, [what, instance.slot_label(slot), *more])), len(entries))

    people = []
    for name, sitters in agendas.of_student.items():
        is_late = name in instance.arrangements and instance.arrangements[name].has_extra_time
        ends = (end_in_words(instance, own.slot, agendas.end_of(own)) if is_late else "" for own in sitters)
        agenda = [
            number(full_title(instance, own.exam), own.slot, agendas.room_of(own), end and f"until {end}")
            for own, end in zip(sitters, ends)
        ]
        people.append((f"{name} {instance.student[name].full_name}".strip(), agenda))
    for name, tasks in agendas.of_staff.items():
        people.append((name, [number(f"{own.kind}: {listing(own.exams)}", own.slot, own.room) for own in tasks]))
    return {"entries": list(entries), "people": people}


def _tiles(instance: Instance, verdict: Verdict) -> list[tuple[str, str]]:
    details = verdict.details
    tiles = [
        (f"{verdict.objective:,}", "cost"),
        (f"{details['cost_per_student']:.3f}", "for each student"),
        (f"{len(instance.exams):,}", f"exams in {len(instance.slots)} slots"),
        (f"{details['students']:,}", "students"),
    ]
    further = {
        "students_two_in_a_day": "with two in a day",
        "students_back_to_back": "back to back",
        "students_three_in_two_days": "with three in two days",
        "students_affected": "with a clash",
        "disturbed": "with extra time among others",
        "duties": "duties",
    }
    return tiles + [(f"{details[key]:,}", label) for key, label in further.items() if key in details]


def _public_faults(verdict: Verdict) -> list[str]:
    """They name nobody."""
    faults = [
        "A rule about a person is broken." if isinstance(own, PrivateFault) else own for own in verdict.violations
    ]
    faults = [re.sub(r"^Student .*? has (?=\d+ exams)", "A student has ", fault) for fault in faults]
    return list(dict.fromkeys(re.sub(r"(they share [\d,]+ students?) \(.*", r"\1.", fault) for fault in faults))


def _for_students(instance: Instance, solution: Solution, verdict: Verdict) -> dict[str, Any]:
    day, days = Sittings(instance, solution), defaultdict(list)
    for number, exams in by_slot(instance, solution).items():
        for exam in sorted(exams, key=order_of_name):
            end = end_in_words(instance, number, end_for(instance, exam, number, None))
            row = {"exam": exam, "title": instance.exam[exam].title, "place": public_place(day, exam)}
            hours = "–".join(filter(None, [start_in_words(instance, number), end]))
            days[day_of(instance.slots[number - 1]), instance.days[number - 1]].append(row | {"hours": hours})
    return {
        "faults": _public_faults(verdict),
        "tiles": [],
        "days": [(name, rows) for (name, _), rows in days.items()],
        "has_rooms": bool(solution.rooms),
        "has_places": any(row["place"] for rows in days.values() for row in rows),
    }


def _for_the_office(instance: Instance, solution: Solution, verdict: Verdict) -> dict[str, Any]:
    exams, gaps = by_slot(instance, solution), _gaps(instance, placed(instance, solution))
    used = {number: sum(instance.in_person[exam] for exam in own) for number, own in exams.items()}

    def about(exam: str, number: int) -> str:
        end = instance.end_of(exam, number) if instance.exam[exam].minutes else None
        where = rooms_of(solution, exam) or instance.exam[exam].mode
        return ", ".join(filter(None, [str(instance.sizes[exam]), where, f"until {end:%H:%M}" if end else ""]))

    return _agendas(instance, solution) | {
        "tiles": _tiles(instance, verdict),
        "slots": [
            (number, slot, used[number], [(e, instance.exam[e].title, about(e, number)) for e in exams[number]])
            for number, slot in enumerate(instance.slots, 1)
        ],
        "fullest": max(used.values()),
        "gaps": gaps,
        "pairs": sum(pairs for _, pairs, _ in gaps),
        "clashes": verdict.details.get("clashes", {}),
        "late_ends": verdict.details.get("late_ends", {}),
    }


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    figures = (_for_students if output.public else _for_the_office)(instance, solution, verdict)
    return figures | {"title": instance.name or "Exam timetable"}
