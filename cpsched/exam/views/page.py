"""The figures for `page.html`."""

from typing import Any

from cpsched.core.plan import Output
from cpsched.core.result import Verdict
from cpsched.exam.check import distances
from cpsched.exam.formats.plan_table import by_slot
from cpsched.exam.instance import PROXIMITY, Instance, Solution


def view(instance: Instance, solution: Solution, verdict: Verdict, output: Output) -> dict[str, Any]:
    exams = by_slot(instance, solution)
    slot_of = {exam: number for number, own in exams.items() for exam in own}  # in order of time
    entry = {exam: n for n, exam in enumerate(slot_of)}
    apart = distances(instance, slot_of) + [0] * len(PROXIMITY)
    gaps = [("Same slot", apart[0], 0)] if apart[0] else []
    gaps += [
        ("Next slot" if d == 1 else f"{d} slots apart", apart[d], apart[d] * cost) for d, cost in PROXIMITY.items()
    ]
    gaps.append(("Further apart", sum(apart[len(PROXIMITY) + 1 :]), 0))
    used = {number: sum(instance.sizes[exam] for exam in own) for number, own in exams.items()}
    return {
        "title": "Exam timetable",
        "tiles": [
            (f"{verdict.objective:,}", "cost"),
            (f"{verdict.details['cost_per_student']:.3f}", "for each student"),
            (f"{len(instance.exams):,}", f"exams in {len(instance.slots)} slots"),
            (f"{verdict.details['students']:,}", "students"),
        ],
        "slots": [(number, slot, used[number], exams[number]) for number, slot in enumerate(instance.slots, 1)],
        "fullest": max(used.values()),
        "sizes": instance.sizes,
        "gaps": gaps,
        "pairs": sum(apart),
        "entries": [f"{exam}, {instance.slot_label(number)}" for exam, number in slot_of.items()],
        "people": [(s.name, sorted(entry[exam] for exam in s.exams if exam in entry)) for s in instance.students],
    }
